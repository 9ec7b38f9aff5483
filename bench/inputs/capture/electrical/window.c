#include "capture/electrical/window.h"

#include <stdlib.h>
#include <string.h>

/* Rows. Behind, there is room for an I2C address, which is judged only at its end. */
#define AHEAD ((uint64_t)1 << 15)
#define BEHIND (3 * AHEAD - 1)

void ocs_window_free(ocs_window *window) {
    free(window->ring);
}

static bool grow(ocs_window *window) {
    ocs_window old = *window;
    size_t row_size = window->voltages->row_size;
    size_t capacity = old.capacity > 0 ? 2 * old.capacity : AHEAD + BEHIND + 1;
    char *ring = malloc(capacity * row_size);
    if (ring == NULL) {
        return ocs_fail_memory(&window->failure);
    }
    window->ring = ring;
    window->capacity = capacity;
    for (uint64_t i = old.first; i < old.end; i++) {
        memcpy(ocs_window_row(window, i), ocs_window_row(&old, i), row_size);
    }
    free(old.ring);
    return true;
}

static bool make_room(ocs_window *window) {
    if (window->end - window->first < window->capacity) {
        return true;
    }
    if (window->capacity == 0 || ocs_window_row(window, window->passed - 1)->time -
                                         ocs_window_row(window, window->first + AHEAD)->time <
                                     window->lag) {
        return grow(window);
    }
    window->first++;
    return true;
}

static void read_ahead(ocs_window *window) {
    while (window->end < window->passed + AHEAD && !window->has_failed) {
        const void *row;
        window->has_failed = !ocs_spool_take(window->voltages->rows, &row, &window->failure) ||
                             (row != NULL && !make_room(window));
        if (row == NULL || window->has_failed) {
            return;
        }
        memcpy(ocs_window_row(window, window->end++), row, window->voltages->row_size);
    }
}

bool ocs_window_pass(ocs_window *window, ocs_time time) {
    read_ahead(window);
    bool is_due =
        window->passed < window->end && ocs_window_row(window, window->passed)->time <= time;
    window->passed += is_due;
    return is_due;
}

uint64_t ocs_window_find(const ocs_window *window, ocs_time time) {
    uint64_t low = window->first, high = window->end;
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(ocs_window_row(window, middle)->time <= time ? &low : &high) = middle;
    }
    return low;
}
