#include "report/terminal.h"

#include "lockstep/panel.h"
#include "report/calls.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DIM "2"
#define RED "1;31"
#define GREEN "1;32"
#define YELLOW "1;33"
#define CYAN "36"
#define PLAIN "0"

#define INDENT 4
#define MOST_CALLS 6

static void paint(FILE *out, bool colour, const char *style) {
    if (colour) {
        fprintf(out, "\033[%sm", style);
    }
}

void ocs_print_occurrence(FILE *out, const ocs_finding_group *group) {
    char time[OCS_TIME_TEXT_SIZE];
    if (group->count > 1) {
        ocs_print_count(out, group->count, "time");
        fputs(", first ", out);
    }
    fprintf(out, "at %s", ocs_time_text(group->time, time, sizeof time));
}

static const char *const styles[] = {[OCS_NOTE] = CYAN, [OCS_WARNING] = YELLOW, [OCS_ERROR] = RED};

/* One fault often raises several findings in a row, and their stack is printed once. */
static void print_stack(FILE *out, const ocs_finding_group *group, int indent,
                        const ocs_stack **shown) {
    const ocs_stack *stack = group->stack;
    if (stack == NULL || group->excuse != OCS_EXCUSE_NONE) {
        return;
    }
    if (stack->count > 1 && *shown != NULL && ocs_stacks_are_alike(stack, *shown)) {
        fprintf(out, "%*sin the same calls\n", indent, "");
    } else {
        ocs_print_calls(out, stack, indent, MOST_CALLS, OCS_TEXT_LINE);
        *shown = stack;
    }
}

void ocs_print_new_finding(FILE *out, const char *name, const ocs_finding_group *group,
                           bool colour) {
    char time[OCS_TIME_TEXT_SIZE];
    ocs_time_text(group->time, time, sizeof time);
    bool has_line = ocs_print_blamed_line(out, group, OCS_TEXT_LINE);
    if (!has_line) {
        ocs_print_text(out, name, OCS_TEXT_LINE);
        fprintf(out, " at %s", time);
    }
    fputs(": ", out);
    paint(out, colour, styles[group->severity]);
    fprintf(out, "%s %s:", ocs_severity_name(group->severity), ocs_rule_get(group->rule)->name);
    paint(out, colour, PLAIN);
    fputc(' ', out);
    ocs_print_text(out, group->message, OCS_TEXT_LINE);
    if (has_line) {
        fprintf(out, " (at %s)", time);
    }
    fputc('\n', out);
}

static void print_finding(FILE *out, const ocs_outcome *outcome, const ocs_finding_group *group,
                          bool colour) {
    const char *rule = ocs_rule_get(group->rule)->name;
    if (!ocs_print_blamed_line(out, group, OCS_TEXT_LINE)) {
        ocs_print_text(out, outcome->name, OCS_TEXT_LINE);
    }
    if (group->line != 0) {
        fprintf(out, ":%" PRIu64, group->line);
    }
    fputs(": ", out);
    paint(out, colour, group->excuse == OCS_EXCUSE_NONE ? styles[group->severity] : DIM);
    if (group->excuse == OCS_EXCUSE_EXPECTED) {
        fprintf(out, "expected %s", rule);
    } else {
        fprintf(out, "%s%s%s %s:", ocs_excuse_name(group->excuse),
                group->excuse == OCS_EXCUSE_NONE ? "" : " ", ocs_severity_name(group->severity),
                rule);
        paint(out, colour, PLAIN);
        fputc(' ', out);
        ocs_print_text(out, group->message, OCS_TEXT_LINE);
    }
    fputs(" (", out);
    ocs_print_occurrence(out, group);
    fputc(')', out);
    paint(out, colour, PLAIN);
    fputc('\n', out);
}

static bool is_advised_earlier(const ocs_findings *findings, const ocs_finding_group *group) {
    for (const ocs_finding_group *other = findings->groups; other < group; other++) {
        if (other->rule == group->rule && other->excuse == OCS_EXCUSE_NONE &&
            strcmp(other->fix, group->fix) == 0) {
            return true;
        }
    }
    return false;
}

