/* The cells of a CSV row, as analysers and spreadsheets spell them. */
#ifndef OCS_CAPTURE_FORMATS_CSV_CELLS_H
#define OCS_CAPTURE_FORMATS_CSV_CELLS_H

#include "capture/formats/collector.h"
#include "support/span.h"

#define OCS_MAX_COLUMNS 1024

typedef struct ocs_row {
    ocs_span cells[OCS_MAX_COLUMNS]; /* in the line, without quotes or the spaces around them */
    size_t count; /* up to the last that is not empty; those past OCS_MAX_COLUMNS are not kept */
} ocs_row;

void ocs_row_split(ocs_row *row, const char *line, char separator);

/* Empty past the row's last. `column` must be below OCS_MAX_COLUMNS. */
static inline ocs_span ocs_row_cell(const ocs_row *row, size_t column) {
    return column < row->count ? row->cells[column] : (ocs_span){"", 0};
}

/* Wide enough for calendar times. `picoseconds` is 0 to OCS_SECOND - 1. */
typedef struct ocs_instant {
    int64_t seconds;
    ocs_time picoseconds;
} ocs_instant;

/* A decimal number of 10^exponent seconds, with a point or a comma and any exponent of its own.
 * Sizes past 10^17 seconds saturate. */
bool ocs_cell_number(ocs_span cell, int exponent, ocs_instant *instant);
/* ISO 8601, as in 2026-01-30T14:06:09.197352115+00:00. */
bool ocs_cell_date(ocs_span cell, ocs_instant *instant);
ocs_level ocs_cell_level(ocs_span cell);

#endif
