/* What the controller's parts offer each other. */
#ifndef OCS_CONTROLLER_PARTS_H
#define OCS_CONTROLLER_PARTS_H

#include "oledcosim/ref/controller.h"

#define OCS_FADE_STEPS 16

static inline uint8_t ocs_swap_nibbles(uint8_t byte) {
    return (uint8_t)(byte << 4 | byte >> 4);
}

/* The column address as RAM has it, after re-map. */
static inline unsigned ocs_ram_column(const ocs_controller *controller, unsigned column) {
    return controller->reg[OCS_REG_COLUMN_REMAP] ? controller->chip->columns - 1 - column : column;
}

/* The byte that holds a pixel. */
static inline size_t ocs_ram_index(const ocs_chip *chip, unsigned seg, unsigned row) {
    return ocs_chip_is_paged(chip) ? row / 8 * chip->segs + seg : (row * chip->segs + seg) / 2;
}

/* N, the rows in a frame. */
static inline unsigned ocs_scanned_rows(const ocs_controller *controller) {
    unsigned ratio = controller->reg[OCS_REG_MUX] + 1u;
    return ratio < controller->chip->coms ? ratio : controller->chip->coms;
}

/* Ticks a counter that wraps at or above limit - 1, and returns how often it wrapped. */
static inline uint64_t ocs_count(uint16_t *counter, unsigned limit, uint64_t ticks) {
    if (ticks == 0) {
        return 0;
    }
    uint64_t total = (*counter < limit ? *counter : limit - 1) + ticks;
    *counter = (uint16_t)(total % limit);
    return total / limit;
}

/* decoder.c: the value of the latest command's first field in that parameter, counted from 1. */
uint8_t ocs_parameter(const ocs_controller *controller, unsigned byte);

/* memory.c: accesses at the pointer. */
void ocs_memory_write(ocs_controller *controller, uint8_t byte);
uint8_t ocs_memory_read(ocs_controller *controller);
/* Writes as much as fits the window's row, and returns how much; 0 if it takes single steps. */
size_t ocs_memory_write_run(ocs_controller *controller, const uint8_t *bytes, size_t count);

/* frame_timing.c: K, the DCLKs in a row. */
unsigned ocs_row_dclks(const ocs_controller *controller);

/* drive.c: the segment current, as in ocs_scan. */
uint32_t ocs_relative_current(const ocs_controller *controller);

/* graphics.c: each takes its parameters from controller->bytes. */
void ocs_draw_rectangle(ocs_controller *controller);
void ocs_copy_rectangle(ocs_controller *controller);

/* effects.c */
void ocs_scroll_once(ocs_controller *controller);
void ocs_effects_run(ocs_controller *controller, uint64_t frames);
void ocs_effects_hold_idle(ocs_controller *controller);

#endif
