/* Print: text and numbers as bytes. */
#include "board.h"

#include <cstdarg>

size_t Print::write(const uint8_t *bytes, size_t count) {
    size_t written = 0;
    while (written < count && write(bytes[written]) > 0) {
        written++;
    }
    return written;
}

size_t Print::write(const char *text, size_t count) {
    return write(reinterpret_cast<const uint8_t *>(text), count);
}

size_t Print::write(const char *text) {
    return text ? write(text, strlen(text)) : 0;
}

int Print::availableForWrite() {
    return 0;
}

void Print::flush() {
}

size_t Print::print(const char *text) {
    return write(text);
}

size_t Print::print(const __FlashStringHelper *text) {
    return write(reinterpret_cast<const char *>(text));
}

size_t Print::print(const String &text) {
    return write(text.c_str(), text.length());
}

size_t Print::print(const Printable &object) {
    return object.printTo(*this);
}

size_t Print::print(char character) {
    return write(static_cast<uint8_t>(character));
}

/* Base 0 writes the number as one byte. */
template <class Integer> static size_t print_integer(Print &output, Integer value, int base) {
    if (base == 0) {
        return output.write(static_cast<uint8_t>(value));
    }
    const auto wide = static_cast<long>(value);
    const bool is_negative = std::is_signed<Integer>::value && wide < 0;
    auto bits = static_cast<unsigned long>(value);
    if (is_negative && wide >= INT32_MIN) {
        bits &= UINT32_MAX; /* those of an MCU's long */
    }
    const auto radix = static_cast<unsigned char>(base < 2 ? DEC : base);
    String digits = is_negative && base == DEC ? String(wide) : String(bits, radix);
    digits.toUpperCase();
    return output.print(digits);
}

size_t Print::print(unsigned char value, int base) {
    return print_integer(*this, value, base);
}

size_t Print::print(int value, int base) {
    return print_integer(*this, value, base);
}

size_t Print::print(unsigned value, int base) {
    return print_integer(*this, value, base);
}

size_t Print::print(long value, int base) {
    return print_integer(*this, value, base);
}

size_t Print::print(unsigned long value, int base) {
    return print_integer(*this, value, base);
}

size_t Print::print(long long value, int base) {
    return print_integer(*this, static_cast<long>(value), base);
}

size_t Print::print(unsigned long long value, int base) {
    return print_integer(*this, static_cast<unsigned long>(value), base);
}

/* The cores add half of the last place and then cut the digits off one by one. Each step rounds to
 * the board's `double`, and that decides a value such as 21.15. */
template <class Real> static std::string digits_of(Real value, unsigned decimals) {
    Real half = 0.5;
    for (unsigned i = 0; i < decimals; i++) {
        half /= 10;
    }
    Real whole, rest = std::modf(std::fabs(value) + half, &whole);
    std::string text = value < 0 ? "-" : "";
    text += std::to_string(static_cast<uint32_t>(whole)) + (decimals > 0 ? "." : "");
    for (unsigned i = 0; i < decimals; i++) {
        rest = std::modf(rest * 10, &whole);
        text += std::to_string(static_cast<int>(whole));
    }
    return text;
}

size_t Print::print(double value, int decimals) {
    const double largest = 4294967040; /* the last float below 2 to the 32 */
    if (!(fabs(value) <= largest)) {
        return print(isnan(value) ? "nan" : isinf(value) ? "inf" : "ovf");
    }
    const auto count = static_cast<uint8_t>(decimals);
    const std::string text = ocs_arduino::profile.double_is_float
                                 ? digits_of(static_cast<float>(value), count)
                                 : digits_of(value, count);
    return print(text.c_str());
}

size_t Print::println() {
    return print("\r\n");
}

size_t Print::printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const std::string text = ocs_arduino::format_text(false, format, arguments);
    va_end(arguments);
    return write(text.data(), text.size());
}
