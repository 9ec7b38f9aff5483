#include "support/parse.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_MARGIN_PERCENT 1000
#define DIGITS "0123456789"

typedef struct unit {
    const char *name;
    uint64_t scale;
} unit;

static const unit time_units[] = {
    {"ps", 1},
    {"ns", OCS_NS},
    {"us", OCS_US},
    {"ms", OCS_MS},
    {"s", OCS_SECOND},
    {"\xC2\xB5s", OCS_US}, /* the micro sign, Greek mu, and the micro sign in legacy code pages */
    {"\xCE\xBCs", OCS_US},
    {"\xB5s", OCS_US},
    {"\xE6s", OCS_US},
    {NULL, 0},
};

static const unit frequency_units[] = {
    {"Hz", 1000}, {"kHz", 1000000}, {"MHz", 1000000000}, {"GHz", 1000000000000}, {NULL, 0},
};

bool ocs_parse_byte(const char *text, uint8_t *byte, ocs_error *error) {
    bool has_prefix = strncasecmp(text, "0x", 2) == 0;
    const char *digits = has_prefix ? text + 2 : text;
    size_t length = strspn(digits, DIGITS "abcdefABCDEF");
    bool has_suffix = strcasecmp(digits + length, has_prefix ? "u" : "h") == 0;
    if (length == 0 || (digits[length] != '\0' && !has_suffix)) {
        return ocs_fail(error, "'%.40s' is not a hexadecimal byte such as AE, 0xAE or AEh", text);
    }
    unsigned long value = strtoul(digits, NULL, 16);
    if (value > UINT8_MAX || (length > 2 && !has_prefix && !has_suffix)) {
        return ocs_fail(error, "'%.40s' is not one byte: bytes are hexadecimal, 00 to FF", text);
    }
    *byte = (uint8_t)value;
    return true;
}

/* Reads `length` digits, and fails past `max`. */
static bool read_digits(const char *digits, size_t length, uint64_t max, uint64_t *value) {
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, digits[i] - '0', value) || *value > max) {
            return false;
        }
    }
    return true;
}

bool ocs_parse_count(const char *text, uint64_t max, uint64_t *count, ocs_error *error) {
    size_t length = strspn(text, DIGITS);
    if (length == 0 || text[length] != '\0') {
        return ocs_fail(error, "'%.40s' is not a decimal number", text);
    }
    if (!read_digits(text, length, max, count)) {
        return ocs_fail(error, "%.40s is above the limit of %" PRIu64, text, max);
    }
    return true;
}

typedef struct quantity {
    const unit *units;
    const char *example, *limit;
    uint64_t max;
} quantity;

/* Exact to the smallest unit; further decimals are dropped. */
static bool parse_quantity(const char *text, const quantity *kind, uint64_t *value,
                           ocs_error *error) {
    size_t whole = strspn(text, DIGITS);
    const char *fraction = text + whole + (text[whole] == '.');
    size_t decimals = strspn(fraction, DIGITS);
    const char *name = fraction + decimals + strspn(fraction + decimals, " \t");
    if (text[whole] == ',' && isdigit((unsigned char)text[whole + 1])) {
        return ocs_fail(error,
                        "the comma in '%.40s' is ambiguous: use a decimal point, and no "
                        "thousands separator",
                        text);
    }
    const unit *found = kind->units;
    while (found->name && strcasecmp(found->name, name) != 0) {
        found++;
    }
    if (whole + decimals == 0 || !found->name) {
        return ocs_fail(error, "'%.40s' is not %s", text, kind->example);
    }
    bool fits = read_digits(text, whole, kind->max / found->scale, value);
    *value *= found->scale;
    uint64_t place = found->scale / 10;
    for (size_t i = 0; i < decimals; i++, place /= 10) {
        *value += place * (uint64_t)(fraction[i] - '0');
    }
    return (fits && *value <= kind->max) ||
           ocs_fail(error, "%.40s is above the limit of %s", text, kind->limit);
}

bool ocs_parse_interval(const char *text, ocs_time *time, ocs_error *error) {
    static const quantity kind = {time_units,
                                  "a time with a unit (ps, ns, us, ms or s), such as 100ms",
                                  "53 days", OCS_TIME_MAX};
    bool is_negative = text[0] == '-';
    uint64_t size = 0;
    if (!parse_quantity(text + is_negative, &kind, &size, error)) {
        return false;
    }
    *time = is_negative ? -(ocs_time)size : (ocs_time)size;
    return true;
}

