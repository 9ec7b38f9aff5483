/* The C model gives some answers that the RTL does not, and so lockstep cannot compare: block
 * writes, read delays, margins, events, the oscillator, and predictions for those who watch frames.
 * This observer holds each against the model's plain path, and raises lockstep.mismatch if they
 * part. */
#ifndef OCS_RANDOM_CROSSCHECK_H
#define OCS_RANDOM_CROSSCHECK_H

#include "lockstep/session.h"

#define OCS_CROSSCHECK_BURST 512

typedef struct ocs_crosscheck {
    ocs_session *session;
    ocs_controller copy;
    bool in_burst; /* `copy` lacks only these bytes: */
    uint8_t burst[OCS_CROSSCHECK_BURST];
    size_t burst_count;
    ocs_ac_limit limits[OCS_SYMBOL_COUNT];
    ocs_time opened;              /* the latest access */
    ocs_time valid_from, gone_by; /* the latest read's data */
    ocs_pins pins, changed;       /* by the latest edge */
    unsigned events_due;          /* from that edge */
    unsigned bits;                /* the latest that the serial clock took in */
    bool in_access;
    uint64_t words;
} ocs_crosscheck;

/* Before the session's first edge. */
void ocs_crosscheck_attach(ocs_crosscheck *check, ocs_session *session);

/* Whether lockstep or a cross-check has failed. */
static inline bool ocs_found_mismatch(const ocs_session *session) {
    return ocs_session_tally(session)->count[OCS_RULE_MISMATCH][OCS_ERROR] > 0;
}

#endif
