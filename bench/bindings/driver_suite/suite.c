/* Runs the scenarios and keeps their scores. */
#include "api/display.h"
#include "driver_suite/scenarios.h"

#include <stdlib.h>
#include <string.h>

struct ocs_scorecard {
    ocs_score scores[OCS_SCENARIO_COUNT];
    size_t count;
    char *details[OCS_SCENARIO_COUNT], *warnings[OCS_SCENARIO_COUNT], *reports[OCS_SCENARIO_COUNT];
    char *text;
};

typedef struct suite {
    const ocs_driver *driver;
    ocs_scorecard *card;
    ocs_path folder;                           /* the driver may leave it between two scenarios */
    ocs_display *displays[OCS_SCENARIO_COUNT]; /* kept for the reports */
    ocs_outcome *outcomes[OCS_SCENARIO_COUNT];
    size_t runs;
    bool failed_start[OCS_RULE_COUNT];
    ocs_mounting mounting;
    int verdict;
    ocs_error error;
} suite;

/* The driver's options, the scenario's name, and the rules that start-up has been blamed for. */
static bool open_display(suite *s, const char *name, ocs_display **display) {
    size_t count = 0;
    while (s->driver->options && s->driver->options[count]) {
        count++;
    }
    const char **options = calloc(count + OCS_RULE_COUNT + 2, sizeof *options);
    if (!options) {
        return ocs_fail_memory(&s->error);
    }
    for (size_t i = 0; i < count; i++) {
        options[i] = s->driver->options[i];
    }
    char added[OCS_RULE_COUNT + 1][48];
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        if (s->failed_start[rule]) {
            snprintf(added[rule], sizeof added[rule], "allow=%s", ocs_rule_get(rule)->name);
            options[count++] = added[rule];
        }
    }
    snprintf(added[OCS_RULE_COUNT], sizeof added[0], "name=%s", name);
    options[count] = added[OCS_RULE_COUNT];
    ocs_status status =
        ocs_api_open(display, s->driver->chip, s->driver->bus, options, s->folder, NULL);
    free(options);
    if (status != OCS_OK) {
        return ocs_fail(&s->error, "%s",
                        *display ? ocs_display_message(*display) : ocs_status_text(status));
    }
    return (*display)->setup.model.panel.width > 0 ||
           ocs_fail(&s->error, "the suite needs a panel option; `oledcosim chips` lists panels");
}

static bool only_warns(const ocs_display *display, const ocs_finding_group *group) {
    return group->severity == OCS_WARNING && group->excuse == OCS_EXCUSE_NONE &&
           !ocs_group_fails(group, display->setup.strict);
}

/* A line for each failure, or else for each warning that is left. NULL if out of memory. */
static char *describe(const ocs_display *display, bool failures) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return NULL;
    }
    if (failures && display->is_unusable) {
        fprintf(out, "%s\n", display->unusable_cause.text);
    }
    const ocs_findings *findings = ocs_api_findings(display);
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (failures ? ocs_group_fails(group, display->setup.strict) : only_warns(display, group)) {
            fprintf(out, "%s: %s\n", ocs_rule_get(group->rule)->name, group->message);
        }
    }
    fclose(out);
    return text;
}

static void blame_start(suite *s, const ocs_display *display) {
    const ocs_findings *findings = ocs_api_findings(display);
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        /* The testbench's rules are the scenarios' own checks. */
        s->failed_start[group->rule] |= !ocs_rule_is_in(group->rule, OCS_CATEGORY_TESTBENCH) &&
                                        ocs_group_fails(group, display->setup.strict);
    }
}

static bool play(suite *s, size_t index) {
    ocs_display **slot = &s->displays[s->runs];
    if (!open_display(s, ocs_scenario_name(index), slot)) {
        return false;
    }
    ocs_display *display = *slot;
    if (!ocs_scenario_play(index, s->driver, display, &s->mounting)) {
        return ocs_fail_memory(&s->error);
    }
    if (!display->is_finished) {
        ocs_api_end_run(display);
    }
    int verdict = ocs_display_verdict(display);
    s->verdict = verdict > s->verdict ? verdict : s->verdict;
    s->outcomes[s->runs++] = display->outcome;
    s->card->scores[index].result = verdict == OCS_RUN_PASS ? OCS_SCORE_PASS : OCS_SCORE_FAIL;
    if (index == 0) {
        blame_start(s, display);
    }
    s->card->details[index] = describe(display, true);
    s->card->warnings[index] = describe(display, false);
    s->card->reports[index] = strdup(ocs_display_report(display));
    return display->outcome || ocs_fail_memory(&s->error);
}

