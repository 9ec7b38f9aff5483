/* The voltages that each chip's rails may have, and what a stated voltage decides. */
#ifndef OLEDCOSIM_REF_SUPPLIES_H
#define OLEDCOSIM_REF_SUPPLIES_H

#include "oledcosim/ref/model.h"

typedef struct ocs_rail {
    const char *name;                        /* as the datasheet has it */
    uint16_t min_millivolts, max_millivolts; /* the operating range */
    uint16_t absolute_millivolts;            /* above this, the chip may be damaged */
} ocs_rail;

typedef struct ocs_supplies {
    const char *source;
    ocs_rail logic; /* the rail that the inputs refer to */
    ocs_rail panel;
    uint16_t pump_millivolts; /* the most that the charge pump makes; 0 without one */

    /* The VDD regulator needs VCI above this; 0 without one. */
    uint16_t regulator_millivolts;
    bool logic_is_vci; /* otherwise VCI is a rail of its own, no lower than `logic` */

    /* A logic rail below this calls for other AC limits; 0 where one table covers the range. */
    uint16_t low_logic_millivolts;
    ocs_revision low_logic_revision;
} ocs_supplies;

const ocs_supplies *ocs_chip_supplies(const ocs_chip *chip);

/* Whether the revision's AC limits are the ones for that logic rail. Any suits 0, which is none. */
bool ocs_revision_suits(const ocs_chip *chip, ocs_revision revision, uint32_t vdd_millivolts);

/* Draws the conclusions from the stated rails, as ocs_model_init does: a low logic rail replaces
 * the default revision, and a VCC that the charge pump cannot make is an external one. */
void ocs_config_follow_rails(ocs_model_config *config);

#endif
