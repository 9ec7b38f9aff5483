#include "cli/subcommand.h"
#include "random/regression.h"
#include "report/text.h"
#include "support/outfile.h"
#include "support/parse.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DEFAULT_COUNT 1000000
#define MAX_COUNT UINT64_C(1000000000000)
#define MAX_SHARDS 1000000
#define HOLES_SHOWN 6

static const ocs_flag flags[] = {
    {"seed", OCS_FLAG_VALUE, "N",
     "the same seed gives the same traffic on any machine (default 1)"},
    {"count", OCS_FLAG_VALUE, "N",
     "transactions, shared evenly by the chip/bus pairs (default 1000000)"},
    {"shard", OCS_FLAG_VALUE, "I/N",
     "run one of N parts; I is 0 to N, and N is the same part as 0"},
    {"episode", OCS_FLAG_VALUE, "N", "run only this episode, as a failure's message names it"},
    {"save", OCS_FLAG_RUN_OUTPUT, "OUT.vec",
     "write the last episode as a vector; with {} in the name, each one"},
    {"holes", OCS_FLAG_SWITCH, NULL, "list every coverage hole rather than the first few"},
    {"no-shrink", OCS_FLAG_SWITCH, NULL, "save a mismatch's whole episode"},
    {0},
};

static bool read_number(const char *name, const char *text, uint64_t max, uint64_t *number,
                        ocs_error *error) {
    ocs_error cause;
    return text == NULL || ocs_parse_count(text, max, number, &cause) ||
           ocs_fail(error, "--%s: %s", name, cause.text);
}

static bool read_flag(const ocs_arguments *arguments, const char *name, uint64_t max,
                      uint64_t *number, ocs_error *error) {
    return read_number(name, ocs_arguments_value(arguments, name), max, number, error);
}

static bool read_shard(const char *text, ocs_plan *plan, ocs_error *error) {
    if (text == NULL) {
        return true;
    }
    char index[24];
    size_t length = strcspn(text, "/");
    if (text[length] == '\0' || length >= sizeof index) {
        return ocs_fail(error, "--shard: '%s' is not I/N, as in 1/4", text);
    }
    snprintf(index, sizeof index, "%.*s", (int)length, text);
    if (!read_number("shard", text + length + 1, MAX_SHARDS, &plan->shards, error) ||
        !read_number("shard", index, MAX_SHARDS, &plan->shard, error)) {
        return false;
    }
    if (plan->shards == 0 || plan->shard > plan->shards) {
        return ocs_fail(error, "--shard: in I/N, N is at least 1 and I is 0 to N, unlike %s", text);
    }
    plan->shard %= plan->shards;
    return true;
}

static bool read_flags(const ocs_arguments *arguments, ocs_regression *regression,
                       ocs_error *error) {
    ocs_plan *plan = &regression->plan;
    regression->save = ocs_arguments_value(arguments, "save");
    regression->has_episode = ocs_arguments_value(arguments, "episode") != NULL;
    regression->keeps_whole_failure = ocs_arguments_value(arguments, "no-shrink") != NULL;
    return read_flag(arguments, "seed", UINT64_MAX, &plan->seed, error) &&
           read_flag(arguments, "count", MAX_COUNT, &plan->count, error) &&
           read_flag(arguments, "episode", MAX_COUNT, &regression->episode, error) &&
           read_shard(ocs_arguments_value(arguments, "shard"), plan, error);
}

static void print_summary(const ocs_arguments *arguments, const ocs_regression *regression) {
    FILE *out = regression->out;
    bool passed = regression->verdict == OCS_VERDICT_PASS;
    if (regression->verdict == OCS_VERDICT_MISMATCH || (passed && arguments->options.quiet)) {
        return;
    }
    ocs_coverage_totals totals = ocs_coverage_total(&regression->coverage);
    bool lists_all = ocs_arguments_value(arguments, "holes") != NULL;
    ocs_coverage_print(out, &regression->coverage, lists_all ? SIZE_MAX : HOLES_SHOWN);
    fprintf(out, "%s random, seed %" PRIu64 ": ", passed ? "PASS" : "FAIL", regression->plan.seed);
    ocs_print_count(out, totals.transactions, "transaction");
    fputs(arguments->options.engine == OCS_ENGINE_LOCKSTEP ? " in lockstep, no mismatch\n"
                                                           : " on one model, uncompared\n",
          out);
}

