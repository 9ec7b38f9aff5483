/* Streams a recorded waveform, in any format, as changes of the pins that are tapped. */
#ifndef OCS_CAPTURE_CAPTURE_H
#define OCS_CAPTURE_CAPTURE_H

#include "capture/signals.h"
#include "four_state/change.h"
#include "support/text_reader.h"

/* What the user says, over what the file says. Zeroed, it says nothing. */
typedef struct ocs_capture_hints {
    bool is_exact;
    uint64_t millihertz;
    ocs_time time_unit; /* of one step of the file's time */
    /* Each is ROLE=SIGNAL. They choose among a file's channels, and must last while it opens. */
    const char *const *pins;
    size_t pin_count;

    /* For a table of bytes, which has no edges until it is given a bus. */
    const ocs_chip *chip;
    bool has_bus;
    ocs_bus bus;
    bool sa0;
} ocs_capture_hints;

/* What a file tells about itself. Reading can add to it. */
typedef struct ocs_capture_facts {
    const char *name, *format;
    ocs_capture_signals signals;
    ocs_time sample_period; /* 0 for exact times */
    bool period_is_inferred;
    bool has_unreal_times;  /* they give the order of the edges, and no time can be judged */
    bool data_leads_clock;  /* data that shares an instant with the rising clock came first */
    bool hides_acknowledge; /* SDA is low at every acknowledge, but the file does not say so */
    bool hides_pixels;      /* it can hold only commands, so pixels may follow it unseen */
    bool may_begin_late;    /* it is not sampled, yet may begin after the chip was set up */
    bool has_bus;           /* the edges were made for `bus` */
    bool bus_is_arbitrary;  /* neither the file nor the user named it */
    ocs_bus bus;
    char remark[640];       /* sentences on what was assumed in opening it; may be empty */
    char origin[48];        /* the file's own spelling of time 0, if its times were moved */
    ocs_pins driven;        /* the taps that have been anything but z so far */
    const char *truncation; /* how the file is cut short, or NULL */
    bool lacks_last_line_end;
    ocs_time end; /* of the recording, once all is read */
    uint64_t end_line;
    struct ocs_voltages *voltages; /* behind the edges of an analog file; else NULL */
} ocs_capture_facts;

typedef struct ocs_capture ocs_capture;

/* Tells the format from the content and reads the header. Takes `text` over, even on failure. */
ocs_capture *ocs_capture_open(ocs_text_reader *text, ocs_capture_hints hints, ocs_error *error);
void ocs_capture_close(ocs_capture *capture);

const ocs_capture_facts *ocs_capture_facts_of(const ocs_capture *capture);
/* Before the taps are chosen: adds to counts[i] about how often signal i changes after its first
 * value, in the opening of the file. It adds nothing where the format cannot tell. */
bool ocs_capture_count_changes(ocs_capture *capture, uint64_t *counts, ocs_error *error);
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

/* "10ns"; above 0. */
bool ocs_parse_time_unit(const char *text, ocs_time *unit, ocs_error *error);
/* "24MHz", "24M", "24000000" or "2.4e+07Hz". */
bool ocs_parse_sample_rate(const char *text, uint64_t *millihertz, ocs_error *error);

#endif
