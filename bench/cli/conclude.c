/* The end of a subcommand that makes one run. */
#include "cli/subcommand.h"
#include "report/text.h"
#include "support/outfile.h"

void ocs_print_error(const ocs_error *error) {
    fflush(stdout);
    ocs_print_text(stderr, error->text, OCS_TEXT_LINES);
    fputc('\n', stderr);
}

bool ocs_check_own_stdout(const ocs_arguments *arguments, const char *flag, ocs_error *error) {
    return !ocs_outfile_is_stdout(ocs_arguments_value(arguments, flag)) ||
           ocs_job_text_stream(&arguments->options) == stdout ||
           ocs_fail(error, "--%s: another output goes to standard output already", flag);
}

bool ocs_name_saved_vector(const ocs_arguments *arguments, const char *name, ocs_path path,
                           ocs_error *error) {
    const char *given = ocs_arguments_value(arguments, "save");
    return ocs_check_own_stdout(arguments, "save", error) &&
           ocs_path_expand(path, given, name, NULL, error) &&
           (!given || ocs_claim_output(arguments->options.claims, path, "save", error));
}

bool ocs_shows_glass_unasked(const ocs_options *given, const ocs_session *session) {
    bool has_picture = given->picture || given->expect || given->animation || given->html;
    return given->chip == NULL && !has_picture && ocs_session_words(session) > 0;
}

ocs_verdict ocs_conclude(const ocs_arguments *arguments, const char *name, ocs_job *job,
                         ocs_error *error) {
    ocs_outcome *outcome = job ? ocs_job_close(job, error) : NULL;
    if (!outcome) {
        ocs_print_error(error);
        outcome = ocs_outcome_unusable(name, error->text);
    }
    error->text[0] = '\0';
    if (!outcome) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_verdict verdict = ocs_outcome_verdict(outcome);
    if (!ocs_reports_write(&arguments->options, &outcome, 1, stdout, error)) {
        verdict = ocs_worse(verdict, OCS_VERDICT_UNUSABLE);
    }
    ocs_outcome_free(outcome);
    return verdict;
}
