/* Sorts bytes into opcodes, parameters and RAM accesses, and carries commands out. */
#include "controller/parts.h"

#include <string.h>

#define STATUS_DISPLAY_OFF 0x40
#define GRAY_BYTES (OCS_GRAY_LEVELS - 1)

uint8_t ocs_parameter(const ocs_controller *controller, unsigned byte) {
    const ocs_field *field = controller->command->fields;
    while (field->byte != byte) {
        field++;
    }
    return ocs_field_value(field, controller->bytes);
}

static void load_column(ocs_controller *controller) {
    controller->reg[OCS_REG_COLUMN] = controller->reg[OCS_REG_COLUMN_START];
}

static void load_row(ocs_controller *controller) {
    controller->reg[OCS_REG_ROW] = controller->reg[OCS_REG_ROW_START];
}

static void set_column_low(ocs_controller *controller) {
    uint8_t *column = &controller->reg[OCS_REG_COLUMN];
    *column = (*column & 0xF0) | (controller->bytes[0] & 0x0F);
}

static void set_column_high(ocs_controller *controller) {
    uint8_t *column = &controller->reg[OCS_REG_COLUMN];
    *column = (*column & 0x0F) | (controller->bytes[0] << 4 & controller->chip->column_mask);
}

static void begin_modifying(ocs_controller *controller) {
    controller->reg[OCS_REG_MODIFY_COLUMN] = controller->reg[OCS_REG_COLUMN];
}

static void end_modifying(ocs_controller *controller) {
    uint8_t *reg = controller->reg;
    if (reg[OCS_REG_MODIFYING]) {
        reg[OCS_REG_COLUMN] = reg[OCS_REG_MODIFY_COLUMN];
        reg[OCS_REG_MODIFYING] = 0;
    }
}

static void enable_gray_table(ocs_controller *controller) {
    memcpy(&controller->reg[OCS_REG_GRAY1], controller->staged_gray, GRAY_BYTES);
}

static void restore_gray_table(ocs_controller *controller) {
    memcpy(controller->staged_gray, &controller->chip->reset[OCS_REG_GRAY1], GRAY_BYTES);
    enable_gray_table(controller);
}

static void set_gray_widths(ocs_controller *controller) {
    for (unsigned i = 0; i < GRAY_BYTES; i++) {
        controller->staged_gray[i] =
            ocs_field_value(&controller->command->fields[i], controller->bytes);
    }
    if (!controller->chip->stages_gray_table) {
        enable_gray_table(controller);
    }
}

/* SSD0323 Tables 9 and 10: L1 is a width, and each later L adds L + 1 to the one before. */
static void set_gray_offsets(ocs_controller *controller) {
    unsigned width = 0;
    for (unsigned i = 0; i < GRAY_BYTES; i++) {
        width += ocs_field_value(&controller->command->fields[i], controller->bytes);
        controller->reg[OCS_REG_GRAY1 + i] = (uint8_t)width++;
    }
}

static void (*const actions[OCS_ACTION_COUNT])(ocs_controller *) = {
    [OCS_ACTION_COLUMN_WINDOW] = load_column,     [OCS_ACTION_ROW_WINDOW] = load_row,
    [OCS_ACTION_COLUMN_LOW] = set_column_low,     [OCS_ACTION_COLUMN_HIGH] = set_column_high,
    [OCS_ACTION_GRAY_WIDTHS] = set_gray_widths,   [OCS_ACTION_GRAY_OFFSETS] = set_gray_offsets,
    [OCS_ACTION_GRAY_ENABLE] = enable_gray_table, [OCS_ACTION_GRAY_DEFAULT] = restore_gray_table,
    [OCS_ACTION_RECTANGLE] = ocs_draw_rectangle,  [OCS_ACTION_COPY] = ocs_copy_rectangle,
    [OCS_ACTION_SCROLL_ONCE] = ocs_scroll_once,   [OCS_ACTION_MODIFY_BEGIN] = begin_modifying,
    [OCS_ACTION_MODIFY_END] = end_modifying,
};

static void hold_idle_counters(ocs_controller *controller) {
    if (!controller->reg[OCS_REG_DISPLAY_ON]) {
        controller->clock = controller->dclk = controller->slot = 0;
    }
    ocs_effects_hold_idle(controller);
}

static bool has_its_fixed_bits(const ocs_controller *controller) {
    for (const ocs_field *field = controller->command->fields; field->kind != OCS_FIELD_END;
         field++) {
        if (field->kind == OCS_FIELD_FIXED &&
            ocs_field_value(field, controller->bytes) != field->min) {
            return false;
        }
    }
    return true;
}

static void execute_when_complete(ocs_controller *controller) {
    const ocs_command *command = controller->command;
    if (controller->reg[OCS_REG_PARAMETERS_LEFT] > 0) {
        return;
    }
    controller->executed = true;
    if (command->action == OCS_ACTION_LOCK && controller->chip->lock_needs_whole_code &&
        !has_its_fixed_bits(controller)) {
        return;
    }
    for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
        if (field->reg != OCS_NO_REGISTER) {
            controller->reg[field->reg] = ocs_field_value(field, controller->bytes);
        }
    }
    if (actions[command->action]) {
        actions[command->action](controller);
    }
    hold_idle_counters(controller);
}

