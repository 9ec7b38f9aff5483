/* GTKWave's FST, as the records of a worker process. */
#include "capture/formats/fst_worker.h"

#include <string.h>

typedef struct fst_state {
    ocs_fst_worker worker;
    ocs_fst_record record;
    char text[OCS_MAX_NAME_BYTES + 1];
} fst_state;

/* A header block of 329 bytes, or a gzip wrapper after two 64-bit lengths. */
static bool recognises(const char *head, size_t size) {
    return (size >= 9 && memcmp(head, "\0\0\0\0\0\0\0\x01\x49", 9) == 0) ||
           (size >= 19 && memcmp(head, "\xFE\0", 2) == 0 && memcmp(head + 17, "\x1F\x8B", 2) == 0);
}

static bool receive(fst_state *fst, ocs_error *error) {
    FILE *records = fst->worker.records;
    if (fread(&fst->record, sizeof fst->record, 1, records) != 1 ||
        fst->record.length >= sizeof fst->text ||
        fread(fst->text, 1, fst->record.length, records) != fst->record.length) {
        return ocs_fail(error, "the file is damaged, and the FST library gave up on it");
    }
    fst->text[fst->record.length] = '\0';
    return fst->record.kind != OCS_FST_FAILURE || ocs_fail(error, "%s", fst->text);
}

static bool read_hierarchy(fst_state *fst, ocs_capture_signals *signals, ocs_error *error) {
    bool ok;
    while ((ok = receive(fst, error)) && fst->record.kind != OCS_FST_END) {
        if (fst->record.kind == OCS_FST_UPSCOPE) {
            ocs_signals_leave(signals);
        } else if (fst->record.kind == OCS_FST_SCOPE
                       ? !ocs_signals_enter(signals, fst->text, error)
                       : !ocs_signals_add(signals, fst->text, fst->record.signal.width,
                                          fst->record.signal.id, error)) {
            return false;
        }
    }
    return ok;
}

static bool open_fst(ocs_capture *capture, ocs_error *error) {
    fst_state *fst = capture->state;
    capture->facts.format = "FST";
    capture->facts.may_count_ticks = capture->takes_time_unit = true;
    if (!ocs_capture_make_seekable(capture, error) ||
        !ocs_fst_worker_start(&fst->worker, capture, NULL, error)) {
        return false;
    }
    bool ok = read_hierarchy(fst, &capture->facts.signals, error);
    ocs_fst_worker_stop(&fst->worker);
    if (!ok) {
        ocs_fail_at(error, "FST header", 0);
    }
    return ok || ocs_capture_fail_at(capture, 0, error);
}

static bool start_fst(ocs_capture *capture, ocs_error *error) {
    fst_state *fst = capture->state;
    return fst->worker.records != NULL ||
           ocs_fst_worker_start(&fst->worker, capture, &capture->collector.taps, error);
}

static bool fail_in_values(const ocs_capture *capture, ocs_error *error) {
    char time[OCS_TIME_TEXT_SIZE];
    char place[64];
    snprintf(place, sizeof place, "FST values after %s",
             ocs_time_text(capture->collector.now.time, time, sizeof time));
    ocs_fail_at(error, place, 0);
    return ocs_capture_fail_at(capture, 0, error);
}

static bool read_fst(ocs_capture *capture, ocs_error *error) {
    fst_state *fst = capture->state;
    ocs_collector *collector = &capture->collector;
    while (ocs_collector_has_room(collector)) {
        if (!receive(fst, error)) {
            return fail_in_values(capture, error);
        }
        ocs_collect_time(collector, fst->record.change.time, 0);
        if (fst->record.kind == OCS_FST_END) {
            ocs_collect_end(collector);
            break;
        }
        collector->now.levels = fst->record.change.levels & collector->taps.pins;
        collector->now.unknown = fst->record.change.unknown & (collector->taps.pins | OCS_DUMP_OFF);
        capture->fraction = fst->record.fraction;
    }
    return true;
}

static void close_fst(ocs_capture *capture) {
    ocs_fst_worker_stop(&((fst_state *)capture->state)->worker);
}

const ocs_format ocs_fst_format = {sizeof(fst_state), recognises, open_fst,
                                   start_fst,         read_fst,   close_fst};
