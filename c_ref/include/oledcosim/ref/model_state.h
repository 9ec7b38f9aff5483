/* The parts of ocs_model. They are declared here only so that callers can own the memory. */
#ifndef OLEDCOSIM_REF_MODEL_STATE_H
#define OLEDCOSIM_REF_MODEL_STATE_H

#include "oledcosim/ref/ac.h"

typedef enum ocs_i2c_phase {
    OCS_I2C_IDLE, /* no transfer, another device's, or a read */
    OCS_I2C_IN_ADDRESS,
    OCS_I2C_IN_CONTROL,
    OCS_I2C_IN_PAYLOAD,
} ocs_i2c_phase;

typedef struct ocs_receiver {
    uint16_t shift;
    uint8_t bits;
    uint8_t byte;
    uint8_t cut_bits;
    bool is_data;
    bool is_read;
    bool in_access; /* parallel buses */
    ocs_i2c_phase phase;
    bool single_payload; /* Co */
    bool ack_due;
} ocs_receiver;

typedef struct ocs_oscillator {
    ocs_time caught_up_to;
    uint64_t residue;  /* of a period, in units of 1e-12 */
    uint64_t cl_edges; /* not yet given to the controller */
} ocs_oscillator;

typedef struct ocs_ac_sample {
    ocs_symbol symbol;
    ocs_time since, time;
} ocs_ac_sample;

#define OCS_AC_HELD_SAMPLES 32

/* The instants that intervals are measured from. */
typedef struct ocs_ac_checker {
    ocs_time floor[OCS_SYMBOL_COUNT]; /* shorter intervals are a new worst or a breach */
    ocs_time reset_fell, cs_fell, cs_rose, clock_fell, clock_rose;
    ocs_time data_changed, address_changed, data_latched, address_latched;

    ocs_time opened, opened_by_kind[2], closed, closed_by_kind[2];
    ocs_time strobe_fell, read_deselected, write_ended, early_address;
    ocs_time read_opened, read_closed;
    uint8_t read_byte;
    ocs_time access_time, read_hold, read_release;

    ocs_time started, stopped;
    bool in_transfer, is_ours;
    uint8_t clock_in_byte;
    /* An I2C address byte is judged only once it proves to be ours. */
    ocs_ac_sample held[OCS_AC_HELD_SAMPLES];
    uint8_t held_count;
} ocs_ac_checker;

/* What the protocol rules remember. */
typedef struct ocs_monitor {
    uint64_t words;
    unsigned clocks_in_reset;
    bool last_was_ram_write;

    bool addressed, awaits_payload;
    int other_address; /* the likeliest mistake for ours, or -1 */
    unsigned transfers_since_stop;

    bool was_reset, was_commanded, was_initialised, gray_is_staged, scroll_is_set_up;
    bool setup_changed;
    uint8_t previous[OCS_REG_COUNT]; /* the registers after the command before this one */

    ocs_time vdd_rose, vcc_rose, vcc_fell, reset_fell, display_on_at, dark_since;

    bool unwritten_reported, ram_was_drawn, remap_is_stale, window_is_fresh;
    uint64_t window_bytes, burst_bytes;
    uint8_t burst_first;
    bool scanned[OCS_MAX_COMS];
} ocs_monitor;

#endif
