#include "driver_suite/glass.h"

/* The RAM row in each row of the panel that is scanned. Returns how many there are. */
static unsigned shown_rows(const ocs_model *model, unsigned rows[OCS_MAX_COMS]) {
    const ocs_panel *panel = &model->config.panel;
    int16_t by_pin[OCS_MAX_COMS] = {0};
    ocs_controller_com_rows(&model->controller, by_pin);
    unsigned count = 0;
    for (unsigned y = 0; y < panel->height; y++) {
        if (by_pin[panel->com[y]] >= 0) {
            rows[count++] = (unsigned)by_pin[panel->com[y]];
        }
    }
    return count;
}

const char *ocs_glass_darkness(const ocs_session *session) {
    const ocs_model *model = ocs_session_model(session);
    const char *cause = ocs_model_darkness(model, NULL);
    unsigned rows[OCS_MAX_COMS];
    return cause || shown_rows(model, rows) > 0 ? cause : "none of its rows is scanned";
}

unsigned ocs_glass_unwritten_pixels(const ocs_session *session) {
    const ocs_model *model = ocs_session_model(session);
    const ocs_panel *panel = &model->config.panel;
    uint8_t unwritten[OCS_MAX_RAM_BYTES]; /* laid out as RAM, with those pixels lit */
    for (size_t i = 0; i < sizeof unwritten; i++) {
        unwritten[i] = model->controller.written[i] ? 0 : UINT8_MAX;
    }
    unsigned rows[OCS_MAX_COMS], height = shown_rows(model, rows), count = 0;
    for (unsigned y = 0; y < height; y++) {
        for (unsigned x = 0; x < panel->width; x++) {
            count += ocs_ram_level(model->config.chip, unwritten, panel->seg[x], rows[y]) != 0;
        }
    }
    return count;
}
