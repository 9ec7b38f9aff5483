#include "scan/exposure.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 1024
/* A little over a half, so that an even mix rounds alike in every row. */
#define ROUNDING 0.501

typedef struct kept_row {
    ocs_time start;
    double duration;
    uint32_t current; /* as in ocs_scan */
    uint8_t com;
    bool is_second_com; /* of the same lighting as the row before */
    uint8_t brightness[OCS_GRAY_LEVELS];
} kept_row;

/* The rows from `first` up to `end` are those that a picture may still need. */
struct ocs_exposure {
    const ocs_chip *chip;
    ocs_time time;
    kept_row *rows;
    uint8_t *levels; /* a SEG pin's for each row */
    size_t first, end, capacity;
};

ocs_exposure *ocs_exposure_open(const ocs_chip *chip, ocs_time time) {
    ocs_exposure *exposure = calloc(1, sizeof *exposure);
    if (exposure) {
        exposure->chip = chip;
        exposure->time = time;
    }
    return exposure;
}

void ocs_exposure_close(ocs_exposure *exposure) {
    if (exposure) {
        free(exposure->rows);
        free(exposure->levels);
        free(exposure);
    }
}

static bool make_room(ocs_exposure *exposure) {
    size_t count = exposure->end - exposure->first, segs = exposure->chip->segs;
    if (exposure->first > count) {
        memcpy(exposure->rows, exposure->rows + exposure->first, count * sizeof(kept_row));
        memcpy(exposure->levels, exposure->levels + exposure->first * segs, count * segs);
        exposure->first = 0;
        exposure->end = count;
        return true;
    }
    size_t capacity = exposure->capacity > 0 ? 2 * exposure->capacity : FIRST_CAPACITY;
    kept_row *rows = realloc(exposure->rows, capacity * sizeof *rows);
    exposure->rows = rows ? rows : exposure->rows;
    uint8_t *levels = rows ? realloc(exposure->levels, capacity * segs) : NULL;
    exposure->levels = levels ? levels : exposure->levels;
    exposure->capacity = levels ? capacity : exposure->capacity;
    return levels != NULL;
}

bool ocs_exposure_add(ocs_exposure *exposure, const ocs_lit_row *row) {
    const ocs_chip *chip = exposure->chip;
    while (exposure->first < exposure->end &&
           exposure->rows[exposure->first].start < row->start - exposure->time) {
        exposure->first++;
    }
    kept_row kept = {row->start, row->duration, ocs_controller_scan(row->controller).current,
                     0,          false,         {0}};
    for (uint8_t level = 1; level <= chip->max_level; level++) {
        kept.brightness[level] = ocs_brightness(chip, row->controller->reg, kept.current, level);
    }
    for (unsigned i = 0; i < row->com_count; i++) {
        if (exposure->end == exposure->capacity && !make_room(exposure)) {
            return false;
        }
        kept.com = row->coms[i];
        kept.is_second_com = i > 0;
        memcpy(exposure->levels + exposure->end * chip->segs, row->levels, chip->segs);
        exposure->rows[exposure->end++] = kept;
    }
    return true;
}

/* The rows of one picture. */
typedef struct window {
    size_t first;
    double scan_time, longest_row;
} window;

static window window_until(const ocs_exposure *exposure, ocs_time now) {
    window found = {.first = exposure->end};
    while (found.first > exposure->first &&
           exposure->rows[found.first - 1].start > now - exposure->time) {
        const kept_row *row = &exposure->rows[--found.first];
        found.scan_time += row->is_second_com ? 0 : row->duration;
        found.longest_row = row->duration > found.longest_row ? row->duration : found.longest_row;
    }
    return found;
}

/* The share of its due time that something had. It may lack one row without loss, since an
 * exposure begins and ends anywhere in the scan. */
static double share_of_due(double time, double due, window rows) {
    due -= rows.longest_row;
    return time < due ? time / due : 1;
}

/* A line is the mean of its own lightings, so that it is no brighter for being lit once more than
 * its neighbour. Without `is_brightness` the contrast only weighs them against each other. */
static void expose_line(const ocs_exposure *exposure, window rows, unsigned com, bool is_brightness,
                        uint8_t *line) {
    const ocs_chip *chip = exposure->chip;
    double sums[OCS_MAX_SEGS] = {0}, weights = 0, lit_time = 0;
    for (size_t i = rows.first; i < exposure->end; i++) {
        const kept_row *row = &exposure->rows[i];
        if (row->com != com) {
            continue;
        }
        /* Contrast 0 is dim, and not dark. */
        double weight = row->duration * (is_brightness ? 1 : row->current + 1);
        const uint8_t *levels = exposure->levels + i * chip->segs;
        for (unsigned seg = 0; seg < chip->segs; seg++) {
            unsigned shade = is_brightness ? row->brightness[levels[seg]]
                                           : levels[seg] * UINT8_MAX / chip->max_level;
            sums[seg] += weight * shade;
        }
        weights += weight;
        lit_time += row->duration;
    }
    double dimming = share_of_due(rows.scan_time, (double)exposure->time, rows) *
                     share_of_due(lit_time, rows.scan_time / chip->coms, rows);
    for (unsigned seg = 0; seg < chip->segs; seg++) {
        line[seg] = weights > 0 ? (uint8_t)(sums[seg] / weights * dimming + ROUNDING) : 0;
    }
}

void ocs_exposure_frame(const ocs_exposure *exposure, ocs_time now, bool is_brightness,
                        ocs_image *frame) {
    window rows = window_until(exposure, now);
    frame->width = exposure->chip->segs;
    frame->height = exposure->chip->coms;
    frame->max_level = UINT8_MAX;
    for (unsigned com = 0; com < frame->height; com++) {
        expose_line(exposure, rows, com, is_brightness, frame->levels + (size_t)com * frame->width);
    }
}
