#include "capture/formats/watchdog.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    LOOKS = 4, /* that must find no progress, in a row */
    DESCRIPTORS = 1024,
    /* 16 GiB of 4 KiB pages: a loop that takes memory and gives it back must end too. */
    MAX_FAULTS_ALONE = 4 << 20
};

static volatile sig_atomic_t was_fed;
static struct {
    off_t furthest[DESCRIPTORS];
    long faults, faults_at_step;
    unsigned idle_looks;
} seen;

static bool got_further(void) {
    bool any = false;
    for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++) {
        off_t place = lseek(descriptor, 0, SEEK_CUR);
        if (place > seen.furthest[descriptor]) {
            seen.furthest[descriptor] = place;
            any = true;
        }
    }
    return any;
}

/* getrusage is a bare system call, and so is safe in a handler. */
static long page_faults(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage); /* NOLINT(bugprone-signal-handler,cert-sig30-c) */
    return usage.ru_minflt + usage.ru_majflt;
}

static void look(int signal_number) {
    (void)signal_number;
    int saved = errno;
    bool has_stepped = got_further() || was_fed;
    long faults = page_faults();
    bool has_filled = faults > seen.faults && faults - seen.faults_at_step < MAX_FAULTS_ALONE;
    was_fed = 0;
    seen.faults = faults;
    seen.faults_at_step = has_stepped ? faults : seen.faults_at_step;
    seen.idle_looks = has_stepped || has_filled ? 0 : seen.idle_looks + 1;
    if (seen.idle_looks == LOOKS) {
        _exit(0);
    }
    errno = saved;
}

void ocs_watchdog_start(unsigned milliseconds) {
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    memset(&seen, 0, sizeof seen);
    seen.faults_at_step = page_faults();
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = look, .sa_flags = SA_RESTART}, NULL);
    long microseconds = 1000L * milliseconds / LOOKS;
    struct timeval interval = {microseconds / 1000000, microseconds % 1000000};
    setitimer(ITIMER_PROF, &(struct itimerval){interval, interval}, NULL);
}

void ocs_watchdog_feed(void) {
    was_fed = 1;
}
