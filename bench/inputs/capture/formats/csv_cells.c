#include "capture/formats/csv_cells.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

#define SECOND_POWER 12
#define TOP_POWER (SECOND_POWER + 17)
#define MINUS_SIGN "\xE2\x88\x92"

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Drops `prefix` from the front of the cell, if it is there. */
static inline bool take(ocs_span *cell, const char *prefix) {
    size_t length = strlen(prefix);
    if (cell->length < length || memcmp(cell->text, prefix, length) != 0) {
        return false;
    }
    cell->text += length;
    cell->length -= length;
    return true;
}

static inline bool take_last(ocs_span *cell, const char *suffix) {
    size_t length = strlen(suffix);
    if (cell->length < length || memcmp(cell->text + cell->length - length, suffix, length) != 0) {
        return false;
    }
    cell->length -= length;
    return true;
}

static ocs_span trimmed(const char *text, const char *end) {
    ocs_span cell = {text, (size_t)(end - text)};
    while (take(&cell, " ") || take(&cell, "\t") || take(&cell, OCS_NO_BREAK_SPACE)) {
    }
    /* 1Ah ends a DOS file. */
    while (take_last(&cell, " ") || take_last(&cell, "\t") ||
           take_last(&cell, OCS_NO_BREAK_SPACE) || take_last(&cell, "\x1A")) {
    }
    return cell;
}

/* The quote that closes a cell, or NULL. Doubled quotes stay in the cell. */
static const char *closing_quote(const char *at, char separator) {
    if (at[0] == '"' && at[1] == '"' && (at[2] == separator || at[2] == '\0')) {
        return at + 1; /* Vivado does not double a lone one */
    }
    while ((at = strchr(at, '"')) != NULL && at[1] == '"') {
        at += 2;
    }
    return at;
}

void ocs_row_split(ocs_row *row, const char *line, char separator) {
    row->count = 0;
    for (size_t column = 0;; column++, line++) {
        while (*line == ' ') {
            line++;
        }
        const char *quote = *line == '"' ? closing_quote(line + 1, separator) : NULL;
        const char *start = line;
        line = quote != NULL ? quote : line;
        while (*line != separator && *line != '\0') {
            line++;
        }
        ocs_span cell = quote != NULL ? trimmed(start + 1, quote) : trimmed(start, line);
        if (column < OCS_MAX_COLUMNS) {
            row->cells[column] = cell;
        }
        if (cell.length > 0) {
            row->count = column + 1;
        }
        if (*line == '\0') {
            return;
        }
    }
}

size_t ocs_row_find(const ocs_row *labels, const char *label) {
    for (size_t i = 0; i < labels->count && i < OCS_MAX_COLUMNS; i++) {
        if (ocs_span_is(labels->cells[i], label)) {
            return i;
        }
    }
    return OCS_NO_COLUMN;
}

void ocs_spell_plainly(ocs_span label, char *plain, size_t size) {
    size_t used = 0;
    for (size_t i = 0; i < label.length && used + 1 < size; i++) {
        uint8_t c = (uint8_t)label.text[i];
        if (isalnum(c) || c == 0xB5 || c == 0xBC) {
            plain[used++] = (char)(c > 0x7F ? 'u' : tolower(c));
        }
    }
    plain[used] = '\0';
}

bool ocs_fail_cell(ocs_span cell, size_t column, const char *cause, ocs_error *error) {
    return ocs_fail(error, "\"%.*s\" in column %zu %s", ocs_span_shown(cell), cell.text, column + 1,
                    cause);
}

static ocs_span take_digits(ocs_span *cell) {
    ocs_span digits = {cell->text, 0};
    while (digits.length < cell->length && is_digit(digits.text[digits.length])) {
        digits.length++;
    }
    cell->text += digits.length;
    cell->length -= digits.length;
    return digits;
}

/* A number of 1 to `most` digits. */
static bool take_number(ocs_span *cell, size_t most, int *number) {
    size_t length = 0;
    for (*number = 0; length < most && length < cell->length && is_digit(cell->text[length]);) {
        *number = *number * 10 + (cell->text[length++] - '0');
    }
    cell->text += length;
    cell->length -= length;
    return length > 0;
}

static bool take_minus(ocs_span *cell) {
    return !take(cell, "+") && (take(cell, "-") || take(cell, MINUS_SIGN));
}

/* Adds digits whose first stands for 10^power picoseconds. */
static void add_digits(ocs_instant *instant, ocs_span digits, int64_t power) {
    static const int64_t tens[] = {1,
                                   10,
                                   100,
                                   1000,
                                   10000,
                                   100000,
                                   1000000,
                                   10000000,
                                   100000000,
                                   1000000000,
                                   10000000000,
                                   100000000000,
                                   1000000000000,
                                   10000000000000,
                                   100000000000000,
                                   1000000000000000,
                                   10000000000000000,
                                   100000000000000000};
    for (size_t i = 0; i < digits.length && power >= -1; i++, power--) {
        int digit = digits.text[i] - '0';
        if (power >= TOP_POWER) {
            instant->seconds = digit != 0 ? tens[TOP_POWER - SECOND_POWER] : instant->seconds;
        } else if (power >= SECOND_POWER) {
            instant->seconds += digit * tens[power - SECOND_POWER];
        } else {
            instant->picoseconds += power >= 0 ? digit * tens[power] : digit >= 5;
        }
    }
    if (instant->picoseconds >= OCS_SECOND) {
        instant->picoseconds -= OCS_SECOND;
        instant->seconds++;
    }
}

static ocs_span take_fraction(ocs_span *cell) {
    return take(cell, ".") || take(cell, ",") ? take_digits(cell) : (ocs_span){"", 0};
}

