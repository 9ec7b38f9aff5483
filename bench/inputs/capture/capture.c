#include "capture/formats/analog/readers.h"
#include "capture/formats/strangers.h"
#include "support/parse.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SPOOL_GIB 8
#define MAX_MILLIHERTZ UINT64_C(1000000000000000) /* a sample per picosecond */

/* Those with the surest marks come first. CSV comes last, as it takes any text. */
static const ocs_format *const formats[] = {
    &ocs_sigrok_format,         &ocs_fst_format,         &ocs_vcd_format,       &ocs_dsview_format,
    &ocs_analyser_table_format, &ocs_annotations_format, &ocs_i2c_trace_format, &ocs_esp_log_format,
    &ocs_bus_pirate_format,     &ocs_bare_hex_format,    &ocs_c_format,         &ocs_csv_format};

bool ocs_capture_fail_at(const ocs_capture *capture, uint64_t line, ocs_error *error) {
    return ocs_fail_at(error, capture->facts.name, line);
}

static const ocs_format *find_format(ocs_capture *capture, const char *head, size_t size,
                                     ocs_error *error) {
    if (size == 0) {
        ocs_fail(error, "the file is empty");
        return NULL;
    }
    size = size < OCS_HEAD_BYTES ? size : OCS_HEAD_BYTES;
    const char *stranger = ocs_name_by_magic(head, size);
    if (stranger != NULL) {
        ocs_fail(error, "%s", stranger);
        return NULL;
    }
    if (ocs_spice_source.recognises(head, size)) {
        capture->analog_source = &ocs_spice_source;
        return &ocs_analog_format;
    }
    for (size_t i = 0; i < OCS_COUNT_OF(formats); i++) {
        if (formats[i]->recognises(head, size)) {
            return formats[i];
        }
    }
    ocs_fail(error, "byte 0: this is not a VCD, FST, sigrok .sr or CSV file; if it is an "
                    "oscilloscope's own analog format, save the waveform as CSV instead");
    return NULL;
}

void ocs_capture_remark(ocs_capture *capture, const char *format, ...) {
    char *remark = capture->facts.remark;
    char sentence[sizeof capture->facts.remark];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    size_t used = strlen(remark);
    if (strstr(remark, sentence) == NULL) {
        snprintf(remark + used, sizeof sentence - used, "%s%s", used > 0 ? " " : "", sentence);
    }
}

bool ocs_capture_is_named(const ocs_capture *capture, const char *name) {
    size_t length = strlen(name);
    for (size_t i = 0; length > 0 && i < capture->hints.pin_count; i++) {
        /* The signal may be inverted, or one of a list. */
        for (const char *at = strchr(capture->hints.pins[i], '='); at != NULL;
             at = strchr(at + 1, ',')) {
            const char *own = at + 1 + strspn(at + 1, " ");
            own += strncasecmp(own, name, length) != 0 ? strspn(own, "~!.") : 0;
            if (strncasecmp(own, name, length) == 0 &&
                (own[length] == '\0' || own[length] == ',')) {
                return true;
            }
        }
    }
    return false;
}

bool ocs_capture_count_samples(ocs_capture *capture, ocs_tick *tick) {
    capture->takes_time_unit = true;
    capture->sample_step = capture->hints.time_unit;
    if (capture->sample_step != 0) {
        *tick = ocs_tick_of_time(capture->sample_step);
        capture->millihertz = capture->hints.millihertz;
    } else if (capture->millihertz != 0) {
        *tick = ocs_tick_of_rate(capture->millihertz);
    }
    return capture->sample_step != 0 || capture->millihertz != 0;
}

static void settle_period(ocs_capture *capture) {
    ocs_capture_facts *facts = &capture->facts;
    ocs_time period = capture->millihertz == 0
                          ? capture->sample_step
                          : (ocs_time)((MAX_MILLIHERTZ - 1) / capture->millihertz + 1);
    bool is_exact = capture->hints.is_exact || facts->has_unreal_times;
    facts->sample_period = is_exact ? 0 : period;
    facts->period_is_inferred &= !is_exact && period == 0;
    capture->collector.finds_grid = facts->period_is_inferred;
}

