/* Findings that a team has accepted: by rule, and perhaps by subject and severity. */
#ifndef OCS_LOCKSTEP_WAIVERS_H
#define OCS_LOCKSTEP_WAIVERS_H

#include "oledcosim/ref.h"

typedef struct ocs_waiver {
    bool rules[OCS_RULE_COUNT];
    char subject[OCS_SUBJECT_TEXT_SIZE]; /* as ocs_subject_text gives it; empty for any */
    ocs_severity worst;
    bool was_used;
    uint64_t line;
    char text[96]; /* without its reason */
} ocs_waiver;

typedef struct ocs_waivers {
    size_t count;
    ocs_waiver list[];
} ocs_waivers;

/* Whether any of them covers such a finding. All that do are marked as used. NULL covers none. */
bool ocs_waivers_cover(ocs_waivers *waivers, ocs_rule rule, const char *subject,
                       ocs_severity severity);

#endif
