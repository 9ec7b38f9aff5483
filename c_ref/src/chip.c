#include "chips/tables.h"

const ocs_chip *ocs_chip_get(ocs_chip_id id) {
    static const ocs_chip *const chips[OCS_CHIP_COUNT] = {
        [OCS_SSD1322] = &ocs_ssd1322, [OCS_SSD1327] = &ocs_ssd1327, [OCS_SSD1328] = &ocs_ssd1328,
        [OCS_SSD0323] = &ocs_ssd0323, [OCS_SSD1325] = &ocs_ssd1325, [OCS_SSD1306] = &ocs_ssd1306,
        [OCS_SH1106] = &ocs_sh1106,   [OCS_SSD1309] = &ocs_ssd1309, [OCS_SSD1315] = &ocs_ssd1315,
    };
    return chips[id];
}

const ocs_command *ocs_chip_command(const ocs_chip *chip, uint8_t opcode) {
    for (const ocs_command *const *list = chip->commands; *list; list++) {
        for (const ocs_command *command = *list; command->name; command++) {
            if (command->first <= opcode && opcode <= command->last) {
                return command;
            }
        }
    }
    return NULL;
}

const ocs_stray_opcode *ocs_chip_stray_opcode(const ocs_chip *chip, uint8_t opcode) {
    for (const ocs_stray_opcode *stray = chip->stray_opcodes; stray && stray->evidence; stray++) {
        if (stray->opcode == opcode) {
            return stray;
        }
    }
    return NULL;
}

const ocs_field *ocs_command_field(const ocs_command *command, ocs_register reg) {
    for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
        if (field->reg == reg) {
            return field;
        }
    }
    return NULL;
}

const ocs_field *ocs_chip_field(const ocs_chip *chip, ocs_register reg) {
    const ocs_field *found = NULL;
    unsigned lowest = UINT8_MAX + 1;
    for (const ocs_command *const *list = chip->commands; *list; list++) {
        for (const ocs_command *command = *list; command->name; command++) {
            const ocs_field *field = ocs_command_field(command, reg);
            if (field && command->first < lowest) {
                found = field;
                lowest = command->first;
            }
        }
    }
    return found;
}

bool ocs_chip_has_register(const ocs_chip *chip, ocs_register reg) {
    switch (reg) {
    case OCS_REG_COLUMN:
    case OCS_REG_ROW:
    case OCS_REG_READ_LATCH:
    case OCS_REG_PARAMETERS_LEFT:
        return true;
    case OCS_REG_HALF:
        return chip->column_bytes > 1;
    case OCS_REG_SCROLL_FRAMES:
        return ocs_chip_field(chip, OCS_REG_SCROLL_ON) != NULL;
    case OCS_REG_SCROLL_OFFSET:
        return ocs_chip_field(chip, OCS_REG_SCROLL_VERTICAL) != NULL;
    case OCS_REG_FADE_FRAMES:
    case OCS_REG_FADE_STEP:
        return ocs_chip_field(chip, OCS_REG_FADE_MODE) != NULL;
    case OCS_REG_MODIFY_COLUMN:
        return ocs_chip_field(chip, OCS_REG_MODIFYING) != NULL;
    default:
        if (reg >= OCS_REG_GRAY1 && reg <= OCS_REG_GRAY15) {
            return ocs_chip_has_gray(chip);
        }
        return chip->reset[reg] != 0 || ocs_chip_field(chip, reg) != NULL;
    }
}

void ocs_command_mark_registers(const ocs_command *command, bool *marks, bool mark) {
    static const struct {
        ocs_action action;
        ocs_register first, last;
    } by_action[] = {
        {OCS_ACTION_COLUMN_WINDOW, OCS_REG_COLUMN, OCS_REG_COLUMN},
        {OCS_ACTION_COLUMN_HIGH, OCS_REG_COLUMN, OCS_REG_COLUMN},
        {OCS_ACTION_ROW_WINDOW, OCS_REG_ROW, OCS_REG_ROW},
        {OCS_ACTION_GRAY_WIDTHS, OCS_REG_GRAY1, OCS_REG_GRAY15},
        {OCS_ACTION_GRAY_OFFSETS, OCS_REG_GRAY1, OCS_REG_GRAY15},
        {OCS_ACTION_GRAY_DEFAULT, OCS_REG_GRAY1, OCS_REG_GRAY15},
        {OCS_ACTION_MODIFY_END, OCS_REG_MODIFYING, OCS_REG_MODIFYING},
    };
    for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
        if (field->reg != OCS_NO_REGISTER) {
            marks[field->reg] = mark;
        }
    }
    for (size_t i = 0; i < sizeof by_action / sizeof *by_action; i++) {
        for (ocs_register reg = by_action[i].first;
             by_action[i].action == command->action && reg <= by_action[i].last; reg++) {
            marks[reg] = mark;
        }
    }
}

/* Drivers send FFh for "the last", whatever the width of the address. */
static bool may_be_parameter(const ocs_command *command, unsigned place, uint8_t byte) {
    unsigned surplus = byte;
    for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
        if (field->byte == place &&
            (field->kind != OCS_FIELD_FIXED || (byte & field->mask) == field->min)) {
            surplus &= field->start_byte > 0 && byte == UINT8_MAX ? 0 : ~(unsigned)field->mask;
        }
    }
    return surplus == 0;
}

/* A gray table is told by its rising, since shipping drivers send widths that are too large. */
static bool may_be_width(const uint8_t *bytes, unsigned index) {
    return bytes[index] <= INT8_MAX && (index == 0 || bytes[index] >= bytes[index - 1]);
}

static unsigned parameters_after(const ocs_command *command, const uint8_t *bytes, unsigned count) {
    unsigned counts = 0;
    for (unsigned unseen = 0; unseen + count <= command->parameters; unseen++) {
        unsigned fitting = 0;
        while (fitting < count &&
               (command->action == OCS_ACTION_GRAY_WIDTHS
                    ? may_be_width(bytes, fitting)
                    : may_be_parameter(command, 1 + unseen + fitting, bytes[fitting]))) {
            fitting++;
        }
        counts |= fitting == count ? 1u << (command->parameters - unseen - count) : 0;
    }
    return counts;
}

unsigned ocs_chip_parameters_after(const ocs_chip *chip, const uint8_t *bytes, unsigned count) {
    unsigned counts = count == 1; /* a lone byte may be any level, listed or not */
    for (const ocs_command *const *list = chip->commands; *list; list++) {
        for (const ocs_command *command = *list; command->name; command++) {
            counts |= parameters_after(command, bytes, count);
        }
    }
    return counts;
}

uint8_t ocs_field_value(const ocs_field *field, const uint8_t *bytes) {
    if (field->kind == OCS_FIELD_CONSTANT) {
        return field->min;
    }
    if (field->kind == OCS_FIELD_FIXED) {
        return bytes[field->byte] & field->mask;
    }
    unsigned value = 0;
    for (unsigned left = field->mask, weight = 1; left != 0; left &= left - 1, weight *= 2) {
        value |= bytes[field->byte] & left & -left ? weight : 0;
    }
    return (uint8_t)value;
}

uint8_t ocs_field_bits(const ocs_field *field, unsigned value) {
    if (field->kind == OCS_FIELD_FIXED) {
        return value & field->mask;
    }
    unsigned bits = 0;
    for (unsigned left = field->mask; left != 0; left &= left - 1, value /= 2) {
        bits |= value % 2 ? left & -left : 0;
    }
    return (uint8_t)bits;
}