static bool open_format(ocs_capture *capture, const ocs_format *format, ocs_error *error) {
    capture->state = calloc(1, format->state_size);
    if (capture->state == NULL) {
        return ocs_fail_memory(error);
    }
    capture->format = format;
    return format->open(capture, error);
}

/* The reader of two levels has found that the file is analog. */
static bool hand_over(ocs_capture *capture, ocs_error *error) {
    capture->format->close(capture);
    capture->format = NULL;
    free(capture->state);
    ocs_signals_free(&capture->facts.signals);
    return open_format(capture, &ocs_analog_format, error);
}

static bool read_header(ocs_capture *capture, ocs_error *error) {
    const char *head;
    size_t size;
    if (!ocs_text_peek(capture->text, OCS_HEAD_BYTES, &head, &size, error)) {
        return false;
    }
    const ocs_format *format = find_format(capture, head, size, error);
    if (format == NULL) {
        return ocs_capture_fail_at(capture, 0, error);
    }
    if (!open_format(capture, format, error)) {
        return false;
    }
    if (capture->analog_source != NULL && format != &ocs_analog_format &&
        !hand_over(capture, error)) {
        return false;
    }
    if (capture->facts.signals.count == 0) {
        ocs_fail(error, "the file declares no signals");
        return ocs_capture_fail_at(capture, 0, error);
    }
    if (capture->hints.time_unit != 0 && !capture->takes_time_unit) {
        ocs_fail(error, "--time-unit is for VCD, FST and CSV that counts samples, and this file "
                        "does not count steps of time");
        return ocs_capture_fail_at(capture, 0, error);
    }
    settle_period(capture);
    return true;
}

static void blame_packing(const ocs_capture *capture, ocs_error *error) {
    ocs_byte_source *source = ocs_text_source(capture->text);
    if (ocs_source_is_cut(source)) {
        ocs_fail_more(error, " (the gzip data is truncated)");
    }
    ocs_source_blame_damage(source, error);
}

ocs_capture *ocs_capture_open(ocs_text_reader *text, ocs_capture_hints hints, ocs_error *error) {
    ocs_capture *capture = calloc(1, sizeof *capture);
    if (capture == NULL) {
        ocs_text_close(text);
        ocs_fail_memory(error);
        return NULL;
    }
    capture->text = text;
    capture->facts.name = ocs_text_name(text);
    capture->hints = hints;
    capture->millihertz = hints.millihertz;
    ocs_text_accept_cut(text);
    if (!read_header(capture, error)) {
        blame_packing(capture, error);
        ocs_capture_close(capture);
        return NULL;
    }
    return capture;
}

void ocs_capture_close(ocs_capture *capture) {
    if (capture == NULL) {
        return;
    }
    if (capture->format != NULL) {
        capture->format->close(capture);
    }
    if (capture->file != NULL) {
        fclose(capture->file);
    }
    ocs_signals_free(&capture->facts.signals);
    ocs_text_close(capture->text);
    free(capture->state);
    free(capture);
}

const ocs_capture_facts *ocs_capture_facts_of(const ocs_capture *capture) {
    return &capture->facts;
}

bool ocs_capture_count_changes(ocs_capture *capture, uint64_t *counts, ocs_error *error) {
    return capture->count_changes == NULL || capture->count_changes(capture, counts, error);
}

bool ocs_capture_tap(ocs_capture *capture, const ocs_taps *taps, ocs_error *error) {
    ocs_collect_begin(&capture->collector, taps);
    return capture->format->start(capture, error);
}

bool ocs_capture_narrow(ocs_capture *capture, ocs_pins pins, ocs_error *error) {
    ocs_collect_narrow(&capture->collector, pins);
    return capture->format->start(capture, error);
}