static bool score(suite *s, size_t index) {
    ocs_scorecard *card = s->card;
    ocs_score *result = &card->scores[index];
    const char *lack = ocs_scenario_lack(index, s->driver);
    if (lack) {
        char detail[48];
        snprintf(detail, sizeof detail, "no %s callback\n", lack);
        result->result = OCS_SCORE_SKIP;
        card->details[index] = strdup(detail);
        card->warnings[index] = strdup("");
        card->reports[index] = strdup("");
    } else if (!play(s, index)) {
        return false;
    }
    if (!card->details[index] || !card->warnings[index] || !card->reports[index]) {
        return ocs_fail_memory(&s->error);
    }
    result->scenario = ocs_scenario_name(index);
    result->detail = card->details[index];
    result->report = card->reports[index];
    card->count++;
    return true;
}

static bool score_all(suite *s) {
    if (!s->driver || !s->driver->start) {
        return ocs_fail(&s->error, "the driver needs a start callback");
    }
    for (size_t i = 0; i < OCS_SCENARIO_COUNT; i++) {
        if (!score(s, i)) {
            return false;
        }
    }
    return true;
}

static void print_lines(FILE *out, const char *lines) {
    for (const char *line = lines, *end; (end = strchr(line, '\n')); line = end + 1) {
        fprintf(out, "        %.*s\n", (int)(end - line), line);
    }
}

static bool has_warned(const suite *s, size_t before_run, const ocs_finding_group *warning) {
    bool has = false;
    for (size_t run = 0; run < before_run; run++) {
        const ocs_findings *findings = ocs_api_findings(s->displays[run]);
        for (size_t i = 0; i < findings->count; i++) {
            const ocs_finding_group *group = &findings->groups[i];
            has |= group->rule == warning->rule && group->subject == warning->subject &&
                   only_warns(s->displays[run], group);
        }
    }
    return has;
}

/* Every scenario repeats the start-up, and so its warnings. Each stands where it first came. */
static void print_remarks(FILE *out, const suite *s, size_t run) {
    const ocs_findings *findings = ocs_api_findings(s->displays[run]);
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (only_warns(s->displays[run], group) && !has_warned(s, run, group)) {
            fprintf(out, "        warning %s: %s\n", ocs_rule_get(group->rule)->name,
                    group->message);
        } else if (group->rule == OCS_RULE_EXPECT_PICTURE && group->severity == OCS_NOTE) {
            fprintf(out, "        note: %s. %s\n", group->message, group->fix);
        }
    }
}

static void print_scores(FILE *out, const suite *s) {
    static const char *const words[] = {"pass", "FAIL", "skip"};
    const ocs_scorecard *card = s->card;
    unsigned totals[OCS_COUNT_OF(words)] = {0};
    for (size_t i = 0, run = 0; i < card->count; i++) {
        const ocs_score *result = &card->scores[i];
        totals[result->result]++;
        fprintf(out, "%s  %s\n", words[result->result], result->scenario);
        print_lines(out, result->detail);
        if (result->result != OCS_SCORE_SKIP) {
            print_remarks(out, s, run++);
        }
    }
    if (card->count == OCS_SCENARIO_COUNT) {
        fprintf(out, "%u passed, %u failed, %u skipped\n", totals[OCS_SCORE_PASS],
                totals[OCS_SCORE_FAIL], totals[OCS_SCORE_SKIP]);
    }
}

int ocs_suite_run(const ocs_driver *driver, ocs_scorecard **card) {
    if (!card || !(*card = calloc(1, sizeof **card))) {
        return OCS_RUN_UNUSABLE;
    }
    suite s = {.driver = driver, .card = *card};
    ocs_api_working_folder(s.folder);
    bool usable = score_all(&s);
    size_t size;
    FILE *out = open_memstream(&s.card->text, &size);
    if (out) {
        print_scores(out, &s);
        usable =
            usable && ocs_reports_write(&s.displays[0]->options, s.outcomes, s.runs, out, &s.error);
        if (!usable) {
            fprintf(out, "%s\n", s.error.text);
        }
        fclose(out);
    }
    for (size_t i = 0; i < OCS_SCENARIO_COUNT; i++) {
        ocs_display_close(s.displays[i]);
    }
    return usable && out ? s.verdict : OCS_RUN_UNUSABLE;
}

const ocs_score *ocs_scorecard_at(const ocs_scorecard *card, size_t index) {
    return card && index < card->count ? &card->scores[index] : NULL;
}

const char *ocs_scorecard_warnings(const ocs_scorecard *card, size_t index) {
    return ocs_scorecard_at(card, index) ? card->warnings[index] : "";
}

const char *ocs_scorecard_text(const ocs_scorecard *card) {
    return card && card->text ? card->text : "";
}

void ocs_scorecard_free(ocs_scorecard *card) {
    if (!card) {
        return;
    }
    for (size_t i = 0; i < OCS_SCENARIO_COUNT; i++) {
        free(card->details[i]);
        free(card->warnings[i]);
        free(card->reports[i]);
    }
    free(card->text);
    free(card);
}
