/* The driver under test: an SSD1306 128x32 module on 4-wire SPI. It knows nothing of oledcosim. */
#ifndef SSD1306_H
#define SSD1306_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SSD1306_WIDTH 128
#define SSD1306_HEIGHT 32

void ssd1306_init(void);
void ssd1306_set_pixel(unsigned x, unsigned y, bool lit);
/* Sends that part of the frame buffer. */
void ssd1306_flush(unsigned x, unsigned y, unsigned width, unsigned height);
void ssd1306_rotate(bool upside_down);
void ssd1306_invert(bool inverted);
void ssd1306_contrast(uint8_t value);

/* The HAL, which the board provides. */
enum hal_pin {
    HAL_CS,
    HAL_DC,
    HAL_RES
};

void hal_set_pin(enum hal_pin pin, bool high);
void hal_spi_write(const uint8_t *bytes, size_t count);
void hal_delay_ms(unsigned milliseconds);

#endif
