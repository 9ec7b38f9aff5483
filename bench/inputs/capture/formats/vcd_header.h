/* The declarations of a VCD, up to $enddefinitions. */
#ifndef OCS_CAPTURE_FORMATS_VCD_HEADER_H
#define OCS_CAPTURE_FORMATS_VCD_HEADER_H

#include "capture/formats/format.h"
#include "capture/formats/vcd_words.h"

typedef struct ocs_vcd_timing {
    ocs_tick tick;
    bool may_have_fractions; /* Migen writes #3.0 and #3.2, and no timescale */
    uint64_t window_id;      /* of the signal that toggles with an ILA's windows, or 0 */
} ocs_vcd_timing;

bool ocs_vcd_recognises(const char *head, size_t size);
bool ocs_vcd_read_header(ocs_capture *capture, ocs_vcd_words *words, ocs_vcd_timing *timing,
                         ocs_error *error);

#endif
