/* The queued samples of an analog file, around the instant that a session has reached. */
#ifndef OCS_CAPTURE_ELECTRICAL_WINDOW_H
#define OCS_CAPTURE_ELECTRICAL_WINDOW_H

#include "capture/formats/analog/voltages.h"

/* Rows are numbered from the start of the file. Zeroed but for its first two members, it is empty.
 */
typedef struct ocs_window {
    ocs_voltages *voltages;
    ocs_time lag; /* rows are kept for this long, however many they are */

    char *ring;
    size_t capacity;     /* a power of 2 */
    uint64_t first, end; /* of the rows that are held */
    uint64_t passed;     /* the rows before this one have been passed */
    bool has_failed;
    ocs_error failure;
} ocs_window;

void ocs_window_free(ocs_window *window);

/* Passes the next row, if it is no later than `time`. It is then row `passed` - 1. */
bool ocs_window_pass(ocs_window *window, ocs_time time);
/* The last row at or before `time`; the first that is held if there is none. */
uint64_t ocs_window_find(const ocs_window *window, ocs_time time);

static inline ocs_volt_row *ocs_window_row(const ocs_window *window, uint64_t index) {
    size_t place = (size_t)index & (window->capacity - 1);
    return (ocs_volt_row *)(void *)(window->ring + place * window->voltages->row_size);
}

#endif
