/* Calls on descriptors. Those on our devices go to `exec`. */
#include "linux/preload/preload.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

bool ocs_find_label(int descriptor, ocs_linux_label *label) {
    socklen_t size = sizeof *label;
    int kept = errno;
    *label = (ocs_linux_label){0};
    bool is_ours = RAW(getsockname, descriptor, label, &size, 0) == 0 && size == sizeof *label &&
                   label->family == AF_UNIX && label->run == ocs_shared_clock()->run;
    errno = kept;
    return is_ours;
}

bool ocs_is_file_of_kind(int descriptor, ocs_linux_file_kind kind) {
    ocs_linux_label label;
    return ocs_find_label(descriptor, &label) && label.kind == kind;
}

/* One of our devices, as the program has it open. */
typedef struct device {
    int descriptor;
    ocs_linux_label label;
} device;

static bool find_device(int descriptor, device *found) {
    found->descriptor = descriptor;
    return ocs_find_label(descriptor, &found->label);
}

/* Whether the socket had a packet waiting. */
static bool take_packet(const device *d, void *bytes, size_t room) {
    int kept = errno;
    bool has_one = RAW(recvfrom, d->descriptor, bytes, room, MSG_DONTWAIT) >= 0;
    errno = kept;
    return has_one;
}

/* To read an attribute clears its edges. The count is bounded, as the socket may have hung up. */
static void clear_edges(const device *d) {
    const unsigned most_packets = 4096;
    for (unsigned i = 0; i < most_packets && take_packet(d, NULL, 0); i++) {
    }
}

/* Waits for an edge event, and takes as many more as are there and fit. They are all of a size. */
static ssize_t take_events(const device *d, char *bytes, size_t count) {
    ssize_t size = recv(d->descriptor, bytes, count, 0), total = size;
    while (size > 0 && (size_t)(total + size) <= count &&
           take_packet(d, bytes + total, (size_t)size)) {
        total += size;
    }
    return total;
}

/* Reads and writes are cancellation points, which the call to `exec` is not. */
static ssize_t transfer(const device *d, ocs_linux_call_kind kind, const void *bytes,
                        size_t count) {
    pthread_testcancel();
    if (kind == OCS_CALL_READ && d->label.kind == OCS_FILE_ATTRIBUTE) {
        clear_edges(d);
    }
    ocs_linux_call call = {
        .kind = kind, .file = d->label.file, .address = (uintptr_t)bytes, .amount = (int64_t)count};
    ssize_t result = ocs_call(call, kind == OCS_CALL_WRITE ? count : 0, NULL);
    bool awaits_events = result < 0 && errno == EAGAIN && kind == OCS_CALL_READ;
    return awaits_events ? take_events(d, (char *)bytes, count) : result;
}

static off_t seek(const device *d, off_t offset, int whence) {
    ocs_linux_call call = {
        .kind = OCS_CALL_SEEK, .file = d->label.file, .code = (uint32_t)whence, .amount = offset};
    return ocs_call(call, 0, NULL);
}

STAND_IN(ssize_t, read, int descriptor, void *bytes, size_t count) {
    device d;
    return find_device(descriptor, &d) ? transfer(&d, OCS_CALL_READ, bytes, count)
                                       : NEXT(read)(descriptor, bytes, count);
}

STAND_IN(ssize_t, __read_chk, int descriptor, void *bytes, size_t count, size_t room) {
    return count <= room ? stand_in_read(descriptor, bytes, count)
                         : NEXT(__read_chk)(descriptor, bytes, count, room);
}

STAND_IN(ssize_t, write, int descriptor, const void *bytes, size_t count) {
    device d;
    return find_device(descriptor, &d) ? transfer(&d, OCS_CALL_WRITE, bytes, count)
                                       : NEXT(write)(descriptor, bytes, count);
}

