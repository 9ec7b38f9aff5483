#include "report/axis.h"

#include <stdlib.h>

/* A step is drawn in full up to this many times the usual step, and this many times the marked
 * interval, which must stay visible. Cutting the usual step itself is a last resort. */
#define USUAL_STEPS 5
#define SPANS 20
#define SPANS_PER_USUAL_STEP 50

static int by_time(const void *left, const void *right) {
    ocs_time first = *(const ocs_time *)left, second = *(const ocs_time *)right;
    return (first > second) - (first < second);
}

static void add_point(ocs_axis *axis, ocs_time time) {
    axis->times[axis->count++] = time;
}

static void sort_points(ocs_axis *axis) {
    qsort(axis->times, axis->count, sizeof axis->times[0], by_time);
    size_t distinct = 1;
    for (size_t i = 1; i < axis->count; i++) {
        if (axis->times[i] != axis->times[distinct - 1]) {
            axis->times[distinct++] = axis->times[i];
        }
    }
    axis->count = distinct;
}

/* The median of the steps, erring towards the longer. */
static ocs_time usual_step(const ocs_axis *axis) {
    ocs_time steps[OCS_AXIS_MAX_POINTS] = {1};
    for (size_t i = 1; i < axis->count; i++) {
        steps[i - 1] = axis->times[i] - axis->times[i - 1];
    }
    qsort(steps, axis->count - 1, sizeof steps[0], by_time);
    return steps[(axis->count - 1) / 2];
}

/* `span` is the length of the marked interval, or 0. */
static ocs_time longest_step(ocs_time usual, ocs_time span) {
    ocs_time longest = usual < OCS_TIME_MAX / USUAL_STEPS ? usual * USUAL_STEPS : OCS_TIME_MAX;
    if (span != 0 && longest / SPANS > span) {
        bool keeps_usual = usual > span * SPANS && usual / SPANS_PER_USUAL_STEP <= span;
        return keeps_usual ? usual : span * SPANS;
    }
    return longest > span ? longest : span;
}

void ocs_axis_init(ocs_axis *axis, const ocs_excerpt *close_up, const ocs_signals *signals,
                   const ocs_finding_group *group, double left, double right) {
    axis->count = 0;
    add_point(axis, close_up->from);
    add_point(axis, close_up->to);
    add_point(axis, group->time);
    for (size_t i = signals->count; i < close_up->count; i++) {
        if (close_up->changes[i].signal < signals->pin_count) {
            add_point(axis, close_up->changes[i].time);
        }
    }
    ocs_time span = 0;
    if (ocs_rule_is_timing(group->rule)) {
        add_point(axis, group->since);
        add_point(axis, group->since + group->limit);
        span = group->limit + (group->since > group->time ? group->since - group->time : 0);
    }
    sort_points(axis);
    axis->longest = longest_step(usual_step(axis), span);
    axis->places[0] = 0;
    for (size_t i = 1; i < axis->count; i++) {
        ocs_time step =
            ocs_axis_skips(axis, i) ? axis->longest : axis->times[i] - axis->times[i - 1];
        axis->places[i] = axis->places[i - 1] + (double)step;
    }
    double length = axis->count > 1 ? axis->places[axis->count - 1] : 1;
    for (size_t i = 0; i < axis->count; i++) {
        axis->places[i] = left + (right - left) * axis->places[i] / length;
    }
}

double ocs_axis_place(const ocs_axis *axis, ocs_time time) {
    for (size_t i = 1; i < axis->count; i++) {
        if (time <= axis->times[i]) {
            double part =
                (double)(time - axis->times[i - 1]) / (double)(axis->times[i] - axis->times[i - 1]);
            return axis->places[i - 1] + (axis->places[i] - axis->places[i - 1]) * part;
        }
    }
    return axis->places[axis->count - 1];
}
