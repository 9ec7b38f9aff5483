#include "report/outcome.h"

#include "report/evidence.h"

#include <stdlib.h>
#include <string.h>

static bool copy_text(char **copy, const char *text) {
    *copy = text ? strdup(text) : NULL;
    return text == NULL || *copy != NULL;
}

static bool copy_findings(ocs_findings *copy, const ocs_findings *findings) {
    if (findings->count == 0) {
        return true;
    }
    copy->groups = malloc(findings->count * sizeof *copy->groups);
    if (copy->groups == NULL) {
        return false;
    }
    for (copy->capacity = findings->count; copy->count < findings->count; copy->count++) {
        ocs_finding_group *group = &copy->groups[copy->count];
        *group = findings->groups[copy->count];
        group->view = NULL;
        if (group->stack != NULL && (group->stack = ocs_stack_copy(group->stack)) == NULL) {
            return false;
        }
    }
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_analog_view *view = findings->groups[i].view;
        if (view != NULL && (copy->groups[i].view = ocs_analog_view_copy(view)) == NULL) {
            return false;
        }
    }
    return true;
}

static bool copy_waivers(ocs_waivers **copy, const ocs_waivers *waivers) {
    if (waivers == NULL) {
        return true;
    }
    size_t size = sizeof *waivers + waivers->count * sizeof *waivers->list;
    *copy = malloc(size);
    return *copy != NULL && memcpy(*copy, waivers, size);
}

ocs_outcome *ocs_outcome_of(const ocs_session *session, const char *name, const char *variant,
                            const char *command) {
    ocs_outcome *outcome = malloc(sizeof *outcome);
    if (outcome == NULL) {
        return NULL;
    }
    const ocs_setup *setup = ocs_session_setup(session);
    const ocs_model *model = ocs_session_model(session);
    *outcome = (ocs_outcome){.verdict = ocs_session_verdict(session),
                             .ending = ocs_session_ending(session),
                             .chip = setup->model.chip,
                             .bus = setup->model.bus,
                             .revision = setup->model.revision,
                             .corner = setup->model.corner,
                             .engine = setup->engine,
                             .strict = setup->strict,
                             .glass_is_inferred = setup->model.panel.width == 0,
                             .begins_late = setup->begins_late || (ocs_model_is_late(model) &&
                                                                   ocs_session_words(session) > 0),
                             .assumptions = setup->assumptions,
                             .duration = ocs_session_time(session),
                             .sample_period = model->config.sample_period,
                             .words = ocs_session_words(session),
                             .frame_rate = ocs_session_frame_rate(session)};
    memcpy(outcome->margins, model->margins, sizeof outcome->margins);
    ocs_session_panel(session, (ocs_look){.infers_panel = setup->infers_panel}, &outcome->panel);
    outcome->has_torn_frames = ocs_session_torn_frames(session, &outcome->torn_frames);
    memcpy(outcome->allowed, setup->allowed, sizeof outcome->allowed);
    if (!copy_waivers(&outcome->waivers, setup->waivers) || !copy_text(&outcome->name, name) ||
        !copy_text(&outcome->variant, variant) || !copy_text(&outcome->command, command) ||
        !copy_findings(&outcome->findings, ocs_session_findings(session))) {
        ocs_outcome_free(outcome);
        return NULL;
    }
    return outcome;
}

ocs_outcome *ocs_outcome_unusable(const char *name, const char *cause) {
    ocs_outcome *outcome = calloc(1, sizeof *outcome);
    if (outcome == NULL || !copy_text(&outcome->name, name) || !copy_text(&outcome->cause, cause)) {
        ocs_outcome_free(outcome);
        return NULL;
    }
    outcome->verdict = OCS_VERDICT_UNUSABLE;
    return outcome;
}

ocs_verdict ocs_outcome_verdict(const ocs_outcome *outcome) {
    return outcome->verdict;
}

void ocs_outcome_free(ocs_outcome *outcome) {
    if (outcome == NULL) {
        return;
    }
    free(outcome->name);
    free(outcome->variant);
    free(outcome->command);
    free(outcome->cause);
    free(outcome->difference);
    for (size_t i = 0; i < outcome->difference_count; i++) {
        free(outcome->differences[i].path);
    }
    free(outcome->differences);
    free(outcome->artifacts);
    free(outcome->waivers);
    free(outcome->sample);
    ocs_findings_free(&outcome->findings);
    ocs_evidence_free(outcome->evidence);
    free(outcome);
}

