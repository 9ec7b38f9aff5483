#include "linux/folder.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define NAME "/oledcosim-XXXXXX"

/* The path must fit a socket's address, and LD_PRELOAD cannot quote. */
static bool make_within(ocs_linux_folder *folder, const char *parent) {
    char path[PATH_MAX];
    if (!parent || !realpath(parent, path) || strpbrk(path, " :$") ||
        strlen(path) + sizeof NAME > sizeof folder->path) {
        return false;
    }
    memcpy(path + strlen(path), NAME, sizeof NAME);
    return mkdtemp(path) && memcpy(folder->path, path, strlen(path) + 1);
}

/* Whole seconds, so that a program which sleeps until the next one does the same in each run. */
static int64_t origin(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * INT64_C(1000000000);
}

/* Some waits are told apart by the size of their deadline alone. So the two clocks are either
 * decades apart, or the same. */
static void fix_origins(ocs_linux_clock *clock, int64_t date) {
    const int64_t year_1990 = 631152000, uptime = 60, billion = 1000000000;
    clock->wall_origin = date * billion;
    clock->monotonic_origin = (date < year_1990 ? date : uptime) * billion;
}

static bool make_clock(ocs_linux_folder *folder, const ocs_linux_board *board) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s" OCS_LINUX_CLOCK, folder->path);
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0) {
        return false;
    }
    ocs_linux_clock first = {.wall_origin = origin(CLOCK_REALTIME),
                             .monotonic_origin = origin(CLOCK_MONOTONIC),
                             .has_identity = board->computer->is_pi};
    if (board->has_date) {
        fix_origins(&first, board->date);
    }
    memcpy(&first.run, folder->path + strlen(folder->path) - sizeof first.run, sizeof first.run);
    void *page = write(file, &first, sizeof first) == sizeof first
                     ? mmap(NULL, sizeof first, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                     : MAP_FAILED;
    close(file);
    folder->clock = page == MAP_FAILED ? NULL : page;
    return folder->clock != NULL;
}

static bool make_socket(ocs_linux_folder *folder) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s" OCS_LINUX_SOCKET, folder->path);
    folder->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return folder->listener >= 0 &&
           bind(folder->listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
           listen(folder->listener, SOMAXCONN) == 0;
}

bool ocs_linux_folder_make(ocs_linux_folder *folder, const ocs_linux_board *board,
                           ocs_error *error) {
    *folder = (ocs_linux_folder){.listener = -1};
    if (!make_within(folder, getenv("TMPDIR")) && !make_within(folder, "/tmp")) {
        return ocs_fail_errno(error, "/tmp");
    }
    return (make_clock(folder, board) && make_socket(folder)) ||
           ocs_fail_errno(error, folder->path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void ocs_linux_folder_remove(ocs_linux_folder *folder) {
    if (folder->listener >= 0) {
        close(folder->listener);
    }
    if (folder->clock) {
        munmap(folder->clock, sizeof *folder->clock);
    }
    if (folder->path[0]) {
        nftw(folder->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
}
