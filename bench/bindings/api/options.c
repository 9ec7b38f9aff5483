/* "name=value" strings into the options of a run. */
#include "api/display.h"
#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

static bool set_rail_off(ocs_display *display, const char *value, ocs_error *error) {
    static const char *const rails[] = {"vdd", "vcc", "vbat"};
    size_t rail;
    if (!ocs_parse_choice(value, "rail", rails, OCS_COUNT_OF(rails), &rail, error)) {
        return false;
    }
    display->rails_off |= (ocs_pins)OCS_PIN_VDD << rail;
    return true;
}

static bool set_switch(ocs_options *options, const char *name, const char *value,
                       ocs_error *error) {
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    size_t word = 1;
    if (*value && !ocs_parse_choice(value, "setting", words, OCS_COUNT_OF(words), &word, error)) {
        return false;
    }
    return word % 2 == 0 || ocs_options_set(options, name, "", error);
}

static bool set_shared(ocs_options *options, const char *name, const char *value,
                       ocs_error *error) {
    const ocs_flag *flag;
    for (size_t i = 0; (flag = ocs_option_at(i)); i++) {
        if (strcmp(flag->name, name) != 0) {
            continue;
        }
        if (!flag->value) {
            return set_switch(options, name, value, error);
        }
        return *value ? ocs_options_set(options, name, value, error)
                      : ocs_fail(error, "expected %s=%s", name, flag->value);
    }
    ocs_fail(error, "no such option; there are name command clock off pin-time");
    for (size_t i = 0; (flag = ocs_option_at(i)); i++) {
        ocs_fail_more(error, " %s", flag->name);
    }
    return false;
}

static bool set(ocs_display *display, const char *name, const char *value, ocs_error *error) {
    if (strcmp(name, "name") == 0) {
        display->name = value;
    } else if (strcmp(name, "command") == 0) {
        display->command = value;
    } else if (strcmp(name, "clock") == 0) {
        return ocs_parse_frequency(value, &display->clock_millihertz, error);
    } else if (strcmp(name, "off") == 0) {
        return set_rail_off(display, value, error);
    } else if (strcmp(name, "pin-time") == 0) {
        return ocs_parse_time(value, &display->pin_time, error);
    } else {
        return set_shared(&display->options, name, value, error);
    }
    return true;
}

static ocs_status set_all(ocs_display *display, const char *const *options) {
    size_t size = 1;
    for (const char *const *option = options; option && *option; option++) {
        size += strlen(*option) + 1;
    }
    char *next = display->strings = malloc(size);
    if (!next) {
        return ocs_api_fail(display, OCS_E_MEMORY, "out of memory");
    }
    for (; options && *options; options++) {
        char *name = next;
        next = stpcpy(name, *options) + 1;
        char *value = strchrnul(name, '=');
        if (*value) {
            *value++ = '\0';
        }
        ocs_error cause;
        if (!set(display, name + strspn(name, "-"), value, &cause)) {
            return ocs_api_fail(display, OCS_E_OPTION, "option '%s': %s", *options, cause.text);
        }
    }
    return OCS_OK;
}

ocs_status ocs_api_configure(ocs_display *display, const char *chip, const char *bus,
                             const char *const *options) {
    if (!chip || !bus) {
        return ocs_api_fail(display, OCS_E_ARGUMENT, "the chip and the bus must not be NULL");
    }
    display->pin_time = -1;
    display->options.has_bus = true;
    if (!ocs_parse_chip(chip, &display->options.chip, &display->message) ||
        !ocs_parse_bus(bus, &display->options.bus, &display->message)) {
        return OCS_E_OPTION;
    }
    ocs_status status = set_all(display, options);
    if (status != OCS_OK) {
        return status;
    }
    if (!ocs_options_setup(&display->options, &display->setup, &display->message)) {
        return OCS_E_OPTION;
    }
    display->setup.supplies_off |= display->rails_off;
    if (display->pin_time < 0) {
        /* Longer than every AC limit of the bus, so that a loop with no delays is legal. */
        display->pin_time = display->setup.model.bus == OCS_BUS_I2C ? 2500 * OCS_NS : OCS_US;
    }
    return OCS_OK;
}
