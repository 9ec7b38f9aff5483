/* All that comes before an oscilloscope's first row of samples. */
#include "capture/formats/analog/scope_layout.h"
#include "capture/formats/lines.h"
#include "support/parse.h"

#include <ctype.h>
#include <stdlib.h>

#define MAX_TITLE_LINES 400
#define SURE_RUN 16
/* Titles beside the samples take three columns of every six, for about twenty rows. */
#define MARGIN_COLUMNS 3
#define MARGIN_ROWS 32
#define MARGIN_KEY "recordlength"

typedef struct titles {
    ocs_scope_layout *layout;
    ocs_row row, above;
    char above_line[OCS_SCOPE_LINE_BYTES];
    size_t margin; /* the columns of titles at the left */
} titles;

bool ocs_look_at_line(ocs_look_ahead *ahead, bool *has_line, ocs_error *error) {
    const char *bytes;
    size_t size;
    if (!ocs_text_peek(ahead->text, ahead->offset + sizeof ahead->line + 1, &bytes, &size, error)) {
        return false;
    }
    const char *line = bytes + ahead->offset;
    size_t length = strcspn(line, "\r\n");
    ahead->at_end = ahead->offset + length == size;
    *has_line = line[length] != '\0' && length < sizeof ahead->line;
    if (*has_line) {
        memcpy(ahead->line, line, length);
        ahead->line[length] = '\0';
        ahead->offset += length + 1 + (line[length] == '\r' && line[length + 1] == '\n');
    }
    return true;
}

bool ocs_scope_is_comment(const char *line, char separator) {
    return line[0] == '#' || (line[0] == ';' && separator != ';') || strcmp(line, OCS_FENCE) == 0;
}

static bool is_number(ocs_span cell) {
    ocs_instant ignored;
    return ocs_cell_number(cell, 0, &ignored);
}

static bool is_value(ocs_span cell) {
    float volts;
    ocs_instant date;
    return cell.length > 0 && (ocs_cell_volts(cell, 0, &volts) || ocs_cell_date(cell, &date) ||
                               ocs_cell_prefixed_bits(cell) > 0);
}

static bool has_margin(const ocs_row *row, size_t column) {
    return row->count > column + MARGIN_COLUMNS + 1 &&
           ocs_is_one_of(ocs_row_cell(row, column), MARGIN_KEY) &&
           is_number(ocs_row_cell(row, column + 1)) && !is_number(ocs_row_cell(row, column + 2));
}

/* It begins with a value, and most of what follows are values too. Empty columns may come before a
 * time and two channels. */
static bool holds_samples(const titles *t, char separator) {
    size_t values = 0;
    size_t words = 0;
    for (size_t i = t->margin; i < t->row.count && i < OCS_SCOPE_COLUMNS; i++) {
        ocs_span cell = t->row.cells[i];
        if (t->layout->columns[i].use != OCS_COLUMN_TITLES && cell.length > 0) {
            bool is_known = is_value(cell) || ocs_cell_level(cell) != OCS_LEVEL_NONE;
            values += is_known;
            words += !is_known;
        }
    }
    /* Blanks also part the words of a sentence, and a number from its unit. */
    bool is_enough = separator == ' ' ? values > 1 && words == 0 : values > words;
    size_t first = t->margin;
    while (values > 2 && ocs_row_cell(&t->row, first).length == 0) {
        first++;
    }
    return is_enough && is_value(ocs_row_cell(&t->row, first));
}

static void find_margins(titles *t) {
    for (size_t i = 0; i < t->row.count && i + MARGIN_COLUMNS < OCS_SCOPE_COLUMNS; i++) {
        if (has_margin(&t->row, i) && (i == 0 || t->margin > 0)) {
            t->margin = MARGIN_COLUMNS;
            for (size_t k = 0; k < MARGIN_COLUMNS; k++) {
                t->layout->columns[i + k].use = OCS_COLUMN_TITLES;
            }
        }
    }
}

/* NUL unless the line is a row of samples. */
static char find_separator(titles *t, const char *line) {
    const char *text = line + strspn(line, " ");
    for (const char *separator = OCS_SEPARATORS " "; *separator != '\0'; separator++) {
        if (strchr(text, *separator) == NULL) {
            continue;
        }
        ocs_row_split(&t->row, line, *separator);
        if (t->margin == 0) {
            find_margins(t);
        }
        if (holds_samples(t, *separator)) {
            return *separator;
        }
    }
    return '\0';
}

