#include "capture/formats/csv_header.h"

#include "capture/formats/csv_columns.h"

#include <stdlib.h>
#include <string.h>

#define MAX_TITLE_LINES 200
#define ILA_TIME "Sample in Buffer"

typedef struct header {
    ocs_capture *capture;
    char *labels; /* the last line that is neither empty nor one of sigrok's comments */
    char *radices;
    bool is_sigrok;
    char separator; /* once labels are seen that samples are sure to follow */
    ocs_csv_titles titles;
} header;

static bool keep(char **copy, const char *text, ocs_error *error) {
    free(*copy);
    *copy = strdup(text);
    return *copy != NULL || ocs_fail_memory(error);
}

static bool read_title(header *csv, const char *line, ocs_error *error) {
    const char *text = line + strspn(line, " \t;,\"#");
    if (strcasecmp(line, "Time [s],Value") == 0) {
        return ocs_fail(error, "this table of a parallel bus has no D/C# and no strobes: "
                               "export the raw digital data instead, as CSV");
    }
    if (strncasecmp(text, "Digilent WaveForms", 18) == 0) {
        csv->titles.dialect =
            strcasestr(text, "Raw Data") != NULL ? OCS_CSV_WAVEFORMS_RAW : OCS_CSV_WAVEFORMS;
    }
    if (strncasecmp(text, "Samplerate:", 11) == 0 || strncasecmp(text, "Sample rate:", 12) == 0) {
        csv->is_sigrok = true;
        return ocs_capture_state_rate(csv->capture, strchr(text, ':') + 1, error);
    }
    if (strncasecmp(text, "Channels (", 10) == 0 && strchr(text, ':') != NULL) {
        if (!keep(&csv->labels, "", error) ||
            !keep(&csv->titles.channels, strchr(text, ':') + 1, error)) {
            return false;
        }
        /* A spreadsheet makes cells of the comment. */
        for (char *at = csv->titles.channels; (at = strpbrk(at, ";\t\"")) != NULL; at++) {
            *at = *at == '"' ? ' ' : ',';
        }
        return true;
    }
    return text[0] == '\0' || keep(&csv->labels, line, error);
}

/* Whether the row has two cells or more, of which one is a level and most are numbers. */
static bool holds_samples(const ocs_row *row) {
    size_t levels = 0;
    size_t numbers = 0;
    size_t others = 0;
    for (size_t i = 0; i < row->count && i < OCS_MAX_COLUMNS; i++) {
        ocs_instant instant;
        ocs_span cell = row->cells[i];
        if (ocs_cell_level(cell) != OCS_LEVEL_NONE) {
            levels++;
        } else if (ocs_cell_number(cell, 0, &instant) || ocs_cell_date(cell, &instant)) {
            numbers++;
        } else {
            others += cell.length > 0;
        }
    }
    return levels > 0 && levels + numbers >= 2 && levels > others;
}

static bool is_time_label(ocs_span label, ocs_csv_layout *layout) {
    static const char *const units[][2] = {{"s", "seconds"},
                                           {"ms", "milliseconds"},
                                           {"us", "microseconds"},
                                           {"ns", "nanoseconds"},
                                           {"ps", "picoseconds"}};
    char plain[32];
    ocs_spell_plainly(label, plain, sizeof plain);
    if (strcmp(plain, "sample") == 0 || strcmp(plain, "samples") == 0 ||
        strcmp(plain, "samplenumber") == 0 || ocs_span_is(label, ILA_TIME)) {
        layout->clock = OCS_CSV_SAMPLE_NUMBERS;
        return true;
    }
    size_t stem = strncmp(plain, "timestamp", 9) == 0 ? 9 : 4 * (strncmp(plain, "time", 4) == 0);
    for (size_t i = 0; i < OCS_COUNT_OF(units); i++) {
        if ((stem > 0 && strcmp(plain + stem, units[i][0]) == 0) ||
            strcmp(plain + stem, units[i][1]) == 0) {
            layout->clock = stem > 0 ? OCS_CSV_TIMES : OCS_CSV_SIGROK_TIMES;
            layout->exponent = -3 * (int)i;
            return true;
        }
    }
    if (stem > 0 && plain[stem] == '\0') {
        layout->clock = OCS_CSV_BARE_TIMES;
        return true;
    }
    return false;
}

