#include "support/text_reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    FILE_BLOCK = 128 << 10,
    MEMORY_BLOCK = 256, /* small, so that tests and fuzzers cross the ends of blocks */
    SNIFF_BYTES = 128,
    REPLACEMENT = 0xFFFD
};

typedef enum encoding {
    ENCODING_BYTES,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE
} encoding;

struct ocs_text_reader {
    ocs_byte_source *source;
    size_t block;
    bool at_end, accepts_cut;

    encoding encoding;
    unsigned char *raw; /* read, but not yet decoded */
    size_t raw_size;

    char *text; /* text[start..end) is unread, and text[end] is NUL */
    size_t start, end, capacity;

    uint64_t line_number;
    bool after_cr, line_was_ended;
};

/* Adds up to `room` bytes at `to` + *size. */
static bool read_source(ocs_text_reader *reader, void *to, size_t *size, size_t room,
                        ocs_error *error) {
    size_t got;
    if (!ocs_source_read(reader->source, (char *)to + *size, room, &got, error)) {
        return false;
    }
    *size += got;
    reader->at_end = got == 0;
    return true;
}

static void drop_raw(ocs_text_reader *reader, size_t count) {
    reader->raw_size -= count;
    memmove(reader->raw, reader->raw + count, reader->raw_size);
}

/* Unmarked UTF-16 is mostly ASCII, so every other byte is 0; binary data also has pairs of them. */
static encoding guess_unmarked(const unsigned char *bytes, size_t size) {
    size_t units = (size < SNIFF_BYTES ? size : SNIFF_BYTES) / 2;
    size_t little = 0;
    size_t big = 0;
    for (size_t i = 0; i < units; i++) {
        if (bytes[2 * i] == 0 && bytes[2 * i + 1] == 0) {
            return ENCODING_BYTES;
        }
        big += bytes[2 * i] == 0;
        little += bytes[2 * i + 1] == 0;
    }
    if (units >= 2 && (little > big ? little : big) > units / 2) {
        return little > big ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
    }
    return ENCODING_BYTES;
}

static bool drop_mark(ocs_text_reader *reader, const char *mark) {
    size_t size = strlen(mark);
    if (reader->raw_size < size || memcmp(reader->raw, mark, size) != 0) {
        return false;
    }
    drop_raw(reader, size);
    return true;
}

static bool find_encoding(ocs_text_reader *reader, ocs_error *error) {
    while (reader->raw_size < SNIFF_BYTES && !reader->at_end) {
        if (!read_source(reader, reader->raw, &reader->raw_size, reader->block - reader->raw_size,
                         error)) {
            return false;
        }
    }
    if (drop_mark(reader, "\xFF\xFE")) {
        reader->encoding = ENCODING_UTF16_LE;
    } else if (drop_mark(reader, "\xFE\xFF")) {
        reader->encoding = ENCODING_UTF16_BE;
    } else if (!drop_mark(reader, "\xEF\xBB\xBF")) {
        reader->encoding = guess_unmarked(reader->raw, reader->raw_size);
    }
    return true;
}

static void put_utf8(ocs_text_reader *reader, uint32_t code) {
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    reader->text[reader->end++] = (char)(lead[more] | code >> (6 * more));
    while (more-- > 0) {
        reader->text[reader->end++] = (char)(0x80 | ((code >> (6 * more)) & 0x3F));
    }
}

static uint32_t unit_at(const ocs_text_reader *reader, size_t at) {
    size_t high = reader->encoding == ENCODING_UTF16_LE;
    return (uint32_t)reader->raw[at + high] << 8 | reader->raw[at + 1 - high];
}

/* Leaves half a character in `raw` for the next block. */
static void decode_utf16(ocs_text_reader *reader) {
    size_t at = 0;
    for (; at + 2 <= reader->raw_size; at += 2) {
        uint32_t code = unit_at(reader, at);
        bool opens_pair = (code & 0xFC00) == 0xD800;
        bool has_next = at + 4 <= reader->raw_size;
        if (opens_pair && !has_next && !reader->at_end) {
            break;
        }
        if (opens_pair && has_next && (unit_at(reader, at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(reader, at) & 0x3FF));
        } else if ((code & 0xF800) == 0xD800) {
            code = REPLACEMENT;
        }
        put_utf8(reader, code);
    }
    drop_raw(reader, reader->at_end ? reader->raw_size : at);
}

/* Room for one more block, which UTF-8 can make half as long again. */
static bool make_room(ocs_text_reader *reader, ocs_error *error) {
    if (reader->start > 0) {
        reader->end -= reader->start;
        memmove(reader->text, reader->text + reader->start, reader->end + 1);
        reader->start = 0;
    }
    size_t needed = reader->end + 2 * reader->block;
    if (needed > reader->capacity) {
        char *text = realloc(reader->text, needed + needed / 2);
        if (text == NULL) {
            return ocs_fail_memory(error);
        }
        reader->text = text;
        reader->capacity = needed + needed / 2;
    }
    return true;
}

static bool has_more(const ocs_text_reader *reader) {
    return !reader->at_end || reader->raw_size > 0;
}

