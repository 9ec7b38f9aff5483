/* The value blocks of an FST file. Each has its signals' first values, a chain of changes for each
 * signal, an index of the chains, and a table of times that the changes step through. */
#include "wave/fst/reader.h"

#include "wave/fst/format.h"
#include "wave/fst/packing.h"

#include <inttypes.h>
#include <stdlib.h>

#define LONGEST_VARINT 10
#define TIMES_TRAILER_BYTES 24
#define NO_MORE UINT64_MAX

typedef struct chain {
    uint64_t id, width;
    uint64_t first_value; /* its place among the block's first values */
    ocs_bytes changes;
    ocs_cursor rest;
    uint64_t code, index; /* of the next change */
} chain;

typedef struct walk {
    const ocs_fst_reader *reader;
    ocs_fst_take_value *take;
    void *context;
    chain *chains;
    size_t count;
    uint64_t signals; /* in the file */
    ocs_fst_range *places;
    bool has_begun;
    ocs_bytes store, times, value;
} walk;

static ocs_cursor load(walk *file, uint64_t from, uint64_t to) {
    return ocs_fst_load(file->reader, (ocs_fst_range){from, to}, &file->store);
}

/* Reads the varint at `place`, and moves that past it. */
static uint64_t load_varint(walk *file, uint64_t *place) {
    uint64_t end = *place + LONGEST_VARINT;
    ocs_cursor in = load(file, *place, end < file->reader->size ? end : file->reader->size);
    uint64_t value = ocs_take_varint(&in);
    file->store.has_failed |= in.has_failed;
    *place += file->store.size - in.left;
    return value;
}

static bool choose_chains(walk *file, const uint64_t *ids, size_t count) {
    ocs_cursor widths = ocs_cursor_of(&file->reader->widths);
    uint64_t first_value = 0;
    size_t found = 0;
    while (widths.left != 0) {
        uint64_t width = ocs_take_varint(&widths), id = ++file->signals;
        bool has_levels = width != OCS_FST_WIDTH_OF_REAL && width < OCS_FST_WIDTH_OF_TEXT;
        size_t found_before = found;
        for (size_t i = 0; has_levels && i < count; i++) {
            found += ids[i] == id;
        }
        if (found != found_before) {
            file->chains[file->count++] =
                (chain){.id = id, .width = width, .first_value = first_value};
        }
        first_value += has_levels ? width : width == OCS_FST_WIDTH_OF_REAL ? sizeof(double) : 0;
    }
    return found == count && !widths.has_failed;
}

static bool give_first_values(walk *file, ocs_cursor packed, uint64_t size, uint64_t ticks) {
    ocs_unpack_table(packed, size, &file->value);
    for (size_t i = 0; i < file->count; i++) {
        const chain *signal = &file->chains[i];
        ocs_cursor values = ocs_cursor_of(&file->value);
        ocs_take(&values, signal->first_value);
        const uint8_t *value = ocs_take(&values, signal->width);
        if (values.has_failed) {
            return false;
        }
        file->take(file->context, ticks, signal->id, (const char *)value, signal->width);
    }
    return true;
}

typedef struct index_entry {
    uint64_t skipped;  /* signals without changes */
    uint64_t distance; /* from the chain before */
    uint64_t alias_of; /* an earlier signal with the same changes */
} index_entry;

static index_entry take_entry(ocs_cursor *in, bool is_signed, uint64_t *last_alias) {
    size_t left = in->left;
    uint64_t code = ocs_take_varint(in);
    size_t bits = 7 * (left - in->left);
    if (code == 0 && !is_signed) {
        return (index_entry){.alias_of = ocs_take_varint(in)};
    }
    if (code % 2 == 0) {
        return (index_entry){.skipped = code >> 1};
    }
    if (is_signed && bits > 0 && bits < 64 && code >> (bits - 1) != 0) {
        *last_alias = ((UINT64_C(1) << bits) - code + 1) >> 1;
    } else if (code != 1) {
        return (index_entry){.distance = code >> 1};
    }
    return (index_entry){.alias_of = *last_alias};
}

