/* sigrok's session file: a ZIP of INI metadata and raw samples, in one member or numbered chunks.
 */
#include "capture/formats/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum {
    MAX_METADATA = 1 << 20,
    MAX_UNIT = 64,
    BLOCK = 64 << 10,
    BLOCKS_PER_READ = 256,
    MAX_GIB = 64,
    /* Deflate reaches 1032 to 1 on samples that never change. */
    MAX_IDLE_GIB = 4,
    IDLE_RATIO = 500
};

/* A byte of the sample that holds tapped bits. */
typedef struct lane {
    size_t byte;
    ocs_pins pins[256]; /* that each value sets */
} lane;

typedef struct sigrok_state {
    zip_t *zip;
    char base[64]; /* of the members' names */
    size_t unit;   /* bytes to a sample */
    ocs_tick tick;

    zip_file_t *member;
    char member_name[96];
    uint64_t member_read, member_size;
    uint64_t chunk, chunks; /* 0 chunks: the samples are in one member */
    uint64_t total_read, total_size;

    lane lanes[OCS_MAX_TAPS];
    size_t lane_count;
    uint64_t mask;   /* of tapped bits in 8 bytes of samples */
    uint64_t index;  /* of the sample at `at` */
    size_t at, size; /* within the samples, which follow the one before them */
    uint8_t buffer[MAX_UNIT + BLOCK];
} sigrok_state;

static bool recognises(const char *head, size_t size) {
    return size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0);
}

static bool open_archive(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    int code = ZIP_ER_OPEN;
    int descriptor = dup(fileno(capture->file));
    if (descriptor >= 0 && (sr->zip = zip_fdopen(descriptor, 0, &code)) == NULL) {
        close(descriptor);
    }
    if (sr->zip != NULL) {
        return true;
    }
    bool lacks_directory = code == ZIP_ER_NOZIP;
#ifdef ZIP_ER_TRUNCATED_ZIP /* newer libzip tells a cut ZIP from a file that is none */
    lacks_directory |= code == ZIP_ER_TRUNCATED_ZIP;
#endif
    if (lacks_directory && fseek(capture->file, 0, SEEK_END) == 0) {
        return ocs_fail(error,
                        "byte %ld: the ZIP ends without its directory, so it is truncated or "
                        "damaged and its samples cannot be found",
                        ftell(capture->file));
    }
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    ocs_fail(error, "the ZIP's directory cannot be read: %s", zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

/* Reads as much as fits into `text`, with a NUL after it. */
static bool read_small_member(zip_t *zip, const char *name, char *text, size_t size,
                              ocs_error *error) {
    if (zip_name_locate(zip, name, 0) < 0) {
        return ocs_fail(error,
                        "this ZIP has no member \"%s\", so it is not a sigrok session; from "
                        "another program, export a VCD or the raw data as CSV",
                        name);
    }
    zip_file_t *member = zip_fopen(zip, name, 0);
    if (member == NULL) {
        return ocs_fail(error, "%s: %s", name, zip_strerror(zip));
    }
    zip_int64_t got = zip_fread(member, text, size);
    if (got < 0) {
        ocs_fail(error, "%s: %s", name, zip_file_strerror(member));
    } else if ((size_t)got == size) {
        ocs_fail(error, "%s: it is longer than the limit of %zu bytes", name, size - 1);
    } else {
        text[got] = '\0';
    }
    zip_fclose(member);
    return got >= 0 && (size_t)got < size;
}

static char *trim(char *text) {
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1]) != NULL) {
        text[--length] = '\0';
    }
    return text;
}

/* 0 unless `text` is a number from 1 to `max`. */
static uint64_t number_up_to(const char *text, uint64_t max) {
    char *end;
    uint64_t number = strtoull(text, &end, 10);
    return *end == '\0' && number <= max ? number : 0;
}

