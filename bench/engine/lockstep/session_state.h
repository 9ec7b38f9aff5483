/* The session's insides, shared by the files of this folder alone. */
#ifndef OCS_LOCKSTEP_SESSION_STATE_H
#define OCS_LOCKSTEP_SESSION_STATE_H

#include "lockstep/delay_line.h"
#include "lockstep/injector.h"
#include "lockstep/session.h"
#include "rtl/rtl.h"
#include "scan/exposure.h"
#include "scan/tearing.h"

#define OCS_NO_WATCH INT64_MAX

typedef struct ocs_watch {
    ocs_time next; /* the earlier of the next listed time and `refresh` */
    const ocs_time *times;
    size_t count;
    bool every_change;
    ocs_time refresh; /* when to look for a changed picture */
    bool is_dark;     /* the display was off at the last look */
    bool had_change;  /* since the last look */
    uint8_t last_fade_step;
    uint8_t last_frame[OCS_MAX_PIXELS];
} ocs_watch;

typedef struct ocs_free_scan {
    ocs_controller controller; /* the C model's, but as many CLKs behind as the RTL is */
    unsigned latched_slot;     /* what the next CLK will show */
    bool is_compared;          /* that row has been, since the latest word */
} ocs_free_scan;

/* What follows the scan row by row. */
typedef struct ocs_light {
    ocs_row_recorder recorder;
    ocs_exposure *exposure; /* or NULL */
    ocs_ammeter *meter;     /* or NULL */
    /* When the meter was last given an inferred glass, and after how many words. */
    ocs_time glass_at;
    uint64_t glass_words;
} ocs_light;

/* The frames in which the MUX ratio was lowered beneath the row counter. */
typedef struct ocs_parking {
    uint64_t count, next_frame;
    ocs_time first_at;
    uint64_t first_line;
} ocs_parking;

/* More than the instants that the model can remember at once. */
#define OCS_KEPT_TRAILS 128

typedef struct ocs_places {
    ocs_locator locator; /* zeroed if there is none */
    ocs_trail blamed;    /* for the next finding that the host adds */
    ocs_trail tearing;   /* of the write at which a torn refresh was first counted */
    size_t kept_count;
    ocs_timed_trail kept[OCS_KEPT_TRAILS];
} ocs_places;

struct ocs_session {
    ocs_rtl *rtl; /* NULL under OCS_ENGINE_REF */
    bool started, finished, mismatched, lost_finding;
    bool observes_edges;
    ocs_ending ending;
    bool has_stopped;    /* it takes no more input */
    bool host_has_ended; /* so nothing that follows changes how the run ended */
    ocs_time last_edge_at, last_word_at;
    ocs_time word_interval; /* between the last two words */
    ocs_outputs rtl_outputs;
    uint64_t rtl_clocks;
    ocs_free_scan *free_scan; /* NULL in test mode */
    ocs_light *light;         /* NULL without an exposure or a meter */
    uint64_t words;
    ocs_observer observers[OCS_MAX_OBSERVERS];
    size_t observer_count;
    ocs_findings findings;
    const ocs_finding_group *latest_group; /* good until the next finding */
    ocs_tally tally;
    ocs_late_sink late_sink;
    ocs_reviser reviser;
    ocs_setup setup;
    ocs_watch watch;
    ocs_edge *opening;
    size_t opening_count, opening_room;
    ocs_delay_line *delay_line;  /* NULL without a skew */
    ocs_injector *injector;      /* NULL until a fault is asked for */
    ocs_pins unheard;            /* where the wires differ from what a fault lets the chip see */
    bool hides_edges;            /* from the observers, since no wire carries them */
    ocs_transfer_start transfer; /* the latest on I2C */
    ocs_model model;

    uint8_t ref_levels[OCS_MAX_PIXELS], rtl_levels[OCS_MAX_PIXELS];
    ocs_com_set rtl_coms[UINT8_MAX]; /* by slot, for as many as a faulty RTL may claim */
    unsigned rtl_slots;
    uint8_t rtl_ram[OCS_MAX_RAM_BYTES];
    unsigned failed_pictures;
    ocs_places places;
    ocs_parking parking;
    ocs_tearing tearing;
};

/* session.c: ocs_session_edges, for edges that are past any skew and fault. */
void ocs_session_take_edges(ocs_session *session, const ocs_edge *edges, size_t count);
/* Brings CLK up to `time` in both models, taking no frames on the way. */
void ocs_session_catch_up(ocs_session *session, ocs_time time);

/* transit.c: the way from the host to the chip, where there is a skew or a fault on it. */
void ocs_transit_take(ocs_session *session, ocs_edge edge);
/* Lets all arrive that is due by `time`. */
void ocs_transit_run_until(ocs_session *session, ocs_time time);
/* Lets the edges that are still on their way arrive. */
void ocs_transit_drain(ocs_session *session);

/* compare.c: each reports the first difference, and stops the session. */
void ocs_compare_edge(ocs_session *session, unsigned events, unsigned rtl_result);
/* For an edge that the C model is past, and at which it kept the outputs in `rtl_outputs`. */
void ocs_compare_passed_edge(ocs_session *session, const ocs_edge *edge, unsigned rtl_result);
void ocs_compare_state(ocs_session *session);
void ocs_compare_frames(ocs_session *session);
void ocs_compare_row(ocs_session *session, unsigned slot, ocs_com_set coms, const uint8_t *levels);
void ocs_compare_ram(ocs_session *session);

/* ending.c: for --stop-on-error, as a finding is counted in its group. */
void ocs_session_stop_if_asked(ocs_session *session, const ocs_finding_group *group);

/* free_scan.c: opening fails if out of memory. */
bool ocs_free_scan_open(ocs_session *session);
void ocs_free_scan_clock(ocs_session *session, uint64_t clocks);

/* light.c: opening does nothing unless the setup asks for an exposure or a meter. */
bool ocs_light_open(ocs_session *session, ocs_error *error);
void ocs_light_close(ocs_light *light);
void ocs_light_begin(ocs_session *session);
/* Up to the model's time. `events` may be 0. */
void ocs_light_follow(ocs_session *session, unsigned events);

/* scan_findings.c: after a word that leaves the row counter past the MUX ratio. */
void ocs_scan_findings_note_parking(ocs_session *session);
/* What the scan showed of the whole run. */
void ocs_scan_findings_raise(ocs_session *session);

/* places.c: after an edge, keeps the host's trail if the model remembers that instant. */
void ocs_places_follow(ocs_session *session, unsigned events);
/* For a new group of the model's, or of the host's. NULL if it has none. */
ocs_stack *ocs_places_stack(ocs_session *session, const ocs_finding *finding, bool is_models);

/* prelude.c */
void ocs_prelude_play(ocs_session *session);

/* verdict.c: the model's reporter. */
void ocs_session_take_finding(void *session, const ocs_finding *finding);
/* By the allowed rules and the waivers. */
ocs_excuse ocs_session_excuse_of(const ocs_session *session, ocs_rule rule, ocs_severity severity,
                                 unsigned subject);
/* A group's message is of its first breach, and a later one may be worse. */
void ocs_session_note_worst_times(ocs_session *session);

/* pictures.c: the frame of the model that answers, compared if both do. */
const uint8_t *ocs_session_render(ocs_session *session);

/* watch.c */
void ocs_watch_until(ocs_session *session, ocs_time time);
void ocs_watch_note_change(ocs_session *session);
void ocs_watch_finish(ocs_session *session);

#endif
