#include "capture/electrical/slope.h"

#include <math.h>

/* An edge's pace is its time through the hysteresis band, which for an RC edge is 0.4 RC. A line
 * that takes many paces to get anywhere has rested on the way, and that is no part of the edge. */
enum {
    PACES_BEFORE = 6,
    PACES_TO_STALL = 12,
    RESOLVED_SAMPLES = 3 /* between the thresholds, from which straight lines follow the curve */
};

#define LEAST_PROGRESS 0.05f /* of the way that is left, in the latter half of the time so far */
#define NOISE_REACH 3        /* times the rms */
#define LEAST_NOISE 0.001f   /* of the swing */

/* A fall is turned over, so that every edge rises here. */
typedef struct edge {
    const ocs_pin_trace *trace;
    float sign;
    float near, far;   /* the stage's thresholds */
    float start, goal; /* the chip's */
    float noise;
    uint64_t first_row, row; /* `row` is the first past `far` */
    ocs_time pace, step;
} edge;

static float height(const edge *e, uint64_t row) {
    return e->sign * ocs_trace_volts(e->trace, row);
}

static ocs_time time_of(const edge *e, uint64_t row) {
    return ocs_trace_time(e->trace, row);
}

static ocs_time step_to(const edge *e, uint64_t row) {
    return time_of(e, row) - time_of(e, row - 1);
}

/* Where the straight line to `row` from the one before passes `level`. */
static ocs_time interpolate(const edge *e, uint64_t row, float level) {
    double share = (double)(level - height(e, row - 1)) / (height(e, row) - height(e, row - 1));
    share = share > 0 ? fmin(share, 1) : 0;
    return time_of(e, row - 1) + (ocs_time)(share * (double)step_to(e, row));
}

/* The first row of the run above `level` that ends at `row`; 0 if it began before `earliest`. */
static uint64_t run_start(const edge *e, float level, ocs_time earliest) {
    uint64_t row = e->row;
    while (row > e->first_row && height(e, row - 1) > level && time_of(e, row - 1) >= earliest) {
        row--;
    }
    return row > e->first_row && height(e, row - 1) <= level && height(e, row) > level ? row : 0;
}

/* The first row from `row` on that reaches the goal; or 0, with *peak at the highest row if the
 * next edge came first. */
static uint64_t find_arrival(const edge *e, uint64_t row, uint64_t *peak) {
    ocs_time began = time_of(e, e->row), wait = (PACES_TO_STALL * e->pace) / 2 + 2 * e->step;
    float earlier = -INFINITY;
    for (uint64_t highest = row; row < e->trace->window->end; row++) {
        float now = height(e, row);
        if (now >= e->goal) {
            return row;
        }
        highest = now > height(e, highest) ? row : highest;
        if (row > e->row && now <= e->near) {
            *peak = highest;
            break;
        }
        if (e->trace->is_shared && time_of(e, row) - began > wait) {
            if (now - earlier < LEAST_PROGRESS * (e->goal - now) + e->noise) {
                break;
            }
            earlier = now;
            wait = time_of(e, row) - began;
            wait += wait < OCS_TIME_MAX / 2 ? wait : 0;
        }
    }
    return 0;
}

/* Noise takes a slow edge back and forth over a threshold. The time that it spends on the wrong
 * side, away from the crossing that was found, moves that crossing to where the clean edge is. */
static ocs_time time_astray(const edge *e, uint64_t row, float level, int direction) {
    ocs_time total = 0, origin = time_of(e, row);
    for (; row > e->first_row && row < e->trace->window->end; row += (uint64_t)direction) {
        float beyond = (float)direction * (height(e, row) - level);
        if (!(fabsf(beyond) < e->noise) || direction * (time_of(e, row) - origin) > 2 * e->pace) {
            break;
        }
        total += beyond < 0 ? step_to(e, row) : 0;
    }
    return total < 2 * e->pace ? total : 2 * e->pace;
}

/* Too few samples on an edge say only between which two it passes a level. */
static ocs_crossing cross(const edge *e, uint64_t row, float level, bool is_resolved,
                          ocs_time jitter) {
    ocs_time step = step_to(e, row);
    ocs_crossing crossing = is_resolved
                                ? (ocs_crossing){interpolate(e, row, level), step / 4 + jitter}
                                : (ocs_crossing){time_of(e, row) - step / 2, (step + 1) / 2};
    crossing.doubt = e->trace->window->voltages->is_exact ? 0 : crossing.doubt;
    return crossing;
}

static void measure_length(const edge *e, uint64_t left, uint64_t arrived, ocs_slope *slope) {
    ocs_ac_interval *length = &slope->length;
    if (arrived - left >= RESOLVED_SAMPLES) {
        ocs_time estimate = slope->end.time - slope->begin.time;
        ocs_time doubt = slope->begin.doubt + slope->end.doubt;
        *length = (ocs_ac_interval){slope->begin.time, slope->end.time, estimate - doubt,
                                    estimate + doubt};
    } else {
        *length =
            (ocs_ac_interval){interpolate(e, left, e->start), interpolate(e, arrived, e->goal),
                              arrived > left ? time_of(e, arrived - 1) - time_of(e, left) : 0,
                              time_of(e, arrived) - time_of(e, left - 1)};
    }
    slope->has_length = true;
}

