#include "vector/statement_parser.h"

#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

#define MAX_FORMS 24
#define MAX_OVERRIDE (1000 * OCS_SECOND)

static bool parse_wait(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return ocs_parse_time(ocs_words_rest(words), &parser->statement.time, error);
}

static bool parse_reset(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    const char *width = ocs_words_rest(words);
    parser->statement.time = -1;
    return !*width || ocs_parse_time(width, &parser->statement.time, error);
}

static bool parse_byte_list(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    ocs_statement *statement = &parser->statement;
    for (char *word; (word = ocs_word_next(words)); statement->count++) {
        if (statement->kind == OCS_DO_I2C && ocs_word_is(word, "nostop")) {
            statement->no_stop = true;
            break;
        }
        bool cares = statement->kind != OCS_DO_READ || !ocs_word_is(word, "xx");
        parser->care[statement->count] = cares;
        parser->bytes[statement->count] = 0;
        if (cares && !ocs_parse_byte(word, &parser->bytes[statement->count], error)) {
            return false;
        }
    }
    return true;
}

static bool parse_bytes(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_byte_list(parser, words, error) &&
           (parser->statement.count > 0 ||
            ocs_fail(error, "%s needs at least one byte", words->statement));
}

static bool parse_fill(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *byte = NULL, *count = NULL;
    return ocs_word_need(words, "a byte and a count", &byte, error) &&
           ocs_parse_byte(byte, &parser->statement.byte, error) &&
           ocs_word_need(words, "a count after the byte", &count, error) &&
           ocs_parse_count(count, OCS_MAX_FILL, &parser->statement.number, error);
}

static bool parse_i2c(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *address = NULL;
    uint8_t *byte = &parser->statement.byte;
    if (!ocs_word_need(words, "an address", &address, error) ||
        !ocs_parse_byte(address, byte, error)) {
        return false;
    }
    if (*byte > 0x7F) {
        return ocs_fail(error, "%02X is not a 7-bit address", *byte);
    }
    return parse_byte_list(parser, words, error);
}

static bool parse_partial(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    static const char *const kinds[] = {"cmd", "data"};
    ocs_statement *statement = &parser->statement;
    char *kind = NULL, *bits = NULL;
    size_t index = 0;
    if (!ocs_word_need(words, "cmd or data", &kind, error) ||
        !ocs_parse_choice(kind, "kind of word", kinds, 2, &index, error) ||
        !ocs_word_need(words, "bits, such as 101", &bits, error)) {
        return false;
    }
    statement->is_data = index == 1;
    statement->number = strlen(bits);
    if (statement->number > 7 || strspn(bits, "01") != statement->number) {
        return ocs_fail(error, "'%.40s' is not 1 to 7 bits, such as 101", bits);
    }
    statement->byte = (uint8_t)(strtoul(bits, NULL, 2) << (8 - statement->number));
    return true;
}

static bool set_pin(ocs_statement_parser *parser, const char *name, const char *value,
                    ocs_error *error) {
    ocs_statement *statement = &parser->statement;
    const ocs_role *role = NULL;
    uint8_t level = 0;
    if (!ocs_parse_role(name, &role, error) || !ocs_parse_byte(value, &level, error)) {
        return false;
    }
    if (!(role->buses >> parser->bus & 1)) {
        return ocs_fail(error, "the %s bus has no pin %s", ocs_bus_name(parser->bus), role->name);
    }
    if (role->pins != OCS_PIN_D && level > 1) {
        return ocs_fail(error, "pin %s is 0 or 1", role->name);
    }
    statement->mask |= role->pins;
    statement->levels =
        (statement->levels & ~role->pins) | (role->pins == OCS_PIN_D ? level : level * role->pins);
    return true;
}

static bool parse_pins(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *name = NULL, *value = NULL;
    while (ocs_word_pair(words, &name, &value, error)) {
        if (!name) {
            return parser->statement.mask != 0 ||
                   ocs_fail(error, "pin needs ROLE=LEVEL, such as cs=0");
        }
        if (!set_pin(parser, name, value, error)) {
            break;
        }
    }
    return false;
}

