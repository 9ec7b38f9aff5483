/* The fixed list of scenarios. */
#ifndef OCS_DRIVER_SUITE_SCENARIOS_H
#define OCS_DRIVER_SUITE_SCENARIOS_H

#include "oledcosim/driver_suite.h"

#include <stdbool.h>

#define OCS_SCENARIO_COUNT 7

/* Which way up the module is. The driver's first picture decides, unless an option has said. */
typedef enum ocs_mounting {
    OCS_MOUNTING_UNKNOWN,
    OCS_MOUNTING_AS_PANEL,
    OCS_MOUNTING_TURNED
} ocs_mounting;

/* The first is start-up. */
const char *ocs_scenario_name(size_t index);
/* The callback that the scenario needs and the driver lacks, or NULL. */
const char *ocs_scenario_lack(size_t index, const ocs_driver *driver);
/* Whatever goes wrong becomes a finding of the display. `mounting` is carried from each scenario
 * to the next. False if out of memory. */
bool ocs_scenario_play(size_t index, const ocs_driver *driver, ocs_display *display,
                       ocs_mounting *mounting);

#endif