bool ocs_parse_time(const char *text, ocs_time *time, ocs_error *error) {
    return ocs_parse_interval(text, time, error) &&
           (*time >= 0 ||
            ocs_fail(error, "'%.40s' is negative, and time cannot run backwards", text));
}

bool ocs_parse_frequency(const char *text, uint64_t *millihertz, ocs_error *error) {
    static const quantity kind = {frequency_units,
                                  "a frequency with a unit (Hz, kHz or MHz), such as 400kHz",
                                  "100 GHz", UINT64_C(100000000000000)};
    return parse_quantity(text, &kind, millihertz, error) &&
           (*millihertz > 0 || ocs_fail(error, "the frequency must be above 0"));
}

bool ocs_parse_display_clock(const char *text, uint32_t *hz, ocs_error *error) {
    uint64_t millihertz = 0;
    if (!ocs_parse_frequency(text, &millihertz, error)) {
        return false;
    }
    *hz = (uint32_t)((millihertz + 500) / 1000);
    return (millihertz >= 1000 && millihertz <= UINT64_C(100000000000)) ||
           ocs_fail(error, "the display clock must lie between 1 Hz and 100 MHz");
}

/* A value as a schematic has it, where the unit's letter may stand for the point, as in "4k7". */
static bool parse_part_value(const char *text, const quantity *kind, uint32_t *value,
                             ocs_error *error) {
    char plain[32];
    size_t whole = strspn(text, DIGITS);
    const char *rest = text + whole + (text[whole] != '\0');
    bool has_inner_unit = whole > 0 && isalpha((unsigned char)text[whole]) && *rest != '\0' &&
                          rest[strspn(rest, DIGITS)] == '\0' && strlen(text) + 1 < sizeof plain;
    if (has_inner_unit) {
        snprintf(plain, sizeof plain, "%.*s.%s%c", (int)whole, text, rest, text[whole]);
    }
    uint64_t wide = 0;
    if (!parse_quantity(has_inner_unit ? plain : text, kind, &wide, error)) {
        return false;
    }
    *value = (uint32_t)wide;
    return wide > 0 || ocs_fail(error, "%.40s is too small: it must be above 0", text);
}

bool ocs_parse_voltage(const char *text, uint32_t *millivolts, ocs_error *error) {
    static const unit units[] = {{"V", 1000}, {"", 1000}, {"mV", 1}, {NULL, 0}};
    static const quantity kind = {units, "a voltage such as 3.3V", "100 V", 100000};
    return parse_part_value(text, &kind, millivolts, error);
}

bool ocs_parse_resistance(const char *text, uint32_t *ohms, ocs_error *error) {
    /* The last four have Greek omega and the ohm sign. */
    static const unit units[] = {{"", 1},
                                 {"R", 1},
                                 {"Ohm", 1},
                                 {"Ohms", 1},
                                 {"k", 1000},
                                 {"kOhm", 1000},
                                 {"kOhms", 1000},
                                 {"M", 1000000},
                                 {"\xCE\xA9", 1},
                                 {"k\xCE\xA9", 1000},
                                 {"\xE2\x84\xA6", 1},
                                 {"k\xE2\x84\xA6", 1000},
                                 {NULL, 0}};
    static const quantity kind = {units, "a resistance such as 4.7k or 820", "1 M", 1000000};
    return parse_part_value(text, &kind, ohms, error);
}

bool ocs_parse_capacitance(const char *text, uint32_t *femtofarads, ocs_error *error) {
    static const unit units[] = {
        {"pF", 1000}, {"p", 1000}, {"nF", 1000000}, {"n", 1000000}, {NULL, 0}};
    static const quantity kind = {units, "a capacitance with a unit (pF or nF), such as 100pF",
                                  "100 nF", 100000000};
    return parse_part_value(text, &kind, femtofarads, error);
}

bool ocs_parse_margin(const char *text, unsigned *percent, ocs_time *time, ocs_error *error) {
    size_t digits = strspn(text, DIGITS);
    if (text[digits] != '\0' && strcmp(text + digits, "%") != 0) {
        return (ocs_parse_time(text, time, error) && *time <= OCS_SECOND) ||
               ocs_fail(error,
                        "'%.40s' is neither a whole percentage such as 10%% nor a time up to 1s "
                        "such as 5ns",
                        text);
    }
    char number[24];
    uint64_t count = 0;
    snprintf(number, sizeof number, "%.*s", (int)(digits < 20 ? digits : 20), text);
    if (!ocs_parse_count(number, MAX_MARGIN_PERCENT, &count, error)) {
        return false;
    }
    *percent = (unsigned)count;
    return true;
}

