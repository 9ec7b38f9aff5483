#include "rules/monitor.h"

#include <string.h>

static void remember_registers(ocs_model *model) {
    memcpy(model->monitor.previous, model->controller.reg, OCS_REG_COUNT);
}

/* Mapping, mode and drive settings: all but the pointer's, and the counters of the effects. */
static bool settings_differ(const void *now, const void *before) {
    return memcmp((const uint8_t *)now + OCS_REG_COLUMN_REMAP,
                  (const uint8_t *)before + OCS_REG_COLUMN_REMAP,
                  OCS_REG_SCROLL_FRAMES - OCS_REG_COLUMN_REMAP) != 0;
}

/* To a late input a setting is new once it is known, even with the value that the model had. */
static bool setup_changed(const ocs_model *model) {
    const ocs_knowledge *knowledge = &model->monitor.knowledge;
    _Static_assert(sizeof *knowledge->is_unknown == 1, "it is laid out as the registers are");
    return settings_differ(model->controller.reg, model->monitor.previous) ||
           ocs_changed(model, OCS_REG_GRAY15) ||
           (knowledge->is_late && settings_differ(knowledge->is_unknown, knowledge->was_unknown));
}

/* A driver may pass through bad settings on its way to good ones, so they are judged only when
 * the display comes on, RAM is written under them, or the input ends. */
static void check_setup(ocs_model *model) {
    if (model->monitor.setup_change.is_set) {
        ocs_setup_rules_check(model);
        ocs_glass_rules_check(model);
        model->monitor.setup_change.is_set = false;
    }
}

static void command_executed(ocs_model *model) {
    bool changed = setup_changed(model);
    const uint8_t *reg = model->controller.reg;
    ocs_doubts_supersede(model);
    ocs_field_rules_executed(model);
    ocs_command_rules_executed(model);
    ocs_scroll_rules_executed(model);
    ocs_stray_rules_executed(model);
    ocs_doubts_settle(model,
                      (ocs_is_known_set(model, OCS_REG_DISPLAY_ON) ? OCS_USE_DISPLAY : 0) |
                          (ocs_is_known_set(model, OCS_REG_SCROLL_ON) ? OCS_USE_SCROLL : 0),
                      OCS_ERROR);
    ocs_hints_executed(model, changed);
    if (changed) {
        model->monitor.setup_change = ocs_mark_now(model);
        model->monitor.was_set_up = true;
        ocs_power_registers_changed(model);
        ocs_glass_rules_changed(model);
    }
    model->monitor.saw_display_switch |=
        ocs_command_field(model->controller.command, OCS_REG_DISPLAY_ON) != NULL;
    if (ocs_changed(model, OCS_REG_DISPLAY_ON) && reg[OCS_REG_DISPLAY_ON]) {
        ocs_power_display_in_use(model);
        ocs_supply_rules_display_in_use(model);
        check_setup(model);
    }
    remember_registers(model);
}

static void word_received(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_monitor *monitor = &model->monitor;
    ocs_doubts_settle(model, OCS_USE_RESET, OCS_ERROR);
    monitor->saw_word = true;
    monitor->words_since_select++;
    monitor->awaits_payload = false;
    monitor->last_was_ram_write = controller->effect == OCS_EFFECT_RAM_WRITE;
    ocs_command_rules_word(model);
    if (monitor->last_was_ram_write) {
        ocs_hints_ram_written(model);
        if (controller->reg[OCS_REG_DISPLAY_ON]) {
            check_setup(model);
        }
    } else if (!controller->word.is_data && !controller->word.is_read) {
        monitor->opcodes++;
        if (!monitor->was_commanded) {
            monitor->was_commanded = true;
            ocs_supply_rules_begin(model);
            ocs_power_first_command(model);
        }
    }
    if (controller->executed) {
        command_executed(model);
    }
}

void ocs_monitor_init(ocs_model *model) {
    ocs_knowledge_init(model);
    ocs_power_init(model);
    remember_registers(model);
}

void ocs_monitor_assumed(ocs_model *model) {
    model->monitor.had_vcc = ocs_model_has_vcc(model);
    ocs_glass_rules_changed(model);
    remember_registers(model);
}

void ocs_monitor_events(ocs_model *model, unsigned events) {
    if (events & OCS_EVENT_WORD) {
        bool is_late = ocs_model_is_late(model);
        if (is_late) {
            ocs_knowledge_before_word(model);
        }
        word_received(model);
        if (is_late) {
            ocs_knowledge_after_word(model);
        }
    }
    if (events != OCS_EVENT_WORD) {
        ocs_i2c_rules_events(model, events);
        ocs_bus_rules_events(model, events);
    }
}

void ocs_monitor_reset(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    if (setup_changed(model)) {
        monitor->setup_undone = ocs_mark_now(model);
        monitor->undone_by_supply = !(model->pins & OCS_PIN_VDD);
        memcpy(monitor->undone_setup, monitor->previous, OCS_REG_COUNT);
    }
    ocs_doubts_settle(model, OCS_USE_SETTINGS | OCS_USE_REGULATOR, OCS_WARNING);
    ocs_stray_rules_finish(model);
    ocs_knowledge_complete(model);
    monitor->bits_in_reset = monitor->stray_parameters = 0;
    monitor->words_since_select = monitor->lost_bytes = 0;
    monitor->last_was_ram_write = monitor->awaits_payload = monitor->may_be_in_pixels = false;
    monitor->previous_byte = 0;
    monitor->scroll_is_set_up = monitor->was_initialised = false;
    monitor->staged_gray.is_set = monitor->setup_change.is_set = false;
    monitor->window.is_set = monitor->remap.is_set = monitor->single_scroll.is_set = false;
    monitor->ram_was_drawn = monitor->was_set_up = false;
    ocs_power_registers_changed(model);
    ocs_glass_rules_changed(model);
    remember_registers(model);
}

void ocs_monitor_finish(ocs_model *model) {
    /* The chip is left as that reset or setting made it, for whatever comes next. */
    ocs_doubts_settle(model, OCS_USE_RESET | OCS_USE_DISPLAY, OCS_ERROR);
    ocs_doubts_settle(model, model->monitor.doubted_uses, OCS_WARNING);
    check_setup(model);
    ocs_silence_rules_finish(model);
    (model->config.bus == OCS_BUS_I2C ? ocs_i2c_rules_finish : ocs_bus_rules_finish)(model);
    ocs_command_rules_finish(model);
    ocs_stray_rules_finish(model);
    ocs_power_finish(model);
    ocs_supply_rules_finish(model);
    ocs_hints_finish(model);
    ocs_glass_rules_finish(model);
}
