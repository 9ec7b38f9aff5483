#include "linux/server.h"

#include "linux/folder.h"
#include "support/stopwatch.h"

#include <limits.h>
#include <linux/futex.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#define MAX_CONNECTIONS 2048
/* A thread that has not noticed its deadline by then is blocked on something else. */
#define WAKING_SECONDS (3e-9 * OCS_LINUX_LONGEST_POLL)

typedef struct connection {
    int socket, thread;
    enum {
        CALLING,
        WAITING,
        WAKING,
        CLOSED
    } stage;
    uint32_t flags; /* OCS_WAIT_ */
    ocs_time deadline;
    ocs_time asked;   /* the thread's own deadline, which is earlier if it is idle */
    uint32_t subject; /* the `line_news` that the thread knows, or its bell */
    double woken_at;
} connection;

struct ocs_server {
    ocs_linux_folder folder;
    ocs_kernel *kernel;
    ocs_wires *wires;
    ocs_time limit;
    int interrupt;
    bool has_opened;
    ocs_server_follower follower;
    connection connections[MAX_CONNECTIONS];
    size_t count;
    ocs_caller caller;
    struct pollfd watched[MAX_CONNECTIONS + 2 + OCS_MAX_FILES];
};

static ocs_time clamp(ocs_time time, ocs_time least, ocs_time most) {
    time = time < most ? time : most;
    return time > least ? time : least;
}

static ocs_time from_nanoseconds(int64_t time) {
    return clamp(time, 0, OCS_TIME_MAX / OCS_NS) * OCS_NS;
}

static ocs_time end_of_run(const ocs_server *server) {
    return ocs_board_stop_time(&server->wires->board, server->limit);
}

static ocs_time next_stop(const ocs_server *server) {
    ocs_time stop = clamp(ocs_kernel_next_input(server->kernel), 0, end_of_run(server));
    for (const connection *c = server->connections; c < server->connections + server->count; c++) {
        stop = c->stage == WAITING && c->deadline < stop ? c->deadline : stop;
    }
    return stop;
}

/* The program moves the clock a little when it reads it, and we move it by the wires' time. */
static void agree_on_time(ocs_server *server) {
    ocs_linux_clock *clock = server->folder.clock;
    int64_t theirs = atomic_load(&clock->now), ours = (server->wires->time + OCS_NS - 1) / OCS_NS;
    while (theirs < ours && !atomic_compare_exchange_weak(&clock->now, &theirs, ours)) {
    }
    server->wires->time = clamp(from_nanoseconds(theirs), server->wires->time, end_of_run(server));
    ocs_kernel_take_inputs(server->kernel);
    atomic_store(&clock->horizon, next_stop(server) / OCS_NS);
}

static bool is_over(const ocs_server *server) {
    return server->wires->time >= end_of_run(server) ||
           ocs_session_has_stopped(server->wires->board.session);
}

ocs_server *ocs_server_open(ocs_session *session, const ocs_linux_board *board, ocs_time limit,
                            int interrupt, ocs_error *error) {
    ocs_server *server = calloc(1, sizeof *server);
    if (!server) {
        ocs_fail_memory(error);
        return NULL;
    }
    if (!ocs_linux_folder_make(&server->folder, board, error) ||
        !(server->kernel =
              ocs_kernel_open(session, board, server->folder.path, server->folder.clock, error))) {
        ocs_server_close(server);
        return NULL;
    }
    server->wires = ocs_kernel_wires(server->kernel);
    server->limit = limit;
    server->interrupt = interrupt;
    agree_on_time(server);
    return server;
}

static void hang_up(connection *c) {
    if (c->stage != CLOSED) {
        close(c->socket);
        c->stage = CLOSED;
    }
}

void ocs_server_close(ocs_server *server) {
    if (!server) {
        return;
    }
    for (size_t i = 0; i < server->count; i++) {
        hang_up(&server->connections[i]);
    }
    if (server->wires) {
        ocs_wires_finish(server->wires);
    }
    ocs_kernel_close(server->kernel);
    ocs_linux_folder_remove(&server->folder);
    free(server);
}

const char *ocs_server_folder(const ocs_server *server) {
    return server->folder.path;
}

void ocs_server_follow(ocs_server *server, ocs_server_follower follower) {
    server->follower = follower;
}

static void note_thread(const ocs_server *server, int thread) {
    if (server->follower.thread) {
        server->follower.thread(server->follower.context, thread);
    }
}

static void note_spawn(const ocs_server *server, const ocs_caller *caller) {
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)caller->size, (const char *)caller->bytes);
    if (server->follower.spawn) {
        server->follower.spawn(server->follower.context, caller->call.thread, name);
    }
}

