/* The ESP32 flavour. Expected values are from the source of the ESP32 core. */
#include "bench.h"

#if !defined(ESP32) || !defined(ARDUINO_ARCH_ESP32) || defined(BUFFER_LENGTH)
#error "libraries choose their paths by these macros"
#endif

namespace {

void open_display(const char *bus, const char *pins) {
    display = ocs_arduino_open("ssd1306", bus, pins, {"quiet"});
    REQUIRE(display != nullptr);
}

int set_contrast(TwoWire &wire, uint8_t value, bool stop = true) {
    const uint8_t bytes[] = {0x00, 0x81, value};
    wire.beginTransmission(0x3C);
    wire.write(bytes, sizeof bytes);
    return wire.endTransmission(stop);
}

/* How many of the control byte and the NOPs have fitted. */
size_t send_nops(size_t count) {
    std::vector<uint8_t> bytes(count, 0xE3);
    bytes[0] = 0;
    Wire.beginTransmission(0x3C);
    const size_t fitted = Wire.write(bytes.data(), count);
    Wire.endTransmission();
    return fitted;
}

void wire_keeps_the_pins_of_its_first_begin() {
    open_display("i2c", "sda=GPIO5 scl=4");
    CHECK(Wire.begin());
    CHECK(Wire.begin(5, 4));
    CHECK(!Wire.setPins(5, 4));
    CHECK_EQUAL(set_contrast(Wire, 1), 2);
    Wire.end();
    CHECK(Wire.setPins(5, 4));
    CHECK(Wire.begin());
    CHECK_EQUAL(set_contrast(Wire, 2), 0);
    CHECK_EQUAL(contrast(), 2);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void the_second_unit_needs_pins() {
    open_display("i2c", "");
    CHECK(!Wire1.begin());
    CHECK(!Wire1.begin(34, 22));
    CHECK(Wire.begin(32, 33));
    TwoWire second = TwoWire(1);
    CHECK(second.begin(21, 22, 400000));
    CHECK_EQUAL(Wire1.getClock(), 400000);
    CHECK_EQUAL(set_contrast(Wire, 1), 2);
    CHECK_EQUAL(set_contrast(second, 3), 0);
    CHECK_EQUAL(contrast(), 3);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

/* 100 bytes and the address are 909 clocks, and START and STOP add about one. */
void wire_has_the_cores_clocks() {
    open_display("i2c", "");
    CHECK(!Wire.setClock(400000));
    Wire.begin();
    for (auto [asked, given] :
         {std::pair{0, 100}, {10000, 10}, {400000, 400}, {700000, 700}, {3400000, 1000}}) {
        CHECK_EQUAL(count_of("timing.tcycle") > 0, given == 1000);
        Wire.setClock(asked);
        const double kilohertz = 910e3 / static_cast<double>(duration_of([] { send_nops(100); }));
        CHECK(fabs(kilohertz / given - 1) < 0.01);
    }
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void the_buffer_has_128_bytes_unless_it_is_set(bool is_set) {
    open_display("i2c", "");
    CHECK_EQUAL(Wire.setBufferSize(31), 0);
    if (is_set) {
        CHECK_EQUAL(Wire.setBufferSize(256), 256);
    }
    Wire.begin();
    CHECK_EQUAL(send_nops(128), 128);
    CHECK_EQUAL(send_nops(129), is_set ? 129 : 128);
    set_contrast(Wire, 1);
    CHECK_EQUAL(count_of("i2c.overflow"), !is_set);
    CHECK_EQUAL(ocs_arduino_finish(), is_set ? OCS_RUN_PASS : OCS_RUN_FAIL);
}

void a_write_with_no_stop_waits_for_a_read(bool reads) {
    open_display("i2c", "");
    Wire.begin();
    send_nops(2);
    CHECK_EQUAL(set_contrast(Wire, 9, false), 0);
    CHECK_EQUAL(contrast(), 0x7F);
    if (reads) {
        CHECK_EQUAL(Wire.requestFrom(0x3C, 1), 1);
        CHECK_EQUAL(Wire.read(), 0x46);
    }
    CHECK_EQUAL(contrast(), reads ? 9 : 0x7F);
    CHECK_EQUAL(ocs_arduino_finish(), reads ? OCS_RUN_PASS : OCS_RUN_FAIL);
}

void wire_sends_only_as_a_master(void (*set_up)()) {
    open_display("i2c", "");
    set_up();
    CHECK_EQUAL(set_contrast(Wire, 1), 4);
    CHECK_EQUAL(count_of("firmware.clock-off"), 1);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void spi_has_the_cores_clocks() {
    open_display("spi4", "dc=16");
    pinMode(16, OUTPUT);
    SPI.begin();
    const std::vector<uint8_t> nops(1000, 0xE3);
    auto is_at = [&nops](double kilohertz) {
        const int64_t time = duration_of([&nops] { SPI.writeBytes(nops.data(), 1000); });
        return fabs(8e6 / static_cast<double>(time) / kilohertz - 1) < 0.01;
    };
    CHECK(is_at(1000));
    SPI.setClockDivider(SPI_CLOCK_DIV2);
    CHECK(is_at(8000));
    SPI.setClockDivider(SPI_CLOCK_DIV128);
    CHECK(is_at(125));
    for (auto [asked, divider] : {std::pair{10000000, 8}, {9999999, 9}, {3000000, 27}}) {
        SPI.beginTransaction(SPISettings(asked, MSBFIRST, SPI_MODE0));
        CHECK(is_at(80000.0 / divider));
    }
    CHECK_EQUAL(count_of("timing.tcycle"), 0);
    SPI.setFrequency(27000000);
    CHECK(is_at(80000.0 / 3));
    CHECK(count_of("timing.tcycle") > 0);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void spi_goes_to_any_pins() {
    open_display("spi4", "sclk=14 sdin=13 cs=15 dc=16");
    pinMode(16, OUTPUT);
    SPI.begin();
    SPI.write16(0x8111);
    SPIClass second(HSPI);
    second.begin();
    second.setHwCs(true);
    CHECK_EQUAL(contrast(), 0x7F);
    second.beginTransaction(SPISettings(1000000, MSBFIRST, SPI_MODE3));
    second.write32(0x8122E3E3);
    CHECK_EQUAL(contrast(), 0x22);
    CHECK_EQUAL(digitalRead(second.pinSS()), HIGH);
    const uint16_t pixel = 0x8133;
    second.writePixels(&pixel, sizeof pixel);
    CHECK_EQUAL(contrast(), 0x33);
    second.end();
    SPI.end();
    SPI.begin(14, -1, 13, 15);
    SPI.setHwCs(true);
    SPI.write16(0x8144);
    CHECK_EQUAL(contrast(), 0x44);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_PASS);
}

void a_pin_obeys_only_as_a_gpio() {
    open_display("spi4", "dc=19 res=35 cs=7");
    CHECK_EQUAL(count_of("firmware.pin-function"), 1); /* 7 is the flash's */
    digitalWrite(MISO, HIGH);
    pinMode(MISO, OUTPUT);
    CHECK_EQUAL(digitalRead(MISO), LOW);
    SPI.begin();
    digitalWrite(MISO, HIGH);
    CHECK_EQUAL(digitalRead(MISO), LOW);
    pinMode(MISO, OUTPUT);
    digitalWrite(MISO, HIGH);
    CHECK_EQUAL(digitalRead(MISO), HIGH);
    pinMode(35, OUTPUT);
    digitalWrite(35, HIGH);
    CHECK_EQUAL(digitalRead(35), LOW);
    CHECK_EQUAL(ocs_display_finding_count(display), 2);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
    CHECK(ocs_arduino_open("ssd1306", "i2c", "sda=41") == nullptr);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_UNUSABLE);
}

void a_port_register_fails_the_run() {
    open_display("i2c", "");
    Wire.begin();
    send_nops(2);
    *portOutputRegister(digitalPinToPort(18)) &= ~digitalPinToBitMask(18);
    CHECK_EQUAL(ocs_arduino_finish(), OCS_RUN_FAIL);
}

void inputs_are_by_gpio_number() {
    static int falls;
    int rises = 0;
    pinMode(0, INPUT_PULLUP);
    pinMode(27, INPUT_PULLDOWN);
    digitalWrite(27, HIGH); /* on an AVR, that is the pull-up */
    CHECK_EQUAL(digitalRead(27), LOW);
    attachInterrupt(
        0, [] { falls++; }, FALLING);
    attachInterruptArg(
        27, [](void *count) { ++*static_cast<int *>(count); }, &rises, RISING);
    for (int level : {LOW, HIGH, LOW}) {
        ocs_arduino_set_input(0, level);
        ocs_arduino_set_input(27, level);
    }
    CHECK(falls == 2 && rises == 1);
    detachInterrupt(27);
    ocs_arduino_set_input(4, 4095);
    CHECK_EQUAL(analogRead(4), 4095);
    CHECK_EQUAL(analogReadMilliVolts(4), 3300);
    analogReadResolution(10);
    CHECK_EQUAL(analogRead(A10), 1023);
}

void text_and_numbers_are_an_esp32s() {
    struct : Print {
        std::string text;
        size_t write(uint8_t value) override {
            text += static_cast<char>(value);
            return 1;
        }
    } page;
    page.println(round(21.7));
    page.println(String(-1, HEX) + ' ' + String(-255L, HEX) + ' ' + String(1LL << 40));
    page.println(16777217.0, 1);
    page.println(min(millis(), uint32_t(0)) + max(2, 3));
    page.printf("%.2f %*d %lld %zu %hhx", 1.5, 3, 7, 1LL << 40, sizeof(char), 0x1FF);
    CHECK_CONTAINS(page.text.c_str(), "22.00\r\nffffffff -ff 1099511627776\r\n16777217.0\r\n3\r\n"
                                      "1.50   7 1099511627776 1 ff");
    char text[16];
    sprintf_P(text, PSTR("%ld %.1f"), int32_t(-5), 2.5);
    CHECK_CONTAINS(text, "-5 2.5");
}

void ticks_are_milliseconds() {
    open_display("i2c", "");
    TickType_t last_wake = xTaskGetTickCount();
    vTaskDelay(pdMS_TO_TICKS(30));
    vTaskDelayUntil(&last_wake, 100);
    CHECK_EQUAL(esp_timer_get_time() / 1000, 100);
    ocs_arduino_finish();
}

void what_is_made_up_gets_a_warning() {
    open_display("i2c", "");
    ESP.getFreeHeap();
    CHECK_EQUAL(count_of("firmware.unmodelled"), 1);
    dacWrite(DAC1, 128);
    CHECK_EQUAL(ocs_display_finding_count(display), 1);
    ledcAttach(SDA, 5000, 8);
    CHECK_EQUAL(ocs_display_finding_count(display), 2);
    ocs_arduino_finish();
}

} // namespace

int main() {
    wire_keeps_the_pins_of_its_first_begin();
    the_second_unit_needs_pins();
    wire_has_the_cores_clocks();
    for (bool choice : {false, true}) {
        the_buffer_has_128_bytes_unless_it_is_set(choice);
        a_write_with_no_stop_waits_for_a_read(choice);
    }
    wire_sends_only_as_a_master([] {});
    wire_sends_only_as_a_master([] { Wire.begin(0x3C); });
    wire_sends_only_as_a_master([] { Wire.begin(), pinMode(SDA, INPUT_PULLUP); });
    spi_has_the_cores_clocks();
    spi_goes_to_any_pins();
    a_pin_obeys_only_as_a_gpio();
    a_port_register_fails_the_run();
    ticks_are_milliseconds();
    what_is_made_up_gets_a_warning();
    text_and_numbers_are_an_esp32s();
    inputs_are_by_gpio_number();
    return check_result();
}
