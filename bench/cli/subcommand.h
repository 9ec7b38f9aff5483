/* What the program's subcommands share. Each lives in a file of its own. */
#ifndef OCS_CLI_SUBCOMMAND_H
#define OCS_CLI_SUBCOMMAND_H

#include "job/job.h"
#include "job/paths.h"

typedef struct ocs_given_flag {
    const char *name;
    const char *value; /* "" for a switch */
    const ocs_flag *flag;
} ocs_given_flag;

typedef struct ocs_arguments {
    ocs_options options;
    const char **operands;
    size_t operand_count;
    ocs_given_flag *flags; /* all of them, shared ones too, in the order given */
    size_t flag_count;
    const char *program, *subcommand;
} ocs_arguments;

typedef struct ocs_subcommand {
    const char *name;
    const char *usage;     /* what follows the name */
    const char *summary;   /* one line */
    const char *details;   /* more for its own --help, with line ends; or NULL */
    const ocs_flag *flags; /* its own; or NULL */
    bool takes_options;    /* the shared ones */
    size_t min_operands, max_operands;
    /* Sets `error` to have it printed; the verdict is the exit status. */
    ocs_verdict (*run)(const ocs_arguments *arguments, ocs_error *error);
} ocs_subcommand;

extern const ocs_subcommand ocs_run_subcommand, ocs_check_subcommand, ocs_random_subcommand,
    ocs_coverage_subcommand, ocs_export_subcommand, ocs_avr_subcommand, ocs_chips_subcommand,
    ocs_rules_subcommand, ocs_exec_subcommand, ocs_mcu_subcommand, ocs_constraints_subcommand;

/* The value that a flag was last given, or NULL. */
const char *ocs_arguments_value(const ocs_arguments *arguments, const char *name);

/* The values of every --pin, which the caller frees; NULL if out of memory. */
const char **ocs_pin_values(const ocs_arguments *arguments, size_t *count);

/* The shell command that repeats this call on one operand, or on none if NULL. The caller frees
 * it; NULL if out of memory. */
char *ocs_arguments_command(const ocs_arguments *arguments, const char *operand);

/* On standard error, with control characters escaped. */
void ocs_print_error(const ocs_error *error);

static inline ocs_verdict ocs_worse(ocs_verdict one, ocs_verdict other) {
    return one > other ? one : other;
}

/* Fails if the subcommand's own output `flag` goes to standard output, where a shared one does. */
bool ocs_check_own_stdout(const ocs_arguments *arguments, const char *flag, ocs_error *error);
/* The path that --save gives the run `name`, with "{}" filled in and claimed; empty if none. */
bool ocs_name_saved_vector(const ocs_arguments *arguments, const char *name, ocs_path path,
                           ocs_error *error);

/* Whoever names no chip has come to see it. */
bool ocs_shows_glass_unasked(const ocs_options *given, const ocs_session *session);

/* For a subcommand with one run: closes the job, writes the reports and gives the verdict. A
 * NULL job means that `error` says why the input could not be run; the reports then say so too. */
ocs_verdict ocs_conclude(const ocs_arguments *arguments, const char *name, ocs_job *job,
                         ocs_error *error);

#endif
