/* The one stage that turns an analog source's volts into edges. */
#include "capture/formats/analog/source.h"

#include <math.h>
#include <stdlib.h>

#define LOOK_AHEAD_SAMPLES (1u << 17)
#define SAMPLES_PER_READ (1u << 18)

typedef struct stage {
    void *source;
    ocs_channels channels;
    ocs_sample *ahead;
    size_t held, given;
    bool source_ended;
    float least[OCS_MAX_CHANNELS], most[OCS_MAX_CHANNELS];
    bool is_high[OCS_MAX_CHANNELS];
} stage;

static bool recognises(const char *head, size_t size) {
    (void)head;
    (void)size;
    return false;
}

static bool open_stage(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    const ocs_analog_source *source = capture->analog_source;
    s->source = calloc(1, source->state_size);
    s->ahead = malloc(LOOK_AHEAD_SAMPLES * sizeof *s->ahead);
    if (s->source == NULL || s->ahead == NULL) {
        return ocs_fail_memory(error);
    }
    if (!source->open(s->source, capture, &s->channels, error)) {
        return false;
    }
    while (s->held < LOOK_AHEAD_SAMPLES && !s->source_ended) {
        ocs_sample *sample = &s->ahead[s->held];
        if (!source->next(s->source, capture, sample, &s->source_ended, error)) {
            return false;
        }
        s->held += !s->source_ended;
        for (size_t i = 0; !s->source_ended && i < s->channels.count; i++) {
            s->least[i] = sample->volts[i] < s->least[i] ? sample->volts[i] : s->least[i];
            s->most[i] = sample->volts[i] > s->most[i] ? sample->volts[i] : s->most[i];
        }
    }
    return true;
}

static bool start_stage(ocs_capture *capture, ocs_error *error) {
    (void)capture;
    (void)error;
    return true;
}

static void take(stage *s, ocs_collector *collector, const ocs_sample *sample) {
    ocs_collect_time(collector, sample->time, sample->line);
    for (size_t i = 0; i < collector->taps.count; i++) {
        uint64_t id = collector->taps.list[i].id;
        float swing = s->most[id] - s->least[id] > 0.9f ? s->most[id] - s->least[id] : 0.9f;
        float share = (sample->volts[id] - s->least[id]) / swing;
        s->is_high[id] = share > 0.7f || (s->is_high[id] && !(share < 0.45f));
        ocs_collect_level(collector, collector->taps.list[i].pin,
                          s->is_high[id] ? OCS_LEVEL_HIGH : OCS_LEVEL_LOW);
    }
}

static bool read_stage(ocs_capture *capture, ocs_error *error) {
    stage *s = capture->state;
    ocs_collector *collector = &capture->collector;
    for (unsigned i = 0; i < SAMPLES_PER_READ && ocs_collector_has_room(collector); i++) {
        ocs_sample sample;
        if (s->given < s->held) {
            take(s, collector, &s->ahead[s->given++]);
            continue;
        }
        if (!s->source_ended &&
            !capture->analog_source->next(s->source, capture, &sample, &s->source_ended, error)) {
            return false;
        }
        if (s->source_ended) {
            ocs_collect_end(collector);
            break;
        }
        take(s, collector, &sample);
    }
    return true;
}

static void close_stage(ocs_capture *capture) {
    stage *s = capture->state;
    if (s->source != NULL) {
        capture->analog_source->close(s->source);
    }
    free(s->source);
    free(s->ahead);
}

const ocs_format ocs_analog_format = {sizeof(stage), recognises, open_stage,
                                      start_stage,   read_stage, close_stage};
