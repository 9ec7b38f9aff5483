#include "vector/files.h"

#include "support/path.h"

#include <fts.h>
#include <stdlib.h>
#include <string.h>

#include <sys/stat.h>

static bool add_path(ocs_vector_files *files, const char *path, ocs_error *error) {
    if (files->count == files->capacity) {
        size_t capacity = 2 * files->capacity + 16;
        char **paths = realloc(files->paths, capacity * sizeof *paths);
        if (!paths) {
            return ocs_fail_memory(error);
        }
        files->paths = paths;
        files->capacity = capacity;
    }
    char *copy = strdup(path);
    if (!copy) {
        return ocs_fail_memory(error);
    }
    files->paths[files->count++] = copy;
    return true;
}

static int by_name(const FTSENT **one, const FTSENT **other) {
    return strcmp((*one)->fts_name, (*other)->fts_name);
}

static bool is_vector(const FTSENT *entry) {

    return entry->fts_info == FTS_F && entry->fts_name[0] != '.' &&
           ocs_path_has_ending(entry->fts_name, ".vec");
}

static bool add_folder(ocs_vector_files *files, const char *folder, ocs_error *error) {
    char *const roots[] = {(char *)folder, NULL};
    FTS *walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!walk) {
        return ocs_fail_errno(error, folder);
    }
    size_t before = files->count;
    bool is_fine = true;
    for (const FTSENT *entry; is_fine && (entry = fts_read(walk));) {
        if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR) {
            is_fine = ocs_fail(error, "%s: %s", entry->fts_path, strerror(entry->fts_errno));
        } else if (is_vector(entry)) {
            is_fine = add_path(files, entry->fts_path, error);
        }
    }
    fts_close(walk);
    return is_fine &&
           (files->count > before || ocs_fail(error, "%s: this folder holds no .vec file", folder));
}

bool ocs_vector_files_add(ocs_vector_files *files, const char *operand, ocs_error *error) {
    struct stat status;
    bool is_folder = stat(operand, &status) == 0 && S_ISDIR(status.st_mode);
    return is_folder ? add_folder(files, operand, error) : add_path(files, operand, error);
}

void ocs_vector_files_free(ocs_vector_files *files) {
    for (size_t i = 0; i < files->count; i++) {
        free(files->paths[i]);
    }
    free(files->paths);
    *files = (ocs_vector_files){0};
}
