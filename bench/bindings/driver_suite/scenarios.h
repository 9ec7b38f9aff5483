/* The fixed list of scenarios. */
#ifndef OCS_DRIVER_SUITE_SCENARIOS_H
#define OCS_DRIVER_SUITE_SCENARIOS_H

#include "oledcosim/driver_suite.h"

#include <stdbool.h>

#define OCS_SCENARIO_COUNT 7

/* The first is start-up. */
const char *ocs_scenario_name(size_t index);
/* The callback that the scenario needs and the driver lacks, or NULL. */
const char *ocs_scenario_lack(size_t index, const ocs_driver *driver);
/* Whatever goes wrong becomes a finding of the display. False if out of memory. */
bool ocs_scenario_play(size_t index, const ocs_driver *driver, ocs_display *display);

#endif
