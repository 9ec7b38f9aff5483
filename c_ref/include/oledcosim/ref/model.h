/* The chip at its pins: timed edges in; words, outputs and findings out. */
#ifndef OLEDCOSIM_REF_MODEL_H
#define OLEDCOSIM_REF_MODEL_H

#include "oledcosim/ref/ac.h"
#include "oledcosim/ref/controller.h"
#include "oledcosim/ref/model_state.h"
#include "oledcosim/ref/source.h"

struct ocs_model;

/* Where a part lies in the spread that its datasheet allows the oscillator and the read delays. */
typedef enum ocs_corner {
    OCS_CORNER_DEFAULT, /* the typical oscillator, with the worst read delays */
    OCS_CORNER_SLOW,
    OCS_CORNER_TYPICAL,
    OCS_CORNER_FAST
} ocs_corner;

/* "default", "slow", "typical" or "fast". */
const char *ocs_corner_name(ocs_corner corner);

/* The oscillator's rate at that corner, where its typical rate is `typical_hz`. */
uint32_t ocs_corner_hz(const ocs_chip *chip, ocs_corner corner, uint32_t typical_hz);

/* Turns tACC, tDHR and tOH of limits[OCS_SYMBOL_COUNT] into the delays with which a part at that
 * corner drives D. A host is still judged by the limits as they were. */
void ocs_corner_move_read_delays(ocs_corner corner, ocs_ac_limit *limits);

typedef struct ocs_model_config {
    const ocs_chip *chip;
    ocs_bus bus;
    ocs_revision revision;
    ocs_panel panel;

    unsigned margin_percent; /* both tighten every checked limit */
    ocs_time margin;

    bool external_vcc;          /* SSD1306: VCC does not come from the charge pump */
    bool external_clock;        /* CLS low */
    uint32_t external_clock_hz; /* 0: CLK is the edges on CL */

    /* The fields marked "older" are earlier spellings of `source`, and add to what it says. Only
     * ocs_config_source reads them. */
    bool is_capture;        /* older: OCS_SOURCE_CAPTURE */
    bool joined_late;       /* older: OCS_HIDES_START */
    bool hides_reset_pin;   /* older: OCS_HIDES_RESET_PIN */
    ocs_time sample_period; /* 0 for exact times; may change as the input is read */

    /* Some breaches matter only if later traffic relies on them. With this, such a finding is held
     * back until that is known; without, it comes at once, at its worst. */
    bool awaits_consequences;
    bool has_unreal_times;  /* older: OCS_HIDES_TIMES */
    bool needs_traffic;     /* older: OCS_SOURCE_HOST */
    bool shows_acknowledge; /* older: the opposite of OCS_HIDES_ACKNOWLEDGE, for any kind */
    ocs_pins shown_rails;   /* that the input has, besides those that it switches; may grow */
    /* What drives each pin, by its place in ocs_pins, for messages. Any may be NULL. */
    const char *pin_sources[OCS_PIN_COUNT];
    bool is_cut_off; /* older: OCS_HIDES_END */

    ocs_source source;
    /* Without a panel, RAM is judged against the glass that this gives; or NULL for all pins. */
    void (*infer_glass)(const struct ocs_model *model, ocs_panel *glass);
    uint16_t glass_width, glass_height; /* what is known of that glass; or 0 by 0 */
    ocs_corner corner;

    /* What is known of the board. Each is 0 where it is not stated. */
    uint32_t vdd_millivolts, vcc_millivolts; /* the logic rail and the panel's */
    uint32_t pull_up_ohms, bus_femtofarads;  /* of each I2C line */
} ocs_model_config;

/* The whole description of the source, with the older spellings taken in. */
ocs_source ocs_config_source(const ocs_model_config *config);

/* Whether the source hides any of these OCS_HIDES_ parts. */
static inline bool ocs_source_hides(const ocs_model_config *config, unsigned parts) {
    return (ocs_config_source(config).hides & parts) != 0;
}

static inline bool ocs_source_is(const ocs_model_config *config, ocs_source_kind kind) {
    return ocs_config_source(config).kind == kind;
}

/* Whether the host may have gone on after the input ended, so that unfinished work is no fault. */
static inline bool ocs_source_may_go_on(const ocs_model_config *config) {
    return ocs_source_is(config, OCS_SOURCE_CAPTURE) || ocs_source_hides(config, OCS_HIDES_END);
}

/* What an edge did. Within one edge, they happen in this order. */
enum {
    OCS_EVENT_RESET = 1 << 0, /* RES# or VDD fell */
    OCS_EVENT_SELECT = 1 << 1,
    OCS_EVENT_WORD = 1 << 2,        /* see controller.word and controller.effect */
    OCS_EVENT_I2C_ADDRESS = 1 << 3, /* receiver.byte holds it, with R/W#; it may be another's */
    OCS_EVENT_I2C_CONTROL = 1 << 4, /* receiver.byte holds it */
    OCS_EVENT_CUT = 1 << 5,         /* receiver.cut_bits bits, in receiver.byte, were dropped */
    OCS_EVENT_DESELECT = 1 << 6,
    OCS_EVENT_I2C_START = 1 << 7,
    OCS_EVENT_I2C_STOP = 1 << 8,
    OCS_EVENT_RELEASE = 1 << 9, /* the chip left reset */
    OCS_EVENT_SUPPLY = 1 << 10,
};

