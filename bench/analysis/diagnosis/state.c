/* Causes in what the chip holds, which the golden model has followed to the end of the run. */
#include "diagnosis/frame_shape.h"

#include <ctype.h>

/* Without these, the glass is dark or the picture is out of place. */
static const ocs_register vital[] = {
    OCS_REG_CONVERTER,    OCS_REG_ADDRESS_MODE, OCS_REG_COLUMN_REMAP,
    OCS_REG_NIBBLE_REMAP, OCS_REG_COM_REMAP,    OCS_REG_COM_SPLIT,
    OCS_REG_DUAL_COM,     OCS_REG_OFFSET,       OCS_REG_MUX};

static const char *name_reset(bool is_by_supply) {
    return is_by_supply ? "The supply is cut" : "RES# resets the chip";
}

static bool test_lost_settings(ocs_inquest *inquest, const ocs_ledger *ledger) {
    const ocs_monitor *monitor = &inquest->model->monitor;
    const uint8_t *reg = inquest->model->controller.reg, *reset = inquest->chip->reset;
    /* The reset may lie beyond the opening, which is all that the ledger has. */
    bool knows_sequel = ledger->reset_time >= monitor->setup_undone.time;
    unsigned lost = 0, set_anew = 0, repeated = 0;
    ocs_register example = OCS_REG_COUNT;
    for (size_t i = OCS_COUNT_OF(vital); i-- > 0;) {
        ocs_register r = vital[i];
        bool is_set = reg[r] != reset[r] || (knows_sequel && ledger->is_set[r]);
        bool was_set = monitor->undone_setup[r] != reset[r];
        if (was_set && !is_set) {
            lost++;
            example = r;
        }
        set_anew += reg[r] != reset[r] && r != OCS_REG_ADDRESS_MODE;
        repeated += was_set && is_set;
    }
    /* A set-up may leave all those at their reset values, and then only AFh is missed. */
    if (lost == 0 && knows_sequel && monitor->undone_setup[OCS_REG_DISPLAY_ON] &&
        !ledger->is_set[OCS_REG_DISPLAY_ON] && !ledger->is_set[OCS_REG_MUX]) {
        lost = 1;
        example = OCS_REG_DISPLAY_ON;
    }
    /* A new set-up may be another program's, with other needs. But if the old one was never used,
     * and none of it is repeated, the two are halves of one. */
    bool is_torn =
        knows_sequel && !ledger->draws_before_reset && repeated == 0 && monitor->ram_was_drawn;
    /* A set-up may begin with AFh, and a capture may stop there. */
    bool goes_on = monitor->ram_was_drawn || (reg[OCS_REG_DISPLAY_ON] &&
                                              ocs_ledger_is_final(inquest, ledger, OCS_SETUP_WAIT));
    if (!goes_on || lost == 0 || (set_anew > 0 && !is_torn)) {
        return false;
    }
    char time[OCS_TIME_TEXT_SIZE];
    ocs_explain_words(inquest);
    return ocs_state_cause(
        inquest, "power-lost",
        "%s at %s, and the host goes on without repeating the set-up: %u setting%s "
        "lost, such as %s. Send the whole set-up after every reset or power cut.",
        name_reset(monitor->undone_by_supply),
        ocs_time_text(monitor->setup_undone.time, time, sizeof time), lost,
        lost == 1 ? " is" : "s are", ocs_register_name(example));
}

bool ocs_test_power_lost(ocs_inquest *inquest) {
    return inquest->model->monitor.setup_undone.is_set &&
           ocs_consult_ledger(inquest, test_lost_settings);
}

/* Whether the entry's pixels are frames for the window that a reset undid, and go astray. */
static bool relies_on_undone_window(const ocs_ledger *ledger, const ocs_entry *entry) {
    const ocs_window old = entry->undoing.window, now = entry->window;
    size_t frame = ocs_window_bytes(ledger->chip, old);
    if (frame == 0 || frame >= entry->expected || entry->mode == OCS_MODE_PAGE || entry->is_blank) {
        return false;
    }
    bool is_right_at_first =
        old.column == now.column && old.row == now.row &&
        (entry->mode == OCS_MODE_VERTICAL ? old.rows == now.rows : old.columns == now.columns);
    /* Frames for all of RAM are multiples of many a smaller window too. */
    bool is_all_of_ram = entry->received % entry->expected == 0;
    bool is_glass = old.rows == entry->scanned_rows;
    bool has_old_frames = entry->longest == frame
                              ? is_glass || !is_all_of_ram
                              : is_glass && !is_all_of_ram && entry->received % frame == 0;
    return has_old_frames && (entry->received > frame || !is_right_at_first);
}

