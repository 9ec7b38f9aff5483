/* What a picture of gray levels hides: a blank one may be a dark panel, or noise. */
#ifndef OCS_DRIVER_SUITE_GLASS_H
#define OCS_DRIVER_SUITE_GLASS_H

#include "lockstep/session.h"

/* The setting that keeps the panel dark whatever is drawn, in words; or NULL. A missing supply is
 * left to the power rules. */
const char *ocs_glass_darkness(const ocs_session *session);

/* How many of the panel's pixels show RAM that the host never wrote. */
unsigned ocs_glass_unwritten_pixels(const ocs_session *session);

#endif
