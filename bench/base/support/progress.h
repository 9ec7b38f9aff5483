/* A progress line on standard error, only on a terminal and only once a run proves long. */
#ifndef OCS_SUPPORT_PROGRESS_H
#define OCS_SUPPORT_PROGRESS_H

#include <stdbool.h>

typedef struct ocs_progress {
    const char *label;
    double next_draw; /* seconds on the monotonic clock */
    bool on_terminal, drawn;
    double fraction; /* as last given */
} ocs_progress;

ocs_progress ocs_progress_begin(const char *label);
/* `fraction` is 0 to 1, or negative where the end is unknown. Cheap to call often. */
void ocs_progress_update(ocs_progress *progress, double fraction);
/* Wipes the line, so that other output can follow. A later update draws it again. */
void ocs_progress_clear(ocs_progress *progress);

#endif
