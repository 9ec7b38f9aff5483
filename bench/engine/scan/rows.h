/* Records what each row showed as it was lit, for the exposure and the meter.
 *
 * The model counts CLK only when a word needs it, and then by arithmetic. So the recorder has a
 * controller of its own, which it runs a row at a time up to each word before it gives it that
 * word. A row shows what the chip held as the row began. */
#ifndef OCS_SCAN_ROWS_H
#define OCS_SCAN_ROWS_H

#include "oledcosim/ref.h"

typedef struct ocs_lit_row {
    ocs_time start;
    double duration;  /* in picoseconds */
    uint64_t repeats; /* above 1 in a long pause, where one frame stands for so many */
    uint64_t line;    /* of the last word before it */
    unsigned com_count;
    uint8_t coms[2]; /* two in dual COM mode */
    uint8_t levels[OCS_MAX_SEGS];
    const ocs_controller *controller; /* with the settings that drive it */
} ocs_lit_row;

typedef struct ocs_row_sink {
    void (*take)(void *context, const ocs_lit_row *row);
    void *context;
} ocs_row_sink;

typedef enum ocs_glass_state {
    OCS_GLASS_UNPOWERED, /* the logic rail is off */
    OCS_GLASS_UNKNOWN,   /* a late input has not yet shown whether the display is on */
    OCS_GLASS_ASLEEP,
    OCS_GLASS_NO_VCC, /* the display is on, and nothing lights */
    OCS_GLASS_LIT,
    OCS_GLASS_STATE_COUNT
} ocs_glass_state;

typedef struct ocs_row_recorder {
    ocs_row_sink sink;
    ocs_time detail; /* rows that begin within this time of a pause's end come singly */
    ocs_time time_in[OCS_GLASS_STATE_COUNT];

    ocs_glass_state state;
    ocs_time time;
    uint64_t clocks, line;
    /* The count `known_clock` is reached at `known_time`, and later ones follow at `period`. */
    uint64_t known_clock;
    ocs_time known_time;
    double period;
    bool counts_edges; /* CLK comes on CL, so its period is a mean between two words */
    ocs_controller controller;
} ocs_row_recorder;

/* Takes the model as it is before its first edge. The caller has set `sink` and `detail`. */
void ocs_rows_begin(ocs_row_recorder *recorder, const ocs_model *model);
/* Lights the rows up to the model's time, and then takes what these OCS_EVENT_ bits did. */
void ocs_rows_follow(ocs_row_recorder *recorder, const ocs_model *model, unsigned events);

#endif
