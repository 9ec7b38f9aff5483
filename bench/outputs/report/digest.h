/* A trace of bounded length: its head, its tail, and the lines around findings. */
#ifndef OCS_REPORT_DIGEST_H
#define OCS_REPORT_DIGEST_H

#include "report/trace.h"

#define OCS_DIGEST_HEAD 120
#define OCS_DIGEST_TAIL 30
#define OCS_DIGEST_MAX 400

typedef struct ocs_digest_line {
    uint64_t number; /* in the whole trace, from 0 */
    ocs_trace_line line;
} ocs_digest_line;

typedef struct ocs_digest {
    ocs_trace trace;
    uint64_t total, keep_until;
    size_t count;
    ocs_digest_line kept[OCS_DIGEST_MAX];
    ocs_trace_line recent[OCS_DIGEST_TAIL];
} ocs_digest;

/* `digest` must outlive the session's input. */
void ocs_digest_attach(ocs_digest *digest, ocs_session *session);
void ocs_digest_finish(ocs_digest *digest);

#endif