/* What follows the last colon, as in Siglent's "CH1:0.000002". */
static ocs_span after_colon(ocs_span cell) {
    const char *colon = memrchr(cell.text, ':', cell.length);
    return colon == NULL ? cell
                         : (ocs_span){colon + 1, cell.length - (size_t)(colon + 1 - cell.text)};
}

/* With a decimal point, and no blanks in front. */
static void copy_number(ocs_span cell, char *text, size_t size) {
    snprintf(text, size, "%.*s", ocs_span_shown(cell), cell.text);
    memmove(text, text + strspn(text, " "), strlen(text + strspn(text, " ")) + 1);
    char *comma = strchr(text, ',');
    if (comma != NULL) {
        *comma = '.';
    }
}

static bool read_seconds(ocs_span cell, double *seconds) {
    char text[48];
    copy_number(after_colon(cell), text, sizeof text);
    ocs_instant picoseconds;
    ocs_time time;
    ocs_error ignored;
    /* Reading picoseconds as seconds keeps the digits below one. */
    if (ocs_cell_number((ocs_span){text, strlen(text)}, 12, &picoseconds)) {
        *seconds = ocs_instant_value(picoseconds) / OCS_SECOND;
    } else if (ocs_parse_interval(text, &time, &ignored)) {
        *seconds = (double)time / OCS_SECOND;
    } else {
        return false;
    }
    return true;
}

static void read_rate(ocs_span cell, double *interval) {
    char text[48];
    copy_number(after_colon(cell), text, sizeof text);
    char *unit = strcasestr(text, "Sa/s");
    unit = unit != NULL ? unit : strcasestr(text, "S/s");
    if (unit != NULL) {
        *unit = '\0';
    }
    uint64_t millihertz;
    ocs_error ignored;
    if (ocs_parse_sample_rate(text, &millihertz, &ignored)) {
        *interval = 1000 / (double)millihertz;
    }
}

/* False unless the key tells of the samples' times. */
static bool read_timing(ocs_scope_layout *layout, ocs_span key, ocs_span value) {
    double seconds;
    if (ocs_is_one_of(key, "sampleinterval increment xinc xincrement tinc timeinterval "
                           "samplingperiod")) {
        layout->interval = read_seconds(value, &seconds) && seconds > 0 ? seconds : 0;
    } else if (ocs_is_one_of(key, "samplerate samplingrate samplingfrequencyhz")) {
        read_rate(value, &layout->interval);
    } else if (ocs_is_one_of(key, "start t0 xorg")) {
        layout->start = read_seconds(value, &seconds) ? seconds : 0;
    } else {
        return false;
    }
    return true;
}

/* As in "tInc = 2e-9" or "Sample rate: 1 MHz". */
static bool read_timing_in_cell(ocs_scope_layout *layout, ocs_span cell) {
    for (size_t i = 0; i + 1 < cell.length; i++) {
        if (cell.text[i] == '=' || cell.text[i] == ':') {
            return read_timing(layout, (ocs_span){cell.text, i},
                               (ocs_span){cell.text + i + 1, cell.length - i - 1});
        }
    }
    return false;
}

/* Under a title of units, even a lone letter is one. */
static ocs_label read_unit(ocs_span cell) {
    char text[48];
    snprintf(text, sizeof text, "(%.*s)", ocs_span_shown(cell), cell.text);
    ocs_label label = ocs_read_label((ocs_span){text, strlen(text)});
    label.name = (ocs_span){"", 0};
    return label;
}

/* A later label adds to an earlier one. */
static void apply_label(ocs_scope_column *column, ocs_span cell, bool is_unit) {
    ocs_label label = is_unit ? read_unit(cell) : ocs_read_label(cell);
    if (label.name.length > 0) {
        snprintf(column->label, sizeof column->label, "%.*s", (int)cell.length, cell.text);
        snprintf(column->name, sizeof column->name, "%.*s", (int)label.name.length,
                 label.name.text);
    }
    if (label.quantity != OCS_QUANTITY_UNSTATED) {
        column->quantity = label.quantity;
        column->exponent = label.exponent;
    }
}

