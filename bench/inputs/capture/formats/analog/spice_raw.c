/* SPICE's raw file, as ngspice writes it: one plot after another, each a text header and then
 * points in text or as doubles. The first transient analysis is read. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/analog/scope_labels.h"
#include "capture/formats/lines.h"

#include <endian.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define MAX_VARIABLES 1000000
#define TITLE "Title:"
#define AFTER_FIRST_RUN "after the first of its transient analyses"

typedef struct plot {
    char name[64];
    uint64_t variables, points; /* ngspice leaves 0 points if it was stopped, or wrote to a pipe */
    bool is_complex, is_binary, is_ltspice, has_time;
    uint64_t points_read;
} plot;

/* A variable that is a voltage. */
typedef struct node {
    uint64_t index;
    unsigned rank;
    char name[128];
} node;

typedef struct spice_state {
    plot plot;
    node nodes[OCS_MAX_CHANNELS];
    size_t count;
    uint64_t voltages;
    bool has_lost_lines; /* binary data was passed, so lines have no numbers */
    const char *words;   /* the rest of the line at hand */
    double first, last;  /* times */
} spice_state;

static bool recognises(const char *head, size_t size) {
    static const char key[] = "\nNo. Variables:";
    return strncmp(head, TITLE, strlen(TITLE)) == 0 && memmem(head, size, key, strlen(key)) != NULL;
}

static uint64_t line_of(const spice_state *raw, const ocs_capture *capture) {
    return raw->has_lost_lines ? 0 : ocs_text_line_number(capture->text);
}

static bool fail_here(const spice_state *raw, const ocs_capture *capture, ocs_error *error) {
    if (raw->plot.is_binary) {
        char point[32];
        snprintf(point, sizeof point, "point %" PRIu64, raw->plot.points_read);
        ocs_fail_at(error, point, 0);
    }
    return ocs_capture_fail_at(capture, line_of(raw, capture), error);
}

/* Where a circuit has more nodes than there are channels, those that the user names come first,
 * and those inside a subcircuit or a device come last. */
static void add_node(spice_state *raw, const ocs_capture *capture, uint64_t index, const char *name,
                     ocs_span bare) {
    node added = {.index = index};
    if (ocs_capture_is_named(capture, name)) {
        bare = (ocs_span){name, strlen(name)};
    }
    snprintf(added.name, sizeof added.name, "%.*s", (int)bare.length, bare.text);
    added.rank = ocs_capture_is_named(capture, added.name) ? 2 : !strpbrk(added.name, ".#:");
    raw->voltages++;
    if (raw->count == OCS_MAX_CHANNELS) {
        size_t worst = 0;
        for (size_t i = 0; i < raw->count; i++) {
            worst = raw->nodes[i].rank <= raw->nodes[worst].rank ? i : worst;
        }
        if (added.rank <= raw->nodes[worst].rank) {
            return;
        }
        memmove(&raw->nodes[worst], &raw->nodes[worst + 1], (--raw->count - worst) * sizeof added);
    }
    raw->nodes[raw->count++] = added;
}

static bool read_variable(spice_state *raw, const ocs_capture *capture, const char *line,
                          uint64_t index, ocs_error *error) {
    uint64_t own;
    char name[128];
    char kind[32];
    line += strspn(line, OCS_BLANKS);
    if (!ocs_take_number(&line, 10, &own) || own != index ||
        sscanf(line, "%127s", name) != 1 || sscanf(line, "%*s %31s", kind) != 1) {
        return ocs_fail(error, "this is not the number, name and kind of variable %" PRIu64, index);
    }
    ocs_span whole = {name, strlen(name)};
    ocs_label label = ocs_read_label(whole);
    bool is_wrapped = strncasecmp(name, "v(", 2) == 0 && label.name.length > 0;
    if (index == 0) {
        raw->plot.has_time = strcasecmp(kind, "time") == 0;
    } else if (strcasecmp(kind, "voltage") == 0 ||
               (strcasecmp(kind, "notype") == 0 && label.quantity != OCS_QUANTITY_OTHER)) {
        add_node(raw, capture, index, name, is_wrapped ? label.name : whole);
    }
    return true;
}

