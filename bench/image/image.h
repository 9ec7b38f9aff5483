/* Frames and pictures in memory, and as PGM and PNG files. */
#ifndef OCS_IMAGE_IMAGE_H
#define OCS_IMAGE_IMAGE_H

#include "oledcosim/ref.h"
#include "support/error.h"

/* No chip shows more than OCS_MAX_PIXELS, so an image needs no allocation. */
typedef struct ocs_image {
    unsigned width, height;
    unsigned max_level;             /* 1, 15, or 255 for brightness */
    uint8_t levels[OCS_MAX_PIXELS]; /* levels[y * width + x] */
} ocs_image;

/* The format follows the name's ending, .pgm or .png. */
bool ocs_image_save(const ocs_image *image, const char *path, ocs_error *error);

/* Reads any PGM or PNG, scaled to the nearest of 0..max_level. */
bool ocs_image_load(ocs_image *image, const char *path, unsigned max_level, ocs_error *error);

typedef struct ocs_image_difference {
    bool same_size;
    unsigned pixels;           /* that differ */
    unsigned first_x, first_y; /* in reading order */
} ocs_image_difference;

ocs_image_difference ocs_image_compare(const ocs_image *actual, const ocs_image *expected);

#endif
