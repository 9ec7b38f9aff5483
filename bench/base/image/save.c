/* Pictures and their differences as PGM and PNG. */
#include "image/image.h"

#include "support/outfile.h"
#include "support/path.h"

#include <png.h>

/* A difference's palette: 16 dim grays for equal pixels, and then these. */
enum {
    TOO_BRIGHT = 16,
    TOO_DARK,
    NOT_EXPECTED,
    PALETTE_SIZE
};

/* `palette` is NULL for gray. */
static bool write_png(const ocs_image *size, const uint8_t *pixels, const void *palette,
                      FILE *stream) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = size->width,
                     .height = size->height,
                     .format = palette ? PNG_FORMAT_RGB_COLORMAP : PNG_FORMAT_GRAY,
                     .colormap_entries = palette ? PALETTE_SIZE : 0};
    return png_image_write_to_stdio(&png, stream, 0, pixels, 0, palette);
}

bool ocs_image_write_png(const ocs_image *image, FILE *stream) {
    uint8_t gray[OCS_MAX_PIXELS];
    for (unsigned i = 0; i < image->width * image->height; i++) {
        gray[i] = (uint8_t)(image->levels[i] * UINT8_MAX / image->max_level);
    }
    return write_png(image, gray, NULL, stream);
}

static uint8_t difference_at(const ocs_image *actual, const ocs_image *expected, unsigned index) {
    unsigned x = index % actual->width, y = index / actual->width;
    if (x >= expected->width || y >= expected->height) {
        return NOT_EXPECTED;
    }
    unsigned got = actual->levels[index], wanted = expected->levels[y * expected->width + x];
    if (got == wanted) {
        return (uint8_t)(got * (TOO_BRIGHT - 1) / actual->max_level);
    }
    return got > wanted ? TOO_BRIGHT : TOO_DARK;
}

bool ocs_image_write_difference_png(const ocs_image *actual, const ocs_image *expected,
                                    FILE *stream) {
    static const unsigned marks[] = {OCS_COLOUR_TOO_BRIGHT, OCS_COLOUR_TOO_DARK,
                                     OCS_COLOUR_NOT_EXPECTED};
    uint8_t palette[PALETTE_SIZE][3];
    for (unsigned index = 0; index < PALETTE_SIZE; index++) {
        unsigned colour = index < TOO_BRIGHT ? index * 0x050505 : marks[index - TOO_BRIGHT];
        for (unsigned channel = 0; channel < 3; channel++) {
            palette[index][channel] = (uint8_t)(colour >> (16 - 8 * channel));
        }
    }
    uint8_t pixels[OCS_MAX_PIXELS];
    for (unsigned i = 0; i < actual->width * actual->height; i++) {
        pixels[i] = difference_at(actual, expected, i);
    }
    return write_png(actual, pixels, palette, stream);
}

/* In the functions below, `expected` is NULL for the picture itself. */
static void write_pgm(const ocs_image *image, const ocs_image *expected, FILE *stream) {
    fprintf(stream, "P5\n%u %u\n%u\n", image->width, image->height,
            expected ? 1 : image->max_level);
    for (unsigned i = 0; i < image->width * image->height; i++) {
        putc_unlocked(expected ? difference_at(image, expected, i) >= TOO_BRIGHT : image->levels[i],
                      stream);
    }
}

bool ocs_image_check_name(const char *path, ocs_error *error) {
    return ocs_path_has_ending(path, ".pgm") || ocs_path_has_ending(path, ".png") ||
           ocs_fail(error, "%s: a picture's name must end in .pgm or .png", path);
}

static bool save(const ocs_image *image, const ocs_image *expected, const char *path,
                 ocs_error *error) {
    ocs_outfile *file = ocs_image_check_name(path, error) ? ocs_outfile_open(path, error) : NULL;
    if (file == NULL) {
        return false;
    }
    FILE *stream = ocs_outfile_stream(file);
    bool encoded = true;
    if (ocs_path_has_ending(path, ".pgm")) {
        write_pgm(image, expected, stream);
    } else {
        encoded = expected ? ocs_image_write_difference_png(image, expected, stream)
                           : ocs_image_write_png(image, stream);
    }
    if (!encoded && !ferror(stream)) {
        ocs_outfile_discard(file);
        return ocs_fail(error, "%s: libpng cannot encode the picture", path);
    }
    return ocs_outfile_commit(file, error);
}

bool ocs_image_save(const ocs_image *image, const char *path, ocs_error *error) {
    return save(image, NULL, path, error);
}

bool ocs_image_save_difference(const ocs_image *actual, const ocs_image *expected, const char *path,
                               ocs_error *error) {
    return save(actual, expected, path, error);
}