/* The first of each rule stands for the rest. */
static void print_diagnosis(FILE *out, const ocs_outcome *outcome, const ocs_stack **shown,
                            bool colour) {
    const ocs_diagnosis *diagnosis = &outcome->diagnosis;
    ocs_print_text(out, outcome->name, OCS_TEXT_LINE);
    fputs(": ", out);
    paint(out, colour, outcome->verdict == OCS_VERDICT_PASS ? YELLOW : RED);
    fprintf(out, "diagnosis %s:", diagnosis->name);
    paint(out, colour, PLAIN);
    fputc(' ', out);
    ocs_print_text(out, diagnosis->message, OCS_TEXT_LINE);
    fputc('\n', out);
    bool is_shown[OCS_RULE_COUNT][OCS_ERROR + 1] = {{false}};
    uint64_t hidden = 0;
    for (size_t i = 0; i < outcome->findings.count; i++) {
        const ocs_finding_group *group = &outcome->findings.groups[i];
        if (!ocs_diagnosis_explains(diagnosis, group)) {
            continue;
        }
        if (is_shown[group->rule][group->severity]) {
            hidden++;
        } else {
            is_shown[group->rule][group->severity] = true;
            fputs("    ", out);
            print_finding(out, outcome, group, colour);
            print_stack(out, group, 2 * INDENT, shown);
        }
    }
    if (hidden > 0) {
        fputs("    and ", out);
        ocs_print_count(out, hidden, "more finding");
        fputs(" of these rules\n", out);
    }
}

void ocs_print_findings(FILE *out, const ocs_outcome *outcome, bool colour) {
    const ocs_stack *shown = NULL;
    if (outcome->diagnosis.name != NULL) {
        print_diagnosis(out, outcome, &shown, colour);
    }
    for (size_t i = 0; i < outcome->findings.count; i++) {
        const ocs_finding_group *group = &outcome->findings.groups[i];
        if (ocs_diagnosis_explains(&outcome->diagnosis, group)) {
            continue;
        }
        print_finding(out, outcome, group, colour);
        print_stack(out, group, INDENT, &shown);
        if (group->excuse == OCS_EXCUSE_NONE && !is_advised_earlier(&outcome->findings, group)) {
            paint(out, colour, DIM);
            fprintf(out, "    fix: %s", group->fix);
            paint(out, colour, PLAIN);
            fputc('\n', out);
        }
    }
    const char *advice = ocs_advice_on_lines(&outcome->findings);
    if (advice != NULL) {
        fprintf(out, "%s\n", advice);
    }
}

void ocs_print_margins(FILE *out, const ocs_outcome *outcome, bool colour) {
    static const char format[] = "%-10s %9s %11s %11s %15s  %-16s %s";
    fprintf(out, format, "symbol", "limit", "worst", "margin", "at", "status", "meaning\n");
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        ocs_margin_status status = ocs_outcome_margin(outcome, symbol);
        if (status == OCS_MARGIN_ABSENT) {
            continue;
        }
        ocs_margin_row row = ocs_outcome_margin_row(outcome, symbol);
        paint(out, colour && status == OCS_MARGIN_BROKEN, RED);
        paint(out, colour && !ocs_margin_is_measured(status), DIM);
        fprintf(out, format, ocs_symbol_get(symbol)->name, row.limit, row.worst, row.margin, row.at,
                ocs_margin_status_name(status), ocs_symbol_get(symbol)->meaning);
        fprintf(out, " (%s)", outcome->margins[symbol].limit.source);
        paint(out, colour, PLAIN);
        fputc('\n', out);
    }
}

const char *ocs_verdict_word(ocs_verdict verdict) {
    return verdict == OCS_VERDICT_PASS ? "PASS" : "FAIL";
}

