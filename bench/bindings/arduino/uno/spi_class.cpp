/* The AVR core's SPIClass. */
#include "../board.h"

#include <SPI.h>

using namespace ocs_arduino;

SPIClass SPI;

static SpiUnit &unit() {
    return board().spis[0];
}

void SPIClass::begin_at(uint32_t cpu_hertz) {
    unit().source_hertz = cpu_hertz;
    if (unit().users++ > 0) {
        return;
    }
    if (!board().pins[SS].mode.is_output) {
        digitalWrite(SS, HIGH);
    }
    unit().is_on = true;
    for (uint8_t pin : {SS, SCK, MOSI}) {
        pinMode(pin, OUTPUT);
    }
    refresh_spi(unit());
}

void SPIClass::end() {
    unit().users -= unit().users > 0;
    if (unit().users == 0) {
        unit().is_on = false;
        refresh_pin(SCK);
        refresh_pin(MOSI);
    }
}

void SPIClass::beginTransaction(SPISettings settings) {
    uint32_t &divider = unit().divider;
    for (divider = 2; divider < 128 && unit().source_hertz / divider > settings.most_hertz_;) {
        divider *= 2;
    }
    unit().is_on = true;
    unit().lowest_bit_first = settings.order_ == LSBFIRST;
    setDataMode(settings.mode_);
}

void SPIClass::setBitOrder(uint8_t order) {
    unit().lowest_bit_first = order == LSBFIRST;
    refresh_spi(unit());
}

void SPIClass::setDataMode(uint8_t mode) {
    unit().mode = mode >> 2 & 3;
    refresh_spi(unit());
}

void SPIClass::setClockDivider(uint8_t code) {
    static const uint8_t dividers[] = {4, 16, 64, 128, 2, 8, 32, 64};
    unit().divider = dividers[code & 7];
}

void SPIClass::transfer(void *bytes, size_t count) {
    spi_transfer(unit(), static_cast<uint8_t *>(bytes), static_cast<uint8_t *>(bytes), count);
}

uint8_t SPIClass::transfer(uint8_t value) {
    return static_cast<uint8_t>(spi_transfer_word(unit(), value, sizeof value));
}

uint16_t SPIClass::transfer16(uint16_t value) {
    return static_cast<uint16_t>(spi_transfer_word(unit(), value, sizeof value));
}
