/* What differs between the boards. A library is built for one, whose folder defines `profile`. */
#ifndef OCS_ARDUINO_PROFILE_H
#define OCS_ARDUINO_PROFILE_H

#include <oledcosim/host.h>

#include <Arduino.h>

namespace ocs_arduino {

struct PinMode {
    bool is_output = false, is_open_drain = false, pulls_up = false;
};

struct Profile {
    ocs_display_host host; /* the names of the pins, and where the buses are by default */

    int output_count; /* the pins from this number on cannot drive */
    bool (*is_flash_pin)(unsigned number);
    PinMode (*mode_of)(uint8_t code);
    /* One latch gives an output its level, and an input its pull-up. */
    bool latch_is_pull_up;
    /* A pin is a GPIO's or a unit's, whichever was set up last. Otherwise a unit that is on wins.
     */
    bool has_pin_owners;
    int (*pin_of_interrupt)(int number); /* or -1 */
    int level_triggers[2];               /* attachInterrupt's modes for low and high; or -1 */

    uint32_t spi_source_hertz, spi_divider; /* at reset */

    unsigned int_bits;
    bool double_is_float;
    bool signs_long_in_any_base; /* ltoa does, and not only in base 10 */
    bool has_minimal_printf;
};

extern const Profile profile;

/* One to three digits and nothing else; or -1. */
int parse_pin_number(const char *digits);

} // namespace ocs_arduino

#endif
