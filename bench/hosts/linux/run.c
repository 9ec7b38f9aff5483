/* Runs the program, and decides when time passes: at once while all of it waits for the clock,
 * not at all while it computes, and at the real pace while it spins or awaits the world outside. */
#include "linux/linux.h"
#include "linux/process/family.h"
#include "linux/process/launch.h"
#include "linux/protocol.h"
#include "linux/server.h"
#include "support/interrupt.h"
#include "support/stopwatch.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

/* Seconds of real time. */
#define FIRST_LOOK 20e-6
#define LATEST_LOOK 5e-3
#define REAL_STEP 10e-3
/* Seconds of CPU time for which a thread may compute before it counts as spinning. */
#define GRACE 1.0
#define STARTING_GRACE 10.0
/* How long children may outlive the program, if no limit is given. */
#define TIME_FOR_CHILDREN (10 * OCS_SECOND)
/* How many of the latest processes that opened a device are remembered. */
#define REMEMBERED_OPENERS 256

typedef struct run {
    const ocs_linux_config *config;
    ocs_session *session;
    ocs_server *server;
    ocs_family *family;
    int signals, interruption;
    pid_t program;
    int status;
    bool has_ended, has_survivors;
    bool reached_limit, has_sent;
    pid_t openers[REMEMBERED_OPENERS]; /* a ring, with 0 for one whose fault has been reported */
    size_t opener_count;
    double quiet_since;
    ocs_error unserved_child; /* why the last such one cannot load the library */
} run;

static pid_t *find_opener(run *r, pid_t process) {
    for (size_t i = 0; i < REMEMBERED_OPENERS; i++) {
        if (r->openers[i] == process) {
            return &r->openers[i];
        }
    }
    return NULL;
}

static void note_opening(void *context, int process) {
    run *r = context;
    if (!find_opener(r, process)) {
        r->openers[r->opener_count++ % REMEMBERED_OPENERS] = process;
    }
}

/* The program's own death is judged by its status, once it has ended. */
static void note_fault(void *context, int process, int number) {
    run *r = context;
    pid_t *opener = find_opener(r, process);
    if (opener) {
        *opener = 0;
    }
    if (process != r->program) {
        char text[120];
        snprintf(text, sizeof text, "a child that had opened the display died of signal %d (%s)",
                 number, strsignal(number));
        ocs_session_crash(r->session, text);
    }
}

static bool has_faulted(int status) {
    static const int faults[] = {OCS_FAULT_SIGNALS};
    bool has = false;
    for (size_t i = 0; i < OCS_COUNT_OF(faults); i++) {
        has |= WIFSIGNALED(status) && WTERMSIG(status) == faults[i];
    }
    return has;
}

static void take_signals(run *r) {
    struct signalfd_siginfo info;
    while (read(r->signals, &info, sizeof info) > 0) {
        r->interruption = info.ssi_signo == SIGCHLD ? r->interruption : (int)info.ssi_signo;
    }
    int status;
    pid_t child;
    while ((child = waitpid(-1, &status, WNOHANG)) > 0) {
        if (child == r->program) {
            r->has_ended = true;
            r->status = status;
            if (r->config->limit == OCS_LINUX_LONGEST_RUN) {
                ocs_server_shorten(r->server,
                                   ocs_server_get_state(r->server).time + TIME_FOR_CHILDREN);
            }
        } else if (has_faulted(status) && find_opener(r, child)) {
            /* An orphan with a handler of its own did not report its fault. */
            note_fault(r, child, WTERMSIG(status));
        }
    }
    r->has_survivors = child == 0;
}

