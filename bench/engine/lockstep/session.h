/* The lockstep core: every source feeds it timed pin edges, and every report observes it. */
#ifndef OCS_LOCKSTEP_SESSION_H
#define OCS_LOCKSTEP_SESSION_H

#include "image/image.h"
#include "lockstep/ending.h"
#include "lockstep/findings.h"
#include "lockstep/places.h"
#include "lockstep/setup.h"
#include "scan/power.h"

/* Also the program's exit status. A higher one outranks a lower. */
typedef enum ocs_verdict {
    OCS_VERDICT_PASS,
    OCS_VERDICT_FAIL,
    OCS_VERDICT_UNUSABLE, /* wrong usage, unreadable input or unwritable output */
    OCS_VERDICT_MISMATCH
} ocs_verdict;

typedef struct ocs_comparison {
    const char *name; /* where `expected` came from */
    const ocs_image *actual, *expected;
    const ocs_finding_group *failure; /* NULL if they are equal */
} ocs_comparison;

/* Any callback may be NULL. One for edges costs speed, so leave it out unless needed. */
typedef struct ocs_observer {
    void *context;
    /* The first levels, and then every edge once both models have taken it. */
    void (*edge)(void *context, const ocs_session *session, ocs_edge edge);
    /* After `edge`, if it did something: OCS_EVENT_ bits, with details in the model. */
    void (*event)(void *context, const ocs_session *session, unsigned events);
    /* The first finding of a group, before the callbacks of the edge that raised it. */
    void (*finding)(void *context, const ocs_session *session, const ocs_finding_group *group);
    /* Every finding, repeats too, once its group has counted it. */
    void (*breach)(void *context, const ocs_finding *finding, const ocs_finding_group *group);
    /* A frame was taken by ocs_session_take_frame, or at a time given to ocs_session_watch. */
    void (*frame)(void *context, ocs_session *session);
    /* A refresh has shown a new picture. Before the first edge, ask with ocs_session_watch. */
    void (*refresh)(void *context, ocs_session *session);
    /* The picture has been compared with an expected one. */
    void (*comparison)(void *context, ocs_session *session, const ocs_comparison *comparison);
} ocs_observer;

#define OCS_MAX_OBSERVERS 16

ocs_session *ocs_session_open(const ocs_setup *setup, ocs_error *error);
void ocs_session_close(ocs_session *session);

/* Before the first edge; at most OCS_MAX_OBSERVERS. */
void ocs_session_observe(ocs_session *session, ocs_observer observer);

/* Before the first edge: takes a frame at each of `count` rising times, which must outlive the
 * session. With `every_change`, also at the end of each refresh that shows a new picture. */
void ocs_session_watch(ocs_session *session, const ocs_time *times, size_t count,
                       bool every_change);

/* Before the first edge: keeps up to `most` of the first edges. False if out of memory. */
bool ocs_session_keep_opening(ocs_session *session, size_t most);

typedef struct ocs_opening {
    const ocs_edge *edges;
    size_t count;
    bool is_whole; /* the input had no more */
} ocs_opening;

ocs_opening ocs_session_opening(const ocs_session *session);

/* ---- Input. Times must not run backwards. These return false once the session has stopped. ----
 */

/* The first edge of all gives levels, not transitions. */
bool ocs_session_edge(ocs_session *session, ocs_time time, ocs_pins pins);
bool ocs_session_edges(ocs_session *session, const ocs_edge *edges, size_t count);
/* Lets time pass with the pins still. */
bool ocs_session_advance(ocs_session *session, ocs_time time);
/* When the chip's outputs may next change though the host moves no pin, because of a skew or an
 * injected fault; or OCS_TIME_MAX. A host advances to that time before it reads them. */
ocs_time ocs_session_next_arrival(const ocs_session *session);
/* Raises the closing findings, and compares the last frame and all of RAM. */
bool ocs_session_finish(ocs_session *session);

/* The line of the source that the coming edges are from. */
void ocs_session_set_line(ocs_session *session, uint64_t line);
/* For a source that learns its sample period as it reads. */
void ocs_session_set_sample_period(ocs_session *session, ocs_time period);
/* For a source that learns only as it runs what it cannot show: OCS_HIDES_ bits. */
void ocs_session_hide(ocs_session *session, unsigned parts, bool are_hidden);

/* A finding of the testbench's own, at the present time and line, with the rule's severity. */
void ocs_session_report(ocs_session *session, ocs_rule rule, unsigned subject, const char *format,
                        ...) OCS_PRINTF(4, 5);
