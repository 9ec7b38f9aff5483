/* What reaches a file's own socket, unseen by the library: the last close, and writes from within
 * the C library or from a static program. */
#include "linux/kernel/drivers.h"

#include <time.h>
#include <unistd.h>

size_t ocs_kernel_watch(const ocs_kernel *kernel, struct pollfd *watched) {
    for (size_t i = 0; i < kernel->file_count; i++) {
        watched[i] = (struct pollfd){kernel->files[i].socket, POLLIN, 0};
    }
    return kernel->file_count;
}

/* When the first packet in the queue was written; -1 if there is none, as after the last close. */
static int64_t written_at(const ocs_file *file) {
    struct timespec time;
    union {
        struct cmsghdr header;
        char room[CMSG_SPACE(sizeof time)];
    } control;
    struct msghdr message = {.msg_control = &control, .msg_controllen = sizeof control};
    ssize_t size = recvmsg(file->socket, &message, MSG_PEEK | MSG_DONTWAIT);
    if (size < 0 && errno == ECONNRESET) { /* told once, of what stdio has left unread */
        size = recvmsg(file->socket, &message, MSG_PEEK | MSG_DONTWAIT);
    }
    if (size < 0 || message.msg_controllen < CMSG_LEN(sizeof time)) {
        return -1;
    }
    memcpy(&time, CMSG_DATA(&control.header), sizeof time);
    return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

static void release(ocs_kernel *kernel, ocs_file *file) {
    if (file->driver->release) {
        file->driver->release(kernel, file);
    }
    kernel->clock->line_news += file->driver->kind == OCS_FILE_LINES;
    close(file->socket);
    *file = kernel->files[--kernel->file_count];
}

/* The program has already been told that this write succeeded. */
static void take_write(ocs_kernel *kernel, ocs_file *file) {
    ssize_t count =
        recv(file->socket, kernel->bytes, sizeof kernel->bytes, MSG_DONTWAIT | MSG_TRUNC);
    ocs_kernel_begin_call(kernel);
    int64_t result = count > 0 ? ocs_kernel_write(kernel, file, (size_t)count) : 0;
    ocs_kernel_end_call(kernel);
    if (result == -EMSGSIZE) {
        ocs_session_report(kernel->wires.board.session, OCS_RULE_EXPECT_STATE, 1,
                           "the program writes %zd bytes through stdio, and spidev refuses more "
                           "than %u at once",
                           count, kernel->board->spidev_bufsiz);
    }
}

bool ocs_kernel_catch_up(ocs_kernel *kernel) {
    struct pollfd watched[OCS_MAX_FILES];
    size_t count = ocs_kernel_watch(kernel, watched);
    if (poll(watched, count, 0) <= 0) {
        return false;
    }
    ocs_file *first = NULL;
    int64_t earliest = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        int64_t time = watched[i].revents ? written_at(&kernel->files[i]) : INT64_MAX;
        if (time < earliest) {
            earliest = time;
            first = &kernel->files[i];
        }
    }
    if (earliest < 0) {
        release(kernel, first);
    } else if (first) {
        take_write(kernel, first);
    }
    return true;
}
