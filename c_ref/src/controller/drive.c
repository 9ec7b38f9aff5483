/* How hard and how long the segments are driven. */
#include "controller/parts.h"
#include "oledcosim/ref/currents.h"

enum {
    FULL_SCALE = 65536,
    INTERNAL_19_UA = 1, /* ADh A[5:4] */
    /* SSD1315 Table 8-1 has 150 uA against 240 uA, and the references are 19 uA against 30 uA. */
    LOW_IREF_IN_256THS = 161
};

/* In 65536ths of full scale, for a contrast of so many steps. */
static uint32_t scale_contrast(const ocs_controller *controller, uint32_t steps) {
    const uint8_t *reg = controller->reg;
    switch (controller->chip->current_scale) {
    case OCS_SCALE_BY_MASTER: /* SSD1322 section 8.6 */
        return steps * (reg[OCS_REG_MASTER_CURRENT] + 1u) * 16;
    case OCS_SCALE_BY_RANGE: /* SSD0323 Table 17 */
        return steps * 128 << reg[OCS_REG_CURRENT_RANGE];
    case OCS_SCALE_NONE: /* SSD1309 section 8.7 */
        return steps * 256;
    default: {
        int level = OCS_FADE_STEPS - reg[OCS_REG_FADE_STEP];
        return steps * 16 * (uint32_t)(level < 0 ? -level : level);
    }
    }
}

static uint32_t scale_by_iref(const ocs_controller *controller, uint32_t current) {
    bool is_low =
        controller->chip->has_internal_iref && controller->reg[OCS_REG_IREF] == INTERNAL_19_UA;
    return is_low ? current * LOW_IREF_IN_256THS / 256 : current;
}

uint32_t ocs_relative_current(const ocs_controller *controller) {
    ocs_current_scale scale = controller->chip->current_scale;
    bool counts_from_one = scale == OCS_SCALE_BY_RANGE || scale == OCS_SCALE_NONE;
    return scale_by_iref(controller, scale_contrast(controller, controller->reg[OCS_REG_CONTRAST] +
                                                                    counts_from_one));
}

uint32_t ocs_controller_segment_nanoamps(const ocs_controller *controller) {
    const ocs_currents *currents = ocs_chip_currents(controller->chip);
    uint32_t steps = controller->reg[OCS_REG_CONTRAST] + currents->counts_from_one;
    uint64_t share = scale_by_iref(controller, scale_contrast(controller, steps));
    return (uint32_t)(share * currents->segment_microamps * 1000 / FULL_SCALE);
}

ocs_pulses ocs_controller_pulses(const ocs_controller *controller) {
    const ocs_chip *chip = controller->chip;
    ocs_pulses pulses = {.row_dclks = (uint16_t)ocs_row_dclks(controller)};
    for (unsigned level = 1; level <= chip->max_level; level++) {
        uint16_t width = ocs_chip_has_gray(chip) ? controller->reg[OCS_REG_GRAY1 + level - 1]
                                                 : chip->drive_clocks;
        pulses.dclks[level] = width < pulses.row_dclks ? width : pulses.row_dclks;
    }
    return pulses;
}

uint8_t ocs_brightness(const ocs_chip *chip, const uint8_t *reg, uint32_t current, uint8_t level) {
    if (level == 0) {
        return 0;
    }
    uint32_t width = reg[OCS_REG_GRAY1 + level - 1], full_width = reg[OCS_REG_GRAY15];
    if (!ocs_chip_has_gray(chip) || width > full_width) {
        width = full_width = 1;
    }
    uint32_t driven = width == 0 ? 0 : current * width / full_width;
    return (uint8_t)((driven * 255 + FULL_SCALE / 2) / FULL_SCALE);
}