/* These drivers know no vectors, so the kernel makes a transfer of each part. */
static ssize_t transfer_each(const device *d, ocs_linux_call_kind kind, const struct iovec *parts,
                             int count) {
    ssize_t total = 0;
    for (int i = 0; i < count; i++) {
        size_t size = parts[i].iov_len;
        ssize_t done = size > 0 ? transfer(d, kind, parts[i].iov_base, size) : 0;
        if (done < 0) {
            return total > 0 ? total : done;
        }
        total += done;
        if ((size_t)done < size) {
            break;
        }
    }
    return total;
}

STAND_IN(ssize_t, readv, int descriptor, const struct iovec *parts, int count) {
    device d;
    return find_device(descriptor, &d) ? transfer_each(&d, OCS_CALL_READ, parts, count)
                                       : NEXT(readv)(descriptor, parts, count);
}

STAND_IN(ssize_t, writev, int descriptor, const struct iovec *parts, int count) {
    device d;
    return find_device(descriptor, &d) ? transfer_each(&d, OCS_CALL_WRITE, parts, count)
                                       : NEXT(writev)(descriptor, parts, count);
}

/* i2c-dev takes an offset and ignores it. */
static bool find_device_at(int descriptor, off_t offset, device *found) {
    bool is_found = find_device(descriptor, found);
    if (is_found) {
        seek(found, offset, SEEK_SET);
    }
    return is_found;
}

STAND_IN(ssize_t, pread, int descriptor, void *bytes, size_t count, off_t offset) {
    device d;
    return find_device_at(descriptor, offset, &d) ? transfer(&d, OCS_CALL_READ, bytes, count)
                                                  : NEXT(pread)(descriptor, bytes, count, offset);
}
ALIAS(pread64, pread);

STAND_IN(ssize_t, __pread_chk, int descriptor, void *bytes, size_t count, off_t offset,
         size_t room) {
    return count <= room ? stand_in_pread(descriptor, bytes, count, offset)
                         : NEXT(__pread_chk)(descriptor, bytes, count, offset, room);
}
ALIAS(__pread64_chk, __pread_chk);

STAND_IN(ssize_t, pwrite, int descriptor, const void *bytes, size_t count, off_t offset) {
    device d;
    return find_device_at(descriptor, offset, &d) ? transfer(&d, OCS_CALL_WRITE, bytes, count)
                                                  : NEXT(pwrite)(descriptor, bytes, count, offset);
}
ALIAS(pwrite64, pwrite);

STAND_IN(off_t, lseek, int descriptor, off_t offset, int whence) {
    device d;
    return find_device(descriptor, &d) ? seek(&d, offset, whence)
                                       : NEXT(lseek)(descriptor, offset, whence);
}
ALIAS(lseek64, lseek);

/* sysfs takes these three, and does nothing. On a device they fail, as they do on its socket. */
STAND_IN(int, fsync, int descriptor) {
    return ocs_is_file_of_kind(descriptor, OCS_FILE_ATTRIBUTE) ? 0 : NEXT(fsync)(descriptor);
}

STAND_IN(int, fdatasync, int descriptor) {
    return ocs_is_file_of_kind(descriptor, OCS_FILE_ATTRIBUTE) ? 0 : NEXT(fdatasync)(descriptor);
}

STAND_IN(int, ftruncate, int descriptor, off_t size) {
    return ocs_is_file_of_kind(descriptor, OCS_FILE_ATTRIBUTE) ? 0
                                                               : NEXT(ftruncate)(descriptor, size);
}
ALIAS(ftruncate64, ftruncate);

STAND_IN(int, ioctl, int descriptor, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    ocs_linux_label label;
    bool is_for_any_file = request == FIONBIO || request == FIOCLEX || request == FIONCLEX;
    if (is_for_any_file || !ocs_find_label(descriptor, &label)) {
        return NEXT(ioctl)(descriptor, request, argument);
    }
    ocs_linux_call call = {.kind = OCS_CALL_IOCTL,
                           .file = label.file,
                           .code = (uint32_t)request,
                           .address = (uintptr_t)argument};
    return (int)ocs_call(call, _IOC_SIZE(request), NULL);
}

STAND_IN(int, close, int descriptor) {
    ocs_forget_timer_descriptor(descriptor);
    return NEXT(close)(descriptor);
}
