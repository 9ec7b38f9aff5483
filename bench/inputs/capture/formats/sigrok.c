/* The logic channels of a sigrok session. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/sigrok_archive.h"

#include <string.h>

enum {
    MAX_UNIT = OCS_SIGROK_MAX_UNIT,
    BLOCK = 64 << 10,
    BLOCKS_PER_READ = 256
};

/* A byte of the sample that holds tapped bits. */
typedef struct lane {
    size_t byte;
    ocs_pins pins[256]; /* that each value sets */
} lane;

typedef struct sigrok_state {
    ocs_sigrok_archive archive;
    ocs_sigrok_stream stream;

    lane lanes[OCS_MAX_TAPS];
    size_t lane_count;
    uint64_t mask;   /* of tapped bits in 8 bytes of samples */
    uint64_t index;  /* of the sample at `at` */
    size_t at, size; /* within the samples, which follow the one before them */
    uint8_t buffer[MAX_UNIT + BLOCK];
} sigrok_state;

static bool recognises(const char *head, size_t size) {
    return size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0);
}

static bool has_logic_named(const ocs_capture_signals *signals, const char *name) {
    for (size_t i = 0; i < signals->count; i++) {
        if (signals->list[i].width > 0 && strcasecmp(signals->list[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* Logic channels that could hold a bus are read alone, unless the user names an analog one. */
static bool wants_analog(const sigrok_state *sr, const ocs_capture *capture) {
    const ocs_capture_signals *signals = &capture->facts.signals;
    size_t logic = 0;
    for (size_t i = 0; i < signals->count; i++) {
        const ocs_capture_signal *signal = &signals->list[i];
        logic += signal->width;
        if (signal->id >= OCS_SIGROK_ANALOG && ocs_capture_is_named(capture, signal->name) &&
            !has_logic_named(signals, signal->name)) {
            return true;
        }
    }
    return sr->archive.analog_count > 0 && logic < 2;
}

static bool open_sigrok(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    if (!ocs_sigrok_open(&sr->archive, capture, &capture->facts.signals, error)) {
        return false;
    }
    if (wants_analog(sr, capture)) {
        capture->analog_source = &ocs_sigrok_analog_source;
        return true;
    }
    if (sr->archive.analog_count > 0) {
        capture->facts.signals.advice =
            "Only the logic channels are read, unless --pin names an analog one.";
        ocs_capture_remark(capture, "%s", capture->facts.signals.advice);
    }
    return ocs_sigrok_open_stream(&sr->archive, capture, &sr->stream, sr->archive.base,
                                  sr->archive.unit, error);
}

static void add_to_lane(sigrok_state *sr, const ocs_tap *tap) {
    lane *found = sr->lanes;
    while (found < sr->lanes + sr->lane_count && found->byte != tap->id / 8) {
        found++;
    }
    if (found == sr->lanes + sr->lane_count) {
        sr->lanes[sr->lane_count++] = (lane){.byte = tap->id / 8};
    }
    for (unsigned value = 0; value < OCS_COUNT_OF(found->pins); value++) {
        found->pins[value] |= tap->pin * (value >> tap->id % 8 & 1u);
    }
}

static bool start_sigrok(ocs_capture *capture, ocs_error *error) {
    (void)error;
    sigrok_state *sr = capture->state;
    const ocs_taps *taps = &capture->collector.taps;
    sr->lane_count = 0;
    for (size_t i = 0; i < taps->count; i++) {
        add_to_lane(sr, &taps->list[i]);
    }
    uint8_t mask[sizeof sr->mask];
    bool repeats = sizeof mask % sr->archive.unit == 0;
    memset(mask, repeats ? 0 : 0xFF, sizeof mask);
    for (size_t i = 0; repeats && i < taps->count; i++) {
        for (size_t byte = taps->list[i].id / 8; byte < sizeof mask; byte += sr->archive.unit) {
            mask[byte] |= (uint8_t)(1u << taps->list[i].id % 8);
        }
    }
    memcpy(&sr->mask, mask, sizeof mask);
    return true;
}

/* Adds to the samples at hand, or moves on to the next member. */
static bool unpack(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    uint8_t *samples = sr->buffer + MAX_UNIT;
    size_t unit = sr->archive.unit;
    sr->size -= sr->at;
    memmove(samples - unit, samples + sr->at - unit, unit + sr->size);
    sr->at = 0;
    size_t got = 0;
    bool ok = ocs_sigrok_read(&sr->archive, capture, &sr->stream, samples + sr->size,
                              BLOCK - sr->size, &got, error);
    sr->size += got;
    return ok;
}

/* How many bytes from `from` on repeat the sample before them, judged 8 at a time. */
static size_t unchanged_bytes(const sigrok_state *sr, const uint8_t *from, size_t size) {
    size_t same = 0;
    for (uint64_t now, before; same + sizeof now <= size; same += sizeof now) {
        memcpy(&now, from + same, sizeof now);
        memcpy(&before, from + same - sr->archive.unit, sizeof before);
        if (((now ^ before) & sr->mask) != 0) {
            break;
        }
    }
    return same;
}

static void scan(sigrok_state *sr, ocs_collector *collector) {
    const uint8_t *samples = sr->buffer + MAX_UNIT;
    while (sr->at + sr->archive.unit <= sr->size && ocs_collector_has_room(collector)) {
        ocs_pins levels = 0;
        for (size_t i = 0; i < sr->lane_count; i++) {
            levels |= sr->lanes[i].pins[samples[sr->at + sr->lanes[i].byte]];
        }
        if (levels != collector->now.levels || sr->index == 0) {
            ocs_collect_time(collector, ocs_tick_time(&sr->archive.tick, sr->index), 0);
            collector->now.levels = levels;
            collector->now.unknown = 0;
        }
        sr->at += sr->archive.unit;
        size_t same = unchanged_bytes(sr, samples + sr->at, sr->size - sr->at);
        size_t skipped = same == 0 ? 0 : same / sr->archive.unit;
        sr->at += skipped * sr->archive.unit;
        sr->index += 1 + skipped;
    }
}

static bool read_sigrok(ocs_capture *capture, ocs_error *error) {
    sigrok_state *sr = capture->state;
    ocs_collector *collector = &capture->collector;
    for (int i = 0; i < BLOCKS_PER_READ; i++) {
        scan(sr, collector);
        if (!ocs_collector_has_room(collector)) {
            break;
        }
        if (ocs_sigrok_has_ended(&sr->stream)) {
            if (sr->at != sr->size) {
                capture->facts.truncation = "in the middle of a sample";
            }
            ocs_collect_time(collector, ocs_tick_time(&sr->archive.tick, sr->index), 0);
            ocs_collect_end(collector);
            break;
        }
        if (!unpack(capture, error)) {
            return false;
        }
    }
    return true;
}

static void close_sigrok(ocs_capture *capture) {
    sigrok_state *sr = capture->state;
    ocs_sigrok_close_stream(&sr->stream);
    ocs_sigrok_close(&sr->archive);
}

const ocs_format ocs_sigrok_format = {sizeof(sigrok_state), recognises,  open_sigrok,
                                      start_sigrok,         read_sigrok, close_sigrok};
