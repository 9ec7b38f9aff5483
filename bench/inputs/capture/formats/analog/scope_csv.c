/* Volts as CSV, from any oscilloscope or simulator: streams the rows of a surveyed layout. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/analog/scope_layout.h"

#include <math.h>

typedef struct scope_state {
    ocs_scope_layout *layout;
    ocs_row row;
    uint64_t rows;
    size_t least_cells; /* up to the last that is used */
} scope_state;

static bool is_channel(const ocs_scope_column *column) {
    return column->use == OCS_COLUMN_VOLTS || column->use == OCS_COLUMN_LOGIC ||
           column->use == OCS_COLUMN_POD;
}

static bool add_channel(ocs_capture *capture, ocs_analog_channels *channels, const char *name,
                        bool is_logic, ocs_error *error) {
    if (channels->count == OCS_MAX_CHANNELS) {
        return ocs_fail(error, "there are more channels than the limit of %d", OCS_MAX_CHANNELS);
    }
    channels->logic |= (uint64_t)is_logic << channels->count;
    return ocs_signals_add(&capture->facts.signals, name, 1, channels->count++, error);
}

static bool add_column(ocs_capture *capture, ocs_analog_channels *channels,
                       ocs_scope_column *column, ocs_error *error) {
    if (column->use != OCS_COLUMN_POD) {
        if (column->name[0] == '\0') {
            snprintf(column->name, sizeof column->name, "CH%zu", channels->count + 1);
        }
        ocs_scope_take_users_name(capture, column);
        return add_channel(capture, channels, column->name, column->use == OCS_COLUMN_LOGIC, error);
    }
    for (unsigned bit = 0; bit < column->bits; bit++) {
        char name[16];
        snprintf(name, sizeof name, "D%u", column->lowest_bit + bit);
        if (!add_channel(capture, channels, name, true, error)) {
            return false;
        }
    }
    return true;
}

static bool add_channels(scope_state *scope, ocs_capture *capture, ocs_analog_channels *channels,
                         ocs_error *error) {
    ocs_scope_layout *layout = scope->layout;
    for (size_t i = 0; i < layout->count; i++) {
        ocs_scope_column *column = &layout->columns[i];
        if (is_channel(column) && !add_column(capture, channels, column, error)) {
            return false;
        }
        if (is_channel(column) || column->use == OCS_COLUMN_TIME) {
            scope->least_cells = i + 1;
        } else if (column->quantity == OCS_QUANTITY_OTHER && column->name[0] != '\0') {
            ocs_capture_remark(capture, "%s is not in volts, and is left out.", column->name);
        }
    }
    if (channels->count == 1) {
        capture->facts.signals.advice = "A bus needs more than one channel: save them all in one "
                                        "file, or join their files side by side.";
    }
    return channels->count > 0 || ocs_fail(error, "no column holds volts");
}

/* For rows that are numbered, or not even that. */
static bool settle_count(ocs_scope_layout *layout, ocs_capture *capture, ocs_error *error) {
    ocs_scope_clock *clock = &layout->clock;
    ocs_tick tick;
    if (ocs_capture_count_samples(capture, &tick)) {
        clock->scale =
            (double)tick.whole + (tick.part ? (double)tick.part / (double)tick.parts : 0);
        return true;
    }
    clock->scale = layout->interval * OCS_SECOND;
    if (layout->time_column == OCS_NO_COLUMN) {
        return clock->scale > 0 ||
               ocs_fail(error, "no column is labelled like \"Time [s]\", and no rate is stated: "
                               "give one with --sample-rate");
    }
    bool is_index = layout->columns[layout->time_column].quantity == OCS_QUANTITY_INDEX ||
                    (layout->rows > 1 && layout->values[1] == 1);
    return (clock->scale > 0 && is_index) ||
           ocs_fail(error,
                    "column %zu has no unit: label it like \"Time [ns]\", or give --time-unit, or "
                    "--sample-rate if it counts samples",
                    layout->time_column + 1);
}

/* Seconds are taken for granted only where no column has a label, as in ngspice's wrdata. */
static bool has_time_unit(const ocs_scope_layout *layout, ocs_capture *capture, ocs_error *error) {
    size_t time = layout->time_column;
    if (time == OCS_NO_COLUMN || layout->counts_samples ||
        layout->columns[time].quantity != OCS_QUANTITY_UNSTATED) {
        return true;
    }
    if (layout->interval == 0) {
        ocs_capture_remark(capture, "Column %zu has no label, and is taken as seconds.", time + 1);
    }
    return !layout->has_labels || ocs_fail(error,
                                           "column %zu holds times, but \"%s\" above it gives no "
                                           "unit: label it like \"Time [s]\"",
                                           time + 1, layout->columns[time].name);
}