/* A title whose key is at `key` has a value for each channel after it. In a margin it has one,
 * for the channel beside it. */
static void read_title(titles *t, size_t key) {
    ocs_scope_layout *layout = t->layout;
    ocs_span word = t->row.cells[key];
    if (!read_timing_in_cell(layout, word)) {
        read_timing(layout, word, ocs_row_cell(&t->row, key + 1));
    }
    bool has_names = ocs_is_one_of(word, "source channeldata");
    if (!has_names && !ocs_is_one_of(word, "verticalunits yunits")) {
        return;
    }
    size_t end = t->margin > 0 ? key + 2 : t->row.count;
    for (size_t i = key + 1; i < end && i + t->margin < OCS_SCOPE_COLUMNS; i++) {
        ocs_span cell = ocs_row_cell(&t->row, i);
        apply_label(&layout->columns[i + t->margin], has_names ? cell : after_colon(cell),
                    !has_names);
    }
}

/* Where files were joined side by side, a key stands again in the middle of its row. */
static void read_title_row(titles *t, bool is_above_samples) {
    const ocs_scope_column *columns = t->layout->columns;
    for (size_t i = 0; i < t->row.count && i < OCS_SCOPE_COLUMNS; i++) {
        bool opens_margin = columns[i].use == OCS_COLUMN_TITLES &&
                            (i == 0 || columns[i - 1].use != OCS_COLUMN_TITLES);
        if (t->margin > 0 ? opens_margin : i == 0 && is_above_samples) {
            read_title(t, i);
        }
    }
}

/* Rigol's row of units calls the index "Sequence", and has the values of Start and Increment. */
static bool holds_rigols_units(const titles *t) {
    bool has_index = false, has_volts = false;
    for (size_t i = 0; i < t->row.count && i < OCS_SCOPE_COLUMNS; i++) {
        has_index |= ocs_is_one_of(t->row.cells[i], "sequence");
        has_volts |= read_unit(t->row.cells[i]).quantity == OCS_QUANTITY_VOLTS;
    }
    return has_index && has_volts;
}

static bool holds_only_units(const titles *t) {
    if (holds_rigols_units(t)) {
        return true;
    }
    for (size_t i = t->margin + 1; i < t->row.count && i < OCS_SCOPE_COLUMNS; i++) {
        ocs_span cell = t->row.cells[i];
        bool is_unit = ocs_read_label(cell).name.length == 0 ||
                       read_unit(cell).quantity != OCS_QUANTITY_UNSTATED;
        bool is_of_rigol = is_number(cell) && ocs_is_one_of(t->row.cells[0], "sequence");
        if (t->layout->columns[i].use != OCS_COLUMN_TITLES && !is_unit && !is_of_rigol) {
            return false;
        }
    }
    return ocs_read_label(ocs_row_cell(&t->row, t->margin)).name.length == 0 ||
           ocs_is_one_of(t->row.cells[0], "sequence");
}

/* Whether the row above one of units has the names, and is no mere title. */
static bool names_stand_above(const titles *t) {
    ocs_span first = ocs_row_cell(&t->above, t->margin);
    if (first.length == 0 || ocs_read_label(first).quantity != OCS_QUANTITY_UNSTATED ||
        ocs_is_one_of(first, "source") || holds_rigols_units(t)) {
        return t->above.count > 0;
    }
    /* PicoScope says "Time" in the user's language, over a unit in brackets. */
    return t->above.count == t->row.count && ocs_row_cell(&t->row, 0).text[0] == '(';
}

static void read_labels(titles *t, const ocs_row *row, bool are_units) {
    ocs_scope_layout *layout = t->layout;
    for (size_t i = t->margin; i < row->count && i < OCS_SCOPE_COLUMNS; i++) {
        ocs_scope_column *column = &layout->columns[i];
        ocs_span cell = row->cells[i];
        /* Rigol's Start and Increment stand among the names, over their values. */
        if (column->use == OCS_COLUMN_TITLES || read_timing_in_cell(layout, cell) ||
            (row == &t->above && read_timing(layout, cell, ocs_row_cell(&t->row, i)))) {
            column->use = OCS_COLUMN_TITLES;
            continue;
        }
        bool is_unit = are_units && read_unit(cell).quantity != OCS_QUANTITY_UNSTATED;
        apply_label(column, cell, is_unit);
        layout->count = i + 1 > layout->count ? i + 1 : layout->count;
    }
}

