/* What sigrok's I2C and SPI decoders print, from sigrok-cli or PulseView:
 *
 *     i2c-1: Data write: AE
 *     1200-1280 spi-1: AE
 *     1200-1280 SPI: MOSI data: AE
 */
#include "capture/formats/tables/table.h"

#include <stdlib.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "ABCDEFabcdef"

typedef struct annotation {
    bool has_range;
    uint64_t first; /* sample */
    ocs_span decoder;
    ocs_traffic traffic;
    const char *text;
} annotation;

typedef struct annotations_state {
    ocs_table table;
    char owner[OCS_ANALYSER_NAME_SIZE];

    /* sigrok-cli does not say which of SPI's annotations a line is, so their order must. */
    unsigned bits; /* listed since the last word */
    bool lists_bits, has_word;
    ocs_item word;       /* with MISO, which comes first */
    uint64_t word_first; /* the sample where the last one began */
} annotations_state;

static bool take(const char **text, const char *prefix) {
    size_t length = strlen(prefix);
    if (strncasecmp(*text, prefix, length) != 0) {
        return false;
    }
    *text += length;
    *text += strspn(*text, " \t\"");
    return true;
}

/* False for a line of any other decoder, or of none. */
static bool split(const char *line, annotation *found) {
    line += strspn(line, " \t\"");
    size_t digits = strspn(line, DIGITS);
    *found = (annotation){.has_range = digits > 0 && line[digits] == '-'};
    if (found->has_range) {
        found->first = strtoull(line, NULL, 10);
        line += digits + 1 + strspn(line + digits + 1, DIGITS);
        line += strspn(line, " \t");
    }
    found->decoder.text = line;
    if (take(&line, "i2c") || take(&line, "I\xC2\xB2\x43") || take(&line, "I\xB2\x43")) {
        found->traffic = OCS_TRAFFIC_I2C;
    } else if (take(&line, "spi")) {
        found->traffic = OCS_TRAFFIC_SPI;
    }
    line += strspn(line, "-" DIGITS);
    found->decoder.length = (size_t)(line - found->decoder.text);
    found->text = line;
    return found->traffic != OCS_TRAFFIC_UNKNOWN && take(&found->text, ":");
}

/* Moves *text past the word and the spaces after it. */
static bool take_word(const char **text, uint16_t *word, ocs_error *error) {
    size_t length = strspn(*text, HEX_DIGITS);
    unsigned long value = strtoul(*text, NULL, 16);
    if (length < 2 || value > OCS_MAX_WORD || ((*text)[length] != '\0' && (*text)[length] != ' ')) {
        return ocs_fail(error, "\"%.40s\" is not a word of 8 or 9 bits in hexadecimal", *text);
    }
    *word = (uint16_t)value;
    *text += length + strspn(*text + length, " ");
    return true;
}

static bool read_i2c(ocs_items *items, const char *text, ocs_error *error) {
    static const struct {
        const char *text;
        ocs_item item;
    } kinds[] = {
        {"Start repeat", {.kind = OCS_ITEM_RESTART}},
        {"Start", {.kind = OCS_ITEM_START}},
        {"Stop", {.kind = OCS_ITEM_STOP}},
        {"ACK", {.kind = OCS_ITEM_ACK}},
        {"NACK", {.kind = OCS_ITEM_ACK, .value = 1}},
        {"Address write:", {.kind = OCS_ITEM_ADDRESS}},
        {"Address read:", {.kind = OCS_ITEM_ADDRESS, .is_read = true}},
        {"Data write:", {.kind = OCS_ITEM_WORD}},
        {"Data read:", {.kind = OCS_ITEM_WORD}},
    };
    if (!take(&text, "Address/Data:")) {
        take(&text, "Bits:");
    }
    for (size_t i = 0; i < OCS_COUNT_OF(kinds); i++) {
        ocs_item item = kinds[i].item;
        if (take(&text, kinds[i].text)) {
            bool has_value = item.kind == OCS_ITEM_ADDRESS || item.kind == OCS_ITEM_WORD;
            return (!has_value || take_word(&text, &item.value, error)) &&
                   ocs_items_add(items, item, error);
        }
    }
    return take(&text, "Write") || take(&text, "Read") || take(&text, "Warnings:") ||
           strcmp(text, "0") == 0 || strcmp(text, "1") == 0 ||
           ocs_fail(error, "\"%.40s\" is none of the I2C decoder's annotations", text);
}

