/* CLK: tick by tick, or any span of time in a few by advancing the RTL's counters in strides. */
#include "rtl/instance.h"

#include <algorithm>
#include <numeric>

namespace {

/* As ocs_pkg::Test*. */
enum counter : uint8_t {
    NONE,
    CLOCK,
    DCLK,
    SLOT,
    SCROLL,
    FADE
};

/* Below this, plain ticks are as quick as strides. */
constexpr uint64_t few_clocks = 4;
/* An effect repeats from its 32nd step at the latest. That is also the length of a blink. */
constexpr uint64_t settling_steps = 32;

void select(ocs_rtl *rtl, counter which, uint64_t stride) {
    Vocs_chip &chip = rtl->chip;
    if (chip.test_counter_i != which || chip.test_stride_i != stride) {
        chip.test_counter_i = which;
        chip.test_stride_i = stride;
        rtl->pulse(chip.test_clk_i);
    }
}

void pulse_clk(ocs_rtl *rtl) {
    rtl->pulse(rtl->chip.cls_i != 0 ? rtl->chip.osc_i : rtl->chip.cl_i);
}

/* A stride must not pass the counter's wrap. */
void advance(ocs_rtl *rtl, counter which, uint64_t stride) {
    if (stride != 0) {
        select(rtl, which, which == NONE ? 0 : stride);
        pulse_clk(rtl);
    }
}

uint64_t until_wrap(uint64_t count, uint64_t limit) {
    return count < limit ? limit - count : 1;
}

/* Gives `frames` frame ends to one effect, whose state repeats every `period` steps. */
void run_effect(ocs_rtl *rtl, counter which, uint64_t count, uint64_t step_frames, uint64_t period,
                uint64_t frames) {
    if (step_frames == 0) {
        return;
    }
    uint64_t first = until_wrap(count, step_frames);
    if (frames >= first) {
        advance(rtl, which, first);
        frames -= first;
        uint64_t steps = frames / step_frames;
        if (steps > settling_steps) {
            steps = settling_steps + (steps - settling_steps) % period;
        }
        for (; steps != 0; steps--) {
            advance(rtl, which, step_frames);
        }
        frames %= step_frames;
    }
    advance(rtl, which, frames);
}

/* Scrolling and fading share no state, so each can run by itself. */
void run_frames(ocs_rtl *rtl, uint64_t frames) {
    const Vocs_chip &chip = rtl->chip;
    const uint8_t *reg = ocs_rtl_registers(rtl);
    uint64_t rows = reg[OCS_REG_SCROLL_VERTICAL] != 0 ? reg[OCS_REG_SCROLL_AREA_ROWS] : 0;
    run_effect(rtl, SCROLL, reg[OCS_REG_SCROLL_FRAMES], chip.probe_scroll_frames_o,
               std::lcm<uint64_t>(chip.probe_scroll_segs_o, std::max<uint64_t>(rows, 1)), frames);
    run_effect(rtl, FADE, reg[OCS_REG_FADE_FRAMES], chip.probe_fade_frames_o, settling_steps,
               frames);
}

/* Chips differ in where a row counter past the MUX code wraps, and no port tells, so such rows go
 * one at a time. Returns the clocks that are left. */
uint64_t run_out_rows(ocs_rtl *rtl, uint64_t row_clocks, uint64_t clocks) {
    const Vocs_chip &chip = rtl->chip;
    for (; chip.probe_slot_o >= chip.probe_frame_rows_o && clocks >= row_clocks;
         clocks -= row_clocks) {
        advance(rtl, SLOT, 1);
    }
    return clocks;
}

/* Finishes the DCLK, the row and the frame as far as `clocks` reaches, runs whole frames, and
 * then spends the rest on rows, DCLKs and CLKs. */
void fast_forward(ocs_rtl *rtl, uint64_t clocks) {
    const Vocs_chip &chip = rtl->chip;
    constexpr unsigned links = 3;
    const counter counters[links] = {CLOCK, DCLK, SLOT};
    const uint64_t limits[links] = {chip.probe_dclk_clocks_o, chip.probe_row_dclks_o,
                                    chip.probe_frame_rows_o};
    const uint64_t units[links + 1] = {1, limits[0], limits[0] * limits[1],
                                       limits[0] * limits[1] * limits[2]};
    unsigned link = 0;
    for (; link < links; link++) {
        if (counters[link] == SLOT) {
            clocks = run_out_rows(rtl, units[link], clocks);
        }
        const uint64_t counts[links] = {chip.probe_clock_o, chip.probe_dclk_o, chip.probe_slot_o};
        uint64_t stride = counts[link] == 0 ? 0 : until_wrap(counts[link], limits[link]);
        if (clocks < (stride == 0 ? units[link + 1] : stride * units[link])) {
            break;
        }
        advance(rtl, counters[link], stride);
        clocks -= stride * units[link];
    }
    if (link == links) {
        run_frames(rtl, clocks / units[links]);
        clocks %= units[links];
        link--;
    }
    for (unsigned lower = link + 1; lower-- != 0;) {
        advance(rtl, counters[lower], clocks / units[lower]);
        clocks %= units[lower];
    }
}

} // namespace

bool ocs_rtl_tick(ocs_rtl *rtl) {
    Vocs_chip &chip = rtl->chip;
    bool was_free = chip.test_mode_i == 0;
    if (!was_free) {
        select(rtl, NONE, 0);
        chip.test_mode_i = chip.test_slot_i = chip.test_raw_i = 0;
    }
    pulse_clk(rtl);
    return was_free;
}

void ocs_rtl_clock(ocs_rtl *rtl, uint64_t clocks) {
    rtl->chip.test_mode_i = 1;
    if (clocks <= few_clocks) {
        for (; clocks != 0; clocks--) {
            advance(rtl, NONE, 1);
        }
    } else if (ocs_rtl_registers(rtl)[OCS_REG_DISPLAY_ON] != 0) {
        fast_forward(rtl, clocks);
    }
}
