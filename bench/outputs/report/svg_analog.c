/* The analog trace around a finding: a lane for each pin, with VIL, VIH and what was measured. */
#include "report/html.h"

#include <string.h>

#define WIDTH 1180
#define LEFT 64
#define RIGHT (WIDTH - 96)
#define TOP 42
#define LANE_HEIGHT 130
#define LANE_PITCH 156
#define LETTER_WIDTH 8

/* Places and voltages are printed as whole numbers, so that no locale can put a comma in them. */
typedef struct drawing {
    FILE *out;
    const ocs_analog_view *view;
    float least, most; /* volts at the foot and at the head of each lane */
    int bottom;
} drawing;

static int x_of(const drawing *d, ocs_time time) {
    double place = (double)(time - d->view->from) / (double)(d->view->to - d->view->from);
    return LEFT + (int)((place < 0 ? 0 : place > 1 ? 1 : place) * (RIGHT - LEFT) + 0.5);
}

static int y_of(const drawing *d, size_t lane, float volts) {
    return TOP + (int)lane * LANE_PITCH +
           (int)((d->most - volts) / (d->most - d->least) * LANE_HEIGHT + 0.5f);
}

static char *volts_text(const char *prefix, float volts, char *text, size_t size) {
    int hundredths = (int)((volts < 0 ? -volts : volts) * 100 + 0.5f);
    snprintf(text, size, "%s%s%d.%02d V", prefix, volts < 0 && hundredths > 0 ? "-" : "",
             hundredths / 100, hundredths % 100);
    return text;
}

static void include(drawing *d, float volts) {
    d->least = volts < d->least ? volts : d->least;
    d->most = volts > d->most ? volts : d->most;
}

/* `text` is our own, and needs no escaping. */
static void put_text(const drawing *d, const char *style, int x, int y, const char *text) {
    fprintf(d->out, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>", style, x, y, text);
}

static void draw_level(const drawing *d, size_t lane, const char *name, float volts) {
    char label[32];
    int y = y_of(d, lane, volts);
    fprintf(d->out, "<path class=\"axis dashed\" d=\"M%d %dH%d\"/>", LEFT, y, RIGHT);
    put_text(d, "axis start", RIGHT + 6, y + 4, volts_text(name, volts, label, sizeof label));
}

static void draw_lane(const drawing *d, size_t index) {
    const ocs_view_lane *lane = &d->view->lanes[index];
    put_text(d, "end", LEFT - 10, y_of(d, index, (d->view->vil + d->view->vih) / 2) + 4,
             lane->name);
    draw_level(d, index, "VIH ", d->view->vih);
    draw_level(d, index, "VIL ", d->view->vil);
    fputs("<path class=\"trace\" d=\"", d->out);
    for (size_t i = 0; i < lane->count; i++) {
        fprintf(d->out, "%c%d %d", i == 0 ? 'M' : 'L',
                LEFT + (int)(lane->points[i].place * (RIGHT - LEFT) + 0.5f),
                y_of(d, index, lane->points[i].volts));
    }
    fputs("\"/>", d->out);
}

/* A dimension line with its uprights, and its label on whichever side has room. */
static void draw_span(const drawing *d, const char *style, ocs_time from, ocs_time to, int y,
                      const char *label) {
    int left = x_of(d, from < to ? from : to), right = x_of(d, from < to ? to : from);
    bool fits_right = right + LETTER_WIDTH * (int)(strlen(label) + 1) <= WIDTH;
    char styles[32];
    fprintf(d->out, "<path class=\"%s\" d=\"M%d %dH%d\"/>", style, left, y, right);
    fprintf(d->out, "<path class=\"%s dashed\" d=\"M%d %dV%dM%d %dV%d\"/>", style, left, y - 4,
            d->bottom, right, y - 4, left == right ? y - 4 : d->bottom);
    snprintf(styles, sizeof styles, "%s %s", style, fits_right ? "start" : "end");
    put_text(d, styles, fits_right ? right + 8 : left - 8, y + 4, label);
}

static void draw_interval(const drawing *d, const ocs_finding_group *group) {
    ocs_time since = d->view->since, time = d->view->time;
    int left = x_of(d, since < time ? since : time), right = x_of(d, since < time ? time : since);
    char text[OCS_TIME_TEXT_SIZE], label[96];
    fprintf(d->out, "<rect class=\"mark\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>", left,
            TOP - 4, right - left, d->bottom - TOP + 4);
    snprintf(label, sizeof label, "at %s %s", time - since > group->limit ? "most" : "least",
             ocs_time_text(group->limit, text, sizeof text));
    draw_span(d, "limit", since, since + group->limit, 26, label);
    snprintf(label, sizeof label, "%s: %s", strchr(ocs_rule_get(group->rule)->name, '.') + 1,
             ocs_time_text(time - since, text, sizeof text));
    draw_span(d, "mark", since, time, 9, label);
}

static void draw_voltage(const drawing *d, const ocs_finding_group *group) {
    const ocs_analog_view *view = d->view;
    char label[32];
    if (group->rule == OCS_RULE_LEVEL_MAXIMUM) {
        draw_level(d, 0, view->bound > 0 ? "max " : "min ", view->bound);
    }
    draw_span(d, "mark", view->time, view->time, 26,
              volts_text("", view->volts, label, sizeof label));
    fprintf(d->out, "<circle class=\"mark\" cx=\"%d\" cy=\"%d\" r=\"4\"/>", x_of(d, view->time),
            y_of(d, 0, view->volts));
}

static void draw_axis(const drawing *d) {
    char text[OCS_TIME_TEXT_SIZE];
    fprintf(d->out, "<path class=\"axis\" d=\"M%d %dv-5H%dv5\"/>", LEFT, d->bottom + 5, RIGHT);
    put_text(d, "axis start", LEFT, d->bottom + 18,
             ocs_time_text(d->view->from, text, sizeof text));
    put_text(d, "axis end", RIGHT, d->bottom + 18, ocs_time_text(d->view->to, text, sizeof text));
}

void ocs_svg_analog_view(FILE *out, const ocs_finding_group *group) {
    const ocs_analog_view *view = group->view;
    bool is_time = ocs_rule_is_timing(group->rule);
    drawing d = {out, view, 0, view->vil + view->vih, TOP + (int)view->lane_count * LANE_PITCH};
    include(&d, is_time ? 0 : view->bound);
    for (const ocs_view_lane *lane = view->lanes; lane < view->lanes + view->lane_count; lane++) {
        for (size_t i = 0; i < lane->count; i++) {
            include(&d, lane->points[i].volts);
        }
    }
    fprintf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Analog trace around %s\">",
            WIDTH, d.bottom + 24, ocs_rule_get(group->rule)->name);
    for (size_t i = 0; i < view->lane_count; i++) {
        draw_lane(&d, i);
    }
    draw_axis(&d);
    (is_time ? draw_interval : draw_voltage)(&d, group);
    fputs("</svg>", out);
}