/* A report on standard output has that to itself. */
static FILE *terminal(const ocs_arguments *arguments) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (ocs_outfile_is_stdout(arguments->flags[i].value)) {
            return stderr;
        }
    }
    return stdout;
}

/* Fails now rather than after hours of work. */
static bool can_write(const char *path, ocs_error *error) {
    struct stat status;
    if (path == NULL || stat(path, &status) == 0 || strstr(path, "{}") != NULL) {
        return true;
    }
    ocs_outfile *file = ocs_outfile_open(path, error);
    ocs_outfile_discard(file);
    return file != NULL;
}

static bool check_outputs(const ocs_arguments *arguments, ocs_error *error) {
    bool are_writable = true;
    for (size_t i = 0; are_writable && i < arguments->flag_count; i++) {
        const ocs_given_flag *given = &arguments->flags[i];
        ocs_flag_kind kind = given->flag->kind;
        bool is_file = (kind == OCS_FLAG_RUN_OUTPUT || kind == OCS_FLAG_CALL_OUTPUT) &&
                       given->value != arguments->options.frames;
        are_writable = !is_file || can_write(ocs_arguments_value(arguments, given->name), error);
    }
    return are_writable;
}

/* An episode breaks the rules on purpose, and is checked against the edges that it sent. */
static bool check_board(const ocs_options *options, ocs_error *error) {
    if (options->injection_count > 0 || ocs_skews_are_given(&options->skews)) {
        return ocs_fail(error, "random takes no --%s, since it has no host of yours to try",
                        options->injection_count > 0 ? "inject" : "skew");
    }
    return true;
}

/* The start of the command that repeats an episode. The caller frees it. */
static char *setup_command(const ocs_arguments *arguments) {
    static const char *const names[] = {
        "address", "panel",  "revision", "external-vcc", "external-clock",
        "margin",  "corner", "vdd",      "vcc"};
    ocs_given_flag kept[OCS_COUNT_OF(names)];
    ocs_arguments setup = {.flags = kept, .program = arguments->program, .subcommand = "random"};
    for (size_t i = 0; i < OCS_COUNT_OF(names); i++) {
        const char *value = ocs_arguments_value(arguments, names[i]);
        if (value != NULL) {
            kept[setup.flag_count++] =
                (ocs_given_flag){names[i], value, ocs_option_named(names[i])};
        }
    }
    return ocs_arguments_command(&setup, NULL);
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    char *command = setup_command(arguments);
    if (command == NULL) {
        ocs_fail_memory(error);
        return OCS_VERDICT_UNUSABLE;
    }
    /* The regression samples every episode itself, so its jobs and reports must not. */
    ocs_arguments uncovered = *arguments;
    uncovered.options.coverage = NULL;
    ocs_regression regression = {.plan = {.seed = 1, .count = DEFAULT_COUNT, .shards = 1},
                                 .options = &uncovered.options,
                                 .command = command,
                                 .out = terminal(arguments)};
    const char *coverage = arguments->options.coverage;
    bool done = read_flags(arguments, &regression, error) &&
                check_board(&arguments->options, error) && check_outputs(arguments, error) &&
                ocs_regression_run(&regression, error);
    if (!done) {
        ocs_conclude(&uncovered, "random", NULL, error);
    }
    done = done && (!coverage || ocs_coverage_save(&regression.coverage, coverage, error)) &&
           ocs_reports_write(regression.options, regression.outcomes, regression.outcome_count,
                             stdout, error);
    if (done) {
        print_summary(arguments, &regression);
    }
    ocs_regression_free(&regression);
    free(command);
    return done || regression.verdict == OCS_VERDICT_MISMATCH ? regression.verdict
                                                              : OCS_VERDICT_UNUSABLE;
}

const ocs_subcommand ocs_random_subcommand = {
    .name = "random",
    .usage = "[--chip C] [--bus B] [--seed N] [--count N] [--shard I/N] [OPTION]...",
    .summary = "Runs seeded constrained-random traffic, and measures functional coverage.",
    .details =
        "Without --chip or --bus it runs every pair that fits. The traffic comes in short\n"
        "episodes, each from power-up. It breaks rules on purpose, so findings are waived: the\n"
        "run fails only if the models disagree, and then leaves a minimal vector and its\n"
        "waveform. --frame, --wave and the like describe the last episode, or with {} in the\n"
        "name, each one. Reports have one run for each pair.\n",
    .flags = flags,
    .takes_options = true,
    .run = run,
};
