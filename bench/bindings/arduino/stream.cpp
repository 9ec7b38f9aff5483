/* Stream, and Serial. */
#include "board.h"

#include <algorithm>

namespace {

constexpr int no_end = -1;

const char *as_text(const uint8_t *bytes) {
    return reinterpret_cast<const char *>(bytes);
}

bool ends_with(const std::string &text, const char *ending, size_t length) {
    return text.size() >= length && text.compare(text.size() - length, length, ending, length) == 0;
}

} // namespace

int Stream::wait_for(int (Stream::*call)()) {
    _startMillis = millis();
    int value;
    while ((value = (this->*call)()) < 0 && millis() - _startMillis < _timeout) {
    }
    return value;
}

int Stream::timedRead() {
    return wait_for(&Stream::read);
}

int Stream::timedPeek() {
    return wait_for(&Stream::peek);
}

String Stream::read_until(int end, size_t most) {
    String text;
    for (int value; text.length() < most && (value = timedRead()) >= 0 && value != end;) {
        const auto character = static_cast<char>(value);
        text.concat(&character, 1);
    }
    return text;
}

static size_t copy_bytes(const String &text, char *bytes) {
    std::copy(text.begin(), text.end(), bytes);
    return text.length();
}

size_t Stream::readBytes(char *text, size_t count) {
    return copy_bytes(read_until(no_end, count), text);
}

size_t Stream::readBytes(uint8_t *bytes, size_t count) {
    return readBytes(reinterpret_cast<char *>(bytes), count);
}

size_t Stream::readBytesUntil(char end, char *text, size_t count) {
    return copy_bytes(read_until(end, count), text);
}

size_t Stream::readBytesUntil(char end, uint8_t *bytes, size_t count) {
    return readBytesUntil(end, reinterpret_cast<char *>(bytes), count);
}

String Stream::readStringUntil(char end) {
    return read_until(end, SIZE_MAX);
}

String Stream::readString() {
    return read_until(no_end, SIZE_MAX);
}

bool Stream::findUntil(const char *target, size_t length, const char *end, size_t end_length) {
    std::string seen;
    while (!ends_with(seen, target, length)) {
        const int value = end && ends_with(seen, end, end_length) ? -1 : timedRead();
        if (value < 0) {
            return false;
        }
        seen += static_cast<char>(value);
    }
    return true;
}

bool Stream::findUntil(const uint8_t *target, size_t length, const char *end, size_t end_length) {
    return findUntil(as_text(target), length, end, end_length);
}

bool Stream::findUntil(const char *target, const char *end) {
    return findUntil(target, strlen(target), end, end ? strlen(end) : 0);
}

bool Stream::findUntil(const uint8_t *target, const char *end) {
    return findUntil(as_text(target), end);
}

bool Stream::find(const char *target, size_t length) {
    return findUntil(target, length, nullptr, 0);
}

bool Stream::find(const uint8_t *target, size_t length) {
    return find(as_text(target), length);
}

bool Stream::find(const char *target) {
    return find(target, strlen(target));
}

bool Stream::find(const uint8_t *target) {
    return find(as_text(target));
}

bool Stream::find(char target) {
    return find(&target, 1);
}

int Stream::peekNextDigit(LookaheadMode mode, bool takes_point) {
    for (;; read()) {
        const int value = timedPeek();
        if (value < 0 || isdigit(value) || value == '-' || (takes_point && value == '.')) {
            return value;
        }
        const bool is_space = isblank(value) || value == '\r' || value == '\n';
        if (mode == SKIP_NONE || (mode == SKIP_WHITESPACE && !is_space)) {
            return -1;
        }
    }
}

/* The digits as one number of 32 bits. With `scale`, a point may come, and each digit after it
 * makes that a tenth. */
long Stream::parse(LookaheadMode mode, char ignored, float *scale) {
    int next = peekNextDigit(mode, scale != nullptr);
    const bool is_negative = next == '-' && next != ignored;
    if (is_negative) {
        read();
        next = timedPeek();
    }
    uint32_t digits = 0;
    for (bool has_point = false; next >= 0; next = timedPeek()) {
        if (next != ignored && isdigit(next)) {
            digits = 10 * digits + static_cast<uint32_t>(next - '0');
            if (has_point) {
                *scale *= 0.1F;
            }
        } else if (next != ignored && next == '.' && scale && !has_point) {
            has_point = true;
        } else if (next != ignored) {
            break;
        }
        read();
    }
    return static_cast<int32_t>(is_negative ? -digits : digits);
}

long Stream::parseInt(LookaheadMode mode, char ignored) {
    return parse(mode, ignored, nullptr);
}

float Stream::parseFloat(LookaheadMode mode, char ignored) {
    float scale = 1;
    const auto digits = static_cast<float>(parse(mode, ignored, &scale));
    return digits * scale;
}

int HardwareSerial::available() {
    ocs_arduino::idle();
    return 0;
}

int HardwareSerial::peek() {
    ocs_arduino::idle();
    return -1;
}

int HardwareSerial::read() {
    return peek();
}

size_t HardwareSerial::write(uint8_t value) {
    ocs_arduino::idle();
    return port_ != 0 || putchar(value) != EOF;
}
