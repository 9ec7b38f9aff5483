/* Splits a vector's lines into words, in place. */
#ifndef OCS_VECTOR_WORDS_H
#define OCS_VECTOR_WORDS_H

#include "support/error.h"

typedef struct ocs_words {
    char *next;
    const char *statement; /* the first word, for messages */
} ocs_words;

/* Drops comments, except inside quotes. `in_comment` carries a C comment over from line to line. */
ocs_words ocs_words_of(char *line, bool *in_comment);

/* NULL at the end of the line. */
char *ocs_word_next(ocs_words *words);
/* Fails at the end of the line, saying that the statement needs `what`. */
bool ocs_word_need(ocs_words *words, const char *what, char **word, ocs_error *error);
/* All that is left, trimmed, with its commas and spaces. */
char *ocs_words_rest(ocs_words *words);
/* Splits the next word, NAME=VALUE, with or without spaces. *name is NULL at the end. */
bool ocs_word_pair(ocs_words *words, char **name, char **value, ocs_error *error);
/* Fails if a word is left. */
bool ocs_words_end(ocs_words *words, ocs_error *error);

bool ocs_word_is(const char *word, const char *keyword);

#endif
