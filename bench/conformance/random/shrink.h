/* Cuts an episode on which the models disagree down to what that needs. */
#ifndef OCS_RANDOM_SHRINK_H
#define OCS_RANDOM_SHRINK_H

#include "random/episode.h"

/* Afterwards the models still disagree, and would not without any one statement, any one byte of
 * a statement or any one line of the header. */
void ocs_shrink(ocs_episode *episode, ocs_progress *progress);

#endif
