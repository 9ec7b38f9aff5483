/* Traffic that is right for another chip. */
#include "diagnosis/inquest.h"

#include <stdio.h>

/* The SH1106 has 132 columns, of which a glass of 128 shows 2 to 129, and only page mode. */
#define SH1106_COLUMNS 132
#define FEWEST_PAGES 3

bool ocs_test_other_chip(ocs_inquest *inquest) {
    if (inquest->fit.errors < 2) {
        return false;
    }
    unsigned others = ((1u << OCS_CHIP_COUNT) - 1) & ~(1u << inquest->chip->id);
    ocs_chip_fits fits =
        ocs_fit_chips(inquest->rereader, &inquest->plain, others, OCS_READ_AS_WIRED + 1);
    ocs_fit fit = fits.of[fits.best];
    if (!ocs_fit_convinces(fit) || 4 * fit.errors > inquest->fit.errors ||
        fit.sound < inquest->fit.sound + 2) {
        return false;
    }
    char names[96] = "";
    size_t used = 0;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        if ((others >> id & 1u) && ocs_fit_score(fits.of[id]) == fits.score) {
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", used ? " or " : "",
                                     ocs_chip_get(id)->name);
        }
    }
    inquest->meant = inquest->plain;
    inquest->meant_chip = ocs_chip_get(fits.best);
    snprintf(inquest->diagnosis->other_reading, sizeof inquest->diagnosis->other_reading,
             "on the %s", inquest->meant_chip->name);
    ocs_explain_words(inquest);
    return ocs_state_cause(
        inquest, "other-chip",
        "The traffic is right for the %s: there it has %u kinds of sound command "
        "and %u of error, against %u and %u on the %s. Choose the driver for the "
        "chip that the module has.",
        names, fit.sound, fit.errors, inquest->fit.sound, inquest->fit.errors, inquest->chip->name);
}

typedef struct pages {
    size_t all, like_sh1106;
    unsigned first_column, bytes; /* of the last such */
} pages;

/* Some drivers for the SSD1306 send two bytes too many from column 0, and mean no more by it. */
static void add_page(pages *seen, unsigned column, unsigned bytes, unsigned columns) {
    bool is_shifted = bytes == columns && column > 0 && column + bytes <= SH1106_COLUMNS;
    seen->all += bytes >= columns;
    if (is_shifted || (column == 0 && bytes == SH1106_COLUMNS)) {
        seen->like_sh1106++;
        seen->first_column = column;
        seen->bytes = bytes;
    }
}

static pages count_pages(ocs_inquest *inquest) {
    ocs_rereader *rereader = inquest->rereader;
    const ocs_words *words = ocs_reread_words(rereader, &inquest->plain, OCS_FITTED_COMMANDS);
    const uint8_t *reg = rereader->model.controller.reg;
    pages seen = {0};
    unsigned column = 0, bytes = 0;
    ocs_begin_playing(rereader, inquest->chip, (ocs_reporter){0});
    for (size_t i = 0; i < words->count; i++) {
        if (!(words->list[i] & OCS_WORD_IS_DATA)) {
            add_page(&seen, column, bytes, inquest->chip->columns);
            bytes = 0;
        } else if (bytes++ == 0) {
            column = reg[OCS_REG_COLUMN];
        }
        ocs_play_word(rereader, words->list[i]);
    }
    add_page(&seen, column, bytes, inquest->chip->columns);
    return seen;
}

bool ocs_test_sh1106(ocs_inquest *inquest) {
    if (inquest->chip->id != OCS_SSD1306) {
        return false;
    }
    pages seen = count_pages(inquest);
    if (seen.like_sh1106 < FEWEST_PAGES || 4 * seen.like_sh1106 < 3 * seen.all) {
        return false;
    }
    ocs_explain_rules(inquest, OCS_RULE_UNDEFINED, OCS_RULE_FIXED_BITS);
    return ocs_state_cause(inquest, "other-chip",
                           "The traffic is right for the SH1106, which has %d columns: %zu of %zu "
                           "pages get %u bytes from column %u, and so wrap on the %s. Choose the "
                           "driver for the chip that the module has.",
                           SH1106_COLUMNS, seen.like_sh1106, seen.all, seen.bytes,
                           seen.first_column, inquest->chip->name);
}