static pid_t process_of(const connection *c) {
    struct ucred peer = {0};
    getsockopt(c->socket, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
    return peer.pid;
}

static void note_opening(ocs_server *server, const connection *c) {
    server->has_opened = true;
    if (server->follower.opening) {
        server->follower.opening(server->follower.context, process_of(c));
    }
}

static void note_fault(const ocs_server *server, const connection *c, uint32_t number) {
    if (server->follower.fault && number < NSIG) {
        server->follower.fault(server->follower.context, process_of(c), (int)number);
    }
}

static void catch_up(ocs_server *server) {
    do {
        agree_on_time(server);
    } while (!is_over(server) && ocs_kernel_catch_up(server->kernel));
}

static void begin_wait(ocs_server *server, connection *c, const ocs_linux_call *call) {
    ocs_time now = server->wires->time;
    c->stage = WAITING;
    c->flags = call->code;
    c->deadline = from_nanoseconds(call->amount) + (c->flags & OCS_WAIT_RELATIVE ? now : 0);
    c->asked = c->deadline;
    c->subject = call->file;
    if (c->flags & OCS_WAIT_FOR_LINES) {
        c->deadline = clamp(from_nanoseconds((int64_t)call->address), c->asked, OCS_TIME_MAX);
    } else if (c->deadline - now < OCS_LINUX_SHORT_WAIT * OCS_NS) {
        /* This thread may be polling for an idle one to take its turn, as lgpio does. */
        for (size_t i = 0; i < server->count; i++) {
            server->connections[i].deadline = server->connections[i].asked;
        }
    }
}

/* Once the run is over, callers are left waiting, so that none goes on to report a failure. */
static void take_call(ocs_server *server, connection *c) {
    ocs_caller *caller = &server->caller;
    if (c->stage != CALLING || !ocs_caller_receive(caller, c->socket, server->interrupt)) {
        hang_up(c);
        return;
    }
    catch_up(server);
    c->thread = caller->call.thread;
    if (caller->call.kind == OCS_CALL_WAIT) {
        begin_wait(server, c, &caller->call);
    } else if (caller->call.kind == OCS_CALL_SPAWN) {
        note_spawn(server, caller);
        ocs_caller_answer(caller, 0);
        hang_up(c);
    } else if (caller->call.kind == OCS_CALL_FAULT && !is_over(server)) {
        ocs_wires_settle(server->wires);
        note_fault(server, c, caller->call.code);
        ocs_caller_answer(caller, 0);
        hang_up(c);
    } else if (!is_over(server)) {
        int64_t result = ocs_kernel_serve(server->kernel, caller);
        if (caller->gift >= 0) {
            note_opening(server, c);
        }
        if (server->wires->board.batched > 0) {
            ocs_wires_settle(server->wires); /* so that the call's findings come at once */
        }
        if (ocs_session_has_stopped(server->wires->board.session) && caller->gift < 0) {
            return;
        }
        agree_on_time(server);
        ocs_caller_answer(caller, result);
        note_thread(server, c->thread);
        hang_up(c);
    }
}

static bool is_due(const ocs_server *server, const connection *c) {
    return c->deadline <= server->wires->time ||
           ((c->flags & OCS_WAIT_FOR_LINES) && c->subject != server->folder.clock->line_news);
}

static void ring(ocs_linux_bell *bell) {
    bell->rings++;
    syscall(SYS_futex, &bell->rings, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

static void wake_and_sweep(ocs_server *server) {
    size_t kept = 0;
    for (connection *c = server->connections; c < server->connections + server->count; c++) {
        if (c->stage == WAITING && is_due(server, c) && !is_over(server)) {
            c->stage = WAKING;
            c->woken_at = ocs_seconds_now();
            agree_on_time(server);
            note_thread(server, c->thread);
            shutdown(c->socket, SHUT_WR);
            if (c->flags & OCS_WAIT_BELL) {
                ring(&server->folder.clock->bells[c->subject % OCS_LINUX_BELLS]);
            }
        }
        if (c->stage == WAKING && !(c->flags & OCS_WAIT_POLLED)) {
            hang_up(c);
        }
    }
    for (size_t i = 0; i < server->count; i++) {
        if (server->connections[i].stage != CLOSED) {
            server->connections[kept++] = server->connections[i];
        }
    }
    server->count = kept;
}

bool ocs_server_serve(ocs_server *server, double seconds) {
    size_t count = server->count;
    struct pollfd *watched = server->watched, *listener = &watched[count];
    for (size_t i = 0; i < count; i++) {
        watched[i] = (struct pollfd){server->connections[i].socket, POLLIN, 0};
    }
    *listener = (struct pollfd){server->folder.listener, count < MAX_CONNECTIONS ? POLLIN : 0, 0};
    watched[count + 1] = (struct pollfd){server->interrupt, POLLIN, 0};
    size_t all = count + 2 + ocs_kernel_watch(server->kernel, watched + count + 2);
    bool has_news = ppoll(watched, all, &(struct timespec){0, (long)(seconds * 1e9)}, NULL) != 0;
    for (size_t i = 0; i < count; i++) {
        if (watched[i].revents) {
            take_call(server, &server->connections[i]);
        }
    }
    int accepted = listener->revents ? accept4(listener->fd, NULL, NULL, SOCK_CLOEXEC) : -1;
    if (accepted >= 0) {
        server->connections[server->count++] = (connection){.socket = accepted, .stage = CALLING};
    }
    catch_up(server);
    wake_and_sweep(server);
    return has_news;
}

ocs_server_state ocs_server_get_state(ocs_server *server) {
    ocs_server_state state = {.time = server->wires->time,
                              .is_over = is_over(server),
                              .has_input = ocs_kernel_next_input(server->kernel) < OCS_TIME_MAX,
                              .has_opened = server->has_opened,
                              .has_sent = ocs_kernel_has_sent(server->kernel)};
    for (const connection *c = server->connections; c < server->connections + server->count; c++) {
        state.has_deadline |= c->stage == WAITING;
        state.awaits_outside |= c->stage == WAITING && (c->flags & OCS_WAIT_PACED);
        state.is_waking |= c->stage == WAKING && ocs_seconds_now() - c->woken_at < WAKING_SECONDS;
    }
    return state;
}

void ocs_server_pass(ocs_server *server, ocs_time duration) {
    ocs_time now = server->wires->time;
    server->wires->time = now + clamp(next_stop(server) - now, 0, duration);
    agree_on_time(server);
    wake_and_sweep(server);
}

void ocs_server_shorten(ocs_server *server, ocs_time limit) {
    server->limit = limit < server->limit ? limit : server->limit;
}

void ocs_server_remarks(const ocs_server *server, char *remarks) {
    ocs_kernel_remarks(server->kernel, remarks);
}
