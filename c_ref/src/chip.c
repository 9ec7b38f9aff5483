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

uint8_t ocs_field_value(const ocs_field *field, const uint8_t *bytes) {
    if (field->kind == OCS_FIELD_CONSTANT) {
        return field->min;
    }
    uint8_t bits = bytes[field->byte] & field->mask;
    uint8_t lowest_bit = field->mask & -field->mask;
    return field->kind == OCS_FIELD_FIXED ? bits : bits / lowest_bit;
}
