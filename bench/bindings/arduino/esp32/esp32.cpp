/* An ESP32's profile, and the calls that only its core has. */
#include "../board.h"

using namespace ocs_arduino;

constexpr int first_input_only_pin = 34;

/* 21, GPIO21, IO21 or D21, as boards label them. */
static int find_pin(const char *name) {
    for (const char *prefix : {"GPIO", "IO", "D", ""}) {
        if (strncasecmp(name, prefix, strlen(prefix)) == 0) {
            const int number = parse_pin_number(name + strlen(prefix));
            const bool is_missing = number == 24 || (number >= 28 && number <= 31);
            return number < NUM_DIGITAL_PINS && !is_missing ? number : no_pin;
        }
    }
    return no_pin;
}

static bool is_flash_pin(unsigned number) {
    return number >= 6 && number <= 11;
}

static PinMode mode_of(uint8_t code) {
    return {(code & OUTPUT & ~INPUT) != 0, (code & OPEN_DRAIN) != 0, (code & PULLUP) != 0};
}

static int pin_of_interrupt(int number) {
    return number >= 0 && number < NUM_DIGITAL_PINS ? number : no_pin;
}

static constexpr Profile esp32() {
    Profile board = {};
    board.host = {find_pin, "dc=16 or res=GPIO17, of the original ESP32", SCK, MOSI, SCL, SDA};
    board.output_count = first_input_only_pin;
    board.is_flash_pin = is_flash_pin;
    board.mode_of = mode_of;
    board.has_pin_owners = true;
    board.pin_of_interrupt = pin_of_interrupt;
    board.level_triggers[LOW] = ONLOW;
    board.level_triggers[HIGH] = ONHIGH;
    board.spi_source_hertz = 80000000;
    board.spi_divider = 80;
    board.int_bits = 32;
    board.signs_long_in_any_base = true;
    return board;
}

constexpr Profile ocs_arduino::profile = esp32();

HardwareSerial Serial(0), Serial1(1), Serial2(2);
EspClass ESP;

size_t Print::vprintf(const char *format, va_list arguments) {
    const std::string text = format_text(false, format, arguments);
    return write(text.data(), text.size());
}

volatile uint32_t *ocs_arduino_port_register(int port) {
    return &board().port_registers[port != 0];
}

void attachInterruptArg(uint8_t pin, void (*handler)(void *), void *argument, int edge) {
    attach_handler(
        pin, [handler, argument] { handler(argument); }, edge);
}

int analogRead(uint8_t pin) {
    const unsigned converter_bits = 12;
    idle();
    return board().pins[pin].input.value_or(0) << board().analog_bits >> converter_bits;
}

uint32_t analogReadMilliVolts(uint8_t pin) {
    idle();
    return static_cast<uint32_t>(board().pins[pin].input.value_or(0) * 3300 / 4095);
}

void analogReadResolution(uint8_t bits) {
    if (bits >= 1 && bits <= 16) {
        board().analog_bits = bits;
    }
}

void analogSetAttenuation(adc_attenuation_t /*attenuation*/) {
}

void analogSetPinAttenuation(uint8_t /*pin*/, adc_attenuation_t /*attenuation*/) {
}

/* A touch lowers the reading. */
uint16_t touchRead(uint8_t pin) {
    idle();
    return static_cast<uint16_t>(board().pins[pin].input.value_or(UINT16_MAX));
}

static void take_for_waveform(uint8_t pin) {
    idle();
    claim_pin(pin, false);
    if (wires_of(pin)) {
        add_finding("firmware.unmodelled", "PWM or the DAC on pin " + std::to_string(pin) +
                                               ", which is the display's, is not modelled");
    }
}

void dacWrite(uint8_t pin, uint8_t /*level*/) {
    take_for_waveform(pin);
}

bool ledcAttach(uint8_t pin, uint32_t /*hertz*/, uint8_t /*bits*/) {
    take_for_waveform(pin);
    return true;
}

bool ledcDetach(uint8_t /*pin*/) {
    return true;
}

bool ledcWrite(uint8_t /*pin*/, uint32_t /*duty*/) {
    idle();
    return true;
}

uint32_t ledcWriteTone(uint8_t /*pin*/, uint32_t hertz) {
    idle();
    return hertz;
}

uint32_t ledcSetup(uint8_t /*channel*/, uint32_t hertz, uint8_t /*bits*/) {
    return hertz;
}

void ledcAttachPin(uint8_t pin, uint8_t /*channel*/) {
    take_for_waveform(pin);
}

void ledcDetachPin(uint8_t /*pin*/) {
}

int64_t esp_timer_get_time() {
    return static_cast<int64_t>(micros());
}

uint32_t esp_random() {
    const auto high = static_cast<uint32_t>(random(1 << 16));
    return high << 16 | static_cast<uint32_t>(random(1 << 16));
}

uint32_t getCpuFrequencyMhz() {
    return clockCyclesPerMicrosecond();
}

void esp_restart() {
    end_sketch(OCS_END_CRASHED, "the sketch restarts the ESP32, which is not modelled");
}

uint32_t EspClass::getFreeHeap() {
    add_finding("firmware.unmodelled", "the heap is not modelled, so getFreeHeap() is made up");
    return 300000;
}
