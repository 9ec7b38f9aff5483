/* Puts a simulated display behind the stand-ins for Arduino.h, Wire.h and SPI.h.
 *
 *     ocs_arduino_open("ssd1306", "spi4", "cs=10 dc=9 res=8", {"panel=128x64", "expect=good.png"});
 *     oled.begin();
 *     ...
 *     return ocs_arduino_finish();
 *
 * There is one board, with one display, for one thread. */
#ifndef OLEDCOSIM_ARDUINO_H
#define OLEDCOSIM_ARDUINO_H

#include <oledcosim/oledcosim.h>

#include <vector>

/* A file that includes this one is part of a test, and keeps the host's sprintf: see Arduino.h. */
#ifdef OCS_HAS_BOARD_PRINTF
#undef sprintf
#undef snprintf
#undef vsprintf
#undef vsnprintf
#endif

/* `pins` gives an Arduino pin, such as 9 or A0, to each of the display's that is wired. `options`
 * are those of ocs_display_open. The display is for the calls that give results, and lasts until
 * ocs_arduino_finish. If it cannot be opened the result is NULL, and that call says why. */
ocs_display *ocs_arduino_open(const char *chip, const char *bus, const char *pins = "",
                              std::vector<const char *> options = {});

/* Puts the caller's own display there instead, as the driver scorecard's `start` must. It must have
 * had no traffic. The board lets go of it when it is finished or closed, or at the next such call,
 * and is then as it was before this one. A failure also fails the display's run. */
ocs_status ocs_arduino_attach(ocs_display *display, const char *pins = "");

/* Finishes the run, prints its report and returns its verdict. The board is then as new. */
int ocs_arduino_finish();

/* What a button or a sensor puts on a pin: LOW or HIGH, or the reading for analogRead. */
void ocs_arduino_set_input(uint8_t pin, int value);

#endif
