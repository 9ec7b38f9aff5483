/* The readers of analog files. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_READERS_H
#define OCS_CAPTURE_FORMATS_ANALOG_READERS_H

#include "capture/formats/analog/source.h"

/* No reader gives a larger value. Instruments write 9.9E+37 for one beyond their range. */
#define OCS_MOST_VOLTS 1000000

extern const ocs_analog_source ocs_spice_source;

/* These two have no `recognises`, since their first bytes are those of a two-level file too. The
 * reader of such files looks further, and hands over. */
extern const ocs_analog_source ocs_scope_csv_source, ocs_sigrok_analog_source;

/* Sets *is_analog unless the CSV is one for the reader of two levels. It consumes nothing. */
bool ocs_csv_is_analog(ocs_capture *capture, bool *is_analog, ocs_error *error);

#endif
