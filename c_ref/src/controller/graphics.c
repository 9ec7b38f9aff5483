/* The SSD1325's rectangle and copy (Table 19). */
#include "controller/parts.h"

enum {
    COLUMNS = 64,
    ROWS = 80
};

typedef struct area {
    unsigned left, top, right, bottom;
} area;

static area given_area(const ocs_controller *controller) {
    return (area){ocs_parameter(controller, 1), ocs_parameter(controller, 2),
                  ocs_parameter(controller, 3), ocs_parameter(controller, 4)};
}

static unsigned address_of(const ocs_controller *controller, unsigned column, unsigned row) {
    return row * COLUMNS + ocs_ram_column(controller, column);
}

static void store(ocs_controller *controller, unsigned column, unsigned row, uint8_t byte) {
    if (column < COLUMNS && row < ROWS) {
        unsigned address = address_of(controller, column, row);
        controller->ram[address] = byte;
        controller->written[address] = 1;
    }
}

void ocs_draw_rectangle(ocs_controller *controller) {
    area box = given_area(controller);
    uint8_t pattern = controller->bytes[5];
    uint8_t byte = controller->reg[OCS_REG_COLUMN_REMAP] ? pattern : ocs_swap_nibbles(pattern);
    for (unsigned row = box.top; row <= box.bottom; row++) {
        for (unsigned column = box.left; column <= box.right; column++) {
            bool on_edge =
                row == box.top || row == box.bottom || column == box.left || column == box.right;
            if (on_edge || controller->reg[OCS_REG_GRAPHICS_FILL]) {
                store(controller, column, row, byte);
            }
        }
    }
}

static void copy_row(ocs_controller *controller, area box, unsigned from_row, unsigned to_row) {
    uint8_t line[COLUMNS];
    unsigned new_left = ocs_parameter(controller, 5);
    uint8_t inversion = controller->reg[OCS_REG_GRAPHICS_INVERT] ? 0xFF : 0x00;
    for (unsigned column = box.left; column <= box.right; column++) {
        line[column] = controller->ram[address_of(controller, column, from_row)] ^ inversion;
    }
    for (unsigned column = box.left; column <= box.right; column++) {
        unsigned target = new_left + column - box.left;
        if (controller->reg[OCS_REG_GRAPHICS_WRAP]) {
            target %= COLUMNS;
        }
        store(controller, target, to_row, line[column]);
    }
}

void ocs_copy_rectangle(ocs_controller *controller) {
    area box = given_area(controller);
    unsigned new_top = ocs_parameter(controller, 6);
    for (unsigned done = 0; box.top + done <= box.bottom; done++) {
        /* Like memmove, start at the end that an overlap would overwrite. */
        unsigned row = new_top > box.top ? box.bottom - done : box.top + done;
        if (row < ROWS) {
            copy_row(controller, box, row, new_top + row - box.top);
        }
    }
}
