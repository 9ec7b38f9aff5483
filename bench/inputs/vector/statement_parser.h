/* Reads the statements of a vector's body. */
#ifndef OCS_VECTOR_STATEMENT_PARSER_H
#define OCS_VECTOR_STATEMENT_PARSER_H

#include "vector/statement.h"
#include "vector/words.h"

/* The latest statement and the memory that it points to. Zeroed, it is ready. */
typedef struct ocs_statement_parser {
    ocs_statement statement;
    uint8_t *bytes, *care;
    size_t capacity;
    ocs_bus bus;
} ocs_statement_parser;

bool ocs_statement_parse(ocs_statement_parser *parser, ocs_words *words, ocs_error *error);
void ocs_statement_parser_free(ocs_statement_parser *parser);

/* expectation_parser.c: what follows `expect`. */
bool ocs_expectation_parse(ocs_statement_parser *parser, ocs_words *words, ocs_error *error);

/* One form of statement: its keyword, and what reads the rest. */
typedef struct ocs_form {
    const char *keyword;
    ocs_statement_kind kind;
    bool is_data;
    bool (*parse)(ocs_statement_parser *parser, ocs_words *words, ocs_error *error); /* or NULL */
} ocs_form;

/* Picks the form by `keyword` and parses it. There is room for a byte per character of the line. */
bool ocs_form_parse(ocs_statement_parser *parser, const ocs_form *forms, size_t count,
                    const char *what, const char *keyword, ocs_words *words, ocs_error *error);

/* Forms that both kinds of statement have. */
bool ocs_form_frequency(ocs_statement_parser *parser, ocs_words *words, ocs_error *error);

#endif
