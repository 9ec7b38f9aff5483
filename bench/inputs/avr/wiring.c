#include "avr/wiring.h"

#include "support/parse.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* From each datasheet's "Alternate Port Functions"; simavr does not record them. */
static const struct {
    const char *cores;
    ocs_avr_pinout pinout;
} families[] = {
    {" atmega8 atmega48 atmega88 atmega168 atmega328 ", {{'B', 5}, {'B', 3}, {'C', 5}, {'C', 4}}},
    {" atmega16 atmega32 atmega164 atmega324 atmega324a atmega644 atmega1284 ",
     {{'B', 7}, {'B', 5}, {'C', 0}, {'C', 1}}},
    {" atmega128 atmega1280 atmega1281 atmega2560 atmega128rfa1 atmega128rfr2 atmega32u4 ",
     {{'B', 1}, {'B', 2}, {'D', 0}, {'D', 1}}},
    {" atmega169p at90usb162 ", {.sck = {'B', 1}, .mosi = {'B', 2}}},
    {" atmega16m1 ", {.sck = {'B', 7}, .mosi = {'B', 1}}},
};

ocs_avr_pinout ocs_avr_pinout_of(const char *core) {
    char word[32];
    snprintf(word, sizeof word, " %s ", core);
    for (size_t i = 0; i < OCS_COUNT_OF(families); i++) {
        if (strstr(families[i].cores, word)) {
            return families[i].pinout;
        }
    }
    return (ocs_avr_pinout){0};
}

static bool is_bit_digit(char c) {
    return c >= '0' && c <= '7';
}

static bool parse_target(const char *name, ocs_bus bus, ocs_pins *pins, ocs_error *error) {
    bool is_data_bit = strlen(name) == 2 && tolower(name[0]) == 'd' && is_bit_digit(name[1]);
    const ocs_role *role;
    if (!ocs_parse_role(is_data_bit ? "d" : name, &role, error)) {
        return false;
    }
    *pins = is_data_bit ? 1u << (name[1] - '0') : role->pins;
    return (role->buses >> bus & 1) ||
           ocs_fail(error, "the %s bus has no %s pin", ocs_bus_name(bus), name);
}

/* "PB2" gives bit 2; "PORTB" and "PB" give bit -1. */
static bool parse_source(const char *text, char *port, int *bit) {
    if (strncasecmp(text, "port", 4) == 0) {
        text += 4;
    } else if (toupper((unsigned char)text[0]) == 'P') {
        text++;
    }
    if (!isalpha((unsigned char)text[0])) {
        return false;
    }
    *port = (char)toupper((unsigned char)text[0]);
    *bit = text[1] ? text[1] - '0' : -1;
    return !text[1] || (is_bit_digit(text[1]) && !text[2]);
}

static void connect(ocs_avr_wiring *wiring, ocs_pins pin, ocs_avr_pin source) {
    wiring->source[__builtin_ctz(pin)] = source;
    wiring->wired |= pin;
    wiring->tied &= ~pin;
}

static void tie(ocs_avr_wiring *wiring, ocs_pins pins, bool high) {
    wiring->wired &= ~pins;
    wiring->tied |= pins;
    wiring->tied_levels = (wiring->tied_levels & ~pins) | (high ? pins : 0);
}

static bool add(ocs_avr_wiring *wiring, ocs_pins pins, const char *source, ocs_error *error) {
    char port;
    int bit;
    if (strcmp(source, "0") == 0 || strcmp(source, "1") == 0) {
        tie(wiring, pins, source[0] == '1');
    } else if (pins == OCS_PIN_D) {
        if (!parse_source(source, &port, &bit) || bit >= 0) {
            return ocs_fail(error, "expected a whole port, as in PORTD; or wire d0 to d7 singly");
        }
        for (uint8_t i = 0; i < 8; i++) {
            connect(wiring, 1u << i, (ocs_avr_pin){port, i});
        }
    } else {
        if (!parse_source(source, &port, &bit) || bit < 0) {
            return ocs_fail(error, "expected a pin such as PB2, or 0 or 1");
        }
        connect(wiring, pins, (ocs_avr_pin){port, (uint8_t)bit});
    }
    return true;
}

