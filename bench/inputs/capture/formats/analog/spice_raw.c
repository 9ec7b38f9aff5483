/* SPICE's raw file: one plot after another, each a text header and then points in text or binary.
 * The first transient analysis is read. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/analog/spice_plot.h"
#include "capture/formats/lines.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define TITLE "Title:"
#define AFTER_FIRST_RUN "after the first of its transient analyses"
#define EXPORT_TEXT "in LTspice's waveform viewer choose File, Export data as text, and check that"

typedef struct spice_state {
    ocs_spice_plot plot;
    uint64_t points_read;
    bool has_lost_lines; /* binary data was passed, so lines have no numbers */
    const char *words;   /* the rest of the line at hand */
    double first, last;  /* times */
    char *file_point;    /* for LTspice's binary points, which are read from the file itself */
} spice_state;

static bool recognises(const char *head, size_t size) {
    static const char key[] = "No. Variables:";
    return strncmp(head, TITLE, strlen(TITLE)) == 0 && memmem(head, size, key, strlen(key)) != NULL;
}

static uint64_t line_of(const spice_state *raw, const ocs_capture *capture) {
    return raw->has_lost_lines ? 0 : ocs_text_line_number(capture->text);
}

static bool fail_here(const spice_state *raw, const ocs_capture *capture, ocs_error *error) {
    if (raw->has_lost_lines) {
        char place[32];
        snprintf(place, sizeof place, "point %" PRIu64, raw->points_read);
        ocs_fail_at(error, place, 0);
    }
    return ocs_capture_fail_at(capture, line_of(raw, capture), error);
}

static size_t value_bytes(const ocs_spice_plot *p) {
    return p->is_ltspice && !p->has_only_doubles ? sizeof(float) : sizeof(double);
}

static size_t point_bytes(const ocs_spice_plot *p) {
    size_t variables = (size_t)p->variables;
    return p->is_complex ? variables * 2 * sizeof(double)
                         : sizeof(double) + (variables - 1) * value_bytes(p);
}

/* Sets *bytes to the next binary point, or to NULL where the plot or the file ends. */
static bool take_binary_point(spice_state *raw, ocs_capture *capture, const char **bytes,
                              size_t *size, ocs_error *error) {
    size_t wanted = point_bytes(&raw->plot);
    if (raw->file_point != NULL) {
        *size = fread(raw->file_point, 1, wanted, capture->file);
        *bytes = *size == wanted ? raw->file_point : NULL;
        capture->fraction = fmin(1, (double)raw->points_read / ((double)raw->plot.points + 1));
        return !ferror(capture->file) || ocs_fail_errno(error, capture->facts.name);
    }
    if (!ocs_text_peek(capture->text, wanted, bytes, size, error)) {
        return false;
    }
    if (strncmp(*bytes, TITLE, strlen(TITLE)) == 0) {
        *size = 0;
    }
    if (*size < wanted) {
        *bytes = NULL;
    } else {
        ocs_text_skip(capture->text, wanted);
    }
    return true;
}

/* Passes what is left of a plot. */
static bool find_next_plot(spice_state *raw, ocs_capture *capture, bool *is_found,
                           ocs_error *error) {
    *is_found = false;
    if (raw->plot.is_ltspice) {
        return true; /* it writes one plot to a file */
    }
    const char *bytes = "";
    size_t size = 0;
    while (raw->plot.is_binary && bytes != NULL) {
        if (!take_binary_point(raw, capture, &bytes, &size, error)) {
            return false;
        }
    }
    *is_found = strncmp(raw->words, TITLE, strlen(TITLE)) == 0;
    for (char *line = ""; size == 0 && line != NULL && !*is_found;) {
        if (!ocs_text_line(capture->text, &line, error)) {
            return false;
        }
        *is_found = line != NULL && strncmp(line, TITLE, strlen(TITLE)) == 0;
    }
    return true;
}

/* Reads headers from the next one on, up to that of a transient analysis. */
static bool find_transient(spice_state *raw, ocs_capture *capture, bool *is_found,
                           ocs_error *error) {
    for (*is_found = true; *is_found;) {
        raw->words = "";
        if (!ocs_spice_read_plot(&raw->plot, capture, !raw->has_lost_lines, error)) {
            return false;
        }
        raw->has_lost_lines |= raw->plot.is_binary;
        if (raw->plot.has_time && !raw->plot.is_complex) {
            return true;
        }
        if (!find_next_plot(raw, capture, is_found, error)) {
            return false;
        }
    }
    return true;
}

