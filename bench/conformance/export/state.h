/* Chips and their states as JSON objects. All return NULL if out of memory. */
#ifndef OCS_EXPORT_STATE_H
#define OCS_EXPORT_STATE_H

#include "lockstep/session.h"

#include <jansson.h>

/* Every chip's geometry, by name. */
json_t *ocs_chips_json(void);

/* The session's state now. Taking it makes lockstep compare the frames. */
json_t *ocs_state_json(ocs_session *session, bool with_outputs);

#endif
