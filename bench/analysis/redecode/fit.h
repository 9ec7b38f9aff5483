/* How well a reading's words suit a chip, by what the golden model makes of them. */
#ifndef OCS_REDECODE_FIT_H
#define OCS_REDECODE_FIT_H

#include "redecode/reading.h"

/* The first five count kinds and not repeats: garbage has many kinds of error, and
 * a set-up many kinds of command. */
typedef struct ocs_fit {
    unsigned sound;   /* commands that broke no rule */
    unsigned opening; /* those of them that came before the first error */
    unsigned own; /* those of the opening that the chip has, and the one that it is sold as lacks */
    unsigned errors, warnings;
    /* Those of the warnings that are for opcodes which only a sound set-up excuses. Where there is
     * an error they count as errors instead, and this is 0. */
    unsigned excused;
    unsigned breaches; /* errors, with their repeats */
    unsigned cuts;     /* those of the errors that are transfers cut inside a word */
    unsigned commands; /* that differ from the one before */
    unsigned stretch;  /* the most kinds of sound command in a row, of those that chance misses */
    size_t data_words, ignored_words;

    size_t pixel_bytes;
    unsigned placements;   /* runs of pixels that follow their address */
    unsigned fills;        /* those of them that just fill their window or page */
    unsigned strays;       /* runs that follow other commands */
    unsigned overrides;    /* addresses that were set again before any pixel came */
    unsigned frame_points; /* for the placements, and for the runs that fill their window */

    bool has_purpose;      /* it picks a row, or sets the display, its rows or its supply */
    bool switches_display; /* on or off */
    bool lacks_pump;       /* it switches the display on, and never the chip's charge pump */
    bool sets_pump;        /* on or off */
    bool scrolls;          /* at some point */
} ocs_fit;

/* Of the words that were read last. */
ocs_fit ocs_fit_words(ocs_rereader *rereader, const ocs_chip *chip);
ocs_fit ocs_fit_reading(ocs_rereader *rereader, const ocs_reading *reading, const ocs_chip *chip);

int ocs_fit_score(ocs_fit fit);
/* Whether the words are sound for the chip, but for a few, and chance is ruled out. */
bool ocs_fit_convinces(ocs_fit fit);
/* Whether they convince, and have no error at all. */
bool ocs_fit_is_sound(ocs_fit fit);
/* Whether they are meant for it, though a fault may spoil most of them. */
bool ocs_fit_shows_display(ocs_fit fit);
/* Enough, where something else says that this is a display. */
bool ocs_fit_is_plausible(ocs_fit fit);

/* Whether words that were all taken as commands must in part have been meant as data. */
bool ocs_commands_hold_data(const ocs_words *words, const ocs_chip *chip, ocs_fit fit);

/* For a caller that follows the words through rereader->model itself. */
void ocs_begin_playing(ocs_rereader *rereader, const ocs_chip *chip, ocs_reporter reporter);
void ocs_play_word(ocs_rereader *rereader, uint16_t word);

#endif
