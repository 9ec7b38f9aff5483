/* A chip as data: geometry, command table, reset values, clocks and power sequence. */
#ifndef OLEDCOSIM_REF_CHIP_H
#define OLEDCOSIM_REF_CHIP_H

#include "oledcosim/ref/pins.h"
#include "oledcosim/ref/registers.h"

#define OCS_MAX_SEGS 480
#define OCS_MAX_COMS 128
#define OCS_MAX_PIXELS (OCS_MAX_SEGS * OCS_MAX_COMS)
#define OCS_MAX_RAM_BYTES (OCS_MAX_PIXELS / 2)
#define OCS_MAX_PARAMETERS 15

typedef enum ocs_chip_id {
    OCS_SSD1322,
    OCS_SSD1327,
    OCS_SSD1328,
    OCS_SSD0323,
    OCS_SSD1325,
    OCS_SSD1306,
    OCS_SH1106,
    OCS_SSD1309,
    OCS_SSD1315,
    OCS_CHIP_COUNT
} ocs_chip_id;

typedef enum ocs_field_kind {
    OCS_FIELD_END,      /* closes a list of fields */
    OCS_FIELD_NUMBER,   /* outside min..max, or with surplus bits, the picture goes wrong */
    OCS_FIELD_SETTING,  /* outside min..max is merely unlisted */
    OCS_FIELD_FIXED,    /* the table fixes these bits at `min` */
    OCS_FIELD_CONSTANT, /* the command sets `reg` to `min` */
} ocs_field_kind;

#define OCS_NO_REGISTER OCS_REG_COUNT

/* What a number stands for, which decides how much a wrong one matters. */
typedef enum ocs_number_kind {
    OCS_NUMBER_AMOUNT,
    OCS_NUMBER_ADDRESS, /* of RAM: surplus bits mostly mean that pixels were given */
    OCS_NUMBER_CODE     /* the table calls those outside min..max invalid */
} ocs_number_kind;

/* Bits of one byte of a command, which need not be neighbours. A value has them packed to the
 * right, except that of fixed bits. */
typedef struct ocs_field {
    ocs_field_kind kind;
    uint8_t byte; /* 0 is the opcode, 1 the first parameter */
    uint8_t mask;
    uint8_t reg; /* where the value goes, or OCS_NO_REGISTER */
    uint8_t min, max;
    uint32_t gaps;      /* bit per value below 32 that lies in min..max yet is not listed */
    uint8_t start_byte; /* for the end of a range, the parameter that holds its start; else 0 */
    ocs_number_kind number;
} ocs_field;

/* What a command does besides storing its fields. */
typedef enum ocs_action {
    OCS_ACTION_NONE,
    OCS_ACTION_COLUMN_WINDOW,
    OCS_ACTION_ROW_WINDOW,
    OCS_ACTION_COLUMN_LOW,
    OCS_ACTION_COLUMN_HIGH,
    OCS_ACTION_PAGE,
    OCS_ACTION_GRAY_WIDTHS,
    OCS_ACTION_GRAY_OFFSETS,
    OCS_ACTION_GRAY_ENABLE,
    OCS_ACTION_GRAY_DEFAULT,
    OCS_ACTION_RECTANGLE,
    OCS_ACTION_COPY,
    OCS_ACTION_SCROLL_SETUP,
    OCS_ACTION_SCROLL_AREA,
    OCS_ACTION_SCROLL_START,
    OCS_ACTION_SCROLL_ONCE,
    OCS_ACTION_LOCK,
    OCS_ACTION_INITIALISE,
    OCS_ACTION_MODIFY_BEGIN,
    OCS_ACTION_MODIFY_END,
    OCS_ACTION_WHILE_OFF, /* none, but the display must be off */
    OCS_ACTION_COUNT
} ocs_action;

typedef struct ocs_command {
    uint8_t first, last; /* opcodes */
    uint8_t parameters;
    ocs_action action;
    const char *name;
    const ocs_field *fields;
    const char *borrowed_from; /* the chip that documents it, where this one does not */
} ocs_command;

/* An undefined opcode that shipping drivers send to modules that work. It still does nothing. */
typedef struct ocs_stray_opcode {
    uint8_t opcode;
    uint8_t parameters;   /* that those drivers send after it */
    const char *evidence; /* NULL closes a list */
    bool only_in_setup;   /* elsewhere the byte is more likely a pixel or a parameter */
    uint8_t after;        /* if not 0, the byte that must come just before it */
    const char *fix;      /* NULL where the byte can simply be left out */
} ocs_stray_opcode;

