/* An observer that turns a session's traffic into a vector. */
#ifndef OCS_CAPTURE_SAVE_SAVER_H
#define OCS_CAPTURE_SAVE_SAVER_H

#include "lockstep/session.h"

#include <stdio.h>

typedef struct ocs_saver ocs_saver;

/* Before the session's first edge. `path` must outlive the saver. */
ocs_saver *ocs_saver_open(const char *path, ocs_session *session, ocs_error *error);

/* After the session has finished. Says on `remarks`, unless NULL, where the vector differs from it.
 */
bool ocs_saver_commit(ocs_saver *saver, FILE *remarks, ocs_error *error);
/* After the session's last edge; without a commit, no file is left. NULL is allowed. */
void ocs_saver_close(ocs_saver *saver);

#endif