/* False once nothing that is left of the program will run again by itself. */
static bool let_time_pass(run *r) {
    ocs_server_state state = ocs_server_get_state(r->server);
    ocs_activity activity =
        ocs_family_activity(r->family, state.has_opened ? GRACE : STARTING_GRACE);
    double now = ocs_seconds_now();
    bool has_deadline =
        state.has_deadline || (state.has_input && (!r->has_ended || r->has_survivors));
    /* A thread may have blocked on a call that is still to be read. */
    if (activity == OCS_ACTIVITY_WORKING || state.is_waking || ocs_server_serve(r->server, 0)) {
        r->quiet_since = now;
    } else if (activity == OCS_ACTIVITY_BLOCKED && has_deadline && !state.awaits_outside) {
        ocs_server_pass(r->server, OCS_TIME_MAX);
        r->quiet_since = now;
    } else if (activity == OCS_ACTIVITY_BLOCKED && !has_deadline && r->has_ended) {
        return false;
    } else if (now - r->quiet_since >= REAL_STEP) {
        double seconds = now - r->quiet_since;
        ocs_server_pass(r->server, (ocs_time)((seconds < 1 ? seconds : 1) * 1e6) * OCS_US);
        r->quiet_since = now;
    }
    return true;
}

static void serve(run *r) {
    double patience = LATEST_LOOK;
    bool goes_on = true;
    r->quiet_since = ocs_seconds_now();
    while (goes_on && !r->interruption && !ocs_server_get_state(r->server).is_over) {
        if (ocs_server_serve(r->server, patience)) {
            bool is_awaited = r->has_ended || ocs_server_get_state(r->server).has_deadline;
            patience = is_awaited ? FIRST_LOOK : LATEST_LOOK;
            r->quiet_since = ocs_seconds_now();
        } else {
            goes_on = let_time_pass(r);
            patience = 2 * patience < LATEST_LOOK ? 2 * patience : LATEST_LOOK;
        }
        take_signals(r);
    }
    r->reached_limit = goes_on && (!r->has_ended || r->has_survivors);
    r->has_sent = ocs_server_get_state(r->server).has_sent;
}

static void report_exit_status(ocs_session *session, const char *ending) {
    ocs_finding finding = {.rule = OCS_RULE_EXPECT_STATE,
                           .severity = OCS_ERROR,
                           .time = ocs_session_time(session),
                           .format = "the program %s",
                           .arguments = {{.text = ending}},
                           .fix = "See the program's own messages."};
    ocs_session_add_finding(session, &finding);
}

static void judge_ending(const run *r, ocs_linux_summary *summary) {
    ocs_session *session = r->session;
    char *ending = summary->ending, text[OCS_INTERRUPT_TEXT_SIZE];
    size_t room = sizeof summary->ending;
    ocs_session_host_ended(session);
    if (r->has_ended && r->status != 0 && !r->has_sent) {
        ocs_session_hide(session, OCS_HIDES_TRAFFIC, true); /* its death explains the silence */
    }
    if (r->interruption) {
        snprintf(ending, room, "was interrupted");
        ocs_session_interrupt(session, ocs_interrupt_text(r->interruption, text));
        return;
    }
    if (ocs_session_has_stopped(session)) {
        snprintf(ending, room, "was stopped");
        return;
    }
    if (r->reached_limit) {
        ocs_session_reach_limit(session);
    }
    if (!r->has_ended) {
        snprintf(ending, room, "reached the time limit");
    } else if (WIFSIGNALED(r->status)) {
        snprintf(ending, room, "was killed by signal %d (%s)", WTERMSIG(r->status),
                 strsignal(WTERMSIG(r->status)));
        snprintf(text, sizeof text, "the program %s", ending);
        ocs_session_crash(session, text);
    } else if (r->status != 0) {
        snprintf(ending, room, "exited with status %d", WEXITSTATUS(r->status));
        report_exit_status(session, ending);
    } else {
        snprintf(ending, room, "exited%s",
                 r->has_survivors ? ", and its children were ended," : "");
    }
}

