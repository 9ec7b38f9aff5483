#include "capture/formats/csv_header.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MAX_TITLE_LINES 200
#define NO_COLUMN OCS_MAX_COLUMNS

typedef struct header {
    ocs_capture *capture;
    char *labels;   /* the last line that is neither empty nor one of sigrok's comments */
    char *channels; /* the names in sigrok's comment */
    bool is_sigrok;
    ocs_row row;
} header;

static bool keep(char **copy, const char *text, ocs_error *error) {
    free(*copy);
    *copy = strdup(text);
    return *copy != NULL || ocs_fail_memory(error);
}

static bool is_analyser_table(const char *line) {
    static const char *const marks[] = {"Packet ID", "Analyzer Name", "start_time",
                                        "Decoded Protocol"};
    for (size_t i = 0; i < OCS_COUNT_OF(marks); i++) {
        if (strcasestr(line, marks[i]) != NULL) {
            return true;
        }
    }
    return strcasecmp(line, "Time [s],Value") == 0;
}

static bool read_title(header *csv, const char *line, ocs_error *error) {
    const char *text = line + strspn(line, " \t;,\"#");
    if (is_analyser_table(line)) {
        return ocs_fail(error, "this is a protocol analyser's table, which has no edges to check: "
                               "export the raw digital data instead, as CSV");
    }
    if (strncasecmp(text, "Samplerate:", 11) == 0 || strncasecmp(text, "Sample rate:", 12) == 0) {
        csv->is_sigrok = true;
        return ocs_capture_state_rate(csv->capture, strchr(text, ':') + 1, error);
    }
    if (strncasecmp(text, "Channels (", 10) == 0 && strchr(text, ':') != NULL) {
        if (!keep(&csv->labels, "", error) || !keep(&csv->channels, strchr(text, ':') + 1, error)) {
            return false;
        }
        /* A spreadsheet makes cells of the comment. */
        for (char *at = csv->channels; (at = strpbrk(at, ";\t\"")) != NULL; at++) {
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

/* The label's letters in lower case, with u for either micro sign. */
static void spell_plainly(ocs_span label, char *plain, size_t size) {
    size_t used = 0;
    for (size_t i = 0; i < label.length && used + 1 < size; i++) {
        uint8_t c = (uint8_t)label.text[i];
        if (isalnum(c) || c == 0xB5 || c == 0xBC) {
            plain[used++] = (char)(c > 0x7F ? 'u' : tolower(c));
        }
    }
    plain[used] = '\0';
}

static bool is_time_label(ocs_span label, ocs_csv_layout *layout) {
    static const char *const units[][2] = {{"s", "seconds"},
                                           {"ms", "milliseconds"},
                                           {"us", "microseconds"},
                                           {"ns", "nanoseconds"},
                                           {"ps", "picoseconds"}};
    char plain[32];
    spell_plainly(label, plain, sizeof plain);
    if (strcmp(plain, "sample") == 0 || strcmp(plain, "samples") == 0 ||
        strcmp(plain, "samplenumber") == 0) {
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

/* The comma comes last, as it may also be a decimal mark. */
static bool find_separator(const char *line, ocs_csv_layout *layout, ocs_row *row) {
    for (const char *separator = "\t;|,"; *separator != '\0'; separator++) {
        ocs_row_split(row, line, *separator);
        if (holds_samples(row) && !has_time_label(row)) {
            layout->separator = *separator;
            return true;
        }
    }
    return false;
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
        if (find_separator(line, layout, row)) {
            return true;
        }
        if (!read_title(csv, line, error)) {
            return ocs_capture_fail_at(csv->capture, ocs_text_line_number(text), error);
        }
        titles += line[strspn(line, " \t;,\"")] != '\0';
    }
    ocs_fail(error, "no row of samples up to here: this is not a VCD, FST or sigrok .sr file, "
                    "nor a CSV with a column of 0 and 1 for each signal");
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
    uint64_t rate = csv->capture->millihertz;
    if (layout->clock == OCS_CSV_ROW_PER_SAMPLE || layout->clock == OCS_CSV_SAMPLE_NUMBERS) {
        return rate != 0 || ocs_fail(error, "no column is labelled like \"Time [s]\", and no "
                                            "rate is stated: give one with --sample-rate");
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
    layout->time_column = NO_COLUMN;
    for (size_t i = 0; i < labels->count && layout->time_column == NO_COLUMN; i++) {
        if (is_time_label(labels->cells[i], layout)) {
            layout->time_column = i;
        }
    }
}

/* sigrok labels its columns "logic", and names them in a comment. */
static bool add_signals(header *csv, const ocs_csv_layout *layout, const ocs_row *row,
                        ocs_error *error) {
    const ocs_row *labels = &csv->row;
    /* Where the time has moved to another column, the comment no longer fits. */
    size_t time = layout->time_column;
    bool is_reordered = time != NO_COLUMN && time > 0 && labels->cells[time - 1].length > 0;
    char *channels = is_reordered ? NULL : csv->channels;
    for (size_t i = 0, channel = 0; i < layout->columns; i++) {
        ocs_span label = ocs_row_cell(labels, i);
        if (i == time || label.length + ocs_row_cell(row, i).length == 0) {
            continue;
        }
        char name[256];
        snprintf(name, sizeof name, "%.*s", (int)label.length, label.text);
        char *listed = strsep(&channels, ",");
        if (label.length == 0 || ocs_span_is(label, "logic")) {
            snprintf(name, sizeof name, "Channel %zu", channel);
            if (listed != NULL && sscanf(listed, " %255[^\n]", name) == 1) {
                for (size_t end = strlen(name); name[end - 1] == ' ';) {
                    name[--end] = '\0';
                }
            }
        }
        channel++;
        if (!ocs_signals_add(&csv->capture->facts.signals, name, 1, i, error)) {
            return false;
        }
    }
    return true;
}

static bool read_columns(header *csv, ocs_csv_layout *layout, const ocs_row *row,
                         ocs_error *error) {
    ocs_row *labels = &csv->row;
    ocs_row_split(labels, csv->labels != NULL ? csv->labels : "", layout->separator);
    layout->columns = labels->count > 0 ? labels->count : row->count;
    if (row->count > OCS_MAX_COLUMNS || labels->count > OCS_MAX_COLUMNS) {
        return ocs_fail(error, "there are more columns than the limit of %d", OCS_MAX_COLUMNS);
    }
    find_time_column(labels, layout);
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
    return settle_clock(csv, layout, row, error) && add_signals(csv, layout, row, error);
}

bool ocs_csv_read_header(ocs_capture *capture, ocs_csv_layout *layout, ocs_row *row,
                         ocs_error *error) {
    header csv = {.capture = capture};
    bool ok = find_first_row(&csv, layout, row, error) &&
              (read_columns(&csv, layout, row, error) ||
               ocs_capture_fail_at(capture, ocs_text_line_number(capture->text), error));
    free(csv.labels);
    free(csv.channels);
    return ok;
}
