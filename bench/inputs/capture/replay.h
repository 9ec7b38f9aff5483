/* Plays a capture into a session, after looking ahead to learn how it begins. */
#ifndef OCS_CAPTURE_REPLAY_H
#define OCS_CAPTURE_REPLAY_H

#include "capture/capture.h"
#include "capture/infer/infer.h"
#include "lockstep/session.h"
#include "options/options.h"
#include "support/progress.h"

#include <stdio.h>

typedef struct ocs_replay ocs_replay;

/* Wires the pins, `pin_count` of them by ROLE=SIGNAL, infers what the options leave open, and makes
 * the setup. `capture` and `setup` must outlive the replay. */
ocs_replay *ocs_replay_open(ocs_capture *capture, const char *const *pins, size_t pin_count,
                            const ocs_options *options, ocs_setup *setup, ocs_error *error);
void ocs_replay_close(ocs_replay *replay);

/* Lines that say how the file was understood. They quote its names unescaped. */
void ocs_replay_describe(const ocs_replay *replay, FILE *out);
const ocs_wiring *ocs_replay_wiring(const ocs_replay *replay);
const ocs_inference *ocs_replay_inference(const ocs_replay *replay);

/* Once it has been played: a line on the levels and slopes of each pin that has an analog trace. */
void ocs_replay_summarise(const ocs_replay *replay, FILE *out);

/* Lines on what the wires cannot show, for a run that passes. They may be empty. */
const char *ocs_replay_caveats(const ocs_replay *replay);

/* Sees each batch of changes before the session does, and the end before it finishes. */
typedef struct ocs_replay_watcher {
    void *context;
    bool (*changes)(void *context, const ocs_pin_change *changes, size_t count, ocs_error *error);
    void (*end)(void *context);
} ocs_replay_watcher;

void ocs_replay_watch(ocs_replay *replay, ocs_replay_watcher watcher);

/* Plays to the end or a mismatch, and finishes the session, which `replay` must outlive. It is
 * the last to add an observer. `progress` may be NULL. */
bool ocs_replay_play(ocs_replay *replay, ocs_session *session, ocs_progress *progress,
                     ocs_error *error);

#endif
