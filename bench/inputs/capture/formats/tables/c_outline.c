/* Finds the tables, functions, branches and calls among the tokens of C. */
#include "capture/formats/tables/c_outline.h"

#include "capture/formats/tables/c_expression.h"
#include "capture/formats/tables/items.h"
#include "support/grow.h"

#include <ctype.h>

#define DISPLAY_ON 0xAF /* and AEh is off */

static const char *const command_words[] = {"cmd", "command", "com",         "comm",
                                            "reg", "inst",    "instruction", NULL};
static const char *const data_words[] = {"data", "dat", NULL};

static bool is_one_of(ocs_span token, const char *const *words) {
    while (*words != NULL && !ocs_span_is(token, *words)) {
        words++;
    }
    return *words != NULL;
}

bool ocs_c_name_has(ocs_span name, const char *const *endings) {
    for (size_t end = 1; end <= name.length; end++) {
        uint8_t next = end < name.length ? (uint8_t)name.text[end] : 0;
        bool ends_word = !isalpha(next) || (isupper(next) && islower((uint8_t)name.text[end - 1]));
        for (const char *const *ending = endings; ends_word && *ending != NULL; ending++) {
            size_t length = strlen(*ending);
            if (length <= end && strncasecmp(name.text + end - length, *ending, length) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* A setter such as Set_Command_Lock sends more than its argument. */
static ocs_c_sense sense_of(ocs_span name) {
    bool is_command = ocs_c_name_has(name, command_words);
    if (is_command == ocs_c_name_has(name, data_words) ||
        ocs_c_name_has(name, (const char *[]){"set", NULL})) {
        return OCS_C_SILENT;
    }
    return is_command ? OCS_C_COMMAND : OCS_C_DATA;
}

static bool has_small_letter(ocs_span name) {
    for (size_t i = 0; i < name.length; i++) {
        if (islower((uint8_t)name.text[i])) {
            return true;
        }
    }
    return false;
}

typedef struct argument {
    ocs_span first; /* as it is written, before any macro is expanded */
    int64_t value;
    ocs_span stop; /* the token that is no constant */
    bool goes_on;  /* after that token */
    bool is_constant;
} argument;

/* Stops at the comma or bracket after it, or at the end of a statement that lacks one. */
static bool read_argument(ocs_c_tokens *tokens, long depth, argument *found, ocs_error *error) {
    ocs_error ignored;
    *found = (argument){.first = tokens->written};
    found->is_constant = ocs_c_evaluate(tokens, &found->value, &ignored);
    found->stop = tokens->token;
    while (tokens->token.length > 0 && !ocs_span_is(tokens->token, ";") &&
           tokens->brackets >= depth &&
           !(tokens->brackets == depth && ocs_span_is(tokens->token, ","))) {
        found->is_constant = false;
        found->goes_on |= tokens->token.text != found->stop.text;
        found->stop.length *= !ocs_span_is(tokens->token, "["); /* an array is no macro */
        if (!ocs_c_next(tokens, error)) {
            return false;
        }
    }
    return true;
}

/* A flag that has a value is D/C# or a control byte, where CMD_CONTRAST is a command. */
static bool is_flag(const argument *given) {
    return ocs_c_is_name(given->first) && !given->goes_on && !has_small_letter(given->first) &&
           sense_of(given->first) != OCS_C_SILENT &&
           (!given->is_constant || given->value == 1 ||
            (given->value & ~(int64_t)(OCS_CONTROL_DATA | OCS_CONTROL_CONTINUES)) == 0);
}

static bool is_handle(const argument *given) {
    return !given->is_constant &&
           (ocs_span_is(given->first, "&") || has_small_letter(given->first));
}

#define MAX_ARGUMENTS 3 /* a handle, a byte and a flag */

static void judge_arguments(ocs_c_mark *call, const argument *given, size_t count) {
    if (count > 1 && is_handle(given) && !(count == 2 && is_flag(&given[1]))) {
        given++;
        count--;
    }
    if (count == 2 && is_flag(&given[0]) != is_flag(&given[1])) {
        call->flag = given[is_flag(&given[1])].first;
        call->sense = sense_of(call->flag);
        given += is_flag(&given[0]);
        count--;
    }
    if (count == 1) {
        call->has_one_constant = given->is_constant;
        call->value = given->value;
        bool is_macro = ocs_c_is_name(given->stop) && !has_small_letter(given->stop);
        call->unknown = is_macro ? given->stop : call->unknown;
    }
}

/* From the opening bracket, to the token after the closing one. */
static bool read_call(ocs_c_tokens *tokens, ocs_c_mark *call, ocs_error *error) {
    argument given[MAX_ARGUMENTS + 1];
    size_t count = 0;
    long depth = tokens->brackets;
    do {
        if (!ocs_c_next(tokens, error)) {
            return false;
        }
        if (count == 0 && ocs_span_is(tokens->token, ")")) {
            break;
        }
        count += count < OCS_COUNT_OF(given);
        if (!read_argument(tokens, depth, &given[count - 1], error)) {
            return false;
        }
        call->has_constants |= given[count - 1].is_constant;
    } while (ocs_span_is(tokens->token, ","));
    call->sense = sense_of(call->name);
    call->has_arguments = count > 0;
    judge_arguments(call, given, count);
    call->has_one_constant &= ocs_span_is(tokens->token, ")");
    return ocs_c_next(tokens, error);
}

bool ocs_c_switches_display(int64_t byte) {
    return (byte | 1) == DISPLAY_ON;
}

static bool switches_display(ocs_span token) {
    static const char *const names[] = {"displayoff", "displayon", "display_off", "display_on",
                                        NULL};
    int64_t value;
    return ocs_c_read_number(token, &value) ? ocs_c_switches_display(value)
                                            : ocs_c_name_has(token, names);
}

/* To the token after the brace that closes `depth`. */
static bool skip_table(ocs_c_tokens *tokens, long depth, ocs_c_mark *table, ocs_error *error) {
    while (tokens->token.length > 0 && tokens->brackets >= depth) {
        table->commas += ocs_span_is(tokens->token, ",");
        table->switches_display |= switches_display(tokens->token);
        if (!ocs_c_next(tokens, error)) {
            return false;
        }
    }
    bool ok = ocs_c_next(tokens, error);
    table->is_statement = tokens->token.length == 0 || ocs_span_is(tokens->token, ";");
    return ok;
}

static bool add(ocs_c_outline *outline, ocs_c_mark mark, ocs_error *error) {
    ocs_c_mark *list = ocs_grow(outline->list, outline->count, &outline->capacity, sizeof *list);
    if (list == NULL) {
        return ocs_fail_memory(error);
    }
    outline->list = list;
    list[outline->count++] = mark;
    return true;
}

static bool add_call(ocs_c_tokens *tokens, ocs_c_outline *outline, ocs_c_mark mark, ocs_span before,
                     ocs_error *error) {
    bool has_type = ocs_span_is(before, "*") ||
                    (ocs_c_is_name(before) &&
                     !is_one_of(before, (const char *[]){"return", "else", "do", NULL}));
    if (!read_call(tokens, &mark, error)) {
        return false;
    }
    mark.kind = ocs_span_is(tokens->token, "{") ? OCS_C_FUNCTION : OCS_C_CALL;
    mark.is_statement = ocs_span_is(tokens->token, ";");
    if (ocs_span_is(before, "=") && outline->count > 0 &&
        outline->list[outline->count - 1].kind == OCS_C_ASSIGNMENT) {
        outline->count--;
    }
    return (mark.kind == OCS_C_CALL && has_type) || add(outline, mark, error);
}

bool ocs_c_make_outline(ocs_c_tokens *tokens, ocs_c_outline *outline, ocs_error *error) {
    static const char *const branches[] = {"if", "for", "while", "do", "switch", "goto", "?", NULL};
    ocs_span before = {"", 0};
    bool ok = ocs_c_next(tokens, error);
    while (ok && tokens->token.length > 0) {
        ocs_c_mark mark = {.line = tokens->line, .name = tokens->token, .flag = {"", 0}};
        ocs_span token = tokens->token;
        long depth = tokens->brackets;
        if (!ocs_c_next(tokens, error)) {
            return false;
        }
        bool has_number = tokens->token.length > 0 && isdigit((uint8_t)tokens->token.text[0]);
        if (is_one_of(token, branches) || ocs_span_is(token, "=")) {
            mark.kind = ocs_span_is(token, "=") ? OCS_C_ASSIGNMENT : OCS_C_BRANCH;
            ok = add(outline, mark, error);
        } else if (ocs_span_is(token, "{") &&
                   (has_number || before.length == 0 || ocs_span_is(before, "=") ||
                    ocs_span_is(before, "]"))) {
            mark.kind = OCS_C_TABLE;
            ok = skip_table(tokens, depth, &mark, error) && add(outline, mark, error);
            token = (ocs_span){"}", 1};
        } else if (ocs_c_is_name(token) && ocs_span_is(tokens->token, "(")) {
            ok = add_call(tokens, outline, mark, before, error);
            token = (ocs_span){")", 1};
        }
        before = token;
    }
    return ok;
}
