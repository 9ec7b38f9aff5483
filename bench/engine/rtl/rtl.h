/* The Verilated RTL behind a C interface. Instances share nothing, so each may have a thread. */
#ifndef OCS_RTL_RTL_H
#define OCS_RTL_RTL_H

#include "oledcosim/ref.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ocs_rtl ocs_rtl;

/* Beside the ocs_outputs in the low 16 bits of what ocs_rtl_edge returns. */
#define OCS_RTL_WORD 0x10000u

/* Powered up in its reset state with RAM all 0, and the pins at `pins`. NULL if out of memory. */
ocs_rtl *ocs_rtl_open(ocs_chip_id chip, ocs_bus bus, bool external_clock, ocs_pins pins);
void ocs_rtl_close(ocs_rtl *rtl);

/* Moves the pins, in the order that docs/rulings.md gives a simulation. OCS_PIN_CL is ignored:
 * all of CLK comes through ocs_rtl_clock. Returns the outputs, with undriven levels 0, and
 * OCS_RTL_WORD if a word reached the decoder. */
unsigned ocs_rtl_edge(ocs_rtl *rtl, ocs_pins pins);

/* Runs `clocks` periods of CLK. Frames that change nothing cost nothing. */
void ocs_rtl_clock(ocs_rtl *rtl, uint64_t clocks);

/* The latest word. */
ocs_word ocs_rtl_word(const ocs_rtl *rtl);
/* OCS_REG_COUNT bytes, good until the next call that changes the RTL. */
const uint8_t *ocs_rtl_registers(const ocs_rtl *rtl);
ocs_scan ocs_rtl_scan(const ocs_rtl *rtl);

/* Reads each row from the scan-out into levels[com * segs + seg], leaving the state as it was. */
void ocs_rtl_frame(ocs_rtl *rtl, uint8_t *levels);
/* All of RAM, laid out as in ocs_controller. */
void ocs_rtl_ram(ocs_rtl *rtl, uint8_t *ram);

#ifdef __cplusplus
}
#endif

#endif
