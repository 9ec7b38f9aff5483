/* Traffic that is right for another chip. */
#include "diagnosis/inquest.h"
#include "redecode/lookalikes.h"
#include "redecode/signatures.h"

#include <stdio.h>

/* Offers the picture that the chip which is meant would show. */
static void offer_chip(ocs_inquest *inquest, const ocs_chip *meant) {
    inquest->meant = inquest->plain;
    inquest->meant_chip = meant;
    snprintf(inquest->diagnosis->other_reading, sizeof inquest->diagnosis->other_reading,
             "on the %s", meant->name);
    ocs_explain_words(inquest);
}

bool ocs_test_unmodelled_chip(ocs_inquest *inquest) {
    if (inquest->fit.errors + inquest->fit.warnings == 0) {
        return false;
    }
    const ocs_words *words =
        ocs_reread_words(inquest->rereader, &inquest->plain, OCS_FITTED_COMMANDS);
    ocs_chip_fits fits = ocs_fit_each_chip(inquest->rereader, OCS_ALL_CHIPS);
    ocs_signature_match match = ocs_match_signatures(words, fits.of[fits.best]);
    if (match.signature == NULL) {
        return false;
    }
    ocs_explain_words(inquest);
    return ocs_state_cause(inquest, "other-chip",
                           "The traffic is for the %s (%s), which is not modelled: it has %s. If "
                           "the module has that chip, these findings do not hold; if not, choose "
                           "a driver for the %s.",
                           match.signature->name, match.signature->kind, match.evidence,
                           inquest->chip->name);
}

bool ocs_test_other_chip(ocs_inquest *inquest) {
    unsigned wrong = inquest->fit.errors + inquest->fit.excused;
    if (wrong < OCS_OTHER_CHIP_KINDS) {
        return false;
    }
    unsigned others = 0; /* but its look-alikes, which have a test of their own */
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        others |= ocs_usual_of(ocs_chip_get(id)) != ocs_usual_of(inquest->chip) ? 1u << id : 0;
    }
    ocs_chip_fits fits =
        ocs_fit_chips(inquest->rereader, &inquest->plain, others, OCS_READ_AS_WIRED + 1);
    ocs_fit fit = fits.of[fits.best];
    if (!ocs_fit_convinces(fit) || OCS_KINDS_PER_ERROR * fit.errors > wrong ||
        fit.sound < inquest->fit.sound + OCS_OTHER_CHIP_KINDS) {
        return false;
    }
    char names[96] = "";
    size_t used = 0;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        if ((fits.tried >> id & 1u) && ocs_fit_score(fits.of[id]) == fits.score) {
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", used ? " or " : "",
                                     ocs_chip_get(id)->name);
        }
    }
    offer_chip(inquest, ocs_chip_get(fits.best));
    return ocs_state_cause(
        inquest, "other-chip",
        "The traffic is right for the %s: there it has %u kinds of sound command "
        "and %u of faulty, against %u and %u on the %s. Choose the driver for the "
        "chip that the module has.",
        names, fit.sound, fit.errors, inquest->fit.sound, wrong, inquest->chip->name);
}

static bool state_lookalike(ocs_inquest *inquest, const ocs_chip *meant, const char *evidence) {
    char part[OCS_PART_NAME_SIZE];
    offer_chip(inquest, meant);
    return ocs_state_cause(inquest, "other-chip",
                           "The traffic is right for the %s: %s. If the module has that chip, name "
                           "it as %s; if not, choose a driver for the %s.",
                           ocs_part_name(meant, part), evidence, meant->name, inquest->chip->name);
}

static bool test_rarer_chip(ocs_inquest *inquest, const ocs_likeness *likeness) {
    const ocs_pages *pages = &likeness->pages;
    char evidence[160];
    if (likeness->is_by_pages) {
        snprintf(evidence, sizeof evidence,
                 "%zu writes, such as %u bytes from column %u, fit its %u columns, and wrap here",
                 pages->wide + pages->tails, pages->wide_bytes, pages->wide_column,
                 likeness->meant->columns);
        return state_lookalike(inquest, likeness->meant, evidence);
    }
    bool is_dark = ocs_inquest_finding(inquest, OCS_RULE_NO_VCC, OCS_ERROR) != NULL;
    snprintf(evidence, sizeof evidence, "it has that chip's own commands or values%s",
             is_dark ? ", and never starts this one's charge pump" : "");
    return (is_dark || ocs_inquest_finding(inquest, OCS_RULE_UNDEFINED, OCS_ERROR)) &&
           state_lookalike(inquest, likeness->meant, evidence);
}

/* A few modules do wire the glass from column 0, and then the panel says so. */
static bool may_hide_first_column(const ocs_inquest *inquest) {
    const ocs_panel *panel = &inquest->model->config.panel;
    bool is_mirrored = inquest->model->controller.reg[OCS_REG_COLUMN_REMAP];
    unsigned seg = is_mirrored ? inquest->chip->segs - 1u : 0;
    bool is_shown = false;
    for (unsigned x = 0; x < panel->width; x++) {
        is_shown |= panel->seg[x] == seg;
    }
    return !is_shown;
}

/* The usual chip's drivers mostly work on a look-alike, so this takes a sign that it does not. */
static bool test_usual_chip(ocs_inquest *inquest, const ocs_chip *usual, const ocs_pages *pages) {
    ocs_fit fit = ocs_fit_words(inquest->rereader, usual);
    if (!ocs_fit_convinces(fit) || fit.errors > inquest->fit.errors || fit.lacks_pump) {
        return false;
    }
    bool lacks_windows = inquest->chip->stops_past_last_column;
    bool streams = pages->streamed > 0 && ocs_inquest_finding(inquest, OCS_RULE_OVERRUN, OCS_ERROR);
    if (lacks_windows && (streams || ocs_pages_are_misplaced(pages))) {
        inquest->is_misread = true;
        return state_lookalike(inquest, usual,
                               "it relies on addressing modes and windows, and this chip has only "
                               "page mode");
    }
    if (fit.scrolls && !inquest->fit.scrolls) {
        return state_lookalike(inquest, usual,
                               lacks_windows ? "it scrolls, which this chip cannot"
                                             : "its scroll setup is too short here, and swallows "
                                               "the 2Fh after it");
    }
    return inquest->chip->columns > usual->columns && ocs_pages_are_narrow(pages) &&
           may_hide_first_column(inquest) &&
           state_lookalike(inquest, usual,
                           "its pages start at column 0, and this chip's glass mostly at column 2, "
                           "so the picture is shifted, with noise at one edge");
}

bool ocs_test_lookalike(ocs_inquest *inquest) {
    const ocs_chip *usual = ocs_usual_of(inquest->chip);
    ocs_reread_words(inquest->rereader, &inquest->plain, OCS_FITTED_COMMANDS);
    ocs_likeness likeness = ocs_tell_lookalikes(inquest->rereader, usual, OCS_ALL_CHIPS);
    if (likeness.meant == inquest->chip) {
        return false;
    }
    return likeness.meant == usual ? test_usual_chip(inquest, usual, &likeness.pages)
                                   : test_rarer_chip(inquest, &likeness);
}
