/* Keeps the waveform around a run's first errors and warnings, and its end, in bounded memory. */
#ifndef OCS_WAVE_RECORDER_H
#define OCS_WAVE_RECORDER_H

#include "lockstep/session.h"
#include "wave/excerpt.h"

typedef struct ocs_recorder ocs_recorder;

/* `signals` must outlive it. NULL if out of memory. */
ocs_recorder *ocs_recorder_attach(ocs_session *session, const ocs_signals *signals);
/* False if memory ran out at any time. */
bool ocs_recorder_finish(ocs_recorder *recorder, const ocs_session *session);
void ocs_recorder_free(ocs_recorder *recorder);

/* Once finished. `group` is an index into the session's findings; NULL if it was not kept. */
const ocs_excerpt *ocs_recorder_around(const ocs_recorder *recorder, size_t group);
const ocs_excerpt *ocs_recorder_end(const ocs_recorder *recorder);

#endif