void ocs_print_run_name(FILE *out, const ocs_outcome *outcome, ocs_text_kind kind) {
    ocs_print_text(out, outcome->name, kind);
    if (outcome->variant != NULL) {
        fputs(" [", out);
        ocs_print_text(out, outcome->variant, kind);
        fputc(']', out);
    }
}

void ocs_print_inferred_glass(FILE *out, const ocs_panel *glass) {
    fputs("Glass inferred, assuming that the set-up suits it: --panel ", out);
    if (glass->name != NULL) {
        fprintf(out, "%s%s", glass->name, glass->is_turned ? " --rotate 180" : "");
    } else {
        fputc('\'', out);
        ocs_panel_print(out, glass);
        fputc('\'', out);
    }
}

void ocs_print_tally(FILE *out, const ocs_outcome *outcome) {
    size_t by_severity[OCS_ERROR + 1] = {0}, by_excuse[OCS_EXCUSE_INJECTED + 1] = {0};
    for (size_t i = 0; i < outcome->findings.count; i++) {
        const ocs_finding_group *group = &outcome->findings.groups[i];
        by_severity[group->severity] += group->excuse == OCS_EXCUSE_NONE;
        by_excuse[group->excuse]++;
    }
    const char *separator = "";
    for (int severity = OCS_ERROR; severity >= OCS_NOTE; severity--) {
        if (by_severity[severity] != 0) {
            fputs(separator, out);
            ocs_print_count(out, by_severity[severity], ocs_severity_name(severity));
            fputs(severity == OCS_WARNING && outcome->strict ? " (strict)" : "", out);
            separator = ", ";
        }
    }
    for (int excuse = OCS_EXCUSE_ALLOWED; excuse <= OCS_EXCUSE_INJECTED; excuse++) {
        if (by_excuse[excuse] != 0) {
            fprintf(out, "%s%zu %s", separator, by_excuse[excuse], ocs_excuse_name(excuse));
            separator = ", ";
        }
    }
    fputs(outcome->findings.count == 0 ? "no findings" : "", out);
}

ocs_time ocs_round_time(ocs_time time) {
    ocs_time shown = time, unit = 1;
    for (; shown >= 10000; unit *= 10) {
        shown = (time + 5 * unit) / (10 * unit);
    }
    return shown * unit;
}

void ocs_print_traffic(FILE *out, const ocs_outcome *outcome) {
    char time[OCS_TIME_TEXT_SIZE];
    ocs_print_count(out, outcome->words, "word");
    fprintf(out, " in %s", ocs_time_text(ocs_round_time(outcome->duration), time, sizeof time));
    if (ocs_ending_is_early(outcome->ending)) {
        fprintf(out, ", and then %s", ocs_ending_name(outcome->ending));
    }
}

/* Samples that are too coarse for an edge give it a length that says nothing. */
static bool is_unjudged_slope(const ocs_outcome *outcome, ocs_symbol symbol) {
    return ocs_symbol_is_slope(symbol) &&
           ocs_outcome_margin(outcome, symbol) == OCS_MARGIN_UNJUDGED;
}

static void print_unjudged_slopes(FILE *out, const ocs_outcome *outcome) {
    bool rise = is_unjudged_slope(outcome, OCS_T_R), fall = is_unjudged_slope(outcome, OCS_T_F);
    if (rise || fall) {
        fprintf(out, ", %s cannot be judged", !fall ? "tR" : !rise ? "tF" : "tR and tF");
    }
}

static void print_tightest(FILE *out, const ocs_outcome *outcome) {
    const ocs_ac_margin *tightest = NULL;
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        const ocs_ac_margin *margin = &outcome->margins[symbol];
        if (ocs_margin_is_measured(ocs_outcome_margin(outcome, symbol)) &&
            !is_unjudged_slope(outcome, symbol) &&
            (tightest == NULL || ocs_ac_slack(margin) < ocs_ac_slack(tightest))) {
            tightest = margin;
        }
    }
    if (tightest == NULL) {
        fputs("no AC time measured", out);
        return;
    }
    ocs_symbol symbol = (ocs_symbol)(tightest - outcome->margins);
    ocs_margin_row row = ocs_outcome_margin_row(outcome, symbol);
    fprintf(out, "tightest AC margin %s (%s%s)", row.margin, ocs_symbol_get(symbol)->name,
            ocs_outcome_margin(outcome, symbol) == OCS_MARGIN_UNJUDGED ? ", within a sample" : "");
}