/* Labels may be numbers too, as in "Time,0,1". */
static bool has_time_label(const ocs_row *row) {
    ocs_csv_layout ignored;
    return row->count > 0 && is_time_label(row->cells[0], &ignored);
}

static bool find_separator(const char *line, ocs_csv_layout *layout, ocs_row *row) {
    for (const char *separator = OCS_SEPARATORS; *separator != '\0'; separator++) {
        ocs_row_split(row, line, *separator);
        if (holds_samples(row) && !has_time_label(row)) {
            layout->separator = *separator;
            return true;
        }
    }
    return false;
}

/* Rows of wide numbers do not look like samples, so their labels must tell. */
static void look_for_labels(header *csv, const char *line) {
    ocs_csv_titles *titles = &csv->titles;
    ocs_row *row = &titles->labels;
    for (const char *separator = OCS_SEPARATORS; *separator != '\0'; separator++) {
        ocs_row_split(row, line, *separator);
        /* A quoted first cell stands alone under any other separator. */
        if (row->count == 1 && strchr(line, *separator) == NULL && separator[1] != '\0') {
            continue;
        }
        if (ocs_row_find(row, ILA_TIME) != OCS_NO_COLUMN) {
            titles->dialect = OCS_CSV_ILA;
        }
        bool are_labels = titles->dialect == OCS_CSV_ILA || (titles->dialect == OCS_CSV_WAVEFORMS &&
                                                             row->count > 1 && has_time_label(row));
        for (size_t i = 0; i < row->count; i++) {
            are_labels |= ocs_csv_is_packed(titles->dialect, ocs_row_cell(row, i));
        }
        if (are_labels) {
            csv->separator = *separator;
            return;
        }
    }
}

static bool is_row_of_radices(const header *csv, const char *line) {
    return csv->titles.dialect == OCS_CSV_ILA && csv->radices == NULL &&
           strcasestr(line, "UNSIGNED") != NULL;
}

static bool find_first_row(header *csv, ocs_csv_layout *layout, ocs_row *row, ocs_error *error) {
    ocs_text_reader *text = csv->capture->text;
    for (int titles = 0; titles < MAX_TITLE_LINES;) {
        char *line;
        if (!ocs_text_line(text, &line, error)) {
            return false;
        }
        if (line == NULL) {
            break;
        }
        if (is_row_of_radices(csv, line)) {
            if (!keep(&csv->radices, line, error)) {
                return false;
            }
            continue;
        }
        if (csv->separator != '\0') {
            layout->separator = csv->separator;
            ocs_row_split(row, line, csv->separator);
            if (row->count > 0) {
                return true;
            }
            continue;
        }
        if (find_separator(line, layout, row)) {
            return true;
        }
        look_for_labels(csv, line);
        if (!read_title(csv, line, error)) {
            return ocs_capture_fail_at(csv->capture, ocs_text_line_number(text), error);
        }
        titles += line[strspn(line, " \t;,\"")] != '\0';
    }
    ocs_fail(error, "no row of samples up to here: this is not a VCD, FST or sigrok .sr file, "
                    "nor a CSV with a column of levels or volts for each signal");
    return ocs_capture_fail_at(csv->capture, ocs_text_line_number(text), error);
}

/* sigrok counts in the largest of s, ms, us, ns and ps that is no longer than a sample. */
static int sigrok_exponent(uint64_t millihertz) {
    int exponent = 0;
    for (uint64_t units = 1000; units < millihertz; units *= 1000) {
        exponent -= 3;
    }
    return exponent;
}

