/* Finds the two levels that an analog channel rests at, and the thresholds between them. They are
 * the channel's own and not the chip's, so that a line with a bad level still gives its edges. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_LEVELS_H
#define OCS_CAPTURE_FORMATS_ANALOG_LEVELS_H

#include "oledcosim/ref/pins.h"

/* The lowest rail of any chip is 1.65 V, and what swings by less than this is no logic signal. */
#define OCS_LEAST_SWING 0.9f

/* Zeroed, the channel has not moved. */
typedef struct ocs_levels {
    bool moves;
    float low, high;          /* both are its one level, until it moves */
    float noise;              /* rms */
    float falls_at, rises_at; /* the band between them is the hysteresis */
    size_t edges;             /* in the stretch that gave the levels */
    float faint_swing;        /* of a channel that does not move, if it is more than noise; or 0 */
} ocs_levels;

/* One channel's part of a stretch of samples. NAN is no value. */
typedef struct ocs_stretch {
    const ocs_time *times;
    const float *volts;
    size_t count;
} ocs_stretch;

/* Brings the levels of `count` channels up to date with a stretch of each. */
void ocs_levels_learn(ocs_levels *levels, const ocs_stretch *stretches, size_t count);

#endif
