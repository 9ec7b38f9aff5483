/* The clocks, which all show simulated time. */
#include "linux/preload/preload.h"

#include <sys/time.h>

/* So that a loop on the clock ends. */
#define READ_TIME 1000
/* Reads of a CPU clock that come within this of each other are taken for such a loop. */
#define CPU_LOOP 100000
/* Beyond any run, and safe to add to. */
#define FOR_EVER (INT64_MAX / 2)

int64_t ocs_now(void) {
    return atomic_load(&ocs_shared_clock()->now);
}

static bool is_wall_clock(clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI ||
           clock == CLOCK_REALTIME_ALARM;
}

bool ocs_is_simulated(clockid_t clock) {
    return is_wall_clock(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
           clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME ||
           clock == CLOCK_BOOTTIME_ALARM;
}

static int64_t origin(clockid_t clock) {
    const ocs_linux_clock *shared = ocs_shared_clock();
    return is_wall_clock(clock) ? shared->wall_origin : shared->monotonic_origin;
}

bool ocs_is_valid_time(const struct timespec *time) {
    return time && time->tv_sec >= 0 && time->tv_nsec >= 0 && time->tv_nsec < OCS_BILLION;
}

int64_t ocs_nanoseconds(const struct timespec *time) {
    return time->tv_sec < FOR_EVER / OCS_BILLION ? time->tv_sec * OCS_BILLION + time->tv_nsec
                                                 : FOR_EVER;
}

struct timespec ocs_timespec(int64_t time) {
    return time > 0 ? (struct timespec){time / OCS_BILLION, time % OCS_BILLION}
                    : (struct timespec){0, 0};
}

ocs_deadline ocs_after(const struct timespec *duration) {
    return (ocs_deadline){.time = ocs_nanoseconds(duration), .flags = OCS_WAIT_RELATIVE};
}

ocs_deadline ocs_at(clockid_t clock, const struct timespec *time) {
    return (ocs_deadline){.time = ocs_nanoseconds(time) - origin(clock)};
}

/* CPU time stays real, but a delay loop on it takes as long in simulated time. */
static void follow_cpu_clock(int64_t used) {
    static PER_THREAD int64_t before;
    int64_t step = used - before;
    before = used;
    if (step > 0 && step < CPU_LOOP) {
        ocs_spend(step);
    }
}

STAND_IN(int, clock_gettime, clockid_t clock, struct timespec *time) {
    if (ocs_is_simulated(clock)) {
        ocs_this_thread.clock_reads++;
        ocs_spend(READ_TIME);
        *time = ocs_timespec(origin(clock) + ocs_now());
        return 0;
    }
    int result = NEXT(clock_gettime)(clock, time);
    if (result == 0) {
        follow_cpu_clock(ocs_nanoseconds(time));
    }
    return result;
}

STAND_IN(clock_t, clock, void) {
    struct timespec used;
    return stand_in_clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used) == 0
               ? ocs_nanoseconds(&used) / (OCS_BILLION / CLOCKS_PER_SEC)
               : -1;
}

static struct timespec wall_time(void) {
    struct timespec now;
    stand_in_clock_gettime(CLOCK_REALTIME, &now);
    return now;
}

STAND_IN(int, gettimeofday, struct timeval *time, struct timezone *zone) {
    struct timespec now = wall_time();
    if (time) {
        TIMESPEC_TO_TIMEVAL(time, &now);
    }
    if (zone) {
        *zone = (struct timezone){0, 0};
    }
    return 0;
}

STAND_IN(time_t, time, time_t *copy) {
    time_t now = wall_time().tv_sec;
    if (copy) {
        *copy = now;
    }
    return now;
}

STAND_IN(int, timespec_get, struct timespec *time, int base) {
    if (base != TIME_UTC) {
        return NEXT(timespec_get)(time, base);
    }
    *time = wall_time();
    return base;
}