typedef struct ocs_model {
    ocs_model_config config;
    ocs_reporter reporter;
    uint64_t line; /* the caller may keep its source line here, for findings to carry */
    ocs_time time;
    ocs_pins pins;
    ocs_outputs outputs; /* with no delay; see ocs_model_drive */
    uint64_t clocks;     /* CLK periods given to the controller so far */
    ocs_ac_margin margins[OCS_SYMBOL_COUNT];
    ocs_receiver receiver;
    ocs_oscillator oscillator;
    ocs_ac_checker ac;
    ocs_monitor monitor;
    ocs_controller controller;
} ocs_model;

/* `start` gives the first levels, which are not transitions. `reporter.report` may be NULL. */
void ocs_model_init(ocs_model *model, const ocs_model_config *config, ocs_reporter reporter,
                    ocs_edge start);

/* Returns OCS_EVENT_ bits. Time must not run backwards. docs/rulings.md orders the changes that
 * share one edge. CLK is caught up only before a word that it could affect. */
unsigned ocs_model_edge(ocs_model *model, ocs_time time, ocs_pins pins);
/* Takes at least one of the edges, and stops after the first that has events, changes the outputs
 * or catches CLK up. Returns how many it took, and the events of the last. */
size_t ocs_model_edges(ocs_model *model, const ocs_edge *edges, size_t count, unsigned *events);

/* A write that skips the bus and its AC limits. The protocol rules see it as any other. */
void ocs_model_write(ocs_model *model, bool is_data, uint8_t byte);

/* A write from before a late input, for state that its traffic implies. It comes before the first
 * edge. No rule judges it, and what it sets stays unknown to the rules. */
void ocs_model_assume(ocs_model *model, bool is_data, uint8_t byte);

/* For an input with slopes, before its second edge: intervals then run between the thresholds, and
 * tR and tF come from ocs_model_judge_slope. The stated pull-ups then give no rise time. */
void ocs_model_use_gauge(ocs_model *model, ocs_ac_gauge gauge);
/* Judges one edge of the pin of that name. `symbol` is OCS_T_R or OCS_T_F. */
void ocs_model_judge_slope(ocs_model *model, ocs_symbol symbol, const char *pin,
                           ocs_ac_interval edge);

/* A pause that no host makes within a command or a set-up. */
#define OCS_SILENCE (10 * OCS_MS)

/* Whether the source hides its start, and has shown neither a reset nor a set-up so far. */
static inline bool ocs_model_is_late(const ocs_model *model) {
    return model->monitor.knowledge.is_late;
}

/* Whether a real chip would hold the model's value: in a late input, only once it is written. */
static inline bool ocs_model_knows(const ocs_model *model, ocs_register reg) {
    return !model->monitor.knowledge.is_unknown[reg];
}

/* Catches CLK up to `time`, so that the controller's frame is the one showing then. */
void ocs_model_advance(ocs_model *model, ocs_time time);

/* What `clocks` would be, were CLK caught up to `time`. */
uint64_t ocs_model_clocks_at(const ocs_model *model, ocs_time time);
/* The reverse, for a count above `clocks`: when CLK reaches it, if no word changes its rate.
 * OCS_TIME_MAX if that is never, or if CLK comes as edges. */
ocs_time ocs_model_time_of_clock(const ocs_model *model, uint64_t clocks);

/* The rate of CLK at the corner; 0 when it comes as edges on CL. */
uint32_t ocs_model_clock_hz(const ocs_model *model);

/* Whether the panel has its driving voltage, from a rail or from the chip's converter. */
bool ocs_model_has_vcc(const ocs_model *model);

/* The same, but a converter that a late input has not shown is taken to run. */
static inline bool ocs_model_may_have_vcc(const ocs_model *model) {
    const ocs_chip *chip = model->config.chip;
    return ocs_model_has_vcc(model) || ((chip->has_charge_pump || chip->has_converter) &&
                                        !ocs_model_knows(model, OCS_REG_CONVERTER));
}

/* Whether a real chip's display may be on though the model's is off, since the input began late. */
static inline bool ocs_model_may_be_on(const ocs_model *model) {
    return ocs_source_hides(&model->config, OCS_HIDES_START) && !model->monitor.was_reset &&
           !model->monitor.saw_display_switch;
}

/* What keeps the glass dark whatever RAM holds, as in "the display is off"; or NULL. The lack of
 * VCC is not among the causes. `cure` may be NULL. */
const char *ocs_model_darkness(const ocs_model *model, const char **cure);
/* Likewise what leaves it dim, and dark only on some modules: a contrast of 0. */
const char *ocs_model_dimness(const ocs_model *model);

/* Raises the findings that only the end of the input can show. */
void ocs_model_finish(ocs_model *model);

typedef enum ocs_drive_state {
    OCS_DRIVE_RELEASED,
    OCS_DRIVE_UNDEFINED, /* before tACC, and between tDHR and tOH */
    OCS_DRIVE_VALID
} ocs_drive_state;

typedef struct ocs_drive {
    ocs_drive_state state;
    uint8_t byte;
    ocs_time until; /* when the state changes unless a pin does; OCS_TIME_MAX if never */
} ocs_drive;

/* The parallel data bus at `time`, no earlier than the last edge, at the corner's delays. */
ocs_drive ocs_model_drive(const ocs_model *model, ocs_time time);

#endif
