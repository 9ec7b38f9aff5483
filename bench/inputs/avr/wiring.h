/* Which pin of the MCU goes to which pin of the chip. */
#ifndef OCS_AVR_WIRING_H
#define OCS_AVR_WIRING_H

#include "oledcosim/ref.h"
#include "support/error.h"

typedef struct ocs_avr_pin {
    char port; /* 'B'; 0 for none */
    uint8_t bit;
} ocs_avr_pin;

/* The pins that the SPI and TWI units take over. */
typedef struct ocs_avr_pinout {
    ocs_avr_pin sck, mosi, scl, sda;
} ocs_avr_pinout;

/* Zeroed, nothing is wired. */
typedef struct ocs_avr_wiring {
    ocs_avr_pin source[OCS_PIN_COUNT];
    ocs_pins wired;
    ocs_pins tied, tied_levels;
} ocs_avr_wiring;

/* By simavr's name for the core. A unit that it lacks has no pins. */
ocs_avr_pinout ocs_avr_pinout_of(const char *core);

/* "cs=PB2", "d=PORTD", "d3=PC0" or "cs=0". */
bool ocs_avr_wiring_add(ocs_avr_wiring *wiring, ocs_bus bus, const char *text, ocs_error *error);

/* Gives the pins that were left out their defaults, and checks the whole. */
bool ocs_avr_wiring_complete(ocs_avr_wiring *wiring, ocs_bus bus, const ocs_avr_pinout *pinout,
                             ocs_error *error);

/* The chip's pins that `pin` goes to. */
ocs_pins ocs_avr_wiring_targets(const ocs_avr_wiring *wiring, ocs_avr_pin pin);

#endif
