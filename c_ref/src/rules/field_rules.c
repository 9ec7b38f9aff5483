#include "rules/monitor.h"

/* The bits of a parameter that no field claims. */
static uint8_t surplus_bits(const ocs_controller *controller, const ocs_field *of) {
    uint8_t bits = of->byte == 0 ? 0 : controller->bytes[of->byte];
    for (const ocs_field *field = controller->command->fields; field->kind != OCS_FIELD_END;
         field++) {
        if (field->byte == of->byte) {
            bits &= (uint8_t)~field->mask;
        }
    }
    return bits;
}

static void check_number(ocs_model *model, const ocs_field *field, unsigned value) {
    const ocs_controller *controller = &model->controller;
    unsigned given = value | surplus_bits(controller, field);
    if (given >= field->min && given <= field->max) {
        return;
    }
    /* All ones for "the most", or a whole turn of the lines for "none", still does what is meant.
     */
    bool is_rotation = field->reg == OCS_REG_OFFSET || field->reg == OCS_REG_START_LINE;
    bool is_harmless = value == field->max || (is_rotation && given == field->max + 1u);
    REPORT(
        model, RANGE, is_harmless ? OCS_WARNING : OCS_ERROR, .subject = controller->command->first,
        SAYING(given == value ? "%x %s: %x is outside %x to %x"
                              : "%x %s: %x is outside %x to %x, and acts as %x",
               COMMAND_OF(controller), NUM(given), NUM(field->min), NUM(field->max), NUM(value)));
}

static void check_order(ocs_model *model, const ocs_field *end_field, unsigned end) {
    const ocs_controller *controller = &model->controller;
    unsigned start = controller->bytes[end_field->start_byte] & end_field->mask;
    if (start > end) {
        REPORT(model, INVERTED, OCS_ERROR, .subject = controller->command->first,
               SAYING("%x %s: start %x lies after end %x", COMMAND_OF(controller), NUM(start),
                      NUM(end)));
    }
}

static void check_setting(ocs_model *model, const ocs_field *field, unsigned value) {
    const ocs_controller *controller = &model->controller;
    uint8_t byte = controller->bytes[field->byte];
    if (value >= field->min && value <= field->max && !(value < 32 && (field->gaps >> value & 1))) {
        return;
    }
    if (field->reg == OCS_NO_REGISTER) {
        REPORT(model, UNLISTED, OCS_WARNING, .subject = controller->command->first,
               SAYING("%x %s: parameter %x has bits that the chip ignores, and acts as %x",
                      COMMAND_OF(controller), NUM(byte), NUM(byte & ~field->mask)));
    } else {
        REPORT(model, UNLISTED, OCS_WARNING, .subject = controller->command->first,
               SAYING("%x %s: parameter %x makes %s %x, which the datasheet does not list",
                      COMMAND_OF(controller), NUM(byte),
                      TEXT(ocs_register_name((ocs_register)field->reg)), NUM(value)));
    }
}

static void check_fixed(ocs_model *model, const ocs_field *field, unsigned value) {
    const ocs_controller *controller = &model->controller;
    uint8_t byte = controller->bytes[field->byte];
    if (value != field->min) {
        REPORT(model, FIXED_BITS, OCS_WARNING, .subject = controller->command->first,
               SAYING("%x %s: parameter %d is %x, where the table's fixed bits make it %x",
                      COMMAND_OF(controller), NUM(field->byte), NUM(byte),
                      NUM((byte & ~field->mask) | field->min)));
    }
}

void ocs_field_rules_executed(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    for (const ocs_field *field = controller->command->fields; field->kind != OCS_FIELD_END;
         field++) {
        unsigned value = ocs_field_value(field, controller->bytes);
        if (field->kind == OCS_FIELD_NUMBER) {
            check_number(model, field, value);
        } else if (field->kind == OCS_FIELD_SETTING) {
            check_setting(model, field, value);
        } else if (field->kind == OCS_FIELD_FIXED) {
            check_fixed(model, field, value);
        }
        if (field->start_byte > 0) {
            check_order(model, field, value);
        }
    }
}
