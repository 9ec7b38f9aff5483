#include "capture/replay.h"
#include "capture/save/saver.h"
#include "fuzz/fuzz.h"

#include <string.h>

#define NOWHERE "/dev/null"

/* FST is fstapi's to parse, in a process of its own. */
static bool may_be_fst(ocs_text_reader *text) {
    const char *head;
    size_t size;
    ocs_error ignored;
    return ocs_text_peek(text, 2, &head, &size, &ignored) && size > 1 &&
           (head[0] == '\0' || head[0] == '\xFE') && head[1] == '\0';
}

/* The size picks the bus, and whether the user says anything. */
static ocs_capture_hints hints_of(size_t size) {
    ocs_capture_hints hints = {.has_bus = size / OCS_BUS_COUNT % 2 == 0,
                               .bus = (ocs_bus)(size % OCS_BUS_COUNT)};
    hints.time_unit = size % 7 == 0 ? 10 * OCS_NS : 0;
    return hints;
}

/* NULL if the file is refused, as it must be with a cause. */
static ocs_capture *open_capture(const void *bytes, size_t size, const char *format) {
    ocs_error error = {""};
    ocs_text_reader *text = ocs_text_open_memory("input", bytes, size, &error);
    if (text != NULL && may_be_fst(text)) {
        ocs_text_close(text);
        return NULL;
    }
    ocs_capture *capture = text != NULL ? ocs_capture_open(text, hints_of(size), &error) : NULL;
    ocs_fuzz_require(capture != NULL || strncmp(error.text, "input:", 6) == 0);
    if (capture != NULL && strstr(ocs_capture_facts_of(capture)->format, format) == NULL) {
        ocs_capture_close(capture);
        return NULL;
    }
    return capture;
}

/* Whatever the names, the first signals' changes come in order. */
static void read_changes(ocs_capture *capture) {
    const ocs_capture_signals *signals = &ocs_capture_facts_of(capture)->signals;
    ocs_taps taps = {.pulled_up = 1, .optional = 2};
    for (size_t i = 0; i < signals->count && taps.count < OCS_MAX_TAPS; i++) {
        const ocs_capture_signal *signal = &signals->list[i];
        if (signal->width > 0) {
            taps.list[taps.count] = (ocs_tap){signal->id, signal->width - 1, 1u << taps.count};
            taps.pins |= 1u << taps.count++;
        }
    }
    ocs_error error;
    bool ok = ocs_capture_tap(capture, &taps, &error);
    ocs_time last = -1;
    for (bool at_end = false; ok && !at_end;) {
        ocs_pin_change changes[3];
        size_t count;
        ok = ocs_capture_read(capture, changes, OCS_COUNT_OF(changes), &count, &at_end, &error);
        for (size_t i = 0; i < count; i++) {
            ocs_fuzz_require(changes[i].time > last && changes[i].time <= OCS_TIME_MAX);
            ocs_fuzz_require((changes[i].levels & changes[i].unknown) == 0);
            last = changes[i].time;
        }
    }
}

static void play(ocs_replay *replay, const ocs_setup *setup) {
    ocs_error error;
    FILE *remarks = fopen(NOWHERE, "w");
    ocs_session *session = ocs_session_open(setup, &error);
    ocs_fuzz_require(remarks != NULL && session != NULL);
    ocs_saver *saver = ocs_saver_open(NOWHERE, session, &error);
    ocs_fuzz_require(saver != NULL);
    ocs_replay_describe(replay, remarks);
    if (ocs_replay_play(replay, session, NULL, &error)) {
        ocs_saver_commit(saver, remarks, &error);
    }
    ocs_saver_close(saver);
    ocs_session_close(session);
    fclose(remarks);
}

void ocs_fuzz_check_capture(const void *bytes, size_t size, const char *format) {
    ocs_capture *capture = open_capture(bytes, size, format);
    if (capture == NULL) {
        return;
    }
    read_changes(capture);
    ocs_capture_close(capture);

    ocs_error error;
    ocs_setup setup = {.engine = OCS_ENGINE_REF};
    setup.model.chip = ocs_chip_get(OCS_SSD1306);
    capture = open_capture(bytes, size, format);
    const ocs_capture_facts *facts = ocs_capture_facts_of(capture);
    setup.model.bus = facts->has_bus ? facts->bus : hints_of(size).bus;
    ocs_replay *replay = ocs_replay_open(capture, NULL, 0, &setup, &error);
    if (replay != NULL) {
        play(replay, &setup);
    }
    ocs_replay_close(replay);
    ocs_capture_close(capture);
}