/* `row` is the last before the samples. */
static void read_last_titles(titles *t) {
    bool are_units = holds_only_units(t);
    /* Logic inputs have no unit, so a row of units may hold only that of the time. */
    bool has_names_above = are_units && t->row.count > t->margin && names_stand_above(t);
    t->layout->has_labels =
        has_names_above ||
        (t->row.count > t->margin + 1 && !is_number(ocs_row_cell(&t->row, t->margin)) &&
         (are_units || ocs_row_cell(&t->row, t->margin + 1).length > 0));
    if (!t->layout->has_labels) {
        return;
    }
    if (has_names_above) {
        read_labels(t, &t->above, false);
    }
    read_labels(t, &t->row, are_units);
}

/* sigrok labels its columns "logic" or with their unit, and names them in a comment. */
static void read_sigrok_names(titles *t, char *names) {
    for (size_t i = 0; i < t->layout->count && names != NULL; i++) {
        ocs_scope_column *column = &t->layout->columns[i];
        if (column->quantity != OCS_QUANTITY_SECONDS && column->quantity != OCS_QUANTITY_TIME) {
            names += strspn(names, " ");
            snprintf(column->name, sizeof column->name, "%s", strsep(&names, ","));
        }
    }
}

/* Goes over the titles again, now that their separator is known. */
static bool read_titles(titles *t, ocs_look_ahead *ahead, ocs_error *error) {
    ocs_scope_layout *layout = t->layout;
    char last[OCS_SCOPE_LINE_BYTES] = "";
    char names[OCS_SCOPE_LINE_BYTES] = "";
    bool has_line = true;
    uint64_t lines = layout->title_lines + (t->margin > 0 ? MARGIN_ROWS : 0);
    ahead->offset = 0;
    for (uint64_t i = 0; i < lines && has_line; i++) {
        if (!ocs_look_at_line(ahead, &has_line, error)) {
            return false;
        }
        ocs_row_split(&t->row, has_line ? ahead->line : "", layout->separator);
        read_title_row(t, i < layout->title_lines);
        sscanf(ahead->line, "; Channels (%*[0-9/]): %8000[^\n]", names);
        if (i < layout->title_lines && t->row.count > 0) {
            memcpy(t->above_line, last, strlen(last) + 1);
            memcpy(last, ahead->line, strlen(ahead->line) + 1);
        }
    }
    /* numpy writes its labels as a comment. */
    ocs_row_split(&t->row, last + (strncmp(last, "# ", 2) == 0), layout->separator);
    ocs_row_split(&t->above, t->above_line, layout->separator);
    read_last_titles(t);
    read_sigrok_names(t, names[0] != '\0' ? names : NULL);
    return true;
}

/* A title can be all numbers too. So numbers are the samples only once there is a long run of them,
 * or if no others follow words. */
static bool find_first_row(titles *t, ocs_look_ahead *ahead, ocs_error *error) {
    size_t first = 0;
    for (unsigned lines = 0, run = 0; lines < MAX_TITLE_LINES && run < SURE_RUN; lines++) {
        size_t offset = ahead->offset;
        bool has_line;
        if (!ocs_look_at_line(ahead, &has_line, error)) {
            return false;
        }
        if (!has_line) {
            break;
        }
        const char *line = ahead->line;
        char separator = find_separator(t, line);
        if (separator != '\0' && run++ == 0) {
            first = offset;
            t->layout->separator = separator;
            t->layout->title_lines = lines;
        } else if (separator == '\0' && !ocs_scope_is_comment(line, t->layout->separator) &&
                   isalpha((unsigned char)line[strspn(line, OCS_SEPARATORS " \"")])) {
            run = 0;
        }
    }
    bool ok = t->layout->separator == '\0' || read_titles(t, ahead, error);
    ahead->offset = first;
    return ok;
}

bool ocs_scope_read_titles(ocs_look_ahead *ahead, ocs_scope_layout *layout, ocs_error *error) {
    titles *t = calloc(1, sizeof *t);
    if (t == NULL) {
        return ocs_fail_memory(error);
    }
    t->layout = layout;
    bool ok = find_first_row(t, ahead, error);
    free(t);
    return ok;
}
