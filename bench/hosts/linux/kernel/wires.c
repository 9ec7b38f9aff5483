#include "linux/kernel/wires.h"

bool ocs_wires_open(ocs_wires *wires, ocs_session *session, const ocs_linux_board *board) {
    ocs_board_config config = {.rest = ocs_linux_board_rest(board, ocs_session_setup(session)),
                               .devices = &board->other_devices};
    *wires = (ocs_wires){0};
    ocs_board_open(&wires->board, session, &config);
    wires->master = ocs_master_attach(&wires->board);
    if (wires->master) {
        ocs_master_set_clock(wires->master, board->i2c_hertz * UINT64_C(1000));
    }
    return wires->master != NULL;
}

void ocs_wires_close(ocs_wires *wires) {
    ocs_master_close(wires->master);
}

static void report_hasty_reset(ocs_wires *wires) {
    if (wires->hasty_reset.format) {
        ocs_session_add_finding(wires->board.session, &wires->hasty_reset);
        wires->hasty_reset.format = NULL;
    }
}

void ocs_wires_settle(ocs_wires *wires) {
    ocs_board_run_until(&wires->board, wires->time);
    if (ocs_session_words(wires->board.session) > wires->words_before_reset) {
        report_hasty_reset(wires);
    }
}

void ocs_wires_finish(ocs_wires *wires) {
    ocs_wires_settle(wires);
    report_hasty_reset(wires);
}

/* How long a call takes is a guess, so it may neither fail a pulse nor vouch for one. Libraries
 * claim a line as low and raise it at once, so such a pulse counts only if a word relies on it, or
 * if it is the last. */
static void follow_reset(ocs_wires *wires) {
    const ocs_ac_limit *limit = &ocs_session_model(wires->board.session)->margins[OCS_T_RES].limit;
    ocs_time now = wires->time - wires->assumed;
    if (!(wires->board.levels & OCS_PIN_RES)) {
        wires->reset_fell = now;
    } else if (limit->use == OCS_AC_CHECKED && now - wires->reset_fell < limit->time) {
        wires->words_before_reset = ocs_session_words(wires->board.session);
        wires->hasty_reset = (ocs_finding){
            .rule = OCS_RULE_TRES,
            .severity = OCS_WARNING,
            .subject = OCS_SYMBOL_COUNT, /* apart from the model's own findings */
            .time = wires->time,
            .since = wires->time - (now - wires->reset_fell),
            .limit = limit->time,
            .format = "the program does not wait while RES# is low, so a fast host may miss the %t "
                      "of tRES",
            .arguments = {{limit->time}},
            .fix = "Sleep before raising RES#.",
            .is_late = true};
    } else {
        wires->hasty_reset.format = NULL;
    }
}

void ocs_wires_drive(ocs_wires *wires, ocs_pins driven, ocs_pins levels, ocs_pins released) {
    ocs_pins before = wires->board.levels;
    ocs_board_drive(&wires->board, wires->time, driven, levels, released);
    ocs_pins moved = before ^ wires->board.levels;
    wires->clock_edges += (moved & ocs_bus_clock(wires->board.bus)) != 0;
    if (moved & OCS_PIN_RES) {
        follow_reset(wires);
    }
}

ocs_pins ocs_wires_sample(ocs_wires *wires) {
    ocs_wires_settle(wires);
    return ocs_board_sample(&wires->board, wires->time);
}

bool ocs_wires_i2c(ocs_wires *wires, bool is_on_side_bus, uint8_t address_byte, uint8_t *bytes,
                   size_t count, bool stop) {
    ocs_wires_settle(wires);
    ocs_master_i2c_message(wires->master, is_on_side_bus, address_byte, bytes, count, stop);
    ocs_time end = ocs_session_time(wires->board.session);
    wires->time = end > wires->time ? end : wires->time;
    return ocs_master_was_acknowledged(wires->master);
}
