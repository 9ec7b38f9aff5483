/* A run as plain or coloured text. */
#ifndef OCS_REPORT_TERMINAL_H
#define OCS_REPORT_TERMINAL_H

#include "report/outcome.h"
#include "report/text.h"

/* The diagnosis first, with the findings that follow from it folded under it. */
void ocs_print_findings(FILE *out, const ocs_outcome *outcome, bool colour);
/* One line for a finding that has just been raised in the run `name`. */
void ocs_print_new_finding(FILE *out, const char *name, const ocs_finding_group *group,
                           bool colour);
void ocs_print_margins(FILE *out, const ocs_outcome *outcome, bool colour);
void ocs_print_verdict(FILE *out, const ocs_outcome *outcome, bool colour);
void ocs_print_picture(FILE *out, const ocs_image *image, bool colour);
/* For an outcome that has its power. The text needs no escaping. */
void ocs_print_power(FILE *out, const ocs_outcome *outcome);
/* `most` is the time that the map's white stands for. */
void ocs_print_wear(FILE *out, const char *path, ocs_time most);
/* The findings and verdict, or the cause, escaped for HTML or XML. False if out of memory. */
bool ocs_print_as_markup(FILE *out, const ocs_outcome *outcome);

/* Parts of the verdict, with no line end, that other reports repeat. */
const char *ocs_verdict_word(ocs_verdict verdict);
void ocs_print_run_name(FILE *out, const ocs_outcome *outcome, ocs_text_kind kind);
/* A sentence on a glass that was inferred, with the flags that pin it. */
void ocs_print_inferred_glass(FILE *out, const ocs_panel *glass);
/* For an outcome that begins late; with no line end. */
void ocs_print_late_start(FILE *out, const ocs_outcome *outcome);
/* "2 errors, 1 note", or "no findings". */
void ocs_print_tally(FILE *out, const ocs_outcome *outcome);
/* To four figures. */
ocs_time ocs_round_time(ocs_time time);
/* "1,024 words in 5 ms". */
void ocs_print_traffic(FILE *out, const ocs_outcome *outcome);
void ocs_print_margin_summary(FILE *out, const ocs_outcome *outcome);
/* "at 1.2 ms", or "40 times, first at 1.2 ms". */
void ocs_print_occurrence(FILE *out, const ocs_finding_group *group);

#endif
