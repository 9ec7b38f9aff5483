/* How two pictures differ. */
#include "image/image.h"

#include <stdio.h>

ocs_image_difference ocs_image_compare(const ocs_image *actual, const ocs_image *expected) {
    ocs_image_difference difference = {.same_size = actual->width == expected->width &&
                                                    actual->height == expected->height};
    for (unsigned i = 0; difference.same_size && i < actual->width * actual->height; i++) {
        if (actual->levels[i] != expected->levels[i] && difference.pixels++ == 0) {
            difference.first_x = i % actual->width;
            difference.first_y = i / actual->width;
        }
    }
    return difference;
}

/* What a usual mistake does to a picture. */
typedef struct distortion {
    const char *name;
    bool mirrors_x, mirrors_y, inverts;
    unsigned x_flip, y_flip; /* low bits of the coordinate that are inverted */
    unsigned right, down;    /* a roll */
} distortion;

static const distortion usual[] = {
    {"mirrored left to right: check the column re-map", .mirrors_x = true},
    {"upside down: check the COM re-map", .mirrors_y = true},
    {"turned by 180 degrees: check both re-maps, or the panel", .mirrors_x = true,
     .mirrors_y = true},
    {"with each pair of pixels swapped: check the nibble order", .x_flip = 1},
    {"with each four pixels reversed: check the nibble re-map", .x_flip = 3},
    {"with each two pairs of pixels swapped: check the byte order", .x_flip = 2},
    {"with each pair of rows swapped: check the COM layout", .y_flip = 1},
    {"with each eight rows reversed: check the bit order", .y_flip = 7},
    {"inverted: check the display mode", .inverts = true},
};

static bool explains(const distortion *by, const ocs_image *actual, const ocs_image *expected) {
    unsigned width = expected->width, height = expected->height;
    for (unsigned y = 0; y < height; y++) {
        unsigned to_y = (((by->mirrors_y ? height - 1 - y : y) ^ by->y_flip) + by->down) % height;
        for (unsigned x = 0; x < width; x++) {
            unsigned to_x =
                (((by->mirrors_x ? width - 1 - x : x) ^ by->x_flip) + by->right) % width;
            unsigned level = expected->levels[y * width + x];
            if (actual->levels[to_y * width + to_x] !=
                (by->inverts ? expected->max_level - level : level)) {
                return false;
            }
        }
    }
    return true;
}

static bool explains_by_roll(const ocs_image *actual, const ocs_image *expected, bool is_vertical,
                             char *text, size_t size) {
    static const char *const ways[2][2] = {{"right", "left"}, {"down", "up"}};
    unsigned length = is_vertical ? expected->height : expected->width;
    for (unsigned steps = 1; steps < length; steps++) {
        distortion roll = {.right = is_vertical ? 0 : steps, .down = is_vertical ? steps : 0};
        if (explains(&roll, actual, expected)) {
            bool is_back = steps > length / 2;
            snprintf(text, size, "moved %s by %u: check the %s", ways[is_vertical][is_back],
                     is_back ? length - steps : steps,
                     is_vertical ? "start line and display offset" : "first column");
            return true;
        }
    }
    return false;
}

bool ocs_image_explain(const ocs_image *actual, const ocs_image *expected, char *text,
                       size_t size) {
    for (size_t i = 0; i < OCS_COUNT_OF(usual); i++) {
        if (explains(&usual[i], actual, expected)) {
            snprintf(text, size, "%s", usual[i].name);
            return true;
        }
    }
    return explains_by_roll(actual, expected, false, text, size) ||
           explains_by_roll(actual, expected, true, text, size);
}
