/* What is kept of a run. Every report is a view of it. */
#ifndef OCS_REPORT_OUTCOME_H
#define OCS_REPORT_OUTCOME_H

#include "diagnosis/diagnosis.h"

typedef struct ocs_evidence ocs_evidence;
typedef struct ocs_outcome ocs_outcome;
typedef struct ocs_sample ocs_sample;

typedef struct ocs_saved_difference {
    size_t finding; /* its place among the findings */
    char *path;
} ocs_saved_difference;

/* It owns all that it points to, but the chip. Strings other than `name` may be NULL. */
struct ocs_outcome {
    char *name, *variant, *command;
    ocs_verdict verdict;
    char *cause; /* why the input could not be run; if set, nothing below is */

    ocs_ending ending;
    const ocs_chip *chip;
    ocs_bus bus;
    ocs_revision revision;
    ocs_corner corner;
    ocs_engine engine;
    bool strict;
    ocs_panel panel; /* of the picture; 0 by 0 if that is the frame */
    ocs_panel glass; /* what is shown to people: the same, or else the inferred one */
    bool glass_is_inferred;
    bool begins_late;
    ocs_assumptions assumptions;
    ocs_diagnosis diagnosis;
    ocs_time duration, sample_period;
    uint64_t words;
    double frame_rate;
    bool has_torn_frames, has_power;
    uint64_t torn_frames;
    ocs_power power;
    ocs_findings findings;
    bool allowed[OCS_RULE_COUNT];
    ocs_waivers *waivers; /* or NULL */
    ocs_ac_margin margins[OCS_SYMBOL_COUNT];

    char *difference, *artifacts; /* where the first difference image and the folder were saved */
    ocs_saved_difference *differences; /* of each failed picture */
    size_t difference_count;
    ocs_evidence *evidence; /* for the HTML page; or NULL */
    ocs_sample *sample;     /* for --coverage; or NULL */
};

/* From a finished session. These two return NULL if out of memory. */
ocs_outcome *ocs_outcome_of(const ocs_session *session, const char *name, const char *variant,
                            const char *command);
/* Stands in the reports for an input that could not be run. */
ocs_outcome *ocs_outcome_unusable(const char *name, const char *cause);
ocs_verdict ocs_outcome_verdict(const ocs_outcome *outcome);
/* NULL is allowed. */
void ocs_outcome_free(ocs_outcome *outcome);

/* Notes where a finding's difference image is, unless it has one. False if out of memory. */
bool ocs_outcome_note_difference(ocs_outcome *outcome, size_t finding, const char *path);
/* NULL if it has none. */
const char *ocs_outcome_difference(const ocs_outcome *outcome, size_t finding);

/* The next waiver from *index on that none of the runs used, or NULL. None is stale while a run
 * could not be made, or was left early. */
const ocs_waiver *ocs_next_stale_waiver(ocs_outcome *const *outcomes, size_t count, size_t *index);

/* As ocs_findings_failure. */
const ocs_finding_group *ocs_outcome_failure(const ocs_outcome *outcome);
const char *ocs_outcome_engine(const ocs_outcome *outcome);

typedef enum ocs_margin_status {
    OCS_MARGIN_ABSENT,
    OCS_MARGIN_MET,
    OCS_MARGIN_BROKEN,
    OCS_MARGIN_UNJUDGED, /* the samples leave it open whether the limit is met */
    OCS_MARGIN_UNEXERCISED,
    OCS_MARGIN_DRIVEN,
    OCS_MARGIN_UNCHECKED
} ocs_margin_status;

ocs_margin_status ocs_outcome_margin(const ocs_outcome *outcome, ocs_symbol symbol);
const char *ocs_margin_status_name(ocs_margin_status status);

static inline bool ocs_margin_is_measured(ocs_margin_status status) {
    return status >= OCS_MARGIN_MET && status <= OCS_MARGIN_UNJUDGED;
}

/* One row of the table of margins, with "-" for what was not measured. */
typedef struct ocs_margin_row {
    char limit[OCS_TIME_TEXT_SIZE], worst[OCS_TIME_TEXT_SIZE], at[OCS_TIME_TEXT_SIZE];
    char margin[OCS_TIME_TEXT_SIZE + 1];
} ocs_margin_row;

ocs_margin_row ocs_outcome_margin_row(const ocs_outcome *outcome, ocs_symbol symbol);

#endif
