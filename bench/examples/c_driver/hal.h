#ifndef HAL_H
#define HAL_H

#include "ssd1306.h"

#include <oledcosim/oledcosim.h>

/* Where the driver's HAL calls go. */
extern ocs_display *hal_display;

#endif
