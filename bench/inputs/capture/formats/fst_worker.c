#include "capture/formats/fst_worker.h"

#include "capture/formats/watchdog.h"
#include "wave/fst/reader.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATIENCE_MS 2000
#define MAX_UNPACKED_BYTES (UINT64_C(16) << 30)
#define PIPE_BYTES 65536

typedef struct child {
    ocs_fst_reader reader;
    FILE *out;
    ocs_collector collector;
    ocs_pin_change slot;
    ocs_tick tick;
    uint64_t ticks, end_ticks;
    uint32_t switches, switches_done; /* of $dumpoff and $dumpon */
} child;

static void send(const child *fst, ocs_fst_record record, const char *text) {
    record.length = (uint32_t)strnlen(text, OCS_MAX_NAME_BYTES);
    fwrite(&record, sizeof record, 1, fst->out);
    fwrite(text, 1, record.length, fst->out);
}

/* The parent's exit handlers and buffers are not the child's to run or flush. */
static _Noreturn void leave(void) {
    _exit(0);
}

static _Noreturn void finish(const child *fst, ocs_fst_record record, const char *text) {
    send(fst, record, text);
    fflush(fst->out);
    leave();
}

static _Noreturn void give_up(const child *fst, const char *cause) {
    finish(fst, (ocs_fst_record){.kind = OCS_FST_FAILURE}, cause);
}

static void send_hierarchy(child *fst) {
    for (;;) {
        ocs_fst_name name;
        ocs_error cause;
        if (!ocs_fst_next_name(&fst->reader, &name, &cause)) {
            give_up(fst, cause.text);
        }
        if (name.kind == OCS_FST_NAME_END) {
            return;
        }
        ocs_fst_record record = {.signal = {name.id, name.width}};
        record.kind = name.kind == OCS_FST_NAME_SCOPE     ? OCS_FST_SCOPE
                      : name.kind == OCS_FST_NAME_UPSCOPE ? OCS_FST_UPSCOPE
                                                          : OCS_FST_SIGNAL;
        send(fst, record, name.text);
    }
}

static void send_collected(child *fst) {
    if (fst->collector.next != &fst->slot) {
        ocs_fst_record record = {.kind = OCS_FST_CHANGE};
        record.change.time = fst->slot.time;
        record.change.levels = fst->slot.levels;
        record.change.unknown = fst->slot.unknown;
        record.fraction = (double)fst->ticks / ((double)fst->end_ticks + 1);
        send(fst, record, "");
        fst->collector.next = &fst->slot;
    }
}

static void move_to(child *fst, uint64_t ticks) {
    if (ticks < fst->ticks) {
        give_up(fst, "time runs backwards");
    }
    if (ticks > fst->tick.most) {
        ocs_error cause;
        ocs_fail_time_overflow(&cause);
        give_up(fst, cause.text);
    }
    fst->ticks = ticks;
    ocs_collect_time(&fst->collector, ocs_tick_time(&fst->tick, ticks), 0);
    send_collected(fst);
}

static void switch_dumping_up_to(child *fst, uint64_t ticks) {
    for (; fst->switches_done < fst->switches; fst->switches_done++) {
        uint64_t when = fst->reader.switches[fst->switches_done].ticks;
        if (when > ticks) {
            break;
        }
        move_to(fst, when > fst->ticks ? when : fst->ticks);
        ocs_collect_dumping(&fst->collector, fst->reader.switches[fst->switches_done].is_on);
    }
}

static void take_value(void *context, uint64_t ticks, uint64_t id, const char *value,
                       size_t length) {
    child *fst = context;
    ocs_watchdog_feed();
    switch_dumping_up_to(fst, ticks);
    move_to(fst, ticks);
    ocs_pins pins = 0;
    for (size_t i = 0; i < fst->collector.taps.count; i++) {
        pins |= fst->collector.taps.list[i].id == id ? fst->collector.taps.list[i].pin : 0;
    }
    if (!ocs_collect_vector(&fst->collector, pins, value, length)) {
        give_up(fst, "a pin's value is not in 0, 1, x and z");
    }
}

