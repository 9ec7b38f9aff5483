/* Plays an episode again through a job, which gives it the outputs that any vector would have. */
#ifndef OCS_RANDOM_SHOWCASE_H
#define OCS_RANDOM_SHOWCASE_H

#include "random/episode.h"
#include "random/regression.h"

typedef enum ocs_occasion {
    OCS_ANY_EPISODE,  /* only outputs with "{}" in their names, and the trace */
    OCS_LAST_OF_PAIR, /* also what the reports need */
    OCS_LAST_OF_RUN,  /* every output */
    OCS_MISMATCH      /* and a vector and a waveform, even if none was asked for */
} ocs_occasion;

/* Whether any output is wanted of every episode. */
bool ocs_showcases_all(const ocs_regression *regression);

/* NULL if an output failed. */
ocs_outcome *ocs_showcase(const ocs_regression *regression, ocs_episode *episode,
                          const ocs_ticket *ticket, ocs_occasion occasion, ocs_error *error);

#endif