void ocs_print_margin_summary(FILE *out, const ocs_outcome *outcome) {
    if (ocs_outcome_margin(outcome, OCS_T_CYCLE) == OCS_MARGIN_UNCHECKED) {
        fputs("AC timing not checked, since the input has no real times", out);
        return;
    }
    print_tightest(out, outcome);
    unsigned unexercised = 0, unchecked = 0;
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        unexercised += ocs_outcome_margin(outcome, symbol) == OCS_MARGIN_UNEXERCISED;
        unchecked += ocs_outcome_margin(outcome, symbol) == OCS_MARGIN_UNCHECKED;
    }
    if (unexercised != 0) {
        fputs(", ", out);
        ocs_print_count(out, unexercised, "symbol");
        fputs(" never exercised", out);
    }
    print_unjudged_slopes(out, outcome);
    unsigned named = 0;
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        if (ocs_outcome_margin(outcome, symbol) == OCS_MARGIN_UNCHECKED) {
            bool is_last = ++named == unchecked && named > 1;
            fprintf(out, "%s%s", is_last ? " and " : ", ", ocs_symbol_get(symbol)->name);
        }
    }
    fputs(unchecked ? " not checked" : "", out);
}

static void print_saved(FILE *out, const char *what, const char *path) {
    if (path != NULL) {
        fprintf(out, "%s: ", what);
        ocs_print_text(out, path, OCS_TEXT_LINE);
        fputc('\n', out);
    }
}

/* They come in the order of their findings. Where they are all among the artifacts, the folder
 * stands for them. */
static void print_differences(FILE *out, const ocs_outcome *outcome) {
    print_saved(out, "difference image", outcome->difference);
    for (size_t i = 1; outcome->difference != NULL && i < outcome->difference_count; i++) {
        print_saved(out, "difference image", outcome->differences[i].path);
    }
}

void ocs_print_verdict(FILE *out, const ocs_outcome *outcome, bool colour) {
    if (outcome->verdict != OCS_VERDICT_PASS) {
        print_differences(out, outcome);
        print_saved(out, "artifacts", outcome->artifacts);
    }
    paint(out, colour, outcome->verdict == OCS_VERDICT_PASS ? GREEN : RED);
    fputs(ocs_verdict_word(outcome->verdict), out);
    paint(out, colour, PLAIN);
    fputc(' ', out);
    ocs_print_text(out, outcome->name, OCS_TEXT_LINE);
    fprintf(out, " (%s %s, %s): ", outcome->chip->name, ocs_bus_name(outcome->bus),
            ocs_outcome_engine(outcome));
    ocs_print_tally(out, outcome);
    fputs("\n    ", out);
    paint(out, colour, DIM);
    ocs_print_traffic(out, outcome);
    fputs("; ", out);
    ocs_print_margin_summary(out, outcome);
    paint(out, colour, PLAIN);
    fputc('\n', out);
}

bool ocs_print_as_markup(FILE *out, const ocs_outcome *outcome) {
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (memory == NULL) {
        return false;
    }
    if (outcome->cause != NULL) {
        fputs(outcome->cause, memory);
    } else {
        ocs_print_findings(memory, outcome, false);
        ocs_print_verdict(memory, outcome, false);
    }
    if (outcome->verdict != OCS_VERDICT_PASS && outcome->command != NULL) {
        fprintf(memory, "repeat with: %s\n", outcome->command);
    }
    bool done = fclose(memory) == 0;
    ocs_print_text(out, done ? text : "", OCS_TEXT_MARKUP_LINES);
    free(text);
    return done;
}
