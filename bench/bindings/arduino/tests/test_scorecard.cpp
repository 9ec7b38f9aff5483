/* The driver scorecard with its display behind Wire and SPI. It is built for both boards. */
#include "check.h"

#include <SPI.h>
#include <Wire.h>
#include <oledcosim/arduino.h>
#include <oledcosim/driver_suite.h>

namespace {

constexpr uint8_t cs = 5, dc = 16, res = 17, supply = 4;

struct Rig {
    const char *bus, *pins;
    bool overflows_last = false;
    unsigned starts = 0;
};

void send(const Rig &rig, bool is_data, uint8_t value) {
    if (strcmp(rig.bus, "i2c") == 0) {
        Wire.beginTransmission(0x3C);
        Wire.write(is_data ? 0x40 : 0x00);
        Wire.write(value);
        Wire.endTransmission();
    } else {
        digitalWrite(dc, is_data);
        digitalWrite(cs, LOW);
        SPI.transfer(value);
        digitalWrite(cs, HIGH);
    }
}

int start(void *context, ocs_display *display) {
    Rig &rig = *static_cast<Rig *>(context);
    rig.starts++;
    if (ocs_arduino_attach(display, rig.pins) != OCS_OK) {
        return -1;
    }
    CHECK_EQUAL(millis(), 0);
    CHECK_EQUAL(digitalRead(2), LOW); /* the scenario before has left it high */
    ocs_arduino_set_input(2, HIGH);
    for (uint8_t pin : {cs, res, supply}) { /* main() has made D/C# an output */
        pinMode(pin, OUTPUT);
    }
    digitalWrite(cs, HIGH);
    delay(1);
    digitalWrite(res, HIGH);
    digitalWrite(supply, HIGH);
    if (strcmp(rig.bus, "i2c") == 0) {
        Wire.begin();
    } else {
        SPI.begin();
    }
    for (uint8_t value : {0x20, 0x00, 0x8D, 0x14}) {
        send(rig, false, value);
    }
    for (int i = 0; i < 1024; i++) {
        send(rig, true, 0);
    }
    send(rig, false, 0xAF);
    if (rig.overflows_last) {
        Wire.beginTransmission(0x3C);
        Wire.write(0);
        while (Wire.write(0xE3)) {
        }
        Wire.endTransmission();
    }
    return 0;
}

int contrast(void *context, int value) {
    send(*static_cast<Rig *>(context), false, 0x81);
    send(*static_cast<Rig *>(context), false, static_cast<uint8_t>(value));
    return 0;
}

int invert(void *context, int inverted) {
    send(*static_cast<Rig *>(context), false, inverted ? 0xA7 : 0xA6);
    return 0;
}

int draw(void *context, const ocs_display_image *picture) {
    for (unsigned i = 0; i < 1024; i++) {
        uint8_t column = 0;
        for (unsigned y = 0; y < 8; y++) {
            bitWrite(column, y, picture->levels[(i / 128 * 8 + y) * 128 + i % 128]);
        }
        send(*static_cast<Rig *>(context), true, column);
    }
    return 0;
}

void score(Rig rig, int verdict, const char *text, const char *option = nullptr) {
    const char *options[] = {"panel=128x64", option, nullptr};
    ocs_driver driver = {};
    driver.chip = "ssd1306";
    driver.bus = rig.bus;
    driver.options = options;
    driver.context = &rig;
    driver.start = start;
    driver.draw = [](void *context, const ocs_display_image *picture) {
        send(*static_cast<Rig *>(context), false, 0xA1);
        send(*static_cast<Rig *>(context), false, 0xC8);
        return draw(context, picture);
    };
    driver.contrast = contrast;
    driver.invert = invert;
    ocs_scorecard *card;
    CHECK_EQUAL(ocs_suite_run(&driver, &card), verdict);
    CHECK_CONTAINS(ocs_scorecard_text(card), text);
    CHECK(!strstr(ocs_scorecard_text(card), "power.no-reset"));
    CHECK(rig.starts > 1);
    ocs_scorecard_free(card);

    /* The suite has closed its displays, and the board must have let go of the last. */
    Wire.beginTransmission(0x3C);
    CHECK(Wire.endTransmission() != 0);
    delay(5);
}

void a_test_may_finish_the_display_that_it_lends() {
    ocs_display *display;
    const char *options[] = {"quiet", nullptr};
    REQUIRE(ocs_display_open(&display, "ssd1306", "i2c", options) == OCS_OK);
    CHECK_EQUAL(ocs_arduino_attach(display), OCS_OK);
    Wire.begin();
    send({"i2c", ""}, false, 0xA7);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
    CHECK_EQUAL(ocs_display_register(display, "inverse"), 1);
    CHECK_EQUAL(ocs_arduino_attach(display), OCS_E_STATE);
    ocs_display_close(display);
    CHECK_EQUAL(ocs_arduino_attach(nullptr), OCS_E_ARGUMENT);
}

} // namespace

int main() {
    pinMode(dc, OUTPUT); /* as a global constructor would */
    score({"i2c", ""}, OCS_RUN_PASS, " 0 failed");
    score({"i2c", "res=17"}, OCS_RUN_PASS, " 0 failed");
    score({"spi4", "cs=5 dc=16 res=17"}, OCS_RUN_PASS, " 0 failed");
    score({"spi4", "cs=5 dc=16 res=17 vbat=4"}, OCS_RUN_PASS, " 0 failed", "off=vbat");
    score({"spi4", "cs=5 dc=16 vbat=4"}, OCS_RUN_UNUSABLE, "needs the option off=vbat");
    score({"spi4", "cs=5"}, OCS_RUN_UNUSABLE, "dc=PIN");
    score({"spi4", "cs=5 dc=15 res=17"}, OCS_RUN_FAIL, "FAIL  start-up");
    score({"i2c", "", true}, OCS_RUN_FAIL, "FAIL  start-up\n        i2c.overflow");

    ocs_arduino_open("ssd1306", "i2c", "", {"quiet"});
    ocs_display *other;
    REQUIRE(ocs_display_open(&other, "ssd1306", "i2c", nullptr) == OCS_OK);
    CHECK_EQUAL(ocs_arduino_attach(other), OCS_E_STATE);
    CHECK_EQUAL(ocs_display_verdict(other), OCS_RUN_FAIL);
    ocs_display_close(other);
    ocs_arduino_finish();

    a_test_may_finish_the_display_that_it_lends();
    return check_result();
}