static bool parse_supply(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    static const char *const rails[] = {"vdd", "vcc", "vbat", "vci"}, *const states[] = {"off",
                                                                                         "on"};
    static const ocs_pins pins[] = {OCS_PIN_VDD, OCS_PIN_VCC, OCS_PIN_VBAT, OCS_PIN_VDD};
    char *rail = NULL, *state = NULL;
    size_t which = 0, on = 0;
    if (!ocs_word_need(words, "a rail", &rail, error) ||
        !ocs_parse_choice(rail, "rail", rails, OCS_COUNT_OF(rails), &which, error) ||
        !ocs_word_need(words, "on or off", &state, error) ||
        !ocs_parse_choice(state, "state", states, 2, &on, error)) {
        return false;
    }
    parser->statement.mask = pins[which];
    parser->statement.levels = on ? pins[which] : 0;
    return true;
}

bool ocs_form_frequency(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return ocs_parse_frequency(ocs_words_rest(words), &parser->statement.number, error);
}

static bool parse_timing(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    ocs_statement *statement = &parser->statement;
    char *symbol = NULL;
    if (!ocs_word_need(words, "a symbol and a time, or default", &symbol, error)) {
        return false;
    }
    if (ocs_word_is(symbol, "default")) {
        statement->kind = OCS_DO_TIMING_DEFAULT;
        return true;
    }
    return ocs_parse_symbol(symbol, &statement->symbol, error) &&
           ocs_parse_interval(ocs_words_rest(words), &statement->time, error) &&
           (llabs(statement->time) <= MAX_OVERRIDE ||
            ocs_fail(error, "a timing override is limited to 1000 s"));
}

static const ocs_form statement_forms[] = {
    {"cmd", OCS_DO_WRITE, false, parse_bytes},
    {"data", OCS_DO_WRITE, true, parse_bytes},
    {"i2c", OCS_DO_I2C, false, parse_i2c},
    {"fill", OCS_DO_FILL, true, parse_fill},
    {"wait", OCS_DO_WAIT, false, parse_wait},
    {"reset", OCS_DO_RESET, false, parse_reset},
    {"read", OCS_DO_READ, true, parse_bytes},
    {"status", OCS_DO_READ, false, parse_bytes},
    {"partial", OCS_DO_PARTIAL, false, parse_partial},
    {"select", OCS_DO_SELECT, false, NULL},
    {"deselect", OCS_DO_DESELECT, false, NULL},
    {"pin", OCS_DO_PIN, false, parse_pins},
    {"supply", OCS_DO_SUPPLY, false, parse_supply},
    {"clock", OCS_DO_CLOCK, false, ocs_form_frequency},
    {"timing", OCS_DO_TIMING, false, parse_timing},
    {"frame", OCS_DO_FRAME, false, NULL},
    {"expect", OCS_DO_FRAME, false, ocs_expectation_parse},
};

bool ocs_form_parse(ocs_statement_parser *parser, const ocs_form *forms, size_t count,
                    const char *what, const char *keyword, ocs_words *words, ocs_error *error) {
    const char *keywords[MAX_FORMS];
    size_t index = 0;
    for (size_t i = 0; i < count; i++) {
        keywords[i] = forms[i].keyword;
    }
    if (!ocs_parse_choice(keyword, what, keywords, count, &index, error)) {
        return false;
    }
    const ocs_form *form = &forms[index];
    parser->statement = (ocs_statement){
        .kind = form->kind, .is_data = form->is_data, .bytes = parser->bytes, .care = parser->care};
    return (!form->parse || form->parse(parser, words, error)) && ocs_words_end(words, error);
}

bool ocs_statement_parse(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    size_t needed = strlen(words->next) + OCS_REG_COUNT;
    if (needed > parser->capacity) {
        free(parser->bytes);
        parser->capacity = 0;
        if (!(parser->bytes = malloc(2 * needed))) {
            return ocs_fail_memory(error);
        }
        parser->care = parser->bytes + needed;
        parser->capacity = needed;
    }
    return ocs_form_parse(parser, statement_forms, OCS_COUNT_OF(statement_forms), "statement",
                          words->statement, words, error);
}

void ocs_statement_parser_free(ocs_statement_parser *parser) {
    free(parser->bytes);
}
