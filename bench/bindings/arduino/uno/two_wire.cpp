/* The AVR core's TwoWire. */
#include "../board.h"

#include <Wire.h>

#include <algorithm>

using namespace ocs_arduino;

TwoWire Wire;

static WireUnit &unit() {
    return board().wires[0];
}

void TwoWire::begin_on(int sda, int scl) {
    if (sda >= 0 && scl >= 0) {
        unit().sda = static_cast<uint8_t>(sda);
        unit().scl = static_cast<uint8_t>(scl);
    }
    wire_begin(unit());
}

void TwoWire::end() {
    unit().is_on = false;
}

/* A period is 16 + 2 x TWBR cycles. The core works TWBR out with no check, and the register keeps 8
 * bits of it, so a rate that is out of reach gives quite another. A program whose F_CPU no AVR has
 * stands for another board, and gets the nearest rate. */
void TwoWire::set_clock(uint32_t hertz, uint32_t cpu_hertz) {
    const uint32_t fastest_avr = 32000000, least_cycles = 16;
    const uint32_t wanted = hertz > 0 ? cpu_hertz / hertz : UINT32_MAX;
    const uint32_t twbr = cpu_hertz <= fastest_avr
                              ? (wanted - least_cycles) / 2 & UINT8_MAX
                              : (std::clamp(wanted, least_cycles, cpu_hertz) - least_cycles) / 2;
    unit().hertz = std::max(cpu_hertz / (least_cycles + 2 * twbr), 1U);
}

void TwoWire::begin_transmission(uint8_t address, size_t capacity) {
    unit().is_transmitting = true;
    unit().address = address;
    unit().capacity = capacity;
    wire_empty_buffer(unit());
}

size_t TwoWire::write(uint8_t value) {
    if (!unit().is_transmitting || wire_put(unit(), value)) {
        return 1;
    }
    setWriteError();
    return 0;
}

size_t TwoWire::write(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        unit().hid_drop |= write(bytes[i]) == 0;
    }
    return count;
}

uint8_t TwoWire::endTransmission(uint8_t stop) {
    const uint8_t result = wire_send(unit(), stop);
    wire_empty_buffer(unit());
    unit().is_transmitting = false;
    return result;
}

uint8_t TwoWire::request(uint8_t address, uint8_t count, bool stop) {
    return static_cast<uint8_t>(wire_request(unit(), address, count, stop));
}

int TwoWire::available() {
    return wire_available(unit());
}

int TwoWire::peek() {
    return wire_peek(unit());
}

int TwoWire::read() {
    return wire_read(unit());
}
