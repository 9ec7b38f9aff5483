#include "export/graded/drawing.h"

#include <string.h>

#define MARK_SIZE 8
#define PAGE_ROWS 8

// clang-format off
#define PAGED_COMMANDS \
    .column_window = 0x21, .row_window = 0x22, .offset = 0xD3, .multiplex = 0xA8, \
    .all_on = 0xA5, .all_on_end = 0xA4, .normal = 0xA6
#define TWO_PIXEL_COMMANDS \
    .column_window = 0x15, .row_window = 0x75, .offset = 0xA2, .multiplex = 0xA8, \
    .all_on = 0xA5, .all_on_end = 0xA4, .normal = 0xA4, \
    .column_remap = 0x01, .nibble_remap = 0x02, .vertical = 0x04, .com_remap = 0x10, \
    .com_split = 0x40

/* DAh resets to alternative COM pins: SSD1306 Table 10-3, case 5. */
static const ocs_dialect ssd1306 = {
    "seg=0..127 com=0..31/32..63", "seg=0..127 com=0..31/32..63", PAGED_COMMANDS};
static const ocs_dialect sh1106 = {
    "seg=0..131 com=0..31/32..63", "seg=2..129 com=0..31/32..63", .left = 2, PAGED_COMMANDS};
static const ocs_dialect ssd1327 = {
    "seg=0..127 com=0..127", "seg=0..127 com=0..127", TWO_PIXEL_COMMANDS};
static const ocs_dialect ssd1325 = {
    "seg=0..127 com=0..79", "seg=0..127 com=0..63", TWO_PIXEL_COMMANDS};
static const ocs_dialect ssd1322 = {
    "seg=0..479 com=0..127", "seg=112..367 com=0..63", .left = 0x1C,
    .column_window = 0x15, .row_window = 0x75, .offset = 0xA2, .multiplex = 0xCA,
    .all_on = 0xA5, .all_on_end = 0xA6, .normal = 0xA6,
    .vertical = 0x01, .column_remap = 0x02, .nibble_remap = 0x04, .com_remap = 0x10,
    .com_split = 0x20};
// clang-format on

const ocs_dialect *ocs_dialect_of(const ocs_chip *chip) {
    switch (chip->panel_family) {
    case OCS_PANELS_SSD1322:
        return &ssd1322;
    case OCS_PANELS_SSD1327:
        return &ssd1327;
    case OCS_PANELS_SSD1325:
        return &ssd1325;
    case OCS_PANELS_SH1106:
        return &sh1106;
    default:
        return &ssd1306;
    }
}

ocs_ram_area ocs_all_of_ram(const ocs_script *script) {
    return (ocs_ram_area){0, 0, script->chip->columns, script->chip->coms};
}

static size_t pixels_per_column(const ocs_chip *chip) {
    return chip->segs / chip->columns;
}

static unsigned rows_per_address(const ocs_chip *chip) {
    return ocs_chip_is_paged(chip) ? PAGE_ROWS : 1;
}

static size_t first_pixel(const ocs_chip *chip, unsigned column, unsigned row) {
    return (size_t)row * chip->segs + column * pixels_per_column(chip);
}

void ocs_state_dot(ocs_script *script, unsigned x, unsigned row, uint8_t level) {
    const ocs_chip *chip = script->chip;
    memset(&script->stated.levels[first_pixel(chip, ocs_dialect_of(chip)->left + x, row)], level,
           pixels_per_column(chip));
}

ocs_ram_area ocs_state_mark(ocs_script *script, unsigned x, unsigned row) {
    // clang-format off
    static const char mark[MARK_SIZE][MARK_SIZE + 1] = {
        "########",
        "##.....#",
        "##......",
        "#####...",
        "##......",
        "##......",
        "##......",
        "###....."};
    // clang-format on
    for (unsigned down = 0; down < MARK_SIZE; down++) {
        for (unsigned across = 0; across < MARK_SIZE; across++) {
            ocs_state_dot(script, x + across, row + down,
                          mark[down][across] == '#' ? script->chip->max_level : 0);
        }
    }
    return (ocs_ram_area){ocs_dialect_of(script->chip)->left + x, row, MARK_SIZE, MARK_SIZE};
}

