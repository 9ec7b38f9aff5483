#include "image/raster.h"

#include <inttypes.h>

bool ocs_raster_resize(ocs_raster *raster, uint32_t width, uint32_t height, ocs_error *error) {
    uint64_t pixels = (uint64_t)width * height;
    if (pixels == 0 || pixels > (uint64_t)OCS_MAX_PIXELS) {
        return ocs_fail(error,
                        "the picture is %" PRIu32 "x%" PRIu32 ", and chips show from 1 to %dx%d "
                        "pixels; save it with one pixel per pixel",
                        width, height, OCS_MAX_SEGS, OCS_MAX_COMS);
    }
    raster->width = width;
    raster->height = height;
    return true;
}

/* The sample over a dark background, as the nearest of 0..top. */
static unsigned scale(const ocs_raster *raster, unsigned sample, unsigned alpha, unsigned top) {
    uint64_t whole = (uint64_t)raster->full * raster->full;
    return (unsigned)(((uint64_t)sample * alpha * top + whole / 2) / whole);
}

/* Two common slips put gray levels into 8 bits without scaling them. The nearest level would
 * then be wrong, but such a picture could also be meant as it stands. */
static bool check_scaling(const ocs_raster *raster, unsigned max_level, ocs_error *error) {
    if (raster->full < UINT8_MAX || max_level == UINT8_MAX) {
        return true;
    }
    unsigned brightest = 0, low_bits = 0;
    for (size_t i = 0; i < (size_t)raster->width * raster->height; i++) {
        unsigned value = scale(raster, raster->pixels[i].green, raster->pixels[i].alpha, UINT8_MAX);
        brightest = value > brightest ? value : brightest;
        low_bits |= value % 16;
    }
    unsigned step = UINT8_MAX / max_level;
    if (brightest > 0 && brightest <= max_level) {
        return ocs_fail(error,
                        "its brightest pixel is %u of 255, which may be nearly dark or gray level "
                        "%u; multiply gray levels by %u, or save a PGM with maxval %u",
                        brightest, brightest, step, max_level);
    }
    unsigned nearest = (brightest + step / 2) / step;
    if (max_level == 15 && low_bits == 0 && nearest != brightest / 16) {
        return ocs_fail(error,
                        "all its values are multiples of 16, so %u of 255 may be gray level %u or "
                        "%u; multiply gray levels by 17, or save a PGM with maxval 15",
                        brightest, nearest, brightest / 16);
    }
    return true;
}

bool ocs_raster_reduce(const ocs_raster *raster, unsigned max_level, ocs_image *image,
                       ocs_error *error) {
    image->width = raster->width;
    image->height = raster->height;
    image->max_level = max_level;
    for (unsigned i = 0; i < raster->width * raster->height; i++) {
        ocs_rgba pixel = raster->pixels[i];
        unsigned level = scale(raster, pixel.green, pixel.alpha, max_level);
        if (scale(raster, pixel.red, pixel.alpha, max_level) != level ||
            scale(raster, pixel.blue, pixel.alpha, max_level) != level) {
            return ocs_fail(error,
                            "the pixel at x=%u, y=%u has a colour, so its gray level is ambiguous; "
                            "convert the picture to grayscale",
                            i % raster->width, i / raster->width);
        }
        image->levels[i] = (uint8_t)level;
    }
    return check_scaling(raster, max_level, error);
}
