#include "lockstep/setup.h"

#include "lockstep/panel.h"
#include "support/parse.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

const char *const ocs_engine_names[] = {
    [OCS_ENGINE_LOCKSTEP] = "lockstep", [OCS_ENGINE_REF] = "ref", [OCS_ENGINE_RTL] = "rtl"};

static bool refuse_revision(const ocs_model_config *model, ocs_error *error) {
    ocs_error others = {""};
    for (ocs_revision revision = OCS_REVISION_DEFAULT + 1; revision < OCS_REVISION_COUNT;
         revision++) {
        if (ocs_chip_has_revision(model->chip, revision)) {
            ocs_fail_more(&others, ", %s", ocs_revision_name(revision));
        }
    }
    return ocs_fail(error, "the %s has no revision %s; it has %sthe default%s", model->chip->name,
                    ocs_revision_name(model->revision), others.text[0] ? "" : "only ", others.text);
}

bool ocs_check_revision_suits(const ocs_model_config *model, ocs_error *error) {
    const ocs_supplies *supplies = ocs_chip_supplies(model->chip);
    return ocs_revision_suits(model->chip, model->revision, model->vdd_millivolts) ||
           ocs_fail(error,
                    "the revision %s has the %s's AC limits for %s %s %g V, but vdd is %g V; leave "
                    "the revision out, and vdd chooses the limits",
                    ocs_revision_name(model->revision), model->chip->name, supplies->logic.name,
                    model->revision == supplies->low_logic_revision ? "up to" : "from",
                    supplies->low_logic_millivolts / 1e3, model->vdd_millivolts / 1e3);
}

bool ocs_setup_check(const ocs_setup *setup, ocs_error *error) {
    const ocs_model_config *model = &setup->model;
    if (!ocs_chip_has_bus(model->chip, model->bus)) {
        ocs_fail(error, "the %s has no %s bus; it has", model->chip->name,
                 ocs_bus_name(model->bus));
        const char *separator = "";
        for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
            if (ocs_chip_has_bus(model->chip, bus)) {
                ocs_fail_more(error, "%s %s", separator, ocs_bus_name(bus));
                separator = ",";
            }
        }
        return false;
    }
    if (!ocs_chip_has_revision(model->chip, model->revision)) {
        return refuse_revision(model, error);
    }
    return model->revision == OCS_REVISION_DEFAULT || ocs_check_revision_suits(model, error);
}

static bool fits(const char *pattern, const char *name) {
    return name != NULL && fnmatch(pattern, name, FNM_CASEFOLD) == 0;
}

/* A waiver that was written before a rule was split goes on covering both halves. */
static bool allow_pattern(const char *pattern, bool *allowed, ocs_error *error) {
    bool fits_any = false;
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        const ocs_rule_info *info = ocs_rule_get(rule);
        if (!ocs_rule_is_in(rule, OCS_CATEGORY_NO_VERDICT) &&
            (fits(pattern, info->name) || fits(pattern, info->split_from))) {
            fits_any = allowed[rule] = true;
        }
    }
    return fits_any ||
           ocs_fail(error, "no rule that can be waived fits the pattern '%.40s'", pattern);
}

bool ocs_allow_rule(const char *name, bool *allowed, ocs_error *error) {
    if (strpbrk(name, "*?[")) {
        return allow_pattern(name, allowed, error);
    }
    ocs_rule rule = OCS_RULE_COUNT;
    if (!ocs_parse_rule(name, &rule, error)) {
        return false;
    }
    if (ocs_rule_is_in(rule, OCS_CATEGORY_NO_VERDICT)) {
        return ocs_fail(error, "%s cannot be waived; %s", name,
                        rule == OCS_RULE_MISMATCH ? "the engine `ref` runs without the RTL"
                                                  : "such a run was not judged to its end");
    }
    return allow_pattern(ocs_rule_get(rule)->name, allowed, error);
}

static bool read_size(const char *text, unsigned long *width, unsigned long *height) {
    char *end = NULL;
    *width = strtoul(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || tolower((unsigned char)end[0]) != 'x' ||
        !isdigit((unsigned char)end[1])) {
        return false;
    }
    *height = strtoul(end + 1, &end, 10);
    return *end == '\0';
}

/* Where the chip has no glass of that size, or several, only the traffic can tell the pins. */
static void set_size(ocs_setup *setup, uint16_t width, uint16_t height) {
    ocs_model_config *model = &setup->model;
    ocs_panel second;
    if (ocs_named_panel_of_size(model->chip, width, height, 1, &second) ||
        !ocs_named_panel_of_size(model->chip, width, height, 0, &model->panel)) {
        model->panel = (ocs_panel){0};
        model->glass_width = width;
        model->glass_height = height;
        setup->infers_panel = true;
    }
}

bool ocs_setup_set_panel(ocs_setup *setup, const char *text, ocs_error *error) {
    const ocs_chip *chip = setup->model.chip;
    unsigned long width, height;
    setup->model.glass_width = setup->model.glass_height = 0;
    setup->infers_panel = strcasecmp(text, "auto") == 0;
    if (setup->infers_panel || ocs_panel_parse(text, chip, &setup->model.panel, error)) {
        return true;
    }
    if (!read_size(text, &width, &height)) {
        return false;
    }
    if (width == 0 || width > chip->segs || height == 0 || height > chip->coms) {
        const ocs_named_panel *named;
        ocs_fail(error, "the %s cannot drive a panel of %.40s: it has %u columns and %u rows",
                 chip->name, text, chip->segs, chip->coms);
        for (size_t i = 0; (named = ocs_named_panel_at(chip, i)); i++) {
            ocs_fail_more(error, i == 0 ? "; its named panels are %s" : ", %s", named->name);
        }
        return false;
    }
    set_size(setup, (uint16_t)width, (uint16_t)height);
    return true;
}

ocs_pins ocs_setup_idle_pins(const ocs_setup *setup) {
    ocs_pins strap = setup->model.bus == OCS_BUS_I2C && setup->sa0 ? OCS_PIN_SA0 : 0;
    return (ocs_bus_idle_pins(setup->model.bus) | strap) & ~setup->supplies_off;
}
