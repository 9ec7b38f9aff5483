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

/* What would rely on the field's value. */
static ocs_use use_of(const ocs_command *command, const ocs_field *field) {
    switch (command->action) {
    case OCS_ACTION_COLUMN_WINDOW:
    case OCS_ACTION_ROW_WINDOW:
    case OCS_ACTION_COLUMN_HIGH:
        return field->start_byte > 0 ? OCS_USE_WINDOW : OCS_USE_POINTER;
    case OCS_ACTION_SCROLL_SETUP:
    case OCS_ACTION_SCROLL_AREA:
        return OCS_USE_SCROLL;
    default:
        return field->reg == OCS_NO_REGISTER ? OCS_USE_AT_ONCE : OCS_USE_DISPLAY;
    }
}

/* `given` is `value` with the parameter's surplus bits. */
static ocs_severity range_severity(const ocs_field *field, unsigned value, unsigned given) {
    bool is_in_range = value >= field->min && value <= field->max;
    if (is_in_range && field->number != OCS_NUMBER_ADDRESS) {
        return OCS_WARNING; /* the tables mark the surplus bits "don't care" */
    }
    /* Modules are reported to run with values that their table calls invalid. */
    bool is_invalid = given == value && (value < field->min || field->number == OCS_NUMBER_CODE);
    /* All ones for "the most", or a whole turn of the lines for "none", still does what is meant.
     */
    bool is_rotation = field->reg == OCS_REG_OFFSET || field->reg == OCS_REG_START_LINE;
    bool is_meant = value == field->max || (is_rotation && given == field->max + 1u);
    return is_invalid || is_meant ? OCS_WARNING : OCS_ERROR;
}

/* NULL for the rule's own. */
static const char *range_fix(const ocs_chip *chip, const ocs_field *field) {
    if (field->reg == OCS_REG_MUX) {
        return "Send the number of rows less 1.";
    }
    if (field->number != OCS_NUMBER_ADDRESS) {
        return NULL;
    }
    if (field->max == chip->columns - 1 && chip->columns < chip->segs) {
        return "Check the units: a column address covers several pixels.";
    }
    if (field->byte > 0 && field->max == chip->rows - 1 && chip->rows < chip->coms) {
        return "Check the units: a page covers 8 rows, and they count from 0.";
    }
    return "Addresses count from 0, so the last is the size less 1.";
}

static void check_number(ocs_model *model, const ocs_field *field, unsigned value) {
    const ocs_controller *controller = &model->controller;
    unsigned given = value | surplus_bits(controller, field);
    if (given >= field->min && given <= field->max) {
        return;
    }
    ocs_severity severity = range_severity(field, value, given);
    ocs_doubt_hold(
        model, severity == OCS_ERROR ? use_of(controller->command, field) : OCS_USE_AT_ONCE,
        FINDING_AT(*model, RANGE, severity, .subject = controller->command->first,
                   .fix = range_fix(controller->chip, field),
                   SAYING(given == value ? "%x %s: %x is outside %x to %x"
                                         : "%x %s: %x is outside %x to %x, and acts as %x",
                          COMMAND_OF(controller), NUM(given), NUM(field->min), NUM(field->max),
                          NUM(value))));
}

/* The notes to 2Ch and 2Dh in the SSD1309's Table 9-2 and the SSD1315's Table 1-1. They let the
 * pages be equal, and the SSD1306 has no such table. */
static bool needs_two_columns(const ocs_controller *controller, const ocs_field *end_field) {
    const ocs_command *command = controller->command;
    return command->action == OCS_ACTION_SCROLL_ONCE && !command->borrowed_from &&
           end_field->max == controller->chip->columns - 1;
}

static void check_order(ocs_model *model, const ocs_field *end_field, unsigned end) {
    const ocs_controller *controller = &model->controller;
    unsigned start = controller->bytes[end_field->start_byte] & end_field->mask;
    if (start > end) {
        ocs_doubt_hold(model, use_of(controller->command, end_field),
                       FINDING_AT(*model, INVERTED, OCS_ERROR,
                                  .subject = controller->command->first,
                                  SAYING("%x %s: start %x lies after end %x",
                                         COMMAND_OF(controller), NUM(start), NUM(end))));
    } else if (start == end && needs_two_columns(controller, end_field)) {
        /* One column that turns in place loses nothing. */
        REPORT(model, INVERTED, OCS_WARNING, .subject = controller->command->first,
               .fix = "Scroll two columns or more.",
               SAYING("%x %s: the end column must lie after the start, and both are %x",
                      COMMAND_OF(controller), NUM(end)));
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

/* The usual advice, to set the fixed bits right, would turn a swallowed AEh into a real lock. */
static void report_lock_code(ocs_model *model, uint8_t byte) {
    const ocs_controller *controller = &model->controller;
    const ocs_command *swallowed = ocs_chip_command(controller->chip, byte);
    bool may_be_command = swallowed && !controller->chip->parameters_are_data;
    const char *outcome = controller->chip->lock_needs_whole_code
                              ? "is taken to leave the lock alone"
                          : controller->reg[OCS_REG_LOCKED] ? "locks the chip"
                                                            : "unlocks the chip";
    REPORT(model, FIXED_BITS, OCS_WARNING, .subject = controller->command->first,
           .fix = "Follow FDh with 12h to unlock the chip, or with 16h to lock it.",
           SAYING(may_be_command ? "FDh command lock: parameter %x is neither 12h nor 16h, and %s; "
                                   "if it is meant as %s, that command is lost"
                                 : "FDh command lock: parameter %x is neither 12h nor 16h, and %s",
                  NUM(byte), TEXT(outcome), TEXT(may_be_command ? swallowed->name : "")));
}

static void check_fixed(ocs_model *model, const ocs_field *field, unsigned value) {
    const ocs_controller *controller = &model->controller;
    uint8_t byte = controller->bytes[field->byte];
    if (value != field->min && controller->command->action == OCS_ACTION_LOCK) {
        report_lock_code(model, byte);
    } else if (value != field->min) {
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
