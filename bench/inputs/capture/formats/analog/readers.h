/* The readers of analog files. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_READERS_H
#define OCS_CAPTURE_FORMATS_ANALOG_READERS_H

#include "capture/formats/analog/source.h"

#include <endian.h>
#include <string.h>

/* No reader gives a larger value. Instruments write 9.9E+37 for one beyond their range. */
#define OCS_MOST_VOLTS 1000000

extern const ocs_analog_source ocs_spice_source;

/* These two have no `recognises`, since their first bytes are those of a two-level file too. The
 * reader of such files looks further, and hands over. */
extern const ocs_analog_source ocs_scope_csv_source, ocs_sigrok_analog_source;

/* Sets *is_analog unless the CSV is one for the reader of two levels. It consumes nothing. */
bool ocs_csv_is_analog(ocs_capture *capture, bool *is_analog, ocs_error *error);

/* `seconds` is the file's own time of its first sample. */
static inline void ocs_analog_set_origin(ocs_capture *capture, double seconds) {
    if (seconds != 0) {
        snprintf(capture->facts.origin, sizeof capture->facts.origin, "%.12g s", seconds);
    }
}

/* Both are little-endian, and need no alignment. */

static inline float ocs_stored_float(const void *bytes) {
    union {
        uint32_t bits;
        float value;
    } stored;
    memcpy(&stored, bytes, sizeof stored);
    stored.bits = le32toh(stored.bits);
    return stored.value;
}

static inline double ocs_stored_double(const void *bytes) {
    union {
        uint64_t bits;
        double value;
    } stored;
    memcpy(&stored, bytes, sizeof stored);
    stored.bits = le64toh(stored.bits);
    return stored.value;
}

#endif
