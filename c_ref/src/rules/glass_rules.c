/* Legal traffic after which a person would not see what was drawn. */
#include "controller/parts.h"
#include "rules/monitor.h"

/* A picture that a setting blanks sooner than this was never meant to be seen. */
#define GLIMPSE (20 * OCS_MS)
/* Drivers run at 60 Hz or more, and a passive matrix has no persistence. */
#define FLICKER_HZ 30

static const char *say(const char **cure, const char *cause, const char *its_cure) {
    if (cure) {
        *cure = its_cure;
    }
    return cause;
}

const char *ocs_model_darkness(const ocs_model *model, const char **cure) {
    const ocs_controller *controller = &model->controller;
    const uint8_t *reg = controller->reg;
    if (!reg[OCS_REG_DISPLAY_ON]) {
        return say(cure, "the display is off", "Send AFh.");
    }
    if (reg[OCS_REG_ENTIRE_OFF]) {
        return say(cure, "the display mode is all off",
                   "Select normal display: A6h on the SSD1322, and A4h on the others.");
    }
    if (ocs_model_clock_hz(model) == 0 && !(model->monitor.moved & OCS_PIN_CL)) {
        return say(cure, "the external clock on CL never runs", "Clock CL, or tie CLS high.");
    }
    if (ocs_chip_has_gray(controller->chip) && reg[OCS_REG_GRAY15] == 0) {
        return say(cure, "the gray table gives GS15 no pulse", "Send rising widths with B8h.");
    }
    return NULL;
}

/* Owners report that most modules stay readable, although the formulas give no current. */
const char *ocs_model_dimness(const ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    bool has_no_current =
        ocs_controller_scan(controller).current == 0 && controller->reg[OCS_REG_FADE_STEP] == 0;
    return has_no_current ? "the contrast is 0, which is dim, and dark on some modules" : NULL;
}

void ocs_glass_rules_changed(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    bool is_live = !ocs_model_darkness(model, NULL) && !ocs_model_dimness(model);
    if (is_live && !monitor->glass_is_live) {
        monitor->live_since = model->time;
    } else if (!is_live && monitor->glass_is_live &&
               (!model->controller.reg[OCS_REG_DISPLAY_ON] ||
                model->time - monitor->live_since >= GLIMPSE)) {
        monitor->unshown.is_set = false;
    }
    monitor->glass_is_live = is_live;
}

static void check_frame_rate(ocs_model *model, ocs_mark cause) {
    uint32_t hz = ocs_model_clock_hz(model);
    uint64_t clocks = ocs_controller_scan(&model->controller).frame_clocks;
    if (hz > 0 && hz < FLICKER_HZ * clocks && !model->monitor.saw_flicker) {
        model->monitor.saw_flicker = true;
        REPORT_AT(model, cause, FLICKER, OCS_NOTE,
                  SAYING("a frame takes %t, so there are fewer than %d a second",
                         NUM((ocs_time)(clocks * 1000000 / hz) * OCS_US), NUM(FLICKER_HZ)));
    }
}

/* A module's datasheet fixes its duty. A list of pins may be only part of a glass. */
static void check_mux(ocs_model *model, ocs_mark cause) {
    const ocs_panel *panel = &model->config.panel;
    unsigned scanned = ocs_scanned_rows(&model->controller);
    if (panel->width > 0 && scanned != panel->height && scanned != model->monitor.judged_mux &&
        !ocs_history_is_unknown(model)) {
        REPORT_AT(model, cause, PANEL_MUX,
                  panel->name && scanned > panel->height ? OCS_WARNING : OCS_NOTE,
                  SAYING("the MUX scans %d row%p, but the glass has %d", NUM(scanned),
                         NUM(panel->height)));
    }
    model->monitor.judged_mux = scanned;
}

void ocs_glass_rules_check(ocs_model *model) {
    if (model->controller.reg[OCS_REG_DISPLAY_ON]) {
        check_frame_rate(model, model->monitor.setup_change);
        check_mux(model, model->monitor.setup_change);
    }
}

unsigned ocs_split_pixels(const ocs_controller *controller, const ocs_panel *panel, unsigned row) {
    unsigned count = 0;
    for (unsigned x = 0; x < panel->width; x++) {
        unsigned first = ocs_panel_first_seg(panel, x);
        uint8_t level = ocs_ram_level(controller->chip, controller->ram, first, row);
        bool is_split = false;
        for (unsigned i = 1; i < panel->joined; i++) {
            is_split |= ocs_ram_level(controller->chip, controller->ram, first + i, row) != level;
        }
        count += is_split;
    }
    return count;
}

static void check_joined_segments(ocs_model *model) {
    const ocs_panel *panel = &model->config.panel;
    int16_t rows[OCS_MAX_COMS] = {0};
    unsigned count = 0;
    ocs_controller_com_rows(&model->controller, rows);
    for (unsigned y = 0; y < panel->height; y++) {
        int row = rows[panel->com[y]];
        count += row < 0 ? 0 : ocs_split_pixels(&model->controller, panel, (unsigned)row);
    }
    if (count > 0) {
        REPORT(model, SPLIT_PIXEL, OCS_NOTE,
               SAYING("in %d pixel%p the %d segments that drive it differ, so it shows their mean",
                      NUM(count), NUM(panel->joined)));
    }
}

/* Modules with the 72x40 glass are reported to have no resistor on IREF. */
static void check_reference(ocs_model *model) {
    enum {
        INTERNAL_IREF = 1 /* ADh A[4] */
    };
    const ocs_panel *panel = &model->config.panel;
    const uint8_t *reg = model->controller.reg;
    if (panel->name && panel->width == 72 && panel->height == 40 && reg[OCS_REG_DISPLAY_ON] &&
        ocs_chip_has_register(model->config.chip, OCS_REG_IREF) &&
        !(reg[OCS_REG_IREF] & INTERNAL_IREF)) {
        REPORT_AT(model, model->monitor.display_on, NO_IREF, OCS_NOTE,
                  .format = "the display is on with an external IREF, and 72x40 modules are "
                            "reported to lack its resistor, so the glass may be very dim");
    }
}

void ocs_glass_rules_finish(ocs_model *model) {
    const ocs_monitor *monitor = &model->monitor;
    const char *cure = NULL, *cause = ocs_model_darkness(model, &cure);
    bool is_unshown = monitor->unshown.is_set && !ocs_model_may_be_on(model);
    if (is_unshown && cause) {
        REPORT_AT(model, monitor->unshown, DARK, OCS_NOTE, .fix = cure,
                  SAYING("RAM is drawn, but the glass never shows it: %s", TEXT(cause)));
    } else if (is_unshown && ocs_model_dimness(model)) {
        REPORT_AT(model, monitor->unshown, DARK, OCS_NOTE, .fix = "Raise the contrast.",
                  SAYING("RAM is drawn, but %s", TEXT(ocs_model_dimness(model))));
    }
    check_reference(model);
    if (model->config.panel.joined > 1) {
        check_joined_segments(model);
    }
}
