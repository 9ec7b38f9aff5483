/* The JSON report; docs/reports.md describes it. Jansson's calls take NULL as a failure. */
#include "lockstep/panel.h"
#include "report/formats.h"
#include "report/text.h"

#include <jansson.h>
#include <stdlib.h>

#define FORMAT_VERSION 1

static json_t *text_value(const char *text) {
    char *valid = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&valid, &size);
    if (memory == NULL) {
        return NULL;
    }
    ocs_print_text(memory, text, OCS_TEXT_UTF8);
    json_t *value = fclose(memory) == 0 ? json_string(valid) : NULL;
    free(valid);
    return value;
}

/* Returns `object` with the members of `more`, which it frees; or frees both and returns NULL. */
static json_t *extend(json_t *object, json_t *more) {
    if (json_object_update_new(object, more) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

static json_t *extend_with_text(json_t *object, const char *key, const char *text) {
    return text ? extend(object, json_pack("{so}", key, text_value(text))) : object;
}

static json_t *append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

static json_t *place_value(const ocs_place *place) {
    return json_pack("{so so so sI}", "function",
                     place->function ? text_value(place->function) : json_null(), "file",
                     place->file ? text_value(place->file) : json_null(), "line",
                     place->file ? json_integer(place->line) : json_null(), "address",
                     (json_int_t)place->address);
}

static json_t *stack_value(const ocs_stack *stack) {
    json_t *places = json_array();
    for (size_t i = 0; i < stack->count; i++) {
        places = append(places, place_value(&stack->places[i]));
    }
    return places;
}

static json_t *finding_value(const ocs_finding_group *group, bool strict) {
    const ocs_rule_info *rule = ocs_rule_get(group->rule);
    json_t *value =
        json_pack("{ss ss sI sI so}", "rule", rule->name, "severity",
                  ocs_severity_name(group->severity), "count", (json_int_t)group->count, "time_ps",
                  (json_int_t)group->time, "message", text_value(group->message));
    value =
        extend(value, json_pack("{so ss sb sb sb}", "line",
                                group->line ? json_integer((json_int_t)group->line) : json_null(),
                                "fix", group->fix, "waived", group->excuse == OCS_EXCUSE_ALLOWED,
                                "expected", group->excuse == OCS_EXCUSE_EXPECTED, "fails",
                                ocs_group_fails(group, strict)));
    if (group->excuse == OCS_EXCUSE_INJECTED) {
        value = extend(value, json_pack("{sb}", "injected", true));
    }
    if (group->stack != NULL) {
        value = extend(value, json_pack("{so}", "source", stack_value(group->stack)));
    }
    if (!ocs_rule_is_timing(group->rule)) {
        return value;
    }
    return extend(value,
                  json_pack("{sI sI}", "measured_ps", (json_int_t)(group->time - group->since),
                            "limit_ps", (json_int_t)group->limit));
}

static json_t *findings_value(const ocs_outcome *outcome) {
    json_t *findings = json_array();
    for (size_t i = 0; i < outcome->findings.count; i++) {
        json_t *finding = finding_value(&outcome->findings.groups[i], outcome->strict);
        findings = append(
            findings, extend_with_text(finding, "difference", ocs_outcome_difference(outcome, i)));
    }
    return findings;
}

static json_t *margin_value(const ocs_ac_margin *margin, ocs_symbol symbol,
                            ocs_margin_status status) {
    json_t *value = json_pack("{ss ss sI ss?}", "symbol", ocs_symbol_get(symbol)->name, "status",
                              ocs_margin_status_name(status), "limit_ps",
                              (json_int_t)margin->limit.time, "source", margin->limit.source);
    if (!ocs_margin_is_measured(status)) {
        return value;
    }
    return extend(value, json_pack("{sI sI sI}", "worst_ps", (json_int_t)margin->worst, "margin_ps",
                                   (json_int_t)ocs_ac_slack(margin), "time_ps",
                                   (json_int_t)margin->worst_at));
}

static json_t *margins_value(const ocs_outcome *outcome) {
    json_t *margins = json_array();
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        ocs_margin_status status = ocs_outcome_margin(outcome, symbol);
        if (status != OCS_MARGIN_ABSENT) {
            margins = append(margins, margin_value(&outcome->margins[symbol], symbol, status));
        }
    }
    return margins;
}

static json_t *diagnosis_value(const ocs_diagnosis *diagnosis) {
    return diagnosis->name == NULL ? json_null()
                                   : json_pack("{ss so}", "name", diagnosis->name, "message",
                                               text_value(diagnosis->message));
}

static json_t *panel_value(const ocs_panel *panel) {
    char *text = NULL;
    size_t size = 0;
    FILE *memory = panel->width > 0 ? open_memstream(&text, &size) : NULL;
    if (memory == NULL) {
        return panel->width > 0 ? NULL : json_null();
    }
    ocs_panel_print(memory, panel);
    json_t *value = fclose(memory) == 0 ? json_string(text) : NULL;
    free(text);
    return value;
}

static json_t *assumed_value(const ocs_outcome *outcome) {
    json_t *registers = outcome->begins_late ? json_object() : json_null();
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (outcome->assumptions.has[reg]) {
            registers = extend(registers, json_pack("{si}", ocs_register_name(reg),
                                                    outcome->assumptions.value[reg]));
        }
    }
    return registers;
}

