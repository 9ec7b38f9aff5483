/* Finds the sample period of a file that does not state one, from the grid that its times lie on.
 */
#ifndef OCS_CAPTURE_FORMATS_GRID_H
#define OCS_CAPTURE_FORMATS_GRID_H

#include "oledcosim/ref.h"

#define OCS_GRID_RATES 102

/* Zeroed, it has seen no time. */
typedef struct ocs_grid {
    bool is_noisy; /* times may be 1 ns further off than rounding explains */
    uint64_t times;
    ocs_time anchor, divisor;
    uint32_t rates[OCS_GRID_RATES]; /* in Hz and rising: those that fit every time so far */
    size_t rate_count;
} ocs_grid;

/* Times must rise. */
void ocs_grid_add(ocs_grid *grid, ocs_time time);
/* That of the lowest usual rate that fits, else the times' common divisor. It is above 0. */
ocs_time ocs_grid_period(const ocs_grid *grid);

#endif