static bool read_key(ocs_capture *capture, const char *key, const char *value, ocs_error *error) {
    sigrok_state *sr = capture->state;
    uint64_t probe;
    if (strcmp(key, "capturefile") == 0) {
        snprintf(sr->base, sizeof sr->base, "%s", value);
    } else if (strcmp(key, "samplerate") == 0) {
        return ocs_capture_state_rate(capture, value, error);
    } else if (strcmp(key, "unitsize") == 0) {
        sr->unit = (size_t)number_up_to(value, MAX_UNIT);
        return sr->unit != 0 ||
               ocs_fail(error, "unitsize is \"%.40s\", not 1 to %d", value, MAX_UNIT);
    } else if (strncmp(key, "probe", 5) == 0 && (probe = number_up_to(key + 5, UINT16_MAX)) != 0) {
        return ocs_signals_add(&capture->facts.signals, value, 1, probe - 1, error);
    } else if (strncmp(key, "analog", 6) == 0 && number_up_to(key + 6, UINT16_MAX) != 0) {
        return ocs_signals_add(&capture->facts.signals, value, 0, UINT64_MAX, error);
    }
    return true;
}

static bool parse_metadata(ocs_capture *capture, char *text, ocs_error *error) {
    bool in_device = false;
    for (uint64_t number = 1; text != NULL; number++) {
        char *key = trim(strsep(&text, "\n"));
        char *value = strchr(key, '=');
        if (key[0] == '[') {
            in_device = strcmp(key, "[device 1]") == 0;
        } else if (in_device && value != NULL) {
            *value = '\0';
            if (!read_key(capture, trim(key), trim(value + 1), error)) {
                return ocs_fail_at(error, "metadata", number);
            }
        }
    }
    return true;
}

static bool read_metadata(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    char version[16];
    if (!read_small_member(sr->zip, "version", version, sizeof version, error)) {
        return false;
    }
    if (number_up_to(trim(version), 2) == 0) {
        return ocs_fail(error, "version: it is \"%s\", and only 1 and 2 are known", version);
    }
    char *text = malloc(MAX_METADATA + 1);
    if (text == NULL) {
        return ocs_fail_memory(error);
    }
    bool ok = read_small_member(sr->zip, "metadata", text, MAX_METADATA + 1, error) &&
              parse_metadata(capture, text, error);
    free(text);
    if (ok && (sr->base[0] == '\0' || sr->unit == 0)) {
        return ocs_fail(error, "metadata: capturefile or unitsize is missing, so the session has "
                               "no logic channels");
    }
    if (ok && capture->millihertz == 0) {
        return ocs_fail(error, "metadata: there is no samplerate; give one with --sample-rate");
    }
    return ok;
}

/* Chunk 0 is the member that holds all the samples. */
static bool find_member(sigrok_state *sr, uint64_t chunk, zip_stat_t *status) {
    if (chunk == 0) {
        snprintf(sr->member_name, sizeof sr->member_name, "%s", sr->base);
    } else {
        snprintf(sr->member_name, sizeof sr->member_name, "%s-%" PRIu64, sr->base, chunk);
    }
    return zip_stat(sr->zip, sr->member_name, 0, status) == 0;
}

static bool count_member(sigrok_state *sr, const zip_stat_t *status, ocs_error *error) {
    if (status->size > ((uint64_t)MAX_GIB << 30) - sr->total_size) {
        return ocs_fail(error, "%s: the samples unpack to more than the limit of %d GiB",
                        sr->member_name, MAX_GIB);
    }
    sr->total_size += status->size;
    return true;
}

/* Whether any chunk lies past those that follow on from the first. */
static bool has_later_chunk(const sigrok_state *sr) {
    size_t length = strlen(sr->base);
    zip_int64_t count = zip_get_num_entries(sr->zip, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        const char *name = zip_get_name(sr->zip, (zip_uint64_t)i, 0);
        if (name != NULL && strncmp(name, sr->base, length) == 0 && name[length] == '-' &&
            strtoull(name + length + 1, NULL, 10) > sr->chunks) {
            return true;
        }
    }
    return false;
}

