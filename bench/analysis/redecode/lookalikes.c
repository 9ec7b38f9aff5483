#include "redecode/lookalikes.h"

#include "redecode/misreadings.h"

#include <ctype.h>
#include <limits.h>

char *ocs_part_name(const ocs_chip *chip, char text[OCS_PART_NAME_SIZE]) {
    size_t length = 0;
    for (; chip->name[length] != '\0' && length + 1 < OCS_PART_NAME_SIZE; length++) {
        text[length] = (char)toupper(chip->name[length]);
    }
    text[length] = '\0';
    return text;
}

/* It takes trouble on the usual chip, since drivers for that send a look-alike's settings too. */
static bool is_shown_by_commands(const ocs_chip *chip, ocs_fit fit, ocs_fit usual) {
    if (fit.errors + fit.excused + fit.lacks_pump >=
        usual.errors + usual.excused + usual.lacks_pump) {
        return false;
    }
    if (fit.own > 0 && usual.lacks_pump) {
        return true;
    }
    /* With no command of its own and a pump all the same, it is merely the more forgiving. */
    return ocs_fit_score(fit) > ocs_fit_score(usual) && (fit.own > 0 || !chip->has_charge_pump);
}

ocs_likeness ocs_tell_lookalikes(ocs_rereader *rereader, const ocs_chip *usual, unsigned chips) {
    ocs_fit usual_fit = ocs_fit_meant(rereader, usual);
    ocs_likeness result = {.meant = usual, .usual_is_dark = usual_fit.lacks_pump};
    int best = INT_MIN;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        const ocs_chip *chip = ocs_chip_get(id);
        if (chip->sold_as != usual || !(chips >> id & 1u)) {
            continue;
        }
        ocs_fit fit = ocs_fit_meant(rereader, chip);
        if (chip->columns > usual->columns) {
            result.wide = chip;
            result.pages = ocs_survey_pages(rereader, chip);
            if (ocs_pages_are_wide(&result.pages) && fit.errors <= usual_fit.errors) {
                result.meant = chip;
                result.is_by_pages = true;
                return result;
            }
            if (result.pages.streamed > 0 || ocs_pages_are_misplaced(&result.pages)) {
                continue;
            }
        }
        if (is_shown_by_commands(chip, fit, usual_fit) && ocs_fit_score(fit) > best) {
            best = ocs_fit_score(fit);
            result.meant = chip;
        } else if (usual_fit.lacks_pump && !usual_fit.sets_pump && !chip->has_charge_pump &&
                   fit.errors <= usual_fit.errors) {
            result.pumpless = chip;
        }
    }
    return result;
}