const char *ocs_outcome_difference(const ocs_outcome *outcome, size_t finding) {
    for (size_t i = 0; i < outcome->difference_count; i++) {
        if (outcome->differences[i].finding == finding) {
            return outcome->differences[i].path;
        }
    }
    return NULL;
}

bool ocs_outcome_note_difference(ocs_outcome *outcome, size_t finding, const char *path) {
    if (ocs_outcome_difference(outcome, finding) != NULL) {
        return true;
    }
    ocs_saved_difference *list =
        realloc(outcome->differences, (outcome->difference_count + 1) * sizeof *list);
    if (list == NULL) {
        return false;
    }
    outcome->differences = list;
    ocs_saved_difference *saved = &list[outcome->difference_count++];
    saved->finding = finding;
    return copy_text(&saved->path, path);
}

const ocs_waiver *ocs_next_stale_waiver(ocs_outcome *const *outcomes, size_t count, size_t *index) {
    for (; count > 0; ++*index) {
        bool was_used = false;
        for (size_t i = 0; i < count; i++) {
            const ocs_waivers *waivers = outcomes[i]->waivers;
            if (waivers == NULL || *index >= waivers->count ||
                ocs_ending_is_early(outcomes[i]->ending)) {
                return NULL;
            }
            was_used |= waivers->list[*index].was_used;
        }
        if (!was_used) {
            return &outcomes[0]->waivers->list[(*index)++];
        }
    }
    return NULL;
}

const ocs_finding_group *ocs_outcome_failure(const ocs_outcome *outcome) {
    return ocs_findings_failure(&outcome->findings, outcome->strict);
}

const char *ocs_outcome_engine(const ocs_outcome *outcome) {
    return ocs_engine_names[outcome->engine];
}

ocs_margin_status ocs_outcome_margin(const ocs_outcome *outcome, ocs_symbol symbol) {
    static const ocs_margin_status unmeasured[] = {[OCS_AC_ABSENT] = OCS_MARGIN_ABSENT,
                                                   [OCS_AC_CHECKED] = OCS_MARGIN_UNEXERCISED,
                                                   [OCS_AC_DRIVEN] = OCS_MARGIN_DRIVEN,
                                                   [OCS_AC_UNCHECKED] = OCS_MARGIN_UNCHECKED,
                                                   [OCS_AC_MAXIMUM] = OCS_MARGIN_UNEXERCISED};
    static const ocs_margin_status on_slopes[] = {[OCS_AC_MET] = OCS_MARGIN_MET,
                                                  [OCS_AC_IN_DOUBT] = OCS_MARGIN_UNJUDGED,
                                                  [OCS_AC_BROKEN] = OCS_MARGIN_BROKEN};
    const ocs_ac_margin *margin = &outcome->margins[symbol];
    if (margin->result != OCS_AC_NO_SLOPES) {
        return on_slopes[margin->result];
    }
    if (margin->limit.use != OCS_AC_CHECKED || !margin->exercised) {
        return unmeasured[margin->limit.use];
    }
    if (margin->worst >= margin->limit.time) {
        return OCS_MARGIN_MET;
    }
    bool is_certain = margin->worst + outcome->sample_period < margin->limit.time;
    return is_certain ? OCS_MARGIN_BROKEN : OCS_MARGIN_UNJUDGED;
}

const char *ocs_margin_status_name(ocs_margin_status status) {
    static const char *const names[] = {[OCS_MARGIN_ABSENT] = "absent",
                                        [OCS_MARGIN_MET] = "met",
                                        [OCS_MARGIN_BROKEN] = "broken",
                                        [OCS_MARGIN_UNJUDGED] = "cannot be judged",
                                        [OCS_MARGIN_UNEXERCISED] = "never exercised",
                                        [OCS_MARGIN_DRIVEN] = "driven",
                                        [OCS_MARGIN_UNCHECKED] = "not checked"};
    return names[status];
}

ocs_margin_row ocs_outcome_margin_row(const ocs_outcome *outcome, ocs_symbol symbol) {
    const ocs_ac_margin *margin = &outcome->margins[symbol];
    ocs_margin_row row = {.worst = "-", .at = "-", .margin = "-"};
    ocs_time_text(margin->limit.time, row.limit, sizeof row.limit);
    if (ocs_margin_is_measured(ocs_outcome_margin(outcome, symbol))) {
        ocs_time slack = ocs_ac_slack(margin);
        ocs_time_text(margin->worst, row.worst, sizeof row.worst);
        ocs_time_text(margin->worst_at, row.at, sizeof row.at);
        row.margin[0] = '+';
        ocs_time_text(slack, row.margin + (slack > 0), OCS_TIME_TEXT_SIZE);
    }
    return row;
}