/* Delays of the power sequence; 0 where the datasheet gives none. */
typedef struct ocs_power_sequence {
    ocs_time vdd_to_reset; /* t0 */
    ocs_time first_reset;  /* t1 */
    ocs_time reset_to_vcc; /* t2, from RES# falling */
    ocs_time vdd_to_command;
    ocs_time vcc_to_display;
    ocs_time display_to_live; /* tAF */
    ocs_time vcc_to_vdd_off;  /* tOFF */
} ocs_power_sequence;

/* What scales the contrast into the segment current. */
typedef enum ocs_current_scale {
    OCS_SCALE_BY_FADE, /* which stays at 1 on a chip that cannot fade */
    OCS_SCALE_BY_MASTER,
    OCS_SCALE_BY_RANGE,
    OCS_SCALE_NONE /* the contrast counts from 1 */
} ocs_current_scale;

/* How the pixels lie in RAM, and what one column address holds. */
typedef enum ocs_ram_layout {
    OCS_RAM_UNSTATED,          /* only in a table written for 0.2.0: see ocs_chip_ram_layout */
    OCS_RAM_PAGES,             /* one byte, with 8 rows of one SEG; a row address is a page */
    OCS_RAM_TWO_PIXEL_COLUMNS, /* one byte, with two SEGs of one row */
    OCS_RAM_FOUR_PIXEL_COLUMNS /* two bytes, with four SEGs that column re-map mirrors as well */
} ocs_ram_layout;

/* Chips of one family are bonded to the same glasses, and so share their named panels. A family
 * is named after its commonest chip. */
typedef enum ocs_panel_family {
    OCS_PANELS_NONE,
    OCS_PANELS_SSD1322,
    OCS_PANELS_SSD1327,
    OCS_PANELS_SSD1325,
    OCS_PANELS_SSD1306,
    OCS_PANELS_SH1106
} ocs_panel_family;

struct ocs_ac_table;

typedef struct ocs_chip { /* NOLINT(clang-analyzer-optin.performance.Padding): as released */
    ocs_chip_id id;
    const char *name; /* "ssd1322" */
    unsigned buses;   /* bit per ocs_bus */

    uint16_t segs;
    uint8_t coms;
    uint8_t max_level;     /* the brightest gray level: 15 or 1 */
    uint8_t columns, rows; /* addresses; rows are pages under OCS_RAM_PAGES */
    uint8_t column_bytes;
    uint8_t column_mask, row_mask; /* the widths of the pointer's counters */

    /* Up to a NULL; each list is closed by an entry with no name. An earlier list wins. */
    const ocs_command *commands[6];
    uint8_t reset[OCS_REG_COUNT];

    bool parameters_are_data;
    bool has_ram_gate;
    bool mirrors_all_coms;       /* COM re-map ignores the MUX window */
    bool stages_gray_table;      /* B8h waits for 00h */
    bool gray15_outlasts_phases; /* a rule of the gray table */
    bool needs_nop;              /* before CS# rises after SPI data */
    bool needs_init;             /* ADh after reset */
    bool has_charge_pump;        /* VCC comes from it, and so from VBAT, unless it is external */
    bool has_converter;          /* a DC-DC converter can stand in for the VCC rail */
    bool has_fr;
    uint8_t gpios;
    ocs_current_scale current_scale;

    uint32_t oscillator_hz;         /* typical, at the reset code */
    const uint16_t *oscillator_khz; /* by code, where the datasheet has a graph */
    bool divides_by_powers;         /* D = 2^code rather than code + 1 */
    bool doubles_phase1;            /* phase 1 = 2 * code + 1 */
    uint8_t drive_clocks;           /* K = phases + this + GS15; 0 where B2h sets K */
    const uint16_t *scroll_frames;  /* per step, by interval code */
    bool scrolls_top_rows;          /* by a step and a row count, not in a window */

    ocs_power_sequence power;
    const struct ocs_ac_table *ac; /* closed by an entry with no rows */

    const ocs_stray_opcode *stray_opcodes; /* or NULL */
    bool answers_i2c_read;                 /* with its status byte */
    bool reads_ram_on_i2c;                 /* too, as the latest control byte chooses */
    uint8_t status_mark;                   /* bits of the status byte that are always set */
    bool stops_past_last_column;           /* the pointer has no window, and never wraps */
    bool doubles_phases;                   /* each lasts 2 * code */
    bool forgives_supply_order;
    const char *pump_advice; /* how to start the pump, where power.no-vcc's own does not fit */

    const struct ocs_chip *sold_as; /* the chip that its modules are often labelled as, or NULL */
    uint8_t rarity; /* its place among all, from 0: of two that fit alike, the commoner is meant */

    ocs_ram_layout ram_layout; /* read it with ocs_chip_ram_layout */
    ocs_panel_family panel_family;
    bool has_two_straps;        /* BS1 and BS0 choose the bus, and there is no BS2 */
    bool pulls_sda_on_d1;       /* on I2C, rather than on D2 */
    bool lock_needs_whole_code; /* FDh acts only on 12h and 16h, rather than on A[2] alone */

    /* The limits of oscillator_hz; 0 in a table that is older than these fields. */
    uint32_t oscillator_min_hz, oscillator_max_hz;

    bool row_counter_runs_on; /* to the last COM, where the MUX ratio is lowered beneath it */
    bool has_internal_iref;   /* which ADh chooses, and sets to one of two currents */

    /* The load that an I2C line may have; or 0. A table that gives one also has a least slope. */
    uint32_t most_i2c_picofarads;
} ocs_chip;

