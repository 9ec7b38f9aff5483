/* The monotonic clock. */
#ifndef OCS_SUPPORT_STOPWATCH_H
#define OCS_SUPPORT_STOPWATCH_H

#include <time.h>

static inline double ocs_seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
