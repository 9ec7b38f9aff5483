/* What the tests of both boards' buses share. */
#ifndef OCS_ARDUINO_TESTS_BENCH_H
#define OCS_ARDUINO_TESTS_BENCH_H

#include "check.h"

#include <SPI.h>
#include <Wire.h>
#include <oledcosim/arduino.h>

inline ocs_display *display;

inline uint64_t count_of(const char *rule) {
    ocs_display_finding finding;
    for (size_t i = 0; i < ocs_display_finding_count(display); i++) {
        if (ocs_display_finding_at(display, i, &finding) == OCS_OK && !strcmp(finding.rule, rule)) {
            return finding.count;
        }
    }
    return 0;
}

inline int contrast() {
    return ocs_display_register(display, "contrast");
}

/* In microseconds, rounded down. */
template <class Action> int64_t duration_of(Action action) {
    delay(1);
    int64_t start = ocs_display_time_ps(display);
    action();
    return (ocs_display_time_ps(display) - start) / 1000000;
}

#endif
