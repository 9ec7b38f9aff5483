#include "linux/process/tasks.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TEXT_SIZE 512

static bool read_text(int file, char *text) {
    ssize_t size = pread(file, text, TEXT_SIZE - 1, 0);
    text[size > 0 ? size : 0] = '\0';
    return size > 0;
}

static bool read_and_close(int file, char *text) {
    if (file < 0) {
        return false;
    }
    bool is_read = read_text(file, text);
    close(file);
    return is_read;
}

static long field(const char *text, unsigned index) {
    for (; text && index > 0; index--) {
        text = strchr(text + 1, ' ');
    }
    return text ? strtol(text, NULL, 10) : 0;
}

/* The task's name comes before its state, and may hold any character. */
static bool parse_stat(const char *text, ocs_task *found) {
    const char *rest = strrchr(text, ')');
    if (!rest || !rest[1]) {
        return false;
    }
    *found = (ocs_task){rest[2], field(rest, 2), field(rest, 12) + field(rest, 13)};
    return true;
}

static bool read_stat(int folder, const char *prefix, long id, ocs_task *found) {
    char path[48], text[TEXT_SIZE];
    snprintf(path, sizeof path, "%s%ld/stat", prefix, id);
    return read_and_close(openat(folder, path, O_RDONLY | O_CLOEXEC), text) &&
           parse_stat(text, found);
}

long ocs_newest_task_id(void) {
    char text[TEXT_SIZE];
    return read_and_close(open("/proc/loadavg", O_RDONLY | O_CLOEXEC), text) ? field(text, 4) : 0;
}

bool ocs_find_task(long id, ocs_task *found) {
    return read_stat(AT_FDCWD, "/proc/", id, found);
}

DIR *ocs_list_threads(long process) {
    char path[48];
    snprintf(path, sizeof path, "/proc/%ld/task", process);
    return opendir(path);
}

long ocs_next_task(DIR *listing, ocs_task *found) {
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        long id = strtol(entry->d_name, NULL, 10);
        if (id > 0 && read_stat(dirfd(listing), "", id, found)) {
            return id;
        }
    }
    if (listing) {
        closedir(listing);
    }
    return 0;
}

static int open_file(const ocs_thread *thread, const char *name) {
    char path[80];
    snprintf(path, sizeof path, "/proc/%ld/task/%ld/%s", thread->process, thread->id, name);
    return open(path, O_RDONLY | O_CLOEXEC);
}

static bool read_file(const ocs_thread *thread, int kept, const char *name, char *text) {
    return kept >= 0 ? read_text(kept, text) : read_and_close(open_file(thread, name), text);
}

ocs_thread ocs_thread_open(long process, long id, bool keeps_files) {
    ocs_thread thread = {.process = process, .id = id};
    thread.stat = keeps_files ? open_file(&thread, "stat") : -1;
    thread.schedstat = keeps_files ? open_file(&thread, "schedstat") : -1;
    return thread;
}

void ocs_thread_close(ocs_thread *thread) {
    if (thread->stat >= 0) {
        close(thread->stat);
    }
    if (thread->schedstat >= 0) {
        close(thread->schedstat);
    }
}

static unsigned long count_runs(const ocs_thread *thread) {
    char text[TEXT_SIZE];
    return read_file(thread, thread->schedstat, "schedstat", text)
               ? (unsigned long)(field(text, 0) + field(text, 2))
               : 0;
}

/* A thread may show as asleep while it still runs, as it does all the while that it reaps a child.
 * To tell its system call, the kernel has to make sure. That need not be asked again until the
 * thread has run. */
static bool is_surely_asleep(ocs_thread *thread, unsigned long runs) {
    if (runs > 0 && runs == thread->blocked_runs) {
        return true;
    }
    char text[TEXT_SIZE];
    bool is = !read_file(thread, -1, "syscall", text) || strncmp(text, "running", 7) != 0;
    thread->blocked_runs = is ? runs : 0;
    return is;
}

bool ocs_thread_look(ocs_thread *thread, ocs_thread_state *state) {
    char text[TEXT_SIZE];
    if (!read_file(thread, thread->stat, "stat", text) || !parse_stat(text, &state->task)) {
        return false;
    }
    char letter = state->task.state;
    state->runs = count_runs(thread);
    state->is_blocked =
        letter == 'S' ? is_surely_asleep(thread, state->runs) : letter == 'Z' || letter == 'T';
    return true;
}
