/* A picture in the terminal: two pixels to a half block in colour, or else a character each. */
#include "report/terminal.h"

/* The mean of a square of pixels, from 0 to `top`. Only a wholly dark square gives 0. */
static unsigned shade(const ocs_image *image, unsigned left, unsigned upper, unsigned side,
                      unsigned top) {
    unsigned sum = 0, full = side * side * image->max_level;
    for (unsigned y = upper; y < upper + side && y < image->height; y++) {
        for (unsigned x = left; x < left + side && x < image->width; x++) {
            sum += image->levels[y * image->width + x];
        }
    }
    return sum == 0 ? 0 : 1 + (sum * top - 1) / full;
}

/* The 256-colour palette has black at 16, 24 grays from 232, and white at 231. */
static unsigned palette_gray(const ocs_image *image, unsigned x, unsigned y, unsigned side) {
    unsigned step = shade(image, x, y, side, 25);
    return step == 0 ? 16 : step == 25 ? 231 : 231 + step;
}

static void print_half_blocks(FILE *out, const ocs_image *image, unsigned side) {
    for (unsigned y = 0; y < image->height; y += 2 * side) {
        unsigned upper = 0, lower = 0;
        for (unsigned x = 0; x < image->width; x += side) {
            unsigned next_upper = palette_gray(image, x, y, side);
            unsigned next_lower = palette_gray(image, x, y + side, side);
            if (next_upper != upper || next_lower != lower) {
                upper = next_upper;
                lower = next_lower;
                fprintf(out, "\033[38;5;%u;48;5;%um", upper, lower);
            }
            fputs("\xE2\x96\x80", out);
        }
        fputs("\033[0m\n", out);
    }
}

static void print_border(FILE *out, const ocs_image *image, unsigned side) {
    fputc('+', out);
    for (unsigned x = 0; x < image->width; x += side) {
        fputc('-', out);
    }
    fputs("+\n", out);
}

static void print_characters(FILE *out, const ocs_image *image, unsigned side) {
    static const char ramp[] = " .,:;-=+*ox%O&@#";
    print_border(out, image, side);
    for (unsigned y = 0; y < image->height; y += side) {
        fputc('|', out);
        for (unsigned x = 0; x < image->width; x += side) {
            fputc(ramp[shade(image, x, y, side, sizeof ramp - 2)], out);
        }
        fputs("|\n", out);
    }
    print_border(out, image, side);
}

void ocs_print_picture(FILE *out, const ocs_image *image, bool colour) {
    unsigned columns = ocs_terminal_width(out), border = colour ? 0 : 2;
    unsigned room = columns > border ? columns - border : image->width;
    unsigned side = image->width > room ? 1 + (image->width - 1) / room : 1;
    (colour ? print_half_blocks : print_characters)(out, image, side);
    if (side > 1) {
        fprintf(out, "%ux%u pixels at 1:%u; a terminal of %u columns shows them all\n",
                image->width, image->height, side, image->width + border);
    }
}
