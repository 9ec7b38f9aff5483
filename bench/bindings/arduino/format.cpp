/* The boards' sprintf and string functions. The host's printf does each conversion, once the
 * argument has been cut to the board's type: an int32_t is a `long` there, and an `int` here. */
#include "board.h"

#include <algorithm>

using namespace ocs_arduino;

namespace {

struct Conversion {
    std::string flags, width, precision; /* the last has its point */
    std::string length;
    char letter;
};

std::string take(const char *&format, const char *characters) {
    const char *start = format;
    format += strspn(format, characters);
    return {start, format};
}

Conversion read_conversion(const char *&format) {
    Conversion conversion;
    conversion.flags = take(format, "-+ #0");
    conversion.width = take(format, "0123456789*");
    conversion.precision = take(format, ".0123456789*");
    conversion.length = take(format, "hlLjzt");
    conversion.letter = *format;
    format += *format != '\0';
    return conversion;
}

bool is_one_of(char letter, const char *letters) {
    return letter != '\0' && strchr(letters, letter);
}

/* avr-libc's printf ends the text at a conversion that it does not know. */
bool is_known_to_avr_libc(const Conversion &conversion) {
    return (conversion.width + conversion.precision).find('*') == std::string::npos &&
           conversion.length.find_first_of("Ljzt") == std::string::npos &&
           conversion.length != "ll" && is_one_of(conversion.letter, "diuoxXpcsSeEfFgG%");
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
template <class T> std::string by_host(const Conversion &conversion, const char *type, T value) {
    const std::string format =
        "%" + conversion.flags + conversion.width + conversion.precision + type;
    std::string text(static_cast<size_t>(std::max(snprintf(nullptr, 0, format.c_str(), value), 0)),
                     '\0');
    snprintf(text.data(), text.size() + 1, format.c_str(), value);
    return text;
}
#pragma GCC diagnostic pop

/* A va_list can be passed on by reference only from a struct. */
struct Arguments {
    template <class T> T next() {
        /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): format_text has filled it in. */
        return va_arg(list, T);
    }

    va_list list;
};

void fill_in_stars(Conversion &conversion, Arguments &arguments) {
    if (conversion.width == "*") {
        conversion.width = std::to_string(arguments.next<int>());
    }
    if (conversion.precision == ".*") {
        const int precision = arguments.next<int>();
        conversion.precision = precision < 0 ? "" : "." + std::to_string(precision);
    }
}

std::string convert_integer(const Conversion &conversion, bool is_minimal, Arguments &arguments) {
    const std::string &length = conversion.length;
    const bool is_int = length.empty() || length[0] == 'h';
    unsigned bits = length == "l" ? 32 : 64;
    if (is_int) {
        bits = is_minimal ? 16 : 32 >> length.size();
    }
    const uint64_t raised = (is_int ? arguments.next<unsigned>() : arguments.next<uint64_t>())
                            << (64 - bits);
    const char type[] = {'j', conversion.letter, '\0'};
    return is_one_of(conversion.letter, "di")
               ? by_host(conversion, type, static_cast<intmax_t>(raised) >> (64 - bits))
               : by_host(conversion, type, static_cast<uintmax_t>(raised) >> (64 - bits));
}

std::string convert_real(const Conversion &conversion, bool is_minimal, Arguments &arguments) {
    const long double value =
        conversion.length == "L" ? arguments.next<long double>() : arguments.next<double>();
    const char type[] = {'L', conversion.letter, '\0'};
    return is_minimal ? by_host({conversion.flags, conversion.width, "", "", 'c'}, "c", '?')
                      : by_host(conversion, type, value);
}

std::string convert(const Conversion &conversion, bool is_minimal, Arguments &arguments) {
    const char letter = conversion.letter;
    if (is_one_of(letter, "diuoxX")) {
        return convert_integer(conversion, is_minimal, arguments);
    }
    if (is_one_of(letter, "aAeEfFgG")) {
        return convert_real(conversion, is_minimal, arguments);
    }
    if (letter == 'c') {
        return by_host(conversion, "c", arguments.next<int>());
    }
    if (letter == '%') {
        return "%";
    }
    return by_host(conversion, letter == 'p' ? "p" : "s", arguments.next<const char *>());
}

std::string all_by_host(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));
std::string all_by_host(const char *format, va_list arguments) {
    char *text = nullptr;
    const int length = vasprintf(&text, format, arguments);
    if (length < 0) {
        return "";
    }
    std::string copy(text, static_cast<size_t>(length));
    free(text);
    return copy;
}

} // namespace

std::string ocs_arduino::format_text(bool is_minimal, const char *format, va_list arguments) {
    Arguments rest;
    va_copy(rest.list, arguments);
    std::string text;
    for (const char *next = format; *next;) {
        if (*next++ != '%') {
            text += next[-1];
            continue;
        }
        Conversion conversion = read_conversion(next);
        if (is_minimal && !is_known_to_avr_libc(conversion)) {
            break;
        }
        if (!is_minimal && !is_one_of(conversion.letter, "diuoxXpcsaAeEfFgG%")) {
            text = all_by_host(format, arguments); /* such as one with numbered arguments */
            break;
        }
        fill_in_stars(conversion, rest);
        text += convert(conversion, is_minimal, rest);
    }
    va_end(rest.list);
    return text;
}

int ocs_arduino_vsnprintf(char *text, size_t size, const char *format, va_list arguments) {
    const std::string whole = format_text(profile.has_minimal_printf, format, arguments);
    if (size > 0) {
        text[whole.copy(text, size - 1)] = '\0';
    }
    return static_cast<int>(whole.size());
}

int ocs_arduino_vsprintf(char *text, const char *format, va_list arguments) {
    return ocs_arduino_vsnprintf(text, SIZE_MAX, format, arguments);
}

int ocs_arduino_snprintf(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = ocs_arduino_vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}

int ocs_arduino_sprintf(char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = ocs_arduino_vsprintf(text, format, arguments);
    va_end(arguments);
    return length;
}

/* The functions below are weak, since a program may bring its own. */

static char *change_case(char *text, int (*change)(int)) {
    for (char *next = text; *next; next++) {
        *next = static_cast<char>(change(static_cast<unsigned char>(*next)));
    }
    return text;
}

__attribute__((weak)) char *strlwr(char *text) {
    return change_case(text, tolower);
}

__attribute__((weak)) char *strupr(char *text) {
    return change_case(text, toupper);
}

#ifdef OCS_HOST_LACKS_STRLCPY
__attribute__((weak)) size_t strlcpy(char *text, const char *source, size_t size) {
    return static_cast<size_t>(snprintf(text, size, "%s", source));
}

__attribute__((weak)) size_t strlcat(char *text, const char *source, size_t size) {
    const size_t length = strnlen(text, size);
    return length + strlcpy(text + length, source, size - length);
}
#endif
