/* The oscillator's setting, and the display timing generator. */
#include "controller/parts.h"

enum {
    LAST_DIVIDER_POWER = 10,
    PERCENT_PER_OSCILLATOR_CODE = 5
};

static unsigned divide_ratio(const ocs_controller *controller) {
    unsigned code = controller->reg[OCS_REG_DIVIDER];
    if (controller->chip->divides_by_powers) {
        return 1u << (code < LAST_DIVIDER_POWER ? code : LAST_DIVIDER_POWER);
    }
    return code + 1;
}

unsigned ocs_row_dclks(const ocs_controller *controller) {
    const ocs_chip *chip = controller->chip;
    const uint8_t *reg = controller->reg;
    if (chip->drive_clocks == 0) {
        return reg[OCS_REG_ROW_PERIOD] > 0 ? reg[OCS_REG_ROW_PERIOD] : 1;
    }
    unsigned phase1 = chip->doubles_phase1 ? 2u * reg[OCS_REG_PHASE1] + 1 : reg[OCS_REG_PHASE1];
    unsigned phases = (phase1 + reg[OCS_REG_PHASE2]) << chip->doubles_phases;
    return phases + chip->drive_clocks + reg[OCS_REG_GRAY15];
}

uint32_t ocs_controller_oscillator_hz(const ocs_controller *controller) {
    const ocs_chip *chip = controller->chip;
    int code = controller->reg[OCS_REG_OSCILLATOR];
    if (chip->oscillator_khz) {
        return chip->oscillator_khz[code] * UINT32_C(1000);
    }
    int percent = 100 + PERCENT_PER_OSCILLATOR_CODE * (code - chip->reset[OCS_REG_OSCILLATOR]);
    return chip->oscillator_hz / 100 * (uint32_t)percent;
}

/* The three chained counters, apart from the controller, so that they can be run ahead of it. */
typedef struct counters {
    uint16_t clock, dclk, slot;
} counters;

static counters counters_of(const ocs_controller *controller) {
    return (counters){controller->clock, controller->dclk, controller->slot};
}

/* The slot that ends the frame which has reached `slot`. */
static unsigned last_slot(const ocs_controller *controller, unsigned slot) {
    unsigned rows = ocs_scanned_rows(controller);
    if (slot < rows) {
        return rows - 1;
    }
    return controller->chip->row_counter_runs_on ? controller->chip->coms - 1u : slot;
}

/* Returns how many frames ended. */
static uint64_t run_counters(const ocs_controller *controller, counters *at, uint64_t clocks) {
    if (!controller->reg[OCS_REG_DISPLAY_ON]) {
        return 0;
    }
    uint64_t dclks = ocs_count(&at->clock, divide_ratio(controller), clocks);
    uint64_t rows = ocs_count(&at->dclk, ocs_row_dclks(controller), dclks);
    unsigned rows_left = last_slot(controller, at->slot) + 1 - at->slot;
    if (rows < rows_left) {
        at->slot += (uint16_t)rows;
        return 0;
    }
    at->slot = (uint16_t)((rows - rows_left) % ocs_scanned_rows(controller));
    return 1 + (rows - rows_left) / ocs_scanned_rows(controller);
}

void ocs_controller_clock(ocs_controller *controller, uint64_t clocks) {
    counters at = counters_of(controller);
    uint64_t frames = run_counters(controller, &at, clocks);
    controller->clock = at.clock;
    controller->dclk = at.dclk;
    controller->slot = at.slot;
    if (frames > 0) {
        controller->frames += frames;
        ocs_effects_run(controller, frames);
    }
}

/* A counter that is at or above its limit wraps at its next tick. */
static uint32_t ticks_before_wrap(unsigned count, unsigned limit) {
    return count < limit ? limit - 1 - count : 0;
}

static uint32_t row_clocks(const ocs_controller *controller) {
    return (uint32_t)divide_ratio(controller) * ocs_row_dclks(controller);
}

ocs_scan_place ocs_controller_scan_place(const ocs_controller *controller, uint64_t clocks) {
    counters at = counters_of(controller);
    uint64_t frames = run_counters(controller, &at, clocks);
    unsigned ratio = divide_ratio(controller);
    return (ocs_scan_place){
        .frame = controller->frames + frames,
        .slot = at.slot,
        .last_slot = (uint16_t)last_slot(controller, at.slot),
        .clocks_to_row_end = 1 + ticks_before_wrap(at.clock, ratio) +
                             ratio * ticks_before_wrap(at.dclk, ocs_row_dclks(controller)),
    };
}

uint32_t ocs_controller_clocks_to_row_end(const ocs_controller *controller) {
    return ocs_controller_scan_place(controller, 0).clocks_to_row_end;
}

uint32_t ocs_controller_clocks_to_frame_end(const ocs_controller *controller) {
    ocs_scan_place place = ocs_controller_scan_place(controller, 0);
    return place.clocks_to_row_end +
           row_clocks(controller) * (uint32_t)(place.last_slot - place.slot);
}

uint32_t ocs_controller_clocks_to_last_row(const ocs_controller *controller) {
    bool is_in_last_row = controller->slot == last_slot(controller, controller->slot);
    uint32_t rows_beyond = is_in_last_row ? ocs_scanned_rows(controller) : 0;
    return ocs_controller_clocks_to_frame_end(controller) + row_clocks(controller) * rows_beyond -
           row_clocks(controller);
}

ocs_scan ocs_controller_scan(const ocs_controller *controller) {
    const uint8_t *reg = controller->reg;
    ocs_scan scan = {
        .clock = controller->clock,
        .dclk = controller->dclk,
        .slot = controller->slot,
        .frame_clocks = row_clocks(controller) * ocs_scanned_rows(controller),
        .current = ocs_relative_current(controller),
        .fr = controller->chip->has_fr && reg[OCS_REG_DISPLAY_ON] &&
              controller->slot == last_slot(controller, controller->slot),
    };
    /* B5h: two bits a pin, of which the upper makes it an output. */
    for (unsigned pin = 0; pin < controller->chip->gpios; pin++) {
        unsigned mode = reg[OCS_REG_GPIO] >> 2 * pin & 3;
        scan.gpio_driven |= (mode >= 2) << pin;
        scan.gpio_level |= (mode == 3) << pin;
    }
    return scan;
}
