#include "capture/tests/memory_zip.h"

#include <stdlib.h>
#include <zip.h>

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

char *ocs_memory_zip(const ocs_zip_member *members, size_t count, bool deflates, size_t *size) {
    zip_source_t *archive = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    require(zip != NULL);
    zip_source_keep(archive);
    for (size_t i = 0; i < count; i++) {
        zip_source_t *source = zip_source_buffer(zip, members[i].bytes, members[i].size, 0);
        require(zip_file_add(zip, members[i].name, source, 0) == (zip_int64_t)i);
        zip_set_file_compression(zip, i, deflates ? ZIP_CM_DEFLATE : ZIP_CM_STORE, deflates);
    }
    zip_stat_t status;
    require(zip_close(zip) == 0 && zip_source_stat(archive, &status) == 0);
    *size = (size_t)status.size;
    char *bytes = malloc(*size);
    require(bytes != NULL && zip_source_open(archive) == 0);
    require(zip_source_read(archive, bytes, *size) == (zip_int64_t)*size);
    zip_source_close(archive);
    zip_source_free(archive);
    return bytes;
}