static bool read_count(const char *text, uint64_t most, uint64_t *count, ocs_error *error) {
    const char *end = text;
    return (ocs_take_number(&end, 10, count) && end[strspn(end, OCS_BLANKS)] == '\0' &&
            *count <= most) ||
           ocs_fail(error, "\"%.40s\" is not a count up to %" PRIu64, text, most);
}

static bool read_field(plot *p, const char *line, ocs_error *error) {
    if (ocs_take(&line, "Plotname:")) {
        snprintf(p->name, sizeof p->name, "%s", line);
    } else if (ocs_take(&line, "Flags:")) {
        p->is_complex = strcasestr(line, "complex") != NULL;
    } else if (ocs_take(&line, "Command:")) {
        p->is_ltspice |= strcasestr(line, "LTspice") != NULL;
    } else if (ocs_take(&line, "No. Variables:")) {
        return read_count(line, MAX_VARIABLES, &p->variables, error);
    } else if (ocs_take(&line, "No. Points:")) {
        return read_count(line, INT64_MAX, &p->points, error);
    }
    return true;
}

/* The line before binary data is passed as bytes, since the data may begin with a line end. */
static bool take_binary_mark(ocs_text_reader *text, bool *is_binary, ocs_error *error) {
    const char *bytes;
    size_t size;
    if (!ocs_text_peek(text, strlen("\nBinary:\r\n"), &bytes, &size, error)) {
        return false;
    }
    const char *at = bytes + (bytes[0] == '\n');
    *is_binary = strncmp(at, "Binary:\n", 8) == 0 || strncmp(at, "Binary:\r\n", 9) == 0;
    if (*is_binary) {
        ocs_text_skip(text, (size_t)(strchr(at, '\n') + 1 - bytes));
    }
    return true;
}

/* Reads up to the first point. */
static bool read_header(spice_state *raw, ocs_capture *capture, ocs_error *error) {
    plot *p = &raw->plot;
    *p = (plot){0};
    raw->count = raw->voltages = 0;
    raw->words = "";
    bool in_list = false;
    for (uint64_t listed = 0;;) {
        bool is_complete = in_list && listed == p->variables && listed > 0;
        if (is_complete && !take_binary_mark(capture->text, &p->is_binary, error)) {
            return false;
        }
        if (p->is_binary) {
            raw->has_lost_lines = true;
            return true;
        }
        char *own;
        if (!ocs_text_line(capture->text, &own, error)) {
            return false;
        }
        const char *line = own;
        bool ok = true;
        if (line == NULL) {
            ok = ocs_fail(error, "the file ends inside the header of a plot");
        } else if (is_complete && ocs_take(&line, "Values:")) {
            return true;
        } else if (is_complete) {
            ok = line[0] == '\0' || ocs_fail(error, "\"Values:\" or \"Binary:\" must follow the "
                                                    "variables that \"No. Variables\" counts");
        } else if (in_list || ocs_take(&line, "Variables:")) {
            in_list = true;
            ok = line[0] == '\0' || read_variable(raw, capture, line, listed++, error);
        } else {
            ok = read_field(p, line, error);
        }
        if (!ok) {
            return fail_here(raw, capture, error);
        }
    }
}

static size_t point_bytes(const plot *p) {
    return (size_t)p->variables * sizeof(double) * (p->is_complex ? 2 : 1);
}

