/* An Uno's named pins. Any number up to 255 is a pin too. */
#ifndef Pins_Arduino_h
#define Pins_Arduino_h

#include <stdint.h>

#define LED_BUILTIN 13
#define NUM_DIGITAL_PINS 20
#define NUM_ANALOG_INPUTS 6

#define PIN_SPI_SS 10
#define PIN_SPI_MOSI 11
#define PIN_SPI_MISO 12
#define PIN_SPI_SCK 13
#define PIN_WIRE_SDA 18
#define PIN_WIRE_SCL 19
#define PIN_A0 14
#define PIN_A1 15
#define PIN_A2 16
#define PIN_A3 17
#define PIN_A4 18
#define PIN_A5 19
#define PIN_A6 20
#define PIN_A7 21

#define analogInputToDigitalPin(input) ((input) < NUM_ANALOG_INPUTS ? (input) + PIN_A0 : -1)
#define digitalPinHasPWM(pin) ((pin) < 12 && (0xE68 >> (pin)&1))

/* Pins 2 and 3 have the interrupts 0 and 1. An Uno has no others, but the stand-in lends one to
 * every pin, for sketches of larger boards. It has the pin's number, where that is free. */
#define digitalPinToInterrupt(pin) ((pin) > 3 ? (pin) : (pin) >= 2 ? (pin)-2 : (pin) + 256)

static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;

#endif
