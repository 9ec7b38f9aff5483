/* The light of the last moments, as an eye or a camera sums it. It keeps the rows that were lit in
 * that time, and averages them when a picture is wanted. */
#ifndef OCS_SCAN_EXPOSURE_H
#define OCS_SCAN_EXPOSURE_H

#include "image/image.h"
#include "scan/rows.h"

#define OCS_MIN_EXPOSURE (100 * OCS_US)
#define OCS_MAX_EXPOSURE (10 * OCS_SECOND)

typedef struct ocs_exposure ocs_exposure;

/* NULL if out of memory. */
ocs_exposure *ocs_exposure_open(const ocs_chip *chip, ocs_time time);
/* NULL is allowed. */
void ocs_exposure_close(ocs_exposure *exposure);

/* False if out of memory. */
bool ocs_exposure_add(ocs_exposure *exposure, const ocs_lit_row *row);

/* The frame at the chip's pins, from 0 to 255, for the exposure that ends at `now`. A picture that
 * stood still gives just its levels, or with `is_brightness` just its brightness. */
void ocs_exposure_frame(const ocs_exposure *exposure, ocs_time now, bool is_brightness,
                        ocs_image *frame);

#endif
