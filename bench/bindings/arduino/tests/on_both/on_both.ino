/* Prints what the core's calls give. test_on_both.py runs it on the real core and on the stand-in,
 * and the two texts must be equal. */
#include <SPI.h>
#include <Wire.h>

#define SHOW(...) (Serial.print(__LINE__), Serial.print(F(": ")), Serial.println(__VA_ARGS__))
#define SHOW_FORMAT(...) (snprintf(text, sizeof text, __VA_ARGS__), SHOW(text))

struct Source : Stream {
    explicit Source(const char *text) : next(text), end(text + strlen(text)) {
        _timeout = 1;
    }
    int available() override {
        return end - next;
    }
    int peek() override {
        return next < end ? static_cast<uint8_t>(*next) : -1;
    }
    int read() override {
        return next < end ? static_cast<uint8_t>(*next++) : -1;
    }
    size_t write(uint8_t) override {
        return 0;
    }
    const char *next, *end;
};

char text[48];

void show_arithmetic() {
    SHOW(round(21.7));
    SHOW(round(-2.5) % 2);
    SHOW(round(21.46 * 10) / 10);
    SHOW(String(round(21.7)));
    SHOW(min('a', 'b'));
    SHOW(max('a', 'b'));
    SHOW(min('a', 100));
    SHOW(max(1, 2.5));
    SHOW(abs(-1.5));
    SHOW(constrain(5, 7, 3));
    SHOW(word(5) + word(1, 2));
    SHOW(EULER, 4);
    SHOW(microsecondsToClockCycles(3) + clockCyclesToMicroseconds(160));
    SHOW(SERIAL_8N1 + 3 * SERIAL_7E2 + 5 * SERIAL_5O1);
    SHOW(DEFAULT + 2 * INTERNAL + 8 * EXTERNAL);
    SHOW(NUM_DIGITAL_PINS + analogInputToDigitalPin(2) + PIN_WIRE_SDA + PIN_SPI_SCK);
    SHOW(10 * digitalPinToInterrupt(3) + digitalPinToInterrupt(2));
    for (int pin = 0; pin < NUM_DIGITAL_PINS; pin++) {
        Serial.print(digitalPinHasPWM(pin));
    }
}

void show_integers() {
    for (int value = -32768; value < 30000; value += 8191) {
        SHOW(String(value, HEX) + ' ' + String(value, BIN) + ' ' + String(long(value), HEX));
        SHOW(value, HEX);
        SHOW(itoa(value, text, 8));
        SHOW(ltoa(value, text, 36));
        SHOW_FORMAT("%d %u %04X %+7ld %lx", value, value, value, int32_t(value), int32_t(value));
    }
    SHOW(String(-1, HEX));
    SHOW(String(int32_t(-100000), HEX));
    SHOW(-5, 1);
    String assigned;
    SHOW(assigned = 12);
    SHOW(assigned = 'c');
    SHOW(assigned = 1.5);
}

/* Half of these lie near a tie of the last place. */
void show_floats() {
    for (long i = -40; i < 160; i++) {
        const float value = float(i * i * i * 35 + i * 5) / 1000.0F;
        for (int decimals = 0; decimals < 4; decimals++) {
            Serial.print(value, decimals);
            Serial.print(' ');
            Serial.print(dtostrf(value, 6, decimals, text));
            Serial.print(' ');
        }
        SHOW(String(value));
    }
    SHOW(21.15, 1);
    SHOW(0.1, 10);
    SHOW(16777217.0);
    SHOW(dtostrf(0.1, 1, 12, text));
    SHOW(dtostrf(NAN, 5, 1, text));
    SHOW(dtostrf(-INFINITY, -6, 1, text));
}

