/* What the stage keeps of an analog file, beside the edges that it gives. Only once the pins are
 * known can their voltages be judged, and by then the stage has read far ahead. So the samples wait
 * in a queue, less those in which every channel is at rest. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_VOLTAGES_H
#define OCS_CAPTURE_FORMATS_ANALOG_VOLTAGES_H

#include "capture/formats/analog/levels.h"
#include "capture/formats/analog/spool.h"

#define OCS_MAX_ANALOG_COLUMNS 64

/* The analog channels at one instant. Each has a column, and logic channels have none. */
typedef struct ocs_volt_row {
    ocs_time time;
    uint64_t line;
    float volts[]; /* NAN until the channel has had a value */
} ocs_volt_row;

typedef struct ocs_voltages {
    size_t columns, row_size;
    int column_of[OCS_MAX_ANALOG_COLUMNS];     /* by the id of a signal; -1 for a logic channel */
    ocs_levels levels[OCS_MAX_ANALOG_COLUMNS]; /* by column, as far as the stage has read */
    ocs_spool *rows;
    bool is_unwanted; /* no more rows need be queued */
    bool is_exact;    /* the user wants no time to be in doubt */
} ocs_voltages;

#endif
