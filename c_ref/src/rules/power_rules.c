/* Reset, and the order and delays of the supplies. A delay from OCS_NEVER always holds, so a rail
 * that the input never switches is long stable. */
#include "rules/monitor.h"

#include <string.h>

static bool uses_pump(const ocs_model *model) {
    return model->config.chip->has_charge_pump && !model->config.external_vcc;
}

/* The rail that the panel's voltage comes from. */
static ocs_pins panel_rail(const ocs_model *model) {
    return uses_pump(model) ? OCS_PIN_VBAT : OCS_PIN_VCC;
}

static const char *panel_rail_name(const ocs_model *model) {
    return uses_pump(model) ? "VBAT" : "VCC";
}

static ocs_severity off_order_severity(const ocs_model *model) {
    return model->config.chip->forgives_supply_order ? OCS_WARNING : OCS_ERROR;
}

bool ocs_model_has_vcc(const ocs_model *model) {
    const ocs_chip *chip = model->config.chip;
    bool converter_runs =
        model->controller.reg[OCS_REG_CONVERTER] &&
        (chip->has_charge_pump ? model->pins & OCS_PIN_VBAT : chip->has_converter);
    return converter_runs || (!uses_pump(model) && (model->pins & OCS_PIN_VCC));
}

void ocs_power_init(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    monitor->vdd_rose = monitor->rail_rose = monitor->vcc_lost = OCS_NEVER;
    monitor->reset_fell = model->pins & OCS_PIN_RES ? OCS_NEVER : model->time;
    monitor->had_vcc = ocs_model_has_vcc(model);
    model->config.shown_rails |= ~model->pins & OCS_PIN_SUPPLIES;
}

static void check_on_delay(ocs_model *model, ocs_time since, ocs_time least, unsigned step,
                           const char *what) {
    if (model->time - since < least && !ocs_source_hides(&model->config, OCS_HIDES_TIMES)) {
        REPORT(model, ON_DELAY, OCS_WARNING, .subject = step,
               SAYING("%s is %t, where the power-on sequence asks for %t", TEXT(what),
                      NUM(model->time - since), NUM(least)));
    }
}

enum {
    STEP_RESET_START,
    STEP_RESET_END,
    STEP_VCC,
    STEP_COMMAND,
    STEP_DISPLAY,
    STEP_UNSEEN
};

static void rail_rose(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    ocs_time after_reset = uses_pump(model) ? 0 : model->config.chip->power.reset_to_vcc;
    bool awaits_reset =
        monitor->vdd_rose != OCS_NEVER && !monitor->was_reset && (model->pins & OCS_PIN_RES);
    monitor->rail_rose = model->time;
    if (!(model->pins & OCS_PIN_VDD) && !model->config.chip->forgives_supply_order) {
        REPORT(model, ON_ORDER, OCS_ERROR, .fix = "Switch VDD on first.",
               SAYING("%s comes on before VDD", TEXT(panel_rail_name(model))));
    } else if (after_reset > 0 && awaits_reset) {
        bool is_seen = !ocs_source_hides(&model->config, OCS_HIDES_RESET_PIN);
        REPORT(model, ON_ORDER, is_seen ? OCS_ERROR : OCS_NOTE, .subject = 1,
               .format = is_seen ? "VCC comes on before RES# has been low"
                                 : "VCC must follow a reset, which this input cannot show");
    } else if (after_reset > 0 && monitor->reset_fell <= monitor->vdd_rose) {
        /* A chip with no power does not see RES# fall. */
        check_on_delay(model, monitor->vdd_rose,
                       model->config.chip->power.vdd_to_reset + after_reset, STEP_VCC,
                       "with RES# low from power-up, the wait from VDD to VCC");
    } else {
        check_on_delay(model, monitor->reset_fell, after_reset, STEP_VCC,
                       "the wait from RES# falling to VCC");
    }
}

