/* Waits for other threads, with a time-out in simulated time. */
#include "linux/preload/preload.h"

#include <linux/futex.h>
#include <pthread.h>
#include <threads.h>

typedef struct locking {
    int result;
    void *subject, *other;
    unsigned signals;
    /* A wait on `subject` until a real time, which gives 0 or an errno. */
    int (*wait)(struct locking *l, const struct timespec *end);
    ocs_function *next;
} locking;

static bool try_lock(void *context, const struct timespec *slice) {
    locking *l = context;
    struct timespec end = {0};
    RAW(clock_gettime, CLOCK_MONOTONIC, &end, 0, 0);
    end = ocs_timespec(ocs_nanoseconds(&end) + ocs_nanoseconds(slice));
    return (l->result = l->wait(l, &end)) != ETIMEDOUT;
}

static int await(locking l, clockid_t clock, const struct timespec *end) {
    if (!end || end->tv_nsec < 0 || end->tv_nsec >= OCS_BILLION) {
        return l.wait(&l, end);
    }
    ocs_wait(ocs_at(clock, end->tv_sec < 0 ? &(struct timespec){0} : end), try_lock, &l);
    return l.result;
}

static int wait_for_lock(locking *l, const struct timespec *end) {
    return ((int (*)(void *, clockid_t, const struct timespec *))l->next)(l->subject,
                                                                          CLOCK_MONOTONIC, end);
}

/* A function with a clock among its arguments, and its older form on the wall clock. */
#define LOCK(name, older)                                                                          \
    STAND_IN(int, name, void *lock, clockid_t clock, const struct timespec *end) {                 \
        locking l = {.subject = lock, .wait = wait_for_lock, .next = (ocs_function *)NEXT(name)};  \
        return await(l, clock, end);                                                               \
    }                                                                                              \
    STAND_IN(int, older, void *lock, const struct timespec *end) {                                 \
        return stand_in_##name(lock, CLOCK_REALTIME, end);                                         \
    }

LOCK(pthread_mutex_clocklock, pthread_mutex_timedlock)
LOCK(pthread_rwlock_clockrdlock, pthread_rwlock_timedrdlock)
LOCK(pthread_rwlock_clockwrlock, pthread_rwlock_timedwrlock)

static int wait_for_thread(locking *l, const struct timespec *end);

STAND_IN(int, pthread_clockjoin_np, pthread_t thread, void **value, clockid_t clock,
         const struct timespec *end) {
    return await((locking){.subject = &thread, .other = value, .wait = wait_for_thread}, clock,
                 end);
}

static int wait_for_thread(locking *l, const struct timespec *end) {
    return NEXT(pthread_clockjoin_np)(*(pthread_t *)l->subject, l->other, CLOCK_MONOTONIC, end);
}

STAND_IN(int, pthread_timedjoin_np, pthread_t thread, void **value, const struct timespec *end) {
    return stand_in_pthread_clockjoin_np(thread, value, CLOCK_REALTIME, end);
}

/* ---- Condition variables ---- */

/* A signal that comes between two slices finds no waiter, so signals are counted. Variables that
 * share a count cost a spurious wake-up at worst. */
static atomic_uint *signals_of(const void *condition) {
    static atomic_uint counts[4093];
    return &counts[(uintptr_t)condition % (sizeof counts / sizeof *counts)];
}

STAND_IN(int, pthread_cond_signal, void *condition) {
    ++*signals_of(condition);
    return NEXT(pthread_cond_signal)(condition);
}

STAND_IN(int, pthread_cond_broadcast, void *condition) {
    ++*signals_of(condition);
    return NEXT(pthread_cond_broadcast)(condition);
}

static int wait_for_condition(locking *l, const struct timespec *end);

STAND_IN(int, pthread_cond_clockwait, void *condition, void *mutex, clockid_t clock,
         const struct timespec *end) {
    locking l = {.subject = condition,
                 .other = mutex,
                 .signals = *signals_of(condition),
                 .wait = wait_for_condition};
    return await(l, clock, end);
}

static int wait_for_condition(locking *l, const struct timespec *end) {
    int result = NEXT(pthread_cond_clockwait)(l->subject, l->other, CLOCK_MONOTONIC, end);
    return result == ETIMEDOUT && *signals_of(l->subject) != l->signals ? 0 : result;
}

/* The variable's clock cannot be asked for, but the two are decades apart, or the same. */
STAND_IN(int, pthread_cond_timedwait, void *condition, void *mutex, const struct timespec *end) {
    bool is_wall_time = end->tv_sec > ocs_shared_clock()->wall_origin / OCS_BILLION / 2;
    return stand_in_pthread_cond_clockwait(condition, mutex,
                                           is_wall_time ? CLOCK_REALTIME : CLOCK_MONOTONIC, end);
}

/* ---- C11's threads, which glibc builds on the same types ---- */

static int as_c11(int number) {
    if (number == ETIMEDOUT) {
        return thrd_timedout;
    }
    return number == 0 ? thrd_success : thrd_error;
}

STAND_IN(int, cnd_signal, void *condition) {
    return as_c11(stand_in_pthread_cond_signal(condition));
}

STAND_IN(int, cnd_broadcast, void *condition) {
    return as_c11(stand_in_pthread_cond_broadcast(condition));
}

STAND_IN(int, cnd_timedwait, void *condition, void *mutex, const struct timespec *end) {
    return as_c11(stand_in_pthread_cond_clockwait(condition, mutex, CLOCK_REALTIME, end));
}

STAND_IN(int, mtx_timedlock, void *mutex, const struct timespec *end) {
    return as_c11(stand_in_pthread_mutex_timedlock(mutex, end));
}

/* ---- Futexes: the address, the operation, the value, the time-out, and last the bit set ---- */

static long futex_command(const long *arguments) {
    return (int)arguments[1] & FUTEX_CMD_MASK;
}

bool ocs_is_timed_futex(const long *arguments) {
    long command = futex_command(arguments);
    return (command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET) &&
           ocs_is_valid_time(ocs_pointer(arguments[3]));
}

static int wait_for_futex(locking *l, const struct timespec *end) {
    const long *a = l->subject;
    long bits = futex_command(a) == FUTEX_WAIT ? (long)FUTEX_BITSET_MATCH_ANY : a[5];
    long operation = FUTEX_WAIT_BITSET | (a[1] & FUTEX_PRIVATE_FLAG);
    return ocs_system_call(SYS_futex, a[0], operation, a[2], (long)end, 0, bits) < 0 ? errno : 0;
}

long ocs_timed_futex(const long *arguments) {
    const struct timespec *time = ocs_pointer(arguments[3]);
    clockid_t clock = arguments[1] & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    locking l = {.subject = (void *)arguments, .wait = wait_for_futex};
    ocs_wait(futex_command(arguments) == FUTEX_WAIT ? ocs_after(time) : ocs_at(clock, time),
             try_lock, &l);
    return l.result ? ocs_failure(l.result) : 0;
}
