/* The ESP32 core's TwoWire. Objects of one number share a unit. */
#include "../board.h"

#include <Wire.h>

#include <utility>

using namespace ocs_arduino;

TwoWire Wire(0), Wire1(1);

namespace {

constexpr uint8_t other_error = 4;

WireUnit &unit_of(uint8_t number) {
    return board().wires[number];
}

bool is_master(const WireUnit &unit) {
    return unit.is_on && !unit.is_slave;
}

/* The core only logs these, at a debug level that is off by default. */
bool can_call(const WireUnit &unit, uint8_t address) {
    if (!is_master(unit)) {
        const std::string cause = unit.is_on ? "Wire sends nothing, since begin(address) has made "
                                               "it a slave"
                                             : "Wire sends nothing without begin(), or once "
                                               "pinMode has taken one of its pins";
        if (is_for_display(unit, address)) {
            add_finding("firmware.clock-off", cause);
        } else {
            remark(cause);
        }
        idle();
    }
    return is_master(unit);
}

} // namespace

bool TwoWire::setPins(int sda, int scl) {
    WireUnit &unit = unit_of(number_);
    if (!unit.is_on) {
        unit.sda = sda < 0 ? unit.sda : sda;
        unit.scl = scl < 0 ? unit.scl : scl;
    }
    return !unit.is_on;
}

bool TwoWire::begin_with(int sda, int scl, uint32_t hertz, size_t default_capacity) {
    WireUnit &unit = unit_of(number_);
    if (!setPins(sda, scl)) {
        if ((sda >= 0 && sda != unit.sda) || (scl >= 0 && scl != unit.scl)) {
            remark("Wire.begin keeps the pins that it had, since the bus is on already");
        }
        return is_master(unit);
    }
    for (int pin : {unit.sda, unit.scl}) {
        if (pin == no_pin || pin >= profile.output_count) {
            remark(pin == no_pin ? "Wire1.begin fails, since that bus has no default pins"
                                 : "Wire.begin fails, since pin " + std::to_string(pin) +
                                       " cannot be an output on this board");
            return false;
        }
    }
    unit.is_slave = false;
    unit.capacity = unit.capacity > 0 ? unit.capacity : default_capacity;
    wire_begin(unit);
    return setClock(hertz);
}

bool TwoWire::begin(uint8_t /*address*/, int sda, int scl, uint32_t hertz) {
    WireUnit &unit = unit_of(number_);
    if (!unit.is_on) {
        unit.is_slave = begin(sda, scl, hertz);
    }
    return unit.is_slave;
}

bool TwoWire::end() {
    wire_drop_held(unit_of(number_));
    unit_of(number_).is_on = false;
    return true;
}

bool TwoWire::setClock(uint32_t hertz) {
    WireUnit &unit = unit_of(number_);
    if (is_master(unit)) {
        unit.hertz = hertz == 0 ? 100000 : min(hertz, 1000000U);
    }
    return is_master(unit);
}

uint32_t TwoWire::getClock() {
    return is_master(unit_of(number_)) ? unit_of(number_).hertz : 0;
}

size_t TwoWire::setBufferSize(size_t size) {
    const size_t fifo_size = 32;
    if (size < fifo_size) {
        return 0;
    }
    return unit_of(number_).capacity = size;
}

void TwoWire::beginTransmission(int address) {
    WireUnit &unit = unit_of(number_);
    wire_drop_held(unit);
    unit.address = static_cast<uint8_t>(address);
    wire_empty_buffer(unit);
}

size_t TwoWire::write(uint8_t value) {
    return unit_of(number_).is_on && wire_put(unit_of(number_), value);
}

size_t TwoWire::write(const uint8_t *bytes, size_t count) {
    return Print::write(bytes, count);
}

/* The buffer keeps its bytes until the next beginTransmission. */
uint8_t TwoWire::endTransmission(bool stop) {
    WireUnit &unit = unit_of(number_);
    if (!can_call(unit, unit.address)) {
        return other_error;
    }
    unit.is_held_back = !stop;
    return stop ? wire_send(unit, true) : 0;
}

size_t TwoWire::requestFrom(int address, size_t count, bool /*stop*/) {
    WireUnit &unit = unit_of(number_);
    const auto target = static_cast<uint8_t>(address);
    if (!can_call(unit, target) || (unit.is_held_back && target != unit.address)) {
        idle();
        return 0;
    }
    const bool writes_first = std::exchange(unit.is_held_back, false);
    if (writes_first && wire_send(unit, false) != 0) {
        count = 0;
    }
    return wire_request(unit, target, min(count, unit.capacity), true);
}

int TwoWire::available() {
    return wire_available(unit_of(number_));
}

int TwoWire::peek() {
    return wire_peek(unit_of(number_));
}

int TwoWire::read() {
    return wire_read(unit_of(number_));
}

void TwoWire::flush() {
    WireUnit &unit = unit_of(number_);
    wire_drop_held(unit);
    wire_empty_buffer(unit);
    unit.received.clear();
    unit.read_count = 0;
}
