/* The declarations of a VCD, up to $enddefinitions. */
#ifndef OCS_CAPTURE_FORMATS_VCD_HEADER_H
#define OCS_CAPTURE_FORMATS_VCD_HEADER_H

#include "capture/formats/format.h"
#include "capture/formats/vcd_words.h"

bool ocs_vcd_recognises(const char *head, size_t size);
bool ocs_vcd_read_header(ocs_capture *capture, ocs_vcd_words *words, ocs_tick *tick,
                         ocs_error *error);

#endif