/* Fills `places`, by id. A chain ends where the next begins, which aliases cannot know yet. */
static bool read_index(walk *file, ocs_cursor in, bool is_signed, ocs_fst_range all) {
    ocs_fst_range *places = file->places, *open = &places[0];
    uint64_t id = 0, last_alias = 0;
    *open = (ocs_fst_range){all.from, 0};
    while (in.left != 0) {
        index_entry entry = take_entry(&in, is_signed, &last_alias);
        uint64_t taken = entry.distance != 0 || entry.alias_of != 0 ? 1 : entry.skipped;
        if (taken > file->signals - id || entry.alias_of > id ||
            entry.distance > all.to - open->from) {
            return false;
        }
        while (taken-- != 0) {
            places[++id] = (ocs_fst_range){0, entry.alias_of};
        }
        if (entry.distance != 0) {
            places[id].from = open->to = open->from + entry.distance;
            open = &places[id];
        }
    }
    open->to = all.to;
    for (uint64_t i = 1; i <= file->signals; i++) {
        if (i > id) {
            places[i] = (ocs_fst_range){0};
        } else if (places[i].from == 0 && places[i].to != 0) {
            places[i] = places[places[i].to];
        }
    }
    return !in.has_failed;
}

static void advance(chain *signal) {
    if (signal->rest.left == 0) {
        signal->index = NO_MORE;
        return;
    }
    signal->code = ocs_take_varint(&signal->rest);
    signal->index += signal->code >> (signal->width > 1 ? 1 : signal->code % 2 ? 4 : 2);
}

static bool load_chain(walk *file, chain *signal, ocs_packing packing) {
    ocs_fst_range place = file->places[signal->id];
    signal->changes.size = 0;
    if (place.from != 0) {
        ocs_cursor in = load(file, place.from, place.to);
        uint64_t size = ocs_take_varint(&in); /* 0 if it is not packed */
        if (size != 0 || in.has_failed) {
            ocs_unpack(packing, in, size, &signal->changes);
        } else {
            ocs_put(&signal->changes, in.at, in.left);
        }
    }
    signal->rest = ocs_cursor_of(&signal->changes);
    signal->index = 0;
    advance(signal);
    return !signal->rest.has_failed;
}

/* The code's lowest bit says that there are other levels than 0 and 1. */
static const char *take_value(walk *file, chain *signal) {
    bool is_binary = signal->code % 2 == 0;
    if (signal->width == 1) {
        return is_binary ? &"01"[signal->code >> 1 & 1u] : &"xzhuwl-?"[signal->code >> 1 & 7u];
    }
    if (!is_binary) {
        return (const char *)ocs_take(&signal->rest, signal->width);
    }
    const uint8_t *bits = ocs_take(&signal->rest, (signal->width + 7) / 8);
    file->value.size = 0;
    uint8_t *value = bits != NULL ? ocs_bytes_extend(&file->value, signal->width) : NULL;
    for (uint64_t i = 0; value != NULL && i < signal->width; i++) {
        value[i] = '0' + (bits[i / 8] >> (7 - i % 8) & 1);
    }
    return (const char *)value;
}

static bool give_changes(walk *file) {
    ocs_cursor times = ocs_cursor_of(&file->times);
    uint64_t ticks = 0, times_taken = 0;
    for (;;) {
        chain *next = NULL;
        for (chain *signal = file->chains; signal != file->chains + file->count; signal++) {
            next = signal->index < (next != NULL ? next->index : NO_MORE) ? signal : next;
        }
        if (next == NULL) {
            return true;
        }
        for (; times_taken <= next->index && !times.has_failed; times_taken++) {
            ticks += ocs_take_varint(&times);
        }
        const char *value = take_value(file, next);
        if (value == NULL || times.has_failed || next->rest.has_failed) {
            return false;
        }
        file->take(file->context, ticks, next->id, value, next->width);
        advance(next);
    }
}

