/* The ESP32 core's SPI: two units, on any pins. The clock is 80 MHz divided by a whole number. */
#ifndef OLEDCOSIM_ARDUINO_SPI_H
#define OLEDCOSIM_ARDUINO_SPI_H

#include "../arduino/Arduino.h"

/* Libraries test for this to learn whether the sketch includes SPI.h. */
#define _SPI_H_INCLUDED
#define SPI_HAS_TRANSACTION

#define HSPI 2
#define VSPI 3

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_LSBFIRST 0
#define SPI_MSBFIRST 1

/* Values of the clock register that give an Uno's rates, from 8 MHz down. */
#define SPI_CLOCK_DIV2 0x00101001
#define SPI_CLOCK_DIV4 0x00241001
#define SPI_CLOCK_DIV8 0x004C1001
#define SPI_CLOCK_DIV16 0x009C1001
#define SPI_CLOCK_DIV32 0x013C1001
#define SPI_CLOCK_DIV64 0x027C1001
#define SPI_CLOCK_DIV128 0x04FC1001

class SPISettings {
  public:
    constexpr SPISettings(uint32_t most_hertz, uint8_t order, uint8_t mode)
        : _clock(most_hertz), _bitOrder(order), _dataMode(mode) {
    }
    constexpr SPISettings() : SPISettings(1000000, SPI_MSBFIRST, SPI_MODE0) {
    }

    uint32_t _clock;
    uint8_t _bitOrder, _dataMode;
};

class SPIClass {
  public:
    constexpr SPIClass(uint8_t bus = HSPI) : bus_(bus) {
    }

    /* With no pins at all, the bus has its usual ones. Once it is on, this changes nothing. */
    bool begin(int8_t sck = -1, int8_t miso = -1, int8_t mosi = -1, int8_t ss = -1);
    void end();
    /* Has the unit hold `ss` low for each call that sends. */
    void setHwCs(bool is_used);
    int8_t pinSS();

    void beginTransaction(SPISettings settings);
    /* The settings stay in force. */
    void endTransaction() {
    }
    void setBitOrder(uint8_t order);
    void setDataMode(uint8_t mode);
    void setFrequency(uint32_t most_hertz);
    void setClockDivider(uint32_t clock_register);

    /* The display sends nothing back, so what comes in is the level of the pin MISO. */
    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    uint32_t transfer32(uint32_t value);
    /* It replaces the bytes. */
    void transfer(void *bytes, uint32_t count);
    /* Either may be NULL. FFh is then sent. */
    void transferBytes(const uint8_t *sent, uint8_t *received, uint32_t count);

    void write(uint8_t value) {
        transfer(value);
    }
    void write16(uint16_t value) {
        transfer16(value);
    }
    void write32(uint32_t value) {
        transfer32(value);
    }
    void writeBytes(const uint8_t *bytes, uint32_t count) {
        transferBytes(bytes, nullptr, count);
    }
    /* `size` bytes, as numbers of 16 bits. */
    void writePixels(const void *pixels, uint32_t size);
    /* A pattern of more than 64 bytes is not sent. */
    void writePattern(const uint8_t *bytes, uint8_t size, uint32_t repeats);

  private:
    uint8_t bus_;
};

extern SPIClass SPI;

#endif
