/* Builds a ZIP in memory, for tests and fuzzers. */
#ifndef OCS_CAPTURE_TESTS_MEMORY_ZIP_H
#define OCS_CAPTURE_TESTS_MEMORY_ZIP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct ocs_zip_member {
    char name[32];
    const void *bytes;
    size_t size;
} ocs_zip_member;

/* The caller frees the result. Aborts on failure. */
char *ocs_memory_zip(const ocs_zip_member *members, size_t count, bool deflates, size_t *size);

#endif
