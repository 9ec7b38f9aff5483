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

/* A move along one axis, of a picture that may have been turned first. */
typedef struct shift {
    bool is_turned;
    int right, down;
} shift;

/* What moves off the edge is lost, and anything may come in at the other. Since little need be left
 * of a picture then, the part that stays must hold most of what is lit, and must not match unmoved.
 */
static bool explains_by_shift(shift by, const ocs_image *actual, const ocs_image *expected) {
    int width = (int)expected->width, height = (int)expected->height;
    unsigned lit_kept = 0, lit_lost = 0;
    bool has_moved = false;
    for (int i = 0; i < width * height; i++) {
        int from = by.is_turned ? width * height - 1 - i : i;
        int x = i % width + by.right, y = i / width + by.down, to = y * width + x;
        uint8_t level = expected->levels[from];
        if (x < 0 || x >= width || y < 0 || y >= height) {
            lit_lost += level > 0;
        } else if (actual->levels[to] != level) {
            return false;
        } else {
            lit_kept += level > 0;
            has_moved |= level > 0 && expected->levels[to] != level;
        }
    }
    return has_moved && lit_kept >= lit_lost;
}

static bool explains_by_move(const ocs_image *actual, const ocs_image *expected, bool is_turned,
                             bool is_vertical, char *text, size_t size) {
    static const char *const ways[2][2] = {{"right", "left"}, {"down", "up"}};
    int length = (int)(is_vertical ? expected->height : expected->width);
    for (int i = 2; i <= length; i++) {
        int steps = i / 2, is_back = i % 2, signed_steps = is_back ? -steps : steps;
        shift by = {is_turned, is_vertical ? 0 : signed_steps, is_vertical ? signed_steps : 0};
        distortion roll = {.mirrors_x = is_turned,
                           .mirrors_y = is_turned,
                           .right = (unsigned)((by.right + length) % length),
                           .down = (unsigned)((by.down + length) % length)};
        if (explains(&roll, actual, expected) || explains_by_shift(by, actual, expected)) {
            snprintf(text, size, "%smoved %s by %d %s%s: check the %s",
                     is_turned ? "turned by 180 degrees and " : "", ways[is_vertical][is_back],
                     steps, is_vertical ? "row" : "column", steps == 1 ? "" : "s",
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
    return explains_by_move(actual, expected, false, false, text, size) ||
           explains_by_move(actual, expected, false, true, text, size) ||
           explains_by_move(actual, expected, true, false, text, size) ||
           explains_by_move(actual, expected, true, true, text, size);
}
