/* Streams a recorded waveform, in any format, as changes of the pins that are tapped. */
#ifndef OCS_CAPTURE_CAPTURE_H
#define OCS_CAPTURE_CAPTURE_H

#include "capture/signals.h"
#include "support/text_reader.h"

/* Among the unknown pins: the simulator stopped dumping here. */
#define OCS_DUMP_OFF (UINT32_C(1) << 31)

/* The tapped pins from `time` on. No two changes share a time. */
typedef struct ocs_pin_change {
    ocs_time time;
    uint64_t line;    /* 0 where the format has none */
    ocs_pins levels;  /* 0 where unknown */
    ocs_pins unknown; /* x, z, or never given */
} ocs_pin_change;

/* What the user says about sampling, over what the file says. Zeroed, it says nothing. */
typedef struct ocs_sampling {
    bool is_exact;
    uint64_t millihertz;
} ocs_sampling;

/* What a file tells about itself. Reading can add to it. */
typedef struct ocs_capture_facts {
    const char *name, *format;
    ocs_capture_signals signals;
    ocs_time sample_period; /* 0 for exact times */
    bool period_is_inferred;
    char origin[48];        /* the file's own spelling of time 0, if its times were moved */
    const char *truncation; /* how the file is cut short, or NULL */
    bool lacks_last_line_end;
    ocs_time end; /* of the recording, once all is read */
    uint64_t end_line;
} ocs_capture_facts;

typedef struct ocs_capture ocs_capture;

/* Tells the format from the content and reads the header. Takes `text` over, even on failure. */
ocs_capture *ocs_capture_open(ocs_text_reader *text, ocs_sampling sampling, ocs_error *error);
void ocs_capture_close(ocs_capture *capture);

const ocs_capture_facts *ocs_capture_facts_of(const ocs_capture *capture);
/* Once, before the first read. */
bool ocs_capture_tap(ocs_capture *capture, const ocs_taps *taps, ocs_error *error);
/* Between reads: drops every tap but those of `pins`, which are then no longer optional. */
bool ocs_capture_narrow(ocs_capture *capture, ocs_pins pins, ocs_error *error);
/* Gives up to `room` changes, and sets *at_end with the last. Where few pins change it may give
 * none, so that the caller can show progress. */
bool ocs_capture_read(ocs_capture *capture, ocs_pin_change *changes, size_t room, size_t *count,
                      bool *at_end, ocs_error *error);
/* 0 to 1, or negative where the size is unknown. */
double ocs_capture_fraction_read(const ocs_capture *capture);

/* "24MHz", "24M" or "24000000". */
bool ocs_parse_sample_rate(const char *text, uint64_t *millihertz, ocs_error *error);

#endif
