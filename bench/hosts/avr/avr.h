/* Firmware on simavr, with its pins on the chip's bus and its cycles as time. */
#ifndef OCS_AVR_AVR_H
#define OCS_AVR_AVR_H

#include "avr/firmware.h"
#include "avr/wiring.h"
#include "board/board.h"
#include "board/inputs.h"
#include "source_lines/debug_info.h"
#include "wiring/discovery.h"

#include <stdio.h>

/* From power-up to the first instruction, during which the pins float. */
#define OCS_AVR_START_UP OCS_MS

typedef struct ocs_avr_board ocs_avr_board;

/* The fuse that makes CLKPR divide by 8 at reset. */
typedef enum ocs_avr_ckdiv8 {
    OCS_CKDIV8_OFF,
    OCS_CKDIV8_ON,
    OCS_CKDIV8_UNKNOWN /* taken to be off */
} ocs_avr_ckdiv8;

/* What it points to must outlive the board. */
typedef struct ocs_avr_config {
    const ocs_avr_firmware *firmware;
    ocs_debug_info *debug_info;     /* NULL for a run whose findings nobody sees */
    const ocs_avr_arduino *arduino; /* or NULL */
    ocs_avr_mcu mcu;
    uint32_t hertz; /* before CLKPR divides it */
    ocs_avr_ckdiv8 ckdiv8;
    ocs_bus bus;
    ocs_pin_map map; /* as the user gave it */
    ocs_inputs inputs;
    ocs_i2c_devices devices;
    FILE *serial;                 /* gets what the USARTs and a USB serial port send; or NULL */
    ocs_pin_recording *recording; /* takes the place of the display; or NULL */
} ocs_avr_config;

typedef struct ocs_avr_summary {
    const char *ending; /* why the run stopped, as in "slept with interrupts off" */
    uint64_t cycles;
    unsigned clock_divisor; /* CLKPR's, at the end */
    uint64_t lost_bytes;    /* written to a data register while its unit was busy */
    int unanswered;         /* the I2C address, besides a display's, that it calls in vain; or -1 */
    bool serial_line_is_open; /* the serial output does not end in a line feed */
    bool is_waiting;          /* it still runs, and has not yet moved a pin of the display */
    uint32_t address;         /* of the instruction that would come next */
} ocs_avr_summary;

/* Sets `ckdiv8` to `given`, or if that is unknown by the firmware's fuses. `hertz`, which holds the
 * rate that the user named, then becomes the oscillator's. Fails if the MCU has no such fuse. */
bool ocs_avr_choose_ckdiv8(ocs_avr_config *config, ocs_avr_ckdiv8 given, ocs_error *error);

/* Runs the firmware with no display for up to `limit`, and then does as ocs_discover_wiring does,
 * with the config's map. */
ocs_discovery ocs_avr_discover(ocs_avr_config *config, ocs_time limit, const char *const *pins,
                               size_t pin_count, ocs_options *options, FILE *out, ocs_error *error);

ocs_avr_board *ocs_avr_open(const ocs_avr_config *config, ocs_error *error);
void ocs_avr_close(ocs_avr_board *board);

/* As ocs_pin_map_set_up. The names of the pins, such as "PD2", last as long as the board. */
void ocs_avr_set_up(ocs_avr_board *board, ocs_setup *setup);

/* Feeds a fresh session until the firmware stops, or the bus pauses after it has run for `limit`.
 * It tells the session how the run ended, also by a signal that support/interrupt.h holds back. */
ocs_avr_summary ocs_avr_run(ocs_avr_board *board, ocs_session *session, ocs_time limit);

#endif
