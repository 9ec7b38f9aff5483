/* Reads the annotations of sigrok's decoders, and joins the rows of its SPI decoder. */
#include "capture/formats/tables/decoders.h"

#include "support/grow.h"

#include <stdlib.h>

#define MAX_ROW_WORDS (1u << 24)

ocs_traffic ocs_take_decoder(const char **text, ocs_span *name) {
    ocs_traffic traffic = OCS_TRAFFIC_UNKNOWN;
    name->text = *text;
    if (ocs_take(text, "i2c") || ocs_take(text, "I\xC2\xB2\x43") || ocs_take(text, "I\xB2\x43")) {
        traffic = OCS_TRAFFIC_I2C;
    } else if (ocs_take(text, "spi")) {
        traffic = OCS_TRAFFIC_SPI;
    }
    *text += strspn(*text, "-" OCS_DIGITS);
    name->length = (size_t)(*text - name->text);
    return ocs_take(text, ":") ? traffic : OCS_TRAFFIC_UNKNOWN;
}

bool ocs_take_decoded_word(const char **text, uint16_t *word, ocs_error *error) {
    size_t length = strspn(*text, OCS_HEX_DIGITS);
    unsigned long value = strtoul(*text, NULL, 16);
    if (length < 2 || value > OCS_MAX_WORD || ((*text)[length] != '\0' && (*text)[length] != ' ')) {
        return ocs_fail(error, "\"%.40s\" is not a word of 8 or 9 bits in hexadecimal", *text);
    }
    *word = (uint16_t)value;
    *text += length + strspn(*text + length, " ");
    return true;
}

bool ocs_read_i2c_annotation(ocs_items *items, const char *text, ocs_error *error) {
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
    if (!ocs_take(&text, "Address/Data:")) {
        ocs_take(&text, "Bits:");
    }
    for (size_t i = 0; i < OCS_COUNT_OF(kinds); i++) {
        ocs_item item = kinds[i].item;
        if (ocs_take(&text, kinds[i].text)) {
            bool has_value = item.kind == OCS_ITEM_ADDRESS || item.kind == OCS_ITEM_WORD;
            return (!has_value || ocs_take_decoded_word(&text, &item.value, error)) &&
                   ocs_items_add(items, item, error);
        }
    }
    return ocs_take(&text, "Write") || ocs_take(&text, "Read") || ocs_take(&text, "Warnings:") ||
           strcmp(text, "0") == 0 || strcmp(text, "1") == 0 ||
           ocs_fail(error, "\"%.40s\" is none of the I2C decoder's annotations", text);
}

ocs_spi_row ocs_take_spi_row(const char **text) {
    static const char *const names[OCS_ROW_COUNT] = {[OCS_ROW_MOSI_DATA] = "MOSI data",
                                                     [OCS_ROW_MISO_DATA] = "MISO data",
                                                     [OCS_ROW_MOSI_TRANSFER] = "MOSI transfer",
                                                     [OCS_ROW_MISO_TRANSFER] = "MISO transfer"};
    for (ocs_spi_row row = 0; row < OCS_ROW_COUNT; row++) {
        if (ocs_take(text, names[row])) {
            ocs_take(text, "s"); /* after libsigrokdecode 0.5.3 it is "transfers" */
            return row;
        }
    }
    return OCS_ROW_COUNT;
}

static bool make_room(ocs_row_words *words, ocs_error *error) {
    if (words->count == MAX_ROW_WORDS) {
        return ocs_fail(error, "this row has more words than the limit of %u", MAX_ROW_WORDS);
    }
    ocs_row_word *list = ocs_grow(words->list, words->count, &words->capacity, sizeof *list);
    words->list = list != NULL ? list : words->list;
    return list != NULL || ocs_fail_memory(error);
}

bool ocs_spi_rows_add(ocs_spi_rows *rows, ocs_spi_row row, const char *text, uint64_t line,
                      uint64_t start, ocs_error *error) {
    ocs_row_words *words = &rows->rows[row];
    while (*text != '\0') {
        ocs_row_word word = {.line = line, .start = start};
        if (!ocs_take_decoded_word(&text, &word.value, error) || !make_room(words, error)) {
            return false;
        }
        word.ends_transfer = row == OCS_ROW_MOSI_TRANSFER && *text == '\0';
        words->list[words->count++] = word;
    }
    return true;
}

bool ocs_spi_rows_list(ocs_spi_rows *rows, ocs_items *items, ocs_error *error) {
    /* The row of data comes first, as that of transfers lacks one that is still open at the end. */
    const ocs_row_words *all = rows->rows;
    bool has_data = all[OCS_ROW_MOSI_DATA].count > 0;
    const ocs_row_words *mosi = &all[has_data ? OCS_ROW_MOSI_DATA : OCS_ROW_MOSI_TRANSFER];
    const ocs_row_words *miso = &all[has_data ? OCS_ROW_MISO_DATA : OCS_ROW_MISO_TRANSFER];
    size_t index = rows->listed;
    if (index == mosi->count) {
        return true;
    }
    const ocs_row_word *word = &mosi->list[rows->listed++];
    items->line = word->line;
    items->time = rows->starts_are_times ? (ocs_time)word->start : 0;
    ocs_item item = {.kind = OCS_ITEM_WORD, .value = word->value};
    item.has_miso = all[OCS_ROW_MISO_DATA].count + all[OCS_ROW_MISO_TRANSFER].count > 0;
    if (item.has_miso) {
        if (index >= miso->count || miso->list[index].start != word->start) {
            return ocs_fail(error, "no word of MISO goes with this one of MOSI: export the same "
                                   "row of both, over the same samples");
        }
        item.miso = miso->list[index].value;
    }
    return ocs_items_add(items, item, error) &&
           (!word->ends_transfer || ocs_items_mark(items, OCS_ITEM_STOP, error));
}

void ocs_spi_rows_free(ocs_spi_rows *rows) {
    for (ocs_spi_row row = 0; row < OCS_ROW_COUNT; row++) {
        free(rows->rows[row].list);
    }
}
