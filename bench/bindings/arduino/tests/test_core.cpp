/* Text, time, flash and inputs. */
#include "check.h"
#include "texts.h"

#include <oledcosim/arduino.h>

/* These come after Arduino.h on purpose. */
#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <random>
#include <valarray>

namespace {

struct Page : Print {
    std::string text;
    size_t write(uint8_t value) override {
        text += static_cast<char>(value);
        return 1;
    }
};

void text_is_an_unos() {
    Page numbers, strings;
    print_numbers(numbers);
    CHECK_CONTAINS(numbers.text.c_str(),
                   "-42|FFFFFFFF|200|101|A|4000000000|2.00|3|-0.13|-0.00|ovf|nan|flash|  3.14|3   "
                   "|-255|ff|42|5|807|-1|482415|111\r\n");
    print_strings(strings);
    CHECK_CONTAINS(strings.text.c_str(),
                   "Hello, ff 12 1.50| 5|ff||3|-1|3|2|7|12|1.50|0|JELLLLO 12 1.50|ELL|");
    CHECK_EQUAL(strings.printf("%03d", 7), 3);
    CHECK_CONTAINS(strings.text.c_str(), "|007");
}

void time_is_the_displays() {
    ocs_display *display = ocs_arduino_open("ssd1306", "i2c", "", {"quiet"});
    CHECK_EQUAL(millis(), 0);
    delay(1500);
    delayMicroseconds(700);
    CHECK_EQUAL(micros() / 100, 15007);
    while (millis() < 1600) {
    }
    delay(1);
    CHECK_EQUAL(ocs_display_time_ps(display) / 1000000000, 1 + 1601);
    Serial.setTimeout(30);
    CHECK_EQUAL(Serial.readString().length(), 0);
    CHECK_EQUAL(millis(), 1631);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL); /* for want of traffic */
}

void flash_holds_words_and_pointers() {
    static const uint8_t bytes[] PROGMEM = {B1, B00110100, B10010, B11111111, 0};
    static const char *const names[] PROGMEM = {"one", "two"};
    CHECK_EQUAL(pgm_read_byte(bytes + 3), 255);
    CHECK_EQUAL(pgm_read_word(bytes + 1), 0x1234);
    CHECK_EQUAL(pgm_read_dword(bytes + 1), 0xFF1234);
    CHECK(pgm_read_word(&names[1]) == reinterpret_cast<uintptr_t>(names[1]));
    CHECK(pgm_read_ptr(&names[1]) == names[1]);
}

void inputs_are_read_and_interrupt() {
    static int presses;
    pinMode(2, INPUT_PULLUP);
    attachInterrupt(
        digitalPinToInterrupt(2), [] { presses++; }, FALLING);
    CHECK_EQUAL(digitalRead(2), HIGH);
    for (int level : {LOW, LOW, HIGH, LOW}) {
        ocs_arduino_set_input(2, level);
        CHECK_EQUAL(digitalRead(2), level);
    }
    CHECK_EQUAL(presses, 2);
    ocs_arduino_set_input(A1, 512);
    CHECK_EQUAL(analogRead(1), 512);
    CHECK_EQUAL(analogRead(A1), 512);
}

/* On an AVR, one bit of PORTx is both an output's level and an input's pull-up (the ATmega328P's
 * datasheet, "Configuring the Pin"). */
void a_pull_up_and_a_level_share_a_latch() {
    pinMode(5, INPUT);
    digitalWrite(5, HIGH);
    CHECK_EQUAL(digitalRead(5), HIGH);
    pinMode(6, INPUT_PULLUP);
    pinMode(6, OUTPUT);
    CHECK_EQUAL(digitalRead(6), HIGH);
    pinMode(6, INPUT);
    pinMode(6, OUTPUT);
    CHECK_EQUAL(digitalRead(6), LOW);
}

void interrupts_have_an_unos_numbers() {
    static int calls;
    const int numbers_and_pins[][2] = {{0, 2},
                                       {1, 3},
                                       {digitalPinToInterrupt(3), 3},
                                       {2, 2}, /* an Uno lacks these, and the stand-in lends them */
                                       {digitalPinToInterrupt(7), 7},
                                       {digitalPinToInterrupt(0), 0}};
    for (const auto &[number, pin] : numbers_and_pins) {
        calls = 0;
        attachInterrupt(
            number, [] { calls++; }, CHANGE);
        ocs_arduino_set_input(pin, !digitalRead(pin));
        detachInterrupt(number);
        ocs_arduino_set_input(pin, !digitalRead(pin));
        CHECK_EQUAL(calls, 1);
    }
}

/* This file is built as a sketch's files are, but includes <oledcosim/arduino.h>. */
void a_test_keeps_the_hosts_library() {
    char text[16];
    snprintf(text, sizeof text, "%.1f", std::round(2.5) / 2);
    CHECK_CONTAINS(text, "1.5");
    CHECK_EQUAL(std::chrono::round<std::chrono::seconds>(std::chrono::milliseconds(1600)).count(),
                2);
    const struct {
        int round(int value) const {
            return value + 1;
        }
    } game;
    CHECK_EQUAL(game.round(1), 2);
    using namespace std;
    CHECK_EQUAL(round(2.5) / 2 + min(3, 4) + max(1, 2L), 6);
    const int round = 7;
    enum class Speed {
        DEFAULT,
        INTERNAL
    };
    CHECK_EQUAL(round + static_cast<int>(Speed::INTERNAL), 8);
}

} // namespace

int main() {
    text_is_an_unos();
    time_is_the_displays();
    flash_holds_words_and_pointers();
    inputs_are_read_and_interrupt();
    a_pull_up_and_a_level_share_a_latch();
    interrupts_have_an_unos_numbers();
    a_test_keeps_the_hosts_library();
    return check_result();
}
