/* Waits for edges on GPIO lines, through line requests and through sysfs. */
#include "linux/preload/preload.h"

#include <sys/epoll.h>

/* An idle thread is left waiting for this part of the time that it has been idle. */
#define IDLE_SHARE 16

/* ---- Line requests ---- */

bool ocs_are_lines(const struct pollfd *watched, nfds_t count) {
    nfds_t i = 0;
    while (i < count && ocs_is_file_of_kind(watched[i].fd, OCS_FILE_LINES)) {
        i++;
    }
    return i == count;
}

/* The thread's last wait for lines, if that timed out. */
typedef struct quiet_spell {
    int64_t since, duration;
    uint32_t line_news;
    ocs_thread_counts counts;
} quiet_spell;

static PER_THREAD quiet_spell quiet;

/* lgpio, and so gpiozero, has a thread that polls its lines 2000 times a second, to look at the
 * clock for its debouncing. To wake it that often would take longer than all else. A thread that
 * does no more than that loses nothing but precision if its time-outs come late. A main thread, or
 * one that reads no clock and so may be counting the time-outs, gets each of them. */
static bool is_idle(int64_t duration, uint32_t line_news) {
    return duration < OCS_LINUX_SHORT_WAIT && duration == quiet.duration &&
           line_news == quiet.line_news && ocs_this_thread.calls == quiet.counts.calls &&
           ocs_this_thread.clock_reads != quiet.counts.clock_reads &&
           RAW(gettid, 0, 0, 0, 0) != RAW(getpid, 0, 0, 0, 0);
}

/* Only `exec` can make these descriptors ready, so the thread sleeps until it says so. */
int ocs_poll_lines(ocs_poller *real, struct pollfd *watched, nfds_t count,
                   const struct timespec *duration, const sigset_t *mask) {
    HOLD_SIGNALS(before);
    mask = mask ? mask : &before;
    const _Atomic uint32_t *line_news = &ocs_shared_clock()->line_news;
    int64_t now = ocs_now(), length = ocs_nanoseconds(duration);
    uint32_t first_news = *line_news;
    int64_t since = is_idle(length, first_news) ? quiet.since : now;
    ocs_deadline deadline = {.time = now + length,
                             .flags = OCS_WAIT_FOR_LINES,
                             .idle_until = now + (now - since) / IDLE_SHARE};
    quiet.duration = 0;
    for (;; deadline.idle_until = 0) {
        deadline.subject = *line_news;
        int ready = real(watched, count, &(struct timespec){0}, mask);
        if (ready != 0) {
            return ready;
        }
        if (ocs_now() >= deadline.time) {
            quiet = (quiet_spell){since, length, first_news, ocs_this_thread};
            return 0;
        }
        if (ocs_sleep(deadline, mask) != 0) {
            return ocs_failure(EINTR);
        }
    }
}

/* ---- Attributes. Their sockets can show an edge only as something to read. ---- */

/* Linux ignores this bit, so it can mark the entries whose `events` we have added to. */
#define ADDED POLLMSG

int ocs_poll_attributes(ocs_poller *real, struct pollfd *watched, nfds_t count,
                        const struct timespec *duration, const sigset_t *mask) {
    for (struct pollfd *entry = watched; entry < watched + count; entry++) {
        if ((entry->events & (POLLPRI | POLLRDNORM | ADDED)) == POLLPRI &&
            ocs_is_file_of_kind(entry->fd, OCS_FILE_ATTRIBUTE)) {
            entry->events |= POLLRDNORM | ADDED;
        }
    }
    int ready = real(watched, count, duration, mask);
    for (struct pollfd *entry = watched; entry < watched + count; entry++) {
        if ((entry->events & ADDED) && ocs_is_file_of_kind(entry->fd, OCS_FILE_ATTRIBUTE)) {
            entry->events &= ~(POLLRDNORM | ADDED);
            if (entry->revents & POLLRDNORM) {
                entry->revents = (short)((entry->revents & ~POLLRDNORM) | POLLPRI | POLLERR);
            }
        }
    }
    return ready;
}

/* `sets` are for reading, writing and errors. An attribute is moved from the last to the first. */
int ocs_select_attributes(ocs_selector *real, int count, fd_set *const *sets,
                          const struct timespec *duration, const sigset_t *mask) {
    fd_set moved, spare, *reads = sets[0] ? sets[0] : &spare;
    FD_ZERO(&moved);
    FD_ZERO(&spare);
    for (int i = 0; i < count && sets[2]; i++) {
        if (FD_ISSET(i, sets[2]) && !FD_ISSET(i, reads) &&
            ocs_is_file_of_kind(i, OCS_FILE_ATTRIBUTE)) {
            FD_SET(i, &moved);
            FD_SET(i, reads);
        }
    }
    int ready = real(count, reads, sets[1], sets[2], duration, mask);
    for (int i = 0; i < count && sets[2]; i++) {
        if (FD_ISSET(i, &moved) && FD_ISSET(i, reads)) {
            FD_CLR(i, reads);
            FD_SET(i, sets[2]);
        }
    }
    return ready;
}

/* The event then comes as EPOLLIN, since epoll_wait cannot know which descriptor it is from. */
STAND_IN(int, epoll_ctl, int epoll, int operation, int descriptor, struct epoll_event *event) {
    if (operation == EPOLL_CTL_DEL || !event || !(event->events & EPOLLPRI) ||
        !ocs_is_file_of_kind(descriptor, OCS_FILE_ATTRIBUTE)) {
        return NEXT(epoll_ctl)(epoll, operation, descriptor, event);
    }
    struct epoll_event readable = {event->events | EPOLLIN, event->data};
    return NEXT(epoll_ctl)(epoll, operation, descriptor, &readable);
}
