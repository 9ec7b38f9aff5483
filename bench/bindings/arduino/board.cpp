/* The life of the board. */
#include "board.h"

#include <Wire.h>

#include <set>

using namespace ocs_arduino;

Board &ocs_arduino::board() {
    static Board &only = *new Board; /* global destructors may use it too */
    return only;
}

static Bus bus_of(const char *name) {
    if (strcasecmp(name, "i2c") == 0) {
        return Bus::i2c;
    }
    return strncasecmp(name, "spi", 3) == 0 ? Bus::spi : Bus::parallel;
}

static ocs_display *fail(const std::string &reason) {
    ocs_display_close(board().display);
    board().printed_findings = 0;
    board().failure = reason;
    return board().display = nullptr;
}

/* The pins may have been set before the display came, as by a global constructor. */
static void power_up(const uint32_t *targets) {
    board().bus = bus_of(ocs_display_bus(board().display));
    board().idle_time = 0;
    for (unsigned number = 0; number < OCS_HOST_PINS; number++) {
        board().pins[number].wired = targets[number];
        board().is_in_first_reset |= (targets[number] & OCS_IO_RES) != 0;
    }
    ocs_display_delay_ms(board().display, 1);
    for (unsigned number = 0; number < OCS_HOST_PINS; number++) {
        const Pin &pin = board().pins[number];
        if (pin.wired && (pin.mode.is_output || pin.mode.pulls_up || pin.latch)) {
            refresh_pin(static_cast<uint8_t>(number));
        }
        if (pin.wired && profile.is_flash_pin(number)) {
            add_finding("firmware.pin-function", "the display is wired to pin " +
                                                     std::to_string(number) +
                                                     ", which most modules need for their flash");
        }
    }
    for (const SpiUnit &unit : board().spis) {
        refresh_spi(unit);
    }
    board().start = ocs_display_time_ps(board().display);
}

/* Tells the display what is still due to it before its run ends. */
static void settle() {
    for (WireUnit &unit : board().wires) {
        wire_settle(unit);
    }
    check_port_registers();
    display_now();
}

static void restart_as(const Board &state) {
    board() = state;
    Wire.clearWriteError();
}

/* What global constructors and the test had set up when the borrowed display came. */
static Board &board_before_loan() {
    static Board &only = *new Board;
    return only;
}

static void give_back(ocs_display *display) {
    if (board().is_borrowed && board().display == display) {
        settle();
        restart_as(board_before_loan());
    }
}

ocs_display *ocs_arduino_open(const char *chip, const char *bus, const char *pins,
                              std::vector<const char *> options) {
    give_back(board().display);
    if (board().display || !board().failure.empty()) {
        return fail("ocs_arduino_open: the run before has not been finished");
    }
    options.push_back(nullptr);
    uint32_t targets[OCS_HOST_PINS];
    if (ocs_display_open_wired(&board().display, chip, bus, options.data(), pins ? pins : "",
                               &profile.host, targets) != OCS_OK) {
        return fail(board().display ? ocs_display_message(board().display) : "out of memory");
    }
    power_up(targets);
    return board().display;
}

ocs_status ocs_arduino_attach(ocs_display *display, const char *pins) {
    give_back(board().display);
    if (board().display || !board().failure.empty()) {
        ocs_display_add_finding(
            display, "expect.state",
            "ocs_arduino_attach: the run of ocs_arduino_open has not been finished");
        return OCS_E_STATE;
    }
    uint32_t targets[OCS_HOST_PINS];
    ocs_status status = ocs_display_wire(display, pins ? pins : "", &profile.host, targets);
    if (status == OCS_OK) {
        ocs_display_on_release(display, give_back);
        board_before_loan() = board();
        board().display = display;
        board().is_borrowed = true;
        power_up(targets);
    }
    return status;
}

void ocs_arduino::print_news() {
    fputs(ocs_display_news(board().display), stdout);
    fflush(stdout);
    board().printed_findings = ocs_display_finding_count(board().display);
}

void ocs_arduino::add_finding(const char *rule, const std::string &message) {
    ocs_display_add_finding(display_now(), rule, message.c_str());
}

void ocs_arduino::remark(const std::string &text) {
    static auto &told = *new std::set<std::string>;
    if (told.insert(text).second) {
        fflush(stdout);
        fprintf(stderr, "oledcosim: %s\n", text.c_str());
    }
}

void ocs_arduino::check_port_registers() {
    for (uint32_t &levels : board().port_registers) {
        if (levels != UINT32_MAX && board().display) {
            levels = UINT32_MAX;
            add_finding("expect.state", "the program writes a port register, which is not "
                                        "modelled: the display sees none of those edges");
        }
    }
}

int ocs_arduino_finish() {
    board().end.reset();
    settle();
    ocs_display *display = board().display;
    const bool is_borrowed = board().is_borrowed;
    board().is_borrowed = false; /* the board still needs the display for its report */
    int verdict = ocs_display_finish(display);
    print_news();
    if (!display) {
        fprintf(stderr, "oledcosim: %s\n",
                board().failure.empty() ? "no display is open" : board().failure.c_str());
    }
    if (!is_borrowed) {
        ocs_display_close(display);
    }
    restart_as(Board());
    return verdict;
}

/* This runs after the program's global destructors, one of which may finish the run. */
__attribute__((destructor)) static void tell_of_unfinished_run() {
    if ((board().display && !board().is_borrowed) || !board().failure.empty()) {
        remark(
            "ocs_arduino_open began a run of its own, which ocs_arduino_finish never judged. For "
            "the driver scorecard, call ocs_arduino_attach(display, pins) in `start` instead.");
    }
}
