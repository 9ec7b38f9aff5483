#include "capture/formats/analog/spice_plot.h"

#include "capture/formats/analog/scope_labels.h"
#include "capture/formats/lines.h"

#include <inttypes.h>
#include <stdlib.h>

#define MAX_VARIABLES 1000000

/* Where a circuit has more nodes than there are channels, those that the user names come first,
 * and those inside a subcircuit or a device come last. */
static void add_node(ocs_spice_plot *p, const ocs_capture *capture, uint64_t index,
                     const char *name, ocs_span bare) {
    ocs_spice_node added = {.index = index};
    if (ocs_capture_is_named(capture, name)) {
        bare = (ocs_span){name, strlen(name)};
    }
    snprintf(added.name, sizeof added.name, "%.*s", (int)bare.length, bare.text);
    added.rank = ocs_capture_is_named(capture, added.name) ? 2 : !strpbrk(added.name, ".#:");
    p->voltages++;
    if (p->count == OCS_MAX_CHANNELS) {
        size_t worst = 0;
        for (size_t i = 0; i < p->count; i++) {
            worst = p->nodes[i].rank <= p->nodes[worst].rank ? i : worst;
        }
        if (added.rank <= p->nodes[worst].rank) {
            return;
        }
        memmove(&p->nodes[worst], &p->nodes[worst + 1], (--p->count - worst) * sizeof added);
    }
    p->nodes[p->count++] = added;
}

static bool read_variable(ocs_spice_plot *p, const ocs_capture *capture, const char *line,
                          uint64_t index, ocs_error *error) {
    uint64_t own;
    char name[128];
    char kind[32];
    line += strspn(line, OCS_BLANKS);
    if (!ocs_take_number(&line, 10, &own) || own != index || sscanf(line, "%127s", name) != 1 ||
        sscanf(line, "%*s %31s", kind) != 1) {
        return ocs_fail(error, "this is not the number, name and kind of variable %" PRIu64, index);
    }
    ocs_span whole = {name, strlen(name)};
    ocs_label label = ocs_read_label(whole);
    bool is_wrapped = strncasecmp(name, "v(", 2) == 0 && label.name.length > 0;
    if (index == 0) {
        p->has_time = strcasecmp(kind, "time") == 0;
    } else if (strcasecmp(kind, "voltage") == 0 ||
               (strcasecmp(kind, "notype") == 0 && label.quantity != OCS_QUANTITY_OTHER)) {
        add_node(p, capture, index, name, is_wrapped ? label.name : whole);
    }
    return true;
}

static bool read_count(const char *text, uint64_t most, uint64_t *count, ocs_error *error) {
    const char *end = text;
    return (ocs_take_number(&end, 10, count) && end[strspn(end, OCS_BLANKS)] == '\0' &&
            *count <= most) ||
           ocs_fail(error, "\"%.40s\" is not a count up to %" PRIu64, text, most);
}

static bool read_field(ocs_spice_plot *p, const char *line, ocs_error *error) {
    if (ocs_take(&line, "Plotname:")) {
        snprintf(p->name, sizeof p->name, "%s", line);
    } else if (ocs_take(&line, "Flags:")) {
        p->is_complex = strcasestr(line, "complex") != NULL;
        p->is_stepped = strcasestr(line, "stepped") != NULL;
        p->has_only_doubles = strcasestr(line, "double") != NULL;
        p->is_by_variable = strcasestr(line, "fastaccess") != NULL;
    } else if (ocs_take(&line, "Offset:")) {
        p->offset = strtod(line, NULL);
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

/* Before the list of variables, in it, or after it. Sets *is_last at "Values:". */
static bool read_line(ocs_spice_plot *p, const ocs_capture *capture, const char *line,
                      int64_t *listed, bool *is_last, ocs_error *error) {
    if (*listed < 0 && !ocs_take(&line, "Variables:")) {
        return read_field(p, line, error);
    }
    *listed += *listed < 0;
    if (line[0] == '\0') {
        return true;
    }
    if ((uint64_t)*listed < p->variables) {
        return read_variable(p, capture, line, (uint64_t)(*listed)++, error);
    }
    *is_last = p->variables > 0 && ocs_take(&line, "Values:");
    return *is_last || ocs_fail(error,
                                "\"Values:\" or \"Binary:\" must follow the %" PRIu64
                                " variables that the header counts",
                                p->variables);
}

bool ocs_spice_read_plot(ocs_spice_plot *plot, ocs_capture *capture, bool has_line_numbers,
                         ocs_error *error) {
    *plot = (ocs_spice_plot){0};
    int64_t listed = -1;
    for (bool is_last = false; !is_last;) {
        bool has_all = listed > 0 && (uint64_t)listed == plot->variables;
        if (has_all && !take_binary_mark(capture->text, &plot->is_binary, error)) {
            return false;
        }
        if (plot->is_binary) {
            break;
        }
        char *line;
        if (!ocs_text_line(capture->text, &line, error)) {
            return false;
        }
        if (line == NULL ? !ocs_fail(error, "the file ends inside the header of a plot")
                         : !read_line(plot, capture, line, &listed, &is_last, error)) {
            return ocs_capture_fail_at(
                capture, has_line_numbers ? ocs_text_line_number(capture->text) : 0, error);
        }
    }
    return true;
}
