/* Looks at the first rows of a CSV, to tell what each column holds. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/analog/scope_layout.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#define SURVEY_BYTES (2u << 20)
#define SURVEY_ROWS (1u << 16)
/* A file of two levels is known as such after so much, and is not held up any longer. */
#define SURE_TOGGLES 16
#define SURE_ROWS 1024
/* Up to this many other numbers among levels are faults of their cells, and are not volts. */
#define MOST_STRAYS 32

bool ocs_cell_volts(ocs_span cell, int exponent, float *volts) {
    ocs_instant number;
    if (ocs_cell_number(cell, exponent, &number)) {
        *volts = (float)ocs_instant_value(number);
        *volts = llabs(number.seconds) > OCS_MOST_VOLTS ? copysignf(INFINITY, *volts) : *volts;
        return true;
    }
    if (cell.length == 0 || ocs_is_one_of(cell, "nan")) {
        *volts = NAN;
        return true;
    }
    static const char infinity[] = "\xE2\x88\x9E";
    *volts = cell.text[0] == '-' || memcmp(cell.text, "\xE2\x88\x92", cell.length < 3 ? 1 : 3) == 0
                 ? -INFINITY
                 : INFINITY;
    return ocs_is_one_of(cell, "inf infinity") ||
           (cell.length <= 2 * strlen(infinity) &&
            memmem(cell.text, cell.length, infinity, strlen(infinity)) != NULL);
}

static void tally(ocs_scope_column *column, ocs_span cell) {
    float volts;
    if (cell.length == 0) {
        return;
    }
    ocs_level level = ocs_cell_level(cell);
    if (level == OCS_LEVEL_LOW || level == OCS_LEVEL_HIGH) {
        bool is_high = level == OCS_LEVEL_HIGH;
        column->toggles += is_high != column->is_high && column->ones + column->zeros > 0;
        column->is_high = is_high;
        column->ones += is_high;
        column->zeros += !is_high;
        column->has_long_zero |= !is_high && cell.length > 1;
    } else if (level != OCS_LEVEL_NONE) {
        column->unknowns++;
    } else if (!ocs_cell_volts(cell, column->exponent, &volts)) {
        column->words++;
    } else if (!isnan(volts)) {
        column->other_numbers++;
        column->least = isfinite(volts) ? fminf(column->least, volts) : column->least;
        column->most = isfinite(volts) ? fmaxf(column->most, volts) : column->most;
    }
}

static size_t find_quantity(const ocs_scope_layout *layout, ocs_quantity quantity) {
    for (size_t i = 0; i < layout->count; i++) {
        if (layout->columns[i].quantity == quantity &&
            layout->columns[i].use != OCS_COLUMN_TITLES) {
            return i;
        }
    }
    return OCS_NO_COLUMN;
}

/* Without a label that says so, the first column is tried. */
static void choose_time_column(ocs_scope_layout *layout) {
    static const ocs_quantity clocks[] = {OCS_QUANTITY_SECONDS, OCS_QUANTITY_TIME,
                                          OCS_QUANTITY_INDEX};
    layout->time_column = OCS_NO_COLUMN;
    for (size_t i = 0; i < OCS_COUNT_OF(clocks) && layout->time_column == OCS_NO_COLUMN; i++) {
        layout->time_column = find_quantity(layout, clocks[i]);
    }
    size_t first = 0;
    while (layout->columns[first].use == OCS_COLUMN_TITLES && first + 1 < OCS_SCOPE_COLUMNS) {
        first++;
    }
    if (layout->time_column != OCS_NO_COLUMN) {
        layout->clock.exponent = layout->columns[layout->time_column].exponent;
    } else if (layout->columns[first].quantity == OCS_QUANTITY_UNSTATED) {
        layout->time_column = first;
    }
}