bool ocs_avr_wiring_add(ocs_avr_wiring *wiring, ocs_bus bus, const char *text, ocs_error *error) {
    const char *equals = strchr(text, '=');
    if (!equals) {
        return ocs_fail(error, "--pin %s: expected ROLE=PIN, as in cs=PB2", text);
    }
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)(equals - text), text);
    ocs_pins pins;
    ocs_error cause;
    return (parse_target(name, bus, &pins, &cause) && add(wiring, pins, equals + 1, &cause)) ||
           ocs_fail(error, "--pin %s: %s", text, cause.text);
}

ocs_pins ocs_avr_wiring_targets(const ocs_avr_wiring *wiring, ocs_avr_pin pin) {
    ocs_pins targets = 0;
    for (unsigned i = 0; i < OCS_PIN_COUNT; i++) {
        if (wiring->source[i].port == pin.port && wiring->source[i].bit == pin.bit) {
            targets |= 1u << i;
        }
    }
    return targets & wiring->wired;
}

static ocs_pins open_pins(const ocs_avr_wiring *wiring) {
    return ~(wiring->wired | wiring->tied);
}

static void connect_if_open(ocs_avr_wiring *wiring, ocs_pins pin, ocs_avr_pin source) {
    if (source.port && (open_pins(wiring) & pin)) {
        connect(wiring, pin, source);
    }
}

static bool check_needed(const ocs_avr_wiring *wiring, ocs_bus bus, ocs_error *error) {
    static const struct {
        const char *name;
        ocs_pins pins;
    } needed[OCS_BUS_COUNT][3] = {
        [OCS_BUS_6800] = {{"d", OCS_PIN_D}, {"dc", OCS_PIN_DC}, {"e", OCS_PIN_E}},
        [OCS_BUS_8080] = {{"d", OCS_PIN_D}, {"dc", OCS_PIN_DC}, {"wr", OCS_PIN_WR}},
        [OCS_BUS_SPI4] = {{"sclk", OCS_PIN_SCLK}, {"sdin", OCS_PIN_SDIN}, {"dc", OCS_PIN_DC}},
        [OCS_BUS_SPI3] = {{"sclk", OCS_PIN_SCLK}, {"sdin", OCS_PIN_SDIN}},
        [OCS_BUS_I2C] = {{"scl", OCS_PIN_SCL}, {"sda", OCS_PIN_SDA}},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(needed[bus]); i++) {
        ocs_pins pins = needed[bus][i].pins;
        if (open_pins(wiring) & pins) {
            return ocs_fail(error, "the %s bus needs --pin %s=%s", ocs_bus_name(bus),
                            needed[bus][i].name,
                            pins == OCS_PIN_D ? "PORT, or all of d0 to d7" : "PIN");
        }
    }
    return true;
}

/* One pin may switch several supplies, but carries only one signal. */
static bool check_shorts(const ocs_avr_wiring *wiring, ocs_error *error) {
    for (unsigned i = 0; i < OCS_PIN_COUNT; i++) {
        ocs_avr_pin pin = wiring->source[i];
        ocs_pins signals = ocs_avr_wiring_targets(wiring, pin) & ~(ocs_pins)OCS_PIN_SUPPLIES;
        if (__builtin_popcount(signals) > 1) {
            return ocs_fail(error, "P%c%u is wired to two of the chip's pins", pin.port, pin.bit);
        }
    }
    return true;
}

bool ocs_avr_wiring_complete(ocs_avr_wiring *wiring, ocs_bus bus, const ocs_avr_pinout *pinout,
                             ocs_error *error) {
    if (!ocs_bus_is_parallel(bus)) {
        connect_if_open(wiring, OCS_PIN_SCLK, bus == OCS_BUS_I2C ? pinout->scl : pinout->sck);
        connect_if_open(wiring, OCS_PIN_SDIN, bus == OCS_BUS_I2C ? pinout->sda : pinout->mosi);
    }
    if (bus != OCS_BUS_I2C) {
        tie(wiring, open_pins(wiring) & (OCS_PIN_CS | (bus == OCS_BUS_6800 ? OCS_PIN_RW : 0)),
            false);
    }
    return check_needed(wiring, bus, error) && check_shorts(wiring, error);
}
