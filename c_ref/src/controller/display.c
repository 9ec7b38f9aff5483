/* From RAM to the SEG and COM pins. */
#include "controller/parts.h"

#include <string.h>

static unsigned ram_row_of_slot(const ocs_controller *controller, unsigned slot) {
    const uint8_t *reg = controller->reg;
    unsigned coms = controller->chip->coms;
    bool zoomed = reg[OCS_REG_ZOOM] && reg[OCS_REG_COM_SPLIT];
    unsigned row = ((zoomed ? slot / 2 : slot) + reg[OCS_REG_START_LINE]) % coms;
    unsigned top = reg[OCS_REG_SCROLL_FIXED_ROWS], area = reg[OCS_REG_SCROLL_AREA_ROWS];
    if (row >= top && row - top < area) {
        row = (top + (row - top + reg[OCS_REG_SCROLL_OFFSET]) % area) % coms;
    }
    return row;
}

/* SSD1306 Tables 10-1 and 10-2: under COM re-map the offset changes sign. */
static unsigned line_of_slot(const ocs_controller *controller, unsigned slot) {
    const ocs_chip *chip = controller->chip;
    unsigned offset = controller->reg[OCS_REG_OFFSET] % chip->coms;
    if (!controller->reg[OCS_REG_COM_REMAP]) {
        return (slot + chip->coms - offset) % chip->coms;
    }
    unsigned mirrored = chip->mirrors_all_coms ? chip->coms : ocs_scanned_rows(controller);
    return (mirrored - 1 - slot + offset) % chip->coms;
}

/* SSD1306 Table 10-3, SSD1327 Figure 10-5 */
static unsigned pin_of_line(const ocs_controller *controller, unsigned line) {
    unsigned half = controller->chip->coms / 2u;
    unsigned pin = controller->reg[OCS_REG_COM_SPLIT] ? line / 2 + line % 2 * half : line;
    return controller->reg[OCS_REG_COM_SWAP] ? pin ^ half : pin;
}

static bool is_masked(const uint8_t *reg, unsigned row) {
    return reg[OCS_REG_PARTIAL] &&
           (row < reg[OCS_REG_PARTIAL_START] || row > reg[OCS_REG_PARTIAL_END]);
}

void ocs_controller_com_rows(const ocs_controller *controller, int16_t *rows) {
    const uint8_t *reg = controller->reg;
    unsigned half = controller->chip->coms / 2u;
    unsigned slots = reg[OCS_REG_DISPLAY_ON] ? ocs_scanned_rows(controller) : 0;
    memset(rows, -1, controller->chip->coms * sizeof *rows);
    for (unsigned slot = 0; slot < slots; slot++) {
        unsigned row = ram_row_of_slot(controller, slot), line = line_of_slot(controller, slot);
        int16_t shown = is_masked(reg, row) ? -1 : (int16_t)row;
        if (reg[OCS_REG_DUAL_COM]) {
            rows[line % half] = rows[half + line % half] = shown;
        } else {
            rows[pin_of_line(controller, line)] = shown;
        }
    }
}

uint8_t ocs_ram_level(const ocs_chip *chip, const uint8_t *ram, unsigned seg, unsigned row) {
    unsigned position = ocs_is_paged(chip) ? row % 8 : seg % 2 * 4;
    return ram[ocs_ram_index(chip, seg, row)] >> position & chip->max_level;
}

static void show_row(const ocs_controller *controller, unsigned row, uint8_t *restrict levels) {
    const ocs_chip *chip = controller->chip;
    const uint8_t *restrict bytes = &controller->ram[ocs_ram_index(chip, 0, row)];
    uint8_t inversion = controller->reg[OCS_REG_INVERSE] ? chip->max_level : 0;
    size_t segs = chip->segs;
    if (ocs_is_paged(chip)) {
        for (size_t seg = 0; seg < segs; seg++) {
            levels[seg] = (bytes[seg] >> row % 8 & 1) ^ inversion;
        }
    } else {
        for (size_t pair = 0; pair < segs / 2; pair++) {
            levels[2 * pair] = (bytes[pair] & 15) ^ inversion;
            levels[2 * pair + 1] = (bytes[pair] >> 4) ^ inversion;
        }
    }
}

void ocs_controller_frame(const ocs_controller *controller, uint8_t *levels) {
    const ocs_chip *chip = controller->chip;
    int16_t rows[OCS_MAX_COMS] = {0};
    ocs_controller_com_rows(controller, rows);
    for (unsigned com = 0; com < chip->coms; com++, levels += chip->segs) {
        if (rows[com] < 0 || controller->reg[OCS_REG_ENTIRE_OFF]) {
            memset(levels, 0, chip->segs);
        } else if (controller->reg[OCS_REG_ENTIRE_ON]) {
            memset(levels, chip->max_level, chip->segs);
        } else {
            show_row(controller, (unsigned)rows[com], levels);
        }
    }
}