static bool is_same_text(ocs_span a, ocs_span b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* A bad time is left for the reader to report, with its line. */
static void survey_row(ocs_scope_layout *layout, const ocs_row *row) {
    ocs_span time = ocs_row_cell(row, layout->time_column);
    double value = layout->rows > 0 ? layout->values[layout->rows - 1] : 0;
    if (layout->time_column != OCS_NO_COLUMN) {
        ocs_scope_clock_read(&layout->clock, time, &value);
    }
    layout->counts_down |= layout->rows == 0 && ocs_span_is(row->cells[0], "0");
    layout->values[layout->rows++] = value;
    if (!layout->has_labels && row->count > layout->count) {
        layout->count = row->count;
    }
    for (size_t i = 0; i < layout->count; i++) {
        ocs_span cell = ocs_row_cell(row, i);
        tally(&layout->columns[i], cell);
        layout->columns[i].differs_from_time |= !is_same_text(cell, time);
    }
}

/* Two columns have often gone between 0 and 1, or an idle bus shows a 1 and no sign of volts. */
static bool is_plainly_logic(const ocs_scope_layout *layout) {
    size_t busy = 0;
    bool has_one = false;
    bool may_have_volts = false;
    for (size_t i = 0; i < layout->count; i++) {
        const ocs_scope_column *column = &layout->columns[i];
        if (i != layout->time_column || column->other_numbers == 0) {
            busy += column->toggles >= SURE_TOGGLES && column->other_numbers == 0;
            has_one |= column->ones > 0;
            may_have_volts |= column->other_numbers > 0 || column->quantity == OCS_QUANTITY_VOLTS ||
                              (column->has_long_zero && column->ones == 0);
        }
    }
    return busy >= 2 || (has_one && !may_have_volts);
}

static bool survey_rows(ocs_look_ahead *ahead, ocs_scope_layout *layout, bool stops_at_logic,
                        ocs_error *error) {
    ocs_row row;
    bool goes_on = true;
    while (goes_on && ahead->offset < SURVEY_BYTES && layout->rows < SURVEY_ROWS) {
        if (!ocs_look_at_line(ahead, &goes_on, error)) {
            return false;
        }
        if (goes_on && !ocs_scope_is_comment(ahead->line, layout->separator)) {
            ocs_row_split(&row, ahead->line, layout->separator);
            if (row.count > 0 && row.count <= OCS_SCOPE_COLUMNS) {
                survey_row(layout, &row);
            }
            goes_on = !(stops_at_logic && layout->rows >= SURE_ROWS && is_plainly_logic(layout));
        }
    }
    layout->saw_all = ahead->at_end;
    layout->bytes = ahead->offset;
    return true;
}

static bool rises(const ocs_scope_layout *layout) {
    for (size_t i = 1; i < layout->rows; i++) {
        if (layout->values[i] < layout->values[i - 1]) {
            return false;
        }
    }
    const ocs_scope_column *column = &layout->columns[layout->time_column];
    return layout->rows > 1 && layout->values[layout->rows - 1] > 0 &&
           column->other_numbers > column->zeros + column->ones;
}

static void settle_time_column(ocs_scope_layout *layout) {
    if (layout->time_column != OCS_NO_COLUMN &&
        layout->columns[layout->time_column].quantity == OCS_QUANTITY_UNSTATED && !rises(layout)) {
        layout->time_column = OCS_NO_COLUMN;
    }
    layout->counts_samples = true;
    if (layout->time_column == OCS_NO_COLUMN) {
        return;
    }
    ocs_scope_column *time = &layout->columns[layout->time_column];
    time->use = OCS_COLUMN_TIME;
    layout->counts_samples =
        time->quantity == OCS_QUANTITY_INDEX ||
        (time->quantity != OCS_QUANTITY_SECONDS && !layout->clock.has_fractions);
    /* OWON's times count down while its rows are numbered upwards from 0. */
    layout->counts_down &= layout->time_column == 1 && layout->rows > 1 &&
                           layout->values[layout->rows - 1] < 0 &&
                           strcmp(layout->columns[0].name, "#") == 0;
}

static bool names_logic_input(const char *name) {
    return name[0] == 'D' && name[1] != '\0' && name[1 + strspn(name + 1, "0123456789")] == '\0';
}

static bool has_stated_volts(const ocs_scope_layout *layout) {
    bool has = false;
    for (size_t i = 0; i < layout->count; i++) {
        has |= layout->columns[i].quantity == OCS_QUANTITY_VOLTS &&
               layout->columns[i].other_numbers > 0;
    }
    return has;
}

static ocs_column_use use_of(const ocs_scope_layout *layout, ocs_scope_column *column) {
    if (ocs_is_pod((ocs_span){column->name, strlen(column->name)}, &column->lowest_bit,
                   &column->bits)) {
        return OCS_COLUMN_POD;
    }
    if (ocs_only_toggles(column)) {
        return OCS_COLUMN_LOGIC;
    }
    size_t numbers = column->zeros + column->ones + column->other_numbers;
    bool is_time =
        column->quantity == OCS_QUANTITY_SECONDS || column->quantity == OCS_QUANTITY_TIME;
    if (layout->time_column != OCS_NO_COLUMN && layout->rows > 1 &&
        (is_time || (!column->differs_from_time && column->other_numbers > 0))) {
        return column->quantity == OCS_QUANTITY_INDEX ? OCS_COLUMN_UNUSED : OCS_COLUMN_SAME_TIME;
    }
    bool is_stated = column->quantity == OCS_QUANTITY_VOLTS;
    bool is_row_number = column->name[0] == '\0' && !is_stated && layout->time_column == 1 &&
                         column == layout->columns;
    if ((!is_stated && column->quantity != OCS_QUANTITY_UNSTATED) || is_row_number ||
        numbers + column->unknowns <= column->words) {
        return OCS_COLUMN_UNUSED;
    }
    if (column->other_numbers > column->ones || column->other_numbers > MOST_STRAYS) {
        return OCS_COLUMN_VOLTS;
    }
    /* Among columns of volts, one that is labelled so may well rest at 1 V. */
    bool has_levels =
        column->ones + column->unknowns > 0 && !(is_stated && has_stated_volts(layout));
    return has_levels || (numbers > 0 && names_logic_input(column->name)) ? OCS_COLUMN_LOGIC
                                                                          : OCS_COLUMN_VOLTS;
}

static bool survey(ocs_look_ahead *ahead, ocs_scope_layout *layout, bool stops_at_logic,
                   ocs_error *error) {
    if (!ocs_scope_read_titles(ahead, layout, error)) {
        return false;
    }
    if (layout->separator == '\0') {
        return true;
    }
    choose_time_column(layout);
    if (!survey_rows(ahead, layout, stops_at_logic, error)) {
        return false;
    }
    settle_time_column(layout);
    for (size_t i = 0; i < layout->count; i++) {
        if (layout->columns[i].use == OCS_COLUMN_UNUSED) {
            layout->columns[i].use = use_of(layout, &layout->columns[i]);
        }
    }
    return true;
}

ocs_scope_layout *ocs_scope_survey(ocs_text_reader *text, bool stops_at_logic, ocs_error *error) {
    ocs_look_ahead ahead = {.text = text};
    ocs_scope_layout *layout = calloc(1, sizeof *layout);
    if (layout == NULL || (layout->values = malloc(SURVEY_ROWS * sizeof *layout->values)) == NULL) {
        ocs_fail_memory(error);
    } else if (survey(&ahead, layout, stops_at_logic, error)) {
        return layout;
    }
    ocs_scope_free(layout);
    return NULL;
}

void ocs_scope_free(ocs_scope_layout *layout) {
    if (layout != NULL) {
        free(layout->values);
    }
    free(layout);
}

bool ocs_scope_take_users_name(const ocs_capture *capture, ocs_scope_column *column) {
    char numbered[sizeof column->name];
    snprintf(numbered, sizeof numbered, "CH%.8s", column->name);
    const char *spellings[] = {column->name, column->label,
                               isdigit((unsigned char)column->name[0]) ? numbered : ""};
    for (size_t i = 0; i < OCS_COUNT_OF(spellings); i++) {
        if (ocs_capture_is_named(capture, spellings[i])) {
            memmove(column->name, spellings[i], strlen(spellings[i]) + 1);
            return true;
        }
    }
    return false;
}
