/* Sleeps, and the one way of all waits with a time-out. */
#include "linux/preload/preload.h"

#include <poll.h>
#include <pthread.h>

/* Linux's default timer slack, by which a sleep ends late. */
#define SLACK 50000
#define SHORTEST_POLL 100000
/* A bell may go unrung, if a program without this library ends the wait. */
#define BELL_POLL 200000000

/* The connection, which hangs up at the deadline; or -1 if there is no descriptor to spare, and
 * then the deadline has come. */
static int announce(ocs_deadline deadline) {
    int connection = ocs_call_begin((ocs_linux_call){.kind = OCS_CALL_WAIT,
                                                     .file = deadline.subject,
                                                     .code = deadline.flags,
                                                     .address = (uint64_t)deadline.idle_until,
                                                     .amount = deadline.time},
                                    0);
    int64_t left = deadline.time - (deadline.flags & OCS_WAIT_RELATIVE ? 0 : ocs_now());
    if (connection < 0 && left > 0) {
        atomic_fetch_add(&ocs_shared_clock()->now, left);
    }
    return connection;
}

static void withdraw(const int *connection) {
    int kept = errno;
    ocs_call_end(*connection);
    errno = kept;
}

/* Signals are held from the start, so that none slips by before the wait. */
static int sleep_exactly(ocs_deadline deadline, const sigset_t *mask) {
    HOLD_SIGNALS(before);
    int kept = errno;
    __attribute__((cleanup(withdraw))) int connection = announce(deadline);
    struct pollfd watched = {connection, POLLIN, 0};
    /* With no time-out, this is the real one. */
    bool is_interrupted = connection >= 0 && ppoll(&watched, 1, NULL, mask ? mask : &before) < 0;
    errno = kept;
    return is_interrupted ? EINTR : 0;
}

int ocs_sleep(ocs_deadline deadline, const sigset_t *mask) {
    deadline.time += SLACK;
    return sleep_exactly(deadline, mask);
}

/* At the horizon another thread is due, and must have its turn. */
void ocs_spend(int64_t duration) {
    ocs_linux_clock *clock = ocs_shared_clock();
    if (ocs_now() + duration < atomic_load(&clock->horizon)) {
        atomic_fetch_add(&clock->now, duration);
        return;
    }
    int state;
    unsigned calls = ocs_this_thread.calls; /* this wait is ours, and not the thread's */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    sleep_exactly((ocs_deadline){.time = duration, .flags = OCS_WAIT_RELATIVE}, NULL);
    pthread_setcancelstate(state, NULL);
    ocs_this_thread.calls = calls;
}

static bool has_come(int connection) {
    struct pollfd watched = {connection, POLLIN, 0};
    int kept = errno;
    bool has_hung_up = connection < 0 || RAW(ppoll, &watched, 1, &(struct timespec){0}, 0) > 0;
    errno = kept;
    return has_hung_up;
}

/* The slices grow, since time cannot leap while a thread is between two of them. */
static bool keep_trying(int connection, ocs_attempt *attempt, void *context) {
    for (int64_t slice = SHORTEST_POLL; !has_come(connection);) {
        struct timespec duration = ocs_timespec(slice);
        if (attempt(context, &duration)) {
            return true;
        }
        slice += slice / 4;
        slice = slice < OCS_LINUX_LONGEST_POLL ? slice : OCS_LINUX_LONGEST_POLL;
    }
    return false;
}

static bool keep_listening(int connection, ocs_attempt *attempt, void *context) {
    bool has_succeeded = false;
    while (!has_succeeded && !has_come(connection)) {
        has_succeeded = attempt(context, &(struct timespec){0, BELL_POLL});
    }
    return has_succeeded;
}

bool ocs_wait(ocs_deadline deadline, ocs_attempt *attempt, void *context) {
    if (attempt(context, &(struct timespec){0})) {
        return true;
    }
    if ((deadline.flags & OCS_WAIT_RELATIVE) && deadline.time == 0) {
        return false;
    }
    int kept = errno;
    deadline.time += SLACK;
    deadline.flags |= OCS_WAIT_POLLED;
    __attribute__((cleanup(withdraw))) int connection = announce(deadline);
    errno = kept;
    return deadline.flags & OCS_WAIT_BELL ? keep_listening(connection, attempt, context)
                                          : keep_trying(connection, attempt, context);
}

STAND_IN(int, clock_nanosleep, clockid_t clock, int flags, const struct timespec *time,
         struct timespec *left) {
    if (!ocs_is_simulated(clock) || !ocs_is_valid_time(time)) {
        return NEXT(clock_nanosleep)(clock, flags, time, left);
    }
    if (flags & TIMER_ABSTIME) {
        return ocs_sleep(ocs_at(clock, time), NULL);
    }
    int64_t end = ocs_now() + ocs_nanoseconds(time);
    int result = ocs_sleep(ocs_after(time), NULL);
    if (result == EINTR && left) {
        *left = ocs_timespec(end - ocs_now());
    }
    return result;
}

STAND_IN(int, nanosleep, const struct timespec *duration, struct timespec *left) {
    int result = stand_in_clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    return result ? ocs_failure(result) : 0;
}

STAND_IN(int, thrd_sleep, const struct timespec *duration, struct timespec *left) {
    int result = stand_in_clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    return result == 0 ? 0 : -1 - (result != EINTR);
}

STAND_IN(int, usleep, unsigned microseconds) {
    struct timespec duration = ocs_timespec(microseconds * INT64_C(1000));
    return stand_in_nanosleep(&duration, NULL);
}

STAND_IN(unsigned, sleep, unsigned seconds) {
    struct timespec left = {0};
    stand_in_nanosleep(&(struct timespec){seconds, 0}, &left);
    return (unsigned)left.tv_sec;
}
