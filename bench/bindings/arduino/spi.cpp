/* An SPI unit and the display. Each board's SPIClass sets the unit up in its own way. */
#include "board.h"

#include <algorithm>

using namespace ocs_arduino;

static bool has_spi_display() {
    return board().display && board().bus == Bus::spi;
}

static bool is_wired(const SpiUnit &unit) {
    return has_spi_display() && (wires_of(unit.sclk) & OCS_IO_SCLK) &&
           (wires_of(unit.mosi) & OCS_IO_SDIN);
}

/* Only begin() makes the pins outputs. */
static bool drives_display(const SpiUnit &unit) {
    return is_wired(unit) && unit.is_on && board().pins[unit.sclk].mode.is_output &&
           board().pins[unit.mosi].mode.is_output;
}

void ocs_arduino::refresh_spi(const SpiUnit &unit) {
    if (drives_display(unit)) {
        ocs_display_set_spi_mode(display_now(), unit.mode, unit.lowest_bit_first);
    }
}

/* Whether the display is selected, and nothing has been set up to clock it. */
static bool waits_for_clock() {
    const auto drives_clock = [](const Pin &pin) {
        return (pin.wired & OCS_IO_SCLK) && pin.mode.is_output;
    };
    return has_spi_display() && !(ocs_display_pins(board().display) & OCS_IO_CS) &&
           std::none_of(std::begin(board().pins), std::end(board().pins), drives_clock);
}

static void explain_silence(const SpiUnit &unit) {
    if (is_wired(unit) && !(unit.is_on && board().pins[unit.sclk].mode.is_output)) {
        add_finding("expect.state", "SPI.transfer() sends nothing without SPI.begin()");
    } else if (is_wired(unit)) {
        add_finding("expect.state", "SPI.transfer() sends nothing, since MOSI is no output");
    } else if (unit.is_on && (unit.sclk == no_pin || unit.mosi == no_pin)) {
        remark("SPI lacks its clock or data pin; a later pinMode takes a pin from it");
    } else if (unit.is_on && waits_for_clock()) {
        remark("SPI sends on sclk=" + std::to_string(unit.sclk) +
               " sdin=" + std::to_string(unit.mosi) + ", but the display is wired to other pins");
    }
}

static void select(const SpiUnit &unit, bool is_selected) {
    if (unit.is_on && unit.drives_ss && unit.ss != no_pin && !board().pins[unit.ss].is_gpio) {
        board().pins[unit.ss].latch = !is_selected;
        refresh_pin(static_cast<uint8_t>(unit.ss));
    }
}

void ocs_arduino::spi_transfer(const SpiUnit &unit, const uint8_t *sent, uint8_t *received,
                               size_t count) {
    if (count == 0) {
        return;
    }
    const uint32_t hertz = unit.source_hertz / unit.divider;
    select(unit, true);
    if (drives_display(unit)) {
        ocs_display_set_clock(display_now(), hertz);
        is_in_long_call = true;
        ocs_display_spi_write(board().display, sent, count);
        is_in_long_call = false;
        end_if_due(Moment::any);
    } else {
        explain_silence(unit);
        idle(8 * second / hertz * static_cast<int64_t>(count));
    }
    select(unit, false);
    if (received) {
        const bool is_high = unit.miso != no_pin && level_of(static_cast<uint8_t>(unit.miso));
        memset(received, is_high ? 0xFF : 0x00, count);
    }
}

uint32_t ocs_arduino::spi_transfer_word(const SpiUnit &unit, uint32_t value, size_t size) {
    uint8_t bytes[sizeof value] = {};
    for (size_t i = 0; i < size; i++) {
        bytes[i] = lowByte(value >> 8 * (unit.lowest_bit_first ? i : size - 1 - i));
    }
    spi_transfer(unit, bytes, bytes, size);
    return bytes[0] ? UINT32_MAX : 0; /* MISO keeps one level */
}
