/* The AVR core's SPI. The clock is F_CPU divided by 2, 4 and so on up to 128. */
#ifndef OLEDCOSIM_ARDUINO_SPI_H
#define OLEDCOSIM_ARDUINO_SPI_H

#include "Arduino.h"

/* Libraries test for this to learn whether the sketch includes SPI.h. */
#define _SPI_H_INCLUDED
#define SPI_HAS_TRANSACTION 1
#define SPI_HAS_NOTUSINGINTERRUPT 1
#define SPI_ATOMIC_VERSION 1

#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C

#define SPI_CLOCK_DIV2 4
#define SPI_CLOCK_DIV4 0
#define SPI_CLOCK_DIV8 5
#define SPI_CLOCK_DIV16 1
#define SPI_CLOCK_DIV32 6
#define SPI_CLOCK_DIV64 2
#define SPI_CLOCK_DIV128 3

class SPISettings {
  public:
    constexpr SPISettings(uint32_t most_hertz, uint8_t order, uint8_t mode)
        : most_hertz_(most_hertz), order_(order), mode_(mode) {
    }
    constexpr SPISettings() : SPISettings(4000000, MSBFIRST, SPI_MODE0) {
    }

  private:
    friend class SPIClass;
    uint32_t most_hertz_;
    uint8_t order_, mode_;
};

class SPIClass {
  public:
    static void begin() {
        begin_at(F_CPU);
    }
    static void end();
    static void beginTransaction(SPISettings settings);
    /* The settings stay in force. */
    static void endTransaction() {
    }
    static void usingInterrupt(uint8_t /*number*/) {
    }
    static void notUsingInterrupt(uint8_t /*number*/) {
    }

    static void setBitOrder(uint8_t order);
    static void setDataMode(uint8_t mode);
    static void setClockDivider(uint8_t code);

    /* The display sends nothing back, so what comes in is the level of the pin MISO. */
    static uint8_t transfer(uint8_t value);
    static uint16_t transfer16(uint16_t value);
    /* It replaces the bytes. */
    static void transfer(void *bytes, size_t count);

  private:
    static void begin_at(uint32_t cpu_hertz);
};

extern SPIClass SPI;

#endif