/* Takes the times and the index off the end of `body`. Gives the index. */
static ocs_fst_range read_trailers(walk *file, ocs_fst_range body) {
    uint64_t end = body.to - TIMES_TRAILER_BYTES;
    ocs_cursor in = load(file, end, body.to);
    uint64_t size = ocs_take_u64(&in), packed_size = ocs_take_u64(&in);
    ocs_unpack_table(load(file, end - packed_size, end), size, &file->times);
    end -= packed_size + 8;
    in = load(file, end, end + 8);
    return (ocs_fst_range){end - ocs_take_u64(&in), end};
}

static bool read_block(walk *file, unsigned type, ocs_fst_range body) {
    ocs_fst_range index = read_trailers(file, body);
    ocs_cursor in = load(file, body.from, body.from + 8);
    uint64_t start = ocs_take_u64(&in);
    uint64_t place = body.from + 24; /* past two times, and the size of all chains */
    uint64_t size = load_varint(file, &place), packed_size = load_varint(file, &place);
    load_varint(file, &place); /* the signals that have a first value */
    if (file->store.has_failed || file->times.has_failed || packed_size > body.to) {
        return false;
    }
    /* Where changes come at the very start, they stand for the first values. */
    in = ocs_cursor_of(&file->times);
    if (!file->has_begun && (in.left == 0 || ocs_take_varint(&in) != start) &&
        !give_first_values(file, load(file, place, place + packed_size), size, start)) {
        return false;
    }
    file->has_begun = true;
    place += packed_size;
    load_varint(file, &place); /* the signals in the index */
    in = load(file, place, place + 1);
    unsigned letter = ocs_take_byte(&in);
    ocs_packing packing = letter == OCS_FST_PACKED_LZ4      ? OCS_PACKING_LZ4
                          : letter == OCS_FST_PACKED_FASTLZ ? OCS_PACKING_FASTLZ
                                                            : OCS_PACKING_ZLIB;
    bool ok = place < index.from && read_index(file, load(file, index.from, index.to),
                                               type == OCS_FST_BLOCK_VALUES_SIGNED_INDEX,
                                               (ocs_fst_range){place, index.from});
    for (size_t i = 0; ok && i < file->count; i++) {
        ok = load_chain(file, &file->chains[i], packing);
    }
    return ok && give_changes(file);
}

static bool read_blocks(walk *file, ocs_error *error) {
    file->places = calloc(file->signals + 1, sizeof *file->places);
    if (file->places == NULL) {
        return ocs_fail_memory(error);
    }
    unsigned type;
    ocs_fst_range body;
    for (uint64_t place = 0; ocs_fst_block_at(file->reader, place, &type, &body); place = body.to) {
        bool has_values = type == OCS_FST_BLOCK_VALUES || type == OCS_FST_BLOCK_VALUES_ALIASED ||
                          type == OCS_FST_BLOCK_VALUES_SIGNED_INDEX;
        if (has_values && !read_block(file, type, body)) {
            return ocs_fail(error, "the block of values at byte %" PRIu64 " is damaged", place);
        }
    }
    return true;
}

bool ocs_fst_read_values(const ocs_fst_reader *reader, const uint64_t *ids, size_t count,
                         ocs_fst_take_value *take, void *context, ocs_error *error) {
    walk file = {.reader = reader, .take = take, .context = context};
    file.chains = calloc(count + 1, sizeof *file.chains);
    if (file.chains == NULL) {
        return ocs_fail_memory(error);
    }
    bool ok = choose_chains(&file, ids, count)
                  ? read_blocks(&file, error)
                  : ocs_fail(error, "the widths of its signals are damaged");
    for (size_t i = 0; i < file.count; i++) {
        free(file.chains[i].changes.data);
    }
    free(file.chains);
    free(file.places);
    free(file.store.data);
    free(file.times.data);
    free(file.value.data);
    return ok;
}