bool ocs_cell_number(ocs_span cell, int exponent, ocs_instant *instant) {
    bool is_negative = take_minus(&cell);
    ocs_span whole = take_digits(&cell);
    ocs_span fraction = take_fraction(&cell);
    if (take(&cell, "e") || take(&cell, "E")) {
        int sign = take_minus(&cell) ? -1 : 1;
        int own;
        if (!take_number(&cell, 4, &own)) {
            return false;
        }
        exponent += sign * own;
    }
    *instant = (ocs_instant){0, 0};
    add_digits(instant, whole, SECOND_POWER + exponent + (int64_t)whole.length - 1);
    add_digits(instant, fraction, SECOND_POWER + exponent - 1);
    if (is_negative) {
        bool borrows = instant->picoseconds != 0;
        instant->seconds = -instant->seconds - borrows;
        instant->picoseconds = borrows ? OCS_SECOND - instant->picoseconds : 0;
    }
    return cell.length == 0 && whole.length + fraction.length > 0;
}

/* In seconds east of UTC. */
static bool take_zone(ocs_span *cell, int *offset) {
    int hours = 0;
    int minutes = 0;
    take(cell, " ");
    int sign = take(cell, "+") ? 1 : -(int)take(cell, "-");
    if (sign == 0) {
        take(cell, "Z");
    } else if (take_number(cell, 2, &hours)) {
        take(cell, ":");
        take_number(cell, 2, &minutes);
    }
    *offset = sign * (hours * 3600 + minutes * 60);
    return cell->length == 0;
}

bool ocs_cell_date(ocs_span cell, ocs_instant *instant) {
    struct tm date = {0};
    if (!(take_number(&cell, 4, &date.tm_year) && take(&cell, "-") &&
          take_number(&cell, 2, &date.tm_mon) && take(&cell, "-") &&
          take_number(&cell, 2, &date.tm_mday) && (take(&cell, "T") || take(&cell, " ")) &&
          take_number(&cell, 2, &date.tm_hour) && take(&cell, ":") &&
          take_number(&cell, 2, &date.tm_min) && take(&cell, ":") &&
          take_number(&cell, 2, &date.tm_sec))) {
        return false;
    }
    ocs_span fraction = take_fraction(&cell);
    int offset;
    if (!take_zone(&cell, &offset)) {
        return false;
    }
    date.tm_year -= 1900;
    date.tm_mon -= 1;
    *instant = (ocs_instant){(int64_t)timegm(&date) - offset, 0};
    add_digits(instant, fraction, SECOND_POWER - 1);
    return true;
}

ocs_level ocs_cell_level(ocs_span cell) {
    if (cell.length == 1) {
        return ocs_level_of[(uint8_t)cell.text[0]];
    }
    ocs_instant number;
    if (ocs_cell_number(cell, 0, &number) && number.picoseconds == 0 &&
        (number.seconds == 0 || number.seconds == 1)) {
        return number.seconds == 1 ? OCS_LEVEL_HIGH : OCS_LEVEL_LOW;
    }
    if (ocs_span_is(cell, "true") || ocs_span_is(cell, "false")) {
        return ocs_span_is(cell, "true") ? OCS_LEVEL_HIGH : OCS_LEVEL_LOW;
    }
    return OCS_LEVEL_NONE;
}

static ocs_radix take_prefix(ocs_span *cell, ocs_radix radix) {
    if (take(cell, "0x") || take(cell, "0X") || take(cell, "h")) {
        return 16;
    }
    return radix != 16 && (take(cell, "0b") || take(cell, "b")) ? 2 : radix;
}

/* Multiplies a number of `count` words, and adds to it. */
static void push_digit(uint32_t *words, size_t count, ocs_radix radix, uint64_t carry) {
    for (size_t i = 0; i < count; i++, carry >>= 32) {
        carry += (uint64_t)words[i] * radix;
        words[i] = (uint32_t)carry;
    }
}

bool ocs_cell_bits(ocs_span cell, ocs_radix radix, size_t word, uint32_t *bits) {
    if (radix == OCS_RADIX_ASCII) {
        *bits = word == 0 ? (uint8_t)cell.text[0] : 0;
        return cell.length == 1;
    }
    bool is_negative = radix == 10 && take_minus(&cell);
    radix = take_prefix(&cell, radix);
    /* A spreadsheet's */
    if (!take_last(&cell, ".0")) {
        take_last(&cell, ",0");
    }
    uint32_t words[OCS_MAX_CELL_BITS / 32];
    memset(words, 0, (word + 1) * sizeof *words);
    for (size_t i = 0; i < cell.length; i++) {
        int c = tolower((uint8_t)cell.text[i]);
        unsigned digit = (unsigned)(isdigit(c) ? c - '0' : c - 'a' + 10);
        if (c == ' ' && radix != 10) {
            continue;
        }
        if (!isxdigit(c) || digit >= radix) {
            return false;
        }
        push_digit(words, word + 1, radix, digit);
    }
    for (size_t i = 0; is_negative && i <= word; i++) {
        words[i] = ~words[i];
    }
    push_digit(words, word + 1, 1, is_negative);
    *bits = words[word];
    return cell.length > 0 && radix != OCS_RADIX_PREFIXED;
}

size_t ocs_cell_prefixed_bits(ocs_span cell) {
    uint32_t ignored;
    if (!ocs_cell_bits(cell, OCS_RADIX_PREFIXED, 0, &ignored)) {
        return 0;
    }
    ocs_radix radix = take_prefix(&cell, OCS_RADIX_PREFIXED);
    return cell.length * (radix == 16 ? 4 : 1);
}
