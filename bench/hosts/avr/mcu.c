#include "avr/mcu.h"

#include <sim_avr.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* It needs avr_kind_t. */
#include <sim_core_decl.h>

#define SMCR_SLEEP .sleep = {0x53, 0x01, 0x0E, 0x02, 0x06}
#define MODERN .has_usart_spi = true, .clkpr = 0x61, .ckdiv8 = 0x80, .prr = 0x64, SMCR_SLEEP
#define MOVED_VECTORS(address)                                                                     \
    { address, 0x02, "interrupt vectors in the boot section (IVSEL)" }
#define EXTERNAL_MEMORY(address)                                                                   \
    { address, 0x80, "external memory (SRE)" }
#define PORT_A "A0 A1 A2 A3 A4 A5 A6 A7"
#define PORT_F "F0 F1 F2 F3 F4 F5 F6 F7"
#define LARGE_PINS .spi = "B1 B2 B0", .twi = "D0 D1"

static const ocs_avr_family families[] = {
    {" atmega8 ", .spi = "B5 B3 B2", .twi = "C5 C4", .usarts = "D4 D1", .adc = "C0 C1 C2 C3 C4 C5",
     .sleep = {0x55, 0x80, 0x70, 0x10, 0x30}, .gaps = {MOVED_VECTORS(0x5B)}},
    {" atmega16 ", .spi = "B7 B5 B4", .twi = "C0 C1", .usarts = "B0 D1", .adc = PORT_A,
     .has_free_watchdog = true, .sleep = {0x55, 0x40, 0xB0, 0x10, 0x30},
     .gaps = {MOVED_VECTORS(0x5B)}},
    {" atmega32 ", .spi = "B7 B5 B4", .twi = "C0 C1", .usarts = "B0 D1", .adc = PORT_A,
     .has_free_watchdog = true, .sleep = {0x55, 0x80, 0x70, 0x10, 0x30},
     .gaps = {MOVED_VECTORS(0x5B)}},
    {" atmega128 ", LARGE_PINS, .usarts = "E2 E1 D5 D3", .adc = PORT_F,
     .sleep = {0x55, 0x20, 0x1C, 0x08, 0x18},
     .gaps = {MOVED_VECTORS(0x55), EXTERNAL_MEMORY(0x55), {0x5C, 0x80, "the clock divider XDIV"}}},
    {" atmega48 atmega88 atmega168 atmega328 ", MODERN, .spi = "B5 B3 B2", .twi = "C5 C4",
     .usarts = "D4 D1", .adc = "C0 C1 C2 C3 C4 C5", .gaps = {MOVED_VECTORS(0x55)}},
    {" atmega164 atmega324 atmega324a atmega644 atmega1284 ", MODERN, .spi = "B7 B5 B4",
     .twi = "C0 C1", .usarts = "B0 D1 D4 D3", .adc = PORT_A, .gaps = {MOVED_VECTORS(0x55)}},
    {" atmega1280 atmega1281 atmega2560 ", MODERN, LARGE_PINS, .usarts = "E2 E1 D5 D3 H2 H1 J2 J1",
     .adc = PORT_F " K0 K1 K2 K3 K4 K5 K6 K7",
     .gaps = {MOVED_VECTORS(0x55), EXTERNAL_MEMORY(0x74)}},
    {" atmega128rfa1 atmega128rfr2 ", MODERN, LARGE_PINS, .usarts = "E2 E1 D5 D3", .adc = PORT_F,
     .gaps = {MOVED_VECTORS(0x55)}},
    {" atmega32u4 ", MODERN, LARGE_PINS, .usarts = "-- -- D5 D3",
     .adc = "F0 F1 -- -- F4 F5 F6 F7 D4 D6 D7 B4 B5 B6", .has_fast_timer = true,
     .gaps = {MOVED_VECTORS(0x55)}},
    {" at90usb162 ", MODERN, .spi = "B1 B2 B0", .usarts = "-- -- D5 D3",
     .gaps = {MOVED_VECTORS(0x55)}},
    {" atmega16m1 ", MODERN, .spi = "B7 B1 D3"},
    {" attiny13 ", .clkpr = 0x46, .ckdiv8 = 0x10, .sleep = {0x55, 0x20, 0x18, 0x08, 0},
     .adc = "B5 B2 B4 B3"},
    {" attiny2313 attiny2313a attiny4313 ", .clkpr = 0x46, .ckdiv8 = 0x80,
     .sleep = {0x55, 0x20, 0x50, 0, 0}, .usarts = "D2 D1", .has_usart_spi = true, .usi = "B7 B5 B6",
     .usi_registers = {0x2D, 0x20, 15}},
    {" attiny24 attiny44 attiny84 ", .clkpr = 0x46, .ckdiv8 = 0x80,
     .sleep = {0x55, 0x20, 0x18, 0x08, 0}, .has_free_watchdog = true, .usi = "A4 A6 A5",
     .usi_registers = {0x2D, 0x30, 15}, .adc = PORT_A},
    {" attiny25 attiny45 attiny85 ", .clkpr = 0x46, .ckdiv8 = 0x80,
     .sleep = {0x55, 0x20, 0x18, 0x08, 0}, .has_free_watchdog = true, .usi = "B2 B0 B1",
     .usi_registers = {0x2D, 0x30, 13}, .adc = "B5 B2 B4 B3",
     .gaps = {{0x47, 0x02, "the PLL (PLLE)"}}},
};

