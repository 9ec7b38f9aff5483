/* Measures one edge of an analog trace between VIL and VIH, and how sure the samples make that. */
#ifndef OCS_CAPTURE_ELECTRICAL_SLOPE_H
#define OCS_CAPTURE_ELECTRICAL_SLOPE_H

#include "capture/electrical/window.h"
#include "oledcosim/ref/ac.h"

/* One channel, as the chip's pin gets it. */
typedef struct ocs_pin_trace {
    const ocs_window *window;
    int column;
    ocs_time delay;  /* by --skew. All times here are the chip's, and so have it added. */
    ocs_time period; /* of the samples; 0 if their steps are uneven */
    float vil, vih;
    bool is_shared; /* others may drive it too, so that it can rest between its levels */
} ocs_pin_trace;

static inline const ocs_levels *ocs_trace_levels(const ocs_pin_trace *trace) {
    return &trace->window->voltages->levels[trace->column];
}

static inline float ocs_trace_volts(const ocs_pin_trace *trace, uint64_t row) {
    return ocs_window_row(trace->window, row)->volts[trace->column];
}

static inline ocs_time ocs_trace_time(const ocs_pin_trace *trace, uint64_t row) {
    return ocs_window_row(trace->window, row)->time + trace->delay;
}

static inline uint64_t ocs_trace_find(const ocs_pin_trace *trace, ocs_time time) {
    return ocs_window_find(trace->window, time - trace->delay);
}

/* When a voltage is passed: at `time`, give or take `doubt`. */
typedef struct ocs_crossing {
    ocs_time time, doubt;
} ocs_crossing;

typedef struct ocs_slope {
    ocs_time time; /* of the two-level edge */
    bool rises;
    /* Whether it passes the threshold of the level that it leaves, and that of the new one. */
    bool departs, arrives;
    /* At those thresholds. Where one is not passed, `middle` stands in for it. */
    ocs_crossing begin, middle, end;
    bool has_length; /* it passes both, or else it is cut short on its way to the second */
    ocs_ac_interval length;
} ocs_slope;

/* An edge with no slope that can be told, at `time` give or take `doubt`. */
ocs_slope ocs_slope_ideal(ocs_time time, bool rises, ocs_crossing crossing);

/* Of the edge that the stage gave at `time`. It began no earlier than `earliest`. */
ocs_slope ocs_slope_measure(const ocs_pin_trace *trace, ocs_time time, bool rises,
                            ocs_time earliest);

#endif
