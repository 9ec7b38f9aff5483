/* The cells of a CSV row, as analysers and spreadsheets spell them. */
#ifndef OCS_CAPTURE_FORMATS_CSV_CELLS_H
#define OCS_CAPTURE_FORMATS_CSV_CELLS_H

#include "capture/formats/collector.h"
#include "support/span.h"

#define OCS_MAX_COLUMNS 1024
#define OCS_NO_COLUMN OCS_MAX_COLUMNS
#define OCS_MAX_CELL_BITS 4096
/* The comma comes last, as it may also be a decimal mark. */
#define OCS_SEPARATORS "\t;|,"

typedef struct ocs_row {
    ocs_span cells[OCS_MAX_COLUMNS]; /* in the line, without quotes or the spaces around them */
    size_t count; /* up to the last that is not empty; those past OCS_MAX_COLUMNS are not kept */
} ocs_row;

void ocs_row_split(ocs_row *row, const char *line, char separator);

/* Empty past the row's last. */
static inline ocs_span ocs_row_cell(const ocs_row *row, size_t column) {
    return column < row->count && column < OCS_MAX_COLUMNS ? row->cells[column] : (ocs_span){"", 0};
}

/* The first column with this label, in either case of letters, or OCS_NO_COLUMN. */
size_t ocs_row_find(const ocs_row *labels, const char *label);

/* The label's letters and digits in lower case, with u for either micro sign. */
void ocs_spell_plainly(ocs_span label, char *plain, size_t size);

bool ocs_fail_cell(ocs_span cell, size_t column, const char *cause, ocs_error *error);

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

/* 2, 8, 10, 16, or one of these. */
typedef unsigned ocs_radix;
enum {
    OCS_RADIX_NONE,
    OCS_RADIX_PREFIXED = 100, /* only a prefix can tell */
    OCS_RADIX_ASCII
};

/* Bits 32 * `word` and up of a whole number, in two's complement. A prefix of 0x, 0b, h or b
 * overrides the radix, where it could not be digits. Spaces may group the digits. */
bool ocs_cell_bits(ocs_span cell, ocs_radix radix, size_t word, uint32_t *bits);
/* How many bits the digits of a number with such a prefix stand for; 0 for any other cell. */
size_t ocs_cell_prefixed_bits(ocs_span cell);

#endif
