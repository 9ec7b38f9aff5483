/* Joins the ports and the serial units into the MCU's pins, and puts those on the board's wires. */
#include "avr/board.h"

static void end_if_stopped(ocs_avr_board *board) {
    if (board->wires.has_stopped) {
        board->ending = "was stopped";
        board->until = 0;
    }
}

void ocs_avr_wires_begin(ocs_avr_board *board) {
    const ocs_setup *setup = ocs_session_setup(board->session);
    ocs_board_config config = {.rest = ocs_pin_map_rest(&board->config.map, &board->scheme, setup),
                               .devices = &board->config.devices,
                               .backdates_first_levels = true};
    ocs_board_open(&board->wires, board->session, &config);
}

/* An input whose PORT bit is set has its pull-up on, and so counts as driven high. */
static inline void drive(ocs_avr_board *board, avr_cycle_count_t cycle) {
    const ocs_avr_mux *mux = &board->mux;
    ocs_pins is_output = mux->is_output | mux->taken;
    ocs_pins by_unit = mux->taken | (mux->lent & is_output);
    ocs_pins high = (mux->port_is_high & ~by_unit) | (mux->unit_is_high & by_unit);
    if (board->config.recording) {
        ocs_avr_trial_drive(board, ocs_avr_time(board, cycle), is_output, high);
        return;
    }
    ocs_pins driven = is_output | high;
    ocs_board_drive(&board->wires, ocs_avr_time(board, cycle), driven, high,
                    ~(driven | board->config.map.tied));
}

static inline void log_place(ocs_avr_board *board) {
    ocs_trail *trail = ocs_place_log_add(&board->calls.log, &board->wires);
    if (trail) {
        ocs_avr_take_trail(board, trail);
    }
}

void ocs_avr_wires_update(ocs_avr_board *board, avr_cycle_count_t cycle) {
    drive(board, cycle);
    log_place(board);
    end_if_stopped(board);
}

void ocs_avr_shift_until(ocs_avr_board *board, ocs_spi_shifter *shifter, avr_cycle_count_t cycle) {
    if (!ocs_spi_is_due(shifter, (int64_t)cycle)) {
        return;
    }
    do {
        ocs_spi_step step = ocs_spi_take_step(shifter);
        board->mux.unit_is_high = (board->mux.unit_is_high & ~step.mask) | step.levels;
        drive(board, (avr_cycle_count_t)step.time);
    } while (ocs_spi_is_due(shifter, (int64_t)cycle));
    log_place(board);
    end_if_stopped(board);
}

/* The port's synchronizer samples half a cycle before the instruction begins. */
ocs_pins ocs_avr_wires_sample(ocs_avr_board *board, ocs_pins inputs) {
    ocs_board *wires = &board->wires;
    ocs_avr_catch_up(board);
    if (!ocs_bus_is_parallel(wires->bus) || !(inputs & OCS_PIN_D)) {
        return ocs_board_levels(wires, ocs_avr_now(board));
    }
    ocs_time time = ocs_avr_now(board) - (ocs_time)(board->clock.period << board->clock.shift) / 2;
    return ocs_board_read_data(wires, time > wires->changed_at ? time : wires->changed_at);
}

static void add_finding(ocs_avr_board *board, ocs_finding finding, ocs_severity severity) {
    ocs_avr_catch_up(board);
    ocs_board_flush(&board->wires);
    end_if_stopped(board);
    finding.severity = severity;
    finding.time = ocs_avr_now(board);
    if (finding.rule != OCS_RULE_NO_TRAFFIC) { /* that one is of the whole run */
        ocs_avr_blame_here(board);
    }
    ocs_session_add_finding(board->session, &finding);
}

void ocs_avr_wires_report(ocs_avr_board *board, ocs_finding finding) {
    add_finding(board, finding, ocs_rule_get(finding.rule)->severity);
}

void ocs_avr_wires_note(ocs_avr_board *board, ocs_finding finding) {
    add_finding(board, finding, OCS_NOTE);
}
