/* Shorthand for writing datasheet tables, and the tables that chips share.
 *
 * Commands that do the same job have the same name on every chip: that is how an undefined opcode
 * is traced to a sibling and to its counterpart here. */
#ifndef OCS_CHIPS_TABLES_H
#define OCS_CHIPS_TABLES_H

#include "oledcosim/ref/ac.h"

/* Parameters, by the datasheets' letters. */
enum {
    OPCODE,
    A,
    B,
    C,
    D,
    E,
    F,
    G,
    H
};

#define OCS_REG_NONE OCS_NO_REGISTER

// clang-format off
#define FIELDS(...) (const ocs_field[]){__VA_ARGS__, {.kind = OCS_FIELD_END}}
#define NO_FIELDS (const ocs_field[]){{.kind = OCS_FIELD_END}}

#define NUMBER_OF(kind, byte, mask, reg, min, max, start_byte) \
    {OCS_FIELD_NUMBER, byte, mask, OCS_REG_##reg, min, max, 0, start_byte, OCS_NUMBER_##kind}
#define NUMBER(byte, mask, reg, min, max) NUMBER_OF(AMOUNT, byte, mask, reg, min, max, 0)
#define CODE(byte, mask, reg, max) NUMBER_OF(CODE, byte, mask, reg, 0, max, 0)
#define ADDRESS(byte, mask, reg, max) NUMBER_OF(ADDRESS, byte, mask, reg, 0, max, 0)
#define RANGE(start_byte, end_byte, mask, start_reg, end_reg, max) \
    ADDRESS(start_byte, mask, start_reg, max), \
    NUMBER_OF(ADDRESS, end_byte, mask, end_reg, 0, max, start_byte)
#define LISTED(byte, mask, reg, min, max, gaps) \
    {OCS_FIELD_SETTING, byte, mask, OCS_REG_##reg, min, max, gaps, 0, 0}
#define SETTING(byte, mask, reg) LISTED(byte, mask, reg, 0, (mask) / ((mask) & -(mask)), 0)
#define FIXED(byte, mask, value) \
    {OCS_FIELD_FIXED, byte, mask, OCS_NO_REGISTER, value, value, 0, 0, 0}
#define SET(reg, value) {OCS_FIELD_CONSTANT, OPCODE, 0, OCS_REG_##reg, value, value, 0, 0, 0}
#define STRAY_OPCODES(...) (const ocs_stray_opcode[]){__VA_ARGS__, {.evidence = NULL}}

#define BORROWED(origin, first, last, parameters, name, action, fields) \
    {first, last, parameters, OCS_ACTION_##action, name, fields, origin}
#define OPCODES(first, last, parameters, name, action, fields) \
    {first, last, parameters, OCS_ACTION_##action, name, fields, NULL}
#define COMMAND(opcode, parameters, name, ...) \
    OPCODES(opcode, opcode, parameters, name, NONE, FIELDS(__VA_ARGS__))
#define ACTION(opcode, parameters, name, action, ...) \
    OPCODES(opcode, opcode, parameters, name, action, FIELDS(__VA_ARGS__))
#define NOP(first, last) OPCODES(first, last, 0, "no operation", NONE, NO_FIELDS)
#define END_OF_COMMANDS {.name = NULL}

#define DISPLAY_MODE(opcode, name, entire_on, entire_off, inverse) \
    COMMAND(opcode, 0, name, \
            SET(ENTIRE_ON, entire_on), SET(ENTIRE_OFF, entire_off), SET(INVERSE, inverse))
#define DISPLAY_ON_OFF \
    COMMAND(0xAE, 0, "display off", SET(DISPLAY_ON, 0)), \
    COMMAND(0xAF, 0, "display on", SET(DISPLAY_ON, 1))
#define ROW_COMMANDS(mux_opcode, last_row) \
    ACTION(0x75, 2, "row window", ROW_WINDOW, RANGE(A, B, 0x7F, ROW_START, ROW_END, last_row)), \
    COMMAND(0xA1, 1, "start line", NUMBER(A, 0x7F, START_LINE, 0, last_row)), \
    COMMAND(0xA2, 1, "display offset", NUMBER(A, 0x7F, OFFSET, 0, last_row)), \
    COMMAND(mux_opcode, 1, "multiplex ratio", NUMBER(A, 0x7F, MUX, 15, last_row))
#define TWO_PIXEL_REMAP(reserved_bits) \
    COMMAND(0xA0, 1, "re-map", SETTING(A, 0x01, COLUMN_REMAP), SETTING(A, 0x02, NIBBLE_REMAP), \
            SETTING(A, 0x04, ADDRESS_MODE), SETTING(A, 0x10, COM_REMAP), \
            SETTING(A, 0x40, COM_SPLIT), FIXED(A, reserved_bits, 0x00))
#define PHASES(opcode, least_phase1, least_phase2) \
    COMMAND(opcode, 1, "phase lengths", LISTED(A, 0x0F, PHASE1, least_phase1, 15, 0), \
            LISTED(A, 0xF0, PHASE2, least_phase2, 15, 0))
#define CLOCK(opcode, last_divider) \
    COMMAND(opcode, 1, "display clock", CODE(A, 0x0F, DIVIDER, last_divider), \
            SETTING(A, 0xF0, OSCILLATOR))
#define GRAY_WIDTH(level, mask, max) NUMBER(level, mask, NONE, 0, max)
#define GRAY_WIDTHS(mask, max) \
    ACTION(0xB8, 15, "gray table", GRAY_WIDTHS, \
           GRAY_WIDTH(1, mask, max), GRAY_WIDTH(2, mask, max), GRAY_WIDTH(3, mask, max), \
           GRAY_WIDTH(4, mask, max), GRAY_WIDTH(5, mask, max), GRAY_WIDTH(6, mask, max), \
           GRAY_WIDTH(7, mask, max), GRAY_WIDTH(8, mask, max), GRAY_WIDTH(9, mask, max), \
           GRAY_WIDTH(10, mask, max), GRAY_WIDTH(11, mask, max), GRAY_WIDTH(12, mask, max), \
           GRAY_WIDTH(13, mask, max), GRAY_WIDTH(14, mask, max), GRAY_WIDTH(15, mask, max))

#define TWO_PIXEL_GEOMETRY(lines) \
    .segs = 128, .coms = (lines), .max_level = 15, .columns = 64, .rows = (lines), \
    .column_bytes = 1, .column_mask = 0x3F, .row_mask = 0x7F, \
    .ram_layout = OCS_RAM_TWO_PIXEL_COLUMNS
#define PAGED_GEOMETRY(width, counter_mask) \
    .segs = (width), .coms = 64, .max_level = 1, .columns = (width), .rows = 8, \
    .column_bytes = 1, .column_mask = (counter_mask), .row_mask = 0x07, \
    .ram_layout = OCS_RAM_PAGES

#define COLUMN_HIGH(last_opcode, highest) \
    OPCODES(0x10, last_opcode, 0, "column high nibble", COLUMN_HIGH, \
            FIELDS(ADDRESS(OPCODE, (last_opcode) & 0x0F, NONE, highest)))
#define FADE \
    COMMAND(0x23, 1, "fade", LISTED(A, 0x30, FADE_MODE, 0, 3, 1u << 1), \
            SETTING(A, 0x0F, FADE_INTERVAL))
#define SCROLL_PAGES \
    RANGE(B, D, 0x07, SCROLL_ROW_START, SCROLL_ROW_END, 7), SETTING(C, 0x07, SCROLL_INTERVAL)
#define SCROLL_COLUMNS(first_byte, last_byte) \
    RANGE(first_byte, last_byte, 0x7F, SCROLL_COLUMN_START, SCROLL_COLUMN_END, 127)
#define HORIZONTAL_SCROLL(parameters, ...) \
    OPCODES(0x26, 0x27, parameters, "horizontal scroll setup", SCROLL_SETUP, \
            FIELDS(SETTING(OPCODE, 0x01, SCROLL_LEFT), FIXED(A, 0xFF, 0x00), SCROLL_PAGES, \
                   SET(SCROLL_VERTICAL, 0), __VA_ARGS__))
#define DIAGONAL_SCROLL(parameters, ...) \
    OPCODES(0x29, 0x2A, parameters, "diagonal scroll setup", SCROLL_SETUP, \
            FIELDS(SETTING(OPCODE, 0x02, SCROLL_LEFT), __VA_ARGS__))
#define SCROLL_ROWS_PER_STEP NUMBER(E, 0x3F, SCROLL_VERTICAL, 0, 63)
/* The columns are its last two parameters. */
#define SINGLE_SCROLL_FIELDS(first_byte, last_byte) \
    FIXED(A, 0xFF, 0x00), RANGE(B, D, 0x07, NONE, NONE, 7), FIXED(C, 0xFF, 0x01), \
    RANGE(first_byte, last_byte, 0x7F, NONE, NONE, 127)
#define COMMAND_LOCK \
    ACTION(0xFD, 1, "command lock", LOCK, SETTING(A, 0x04, LOCKED), FIXED(A, 0xFB, 0x12))

/* docs/rulings.md has the evidence for these. */
#define STRAY(opcode, parameters, evidence) {opcode, parameters, evidence, false, 0, NULL}
#define STRAY_IN_SETUP(opcode, parameters, evidence) {opcode, parameters, evidence, true, 0, NULL}
#define STRAY_AFTER(before, opcode, evidence, fix) {opcode, 0, evidence, true, before, fix}
#define FROM_SSD1306_DRIVERS(opcode, parameters) \
    STRAY(opcode, parameters, "drivers written for the SSD1306 send it")
#define AREA_COLOUR_MODE \
    STRAY(0xD8, 1, "module vendors' sample code sends it, as the SSD1305's area colour mode")
/* Anywhere but after 8Dh 14h, this opcode is the sign of a driver for the SH1106. */
#define SH1106_PUMP_VOLTAGE \
    STRAY_AFTER(0x14, 0x33, "Zephyr sends it, as the SH1106's pump voltage", NULL)

#define RESET(reg, value) [OCS_REG_##reg] = (value)
#define RESET_LINEAR_GRAY(first, step) \
    [OCS_REG_GRAY1] = (first), (first) + (step), (first) + 2 * (step), (first) + 3 * (step), \
    (first) + 4 * (step), (first) + 5 * (step), (first) + 6 * (step), (first) + 7 * (step), \
    (first) + 8 * (step), (first) + 9 * (step), (first) + 10 * (step), (first) + 11 * (step), \
    (first) + 12 * (step), (first) + 13 * (step), (first) + 14 * (step)
#define RESET_PAGED \
    RESET(ADDRESS_MODE, OCS_MODE_PAGE), RESET(COM_SPLIT, 1), RESET(MUX, 63), RESET(PHASE1, 2), \
    RESET(PHASE2, 2)
#define RESET_PAGE_WINDOWS \
    RESET(COLUMN_END, 127), RESET(ROW_END, 7), RESET(SCROLL_ROW_END, 7), RESET(SCROLL_AREA_ROWS, 64)

#define END_OF_ROWS {.use = OCS_AC_ABSENT}
#define ROWS(...) (const ocs_ac_row[]){__VA_ARGS__, END_OF_ROWS}
#define AT_LEAST(symbol, ns) {OCS_##symbol, OCS_AC_CHECKED, ns}
#define DRIVEN(symbol, ns) {OCS_##symbol, OCS_AC_DRIVEN, ns}
#define UNCHECKED(symbol, ns) {OCS_##symbol, OCS_AC_UNCHECKED, ns}
#define SLOPES(ns) UNCHECKED(T_R, ns), UNCHECKED(T_F, ns)
#define TABLE(buses, source, rows) {buses, OCS_REVISION_DEFAULT, source, rows}
#define END_OF_TABLES {.rows = NULL}

/* Rows that every datasheet prints alike. */
#define PARALLEL_ROWS \
    AT_LEAST(T_CYCLE, 300), AT_LEAST(T_AH, 0), AT_LEAST(T_DSW, 40), AT_LEAST(T_ACC, 140), \
    DRIVEN(T_DHR, 20), DRIVEN(T_OH, 70)
#define SELECT_WIDTH_ROWS \
    AT_LEAST(PW_CSL_READ, 120), AT_LEAST(PW_CSL_WRITE, 60), AT_LEAST(PW_CSH, 60)
#define STROBE_WIDTH_ROWS(read_low) \
    AT_LEAST(T_PWLR, read_low), AT_LEAST(T_PWLW, 60), AT_LEAST(T_PWHR, 60), \
    AT_LEAST(T_PWHW, 60), AT_LEAST(T_CSF, 20)
/* Rows that the SSD1322, SSD1327 and SSD1306 print alike. */
#define FORM_1_ROWS \
    PARALLEL_ROWS, AT_LEAST(T_AS, 10), AT_LEAST(T_DHW, 7), AT_LEAST(T_CS, 0), AT_LEAST(T_CSH, 0)
#define FAST_SPI3_ROWS \
    AT_LEAST(T_CYCLE, 100), AT_LEAST(T_CSS, 20), AT_LEAST(T_CSH, 10), AT_LEAST(T_DSW, 15), \
    AT_LEAST(T_DHW, 15), AT_LEAST(T_CLKL, 20), AT_LEAST(T_CLKH, 20)
#define FAST_SPI4_ROWS FAST_SPI3_ROWS, AT_LEAST(T_AS, 15), AT_LEAST(T_AH, 15)
// clang-format on

extern const ocs_chip ocs_ssd1322, ocs_ssd1327, ocs_ssd1328, ocs_ssd0323, ocs_ssd1325, ocs_ssd1306,
    ocs_sh1106, ocs_ssd1309, ocs_ssd1315;

/* Of the chips with 128 segments and two pixels to a byte. */
extern const ocs_command ocs_two_pixel_commands[];
/* Of the SSD1322 and SSD1327. */
extern const ocs_command ocs_lockable_commands[];
extern const ocs_ac_row ocs_lockable_6800[], ocs_lockable_8080[], ocs_lockable_spi4[],
    ocs_lockable_spi3[];
/* Of the chips whose RAM is in pages, and of those among them that have windows and scrolling. */
extern const ocs_command ocs_paged_commands[], ocs_page_window_commands[];
/* Of Solomon Systech's chips. */
extern const ocs_ac_row ocs_i2c_rows[];

#endif
