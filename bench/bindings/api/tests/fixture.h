/* What the API's tests share. */
#ifndef OCS_API_TESTS_FIXTURE_H
#define OCS_API_TESTS_FIXTURE_H

#include "check.h"
#include "oledcosim/oledcosim.h"

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* An SSD1306 that has been reset. */
static inline ocs_display *open_ssd1306(const char *bus, const char *const *options) {
    ocs_display *display;
    REQUIRE(ocs_display_open(&display, "ssd1306", bus, options) == OCS_OK);
    CHECK_EQUAL(ocs_display_reset(display), OCS_OK);
    return display;
}

/* The first finding of that rule; its count is 0 if there is none. */
static inline ocs_display_finding find(ocs_display *display, const char *rule) {
    ocs_display_finding finding;
    for (size_t i = 0; i < ocs_display_finding_count(display); i++) {
        if (ocs_display_finding_at(display, i, &finding) == OCS_OK && !strcmp(finding.rule, rule)) {
            return finding;
        }
    }
    return (ocs_display_finding){0};
}

/* Finishes and closes the display. `part` must be in its report. */
static inline void expect_end(ocs_display *display, int verdict, const char *part) {
    if (!CHECK_EQUAL(ocs_display_finish(display), verdict)) {
        fputs(ocs_display_report(display), stderr);
    }
    CHECK_CONTAINS(ocs_display_report(display), part);
    ocs_display_close(display);
}

#endif
