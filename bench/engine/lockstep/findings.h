/* A run's findings, with repeats counted. */
#ifndef OCS_LOCKSTEP_FINDINGS_H
#define OCS_LOCKSTEP_FINDINGS_H

#include "lockstep/analog_view.h"
#include "lockstep/stack.h"
#include "oledcosim/ref.h"

/* Past this many subjects, a rule's findings of one severity count towards its last group. */
#define OCS_GROUPS_PER_RULE 16
/* Each failed picture has a subject of its own, and its images are kept in memory. */
#define OCS_PICTURE_GROUPS 256

typedef enum ocs_excuse {
    OCS_EXCUSE_NONE,
    OCS_EXCUSE_ALLOWED,  /* by an allowed rule or a waiver */
    OCS_EXCUSE_EXPECTED, /* by an expect finding line */
    OCS_EXCUSE_INJECTED  /* an injected fault caused it, and not the host */
} ocs_excuse;

/* "waived", "expected" or "injected"; "" for no excuse. */
const char *ocs_excuse_name(ocs_excuse excuse);

/* The first finding of a rule, severity and subject, and how many there were. */
typedef struct ocs_finding_group {
    ocs_rule rule;
    ocs_severity severity;
    unsigned subject;
    ocs_excuse excuse;
    uint64_t count;
    ocs_time time, since, limit; /* as in ocs_finding */
    uint64_t line;               /* of the source; 0 where it has none */
    char message[448];
    const char *fix;
    ocs_stack *stack;       /* owned; NULL if it is not known where the host was */
    ocs_analog_view *view;  /* owned; NULL unless an analog trace shows the finding */
    bool has_more_subjects; /* than the one that it is named for */
} ocs_finding_group;

/* In the order of their first findings. Zeroed, it is empty. */
typedef struct ocs_findings {
    ocs_finding_group *groups;
    size_t count, capacity;
} ocs_findings;

/* Counts `finding`, and returns its group: a new one has count 1. NULL if out of memory. */
ocs_finding_group *ocs_findings_add(ocs_findings *findings, const ocs_finding *finding,
                                    uint64_t line, ocs_excuse excuse);
void ocs_findings_free(ocs_findings *findings);

/* Whether the group fails its run. */
bool ocs_group_fails(const ocs_finding_group *group, bool strict);
/* The finding that best explains a failure: a mismatch, or else the first that fails; or NULL. */
const ocs_finding_group *ocs_findings_failure(const ocs_findings *findings, bool strict);

#endif