static ocs_tick read_timescale(const child *fst) {
    int exponent = fst->reader.exponent;
    if (exponent < -15 || exponent > 2) {
        give_up(fst, "the timescale is not between 1 fs and 100 s");
    }
    uint64_t femtoseconds = 1;
    for (; exponent > -15; exponent--) {
        femtoseconds *= 10;
    }
    return ocs_tick_of_femtoseconds(femtoseconds);
}

static void send_changes(child *fst, const ocs_taps *taps) {
    fst->end_ticks = fst->reader.end_ticks;
    fst->switches = (uint32_t)fst->reader.switch_count;
    ocs_collect_begin(&fst->collector, taps);
    fst->collector.next = &fst->slot;
    uint64_t ids[OCS_COUNT_OF(taps->list)];
    for (size_t i = 0; i < taps->count; i++) {
        ids[i] = taps->list[i].id;
    }
    ocs_error cause;
    if (!ocs_fst_read_values(&fst->reader, ids, taps->count, take_value, fst, &cause)) {
        give_up(fst, cause.text);
    }
    switch_dumping_up_to(fst, fst->end_ticks);
    move_to(fst, fst->end_ticks > fst->ticks ? fst->end_ticks : fst->ticks);
    ocs_collect_end(&fst->collector);
    send_collected(fst);
}

static void lower_limit(int resource, uint64_t most) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && most < limit.rlim_cur) {
        limit.rlim_cur = (rlim_t)most;
        setrlimit(resource, &limit);
    }
}

static void isolate(void) {
    atexit(leave);
    int null = open("/dev/null", O_WRONLY);
    if (null >= 0) {
        dup2(null, STDOUT_FILENO);
        dup2(null, STDERR_FILENO);
    }
    signal(SIGPIPE, SIG_DFL);
    ocs_watchdog_start(PATIENCE_MS);
    lower_limit(RLIMIT_FSIZE, MAX_UNPACKED_BYTES);
    lower_limit(RLIMIT_CORE, 0);
}

static _Noreturn void run_child(const ocs_capture *capture, int out, const ocs_taps *taps) {
    child fst = {.out = fdopen(out, "wb")};
    if (fst.out == NULL) {
        leave();
    }
    char buffer[PIPE_BYTES];
    setvbuf(fst.out, buffer, _IOFBF, sizeof buffer);
    isolate();
    ocs_error cause;
    if (!ocs_fst_open(&fst.reader, fileno(capture->file), &cause)) {
        give_up(&fst, cause.text);
    }
    if (taps == NULL) {
        send_hierarchy(&fst);
    } else {
        ocs_time unit = capture->hints.time_unit;
        fst.tick = unit != 0 ? ocs_tick_of_time(unit) : read_timescale(&fst);
        send_changes(&fst, taps);
    }
    ocs_fst_close(&fst.reader);
    finish(&fst, (ocs_fst_record){.kind = OCS_FST_END, .change.time = fst.collector.now.time}, "");
}

bool ocs_fst_worker_start(ocs_fst_worker *worker, const ocs_capture *capture, const ocs_taps *taps,
                          ocs_error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return ocs_fail_errno(error, "pipe");
    }
    worker->records = fdopen(ends[0], "rb");
    worker->process = worker->records != NULL ? fork() : -1;
    if (worker->process == 0) {
        close(ends[0]);
        run_child(capture, ends[1], taps);
    }
    if (worker->process < 0) {
        ocs_fail_errno(error, "cannot start the FST reader");
    }
    if (worker->records == NULL) {
        close(ends[0]);
    }
    close(ends[1]);
    return worker->process > 0;
}

void ocs_fst_worker_stop(ocs_fst_worker *worker) {
    if (worker->records == NULL) {
        return;
    }
    if (worker->process > 0) {
        kill(worker->process, SIGKILL);
        waitpid(worker->process, NULL, 0);
    }
    fclose(worker->records);
    worker->records = NULL;
}
