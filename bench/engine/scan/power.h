/* What a run drew: the figures that follow from the traffic and the DC table, and the range in
 * which a real module's supply current is likely to lie. docs/scan.md gives the basis. */
#ifndef OCS_SCAN_POWER_H
#define OCS_SCAN_POWER_H

#include "scan/ammeter.h"

/* Modules have been reported to draw this many times the segment current. */
#define OCS_MOST_SEGMENT_FACTOR 5
/* On one of them, 128 lit segments drew 8.4 mA that did not depend on the contrast. */
#define OCS_PRECHARGE_MICROAMPS 66

typedef struct ocs_milliamp_range {
    double least, most;
} ocs_milliamp_range;

typedef struct ocs_power {
    ocs_time on, asleep;
    ocs_time unknown;                    /* before a late input shows whether the display is on */
    double lit_share, segment_milliamps; /* means over the time on */
    double peak_row_milliamps;
    /* From all rails: while on, while asleep, and the mean over both. */
    ocs_milliamp_range supply_on, supply_asleep, supply;
} ocs_power;

ocs_power ocs_power_of(const ocs_ammeter *meter, const ocs_row_recorder *recorder);

#endif
