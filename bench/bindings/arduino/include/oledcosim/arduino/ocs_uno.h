/* The part of Arduino.h that is the AVR core's own. */
#ifndef OLEDCOSIM_ARDUINO_UNO_H
#define OLEDCOSIM_ARDUINO_UNO_H

#include "pins_arduino.h"

#ifndef F_CPU
#define F_CPU 16000000L
#endif

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define NOT_A_PIN 0
#define NOT_A_PORT 0

typedef uint16_t word;

/* These are no macros, so that a test may use the names in scopes of its own. */
enum {
    EXTERNAL = 0,
    DEFAULT = 1,
    INTERNAL = 3
};

/* A test sets the reading itself, so the reference changes nothing. */
static inline void analogReference(uint8_t reference) {
    (void)reference;
}

#ifndef __cplusplus
#define min(one, other) ((other) < (one) ? (other) : (one))
#define max(one, other) ((one) < (other) ? (other) : (one))
#undef round
#define round(value) lround(value)
#else
extern "C++" {
/* Macros of these two names would break the standard headers. */
template <class A, class B, class Both = typename std::common_type<A, B>::type>
constexpr Both min(A one, B other) {
    return Both(other) < Both(one) ? Both(other) : Both(one);
}

template <class A, class B, class Both = typename std::common_type<A, B>::type>
constexpr Both max(A one, B other) {
    return Both(one) < Both(other) ? Both(other) : Both(one);
}

/* The core's round gives a long. Only a macro can hide the C library's. This one does no more than
 * rename, so that std::round, and a member that is called round, stay what they are. */
#define round(...) ocs_round(__VA_ARGS__)

template <class T, class = decltype(static_cast<long>(std::declval<T>() + 0.5))>
constexpr long ocs_round(T value) {
    return static_cast<long>(value + (value < 0 ? -0.5 : 0.5));
}

namespace std {
template <class... T> auto ocs_round(T... value) -> decltype((round)(value...)) {
    return (round)(value...);
}
} // namespace std
}
#endif

#endif