const ocs_chip *ocs_chip_get(ocs_chip_id id);

/* Never OCS_RAM_UNSTATED. Every chip of ocs_chip_get states its layout. A program's own table may
 * be older than the field, and then keeps the layout that release 0.2.0 gave it. */
static inline ocs_ram_layout ocs_chip_ram_layout(const ocs_chip *chip) {
    if (chip->ram_layout != OCS_RAM_UNSTATED) {
        return chip->ram_layout;
    }
    if (chip->max_level == 1) {
        return OCS_RAM_PAGES;
    }
    return chip->column_bytes == 2 ? OCS_RAM_FOUR_PIXEL_COLUMNS : OCS_RAM_TWO_PIXEL_COLUMNS;
}

static inline bool ocs_chip_is_paged(const ocs_chip *chip) {
    return ocs_chip_ram_layout(chip) == OCS_RAM_PAGES;
}

/* Whether pixels have levels between off and on, and so a table of pulse widths. */
static inline bool ocs_chip_has_gray(const ocs_chip *chip) {
    return chip->max_level > 1;
}

static inline bool ocs_chip_has_bus(const ocs_chip *chip, ocs_bus bus) {
    return (chip->buses >> bus) & 1u;
}

static inline size_t ocs_chip_ram_bytes(const ocs_chip *chip) {
    return (size_t)chip->rows * chip->columns * chip->column_bytes;
}

/* Whether the datasheet gives that bus a read of RAM. */
static inline bool ocs_chip_reads_on(const ocs_chip *chip, ocs_bus bus) {
    return ocs_bus_is_parallel(bus) || (bus == OCS_BUS_I2C && chip->reads_ram_on_i2c);
}

/* Whether the register can ever be other than 0. */
bool ocs_chip_has_register(const ocs_chip *chip, ocs_register reg);

/* NULL for an undefined opcode. */
const ocs_command *ocs_chip_command(const ocs_chip *chip, uint8_t opcode);
/* NULL unless the opcode is one of the chip's stray ones. */
const ocs_stray_opcode *ocs_chip_stray_opcode(const ocs_chip *chip, uint8_t opcode);

/* The field that stores the register: of one command, or of the chip's lowest opcode that has one.
 * NULL if there is none. */
const ocs_field *ocs_command_field(const ocs_command *command, ocs_register reg);
const ocs_field *ocs_chip_field(const ocs_chip *chip, ocs_register reg);

/* Sets marks[OCS_REG_COUNT] to `mark` for each register that the command gives a new value. The
 * column counts as set by its high nibble. */
void ocs_command_mark_registers(const ocs_command *command, bool *marks, bool mark);

/* Takes `bytes` as parameters of a command whose opcode went unseen. Returns a bit for each count
 * of parameters that may still follow them, so bit 0 says that they may be its last. */
unsigned ocs_chip_parameters_after(const ocs_chip *chip, const uint8_t *bytes, unsigned count);

/* `bytes` holds the opcode and then the parameters. */
uint8_t ocs_field_value(const ocs_field *field, const uint8_t *bytes);
/* The reverse: the value as it stands in its byte. */
uint8_t ocs_field_bits(const ocs_field *field, unsigned value);

/* The glass: the pin behind each column and row, left to right and top to bottom. */
typedef struct ocs_panel {
    uint16_t width, height; /* 0 by 0 when the glass is unknown */
    uint16_t seg[OCS_MAX_SEGS];
    uint16_t com[OCS_MAX_COMS];
    uint16_t joined;  /* above 1: so many neighbouring SEG pins drive each pixel */
    const char *name; /* of a real module's glass; NULL for a list of pins */
    bool is_turned;   /* by 180 degrees, from how that name has it */
} ocs_panel;

static inline unsigned ocs_panel_segs_per_pixel(const ocs_panel *panel) {
    return panel->joined > 1 ? panel->joined : 1;
}

/* The lowest of the SEG pins that drive a column. They begin at a multiple of their count. */
static inline unsigned ocs_panel_first_seg(const ocs_panel *panel, unsigned x) {
    return panel->seg[x] - panel->seg[x] % ocs_panel_segs_per_pixel(panel);
}

#endif