ocs_slope ocs_slope_ideal(ocs_time time, bool rises, ocs_crossing crossing) {
    return (ocs_slope){
        .time = time, .rises = rises, .begin = crossing, .middle = crossing, .end = crossing};
}

static edge edge_at(const ocs_pin_trace *trace, ocs_time time, bool rises, ocs_time earliest) {
    const ocs_levels *levels = ocs_trace_levels(trace);
    float noise = fmaxf(levels->noise, LEAST_NOISE * (levels->high - levels->low));
    return (edge){.trace = trace,
                  .sign = rises ? 1 : -1,
                  .near = rises ? levels->falls_at : -levels->rises_at,
                  .far = rises ? levels->rises_at : -levels->falls_at,
                  .start = rises ? trace->vil : -trace->vih,
                  .goal = rises ? trace->vih : -trace->vil,
                  .noise = NOISE_REACH * noise,
                  .first_row = ocs_trace_find(trace, earliest),
                  .row = ocs_trace_find(trace, time)};
}

/* The stage's thresholds may have moved since it gave the edge, so they are fitted to the step that
 * it saw. False if the samples show no such step, as at an edge that --inject made. */
static bool find_pace(edge *e, ocs_time time) {
    if (e->row <= e->first_row || time_of(e, e->row) != time ||
        !(height(e, e->row) > height(e, e->row - 1))) {
        return false;
    }
    float far = fminf(fmaxf(e->far, height(e, e->row - 1)), height(e, e->row));
    e->near += far - e->far;
    e->far = far;
    uint64_t entered = run_start(e, e->near, 0);
    e->step = step_to(e, e->row);
    e->pace =
        entered > 0 ? interpolate(e, e->row, far) - interpolate(e, entered, e->near) : e->step;
    e->pace = e->pace < OCS_SECOND ? e->pace : OCS_SECOND;
    return e->step < OCS_TIME_MAX / 8;
}

ocs_slope ocs_slope_measure(const ocs_pin_trace *trace, ocs_time time, bool rises,
                            ocs_time earliest) {
    edge e = edge_at(trace, time, rises, earliest);
    if (!find_pace(&e, time)) {
        return ocs_slope_ideal(time, rises, (ocs_crossing){time, trace->period / 2});
    }
    /* A signal that is far beyond the rail passes the stage's threshold before the chip's. */
    uint64_t seen = e.row, peak = 0;
    while (height(&e, e.row) <= e.start && height(&e, e.row) > e.near &&
           e.row + 1 < trace->window->end) {
        e.row++;
    }
    uint64_t left = run_start(&e, e.start, time - PACES_BEFORE * e.pace - 2 * e.step);
    e.row = seen;
    const ocs_levels *levels = ocs_trace_levels(trace);
    bool can_arrive = (rises ? levels->high : -levels->low) > e.goal;
    uint64_t from = run_start(&e, e.goal, 0);
    uint64_t arrived = from > 0 ? from : can_arrive ? find_arrival(&e, seen, &peak) : 0;
    left = arrived > 0 && arrived < left ? 0 : left;

    uint64_t first = left > 0 ? left : seen, last = arrived > 0 ? arrived : seen;
    bool is_resolved = last >= first + RESOLVED_SAMPLES;
    double duration = fmin((double)(time_of(&e, last) - time_of(&e, first)), OCS_SECOND);
    ocs_time jitter =
        is_resolved ? (ocs_time)(duration * fminf(e.noise / (e.goal - e.start), 1)) : 0;
    ocs_slope slope = ocs_slope_ideal(time, rises, cross(&e, seen, e.far, is_resolved, jitter));
    slope.departs = left > 0;
    slope.arrives = arrived > 0;
    if (slope.departs) {
        slope.begin = cross(&e, left, e.start, is_resolved, jitter);
        slope.begin.time -= is_resolved ? time_astray(&e, left - 1, e.start, -1) : 0;
    }
    if (slope.arrives) {
        slope.end = cross(&e, arrived, e.goal, is_resolved, jitter);
        slope.end.time += is_resolved ? time_astray(&e, arrived, e.goal, 1) : 0;
    }
    if (slope.departs && slope.arrives) {
        measure_length(&e, left, arrived, &slope);
    } else if (slope.departs && peak > left && !trace->is_shared) {
        ocs_time least = time_of(&e, peak) - time_of(&e, left);
        slope.has_length = true;
        slope.length = (ocs_ac_interval){time_of(&e, left), time_of(&e, peak), least, OCS_TIME_MAX};
    }
    return slope;
}
