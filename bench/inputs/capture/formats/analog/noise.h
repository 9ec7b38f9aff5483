/* Estimates the rms noise of an analog channel, from its samples that are within `reach` of one of
 * its two levels. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_NOISE_H
#define OCS_CAPTURE_FORMATS_ANALOG_NOISE_H

#include "capture/formats/analog/levels.h"

/* Only the noise that changes from each sample to the next. */
float ocs_white_noise_of(const ocs_stretch *stretch, float low, float high, float reach);
/* Also that of an oscilloscope whose bandwidth is far below its sample rate. */
float ocs_noise_of(const ocs_stretch *stretch, float low, float high, float reach);

#endif
