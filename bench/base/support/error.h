/* Why a call failed. */
#ifndef OCS_SUPPORT_ERROR_H
#define OCS_SUPPORT_ERROR_H

#include <stdbool.h>
#include <stdint.h>

#define OCS_PRINTF(format_index, first_argument)                                                   \
    __attribute__((format(printf, format_index, first_argument)))
#define OCS_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct ocs_error {
    char text[2048]; /* may quote a user's file: escape it on the way out */
} ocs_error;

/* All return false, so that a failing function can end with `return ocs_fail(...)`. */
bool ocs_fail(ocs_error *error, const char *format, ...) OCS_PRINTF(2, 3);
bool ocs_fail_more(ocs_error *error, const char *format, ...) OCS_PRINTF(2, 3); /* appends */
bool ocs_fail_errno(ocs_error *error, const char *path);
bool ocs_fail_memory(ocs_error *error);
/* Puts "file:line: " before the cause, or "file: " when line is 0. */
bool ocs_fail_at(ocs_error *error, const char *file, uint64_t line);

#endif
