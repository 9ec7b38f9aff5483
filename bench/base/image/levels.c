/* Changes the levels of a picture in memory. */
#include "image/image.h"

#include <stdlib.h>

static size_t area_of(const ocs_image *image) {
    return (size_t)image->width * image->height;
}

void ocs_image_scale(ocs_image *image, unsigned max_level) {
    for (size_t i = 0; i < area_of(image); i++) {
        image->levels[i] =
            (uint8_t)((image->levels[i] * max_level + image->max_level / 2) / image->max_level);
    }
    image->max_level = max_level;
}

void ocs_image_round(ocs_image *image, const ocs_image *sample, unsigned steps) {
    bool is_allowed[UINT8_MAX + 1] = {false};
    for (size_t i = 0; i < area_of(sample); i++) {
        is_allowed[sample->levels[i]] = true;
    }
    for (unsigned step = 0; step <= steps; step++) {
        is_allowed[step * image->max_level / steps] = true;
    }
    uint8_t nearest[UINT8_MAX + 1] = {0};
    for (int level = 0; level <= UINT8_MAX; level++) {
        for (int allowed = 0; allowed <= UINT8_MAX; allowed++) {
            if (is_allowed[allowed] && abs(allowed - level) < abs(nearest[level] - level)) {
                nearest[level] = (uint8_t)allowed;
            }
        }
    }
    for (size_t i = 0; i < area_of(image); i++) {
        image->levels[i] = nearest[image->levels[i]];
    }
}
