/* Frames and pictures in memory, and as PGM and PNG files. */
#ifndef OCS_IMAGE_IMAGE_H
#define OCS_IMAGE_IMAGE_H

#include "oledcosim/ref.h"
#include "support/error.h"

#include <stdio.h>

#define OCS_MAX_IMAGE_FILE_BYTES (16 << 20)

/* No chip shows more than OCS_MAX_PIXELS, so an image needs no allocation. */
typedef struct ocs_image {
    unsigned width, height;
    unsigned max_level;             /* 1, 15, or 255 for brightness */
    uint8_t levels[OCS_MAX_PIXELS]; /* levels[y * width + x] */
} ocs_image;

/* The format follows the name's ending, .pgm or .png. */
bool ocs_image_save(const ocs_image *image, const char *path, ocs_error *error);
/* Fails as ocs_image_save would on that ending. */
bool ocs_image_check_name(const char *path, ocs_error *error);
bool ocs_image_write_png(const ocs_image *image, FILE *stream);

/* Reads any PNG, PGM, PBM or PPM, scaled to the nearest of 0..max_level. Transparent is dark. */
bool ocs_image_load(ocs_image *image, const char *path, unsigned max_level, ocs_error *error);
/* The same from memory. The error is the bare cause. */
bool ocs_image_decode(ocs_image *image, const uint8_t *bytes, size_t size, unsigned max_level,
                      ocs_error *error);

/* Scales the levels to the nearest of 0..max_level. */
void ocs_image_scale(ocs_image *image, unsigned max_level);
/* Moves each pixel to the nearest level that `sample` uses, or that is one of `steps` even steps
 * from dark to full. The two have the same max_level. */
void ocs_image_round(ocs_image *image, const ocs_image *sample, unsigned steps);

typedef struct ocs_image_difference {
    bool same_size;
    unsigned pixels;           /* that differ */
    unsigned first_x, first_y; /* in reading order */
} ocs_image_difference;

ocs_image_difference ocs_image_compare(const ocs_image *actual, const ocs_image *expected);

#define OCS_EXPLANATION_SIZE 96

/* For pictures of one size that differ: whether a usual mistake, such as a mirror, turns the
 * expected one into the other. `text` then says how it looks, as in "upside down: check ...". */
bool ocs_image_explain(const ocs_image *actual, const ocs_image *expected, char *text, size_t size);

#define OCS_COLOUR_TOO_BRIGHT 0xFF8C00u
#define OCS_COLOUR_TOO_DARK 0x28A0FFu
#define OCS_COLOUR_NOT_EXPECTED 0x823CA0u /* outside the expected picture */

/* The difference, at the size of `actual`. A PNG has equal pixels in dim gray and the others in
 * those colours. A PGM has 1 where they differ. */
bool ocs_image_save_difference(const ocs_image *actual, const ocs_image *expected, const char *path,
                               ocs_error *error);
bool ocs_image_write_difference_png(const ocs_image *actual, const ocs_image *expected,
                                    FILE *stream);

#endif