static ocs_effect take_parameter(ocs_controller *controller, uint8_t byte) {
    unsigned left = --controller->reg[OCS_REG_PARAMETERS_LEFT];
    controller->bytes[controller->command->parameters - left] = byte;
    execute_when_complete(controller);
    return OCS_EFFECT_PARAMETER;
}

/* Only the SSD1322 can have anything under way when an opcode arrives. */
static void interrupt_previous(ocs_controller *controller) {
    uint8_t *reg = controller->reg;
    controller->abandoned = reg[OCS_REG_PARAMETERS_LEFT] > 0 ? controller->command : NULL;
    controller->dropped_half = reg[OCS_REG_HALF] && reg[OCS_REG_RAM_GATE] == OCS_GATE_WRITE;
    reg[OCS_REG_PARAMETERS_LEFT] = 0;
    reg[OCS_REG_HALF] = 0;
    reg[OCS_REG_RAM_GATE] = OCS_GATE_CLOSED;
}

static ocs_effect take_opcode(ocs_controller *controller, uint8_t opcode) {
    const ocs_command *command = ocs_chip_command(controller->chip, opcode);
    interrupt_previous(controller);
    if (controller->reg[OCS_REG_LOCKED] && !(command && command->action == OCS_ACTION_LOCK)) {
        return OCS_EFFECT_LOCKED;
    }
    if (!command) {
        return OCS_EFFECT_UNDEFINED;
    }
    controller->command = command;
    controller->bytes[0] = opcode;
    controller->reg[OCS_REG_PARAMETERS_LEFT] = command->parameters;
    execute_when_complete(controller);
    return OCS_EFFECT_OPCODE;
}

static ocs_effect ram_access_effect(const ocs_controller *controller, ocs_ram_gate gate) {
    if (controller->reg[OCS_REG_LOCKED]) {
        return OCS_EFFECT_LOCKED;
    }
    if (controller->chip->has_ram_gate && controller->reg[OCS_REG_RAM_GATE] != gate) {
        return OCS_EFFECT_GATED;
    }
    return gate == OCS_GATE_WRITE ? OCS_EFFECT_RAM_WRITE : OCS_EFFECT_RAM_READ;
}

static void begin_word(ocs_controller *controller, ocs_word word) {
    controller->word = word;
    controller->executed = false;
    controller->abandoned = NULL;
    controller->dropped_half = false;
}

void ocs_controller_init(ocs_controller *controller, const ocs_chip *chip) {
    memset(controller, 0, sizeof *controller);
    controller->chip = chip;
    ocs_controller_reset(controller);
}

void ocs_controller_reset(ocs_controller *controller) {
    memcpy(controller->reg, controller->chip->reset, sizeof controller->reg);
    controller->command = NULL;
    restore_gray_table(controller);
    hold_idle_counters(controller);
}

void ocs_controller_write(ocs_controller *controller, bool is_data, uint8_t byte) {
    begin_word(controller, (ocs_word){.byte = byte, .is_data = is_data});
    if (controller->reg[OCS_REG_PARAMETERS_LEFT] > 0 &&
        is_data == controller->chip->parameters_are_data) {
        controller->effect = take_parameter(controller, byte);
    } else if (!is_data) {
        controller->effect = take_opcode(controller, byte);
    } else {
        controller->effect = ram_access_effect(controller, OCS_GATE_WRITE);
        if (controller->effect == OCS_EFFECT_RAM_WRITE) {
            ocs_memory_write(controller, byte);
        }
    }
}

void ocs_controller_write_data(ocs_controller *controller, const uint8_t *bytes, size_t count) {
    size_t done = 0;
    while (done < count) {
        size_t run = 0;
        /* The last byte goes singly, so that `word` describes it. */
        if (ram_access_effect(controller, OCS_GATE_WRITE) == OCS_EFFECT_RAM_WRITE) {
            run = ocs_memory_write_run(controller, bytes + done, count - done - 1);
        }
        if (run == 0) {
            ocs_controller_write(controller, true, bytes[done]);
            run = 1;
        }
        done += run;
    }
}

uint8_t ocs_controller_peek(const ocs_controller *controller, bool is_data) {
    if (is_data) {
        return controller->reg[OCS_REG_READ_LATCH];
    }
    return controller->chip->status_mark |
           (controller->reg[OCS_REG_DISPLAY_ON] ? 0 : STATUS_DISPLAY_OFF);
}

uint8_t ocs_controller_read(ocs_controller *controller, bool is_data) {
    uint8_t byte = ocs_controller_peek(controller, is_data);
    begin_word(controller, (ocs_word){.byte = byte, .is_data = is_data, .is_read = true});
    controller->effect =
        is_data ? ram_access_effect(controller, OCS_GATE_READ) : OCS_EFFECT_STATUS_READ;
    if (controller->effect == OCS_EFFECT_RAM_READ) {
        controller->reg[OCS_REG_READ_LATCH] = ocs_memory_read(controller);
    }
    return byte;
}
