/* Weighs one reading of a hunt: by what the wires say of its lines, and then by its words. */
#include "infer/alignment.h"
#include "infer/hunt.h"
#include "redecode/misreadings.h"

#include <string.h>

/* A select of this clock that is low for only some of the words belongs to some device, and one
 * that parts them more finely than the reading's own is the better select. Another device's D/C#
 * looks like a select too, but it rests while this device is selected. */
static ocs_pins unexplained_selects(const ocs_hunt *hunt) {
    ocs_pins lines = 0;
    OCS_FOR_EACH_LINE(line,
                      hunt->sure_selects & hunt->lines.moving & ~ocs_lines_of(&hunt->reading)) {
        const ocs_select_rhythm *select = &hunt->selects[__builtin_ctz(line)];
        bool is_finer = select->transfers > hunt->select.transfers;
        bool is_explained = (line & hunt->lines.high) || ((line & hunt->lines.low) && !is_finer);
        /* A PWM from the same crystal may well be low for whole words. */
        bool keeps_to_pauses = select->evidence - select->counted >= OCS_SELECT_BITS;
        bool may_be_chance =
            select->evidence < OCS_CERTAIN_BITS && hunt->select.evidence >= 2 * OCS_CERTAIN_BITS;
        lines |= keeps_to_pauses && !is_explained && !may_be_chance ? line : 0;
    }
    return lines;
}

static bool shares_clock(const ocs_hunt *hunt) {
    return hunt->select.taken > 0 && hunt->clocks - hunt->select.taken > OCS_MOST_STRAY_CLOCKS;
}

/* Whether the wires alone tie the reading's D/C# to the clock. One that rests high seldom changes
 * between two words, and shows instead by falling for each command, as a select does. */
static bool has_bound_dc(const ocs_hunt *hunt) {
    ocs_pins dc = ocs_line_of(&hunt->reading, OCS_PIN_DC);
    bool is_selected = ocs_line_of(&hunt->reading, OCS_PIN_CS) != 0;
    return ocs_hunt_rhythm(hunt, dc)->evidence >= OCS_DC_BITS ||
           (!is_selected && (dc & hunt->sure_selects));
}

static bool has_sure_select(const ocs_hunt *hunt) {
    return hunt->select.evidence >= OCS_SELECT_BITS;
}

ocs_candidate ocs_hunt_candidate(const ocs_hunt *hunt) {
    ocs_candidate found = {.reading = hunt->reading,
                           .transfers = hunt->select.transfers,
                           .idle_lines = hunt->lines.high & ~OCS_LINE_HIGH,
                           .unexplained = unexplained_selects(hunt),
                           .shares_clock = shares_clock(hunt),
                           .heeds_names = hunt->search->heeds_names};
    bool idles = has_sure_select(hunt) && hunt->select.idle_pulses > 1;
    found.merit = (has_sure_select(hunt) ? OCS_SELECT_MERIT : 0) +
                  (idles ? OCS_IDLE_SELECT_MERIT : 0) + (has_bound_dc(hunt) ? OCS_DC_MERIT : 0) -
                  (hunt->runs_freely ? OCS_FREE_CLOCK_COST : 0) -
                  (found.unexplained != 0 ? OCS_UNEXPLAINED_SELECT_COST : 0);
    return found;
}

/* An oscilloscope holds a few dozen words, which leave no room for a run of pixels, and D/C# may
 * move just once in them. It is then the one other line that moves, if it keeps between the words,
 * the commands are sound with it, and the bus has no other device whose line it could be. */
static bool has_dc_of_short_capture(const ocs_hunt *hunt, const ocs_chip_fits *fits) {
    const ocs_line_rhythm *dc = ocs_hunt_rhythm(hunt, ocs_line_of(&hunt->reading, OCS_PIN_DC));
    ocs_pins others = hunt->lines.moving & hunt->open_lines & ~ocs_lines_of(&hunt->reading);
    ocs_fit fit = fits->of[fits->best];
    return hunt->lines.words <= OCS_SHORT_CAPTURE_WORDS && others == 0 && !shares_clock(hunt) &&
           dc->changes > 0 && dc->keeps_place && dc->evidence >= 0 &&
           fits->how == OCS_READ_AS_WIRED && fit.errors == fit.cuts && fit.data_words > 0 &&
           fit.pixel_bytes < OCS_PIXEL_RUN;
}

/* A line that the wires do not bind to the clock is D/C# only if it puts pixels in their place, and
 * needs no other fault to do so. */
