/* A start-up table pasted from C: a list of bytes, bare or in one array's declaration. */
#include "capture/formats/tables/c_expression.h"
#include "capture/formats/tables/table.h"

#include <ctype.h>
#include <inttypes.h>

#define MAX_TEXT_BYTES (1u << 20)

typedef struct c_table_state {
    ocs_table table;
    ocs_c_tokens tokens;
} c_table_state;

static bool is_name(ocs_span token) {
    return token.length > 0 && (isalpha((uint8_t)token.text[0]) || token.text[0] == '_');
}

/* Moves to the brace of a declaration, or stays where it is if none is here. */
static bool skip_declaration(ocs_c_tokens *tokens, ocs_error *error) {
    if (!is_name(tokens->token)) {
        return true;
    }
    ocs_c_tokens ahead = *tokens;
    bool is_function = false;
    while (!ocs_span_is(ahead.token, "{")) {
        if (ahead.token.length == 0 || ocs_span_is(ahead.token, ";")) {
            return true;
        }
        is_function = ocs_span_is(ahead.token, ")");
        if (!ocs_c_next(&ahead, error)) {
            tokens->line = ahead.line;
            return false;
        }
    }
    *tokens = ahead;
    return !is_function || ocs_fail(error, "this is a function: paste its bytes alone, as in "
                                           "{0xAE, 0xD5, 0x80}");
}

static bool skip_marks(ocs_c_tokens *tokens, ocs_error *error) {
    bool ok = true;
    while (ok && (ocs_span_is(tokens->token, ",") || ocs_span_is(tokens->token, ";"))) {
        ok = ocs_c_next(tokens, error);
    }
    return ok;
}

static bool read_byte(ocs_c_tokens *tokens, ocs_items *items, ocs_error *error) {
    int64_t value;
    items->line = tokens->line;
    if (ocs_span_is(tokens->token, "{")) {
        return ocs_fail(error, "a table of tables or structs may hold lengths and delays: paste "
                               "the bytes alone");
    }
    if (!ocs_c_evaluate(tokens, &value, error)) {
        return false;
    }
    if (value < INT8_MIN || value > UINT8_MAX) {
        tokens->line = items->line;
        return ocs_fail(error, "%" PRId64 " is not a byte", value);
    }
    return ocs_items_add(items, (ocs_item){.kind = OCS_ITEM_WORD, .value = (uint8_t)value}, error);
}

static bool read_table(ocs_c_tokens *tokens, ocs_items *items, ocs_error *error) {
    if (!ocs_c_next(tokens, error) || !skip_marks(tokens, error) ||
        !skip_declaration(tokens, error)) {
        return false;
    }
    bool has_brace = ocs_span_is(tokens->token, "{");
    if (has_brace && !ocs_c_next(tokens, error)) {
        return false;
    }
    while (!ocs_span_is(tokens->token, "}") && (has_brace || tokens->token.length > 0)) {
        if (!read_byte(tokens, items, error) || !skip_marks(tokens, error)) {
            return false;
        }
    }
    if (!ocs_c_next(tokens, error) || !skip_marks(tokens, error)) {
        return false;
    }
    if (tokens->token.length > 0) {
        return ocs_fail(error, "\"%.*s\" follows the table: paste one table alone",
                        ocs_span_shown(tokens->token), tokens->token.text);
    }
    return items->count > 0 || ocs_fail(error, "there is no table of bytes here");
}

typedef struct census {
    size_t words, levels, fractions;
} census;

static census count_words(const char *at, const char *end) {
    census found = {0};
    for (size_t length; at < end; at += length + (length == 0)) {
        length = ocs_c_word_length(at);
        found.words += length > 0;
        found.levels += length == 1 && strchr("01xX", *at) != NULL;
        found.fractions += memchr(at, '.', length) != NULL;
    }
    return found;
}

static bool opens_like_c(const char *at) {
    static const char *const openings[] = {"{",  "(",       "/*",       "//",  "0x",
                                           "0b", "#define", "#include", "#if", "#pragma"};
    for (size_t i = 0; i < OCS_COUNT_OF(openings); i++) {
        if (strncasecmp(at, openings[i], strlen(openings[i])) == 0) {
            return true;
        }
    }
    /* A declaration, up to its brace or to a comment before that. */
    const char *stop = at + strcspn(at, "{/,;#");
    return is_name((ocs_span){at, 1}) &&
           (*stop == '{' || (*stop == '/' && memchr(at, '=', (size_t)(stop - at)) != NULL));
}

/* Few of a table's numbers are 0 or 1, where a CSV of samples has little else. */
static bool recognises(const char *head, size_t size) {
    const char *at = head + strspn(head, " \t\r\n");
    census all = count_words(at, head + size);
    if (memchr(head, '\0', size) != NULL || (all.levels >= 16 && 2 * all.levels > all.words)) {
        return false;
    }
    const char *slash = memchr(head, '/', size);
    bool has_comment = slash != NULL && (slash[1] == '/' || slash[1] == '*');
    census bare = has_comment ? count_words(at, slash) : all;
    bool may_be_byte = isdigit((uint8_t)at[0]) || (at[0] == 'B' && isdigit((uint8_t)at[1])) ||
                       memchr(at, '_', ocs_c_word_length(at)) != NULL;
    return opens_like_c(at) || (may_be_byte && bare.fractions == 0 && 3 * bare.levels < bare.words);
}

static bool open_c_table(ocs_capture *capture, ocs_error *error) {
    c_table_state *state = capture->state;
    capture->facts.format = "a table of commands in C";
    const char *text;
    size_t size;
    if (!ocs_text_peek(capture->text, MAX_TEXT_BYTES + 1, &text, &size, error)) {
        return false;
    }
    if (size > MAX_TEXT_BYTES || strlen(text) < size) {
        ocs_fail(error, "a table in C is text, within a limit of %u MiB", MAX_TEXT_BYTES >> 20);
        return ocs_capture_fail_at(capture, 0, error);
    }
    state->table.items.traffic = OCS_TRAFFIC_COMMANDS;
    ocs_c_tokens_begin(&state->tokens, text);
    return read_table(&state->tokens, &state->table.items, error)
               ? ocs_table_open(capture, NULL, error)
               : ocs_capture_fail_at(capture, state->tokens.line, error);
}

const ocs_format ocs_c_table_format = {sizeof(c_table_state), recognises,     open_c_table,
                                       ocs_table_start,       ocs_table_read, ocs_table_close};
