#include "capture/formats/analog/readers.h"
#include "fuzz/fuzz.h"

#include <math.h>

#define CHECKS_ONE_IN 13

/* Times begin at 0 and never fall, and values are within bounds. */
static bool read_samples(const ocs_analog_source *source, void *state, ocs_capture *capture,
                         ocs_error *error) {
    ocs_analog_channels channels = {0};
    if (!source->open(state, capture, &channels, error)) {
        return false;
    }
    ocs_fuzz_require(channels.count == capture->facts.signals.count &&
                     channels.count <= OCS_MAX_CHANNELS);
    ocs_fuzz_require(channels.has_uneven_steps || capture->millihertz > 0);
    for (ocs_time last = -1; channels.count > 0;) {
        ocs_analog_sample sample;
        bool at_end = false;
        if (!source->next(state, capture, &sample, &at_end, error) || at_end) {
            return at_end;
        }
        ocs_fuzz_require(last < 0 ? sample.time == 0 : sample.time >= last);
        ocs_fuzz_require(sample.time <= OCS_TIME_MAX);
        last = sample.time;
        for (size_t i = 0; i < channels.count; i++) {
            ocs_fuzz_require(!(fabsf(sample.volts[i]) > OCS_MOST_VOLTS + 1));
        }
    }
    return true;
}

void ocs_fuzz_check_analog(const void *bytes, size_t size, const ocs_analog_source *source,
                           const char *format) {
    ocs_error error = {""};
    ocs_capture *capture = calloc(1, sizeof *capture);
    void *state = calloc(1, source->state_size);
    ocs_fuzz_require(capture != NULL && state != NULL);
    capture->facts.name = "input";
    capture->text = ocs_text_open_memory("input", bytes, size, &error);
    if (capture->text != NULL && !read_samples(source, state, capture, &error)) {
        ocs_fuzz_require(strncmp(error.text, "input:", 6) == 0);
    }
    source->close(state);
    free(state);
    ocs_capture_close(capture);
    if (size % CHECKS_ONE_IN == 0) {
        ocs_fuzz_check_capture(bytes, size, format);
    }
}
