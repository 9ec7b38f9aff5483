/* The least of a 4-wire SPI master, for tests of the bridge alone. */
#ifndef OCS_RTL_TESTS_HOST_H
#define OCS_RTL_TESTS_HOST_H

#include "check.h"
#include "rtl/rtl.h"

#define RUNNING (OCS_PIN_RES | OCS_PIN_SUPPLIES)

static inline ocs_rtl *open_spi(ocs_chip_id chip, bool external_clock) {
    ocs_rtl *rtl = ocs_rtl_open(chip, OCS_BUS_SPI4, external_clock, RUNNING);
    if (rtl == NULL) {
        abort();
    }
    return rtl;
}

/* Returns the result of the last edge. */
static inline unsigned send(ocs_rtl *rtl, bool is_data, uint8_t byte) {
    unsigned result = 0;
    for (int bit = 7; bit >= 0; bit--) {
        ocs_pins pins = RUNNING | (is_data ? OCS_PIN_DC : 0) | (byte >> bit & 1 ? OCS_PIN_SDIN : 0);
        ocs_rtl_edge(rtl, pins);
        result = ocs_rtl_edge(rtl, pins | OCS_PIN_SCLK);
    }
    return result;
}

/* Hexadecimal bytes, as in "A0 51". One that follows a colon has D/C# high. */
static inline void send_text(ocs_rtl *rtl, const char *text) {
    while (*text != '\0') {
        bool is_data = *text == ':';
        char *end = NULL;
        send(rtl, is_data, (uint8_t)strtoul(text + is_data, &end, 16));
        text = end + strspn(end, " ");
    }
}

#endif