/* LTspice writes its header in UTF-16, so the text reader has taken the points for text too. They
 * begin after the line "Binary:". */
static bool find_file_points(spice_state *raw, ocs_capture *capture, ocs_error *error) {
    if (raw->plot.is_by_variable || !ocs_source_is_plain_file(ocs_text_source(capture->text))) {
        ocs_fail(error, "LTspice's binary raw file is not read %s: " EXPORT_TEXT,
                 raw->plot.is_by_variable ? "in its Fast Access form" : "from a pipe or gzip");
        return ocs_capture_fail_at(capture, 0, error);
    }
    raw->file_point = malloc(point_bytes(&raw->plot));
    if (raw->file_point == NULL) {
        return ocs_fail_memory(error);
    }
    if (!ocs_capture_make_seekable(capture, error)) {
        return false;
    }
    static const char mark[] = "\nBinary:\n";
    bool is_wide = false;
    for (int matched = 0, c = 0; mark[matched] != '\0' && c != EOF;) {
        c = getc(capture->file);
        is_wide |= c == '\0';
        if (c != '\0' && c != '\r') {
            matched = c == mark[matched] ? matched + 1 : c == mark[0];
        }
    }
    if (is_wide) {
        getc(capture->file);
    }
    return true;
}

static bool open_raw(void *state, ocs_capture *capture, ocs_analog_channels *channels,
                     ocs_error *error) {
    spice_state *raw = state;
    capture->facts.format = "a SPICE raw file";
    bool is_found;
    if (!find_transient(raw, capture, &is_found, error)) {
        return false;
    }
    if (!is_found || raw->plot.count == 0) {
        ocs_fail(error,
                 is_found ? "the plot \"%s\" has no voltage: save those of the display's pins"
                          : "the plot \"%s\" is not one of volts over time: run a transient "
                            "analysis, with .tran",
                 raw->plot.name);
        return ocs_capture_fail_at(capture, 0, error);
    }
    if (raw->plot.voltages > raw->plot.count) {
        capture->facts.signals.advice =
            "The file has more voltages than these, and --pin can name any of them.";
        ocs_capture_remark(capture,
                           "Of the file's %" PRIu64 " voltages, %zu are read: name any other with "
                           "--pin.",
                           raw->plot.voltages, raw->plot.count);
    }
    if (raw->plot.is_ltspice && raw->plot.is_binary && !find_file_points(raw, capture, error)) {
        return false;
    }
    *channels = (ocs_analog_channels){.count = raw->plot.count, .has_uneven_steps = true};
    for (size_t i = 0; i < raw->plot.count; i++) {
        if (!ocs_signals_add(&capture->facts.signals, raw->plot.nodes[i].name, 1, i, error)) {
            return false;
        }
    }
    return true;
}

/* A point's time, and then its voltages. */
typedef struct point {
    double values[1 + OCS_MAX_CHANNELS];
    bool has_begun, is_whole;
} point;

static bool read_binary_point(spice_state *raw, ocs_capture *capture, point *p, ocs_error *error) {
    const char *bytes;
    size_t size;
    if (!take_binary_point(raw, capture, &bytes, &size, error)) {
        return false;
    }
    p->has_begun = size > 0;
    p->is_whole = bytes != NULL;
    if (!p->is_whole) {
        return true;
    }
    /* LTspice marks some points by the sign of their time. */
    p->values[0] = raw->plot.is_ltspice ? fabs(ocs_stored_double(bytes)) : ocs_stored_double(bytes);
    size_t each = value_bytes(&raw->plot);
    for (size_t i = 0; i < raw->plot.count; i++) {
        const char *value = bytes + sizeof(double) + (raw->plot.nodes[i].index - 1) * each;
        p->values[i + 1] =
            each == sizeof(float) ? ocs_stored_float(value) : ocs_stored_double(value);
    }
    return true;
}

/* Clears *has_number where the plot or the file ends. A last line without its end is left out, as
 * its number may be cut short. */
