/* Any PNG, with its samples as they are stored: gamma and colour profiles are not applied. */
#include "image/raster.h"

#include <png.h>
#include <string.h>

typedef struct source {
    const uint8_t *at;
    size_t left;
} source;

static void on_error(png_structp png, png_const_charp cause) {
    ocs_fail(png_get_error_ptr(png), "damaged PNG: %s", cause);
    png_longjmp(png, 1);
}

/* libpng would print them. */
static void on_warning(png_structp png, png_const_charp cause) {
    (void)png;
    (void)cause;
}

static void on_read(png_structp png, png_bytep bytes, size_t count) {
    source *in = png_get_io_ptr(png);
    if (count > in->left) {
        png_error(png, "the file is cut short");
    }
    memcpy(bytes, in->at, count);
    in->at += count;
    in->left -= count;
}

static void read_rows(png_structp png, png_infop info, ocs_raster *raster) {
    png_set_expand_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    png_set_swap(png);
#endif
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (png_get_rowbytes(png, info) != raster->width * sizeof(ocs_rgba)) {
        png_error(png, "unknown pixel format");
    }
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < raster->height; y++) {
            png_read_row(png, (png_bytep)&raster->pixels[y * raster->width], NULL);
        }
    }
    raster->full = UINT16_MAX;
}

static bool read_picture(png_structp png, png_infop info, ocs_raster *raster, ocs_error *error) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    /* Skips every optional chunk but tRNS, and with them whatever they would unpack to. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    if (!ocs_raster_resize(raster, png_get_image_width(png, info), png_get_image_height(png, info),
                           error)) {
        return false;
    }
    read_rows(png, info, raster);
    return true;
}

bool ocs_raster_read_png(ocs_raster *raster, const uint8_t *bytes, size_t size, ocs_error *error) {
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    source in = {bytes, size};
    png_set_read_fn(png, &in, on_read);
    bool done = info ? read_picture(png, info, raster, error) : ocs_fail_memory(error);
    png_destroy_read_struct(&png, &info, NULL);
    return done;
}
