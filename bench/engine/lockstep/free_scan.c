/* Runs the RTL's scan with test mode off, and compares each row as it reaches the pins.
 *
 * The C model has already run a span of CLKs, and taken the word that ends it, when the RTL is
 * given them. So a copy from before the span is clocked beside the RTL. */
#include "lockstep/session_state.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Only this many CLKs at the end of a span are ticked. Test mode skips the rest. */
    MOST_TICKS = 16384,
    MOST_DARK_TICKS = 4
};

static void copy_controller(void *context, const ocs_session *session, unsigned events) {
    ocs_free_scan *scan = context;
    const ocs_controller *controller = &session->model.controller;
    if (events & (OCS_EVENT_WORD | OCS_EVENT_RESET)) {
        memcpy(&scan->controller, controller,
               offsetof(ocs_controller, ram) + ocs_chip_ram_bytes(controller->chip));
        scan->is_compared = false;
    }
}

bool ocs_free_scan_open(ocs_session *session) {
    ocs_free_scan *scan = session->free_scan = calloc(1, sizeof *scan);
    if (scan) {
        scan->controller = session->model.controller;
        ocs_session_observe(session, (ocs_observer){.context = scan, .event = copy_controller});
    }
    return scan != NULL;
}

/* The RTL's RAM may be read before or after it rotates, on the edge that does both. */
static bool may_rotate(const ocs_controller *controller) {
    return controller->reg[OCS_REG_SCROLL_ON] &&
           ocs_controller_clocks_to_frame_end(controller) == 1;
}

/* A row is compared on its first and last CLK, which pins the delay, and after each word. */
static void tick(ocs_session *session, ocs_free_scan *scan) {
    ocs_controller *controller = &scan->controller;
    unsigned slot = scan->latched_slot;
    bool is_last = slot != controller->slot;
    scan->latched_slot = controller->slot;
    if (ocs_rtl_tick(session->rtl) && (is_last || !scan->is_compared) && !may_rotate(controller)) {
        uint8_t levels[OCS_MAX_SEGS] = {0};
        ocs_controller_lit_levels(controller, slot, levels);
        ocs_compare_row(session, slot, ocs_controller_lit_coms(controller, slot), levels);
        scan->is_compared = true;
    }
    scan->is_compared &= !is_last;
    ocs_controller_clock(controller, 1);
}

void ocs_free_scan_clock(ocs_session *session, uint64_t clocks) {
    ocs_free_scan *scan = session->free_scan;
    uint64_t most = scan->controller.reg[OCS_REG_DISPLAY_ON] ? MOST_TICKS : MOST_DARK_TICKS;
    if (clocks > most) {
        ocs_rtl_clock(session->rtl, clocks - most);
        ocs_controller_clock(&scan->controller, clocks - most);
        scan->is_compared = false;
        clocks = most;
    }
    for (; clocks > 0; clocks--) {
        tick(session, scan);
    }
}