static bool settle_clock(const header *csv, ocs_csv_layout *layout, const ocs_row *row,
                         ocs_error *error) {
    ocs_capture *capture = csv->capture;
    uint64_t rate = capture->millihertz;
    if (layout->clock == OCS_CSV_BARE_TIMES && capture->hints.time_unit != 0) {
        layout->clock = OCS_CSV_SAMPLE_NUMBERS;
    }
    if (layout->clock == OCS_CSV_ROW_PER_SAMPLE || layout->clock == OCS_CSV_SAMPLE_NUMBERS) {
        return ocs_capture_count_samples(capture, &layout->tick) ||
               ocs_fail(error,
                        "no column is labelled like \"Time [s]\", and no rate is stated: give "
                        "one with --sample-rate, or a sample's length with --time-unit");
    }
    if (rate != 0) {
        layout->tick = ocs_tick_of_rate(rate);
    }
    ocs_instant first = {0, 0};
    ocs_span cell = ocs_row_cell(row, layout->time_column);
    if (ocs_cell_date(cell, &first)) {
        layout->clock = OCS_CSV_DATES;
    } else if (layout->clock == OCS_CSV_SIGROK_TIMES && rate == 0) {
        layout->clock = OCS_CSV_TIMES;
    } else if (layout->clock == OCS_CSV_BARE_TIMES && rate != 0 &&
               ocs_cell_number(cell, 0, &first) && first.picoseconds == 0 &&
               (csv->is_sigrok || first.seconds > 0)) {
        layout->clock = OCS_CSV_SIGROK_TIMES;
        layout->exponent = sigrok_exponent(rate);
    }
    return true;
}

static void find_time_column(const ocs_row *labels, ocs_csv_layout *layout) {
    for (layout->time_column = 0; layout->time_column < labels->count; layout->time_column++) {
        if (is_time_label(labels->cells[layout->time_column], layout)) {
            return;
        }
    }
    /* The label may be in another language. */
    ocs_span first = ocs_row_cell(labels, 0);
    bool has_seconds = first.length > 3 && memcmp(first.text + first.length - 3, "[s]", 3) == 0;
    layout->time_column = has_seconds ? 0 : OCS_NO_COLUMN;
    layout->clock = has_seconds ? OCS_CSV_TIMES : OCS_CSV_ROW_PER_SAMPLE;
}

static bool read_columns(header *csv, ocs_csv_layout *layout, const ocs_row *row,
                         ocs_error *error) {
    ocs_row *labels = &csv->titles.labels;
    ocs_row_split(&csv->titles.radices, csv->radices != NULL ? csv->radices : "",
                  layout->separator);
    ocs_row_split(labels, csv->labels != NULL ? csv->labels : "", layout->separator);
    layout->columns = labels->count > 0 ? labels->count : row->count;
    if (row->count > OCS_MAX_COLUMNS || labels->count > OCS_MAX_COLUMNS) {
        return ocs_fail(error, "there are more columns than the limit of %d", OCS_MAX_COLUMNS);
    }
    find_time_column(labels, layout);
    layout->window_column = ocs_row_find(labels, "Sample in Window");
    for (size_t i = 0; i < row->count; i++) {
        if (ocs_cell_level(row->cells[i]) != OCS_LEVEL_NONE) {
            layout->least_columns = i + 1;
        }
    }
    if (row->count > layout->columns) {
        return ocs_fail(error,
                        "this row has %zu cells under %zu labels; where commas part the cells, a "
                        "decimal comma needs quotes",
                        row->count, labels->count);
    }
    return settle_clock(csv, layout, row, error) &&
           ocs_csv_add_signals(csv->capture, &csv->titles, layout, row, error);
}

bool ocs_csv_read_header(ocs_capture *capture, ocs_csv_layout *layout, ocs_row *row,
                         ocs_error *error) {
    header csv = {.capture = capture};
    bool ok = find_first_row(&csv, layout, row, error) &&
              (read_columns(&csv, layout, row, error) ||
               ocs_capture_fail_at(capture, ocs_text_line_number(capture->text), error));
    free(csv.labels);
    free(csv.radices);
    free(csv.titles.channels);
    return ok;
}