static bool earns_dc(const ocs_hunt *hunt, const ocs_chip_fits *fits) {
    ocs_pins dc = ocs_line_of(&hunt->reading, OCS_PIN_DC);
    ocs_fit fit = fits->of[fits->best];
    if (dc == 0 || (hunt->search->fixed & OCS_PIN_DC) || has_dc_of_short_capture(hunt, fits)) {
        return true;
    }
    /* Inverted, another device's select makes pixels of that device's words. */
    if (fits->how == OCS_READ_DC_INVERTED && fit.fills == 0 && fit.strays > 1) {
        return false;
    }
    if (has_bound_dc(hunt)) {
        return fits->how == OCS_READ_AS_WIRED || fit.pixel_bytes >= OCS_PIXEL_RUN ||
               ocs_hunt_rhythm(hunt, dc)->evidence >= OCS_CERTAIN_BITS;
    }
    bool is_likely = fits->how == OCS_READ_AS_WIRED && ocs_hunt_rhythm(hunt, dc)->evidence >= 0 &&
                     fit.pixel_bytes >= OCS_PIXEL_RUN;
    bool has_whole_frames = fit.frame_points > OCS_CLEAN_FRAME_POINTS &&
                            fit.pixel_bytes >= OCS_PIXEL_RUN &&
                            (fit.fills > 0 || fit.placements >= OCS_CLEAN_KINDS * (fit.strays + 1));
    bool takes_parameters = ocs_chip_get(fits->best)->parameters_are_data &&
                            fits->how == OCS_READ_AS_WIRED && ocs_fit_convinces(fit);
    return fit.errors == fit.cuts && (has_whole_frames || takes_parameters ||
                                      (is_likely && fit.frame_points >= OCS_CLEAN_FRAME_POINTS));
}

static bool is_display(const ocs_hunt *hunt, ocs_fit fit) {
    /* A design's own clock makes words of any signal, so it takes a set-up or a select. */
    if (hunt->runs_freely && !has_sure_select(hunt) && fit.stretch < OCS_TELLING_STRETCH &&
        ocs_line_of(&hunt->reading, OCS_PIN_DC) == 0) {
        return false;
    }
    /* A computer's bus has so many readings that some have addresses, and explain little else. */
    if (fit.stretch < OCS_FEWEST_STRETCH && fit.fills == 0 && unexplained_selects(hunt) != 0) {
        return false;
    }
    return ocs_fit_shows_display(fit) ||
           ((has_sure_select(hunt) || has_bound_dc(hunt)) && ocs_fit_is_plausible(fit));
}

static bool lacks_dc(const ocs_hunt *hunt, const ocs_chip_fits *fits) {
    ocs_rereader *rereader = hunt->search->rereader;
    if (hunt->reading.bus == OCS_BUS_SPI3 || (hunt->search->fixed & OCS_PIN_DC) ||
        has_bound_dc(hunt)) {
        return false;
    }
    ocs_fit fit = fits->of[fits->best];
    const ocs_words *words = ocs_reread_words(rereader, &hunt->reading, OCS_FITTED_COMMANDS);
    return fits->how == OCS_READ_WITHOUT_DC || fits->how == OCS_READ_DC_INVERTED
               ? ocs_line_of(&hunt->reading, OCS_PIN_DC) == 0
               : ocs_commands_hold_data(words, ocs_chip_get(fits->best), fit);
}

/* D/C# cannot be called stuck while a line that the reading leaves out moves as it would. */
static bool overlooks_dc(const ocs_hunt *hunt) {
    bool does = false;
    OCS_FOR_EACH_LINE(line, hunt->open_lines & ~ocs_lines_of(&hunt->reading)) {
        const ocs_line_rhythm *rhythm = ocs_hunt_rhythm(hunt, line);
        does |= rhythm->keeps_place && rhythm->evidence >= OCS_SELECT_BITS &&
                hunt->clock.word_clocks > 1 && ocs_follows_clock(rhythm);
    }
    return does;
}

static int at_most(unsigned count, unsigned most) {
    return (int)(count < most ? count : most);
}

