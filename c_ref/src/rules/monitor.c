#include "rules/monitor.h"

#include <string.h>

static void remember_registers(ocs_model *model) {
    memcpy(model->monitor.previous, model->controller.reg, OCS_REG_COUNT);
}

/* Mapping, mode and drive settings: all but the pointer's, and the counters of the effects. */
static bool setup_changed(const ocs_model *model) {
    const uint8_t *now = model->controller.reg, *before = model->monitor.previous;
    size_t settings = OCS_REG_SCROLL_FRAMES - OCS_REG_COLUMN_REMAP;
    return memcmp(now + OCS_REG_COLUMN_REMAP, before + OCS_REG_COLUMN_REMAP, settings) != 0 ||
           ocs_changed(model, OCS_REG_GRAY15);
}

/* A driver may pass through bad settings on its way to good ones, so they are judged only when
 * the display comes on, RAM is written under them, or the input ends. */
static void check_setup(ocs_model *model) {
    if (model->monitor.setup_change.is_set) {
        ocs_setup_rules_check(model);
        model->monitor.setup_change.is_set = false;
    }
}

static void command_executed(ocs_model *model) {
    bool changed = setup_changed(model);
    ocs_field_rules_executed(model);
    ocs_command_rules_executed(model);
    ocs_hints_executed(model, changed);
    if (changed) {
        model->monitor.setup_change = ocs_mark_now(model);
        ocs_power_registers_changed(model);
    }
    if (ocs_changed(model, OCS_REG_DISPLAY_ON) && model->controller.reg[OCS_REG_DISPLAY_ON]) {
        ocs_power_display_in_use(model);
        check_setup(model);
    }
    remember_registers(model);
}

static void word_received(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_monitor *monitor = &model->monitor;
    monitor->saw_word = true;
    monitor->awaits_payload = false;
    monitor->last_was_ram_write = controller->effect == OCS_EFFECT_RAM_WRITE;
    ocs_command_rules_word(model);
    if (monitor->last_was_ram_write) {
        ocs_hints_ram_written(model);
        if (controller->reg[OCS_REG_DISPLAY_ON]) {
            check_setup(model);
        }
    } else if (!monitor->was_commanded && !controller->word.is_data && !controller->word.is_read) {
        monitor->was_commanded = true;
        ocs_power_first_command(model);
    }
    if (controller->executed) {
        command_executed(model);
    }
}

void ocs_monitor_init(ocs_model *model) {
    ocs_power_init(model);
    remember_registers(model);
}

void ocs_monitor_events(ocs_model *model, unsigned events) {
    if (events & OCS_EVENT_WORD) {
        word_received(model);
    }
    if (events != OCS_EVENT_WORD) {
        ocs_bus_rules_events(model, events);
    }
}

void ocs_monitor_reset(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    monitor->bits_in_reset = 0;
    monitor->last_was_ram_write = monitor->awaits_payload = false;
    monitor->scroll_is_set_up = monitor->was_initialised = false;
    monitor->staged_gray.is_set = monitor->setup_change.is_set = false;
    monitor->window.is_set = monitor->remap.is_set = false;
    monitor->ram_was_drawn = false;
    ocs_power_registers_changed(model);
    remember_registers(model);
}

void ocs_monitor_finish(ocs_model *model) {
    check_setup(model);
    ocs_bus_rules_finish(model);
    ocs_command_rules_finish(model);
    ocs_power_finish(model);
    ocs_hints_finish(model);
}
