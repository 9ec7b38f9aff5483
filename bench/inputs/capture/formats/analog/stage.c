/* The one stage that turns an analog source's volts into edges. It holds a stretch of samples,
 * learns each channel's levels from all of it, and gives the edges of its first half. An edge has
 * the time of the first sample past its threshold, as in a logic analyser, so that no order is
 * made up within a sample. capture/electrical measures between the samples. */
#include "capture/formats/analog/source.h"
#include "capture/formats/analog/voltages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(OCS_MAX_ANALOG_COLUMNS == OCS_MAX_CHANNELS, "any channel may be analog");

#define STRETCH ((size_t)1 << 16)
#define REST_MARGIN 128 /* samples at rest that are queued on each side of a movement */
#define MOST_VOLTS 1e4f
#define FAINTEST_SIGNAL 0.15f /* volts: a tenth of the lowest rail, or so */

/* The thresholds of a channel that has not moved. They are for its mean, since it may be noisy. */
#define STILL_FALLS_AT 1.1f
#define STILL_RISES_AT 1.3f

typedef struct stage {
    void *source;
    ocs_analog_channels channels;
    ocs_voltages voltages;

    ocs_time *times;
    uint64_t *lines;
    float *volts; /* STRETCH for each channel in turn */
    size_t held, ready, given, queued;
    size_t still_for; /* samples at rest, up to the last that was queued or left out */
    bool source_has_ended, any_has_moved;
    float faint_swing; /* the widest so far */
    ocs_analog_sample latest;
    bool is_high[OCS_MAX_CHANNELS];
} stage;

static float *volts_of(const stage *s, size_t channel) {
    return s->volts + channel * STRETCH;
}

/* The readers recognise their files, and capture.c then chooses this stage. */
static bool recognises(const char *head, size_t size) {
    (void)head;
    (void)size;
    return false;
}

static bool open_stage(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    s->source = calloc(1, capture->analog_source->state_size);
    if (s->source == NULL) {
        return ocs_fail_memory(error);
    }
    if (!capture->analog_source->open(s->source, capture, &s->channels, error)) {
        return false;
    }
    ocs_voltages *voltages = &s->voltages;
    for (size_t i = 0; i < s->channels.count; i++) {
        voltages->column_of[i] = s->channels.logic >> i & 1u ? -1 : (int)voltages->columns++;
        s->latest.volts[i] = NAN;
    }
    voltages->row_size = sizeof(ocs_volt_row) + (voltages->columns + 1) / 2 * 2 * sizeof(float);
    voltages->is_exact = capture->hints.is_exact;
    voltages->rows = ocs_spool_open(voltages->row_size);
    capture->facts.voltages = voltages;
    s->times = malloc(STRETCH * sizeof *s->times);
    s->lines = malloc(STRETCH * sizeof *s->lines);
    s->volts = malloc((s->channels.count + 1) * STRETCH * sizeof *s->volts);
    return (voltages->rows && s->times && s->lines && s->volts) || ocs_fail_memory(error);
}

static bool start_stage(ocs_capture *capture, ocs_error *error) {
    (void)capture;
    (void)error;
    return true;
}

static void drop_given(stage *s) {
    size_t kept = s->held - s->given;
    memmove(s->times, s->times + s->given, kept * sizeof *s->times);
    memmove(s->lines, s->lines + s->given, kept * sizeof *s->lines);
    for (size_t i = 0; i < s->channels.count; i++) {
        memmove(volts_of(s, i), volts_of(s, i) + s->given, kept * sizeof *s->volts);
    }
    s->queued -= s->given;
    s->held = kept;
    s->given = 0;
}

/* A channel with no value at some instant keeps its last. */
static bool fill(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    while (s->held < STRETCH) {
        ocs_analog_sample sample;
        if (!capture->analog_source->next(s->source, capture, &sample, &s->source_has_ended,
                                          error)) {
            return false;
        }
        if (s->source_has_ended) {
            break;
        }
        for (size_t i = 0; i < s->channels.count; i++) {
            float volts = sample.volts[i];
            volts = volts > MOST_VOLTS ? MOST_VOLTS : volts < -MOST_VOLTS ? -MOST_VOLTS : volts;
            s->latest.volts[i] = isnan(volts) ? s->latest.volts[i] : volts;
            volts_of(s, i)[s->held] = s->latest.volts[i];
        }
        s->times[s->held] = sample.time;
        s->lines[s->held++] = sample.line;
    }
    return true;
}

static void learn(stage *s) {
    ocs_stretch stretches[OCS_MAX_ANALOG_COLUMNS];
    for (size_t i = 0; i < s->channels.count; i++) {
        int column = s->voltages.column_of[i];
        if (column >= 0) {
            stretches[column] = (ocs_stretch){s->times, volts_of(s, i), s->held};
        }
    }
    ocs_levels_learn(s->voltages.levels, stretches, s->voltages.columns);
    for (size_t i = 0; i < s->voltages.columns; i++) {
        s->any_has_moved |= s->voltages.levels[i].moves;
        s->faint_swing = fmaxf(s->faint_swing, s->voltages.levels[i].faint_swing);
    }
}