static void add_display(const ocs_hunt *hunt, const ocs_chip_fits *fits, ocs_candidate found) {
    ocs_fit fit = fits->of[fits->best];
    bool has_pixels = fit.pixel_bytes >= OCS_PIXEL_RUN && fit.overrides <= fit.placements;
    found.traffic = OCS_TRAFFIC_DISPLAY;
    found.merit += fits->score + (has_pixels ? OCS_PIXELS_MERIT : 0);
    /* With CS# and D/C# taken for each other, addresses go unused. */
    bool is_idle = fit.overrides > fit.placements + 1 || fit.data_words < OCS_FEWEST_PIXELS;
    bool is_needed = ocs_chip_get(fits->best)->parameters_are_data;
    found.merit -= has_bound_dc(hunt) && is_idle && !is_needed ? OCS_UNUSED_COST : 0;
    found.merit +=
        !has_bound_dc(hunt) && has_dc_of_short_capture(hunt, fits) ? OCS_SHORT_DC_MERIT : 0;
    found.merit += at_most(fit.fills, OCS_MOST_COUNTED_FILLS) -
                   at_most(fit.strays - (fit.strays > 0), OCS_MOST_COUNTED_STRAYS);
    found.lacks_dc = lacks_dc(hunt, fits);
    found.is_settled = ocs_fit_convinces(fit) && fit.pixel_bytes > 0 && found.unexplained == 0 &&
                       !found.lacks_dc && (fit.errors == 0 || hunt->search->expects_fault);
    /* A first clock that is left out may be a D/C# bit, so 3-wire SPI must have its turn. */
    found.is_settled &= fits->how != OCS_READ_WITHOUT_FIRST_CLOCKS;
    if (!found.lacks_dc || !overlooks_dc(hunt)) {
        ocs_add_candidate(hunt->search->candidates, &found);
    }
}

/* The wires alone make it a bus, and the busiest data is then the likeliest. */
static void add_unknown(const ocs_hunt *hunt, size_t cut_transfers, ocs_candidate found) {
    bool has_dc = ocs_line_of(&hunt->reading, OCS_PIN_DC) != 0;
    bool is_framed = has_sure_select(hunt) && 2 * cut_transfers <= hunt->select.transfers;
    const ocs_line_rhythm *dc = ocs_hunt_rhythm(hunt, ocs_line_of(&hunt->reading, OCS_PIN_DC));
    if (hunt->clock.word_clocks > 1 && hunt->lines.words >= OCS_FEWEST_UNKNOWN_WORDS &&
        (has_dc ? dc->evidence >= OCS_SELECT_BITS && dc->keeps_place : is_framed)) {
        found.merit -= cut_transfers > 0;
        ocs_add_candidate(hunt->search->candidates, &found);
    }
}

/* Whether the misreadings can have anything to mend. Without D/C#, words have 8 bits. */
static ocs_misreading misreadings_end(const ocs_hunt *hunt) {
    const ocs_search *search = hunt->search;
    bool may_lack_dc =
        hunt->reading.bus == OCS_BUS_SPI3
            ? search->is_bus_given
            : ocs_hunt_rhythm(hunt, ocs_line_of(&hunt->reading, OCS_PIN_DC))->changes == 0;
    return !search->expects_fault ? OCS_READ_AS_WIRED + 1
           : may_lack_dc          ? OCS_FIRST_REWIRING
                                  : OCS_READ_WITHOUT_DC;
}

void ocs_weigh_reading(ocs_hunt *hunt) {
    ocs_rereader *rereader = hunt->search->rereader;
    if (ocs_line_of(&hunt->reading, OCS_PIN_CS) == 0) {
        hunt->reading.slip_bits =
            ocs_stray_bits_of(ocs_reread_latches(rereader, &hunt->reading), &hunt->reading);
    }
    const ocs_words *words = ocs_reread_words(rereader, &hunt->reading, OCS_FITTED_COMMANDS);
    ocs_candidate found = ocs_hunt_candidate(hunt);
    size_t cut_transfers = words->cut_transfers;
    found.digest = words->digest;
    found.began = words->began;
    ocs_chip_fits fits = ocs_fit_each_chip(rereader, OCS_ALL_CHIPS);
    ocs_signature_match match = ocs_match_signatures(words, fits.of[fits.best]);
    if (match.signature != NULL &&
        (found.unexplained == 0 || match.fit.sound >= OCS_FLAWED_KINDS)) {
        found.traffic = OCS_TRAFFIC_UNMODELLED;
        found.signature = match.signature;
        memcpy(found.evidence, match.evidence, sizeof found.evidence);
        found.merit += ocs_fit_score(match.fit) + (match.fit.data_words > 0) * OCS_PIXELS_MERIT;
        found.is_settled = found.unexplained == 0 && match.fit.data_words > 0;
        ocs_add_candidate(hunt->search->candidates, &found);
        return;
    }
    fits =
        ocs_fit_misreadings(rereader, &hunt->reading, OCS_ALL_CHIPS, misreadings_end(hunt), fits);
    if (is_display(hunt, fits.of[fits.best]) && earns_dc(hunt, &fits)) {
        add_display(hunt, &fits, found);
    } else {
        add_unknown(hunt, cut_transfers, found);
    }
}
