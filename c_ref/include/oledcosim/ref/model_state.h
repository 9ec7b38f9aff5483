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
    uint8_t read_byte;
    ocs_time opened, read_opened, read_closed;
    ocs_time access_time, read_hold, read_release; /* tACC, tDHR and tOH at the corner */

    ocs_i2c_phase phase;
    bool single_payload; /* Co */
    bool ack_due;
    bool is_answering; /* a read */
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

#define OCS_AC_HELD_SAMPLES 48

/* The instants that intervals are measured from, each OCS_NEVER until it happens. */
typedef struct ocs_ac_instants {
    ocs_time cs_fell, clock_fell, clock_rose, data_changed, address_changed;
    ocs_time data_latched, address_latched;

    ocs_time opened[2], closed[2]; /* of the last write and the last read */
    ocs_time strobe_fell, address_first_changed;
    ocs_time read_deselected, write_deselected, write_released;

    ocs_time started, stopped;
    ocs_time reset_rose;
} ocs_ac_instants;

typedef enum ocs_ac_transfer {
    OCS_AC_NO_TRANSFER,
    OCS_AC_UNKNOWN_TRANSFER,
    OCS_AC_OUR_TRANSFER,
    OCS_AC_OTHER_TRANSFER
} ocs_ac_transfer;

typedef struct ocs_ac_checker {
    ocs_time floor[OCS_SYMBOL_COUNT]; /* shorter intervals are a new worst or a breach */
    ocs_time reset_fell;
    ocs_ac_instants at;
    bool last_was_read, accessed_since_select, awaits_write_release;

    ocs_ac_transfer transfer;
    uint8_t clock_in_byte;
    bool is_chips_turn; /* in an I2C read */
    /* An I2C address byte is judged only once it proves to be ours. */
    ocs_ac_sample held[OCS_AC_HELD_SAMPLES];
    uint8_t held_count;

    ocs_ac_gauge gauge;     /* zeroed for two-level input */
    ocs_time time_constant; /* of the stated pull-up and capacitance, while they give tR; or 0 */
} ocs_ac_checker;

/* Where something happened that only later proves to be a finding. */
typedef struct ocs_mark {
    bool is_set;
    ocs_time time;
    uint64_t line;
} ocs_mark;

/* A breach whose severity waits for what the traffic then does. */
typedef struct ocs_doubt {
    ocs_finding finding;
    unsigned use; /* what would make it matter */
    unsigned key; /* of the command that would undo it */
} ocs_doubt;

#define OCS_MAX_DOUBTS 16

/* What a late input has shown. Zeroed, the input is not late, and everything is known. */
typedef struct ocs_knowledge {
    bool is_late;
    bool is_unknown[OCS_REG_COUNT];
    bool was_unknown[OCS_REG_COUNT]; /* before the latest command */

    /* The input may begin among the parameters of a command. */
    bool may_be_in_command, word_may_be_parameter;
    uint8_t first_bytes[OCS_MAX_PARAMETERS];
    unsigned first_count;
    unsigned parameters_left; /* a bit for each count that some legal reading leaves */

    /* The signs of a set-up. */
    ocs_time began;
    bool follows_silence, follows_display_off;
    unsigned settings;
} ocs_knowledge;

/* What the parameter of a stray opcode did, as the chip ran it as a command. */
typedef struct ocs_stray_effect {
    ocs_mark cause;
    const ocs_command *command;
    ocs_register reg;
    uint8_t opcode, byte, before, after;
} ocs_stray_effect;

#define OCS_MAX_STRAY_EFFECTS 8

/* What the protocol rules remember. */
typedef struct ocs_monitor {
    bool saw_word, last_was_ram_write;
    unsigned bits_in_reset;

    bool addressed, awaits_payload;
    bool saw_other_address;
    uint8_t other_address; /* the likeliest mistake for ours */
    unsigned transfers_since_stop;
    ocs_mark first_unstopped;

    uint8_t previous[OCS_REG_COUNT]; /* the registers after the command before this one */
    ocs_mark opcode, held_byte, staged_gray, setup_change;
    bool scroll_is_set_up;

    bool was_reset, was_commanded, was_initialised, had_vcc, was_lit;
    bool judged_rails, judged_panel_rail;
    ocs_time vdd_rose, rail_rose, vcc_lost, reset_fell;
    ocs_mark display_on, without_vcc;

    ocs_mark window, remap;
    uint64_t window_bytes, burst_bytes;
    uint8_t burst_first;
    bool scanned[OCS_MAX_COMS];
    bool saw_unwritten, ram_was_drawn;

    ocs_doubt doubts[OCS_MAX_DOUBTS];
    unsigned doubt_count, doubted_uses;

    ocs_pins moved; /* since the input began */
    uint64_t opcodes, words_since_select;
    unsigned stray_parameters; /* that may yet follow a stray opcode */
    uint64_t acknowledged, unacknowledged;
    ocs_mark first_unacknowledged;
    ocs_mark vdd_fell;

    /* The registers before the latest reset that undid a set-up. */
    ocs_mark setup_undone;
    uint8_t undone_setup[OCS_REG_COUNT];
    bool undone_by_supply;
    bool was_set_up; /* since the latest reset */

    bool used_regulator, saw_unpowered_ram, had_two_sources;
    bool column_is_set, row_is_set, saw_ram_write, began_with_setup;
    bool saw_display_switch, saw_flicker;
    bool glass_is_live; /* it would show what is drawn */
    unsigned judged_mux;
    ocs_time live_since;
    ocs_mark unshown;  /* the first lit pixel that the glass has yet to show */
    ocs_mark unplaced; /* the first that went where an unknown pointer stood */

    uint64_t lost_bytes;    /* past the last column, since the column was set */
    ocs_mark single_scroll; /* the latest 2Ch or 2Dh */

    ocs_knowledge knowledge;

    uint8_t stray_opcode;      /* the latest */
    bool runs_stray_parameter; /* the latest opcode is a parameter of that one */
    uint8_t previous_byte;
    bool may_be_in_pixels; /* the latest word was an address, data, or of no use to the chip */
    unsigned stray_effect_count;
    ocs_stray_effect stray_effects[OCS_MAX_STRAY_EFFECTS];
} ocs_monitor;

#endif
