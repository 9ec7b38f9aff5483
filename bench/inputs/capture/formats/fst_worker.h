/* Runs the FST reader in a child process, which bounds its time and its scratch files. */
#ifndef OCS_CAPTURE_FORMATS_FST_WORKER_H
#define OCS_CAPTURE_FORMATS_FST_WORKER_H

#include "capture/formats/format.h"

#include <sys/types.h>

typedef enum ocs_fst_kind {
    OCS_FST_SCOPE,
    OCS_FST_UPSCOPE,
    OCS_FST_SIGNAL,
    OCS_FST_CHANGE,
    OCS_FST_FAILURE,
    OCS_FST_END
} ocs_fst_kind;

/* What the child writes. `length` bytes follow: a name, or the cause of a failure. */
typedef struct ocs_fst_record {
    uint32_t kind, length;
    union {
        struct {
            uint64_t id, width;
        } signal;
        struct {
            ocs_time time; /* also of the end */
            ocs_pins levels, unknown;
        } change;
    };
    double fraction;
} ocs_fst_record;

typedef struct ocs_fst_worker {
    pid_t process;
    FILE *records; /* NULL when none runs */
} ocs_fst_worker;

/* The child writes the changes of `taps`, or the hierarchy if that is NULL. */
bool ocs_fst_worker_start(ocs_fst_worker *worker, const ocs_capture *capture, const ocs_taps *taps,
                          ocs_error *error);
void ocs_fst_worker_stop(ocs_fst_worker *worker);

#endif
