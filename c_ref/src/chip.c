#include "chips/tables.h"

const ocs_chip *ocs_chip_get(ocs_chip_id id) {
    static const ocs_chip *const chips[OCS_CHIP_COUNT] = {
        [OCS_SSD1322] = &ocs_ssd1322, [OCS_SSD1327] = &ocs_ssd1327, [OCS_SSD1328] = &ocs_ssd1328,
        [OCS_SSD0323] = &ocs_ssd0323, [OCS_SSD1325] = &ocs_ssd1325, [OCS_SSD1306] = &ocs_ssd1306,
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

static bool is_stored_by_a_command(const ocs_chip *chip, ocs_register reg) {
    for (const ocs_command *const *list = chip->commands; *list; list++) {
        for (const ocs_command *command = *list; command->name; command++) {
            for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
                if (field->reg == reg) {
                    return true;
                }
            }
        }
    }
    return false;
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
        return is_stored_by_a_command(chip, OCS_REG_SCROLL_ON);
    case OCS_REG_SCROLL_OFFSET:
        return is_stored_by_a_command(chip, OCS_REG_SCROLL_VERTICAL);
    case OCS_REG_FADE_FRAMES:
    case OCS_REG_FADE_STEP:
        return is_stored_by_a_command(chip, OCS_REG_FADE_MODE);
    default:
        return reg >= OCS_REG_GRAY1 ? chip->max_level > 1 : is_stored_by_a_command(chip, reg);
    }
}

uint8_t ocs_field_value(const ocs_field *field, const uint8_t *bytes) {
    if (field->kind == OCS_FIELD_CONSTANT) {
        return field->min;
    }
    uint8_t bits = bytes[field->byte] & field->mask;
    uint8_t lowest_bit = field->mask & -field->mask;
    return field->kind == OCS_FIELD_FIXED ? bits : bits / lowest_bit;
}
