/* The kernel's end of the board's wires, and the time on them. */
#ifndef OCS_LINUX_KERNEL_WIRES_H
#define OCS_LINUX_KERNEL_WIRES_H

#include "linux/board.h"
#include "master/master.h"

typedef struct ocs_wires {
    ocs_board board;
    ocs_master *master; /* times the I2C adapters' messages */
    ocs_time time;
    ocs_time assumed;    /* how much of the time is only the guessed cost of calls */
    ocs_time reset_fell; /* by the time that is not guessed */
    /* A RES# pulse that may be too short, until it is known whether a sound one follows. */
    ocs_finding hasty_reset;
    uint64_t words_before_reset;
    uint64_t clock_edges; /* that ocs_wires_drive has made */
} ocs_wires;

/* Gives a fresh session its first levels. False if out of memory. */
bool ocs_wires_open(ocs_wires *wires, ocs_session *session, const ocs_linux_board *board);
/* Brings the session up to the end of the run. */
void ocs_wires_finish(ocs_wires *wires);
void ocs_wires_close(ocs_wires *wires);

/* ocs_board_drive, ocs_board_sample and ocs_board_run_until, at the present time. */
void ocs_wires_drive(ocs_wires *wires, ocs_pins driven, ocs_pins levels, ocs_pins released);
ocs_pins ocs_wires_sample(ocs_wires *wires);
void ocs_wires_settle(ocs_wires *wires);

/* ocs_master_i2c_message, which takes its time. Whether it was acknowledged. */
bool ocs_wires_i2c(ocs_wires *wires, bool is_on_side_bus, uint8_t address_byte, uint8_t *bytes,
                   size_t count, bool stop);

#endif
