/* A display that is wired to the numbered pins of a board. The Arduino stand-in is built on these
 * calls, and a stand-in for another board's library can be too:
 *
 *     uint32_t targets[OCS_HOST_PINS];
 *     ocs_display_open_wired(&display, "ssd1306", "spi4", options, "cs=10 dc=9", &host, targets);
 *     ocs_display_set_pin(display, targets[9], 1);      the board's pin 9 is driven high
 *     ocs_display_release_pins(display, targets[9]);    it is made an input
 *
 * Numbers and layouts in this file never change. */
#ifndef OLEDCOSIM_HOST_H
#define OLEDCOSIM_HOST_H

#include <oledcosim/oledcosim.h>

#ifdef __cplusplus
extern "C" {
#endif

#define OCS_HOST_PINS 256

typedef struct ocs_display_host {
    /* The number of the board's pin of that name, below OCS_HOST_PINS; or -1. */
    int (*find_pin)(const char *name);
    const char *example;          /* for messages, as in "dc=9 or res=A0" */
    uint8_t sclk, sdin, scl, sda; /* where those pins of the display go, unless they are named */
} ocs_display_host;

/* ocs_display_open, for a display that is wired as `pins` says: ROLE=PIN, any number of times, with
 * spaces between. It fills `targets` with the OCS_IO_ bits that each pin of the board drives.
 *
 * D/C# must be wired where the bus has it. CS# and R/W# are tied low unless they are wired. A wired
 * RES# or supply is low until it is driven; setting these levels takes the time of one pin change.
 * A wiring that cannot be read gives OCS_E_OPTION. Close the display even then. */
ocs_status ocs_display_open_wired(ocs_display **display, const char *chip, const char *bus,
                                  const char *const *options, const char *pins,
                                  const ocs_display_host *host, uint32_t *targets);

/* The same for a display that is open already, and has had no traffic. A supply can be wired only
 * if an option such as "off=vcc" has it off. A failure makes the run unusable. */
ocs_status ocs_display_wire(ocs_display *display, const char *pins, const ocs_display_host *host,
                            uint32_t *targets);

/* For a stand-in that borrows a display. `release` is called once, just before the run is finished
 * or the display is closed, and the display may not be used after it. It replaces any earlier one.
 */
ocs_status ocs_display_on_release(ocs_display *display, void (*release)(ocs_display *display));

/* The name of the display's bus, such as "spi4"; "" if it has not opened. */
const char *ocs_display_bus(const ocs_display *display);

/* Like ocs_display_set_port, but the host lets go of those pins. SCL and SDA have pull-ups, and any
 * other pin keeps its level. */
ocs_status ocs_display_release_pins(ocs_display *display, uint32_t pins);

/* A time as the program's flags take it, such as "500ms", in picoseconds; or -1. */
int64_t ocs_host_parse_time(const char *text);

#ifdef __cplusplus
}
#endif

#endif
