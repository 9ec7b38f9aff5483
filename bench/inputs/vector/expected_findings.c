#include "vector/expected_findings.h"

#include "vector/expectations.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static uint64_t count_of(const ocs_tally *tally, ocs_rule rule, int kind) {
    const uint64_t *counts = tally->count[rule];
    return kind <= OCS_ERROR ? counts[kind]
                             : counts[OCS_NOTE] + counts[OCS_WARNING] + counts[OCS_ERROR];
}

static const char *noun_of(int kind) {
    return kind <= OCS_ERROR ? ocs_severity_name((ocs_severity)kind) : "finding";
}

/* Returns whether there is anything to excuse. */
static bool judge_raised(const ocs_expected_findings *expected, ocs_session *session,
                         const ocs_statement *statement, int kind) {
    const char *name = ocs_rule_get(statement->rule)->name;
    uint64_t count = count_of(ocs_session_tally(session), statement->rule, kind) -
                     count_of(&expected->before_statement, statement->rule, kind);
    if (statement->number == OCS_AT_LEAST_ONCE && count == 0) {
        OCS_UNMET(session, FINDING, "the last statement raises no %s %s", name, noun_of(kind));
    } else if (statement->number != OCS_AT_LEAST_ONCE && count != statement->number) {
        OCS_UNMET(session, FINDING,
                  "the last statement raises %s as a %s %" PRIu64 " times, not %" PRIu64, name,
                  noun_of(kind), count, statement->number);
    }
    return count > 0 && statement->number > 0;
}

void ocs_expect_finding(ocs_expected_findings *expected, ocs_session *session,
                        const ocs_statement *statement) {
    int kind = statement->kind == OCS_EXPECT_NO_FINDING  ? OCS_WISH_NONE
               : statement->severity == OCS_ANY_SEVERITY ? OCS_WISH_ANY
                                                         : statement->severity;
    if (statement->kind != OCS_EXPECT_RAISED || judge_raised(expected, session, statement, kind)) {
        expected->wishes[statement->rule][kind].is_set = true;
        expected->wishes[statement->rule][kind].line = ocs_session_line(session);
    }
}

static void judge_rule(const ocs_expected_findings *expected, ocs_session *session, ocs_rule rule) {
    const char *name = ocs_rule_get(rule)->name;
    for (int kind = 0; kind < OCS_WISH_KINDS; kind++) {
        if (!expected->wishes[rule][kind].is_set) {
            continue;
        }
        bool was_raised = count_of(ocs_session_tally(session), rule, kind) > 0;
        ocs_session_set_line(session, expected->wishes[rule][kind].line);
        if (kind == OCS_WISH_NONE && was_raised) {
            OCS_UNMET(session, FINDING, "%s is raised, and should not be", name);
        } else if (kind != OCS_WISH_NONE && !was_raised) {
            OCS_UNMET(session, FINDING, "the run raises no %s %s", name, noun_of(kind));
        } else if (kind != OCS_WISH_NONE) {
            ocs_session_excuse(session, rule, kind == OCS_WISH_ANY ? OCS_ANY_SEVERITY : kind);
        }
    }
}

bool ocs_expect_message(ocs_expected_findings *expected, const ocs_session *session,
                        const ocs_statement *statement, ocs_error *error) {
    if (expected->message_count == OCS_MAX_EXPECTED_MESSAGES) {
        return ocs_fail(error, "a vector can expect at most %d messages",
                        OCS_MAX_EXPECTED_MESSAGES);
    }
    char *text = strdup(statement->text);
    if (!text) {
        return ocs_fail_memory(error);
    }
    expected->messages[expected->message_count++] =
        (ocs_expected_message){statement->rule, ocs_session_line(session), text};
    return true;
}

void ocs_expected_findings_free(ocs_expected_findings *expected) {
    while (expected->message_count > 0) {
        free(expected->messages[--expected->message_count].text);
    }
}

static void judge_message(const ocs_expected_message *expected, ocs_session *session) {
    const ocs_findings *findings = ocs_session_findings(session);
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        char text[sizeof group->message + 32];
        snprintf(text, sizeof text, "line %" PRIu64 ": %s", group->line, group->message);
        if (group->rule == expected->rule && strstr(text, expected->text)) {
            return;
        }
    }
    ocs_session_set_line(session, expected->line);
    OCS_UNMET(session, FINDING, "no %s finding says \"%s\"", ocs_rule_get(expected->rule)->name,
              expected->text);
}

void ocs_expected_findings_judge(const ocs_expected_findings *expected, ocs_session *session) {
    for (size_t i = 0; i < expected->message_count; i++) {
        judge_message(&expected->messages[i], session);
    }
    /* Judging the others can raise expect.finding, so that rule goes last. */
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        if (rule != OCS_RULE_EXPECT_FINDING) {
            judge_rule(expected, session, rule);
        }
    }
    judge_rule(expected, session, OCS_RULE_EXPECT_FINDING);
    ocs_session_set_line(session, 0);
}
