/* The chip behind its bus: decoder, address pointer, GDDRAM, display mapping and frame timing.
 *
 * RAM is kept by pin, since column and nibble re-map act on access. On the gray-scale chips byte
 * row * segs / 2 + n holds SEG 2n in its low nibble and SEG 2n + 1 in its high one. On the
 * others byte page * segs + seg holds row 8 * page + b in bit b.
 */
#ifndef OLEDCOSIM_REF_CONTROLLER_H
#define OLEDCOSIM_REF_CONTROLLER_H

#include "oledcosim/ref/chip.h"

/* One byte that crossed the bus, and the RAM write that it caused. */
typedef struct ocs_word {
    uint8_t byte;
    bool is_data; /* D/C# */
    bool is_read;
    bool wrote_ram;       /* false for rectangles, copies and addresses outside RAM */
    uint16_t ram_address; /* 0 unless wrote_ram */
    uint16_t ram_value;   /* likewise; SSD1322: bytes ram_address (low) and ram_address + 1 */
} ocs_word;

/* What the decoder made of a word. */
typedef enum ocs_effect {
    OCS_EFFECT_OPCODE,
    OCS_EFFECT_PARAMETER,
    OCS_EFFECT_UNDEFINED,
    OCS_EFFECT_RAM_WRITE,
    OCS_EFFECT_RAM_READ,
    OCS_EFFECT_STATUS_READ,
    OCS_EFFECT_LOCKED, /* ignored under FDh */
    OCS_EFFECT_GATED,  /* ignored for want of 5Ch or 5Dh */
} ocs_effect;

/* The display timing generator and what it drives. */
typedef struct ocs_scan {
    uint16_t clock;        /* CLKs into the DCLK */
    uint16_t dclk;         /* DCLKs into the row */
    uint16_t slot;         /* rows into the frame */
    uint32_t frame_clocks; /* D * K * N */
    uint32_t current;      /* segment current, in 65536ths of full scale */
    bool fr;
    uint8_t gpio_driven, gpio_level; /* bit per pin; a level is 0 unless driven */
} ocs_scan;

/* Where the scan stands. */
typedef struct ocs_scan_place {
    uint64_t frame; /* counted as ocs_controller.frames is */
    uint16_t slot;
    uint16_t last_slot;         /* of this frame: past the MUX ratio, if that was lowered in it */
    uint32_t clocks_to_row_end; /* at least 1 */
} ocs_scan_place;

/* The COM pins that a scan slot selects: pin n is bit n % 8 of byte n / 8. */
typedef struct ocs_com_set {
    uint8_t bits[OCS_MAX_COMS / 8];
} ocs_com_set;

typedef struct ocs_controller {
    const ocs_chip *chip;
    uint8_t reg[OCS_REG_COUNT];

    /* The latest word. */
    ocs_word word;
    ocs_effect effect;
    bool executed;                /* it completed `command` */
    const ocs_command *abandoned; /* it cut this command short */
    bool dropped_half;            /* it dropped the first byte of an SSD1322 column */

    /* The latest defined command, and its bytes so far with the opcode first. */
    const ocs_command *command;
    uint8_t bytes[1 + OCS_MAX_PARAMETERS];

    uint16_t column_value; /* the bytes of the column being written */
    uint8_t staged_gray[OCS_GRAY_LEVELS - 1];
    uint16_t clock, dclk, slot;
    uint8_t ram[OCS_MAX_RAM_BYTES];
    uint8_t written[OCS_MAX_RAM_BYTES]; /* 1 where the host has stored a byte */

    uint16_t changed_bits; /* of word.ram_value, against what RAM held, if the word wrote RAM */
    uint64_t frames;       /* that have been scanned to their end since power-up */
} ocs_controller;

/* The state after power-up and reset, with RAM all 0. */
void ocs_controller_init(ocs_controller *controller, const ocs_chip *chip);
void ocs_controller_reset(ocs_controller *controller);

void ocs_controller_write(ocs_controller *controller, bool is_data, uint8_t byte);
/* As `count` writes with D/C# high, a row at a time where the addressing mode allows. */
void ocs_controller_write_data(ocs_controller *controller, const uint8_t *bytes, size_t count);
/* What a read would return now, and the read itself. */
uint8_t ocs_controller_peek(const ocs_controller *controller, bool is_data);
uint8_t ocs_controller_read(ocs_controller *controller, bool is_data);

/* Runs `clocks` periods of CLK, stepping scroll and fade at each frame's end. */
void ocs_controller_clock(ocs_controller *controller, uint64_t clocks);
uint32_t ocs_controller_clocks_to_row_end(const ocs_controller *controller);
uint32_t ocs_controller_clocks_to_frame_end(const ocs_controller *controller);
/* Until the last row of a frame next begins, which is when FR rises. */
uint32_t ocs_controller_clocks_to_last_row(const ocs_controller *controller);
/* Where the scan will stand after so many more periods of CLK. */
ocs_scan_place ocs_controller_scan_place(const ocs_controller *controller, uint64_t clocks);
/* Whether frames, as they pass, change the picture or its brightness. */
bool ocs_controller_is_animated(const ocs_controller *controller);
uint32_t ocs_controller_oscillator_hz(const ocs_controller *controller);
ocs_scan ocs_controller_scan(const ocs_controller *controller);

/* The RAM row that each of the chip's COM pins shows, or -1 for a dark pin. */
void ocs_controller_com_rows(const ocs_controller *controller, int16_t *rows);
/* Gray levels at the pins: levels[com * segs + seg]. */
void ocs_controller_frame(const ocs_controller *controller, uint8_t *levels);
/* The pins while one slot is scanned. With the display off, or past the MUX ratio, no COM pin is
 * selected and levels[seg] are all 0. */
ocs_com_set ocs_controller_slot_coms(const ocs_controller *controller, unsigned slot);
void ocs_controller_slot_levels(const ocs_controller *controller, unsigned slot, uint8_t *levels);
/* The same for a slot that the row counter has reached, which is lit even past the MUX ratio. */
ocs_com_set ocs_controller_lit_coms(const ocs_controller *controller, unsigned slot);
void ocs_controller_lit_levels(const ocs_controller *controller, unsigned slot, uint8_t *levels);
/* The RAM row that such a slot shows; -1 if it is dark, or shows no RAM. */
int ocs_controller_lit_row(const ocs_controller *controller, unsigned slot);

uint8_t ocs_ram_level(const ocs_chip *chip, const uint8_t *ram, unsigned seg, unsigned row);
/* How many of the pixels of a glass with joined segments would get unequal levels from a RAM row.
 */
unsigned ocs_split_pixels(const ocs_controller *controller, const ocs_panel *panel, unsigned row);
/* Relative brightness of a gray level, 0 to 255, from registers and ocs_scan.current. */
uint8_t ocs_brightness(const ocs_chip *chip, const uint8_t *reg, uint32_t current, uint8_t level);

#endif
