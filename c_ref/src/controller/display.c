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
    return (chip->coms + mirrored - 1 - slot + offset) % chip->coms;
}

/* SSD1306 Table 10-3, SSD1327 Figure 10-5 */
static unsigned pin_of_line(const ocs_controller *controller, unsigned line) {
    unsigned half = controller->chip->coms / 2u;
    unsigned pin = controller->reg[OCS_REG_COM_SPLIT] ? line / 2 + line % 2 * half : line;
    return controller->reg[OCS_REG_COM_SWAP] ? pin ^ half : pin;
}

/* They differ only in dual COM mode. */
typedef struct pin_pair {
    unsigned first, second;
} pin_pair;

static pin_pair pins_of_slot(const ocs_controller *controller, unsigned slot) {
    unsigned half = controller->chip->coms / 2u, line = line_of_slot(controller, slot);
    if (controller->reg[OCS_REG_DUAL_COM]) {
        return (pin_pair){line % half, half + line % half};
    }
    unsigned pin = pin_of_line(controller, line);
    return (pin_pair){pin, pin};
}

/* -1 where partial display masks it. */
static int16_t shown_row(const ocs_controller *controller, unsigned slot) {
    const uint8_t *reg = controller->reg;
    unsigned row = ram_row_of_slot(controller, slot);
    bool is_masked = reg[OCS_REG_PARTIAL] &&
                     (row < reg[OCS_REG_PARTIAL_START] || row > reg[OCS_REG_PARTIAL_END]);
    return is_masked ? -1 : (int16_t)row;
}

static unsigned driven_slots(const ocs_controller *controller) {
    return controller->reg[OCS_REG_DISPLAY_ON] ? ocs_scanned_rows(controller) : 0;
}

void ocs_controller_com_rows(const ocs_controller *controller, int16_t *rows) {
    unsigned slots = driven_slots(controller);
    memset(rows, -1, controller->chip->coms * sizeof *rows);
    for (unsigned slot = 0; slot < slots; slot++) {
        pin_pair pins = pins_of_slot(controller, slot);
        rows[pins.first] = rows[pins.second] = shown_row(controller, slot);
    }
}

ocs_com_set ocs_controller_lit_coms(const ocs_controller *controller, unsigned slot) {
    ocs_com_set coms = {{0}};
    if (controller->reg[OCS_REG_DISPLAY_ON]) {
        pin_pair pins = pins_of_slot(controller, slot);
        coms.bits[pins.first / 8] |= 1u << pins.first % 8;
        coms.bits[pins.second / 8] |= 1u << pins.second % 8;
    }
    return coms;
}

ocs_com_set ocs_controller_slot_coms(const ocs_controller *controller, unsigned slot) {
    return slot < ocs_scanned_rows(controller) ? ocs_controller_lit_coms(controller, slot)
                                               : (ocs_com_set){{0}};
}

int ocs_controller_lit_row(const ocs_controller *controller, unsigned slot) {
    const uint8_t *reg = controller->reg;
    bool shows_ram = reg[OCS_REG_DISPLAY_ON] && !reg[OCS_REG_ENTIRE_OFF] && !reg[OCS_REG_ENTIRE_ON];
    return shows_ram ? shown_row(controller, slot) : -1;
}

uint8_t ocs_ram_level(const ocs_chip *chip, const uint8_t *ram, unsigned seg, unsigned row) {
    unsigned position = ocs_chip_is_paged(chip) ? row % 8 : seg % 2 * 4;
    return ram[ocs_ram_index(chip, seg, row)] >> position & chip->max_level;
}

static void show_row(const ocs_controller *controller, unsigned row, uint8_t *restrict levels) {
    const ocs_chip *chip = controller->chip;
    const uint8_t *restrict bytes = &controller->ram[ocs_ram_index(chip, 0, row)];
    uint8_t inversion = controller->reg[OCS_REG_INVERSE] ? chip->max_level : 0;
    size_t segs = chip->segs;
    if (ocs_chip_is_paged(chip)) {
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

static void drive_segs(const ocs_controller *controller, int row, uint8_t *levels) {
    const ocs_chip *chip = controller->chip;
    if (row < 0 || controller->reg[OCS_REG_ENTIRE_OFF]) {
        memset(levels, 0, chip->segs);
    } else if (controller->reg[OCS_REG_ENTIRE_ON]) {
        memset(levels, chip->max_level, chip->segs);
    } else {
        show_row(controller, (unsigned)row, levels);
    }
}

void ocs_controller_slot_levels(const ocs_controller *controller, unsigned slot, uint8_t *levels) {
    drive_segs(controller, slot < driven_slots(controller) ? shown_row(controller, slot) : -1,
               levels);
}

void ocs_controller_lit_levels(const ocs_controller *controller, unsigned slot, uint8_t *levels) {
    drive_segs(controller, controller->reg[OCS_REG_DISPLAY_ON] ? shown_row(controller, slot) : -1,
               levels);
}

void ocs_controller_frame(const ocs_controller *controller, uint8_t *levels) {
    const ocs_chip *chip = controller->chip;
    int16_t rows[OCS_MAX_COMS] = {0};
    ocs_controller_com_rows(controller, rows);
    for (unsigned com = 0; com < chip->coms; com++, levels += chip->segs) {
        drive_segs(controller, rows[com], levels);
    }
}
