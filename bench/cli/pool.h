/* Does numbered tasks on several threads, and reports them in order. */
#ifndef OCS_CLI_POOL_H
#define OCS_CLI_POOL_H

#include "support/error.h"

#include <stddef.h>

#define OCS_MAX_THREADS 1024

typedef struct ocs_pool_tasks {
    size_t count;
    void *context;
    void (*work)(void *context, size_t index);   /* on any thread */
    void (*report)(void *context, size_t index); /* on the caller's, in order */
} ocs_pool_tasks;

/* The cores that this process may use. */
size_t ocs_core_count(void);

/* With one thread, each task is reported before the next begins. */
bool ocs_pool_run(const ocs_pool_tasks *tasks, size_t threads, ocs_error *error);

#endif