/* Sets *bytes to the next binary point, or to NULL where the plot or the file ends. */
static bool take_binary_point(spice_state *raw, ocs_capture *capture, const char **bytes,
                              size_t *size, ocs_error *error) {
    size_t wanted = point_bytes(&raw->plot);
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
        if (!read_header(raw, capture, error)) {
            return false;
        }
        if (raw->plot.is_ltspice && raw->plot.is_binary) {
            ocs_fail(error, "this is LTspice's binary raw file, which is analog: in its waveform "
                            "viewer choose File, Export data as text, and check that");
            return ocs_capture_fail_at(capture, 0, error);
        }
        if (raw->plot.has_time && !raw->plot.is_complex) {
            return true;
        }
        if (!find_next_plot(raw, capture, is_found, error)) {
            return false;
        }
    }
    return true;
}

static bool open_raw(void *state, ocs_capture *capture, ocs_channels *channels, ocs_error *error) {
    spice_state *raw = state;
    capture->facts.format = "a SPICE raw file";
    bool is_found;
    if (!find_transient(raw, capture, &is_found, error)) {
        return false;
    }
    if (!is_found || raw->count == 0) {
        ocs_fail(error,
                 is_found ? "the plot \"%s\" has no voltage: save those of the display's pins"
                          : "the plot \"%s\" is not one of volts over time: run a transient "
                            "analysis, with .tran",
                 raw->plot.name);
        return ocs_capture_fail_at(capture, 0, error);
    }
    if (raw->voltages > raw->count) {
        ocs_capture_remark(capture,
                           "Of the file's %" PRIu64 " voltages, %zu are read: name any other with "
                           "--pin.",
                           raw->voltages, raw->count);
    }
    *channels = (ocs_channels){.count = raw->count, .has_uneven_steps = true};
    for (size_t i = 0; i < raw->count; i++) {
        if (!ocs_signals_add(&capture->facts.signals, raw->nodes[i].name, 1, i, error)) {
            return false;
        }
    }
    return true;
}

static double double_at(const char *bytes, uint64_t index) {
    uint64_t bits;
    memcpy(&bits, bytes + index * sizeof bits, sizeof bits);
    bits = le64toh(bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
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
    for (size_t i = 0; p->is_whole && i <= raw->count; i++) {
        p->values[i] = double_at(bytes, i == 0 ? 0 : raw->nodes[i - 1].index);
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
    if (p->has_begun && number != (double)raw->plot.points_read) {
        ocs_fail(error, "point %" PRIu64 " must begin here, with its number",
                 raw->plot.points_read);
        return fail_here(raw, capture, error);
    }
    *line = line_of(raw, capture);
    p->is_whole = p->has_begun;
    size_t kept = 0;
    for (uint64_t i = 0; p->is_whole && i < raw->plot.variables; i++) {
        if (!read_number(raw, capture, &number, &p->is_whole, error)) {
            return false;
        }
        if (i == 0 || (kept <= raw->count && raw->nodes[kept - 1].index == i)) {
            p->values[kept++] = number;
        }
    }
    return true;
}

static bool end_plot(spice_state *raw, ocs_capture *capture, const point *last, ocs_error *error) {
    if (last->has_begun || raw->plot.points_read < raw->plot.points) {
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
    if (raw->plot.points_read == 0) {
        raw->first = raw->last = seconds;
        if (seconds != 0) {
            snprintf(capture->facts.origin, sizeof capture->facts.origin, "%.12g s", seconds);
        }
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

static bool next_point(void *state, ocs_capture *capture, ocs_sample *sample, bool *at_end,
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
    if (!set_time(raw, capture, p.values[0], &sample->time, error)) {
        return fail_here(raw, capture, error);
    }
    for (size_t i = 0; i < raw->count; i++) {
        if (!(fabs(p.values[i + 1]) <= OCS_MOST_VOLTS)) {
            ocs_fail(error, "%s is at %g V, which no circuit reaches", raw->nodes[i].name,
                     p.values[i + 1]);
            return fail_here(raw, capture, error);
        }
        sample->volts[i] = (float)p.values[i + 1];
    }
    raw->plot.points_read++;
    return true;
}

static void close_raw(void *state) {
    (void)state;
}

const ocs_analog_source ocs_spice_source = {sizeof(spice_state), recognises, open_raw, next_point,
                                            close_raw};