static bool settle_clock(ocs_scope_layout *layout, ocs_capture *capture,
                         ocs_analog_channels *channels, ocs_error *error) {
    ocs_scope_clock *clock = &layout->clock;
    clock->scale = (double)(layout->counts_down ? -OCS_SECOND : OCS_SECOND);
    if (layout->counts_samples && !settle_count(layout, capture, error)) {
        return false;
    }
    if (layout->time_column == OCS_NO_COLUMN) {
        clock->period = clock->scale;
    } else {
        double stated = layout->counts_samples ? clock->scale : layout->interval * OCS_SECOND;
        ocs_scope_clock_settle(clock, layout->values, layout->rows, stated);
    }
    double first = ocs_instant_value(clock->first);
    if (layout->counts_samples) {
        first = layout->start + (layout->start != 0 ? first * clock->scale / OCS_SECOND : 0);
    }
    ocs_analog_set_origin(capture, first);
    channels->has_uneven_steps = clock->period == 0;
    if (clock->period > 0 && capture->millihertz == 0) {
        /* It is rounded up, so that the period that is worked out from it is not. */
        capture->millihertz = (uint64_t)ceil(1e15 / fmax(clock->period, 1) * (1 - 1e-14));
    }
    return true;
}

static bool open_scope(void *state, ocs_capture *capture, ocs_analog_channels *channels,
                       ocs_error *error) {
    scope_state *scope = state;
    capture->facts.format = "analog CSV";
    ocs_scope_layout *layout = scope->layout = ocs_scope_survey(capture->text, false, error);
    if (layout == NULL) {
        return false;
    }
    for (uint64_t i = 0; i < layout->title_lines; i++) {
        char *line;
        if (!ocs_text_line(capture->text, &line, error)) {
            return false;
        }
    }
    return (has_time_unit(layout, capture, error) &&
            add_channels(scope, capture, channels, error) &&
            settle_clock(layout, capture, channels, error)) ||
           ocs_capture_fail_at(capture, layout->title_lines + 1, error);
}

/* A value beyond the range is at least as far out as any that was within it. */
static bool read_volts(ocs_capture *capture, ocs_scope_column *column, ocs_span cell,
                       float *volts) {
    if (!ocs_cell_volts(cell, column->exponent, volts)) {
        return false;
    }
    if (isinf(*volts)) {
        *volts = *volts > 0 ? column->most : column->least;
        if (!column->is_clipped) {
            ocs_capture_remark(
                capture,
                "%s goes beyond the instrument's range, so its levels and edges may be misjudged.",
                column->name);
        }
        column->is_clipped = true;
    }
    column->least = *volts < column->least ? *volts : column->least;
    column->most = *volts > column->most ? *volts : column->most;
    return true;
}

static bool read_level(ocs_span cell, float *value) {
    ocs_level level = ocs_cell_level(cell);
    *value = level == OCS_LEVEL_HIGH ? 1.0f : level == OCS_LEVEL_LOW ? 0.0f : NAN;
    return level != OCS_LEVEL_NONE || cell.length == 0;
}

/* A pod's value is in hexadecimal with a prefix, or else decimal, perhaps with an exponent. */
static bool read_pod(const ocs_scope_column *column, ocs_span cell, float *values) {
    ocs_instant number;
    uint32_t bits = 0;
    bool is_valid = cell.length == 0;
    if (ocs_cell_number(cell, 0, &number)) {
        is_valid = number.picoseconds == 0 && number.seconds >= 0 && number.seconds <= UINT32_MAX;
        bits = (uint32_t)number.seconds;
    } else if (ocs_cell_prefixed_bits(cell) > 0) {
        is_valid = ocs_cell_bits(cell, OCS_RADIX_PREFIXED, 0, &bits);
    }
    for (unsigned bit = 0; bit < column->bits; bit++) {
        values[bit] = cell.length == 0 ? NAN : (float)(bits >> bit & 1u);
    }
    return is_valid && (uint64_t)bits >> column->bits == 0;
}