static bool survey_samples(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    zip_stat_t status;
    bool is_whole = find_member(sr, 0, &status);
    if (is_whole && !count_member(sr, &status, error)) {
        return false;
    }
    while (!is_whole && find_member(sr, sr->chunks + 1, &status)) {
        sr->chunks++;
        if (!count_member(sr, &status, error)) {
            return false;
        }
    }
    if (!is_whole && sr->chunks == 0) {
        return ocs_fail(error, "the ZIP has no member \"%s\" with the samples", sr->member_name);
    }
    if (!is_whole && has_later_chunk(sr)) {
        capture->facts.truncation = "at a chunk of samples that is missing";
    }
    sr->chunk = is_whole ? 0 : 1;
    fseek(capture->file, 0, SEEK_END);
    if (sr->total_size >> 30 >= MAX_IDLE_GIB &&
        sr->total_size / IDLE_RATIO > (uint64_t)ftell(capture->file)) {
        return ocs_fail(error,
                        "the samples unpack to %" PRIu64 " GiB, over %d times their size; such "
                        "files have a limit of %d GiB",
                        sr->total_size >> 30, IDLE_RATIO, MAX_IDLE_GIB);
    }
    sr->tick = ocs_tick_of_rate(capture->millihertz);
    return sr->total_size / sr->unit <= sr->tick.most || ocs_fail_time_overflow(error);
}

static bool open_sigrok(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    capture->facts.format = "a sigrok session";
    if (!ocs_capture_make_seekable(capture, error)) {
        return false;
    }
    if (!open_archive(capture, error) || !read_metadata(capture, error) ||
        !survey_samples(capture, error)) {
        return ocs_capture_fail_at(capture, 0, error);
    }
    /* Old files name more probes than they store. */
    for (size_t i = 0; i < capture->facts.signals.count; i++) {
        ocs_capture_signal *signal = &capture->facts.signals.list[i];
        signal->width = signal->id < 8 * sr->unit;
    }
    return true;
}

static void add_to_lane(sigrok_state *sr, const ocs_tap *tap) {
    lane *found = sr->lanes;
    while (found < sr->lanes + sr->lane_count && found->byte != tap->id / 8) {
        found++;
    }
    if (found == sr->lanes + sr->lane_count) {
        sr->lanes[sr->lane_count++] = (lane){.byte = tap->id / 8};
    }
    for (unsigned value = 0; value < OCS_COUNT_OF(found->pins); value++) {
        found->pins[value] |= tap->pin * (value >> tap->id % 8 & 1u);
    }
}

static bool start_sigrok(ocs_capture *capture, ocs_error *error) {
    (void)error;
    sigrok_state *sr = capture->state;
    const ocs_taps *taps = &capture->collector.taps;
    sr->lane_count = 0;
    for (size_t i = 0; i < taps->count; i++) {
        add_to_lane(sr, &taps->list[i]);
    }
    uint8_t mask[sizeof sr->mask];
    bool repeats = sizeof mask % sr->unit == 0;
    memset(mask, repeats ? 0 : 0xFF, sizeof mask);
    for (size_t i = 0; repeats && i < taps->count; i++) {
        for (size_t byte = taps->list[i].id / 8; byte < sizeof mask; byte += sr->unit) {
            mask[byte] |= (uint8_t)(1u << taps->list[i].id % 8);
        }
    }
    memcpy(&sr->mask, mask, sizeof mask);
    return true;
}

static bool fail_member(const ocs_capture *capture, const char *cause, ocs_error *error) {
    const sigrok_state *sr = capture->state;
    ocs_fail(error, "%s, byte %" PRIu64 ": %s", sr->member_name, sr->member_read, cause);
    return ocs_capture_fail_at(capture, 0, error);
}

