/* Whether a CSV is analog, or one for the reader of two levels. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/analog/scope_layout.h"
#include "capture/formats/csv_header.h"

#include <stdlib.h>

/* What the columns hold, in all. */
typedef struct census {
    size_t volts;      /* with numbers other than 0 and 1 */
    size_t logic;      /* with a 1 or an X, and pods */
    size_t zeros;      /* with nothing but 0 */
    size_t bare_zeros; /* of those: with no unit, and spelt as analysers spell a level */
    bool logic_moves;
    bool states_volts;
    bool is_named; /* the user has named a column of volts */
} census;

static census take_census(const ocs_capture *capture, ocs_scope_layout *layout) {
    census found = {0};
    for (size_t i = 0; i < layout->count; i++) {
        ocs_scope_column *column = &layout->columns[i];
        bool is_stated = column->quantity == OCS_QUANTITY_VOLTS;
        found.states_volts |= is_stated;
        if (column->use == OCS_COLUMN_LOGIC || column->use == OCS_COLUMN_POD ||
            ocs_only_toggles(column)) {
            found.logic++;
            found.logic_moves |= column->toggles + column->unknowns > 0;
        } else if (column->use == OCS_COLUMN_VOLTS && column->other_numbers > 0) {
            found.volts++;
            found.is_named |= ocs_scope_take_users_name(capture, column);
        } else if (column->use == OCS_COLUMN_VOLTS) {
            found.zeros++;
            found.is_named |=
                is_stated && !layout->saw_all && ocs_scope_take_users_name(capture, column);
            found.bare_zeros += !column->has_long_zero && !is_stated;
        }
    }
    return found;
}

/* What the reader of two levels makes of the rows that were looked at. */
typedef struct outcome {
    bool opens, has_bus, has_time_label;
} outcome;

static bool try_two_levels(const ocs_capture *capture, size_t bytes, outcome *found,
                           ocs_error *error) {
    struct trial {
        ocs_capture capture;
        ocs_csv_layout layout;
        ocs_row row;
    } *trial = calloc(1, sizeof *trial);
    if (trial == NULL) {
        return ocs_fail_memory(error);
    }
    const char *head;
    size_t size;
    trial->capture.facts.name = capture->facts.name;
    trial->capture.hints = capture->hints;
    trial->capture.millihertz = capture->millihertz;
    bool ok = ocs_text_peek(capture->text, bytes, &head, &size, error) &&
              (trial->capture.text = ocs_text_open_memory("", head, size, error)) != NULL;
    ocs_error ignored;
    found->opens =
        ok && ocs_csv_read_header(&trial->capture, &trial->layout, &trial->row, &ignored);
    found->has_time_label = found->opens && trial->layout.time_column != OCS_NO_COLUMN;
    for (size_t i = 0; found->opens && i < trial->layout.columns; i++) {
        found->has_bus |= trial->layout.radices[i] != OCS_RADIX_NONE;
    }
    ocs_signals_free(&trial->capture.facts.signals);
    ocs_text_close(trial->capture.text);
    free(trial);
    return ok;
}

/* A file that could be checked by its columns of 0 and 1 is read by them, whatever stands beside
 * them, unless the user names a column of volts. */
static bool decide(const ocs_capture *capture, ocs_scope_layout *layout, bool *is_analog,
                   ocs_error *error) {
    census found = take_census(capture, layout);
    outcome other = {0};
    if (!try_two_levels(capture, layout->bytes, &other, error)) {
        return false;
    }
    if (!other.opens) {
        /* An instrument's logic inputs alone can stand under titles that only this reader knows. */
        bool knows_time = !layout->counts_samples || layout->interval > 0;
        *is_analog = found.volts > 0 || (found.logic > 0 && knows_time && layout->has_labels);
        return true;
    }
    /* Where the file goes on, a column may yet move, or show its volts. */
    bool may_move =
        found.logic_moves || (!layout->saw_all && (found.logic > 0 || found.bare_zeros >= 2));
    bool has_two_levels = may_move && found.logic + found.zeros >= 2;
    bool has_volts = found.volts > 0 || found.is_named ||
                     (!layout->saw_all && found.states_volts && found.logic == 0);
    bool knows_more = other.has_bus || (other.has_time_label && !layout->has_labels);
    *is_analog = has_volts && !knows_more && (found.is_named || !has_two_levels);
    return true;
}

bool ocs_csv_is_analog(ocs_capture *capture, bool *is_analog, ocs_error *error) {
    *is_analog = false;
    ocs_scope_layout *layout = ocs_scope_survey(capture->text, true, error);
    bool ok = layout != NULL && (layout->rows == 0 || decide(capture, layout, is_analog, error));
    ocs_scope_free(layout);
    return ok;
}
