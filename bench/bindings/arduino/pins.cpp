/* Digital and analog pins, and their interrupts. */
#include "board.h"

#include <algorithm>

using namespace ocs_arduino;

static bool belongs_to_unit(int number) {
    const auto has_spi_pin = [number](const SpiUnit &unit) {
        return unit.is_on && (number == unit.sclk || number == unit.mosi);
    };
    const auto has_wire_pin = [number](const WireUnit &unit) {
        return unit.is_on && (number == unit.sda || number == unit.scl);
    };
    return std::any_of(std::begin(board().spis), std::end(board().spis), has_spi_pin) ||
           std::any_of(std::begin(board().wires), std::end(board().wires), has_wire_pin);
}

static bool is_driving(const Pin &pin) {
    return pin.mode.is_output && !(pin.mode.is_open_drain && pin.latch);
}

/* An input whose pull-up is on counts as driven high. */
static bool is_high(const Pin &pin) {
    return is_driving(pin) || profile.latch_is_pull_up ? pin.latch : pin.mode.pulls_up;
}

int ocs_arduino::parse_pin_number(const char *digits) {
    size_t length = strspn(digits, "0123456789");
    return length == 0 || length > 3 || digits[length] != '\0' ? no_pin : std::stoi(digits);
}

uint32_t ocs_arduino::wires_of(int number) {
    return number >= 0 && number < OCS_HOST_PINS ? board().pins[number].wired : 0;
}

void ocs_arduino::refresh_pin(uint8_t number) {
    const Pin &pin = board().pins[number];
    if (!pin.wired || !board().display || belongs_to_unit(number)) {
        idle();
        return;
    }
    if (!is_driving(pin) && !is_high(pin)) {
        ocs_display_release_pins(display_now(), pin.wired);
        end_if_due(Moment::any);
        return;
    }
    uint32_t mask = pin.wired, levels = is_high(pin) ? mask : 0;
    board().unset_strobes &= ~mask;
    if (board().is_in_first_reset && (levels & OCS_IO_RES)) {
        board().is_in_first_reset = false;
        ocs_display_set_pin(display_now(), board().unset_strobes, 0);
    }
    uint32_t before = ocs_display_pins(board().display);
    ocs_display_set_port(display_now(), mask, levels);
    bool ends_data =
        (before & OCS_IO_DC) && (levels & ~before & OCS_IO_CS || mask & ~levels & OCS_IO_DC);
    end_if_due(ends_data ? Moment::after_pixels : Moment::any);
}

bool ocs_arduino::level_of(uint8_t number) {
    const Pin &pin = board().pins[number];
    uint32_t levels;
    if (pin.wired && ocs_display_get_port(display_now(), &levels) == OCS_OK) {
        return levels & pin.wired;
    }
    return pin.input && !is_driving(pin) ? *pin.input != 0 : is_high(pin);
}

/* A pin has one owner. An I2C unit that loses one of its two stops. */
static void take_from_units(int number) {
    for (SpiUnit &unit : board().spis) {
        for (int *pin : {&unit.sclk, &unit.mosi}) {
            *pin = unit.is_on && *pin == number ? no_pin : *pin;
        }
    }
    for (WireUnit &unit : board().wires) {
        unit.is_on &= number != unit.sda && number != unit.scl;
    }
}

void ocs_arduino::claim_pin(int number, bool is_output) {
    if (number >= 0 && profile.has_pin_owners) {
        take_from_units(number);
        Pin &pin = board().pins[number];
        pin.is_gpio = false;
        pin.mode = {};
        pin.mode.is_output = is_output && number < profile.output_count;
    }
}

/* A strobe that is made an output and then set high latches a word, which nobody means as traffic.
 * So while the chip is still in its first reset, it falls only if it is left low. */
void pinMode(uint8_t number, uint8_t code) {
    Pin &pin = board().pins[number];
    const PinMode mode = profile.mode_of(code);
    if (mode.is_output && number >= profile.output_count) {
        if (pin.wired) {
            add_finding("firmware.pin-function",
                        "pin " + std::to_string(number) + " cannot be an output on this board");
        }
        idle();
        return;
    }
    claim_pin(number, false);
    pin.is_gpio = true;
    pin.mode = mode;
    if (!mode.is_output && profile.latch_is_pull_up) {
        pin.latch = mode.pulls_up;
    }
    uint32_t strobes = pin.wired & (OCS_IO_RD | OCS_IO_WR);
    if (strobes && mode.is_output && !pin.latch && board().is_in_first_reset) {
        board().unset_strobes |= strobes;
        return;
    }
    refresh_pin(number);
}

void digitalWrite(uint8_t number, uint8_t level) {
    Pin &pin = board().pins[number];
    if (profile.has_pin_owners && !pin.is_gpio) {
        if (pin.wired) {
            remark("the core ignores digitalWrite on pin " + std::to_string(number) +
                   " until pinMode has made it a GPIO");
        }
        idle();
        return;
    }
    pin.latch = level != LOW;
    refresh_pin(number);
}

int digitalRead(uint8_t number) {
    idle();
    return level_of(number);
}

void analogWrite(uint8_t number, int duty) {
    pinMode(number, OUTPUT);
    digitalWrite(number, duty >= 128);
}

void tone(uint8_t number, unsigned /*hertz*/, unsigned long /*milliseconds*/) {
    pinMode(number, OUTPUT);
}

void noTone(uint8_t number) {
    digitalWrite(number, LOW);
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value) {
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, order == LSBFIRST ? i : 7 - i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

/* These three are weak, since a program may bring its own, which give it a sensor's readings. */
__attribute__((weak)) uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order) {
    uint8_t value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        bitWrite(value, order == LSBFIRST ? i : 7 - i, digitalRead(data_pin));
        digitalWrite(clock_pin, LOW);
    }
    return value;
}

__attribute__((weak)) unsigned long pulseIn(uint8_t /*pin*/, uint8_t /*level*/,
                                            unsigned long timeout) {
    delay(timeout / 1000);
    idle(static_cast<int64_t>(timeout % 1000) * microsecond);
    return 0;
}

__attribute__((weak)) unsigned long pulseInLong(uint8_t pin, uint8_t level, unsigned long timeout) {
    return pulseIn(pin, level, timeout);
}

void ocs_arduino::attach_handler(int interrupt, std::function<void()> handler, int edge) {
    const int number = profile.pin_of_interrupt(interrupt);
    if (number != no_pin) {
        board().pins[number].handler = std::move(handler);
        board().pins[number].edge = edge;
    }
}

void attachInterrupt(int number, void (*handler)(), int edge) {
    attach_handler(number, handler, edge);
}

void detachInterrupt(int number) {
    attach_handler(number, nullptr, 0);
}

void ocs_arduino_set_input(uint8_t number, int value) {
    Pin &pin = board().pins[number];
    bool before = level_of(number);
    pin.input = value;
    bool after = level_of(number);
    if (pin.handler && before != after &&
        (pin.edge == CHANGE || pin.edge == (after ? RISING : FALLING) ||
         pin.edge == profile.level_triggers[after])) {
        const std::function<void()> handler = pin.handler; /* it may detach itself */
        handler();
    }
}
