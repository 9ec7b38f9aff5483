/* The named pins of an ESP32 development board. A pin is its GPIO number. */
#ifndef Pins_Arduino_h
#define Pins_Arduino_h

#include <stdint.h>

#define NUM_DIGITAL_PINS 40
#define digitalPinToInterrupt(pin) ((pin) < NUM_DIGITAL_PINS ? (pin) : -1)
#define digitalPinHasPWM(pin) ((pin) < 34)

#ifndef LED_BUILTIN
#define LED_BUILTIN 2
#endif
#define BUILTIN_LED LED_BUILTIN

static const uint8_t TX = 1, RX = 3, SDA = 21, SCL = 22, SS = 5, MOSI = 23, MISO = 19, SCK = 18;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35, A10 = 4, A11 = 0,
                     A12 = 2, A13 = 15, A14 = 13, A15 = 12, A16 = 14, A17 = 27, A18 = 25, A19 = 26;
static const uint8_t T0 = 4, T1 = 0, T2 = 2, T3 = 15, T4 = 13, T5 = 12, T6 = 14, T7 = 27, T8 = 33,
                     T9 = 32;
static const uint8_t DAC1 = 25, DAC2 = 26;

#endif