static void report_vdd_first(ocs_model *model) {
    REPORT_AT(model, model->monitor.vdd_fell, OFF_ORDER, off_order_severity(model),
              SAYING("VDD goes off before %s", TEXT(panel_rail_name(model))));
}

static void vdd_fell(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    ocs_time least = model->config.chip->power.vcc_to_vdd_off;
    bool shows_rail = model->config.shown_rails & panel_rail(model);
    monitor->vdd_fell = ocs_mark_now(model);
    if (shows_rail && (model->pins & panel_rail(model))) {
        report_vdd_first(model);
    } else if (!shows_rail && model->controller.reg[OCS_REG_DISPLAY_ON]) {
        REPORT(model, OFF_ORDER, OCS_WARNING, .subject = 1, .fix = "Send AEh first.",
               .format = "VDD goes off while the display is on");
    } else if (model->time - monitor->vcc_lost < least &&
               !ocs_source_hides(&model->config, OCS_HIDES_TIMES)) {
        REPORT(model, OFF_DELAY, OCS_WARNING,
               SAYING("VDD goes off %t after VCC, where the power-off sequence asks for %t",
                      NUM(model->time - monitor->vcc_lost), NUM(least)));
    }
    monitor->was_reset = monitor->was_commanded = monitor->saw_unwritten = false;
    memset(model->controller.written, 0, sizeof model->controller.written);
}

/* SSD1315 section 6.9.2 and SSD1306 section 8.9 have 8Dh 10h between AEh and the end of VBAT. The
 * SH1106's sequence has no such step. */
static void check_pump_is_off(ocs_model *model) {
    const uint8_t *reg = model->controller.reg;
    if (uses_pump(model) && !model->config.chip->forgives_supply_order && reg[OCS_REG_CONVERTER] &&
        !reg[OCS_REG_DISPLAY_ON]) {
        REPORT(model, OFF_ORDER, OCS_WARNING, .subject = 2,
               .fix = "Send 8Dh 10h after AEh, and wait about 100 ms before VBAT goes.",
               .format = "VBAT goes off while the charge pump is enabled");
    }
}

void ocs_power_supplies_moved(ocs_model *model, ocs_pins changed) {
    ocs_pins rose = changed & model->pins, fell = changed & ~model->pins;
    /* Only now does the input show that this rail outlasted VDD. */
    if ((fell & ~model->config.shown_rails & panel_rail(model)) &&
        !((model->pins | fell) & OCS_PIN_VDD) && model->monitor.vdd_fell.is_set) {
        report_vdd_first(model);
    }
    model->config.shown_rails |= changed & OCS_PIN_SUPPLIES;
    if (rose & OCS_PIN_VDD) {
        model->monitor.vdd_rose = model->time;
    }
    if (rose & panel_rail(model)) {
        rail_rose(model);
    }
    if ((fell & panel_rail(model)) && model->controller.reg[OCS_REG_DISPLAY_ON] &&
        !ocs_model_has_vcc(model)) {
        REPORT(model, OFF_ORDER, off_order_severity(model), .subject = 1, .fix = "Send AEh first.",
               SAYING("%s goes off while the display is on", TEXT(panel_rail_name(model))));
    }
    if (fell & OCS_PIN_VBAT) {
        check_pump_is_off(model);
    }
    /* The panel discharges from here, even if a pump is set to run once the display is on. */
    if ((fell & panel_rail(model)) && model->monitor.had_vcc) {
        model->monitor.vcc_lost = model->time;
    }
    ocs_power_registers_changed(model);
    if (fell & OCS_PIN_VDD) {
        vdd_fell(model);
    }
}

