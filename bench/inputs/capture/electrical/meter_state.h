/* The meter's insides, shared by the files of this folder alone. */
#ifndef OCS_CAPTURE_ELECTRICAL_METER_STATE_H
#define OCS_CAPTURE_ELECTRICAL_METER_STATE_H

#include "capture/electrical/meter.h"
#include "capture/electrical/slope.h"
#include "lockstep/analog.h"

#define OCS_KEPT_SLOPES 64 /* more than a pin has in an I2C address */
#define OCS_MEDIAN_SLOPES 1024
#define OCS_HELD_READINGS 96

typedef enum ocs_rail_source {
    OCS_RAIL_STATED,
    OCS_RAIL_PROBED, /* the VDD pin has a trace */
    OCS_RAIL_GUESSED /* from the high level of the bus */
} ocs_rail_source;

/* A stay beyond the absolute maximum. */
typedef struct ocs_excursion {
    size_t samples; /* 0 if there is none now */
    ocs_time began, peaked;
    uint64_t line;
    float peak;
} ocs_excursion;

typedef struct ocs_metered_pin {
    ocs_pin_trace trace; /* its window is NULL if the pin has none */
    char name[8];
    ocs_slope slopes[OCS_KEPT_SLOPES]; /* a ring of the latest */
    uint64_t slope_count;
    bool is_judged; /* the latest has been, or is the chip's own */
    ocs_excursion excursion;
    /* The first falls, and the first rises. */
    ocs_time lengths[2][OCS_MEDIAN_SLOPES];
    size_t length_count[2], coarse_count[2];
} ocs_metered_pin;

/* What the chip gets from one pin: an edge, or a level that falls short. */
typedef struct ocs_pin_reading {
    unsigned pin;
    bool is_high;
    bool is_level, is_acknowledge;
    ocs_ac_interval edge;
    ocs_time time;
    uint64_t line;
    float volts;
} ocs_pin_reading;

struct ocs_meter {
    const ocs_capture_facts *facts;
    ocs_bus bus;
    ocs_window window;
    float rail;
    ocs_rail_source rail_source;
    ocs_pins traced;    /* the pins that are judged */
    ocs_pins inverted;  /* those that are not, since their traces are on an inverter's other side */
    ocs_pins two_level; /* those on the logic channels of a mixed file */
    bool has_slopes;    /* a pin of the bus is judged */
    ocs_metered_pin pins[OCS_PIN_COUNT];

    ocs_session *session;
    const ocs_model *model;   /* NULL until it has its first levels */
    ocs_pins measured;        /* the levels after the edges that have their slopes */
    ocs_pins before, after;   /* the edge that is being judged */
    bool chip_drives;         /* the data pins, before that edge */
    ocs_time chip_let_go;     /* of them */
    ocs_ac_transfer transfer; /* on I2C, before that edge */
    ocs_time latched;         /* when the chip last read its data pins */
    /* An I2C address is judged only once it proves to be ours. */
    ocs_pin_reading held[OCS_HELD_READINGS];
    size_t held_count;

    bool is_finished; /* so that later findings are not of its measuring */

    /* What the next finding is about, for its view. */
    ocs_pins shown_pins[2];
    float shown_volts, shown_bound;
};

static inline const ocs_slope *ocs_latest_slope(const ocs_metered_pin *pin) {
    return pin->slope_count > 0 ? &pin->slopes[(pin->slope_count - 1) % OCS_KEPT_SLOPES] : NULL;
}

/* The pins whose edges, and not whose levels at another's edge, the chip acts on. */
static inline ocs_pins ocs_bus_strobes(ocs_bus bus) {
    ocs_pins select = bus == OCS_BUS_I2C ? 0 : OCS_PIN_CS;
    return ocs_bus_clock(bus) | select | (bus == OCS_BUS_8080 ? OCS_PIN_RD : 0);
}

/* meter.c: gives each pin that the model's latest edge moved its slope, unless it has it. */
void ocs_meter_catch_up(ocs_meter *meter);

/* intervals.c: the model's gauge. */
void ocs_meter_measure(void *meter, ocs_symbol symbol, ocs_ac_interval *interval);

/* readings.c: these judge what the chip read at its latest edge, and then in a word that it ended.
 */
void ocs_meter_judge_edge(ocs_meter *meter);
void ocs_meter_judge_word(ocs_meter *meter);

/* maximum.c: judges a row, and at the end what has not come back within the limits. */
void ocs_meter_judge_row(ocs_meter *meter, const ocs_volt_row *row);
void ocs_meter_end_excursions(ocs_meter *meter);

/* view.c: the session's observer of new findings. */
void ocs_meter_add_view(void *meter, const ocs_session *session, const ocs_finding_group *group);

/* meter.c: a finding about a pin's voltage, which had to reach or keep within `bound`. It is only a
 * note if it rests on a rail that was guessed. */
void ocs_meter_report(ocs_meter *meter, unsigned pin, ocs_finding finding, float volts, float bound,
                      const char *message);

#endif
