/* The rails' ranges, from each datasheet's maximum ratings and DC table. */
#include "oledcosim/ref/supplies.h"

static const ocs_supplies supplies[OCS_CHIP_COUNT] = {
    /* VDDIO may be as high as VCI, so it has VCI's upper limits. */
    [OCS_SSD1322] = {"SSD1322 Tables 11-1 and 12-1",
                     {"VDDIO", 1650, 3500, 4000},
                     {"VCC", 10000, 20000, 21000},
                     .regulator_millivolts = 2600},
    [OCS_SSD1327] = {"SSD1327 Tables 11-1 and 12-1",
                     {"VCI", 1650, 3500, 4000},
                     {"VCC", 8000, 18000, 19000},
                     .regulator_millivolts = 2600,
                     .logic_is_vci = true,
                     .low_logic_millivolts = 2100,
                     .low_logic_revision = OCS_REVISION_1_8_LOW_VCI},
    [OCS_SSD1328] = {"SSD1328 Tables 15 and 16",
                     {"VDD", 2400, 3500, 4000},
                     {"VCC", 8000, 18000, 18000}},
    [OCS_SSD0323] = {"SSD0323 Tables 16 and 17",
                     {"VDD", 2400, 3500, 4000},
                     {"VCC", 8000, 16000, 16000}},
    [OCS_SSD1325] = {"SSD1325 Tables 22 and 23",
                     {"VDD", 2400, 3500, 4000},
                     {"VCC", 8000, 16000, 17000}},
    [OCS_SSD1306] = {"SSD1306 Tables 11-1 and 12-1",
                     {"VDD", 1650, 3300, 4000},
                     {"VCC", 7000, 15000, 16000},
                     .pump_millivolts = 7500},
    [OCS_SH1106] = {"SH1106 page 35",
                    {"VDD1", 1650, 3500, 3600},
                    {"VPP", 6400, 14000, 14500},
                    .pump_millivolts = 9000,
                    .low_logic_millivolts = 2400,
                    .low_logic_revision = OCS_REVISION_LOW_VDD},
    [OCS_SSD1309] = {"SSD1309 Tables 11-1 and 12-1",
                     {"VDD", 1650, 3300, 4000},
                     {"VCC", 7000, 16000, 17000}},
    [OCS_SSD1315] = {"SSD1315 Tables 7-1 and 8-1",
                     {"VDD", 1650, 3500, 4000},
                     {"VCC", 7500, 16500, 18000},
                     .pump_millivolts = 9000},
};

const ocs_supplies *ocs_chip_supplies(const ocs_chip *chip) {
    return &supplies[chip->id];
}

/* Both tables include the voltage at which they meet. */
bool ocs_revision_suits(const ocs_chip *chip, ocs_revision revision, uint32_t vdd_millivolts) {
    const ocs_supplies *own = ocs_chip_supplies(chip);
    if (vdd_millivolts == 0 || own->low_logic_millivolts == 0) {
        return true;
    }
    return revision == own->low_logic_revision ? vdd_millivolts <= own->low_logic_millivolts
                                               : vdd_millivolts >= own->low_logic_millivolts;
}

void ocs_config_follow_rails(ocs_model_config *config) {
    const ocs_supplies *own = ocs_chip_supplies(config->chip);
    if (config->revision == OCS_REVISION_DEFAULT &&
        !ocs_revision_suits(config->chip, config->revision, config->vdd_millivolts)) {
        config->revision = own->low_logic_revision;
    }
    config->external_vcc |=
        config->chip->has_charge_pump && config->vcc_millivolts > own->pump_millivolts;
}
