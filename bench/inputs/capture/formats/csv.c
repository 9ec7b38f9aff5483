/* Digital samples as CSV: rows of changes, as Saleae's, or rows of samples, as sigrok's. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/csv_columns.h"
#include "capture/formats/strangers.h"

#include <string.h>

#define ROWS_PER_READ (1u << 18)
/* Times that begin later than this are a clock's, and are moved to begin at 0. */
#define LATEST_START_SECONDS 86400

typedef struct csv_state {
    ocs_csv_layout layout;
    ocs_row row;
    bool row_is_due; /* the header left it */
    uint64_t rows;
    int64_t window_start;
    ocs_instant origin;
    ocs_time sigrok_step; /* 0 unless times are sums of a shortened period */
    bool has_fractions;
} csv_state;

static bool recognises(const char *head, size_t size) {
    return memchr(head, '\0', size) == NULL;
}

static bool open_csv(ocs_capture *capture, ocs_error *error) {
    csv_state *csv = capture->state;
    bool is_analog;
    if (!ocs_csv_is_analog(capture, &is_analog, error)) {
        return false;
    }
    if (is_analog) {
        capture->analog_source = &ocs_scope_csv_source;
        return true;
    }
    capture->facts.format = "CSV";
    capture->facts.period_is_inferred = true;
    csv->row_is_due = true;
    const char *head;
    size_t size;
    if (!ocs_text_peek(capture->text, OCS_HEAD_BYTES, &head, &size, error)) {
        return false;
    }
    /* The head is gone once the header is read. */
    const char *source = ocs_name_source(head, size < OCS_HEAD_BYTES ? size : OCS_HEAD_BYTES);
    if (ocs_csv_read_header(capture, &csv->layout, &csv->row, error)) {
        return true;
    }
    if (source != NULL) {
        ocs_fail(error, "%s", source);
        ocs_capture_fail_at(capture, 0, error);
    }
    return false;
}

static bool start_csv(ocs_capture *capture, ocs_error *error) {
    (void)error;
    csv_state *csv = capture->state;
    capture->collector.grid.is_noisy = csv->layout.clock == OCS_CSV_DATES;
    return true;
}

static bool time_of_sample(const csv_state *csv, uint64_t index, ocs_time *time, ocs_error *error) {
    if (index > csv->layout.tick.most) {
        return ocs_fail_time_overflow(error);
    }
    *time = ocs_tick_time(&csv->layout.tick, index);
    return true;
}

/* libsigrok 0.5 begins at one period, cut to whole units, and adds that up: 83, 166, 249 ns at
 * 12 MHz. A file that begins at 0 is taken to cut each time instead. */
static bool snap_sigrok_time(csv_state *csv, ocs_time *time, ocs_error *error) {
    ocs_time unit = OCS_SECOND;
    for (int exponent = csv->layout.exponent; exponent < 0; exponent++) {
        unit /= 10;
    }
    if (csv->rows == 0 &&
        (uint64_t)*time == csv->layout.tick.whole / (uint64_t)unit * (uint64_t)unit) {
        csv->sigrok_step = *time;
    }
    if (csv->sigrok_step != 0 && *time >= csv->sigrok_step) {
        return time_of_sample(csv, (uint64_t)(*time / csv->sigrok_step - 1), time, error);
    }
    double period = (double)csv->layout.tick.whole +
                    (double)csv->layout.tick.part / (double)csv->layout.tick.parts;
    return *time < 0 ||
           time_of_sample(csv, (uint64_t)((double)*time / period + 0.999), time, error);
}

static bool read_instant(csv_state *csv, ocs_span cell, ocs_instant *instant, ocs_error *error) {
    const ocs_csv_layout *layout = &csv->layout;
    if (layout->clock == OCS_CSV_DATES) {
        return ocs_cell_date(cell, instant) ||
               ocs_fail_cell(cell, layout->time_column, "is not an ISO 8601 time", error);
    }
    if (!ocs_cell_number(cell, layout->exponent, instant)) {
        return ocs_fail_cell(
            cell, layout->time_column,
            "is not a time: write a number with no thousands marks, or an ISO 8601 "
            "date",
            error);
    }
    csv->has_fractions |= instant->picoseconds != 0;
    if (layout->clock == OCS_CSV_BARE_TIMES && !csv->has_fractions && csv->rows > 1) {
        return ocs_fail_cell(cell, layout->time_column,
                             "has no unit: label the column like \"Time [ns]\", or give "
                             "--time-unit, or sigrok's rate "
                             "with --sample-rate",
                             error);
    }
    bool counts = layout->clock == OCS_CSV_SAMPLE_NUMBERS || layout->clock == OCS_CSV_SIGROK_TIMES;
    ocs_instant units;
    return !counts || (ocs_cell_number(cell, 0, &units) && units.picoseconds == 0) ||
           ocs_fail_cell(cell, layout->time_column, "is not a whole number", error);
}