bool ocs_test_undone_window(ocs_inquest *inquest, const ocs_ledger *ledger) {
    for (size_t i = 0; i < ledger->count; i++) {
        const ocs_entry *entry = &ledger->entries[i];
        const ocs_window *old = &entry->undoing.window;
        /* A frame for all of RAM that the input cuts short may have any length. */
        bool may_be_cut =
            i + 1 == ledger->count && !ocs_ledger_is_final(inquest, ledger, OCS_SILENCE);
        bool is_measured = !may_be_cut || (entry->transfers > 1 &&
                                           entry->longest == ocs_window_bytes(ledger->chip, *old));
        if (is_measured && relies_on_undone_window(ledger, entry)) {
            char time[OCS_TIME_TEXT_SIZE];
            ocs_explain_rule(inquest, OCS_RULE_UNSCANNED_ROWS);
            ocs_explain_rule(inquest, OCS_RULE_OFF_PANEL);
            return ocs_state_cause(
                inquest, "power-lost",
                "%s at %s, which undoes the window of %u by %u addresses. The host goes on with "
                "frames of that size, and they spread over all of RAM. Set the window again after "
                "every reset or power cut, even if the driver remembers it as set.",
                name_reset(entry->undoing.is_by_supply),
                ocs_time_text(entry->undoing.time, time, sizeof time), old->columns, old->rows);
        }
    }
    return false;
}

/* The finding has the evidence and the cure already. */
static bool restate(ocs_inquest *inquest, const char *name, const ocs_finding_group *group) {
    ocs_explain_rule(inquest, group->rule);
    return ocs_state_cause(inquest, name, "%c%.250s. %.140s", toupper(group->message[0]),
                           group->message + 1, group->fix);
}

/* Drivers draw their first frame in the dark, and a capture may stop before they show it. One that
 * has drawn more than RAM holds was not waiting for that. A vector that only tries a few writes,
 * with no MUX and no wait, is not meant to show anything. */
static bool stays_dark(ocs_inquest *inquest, const ocs_ledger *ledger) {
    size_t drawn = 0, ram = ocs_chip_ram_bytes(ledger->chip);
    for (size_t i = 0; i < ledger->count; i++) {
        drawn += ledger->entries[i].is_blank ? 0 : ledger->entries[i].received;
    }
    bool is_fragment = ocs_source_is(&inquest->model->config, OCS_SOURCE_SCRIPT) &&
                       !ledger->is_set[OCS_REG_MUX] && ledger->silence < OCS_SILENCE &&
                       ledger->pixel_count < ram;
    return !inquest->opening.is_whole || drawn > ram ||
           (!is_fragment && ocs_ledger_is_final(inquest, ledger, OCS_SETUP_WAIT));
}

bool ocs_test_dark(ocs_inquest *inquest) {
    /* A garbled opcode may have been AFh. */
    bool is_garbled = !inquest->model->controller.reg[OCS_REG_DISPLAY_ON] &&
                      ocs_inquest_finding(inquest, OCS_RULE_UNDEFINED, OCS_ERROR);
    if (inquest->fit.errors > OCS_FEW_ERRORS || is_garbled ||
        !inquest->model->monitor.ram_was_drawn) {
        return false;
    }
    const ocs_finding_group *no_vcc = ocs_inquest_finding(inquest, OCS_RULE_NO_VCC, OCS_ERROR);
    if (no_vcc != NULL) {
        return restate(inquest, "dark", no_vcc);
    }
    const ocs_finding_group *dark = ocs_inquest_finding(inquest, OCS_RULE_DARK, OCS_NOTE);
    /* That note also comes for a glass that is only dim. */
    return dark != NULL && ocs_model_darkness(inquest->model, NULL) != NULL &&
           ocs_consult_ledger(inquest, stays_dark) && restate(inquest, "dark", dark);
}

/* A capture may have missed a reset, or the part of a set-up that has the window. Only modules for
 * I2C commonly have no RES# to miss. */
static bool shows_all_since_start(const ocs_inquest *inquest) {
    const ocs_model_config *config = &inquest->model->config;
    return !ocs_source_hides(config, OCS_HIDES_START) ||
           (config->bus == OCS_BUS_I2C && ocs_source_hides(config, OCS_HIDES_RESET_PIN) &&
            !ocs_model_is_late(inquest->model));
}

bool ocs_test_stale_pointer(ocs_inquest *inquest) {
    const ocs_finding_group *stale = ocs_inquest_finding(inquest, OCS_RULE_STALE_POINTER, OCS_NOTE);
    return stale != NULL && inquest->fit.errors <= OCS_FEW_ERRORS &&
           shows_all_since_start(inquest) && restate(inquest, "stale-pointer", stale);
}