static bool fill(ocs_text_reader *reader, ocs_error *error) {
    if (!make_room(reader, error)) {
        return false;
    }
    bool ok = true;
    if (reader->encoding != ENCODING_BYTES) {
        if (!reader->at_end && reader->raw_size < reader->block) {
            ok = read_source(reader, reader->raw, &reader->raw_size,
                             reader->block - reader->raw_size, error);
        }
        decode_utf16(reader);
    } else if (reader->raw_size > 0) {
        memcpy(reader->text + reader->end, reader->raw, reader->raw_size);
        reader->end += reader->raw_size;
        reader->raw_size = 0;
    } else if (!reader->at_end) {
        ok = read_source(reader, reader->text, &reader->end, reader->block, error);
    }
    reader->text[reader->end] = '\0';
    return ok;
}

/* Takes over `source`, which may be NULL after a failure. */
static ocs_text_reader *open_source(ocs_byte_source *source, size_t block, ocs_error *error) {
    if (source == NULL) {
        return NULL;
    }
    ocs_text_reader *reader = malloc(sizeof *reader);
    if (reader == NULL) {
        ocs_source_close(source);
        ocs_fail_memory(error);
        return NULL;
    }
    *reader = (ocs_text_reader){.source = source, .block = block, .raw = malloc(block)};
    bool ok = reader->raw != NULL ? find_encoding(reader, error) && fill(reader, error)
                                  : ocs_fail_memory(error);
    if (!ok) {
        ocs_text_close(reader);
        return NULL;
    }
    return reader;
}

ocs_text_reader *ocs_text_open(const char *path, ocs_error *error) {
    return open_source(ocs_source_open(path, error), FILE_BLOCK, error);
}

ocs_text_reader *ocs_text_open_memory(const char *name, const void *bytes, size_t size,
                                      ocs_error *error) {
    return open_source(ocs_source_open_memory(name, bytes, size, error), MEMORY_BLOCK, error);
}

void ocs_text_close(ocs_text_reader *reader) {
    if (reader == NULL) {
        return;
    }
    ocs_source_close(reader->source);
    free(reader->raw);
    free(reader->text);
    free(reader);
}

void ocs_text_accept_cut(ocs_text_reader *reader) {
    reader->accepts_cut = true;
}

static bool want(ocs_text_reader *reader, size_t wanted, ocs_error *error) {
    while (reader->end - reader->start < wanted && has_more(reader)) {
        if (!fill(reader, error)) {
            return false;
        }
    }
    return true;
}

bool ocs_text_peek(ocs_text_reader *reader, size_t wanted, const char **bytes, size_t *size,
                   ocs_error *error) {
    bool ok = want(reader, wanted, error);
    *bytes = reader->text + reader->start;
    *size = reader->end - reader->start;
    return ok;
}

void ocs_text_skip(ocs_text_reader *reader, size_t count) {
    reader->start += count;
}

/* The length of the next line, which is then at hand together with its end. */
static bool measure_line(ocs_text_reader *reader, size_t *length, ocs_error *error) {
    for (*length = 0;;) {
        *length += strcspn(reader->text + reader->start + *length, "\r\n");
        if (*length > OCS_MAX_LINE_BYTES) {
            ocs_fail(error, "the line is longer than the limit of %u MiB",
                     OCS_MAX_LINE_BYTES >> 20);
            return ocs_fail_at(error, ocs_text_name(reader), reader->line_number);
        }
        if (reader->start + *length < reader->end || !has_more(reader)) {
            return true;
        }
        if (!fill(reader, error)) {
            return false;
        }
    }
}

/* What is left of a line where gzip data is cut could pass for another. */
static bool end_at_cut(ocs_text_reader *reader, ocs_error *error) {
    reader->start = reader->end;
    return reader->accepts_cut ||
           ocs_fail(error, "%s: the gzip data is truncated", ocs_text_name(reader));
}

bool ocs_text_line(ocs_text_reader *reader, char **line, ocs_error *error) {
    *line = NULL;
    if (!want(reader, 1 + (size_t)reader->after_cr, error)) {
        return false;
    }
    reader->start += reader->after_cr && reader->text[reader->start] == '\n';
    reader->after_cr = false;
    if (reader->start == reader->end) {
        return !ocs_source_is_cut(reader->source) || end_at_cut(reader, error);
    }
    reader->line_number++;
    size_t length;
    if (!measure_line(reader, &length, error)) {
        return false;
    }
    char *text = reader->text + reader->start;
    reader->line_was_ended = reader->start + length < reader->end;
    if (!reader->line_was_ended && ocs_source_is_cut(reader->source)) {
        return end_at_cut(reader, error);
    }
    if (reader->line_was_ended && text[length] == '\0') {
        ocs_fail(error, "a NUL byte: this is not a text file");
        return ocs_fail_at(error, ocs_text_name(reader), reader->line_number);
    }
    reader->after_cr = text[length] == '\r';
    text[length] = '\0';
    reader->start += length + reader->line_was_ended;
    *line = text;
    return true;
}

bool ocs_text_line_was_ended(const ocs_text_reader *reader) {
    return reader->line_was_ended;
}

uint64_t ocs_text_line_number(const ocs_text_reader *reader) {
    return reader->line_number;
}

const char *ocs_text_name(const ocs_text_reader *reader) {
    return ocs_source_name(reader->source);
}

double ocs_text_fraction_read(const ocs_text_reader *reader) {
    return ocs_source_fraction_read(reader->source);
}

ocs_byte_source *ocs_text_source(const ocs_text_reader *reader) {
    return reader->source;
}
