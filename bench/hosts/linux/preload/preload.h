/* The library that `exec` preloads. It runs in any thread, in signal handlers and after vfork, so
 * it keeps no table of descriptors, and its calls neither lock nor allocate. */
#ifndef OCS_LINUX_PRELOAD_PRELOAD_H
#define OCS_LINUX_PRELOAD_PRELOAD_H

#include "linux/protocol.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>

/* Defines the C library's function `name`, within which NEXT(name) is the real one. The C name is
 * another, to keep clear of the headers' macros and attributes. The real one is looked up at the
 * start, since a signal handler must not. */
#define STAND_IN(type, name, ...)                                                                  \
    static void *_Atomic next_##name;                                                              \
    __attribute__((constructor)) static void find_##name(void) {                                   \
        ocs_next(&next_##name, #name);                                                             \
    }                                                                                              \
    __attribute__((visibility("default"))) type stand_in_##name(__VA_ARGS__) __asm__(#name);       \
    type stand_in_##name(__VA_ARGS__)
#define NEXT(name) ((__typeof__(&stand_in_##name))ocs_next(&next_##name, #name))
/* Another name for the same function, as open64 is on a 64-bit host. */
#define ALIAS(other, name)                                                                         \
    __attribute__((                                                                                \
        visibility("default"),                                                                     \
        alias(#name))) extern __typeof__(stand_in_##name) stand_in_##other __asm__(#other)

typedef void ocs_function(void);

static inline sigset_t ocs_hold_signals(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static inline void ocs_restore_signals(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* Until the end of the block. `before` is the mask as it was. */
#define HOLD_SIGNALS(before)                                                                       \
    __attribute__((cleanup(ocs_restore_signals), unused)) const sigset_t before = ocs_hold_signals()

/* A thread's own variable that a signal handler may use, since nothing is allocated for it. */
#define PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))

/* ---- link.c ---- */

/* What this thread has done so far. */
typedef struct ocs_thread_counts {
    unsigned calls, clock_reads;
} ocs_thread_counts;

extern PER_THREAD ocs_thread_counts ocs_this_thread;

ocs_function *ocs_next(void *_Atomic *cache, const char *name);
/* The real syscall(). It is no cancellation point. */
long ocs_system_call(long number, long a, long b, long c, long d, long e, long f);
#define RAW(name, a, b, c, d)                                                                      \
    ocs_system_call(SYS_##name, (long)(a), (long)(b), (long)(c), (long)(d), 0, 0)

ocs_linux_clock *ocs_shared_clock(void);
const char *ocs_shared_folder(void);

/* Sends a call with the first `size` bytes at its address. Gives the connection, or -1. */
int ocs_call_begin(ocs_linux_call call, size_t size);
void ocs_call_end(int connection);
/* A whole call, with a result as a system call's. `descriptor`, unless NULL, gets the one that
 * comes with the answer, or -1. */
int64_t ocs_call(ocs_linux_call call, size_t size, int *descriptor);

/* For an address that has been through a message or the arguments of syscall(). */
static inline void *ocs_pointer(uint64_t address) {
    void *pointer;
    memcpy(&pointer, &address, sizeof pointer);
    return pointer;
}

static inline int ocs_failure(int number) {
    errno = number;
    return -1;
}

/* ---- places.c ---- */

typedef struct ocs_place {
    char name[OCS_LINUX_NAME_SIZE]; /* as in "/dev/i2c-1" */
    char
        path[OCS_LINUX_FOLDER_SIZE + sizeof OCS_LINUX_TREE + OCS_LINUX_NAME_SIZE]; /* in the tree */
    uint32_t device;
} ocs_place;

enum {
    OCS_FOLLOW = 1 << 0, /* a last symbolic link */
    OCS_LISTING = 1 << 1 /* /dev itself is ours too */
};

/* Whether `path`, from the folder `at`, leads to something that we stand in for. If it leads to one
 * of the machine's own devices through our listing of /dev, `place->path` is the real one's path.
 * For anything else that is empty. */
bool ocs_find_place(int at, const char *path, unsigned how, ocs_place *place);
/* What to give the C library for `path`. */
const char *ocs_redirect(int at, const char *path, unsigned how, ocs_place *place);
/* Turns a path in the tree into the one that it stands for. */
char *ocs_leave_tree(char *path);

/* ---- faults.c ---- */

/* From now on, `exec` is told if this process faults or aborts. */
void ocs_watch_for_faults(void);

/* ---- files.c ---- */

/* Whether the descriptor is one of our devices. */
bool ocs_find_label(int descriptor, ocs_linux_label *label);
bool ocs_is_file_of_kind(int descriptor, ocs_linux_file_kind kind);

/* ---- streams.c ---- */

/* Whether the stream was opened on an attribute. The C library cannot reopen such a one. */
bool ocs_calls_back(const FILE *stream);

/* ---- clocks.c. Times are in nanoseconds. ---- */

#define OCS_BILLION INT64_C(1000000000)

typedef struct ocs_deadline {
    int64_t time;
    unsigned flags;     /* OCS_WAIT_ */
    uint32_t subject;   /* the `line_news` that is known, or the bell, as the flags say */
    int64_t idle_until; /* for OCS_WAIT_FOR_LINES */
} ocs_deadline;

int64_t ocs_now(void);
bool ocs_is_simulated(clockid_t clock);
bool ocs_is_valid_time(const struct timespec *time);
int64_t ocs_nanoseconds(const struct timespec *time);
struct timespec ocs_timespec(int64_t time);
ocs_deadline ocs_after(const struct timespec *duration);
ocs_deadline ocs_at(clockid_t clock, const struct timespec *time);

/* ---- sleeps.c ---- */

/* `mask` may be NULL. Gives 0, or EINTR. */
int ocs_sleep(ocs_deadline deadline, const sigset_t *mask);
/* Charges the program for something that takes time. */
void ocs_spend(int64_t duration);

/* Waits in real time for at most `slice`, and says whether the thing awaited has come. */
typedef bool ocs_attempt(void *context, const struct timespec *slice);
/* False if the deadline comes first. It leaves errno as the last attempt did. Under OCS_WAIT_BELL
 * the slices are long, and an attempt must return when the bell rings. */
bool ocs_wait(ocs_deadline deadline, ocs_attempt *attempt, void *context);

/* ---- edges.c ---- */

/* The C library's ppoll and pselect, which polls.c hands over. */
typedef int ocs_poller(struct pollfd *watched, nfds_t count, const struct timespec *duration,
                       const sigset_t *mask);
typedef int ocs_selector(int count, fd_set *reads, fd_set *writes, fd_set *errors,
                         const struct timespec *duration, const sigset_t *mask);

/* Whether every descriptor is a request for GPIO lines. The next then does the timed ppoll. */
bool ocs_are_lines(const struct pollfd *watched, nfds_t count);
int ocs_poll_lines(ocs_poller *real, struct pollfd *watched, nfds_t count,
                   const struct timespec *duration, const sigset_t *mask);

/* These do as `real` does, in real time, and show an edge on a sysfs attribute as urgent data. */
int ocs_poll_attributes(ocs_poller *real, struct pollfd *watched, nfds_t count,
                        const struct timespec *duration, const sigset_t *mask);
int ocs_select_attributes(ocs_selector *real, int count, fd_set *const *sets,
                          const struct timespec *duration, const sigset_t *mask);

/* ---- locks.c ---- */

/* Whether these arguments of SYS_futex are a wait with a time-out, which the next then does. */
bool ocs_is_timed_futex(const long *arguments);
long ocs_timed_futex(const long *arguments);

/* ---- timers.c ---- */

void ocs_forget_timer_descriptor(int descriptor);

#endif
