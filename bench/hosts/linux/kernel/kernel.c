/* Open files, and the calls on them. */
#include "linux/kernel/drivers.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* What a system call is taken to cost: enough that it breaks no AC limit by itself. */
#define CALL_TIME (10 * OCS_US)

ocs_kernel *ocs_kernel_open(ocs_session *session, const ocs_linux_board *board, const char *folder,
                            ocs_linux_clock *clock, ocs_error *error) {
    ocs_kernel *kernel = calloc(1, sizeof *kernel);
    if (!kernel || !ocs_wires_open(&kernel->wires, session, board)) {
        free(kernel);
        ocs_fail_memory(error);
        return NULL;
    }
    kernel->board = board;
    kernel->clock = clock;
    ocs_gpio_inputs_open(kernel);
    snprintf(kernel->tree, sizeof kernel->tree, "%s" OCS_LINUX_TREE, folder);
    if (!ocs_tree_plant(kernel)) {
        ocs_fail_errno(error, kernel->tree);
        ocs_kernel_close(kernel);
        return NULL;
    }
    return kernel;
}

void ocs_kernel_close(ocs_kernel *kernel) {
    if (!kernel) {
        return;
    }
    for (size_t i = 0; i < kernel->file_count; i++) {
        close(kernel->files[i].socket);
    }
    ocs_wires_close(&kernel->wires);
    free(kernel);
}

ocs_wires *ocs_kernel_wires(ocs_kernel *kernel) {
    return &kernel->wires;
}

bool ocs_kernel_connects(ocs_kernel *kernel, const ocs_file *file) {
    bool reaches = ocs_linux_board_reaches(kernel->board, file->node);
    if (!reaches) {
        kernel->stray_node = file->node;
    }
    kernel->has_transferred = true;
    return reaches;
}

/* To claim a line, or to choose an SPI mode, moves the clock too, but only once or twice. */
bool ocs_kernel_has_sent(const ocs_kernel *kernel) {
    const unsigned edges_of_set_up = 4;
    return kernel->has_transferred || kernel->wires.clock_edges > edges_of_set_up;
}

ocs_file *ocs_kernel_give_file(ocs_kernel *kernel, ocs_caller *caller, const ocs_file *model) {
    int ends[2], on = 1;
    if (kernel->file_count == OCS_MAX_FILES ||
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        return NULL;
    }
    ocs_linux_label label = {.family = AF_UNIX,
                             .kind = (uint8_t)model->driver->kind,
                             .run = kernel->clock->run,
                             .file = ++kernel->last_id,
                             .device = ocs_node_device(model->node)};
    if (bind(ends[1], (const struct sockaddr *)&label, sizeof label) != 0 ||
        setsockopt(ends[0], SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on) != 0) {
        close(ends[0]);
        close(ends[1]);
        return NULL;
    }
    ocs_file *file = &kernel->files[kernel->file_count++];
    *file = *model;
    file->socket = ends[0];
    file->id = label.file;
    caller->gift = ends[1];
    kernel->clock->line_news += label.kind == OCS_FILE_LINES;
    return file;
}

