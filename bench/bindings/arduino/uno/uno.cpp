/* An Uno's profile and its analog inputs. */
#include "../board.h"

using namespace ocs_arduino;

/* 9, D9 or A0. */
static int find_pin(const char *name) {
    int letter = toupper(static_cast<unsigned char>(name[0]));
    int number = parse_pin_number(name + (letter == 'A' || letter == 'D'));
    if (number != no_pin && letter == 'A') {
        return number + A0 <= A7 ? number + A0 : no_pin;
    }
    return number <= UINT8_MAX ? number : no_pin;
}

static bool is_flash_pin(unsigned /*number*/) {
    return false;
}

static PinMode mode_of(uint8_t code) {
    return {code != INPUT && code != INPUT_PULLUP, false, code == INPUT_PULLUP};
}

/* The inverse of digitalPinToInterrupt. A bare 2 or 3 is taken as that pin too. */
static int pin_of_interrupt(int number) {
    if (number < 2) {
        return number < 0 ? no_pin : number + 2;
    }
    const int pin = number % OCS_HOST_PINS;
    remark("the handler for pin " + std::to_string(pin) +
           " runs here, but not on an Uno, whose only interrupts are 0 (pin 2) and 1 (pin 3)");
    return pin;
}

static constexpr Profile uno() {
    Profile board = {};
    board.host = {find_pin, "dc=9 or res=A0", SCK, MOSI, SCL, SDA};
    board.output_count = OCS_HOST_PINS;
    board.is_flash_pin = is_flash_pin;
    board.mode_of = mode_of;
    board.latch_is_pull_up = true;
    board.pin_of_interrupt = pin_of_interrupt;
    board.level_triggers[LOW] = LOW;
    board.level_triggers[HIGH] = -1;
    board.spi_source_hertz = F_CPU;
    board.spi_divider = 4;
    board.int_bits = 16;
    board.double_is_float = true;
    board.has_minimal_printf = true;
    return board;
}

constexpr Profile ocs_arduino::profile = uno();

HardwareSerial Serial;

int analogRead(uint8_t number) {
    const int64_t conversion = 13 * 8 * microsecond;
    idle(conversion);
    return board().pins[number < A0 ? number + A0 : number].input.value_or(0);
}