/* Adds to the samples at hand, or moves on to the next member. */
static bool unpack(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    uint8_t *samples = sr->buffer + MAX_UNIT;
    if (sr->member == NULL) {
        zip_stat_t status;
        sr->member_read = 0;
        if (!find_member(sr, sr->chunk, &status) ||
            (sr->member = zip_fopen_index(sr->zip, status.index, 0)) == NULL) {
            return fail_member(capture, zip_strerror(sr->zip), error);
        }
        sr->member_size = status.size;
    }
    sr->size -= sr->at;
    memmove(samples - sr->unit, samples + sr->at - sr->unit, sr->unit + sr->size);
    sr->at = 0;
    zip_int64_t got = zip_fread(sr->member, samples + sr->size, BLOCK - sr->size);
    if (got < 0) {
        return fail_member(capture, zip_file_strerror(sr->member), error);
    }
    if ((uint64_t)got > sr->member_size - sr->member_read) {
        return fail_member(capture, "it unpacks past the size that the ZIP gives as its limit",
                           error);
    }
    sr->size += (size_t)got;
    sr->member_read += (uint64_t)got;
    sr->total_read += (uint64_t)got;
    capture->fraction = (double)sr->total_read / ((double)sr->total_size + 1);
    if (got == 0) {
        zip_fclose(sr->member);
        sr->member = NULL;
        sr->chunk++;
    }
    return true;
}

/* How many bytes from `from` on repeat the sample before them, judged 8 at a time. */
static size_t unchanged_bytes(const sigrok_state *sr, const uint8_t *from, size_t size) {
    size_t same = 0;
    for (uint64_t now, before; same + sizeof now <= size; same += sizeof now) {
        memcpy(&now, from + same, sizeof now);
        memcpy(&before, from + same - sr->unit, sizeof before);
        if (((now ^ before) & sr->mask) != 0) {
            break;
        }
    }
    return same;
}

static void scan(sigrok_state *sr, ocs_collector *collector) {
    const uint8_t *samples = sr->buffer + MAX_UNIT;
    while (sr->at + sr->unit <= sr->size && ocs_collector_has_room(collector)) {
        ocs_pins levels = 0;
        for (size_t i = 0; i < sr->lane_count; i++) {
            levels |= sr->lanes[i].pins[samples[sr->at + sr->lanes[i].byte]];
        }
        if (levels != collector->now.levels || sr->index == 0) {
            ocs_collect_time(collector, ocs_tick_time(&sr->tick, sr->index), 0);
            collector->now.levels = levels;
            collector->now.unknown = 0;
        }
        sr->at += sr->unit;
        size_t same = unchanged_bytes(sr, samples + sr->at, sr->size - sr->at);
        size_t skipped = same == 0 ? 0 : same / sr->unit;
        sr->at += skipped * sr->unit;
        sr->index += 1 + skipped;
    }
}

static bool read_sigrok(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    ocs_collector *collector = &capture->collector;
    for (int i = 0; i < BLOCKS_PER_READ; i++) {
        scan(sr, collector);
        if (!ocs_collector_has_room(collector)) {
            break;
        }
        if (sr->chunk > sr->chunks) {
            if (sr->at != sr->size) {
                capture->facts.truncation = "in the middle of a sample";
            }
            ocs_collect_time(collector, ocs_tick_time(&sr->tick, sr->index), 0);
            ocs_collect_end(collector);
            break;
        }
        if (!unpack(capture, error)) {
            return false;
        }
    }
    return true;
}

static void close_sigrok(ocs_capture *capture) {
    sigrok_state *sr = capture->state;
    if (sr->member != NULL) {
        zip_fclose(sr->member);
    }
    if (sr->zip != NULL) {
        zip_discard(sr->zip);
    }
}

const ocs_format ocs_sigrok_format = {sizeof(sigrok_state), recognises,  open_sigrok,
                                      start_sigrok,         read_sigrok, close_sigrok};
