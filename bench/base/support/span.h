/* A piece of text that lies inside a longer one. */
#ifndef OCS_SUPPORT_SPAN_H
#define OCS_SUPPORT_SPAN_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

typedef struct ocs_span {
    const char *text;
    size_t length;
} ocs_span;

/* In either case of letters. */
static inline bool ocs_span_is(ocs_span span, const char *word) {
    return span.length == strlen(word) && strncasecmp(span.text, word, span.length) == 0;
}

/* Its length in a message, for "%.*s". */
static inline int ocs_span_shown(ocs_span span) {
    return span.length < 40 ? (int)span.length : 40;
}

#endif
