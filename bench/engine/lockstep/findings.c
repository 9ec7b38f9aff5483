#include "lockstep/findings.h"

#include "support/grow.h"

#include <stdlib.h>

static ocs_finding_group *group_of(ocs_findings *findings, const ocs_finding *finding,
                                   ocs_excuse excuse) {
    size_t siblings = 0;
    size_t most =
        finding->rule == OCS_RULE_EXPECT_PICTURE ? OCS_PICTURE_GROUPS : OCS_GROUPS_PER_RULE;
    for (size_t i = 0; i < findings->count; i++) {
        ocs_finding_group *group = &findings->groups[i];
        if (group->rule == finding->rule && group->severity == finding->severity &&
            group->excuse == excuse && (group->subject == finding->subject || ++siblings == most)) {
            group->has_more_subjects |= group->subject != finding->subject;
            return group;
        }
    }
    return NULL;
}

static ocs_finding_group *add_group(ocs_findings *findings) {
    ocs_finding_group *groups =
        ocs_grow(findings->groups, findings->count, &findings->capacity, sizeof *groups);
    if (!groups) {
        return NULL;
    }
    findings->groups = groups;
    return &findings->groups[findings->count++];
}

ocs_finding_group *ocs_findings_add(ocs_findings *findings, const ocs_finding *finding,
                                    uint64_t line, ocs_excuse excuse) {
    ocs_finding_group *group = group_of(findings, finding, excuse);
    if (group) {
        group->count++;
        return group;
    }
    group = add_group(findings);
    if (group) {
        *group = (ocs_finding_group){
            .rule = finding->rule,
            .severity = finding->severity,
            .subject = finding->subject,
            .excuse = excuse,
            .count = 1,
            .time = finding->time,
            .since = finding->since,
            .limit = finding->limit,
            .line = line,
            .fix = finding->fix ? finding->fix : ocs_rule_get(finding->rule)->fix,
        };
        ocs_finding_text(finding, group->message, sizeof group->message);
    }
    return group;
}

void ocs_findings_free(ocs_findings *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        ocs_stack_free(findings->groups[i].stack);
        free(findings->groups[i].view);
    }
    free(findings->groups);
    *findings = (ocs_findings){0};
}

const char *ocs_excuse_name(ocs_excuse excuse) {
    static const char *const names[] = {[OCS_EXCUSE_NONE] = "",
                                        [OCS_EXCUSE_ALLOWED] = "waived",
                                        [OCS_EXCUSE_EXPECTED] = "expected",
                                        [OCS_EXCUSE_INJECTED] = "injected"};
    return names[excuse];
}

bool ocs_group_fails(const ocs_finding_group *group, bool strict) {
    return group->excuse == OCS_EXCUSE_NONE &&
           group->severity >= (strict ? OCS_WARNING : OCS_ERROR);
}

const ocs_finding_group *ocs_findings_failure(const ocs_findings *findings, bool strict) {
    const ocs_finding_group *failure = NULL;
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (group->rule == OCS_RULE_MISMATCH ||
            (failure == NULL && ocs_group_fails(group, strict))) {
            failure = group;
        }
    }
    return failure;
}
