/* What the reader of an analog file implements: it names the channels, and streams their samples.
 * It knows no threshold. One stage, behind all of these readers, turns the volts into edges. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SOURCE_H
#define OCS_CAPTURE_FORMATS_ANALOG_SOURCE_H

#include "capture/formats/format.h"

#define OCS_MAX_CHANNELS 64

/* All channels at one instant. */
typedef struct ocs_analog_sample {
    ocs_time time; /* the first is 0, and none is before the last */
    uint64_t line; /* 0 where the file has none */
    /* By the id of the channel's signal. NAN where the file has no value at this instant. */
    float volts[OCS_MAX_CHANNELS];
} ocs_analog_sample;

typedef struct ocs_analog_channels {
    size_t count;
    /* A bit for each channel that is a mixed-signal file's logic input, whose values are 0 and 1.
     */
    uint64_t logic;
    bool has_uneven_steps; /* a simulator chose the instants, so there is no sample period */
} ocs_analog_channels;

typedef struct ocs_analog_source {
    size_t state_size;
    /* As in ocs_format. It is asked before any reader of two-level files. */
    bool (*recognises)(const char *head, size_t size);
    /* Declares a signal of one bit for each channel, with ids from 0. It sets the format's name,
     * any origin, and the rate unless the steps are uneven. */
    bool (*open)(void *state, ocs_capture *capture, ocs_analog_channels *channels,
                 ocs_error *error);
    /* Gives the next sample, or sets *at_end and gives none. It notes a truncation in the facts. */
    bool (*next)(void *state, ocs_capture *capture, ocs_analog_sample *sample, bool *at_end,
                 ocs_error *error);
    /* Also after a failed open. */
    void (*close)(void *state);
} ocs_analog_source;

#endif