void show_formats() {
    SHOW_FORMAT("%f|%5.1f|%-3e|%d", 1.5, 2.5, 3.5, 7);
    SHOW_FORMAT("%S|%5S|%.2s|%-3c|%%", PSTR("abc"), PSTR("de"), "fgh", 'i');
    SHOW_FORMAT("%d|%hd|%#o|% d|%.3d", 40000U, 5, 8, 1, 2);
    SHOW_FORMAT("%lu|%li", uint32_t(4000000000UL), -100000L);
    SHOW_FORMAT("a%*db", 3, 1);
    SHOW_FORMAT("a%lldb", 1LL);
    SHOW_FORMAT("a%zub", sizeof(char));
    SHOW(snprintf(text, 4, "%d", 12345));
    SHOW(text);
    SHOW(sprintf(text, "%.2f V", 3.3));
    SHOW(text);
    snprintf_P(text, sizeof text, PSTR("%S %f"), PSTR("abc"), 1.0);
    SHOW(text);
}

void show_characters() {
    for (int c = 0; c < 256; c += c < 128 ? 1 : 31) {
        const bool kinds[] = {isAlpha(c),     isAlphaNumeric(c), isAscii(c),     isControl(c),
                              isDigit(c),     isGraph(c),        isLowerCase(c), isPrintable(c),
                              isPunct(c),     isSpace(c),        isUpperCase(c), isWhitespace(c),
                              isHexadecimalDigit(c)};
        for (bool is_of_kind : kinds) {
            Serial.print(is_of_kind);
        }
        SHOW(toAscii(c) + 2 * toLowerCase(c) + 4 * toUpperCase(c));
    }
}

void show_flash_strings() {
    static const char words[] PROGMEM = "One,two";
    SHOW(strlcpy(text, "abcdef", 4));
    SHOW(strlcat(text, "ghij", 6));
    SHOW(strupr(text));
    SHOW(strlcpy_P(text, words, 4));
    SHOW(strncat_P(text, words, 2));
    SHOW(strcasecmp_P("ONE,TWO", words));
    SHOW(strchr_P(words, ',') - words);
    SHOW(strnlen_P(words, 5) + strspn_P("neOx", words) + strcspn_P("xyt", words));
    SHOW(strlwr(text));
    SHOW(strcpy_PF(text, pgm_get_far_address(words) + 4));
}

void show_streams() {
    Source numbers("x=-12,345; 1.5.25 --3 \t 7 a9");
    SHOW(numbers.parseInt(SKIP_NONE));
    SHOW(numbers.parseInt(SKIP_ALL, ','));
    SHOW(numbers.parseFloat(), 6);
    SHOW(numbers.parseFloat(), 6);
    for (int i = 0; i < 5; i++) {
        SHOW(numbers.parseInt(SKIP_WHITESPACE));
        SHOW(numbers.available());
    }
    Source words("aaab;key=1\nrest of it\nend");
    char target[] = "aab", key[] = "key", absent[] = "none", line_end[] = "\n";
    SHOW(words.find(target));
    SHOW(words.findUntil(key, line_end));
    SHOW(words.findUntil(absent, line_end));
    SHOW(words.readBytesUntil(' ', text, 2));
    SHOW(words.readBytesUntil(' ', text, 9));
    SHOW(words.readStringUntil('\n'));
    SHOW(words.find('n'));
    SHOW(words.readString());
    SHOW(words.getTimeout());
    Source zeros("a-b");
    zeros.end++;
    SHOW(zeros.readString().length());
    Serial.flush();
    const int room = Serial.availableForWrite();
    SHOW(room);
}

void show_pins_and_wire() {
    pinMode(4, INPUT_PULLUP);
    pinMode(5, OUTPUT);
    analogReference(DEFAULT);
    SHOW(shiftIn(4, 5, MSBFIRST));
    SHOW(pulseIn(4, LOW, 500) + pulseInLong(4, HIGH, 500));
    Wire.begin(8);
    SHOW(Wire.getWireTimeoutFlag());
    SHOW(Wire.requestFrom(uint8_t(0x3C), uint8_t(2), uint32_t(0x00E3), uint8_t(2), uint8_t(1)));
    SHOW(Wire.requestFrom(uint8_t(0x50), uint8_t(2), uint32_t(1), uint8_t(1), uint8_t(1)));
}

void setup() {
    Serial.begin(1000000, SERIAL_8N1);
    show_arithmetic();
    show_integers();
    show_floats();
    show_formats();
    show_characters();
    show_flash_strings();
    show_streams();
    show_pins_and_wire();
    Serial.println(F("end"));
    Serial.flush();
}

void loop() {
    delay(100);
}
