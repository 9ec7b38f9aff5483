/* The one shape of an oscilloscope's CSV: titles, a row of names, perhaps a row of units, and then
 * numbers. It is found by looking ahead, so that nothing is consumed. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SCOPE_LAYOUT_H
#define OCS_CAPTURE_FORMATS_ANALOG_SCOPE_LAYOUT_H

#include "capture/formats/analog/scope_clock.h"
#include "capture/formats/analog/scope_labels.h"
#include "capture/formats/format.h"

#define OCS_SCOPE_COLUMNS 256
#define OCS_SCOPE_LINE_BYTES 8192

typedef enum ocs_column_use {
    OCS_COLUMN_UNUSED,
    OCS_COLUMN_TITLES, /* older instruments put them beside the first samples */
    OCS_COLUMN_TIME,
    OCS_COLUMN_SAME_TIME, /* as where each channel has a column of times */
    OCS_COLUMN_VOLTS,
    OCS_COLUMN_LOGIC,
    OCS_COLUMN_POD
} ocs_column_use;

typedef struct ocs_scope_column {
    char name[80];  /* may be empty */
    char label[80]; /* that the name was taken from */
    ocs_quantity quantity;
    int exponent;
    ocs_column_use use;
    unsigned lowest_bit, bits; /* of a pod */

    /* What its cells held in the rows that were looked at. */
    size_t zeros, ones, other_numbers, unknowns, words, toggles;
    bool has_long_zero; /* such as 0.000 */
    bool differs_from_time, is_high;
    float least, most;
    bool is_clipped;
} ocs_scope_column;

/* Such a column is logic, whatever its label seems to say. */
static inline bool ocs_only_toggles(const ocs_scope_column *column) {
    return column->toggles > 1 && column->other_numbers == 0;
}

typedef struct ocs_scope_layout {
    char separator; /* NUL if there is no row of numbers */
    uint64_t title_lines;
    bool has_labels;
    size_t count;
    ocs_scope_column columns[OCS_SCOPE_COLUMNS];
    double interval, start; /* in seconds, as the titles state them; else 0 */

    size_t time_column; /* or OCS_NO_COLUMN */
    bool counts_samples, counts_down;
    ocs_scope_clock clock;
    double *values; /* the clock's, for the rows that were looked at */
    size_t rows, bytes;
    bool saw_all;
} ocs_scope_layout;

/* A place in the text that has not been consumed. */
typedef struct ocs_look_ahead {
    ocs_text_reader *text;
    size_t offset;
    bool at_end;
    char line[OCS_SCOPE_LINE_BYTES];
} ocs_look_ahead;

/* Copies the next whole line. Clears *has_line at the end, or where the text is no such CSV. */
bool ocs_look_at_line(ocs_look_ahead *ahead, bool *has_line, ocs_error *error);

/* Reads what stands above the samples, and leaves `ahead` before the first of them. */
bool ocs_scope_read_titles(ocs_look_ahead *ahead, ocs_scope_layout *layout, ocs_error *error);

/* Reads the titles, and gives each column its use by the first rows. If `stops_at_logic`, it
 * looks no further once the columns are plainly logic. Free the result with ocs_scope_free. */
ocs_scope_layout *ocs_scope_survey(ocs_text_reader *text, bool stops_at_logic, ocs_error *error);
void ocs_scope_free(ocs_scope_layout *layout);

/* Whether --pin names the column, by its name, by its whole label, or as CH1 where it is called 1.
 * That spelling then becomes its name. */
bool ocs_scope_take_users_name(const ocs_capture *capture, ocs_scope_column *column);

/* Whether the line is a comment, and no row. */
bool ocs_scope_is_comment(const char *line, char separator);

/* An empty cell gives NAN, and one beyond the instrument's range gives an infinity. */
bool ocs_cell_volts(ocs_span cell, int exponent, float *volts);

#endif
