/* A finding's close-up as a timing diagram. */
#include "report/axis.h"
#include "report/html.h"

#include <string.h>

#define WIDTH 1180
#define LEFT 64
#define RIGHT (WIDTH - 8)
#define ROW_PITCH 28
#define ROW_HEIGHT 17
#define LETTER_WIDTH 7.3
#define LABEL_PITCH 17

/* Places are whole numbers, so that no locale can put a comma in them. */
typedef struct drawing {
    FILE *out;
    const ocs_excerpt *excerpt;
    const ocs_signals *signals;
    ocs_axis axis;
    int top, bottom; /* of the rows */
} drawing;

static int x_of(const drawing *d, ocs_time time) {
    return (int)(ocs_axis_place(&d->axis, time) + 0.5);
}

static int width_of(const char *text) {
    return (int)((double)strlen(text) * LETTER_WIDTH);
}

/* `text` is our own, and needs no escaping. */
static void put_text(const drawing *d, const char *style, int x, int y, const char *text) {
    fprintf(d->out, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>", style, x, y, text);
}

/* A supply is of interest only if it is ever off. */
static bool has_row(const drawing *d, unsigned signal) {
    const ocs_signal *pin = &d->signals->list[signal];
    bool is_ever_off = false;
    for (size_t i = 0; i < d->excerpt->count; i++) {
        is_ever_off |= d->excerpt->changes[i].signal == signal && d->excerpt->changes[i].value == 0;
    }
    return !(pin->source & OCS_PIN_SUPPLIES) || is_ever_off;
}

/* The area under it is tinted, so that a level which never changes can be read. */
static void draw_wire(const drawing *d, unsigned signal, int y) {
    for (int is_line = 0; is_line <= 1; is_line++) {
        fputs(is_line ? "<path d=\"" : "<path class=\"high\" d=\"", d->out);
        for (size_t i = 0; i < d->excerpt->count; i++) {
            const ocs_change *change = &d->excerpt->changes[i];
            if (change->signal == signal) {
                fprintf(d->out, i == signal ? "M%d %d" : "H%dV%d", x_of(d, change->time),
                        change->value ? y : y + ROW_HEIGHT);
            }
        }
        fprintf(d->out, "H%d", RIGHT);
        if (!is_line) {
            fprintf(d->out, "V%dH%dZ", y + ROW_HEIGHT, LEFT);
        }
        fputs("\"/>", d->out);
    }
}

/* A bus holding one value. The longer of two labels that fits is used. */
static void draw_cell(const drawing *d, int left, int right, int y, unsigned value,
                      const char *meaning) {
    if (right <= left) {
        return;
    }
    int slope = right - left < 6 ? 0 : 3;
    fprintf(d->out, "<path%s d=\"M%d %dL%d %dH%dL%d %dL%d %dH%dZ\"/>",
            value == OCS_VALUE_UNKNOWN ? " class=\"unknown\"" : "", left, y + ROW_HEIGHT / 2,
            left + slope, y, right - slope, right, y + ROW_HEIGHT / 2, right - slope,
            y + ROW_HEIGHT, left + slope);
    char label[96];
    snprintf(label, sizeof label, "%02Xh%s%s", value, meaning ? " " : "", meaning ? meaning : "");
    if (width_of(label) > right - left - 4) {
        label[2] = '\0';
    }
    if (value != OCS_VALUE_UNKNOWN && width_of(label) <= right - left - 2) {
        put_text(d, "", (left + right) / 2, y + ROW_HEIGHT - 4, label);
    }
}

static void draw_data_bus(const drawing *d, unsigned signal, int y) {
    const ocs_change *held = &d->excerpt->changes[signal];
    for (size_t i = d->signals->count; i < d->excerpt->count; i++) {
        const ocs_change *change = &d->excerpt->changes[i];
        if (change->signal == signal) {
            draw_cell(d, x_of(d, held->time), x_of(d, change->time), y, held->value, NULL);
            held = change;
        }
    }
    draw_cell(d, x_of(d, held->time), RIGHT, y, held->value, NULL);
}

/* A word lies under the edges that carried it, and so ends where it is latched. */
static void draw_words(const drawing *d, int y) {
    const ocs_change *changes = d->excerpt->changes;
    const ocs_change *byte = &changes[d->signals->pin_count + OCS_DERIVED_BYTE];
    const ocs_change *meaning = &changes[d->signals->pin_count + OCS_DERIVED_MEANING];
    int left = LEFT;
    bool is_latched = false;
    for (size_t i = d->signals->count; i < d->excerpt->count; i++) {
        byte = changes[i].signal == byte->signal ? &changes[i] : byte;
        meaning = changes[i].signal == meaning->signal ? &changes[i] : meaning;
        is_latched |= changes[i].signal == d->signals->pin_count + OCS_DERIVED_TOGGLE;
        if (is_latched && (i + 1 == d->excerpt->count || changes[i + 1].time > changes[i].time)) {
            draw_cell(d, left, x_of(d, changes[i].time), y, byte->value, meaning->text);
            left = x_of(d, changes[i].time);
            is_latched = false;
        }
    }
}

static void draw_rows(const drawing *d) {
    int y = d->top;
    for (unsigned signal = 0; signal < d->signals->pin_count; signal++) {
        if (!has_row(d, signal)) {
            continue;
        }
        put_text(d, "end", LEFT - 10, y + ROW_HEIGHT - 4, d->signals->list[signal].name);
        if (d->signals->list[signal].kind == OCS_SIGNAL_WIRE) {
            draw_wire(d, signal, y);
        } else {
            draw_data_bus(d, signal, y);
        }
        y += ROW_PITCH;
    }
    put_text(d, "end", LEFT - 10, y + ROW_HEIGHT - 4, "word");
    draw_words(d, y);
}

/* Ticks give the time from `origin`, at those points that have room for a label. */
static void draw_ticks(const drawing *d, ocs_time origin) {
    int origin_x = x_of(d, origin), free_from = 0;
    char origin_label[OCS_TIME_TEXT_SIZE];
    int origin_reach = width_of(ocs_time_text(origin, origin_label, sizeof origin_label)) / 2 + 8;
    for (size_t i = 0; i < d->axis.count; i++) {
        ocs_time offset = d->axis.times[i] - origin;
        char label[OCS_TIME_TEXT_SIZE + 1] = "+";
        ocs_time_text(offset == 0 ? origin : offset, label + (offset > 0), OCS_TIME_TEXT_SIZE);
        int x = x_of(d, d->axis.times[i]), reach = width_of(label) / 2;
        int centre = x + reach > WIDTH ? WIDTH - reach : x;
        bool is_clear = x + reach < origin_x - origin_reach || x - reach > origin_x + origin_reach;
        bool is_edge = i > 0 && i + 1 < d->axis.count;
        if (offset == 0 || (is_edge && is_clear && centre - reach >= free_from)) {
            fprintf(d->out, "<path class=\"axis\" d=\"M%d %dv5\"/>", x, d->bottom);
            put_text(d, offset == 0 ? "" : "axis", centre, d->bottom + 18, label);
            free_from = centre + reach + 24;
        }
    }
}

static void draw_axis(const drawing *d, ocs_time origin) {
    fprintf(d->out, "<path class=\"axis\" d=\"M%d %dH%d\"/>", LEFT, d->bottom, RIGHT);
    for (size_t i = 1; i < d->axis.count; i++) {
        if (ocs_axis_skips(&d->axis, i)) {
            int x = (int)(d->axis.places[i - 1] + d->axis.places[i]) / 2;
            fprintf(d->out,
                    "<rect class=\"skip\" x=\"%d\" y=\"%d\" width=\"5\" height=\"%d\">"
                    "<title>idle time left out</title></rect>",
                    x - 2, d->top - 3, d->bottom - d->top + 7);
        }
    }
    draw_ticks(d, origin);
}

/* A dimension line, with its label on whichever side has room. */
static void draw_dimension(const drawing *d, const char *style, int from, int to, int y,
                           const char *label) {
    int left = from < to ? from : to, right = from < to ? to : from;
    fprintf(d->out, "<path class=\"%s\" d=\"M%d %dv8m0 -4H%dm0 -4v8\"/>", style, left, y - 4,
            right);
    bool fits_right = right + 8 + width_of(label) <= WIDTH;
    char styles[32];
    snprintf(styles, sizeof styles, "%s %s", style, fits_right ? "start" : "end");
    if (fits_right || left - 8 >= width_of(label)) {
        put_text(d, styles, fits_right ? right + 8 : left - 8, y + 4, label);
    } else {
        put_text(d, styles, right - 8, y + LABEL_PITCH - 4, label);
    }
}

static void draw_upright(const drawing *d, const char *style, int x, int y) {
    fprintf(d->out, "<path class=\"%s dashed\" d=\"M%d %dV%d\"/>", style, x, y, d->bottom);
}

static void draw_breach(const drawing *d, const ocs_finding_group *group) {
    int since = x_of(d, group->since), until = x_of(d, group->time);
    int limit = x_of(d, group->since + group->limit), y = 9;
    char time[OCS_TIME_TEXT_SIZE], label[96];
    fprintf(d->out, "<rect class=\"mark\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
            since < until ? since : until, y, since < until ? until - since : since - until,
            d->bottom - y);
    snprintf(label, sizeof label, "%s: %s", strchr(ocs_rule_get(group->rule)->name, '.') + 1,
             ocs_time_text(group->time - group->since, time, sizeof time));
    draw_dimension(d, "mark", since, until, y, label);
    snprintf(label, sizeof label, "at least %s", ocs_time_text(group->limit, time, sizeof time));
    draw_dimension(d, "limit", since, limit, y + LABEL_PITCH, label);
    draw_upright(d, "limit", limit, y + LABEL_PITCH);
    draw_upright(d, "mark", since, y);
    draw_upright(d, "mark", until, y);
}

void ocs_svg_close_up(FILE *out, const ocs_excerpt *excerpt, const ocs_signals *signals,
                      const ocs_finding_group *group) {
    const char *rule = ocs_rule_get(group->rule)->name;
    bool is_breach = ocs_rule_is_timing(group->rule);
    drawing d = {.out = out, .excerpt = excerpt, .signals = signals};
    ocs_axis_init(&d.axis, excerpt, signals, group, LEFT, RIGHT);
    d.top = (is_breach ? 2 : 1) * LABEL_PITCH + 8;
    d.bottom = d.top + ROW_PITCH;
    for (unsigned signal = 0; signal < signals->pin_count; signal++) {
        d.bottom += has_row(&d, signal) ? ROW_PITCH : 0;
    }
    fprintf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Waveform around %s\">",
            WIDTH, d.bottom + 24, rule);
    draw_rows(&d);
    draw_axis(&d, is_breach ? group->since : group->time);
    if (is_breach) {
        draw_breach(&d, group);
    } else {
        draw_dimension(&d, "mark", x_of(&d, group->time), x_of(&d, group->time), 9, rule);
        draw_upright(&d, "mark", x_of(&d, group->time), 9);
    }
    fputs("</svg>", out);
}
