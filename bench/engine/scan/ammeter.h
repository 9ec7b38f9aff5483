/* Sums the current that the lit rows draw, and the time for which each pixel is driven. */
#ifndef OCS_SCAN_AMMETER_H
#define OCS_SCAN_AMMETER_H

#include "image/image.h"
#include "scan/rows.h"

/* The row that drew the most. */
typedef struct ocs_peak_row {
    double milliamps;
    unsigned segments, com_count;
    ocs_time time;
    uint64_t line;
} ocs_peak_row;

typedef struct ocs_ammeter {
    bool has_seg[OCS_MAX_SEGS], has_com[OCS_MAX_COMS]; /* the pins that reach the glass */
    unsigned seg_count;

    /* Sums over the rows, each weighted by its time. */
    double scan_time, glass_time, lit_share, lit_segments, milliamps;
    ocs_peak_row peak;
    ocs_peak_row overload;              /* the heaviest for each of its COM pins */
    double always_driven[OCS_MAX_COMS]; /* a pixel of that line, were it always at full level */
    double driven[OCS_MAX_PIXELS];      /* in picoseconds, by com * segs + seg */
} ocs_ammeter;

/* Rows from now on light this glass; or all pins, if its width is 0. */
void ocs_ammeter_set_glass(ocs_ammeter *meter, const ocs_chip *chip, const ocs_panel *glass);
void ocs_ammeter_add(ocs_ammeter *meter, const ocs_lit_row *row);

/* Each pixel's driven time, as a frame. The longest on the glass is 255, and only a pixel that was
 * never driven is 0. Returns that longest time as a share of what full level throughout would give.
 */
double ocs_ammeter_wear(const ocs_ammeter *meter, const ocs_chip *chip, ocs_image *frame);

#endif