/* The same for a finding that the caller has filled in. */
void ocs_session_add_finding(ocs_session *session, const ocs_finding *finding);
/* Whether a finding of that line waits for later traffic to decide its severity. */
bool ocs_session_holds_back(const ocs_session *session, ocs_rule rule, uint64_t line);
/* `take` gets each such finding, as it is raised at another line. It may be NULL. */
typedef struct ocs_late_sink {
    void (*take)(void *context, const ocs_finding *finding);
    void *context;
} ocs_late_sink;

void ocs_session_send_late_findings(ocs_session *session, ocs_late_sink sink);
/* For a source that knows more of a finding than the edges show. `revise` sees each one before it
 * is counted, and may lower its severity. It returns a clause to add to the message, or NULL. */
typedef struct ocs_reviser {
    const char *(*revise)(void *context, ocs_finding *finding);
    void *context;
} ocs_reviser;

void ocs_session_set_reviser(ocs_session *session, ocs_reviser reviser);
/* Marks the rule's findings so far as expected. A negative `severity` means any. */
void ocs_session_excuse(ocs_session *session, ocs_rule rule, int severity);

/* ---- Pictures, at the present time. In lockstep each compares the two models' frames. ---- */

typedef enum ocs_view {
    OCS_VIEW_FRAME,     /* x = SEG, y = COM */
    OCS_VIEW_PICTURE,   /* through the panel; the frame if there is none */
    OCS_VIEW_BRIGHTNESS /* the picture as relative brightness, 0 to 255 */
} ocs_view;

void ocs_session_image(ocs_session *session, ocs_view view, ocs_image *image);

/* A picture in its two steps, for a caller that must wait to learn the glass. */
typedef struct ocs_look {
    bool infers_panel; /* if none is named */
    bool is_brightness;
    bool ignores_exposure;
} ocs_look;

void ocs_session_shaded_frame(ocs_session *session, ocs_look look, ocs_image *image);
/* Its width is 0 where the picture is the frame itself. */
void ocs_session_panel(const ocs_session *session, ocs_look look, ocs_panel *panel);
/* Both steps. */
void ocs_session_look(ocs_session *session, ocs_look look, ocs_image *image);

/* Compares the frames and tells the observers. */
void ocs_session_take_frame(ocs_session *session);
/* Under an exposure, moves each pixel to the nearest level that `expected` or the chip has. */
void ocs_session_round_picture(const ocs_session *session, ocs_image *picture,
                               const ocs_image *expected);
/* Unless the picture equals `expected`, which came from `name`, raises an expect.picture of its
 * own. Either way it tells the observers. */
bool ocs_session_expect_picture(ocs_session *session, const ocs_image *expected, const char *name);

/* ---- The scan, from the C model, once the session has finished. ---- */

/* False if the input cannot show where the scan was. */
bool ocs_session_torn_frames(const ocs_session *session, uint64_t *count);
/* These two are for a metered session. The picture's 255 stands for the time that is returned. */
ocs_power ocs_session_power(const ocs_session *session);
ocs_time ocs_session_wear(ocs_session *session, ocs_image *picture);

/* ---- State. Registers, scan, RAM and outputs are the RTL's under OCS_ENGINE_RTL. ---- */

const ocs_setup *ocs_session_setup(const ocs_session *session);
const ocs_model *ocs_session_model(const ocs_session *session);
ocs_time ocs_session_time(const ocs_session *session);
uint64_t ocs_session_line(const ocs_session *session);
uint64_t ocs_session_words(const ocs_session *session);
ocs_outputs ocs_session_outputs(const ocs_session *session);
/* The parallel data bus at `time`, no earlier than the last edge. */
ocs_drive ocs_session_drive(const ocs_session *session, ocs_time time);
/* These two count CLK only up to the last word or ocs_session_advance. */
const uint8_t *ocs_session_registers(const ocs_session *session);
ocs_scan ocs_session_scan(const ocs_session *session);
/* NULL under OCS_ENGINE_REF. */
const uint8_t *ocs_session_rtl_registers(const ocs_session *session);
/* Laid out as in ocs_controller. */
const uint8_t *ocs_session_ram(ocs_session *session);
/* In Hz, at the present settings; 0 when CLK comes as edges. */
double ocs_session_frame_rate(const ocs_session *session);
/* Until FR can next move, if no word comes; OCS_TIME_MAX if only an edge can move it. */
ocs_time ocs_session_time_to_fr(const ocs_session *session);

/* How often each rule has been raised at each severity. */
typedef struct ocs_tally {
    uint64_t count[OCS_RULE_COUNT][OCS_ERROR + 1];
    uint64_t prompt[OCS_RULE_COUNT][OCS_ERROR + 1]; /* but for those that came after their line */
} ocs_tally;

const ocs_tally *ocs_session_tally(const ocs_session *session);
const ocs_findings *ocs_session_findings(const ocs_session *session);
ocs_verdict ocs_session_verdict(const ocs_session *session);

#endif