void ocs_file_queue(const ocs_file *file, const void *bytes, size_t size) {
    send(file->socket, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* A read from within stdio is not seen on a bus, nor on an attribute that is standard input. It
 * gets what the attribute held when it was opened, and then the end of the file, where it would
 * otherwise block for ever. An empty packet reads as that end, and leaves the socket open for
 * edges. */
static void provide_for_stdio(ocs_kernel *kernel, const ocs_file *file) {
    if (file->driver->kind == OCS_FILE_ATTRIBUTE) {
        ocs_file copy = *file;
        int64_t size = file->driver->read(kernel, &copy, kernel->bytes, 64);
        ocs_file_queue(file, kernel->bytes, size > 0 ? (size_t)size : 0);
        ocs_file_queue(file, "", 0);
    } else if (file->driver->read) {
        shutdown(file->socket, SHUT_WR);
    }
}

static int64_t find_or_open(ocs_kernel *kernel, ocs_caller *caller) {
    static const ocs_driver *const drivers[] = {[OCS_NODE_I2C] = &ocs_i2c_driver,
                                                [OCS_NODE_SPIDEV] = &ocs_spidev_driver,
                                                [OCS_NODE_GPIOCHIP] = &ocs_gpiochip_driver};
    char path[OCS_LINUX_NAME_SIZE];
    snprintf(path, sizeof path, "%.*s", (int)caller->size, (const char *)caller->bytes);
    ocs_file model = {.node = ocs_tree_find(kernel, path),
                      .access = (int)caller->call.code & O_ACCMODE};
    if (caller->call.kind == OCS_CALL_FIND) {
        return ocs_node_device(model.node);
    }
    model.driver = drivers[model.node.kind];
    if (!model.driver && !ocs_gpio_sysfs_find(kernel, path, &model)) {
        kernel->wants_registers |= strncmp(path, "/dev/", 5) == 0 && strstr(path, "mem");
        return 0;
    }
    const ocs_file *file = ocs_kernel_give_file(kernel, caller, &model);
    if (file) {
        provide_for_stdio(kernel, file);
    }
    return file ? 0 : -EMFILE;
}

void ocs_kernel_begin_call(ocs_kernel *kernel) {
    kernel->wires.time += CALL_TIME;
    kernel->wires.assumed += CALL_TIME;
}

void ocs_kernel_end_call(ocs_kernel *kernel) {
    if (kernel->staged_mask | kernel->staged_releases) {
        ocs_wires_drive(&kernel->wires, kernel->staged_mask, kernel->staged_levels,
                        kernel->staged_releases);
    }
    kernel->staged_mask = kernel->staged_releases = 0;
    ocs_wires_settle(&kernel->wires);
}

int64_t ocs_kernel_write(ocs_kernel *kernel, ocs_file *file, size_t count) {
    if (file->access == O_RDONLY) {
        return -EBADF;
    }
    return file->driver->write ? file->driver->write(kernel, file, kernel->bytes, count) : -EINVAL;
}

static int64_t read_file(ocs_kernel *kernel, ocs_file *file, const ocs_caller *caller) {
    if (file->access == O_WRONLY) {
        return -EBADF;
    }
    if (!file->driver->read) {
        return -EAGAIN; /* the program waits on the socket, for an edge event */
    }
    int64_t size = file->driver->read(kernel, file, kernel->bytes, (size_t)caller->call.amount);
    ocs_caller_put(caller, kernel->bytes, size > 0 ? (size_t)size : 0);
    return size;
}

static int64_t seek_file(ocs_file *file, const ocs_linux_call *call) {
    if (file->driver->kind != OCS_FILE_ATTRIBUTE) {
        return -ESPIPE;
    }
    int64_t from = call->code == SEEK_CUR ? file->position : 0;
    if (call->amount < -from || call->amount > INT32_MAX - from) {
        return -EINVAL;
    }
    return file->position = from + call->amount;
}

static int64_t use_file(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    size_t count = (size_t)caller->call.amount;
    switch (caller->call.kind) {
    case OCS_CALL_READ:
        return read_file(kernel, file, caller);
    case OCS_CALL_WRITE:
        return ocs_caller_get(caller, kernel->bytes,
                              count < OCS_LINUX_MAX_BYTES ? count : OCS_LINUX_MAX_BYTES)
                   ? ocs_kernel_write(kernel, file, count)
                   : -EFAULT;
    case OCS_CALL_IOCTL:
        return file->driver->ioctl ? file->driver->ioctl(kernel, file, caller) : -ENOTTY;
    case OCS_CALL_SEEK:
        return seek_file(file, &caller->call);
    default:
        return -ENOSYS;
    }
}

int64_t ocs_kernel_serve(ocs_kernel *kernel, ocs_caller *caller) {
    if (caller->call.kind == OCS_CALL_FIND || caller->call.kind == OCS_CALL_OPEN) {
        return find_or_open(kernel, caller);
    }
    ocs_file *file = kernel->files, *end = file + kernel->file_count;
    while (file < end && file->id != caller->call.file) {
        file++;
    }
    ocs_kernel_begin_call(kernel);
    int64_t result = file < end ? use_file(kernel, file, caller) : -EBADF;
    ocs_kernel_end_call(kernel);
    return result;
}