/* Zero while the display has never been on, or a fault has darkened it, and -1 while it is on. */
static void follow_display(void *context, const ocs_session *session, unsigned events) {
    ocs_time *dark_since = context;
    if (ocs_session_model(session)->controller.reg[OCS_REG_DISPLAY_ON]) {
        *dark_since = -1;
    } else if ((events & OCS_EVENT_RESET) && ocs_session_has_fault(session)) {
        *dark_since = 0;
    } else if (*dark_since < 0) {
        *dark_since = ocs_session_time(session);
    }
}

/* Signals come as input on a descriptor, so that they cut any wait short. */
static int hold_signals(sigset_t *before) {
    sigset_t set;
    sigemptyset(&set);
    signal(SIGCHLD, SIG_DFL);
    sigaddset(&set, SIGCHLD);
    ocs_interrupt_add_signals(&set);
    sigprocmask(SIG_BLOCK, &set, before);
    return signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
}

/* Each open device and each waiting thread takes one of ours. */
static void allow_more_descriptors(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

/* A program that is killed cannot put the terminal back itself. */
static void restore_terminal(const struct termios *before) {
    if (tcgetpgrp(STDIN_FILENO) == getpgrp()) {
        tcsetattr(STDIN_FILENO, TCSANOW, before);
    }
}

static void note_thread(void *context, int thread) {
    ocs_family_note(((run *)context)->family, thread);
}

static void note_spawn(void *context, int thread, const char *name) {
    run *r = context;
    ocs_linux_check_child(r->config->program, thread, name, &r->unserved_child);
}

/* Many programs run a static helper, such as ldconfig, so one is named only if nothing else
 * opened a device. */
static void make_remarks(const run *r, char *remarks) {
    ocs_server_remarks(r->server, remarks);
    size_t used = strlen(remarks);
    if (r->unserved_child.text[0] && !ocs_server_get_state(r->server).has_opened) {
        snprintf(remarks + used, OCS_REMARKS_SIZE - used, "Its child %s\n", r->unserved_child.text);
    }
}

static bool start(run *r, ocs_session *session, const sigset_t *mask, ocs_error *error) {
    const ocs_linux_config *config = r->config;
    if (r->signals < 0) {
        return ocs_fail_errno(error, "signalfd");
    }
    r->family = ocs_family_open(error);
    r->server = r->family
                    ? ocs_server_open(session, config->board, config->limit, r->signals, error)
                    : NULL;
    if (!r->server) {
        return false;
    }
    ocs_server_follow(r->server,
                      (ocs_server_follower){r, note_thread, note_spawn, note_opening, note_fault});
    r->program = ocs_linux_launch(config->program, ocs_server_folder(r->server), config->output,
                                  mask, error);
    allow_more_descriptors();
    return r->program > 0;
}

bool ocs_linux_run(const ocs_linux_config *config, ocs_session *session, ocs_linux_summary *summary,
                   ocs_error *error) {
    *summary = (ocs_linux_summary){0};
    ocs_session_observe(session,
                        (ocs_observer){.context = &summary->dark_since, .event = follow_display});
    struct termios terminal;
    bool has_terminal = tcgetattr(STDIN_FILENO, &terminal) == 0;
    sigset_t mask;
    run r = {.config = config, .session = session, .signals = hold_signals(&mask)};
    r.interruption = ocs_interrupt_signal();
    bool has_started = start(&r, session, &mask, error);
    if (has_started) {
        serve(&r);
        make_remarks(&r, summary->remarks);
    }
    ocs_family_close(r.family);
    ocs_server_close(r.server);
    if (has_terminal && !r.has_ended) {
        restore_terminal(&terminal);
    }
    if (r.signals >= 0) {
        close(r.signals);
    }
    sigprocmask(SIG_SETMASK, &mask, NULL);
    summary->time = ocs_session_time(session);
    if (r.interruption) {
        raise(r.interruption); /* the caller holds it back until the reports are written */
    }
    judge_ending(&r, summary);
    return has_started;
}
