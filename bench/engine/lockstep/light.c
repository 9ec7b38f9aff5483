/* Joins the recorder of lit rows to the exposure and the meter, where the setup asks for them. */
#include "lockstep/panel.h"
#include "lockstep/session_state.h"

#include <stdlib.h>

/* Inferring a glass reads all of RAM, so it is done about once a refresh at most. */
#define GLASS_LIFETIME (10 * OCS_MS)

static void take_row(void *context, const ocs_lit_row *row) {
    ocs_session *session = context;
    ocs_light *light = session->light;
    if (light->exposure && !ocs_exposure_add(light->exposure, row)) {
        session->lost_finding = true;
    }
    if (light->meter) {
        ocs_ammeter_add(light->meter, row);
    }
}

bool ocs_light_open(ocs_session *session, ocs_error *error) {
    const ocs_setup *setup = &session->setup;
    if (setup->exposure == 0 && !setup->is_metered) {
        return true;
    }
    if (ocs_source_hides(&setup->model, OCS_HIDES_TIMES)) {
        return ocs_fail(error, "%s needs real times, and this input has none",
                        setup->is_metered ? "--current or --wear" : "--exposure");
    }
    ocs_light *light = session->light = calloc(1, sizeof *light);
    if (!light ||
        (setup->exposure > 0 &&
         !(light->exposure = ocs_exposure_open(setup->model.chip, setup->exposure))) ||
        (setup->is_metered && !(light->meter = calloc(1, sizeof *light->meter)))) {
        return ocs_fail_memory(error);
    }
    light->recorder.sink = (ocs_row_sink){take_row, session};
    light->recorder.detail = setup->exposure;
    return true;
}

void ocs_light_close(ocs_light *light) {
    if (light) {
        ocs_exposure_close(light->exposure);
        free(light->meter);
        free(light);
    }
}

/* The meter counts the same glass as the pictures show. */
static void set_glass(ocs_session *session, ocs_panel *glass) {
    ocs_light *light = session->light;
    ocs_session_panel(session, (ocs_look){.infers_panel = session->setup.infers_panel}, glass);
    ocs_ammeter_set_glass(light->meter, session->setup.model.chip, glass);
    light->glass_at = session->model.time;
    light->glass_words = session->words;
}

void ocs_light_begin(ocs_session *session) {
    ocs_panel glass;
    if (session->light->meter) {
        set_glass(session, &glass);
    }
    ocs_rows_begin(&session->light->recorder, &session->model);
}

void ocs_light_follow(ocs_session *session, unsigned events) {
    ocs_light *light = session->light;
    bool is_switched_on = session->model.controller.reg[OCS_REG_DISPLAY_ON] &&
                          !light->recorder.controller.reg[OCS_REG_DISPLAY_ON];
    if (light->meter && session->setup.infers_panel && session->words != light->glass_words &&
        (is_switched_on || session->model.time - light->glass_at >= GLASS_LIFETIME)) {
        ocs_panel glass;
        set_glass(session, &glass);
    }
    ocs_rows_follow(&light->recorder, &session->model, events);
}

ocs_power ocs_session_power(const ocs_session *session) {
    return ocs_power_of(session->light->meter, &session->light->recorder);
}

ocs_time ocs_session_wear(ocs_session *session, ocs_image *picture) {
    ocs_panel glass;
    set_glass(session, &glass);
    double share = ocs_ammeter_wear(session->light->meter, session->setup.model.chip, picture);
    ocs_panel_show(&glass, picture);
    return (ocs_time)(share * (double)session->light->recorder.time_in[OCS_GLASS_LIT]);
}
