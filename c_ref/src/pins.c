#include "oledcosim/ref/pins.h"

enum {
    ON_6800 = 1 << OCS_BUS_6800,
    ON_8080 = 1 << OCS_BUS_8080,
    ON_SPI4 = 1 << OCS_BUS_SPI4,
    ON_SPI = ON_SPI4 | 1 << OCS_BUS_SPI3,
    ON_I2C = 1 << OCS_BUS_I2C,
    ON_PARALLEL = ON_6800 | ON_8080,
    ON_ALL = ON_PARALLEL | ON_SPI | ON_I2C
};

static const ocs_role roles[] = {
    {"cs", OCS_PIN_CS, ON_PARALLEL | ON_SPI},
    {"dc", OCS_PIN_DC, ON_PARALLEL | ON_SPI4},
    {"res", OCS_PIN_RES, ON_ALL},
    {"sclk", OCS_PIN_SCLK, ON_SPI},
    {"sdin", OCS_PIN_SDIN, ON_SPI},
    {"scl", OCS_PIN_SCL, ON_I2C},
    {"sda", OCS_PIN_SDA, ON_I2C},
    {"e", OCS_PIN_E, ON_6800},
    {"rw", OCS_PIN_RW, ON_6800},
    {"wr", OCS_PIN_WR, ON_8080},
    {"rd", OCS_PIN_RD, ON_8080},
    {"d", OCS_PIN_D, ON_PARALLEL},
    {"cl", OCS_PIN_CL, ON_ALL},
    {"vdd", OCS_PIN_VDD, ON_ALL},
    {"vcc", OCS_PIN_VCC, ON_ALL},
    {"vbat", OCS_PIN_VBAT, ON_ALL},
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
