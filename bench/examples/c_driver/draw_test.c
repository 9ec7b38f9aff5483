/* Draws a line through the driver, and expects it on the panel. */
#include "hal.h"

#include <stdio.h>

int main(void) {
    static uint8_t wanted[SSD1306_HEIGHT][SSD1306_WIDTH];
    const char *options[] = {"panel=128x32", "clock=8MHz", "strict", "show", NULL};
    ocs_display_open(&hal_display, "ssd1306", "spi4", options);

    ssd1306_init();
    for (unsigned x = 0; x < SSD1306_WIDTH; x++) {
        ssd1306_set_pixel(x, x / 5, true);
        wanted[x / 5][x] = 1;
    }
    ssd1306_flush(0, 0, SSD1306_WIDTH, SSD1306_HEIGHT);

    ocs_display_image picture = {SSD1306_WIDTH, SSD1306_HEIGHT, 1, (const uint8_t *)wanted};
    ocs_display_expect_picture(hal_display, &picture);
    int verdict = ocs_display_finish(hal_display);
    fputs(ocs_display_report(hal_display), stdout);
    ocs_display_close(hal_display);
    return verdict;
}
