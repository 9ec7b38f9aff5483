/* The chip's state, from the model that the engine says should answer. */
#include "lockstep/session_state.h"

static bool rtl_answers(const ocs_session *session) {
    return session->setup.engine == OCS_ENGINE_RTL;
}

const ocs_setup *ocs_session_setup(const ocs_session *session) {
    return &session->setup;
}

const ocs_model *ocs_session_model(const ocs_session *session) {
    return &session->model;
}

ocs_time ocs_session_time(const ocs_session *session) {
    return session->model.time;
}

uint64_t ocs_session_line(const ocs_session *session) {
    return session->model.line;
}

uint64_t ocs_session_words(const ocs_session *session) {
    return session->words;
}

ocs_outputs ocs_session_outputs(const ocs_session *session) {
    if (session->injector && session->injector->holds_sda) {
        return OCS_OUTPUTS_ACK;
    }
    return rtl_answers(session) ? session->rtl_outputs : session->model.outputs;
}

ocs_drive ocs_session_drive(const ocs_session *session, ocs_time time) {
    ocs_drive drive = ocs_model_drive(&session->model, time);
    if (rtl_answers(session) && drive.state != OCS_DRIVE_RELEASED) {
        drive.byte =
            session->rtl_outputs ? (uint8_t)session->rtl_outputs : ocs_rtl_word(session->rtl).byte;
    }
    return drive;
}

const uint8_t *ocs_session_registers(const ocs_session *session) {
    return rtl_answers(session) ? ocs_rtl_registers(session->rtl) : session->model.controller.reg;
}

const uint8_t *ocs_session_rtl_registers(const ocs_session *session) {
    return session->rtl ? ocs_rtl_registers(session->rtl) : NULL;
}

ocs_scan ocs_session_scan(const ocs_session *session) {
    return rtl_answers(session) ? ocs_rtl_scan(session->rtl)
                                : ocs_controller_scan(&session->model.controller);
}

const uint8_t *ocs_session_ram(ocs_session *session) {
    ocs_session_catch_up(session, session->model.time);
    if (!rtl_answers(session)) {
        return session->model.controller.ram;
    }
    ocs_rtl_ram(session->rtl, session->rtl_ram);
    return session->rtl_ram;
}

double ocs_session_frame_rate(const ocs_session *session) {
    return (double)ocs_model_clock_hz(&session->model) / ocs_session_scan(session).frame_clocks;
}

ocs_time ocs_session_time_to_fr(const ocs_session *session) {
    const ocs_model *model = &session->model;
    const ocs_controller *controller = &model->controller;
    if (!controller->reg[OCS_REG_DISPLAY_ON]) {
        return OCS_TIME_MAX;
    }
    uint32_t clocks = ocs_controller_scan(controller).fr
                          ? ocs_controller_clocks_to_row_end(controller)
                          : ocs_controller_clocks_to_last_row(controller);
    ocs_time moves_at = ocs_model_time_of_clock(model, model->clocks + clocks);
    return moves_at == OCS_TIME_MAX ? OCS_TIME_MAX : moves_at - model->oscillator.caught_up_to;
}
