#include "vector/words.h"

#include <string.h>
#include <strings.h>

#define SPACES " \t\v\f\x1A"
#define SEPARATORS SPACES ",;{}"

/* The bytes of a no-break or zero-width space or byte-order mark, as pasted from a PDF; else 0. */
static size_t odd_space_length(const char *text) {
    static const char *const spaces[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x8B",
                                         "\xEF\xBB\xBF"};
    for (size_t i = 0; i < OCS_COUNT_OF(spaces); i++) {
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0) {
            return strlen(spaces[i]);
        }
    }
    return 0;
}

static char *blank(char *text, size_t length) {
    memset(text, ' ', length);
    return text + length;
}

ocs_words ocs_words_of(char *line, bool *in_comment) {
    char *at = line;
    while (*at) {
        if (*in_comment) {
            char *end = strstr(at, "*/");
            *in_comment = end == NULL;
            at = blank(at, end ? (size_t)(end + 2 - at) : strlen(at));
        } else if (*at == '"' && strchr(at + 1, '"')) {
            at = strchr(at + 1, '"') + 1;
        } else if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
            *at = '\0';
        } else if (at[0] == '/' && at[1] == '*') {
            *in_comment = true;
            at = blank(at, 2);
        } else if ((unsigned char)*at >= 0x80 && odd_space_length(at) > 0) {
            at = blank(at, odd_space_length(at));
        } else {
            at++;
        }
    }
    ocs_words words = {line, NULL};
    words.statement = ocs_word_next(&words);
    return words;
}

char *ocs_word_next(ocs_words *words) {
    char *word = words->next + strspn(words->next, SEPARATORS);
    words->next = word + strcspn(word, SEPARATORS);
    if (*words->next) {
        *words->next++ = '\0';
    }
    return *word ? word : NULL;
}

bool ocs_word_need(ocs_words *words, const char *what, char **word, ocs_error *error) {
    *word = ocs_word_next(words);
    if (!*word) {
        ocs_fail(error, "%s needs %s", words->statement, what);
    }
    return *word != NULL;
}

char *ocs_words_rest(ocs_words *words) {
    char *rest = words->next + strspn(words->next, SPACES);
    words->next = rest + strlen(rest);
    while (words->next > rest && strchr(SEPARATORS, words->next[-1])) {
        *--words->next = '\0';
    }
    return rest;
}

bool ocs_word_pair(ocs_words *words, char **name, char **value, ocs_error *error) {
    char *start = words->next + strspn(words->next, SEPARATORS);
    char *end = start + strcspn(start, SEPARATORS "=");
    char *equals = end + strspn(end, SPACES);
    *name = *start ? start : NULL;
    if (!*start) {
        return true;
    }
    if (*equals != '=') {
        return ocs_fail(error, "expected NAME=VALUE at '%.40s'", start);
    }
    *end = '\0';
    words->next = equals + 1;
    return ocs_word_need(words, "a value after =", value, error);
}

bool ocs_words_end(ocs_words *words, ocs_error *error) {
    const char *word = ocs_word_next(words);
    return !word || ocs_fail(error, "unexpected '%.40s' at the end of %s", word, words->statement);
}

bool ocs_word_is(const char *word, const char *keyword) {
    return strcasecmp(word, keyword) == 0;
}
