/* The notes on tearing, on a parked scan and on a row's current. They rest on what no input shows,
 * the oscillator's real rate and the IREF resistor, so none is a warning. */
#include "lockstep/session_state.h"

#include <inttypes.h>
#include <stdio.h>

/* One torn picture is gone in a moment. It takes a moving picture to make tears that people see. */
#define NOTED_TORN_PICTURES 2
/* A driver that changes its MUX ratio a few times is not timing the scan. */
#define NOTED_PARKINGS 10

static void add_note(ocs_session *session, ocs_finding finding, const char *message) {
    finding.severity = OCS_NOTE;
    finding.format = "%s";
    finding.arguments[0].text = message;
    finding.is_late = true;
    ocs_session_add_finding(session, &finding);
}

bool ocs_session_torn_frames(const ocs_session *session, uint64_t *count) {
    const ocs_model *model = &session->model;
    *count = session->tearing.torn_frames;
    return !ocs_source_hides(&model->config, OCS_HIDES_TIMES) &&
           (model->controller.reg[OCS_REG_DISPLAY_ON] || !ocs_model_may_be_on(model));
}

/* The recipes are those of SSD1306 section 8.4. */
static const char *advice_on_tearing(const ocs_chip *chip, const ocs_written_picture *picture) {
    if (!chip->has_fr) {
        return "This chip has no FR pin to write in step with. Send only what has changed, or send "
               "it faster, to make tears rarer.";
    }
    if (picture->write_time <= picture->refresh_time || picture->refresh_time == 0) {
        return "Start each picture as FR rises, top row first. Where the module has no FR pin, "
               "send only what has changed.";
    }
    if (picture->write_time / 2 < picture->refresh_time) {
        return "Start each picture as FR falls, top row first. Where the module has no FR pin, "
               "send only what has changed, or send it faster.";
    }
    return "Send only what has changed, or send it faster. A picture that takes under two "
           "refreshes, and starts as FR falls, does not tear.";
}

static void note_tearing(ocs_session *session) {
    const ocs_tearing *tearing = &session->tearing;
    const ocs_written_picture *first = &tearing->first_torn, *slowest = &tearing->slowest_torn;
    uint64_t frames;
    if (!ocs_session_torn_frames(session, &frames) ||
        tearing->torn_pictures < NOTED_TORN_PICTURES) {
        return;
    }
    char message[200];
    int length = snprintf(
        message, sizeof message,
        "%" PRIu64 " refreshes show parts of two pictures; the slowest took %.3g ms to write",
        frames, (double)slowest->write_time / OCS_MS);
    if (slowest->refresh_time > 0) {
        snprintf(message + length, sizeof message - (size_t)length, ", and a refresh takes %.3g ms",
                 (double)slowest->refresh_time / OCS_MS);
    }
    ocs_session_blame(session, &session->places.tearing);
    add_note(session,
             (ocs_finding){.rule = OCS_RULE_TEARING,
                           .time = first->began,
                           .line = first->line,
                           .fix = advice_on_tearing(session->setup.model.chip, slowest)},
             message);
}

void ocs_scan_findings_note_parking(ocs_session *session) {
    ocs_parking *parking = &session->parking;
    const ocs_model *model = &session->model;
    if (model->controller.frames >= parking->next_frame && parking->count++ == 0) {
        parking->first_at = model->time;
        parking->first_line = model->line;
    }
    parking->next_frame = model->controller.frames + 1;
}

static void note_parked_scan(ocs_session *session) {
    const ocs_parking *parking = &session->parking;
    if (parking->count < NOTED_PARKINGS || session->setup.exposure > 0 ||
        !session->setup.model.chip->row_counter_runs_on) {
        return;
    }
    char message[160];
    snprintf(message, sizeof message,
             "the MUX ratio is lowered beneath the scan in %" PRIu64
             " refreshes, so a picture of one instant is not what the glass shows",
             parking->count);
    add_note(session,
             (ocs_finding){.rule = OCS_RULE_PARKED_SCAN,
                           .time = parking->first_at,
                           .line = parking->first_line},
             message);
}

static void note_row_current(ocs_session *session, const ocs_peak_row *row) {
    const ocs_currents *table = ocs_chip_currents(session->setup.model.chip);
    unsigned limit = table->row_milliamps * row->com_count;
    if (row->milliamps <= limit) {
        return;
    }
    char message[300];
    snprintf(message, sizeof message,
             "a row of %u lit segments sinks %.1f mA if IREF is %g uA, and its %s may take %u mA; "
             "%u%% of this current would do",
             row->segments, row->milliamps, table->iref_nanoamps / 1000.0,
             row->com_count > 1 ? "two COM pins" : "COM pin", limit,
             (unsigned)(100 * limit / row->milliamps));
    bool has_glass = session->setup.model.panel.width > 0 || session->setup.infers_panel;
    add_note(session,
             (ocs_finding){.rule = OCS_RULE_ROW_CURRENT,
                           .time = row->time,
                           .line = row->line,
                           .fix = has_glass
                                      ? NULL
                                      : "Lower the contrast, or light less of the row. If the "
                                        "glass uses only some SEG pins, name it with --panel."},
             message);
}

void ocs_scan_findings_raise(ocs_session *session) {
    note_tearing(session);
    note_parked_scan(session);
    if (session->setup.is_metered) {
        note_row_current(session, &session->light->meter->overload);
    }
}