void ocs_state_scene(ocs_script *script) {
    /* The mark keeps clear of columns 0 to 3, which an SH1106 emulator spoils if it counts to 127.
     */
    ocs_state_mark(script, 2, 0);
    /* The narrowest glass has 64 column addresses. */
    for (unsigned row = 0; row < script->chip->coms; row++) {
        ocs_state_dot(script, 12 + row % 50, row, script->chip->max_level);
    }
}

void ocs_state_mirrored(ocs_script *script) {
    ocs_image *stated = &script->stated;
    for (size_t row = 0; row < stated->height; row++) {
        uint8_t *left = &stated->levels[row * stated->width];
        for (uint8_t *right = left + stated->width - 1; left < right; left++, right--) {
            uint8_t level = *left;
            *left = *right;
            *right = level;
        }
    }
}

void ocs_state_all(ocs_script *script, uint8_t level) {
    memset(script->stated.levels, level, sizeof script->stated.levels);
}

void ocs_state_rows(ocs_script *script, const ocs_row_run *runs, size_t count) {
    const ocs_image ram = script->stated;
    ocs_state_all(script, 0);
    for (const ocs_row_run *run = runs; run < runs + count; run++) {
        for (unsigned i = 0; i < run->count; i++) {
            unsigned row = run->row + i * (run->skips_rows ? 2 : 1);
            unsigned line = (unsigned)((int)run->line + (int)i * run->line_step);
            memcpy(&script->stated.levels[first_pixel(script->chip, 0, line)],
                   &ram.levels[first_pixel(script->chip, 0, row)], ram.width);
        }
    }
}

static bool is_ssd1322(const ocs_script *script) {
    return script->chip->id == OCS_SSD1322;
}

void ocs_send_command(ocs_script *script, const uint8_t *bytes, size_t count) {
    /* The SSD1322 takes parameters with D/C# high: Table 9-1. */
    size_t as_command = is_ssd1322(script) ? 1 : count;
    ocs_script_write(script, false, bytes, as_command);
    if (count > as_command) {
        ocs_script_write(script, true, bytes + as_command, count - as_command);
    }
}

void ocs_send_remap(ocs_script *script, uint8_t bits) {
    /* The SSD1322's second parameter leaves dual COM off. */
    ocs_send_command(script, (const uint8_t[]){0xA0, bits, 0x01}, is_ssd1322(script) ? 3 : 2);
}

typedef struct command {
    uint8_t bytes[3];
    size_t count;
} command;

static command column_window(const ocs_chip *chip, ocs_ram_area area) {
    return (command){{ocs_dialect_of(chip)->column_window, (uint8_t)area.column,
                      (uint8_t)(area.column + area.columns - 1)},
                     3};
}

static command row_window(const ocs_chip *chip, ocs_ram_area area) {
    unsigned rows = rows_per_address(chip);
    return (command){{ocs_dialect_of(chip)->row_window, (uint8_t)(area.row / rows),
                      (uint8_t)((area.row + area.rows - 1) / rows)},
                     3};
}

void ocs_send_column_window(ocs_script *script, ocs_ram_area area) {
    command window = column_window(script->chip, area);
    ocs_send_command(script, window.bytes, window.count);
}

void ocs_send_row_window(ocs_script *script, ocs_ram_area area) {
    command window = row_window(script->chip, area);
    ocs_send_command(script, window.bytes, window.count);
}

/* Fills up to three commands, and returns how many. */
static size_t position_commands(const ocs_chip *chip, ocs_ram_area area, command *commands) {
    if (!ocs_chip_is_paged(chip)) {
        commands[0] = column_window(chip, area);
        commands[1] = row_window(chip, area);
        return 2;
    }
    commands[0] = (command){{(uint8_t)(0xB0 + area.row / PAGE_ROWS)}, 1};
    commands[1] = (command){{(uint8_t)(area.column % 16)}, 1};
    commands[2] = (command){{(uint8_t)(0x10 + area.column / 16)}, 1};
    return 3;
}