bool ocs_parse_choice(const char *text, const char *what, const char *const *names, size_t count,
                      size_t *index, ocs_error *error) {
    for (*index = 0; *index < count; ++*index) {
        if (strcasecmp(text, names[*index]) == 0) {
            return true;
        }
    }
    ocs_fail(error, "unknown %s '%.40s'; choose from", what, text);
    for (size_t i = 0; i < count; i++) {
        ocs_fail_more(error, "%s %s", i > 0 ? "," : "", names[i]);
    }
    return false;
}

/* Defines a parser for an enumeration whose names come from `name_of`, an expression in `i`. */
#define ENUM_PARSER(function, type, what, count, name_of)                                          \
    bool function(const char *text, type(*result), ocs_error *error) {                             \
        const char *names[count];                                                                  \
        size_t index = 0;                                                                          \
        for (unsigned i = 0; i < (count); i++) {                                                   \
            names[i] = (name_of);                                                                  \
        }                                                                                          \
        if (!ocs_parse_choice(text, what, names, count, &index, error)) {                          \
            return false;                                                                          \
        }                                                                                          \
        *result = (type)index;                                                                     \
        return true;                                                                               \
    }

static ENUM_PARSER(parse_chip_id, ocs_chip_id, "chip", OCS_CHIP_COUNT,
                   ocs_chip_get(i)->name) static ENUM_PARSER(parse_rule_name, ocs_rule, "rule",
                                                             OCS_RULE_COUNT, ocs_rule_get(i)->name)
    ENUM_PARSER(ocs_parse_bus, ocs_bus, "bus", OCS_BUS_COUNT, ocs_bus_name(i))
        ENUM_PARSER(ocs_parse_revision, ocs_revision, "revision", OCS_REVISION_COUNT,
                    ocs_revision_name(i)) ENUM_PARSER(ocs_parse_severity, ocs_severity, "severity",
                                                      OCS_ERROR + 1, ocs_severity_name(i))
            ENUM_PARSER(ocs_parse_symbol, ocs_symbol, "AC symbol", OCS_SYMBOL_COUNT,
                        ocs_symbol_get(i)->name)
                ENUM_PARSER(ocs_parse_register, ocs_register, "register", OCS_REG_COUNT,
                            ocs_register_name(i))

                    bool ocs_parse_chip(const char *text, const ocs_chip **chip, ocs_error *error) {
    ocs_chip_id id = OCS_CHIP_COUNT;
    if (!parse_chip_id(text, &id, error)) {
        return false;
    }
    *chip = ocs_chip_get(id);
    return true;
}

bool ocs_parse_rule(const char *text, ocs_rule *rule, ocs_error *error) {
    return parse_rule_name(text, rule, error) ||
           ocs_fail(error, "unknown rule '%.40s'; `oledcosim rules` lists them", text);
}

bool ocs_parse_corner(const char *text, ocs_corner *corner, ocs_error *error) {
    const char *const names[] = {ocs_corner_name(OCS_CORNER_SLOW),
                                 ocs_corner_name(OCS_CORNER_TYPICAL),
                                 ocs_corner_name(OCS_CORNER_FAST)};
    size_t index = 0;
    if (!ocs_parse_choice(text, "corner", names, OCS_COUNT_OF(names), &index, error)) {
        return false;
    }
    *corner = (ocs_corner)(OCS_CORNER_SLOW + index);
    return true;
}

bool ocs_parse_role(const char *text, const ocs_role **role, ocs_error *error) {
    const char *names[sizeof(ocs_pins) * 8];
    size_t count = 0, index = 0;
    for (; ocs_role_at(count); count++) {
        names[count] = ocs_role_at(count)->name;
    }
    if (!ocs_parse_choice(text, "pin role", names, count, &index, error)) {
        return false;
    }
    *role = ocs_role_at(index);
    return true;
}

bool ocs_parse_address(const char *text, bool *sa0, ocs_error *error) {
    uint8_t address = 0;
    if (!ocs_parse_byte(text, &address, error)) {
        return false;
    }
    *sa0 = address & 1;
    return address >> 1 == OCS_I2C_ADDRESS >> 1 ||
           ocs_fail(error, "the chip's 7-bit I2C address is 3C or 3D, not %02X", address);
}
