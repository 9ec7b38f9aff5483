/* Expands operands into vector files: a folder stands for every .vec below it, sorted by name. */
#ifndef OCS_VECTOR_FILES_H
#define OCS_VECTOR_FILES_H

#include "support/error.h"

#include <stddef.h>

/* Zeroed, it is empty. */
typedef struct ocs_vector_files {
    char **paths;
    size_t count, capacity;
} ocs_vector_files;

/* Fails on a folder with no vectors. Anything that is not a folder is added as it is. */
bool ocs_vector_files_add(ocs_vector_files *files, const char *operand, ocs_error *error);
void ocs_vector_files_free(ocs_vector_files *files);

#endif
