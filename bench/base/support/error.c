#include "support/error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool ocs_fail(ocs_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

bool ocs_fail_more(ocs_error *error, const char *format, ...) {
    size_t used = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
    return false;
}

bool ocs_fail_errno(ocs_error *error, const char *path) {
    return ocs_fail(error, "%s: %s", path, strerror(errno));
}

bool ocs_fail_memory(ocs_error *error) {
    return ocs_fail(error, "out of memory");
}

bool ocs_fail_at(ocs_error *error, const char *file, uint64_t line) {
    ocs_error cause = *error;
    if (line == 0) {
        return ocs_fail(error, "%s: %s", file, cause.text);
    }
    return ocs_fail(error, "%s:%" PRIu64 ": %s", file, line, cause.text);
}
