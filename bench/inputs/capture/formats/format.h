/* What a file format implements, and what it may use. */
#ifndef OCS_CAPTURE_FORMATS_FORMAT_H
#define OCS_CAPTURE_FORMATS_FORMAT_H

#include "capture/formats/collector.h"

#include <stdio.h>

#define OCS_HEAD_BYTES 4096

typedef struct ocs_format {
    size_t state_size;
    /* By the first OCS_HEAD_BYTES at most. A NUL follows, though maybe not at once. */
    bool (*recognises)(const char *head, size_t size);
    /* Declares the signals, and sets the format's name and any rate. If the file proves to be
     * analog, it sets the capture's `analog_source` instead. */
    bool (*open)(ocs_capture *capture, ocs_error *error);
    /* Prepares for the collector's taps, and again if they are narrowed. */
    bool (*start)(ocs_capture *capture, ocs_error *error);
    /* Feeds the collector until it is full, or for a while, or up to ocs_collect_end. */
    bool (*read)(ocs_capture *capture, ocs_error *error);
    /* Also after a failed open. */
    void (*close)(ocs_capture *capture);
} ocs_format;

extern const ocs_format ocs_vcd_format, ocs_fst_format, ocs_sigrok_format, ocs_csv_format;
extern const ocs_format ocs_analyser_table_format, ocs_annotations_format, ocs_c_format;
extern const ocs_format ocs_dsview_format, ocs_i2c_trace_format, ocs_bus_pirate_format;
extern const ocs_format ocs_esp_log_format, ocs_bare_hex_format;
/* The stage that turns volts into edges. It reads through the capture's `analog_source`. */
extern const ocs_format ocs_analog_format;

struct ocs_capture {
    const ocs_format *format;
    void *state;                                   /* the format's own, zeroed at first */
    const struct ocs_analog_source *analog_source; /* set before ocs_analog_format opens */
    ocs_text_reader *text;
    ocs_capture_facts facts;
    ocs_collector collector;
    ocs_capture_hints hints;
    /* As ocs_capture_count_changes. A format that can look ahead sets it when it opens. */
    bool (*count_changes)(ocs_capture *capture, uint64_t *counts, ocs_error *error);
    bool takes_time_unit;
    ocs_time sample_step; /* if a step of time is a sample, and its length is known */
    uint64_t millihertz;  /* the user's rate, else the file's, else 0 */
    FILE *file;           /* from ocs_capture_make_seekable */
    double fraction;      /* of `file` */
};

/* For formats that are read out of order: sets `file`, which is a temporary copy of a pipe or
 * of gzip data. */
bool ocs_capture_make_seekable(ocs_capture *capture, ocs_error *error);

/* Takes the rate that a file states, unless the user gave one. `text` may go on after "Hz". */
bool ocs_capture_state_rate(ocs_capture *capture, const char *text, ocs_error *error);

/* For a file whose steps of time are samples: their length, by the user's unit or else by the
 * rate. False, leaving *tick alone, if neither is known. */
bool ocs_capture_count_samples(ocs_capture *capture, ocs_tick *tick);

/* Whether one of the user's --pin flags names this signal. */
bool ocs_capture_is_named(const ocs_capture *capture, const char *name);

/* Adds a sentence to the facts' remark, unless it is there. */
void ocs_capture_remark(ocs_capture *capture, const char *format, ...) OCS_PRINTF(2, 3);

/* An ILA's windows are separate recordings, which cannot be joined. */
#define OCS_AFTER_FIRST_WINDOW "after the first of the ILA's windows"

/* Puts the file's name and `line` before the cause in `error`. */
bool ocs_capture_fail_at(const ocs_capture *capture, uint64_t line, ocs_error *error);

#endif
