/* Takes frames at chosen times, and whenever a refresh shows a new picture. */
#include "lockstep/session_state.h"

#include <string.h>

/* How soon to look when no refresh can be foreseen, because CLK comes as edges. */
#define UNCLOCKED_REFRESH (10 * OCS_MS)

static void choose_next(ocs_watch *watch) {
    watch->next =
        watch->count > 0 && watch->times[0] < watch->refresh ? watch->times[0] : watch->refresh;
}

void ocs_session_watch(ocs_session *session, const ocs_time *times, size_t count,
                       bool every_change) {
    session->watch.times = times;
    session->watch.count = count;
    session->watch.every_change = every_change;
    choose_next(&session->watch);
}

/* A host that follows FR starts its next picture as FR rises, so a chip that has FR is looked at
 * then: its last row has just been lit. Any other is looked at as its frame ends. */
static ocs_time next_look(const ocs_session *session) {
    const ocs_model *model = &session->model;
    const ocs_controller *controller = &model->controller;
    if (session->setup.exposure > 0) {
        return model->time + session->setup.exposure;
    }
    if (!controller->reg[OCS_REG_DISPLAY_ON]) {
        return model->time;
    }
    if (ocs_model_clock_hz(model) == 0) {
        return model->time + UNCLOCKED_REFRESH;
    }
    uint32_t clocks = controller->chip->has_fr ? ocs_controller_clocks_to_last_row(controller)
                                               : ocs_controller_clocks_to_frame_end(controller);
    ocs_time time = ocs_model_time_of_clock(model, model->clocks + clocks);
    return time == OCS_TIME_MAX ? OCS_TIME_MAX + 1 : time;
}

void ocs_watch_note_change(ocs_session *session) {
    ocs_watch *watch = &session->watch;
    bool is_off = !session->model.controller.reg[OCS_REG_DISPLAY_ON];
    bool darkens_at_once = is_off && session->setup.exposure == 0;
    watch->had_change = true;
    if ((watch->refresh == OCS_NO_WATCH || darkens_at_once) && !(watch->is_dark && is_off)) {
        ocs_session_catch_up(session, session->model.time);
        watch->refresh = next_look(session);
        choose_next(watch);
    }
}

/* Keeps the frame at the pins, or its exposure, and returns whether it is new. */
static bool keep_frame(ocs_session *session) {
    ocs_watch *watch = &session->watch;
    const ocs_chip *chip = session->setup.model.chip;
    ocs_image exposed;
    const uint8_t *frame = exposed.levels;
    if (session->setup.exposure > 0) {
        ocs_session_shaded_frame(session, (ocs_look){0}, &exposed);
    } else {
        frame = ocs_session_render(session);
    }
    size_t size = (size_t)chip->segs * chip->coms;
    uint8_t fade_step = session->model.controller.reg[OCS_REG_FADE_STEP];
    bool is_new = memcmp(frame, watch->last_frame, size) != 0 || fade_step != watch->last_fade_step;
    memcpy(watch->last_frame, frame, size);
    watch->last_fade_step = fade_step;
    return is_new;
}

static void take_frame_if_changed(ocs_session *session) {
    ocs_watch *watch = &session->watch;
    const ocs_controller *controller = &session->model.controller;
    /* An exposure with a change in it is a blend, so the next will differ from it. */
    bool is_blend = session->setup.exposure > 0 && watch->had_change;
    bool is_new = keep_frame(session);
    watch->refresh = OCS_NO_WATCH;
    watch->is_dark = !controller->reg[OCS_REG_DISPLAY_ON] && !is_blend;
    for (size_t i = 0; is_new && i < session->observer_count; i++) {
        if (session->observers[i].refresh) {
            session->observers[i].refresh(session->observers[i].context, session);
        }
    }
    if (is_blend || ocs_controller_is_animated(controller)) {
        ocs_watch_note_change(session);
    }
    watch->had_change = false;
}

void ocs_watch_until(ocs_session *session, ocs_time time) {
    ocs_watch *watch = &session->watch;
    while (watch->next <= time && !session->has_stopped) {
        ocs_session_catch_up(session,
                             watch->next > session->model.time ? watch->next : session->model.time);
        if (watch->next == watch->refresh) {
            take_frame_if_changed(session);
        } else {
            watch->times++;
            watch->count--;
            ocs_session_take_frame(session);
        }
        choose_next(watch);
    }
}

/* A chosen time past the end of the input lets the chip run on until then. */
void ocs_watch_finish(ocs_session *session) {
    ocs_watch *watch = &session->watch;
    if (watch->count > 0) {
        ocs_watch_until(session, watch->times[watch->count - 1]);
    }
    if (watch->refresh != OCS_NO_WATCH && !session->mismatched) {
        take_frame_if_changed(session);
    }
}
