/* The inside of an ocs_display. */
#ifndef OCS_API_DISPLAY_H
#define OCS_API_DISPLAY_H

#include "api/signals.h"
#include "job/paths.h"
#include "master/master.h"
#include "oledcosim/oledcosim.h"
#include "soft_cpu/soft_cpu.h"

#define OCS_VIEWS (OCS_VIEW_BRIGHTNESS + 1)

typedef struct ocs_wires ocs_wires;

struct ocs_display {
    char *strings; /* the copies that `options` borrows */
    ocs_options options;
    ocs_claims *own_claims;
    ocs_setup setup;
    const char *name, *command;
    const char *elf;          /* or NULL */
    char stem[OCS_STEM_SIZE]; /* of an instance's files; else empty */
    bool drives_fr, is_clocked_by_cl, lacks_reset_pin;
    bool catches_signals;
    ocs_pins rails_off;
    ocs_display *next_catching;
    ocs_time pin_time;
    uint64_t clock_millihertz;

    ocs_job *job; /* NULL before and after the run, as is `session` */
    ocs_session *session;
    ocs_master *master; /* from a driver's first traffic on */
    ocs_wires *wires;   /* from a simulator's first wires on */
    ocs_soft_cpu *cpu;  /* with the option "elf", or from the first PC on */
    bool has_levels;    /* the session has had its first edge */
    ocs_pins pins;      /* the host's */
    ocs_time time;
    bool omits_stop; /* of the next I2C transfer */
    bool has_i2c_address;
    unsigned i2c_address; /* the latest that the driver gave */

    void (*release)(ocs_display *display); /* of a stand-in that has borrowed it; or NULL */
    bool is_listened_to;
    ocs_display_listener listener;

    FILE *report;
    char *report_text;
    size_t report_size;
    /* A line for each new finding, and what ocs_display_news has taken from the report. */
    FILE *news;
    char *news_text;
    size_t news_size, news_told, report_told;

    ocs_status open_status;
    bool is_unusable;
    ocs_error message, unusable_cause;

    ocs_image images[OCS_VIEWS], expected;

    /* What outlives the session. */
    bool is_finished;
    uint8_t registers[OCS_REG_COUNT];
    uint8_t ram[OCS_MAX_RAM_BYTES];
    ocs_outcome *outcome; /* NULL only if memory ran out */
};

/* Sets the message, and returns `status`. */
ocs_status ocs_api_fail(ocs_display *display, ocs_status status, const char *format, ...)
    OCS_PRINTF(3, 4);
/* Makes the run unusable for the reason in the message, and returns `status`. */
ocs_status ocs_api_spoil(ocs_display *display, ocs_status status);
/* OCS_OK if the display has opened, and if it is still running. */
ocs_status ocs_api_check_open(const ocs_display *display);
ocs_status ocs_api_check_running(ocs_display *display);

/* What to put before a relative path so that it keeps its meaning; "" where nothing can. */
void ocs_api_working_folder(ocs_path folder);
/* ocs_display_open, with such a `folder` for the paths among the options. Displays that run side
 * by side may share `claims`, which must outlive them; with NULL, the display has its own. */
ocs_status ocs_api_open(ocs_display **result, const char *chip, const char *bus,
                        const char *const *options, const char *folder, ocs_claims *claims);
ocs_status ocs_api_configure(ocs_display *display, const char *chip, const char *bus,
                             const char *const *options, const char *folder);

/* Opens `cpu`, with the file of the option "elf" if there is one. */
ocs_status ocs_api_open_cpu(ocs_display *display);

/* Gives the session its first levels, the idle ones, unless it has had them. */
ocs_status ocs_api_begin(ocs_display *display);
/* For a display on wires: ocs_display_advance_to; and the end of the simulation. */
ocs_status ocs_api_advance_wires(ocs_display *display, ocs_time time);
void ocs_api_flush_wires(ocs_display *display);
ocs_display_finding ocs_api_finding_of(const ocs_display *display, const ocs_finding_group *group);
/* Keeps the results that can be read after the session has gone. */
void ocs_api_keep_results(ocs_display *display);
const ocs_findings *ocs_api_findings(const ocs_display *display);
/* `name` says in the finding where the picture came from. */
ocs_status ocs_api_expect_picture(ocs_display *display, const ocs_display_image *expected,
                                  const char *name);
/* ocs_display_finish, short of the reports that may span several runs. */
void ocs_api_end_run(ocs_display *display);

#endif