/* For a core of a later simavr: its ports work, and no unit has pins. */
static const ocs_avr_family unknown_family = {.cores = ""};

static const ocs_avr_gap atmega328pb_gaps[] = {{0x71, 0x27, "the interrupts of Timer/Counter3"},
                                               {0x72, 0x27, "the interrupts of Timer/Counter4"},
                                               {0xAC, 0x40, "the second SPI unit, SPI1"},
                                               {0xC9, 0x18, "the second USART, USART1"},
                                               {0xDC, 0x04, "the second TWI unit, TWI1"},
                                               {0x2D, 0x0F, "port E"},
                                               {0}};

ocs_host_pin ocs_avr_pin_at(const char *list, size_t index) {
    if (!list || strlen(list) <= 3 * index || list[3 * index] == '-') {
        return (ocs_host_pin){0};
    }
    return (ocs_host_pin){list[3 * index], (uint8_t)(list[3 * index + 1] - '0')};
}

static const avr_kind_t *find_kind(const char *name, size_t length) {
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < OCS_COUNT_OF((*kind)->names) && (*kind)->names[i]; i++) {
            if (strlen((*kind)->names[i]) == length &&
                strncasecmp(name, (*kind)->names[i], length) == 0) {
                return *kind;
            }
        }
    }
    return NULL;
}

static const ocs_avr_family *find_family(const avr_kind_t *kind) {
    for (size_t name = 0; name < OCS_COUNT_OF(kind->names) && kind->names[name]; name++) {
        char word[32];
        snprintf(word, sizeof word, " %s ", kind->names[name]);
        for (size_t i = 0; i < OCS_COUNT_OF(families); i++) {
            if (strstr(families[i].cores, word)) {
                return &families[i];
            }
        }
    }
    return &unknown_family;
}

bool ocs_avr_mcu_find(const char *name, ocs_avr_mcu *mcu, ocs_error *error) {
    /* These mark a process, a supply range or a clock fuse, and leave the registers alone. */
    static const char *const suffixes[] = {"", "a", "p", "l", "v", "pa", "pv", "rc"};
    size_t length = strcspn(name, "-"); /* a speed grade and a package may follow */
    *mcu = (ocs_avr_mcu){0};
    if (length == strlen("atmega328pb") && strncasecmp(name, "atmega328pb", length) == 0) {
        mcu->extra_gaps = atmega328pb_gaps;
        length--;
    }
    for (size_t i = 0; i < OCS_COUNT_OF(suffixes) && !mcu->kind; i++) {
        size_t size = strlen(suffixes[i]);
        if (size < length && strncasecmp(name + length - size, suffixes[i], size) == 0) {
            mcu->kind = find_kind(name, length - size);
        }
    }
    if (mcu->kind) {
        mcu->family = find_family(mcu->kind);
        return true;
    }
    ocs_fail(error, "simavr has no MCU called '%.60s'; give --mcu one of", name);
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < OCS_COUNT_OF((*kind)->names) && (*kind)->names[i]; i++) {
            ocs_fail_more(error, " %s", (*kind)->names[i]);
        }
    }
    return false;
}