static bool read_number(spice_state *raw, ocs_capture *capture, double *number, bool *has_number,
                        ocs_error *error) {
    *has_number = false;
    while (*(raw->words += strspn(raw->words, OCS_BLANKS)) == '\0') {
        char *line;
        raw->words = "";
        if (!ocs_text_line(capture->text, &line, error)) {
            return false;
        }
        if (line == NULL || !ocs_text_line_was_ended(capture->text)) {
            return true;
        }
        raw->words = line;
    }
    if (strncmp(raw->words, TITLE, strlen(TITLE)) == 0) {
        return true;
    }
    char *end;
    *number = strtod(raw->words, &end);
    if (end == raw->words || strchr(OCS_BLANKS, *end) == NULL) {
        ocs_fail(error, "\"%.40s\" is not a number", raw->words);
        return fail_here(raw, capture, error);
    }
    raw->words = end;
    *has_number = true;
    return true;
}

static bool read_text_point(spice_state *raw, ocs_capture *capture, point *p, uint64_t *line,
                            ocs_error *error) {
    double number;
    if (!read_number(raw, capture, &number, &p->has_begun, error)) {
        return false;
    }
    if (p->has_begun && number != (double)raw->points_read) {
        ocs_fail(error, "point %" PRIu64 " must begin here, with its number", raw->points_read);
        return fail_here(raw, capture, error);
    }
    *line = line_of(raw, capture);
    p->is_whole = p->has_begun;
    size_t kept = 0;
    for (uint64_t i = 0; p->is_whole && i < raw->plot.variables; i++) {
        if (!read_number(raw, capture, &number, &p->is_whole, error)) {
            return false;
        }
        if (i == 0 || (kept <= raw->plot.count && raw->plot.nodes[kept - 1].index == i)) {
            p->values[kept++] = number;
        }
    }
    return true;
}

static bool end_plot(spice_state *raw, ocs_capture *capture, const point *last, ocs_error *error) {
    if (last->has_begun || raw->points_read < raw->plot.points) {
        capture->facts.truncation =
            last->has_begun ? "in the middle of a point" : "before the last of its points";
        return true;
    }
    bool is_found;
    if (!find_next_plot(raw, capture, &is_found, error) ||
        (is_found && !find_transient(raw, capture, &is_found, error))) {
        return false;
    }
    capture->facts.truncation = is_found ? AFTER_FIRST_RUN : NULL;
    return true;
}

static bool set_time(spice_state *raw, ocs_capture *capture, double seconds, ocs_time *time,
                     ocs_error *error) {
    if (raw->points_read == 0) {
        raw->first = raw->last = seconds;
        ocs_analog_set_origin(capture, seconds + raw->plot.offset);
    }
    if (seconds < raw->last) {
        return ocs_fail(error, "time runs backwards, to %g s", seconds);
    }
    double picoseconds = (seconds - raw->first) * OCS_SECOND;
    if (!(picoseconds < (double)OCS_TIME_MAX)) {
        return ocs_fail_time_overflow(error);
    }
    raw->last = seconds;
    *time = llround(picoseconds);
    return true;
}

static bool next_point(void *state, ocs_capture *capture, ocs_analog_sample *sample, bool *at_end,
                       ocs_error *error) {
    spice_state *raw = state;
    point p = {0};
    sample->line = 0;
    if (!(raw->plot.is_binary ? read_binary_point(raw, capture, &p, error)
                              : read_text_point(raw, capture, &p, &sample->line, error))) {
        return false;
    }
    *at_end = !p.is_whole;
    if (*at_end) {
        return end_plot(raw, capture, &p, error);
    }
    if (raw->plot.is_stepped && p.values[0] < raw->last) {
        capture->facts.truncation = AFTER_FIRST_RUN;
        *at_end = true;
        return true;
    }
    if (!set_time(raw, capture, p.values[0], &sample->time, error)) {
        return fail_here(raw, capture, error);
    }
    for (size_t i = 0; i < raw->plot.count; i++) {
        if (!(fabs(p.values[i + 1]) <= OCS_MOST_VOLTS)) {
            ocs_fail(error, "%s is at %g V, which no circuit reaches", raw->plot.nodes[i].name,
                     p.values[i + 1]);
            return fail_here(raw, capture, error);
        }
        sample->volts[i] = (float)p.values[i + 1];
    }
    raw->points_read++;
    return true;
}

static void close_raw(void *state) {
    spice_state *raw = state;
    free(raw->file_point);
}

const ocs_analog_source ocs_spice_source = {sizeof(spice_state), recognises, open_raw, next_point,
                                            close_raw};