static bool is_same_time(ocs_span a, ocs_span b) {
    ocs_instant first;
    ocs_instant second;
    return ocs_cell_number(a, 0, &first) && ocs_cell_number(b, 0, &second) &&
           first.seconds == second.seconds && first.picoseconds == second.picoseconds;
}

static bool read_cells(scope_state *scope, ocs_capture *capture, float *values, ocs_error *error) {
    ocs_scope_layout *layout = scope->layout;
    for (size_t i = 0; i < layout->count; i++) {
        ocs_scope_column *column = &layout->columns[i];
        ocs_span cell = ocs_row_cell(&scope->row, i);
        const char *cause = NULL;
        if (column->use == OCS_COLUMN_VOLTS) {
            cause = read_volts(capture, column, cell, values++) ? NULL : "is not a number of volts";
        } else if (column->use == OCS_COLUMN_LOGIC) {
            cause = read_level(cell, values++) ? NULL : "is not 0, 1 or X, as those above it are";
        } else if (column->use == OCS_COLUMN_POD) {
            cause = read_pod(column, cell, values) ? NULL : "is not a value of its logic inputs";
            values += column->bits;
        } else if (column->use == OCS_COLUMN_SAME_TIME &&
                   !is_same_time(cell, ocs_row_cell(&scope->row, layout->time_column))) {
            cause = "is not the time of its row: all channels must be sampled together";
        }
        if (cause != NULL) {
            return ocs_fail_cell(cell, i, cause, error);
        }
    }
    return true;
}

static bool read_time(scope_state *scope, ocs_time *time, ocs_error *error) {
    ocs_scope_layout *layout = scope->layout;
    size_t column = layout->time_column;
    ocs_span cell = ocs_row_cell(&scope->row, column);
    double value = (double)scope->rows++;
    const char *cause = "is not a time";
    if ((column == OCS_NO_COLUMN || ocs_scope_clock_read(&layout->clock, cell, &value)) &&
        ocs_scope_clock_time(&layout->clock, value, time, &cause)) {
        return true;
    }
    return column == OCS_NO_COLUMN ? ocs_fail_time_overflow(error)
                                   : ocs_fail_cell(cell, column, cause, error);
}

/* Empty cells at the end of a row still have their separators. */
static bool has_its_cells(const scope_state *scope, const char *line, ocs_error *error) {
    const ocs_scope_layout *layout = scope->layout;
    size_t cells = scope->row.count;
    if (cells < scope->least_cells && layout->separator != ' ') {
        for (cells = 1; (line = strchr(line, layout->separator)) != NULL; line++) {
            cells++;
        }
    }
    if (scope->row.count > layout->count && layout->separator == ',') {
        return ocs_fail(error,
                        "this row has %zu cells, and the table %zu columns; where commas part the "
                        "cells, a decimal comma needs quotes",
                        scope->row.count, layout->count);
    }
    return (cells >= scope->least_cells && scope->row.count <= layout->count) ||
           ocs_fail(error, "this row ends at column %zu, and the table at column %zu", cells,
                    layout->count);
}

static bool next_row(void *state, ocs_capture *capture, ocs_analog_sample *sample, bool *at_end,
                     ocs_error *error) {
    scope_state *scope = state;
    char separator = scope->layout->separator;
    char *line;
    do {
        if (!ocs_text_line(capture->text, &line, error)) {
            return false;
        }
        *at_end = line == NULL;
        if (*at_end) {
            return true;
        }
        ocs_row_split(&scope->row, ocs_scope_is_comment(line, separator) ? "" : line, separator);
    } while (scope->row.count == 0);
    /* A number that is cut short is still a number, and may be far from what it was. */
    if (!ocs_text_line_was_ended(capture->text)) {
        capture->facts.lacks_last_line_end = true;
        if (!has_its_cells(scope, line, error) ||
            ocs_row_cell(&scope->row, scope->least_cells - 1).length == 0) {
            capture->facts.truncation = "in the middle of a row";
        }
        *at_end = true;
        return true;
    }
    sample->line = ocs_text_line_number(capture->text);
    return (has_its_cells(scope, line, error) && read_time(scope, &sample->time, error) &&
            read_cells(scope, capture, sample->volts, error)) ||
           ocs_capture_fail_at(capture, sample->line, error);
}

static void close_scope(void *state) {
    scope_state *scope = state;
    ocs_scope_free(scope->layout);
}

const ocs_analog_source ocs_scope_csv_source = {sizeof(scope_state), NULL, open_scope, next_row,
                                                close_scope};
