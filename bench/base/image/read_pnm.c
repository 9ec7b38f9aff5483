/* Netpbm: PBM, PGM and PPM, plain (P1 to P3) and raw (P4 to P6). */
#include "image/raster.h"

#include <ctype.h>

typedef struct reader {
    const uint8_t *at, *end;
    bool is_plain, is_bitmap, is_colour;
    unsigned full;
    ocs_error *error;
} reader;

static void skip_comment(reader *in) {
    while (in->at < in->end && *in->at != '\n' && *in->at != '\r') {
        in->at++;
    }
}

static void skip_blanks(reader *in) {
    while (in->at < in->end && (isspace(*in->at) || *in->at == '#')) {
        if (*in->at++ == '#') {
            skip_comment(in);
        }
    }
}

/* Reads no more than `digits` digits, since a plain PBM needs no spaces. */
static bool read_number(reader *in, const char *what, size_t digits, uint32_t *number) {
    skip_blanks(in);
    if (in->at == in->end) {
        return ocs_fail(in->error, "the file ends where %s should be", what);
    }
    if (!isdigit(*in->at)) {
        return ocs_fail(in->error, "%s is not a decimal number", what);
    }
    *number = 0;
    for (; digits > 0 && in->at < in->end && isdigit(*in->at); digits--) {
        if (*number >= UINT32_MAX / 10) {
            return ocs_fail(in->error, "%s is too large", what);
        }
        *number = *number * 10 + (uint32_t)(*in->at++ - '0');
    }
    return true;
}

static size_t raw_size(const reader *in, const ocs_raster *raster) {
    if (in->is_bitmap) {
        return (size_t)(raster->width + 7) / 8 * raster->height;
    }
    size_t samples = (size_t)raster->width * raster->height * (in->is_colour ? 3 : 1);
    return in->full > UINT8_MAX ? 2 * samples : samples;
}

/* One blank ends a raw file's header. A CRLF counts as one only if the size says so, since the
 * first pixel could be 0Ah. */
static bool find_raw_pixels(reader *in, size_t size) {
    if (in->at < in->end && *in->at == '#') {
        skip_comment(in);
    }
    size_t left = (size_t)(in->end - in->at);
    if (left < size + 1) {
        return ocs_fail(in->error, "the file is cut short: it has %zu of its %zu bytes of pixels",
                        left ? left - 1 : 0, size);
    }
    if (!isspace(*in->at)) {
        return ocs_fail(in->error, "no blank separates the header from the pixels");
    }
    bool crlf = left > size + 1 && in->at[0] == '\r' && in->at[1] == '\n';
    if (crlf && left > size + 2) {
        return ocs_fail(in->error, "the file has CRLF line ends and spare bytes, so its pixels "
                                   "may have been converted as text; save it as a binary file");
    }
    in->at += crlf ? 2 : 1;
    return true;
}

static bool read_header(reader *in, ocs_raster *raster) {
    uint32_t width = 0, height = 0, full = 1;
    if (!read_number(in, "the width", SIZE_MAX, &width) ||
        !read_number(in, "the height", SIZE_MAX, &height) ||
        !ocs_raster_resize(raster, width, height, in->error) ||
        (!in->is_bitmap && !read_number(in, "the maxval", SIZE_MAX, &full))) {
        return false;
    }
    if (full == 0 || full > UINT16_MAX) {
        return ocs_fail(in->error, "the maxval is %u, and must be from 1 to 65535", full);
    }
    raster->full = in->full = full;
    return in->is_plain || find_raw_pixels(in, raw_size(in, raster));
}

static bool read_sample(reader *in, unsigned x, unsigned width, uint16_t *sample) {
    uint32_t value = 0;
    if (in->is_plain) {
        if (!read_number(in, "a pixel", in->is_bitmap ? 1 : SIZE_MAX, &value)) {
            return false;
        }
    } else if (in->is_bitmap) {
        value = (*in->at >> (7 - x % 8)) & 1u;
        in->at += x % 8 == 7 || x + 1 == width;
    } else {
        value = *in->at++;
        value = in->full > UINT8_MAX ? value << 8 | *in->at++ : value;
    }
    if (value > in->full) {
        return ocs_fail(in->error, "a pixel is %u, above the maxval of %u", value, in->full);
    }
    *sample = (uint16_t)(in->is_bitmap ? !value : value); /* in a PBM, 1 is black */
    return true;
}

static bool read_pixel(reader *in, unsigned x, unsigned width, ocs_rgba *pixel) {
    if (!read_sample(in, x, width, &pixel->red)) {
        return false;
    }
    pixel->green = pixel->blue = pixel->red;
    pixel->alpha = (uint16_t)in->full;
    return !in->is_colour ||
           (read_sample(in, x, width, &pixel->green) && read_sample(in, x, width, &pixel->blue));
}

bool ocs_raster_read_pnm(ocs_raster *raster, const uint8_t *bytes, size_t size, ocs_error *error) {
    int kind = bytes[1] - '1';
    reader in = {.at = bytes + 2,
                 .end = bytes + size,
                 .is_plain = kind < 3,
                 .is_bitmap = kind % 3 == 0,
                 .is_colour = kind % 3 == 2,
                 .error = error};
    if (!read_header(&in, raster)) {
        return false;
    }
    for (unsigned y = 0; y < raster->height; y++) {
        for (unsigned x = 0; x < raster->width; x++) {
            if (!read_pixel(&in, x, raster->width, &raster->pixels[y * raster->width + x])) {
                return ocs_fail_more(error, " (x=%u, y=%u)", x, y);
            }
        }
    }
    return true;
}
