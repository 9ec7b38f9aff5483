#include "cli/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

typedef struct pool {
    const ocs_pool_tasks *tasks;
    pthread_mutex_t lock;
    pthread_cond_t task_done;
    size_t next;
    bool *is_done;
} pool;

size_t ocs_core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static void *work(void *argument) {
    pool *shared = argument;
    pthread_mutex_lock(&shared->lock);
    while (shared->next < shared->tasks->count) {
        size_t index = shared->next++;
        pthread_mutex_unlock(&shared->lock);
        shared->tasks->work(shared->tasks->context, index);
        pthread_mutex_lock(&shared->lock);
        shared->is_done[index] = true;
        pthread_cond_signal(&shared->task_done);
    }
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

static void await(pool *shared, size_t index) {
    pthread_mutex_lock(&shared->lock);
    while (!shared->is_done[index]) {
        pthread_cond_wait(&shared->task_done, &shared->lock);
    }
    pthread_mutex_unlock(&shared->lock);
}

bool ocs_pool_run(const ocs_pool_tasks *tasks, size_t threads, ocs_error *error) {
    pool shared = {tasks, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0,
                   calloc(tasks->count + 1, sizeof(bool))};
    if (!shared.is_done) {
        return ocs_fail_memory(error);
    }
    pthread_t workers[OCS_MAX_THREADS];
    size_t started = 0;
    while (threads > 1 && started < threads && started < OCS_MAX_THREADS &&
           pthread_create(&workers[started], NULL, work, &shared) == 0) {
        started++;
    }
    for (size_t index = 0; index < tasks->count; index++) {
        if (started > 0) {
            await(&shared, index);
        } else {
            tasks->work(tasks->context, index);
        }
        tasks->report(tasks->context, index);
    }
    while (started > 0) {
        pthread_join(workers[--started], NULL);
    }
    free(shared.is_done);
    return true;
}
