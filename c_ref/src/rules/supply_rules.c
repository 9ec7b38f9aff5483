/* The stated voltages of the rails, against the chip's ranges. One that is not stated is 0. */
#include "oledcosim/ref/supplies.h"
#include "rules/monitor.h"

enum {
    SUBJECT_LOGIC,
    SUBJECT_PANEL,
    SUBJECT_REGULATOR
};

/* A voltage holds for the whole run, so its findings are dated at the start. */
static const ocs_mark throughout = {.is_set = true};

static const char LOGIC_FIX[] =
    "--vdd is the chip's own rail. A module that takes 5 V has a regulator: give its output.";
static const char PANEL_FIX[] =
    "--vcc is the chip's own panel rail, and not the pin that a module marks VCC.";

static void report_outside(ocs_model *model, unsigned subject, const ocs_rail *rail,
                           uint32_t millivolts, ocs_severity severity) {
    const char *fix = subject == SUBJECT_LOGIC ? LOGIC_FIX : PANEL_FIX;
    const char *format = millivolts > rail->absolute_millivolts
                             ? "the chip's own %s is %v, where it runs on %v to %v; above its "
                               "absolute maximum of %v it may be damaged"
                             : "the chip's own %s is %v, where it runs on %v to %v";
    bool may_be_modules = subject == SUBJECT_LOGIC ? millivolts > rail->max_millivolts
                                                   : millivolts < rail->min_millivolts;
    REPORT_AT(model, throughout, SUPPLY_RANGE, severity, .subject = subject,
              .fix = may_be_modules ? fix : NULL,
              SAYING(format, TEXT(rail->name), NUM(millivolts), NUM(rail->min_millivolts),
                     NUM(rail->max_millivolts), NUM(rail->absolute_millivolts)));
}

/* Shipping designs run a little high, as the Arduboy does on its battery. */
static void check_not_high(ocs_model *model, unsigned subject, const ocs_rail *rail,
                           uint32_t millivolts) {
    if (millivolts > rail->max_millivolts) {
        report_outside(model, subject, rail, millivolts,
                       millivolts > rail->absolute_millivolts ? OCS_ERROR : OCS_WARNING);
    }
}

static bool is_low(const ocs_rail *rail, uint32_t millivolts) {
    return millivolts > 0 && millivolts < rail->min_millivolts;
}

void ocs_supply_rules_begin(ocs_model *model) {
    const ocs_model_config *config = &model->config;
    const ocs_supplies *supplies = ocs_chip_supplies(config->chip);
    if (model->monitor.judged_rails) {
        return;
    }
    model->monitor.judged_rails = true;
    check_not_high(model, SUBJECT_LOGIC, &supplies->logic, config->vdd_millivolts);
    check_not_high(model, SUBJECT_PANEL, &supplies->panel, config->vcc_millivolts);
    if (is_low(&supplies->logic, config->vdd_millivolts)) {
        report_outside(model, SUBJECT_LOGIC, &supplies->logic, config->vdd_millivolts, OCS_ERROR);
    }
}

/* Only a lit glass relies on the panel's rail. Where the pump makes it, the glass gets the pump's
 * voltage whatever was stated. */
static void check_panel_not_low(ocs_model *model, bool is_in_use) {
    const ocs_model_config *config = &model->config;
    const ocs_rail *rail = &ocs_chip_supplies(config->chip)->panel;
    if (!is_low(rail, config->vcc_millivolts) || model->monitor.judged_panel_rail) {
        return;
    }
    model->monitor.judged_panel_rail = true;
    if (config->chip->has_charge_pump && !config->external_vcc) {
        REPORT_AT(model, throughout, SUPPLY_RANGE, OCS_WARNING, .subject = SUBJECT_PANEL,
                  .fix = PANEL_FIX,
                  SAYING("%s is given as %v, but the charge pump makes it, at %v or more",
                         TEXT(rail->name), NUM(config->vcc_millivolts), NUM(rail->min_millivolts)));
    } else {
        report_outside(model, SUBJECT_PANEL, rail, config->vcc_millivolts,
                       is_in_use ? OCS_ERROR : OCS_WARNING);
    }
}

/* Section 8.10 of the SSD1322 and SSD1327. The board may feed VDD as well, which no input shows. */
static void check_regulator(ocs_model *model) {
    const ocs_supplies *supplies = ocs_chip_supplies(model->config.chip);
    uint32_t millivolts = model->config.vdd_millivolts;
    if (millivolts == 0 || millivolts > supplies->regulator_millivolts ||
        !ocs_is_known_set(model, OCS_REG_VDD_REGULATOR)) {
        return;
    }
    REPORT(model, SUPPLY_RANGE, supplies->logic_is_vci ? OCS_WARNING : OCS_NOTE,
           .subject = SUBJECT_REGULATOR,
           .fix = "With VCI that low, feed VDD from outside, and switch the regulator off with "
                  "ABh 00h.",
           SAYING(supplies->logic_is_vci
                      ? "the display comes on with the VDD regulator, which needs VCI above %v, "
                        "and %s is %v"
                      : "the display comes on with the VDD regulator, which needs VCI above %v; "
                        "%s is %v, so VCI has to be a higher rail",
                  NUM(supplies->regulator_millivolts), TEXT(supplies->logic.name),
                  NUM(millivolts)));
}

void ocs_supply_rules_display_in_use(ocs_model *model) {
    check_panel_not_low(model, true);
    check_regulator(model);
}

void ocs_supply_rules_finish(ocs_model *model) {
    ocs_supply_rules_begin(model);
    check_panel_not_low(model, false);
}
