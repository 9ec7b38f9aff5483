#include "capture/pins/wiring.h"

#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

ocs_pins ocs_pins_of_bus(ocs_bus bus) {
    ocs_pins pins = bus == OCS_BUS_I2C ? OCS_PIN_SA0 : 0;
    const ocs_role *role;
    for (size_t i = 0; (role = ocs_role_at(i)) != NULL; i++) {
        pins |= ocs_role_is_on(role, bus) ? role->pins : 0;
    }
    return pins;
}

static bool parse_pins(const char *name, ocs_pins *pins, ocs_error *error) {
    const ocs_role *role;
    if (strlen(name) == 2 && strchr("dD", name[0]) != NULL && strchr("01234567", name[1]) != NULL) {
        *pins = 1u << (name[1] - '0');
    } else if (strcasecmp(name, "sa0") == 0) {
        *pins = OCS_PIN_SA0;
    } else if (ocs_parse_role(name, &role, error)) {
        *pins = role->pins;
    } else {
        return false;
    }
    return true;
}

bool ocs_is_level(const char *text) {
    return strcmp(text, "0") == 0 || strcmp(text, "1") == 0;
}

static bool connect(ocs_wiring *wiring, const ocs_capture_signals *signals, ocs_pins pins,
                    const char *name, ocs_error *error) {
    wiring->wired &= ~pins;
    wiring->inverted &= ~pins;
    wiring->tied &= ~pins;
    wiring->tied_high &= ~pins;
    /* Old sigrok files name their channels 0, 1, ...; nobody ties a clock or a data line. */
    ocs_bit *bits = ocs_wiring_bits(wiring, pins);
    size_t width = pins == OCS_PIN_D ? OCS_BUS_WIDTH : 1;
    if (ocs_is_level(name) &&
        !((pins & OCS_PIN_D) && ocs_find_bits(signals, name, bits, width, error))) {
        wiring->tied |= pins;
        wiring->tied_high |= name[0] == '1' ? pins : 0;
        return true;
    }
    if (name[0] == '~' || name[0] == '!') {
        /* Analysers' channels are often named "~CS" for what they are. */
        bool is_own_name = ocs_find_bits(signals, name, bits, width, error);
        wiring->inverted |= is_own_name ? 0 : pins;
        name += !is_own_name;
    }
    name += name[0] == '.';
    wiring->wired |= pins;
    return ocs_find_bits(signals, name, bits, width, error);
}

/* Whether the names end in 0 to 7, in that order, and so say which bit is which. */
static bool counts_up(char *const *names) {
    for (int i = 0; i < OCS_BUS_WIDTH; i++) {
        size_t end = strlen(names[i]);
        end -= end > 0 && names[i][end - 1] == ']';
        if (end == 0 || names[i][end - 1] != '0' + i) {
            return false;
        }
    }
    return true;
}

static bool connect_list(ocs_wiring *wiring, const ocs_capture_signals *signals, char *list,
                         ocs_error *error) {
    char *names[OCS_BUS_WIDTH];
    size_t count = 0;
    for (; list != NULL && count < OCS_BUS_WIDTH; count++) {
        list += strspn(list, " ");
        names[count] = strsep(&list, ",");
    }
    if (list != NULL || count < OCS_BUS_WIDTH) {
        return ocs_fail(error, "a list needs %d signals, from D7 to D0", OCS_BUS_WIDTH);
    }
    bool is_rising = counts_up(names);
    for (size_t i = 0; i < OCS_BUS_WIDTH; i++) {
        if (!connect(wiring, signals, is_rising ? 1u << i : 0x80u >> i, names[i], error)) {
            return false;
        }
    }
    return true;
}

static bool assign(ocs_wiring *wiring, const ocs_capture_signals *signals, ocs_bus bus, char *text,
                   ocs_error *error) {
    const char *role = strsep(&text, "=");
    ocs_pins pins;
    if (text == NULL || text[0] == '\0') {
        return ocs_fail(error, "write it as ROLE=SIGNAL");
    }
    if (!parse_pins(role, &pins, error)) {
        return false;
    }
    if ((pins & ~ocs_pins_of_bus(bus)) != 0) {
        /* The datasheets ask for unused pins to be tied. */
        return ocs_is_level(text) ||
               ocs_fail(error, "the %s bus has no such pin", ocs_bus_name(bus));
    }
    bool ok = pins == OCS_PIN_D && strchr(text, ',') != NULL
                  ? connect_list(wiring, signals, text, error)
                  : connect(wiring, signals, pins, text, error);
    return ok || ocs_fail_listing(signals, error);
}

bool ocs_wiring_assign(ocs_wiring *wiring, const ocs_capture_signals *signals, ocs_bus bus,
                       const char *text, ocs_error *error) {
    char *copy = strdup(text);
    if (copy == NULL) {
        return ocs_fail_memory(error);
    }
    bool ok = assign(wiring, signals, bus, copy, error);
    free(copy);
    if (!ok) {
        char flag[OCS_BIT_NAME_SIZE];
        snprintf(flag, sizeof flag, "--pin %s", text);
        ocs_fail_at(error, flag, 0);
    }
    return ok;
}

ocs_taps ocs_wiring_taps(const ocs_wiring *wiring, ocs_bus bus) {
    ocs_taps taps = {.pins = wiring->wired};
    taps.pulled_up = bus == OCS_BUS_I2C ? OCS_PIN_SCL | OCS_PIN_SDA : 0;
    for (unsigned i = 0; i < OCS_PIN_COUNT; i++) {
        if (wiring->wired >> i & 1u) {
            const ocs_bit *bit = &wiring->bits[i];
            taps.list[taps.count++] = (ocs_tap){bit->signal->id, bit->position, 1u << i};
        }
    }
    return taps;
}

ocs_pins ocs_wiring_rest(const ocs_wiring *wiring, const ocs_setup *setup) {
    ocs_pins pins = ocs_setup_idle_pins(setup);
    if (setup->model.bus != OCS_BUS_I2C && !(wiring->wired & OCS_PIN_CS)) {
        pins &= ~(ocs_pins)OCS_PIN_CS;
    }
    return (pins & ~wiring->tied) | wiring->tied_high;
}
