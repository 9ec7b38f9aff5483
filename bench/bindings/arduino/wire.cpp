/* An I2C unit with its buffers, and the display. Each board's TwoWire drives it in its own way. */
#include "board.h"

#include <algorithm>

using namespace ocs_arduino;

namespace {

constexpr uint8_t data_control = 0x40, address_not_acknowledged = 2;

bool has_i2c_display() {
    return board().display && board().bus == Bus::i2c;
}

bool is_wired(const WireUnit &unit) {
    return has_i2c_display() && (wires_of(unit.scl) & OCS_IO_SCL) &&
           (wires_of(unit.sda) & OCS_IO_SDA);
}

/* 3Ch or 3Dh, as SA0 chooses. */
bool is_display_address(uint8_t address) {
    return (address | 1) == 0x3D;
}

/* Makes the transfer if the display is on the unit's pins, and tells whether it was acknowledged.
 * An address byte has room for seven bits. */
template <class Byte>
bool transfer(const WireUnit &unit, ocs_status (*call)(ocs_display *, unsigned, Byte *, size_t),
              uint8_t address, std::vector<uint8_t> &bytes, bool stop) {
    if (!is_wired(unit)) {
        if (has_i2c_display() && is_display_address(address)) {
            remark("Wire calls a display on sda=" + std::to_string(unit.sda) +
                   " scl=" + std::to_string(unit.scl) + ", but it is wired to other pins");
        }
        idle(10 * second / unit.hertz);
        return false;
    }
    ocs_display *display = display_now();
    ocs_display_set_clock(display, unit.hertz);
    if (!stop) {
        ocs_display_i2c_omit_stop(display);
    }
    return call(display, address & 0x7F, bytes.data(), bytes.size()) == OCS_OK;
}

void report_overflow(const WireUnit &unit) {
    add_finding("i2c.overflow", "a transfer outgrows Wire's buffer, and only its first " +
                                    std::to_string(unit.capacity) + " bytes are sent");
}

void settle_overflow(WireUnit &unit) {
    if (!unit.owed.empty()) {
        report_overflow(unit);
        unit.owed.clear();
    }
}

/* Some libraries write until a byte is refused, and begin the next transfer with that one. */
void judge_overflow(WireUnit &unit) {
    if (unit.sending.size() >= unit.owed.size() &&
        std::equal(unit.owed.begin(), unit.owed.end(), unit.sending.begin())) {
        unit.owed.clear();
    }
    settle_overflow(unit);
    if (unit.dropped.size() == 1 && !unit.hid_drop && !unit.sending.empty()) {
        unit.owed = {unit.sending[0], unit.dropped[0]};
    } else if (!unit.dropped.empty()) {
        report_overflow(unit);
    }
}

} // namespace

bool ocs_arduino::is_for_display(const WireUnit &unit, uint8_t address) {
    return is_wired(unit) && is_display_address(address);
}

void ocs_arduino::wire_drop_held(WireUnit &unit) {
    if (unit.is_held_back && !unit.sending.empty() && is_for_display(unit, unit.address)) {
        add_finding("expect.state", "a write is lost: on this board endTransmission(false) sends "
                                    "nothing unless requestFrom follows it");
    }
    unit.is_held_back = false;
}

void ocs_arduino::wire_settle(WireUnit &unit) {
    settle_overflow(unit);
    wire_drop_held(unit);
}

void ocs_arduino::wire_empty_buffer(WireUnit &unit) {
    unit.sending.clear();
    unit.dropped.clear();
    unit.hid_drop = false;
}

void ocs_arduino::wire_begin(WireUnit &unit) {
    wire_empty_buffer(unit);
    unit.received.clear();
    unit.read_count = 0;
    for (int pin : {unit.sda, unit.scl}) {
        pinMode(static_cast<uint8_t>(pin), INPUT_PULLUP);
        claim_pin(pin, false);
    }
    unit.is_on = true;
}

bool ocs_arduino::wire_put(WireUnit &unit, uint8_t value) {
    if (unit.sending.size() < unit.capacity) {
        unit.sending.push_back(value);
        return true;
    }
    if (unit.dropped.size() < 2) {
        unit.dropped.push_back(value);
    }
    return false;
}

uint8_t ocs_arduino::wire_send(WireUnit &unit, bool stop) {
    bool was_acknowledged = transfer(unit, ocs_display_i2c_write, unit.address, unit.sending, stop);
    bool had_pixels = !unit.sending.empty() && unit.sending[0] == data_control;
    if (was_acknowledged) {
        judge_overflow(unit);
    }
    if (unit.owed.empty()) {
        end_if_due(had_pixels && stop ? Moment::after_pixels : Moment::any);
    }
    return was_acknowledged ? 0 : address_not_acknowledged;
}

size_t ocs_arduino::wire_request(WireUnit &unit, uint8_t address, size_t count, bool stop) {
    unit.received.resize(count);
    unit.read_count = 0;
    if (count > 0 && !transfer(unit, ocs_display_i2c_read, address, unit.received, stop)) {
        unit.received.clear();
    }
    end_if_due(Moment::any);
    return unit.received.size();
}

int ocs_arduino::wire_available(const WireUnit &unit) {
    idle();
    return static_cast<int>(unit.received.size() - unit.read_count);
}

int ocs_arduino::wire_peek(const WireUnit &unit) {
    return wire_available(unit) > 0 ? unit.received[unit.read_count] : -1;
}

int ocs_arduino::wire_read(WireUnit &unit) {
    int value = wire_peek(unit);
    unit.read_count += value >= 0;
    return value;
}
