/* A stray opcode is an undefined one that shipping drivers send. The chip ignores it, and then runs
 * its parameters as commands. This file tells such an opcode from a fault, and says what the
 * parameters change, once it is known whether the picture relies on that. */
#include "rules/monitor.h"

#define CAUSE "%x, a parameter of %x, runs as %s and moves %s from %d to %d; "
/* Added to the subject, so that a harmless case is never counted as the first of those that are
 * not. */
#define HARMLESS 0x100u

/* Pixels with D/C# low follow an address or other pixels, and mostly find the display on. */
static bool is_in_setup(const ocs_model *model) {
    return !model->monitor.may_be_in_pixels && !ocs_is_known_set(model, OCS_REG_DISPLAY_ON);
}

/* A byte that repeats is a fill. A byte that follows an opcode with parameters is meant for that
 * one, which a command with too few parameters has swallowed. */
static bool stands_alone(const ocs_model *model, uint8_t byte) {
    uint8_t previous = model->monitor.previous_byte;
    const ocs_command *swallowed = ocs_chip_command(model->config.chip, previous);
    return byte != previous && !(swallowed && swallowed->parameters > 0);
}

static bool is_in_place(const ocs_model *model, const ocs_stray_opcode *stray) {
    if (stray->after != 0) {
        return is_in_setup(model) && model->monitor.previous_byte == stray->after;
    }
    return is_in_setup(model) && (stray->parameters > 0 || stands_alone(model, stray->opcode));
}

/* Returns whether the opcode is a stray one, and was reported. */
static bool report_stray(ocs_model *model, uint8_t opcode, bool is_parameter) {
    const ocs_chip *chip = model->config.chip;
    const ocs_stray_opcode *stray = ocs_chip_stray_opcode(chip, opcode);
    if (!stray || (stray->only_in_setup && (is_parameter || !is_in_place(model, stray)))) {
        return false;
    }
    model->monitor.stray_opcode = opcode;
    model->monitor.stray_parameters = stray->parameters;
    const char *omission =
        stray->parameters > 0 ? "Leave it out, with its parameter." : "Leave it out.";
    REPORT(model, UNDEFINED, OCS_WARNING, .subject = opcode,
           .fix = stray->fix ? stray->fix : omission,
           SAYING("%x is not a command of the %s, though %s", NUM(opcode), TEXT(chip->name),
                  TEXT(stray->evidence)));
    return true;
}

static bool sets_pointer(const ocs_command *command) {
    return command->action == OCS_ACTION_COLUMN_WINDOW ||
           command->action == OCS_ACTION_ROW_WINDOW || command->action == OCS_ACTION_COLUMN_LOW ||
           command->action == OCS_ACTION_COLUMN_HIGH || command->action == OCS_ACTION_PAGE;
}

bool ocs_stray_rules_word(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_monitor *monitor = &model->monitor;
    bool is_parameter = monitor->stray_parameters > 0, is_tolerated = false;
    monitor->stray_parameters -= is_parameter;
    if (controller->effect == OCS_EFFECT_OPCODE) {
        monitor->runs_stray_parameter = is_parameter;
    } else if (controller->effect == OCS_EFFECT_UNDEFINED) {
        is_tolerated = report_stray(model, controller->word.byte, is_parameter) || is_parameter;
    }
    bool is_setting = controller->executed && (is_parameter || !sets_pointer(controller->command));
    monitor->may_be_in_pixels = !is_setting && !is_tolerated;
    monitor->previous_byte = controller->word.byte;
    return is_tolerated;
}

/* The others act on the display, and so on all that RAM holds. */
static bool acts_on_writes(ocs_register reg) {
    return reg < OCS_REG_COM_REMAP;
}

static void settle(ocs_model *model, unsigned index, bool is_relied_on) {
    ocs_monitor *monitor = &model->monitor;
    ocs_stray_effect *effect = &monitor->stray_effects[index];
    const char *outcome = effect->reg < OCS_REG_DISPLAY_ON ? CAUSE "the picture is moved by that"
                                                           : CAUSE "the picture is changed by that";
    REPORT_AT(model, effect->cause, STRAY_PARAMETER, OCS_NOTE,
              .subject = effect->opcode + (is_relied_on ? 0u : HARMLESS), .is_late = true,
              SAYING(is_relied_on ? outcome : CAUSE "no pixel relies on that, so the picture stays",
                     NUM(effect->byte), NUM(effect->opcode), TEXT(effect->command->name),
                     TEXT(ocs_register_name(effect->reg)), NUM(effect->before),
                     NUM(effect->after)));
    *effect = monitor->stray_effects[--monitor->stray_effect_count];
}

/* Each of the column's two nibble commands leaves the other's half as it is. */
static bool is_undone_by(const ocs_stray_effect *effect, const ocs_command *command) {
    bool sets[OCS_REG_COUNT] = {false};
    ocs_command_mark_registers(command, sets, true);
    return command == effect->command ||
           (sets[effect->reg] && command->action != OCS_ACTION_COLUMN_HIGH);
}

/* The first register that the command changed, of those that place or show pixels. */
static bool find_change(const ocs_model *model, ocs_register *reg) {
    bool sets[OCS_REG_COUNT] = {false};
    ocs_command_mark_registers(model->controller.command, sets, true);
    sets[OCS_REG_COLUMN] |= model->controller.command->action == OCS_ACTION_COLUMN_LOW;
    for (*reg = 0; *reg <= OCS_REG_INVERSE; ++*reg) {
        if (sets[*reg] && ocs_changed(model, *reg) && ocs_knew(model, *reg)) {
            return true;
        }
    }
    return false;
}

/* Of several parameters that run as one command, the last has the effect. */
static void follow_parameter(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_monitor *monitor = &model->monitor;
    ocs_register reg;
    if (!find_change(model, &reg)) {
        return;
    }
    ocs_stray_effect effect = {.cause = monitor->opcode,
                               .command = controller->command,
                               .reg = reg,
                               .opcode = monitor->stray_opcode,
                               .byte = controller->bytes[0],
                               .before = monitor->previous[reg],
                               .after = controller->reg[reg]};
    for (unsigned i = monitor->stray_effect_count; i-- > 0;) {
        if (monitor->stray_effects[i].command == effect.command) {
            effect.before = monitor->stray_effects[i].before;
            monitor->stray_effects[i] = monitor->stray_effects[--monitor->stray_effect_count];
        }
    }
    if (effect.before != effect.after && monitor->stray_effect_count < OCS_MAX_STRAY_EFFECTS) {
        monitor->stray_effects[monitor->stray_effect_count++] = effect;
    }
}

void ocs_stray_rules_executed(ocs_model *model) {
    if (model->monitor.runs_stray_parameter) {
        follow_parameter(model);
        return;
    }
    for (unsigned i = model->monitor.stray_effect_count; i-- > 0;) {
        if (is_undone_by(&model->monitor.stray_effects[i], model->controller.command)) {
            settle(model, i, false);
        }
    }
}

void ocs_stray_rules_drawn(ocs_model *model) {
    for (unsigned i = model->monitor.stray_effect_count; i-- > 0;) {
        if (acts_on_writes(model->monitor.stray_effects[i].reg) ||
            model->controller.reg[OCS_REG_DISPLAY_ON]) {
            settle(model, i, true);
        }
    }
}

void ocs_stray_rules_finish(ocs_model *model) {
    for (unsigned i = model->monitor.stray_effect_count; i-- > 0;) {
        settle(model, i,
               !acts_on_writes(model->monitor.stray_effects[i].reg) &&
                   model->monitor.ram_was_drawn);
    }
}
