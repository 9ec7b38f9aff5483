/* The bits of a capture that are tapped while its wiring is unknown, each on a line of its own. */
#ifndef OCS_CAPTURE_INFER_CHANNELS_H
#define OCS_CAPTURE_INFER_CHANNELS_H

#include "capture/pins/wiring.h"

/* Zeroed, it is empty. */
typedef struct ocs_channels {
    ocs_bit bits[OCS_MAX_TAPS];
    size_t count;
} ocs_channels;

/* 0 if the bit is not among them. */
ocs_pins ocs_channel_line(const ocs_channels *channels, ocs_bit bit);

/* Both add what there is room for. The second takes the outermost signals, and wires first. */
void ocs_channels_add_wired(ocs_channels *channels, const ocs_wiring *wiring);
void ocs_channels_add_others(ocs_channels *channels, const ocs_capture_signals *signals);

ocs_taps ocs_channels_taps(const ocs_channels *channels);

#endif