static bool read_time(ocs_capture *capture, ocs_time *time, ocs_error *error) {
    csv_state *csv = capture->state;
    ocs_csv_clock clock = csv->layout.clock;
    if (clock == OCS_CSV_ROW_PER_SAMPLE) {
        return time_of_sample(csv, csv->rows, time, error);
    }
    ocs_span cell = ocs_row_cell(&csv->row, csv->layout.time_column);
    ocs_instant instant;
    if (!read_instant(csv, cell, &instant, error)) {
        return false;
    }
    bool is_late = clock != OCS_CSV_SAMPLE_NUMBERS && instant.seconds > LATEST_START_SECONDS;
    if (csv->rows == 0 && (instant.seconds < 0 || is_late)) {
        csv->origin = instant;
        snprintf(capture->facts.origin, sizeof capture->facts.origin, "%.*s", ocs_span_shown(cell),
                 cell.text);
    }
    int64_t seconds = instant.seconds - csv->origin.seconds;
    if (seconds < 0) {
        *time = -1;
        return true;
    }
    if (clock == OCS_CSV_SAMPLE_NUMBERS) {
        return time_of_sample(csv, (uint64_t)seconds, time, error);
    }
    if (seconds >= OCS_TIME_MAX / OCS_SECOND) {
        return ocs_fail_time_overflow(error);
    }
    *time = seconds * OCS_SECOND + instant.picoseconds - csv->origin.picoseconds;
    return clock != OCS_CSV_SIGROK_TIMES || snap_sigrok_time(csv, time, error);
}

static bool read_row(ocs_capture *capture, ocs_error *error) {
    csv_state *csv = capture->state;
    ocs_collector *collector = &capture->collector;
    if (csv->row.count < csv->layout.least_columns || csv->row.count > csv->layout.columns) {
        return ocs_fail(error, "this row ends at column %zu, and the table at column %zu",
                        csv->row.count, csv->layout.columns);
    }
    ocs_time time = 0;
    if (!read_time(capture, &time, error)) {
        return false;
    }
    if (time < collector->now.time) {
        ocs_span cell = ocs_row_cell(&csv->row, csv->layout.time_column);
        ocs_fail_cell(cell, csv->layout.time_column, "makes time run backwards", error);
        bool may_be_grouped = cell.length > 4 && strchr(",.", cell.text[cell.length - 4]) != NULL;
        return ocs_fail_more(error, "%s", may_be_grouped ? "; remove any thousands marks" : "");
    }
    ocs_level levels[OCS_MAX_TAPS];
    size_t taps = collector->taps.count;
    if (!ocs_csv_read_taps(&csv->layout, &csv->row, &collector->taps, levels, error)) {
        return false;
    }
    ocs_collect_time(collector, time, ocs_text_line_number(capture->text));
    for (size_t i = 0; i < taps; i++) {
        ocs_collect_level(collector, collector->taps.list[i].pin, levels[i]);
    }
    csv->rows++;
    return true;
}

static bool begins_next_window(csv_state *csv) {
    ocs_instant in_buffer;
    ocs_instant in_window;
    if (csv->layout.window_column == OCS_NO_COLUMN ||
        !ocs_cell_number(ocs_row_cell(&csv->row, csv->layout.time_column), 0, &in_buffer) ||
        !ocs_cell_number(ocs_row_cell(&csv->row, csv->layout.window_column), 0, &in_window)) {
        return false;
    }
    if (csv->rows == 0) {
        csv->window_start = in_buffer.seconds - in_window.seconds;
    }
    return in_window.seconds == 0 && in_buffer.seconds > csv->window_start;
}

static bool read_csv(ocs_capture *capture, ocs_error *error) {
    csv_state *csv = capture->state;
    for (unsigned i = 0; i < ROWS_PER_READ && ocs_collector_has_room(&capture->collector); i++) {
        if (!csv->row_is_due) {
            char *line;
            if (!ocs_text_line(capture->text, &line, error)) {
                return false;
            }
            if (line == NULL) {
                /* A number that is cut short is still a number. */
                capture->facts.lacks_last_line_end =
                    !ocs_text_line_was_ended(capture->text) &&
                    csv->layout.radices[csv->layout.columns - 1] != OCS_RADIX_NONE;
                ocs_collect_end(&capture->collector);
                break;
            }
            bool is_comment = line[0] == '#' || (line[0] == ';' && csv->layout.separator != ';');
            ocs_row_split(&csv->row, is_comment ? "" : line, csv->layout.separator);
        }
        csv->row_is_due = false;
        if (begins_next_window(csv)) {
            capture->facts.truncation = OCS_AFTER_FIRST_WINDOW;
            ocs_collect_end(&capture->collector);
            break;
        }
        if (csv->row.count == 0 || read_row(capture, error)) {
            continue;
        }
        if (ocs_text_line_was_ended(capture->text) || csv->row.count >= csv->layout.columns) {
            return ocs_capture_fail_at(capture, ocs_text_line_number(capture->text), error);
        }
        capture->facts.truncation = "in the middle of a row";
    }
    return true;
}

static void close_csv(ocs_capture *capture) {
    (void)capture;
}

const ocs_format ocs_csv_format = {sizeof(csv_state), recognises, open_csv,
                                   start_csv,         read_csv,   close_csv};
