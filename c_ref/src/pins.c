#include "oledcosim/ref/pins.h"

static const ocs_role roles[] = {
    {"cs", OCS_PIN_CS, OCS_ON_PARALLEL | OCS_ON_SPI},
    {"dc", OCS_PIN_DC, OCS_ON_PARALLEL | OCS_ON_SPI4},
    {"res", OCS_PIN_RES, OCS_ON_ALL},
    {"sclk", OCS_PIN_SCLK, OCS_ON_SPI},
    {"sdin", OCS_PIN_SDIN, OCS_ON_SPI},
    {"scl", OCS_PIN_SCL, OCS_ON_I2C},
    {"sda", OCS_PIN_SDA, OCS_ON_I2C},
    {"e", OCS_PIN_E, OCS_ON_6800},
    {"rw", OCS_PIN_RW, OCS_ON_6800},
    {"wr", OCS_PIN_WR, OCS_ON_8080},
    {"rd", OCS_PIN_RD, OCS_ON_8080},
    {"d", OCS_PIN_D, OCS_ON_PARALLEL},
    {"cl", OCS_PIN_CL, OCS_ON_ALL},
    {"vdd", OCS_PIN_VDD, OCS_ON_ALL},
    {"vcc", OCS_PIN_VCC, OCS_ON_ALL},
    {"vbat", OCS_PIN_VBAT, OCS_ON_ALL},
};

static const struct {
    const char *name;
    ocs_pins idle;
} buses[OCS_BUS_COUNT] = {
    [OCS_BUS_6800] = {"6800", OCS_PIN_CS},
    [OCS_BUS_8080] = {"8080", OCS_PIN_CS | OCS_PIN_WR | OCS_PIN_RD},
    [OCS_BUS_SPI4] = {"spi4", OCS_PIN_CS},
    [OCS_BUS_SPI3] = {"spi3", OCS_PIN_CS},
    [OCS_BUS_I2C] = {"i2c", OCS_PIN_SCL | OCS_PIN_SDA},
};

const char *ocs_bus_name(ocs_bus bus) {
    return buses[bus].name;
}

ocs_pins ocs_bus_idle_pins(ocs_bus bus) {
    return buses[bus].idle | OCS_PIN_RES | OCS_PIN_SUPPLIES;
}

const ocs_role *ocs_role_at(size_t index) {
    return index < sizeof roles / sizeof roles[0] ? &roles[index] : NULL;
}

unsigned ocs_role_index(ocs_bus bus, ocs_pins pins) {
    unsigned index = 0;
    while (ocs_role_at(index) &&
           !((roles[index].pins & pins) && (roles[index].buses >> bus & 1u))) {
        index++;
    }
    return index;
}

const char *ocs_pin_label(ocs_bus bus, ocs_pins pins) {
    static const char *const labels[] = {"CS#", "D/C#", "RES#", "SCLK", "SDIN", "SCL",
                                         "SDA", "E",    "R/W#", "WR#",  "RD#",  "D[7:0]",
                                         "CL",  "VDD",  "VCC",  "VBAT"};
    _Static_assert(sizeof labels / sizeof labels[0] == sizeof roles / sizeof roles[0],
                   "a label for each role");
    unsigned index = ocs_role_index(bus, pins);
    return ocs_role_at(index) ? labels[index] : "SA0";
}