bool ocs_capture_read(ocs_capture *capture, ocs_pin_change *changes, size_t room, size_t *count,
                      bool *at_end, ocs_error *error) {
    ocs_collector *collector = &capture->collector;
    collector->next = changes;
    collector->full = changes + room;
    bool ok = collector->at_end || capture->format->read(capture, error);
    if (!ok) {
        blame_packing(capture, error);
    } else if (collector->at_end && ocs_source_is_cut(ocs_text_source(capture->text))) {
        capture->facts.truncation = "inside its gzip data";
    }
    *count = (size_t)(collector->next - changes);
    *at_end = collector->at_end;
    capture->facts.driven = collector->driven & collector->taps.pins;
    capture->facts.end = collector->now.time;
    capture->facts.end_line = collector->now.line;
    if (capture->facts.period_is_inferred) {
        capture->facts.sample_period = ocs_grid_period(&collector->grid);
    }
    return ok;
}

double ocs_capture_fraction_read(const ocs_capture *capture) {
    return capture->file != NULL ? capture->fraction : ocs_text_fraction_read(capture->text);
}

static bool fail_spool(const ocs_capture *capture, ocs_error *error) {
    ocs_fail(error, "cannot copy it to a temporary file: %s", strerror(errno));
    return ocs_capture_fail_at(capture, 0, error);
}

bool ocs_capture_make_seekable(ocs_capture *capture, ocs_error *error) {
    const char *name = capture->facts.name;
    if (ocs_source_is_plain_file(ocs_text_source(capture->text))) {
        capture->file = fopen(name, "rb");
        return capture->file != NULL || ocs_fail_errno(error, name);
    }
    capture->file = tmpfile();
    if (capture->file == NULL) {
        return fail_spool(capture, error);
    }
    for (uint64_t total = 0; total >> 30 < MAX_SPOOL_GIB;) {
        const char *bytes;
        size_t size;
        if (!ocs_text_peek(capture->text, 1, &bytes, &size, error)) {
            return false;
        }
        if (size == 0) {
            return fseek(capture->file, 0, SEEK_SET) == 0 || fail_spool(capture, error);
        }
        if (fwrite(bytes, 1, size, capture->file) != size) {
            return fail_spool(capture, error);
        }
        ocs_text_skip(capture->text, size);
        total += size;
    }
    return ocs_fail(
        error, "%s: this format is limited to %d GiB on a pipe or in gzip; name the plain file",
        name, MAX_SPOOL_GIB);
}

bool ocs_parse_time_unit(const char *text, ocs_time *unit, ocs_error *error) {
    return ocs_parse_time(text, unit, error) &&
           (*unit > 0 || ocs_fail(error, "a step of time must be at least 1 ps"));
}

bool ocs_parse_sample_rate(const char *text, uint64_t *millihertz, ocs_error *error) {
    char rate[64];
    snprintf(rate, sizeof rate, "%.60s%s", text, strcasestr(text, "hz") != NULL ? "" : "Hz");
    char *unit;
    double hertz = strtod(rate, &unit);
    if (rate + strcspn(rate, "eE") < unit && hertz > 0 && hertz < 1e12 &&
        strcasecmp(unit + strspn(unit, " "), "Hz") == 0) {
        snprintf(rate, sizeof rate, "%.3fHz", hertz);
    }
    if (!ocs_parse_frequency(rate, millihertz, error) || *millihertz > MAX_MILLIHERTZ) {
        return ocs_fail(error, "\"%.60s\" is not a sample rate, such as 24MHz", text);
    }
    return true;
}

bool ocs_capture_state_rate(ocs_capture *capture, const char *text, ocs_error *error) {
    if (capture->millihertz != 0) {
        return true;
    }
    text += strspn(text, " \t");
    const char *unit = strcasestr(text, "hz");
    size_t length = unit != NULL ? (size_t)(unit + 2 - text) : strlen(text);
    char rate[64];
    snprintf(rate, sizeof rate, "%.*s", length < sizeof rate ? (int)length : 60, text);
    char *comma = strchr(rate, ',');
    if (comma != NULL) {
        *comma = '.';
    }
    return ocs_parse_sample_rate(rate, &capture->millihertz, error) ||
           ocs_fail_more(error, "; give the right one with --sample-rate");
}
