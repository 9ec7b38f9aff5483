/* The options that every way in shares, by name: command-line flags, API options, parameters. */
#ifndef OCS_OPTIONS_OPTIONS_H
#define OCS_OPTIONS_OPTIONS_H

#include "lockstep/injection.h"
#include "lockstep/setup.h"
#include "lockstep/skew.h"
#include "support/claims.h"

#define OCS_MAX_FRAME_TIMES 64

/* Zeroed, it holds the defaults. Strings are borrowed, and NULL where not given. */
typedef struct ocs_options {
    const ocs_chip *chip;
    bool has_bus, has_address, has_revision, has_margin;
    ocs_bus bus;
    bool sa0;
    ocs_revision revision;
    const char *panel;
    bool prefers_named_glass; /* no flag sets it */
    bool has_rotation, is_rotated;
    bool external_vcc;
    uint32_t external_clock_hz;
    ocs_corner corner;
    uint32_t vdd_millivolts, vcc_millivolts, pull_up_ohms, bus_femtofarads;
    ocs_skews skews;
    ocs_injection injections[OCS_MAX_INJECTIONS];
    size_t injection_count;

    ocs_engine engine;
    bool strict, stops_on_error;
    bool allowed[OCS_RULE_COUNT];
    unsigned margin_percent;
    ocs_time margin;

    /* Paths. In the first row, "{}" stands for the input's name without folder or ending. */
    const char *frame, *picture, *expect, *diff, *wave, *frames, *animation, *log, *expect_frames;
    const char *wear; /* with "{}" too */
    const char *json, *junit, *html, *artifacts, *waivers, *write_waivers, *coverage;
    ocs_time at[OCS_MAX_FRAME_TIMES]; /* rising; without them --frames takes every change */
    size_t at_count;
    bool brightness; /* pictures that are saved or shown give brightness, not gray levels */
    ocs_time exposure;
    bool current;
    bool trace, show, margins, quiet;
    ocs_claims *claims; /* on the files of the whole call; borrowed, or NULL */
} ocs_options;

typedef enum ocs_flag_kind {
    OCS_FLAG_SWITCH,
    OCS_FLAG_VALUE,
    /* The rest take a path. */
    OCS_FLAG_INPUT,
    OCS_FLAG_RUN_OUTPUT,  /* a file or folder for each run */
    OCS_FLAG_CALL_OUTPUT, /* one file for all the runs of a call */
    OCS_FLAG_UPDATED,     /* the same, but what the file holds already is read and kept */
    OCS_FLAG_CALL_FOLDER  /* a folder in which each run makes one of its own */
} ocs_flag_kind;

typedef struct ocs_flag {
    const char *name; /* without dashes; NULL closes a list */
    ocs_flag_kind kind;
    const char *value; /* its name in --help, for people alone; NULL for a switch */
    const char *help;
} ocs_flag;

static inline bool ocs_flag_takes_path(const ocs_flag *flag) {
    return flag->kind != OCS_FLAG_SWITCH && flag->kind != OCS_FLAG_VALUE;
}

/* NULL past the last. */
const ocs_flag *ocs_option_at(size_t index);
/* NULL if no shared option has that name. */
const ocs_flag *ocs_option_named(const char *name);
/* The path that the option at `index` was given; NULL if it has none, or takes none. */
const char *ocs_option_path(const ocs_options *options, size_t index);

/* Claims `path` as what the flag's kind says it is. */
bool ocs_flag_claim(const ocs_flag *flag, const char *path, ocs_claims *claims, ocs_error *error);

/* `value` is ignored for a switch, and must otherwise outlive `options`. */
bool ocs_options_set(ocs_options *options, const char *name, const char *value, ocs_error *error);

/* Overrides in `setup` whatever the options give, and checks the result. */
bool ocs_options_apply(const ocs_options *options, ocs_setup *setup, ocs_error *error);
/* A setup from the options alone, which must then name a chip and a bus. */
bool ocs_options_setup(const ocs_options *options, ocs_setup *setup, ocs_error *error);

#endif
