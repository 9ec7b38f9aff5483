/* Pins, Wire and SPI against the display. Expected values are the Arduino AVR core's, on an Uno. */
#include "bench.h"

namespace {

void open_i2c(const char *pins = "") {
    display = ocs_arduino_open("ssd1306", "i2c", pins, {"quiet"});
    REQUIRE(display != nullptr);
    Wire.begin();
}

void begin_nops(int count) {
    Wire.beginTransmission(0x3C);
    Wire.write(0);
    for (int i = 0; i < count; i++) {
        Wire.write(0xE3);
    }
}

void wire_gives_the_cores_results() {
    open_i2c();
    Wire.beginTransmission(0x3D);
    CHECK_EQUAL(Wire.endTransmission(), 2);
    CHECK_EQUAL(Wire.requestFrom(0x3D, 1), 0);
    CHECK_EQUAL(Wire.read(), -1);
    begin_nops(29);
    CHECK_EQUAL(Wire.write("\x81\x5A"), 2);
    CHECK_EQUAL(Wire.getWriteError(), 0);
    CHECK_EQUAL(Wire.endTransmission(false), 0);
    CHECK_EQUAL(digitalRead(SCL), LOW);
    CHECK_EQUAL(contrast(), 0x5A);
    CHECK_EQUAL(Wire.requestFrom(0x3C, 40), 32);
    CHECK_EQUAL(digitalRead(SCL), HIGH);
    CHECK_EQUAL(Wire.peek(), 0x46);
    CHECK_EQUAL(Wire.read(), 0x46);
    CHECK_EQUAL(Wire.available(), 31);
    CHECK_EQUAL(SPI.transfer(0xFF), 0); /* for another device */
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

/* 20 bytes are 180 clocks, and START and STOP add about one. */
void wire_has_the_cores_clocks() {
    open_i2c();
    auto clocks = [](int64_t period_ns) {
        begin_nops(18);
        return (duration_of([] { Wire.endTransmission(); }) * 1000 + period_ns / 2) / period_ns;
    };
    CHECK_EQUAL(clocks(10000), 181);
    Wire.setClock(400000);
    CHECK_EQUAL(clocks(2500), 181);
    Wire.setClock(300000); /* TWBR is 18 */
    CHECK_EQUAL(clocks(3250), 181);
    CHECK_EQUAL(count_of("timing.tcycle"), 0);
    Wire.setClock(10000); /* TWBR keeps 24 of 792 */
    CHECK_EQUAL(clocks(4000), 181);
    Wire.setClock(3400000); /* TWBR keeps 250 of -6 */
    CHECK_EQUAL(clocks(32250), 181);
    CHECK_EQUAL(count_of("timing.tcycle"), 0);
    Wire.setClock(800000);
    clocks(1250);
    CHECK(count_of("timing.tcycle") > 0);
    Wire.begin();
    CHECK_EQUAL(clocks(10000), 181);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void a_block_that_overflows_is_cut_in_silence() {
    open_i2c();
    const uint8_t commands[] = {0x81, 0x11, 0x81, 0x22};
    begin_nops(29);
    CHECK_EQUAL(Wire.write(commands, sizeof commands), 4);
    CHECK_EQUAL(Wire.getWriteError(), 1);
    CHECK_EQUAL(Wire.endTransmission(), 0);
    CHECK_EQUAL(contrast(), 0x11);
    CHECK_EQUAL(count_of("i2c.overflow"), 1);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

/* With `next` negative, nothing follows. */
void a_refused_byte_may_be_sent_again(int next, int verdict) {
    open_i2c();
    begin_nops(31);
    CHECK_EQUAL(Wire.write(0xA7), 0);
    Wire.endTransmission();
    if (next >= 0) {
        begin_nops(0);
        Wire.write(next);
        Wire.endTransmission();
    }
    CHECK_EQUAL(ocs_arduino_finish(), verdict);
}

void wire_reaches_only_its_own_pins() {
    open_i2c("sda=21 scl=22");
    begin_nops(1);
    CHECK_EQUAL(Wire.endTransmission(), 2);
    Wire.begin(21, 22);
    begin_nops(1);
    CHECK_EQUAL(Wire.endTransmission(), 0);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void open_drain_pins_see_the_acknowledge() {
    display = ocs_arduino_open("ssd1306", "i2c", "scl=A0 sda=D7", {"quiet"});
    auto set = [](uint8_t pin, bool level) { pinMode(pin, level ? INPUT : OUTPUT); };
    set(7, false);
    set(A0, false);
    for (int value : {0x78, 0x00, 0x81, 0x5A}) {
        for (int i = 8; i >= 0; i--) {
            set(7, bitRead(value << 1 | 1, i));
            set(A0, true);
            CHECK_EQUAL(digitalRead(7), bitRead(value << 1, i));
            set(A0, false);
        }
    }
    CHECK_EQUAL(contrast(), 0x5A);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

/* Leaves the chip reset, and selected for commands. */
void open_spi(const char *pins = "cs=7 dc=9 res=8") {
    pinMode(9, OUTPUT); /* as a global constructor would */
    display = ocs_arduino_open("ssd1306", "spi4", pins, {"quiet"});
    REQUIRE(display != nullptr);
    pinMode(8, OUTPUT);
    digitalWrite(8, HIGH);
    pinMode(7, OUTPUT);
}

void a_bare_0_is_a_pin_and_no_tie() {
    open_spi("cs=0 dc=9 res=8");
    CHECK(ocs_display_pins(display) & OCS_IO_CS);
    pinMode(0, OUTPUT);
    CHECK(!(ocs_display_pins(display) & OCS_IO_CS));
    SPI.begin();
    SPI.transfer(0xE3);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void spi_has_the_cores_clocks() {
    open_spi();
    SPI.begin();
    CHECK_EQUAL(digitalRead(SS), HIGH);
    uint8_t nops[125];
    auto kilohertz = [&nops] {
        memset(nops, 0xE3, sizeof nops);
        return 1000000 / duration_of([&nops] { SPI.transfer(nops, sizeof nops); });
    };
    CHECK_EQUAL(kilohertz(), 4000);
    CHECK_EQUAL(nops[124], 0);
    for (auto [asked, given] :
         {std::pair{40000000, 8000}, {7999999, 4000}, {1000000, 1000}, {1, 125}}) {
        SPI.beginTransaction(SPISettings(asked, MSBFIRST, SPI_MODE0));
        CHECK_EQUAL(kilohertz(), given);
    }
    int expected = 8000;
    for (uint8_t code : {SPI_CLOCK_DIV2, SPI_CLOCK_DIV4, SPI_CLOCK_DIV8, SPI_CLOCK_DIV16,
                         SPI_CLOCK_DIV32, SPI_CLOCK_DIV64, SPI_CLOCK_DIV128}) {
        SPI.setClockDivider(code);
        CHECK_EQUAL(kilohertz(), expected);
        expected /= 2;
    }
    Wire.beginTransmission(0x3C);
    CHECK_EQUAL(Wire.endTransmission(), 2);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void spi_has_modes_and_orders(uint8_t mode, uint8_t order, uint16_t value, int verdict) {
    open_spi();
    digitalWrite(7, HIGH);
    SPI.begin();
    SPI.beginTransaction(SPISettings(8000000, order, mode));
    digitalWrite(7, LOW);
    digitalWrite(SCK, HIGH); /* the unit has the pin */
    SPI.transfer16(value);
    digitalWrite(7, HIGH);
    CHECK(verdict != OCS_RUN_PASS || contrast() == 0x35);
    CHECK_EQUAL(ocs_arduino_finish(), verdict);
}

void spi_needs_begin() {
    open_spi();
    SPI.beginTransaction(SPISettings());
    SPI.transfer16(0x8135);
    CHECK_EQUAL(contrast(), 0x7F);
    CHECK_EQUAL(count_of("expect.state"), 1);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void software_spi_needs_outputs(bool sets_mode) {
    open_spi("sclk=2 sdin=3 dc=9 res=8");
    pinMode(3, OUTPUT);
    pinMode(2, sets_mode ? OUTPUT : INPUT);
    shiftOut(3, 2, MSBFIRST, 0x81);
    shiftOut(3, 2, LSBFIRST, 0xAC);
    CHECK_EQUAL(contrast(), sets_mode ? 0x35 : 0x7F);
    CHECK_EQUAL(ocs_arduino_finish(), sets_mode ? OCS_RUN_PASS : OCS_RUN_FAIL);
}

void a_wired_reset_and_rail_are_low_until_driven() {
    open_i2c("res=4 vcc=5");
    CHECK_EQUAL(digitalRead(4) | digitalRead(5), LOW);
    begin_nops(1);
    CHECK_EQUAL(Wire.endTransmission(), 2);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void a_module_without_a_reset_pin_needs_no_pulse() {
    open_i2c();
    begin_nops(1);
    CHECK_EQUAL(Wire.endTransmission(), 0);
    CHECK_EQUAL(count_of("power.no-reset"), 0);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void a_parallel_bus_reads() {
    display = ocs_arduino_open("ssd1306", "8080", "d6=6 rd=2 wr=3 dc=4", {"quiet"});
    pinMode(4, OUTPUT);
    CHECK_EQUAL(digitalRead(6), LOW);
    pinMode(2, OUTPUT);
    CHECK_EQUAL(digitalRead(6), HIGH); /* the display is off */
    digitalWrite(2, HIGH);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void strobes_may_be_set_up_in_the_first_reset(bool raises_rd) {
    display = ocs_arduino_open("ssd1306", "8080", "rd=2 wr=3 dc=4 res=5", {"quiet"});
    for (uint8_t pin : {2, 3, 4, 5}) {
        pinMode(pin, OUTPUT);
    }
    digitalWrite(3, HIGH);
    if (raises_rd) {
        digitalWrite(2, HIGH);
    }
    digitalWrite(5, HIGH);
    digitalWrite(3, LOW);
    digitalWrite(3, HIGH);
    CHECK_EQUAL(count_of("bus.in-reset"), 0);
    CHECK_EQUAL(count_of("bus.both-strobes") > 0, !raises_rd);
    CHECK_EQUAL(ocs_arduino_finish(), raises_rd ? OCS_RUN_PASS : OCS_RUN_FAIL);
}

void a_run_with_no_display_cannot_pass() {
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_UNUSABLE);
    open_i2c();
    CHECK(ocs_arduino_open("ssd1306", "i2c") == nullptr);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_UNUSABLE);
    CHECK(ocs_arduino_open(nullptr, nullptr, nullptr) == nullptr);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_UNUSABLE);
}

} // namespace

int main() {
    wire_gives_the_cores_results();
    wire_has_the_cores_clocks();
    a_block_that_overflows_is_cut_in_silence();
    a_refused_byte_may_be_sent_again(0xA7, OCS_RUN_PASS);
    a_refused_byte_may_be_sent_again(0xE3, OCS_RUN_FAIL);
    a_refused_byte_may_be_sent_again(-1, OCS_RUN_FAIL);
    wire_reaches_only_its_own_pins();
    open_drain_pins_see_the_acknowledge();
    a_bare_0_is_a_pin_and_no_tie();
    spi_has_the_cores_clocks();
    spi_has_modes_and_orders(SPI_MODE0, MSBFIRST, 0x8135, OCS_RUN_PASS);
    spi_has_modes_and_orders(SPI_MODE3, LSBFIRST, 0xAC81, OCS_RUN_PASS);
    spi_has_modes_and_orders(SPI_MODE1, MSBFIRST, 0x8135, OCS_RUN_FAIL);
    spi_has_modes_and_orders(SPI_MODE2, MSBFIRST, 0x8135, OCS_RUN_FAIL);
    spi_needs_begin();
    software_spi_needs_outputs(true);
    software_spi_needs_outputs(false);
    a_wired_reset_and_rail_are_low_until_driven();
    a_module_without_a_reset_pin_needs_no_pulse();
    a_parallel_bus_reads();
    strobes_may_be_set_up_in_the_first_reset(true);
    strobes_may_be_set_up_in_the_first_reset(false);
    a_run_with_no_display_cannot_pass();
    return check_result();
}
