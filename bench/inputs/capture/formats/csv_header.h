/* All that comes before a CSV's first row of samples: titles, sigrok's comments, column names. */
#ifndef OCS_CAPTURE_FORMATS_CSV_HEADER_H
#define OCS_CAPTURE_FORMATS_CSV_HEADER_H

#include "capture/formats/csv_cells.h"
#include "capture/formats/format.h"

typedef enum ocs_csv_clock {
    OCS_CSV_ROW_PER_SAMPLE,
    OCS_CSV_SAMPLE_NUMBERS,
    OCS_CSV_SIGROK_TIMES, /* whole units, cut short, which stand for samples */
    OCS_CSV_TIMES,
    OCS_CSV_BARE_TIMES, /* seconds, if they prove to have fractions */
    OCS_CSV_DATES
} ocs_csv_clock;

typedef struct ocs_csv_layout {
    char separator;
    size_t columns;
    size_t least_columns; /* any after these, such as notes, may be left empty */
    ocs_csv_clock clock;
    size_t time_column;
    size_t window_column; /* the ILA's count of samples within one */
    ocs_radix radices[OCS_MAX_COLUMNS];
    ocs_tick tick; /* of a sample */
    int exponent;  /* of the time's unit, in seconds */
} ocs_csv_layout;

/* Declares each other column as a signal, and leaves the first samples in `row`. */
bool ocs_csv_read_header(ocs_capture *capture, ocs_csv_layout *layout, ocs_row *row,
                         ocs_error *error);

#endif