static json_t *power_value(const ocs_power *power) {
    return json_pack("{sI sI sf sf sf s[ff]}", "on_ps", (json_int_t)power->on, "asleep_ps",
                     (json_int_t)power->asleep, "lit_share", power->lit_share, "segment_ma",
                     power->segment_milliamps, "peak_row_ma", power->peak_row_milliamps,
                     "supply_ma", power->supply.least, power->supply.most);
}

static json_t *scan_value(const ocs_outcome *outcome) {
    json_t *scan = json_pack(
        "{so}", "torn_frames",
        outcome->has_torn_frames ? json_integer((json_int_t)outcome->torn_frames) : json_null());
    return outcome->has_power
               ? extend(scan, json_pack("{so}", "power", power_value(&outcome->power)))
               : scan;
}

static json_t *run_value(const ocs_outcome *outcome) {
    json_t *run = json_pack("{so ss so si}", "file", text_value(outcome->name), "verdict",
                            outcome->verdict == OCS_VERDICT_PASS ? "pass" : "fail", "findings",
                            findings_value(outcome), "status", (int)outcome->verdict);
    run = extend(run, json_pack("{so}", "diagnosis", diagnosis_value(&outcome->diagnosis)));
    run = extend_with_text(run, "cause", outcome->cause);
    run = extend_with_text(run, "variant", outcome->variant);
    run = extend_with_text(run, "difference", outcome->difference);
    run = extend_with_text(run, "artifacts", outcome->artifacts);
    if (outcome->cause != NULL) {
        return run;
    }
    run = extend(run, json_pack("{ss ss ss ss sb}", "chip", outcome->chip->name, "bus",
                                ocs_bus_name(outcome->bus), "revision",
                                ocs_revision_name(outcome->revision), "engine",
                                ocs_outcome_engine(outcome), "strict", outcome->strict));
    run = extend(run, json_pack("{ss so}", "ended", ocs_ending_name(outcome->ending), "panel",
                                panel_value(&outcome->panel)));
    if (outcome->corner != OCS_CORNER_DEFAULT) {
        run = extend(run, json_pack("{ss}", "corner", ocs_corner_name(outcome->corner)));
    }
    run = extend(run, json_pack("{so}", "assumed", assumed_value(outcome)));
    run = extend(run, scan_value(outcome));
    json_t *rate = outcome->frame_rate > 0 ? json_real(outcome->frame_rate) : json_null();
    return extend(run, json_pack("{sI sI sI so so}", "words", (json_int_t)outcome->words,
                                 "duration_ps", (json_int_t)outcome->duration, "sample_period_ps",
                                 (json_int_t)outcome->sample_period, "frame_rate_hz", rate,
                                 "margins", margins_value(outcome)));
}

static json_t *stale_value(ocs_outcome *const *outcomes, size_t count) {
    json_t *lines = json_array();
    const ocs_waiver *waiver;
    for (size_t i = 0; (waiver = ocs_next_stale_waiver(outcomes, count, &i)) != NULL;) {
        lines = append(lines, json_pack("{sI so}", "line", (json_int_t)waiver->line, "waiver",
                                        text_value(waiver->text)));
    }
    return lines;
}

bool ocs_write_json(FILE *out, ocs_outcome *const *outcomes, size_t count) {
    json_t *runs = json_array();
    for (size_t i = 0; i < count; i++) {
        runs = append(runs, run_value(outcomes[i]));
    }
    json_t *report = json_pack("{si so}", "format", FORMAT_VERSION, "runs", runs);
    if (count > 0 && outcomes[0]->waivers != NULL) {
        report = extend(report, json_pack("{so}", "stale_waivers", stale_value(outcomes, count)));
    }
    size_t style = JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(7);
    bool done = report != NULL && (json_dumpf(report, out, style) == 0 || ferror(out));
    fputc('\n', out);
    json_decref(report);
    return done;
}
