/* The state of the one board. */
#ifndef OCS_ARDUINO_BOARD_H
#define OCS_ARDUINO_BOARD_H

#include <oledcosim/arduino.h>
#include <oledcosim/host.h>

#include "profile.h"

#include <array>
#include <csignal>
#include <functional>
#include <optional>
#include <string>

namespace ocs_arduino {

constexpr int64_t microsecond = 1000000, millisecond = 1000 * microsecond,
                  second = 1000 * millisecond;

enum class Bus {
    parallel,
    spi,
    i2c
};

struct Pin {
    uint32_t wired = 0; /* OCS_IO_ bits */
    PinMode mode;
    bool is_gpio = false; /* pinMode has been called, and no unit has taken the pin since */
    bool latch = false;
    std::optional<int> input;
    std::function<void()> handler;
    int edge = 0;
};

constexpr int no_pin = -1;

struct SpiUnit {
    unsigned users = 0;
    bool is_on = false;
    int sclk = SCK, mosi = MOSI, miso = MISO, ss = no_pin;
    bool drives_ss = false;
    uint32_t source_hertz = profile.spi_source_hertz, divider = profile.spi_divider;
    unsigned mode = 0;
    bool lowest_bit_first = false;
};

struct WireUnit {
    bool is_on = false, is_slave = false;
    int sda = no_pin, scl = no_pin;
    uint32_t hertz = 1000000; /* an Uno's, until begin() */

    bool is_transmitting = false;
    bool is_held_back = false; /* `sending` waits for a read to follow it */
    uint8_t address = 0;
    size_t capacity = 0;
    std::vector<uint8_t> sending;
    std::vector<uint8_t> dropped; /* the first two */
    bool hid_drop = false;        /* behind a write that told of none */
    std::vector<uint8_t> owed;    /* how the next transfer must begin to make up for a drop */

    std::vector<uint8_t> received;
    size_t read_count = 0;
};

struct Board {
    Board() {
        wires[0].sda = SDA;
        wires[0].scl = SCL;
    }

    ocs_display *display = nullptr;
    bool is_borrowed = false; /* the display's owner prints its report, and closes it */
    std::string failure;      /* why there is none */
    Bus bus = Bus::spi;
    std::array<Pin, OCS_HOST_PINS> pins;
    bool is_in_first_reset = false;
    uint32_t unset_strobes = 0; /* made outputs during that reset, and not yet written */
    std::array<SpiUnit, 2> spis;
    std::array<WireUnit, 2> wires;
    /* An ESP32's port registers. They are plain memory, in which a write shows as a 0. */
    std::array<uint32_t, 2> port_registers = {UINT32_MAX, UINT32_MAX};
    unsigned analog_bits = 12;
    uint32_t random_state = 1;

    int64_t start = 0;          /* the display's time when millis() was 0 */
    int64_t idle_time = 0;      /* which the display has yet to be told of */
    std::optional<int64_t> end; /* of a sketch's run, in the board's time */
    size_t printed_findings = 0;
};

/* A function, since a library's global constructors may come before ours. */
Board &board();

/* ---- pins.cpp ---- */

/* Puts on the display what the port drives, unless a unit has the pin. */
void refresh_pin(uint8_t number);
bool level_of(uint8_t number);

/* For a unit that takes the pin over from the port, where the board keeps track of that. */
void claim_pin(int number, bool is_output);
/* The OCS_IO_ bits that the pin is wired to; none for no_pin. */
uint32_t wires_of(int number);
void attach_handler(int interrupt, std::function<void()> handler, int edge);

/* ---- spi.cpp ---- */

/* Gives the display the unit's mode, if the unit drives it. */
void refresh_spi(const SpiUnit &unit);
/* `sent` may be `received`, and the latter NULL. */
void spi_transfer(const SpiUnit &unit, const uint8_t *sent, uint8_t *received, size_t count);
/* The same for a number of `size` bytes, whose order follows that of the bits. */
uint32_t spi_transfer_word(const SpiUnit &unit, uint32_t value, size_t size);

/* ---- wire.cpp ---- */

void wire_begin(WireUnit &unit);
void wire_empty_buffer(WireUnit &unit);
/* False if the byte does not fit. */
bool wire_put(WireUnit &unit, uint8_t value);
/* Sends the buffer, and gives the result for endTransmission. */
uint8_t wire_send(WireUnit &unit, bool stop);
size_t wire_request(WireUnit &unit, uint8_t address, size_t count, bool stop);
int wire_available(const WireUnit &unit);
int wire_peek(const WireUnit &unit);
int wire_read(WireUnit &unit);
/* Whether a transfer is meant for the display, and on its pins. */
bool is_for_display(const WireUnit &unit, uint8_t address);
/* Reports a write that was held back and is now lost. */
void wire_drop_held(WireUnit &unit);
/* Reports what the unit has dropped, and can no longer make up for. */
void wire_settle(WireUnit &unit);

/* ---- format.cpp ---- */

/* As vsprintf, with the board's `long`. `is_minimal` asks for avr-libc's. */
std::string format_text(bool is_minimal, const char *format, va_list arguments);

/* ---- time.cpp ---- */

int64_t now();
/* The display, brought up to the present; NULL if there is none. */
ocs_display *display_now();
/* For a call that the display does not see. By default as long as a digitalRead on an Uno. */
void idle(int64_t time = 4 * microsecond);

/* How well a moment suits the end of a run, from the best to the worst. */
enum class Moment {
    at_rest,
    after_pixels,
    any
};
/* Prints what is new, and ends a sketch whose run is over: by its time limit, by a signal, or since
 * the display has stopped. */
void end_if_due(Moment moment);

/* For telling a sketch that has stopped: every call sets the first, and the second is set while the
 * display works on a delay or a block of any length. */
extern volatile std::sig_atomic_t is_alive, is_in_long_call;

/* ---- board.cpp ---- */

/* Prints each new finding, and what the display's report has gained. */
void print_news();
void add_finding(const char *rule, const std::string &message);
/* For what helps the user, and is no fault of the traffic. Each text is printed once. */
void remark(const std::string &text);
/* Reports a write to the port registers, if there has been one. */
void check_port_registers();

/* ---- ending.cpp ---- */

/* Ends the run as ocs_display_end does, unless `ending` is OCS_END_FINISHED, and then the program.
 */
[[noreturn]] void end_sketch(int ending, const char *message = nullptr);
[[noreturn]] void end_sketch_by_signal();
/* Calls `sketch`, and ends the run if that stops making calls, crashes or exits. */
[[noreturn]] void supervise(void (*sketch)());

} // namespace ocs_arduino

#endif
