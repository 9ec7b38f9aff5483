#include "random/aggregate.h"

#include "report/evidence.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A new group keeps its message, after `prefix`. It has no line, which would be another file's. */
static bool add_group(ocs_findings *findings, const ocs_finding_group *group, const char *prefix) {
    ocs_finding finding = {.rule = group->rule,
                           .severity = group->severity,
                           .subject = group->subject,
                           .time = group->time,
                           .since = group->since,
                           .limit = group->limit,
                           .fix = group->fix,
                           .format = "%s%s",
                           .arguments = {{.text = prefix}, {.text = group->message}}};
    ocs_finding_group *sum = ocs_findings_add(findings, &finding, 0, OCS_EXCUSE_ALLOWED);
    if (sum != NULL) {
        sum->count += group->count - 1;
    }
    return sum != NULL;
}

static void keep_worst(ocs_ac_margin *kept, const ocs_ac_margin *margins) {
    for (const ocs_ac_margin *margin = margins; margin < margins + OCS_SYMBOL_COUNT;
         margin++, kept++) {
        if (margin->exercised && (!kept->exercised || ocs_ac_slack(margin) < ocs_ac_slack(kept))) {
            *kept = *margin;
        }
    }
}

static ocs_time add_times(ocs_time a, ocs_time b) {
    return a < OCS_TIME_MAX - b ? a + b : OCS_TIME_MAX;
}

bool ocs_aggregate_add(ocs_aggregate *aggregate, const ocs_session *session, uint64_t episode) {
    char prefix[40];
    snprintf(prefix, sizeof prefix, "episode %" PRIu64 ": ", episode);
    const ocs_findings *findings = ocs_session_findings(session);
    for (size_t i = 0; i < findings->count; i++) {
        if (!add_group(&aggregate->findings, &findings->groups[i], prefix)) {
            return false;
        }
    }
    keep_worst(aggregate->margins, ocs_session_model(session)->margins);
    uint64_t torn_frames;
    aggregate->torn_frames += ocs_session_torn_frames(session, &torn_frames) ? torn_frames : 0;
    aggregate->words += ocs_session_words(session);
    aggregate->duration = add_times(aggregate->duration, ocs_session_time(session));
    return true;
}

/* The HTML page has a slot for a close-up of each finding. */
static bool pad_close_ups(ocs_evidence *evidence, size_t count) {
    if (evidence == NULL || count <= evidence->close_up_count) {
        return true;
    }
    void *slots = realloc(evidence->close_ups, count * sizeof(void *));
    if (slots == NULL) {
        return false;
    }
    evidence->close_ups = slots;
    while (evidence->close_up_count < count) {
        evidence->close_ups[evidence->close_up_count++] = NULL;
    }
    return true;
}

bool ocs_aggregate_report(const ocs_aggregate *aggregate, ocs_outcome *outcome) {
    for (size_t i = 0; i < aggregate->findings.count; i++) {
        if (!add_group(&outcome->findings, &aggregate->findings.groups[i], "")) {
            return false;
        }
    }
    keep_worst(outcome->margins, aggregate->margins);
    outcome->torn_frames += aggregate->torn_frames;
    outcome->words += aggregate->words;
    outcome->duration = add_times(outcome->duration, aggregate->duration);
    return pad_close_ups(outcome->evidence, outcome->findings.count);
}
