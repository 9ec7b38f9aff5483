/* JUnit XML: a test case per run. A finding that fails is a failure; an input that cannot be run,
 * or a mismatch between the models, is an error. */
#include "report/calls.h"
#include "report/formats.h"
#include "report/terminal.h"

/* The time is the simulated one, so that the same run gives the same file. */
static double seconds_of(const ocs_outcome *outcome) {
    return (double)outcome->duration / OCS_SECOND;
}

/* Jenkins's schema takes at most three decimals. %f would follow the locale of a program that uses
 * the library. */
static void write_time(FILE *out, double seconds) {
    unsigned long long milliseconds = (unsigned long long)(seconds * 1e3 + 0.5);
    fprintf(out, " time=\"%llu.%03llu\"", milliseconds / 1000, milliseconds % 1000);
}

static void write_reason(FILE *out, const ocs_outcome *outcome) {
    const ocs_finding_group *failure = ocs_outcome_failure(outcome);
    const char *rule = failure ? ocs_rule_get(failure->rule)->name : NULL;
    fprintf(out, " type=\"%s\" message=\"", rule ? rule : "unusable");
    if (failure != NULL && ocs_print_blamed_line(out, failure, OCS_TEXT_MARKUP)) {
        fputs(": ", out);
    }
    if (failure != NULL && ocs_diagnosis_explains(&outcome->diagnosis, failure)) {
        fprintf(out, "%s: diagnosis %s: ", rule, outcome->diagnosis.name);
        ocs_print_text(out, outcome->diagnosis.message, OCS_TEXT_MARKUP);
    } else if (failure != NULL) {
        fprintf(out, "%s: ", rule);
        ocs_print_text(out, failure->message, OCS_TEXT_MARKUP);
    } else if (outcome->cause != NULL) {
        ocs_print_text(out, outcome->cause, OCS_TEXT_MARKUP);
    }
    fputc('"', out);
}

static bool write_case(FILE *out, const ocs_outcome *outcome) {
    static const char *const elements[] = {[OCS_VERDICT_PASS] = "system-out",
                                           [OCS_VERDICT_FAIL] = "failure",
                                           [OCS_VERDICT_UNUSABLE] = "error",
                                           [OCS_VERDICT_MISMATCH] = "error"};
    fputs("    <testcase name=\"", out);
    ocs_print_run_name(out, outcome, OCS_TEXT_MARKUP);
    fputs("\" classname=\"oledcosim", out);
    if (outcome->cause == NULL) {
        fprintf(out, ".%s.%s", outcome->chip->name, ocs_bus_name(outcome->bus));
    }
    fputc('"', out);
    write_time(out, seconds_of(outcome));
    fprintf(out, ">\n      <%s", elements[outcome->verdict]);
    if (outcome->verdict != OCS_VERDICT_PASS) {
        write_reason(out, outcome);
    }
    fputc('>', out);
    bool done = ocs_print_as_markup(out, outcome);
    fprintf(out, "</%s>\n    </testcase>\n", elements[outcome->verdict]);
    return done;
}

bool ocs_write_junit(FILE *out, ocs_outcome *const *outcomes, size_t count) {
    size_t failures = 0, errors = 0;
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        seconds += seconds_of(outcomes[i]);
        failures += outcomes[i]->verdict == OCS_VERDICT_FAIL;
        errors += outcomes[i]->verdict > OCS_VERDICT_FAIL;
    }
    char totals[128];
    snprintf(totals, sizeof totals,
             "name=\"oledcosim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"", count, failures,
             errors);
    fprintf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s", totals);
    write_time(out, seconds);
    fprintf(out, ">\n  <testsuite %s skipped=\"0\"", totals);
    write_time(out, seconds);
    fputs(">\n", out);
    bool done = true;
    for (size_t i = 0; i < count && done; i++) {
        done = write_case(out, outcomes[i]);
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
    return done;
}
