/* The board's time is the display's. Every call takes some, so that any loop sees it pass. */
#include "board.h"

extern "C" {
#include "lockstep/limit.h"
#include "support/interrupt.h"
}

#include <algorithm>

using namespace ocs_arduino;

volatile std::sig_atomic_t ocs_arduino::is_alive, ocs_arduino::is_in_long_call;

int64_t ocs_arduino::now() {
    return ocs_display_time_ps(board().display) - board().start + board().idle_time;
}

ocs_display *ocs_arduino::display_now() {
    Board &state = board();
    is_alive = true;
    if (state.display && state.idle_time > 0) {
        is_in_long_call = true;
        ocs_display_delay_ns(state.display, static_cast<uint64_t>(state.idle_time + 999) / 1000);
        is_in_long_call = false;
        state.idle_time = 0;
    }
    return state.display;
}

/* A sketch can be stopped only between its calls, so it is at a pause wherever it waits or its
 * loop() returns. One that never does is stopped after pixels if it can be, or an overtime later.
 */
static int64_t stop_time(int64_t limit, Moment moment) {
    if (moment == Moment::at_rest) {
        return limit;
    }
    return ocs_limit_stop_time(limit, now()) + (moment == Moment::any ? OCS_LIMIT_OVERTIME : 0);
}

void ocs_arduino::end_if_due(Moment moment) {
    Board &state = board();
    check_port_registers();
    if (!state.is_borrowed && ocs_display_finding_count(state.display) != state.printed_findings) {
        print_news();
    }
    if (!state.end) {
        return;
    }
    if (ocs_display_ending(state.display) == OCS_END_STOPPED) {
        end_sketch(OCS_END_FINISHED);
    } else if (ocs_interrupt_signal() != 0) {
        end_sketch_by_signal();
    } else if (now() >= stop_time(*state.end, moment)) {
        end_sketch(OCS_END_LIMIT);
    }
}

/* Polling is cheap because the display hears of it only every millisecond. */
void ocs_arduino::idle(int64_t time) {
    is_alive = true;
    board().idle_time += time;
    if (board().idle_time >= millisecond) {
        display_now();
        end_if_due(Moment::at_rest);
    }
}

unsigned long millis() {
    idle();
    return static_cast<unsigned long>(now() / millisecond);
}

unsigned long micros() {
    idle();
    return static_cast<unsigned long>(now() / microsecond);
}

void yield() {
    idle();
}

/* A sketch's run ends within the delay that spans its time. */
void delay(unsigned long milliseconds) {
    int64_t time = static_cast<uint32_t>(milliseconds) * millisecond;
    if (std::optional<int64_t> end = board().end) {
        time = std::min(time, std::max(*end - now(), millisecond));
    }
    idle(std::max(time, microsecond));
}

void delayMicroseconds(unsigned microseconds) {
    idle(std::max(microseconds * microsecond, microsecond / 10));
    display_now();
    end_if_due(Moment::any);
}
