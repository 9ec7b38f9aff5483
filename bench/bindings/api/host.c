/* The board's pin map and the shared parsers, for a stand-in that is outside this library. */
#include "oledcosim/host.h"

#include "api/traffic.h"
#include "board/pin_map.h"
#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\n\v\f\r"
/* One for each rail, one for RES#, and the closing NULL. */
#define MOST_ADDED_OPTIONS 5

static const struct {
    ocs_pins pin;
    const char *option;
} rails[] = {{OCS_PIN_VDD, "off=vdd"}, {OCS_PIN_VCC, "off=vcc"}, {OCS_PIN_VBAT, "off=vbat"}};

static bool find(const ocs_pin_scheme *scheme, const char *name, ocs_pins pins,
                 ocs_host_pin *sources, ocs_error *error) {
    const ocs_display_host *host = scheme->context;
    if (pins == OCS_PIN_D) {
        return ocs_fail(error, "wire d0 to d7 singly");
    }
    int number = host->find_pin(name);
    *sources = (ocs_host_pin){.bit = (unsigned)number};
    return (number >= 0 && number < OCS_HOST_PINS) ||
           ocs_fail(error, "expected a pin of the board, as in %s", host->example);
}

/* A test may wire only the pins that it looks at, and a board has few pins to spare. */
static ocs_pin_scheme scheme_of(const ocs_display_host *host) {
    return (ocs_pin_scheme){.context = host,
                            .find = find,
                            .noun = "PIN",
                            .example = host->example,
                            .role_names = OCS_ROLES_OF_KINDRED_BUSES,
                            .digits_name_sources = OCS_CHIP_PINS,
                            .refuses_rewiring = true,
                            .may_be_open = OCS_PIN_D | OCS_PIN_E | OCS_PIN_WR,
                            .allows_shorts = true,
                            .low_until_driven = OCS_PIN_RES};
}

static bool read_wiring(ocs_pin_map *map, const ocs_pin_scheme *scheme, const char *pins,
                        ocs_error *error) {
    const ocs_display_host *host = scheme->context;
    for (pins += strspn(pins, SPACES); *pins; pins += strspn(pins, SPACES)) {
        size_t length = strcspn(pins, SPACES);
        char item[80];
        snprintf(item, sizeof item, "%.*s", (int)length, pins);
        if (!ocs_pin_map_assign(map, scheme, item, error)) {
            return false;
        }
        pins += length;
    }
    if (!ocs_bus_is_parallel(scheme->bus)) {
        bool is_i2c = scheme->bus == OCS_BUS_I2C;
        ocs_pin_map_default(map, OCS_PIN_SCLK, (ocs_host_pin){0, is_i2c ? host->scl : host->sclk});
        ocs_pin_map_default(map, OCS_PIN_SDIN, (ocs_host_pin){0, is_i2c ? host->sda : host->sdin});
    }
    return ocs_pin_map_check(map, scheme, error);
}

/* The caller's options, and those that follow from the wiring. The caller frees the list. */
static const char **with_wiring(const char *const *options, const ocs_pin_map *map) {
    size_t count = 0;
    while (options && options[count]) {
        count++;
    }
    const char **all = calloc(count + MOST_ADDED_OPTIONS, sizeof *all);
    if (!all) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        all[i] = options[i];
    }
    for (size_t i = 0; i < OCS_COUNT_OF(rails); i++) {
        if (ocs_pin_map_switched(map) & rails[i].pin) {
            all[count++] = rails[i].option;
        }
    }
    all[count] = ocs_pin_map_switched(map) & OCS_PIN_RES ? NULL : "no-reset-pin";
    return all;
}

static bool are_given(const char *pins, const ocs_display_host *host, const uint32_t *targets) {
    return pins && host && host->find_pin && host->example && targets;
}

ocs_status ocs_display_wire(ocs_display *display, const char *pins, const ocs_display_host *host,
                            uint32_t *targets) {
    OCS_API_LOCK(display);
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    if (!are_given(pins, host, targets)) {
        return REFUSE(display, OCS_E_ARGUMENT, "%s: an argument is NULL", __func__);
    }
    if (display->has_levels || display->wires) {
        return REFUSE(display, OCS_E_STATE, "a display is wired once, before its first traffic");
    }
    ocs_pin_scheme scheme = scheme_of(host);
    scheme.bus = display->setup.model.bus;
    ocs_pin_map map = {0};
    ocs_error error;
    if (!read_wiring(&map, &scheme, pins, &error)) {
        return REFUSE(display, OCS_E_OPTION, "%s", error.text);
    }
    for (size_t i = 0; i < OCS_COUNT_OF(rails); i++) {
        if (ocs_pin_map_switched(&map) & rails[i].pin & ~display->setup.supplies_off) {
            return REFUSE(display, OCS_E_OPTION, "a supply that is wired needs the option %s",
                          rails[i].option);
        }
    }
    if (!(ocs_pin_map_switched(&map) & OCS_PIN_RES)) {
        ocs_session_hide(display->session, OCS_HIDES_RESET_PIN, true);
    }
    for (unsigned pin = 0; pin < OCS_HOST_PINS; pin++) {
        targets[pin] = ocs_pin_map_targets(&map, (ocs_host_pin){0, pin});
    }
    return ocs_display_set_port(display, OCS_CHIP_PINS,
                                ocs_pin_map_rest(&map, &scheme, &display->setup));
}

ocs_status ocs_display_open_wired(ocs_display **display, const char *chip, const char *bus,
                                  const char *const *options, const char *pins,
                                  const ocs_display_host *host, uint32_t *targets) {
    if (!display) {
        return OCS_E_ARGUMENT;
    }
    *display = NULL;
    if (!are_given(pins, host, targets)) {
        return OCS_E_ARGUMENT;
    }
    ocs_pin_scheme scheme = scheme_of(host);
    ocs_pin_map map = {0};
    ocs_error error;
    /* The calls below report a bad bus and a bad wiring. */
    if (bus && ocs_parse_bus(bus, &scheme.bus, &error)) {
        read_wiring(&map, &scheme, pins, &error);
    }
    const char **all_options = with_wiring(options, &map);
    ocs_status status =
        all_options ? ocs_display_open(display, chip, bus, all_options) : OCS_E_MEMORY;
    free(all_options);
    return status == OCS_OK ? ocs_display_wire(*display, pins, host, targets) : status;
}

ocs_status ocs_display_on_release(ocs_display *display, void (*release)(ocs_display *display)) {
    OCS_API_LOCK(display);
    ocs_status status = ocs_api_check_running(display);
    if (status == OCS_OK) {
        display->release = release;
    }
    return status;
}

const char *ocs_display_bus(const ocs_display *display) {
    return ocs_api_check_open(display) == OCS_OK ? ocs_bus_name(display->setup.model.bus) : "";
}

int64_t ocs_host_parse_time(const char *text) {
    ocs_time time;
    ocs_error error;
    return text && ocs_parse_time(text, &time, &error) ? time : -1;
}
