/* The times of an oscilloscope's rows. They are often printed with too few digits to tell one row
 * from the next, so a row is put one period after the last wherever its digits allow that. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SCOPE_CLOCK_H
#define OCS_CAPTURE_FORMATS_ANALOG_SCOPE_CLOCK_H

#include "capture/formats/csv_cells.h"

/* The powers of ten that a number's digits stand for. */
typedef struct ocs_places {
    int first, last; /* `first` is below `last` if all digits are 0 */
} ocs_places;

/* Zeroed, it reads seconds and has seen no row. A value is a cell's distance from the first. */
typedef struct ocs_scope_clock {
    int exponent;  /* of the cells' unit */
    double scale;  /* picoseconds to a value of 1; negative if the values count down */
    double period; /* in picoseconds; 0 if the steps are uneven */

    /* How finely the cells are printed, by all that were seen. */
    int most_digits, finest_place;
    bool has_cells, has_fractions;

    ocs_instant first;
    ocs_places first_places, last_places;
    double last_printed, last_time;
    bool has_time;
} ocs_scope_clock;

/* In the unit of its `seconds`. Adding up picoseconds keeps small negative numbers exact. */
static inline double ocs_instant_value(ocs_instant instant) {
    return ((double)instant.seconds * OCS_SECOND + (double)instant.picoseconds) / OCS_SECOND;
}

/* False, leaving *value alone, if the cell is neither a number nor a date. */
bool ocs_scope_clock_read(ocs_scope_clock *clock, ocs_span cell, double *value);

/* Sets the period from the values of the first rows, of which the last was the last to be read. A
 * period that the file states, if not 0, is taken where the values agree with it. */
void ocs_scope_clock_settle(ocs_scope_clock *clock, const double *values, size_t count,
                            double stated);

/* The time of the row whose value was just read. On failure *cause says what the cell does. */
bool ocs_scope_clock_time(ocs_scope_clock *clock, double value, ocs_time *time, const char **cause);

#endif