/* Such a file would otherwise pass for that of a silent host. */
static bool check_scale(const stage *s, ocs_error *error) {
    return !s->source_has_ended || s->any_has_moved || s->channels.logic != 0 ||
           s->faint_swing < FAINTEST_SIGNAL ||
           ocs_fail(error,
                    "no channel swings between two levels that are %.1f V apart, and the widest "
                    "moves by %.2f V; is a 10x probe set as 1x?",
                    OCS_LEAST_SWING, s->faint_swing);
}

static bool is_at_rest(const stage *s, size_t at) {
    for (size_t i = 0; i < s->channels.count; i++) {
        if (s->voltages.column_of[i] < 0) {
            continue;
        }
        const ocs_levels *levels = &s->voltages.levels[s->voltages.column_of[i]];
        float volts = volts_of(s, i)[at], reach = 5 * levels->noise + 0.02f;
        float level = fabsf(volts - levels->low) < reach ? levels->low : levels->high;
        if (fabsf(volts - level) > reach || fabsf(volts_of(s, i)[at - (at > 0)] - level) > reach) {
            return false;
        }
    }
    return true;
}

static bool queue_row(stage *s, size_t at, ocs_error *error) {
    ocs_volt_row *row = ocs_spool_put(s->voltages.rows, error);
    if (row == NULL) {
        return false;
    }
    memset(row, 0, s->voltages.row_size);
    row->time = s->times[at];
    row->line = s->lines[at];
    for (size_t i = 0, column = 0; i < s->channels.count; i++) {
        if (s->voltages.column_of[i] >= 0) {
            row->volts[column++] = volts_of(s, i)[at];
        }
    }
    return true;
}

/* The last samples of the stretch are always queued, as a movement may follow them. */
static bool queue_rows(stage *s, ocs_error *error) {
    size_t next = s->queued;
    for (size_t at = s->queued; at < s->held && !s->voltages.is_unwanted; at++) {
        s->still_for = is_at_rest(s, at) ? s->still_for + 1 : 0;
        if (s->still_for > REST_MARGIN && at + 1 < s->held) {
            continue;
        }
        for (next = at > next + REST_MARGIN ? at - REST_MARGIN : next; next <= at; next++) {
            if (!queue_row(s, next, error)) {
                return false;
            }
        }
    }
    s->queued = s->held;
    return true;
}

static bool read_stretch(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    drop_given(s);
    if (!fill(capture, error)) {
        return false;
    }
    if (s->held > 0) {
        learn(s);
    }
    s->ready = s->source_has_ended ? s->held : s->held / 2;
    return (check_scale(s, error) && queue_rows(s, error)) ||
           ocs_capture_fail_at(capture, 0, error);
}

static ocs_level level_of(stage *s, size_t channel, size_t at, bool is_first) {
    float volts = volts_of(s, channel)[at], falls_at = 0.5f, rises_at = 0.5f;
    if (isnan(volts)) {
        return OCS_LEVEL_UNKNOWN;
    }
    if (s->voltages.column_of[channel] >= 0) {
        const ocs_levels *levels = &s->voltages.levels[s->voltages.column_of[channel]];
        volts = levels->moves ? volts : levels->low;
        falls_at = levels->moves ? levels->falls_at : STILL_FALLS_AT;
        rises_at = levels->moves ? levels->rises_at : STILL_RISES_AT;
    }
    bool *is_high = &s->is_high[channel];
    *is_high = volts > (is_first ? (falls_at + rises_at) / 2 : *is_high ? falls_at : rises_at);
    return *is_high ? OCS_LEVEL_HIGH : OCS_LEVEL_LOW;
}

static bool read_stage(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    ocs_collector *collector = &capture->collector;
    if (s->given == s->ready && !s->source_has_ended && !read_stretch(capture, error)) {
        return false;
    }
    for (; s->given < s->ready && ocs_collector_has_room(collector); s->given++) {
        bool is_first = !collector->has_time;
        ocs_collect_time(collector, s->times[s->given], s->lines[s->given]);
        for (size_t i = 0; i < collector->taps.count; i++) {
            const ocs_tap *tap = &collector->taps.list[i];
            ocs_collect_level(collector, tap->pin, level_of(s, tap->id, s->given, is_first));
        }
    }
    if (s->given == s->held && s->source_has_ended && ocs_collector_has_room(collector)) {
        ocs_collect_end(collector);
    }
    return true;
}

static void close_stage(ocs_capture *capture) {
    stage *s = capture->state;
    if (s->source != NULL) {
        capture->analog_source->close(s->source);
    }
    ocs_spool_close(s->voltages.rows);
    free(s->source);
    free(s->times);
    free(s->lines);
    free(s->volts);
}

const ocs_format ocs_analog_format = {sizeof(stage), recognises, open_stage,
                                      start_stage,   read_stage, close_stage};
