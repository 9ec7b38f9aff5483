/* The driver in the conformance suite. It cannot sleep, so that scenario is skipped. */
#include "hal.h"

#include <oledcosim/driver_suite.h>
#include <stdio.h>

static int start(void *context, ocs_display *display) {
    (void)context;
    hal_display = display;
    ssd1306_init();
    return 0;
}

static int update(void *context, const ocs_display_image *picture, const ocs_area *area) {
    (void)context;
    for (unsigned i = 0; i < picture->width * picture->height; i++) {
        ssd1306_set_pixel(i % picture->width, i / picture->width, picture->levels[i]);
    }
    ssd1306_flush(area->x, area->y, area->width, area->height);
    return 0;
}

static int draw(void *context, const ocs_display_image *picture) {
    return update(context, picture, &(ocs_area){0, 0, picture->width, picture->height});
}

#define SETTER(name)                                                                               \
    static int name(void *context, int value) {                                                    \
        (void)context;                                                                             \
        ssd1306_##name(value);                                                                     \
        return 0;                                                                                  \
    }

SETTER(rotate)
SETTER(invert)
SETTER(contrast)

int main(void) {
    const char *options[] = {"panel=128x32", "strict", NULL};
    ocs_driver driver = {.chip = "ssd1306",
                         .bus = "spi4",
                         .options = options,
                         .start = start,
                         .draw = draw,
                         .update = update,
                         .rotate = rotate,
                         .invert = invert,
                         .contrast = contrast};
    ocs_scorecard *card;
    int verdict = ocs_suite_run(&driver, &card);
    fputs(ocs_scorecard_text(card), stdout);
    ocs_scorecard_free(card);
    return verdict;
}