/* RES# may fall before t0 has passed, as long as it then stays low for t1 beyond it. */
void ocs_power_reset_pin_moved(ocs_model *model) {
    const ocs_power_sequence *sequence = &model->config.chip->power;
    ocs_monitor *monitor = &model->monitor;
    if (!(model->pins & OCS_PIN_RES)) {
        monitor->reset_fell = model->time;
        return;
    }
    if (!(model->pins & OCS_PIN_VDD)) {
        return;
    }
    if (!monitor->was_reset && monitor->vdd_rose != OCS_NEVER) {
        check_on_delay(model, monitor->reset_fell, sequence->first_reset, STEP_RESET_END,
                       "the first RES# pulse");
        check_on_delay(model, monitor->vdd_rose, sequence->vdd_to_reset + sequence->first_reset,
                       STEP_RESET_START, "the time from VDD to the end of the reset");
    }
    monitor->was_reset = true;
}

/* If VDD came on as the input began, its waits would be too short. */
static void note_unseen_waits(ocs_model *model) {
    const ocs_power_sequence *sequence = &model->config.chip->power;
    ocs_time least = sequence->vdd_to_command > 0 ? sequence->vdd_to_command
                                                  : sequence->vdd_to_reset + sequence->first_reset;
    if (ocs_source_hides(&model->config, OCS_HIDES_TIMES)
            ? least > 0
            : model->monitor.vdd_rose == OCS_NEVER && model->time < least) {
        REPORT(model, ON_DELAY, OCS_NOTE, .subject = STEP_UNSEEN,
               .fix = "Check that wait by other means, or have the input switch VDD on.",
               SAYING("the power-on waits cannot be judged: commands must follow VDD by %t, and "
                      "the input does not show VDD coming on",
                      NUM(least)));
    }
}

void ocs_power_first_command(ocs_model *model) {
    const ocs_monitor *monitor = &model->monitor;
    if (!monitor->was_reset && !ocs_source_hides(&model->config, OCS_HIDES_RESET_PIN)) {
        REPORT(model, NO_RESET, ocs_history_is_unknown(model) ? OCS_NOTE : OCS_WARNING,
               .format =
                   "commands arrive before any RES# pulse, so a real chip's state is unknown");
    }
    check_on_delay(model, monitor->vdd_rose, model->config.chip->power.vdd_to_command, STEP_COMMAND,
                   "the wait from VDD to the first command");
    note_unseen_waits(model);
}

void ocs_power_display_in_use(ocs_model *model) {
    const ocs_chip *chip = model->config.chip;
    model->monitor.display_on = ocs_mark_now(model);
    check_on_delay(model, model->monitor.rail_rose, chip->power.vcc_to_display, STEP_DISPLAY,
                   "the wait from the panel's supply to AFh");
    if (chip->needs_init && !model->monitor.was_initialised) {
        REPORT(model, NO_INIT, ocs_history_is_unknown(model) ? OCS_NOTE : OCS_WARNING,
               .format = "the display comes on with no ADh since reset");
    }
}

/* SSD1327 sections 8.10 and 10.1.11. VDD may come from outside, which no input shows. */
void ocs_power_ram_accessed(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    const uint8_t *reg = model->controller.reg;
    if (reg[OCS_REG_VDD_REGULATOR] || !model->config.chip->reset[OCS_REG_VDD_REGULATOR]) {
        monitor->used_regulator |= ocs_model_knows(model, OCS_REG_VDD_REGULATOR);
    } else if (!monitor->saw_unpowered_ram) {
        monitor->saw_unpowered_ram = true;
        bool is_external = reg[OCS_REG_DISPLAY_ON] && !monitor->used_regulator;
        ocs_doubt_hold(
            model, is_external || monitor->used_regulator ? OCS_USE_AT_ONCE : OCS_USE_REGULATOR,
            FINDING_AT(*model, UNPOWERED_RAM, is_external ? OCS_NOTE : OCS_WARNING,
                       SAYING("RAM is %s while ABh has the VDD regulator off",
                              TEXT(model->controller.word.is_read ? "read" : "written"))));
    }
}

