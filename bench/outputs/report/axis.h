/* A time axis that is to scale, except that idle stretches are cut short. */
#ifndef OCS_REPORT_AXIS_H
#define OCS_REPORT_AXIS_H

#include "wave/excerpt.h"

#define OCS_AXIS_MAX_POINTS (OCS_MAX_CLOSE_UP_CHANGES + 5)

typedef struct ocs_axis {
    size_t count;
    ocs_time times[OCS_AXIS_MAX_POINTS]; /* rising */
    double places[OCS_AXIS_MAX_POINTS];
    ocs_time longest; /* a longer step between two points is drawn this long */
} ocs_axis;

/* Lays a finding's close-up out from `left` to `right`. */
void ocs_axis_init(ocs_axis *axis, const ocs_excerpt *close_up, const ocs_signals *signals,
                   const ocs_finding_group *group, double left, double right);
double ocs_axis_place(const ocs_axis *axis, ocs_time time);

/* Whether the step that ends at point `index` is cut short. */
static inline bool ocs_axis_skips(const ocs_axis *axis, size_t index) {
    return axis->times[index] - axis->times[index - 1] > axis->longest;
}

#endif
