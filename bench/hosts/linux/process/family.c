#include "linux/process/family.h"

#include "linux/process/tasks.h"
#include "support/grow.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define MARKS 4096
/* To ask after more new ids than this takes longer than to list all processes. */
#define MOST_NEW_IDS 64
/* So many threads may keep their files open. */
#define MOST_KEPT 128

typedef struct process {
    long id, parent;
} process;

typedef struct process_list {
    process *items;
    size_t count, room;
} process_list;

struct ocs_family {
    process_list members;
    process_list strangers; /* children that we had before, as a shell's >(...) leaves */
    ocs_thread *threads;    /* of the members */
    size_t thread_count, thread_room;
    long newest_id; /* on the whole machine, when the members were last known for sure */
    struct {
        long thread, ticks; /* its CPU time when it was first seen running */
    } marks[MARKS];
};

static bool has(const process_list *list, long id) {
    size_t i = 0;
    while (i < list->count && list->items[i].id != id) {
        i++;
    }
    return i < list->count;
}

static bool add(process_list *list, process item) {
    process *items = ocs_grow(list->items, list->count, &list->room, sizeof *items);
    if (!items) {
        return false;
    }
    list->items = items;
    list->items[list->count++] = item;
    return true;
}

static void find_members(ocs_family *family) {
    process_list all = {0}, *members = &family->members;
    DIR *folder = opendir("/proc");
    ocs_task found;
    for (long id; (id = ocs_next_task(folder, &found));) {
        add(&all, (process){id, found.parent});
    }
    members->count = 0;
    for (size_t i = 0; i <= members->count; i++) {
        long parent = i == 0 ? getpid() : members->items[i - 1].id;
        for (size_t j = 0; j < all.count; j++) {
            if (all.items[j].parent == parent && !has(&family->strangers, all.items[j].id) &&
                !has(members, all.items[j].id)) {
                add(members, all.items[j]);
            }
        }
    }
    free(all.items);
}

static void forget_threads(ocs_family *family) {
    while (family->thread_count > 0) {
        ocs_thread_close(&family->threads[--family->thread_count]);
    }
}

static bool make_room_for_thread(ocs_family *family) {
    ocs_thread *threads =
        ocs_grow(family->threads, family->thread_count, &family->thread_room, sizeof *threads);
    family->threads = threads ? threads : family->threads;
    return threads != NULL;
}

static void find_threads(ocs_family *family) {
    find_members(family);
    forget_threads(family);
    for (size_t i = 0; i < family->members.count; i++) {
        long member = family->members.items[i].id;
        DIR *folder = ocs_list_threads(member);
        ocs_task found;
        for (long id; (id = ocs_next_task(folder, &found));) {
            if (make_room_for_thread(family)) {
                bool keeps_files = family->thread_count < MOST_KEPT;
                family->threads[family->thread_count++] = ocs_thread_open(member, id, keeps_files);
            }
        }
    }
}

/* Whether a thread or process with an id up to `newest` may have joined. An orphan is our child. */
static bool may_have_grown(const ocs_family *family, long newest) {
    bool may = family->newest_id == 0 || newest < family->newest_id ||
               newest > family->newest_id + MOST_NEW_IDS;
    for (long id = family->newest_id + 1; id <= newest && !may; id++) {
        ocs_task found;
        may = ocs_find_task(id, &found) &&
              (found.parent == getpid() || has(&family->members, found.parent));
    }
    return may;
}

ocs_family *ocs_family_open(ocs_error *error) {
    char self[32] = "";
    if (readlink("/proc/self", self, sizeof self - 1) < 0 || strtol(self, NULL, 10) != getpid()) {
        ocs_fail(error, "exec needs /proc, to see when the program waits");
        return NULL;
    }
    ocs_family *family = calloc(1, sizeof *family);
    if (!family) {
        ocs_fail_memory(error);
        return NULL;
    }
    find_members(family);
    family->strangers = family->members;
    family->members = (process_list){0};
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    return family;
}

/* Only children, whose ids cannot pass to another process before we reap them. Theirs are then
 * ours, for the next round. */
static bool kill_children(ocs_family *family) {
    bool killed = false;
    find_members(family);
    for (size_t i = 0; i < family->members.count; i++) {
        process member = family->members.items[i];
        if (member.parent == getpid() && kill((pid_t)member.id, SIGKILL) == 0) {
            killed |= waitpid((pid_t)member.id, NULL, 0) > 0;
        }
    }
    return killed;
}

void ocs_family_close(ocs_family *family) {
    if (!family) {
        return;
    }
    while (kill_children(family)) {
    }
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    forget_threads(family);
    free(family->threads);
    free(family->members.items);
    free(family->strangers.items);
    free(family);
}

void ocs_family_note(ocs_family *family, int thread) {
    family->marks[(unsigned)thread % MARKS].thread = 0;
}

static ocs_activity activity_of(ocs_family *family, long thread, ocs_task found, double grace) {
    size_t place = (size_t)thread % MARKS;
    if (family->marks[place].thread != thread) {
        family->marks[place].thread = thread;
        family->marks[place].ticks = found.ticks;
    }
    double used = (double)(found.ticks - family->marks[place].ticks) / (double)sysconf(_SC_CLK_TCK);
    return used > grace ? OCS_ACTIVITY_SPINNING : OCS_ACTIVITY_WORKING;
}

/* `signature` changes whenever a thread has come, gone or run. */
static ocs_activity look(ocs_family *family, double grace, unsigned long *signature) {
    ocs_activity busiest = OCS_ACTIVITY_BLOCKED;
    *signature = 0;
    for (size_t i = 0; i < family->thread_count; i++) {
        ocs_thread *thread = &family->threads[i];
        ocs_thread_state state;
        if (ocs_thread_look(thread, &state)) {
            ocs_activity activity = state.is_blocked
                                        ? OCS_ACTIVITY_BLOCKED
                                        : activity_of(family, thread->id, state.task, grace);
            busiest = activity > busiest ? activity : busiest;
            *signature = *signature * 1000003 + (unsigned long)thread->id + state.runs;
        }
    }
    return busiest;
}

/* Threads are seen one by one, and one may wake another meanwhile. So two looks must agree. */
ocs_activity ocs_family_activity(ocs_family *family, double grace) {
    unsigned long before, after;
    ocs_activity first = look(family, grace, &before);
    if (first == OCS_ACTIVITY_WORKING) {
        return first;
    }
    long newest = ocs_newest_task_id();
    if (may_have_grown(family, newest)) {
        find_threads(family);
    }
    ocs_activity second = look(family, grace, &after);
    if (second != OCS_ACTIVITY_BLOCKED) {
        return second;
    }
    if (first != second || before != after) {
        return OCS_ACTIVITY_WORKING;
    }
    family->newest_id = newest;
    return second;
}
