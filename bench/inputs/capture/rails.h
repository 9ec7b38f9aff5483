/* A signal that is named like a supply may be the supply, its enable, or an enable that is active
 * low. The opening of the traffic says which. */
#ifndef OCS_CAPTURE_RAILS_H
#define OCS_CAPTURE_RAILS_H

#include "capture/feed.h"
#include "capture/pins/wiring.h"

/* Corrects the guessed supplies, in the wiring and in the feed. `start` is the pins at first. */
bool ocs_rails_judge(ocs_wiring *wiring, ocs_feed *feed, const ocs_model_config *config,
                     ocs_pins start, ocs_error *error);

/* Warns of a panel supply that only our guess keeps on. */
void ocs_rails_report(const ocs_wiring *wiring, ocs_session *session);

#endif
