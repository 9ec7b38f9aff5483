/* The moves that graded cases are made of, on any chip: stating a picture, and sending it as a
 * driver would. All of it is written from the datasheets, and takes only a chip's size and RAM
 * layout from the C model. */
#ifndef OCS_EXPORT_GRADED_DRAWING_H
#define OCS_EXPORT_GRADED_DRAWING_H

#include "export/graded/script.h"

/* What differs between the chips' command sets. */
typedef struct ocs_dialect {
    const char *pins;  /* all of them, in the order that shows RAM upright after reset */
    const char *glass; /* those of them that a module of the usual size has */
    unsigned left;     /* the first column address on that glass */
    uint8_t column_window, row_window, offset, multiplex, all_on, all_on_end, normal;
    /* The bits of A0h, on the gray chips. */
    uint8_t vertical, column_remap, nibble_remap, com_remap, com_split;
} ocs_dialect;

const ocs_dialect *ocs_dialect_of(const ocs_chip *chip);

/* A part of RAM, in column addresses and rows of pixels. */
typedef struct ocs_ram_area {
    unsigned column, row, columns, rows;
} ocs_ram_area;

ocs_ram_area ocs_all_of_ram(const ocs_script *script);

/* ---- Stating the picture. `x` counts column addresses from the left of the glass. Every pixel of
 * an address gets the same level, so that only the cases about nibbles depend on their order. ----
 */

void ocs_state_dot(ocs_script *script, unsigned x, unsigned row, uint8_t level);
/* A letter F, 8 addresses by 8 rows. */
ocs_ram_area ocs_state_mark(ocs_script *script, unsigned x, unsigned row);
/* That letter in the corner, and a slanting line that puts a dot in every row. */
void ocs_state_scene(ocs_script *script);
void ocs_state_mirrored(ocs_script *script);
void ocs_state_all(ocs_script *script, uint8_t level);

/* `count` RAM rows from `row` on, which show on the lines from `line` on. */
typedef struct ocs_row_run {
    unsigned row, count, line;
    int line_step;
    bool skips_rows; /* it takes every other RAM row */
} ocs_row_run;

/* Moves the stated rows as a datasheet's table of rows does. Lines that no run reaches are dark. */
void ocs_state_rows(ocs_script *script, const ocs_row_run *runs, size_t count);
#define OCS_STATE_ROWS(script, ...)                                                                \
    ocs_state_rows(script, (const ocs_row_run[]){__VA_ARGS__},                                     \
                   sizeof((const ocs_row_run[]){__VA_ARGS__}) / sizeof(ocs_row_run))

/* ---- Sending. Each command is a step of its own. ---- */

void ocs_send_command(ocs_script *script, const uint8_t *bytes, size_t count);
#define OCS_SEND(script, ...)                                                                      \
    ocs_send_command(script, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* A0h of a gray chip, with these bits set. */
void ocs_send_remap(ocs_script *script, uint8_t bits);
void ocs_send_column_window(ocs_script *script, ocs_ram_area area);
void ocs_send_row_window(ocs_script *script, ocs_ram_area area);
/* Readies the chip for the area's data, with the addressing that it has after reset. */
void ocs_send_position(ocs_script *script, ocs_ram_area area);
/* Appends the command bytes that ocs_send_position would send. */
void ocs_add_position(const ocs_script *script, ocs_ram_area area, ocs_bytes *bytes);

/* Appends the bytes that draw what is stated for the area, in the order of horizontal or vertical
 * addressing. */
void ocs_add_area(const ocs_script *script, ocs_ram_area area, bool is_vertical, ocs_bytes *bytes);
void ocs_send_data(ocs_script *script, const ocs_bytes *bytes);
void ocs_send_area(ocs_script *script, ocs_ram_area area);
/* Writes all of RAM as it is stated, as the first case does. No cell may show unwritten, so every
 * case does this or its like. */
void ocs_send_ram(ocs_script *script);
/* ocs_state_scene, and then ocs_send_ram. */
void ocs_send_scene(ocs_script *script);

/* The commands that a chip needs before it can light, with which every case begins. */
void ocs_send_power_up(ocs_script *script);

#endif
