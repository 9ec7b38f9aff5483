/* Arithmetic, and numbers as text. */
#include "board.h"

#include <algorithm>

using ocs_arduino::board;
using ocs_arduino::profile;

/* Park and Miller's generator. */
long random(long limit) {
    if (limit == 0) {
        return 0;
    }
    uint32_t &state = board().random_state;
    state = static_cast<uint32_t>(state * UINT64_C(16807) % INT32_MAX);
    return state % limit;
}

long random(long least, long limit) {
    return least < limit ? least + random(limit - least) : least;
}

void randomSeed(unsigned long seed) {
    if (static_cast<uint32_t>(seed) % INT32_MAX != 0) {
        board().random_state = static_cast<uint32_t>(seed);
    }
}

/* On an MCU a division by 0 does not stop the program. */
long map(long value, long from_low, long from_high, long to_low, long to_high) {
    long span = from_high - from_low;
    return to_low + (span == 0 ? -1 : (value - from_low) * (to_high - to_low) / span);
}

char *ultoa(unsigned long value, char *text, int base) {
    char *end = text;
    if (base >= 2 && base <= 36) {
        do {
            *end++ = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
        } while ((value /= base) > 0);
    }
    *end = '\0';
    std::reverse(text, end);
    return text;
}

/* A negative number that fits in a type of `bits` bits has those bits, without a sign. */
static char *write_bits(long value, unsigned bits, char *text, int base) {
    const bool fits = value < 0 && value >= -(1L << (bits - 1));
    return ultoa(static_cast<unsigned long>(fits ? value + (1L << bits) : value), text, base);
}

char *ltoa(long value, char *text, int base) {
    if (value >= 0 || (base != 10 && !profile.signs_long_in_any_base)) {
        return write_bits(value, 32, text, base);
    }
    *text = '-';
    ultoa(-static_cast<unsigned long>(value), text + 1, base);
    return text;
}

char *utoa(unsigned value, char *text, int base) {
    return ultoa(value, text, base);
}

/* The host's `int` is also its int32_t, which may hold more than the board's `int`. */
char *itoa(int value, char *text, int base) {
    const bool fits = value >= -(1L << (profile.int_bits - 1));
    return base == 10 ? ltoa(value, text, base)
                      : write_bits(value, fits ? profile.int_bits : 32, text, base);
}

/* avr-libc works out 8 digits of a float, and gives zeros for the rest. */
static double first_eight_digits(double value, unsigned decimals) {
    if (fabs(value) * pow(10, decimals) < 1e8) {
        return value;
    }
    char digits[32];
    snprintf(digits, sizeof digits, "%.7e", value);
    return strtod(digits, nullptr);
}

/* An MCU rounds a half away from 0, where the host's printf rounds it to even. */
char *dtostrf(double value, signed char width, unsigned char decimals, char *text) {
    if (profile.double_is_float) {
        value = first_eight_digits(static_cast<float>(value), decimals);
    }
    double scale = pow(10, decimals), scaled = fabs(value) * scale;
    if (scaled - floor(scaled) == 0.5) {
        value = copysign(ceil(scaled) / scale, value);
    }
    sprintf(text, profile.double_is_float ? "%*.*F" : "%*.*f", width, decimals,
            isnan(value) ? fabs(value) : value);
    return text;
}
