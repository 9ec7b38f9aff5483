#include "scan/rows.h"

/* A pause with a scroll or a fade in it is sampled at about this many frames. */
#define MOST_MOVING_FRAMES 4096

static ocs_glass_state state_of(const ocs_model *model) {
    if (!(model->pins & OCS_PIN_VDD)) {
        return OCS_GLASS_UNPOWERED;
    }
    if (model->controller.reg[OCS_REG_DISPLAY_ON]) {
        return ocs_model_may_have_vcc(model) ? OCS_GLASS_LIT : OCS_GLASS_NO_VCC;
    }
    return ocs_model_may_be_on(model) ? OCS_GLASS_UNKNOWN : OCS_GLASS_ASLEEP;
}

static void light_row(const ocs_row_recorder *recorder, ocs_time start, uint64_t repeats) {
    const ocs_controller *controller = &recorder->controller;
    ocs_com_set coms = ocs_controller_lit_coms(controller, controller->slot);
    ocs_lit_row row = {.start = start,
                       .duration = ocs_controller_clocks_to_row_end(controller) * recorder->period,
                       .repeats = repeats,
                       .line = recorder->line,
                       .controller = controller};
    for (unsigned com = 0; com < controller->chip->coms; com++) {
        if (coms.bits[com / 8] >> com % 8 & 1u) {
            row.coms[row.com_count++] = (uint8_t)com;
        }
    }
    ocs_controller_lit_levels(controller, controller->slot, row.levels);
    recorder->sink.take(recorder->sink.context, &row);
}

static void run_clocks(ocs_row_recorder *recorder, uint64_t clocks) {
    ocs_controller_clock(&recorder->controller, clocks);
    recorder->clocks += clocks;
}

static void light_next_row(ocs_row_recorder *recorder, uint64_t repeats) {
    run_clocks(recorder, ocs_controller_clocks_to_row_end(&recorder->controller));
    double since_known = (double)(recorder->clocks - recorder->known_clock) * recorder->period;
    light_row(recorder, recorder->known_time + (ocs_time)since_known, repeats);
}

/* Scrolls and fades repeat after a number of frames that 2, 3 and 5 divide, and a stride with those
 * factors would meet only some of their steps. */
static uint64_t stride_through(uint64_t frames) {
    uint64_t stride = 1 + frames / MOST_MOVING_FRAMES;
    while (stride % 2 == 0 || stride % 3 == 0 || stride % 5 == 0) {
        stride++;
    }
    return stride;
}

/* Passes over whole frames, from the start of one to the start of another. */
static void light_frames(ocs_row_recorder *recorder, uint64_t frames) {
    const ocs_controller *controller = &recorder->controller;
    uint32_t frame_clocks = ocs_controller_scan(controller).frame_clocks;
    uint64_t stride = ocs_controller_is_animated(controller) ? stride_through(frames) : frames;
    while (frames > 0) {
        uint64_t repeats = stride < frames ? stride : frames;
        for (uint64_t end = recorder->clocks + frame_clocks; recorder->clocks < end;) {
            light_next_row(recorder, repeats);
        }
        run_clocks(recorder, (repeats - 1) * frame_clocks);
        frames -= repeats;
    }
}

static void light_rows_until(ocs_row_recorder *recorder, uint64_t clocks) {
    const ocs_controller *controller = &recorder->controller;
    double detailed_clocks = (double)recorder->detail / recorder->period + 1;
    while (ocs_controller_clocks_to_row_end(controller) <= clocks - recorder->clocks) {
        light_next_row(recorder, 1);
        double spare_clocks = (double)(clocks - recorder->clocks) - detailed_clocks;
        if (controller->slot == 0 && spare_clocks > 0) {
            /* One frame is kept in hand, as a double cannot hold a long pause to the CLK. */
            uint64_t frames = (uint64_t)spare_clocks / ocs_controller_scan(controller).frame_clocks;
            light_frames(recorder, frames > 0 ? frames - 1 : 0);
        }
    }
}

static void run_until(ocs_row_recorder *recorder, const ocs_model *model) {
    uint64_t clocks = ocs_model_clocks_at(model, model->time);
    bool had_edges = recorder->counts_edges && clocks > recorder->clocks;
    if (had_edges && model->time > recorder->known_time) {
        recorder->period =
            (double)(model->time - recorder->known_time) / (double)(clocks - recorder->clocks);
    }
    if (recorder->state == OCS_GLASS_LIT) {
        light_rows_until(recorder, clocks);
    }
    if (had_edges) {
        recorder->known_clock = clocks;
        recorder->known_time = model->time;
    }
    run_clocks(recorder, clocks - recorder->clocks);
    recorder->time_in[recorder->state] += model->time - recorder->time;
    recorder->time = model->time;
}

static void take_state(ocs_row_recorder *recorder, const ocs_model *model) {
    bool was_lit = recorder->state == OCS_GLASS_LIT;
    recorder->state = state_of(model);
    if (!recorder->counts_edges) {
        recorder->period = (double)OCS_SECOND / ocs_model_clock_hz(model);
        recorder->known_clock = recorder->clocks + 1;
        recorder->known_time = ocs_model_time_of_clock(model, recorder->known_clock);
    }
    if (recorder->state == OCS_GLASS_LIT && !was_lit) {
        light_row(recorder, model->time, 1);
    }
}

void ocs_rows_begin(ocs_row_recorder *recorder, const ocs_model *model) {
    recorder->controller = model->controller;
    recorder->time = recorder->known_time = model->time;
    recorder->clocks = recorder->known_clock = model->clocks;
    recorder->counts_edges = ocs_model_clock_hz(model) == 0;
    recorder->period = (double)OCS_SECOND / model->config.chip->oscillator_hz;
    take_state(recorder, model);
}

void ocs_rows_follow(ocs_row_recorder *recorder, const ocs_model *model, unsigned events) {
    ocs_controller *controller = &recorder->controller;
    run_until(recorder, model);
    if (events & OCS_EVENT_RESET) {
        ocs_controller_reset(controller);
    }
    if (events & OCS_EVENT_WORD) {
        const ocs_word *word = &model->controller.word;
        recorder->line = model->line;
        if (word->is_read) {
            ocs_controller_read(controller, word->is_data);
        } else {
            ocs_controller_write(controller, word->is_data, word->byte);
        }
    }
    take_state(recorder, model);
}
