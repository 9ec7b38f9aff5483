/* A picture as its file holds it, before it is reduced to a chip's gray levels. */
#ifndef OCS_IMAGE_RASTER_H
#define OCS_IMAGE_RASTER_H

#include "image/image.h"

typedef struct ocs_rgba {
    uint16_t red, green, blue, alpha;
} ocs_rgba;

typedef struct ocs_raster {
    unsigned width, height;
    unsigned full; /* the value of a white or opaque sample */
    ocs_rgba pixels[OCS_MAX_PIXELS];
} ocs_raster;

/* Fails on a size that no chip can show. */
bool ocs_raster_resize(ocs_raster *raster, uint32_t width, uint32_t height, ocs_error *error);
/* Fails where the gray levels that were meant are in doubt. */
bool ocs_raster_reduce(const ocs_raster *raster, unsigned max_level, ocs_image *image,
                       ocs_error *error);

bool ocs_raster_read_png(ocs_raster *raster, const uint8_t *bytes, size_t size, ocs_error *error);
/* `bytes` begins with P1 to P6. */
bool ocs_raster_read_pnm(ocs_raster *raster, const uint8_t *bytes, size_t size, ocs_error *error);

#endif
