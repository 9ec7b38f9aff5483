/* oledcosim constraints: writes an AC table as SDC or XDC, for static timing. */
#include "cli/constraints/plan.h"
#include "cli/subcommand.h"
#include "support/outfile.h"
#include "support/parse.h"

#include <string.h>

static bool is(const ocs_given_flag *given, const char *name) {
    return strcmp(given->name, name) == 0;
}

/* The flags that have the name of a shared option mean what it does. */
static bool read_options(const ocs_arguments *arguments, ocs_options *options, ocs_error *error) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const ocs_given_flag *given = &arguments->flags[i];
        ocs_error cause;
        if (ocs_option_named(given->name) &&
            !ocs_options_set(options, given->name, given->value, &cause)) {
            return ocs_fail(error, "--%s", cause.text);
        }
    }
    ocs_setup setup = {0};
    bool is_valid = ocs_options_setup(options, &setup, error);
    options->revision = setup.model.revision; /* which --vdd may have chosen */
    return is_valid;
}

static bool set_format(ocs_plan *plan, const char *text, ocs_error *error) {
    static const char *const formats[] = {"sdc", "xdc"};
    size_t index = 0;
    bool is_known = ocs_parse_choice(text, "format", formats, OCS_COUNT_OF(formats), &index, error);
    plan->is_xdc = index > 0;
    return is_known;
}

static bool set_each_count(ocs_plan *plan, const char *prefix, const char *list, ocs_error *error) {
    do {
        char item[64];
        size_t length = strcspn(list, ",");
        snprintf(item, sizeof item, "%s%.*s", prefix, (int)length, list);
        if (!ocs_plan_set_cycles(plan, item, error)) {
            return false;
        }
        list += length;
    } while (*list++ == ',');
    return true;
}

static bool take_flag(ocs_plan *plan, const ocs_given_flag *given, ocs_error *error) {
    if (is(given, "format")) {
        return set_format(plan, given->value, error);
    }
    if (is(given, "pin")) {
        return ocs_plan_set_port(plan, given->value, error);
    }
    if (is(given, "clock")) {
        return ocs_plan_set_clock(plan, given->value, error);
    }
    if (is(given, "divide") || is(given, "cycles")) {
        return set_each_count(plan, is(given, "divide") ? "divide=" : "", given->value, error);
    }
    if (is(given, "open-drain")) {
        plan->is_open_drain = true;
        return plan->options->bus == OCS_BUS_I2C || ocs_fail(error, "only I2C has an open drain");
    }
    plan->is_inverted |= is(given, "inverted");
    return true;
}

static bool measure(const ocs_arguments *arguments, ocs_plan *plan, ocs_error *error) {
    const char *report = ocs_arguments_value(arguments, "measured");
    const char *text = ocs_arguments_value(arguments, "period");
    ocs_time period = 0;
    if (!report || !text) {
        return report == text ||
               ocs_fail(error,
                        "--measured and --period, that of the simulation's clock, go together");
    }
    if (!ocs_parse_time(text, &period, error) ||
        (period == 0 && !ocs_fail(error, "it cannot be 0"))) {
        return ocs_fail_at(error, "--period", 0);
    }
    return ocs_plan_measure(plan, report, period, error);
}

static bool make_plan(const ocs_arguments *arguments, ocs_plan *plan, ocs_error *error) {
    const char *path = ocs_arguments_value(arguments, "out");
    const char *ending = path ? strrchr(path, '.') : NULL;
    plan->is_xdc = ending && strcasecmp(ending, ".xdc") == 0;
    for (size_t i = 0; i < arguments->flag_count; i++) {
        ocs_error cause;
        if (!take_flag(plan, &arguments->flags[i], &cause)) {
            return ocs_fail(error, "--%s: %s", arguments->flags[i].name, cause.text);
        }
    }
    return measure(arguments, plan, error) && ocs_plan_finish(plan, error);
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    ocs_options options = {0};
    if (!read_options(arguments, &options, error)) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_plan plan;
    ocs_plan_init(&plan, &options);
    const char *path = ocs_arguments_value(arguments, "out");
    ocs_outfile *file =
        make_plan(arguments, &plan, error) ? ocs_outfile_open(path ? path : "-", error) : NULL;
    if (!file) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_plan_write(&plan, ocs_outfile_stream(file));
    return ocs_outfile_commit(file, error) ? OCS_VERDICT_PASS : OCS_VERDICT_UNUSABLE;
}

const ocs_subcommand ocs_constraints_subcommand = {
    .name = "constraints",
    .usage = "--chip C --bus B [--format sdc|xdc] [--out FILE]",
    .summary = "Writes the AC limits as a generated clock and port delays, for static timing.",
    .details =
        "The strobe (SCLK, SCL, WR# or E) is taken to be divided from a source clock, which\n"
        "also launches the other outputs. The slack is true only if the counts of cycles are,\n"
        "so state them, or take them from a simulation. docs/constraints.md says more.\n",
    .flags =
        (const ocs_flag[]){
            {"chip", OCS_FLAG_VALUE, "C", "the chip"},
            {"bus", OCS_FLAG_VALUE, "B", "its bus"},
            {"format", OCS_FLAG_VALUE, "F", "sdc or xdc; sdc unless --out ends in .xdc"},
            {"out", OCS_FLAG_CALL_OUTPUT, "FILE", "where to write; standard output by default"},
            {"pin", OCS_FLAG_VALUE, "ROLE=PORT",
             "a port's name, or none; as on ocs_display by default"},
            {"clock", OCS_FLAG_VALUE, "NAME", "the source clock's port or pin"},
            {"divide", OCS_FLAG_VALUE, "N",
             "source cycles in a period of the strobe; 2 by default"},
            {"cycles", OCS_FLAG_VALUE, "NAME=N,...",
             "source cycles in low, high, read, sample or a symbol"},
            {"measured", OCS_FLAG_INPUT, "F.json",
             "take the cycles from an RTL simulation's report"},
            {"period", OCS_FLAG_VALUE, "TIME", "the source clock's period in that simulation"},
            {"inverted", OCS_FLAG_SWITCH, NULL, "the strobe rises as the source clock falls"},
            {"open-drain", OCS_FLAG_SWITCH, NULL,
             "bound SCL's delay, as SDC does unasked for an inout"},
            {"revision", OCS_FLAG_VALUE, "R", "other AC limits, as `oledcosim chips C` lists them"},
            {"vdd", OCS_FLAG_VALUE, "3.3V", "the logic rail, where the AC limits depend on it"},
            {"margin", OCS_FLAG_VALUE, "M", "tighten every limit, as by 10% or 5ns"},
            {"skew", OCS_FLAG_VALUE, "ROLE=TIME", "the board's delay on one pin"},
            {0},
        },
    .run = run,
};
