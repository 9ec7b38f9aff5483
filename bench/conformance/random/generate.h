/* Constrained-random traffic. */
#ifndef OCS_RANDOM_GENERATE_H
#define OCS_RANDOM_GENERATE_H

#include "random/episode.h"
#include "random/schedule.h"

/* Empties the episode and draws its setup. Whatever `options` give overrides the draw. */
bool ocs_generate_setup(ocs_episode *episode, const ocs_ticket *ticket, const ocs_options *options,
                        ocs_error *error);

/* Draws statements, and plays each on `session` as it goes, until the chip has taken the ticket's
 * words or the models disagree. `session` is fresh from the episode's setup, and ends finished. */
bool ocs_generate_traffic(ocs_episode *episode, const ocs_ticket *ticket, ocs_session *session,
                          ocs_error *error);

#endif
