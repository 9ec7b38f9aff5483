/* The ESP32 core's SPIClass. Objects of one bus share a unit. */
#include "../board.h"

#include <SPI.h>

using namespace ocs_arduino;

SPIClass SPI(VSPI);

namespace {

/* The clock register has a prescaler of 13 bits, and a counter of 6 that divides by at least 2. */
constexpr uint32_t most_prescaler = 1 << 13, most_count = 1 << 6;

SpiUnit &unit_of(uint8_t bus) {
    return board().spis[bus != VSPI];
}

uint32_t divider_for(uint32_t most_hertz) {
    if (most_hertz >= profile.spi_source_hertz) {
        return 1;
    }
    const uint32_t least = profile.spi_source_hertz / (most_hertz + 1) + 1;
    uint32_t best = most_prescaler * most_count;
    for (uint32_t count = 2; count <= most_count; count++) {
        const uint32_t prescaler = (least + count - 1) / count;
        best = prescaler <= most_prescaler ? min(best, prescaler * count) : best;
    }
    return best;
}

int valid_pin(int number) {
    return number >= 0 && number < NUM_DIGITAL_PINS ? number : no_pin;
}

} // namespace

bool SPIClass::begin(int8_t sck, int8_t miso, int8_t mosi, int8_t ss) {
    SpiUnit &unit = unit_of(bus_);
    if (bus_ != VSPI && bus_ != HSPI) {
        remark("SPI bus " + std::to_string(bus_) + " is not modelled: use VSPI or HSPI");
        return false;
    }
    if (unit.is_on) {
        return true;
    }
    if (sck == -1 && miso == -1 && mosi == -1 && ss == -1) {
        return bus_ == VSPI ? begin(SCK, MISO, MOSI, SS) : begin(14, 12, 13, 15);
    }
    unit.sclk = valid_pin(sck);
    unit.miso = valid_pin(miso);
    unit.mosi = valid_pin(mosi);
    unit.ss = valid_pin(ss);
    claim_pin(unit.miso, false);
    claim_pin(unit.sclk, true);
    claim_pin(unit.mosi, true);
    unit.is_on = true;
    unit.lowest_bit_first = false;
    setDataMode(SPI_MODE0);
    return true;
}

void SPIClass::end() {
    SpiUnit &unit = unit_of(bus_);
    if (unit.is_on) {
        setHwCs(false);
        unit.is_on = false;
        claim_pin(unit.sclk, false);
        claim_pin(unit.mosi, false);
    }
}

void SPIClass::setHwCs(bool is_used) {
    SpiUnit &unit = unit_of(bus_);
    if (unit.is_on && unit.ss != no_pin && is_used != unit.drives_ss) {
        unit.drives_ss = is_used;
        claim_pin(unit.ss, is_used);
        board().pins[unit.ss].latch = true;
        refresh_pin(static_cast<uint8_t>(unit.ss));
    }
}

int8_t SPIClass::pinSS() {
    return static_cast<int8_t>(unit_of(bus_).ss);
}

void SPIClass::beginTransaction(SPISettings settings) {
    setFrequency(settings._clock);
    unit_of(bus_).lowest_bit_first = settings._bitOrder == SPI_LSBFIRST;
    setDataMode(settings._dataMode);
}

void SPIClass::setBitOrder(uint8_t order) {
    unit_of(bus_).lowest_bit_first = order == SPI_LSBFIRST;
    refresh_spi(unit_of(bus_));
}

void SPIClass::setDataMode(uint8_t mode) {
    unit_of(bus_).mode = mode <= SPI_MODE3 ? mode : SPI_MODE0;
    refresh_spi(unit_of(bus_));
}

void SPIClass::setFrequency(uint32_t most_hertz) {
    unit_of(bus_).divider = divider_for(most_hertz);
}

/* Bit 31 passes the clock on undivided. */
void SPIClass::setClockDivider(uint32_t clock_register) {
    const uint32_t prescaler = (clock_register >> 18) % most_prescaler + 1;
    const uint32_t count = (clock_register >> 12) % most_count + 1;
    unit_of(bus_).divider = clock_register >> 31 ? 1 : prescaler * count;
}

uint8_t SPIClass::transfer(uint8_t value) {
    return static_cast<uint8_t>(spi_transfer_word(unit_of(bus_), value, sizeof value));
}

uint16_t SPIClass::transfer16(uint16_t value) {
    return static_cast<uint16_t>(spi_transfer_word(unit_of(bus_), value, sizeof value));
}

uint32_t SPIClass::transfer32(uint32_t value) {
    return spi_transfer_word(unit_of(bus_), value, sizeof value);
}

void SPIClass::transfer(void *bytes, uint32_t count) {
    transferBytes(static_cast<uint8_t *>(bytes), static_cast<uint8_t *>(bytes), count);
}

void SPIClass::transferBytes(const uint8_t *sent, uint8_t *received, uint32_t count) {
    const std::vector<uint8_t> ones(sent ? 0 : count, 0xFF);
    spi_transfer(unit_of(bus_), sent ? sent : ones.data(), received, count);
}

void SPIClass::writePixels(const void *pixels, uint32_t size) {
    const auto *first = static_cast<const uint8_t *>(pixels);
    std::vector<uint8_t> bytes(first, first + size);
    for (size_t i = 1; i < size && !unit_of(bus_).lowest_bit_first; i += 2) {
        std::swap(bytes[i - 1], bytes[i]);
    }
    writeBytes(bytes.data(), size);
}

void SPIClass::writePattern(const uint8_t *bytes, uint8_t size, uint32_t repeats) {
    const uint8_t fifo_size = 64;
    for (uint32_t i = 0; i < repeats && size <= fifo_size; i++) {
        writeBytes(bytes, size);
    }
}