void ocs_send_position(ocs_script *script, ocs_ram_area area) {
    command commands[3];
    size_t count = position_commands(script->chip, area, commands);
    for (size_t i = 0; i < count; i++) {
        ocs_send_command(script, commands[i].bytes, commands[i].count);
    }
}

void ocs_add_position(const ocs_script *script, ocs_ram_area area, ocs_bytes *bytes) {
    command commands[3];
    size_t count = position_commands(script->chip, area, commands);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < commands[i].count; k++) {
            ocs_bytes_add(bytes, commands[i].bytes[k]);
        }
    }
}

static void add_address(const ocs_script *script, unsigned column, unsigned row, ocs_bytes *bytes) {
    const ocs_chip *chip = script->chip;
    const uint8_t *pixel = &script->stated.levels[first_pixel(chip, column, row)];
    unsigned byte = *pixel * 0x11u;
    if (ocs_chip_is_paged(chip)) {
        /* Bit 0 is the page's first row. */
        byte = 0;
        for (size_t bit = 0; bit < PAGE_ROWS; bit++) {
            byte |= (unsigned)pixel[bit * chip->segs] << bit;
        }
    }
    for (unsigned i = 0; i < chip->column_bytes; i++) {
        ocs_bytes_add(bytes, (uint8_t)byte);
    }
}

void ocs_add_area(const ocs_script *script, ocs_ram_area area, bool is_vertical, ocs_bytes *bytes) {
    unsigned rows = rows_per_address(script->chip), addresses_down = area.rows / rows;
    for (unsigned i = 0; i < area.columns * addresses_down; i++) {
        unsigned across = is_vertical ? i / addresses_down : i % area.columns;
        unsigned down = is_vertical ? i % addresses_down : i / area.columns;
        add_address(script, area.column + across, area.row + down * rows, bytes);
    }
}

void ocs_send_data(ocs_script *script, const ocs_bytes *bytes) {
    if (is_ssd1322(script)) {
        OCS_SEND(script, 0x5C);
    }
    /* Long I2C transfers have a case of their own. */
    size_t most = ocs_chip_has_bus(script->chip, OCS_BUS_I2C) ? script->chip->segs : bytes->count;
    for (size_t sent = 0; sent < bytes->count; sent += most) {
        size_t left = bytes->count - sent;
        ocs_script_write(script, true, bytes->at + sent, left < most ? left : most);
    }
}

void ocs_send_area(ocs_script *script, ocs_ram_area area) {
    ocs_bytes bytes = {0};
    ocs_add_area(script, area, false, &bytes);
    ocs_send_data(script, &bytes);
}

void ocs_send_ram(ocs_script *script) {
    if (!ocs_chip_is_paged(script->chip)) {
        ocs_send_area(script, ocs_all_of_ram(script));
        return;
    }
    /* Whole pages in order, so that an emulator that knows only one addressing mode gets the same
     * picture, whether that is page mode or horizontal mode. */
    for (unsigned row = 0; row < script->chip->coms; row += PAGE_ROWS) {
        ocs_ram_area page = {0, row, script->chip->columns, PAGE_ROWS};
        ocs_send_position(script, page);
        ocs_send_area(script, page);
    }
}

void ocs_send_scene(ocs_script *script) {
    ocs_state_scene(script);
    ocs_send_ram(script);
}

void ocs_send_power_up(ocs_script *script) {
    switch (script->chip->id) {
    case OCS_SSD1306:
    case OCS_SSD1315:
        /* An emulator that lacks the pump's command takes 14h as a column, which 10h undoes. */
        OCS_SEND(script, 0x8D, 0x14);
        OCS_SEND(script, 0x10);
        break;
    case OCS_SSD1325:
    case OCS_SSD1328:
        OCS_SEND(script, 0xAD, 0x02);
        break;
    default:
        break;
    }
}
