/* A stand-in for the Arduino core on the host: an Uno's, or an ESP32's. See arduino.md. */
#ifndef Arduino_h
#define Arduino_h

#ifdef __cplusplus
/* These have functions named round or sprintf, so they must come before the macros below. */
extern "C++" {
#include <chrono>
#include <cmath>
#include <cstdio>
}
#endif

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "avr/interrupt.h"
#include "avr/pgmspace.h"
#include "binary.h"
#include "stdlib_noniso.h"

#define LOW 0
#define HIGH 1
#define NOT_AN_INTERRUPT (-1)

/* Libraries take these for an enumeration, or test for macros. */
typedef enum BitOrder {
    LSBFIRST,
    MSBFIRST
} BitOrder;
#define LSBFIRST LSBFIRST
#define MSBFIRST MSBFIRST

typedef bool boolean;
typedef uint8_t byte;

#define PI M_PI
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER M_E
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(value) ((value) * (value))
#define constrain(value, least, most)                                                              \
    ((value) < (least) ? (least) : (value) > (most) ? (most) : (value))

#define bit(number) (1UL << (number))
#define _BV(number) (1 << (number))
#define bitRead(value, number) (1 & (value) >> (number))
#define bitSet(value, number) ((value) |= bit(number))
#define bitClear(value, number) ((value) &= ~bit(number))
#define bitToggle(value, number) ((value) ^= bit(number))
#define bitWrite(value, number, level) ((level) ? bitSet(value, number) : bitClear(value, number))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) lowByte((value) >> 8)

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) (clockCyclesPerMicrosecond() * (time))
#ifndef _NOP
#define _NOP() ((void)0) /* NOLINT(bugprone-reserved-identifier): it is avr-libc's name. */
#endif

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
/* With no PWM: the pin is high from 128 up. */
void analogWrite(uint8_t pin, int duty);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
/* No input changes during a call, so these wait for `timeout` microseconds and give 0. */
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout);
unsigned long pulseInLong(uint8_t pin, uint8_t level, unsigned long timeout);
/* `number` is that of digitalPinToInterrupt. ocs_arduino_set_input calls the handler. */
void attachInterrupt(int number, void (*handler)(void), int edge);
void detachInterrupt(int number);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned microseconds);
void yield(void);

#ifdef __cplusplus
}

extern "C++" {
#include "HardwareSerial.h"
#include "WCharacter.h"

constexpr unsigned abs(unsigned value) {
    return value;
}

constexpr unsigned long abs(unsigned long value) {
    return value;
}

constexpr uint16_t makeWord(uint8_t high, uint8_t low) {
    return static_cast<uint16_t>(high << 8 | low);
}
constexpr uint16_t makeWord(uint16_t value) {
    return value;
}
#define word(...) makeWord(__VA_ARGS__)

template <class = void> unsigned long pulseIn(uint8_t pin, uint8_t level) {
    return pulseIn(pin, level, 1000000);
}

template <class = void> unsigned long pulseInLong(uint8_t pin, uint8_t level) {
    return pulseInLong(pin, level, 1000000);
}

/* The numbers that an AVR draws. */
long random(long limit);
long random(long least, long limit);
void randomSeed(unsigned long seed);
long map(long value, long from_low, long from_high, long to_low, long to_high);

/* These are silent. */
void tone(uint8_t pin, unsigned hertz, unsigned long milliseconds = 0);
void noTone(uint8_t pin);
}
#endif

#ifdef OLEDCOSIM_ESP32
#include "../arduino_esp32/esp32-hal.h"
#else
#include "ocs_uno.h"
#endif

/* The CMake functions define OLEDCOSIM_FIRMWARE for a sketch and its libraries. Only they get the
 * board's sprintf, since a test around them may format what it likes. */
#if defined(OLEDCOSIM_FIRMWARE) && !defined(OLEDCOSIM_HOST_PRINTF) && !defined(OLEDCOSIM_ARDUINO_H)
#define OCS_HAS_BOARD_PRINTF
#undef sprintf
#undef snprintf
#define sprintf(...) ocs_arduino_sprintf(__VA_ARGS__)
#define snprintf(...) ocs_arduino_snprintf(__VA_ARGS__)
#define vsprintf(...) ocs_arduino_vsprintf(__VA_ARGS__)
#define vsnprintf(...) ocs_arduino_vsnprintf(__VA_ARGS__)
#ifdef __cplusplus
namespace std {
using ::ocs_arduino_snprintf;
using ::ocs_arduino_sprintf;
using ::ocs_arduino_vsnprintf;
using ::ocs_arduino_vsprintf;
} // namespace std
#endif
#endif

#endif
