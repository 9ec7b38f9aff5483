/* What a session is told of slopes and voltages, beside its two-level edges. */
#ifndef OCS_LOCKSTEP_ANALOG_H
#define OCS_LOCKSTEP_ANALOG_H

#include "lockstep/session.h"

/* Fails where the pull-up and the capacitance are stated, and cannot give a rise time. */
bool ocs_pull_ups_check(const ocs_model_config *config, ocs_error *error);

/* As ocs_model_use_gauge and ocs_model_judge_slope, once the session has its first levels. */
void ocs_session_use_gauge(ocs_session *session, ocs_ac_gauge gauge);
void ocs_session_judge_slope(ocs_session *session, ocs_symbol symbol, const char *pin,
                             ocs_ac_interval edge);

/* Gives one of the session's groups a copy of the view. Without memory for it, it has none. */
void ocs_session_add_view(ocs_session *session, const ocs_finding_group *group,
                          const ocs_analog_view *view);

#endif
