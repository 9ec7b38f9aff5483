/* What the label of a column says, as oscilloscopes and simulators spell it. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SCOPE_LABELS_H
#define OCS_CAPTURE_FORMATS_ANALOG_SCOPE_LABELS_H

#include "support/span.h"

typedef enum ocs_quantity {
    OCS_QUANTITY_UNSTATED,
    OCS_QUANTITY_VOLTS,
    OCS_QUANTITY_SECONDS,
    OCS_QUANTITY_TIME,  /* in a unit that is not stated */
    OCS_QUANTITY_INDEX, /* of the sample */
    OCS_QUANTITY_OTHER  /* such as a current */
} ocs_quantity;

typedef struct ocs_label {
    ocs_span name; /* empty if the label is only a unit */
    ocs_quantity quantity;
    int exponent; /* of the unit */
} ocs_label;

/* As in "CH1(mV)", "Time [s]", "CH1V", "v(scl)", "Volt" or "(ms)". */
ocs_label ocs_read_label(ocs_span text);

/* Whether it names a pod of logic inputs, as "D7-D0" does. */
bool ocs_is_pod(ocs_span name, unsigned *lowest, unsigned *count);

/* Whether the text is one of the words, which spaces part. Only its letters and digits count. */
bool ocs_is_one_of(ocs_span text, const char *words);

#endif
