/* The analog trace around a finding, cut down to what a page can draw. */
#ifndef OCS_LOCKSTEP_ANALOG_VIEW_H
#define OCS_LOCKSTEP_ANALOG_VIEW_H

#include "oledcosim/ref/pins.h"

#define OCS_VIEW_LANES 3
#define OCS_VIEW_POINTS 1024

typedef struct ocs_view_lane {
    char name[8];
    size_t count;
    struct {
        float place; /* from 0 at the view's start to 1 at its end */
        float volts;
    } points[OCS_VIEW_POINTS];
} ocs_view_lane;

typedef struct ocs_analog_view {
    ocs_time from, to;
    ocs_time since, time; /* what was measured, or where a level was judged */
    float vil, vih;
    /* For a finding about a level, which is that of the first lane: the voltage that was judged,
     * and the one that it had to reach or to keep within. */
    float volts, bound;
    size_t lane_count;
    ocs_view_lane lanes[OCS_VIEW_LANES];
} ocs_analog_view;

/* The caller frees it. NULL if out of memory. */
ocs_analog_view *ocs_analog_view_copy(const ocs_analog_view *view);

#endif
