#include "support/parse.h"
#include "vector/statement_parser.h"

#include <ctype.h>
#include <string.h>

static bool parse_number(ocs_words *words, const char *what, uint64_t max, uint64_t *number,
                         ocs_error *error) {
    char *word = NULL;
    return ocs_word_need(words, what, &word, error) && ocs_parse_count(word, max, number, error);
}

static bool parse_place(ocs_statement *statement, ocs_words *words, ocs_error *error) {
    uint64_t x = 0, y = 0;
    if (!parse_number(words, "two coordinates", OCS_MAX_SEGS - 1, &x, error) ||
        !parse_number(words, "two coordinates", OCS_MAX_COMS - 1, &y, error)) {
        return false;
    }
    statement->x = (unsigned)x;
    statement->y = (unsigned)y;
    return true;
}

static bool parse_levels(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    static const char digits[] = "0123456789ABCDEF";
    ocs_statement *statement = &parser->statement;
    if (!parse_place(statement, words, error)) {
        return false;
    }
    for (const char *word; (word = ocs_word_next(words));) {
        for (const char *level = word; *level; level++, statement->count++) {
            const char *digit = strchr(digits, toupper((unsigned char)*level));
            if (!digit && *level != '.') {
                return ocs_fail(
                    error, "'%.40s' is not levels: one hexadecimal digit or dot per pixel", word);
            }
            parser->care[statement->count] = digit != NULL;
            parser->bytes[statement->count] = digit ? (uint8_t)(digit - digits) : 0;
        }
    }
    return statement->count > 0 || ocs_fail(error, "expect needs levels after the coordinates");
}

typedef bool pair_parser(const char *name, const char *value, size_t *index, uint8_t *byte,
                         ocs_error *error);

/* Fills `count` slots of bytes and care from NAME=VALUE pairs. */
static bool parse_pairs(ocs_statement_parser *parser, ocs_words *words, size_t count,
                        pair_parser *parse, ocs_error *error) {
    parser->statement.count = count;
    memset(parser->bytes, 0, count);
    memset(parser->care, 0, count);
    for (bool is_first = true;; is_first = false) {
        char *name = NULL, *value = NULL;
        size_t index = 0;
        uint8_t byte = 0;
        if (!ocs_word_pair(words, &name, &value, error)) {
            return false;
        }
        if (!name) {
            return !is_first || ocs_fail(error, "expect needs NAME=VALUE");
        }
        if (!parse(name, value, &index, &byte, error)) {
            return false;
        }
        if (parser->care[index]) {
            return ocs_fail(error, "%s is given twice", name);
        }
        parser->care[index] = true;
        parser->bytes[index] = byte;
    }
}

static bool parse_register_pair(const char *name, const char *value, size_t *index, uint8_t *byte,
                                ocs_error *error) {
    ocs_register reg = OCS_REG_COLUMN;
    bool is_valid = ocs_parse_register(name, &reg, error) && ocs_parse_byte(value, byte, error);
    *index = reg;
    return is_valid;
}

static bool parse_output_pair(const char *name, const char *value, size_t *index, uint8_t *byte,
                              ocs_error *error) {
    static const char *const levels[] = {"0", "1", "z"};
    size_t level = 0;
    if (!ocs_parse_choice(name, "output", ocs_output_names, OCS_OUTPUT_COUNT, index, error) ||
        !ocs_parse_choice(value, "level", levels, OCS_COUNT_OF(levels), &level, error)) {
        return false;
    }
    *byte = (uint8_t)levels[level][0];
    return true;
}

static bool parse_registers(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_pairs(parser, words, OCS_REG_COUNT, parse_register_pair, error);
}

static bool parse_outputs(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_pairs(parser, words, OCS_OUTPUT_COUNT, parse_output_pair, error);
}

static bool parse_lit(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_number(words, "a count", OCS_MAX_PIXELS, &parser->statement.number, error);
}

/* The rest of the line, with or without quotes. */
static bool parse_text(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *text = ocs_words_rest(words);
    size_t length = strlen(text);
    if (length >= 2 && text[0] == '"' && text[length - 1] == '"') {
        text[length - 1] = '\0';
        text++;
    }
    parser->statement.text = text;
    return *text || ocs_fail(error, "expect needs %s",
                             parser->statement.kind == OCS_EXPECT_PICTURE ? "a file" : "some text");
}

static bool parse_brightness(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_place(&parser->statement, words, error) &&
           parse_number(words, "a brightness", UINT8_MAX, &parser->statement.number, error);
}

static bool parse_symbol_time(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *symbol = NULL;
    return ocs_word_need(words, "a symbol and a time", &symbol, error) &&
           ocs_parse_symbol(symbol, &parser->statement.symbol, error) &&
           ocs_parse_interval(ocs_words_rest(words), &parser->statement.time, error);
}

static bool parse_rule(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *rule = NULL;
    parser->statement.severity = OCS_ANY_SEVERITY;
    return ocs_word_need(words, "a rule", &rule, error) &&
           ocs_parse_rule(rule, &parser->statement.rule, error);
}

static bool parse_message(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    return parse_rule(parser, words, error) && parse_text(parser, words, error);
}

/* RULE [SEVERITY], and for `expect raised` also [COUNT]. */
static bool parse_finding(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    ocs_statement *statement = &parser->statement;
    if (!parse_rule(parser, words, error)) {
        return false;
    }
    const char *word = ocs_word_next(words);
    bool takes_count = statement->kind == OCS_EXPECT_RAISED;
    if (word && !(takes_count && isdigit((unsigned char)*word))) {
        ocs_severity severity = OCS_NOTE;
        if (!ocs_parse_severity(word, &severity, error)) {
            return false;
        }
        statement->severity = (int)severity;
        word = takes_count ? ocs_word_next(words) : NULL;
    }
    statement->number = OCS_AT_LEAST_ONCE;
    return !word || ocs_parse_count(word, UINT32_MAX, &statement->number, error);
}

static const ocs_form forms[] = {
    {"reg", OCS_EXPECT_REGISTERS, false, parse_registers},
    {"ram", OCS_EXPECT_RAM, false, parse_levels},
    {"frame", OCS_EXPECT_FRAME, false, parse_levels},
    {"pixel", OCS_EXPECT_PIXEL, false, parse_levels},
    {"lit", OCS_EXPECT_LIT, false, parse_lit},
    {"picture", OCS_EXPECT_PICTURE, false, parse_text},
    {"brightness", OCS_EXPECT_BRIGHTNESS, false, parse_brightness},
    {"rate", OCS_EXPECT_RATE, false, ocs_form_frequency},
    {"pin", OCS_EXPECT_PINS, false, parse_outputs},
    {"limit", OCS_EXPECT_LIMIT, false, parse_symbol_time},
    {"worst", OCS_EXPECT_WORST, false, parse_symbol_time},
    {"ack", OCS_EXPECT_ACK, false, NULL},
    {"nack", OCS_EXPECT_NACK, false, NULL},
    {"finding", OCS_EXPECT_FINDING, false, parse_finding},
    {"raised", OCS_EXPECT_RAISED, false, parse_finding},
    {"message", OCS_EXPECT_MESSAGE, false, parse_message},
    {"no", OCS_EXPECT_NO_FINDING, false, parse_rule},
};

bool ocs_expectation_parse(ocs_statement_parser *parser, ocs_words *words, ocs_error *error) {
    char *keyword = NULL;
    return ocs_word_need(words, "something to expect, such as pixel or reg", &keyword, error) &&
           ocs_form_parse(parser, forms, OCS_COUNT_OF(forms), "expectation", keyword, words, error);
}
