/* Answers the program's calls, and keeps its clock and the waits on it. */
#ifndef OCS_LINUX_SERVER_H
#define OCS_LINUX_SERVER_H

#include "linux/kernel/kernel.h"

typedef struct ocs_server ocs_server;

/* Makes the shared folder. `interrupt` is a descriptor whose input cuts any wait of ours short. */
ocs_server *ocs_server_open(ocs_session *session, const ocs_linux_board *board, ocs_time limit,
                            int interrupt, ocs_error *error);
/* Brings the session up to the end, and removes the folder. NULL is allowed. */
void ocs_server_close(ocs_server *server);
const char *ocs_server_folder(const ocs_server *server);

/* Takes what comes within `seconds` of real time. False if nothing did. */
bool ocs_server_serve(ocs_server *server, double seconds);

typedef struct ocs_server_state {
    ocs_time time;
    bool is_over;        /* the limit is reached, or the session has stopped */
    bool has_deadline;   /* some thread waits for a time */
    bool has_input;      /* --input has a change to come */
    bool is_waking;      /* one whose time has come may not have noticed yet */
    bool awaits_outside; /* so time must not leap */
    bool has_opened;     /* a device, at some time */
    bool has_sent;       /* or has tried to */
} ocs_server_state;

ocs_server_state ocs_server_get_state(ocs_server *server);
/* Lets time pass, but no further than the next deadline, input or the limit. */
void ocs_server_pass(ocs_server *server, ocs_time duration);
/* Brings the limit forward to `limit`, if it is later. */
void ocs_server_shorten(ocs_server *server, ocs_time limit);

typedef struct ocs_server_follower {
    void *context;
    void (*thread)(void *context, int thread); /* it uses a device, or waits a time out */
    void (*spawn)(void *context, int thread, const char *name);
    void (*opening)(void *context, int process);           /* it has opened a device */
    void (*fault)(void *context, int process, int signal); /* it is about to die of that signal */
} ocs_server_follower;

void ocs_server_follow(ocs_server *server, ocs_server_follower follower);
void ocs_server_remarks(const ocs_server *server, char *remarks);

#endif
