/* Time, buses and the chip's input pins as one word. */
#ifndef OLEDCOSIM_REF_PINS_H
#define OLEDCOSIM_REF_PINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Picoseconds. Instants run from 0 to OCS_TIME_MAX (53 days); intervals may be negative. */
typedef int64_t ocs_time;

#define OCS_NS INT64_C(1000)
#define OCS_US INT64_C(1000000)
#define OCS_MS INT64_C(1000000000)
#define OCS_SECOND INT64_C(1000000000000)
#define OCS_TIME_MAX ((INT64_C(1) << 62) - 1)
/* The instant of what has not happened: every interval from it exceeds OCS_TIME_MAX. */
#define OCS_NEVER (-OCS_TIME_MAX - 1)

typedef enum ocs_bus {
    OCS_BUS_6800,
    OCS_BUS_8080,
    OCS_BUS_SPI4,
    OCS_BUS_SPI3,
    OCS_BUS_I2C,
    OCS_BUS_COUNT
} ocs_bus;

/* Sets of buses, with a bit per ocs_bus. */
enum {
    OCS_ON_6800 = 1 << OCS_BUS_6800,
    OCS_ON_8080 = 1 << OCS_BUS_8080,
    OCS_ON_SPI4 = 1 << OCS_BUS_SPI4,
    OCS_ON_SPI3 = 1 << OCS_BUS_SPI3,
    OCS_ON_I2C = 1 << OCS_BUS_I2C,
    OCS_ON_PARALLEL = OCS_ON_6800 | OCS_ON_8080,
    OCS_ON_SPI = OCS_ON_SPI4 | OCS_ON_SPI3,
    OCS_ON_ALL = OCS_ON_PARALLEL | OCS_ON_SPI | OCS_ON_I2C
};

/* Electrical levels: a set bit is a high pin or a live supply. */
typedef uint32_t ocs_pins;

enum {
    OCS_PIN_D = 0xFF,
    OCS_PIN_SCLK = 1 << 0,
    OCS_PIN_SDIN = 1 << 1,
    OCS_PIN_SCL = OCS_PIN_SCLK,
    OCS_PIN_SDA = OCS_PIN_SDIN,
    OCS_PIN_SDA_OUT = 1 << 2,
    OCS_PIN_CS = 1 << 8,
    OCS_PIN_DC = 1 << 9,
    OCS_PIN_SA0 = OCS_PIN_DC,
    OCS_PIN_RES = 1 << 10,
    OCS_PIN_E = 1 << 11,
    OCS_PIN_RD = OCS_PIN_E,
    OCS_PIN_RW = 1 << 12,
    OCS_PIN_WR = OCS_PIN_RW,
    OCS_PIN_CL = 1 << 13,
    OCS_PIN_VDD = 1 << 14, /* VCI on the SSD1322 and SSD1327 */
    OCS_PIN_VCC = 1 << 15,
    OCS_PIN_VBAT = 1 << 16,
    OCS_PIN_SUPPLIES = OCS_PIN_VDD | OCS_PIN_VCC | OCS_PIN_VBAT
};

#define OCS_PIN_COUNT 17

#define OCS_I2C_ADDRESS 0x3C /* with SA0 low */
#define OCS_I2C_CO 0x80      /* the bits of a control byte */
#define OCS_I2C_DC 0x40

/* Either strap, or an 8-bit address where a 7-bit one belongs, or one shifted once too often. */
static inline bool ocs_is_meant_for_display(unsigned address) {
    return address >> 1 == OCS_I2C_ADDRESS >> 1 || address >> 2 == OCS_I2C_ADDRESS >> 1 ||
           address == OCS_I2C_ADDRESS >> 1;
}

/* The levels of all pins from `time` on. */
typedef struct ocs_edge {
    ocs_time time;
    ocs_pins pins;
} ocs_edge;

/* What the chip does to D[7:0]: the driven levels, and above them the mask of driven pins. */
typedef uint16_t ocs_outputs;

#define OCS_OUTPUTS_READ 0xFF00u
/* The chip pulls SDA low, to acknowledge or to send a 0, whichever pin it does that with. */
#define OCS_OUTPUTS_ACK (OCS_PIN_SDA_OUT << 8)

/* A name that users give to pins, such as "sclk" or "d". */
typedef struct ocs_role {
    const char *name;
    ocs_pins pins;
    unsigned buses; /* bit per ocs_bus */
} ocs_role;

const char *ocs_bus_name(ocs_bus bus);

static inline bool ocs_bus_is_parallel(ocs_bus bus) {
    return bus == OCS_BUS_6800 || bus == OCS_BUS_8080;
}

static inline bool ocs_bus_is_spi(ocs_bus bus) {
    return bus == OCS_BUS_SPI4 || bus == OCS_BUS_SPI3;
}

/* Powered, out of reset and deselected, with SA0 low. */
ocs_pins ocs_bus_idle_pins(ocs_bus bus);

/* As the datasheets print it, such as "D/C#". `pins` is one pin, or all of D. */
const char *ocs_pin_label(ocs_bus bus, ocs_pins pins);

/* The pin whose edges carry words: SCLK, SCL, E or WR#. */
static inline ocs_pins ocs_bus_clock(ocs_bus bus) {
    if (ocs_bus_is_parallel(bus)) {
        return bus == OCS_BUS_6800 ? OCS_PIN_E : OCS_PIN_WR;
    }
    return OCS_PIN_SCLK;
}

static inline ocs_pins ocs_bus_data(ocs_bus bus) {
    return ocs_bus_is_parallel(bus) ? OCS_PIN_D : OCS_PIN_SDIN;
}

/* NULL past the last role. */
const ocs_role *ocs_role_at(size_t index);
/* Of the role that has this pin on this bus; past the last role if none has. */
unsigned ocs_role_index(ocs_bus bus, ocs_pins pins);

#endif
