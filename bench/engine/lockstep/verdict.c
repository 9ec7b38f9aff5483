/* Collects a session's findings, and judges the run by them. */
#include "lockstep/session_state.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ocs_excuse ocs_session_excuse_of(const ocs_session *session, ocs_rule rule, ocs_severity severity,
                                 unsigned subject) {
    const ocs_setup *setup = &session->setup;
    char text[OCS_SUBJECT_TEXT_SIZE];
    bool is_waived =
        setup->waivers &&
        ocs_waivers_cover(setup->waivers, rule, ocs_subject_text(rule, subject, text), severity);
    return is_waived || setup->allowed[rule] ? OCS_EXCUSE_ALLOWED : OCS_EXCUSE_NONE;
}

/* A late finding belongs to the line that caused it, not to the one that is being played. */
static void count(ocs_session *session, const ocs_finding *finding) {
    session->tally.count[finding->rule][finding->severity]++;
    if (!finding->is_late || finding->line == session->model.line) {
        session->tally.prompt[finding->rule][finding->severity]++;
    } else if (session->late_sink.take) {
        session->late_sink.take(session->late_sink.context, finding);
    }
}

void ocs_session_send_late_findings(ocs_session *session, ocs_late_sink sink) {
    session->late_sink = sink;
}

bool ocs_session_holds_back(const ocs_session *session, ocs_rule rule, uint64_t line) {
    const ocs_monitor *monitor = &session->model.monitor;
    for (unsigned i = 0; i < monitor->doubt_count; i++) {
        if (monitor->doubts[i].finding.rule == rule && monitor->doubts[i].finding.line == line) {
            return true;
        }
    }
    for (unsigned i = 0; rule == OCS_RULE_STRAY_PARAMETER && i < monitor->stray_effect_count; i++) {
        if (monitor->stray_effects[i].cause.line == line) {
            return true;
        }
    }
    return false;
}

void ocs_session_set_reviser(ocs_session *session, ocs_reviser reviser) {
    session->reviser = reviser;
}

static void add_finding(ocs_session *session, const ocs_finding *finding, const char *remark,
                        bool is_models, bool is_injected) {
    uint64_t line = finding->line > 0 ? finding->line : session->model.line;
    ocs_excuse excuse = is_injected ? OCS_EXCUSE_INJECTED
                                    : ocs_session_excuse_of(session, finding->rule,
                                                            finding->severity, finding->subject);
    ocs_finding_group *group = ocs_findings_add(&session->findings, finding, line, excuse);
    session->latest_group = group;
    count(session, finding);
    if (!group) {
        session->lost_finding = true;
        return;
    }
    if (group->count == 1) {
        group->stack = ocs_places_stack(session, finding, is_models);
    }
    if (remark && group->count == 1) {
        size_t used = strlen(group->message);
        snprintf(group->message + used, sizeof group->message - used, "; %s", remark);
    }
    for (size_t i = 0; i < session->observer_count; i++) {
        const ocs_observer *observer = &session->observers[i];
        if (observer->finding && group->count == 1) {
            observer->finding(observer->context, session, group);
        }
        if (observer->breach) {
            observer->breach(observer->context, finding, group);
        }
    }
    ocs_session_stop_if_asked(session, group);
}

static void revise_and_add(ocs_session *session, const ocs_finding *finding, bool is_models) {
    ocs_blame blame =
        session->injector ? ocs_recovery_blame(session, finding, is_models) : OCS_BLAME_HOST;
    if (blame == OCS_BLAME_NOBODY) {
        return;
    }
    if (!session->reviser.revise || blame == OCS_BLAME_FAULT) {
        add_finding(session, finding, NULL, is_models, blame == OCS_BLAME_FAULT);
        return;
    }
    ocs_finding revised = *finding;
    const char *remark = session->reviser.revise(session->reviser.context, &revised);
    add_finding(session, &revised, remark, is_models, false);
}

void ocs_session_take_finding(void *session, const ocs_finding *finding) {
    revise_and_add(session, finding, true);
}

void ocs_session_add_finding(ocs_session *session, const ocs_finding *finding) {
    revise_and_add(session, finding, false);
    session->places.blamed.count = 0;
}

void ocs_session_report(ocs_session *session, ocs_rule rule, unsigned subject, const char *format,
                        ...) {
    char message[sizeof session->findings.groups->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ocs_finding finding = {
        .rule = rule,
        .severity = ocs_rule_get(rule)->severity,
        .subject = subject,
        .time = session->model.time,
        .format = "%s",
        .arguments = {{.text = message}},
    };
    ocs_session_add_finding(session, &finding);
}

void ocs_session_note_worst_times(ocs_session *session) {
    for (size_t i = 0; i < session->findings.count; i++) {
        ocs_finding_group *group = &session->findings.groups[i];
        /* A source may raise a timing rule of its own accord, with no symbol behind it. */
        bool is_measured = ocs_rule_is_timing(group->rule) && group->subject < OCS_SYMBOL_COUNT;
        if (!is_measured || group->severity != ocs_rule_get(group->rule)->severity) {
            continue;
        }
        ocs_time worst = session->model.margins[group->subject].worst;
        size_t used = strlen(group->message);
        char time[OCS_TIME_TEXT_SIZE];
        ocs_time first = group->time - group->since;
        if (ocs_symbol_is_slope(group->subject) ? worst > first && first > group->limit
                                                : worst < first) {
            snprintf(group->message + used, sizeof group->message - used, "; the worst is %s",
                     ocs_time_text(worst, time, sizeof time));
        }
    }
}

void ocs_session_excuse(ocs_session *session, ocs_rule rule, int severity) {
    for (size_t i = 0; i < session->findings.count; i++) {
        ocs_finding_group *group = &session->findings.groups[i];
        if (group->rule == rule && (severity < 0 || severity == (int)group->severity)) {
            group->excuse = OCS_EXCUSE_EXPECTED;
        }
    }
}

const ocs_tally *ocs_session_tally(const ocs_session *session) {
    return &session->tally;
}

const ocs_findings *ocs_session_findings(const ocs_session *session) {
    return &session->findings;
}

ocs_verdict ocs_session_verdict(const ocs_session *session) {
    if (session->mismatched) {
        return OCS_VERDICT_MISMATCH;
    }
    bool fails = session->lost_finding;
    for (size_t i = 0; i < session->findings.count; i++) {
        fails |= ocs_group_fails(&session->findings.groups[i], session->setup.strict);
    }
    return fails ? OCS_VERDICT_FAIL : OCS_VERDICT_PASS;
}
