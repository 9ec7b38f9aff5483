/* Timed waits on semaphores, which all of Python's locks and events are. gpiozero has a thread in
 * one for each button, so these do not poll: the thread sleeps until a post, or `exec`, rings. */
#include "linux/preload/preload.h"

#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>

/* The place within a page is the same in each process that shares the semaphore. Semaphores that
 * share a bell cost a needless look at worst. */
static uint32_t bell_number(const sem_t *semaphore) {
    const uintptr_t least_page = 4096;
    return (uint32_t)((uintptr_t)semaphore % least_page % OCS_LINUX_BELLS);
}

STAND_IN(int, sem_post, sem_t *semaphore) {
    ocs_linux_bell *bell = &ocs_shared_clock()->bells[bell_number(semaphore)];
    int result = NEXT(sem_post)(semaphore);
    atomic_thread_fence(memory_order_seq_cst); /* a listener who comes later sees the post */
    if (result == 0 && bell->listeners > 0) {
        bell->rings++;
        RAW(futex, &bell->rings, FUTEX_WAKE, INT_MAX, 0);
    }
    return result;
}

typedef struct listener {
    sem_t *semaphore;
    ocs_linux_bell *bell;
    uint32_t rings; /* before the last look at the semaphore and the deadline */
    int result;     /* 0, or an errno */
} listener;

/* The wait is a cancellation point, as the C library's own is. */
static bool is_interrupted(const listener *l, const struct timespec *slice) {
    int type;
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &type); /* NOLINT(cert-pos47-c) */
    bool is = RAW(futex, &l->bell->rings, FUTEX_WAIT, l->rings, slice) < 0 && errno == EINTR;
    pthread_setcanceltype(type, NULL);
    return is;
}

static bool try_semaphore(void *context, const struct timespec *slice) {
    listener *l = context;
    bool has_signal = ocs_nanoseconds(slice) > 0 && is_interrupted(l, slice);
    l->rings = l->bell->rings;
    l->result = sem_trywait(l->semaphore) == 0 ? 0 : has_signal ? EINTR : ETIMEDOUT;
    return l->result != ETIMEDOUT;
}

static void stop_listening(const listener *l) {
    l->bell->listeners--;
}

STAND_IN(int, sem_clockwait, sem_t *semaphore, clockid_t clock, const struct timespec *end) {
    if (!end || end->tv_nsec < 0 || end->tv_nsec >= OCS_BILLION) {
        return NEXT(sem_clockwait)(semaphore, clock, end);
    }
    pthread_testcancel();
    ocs_deadline deadline = ocs_at(clock, end->tv_sec < 0 ? &(struct timespec){0} : end);
    deadline.flags |= OCS_WAIT_BELL;
    deadline.subject = bell_number(semaphore);
    __attribute__((cleanup(stop_listening)))
    listener l = {.semaphore = semaphore, .bell = &ocs_shared_clock()->bells[deadline.subject]};
    l.bell->listeners++;
    int kept = errno;
    ocs_wait(deadline, try_semaphore, &l);
    errno = kept;
    return l.result ? ocs_failure(l.result) : 0;
}

STAND_IN(int, sem_timedwait, sem_t *semaphore, const struct timespec *end) {
    return stand_in_sem_clockwait(semaphore, CLOCK_REALTIME, end);
}