static bool add_words(annotations_state *state, const char *text, ocs_error *error) {
    ocs_items *items = &state->table.items;
    size_t before = items->count;
    ocs_item word = state->word;
    word.kind = OCS_ITEM_WORD;
    state->word.has_miso = false;
    do {
        if (!take_word(&text, &word.value, error) || !ocs_items_add(items, word, error)) {
            return false;
        }
    } while (*text != '\0');
    return items->count == before + 1 || ocs_items_mark(items, OCS_ITEM_STOP, error);
}

/* The bits of MISO and of MOSI, then the word of each; and each transfer again at its end. */
static bool read_after_bits(annotations_state *state, const char *text, ocs_error *error) {
    unsigned bits = state->bits;
    if (bits == 0) {
        return ocs_items_mark(&state->table.items, OCS_ITEM_STOP, error);
    }
    if (bits == 2 * 8 || bits == 2 * 9) {
        state->bits /= 2;
        state->word.has_miso = true;
        return take_word(&text, &state->word.miso, error);
    }
    state->bits = 0;
    state->table.items.has_nine_bits |= bits == 9;
    return bits == 8 || bits == 9
               ? add_words(state, text, error)
               : ocs_fail(error, "this word has %u bits, where 8 or 9 belong", bits);
}

static bool read_spi(ocs_capture *capture, const annotation *line, ocs_error *error) {
    annotations_state *state = capture->state;
    const char *text = line->text;
    if (take(&text, "MOSI data:")) {
        return add_words(state, text, error);
    }
    if (text[0] == '\0' || strchr(text, ':') != NULL || take(&text, "CS#")) {
        return true; /* an empty transfer, another of PulseView's rows, or a warning */
    }
    if (strcmp(text, "0") == 0 || strcmp(text, "1") == 0) {
        state->lists_bits = true;
        state->bits++;
        return true;
    }
    if (state->lists_bits) {
        return read_after_bits(state, text, error);
    }
    if (line->has_range && state->has_word && line->first <= state->word_first) {
        return ocs_fail(error, "these samples were listed before: keep one annotation, as with "
                               "-A spi=mosi-data, or all of them");
    }
    ocs_capture_remark(capture, "Every value is taken to be MOSI's.");
    state->has_word = true;
    state->word_first = line->first;
    return add_words(state, text, error);
}

static bool read_line(ocs_capture *capture, char *line, ocs_error *error) {
    annotations_state *state = capture->state;
    for (size_t end = strlen(line); end > 0 && strchr(" \t\",;\x1A", line[end - 1]) != NULL;) {
        line[--end] = '\0';
    }
    annotation found;
    if (!split(line, &found)) {
        return true;
    }
    ocs_items *items = &state->table.items;
    return ocs_table_claim(items, state->owner, found.decoder, found.traffic, error) &&
           (found.traffic == OCS_TRAFFIC_I2C ? read_i2c(items, found.text, error)
                                             : read_spi(capture, &found, error));
}

/* By half of the lines, as a title above a CSV may look like one. */
static bool recognises(const char *head, size_t size) {
    size_t lines = 0;
    size_t annotations = 0;
    for (const char *at = head; at < head + size && *at != '\0'; at += strspn(at, "\r\n")) {
        annotation found;
        lines++;
        annotations += split(at, &found);
        at += strcspn(at, "\r\n");
    }
    return annotations > 0 && 2 * annotations >= lines;
}

static bool open_annotations(ocs_capture *capture, ocs_error *error) {
    capture->facts.format = "sigrok's annotations";
    return ocs_table_open(capture, read_line, error);
}

const ocs_format ocs_annotations_format = {
    sizeof(annotations_state), recognises,     open_annotations,
    ocs_table_start,           ocs_table_read, ocs_table_close};
