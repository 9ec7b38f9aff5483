/* The analog channels of a sigrok session, together with any logic ones. */
#include "capture/formats/analog/readers.h"
#include "capture/formats/sigrok_archive.h"
#include "capture/pins/lookup.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define BLOCK (16u << 10)

typedef struct lane {
    ocs_sigrok_stream stream;
    size_t unit;
    const uint8_t *sample; /* the one that was taken last */
    size_t at, size;
    uint8_t bytes[BLOCK];
} lane;

typedef struct session {
    ocs_sigrok_archive archive;
    ocs_capture_signals declared;
    lane lanes[OCS_MAX_CHANNELS];
    size_t lane_count;
    lane *logic;
    struct {
        const lane *lane;
        size_t bit; /* in the logic lane */
    } channels[OCS_MAX_CHANNELS];
    size_t channel_count;
    uint64_t index;
} session;

static lane *add_lane(session *s, ocs_capture *capture, const char *base, size_t unit,
                      ocs_error *error) {
    lane *added = &s->lanes[s->lane_count++];
    added->unit = unit;
    return ocs_sigrok_open_stream(&s->archive, capture, &added->stream, base, unit, error) ? added
                                                                                           : NULL;
}

static bool add_channel(session *s, ocs_capture *capture, ocs_analog_channels *channels,
                        const ocs_capture_signal *signal, ocs_error *error) {
    if (s->channel_count == OCS_MAX_CHANNELS) {
        ocs_fail(error, "there are more channels than the limit of %d", OCS_MAX_CHANNELS);
        return ocs_capture_fail_at(capture, 0, error);
    }
    size_t id = s->channel_count++;
    if (signal->id >= OCS_SIGROK_ANALOG) {
        char base[32];
        snprintf(base, sizeof base, "analog-1-%" PRIu64, signal->id - OCS_SIGROK_ANALOG);
        s->channels[id].lane = add_lane(s, capture, base, sizeof(float), error);
    } else {
        if (s->logic == NULL) {
            s->logic = add_lane(s, capture, s->archive.base, s->archive.unit, error);
        }
        s->channels[id].lane = s->logic;
        s->channels[id].bit = (size_t)signal->id;
        channels->logic |= UINT64_C(1) << id;
    }
    char name[OCS_BIT_NAME_SIZE];
    return s->channels[id].lane != NULL &&
           ocs_signals_add(&capture->facts.signals, ocs_signal_text(signal, name), 1, id, error);
}

static bool open_session(void *state, ocs_capture *capture, ocs_analog_channels *channels,
                         ocs_error *error) {
    session *s = state;
    if (!ocs_sigrok_open(&s->archive, capture, &s->declared, error)) {
        return false;
    }
    for (size_t i = 0; i < s->declared.count; i++) {
        const ocs_capture_signal *signal = &s->declared.list[i];
        bool has_samples = signal->width > 0 || signal->id >= OCS_SIGROK_ANALOG;
        if (has_samples && !add_channel(s, capture, channels, signal, error)) {
            return false;
        }
    }
    if (s->logic != NULL) {
        ocs_capture_remark(capture, "An analyser's analog channels can lag its logic ones: if the "
                                    "bus has pins of both kinds, make up for that with --skew.");
    }
    channels->count = s->channel_count;
    return true;
}

/* Leaves `sample` NULL at the end. */
static bool take_sample(session *s, ocs_capture *capture, lane *from, ocs_error *error) {
    while (from->size - from->at < from->unit && !ocs_sigrok_has_ended(&from->stream)) {
        from->size -= from->at;
        memmove(from->bytes, from->bytes + from->at, from->size);
        from->at = 0;
        size_t got;
        if (!ocs_sigrok_read(&s->archive, capture, &from->stream, from->bytes + from->size,
                             BLOCK - from->size, &got, error)) {
            return false;
        }
        from->size += got;
    }
    from->sample = from->size - from->at >= from->unit ? from->bytes + from->at : NULL;
    if (from->sample != NULL) {
        from->at += from->unit;
    } else if (from->at != from->size) {
        capture->facts.truncation = "in the middle of a sample";
    }
    return true;
}

static float volts_at(const uint8_t *bytes) {
    float volts = ocs_stored_float(bytes);
    return fabsf(volts) <= OCS_MOST_VOLTS ? volts : NAN;
}

static bool next_sample(void *state, ocs_capture *capture, ocs_analog_sample *sample, bool *at_end,
                        ocs_error *error) {
    session *s = state;
    size_t ended = 0;
    for (size_t i = 0; i < s->lane_count; i++) {
        if (!take_sample(s, capture, &s->lanes[i], error)) {
            return false;
        }
        ended += s->lanes[i].sample == NULL;
    }
    *at_end = ended > 0;
    if (*at_end) {
        if (ended < s->lane_count && capture->facts.truncation == NULL) {
            capture->facts.truncation = "where the shortest of its channels ends";
        }
        return true;
    }
    sample->time = ocs_tick_time(&s->archive.tick, s->index++);
    sample->line = 0;
    for (size_t i = 0; i < s->channel_count; i++) {
        const lane *from = s->channels[i].lane;
        size_t bit = s->channels[i].bit;
        sample->volts[i] = from == s->logic ? (float)(from->sample[bit / 8] >> bit % 8 & 1u)
                                            : volts_at(from->sample);
    }
    return true;
}

static void close_session(void *state) {
    session *s = state;
    for (size_t i = 0; i < s->lane_count; i++) {
        ocs_sigrok_close_stream(&s->lanes[i].stream);
    }
    ocs_sigrok_close(&s->archive);
    ocs_signals_free(&s->declared);
}

const ocs_analog_source ocs_sigrok_analog_source = {sizeof(session), NULL, open_session,
                                                    next_sample, close_session};
