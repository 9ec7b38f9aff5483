/* Writes what a session does as a case. A failure in any call shows in ocs_case_end. */
#ifndef OCS_EXPORT_RECORDER_H
#define OCS_EXPORT_RECORDER_H

#include "export/export.h"

/* A session for the next case; nothing is written until ocs_case_begin. */
ocs_session *ocs_case_open(ocs_export *export, const ocs_setup *setup, ocs_error *error);
/* Takes the state before. `name` must outlive the case, and `pins` may be NULL. */
void ocs_case_begin(ocs_export *export, const char *name, const char *pins);
/* Adds the present state as a step, unless nothing has happened since the last. */
void ocs_case_check(ocs_export *export);
/* Takes the state after, from the finished session, and gives the session's verdict. With
 * `judged` false, only a mismatch counts against it. */
ocs_verdict ocs_case_end(ocs_export *export, bool judged, ocs_error *error);

#endif
