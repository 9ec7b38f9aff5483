/* The address pointer, and RAM accesses through it and the column and nibble re-maps. */
#include "controller/parts.h"

#include <string.h>

/* Returns whether the counter wrapped. */
static bool step_counter(uint8_t *counter, uint8_t start, uint8_t end, uint8_t mask) {
    bool wraps = *counter == end;
    *counter = wraps ? start : (*counter + 1) & mask;
    return wraps;
}

static bool step_column(ocs_controller *controller, uint8_t end) {
    uint8_t *reg = controller->reg;
    return step_counter(&reg[OCS_REG_COLUMN], reg[OCS_REG_COLUMN_START], end,
                        controller->chip->column_mask);
}

static bool step_row(ocs_controller *controller) {
    uint8_t *reg = controller->reg;
    return step_counter(&reg[OCS_REG_ROW], reg[OCS_REG_ROW_START], reg[OCS_REG_ROW_END],
                        controller->chip->row_mask);
}

static void advance(ocs_controller *controller) {
    const uint8_t *reg = controller->reg;
    uint8_t end = reg[OCS_REG_COLUMN_END];
    if (reg[OCS_REG_ADDRESS_MODE] == OCS_MODE_HORIZONTAL) {
        if (step_column(controller, end)) {
            step_row(controller);
        }
    } else if (reg[OCS_REG_ADDRESS_MODE] == OCS_MODE_VERTICAL) {
        if (step_row(controller)) {
            step_column(controller, end);
        }
    } else if (controller->chip->stops_past_last_column) {
        controller->reg[OCS_REG_COLUMN] += reg[OCS_REG_COLUMN] < controller->chip->columns;
    } else {
        step_column(controller, reg[OCS_REG_COLUMN] > end ? controller->chip->column_mask : end);
    }
}

static bool points_into_ram(const ocs_controller *controller) {
    return controller->reg[OCS_REG_COLUMN] < controller->chip->columns &&
           controller->reg[OCS_REG_ROW] < controller->chip->rows;
}

static unsigned column_address(const ocs_controller *controller, unsigned column) {
    const ocs_chip *chip = controller->chip;
    unsigned row_start = controller->reg[OCS_REG_ROW] * chip->columns;
    return (row_start + ocs_ram_column(controller, column)) * chip->column_bytes;
}

/* Whether a column's nibbles are reversed between bus and RAM. The SSD1322's column re-map
 * mirrors inside the column too (Figure 10-5); the others' does not (SSD1327 Table 8-8). */
static bool reverses_nibbles(const ocs_controller *controller) {
    bool mirrored = controller->reg[OCS_REG_COLUMN_REMAP] &&
                    ocs_chip_ram_layout(controller->chip) == OCS_RAM_FOUR_PIXEL_COLUMNS;
    return controller->reg[OCS_REG_NIBBLE_REMAP] != mirrored;
}

/* Where in its column the bus's byte number `index` lies. Unreversed, the first byte sent
 * holds the highest SEG pins (SSD1322 Table 8-6). */
static unsigned byte_in_column(const ocs_controller *controller, unsigned index) {
    return reverses_nibbles(controller) ? index : controller->chip->column_bytes - 1u - index;
}

static uint8_t remap_nibbles(const ocs_controller *controller, uint8_t byte) {
    return reverses_nibbles(controller) ? ocs_swap_nibbles(byte) : byte;
}

/* Counts one byte of the column, and returns whether it was the last. */
static bool completes_column(ocs_controller *controller) {
    controller->reg[OCS_REG_HALF] ^= controller->chip->column_bytes - 1;
    return !controller->reg[OCS_REG_HALF];
}

void ocs_memory_write(ocs_controller *controller, uint8_t byte) {
    unsigned index = controller->reg[OCS_REG_HALF];
    uint16_t part =
        (uint16_t)(remap_nibbles(controller, byte) << 8 * byte_in_column(controller, index));
    controller->column_value = index == 0 ? part : controller->column_value | part;
    if (!completes_column(controller)) {
        return;
    }
    if (points_into_ram(controller)) {
        unsigned address = column_address(controller, controller->reg[OCS_REG_COLUMN]);
        controller->changed_bits = controller->column_value;
        for (unsigned i = 0; i <= index; i++) {
            controller->changed_bits ^= (uint16_t)(controller->ram[address + i] << 8 * i);
            controller->ram[address + i] = (uint8_t)(controller->column_value >> 8 * i);
            controller->written[address + i] = 1;
        }
        controller->word.wrote_ram = true;
        controller->word.ram_address = (uint16_t)address;
        controller->word.ram_value = controller->column_value;
    }
    advance(controller);
}

uint8_t ocs_memory_read(ocs_controller *controller) {
    uint8_t byte = 0;
    if (points_into_ram(controller)) {
        unsigned address = column_address(controller, controller->reg[OCS_REG_COLUMN]);
        byte = controller->ram[address + byte_in_column(controller, controller->reg[OCS_REG_HALF])];
    }
    if (completes_column(controller) && !controller->reg[OCS_REG_MODIFYING]) {
        advance(controller);
    }
    return remap_nibbles(controller, byte);
}

/* Stores the bus bytes of whole columns from `ram` upwards, in RAM's own order. */
static void store_run(const ocs_controller *controller, uint8_t *restrict ram,
                      const uint8_t *restrict bytes, size_t size) {
    size_t flip = byte_in_column(controller, 0);
    if (controller->reg[OCS_REG_COLUMN_REMAP]) {
        flip ^= controller->chip->column_bytes - 1u;
        for (size_t i = 0; i < size; i++) {
            ram[i] = bytes[(size - 1 - i) ^ flip];
        }
    } else if (flip) {
        for (size_t i = 0; i < size; i++) {
            ram[i] = bytes[i ^ 1];
        }
    } else {
        memcpy(ram, bytes, size);
    }
    if (reverses_nibbles(controller)) {
        for (size_t i = 0; i < size; i++) {
            ram[i] = ocs_swap_nibbles(ram[i]);
        }
    }
}

size_t ocs_memory_write_run(ocs_controller *controller, const uint8_t *bytes, size_t count) {
    const ocs_chip *chip = controller->chip;
    uint8_t *reg = controller->reg;
    unsigned first = reg[OCS_REG_COLUMN];
    unsigned end = chip->stops_past_last_column ? chip->columns - 1u : reg[OCS_REG_COLUMN_END];
    size_t columns = count / chip->column_bytes;
    if (reg[OCS_REG_ADDRESS_MODE] == OCS_MODE_VERTICAL || reg[OCS_REG_HALF] || columns == 0 ||
        first > end || end >= chip->columns || !points_into_ram(controller)) {
        return 0;
    }
    unsigned last = columns > end - first ? end : first + (unsigned)columns - 1;
    size_t size = (size_t)(last - first + 1) * chip->column_bytes;
    unsigned lowest = column_address(controller, reg[OCS_REG_COLUMN_REMAP] ? last : first);
    store_run(controller, &controller->ram[lowest], bytes, size);
    memset(&controller->written[lowest], 1, size);
    reg[OCS_REG_COLUMN] = (uint8_t)last;
    advance(controller);
    return size;
}
