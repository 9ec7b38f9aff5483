/* Driver conformance: fixed scenarios, each on a fresh display with its expected picture and state.
 *
 *     ocs_driver driver = {.chip = "ssd1306", .bus = "i2c", .options = options,
 *                          .start = start, .draw = draw};
 *     ocs_scorecard *card;
 *     int verdict = ocs_suite_run(&driver, &card);
 *     fputs(ocs_scorecard_text(card), stdout);
 *     ocs_scorecard_free(card);
 */
#ifndef OLEDCOSIM_DRIVER_SUITE_H
#define OLEDCOSIM_DRIVER_SUITE_H

#include "oledcosim/oledcosim.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ocs_area {
    uint32_t x, y, width, height;
} ocs_area;

/* Callbacks return 0 for success. Only `start` is needed: a scenario that needs a NULL one is
 * skipped. */
typedef struct ocs_driver {
    const char *chip, *bus;
    /* As for ocs_display_open, with "panel" among them. In a path, "{}" stands for the scenario. */
    const char *const *options;
    void *context;
    int32_t is_monochrome; /* it draws only level 0 and the highest */

    /* Binds the driver to a new display, which the suite owns, and leaves that on and cleared. If
     * it is left dark, the suite calls `sleep` with 0. */
    int (*start)(void *context, ocs_display *display);
    /* Shows a whole picture, of the panel's size. */
    int (*draw)(void *context, const ocs_display_image *picture);
    /* The same, where only `area` has changed since the last picture. */
    int (*update)(void *context, const ocs_display_image *picture, const ocs_area *area);
    /* From the next draw on, pictures appear turned by 180 degrees, or upright again. */
    int (*rotate)(void *context, int upside_down);
    int (*invert)(void *context, int inverted);
    /* `value` is meant for the chip's contrast register, and lies in its range. */
    int (*contrast)(void *context, int value);
    /* Turns the display off, or on again with its picture. */
    int (*sleep)(void *context, int asleep);
} ocs_driver;

enum {
    OCS_SCORE_PASS = 0,
    OCS_SCORE_FAIL = 1,
    OCS_SCORE_SKIP = 2
};

/* The strings last as long as the scorecard. */
typedef struct ocs_score {
    const char *scenario; /* as in "partial-update" */
    int32_t result;
    const char *detail; /* a line for each failing finding, or what was missing; else "" */
    const char *report; /* all of the run's report */
} ocs_score;

typedef struct ocs_scorecard ocs_scorecard;

/* Returns a verdict. *card is NULL only if memory ran out; after OCS_RUN_UNUSABLE its text says
 * why. A rule that fails "start-up" is allowed in the other scenarios, so that it hides nothing. */
int ocs_suite_run(const ocs_driver *driver, ocs_scorecard **card);

/* NULL past the last. */
const ocs_score *ocs_scorecard_at(const ocs_scorecard *card, size_t index);
/* A line for each warning of that scenario that neither fails it nor is allowed; else "". The
 * scorecard's text has each warning only under the first scenario that raised it. */
const char *ocs_scorecard_warnings(const ocs_scorecard *card, size_t index);
const char *ocs_scorecard_text(const ocs_scorecard *card);
void ocs_scorecard_free(ocs_scorecard *card);

#ifdef __cplusplus
}
#endif

#endif
