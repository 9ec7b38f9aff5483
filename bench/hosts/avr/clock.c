/* Cycles as time, through the prescaler CLKPR, and the alarms that keep time without them. */
#include "avr/board.h"

enum {
    CLKPCE = 1 << 7,
    CLKPS = 0x0F,
    MAX_SHIFT = 8,
    CKDIV8_SHIFT = 3,
    /* No AVR with CLKPR is rated above 20 MHz, so a faster clock has not been divided by 8. */
    MOST_DIVIDED_FREQUENCY = 20000000 >> CKDIV8_SHIFT,
    UNLOCKED_CYCLES = 4,
    /* simavr's ADC divides by the whole number of its conversions in a second. */
    LEAST_FREQUENCY = 128 * 25
};

/* The cycle may be a little early, and is never late. */
static void plan(ocs_avr_board *board) {
    ocs_avr_clock *clock = &board->clock;
    clock->next_alarm = OCS_TIME_MAX;
    for (unsigned i = 0; i < OCS_ALARM_COUNT; i++) {
        if (clock->alarms[i] < clock->next_alarm) {
            clock->next_alarm = clock->alarms[i];
        }
    }
    ocs_time wait = clock->next_alarm - ocs_avr_now(board);
    uint64_t period = (clock->period + (clock->remainder > 0)) << clock->shift;
    clock->alarm_cycle = board->avr->cycle + (wait > 0 ? ((uint64_t)wait - 1) / period + 1 : 0);
    board->until = 0;
}

void ocs_avr_set_alarm(ocs_avr_board *board, ocs_avr_alarm alarm, ocs_time time) {
    board->clock.alarms[alarm] = time;
    if (time < board->clock.next_alarm) {
        plan(board);
    }
}

ocs_avr_alarm ocs_avr_take_alarm(ocs_avr_board *board) {
    for (ocs_avr_alarm alarm = 0; alarm < OCS_ALARM_COUNT; alarm++) {
        if (board->clock.alarms[alarm] <= ocs_avr_now(board)) {
            board->clock.alarms[alarm] = OCS_AVR_NO_ALARM;
            return alarm;
        }
    }
    plan(board);
    return OCS_ALARM_COUNT;
}

static void begin_epoch(ocs_avr_board *board, ocs_time time, unsigned shift) {
    ocs_avr_clock *clock = &board->clock;
    ocs_avr_catch_up(board);
    clock->epoch = board->avr->cycle;
    clock->epoch_time = time;
    clock->shift = shift;
    uint32_t hertz = board->config.hertz >> shift;
    board->avr->frequency = hertz > LEAST_FREQUENCY ? hertz : LEAST_FREQUENCY;
    plan(board);
}

void ocs_avr_stop_clock(ocs_avr_board *board) {
    ocs_time now = ocs_avr_now(board), alarm = board->clock.next_alarm;
    board->clock.is_stopped = true;
    begin_epoch(board, alarm > now ? alarm : now, board->clock.shift);
}

bool ocs_avr_choose_ckdiv8(ocs_avr_config *config, ocs_avr_ckdiv8 given, ocs_error *error) {
    int fuse = config->firmware->low_fuse, mask = config->mcu.family->ckdiv8;
    if (!mask && given == OCS_CKDIV8_ON) {
        return ocs_fail(error, "--ckdiv8: this MCU has no such fuse");
    }
    config->ckdiv8 = given;
    if (given == OCS_CKDIV8_UNKNOWN && fuse >= 0 && mask) {
        config->ckdiv8 = fuse & mask ? OCS_CKDIV8_OFF : OCS_CKDIV8_ON; /* 0 is programmed */
    }
    if (config->ckdiv8 == OCS_CKDIV8_ON && config->hertz <= MOST_DIVIDED_FREQUENCY) {
        config->hertz <<= CKDIV8_SHIFT;
    }
    return true;
}

/* A write to CLKPR sets the divisor anew, so the rate after it depends on the one at reset. */
static void tell_of_unknown_fuse(ocs_avr_board *board) {
    if (board->config.ckdiv8 != OCS_CKDIV8_UNKNOWN ||
        board->config.hertz > MOST_DIVIDED_FREQUENCY || board->clock.has_told_of_fuse) {
        return;
    }
    board->clock.has_told_of_fuse = true;
    ocs_avr_wires_note(
        board, (ocs_finding){.rule = OCS_RULE_UNMODELLED,
                             .format = "the firmware sets CLKPR, and its file has no fuses: if "
                                       "CKDIV8 is programmed, as on a new chip, the MCU runs 8 "
                                       "times as fast from here on as these times assume",
                             .fix = "Tell `oledcosim avr` which, with --ckdiv8 on or off."});
}

static void write_prescaler(const ocs_avr_hook *hook, uint8_t value) {
    ocs_avr_board *board = hook->board;
    ocs_avr_clock *clock = &board->clock;
    if (value == CLKPCE) {
        clock->unlocked_until = board->avr->cycle + UNLOCKED_CYCLES + 1;
    } else if (!(value & CLKPCE) && board->avr->cycle < clock->unlocked_until) {
        clock->unlocked_until = 0;
        tell_of_unknown_fuse(board);
        *hook->reg = value & CLKPS;
        begin_epoch(board, ocs_avr_now(board), *hook->reg < MAX_SHIFT ? *hook->reg : MAX_SHIFT);
    }
}

void ocs_avr_clock_reset(ocs_avr_board *board) {
    begin_epoch(board, ocs_avr_now(board),
                board->config.ckdiv8 == OCS_CKDIV8_ON ? CKDIV8_SHIFT : 0);
}

void ocs_avr_clock_attach(ocs_avr_board *board) {
    ocs_avr_clock *clock = &board->clock;
    clock->period = (uint64_t)OCS_SECOND / board->config.hertz;
    clock->remainder = (uint64_t)OCS_SECOND % board->config.hertz;
    clock->epoch_time = OCS_AVR_START_UP;
    for (unsigned i = 0; i < OCS_ALARM_COUNT; i++) {
        clock->alarms[i] = OCS_AVR_NO_ALARM;
    }
    ocs_avr_on_write(board, board->family->clkpr, write_prescaler, NULL);
}
