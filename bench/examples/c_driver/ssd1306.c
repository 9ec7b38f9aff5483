#include "ssd1306.h"

#include <string.h>

static uint8_t pages[SSD1306_HEIGHT / 8][SSD1306_WIDTH];

static void send(bool is_data, const uint8_t *bytes, size_t count) {
    hal_set_pin(HAL_DC, is_data);
    hal_set_pin(HAL_CS, false);
    hal_spi_write(bytes, count);
    hal_set_pin(HAL_CS, true);
}

#define COMMAND(...) send(false, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

void ssd1306_init(void) {
    hal_set_pin(HAL_RES, false);
    hal_delay_ms(1);
    hal_set_pin(HAL_RES, true);
    COMMAND(0xA8, SSD1306_HEIGHT - 1); /* MUX ratio */
    COMMAND(0xDA, 0x02);               /* sequential COM pins */
    COMMAND(0x20, 0x00);               /* horizontal addressing */
#ifndef BUG_NO_CHARGE_PUMP
    COMMAND(0x8D, 0x14);
#endif
    ssd1306_rotate(false);
    memset(pages, 0, sizeof pages);
    ssd1306_flush(0, 0, SSD1306_WIDTH, SSD1306_HEIGHT);
    COMMAND(0xAF);
    hal_delay_ms(100);
}

void ssd1306_set_pixel(unsigned x, unsigned y, bool lit) {
    uint8_t bit = (uint8_t)(1u << y % 8);
    pages[y / 8][x] = lit ? pages[y / 8][x] | bit : pages[y / 8][x] & ~bit;
}

void ssd1306_flush(unsigned x, unsigned y, unsigned width, unsigned height) {
    uint8_t first = (uint8_t)(y / 8);
#ifndef BUG_LAST_PAGE
    uint8_t last = (uint8_t)((y + height - 1) / 8);
#else
    uint8_t last = (uint8_t)(first + (height - 1) / 8); /* right only if y starts a page */
#endif
    COMMAND(0x21, (uint8_t)x, (uint8_t)(x + width - 1), 0x22, first, last);
    for (unsigned page = first; page <= last; page++) {
        send(true, &pages[page][x], width);
    }
}

void ssd1306_rotate(bool upside_down) {
    COMMAND(upside_down ? 0xA0 : 0xA1, upside_down ? 0xC0 : 0xC8);
}

void ssd1306_invert(bool inverted) {
    COMMAND(inverted ? 0xA7 : 0xA6);
}

void ssd1306_contrast(uint8_t value) {
    COMMAND(0x81, value);
}
