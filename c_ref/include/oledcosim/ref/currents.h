/* The currents of the datasheets' DC tables, and what a chip drives at its present settings. They
 * hold at the IREF of the table, which a resistor on the module sets. */
#ifndef OLEDCOSIM_REF_CURRENTS_H
#define OLEDCOSIM_REF_CURRENTS_H

#include "oledcosim/ref/controller.h"

typedef struct ocs_currents {
    const char *source;
    uint16_t iref_nanoamps;
    uint16_t segment_microamps; /* typical, at the highest setting */
    bool counts_from_one;       /* the table's currents go with the contrast + 1 */
    uint16_t row_milliamps;     /* the most that one COM pin may sink */

    /* With the display on and no glass. The first is 0 where the table has no typical figure. */
    uint16_t panel_microamps, most_panel_microamps, most_logic_microamps;
    uint16_t most_asleep_microamps; /* of all rails together */
} ocs_currents;

const ocs_currents *ocs_chip_currents(const ocs_chip *chip);

/* The typical current of one lit segment, while it is driven. */
uint32_t ocs_controller_segment_nanoamps(const ocs_controller *controller);

/* For how many of a row's DCLKs a segment at each level is driven. */
typedef struct ocs_pulses {
    uint16_t row_dclks;
    uint16_t dclks[OCS_GRAY_LEVELS];
} ocs_pulses;

ocs_pulses ocs_controller_pulses(const ocs_controller *controller);

#endif
