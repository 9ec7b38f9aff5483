/* Saves the frames that a session takes, as a numbered series of PNG files. */
#ifndef OCS_JOB_FRAMES_H
#define OCS_JOB_FRAMES_H

#include "options/options.h"
#include "lockstep/session.h"

#define OCS_MAX_SAVED_FRAMES 100000

typedef struct ocs_frames {
    const char *folder;
    ocs_view view;
    unsigned count;
    bool failed; /* then no more are saved */
    ocs_error error;
} ocs_frames;

/* `frames`, `folder` and `options` must outlive the session. */
bool ocs_frames_attach(ocs_frames *frames, ocs_session *session, const char *folder, ocs_view view,
                       const ocs_options *options, ocs_error *error);

#endif
