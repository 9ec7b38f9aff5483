/* Probes pick up crosstalk, which shows as a pulse of one sample between long levels. This takes
 * such spikes out of a sampled capture, on the pins whose real pulses are much longer. */
#ifndef OCS_CAPTURE_SPIKES_H
#define OCS_CAPTURE_SPIKES_H

#include "capture/capture.h"
#include "lockstep/session.h"

/* The changes that the filter needs to see on each side of one that it judges. */
#define OCS_SPIKE_CONTEXT 6

/* Zeroed, it removes nothing. */
typedef struct ocs_spikes {
    ocs_time period;
    ocs_pins watched[2]; /* for low pulses, and for high ones */
    /* In an analog trace, SDA may just pass the threshold as it changes hands under a low SCL. */
    bool keeps_hand_overs;
    struct {
        uint64_t count, line;
        ocs_time time;
    } found[OCS_PIN_COUNT];
} ocs_spikes;

/* From the opening of the capture. */
void ocs_spikes_learn(ocs_spikes *spikes, const ocs_pin_change *changes, size_t count, ocs_bus bus,
                      ocs_time sample_period);
/* Judges changes[from] up to, but not, changes[to], of `count` in all. */
void ocs_spikes_remove(ocs_spikes *spikes, ocs_pin_change *changes, size_t from, size_t to,
                       size_t count);
void ocs_spikes_report(const ocs_spikes *spikes, ocs_session *session);

#endif
