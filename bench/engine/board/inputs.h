/* What --input puts on a host's other pins over time: buttons, switches and voltages.
 *
 * The host takes each change with ocs_inputs_take as its time comes, and applies it to its own
 * ports and converters. */
#ifndef OCS_BOARD_INPUTS_H
#define OCS_BOARD_INPUTS_H

#include "board/pin_map.h"

typedef enum ocs_input_level {
    OCS_INPUT_LOW,
    OCS_INPUT_HIGH,
    OCS_INPUT_OPEN,
    OCS_INPUT_ANALOG
} ocs_input_level;

typedef struct ocs_input {
    ocs_time time;
    ocs_host_pin pin;
    ocs_input_level level;
    uint32_t millivolts; /* of OCS_INPUT_ANALOG */
    bool is_button;      /* it is one half of a press: low as it begins, and high as it ends */
} ocs_input;

/* Zeroed, there are none. */
typedef struct ocs_inputs {
    ocs_input *list; /* by time, and then as given */
    size_t count, taken;
} ocs_inputs;

/* Takes the value of --input, such as "PD2=0", "7=press@2s" or "A0=1.5V@300ms". The scheme names
 * the pin: its `find` is called with no pin of the chip. */
bool ocs_inputs_add(ocs_inputs *inputs, const ocs_pin_scheme *scheme, const char *text,
                    ocs_error *error);
void ocs_inputs_free(ocs_inputs *inputs);

/* The next change, if it is due by `time`; or NULL. */
const ocs_input *ocs_inputs_take(ocs_inputs *inputs, ocs_time time);
/* When the next change is due; INT64_MAX if none is left. */
ocs_time ocs_inputs_next_time(const ocs_inputs *inputs);

#endif
