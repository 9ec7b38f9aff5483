/* Reads what /proc says of processes and threads, both of which Linux calls tasks. */
#ifndef OCS_LINUX_PROCESS_TASKS_H
#define OCS_LINUX_PROCESS_TASKS_H

#include <dirent.h>
#include <stdbool.h>

typedef struct ocs_task {
    char state;
    long parent, ticks; /* the parent of its process, and its CPU time */
} ocs_task;

/* The id that the machine gave out last; 0 if that cannot be told. */
long ocs_newest_task_id(void);
bool ocs_find_task(long id, ocs_task *found);

/* NULL if the process has gone. */
DIR *ocs_list_threads(long process);
/* The next id in that listing or in /proc, either of which may be NULL. After the last it gives 0,
 * and closes the listing. */
long ocs_next_task(DIR *listing, ocs_task *found);

/* A thread that is looked at each time that the clock is to leap. To open its files would take most
 * of that time, so they may be kept open. */
typedef struct ocs_thread {
    long process, id;
    int stat, schedstat;        /* or -1 */
    unsigned long blocked_runs; /* its `runs` when it was last found blocked; or 0 */
} ocs_thread;

typedef struct ocs_thread_state {
    ocs_task task;
    bool is_blocked;
    unsigned long runs; /* changes whenever it has run; 0 where the kernel does not count that */
} ocs_thread_state;

ocs_thread ocs_thread_open(long process, long id, bool keeps_files);
void ocs_thread_close(ocs_thread *thread);
/* False if it has gone. */
bool ocs_thread_look(ocs_thread *thread, ocs_thread_state *state);

#endif
