/* What is on the bench: the chip, how it is wired, and how it is judged. */
#ifndef OCS_LOCKSTEP_SETUP_H
#define OCS_LOCKSTEP_SETUP_H

#include "lockstep/assumptions.h"
#include "lockstep/injection.h"
#include "lockstep/skew.h"
#include "lockstep/waivers.h"
#include "support/error.h"

typedef enum ocs_engine {
    OCS_ENGINE_LOCKSTEP,
    OCS_ENGINE_REF,
    OCS_ENGINE_RTL /* the RTL answers; the C model still checks the traffic, uncompared */
} ocs_engine;

extern const char *const ocs_engine_names[OCS_ENGINE_RTL + 1];

typedef struct ocs_setup {
    ocs_model_config model;
    bool sa0;
    ocs_pins supplies_off;       /* the rails that are off when the input begins */
    bool infers_panel;           /* pictures go through the glass that the traffic implies */
    bool prefers_named_glass;    /* even to the order in which the driver draws */
    bool is_rotated;             /* pictures are turned by 180 degrees */
    bool data_leads_clock;       /* on SPI at one instant, as in any sampled capture */
    bool scans_freely;           /* in lockstep, the RTL's test mode is off */
    bool begins_late;            /* with neither a reset nor a set-up */
    bool has_cpu;                /* so that findings may have call stacks */
    ocs_assumptions assumptions; /* of such an input */
    ocs_engine engine;
    bool strict;
    bool stops_on_error; /* at the first finding that fails the run */
    bool allowed[OCS_RULE_COUNT];
    ocs_waivers *waivers; /* borrowed; or NULL */
    /* These act on the host's edges before the chip gets them. */
    ocs_skews skews;
    ocs_injection injections[OCS_MAX_INJECTIONS];
    size_t injection_count;

    ocs_time
        exposure;    /* pictures are the light of this long; 0 for the chip's state at an instant */
    bool is_metered; /* the current and each pixel's lit time are summed */
} ocs_setup;

/* The highest level in a picture that is not one of brightness. */
static inline unsigned ocs_setup_max_level(const ocs_setup *setup) {
    return setup->exposure > 0 ? UINT8_MAX : setup->model.chip->max_level;
}

/* Fails if the revision's limits are for another logic rail than the stated one. */
bool ocs_check_revision_suits(const ocs_model_config *model, ocs_error *error);

/* Fails if the chip lacks the bus or the revision, naming those it has, or if a revision other than
 * the default does not suit the logic rail. */
bool ocs_setup_check(const ocs_setup *setup, ocs_error *error);

/* Marks a rule by name, or several by a shell pattern, in allowed[OCS_RULE_COUNT]. A rule of
 * OCS_CATEGORY_NO_VERDICT cannot be waived. */
bool ocs_allow_rule(const char *name, bool *allowed, ocs_error *error);

/* `text` is "auto", a size such as "128x64", or as for ocs_panel_parse. */
bool ocs_setup_set_panel(ocs_setup *setup, const char *text, ocs_error *error);

/* Whether SDIN, where it moves with a rising SCLK, most likely moved first. */
static inline bool ocs_setup_takes_new_data(const ocs_setup *setup) {
    return setup->model.sample_period > 0 || setup->data_leads_clock;
}

/* Whether an edge is of that kind: a sample that shows SDIN and SCLK moving together. */
static inline bool ocs_hides_setup_time(const ocs_setup *setup, ocs_pins before, ocs_pins after) {
    ocs_pins changed = before ^ after;
    return (changed & after & OCS_PIN_SCLK) && (changed & OCS_PIN_SDIN) &&
           ocs_bus_is_spi(setup->model.bus);
}

/* The pins before anything drives them. */
ocs_pins ocs_setup_idle_pins(const ocs_setup *setup);

#endif
