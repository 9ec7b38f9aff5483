/* Watches a session, and turns what it does into changes of signals. */
#ifndef OCS_WAVE_PROBE_H
#define OCS_WAVE_PROBE_H

#include "lockstep/session.h"
#include "wave/signals.h"

/* A read passes through at most three states before the bus is released. */
#define OCS_MAX_DRIVE_STEPS 4

typedef struct ocs_probe {
    const ocs_signals *signals;
    ocs_change_sink sink;
    bool started;
    ocs_time time;
    unsigned data_signal; /* parallel buses */
    ocs_change latest[OCS_MAX_SIGNALS];
    /* What the chip will do to D[7:0] unless a pin changes first. */
    ocs_change coming[OCS_MAX_DRIVE_STEPS];
    unsigned coming_count;
} ocs_probe;

/* `probe` and `signals` must outlive the session's input. */
void ocs_probe_attach(ocs_probe *probe, ocs_session *session, const ocs_signals *signals,
                      ocs_change_sink sink);
/* Returns the time at which the waveform should end. */
ocs_time ocs_probe_finish(ocs_probe *probe, const ocs_session *session);

#endif
