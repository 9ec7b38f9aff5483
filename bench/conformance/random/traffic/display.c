/* Traffic that makes the display do something worth comparing. */
#include "random/traffic/traffic.h"

/* Each costs two statements and two waits. */
#define MAX_CL_PERIODS 100

void ocs_do_frame(ocs_traffic *t) {
    ocs_emit_bare(t, OCS_DO_FRAME);
}

/* Every setting between RAM and the COM pins, each as often at rest as not. */
void ocs_do_mapping(ocs_traffic *t) {
    static const ocs_register switches[] = {OCS_REG_COM_REMAP, OCS_REG_COM_SPLIT, OCS_REG_COM_SWAP,
                                            OCS_REG_DUAL_COM,  OCS_REG_PARTIAL,   OCS_REG_ZOOM};
    static const ocs_register amounts[] = {OCS_REG_START_LINE, OCS_REG_OFFSET, OCS_REG_MUX};
    for (size_t i = 0; i < OCS_COUNT_OF(switches); i++) {
        ocs_set_register(t, switches[i], ocs_draw(t, 2));
    }
    for (size_t i = 0; i < OCS_COUNT_OF(amounts); i++) {
        if (ocs_one_in(t, 2)) {
            ocs_set_register(t, amounts[i], t->chip->reset[amounts[i]]);
        } else {
            ocs_shuffle_register(t, amounts[i]);
        }
    }
    if (!ocs_one_in(t, 8)) {
        ocs_set_register(t, OCS_REG_ENTIRE_ON, 0);
    }
    ocs_set_register(t, OCS_REG_DISPLAY_ON, 1);
    ocs_do_frame(t);
}

static void pulse_cl(ocs_traffic *t, uint64_t periods) {
    for (uint64_t i = 0; i < 2 * periods && i < 2 * MAX_CL_PERIODS; i++) {
        ocs_emit_pins(t, OCS_PIN_CL, ~t->model->pins);
        ocs_emit_wait(t, OCS_US);
    }
}

static void pass_clocks(ocs_traffic *t, uint64_t clocks) {
    uint32_t hz = ocs_model_clock_hz(t->model);
    if (hz == 0) {
        pulse_cl(t, clocks);
    } else {
        ocs_emit_wait(t, (ocs_time)clocks * (OCS_SECOND / hz));
    }
}

static uint64_t frame_clocks(const ocs_traffic *t) {
    return ocs_controller_scan(&t->model->controller).frame_clocks;
}

/* A few CLKs, a few frames, or a time that has nothing to do with either. */
void ocs_do_wait(ocs_traffic *t) {
    switch (ocs_draw(t, 3)) {
    case 0:
        pass_clocks(t, ocs_draw_scaled(t, 8));
        break;
    case 1:
        pass_clocks(t, ocs_draw(t, 3 * frame_clocks(t)));
        break;
    default:
        ocs_emit_wait(t, ocs_draw_scaled(t, 31) * OCS_NS);
    }
}

/* Frames so short that some end during a command, or under a few edges on CL. */
static void hurry_frames(ocs_traffic *t) {
    ocs_set_register(t, OCS_REG_DIVIDER, ocs_one_in(t, 8));
    ocs_set_register(t, OCS_REG_MUX, ocs_draw_scaled(t, 3) - 1);
    ocs_set_register(t, OCS_REG_PHASE1, ocs_draw(t, 3));
    ocs_set_register(t, OCS_REG_PHASE2, ocs_draw(t, 3));
    ocs_set_register(t, OCS_REG_ROW_PERIOD, ocs_draw(t, 8));
}

static void start_scroll(ocs_traffic *t) {
    if (!ocs_one_in(t, 16)) {
        ocs_set_register(t, OCS_REG_SCROLL_ON, 0);
    }
    if (ocs_one_in(t, 2)) {
        ocs_shuffle_register(t, OCS_REG_SCROLL_AREA_ROWS);
    }
    ocs_set_register(t, OCS_REG_GRAPHICS_WRAP, !ocs_one_in(t, 8));
    ocs_send_action(t, OCS_ACTION_SCROLL_SETUP);
    ocs_set_register(t, OCS_REG_SCROLL_ON, 1);
}

/* Scrolls or fades for some frames, and then looks at the result with all rows scanned. */
void ocs_do_animation(ocs_traffic *t) {
    uint8_t mux = t->reg[OCS_REG_MUX];
    if (ocs_one_in(t, 4)) {
        hurry_frames(t);
    }
    if (ocs_one_in(t, 2)) {
        ocs_set_register(t, OCS_REG_FADE_INTERVAL, ocs_draw_scaled(t, 4) - 1);
        ocs_set_register(t, OCS_REG_FADE_MODE, ocs_draw_between(t, 2, 3));
    }
    start_scroll(t);
    ocs_set_register(t, OCS_REG_DISPLAY_ON, 1);
    for (unsigned looks = ocs_draw_between(t, 1, 3); looks > 0; looks--) {
        uint64_t frames = ocs_draw_scaled(t, 11);
        pass_clocks(t, frames * frame_clocks(t));
        ocs_do_frame(t);
    }
    if (t->reg[OCS_REG_MUX] != mux) {
        ocs_set_register(t, OCS_REG_MUX, mux);
        ocs_do_frame(t);
    }
}
