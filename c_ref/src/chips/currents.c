/* The DC tables' currents. A logic figure is the sum of its rails, with any regulator on. */
#include "oledcosim/ref/currents.h"

static const ocs_currents currents[OCS_CHIP_COUNT] = {
    /* The source; IREF and ISEG; a row's limit; VCC, typical and most; logic; asleep. */
    [OCS_SSD1322] = {"SSD1322 Table 12-1", 10000, 340, true, 80, 2200, 2600, 270, 70},
    [OCS_SSD1327] = {"SSD1327 Table 12-1", 10000, 300, true, 40, 600, 750, 120, 50},
    [OCS_SSD1328] = {"SSD1328 Table 16", 10000, 300, true, 40, 0, 850, 200, 10},
    /* The table gives VCC's idle current no maximum, so its typical figure stands in. The SSD1325
       is taken to be like its sibling. */
    [OCS_SSD0323] = {"SSD0323 Table 17", 10000, 300, true, 40, 700, 700, 650, 10},
    [OCS_SSD1325] = {"SSD0323 Table 17", 10000, 300, true, 40, 700, 700, 650, 10},
    [OCS_SSD1306] = {"SSD1306 Table 12-1", 12500, 100, true, 15, 430, 780, 150, 20},
    [OCS_SH1106] = {"SH1106's DC table", 12500, 200, false, 27, 0, 2000, 110, 10},
    [OCS_SSD1309] = {"SSD1309 Table 12-1", 10000, 310, true, 40, 450, 580, 110, 20},
    [OCS_SSD1315] = {"SSD1315 Table 8-1", 30000, 240, true, 30, 625, 1000, 330, 20},
};

const ocs_currents *ocs_chip_currents(const ocs_chip *chip) {
    return &currents[chip->id];
}
