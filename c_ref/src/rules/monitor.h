/* The protocol rules. They watch the model and never change what the chip does. */
#ifndef OCS_RULES_MONITOR_H
#define OCS_RULES_MONITOR_H

#include "report.h"
#include "rules/doubts.h"

/* monitor.c hands each happening to the files below. */
void ocs_monitor_init(ocs_model *model);
void ocs_monitor_events(ocs_model *model, unsigned events);
void ocs_monitor_assumed(ocs_model *model);
void ocs_monitor_reset(ocs_model *model);
void ocs_monitor_finish(ocs_model *model);

/* knowledge.c: what a late input has shown. The rules see a word between the two calls for it. */
void ocs_knowledge_init(ocs_model *model);
void ocs_knowledge_before_word(ocs_model *model);
void ocs_knowledge_after_word(ocs_model *model);
void ocs_knowledge_complete(ocs_model *model);

/* bus_rules.c: framing. */
void ocs_bus_rules_events(ocs_model *model, unsigned events);
void ocs_bus_rules_in_reset(ocs_model *model, ocs_pins changed);
void ocs_bus_rules_finish(ocs_model *model);

/* i2c_rules.c: addresses, control bytes, acknowledges and STOPs. */
void ocs_i2c_rules_events(ocs_model *model, unsigned events);
void ocs_i2c_rules_acknowledge(ocs_model *model);
void ocs_i2c_rules_finish(ocs_model *model);

/* silence_rules.c: an input from which nothing reaches the chip. */
void ocs_silence_rules_finish(ocs_model *model);

/* command_rules.c: words that the decoder could not use as meant, and commands out of place. */
void ocs_command_rules_word(ocs_model *model);
void ocs_command_rules_executed(ocs_model *model);
void ocs_command_rules_finish(ocs_model *model);

/* stray_rules.c: undefined opcodes that shipping drivers send, and what their parameters do.
 * The first returns whether the word is such an opcode, or an undefined parameter of one. */
bool ocs_stray_rules_word(ocs_model *model);
void ocs_stray_rules_executed(ocs_model *model);
void ocs_stray_rules_drawn(ocs_model *model);
void ocs_stray_rules_finish(ocs_model *model);

/* scroll_rules.c */
void ocs_scroll_rules_executed(ocs_model *model);

/* field_rules.c: the values in a complete command. */
void ocs_field_rules_executed(ocs_model *model);

/* setup_rules.c: settings that are judged together, once they are in use. */
void ocs_setup_rules_check(ocs_model *model);

/* power_rules.c */
void ocs_power_init(ocs_model *model);
void ocs_power_supplies_moved(ocs_model *model, ocs_pins changed);
void ocs_power_reset_pin_moved(ocs_model *model);
void ocs_power_first_command(ocs_model *model);
void ocs_power_display_in_use(ocs_model *model);
void ocs_power_ram_accessed(ocs_model *model);
void ocs_power_registers_changed(ocs_model *model);
void ocs_power_finish(ocs_model *model);

/* supply_rules.c: the stated voltages. The first comes with the first command. */
void ocs_supply_rules_begin(ocs_model *model);
void ocs_supply_rules_display_in_use(ocs_model *model);
void ocs_supply_rules_finish(ocs_model *model);

/* glass_rules.c: whether a person would see what is drawn. */
void ocs_glass_rules_changed(ocs_model *model);
void ocs_glass_rules_check(ocs_model *model);
void ocs_glass_rules_finish(ocs_model *model);

static inline void ocs_glass_rules_drawn(ocs_model *model) {
    bool may_be_shown = ocs_model_is_late(model) && !model->monitor.saw_display_switch;
    if (!model->monitor.unshown.is_set && !may_be_shown) {
        model->monitor.unshown = ocs_mark_now(model);
    }
}

/* hints.c: legal traffic with the usual signs of a driver's mistake. */
void ocs_hints_executed(ocs_model *model, bool setup_changed);
void ocs_hints_ram_written(ocs_model *model);
void ocs_hints_finish(ocs_model *model);

/* Whether the chip may have been set up before the input began. */
static inline bool ocs_history_is_unknown(const ocs_model *model) {
    return ocs_source_hides(&model->config, OCS_HIDES_START) && !model->monitor.was_reset;
}

/* Whether the input is a design's own traffic, rather than a description of some. */
static inline bool ocs_is_from_a_design(const ocs_model *model) {
    return !ocs_source_is(&model->config, OCS_SOURCE_SCRIPT);
}

/* Whether SCL and SDA are the signals that a user said they were, who may have swapped them. */
static inline bool ocs_i2c_may_be_swapped(const ocs_model *model) {
    _Static_assert(OCS_PIN_SCL == 1, "SCL is the first of pin_sources");
    const ocs_model_config *config = &model->config;
    return !ocs_source_hides(config, OCS_HIDES_TRAFFIC) &&
           (ocs_source_is(config, OCS_SOURCE_CAPTURE) ||
            (ocs_source_is(config, OCS_SOURCE_HOST) && config->pin_sources[0] != NULL));
}

/* Whether the command just executed changed this register. */
static inline bool ocs_changed(const ocs_model *model, ocs_register reg) {
    return model->controller.reg[reg] != model->monitor.previous[reg];
}

/* Whether the register was known before the command just executed, so that a change is one. */
static inline bool ocs_knew(const ocs_model *model, ocs_register reg) {
    return !model->monitor.knowledge.was_unknown[reg];
}

/* Whether the register is known to be other than 0. */
static inline bool ocs_is_known_set(const ocs_model *model, ocs_register reg) {
    return model->controller.reg[reg] && ocs_model_knows(model, reg);
}

/* The two arguments of a "%x %s" that names the latest command. */
#define COMMAND_OF(controller) NUM((controller)->bytes[0]), TEXT((controller)->command->name)

#endif
