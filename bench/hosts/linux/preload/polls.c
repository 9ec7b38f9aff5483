/* Waits for descriptors and signals, with a time-out in simulated time. */
#include "linux/preload/preload.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>

#define MILLISECOND 1000000

/* A server answers in real time, so from the first connection on these waits take that too. */
static atomic_bool talks_outside;

STAND_IN(int, connect, int descriptor, const struct sockaddr *address, socklen_t size) {
    int result = NEXT(connect)(descriptor, address, size);
    if (result == 0 || errno == EINPROGRESS) {
        talks_outside = true;
    }
    return result;
}

typedef struct polling {
    int result;
    const sigset_t *mask;
    int count;
    void *subjects; /* by the call: the pollfds, the events or the signal's details */
    int epoll;
    fd_set *sets[3], wanted[3];
} polling;

/* Signals come in only within a slice, where they interrupt the call as they should. */
static int await(polling *p, const struct timespec *duration, ocs_attempt *attempt) {
    HOLD_SIGNALS(before);
    ocs_deadline deadline = ocs_after(duration);
    deadline.flags |= talks_outside ? OCS_WAIT_PACED : 0;
    p->mask = p->mask ? p->mask : &before;
    ocs_wait(deadline, attempt, p);
    p->mask = NULL;
    return p->result;
}

static int doze(const struct timespec *duration, const sigset_t *mask) {
    return ocs_sleep(ocs_after(duration), mask) ? ocs_failure(EINTR) : 0;
}

static ocs_attempt try_poll, try_select, try_epoll, try_signal;

STAND_IN(int, ppoll, struct pollfd *watched, nfds_t count, const struct timespec *duration,
         const sigset_t *mask) {
    if (!ocs_is_valid_time(duration)) {
        return ocs_poll_attributes(NEXT(ppoll), watched, count, duration, mask);
    }
    if (count > 0 && ocs_are_lines(watched, count)) {
        return ocs_poll_lines(NEXT(ppoll), watched, count, duration, mask);
    }
    polling p = {.subjects = watched, .count = (int)count, .mask = mask};
    return count == 0 ? doze(duration, mask) : await(&p, duration, try_poll);
}

static bool try_poll(void *context, const struct timespec *slice) {
    polling *p = context;
    p->result = ocs_poll_attributes(NEXT(ppoll), p->subjects, (nfds_t)p->count, slice, p->mask);
    return p->result != 0;
}

STAND_IN(int, poll, struct pollfd *watched, nfds_t count, int milliseconds) {
    struct timespec duration = ocs_timespec((int64_t)milliseconds * MILLISECOND);
    return milliseconds == 0
               ? ocs_poll_attributes(NEXT(ppoll), watched, count, &duration, NULL)
               : stand_in_ppoll(watched, count, milliseconds > 0 ? &duration : NULL, NULL);
}

STAND_IN(int, __poll_chk, struct pollfd *watched, nfds_t count, int milliseconds, size_t room) {
    return count <= room / sizeof *watched ? stand_in_poll(watched, count, milliseconds)
                                           : NEXT(__poll_chk)(watched, count, milliseconds, room);
}

STAND_IN(int, __ppoll_chk, struct pollfd *watched, nfds_t count, const struct timespec *duration,
         const sigset_t *mask, size_t room) {
    return count <= room / sizeof *watched
               ? stand_in_ppoll(watched, count, duration, mask)
               : NEXT(__ppoll_chk)(watched, count, duration, mask, room);
}

/* A program's sets need be no longer than its descriptors ask for. */
static size_t set_size(int count) {
    return (size_t)(count + NFDBITS - 1) / NFDBITS * sizeof(fd_mask);
}