/* A display that is switched on without the regulator evidently has an external VDD. */
static void follow_regulator(ocs_model *model) {
    const uint8_t *reg = model->controller.reg;
    if (reg[OCS_REG_VDD_REGULATOR]) {
        model->monitor.saw_unpowered_ram = false;
        model->monitor.used_regulator |=
            reg[OCS_REG_DISPLAY_ON] && ocs_model_knows(model, OCS_REG_VDD_REGULATOR);
        ocs_doubts_settle(model, OCS_USE_REGULATOR, OCS_WARNING);
    } else if (reg[OCS_REG_DISPLAY_ON]) {
        ocs_doubts_settle(model, OCS_USE_REGULATOR, OCS_NOTE);
    }
}

/* SSD1306 section 8.9 has one sequence for each source. The pump runs only with the display on. */
static void check_one_source(ocs_model *model) {
    const uint8_t *reg = model->controller.reg;
    bool has_both = model->config.chip->has_charge_pump && model->config.external_vcc &&
                    (model->pins & OCS_PIN_VCC) && reg[OCS_REG_CONVERTER] &&
                    reg[OCS_REG_DISPLAY_ON];
    if (has_both && !model->monitor.had_two_sources) {
        REPORT(model, TWO_SOURCES, OCS_WARNING,
               .format = "the charge pump runs while an external VCC is on");
    }
    model->monitor.had_two_sources = has_both;
}

static void report_no_vcc(ocs_model *model, ocs_severity severity, const char *outcome) {
    bool pump_is_at_fault = uses_pump(model) && (model->pins & OCS_PIN_VBAT);
    REPORT_AT(model, model->monitor.without_vcc, NO_VCC, severity,
              .fix = pump_is_at_fault ? model->config.chip->pump_advice
                                      : "Switch the panel's supply on before AFh.",
              SAYING("the display is on with %s, %s",
                     TEXT(pump_is_at_fault ? "the charge pump off" : "no VCC"), TEXT(outcome)));
    model->monitor.without_vcc.is_set = false;
}

void ocs_power_registers_changed(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    bool has_vcc = ocs_model_has_vcc(model), is_on = model->controller.reg[OCS_REG_DISPLAY_ON];
    if (monitor->had_vcc && !has_vcc && ocs_knew(model, OCS_REG_CONVERTER)) {
        monitor->vcc_lost = model->time;
    }
    monitor->had_vcc = has_vcc;
    follow_regulator(model);
    check_one_source(model);
    if (is_on && has_vcc) {
        monitor->was_lit = true;
        if (monitor->without_vcc.is_set) {
            report_no_vcc(model, OCS_WARNING, "and stays dark until that changes");
        }
    } else if (is_on && !monitor->without_vcc.is_set) {
        monitor->without_vcc = ocs_mark_now(model);
        /* What the input shows later would not say how things stood now. */
        if (!ocs_is_grounded(model, &(ocs_finding){.rule = OCS_RULE_NO_VCC})) {
            report_no_vcc(model, OCS_NOTE, "");
        }
    }
}

void ocs_power_finish(ocs_model *model) {
    const ocs_monitor *monitor = &model->monitor;
    bool is_on = model->controller.reg[OCS_REG_DISPLAY_ON];
    ocs_time delay = model->config.chip->power.display_to_live;
    if (monitor->without_vcc.is_set) {
        bool is_dark = (is_on || !monitor->was_lit) && !ocs_history_is_unknown(model);
        report_no_vcc(model, is_dark ? OCS_ERROR : OCS_WARNING, "so the glass is dark");
    }
    if (is_on && model->time - monitor->display_on.time < delay &&
        !ocs_source_hides(&model->config, OCS_HIDES_TIMES)) {
        REPORT_AT(
            model, monitor->display_on, NOT_LIVE, OCS_NOTE,
            SAYING("the outputs are live %t after this AFh (tAF), and the input ends after %t",
                   NUM(delay), NUM(model->time - monitor->display_on.time)));
    }
}
