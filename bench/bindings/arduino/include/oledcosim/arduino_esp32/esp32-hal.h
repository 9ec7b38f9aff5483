/* The part of Arduino.h that is the ESP32 core's own, as in its release 3. */
#include "../arduino/Arduino.h"

#ifndef OLEDCOSIM_ARDUINO_ESP32_HAL_H
#define OLEDCOSIM_ARDUINO_ESP32_HAL_H

#include "freertos/FreeRTOS.h"
#include "pins_arduino.h"

#ifndef F_CPU
#define F_CPU 240000000L
#endif

#define CONFIG_IDF_TARGET_ESP32 1
#define ESP_ARDUINO_VERSION_MAJOR 3
#define ESP_ARDUINO_VERSION_MINOR 0
#define ESP_ARDUINO_VERSION_PATCH 0
#define ESP_ARDUINO_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_ARDUINO_VERSION ESP_ARDUINO_VERSION_VAL(3, 0, 0)

#define INPUT 0x01
#define OUTPUT 0x03
#define PULLUP 0x04
#define INPUT_PULLUP 0x05
#define PULLDOWN 0x08
#define INPUT_PULLDOWN 0x09
#define OPEN_DRAIN 0x10
#define OUTPUT_OPEN_DRAIN 0x13
#define ANALOG 0xC0

#define RISING 1
#define FALLING 2
#define CHANGE 3
#define ONLOW 4
#define ONHIGH 5
#define NOT_A_PIN (-1)
#define NOT_A_PORT (-1)

/* The host has one kind of memory. */
#define IRAM_ATTR
#define DRAM_ATTR
#define ARDUINO_ISR_ATTR
#define RTC_DATA_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR
#define FPSTR(text) F(text)
#define BIT(number) bit(number)

/* The core's debug level is "none" by default. */
#define log_e(...) ((void)0)
#define log_w(...) ((void)0)
#define log_i(...) ((void)0)
#define log_d(...) ((void)0)
#define log_v(...) ((void)0)
#define ESP_LOGE(...) ((void)0)
#define ESP_LOGW(...) ((void)0)
#define ESP_LOGI(...) ((void)0)
#define ESP_LOGD(...) ((void)0)
#define ESP_LOGV(...) ((void)0)

/* NOLINTBEGIN(bugprone-reserved-identifier): these are the core's names. */
#define _min(one, other) ((one) < (other) ? (one) : (other))
#define _max(one, other) ((one) > (other) ? (one) : (other))
/* NOLINTEND(bugprone-reserved-identifier) */

/* Libraries need these to compile. A write to the output register fails the run. */
#define digitalPinToPort(pin) ((pin) > 31)
#define digitalPinToBitMask(pin) (1UL << ((pin)&31))
#define portOutputRegister(port) ocs_arduino_port_register(port)
#define portInputRegister(port) ocs_arduino_port_register(port)
#define portModeRegister(port) ocs_arduino_port_register(port)

typedef unsigned word;

typedef enum {
    GPIO_NUM_0 = 0,
    GPIO_NUM_1 = 1,
    GPIO_NUM_2 = 2,
    GPIO_NUM_3 = 3,
    GPIO_NUM_4 = 4,
    GPIO_NUM_5 = 5,
    GPIO_NUM_6 = 6,
    GPIO_NUM_7 = 7,
    GPIO_NUM_8 = 8,
    GPIO_NUM_9 = 9,
    GPIO_NUM_10 = 10,
    GPIO_NUM_11 = 11,
    GPIO_NUM_12 = 12,
    GPIO_NUM_13 = 13,
    GPIO_NUM_14 = 14,
    GPIO_NUM_15 = 15,
    GPIO_NUM_16 = 16,
    GPIO_NUM_17 = 17,
    GPIO_NUM_18 = 18,
    GPIO_NUM_19 = 19,
    GPIO_NUM_20 = 20,
    GPIO_NUM_21 = 21,
    GPIO_NUM_22 = 22,
    GPIO_NUM_23 = 23,
    GPIO_NUM_25 = 25,
    GPIO_NUM_26 = 26,
    GPIO_NUM_27 = 27,
    GPIO_NUM_32 = 32,
    GPIO_NUM_33 = 33,
    GPIO_NUM_34 = 34,
    GPIO_NUM_35 = 35,
    GPIO_NUM_36 = 36,
    GPIO_NUM_37 = 37,
    GPIO_NUM_38 = 38,
    GPIO_NUM_39 = 39
} gpio_num_t;

typedef enum {
    ADC_0db,
    ADC_2_5db,
    ADC_6db,
    ADC_11db
} adc_attenuation_t;

#ifdef __cplusplus
extern "C" {
#endif

volatile uint32_t *ocs_arduino_port_register(int port);

void attachInterruptArg(uint8_t pin, void (*handler)(void *), void *argument, int edge);

/* A test sets the reading itself, of 12 bits, so the attenuation changes nothing. */
void analogReadResolution(uint8_t bits);
void analogSetAttenuation(adc_attenuation_t attenuation);
void analogSetPinAttenuation(uint8_t pin, adc_attenuation_t attenuation);
/* The reading on a straight line from 0 to 3300 mV. */
uint32_t analogReadMilliVolts(uint8_t pin);
/* What the test has set; until then, the reading of a pad that is not touched. */
uint16_t touchRead(uint8_t pin);

/* These are silent, as tone is. The last three are those of release 2. */
void dacWrite(uint8_t pin, uint8_t level);
bool ledcAttach(uint8_t pin, uint32_t hertz, uint8_t bits);
bool ledcDetach(uint8_t pin);
bool ledcWrite(uint8_t pin, uint32_t duty);
uint32_t ledcWriteTone(uint8_t pin, uint32_t hertz);
uint32_t ledcSetup(uint8_t channel, uint32_t hertz, uint8_t bits);
void ledcAttachPin(uint8_t pin, uint8_t channel);
void ledcDetachPin(uint8_t pin);

int64_t esp_timer_get_time(void);
/* The same numbers in every run. */
uint32_t esp_random(void);
uint32_t getCpuFrequencyMhz(void);
/* This fails the run, and ends it. */
__attribute__((noreturn)) void esp_restart(void);

#ifdef __cplusplus
}

extern "C++" {
#include <algorithm>

using std::abs;
using std::isinf;
using std::isnan;
using std::max;
using std::min;
using std::round;

/* std::min wants one type. Some pairs are one type on the board and two on the host, as uint32_t
 * and unsigned long are. */
template <class A, class B>
using ocs_common_integer = typename std::enable_if<
    std::is_integral<A>::value && std::is_integral<B>::value && !std::is_same<A, B>::value &&
        std::is_signed<A>::value == std::is_signed<B>::value && sizeof(A) >= 4 && sizeof(B) >= 4,
    std::common_type<A, B>>::type::type;

template <class A, class B> constexpr ocs_common_integer<A, B> min(A one, B other) {
    return other < one ? other : one;
}

template <class A, class B> constexpr ocs_common_integer<A, B> max(A one, B other) {
    return one < other ? other : one;
}

class EspClass {
  public:
    [[noreturn]] void restart() {
        esp_restart();
    }
    uint32_t getCpuFreqMHz() {
        return getCpuFrequencyMhz();
    }
    uint32_t getCycleCount() {
        return static_cast<uint32_t>(esp_timer_get_time() * getCpuFreqMHz());
    }
    /* The figure is made up, and the run gets a warning that says so. */
    uint32_t getFreeHeap();
};

extern EspClass ESP;
extern HardwareSerial Serial1, Serial2;
}
#endif

#endif