STAND_IN(int, pselect, int count, fd_set *reads, fd_set *writes, fd_set *errors,
         const struct timespec *duration, const sigset_t *mask) {
    if (count < 0 || count > FD_SETSIZE) {
        return NEXT(pselect)(count, reads, writes, errors, duration, mask);
    }
    polling p = {.count = count, .mask = mask, .sets = {reads, writes, errors}};
    if (!ocs_is_valid_time(duration)) {
        return ocs_select_attributes(NEXT(pselect), count, p.sets, duration, mask);
    }
    for (size_t i = 0; i < 3; i++) {
        if (p.sets[i]) {
            memcpy(&p.wanted[i], p.sets[i], set_size(count));
        }
    }
    return count == 0 ? doze(duration, mask) : await(&p, duration, try_select);
}

static bool try_select(void *context, const struct timespec *slice) {
    polling *p = context;
    for (size_t i = 0; i < 3; i++) {
        if (p->sets[i]) {
            memcpy(p->sets[i], &p->wanted[i], set_size(p->count));
        }
    }
    p->result = ocs_select_attributes(NEXT(pselect), p->count, p->sets, slice, p->mask);
    return p->result != 0;
}

/* Linux leaves the time that is left in the argument. */
STAND_IN(int, select, int count, fd_set *reads, fd_set *writes, fd_set *errors,
         struct timeval *left) {
    if (!left) {
        return stand_in_pselect(count, reads, writes, errors, NULL, NULL);
    }
    if (left->tv_sec < 0 || left->tv_usec < 0) {
        return NEXT(select)(count, reads, writes, errors, left);
    }
    struct timespec time = ocs_timespec(ocs_nanoseconds(&(struct timespec){left->tv_sec, 0}) +
                                        (left->tv_usec & INT32_MAX) * 1000);
    int64_t end = ocs_now() + ocs_nanoseconds(&time);
    int result = stand_in_pselect(count, reads, writes, errors, &time, NULL);
    time = ocs_timespec(end - ocs_now());
    TIMESPEC_TO_TIMEVAL(left, &time);
    return result;
}

STAND_IN(int, epoll_pwait2, int epoll, struct epoll_event *events, int count,
         const struct timespec *duration, const sigset_t *mask) {
    polling p = {.epoll = epoll, .subjects = events, .count = count, .mask = mask};
    return ocs_is_valid_time(duration) ? await(&p, duration, try_epoll)
                                       : NEXT(epoll_pwait2)(epoll, events, count, duration, mask);
}

STAND_IN(int, epoll_pwait, int epoll, struct epoll_event *events, int count, int milliseconds,
         const sigset_t *mask) {
    struct timespec duration = ocs_timespec((int64_t)milliseconds * MILLISECOND);
    return milliseconds <= 0 ? NEXT(epoll_pwait)(epoll, events, count, milliseconds, mask)
                             : stand_in_epoll_pwait2(epoll, events, count, &duration, mask);
}

static bool try_epoll(void *context, const struct timespec *slice) {
    polling *p = context;
    int milliseconds = (int)((slice->tv_nsec + MILLISECOND - 1) / MILLISECOND);
    p->result = NEXT(epoll_pwait)(p->epoll, p->subjects, p->count, milliseconds, p->mask);
    return p->result != 0;
}

STAND_IN(int, epoll_wait, int epoll, struct epoll_event *events, int count, int milliseconds) {
    return stand_in_epoll_pwait(epoll, events, count, milliseconds, NULL);
}

STAND_IN(int, sigtimedwait, const sigset_t *set, siginfo_t *details,
         const struct timespec *duration) {
    if (!ocs_is_valid_time(duration)) {
        return NEXT(sigtimedwait)(set, details, duration);
    }
    polling p = {.subjects = details, .mask = set};
    ocs_wait(ocs_after(duration), try_signal, &p);
    return p.result;
}

static bool try_signal(void *context, const struct timespec *slice) {
    polling *p = context;
    return (p->result = NEXT(sigtimedwait)(p->mask, p->subjects, slice)) >= 0 || errno != EAGAIN;
}
