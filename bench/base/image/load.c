/* Tells a picture's format from its content. */
#include "image/raster.h"

#include <stdlib.h>
#include <string.h>

static bool begins_with(const uint8_t *bytes, size_t size, const char *magic) {
    return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

static bool refuse(const uint8_t *bytes, size_t size, ocs_error *error) {
    static const struct {
        const char *magic, *what;
    } others[] = {
        {"\xFF\xD8\xFF", "a JPEG"},
        {"BM", "a BMP"},
        {"GIF8", "a GIF"},
        {"II*", "a TIFF"},
        {"MM", "a TIFF"},
        {"RIFF", "a WebP"},
        {"P7", "a PAM"},
        {"\xFF\xFE", "UTF-16 text"},
        {"\xFE\xFF", "UTF-16 text"},
        {"version https://git-lfs", "a Git LFS pointer"},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(others); i++) {
        if (begins_with(bytes, size, others[i].magic)) {
            return ocs_fail(error, "this is %s; a picture must be a PNG or a PGM", others[i].what);
        }
    }
    return ocs_fail(error, size == 0 ? "the file is empty" : "this is neither a PNG nor a PGM");
}

static bool read_raster(ocs_raster *raster, const uint8_t *bytes, size_t size, ocs_error *error) {
    if (begins_with(bytes, size, "\x89PNG")) {
        return ocs_raster_read_png(raster, bytes, size, error);
    }
    size_t mark = begins_with(bytes, size, "\xEF\xBB\xBF") ? 3 : 0;
    if (size >= mark + 2 && bytes[mark] == 'P' && bytes[mark + 1] >= '1' &&
        bytes[mark + 1] <= '6') {
        return ocs_raster_read_pnm(raster, bytes + mark, size - mark, error);
    }
    return refuse(bytes, size, error);
}

bool ocs_image_decode(ocs_image *image, const uint8_t *bytes, size_t size, unsigned max_level,
                      ocs_error *error) {
    if (size > OCS_MAX_IMAGE_FILE_BYTES) {
        return ocs_fail(error, "a picture's file may have at most %d MiB",
                        OCS_MAX_IMAGE_FILE_BYTES >> 20);
    }
    ocs_raster *raster = calloc(1, sizeof *raster);
    if (raster == NULL) {
        return ocs_fail_memory(error);
    }
    bool done = read_raster(raster, bytes, size, error) &&
                ocs_raster_reduce(raster, max_level, image, error);
    free(raster);
    return done;
}

bool ocs_image_load(ocs_image *image, const char *path, unsigned max_level, ocs_error *error) {
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return ocs_fail_errno(error, path);
    }
    uint8_t *bytes = malloc(OCS_MAX_IMAGE_FILE_BYTES + 1);
    size_t size = bytes ? fread(bytes, 1, OCS_MAX_IMAGE_FILE_BYTES + 1, file) : 0;
    bool done = false;
    if (bytes == NULL || ferror(file)) {
        ocs_fail_errno(error, path);
    } else {
        done =
            ocs_image_decode(image, bytes, size, max_level, error) || ocs_fail_at(error, path, 0);
    }
    free(bytes);
    fclose(file);
    return done;
}
