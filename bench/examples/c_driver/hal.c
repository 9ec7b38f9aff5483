/* The driver's HAL, on a simulated display. */
#include "hal.h"

ocs_display *hal_display;

void hal_set_pin(enum hal_pin pin, bool high) {
    const uint32_t pins[] = {[HAL_CS] = OCS_IO_CS, [HAL_DC] = OCS_IO_DC, [HAL_RES] = OCS_IO_RES};
    ocs_display_set_pin(hal_display, pins[pin], high);
}

void hal_spi_write(const uint8_t *bytes, size_t count) {
    ocs_display_spi_write(hal_display, bytes, count);
}

void hal_delay_ms(unsigned milliseconds) {
    ocs_display_delay_ms(hal_display, milliseconds);
}
