/* What the reports say of a pair's episodes taken together. */
#ifndef OCS_RANDOM_AGGREGATE_H
#define OCS_RANDOM_AGGREGATE_H

#include "report/outcome.h"

/* Zeroed, it is empty. */
typedef struct ocs_aggregate {
    ocs_findings findings;
    ocs_ac_margin margins[OCS_SYMBOL_COUNT];
    uint64_t words, torn_frames;
    ocs_time duration;
} ocs_aggregate;

/* Both return false if out of memory. */
bool ocs_aggregate_add(ocs_aggregate *aggregate, const ocs_session *session, uint64_t episode);
/* Adds the aggregate to the outcome of the one episode that it leaves out. */
bool ocs_aggregate_report(const ocs_aggregate *aggregate, ocs_outcome *outcome);

#endif
