#include "capture/formats/tables/saleae_cells.h"

#include "capture/formats/tables/items.h"

#include <ctype.h>

static ocs_span inner(ocs_span cell, size_t before, size_t after) {
    return (ocs_span){cell.text + before, cell.length - before - after};
}

static bool read_number(ocs_span cell, ocs_radix radix, uint32_t *value) {
    uint32_t above;
    return ocs_cell_bits(cell, radix, 0, value) && ocs_cell_bits(cell, radix, 1, &above) &&
           above == 0;
}

static bool read_character(ocs_span cell, uint32_t *value) {
    static const struct {
        const char *name;
        char character;
    } named[] = {{"COMMA", ','}, {"' '", ' '},  {"\\0", '\0'}, {"\\t", '\t'},
                 {"\\n", '\n'},  {"\\r", '\r'}, {"\\\\", '\\'}};
    for (size_t i = 0; i < OCS_COUNT_OF(named); i++) {
        if (ocs_span_is(cell, named[i].name)) {
            *value = (uint8_t)named[i].character;
            return true;
        }
    }
    if (cell.length > 2 && cell.text[0] == '\'' && cell.text[cell.length - 1] == '\'') {
        return read_number(inner(cell, 1, 1), 10, value);
    }
    if (cell.length > 2 && memcmp(cell.text, "\\x", 2) == 0) {
        return read_number(inner(cell, 2, 0), 16, value);
    }
    return ocs_cell_bits(cell, OCS_RADIX_ASCII, 0, value) && *value < 0x7F;
}

bool ocs_saleae_word(ocs_spelling *spelling, ocs_span cell, ocs_radix radix, uint16_t *word,
                     ocs_error *error) {
    const char *hex = memmem(cell.text, cell.length, "(0x", 3);
    if (hex != NULL && cell.text[cell.length - 1] == ')') {
        cell = inner(cell, (size_t)(hex + 1 - cell.text), 1);
    }
    uint32_t value = 0;
    bool is_digit = cell.length == 1 && isdigit((uint8_t)cell.text[0]);
    bool ok = !(is_digit && spelling->is_ascii) && read_number(cell, radix, &value);
    if (ok) {
        spelling->took_digit_as_number |= is_digit;
        spelling->took_number |= !is_digit;
    } else if (!spelling->took_number && read_character(cell, &value)) {
        spelling->is_ascii = true;
        ok = !spelling->took_digit_as_number;
    }
    *word = (uint16_t)value;
    return (ok && value <= OCS_MAX_WORD) ||
           ocs_fail(error,
                    "\"%.*s\" is not clearly a word of 8 or 9 bits: export the table in "
                    "hexadecimal, with 8 bits to a word, or 9 for 3-wire SPI",
                    ocs_span_shown(cell), cell.text);
}
