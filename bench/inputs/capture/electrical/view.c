/* Cuts the trace around a new finding out of the window, for the HTML page. */
#include "capture/electrical/meter_state.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_SAMPLES = 8, /* on each side of what was measured */
    CLIMBS_AROUND = 10, /* in the time from the limit to the peak of an overshoot */
    COLUMNS = OCS_VIEW_POINTS / 2 - 2
};

static void add_point(ocs_view_lane *lane, const ocs_analog_view *view, const ocs_pin_trace *trace,
                      uint64_t row) {
    double place =
        (double)(ocs_trace_time(trace, row) - view->from) / (double)(view->to - view->from);
    if (lane->count < OCS_VIEW_POINTS && !isnan(ocs_trace_volts(trace, row))) {
        lane->points[lane->count].place = (float)fmin(fmax(place, 0), 1);
        lane->points[lane->count++].volts = ocs_trace_volts(trace, row);
    }
}

/* Each column of the picture keeps its lowest and its highest sample, so that no peak is lost. */
static void add_lane(ocs_analog_view *view, const ocs_metered_pin *pin) {
    const ocs_pin_trace *trace = &pin->trace;
    ocs_view_lane *lane = &view->lanes[view->lane_count++];
    memcpy(lane->name, pin->name, sizeof lane->name);
    ocs_time width = (view->to - view->from) / COLUMNS + 1;
    uint64_t row = ocs_trace_find(trace, view->from), end = ocs_trace_find(trace, view->to - 1) + 2;
    for (end = end < trace->window->end ? end : trace->window->end; row < end;) {
        uint64_t lowest = row, highest = row;
        ocs_time until = ocs_trace_time(trace, row) + width;
        for (; row < end && ocs_trace_time(trace, row) < until; row++) {
            lowest = ocs_trace_volts(trace, row) < ocs_trace_volts(trace, lowest) ? row : lowest;
            highest = ocs_trace_volts(trace, row) > ocs_trace_volts(trace, highest) ? row : highest;
        }
        add_point(lane, view, trace, lowest < highest ? lowest : highest);
        if (lowest != highest) {
            add_point(lane, view, trace, lowest < highest ? highest : lowest);
        }
    }
}

static ocs_time larger(ocs_time one, ocs_time other) {
    return one > other ? one : other;
}

/* A level is shown with the clocks around it, and a brief overshoot with its edge. */
static ocs_time reach_of(const ocs_meter *meter, const ocs_finding_group *group) {
    if (ocs_rule_is_timing(group->rule)) {
        ocs_time length = larger(group->time - group->since, group->since - group->time);
        for (size_t i = 0; i < 2; i++) {
            const ocs_slope *slope =
                meter->shown_pins[i] == 0
                    ? NULL
                    : ocs_latest_slope(&meter->pins[__builtin_ctz(meter->shown_pins[i])]);
            length = slope != NULL ? larger(length, slope->end.time - slope->begin.time) : length;
        }
        return larger(length, group->limit);
    }
    const ocs_ac_margin *cycle = &meter->model->margins[OCS_T_CYCLE];
    if (group->rule == OCS_RULE_LEVEL_MAXIMUM && group->severity != OCS_ERROR) {
        ocs_time climb = larger(group->time - group->since, meter->facts->sample_period);
        return CLIMBS_AROUND * (climb < OCS_SECOND ? climb : OCS_SECOND);
    }
    return cycle->exercised ? cycle->worst : 4 * cycle->limit.time;
}

/* False if the window no longer holds what was measured. */
static bool frame(const ocs_meter *meter, const ocs_finding_group *group,
                  const ocs_pin_trace *trace, ocs_analog_view *view) {
    const ocs_window *window = &meter->window;
    view->time = group->time;
    view->since = ocs_rule_is_timing(group->rule) ? group->since : group->time;
    ocs_time first = -larger(-view->since, -view->time), last = larger(view->since, view->time);
    ocs_time reach = larger(reach_of(meter, group), FEWEST_SAMPLES * trace->period / 2);
    reach = 2 * (reach < OCS_TIME_MAX / 4 ? reach : OCS_TIME_MAX / 4);
    view->from = larger(first - reach, ocs_trace_time(trace, window->first));
    view->to = -larger(-(last + reach), -ocs_trace_time(trace, window->end - 1));
    return view->from <= first && view->to >= last && view->from < view->to;
}

void ocs_meter_add_view(void *context, const ocs_session *session, const ocs_finding_group *group) {
    (void)session;
    ocs_meter *meter = context;
    unsigned drawn = meter->has_slopes ? OCS_CATEGORY_AC | OCS_CATEGORY_ANALOG : 0;
    if (!ocs_rule_is_in(group->rule, drawn) || meter->window.end == 0 || meter->is_finished) {
        return;
    }
    /* The model holds tRES back, and has measured other intervals since. */
    bool is_reset = group->rule == OCS_RULE_TRES;
    ocs_pins lanes[OCS_VIEW_LANES] = {is_reset ? OCS_PIN_RES : meter->shown_pins[0],
                                      is_reset ? 0 : meter->shown_pins[1],
                                      is_reset ? 0 : ocs_bus_clock(meter->bus)};
    ocs_pins left = (lanes[0] | lanes[1]) & meter->traced;
    if (left == 0) {
        return;
    }
    const ocs_pin_trace *trace = &meter->pins[__builtin_ctz(left)].trace;
    ocs_analog_view view = {.vil = trace->vil,
                            .vih = trace->vih,
                            .volts = meter->shown_volts,
                            .bound = meter->shown_bound};
    if (!frame(meter, group, trace, &view)) {
        return;
    }
    left = meter->traced;
    for (size_t i = 0; i < OCS_VIEW_LANES; i++) {
        if (lanes[i] & left) {
            add_lane(&view, &meter->pins[__builtin_ctz(lanes[i])]);
            left &= ~lanes[i];
        }
    }
    ocs_session_add_view(meter->session, group, &view);
}
