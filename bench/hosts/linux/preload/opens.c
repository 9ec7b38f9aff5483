/* Every way to open a file. */
#include "linux/preload/preload.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* A real device under a name of its own, as mknod makes one. */
static bool is_real_device(int at, const char *path) {
    struct stat status = {0};
    int kept = errno;
    bool is_real = false;
    if (RAW(newfstatat, at, path, &status, 0) == 0 && S_ISCHR(status.st_mode)) {
        unsigned high = major(status.st_rdev), low = minor(status.st_rdev);
        char link[64], target[OCS_LINUX_NAME_SIZE] = "";
        snprintf(link, sizeof link, "/sys/dev/char/%u:%u/subsystem", high, low);
        RAW(readlinkat, AT_FDCWD, link, target, sizeof target - 1);
        bool is_memory = high == 1 && (low == 1 || low == 2 || low == 4);
        is_real = is_memory || high == OCS_I2C_MAJOR || high == OCS_SPIDEV_MAJOR ||
                  strstr(target, "gpio");
    }
    errno = kept;
    return is_real;
}

static int open_place(const ocs_place *place, int flags) {
    int descriptor = -1;
    ocs_linux_call call = {
        .kind = OCS_CALL_OPEN, .code = (uint32_t)flags, .address = (uintptr_t)place->name};
    if (!(flags & (O_PATH | O_DIRECTORY)) && ocs_call(call, strlen(place->name), &descriptor) < 0) {
        return -1;
    }
    if (descriptor >= 0) {
        ocs_watch_for_faults();
        RAW(fcntl, descriptor, F_SETFD, flags & O_CLOEXEC ? FD_CLOEXEC : 0, 0);
        RAW(fcntl, descriptor, F_SETFL, flags & O_NONBLOCK, 0);
        return descriptor;
    }
    if ((flags & O_ACCMODE) != O_RDONLY) {
        return RAW(faccessat, AT_FDCWD, place->path, F_OK, 0) == 0 ? ocs_failure(EACCES) : -1;
    }
    return (int)RAW(openat, AT_FDCWD, place->path, flags & ~(O_CREAT | O_TRUNC), 0);
}

/* Whether the C library must not have the path. `descriptor` is then the result. */
static bool takes_over(int at, const char *path, int flags, int *descriptor) {
    ocs_place place;
    bool can_list = !(flags & O_PATH) && (flags & O_ACCMODE) == O_RDONLY;
    unsigned how = (flags & O_NOFOLLOW ? 0 : OCS_FOLLOW) | (can_list ? OCS_LISTING : 0);
    if (ocs_find_place(at, path, how, &place)) {
        *descriptor = open_place(&place, flags);
        return true;
    }
    if (is_real_device(at, path)) {
        *descriptor = ocs_failure(EACCES);
        return true;
    }
    if (place.path[0] && !(flags & O_CREAT)) {
        *descriptor = (int)RAW(openat, AT_FDCWD, place.path, flags, 0);
        return true;
    }
    return false;
}

static mode_t mode_among(int flags, va_list arguments) {
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
}

STAND_IN(int, openat, int at, const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_among(flags, arguments);
    va_end(arguments);
    int descriptor;
    return takes_over(at, path, flags, &descriptor) ? descriptor
                                                    : NEXT(openat)(at, path, flags, mode);
}
ALIAS(openat64, openat);

STAND_IN(int, open, const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_among(flags, arguments);
    va_end(arguments);
    return stand_in_openat(AT_FDCWD, path, flags, mode);
}
ALIAS(open64, open);
ALIAS(__open, open);
ALIAS(__open64, open);

STAND_IN(int, __openat_2, int at, const char *path, int flags) {
    return stand_in_openat(at, path, flags, 0);
}
ALIAS(__openat64_2, __openat_2);

STAND_IN(int, __open_2, const char *path, int flags) {
    return stand_in_openat(AT_FDCWD, path, flags, 0);
}
ALIAS(__open64_2, __open_2);

STAND_IN(int, creat, const char *path, mode_t mode) {
    return stand_in_openat(AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}
ALIAS(creat64, creat);

static int flags_of(const char *mode) {
    int access = mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    int creation = mode[0] == 'r' ? 0 : O_CREAT | (mode[0] == 'a' ? O_APPEND : O_TRUNC);
    return (strchr(mode, '+') ? O_RDWR : access) | creation | (strchr(mode, 'e') ? O_CLOEXEC : 0);
}

STAND_IN(FILE *, fopen, const char *path, const char *mode) {
    int descriptor;
    if (!takes_over(AT_FDCWD, path, flags_of(mode), &descriptor)) {
        return NEXT(fopen)(path, mode);
    }
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && !stream) {
        close(descriptor);
    }
    return stream;
}
ALIAS(fopen64, fopen);

/* Such a stream works on any descriptor, so the new file only has to take the old one's number. */
static FILE *reopen_calling_back(const char *path, int flags, FILE *stream) {
    fflush(stream);
    __fpurge(stream);
    if (path) {
        int descriptor = stand_in_openat(AT_FDCWD, path, flags, 0666);
        if (descriptor < 0) {
            return NULL;
        }
        dup3(descriptor, fileno(stream), flags & O_CLOEXEC);
        close(descriptor);
    }
    rewind(stream);
    return stream;
}

STAND_IN(FILE *, freopen, const char *path, const char *mode, FILE *stream) {
    int flags = flags_of(mode), descriptor;
    if (ocs_calls_back(stream)) {
        return reopen_calling_back(path, flags, stream);
    }
    if (!takes_over(AT_FDCWD, path, flags, &descriptor)) {
        return NEXT(freopen)(path, mode, stream);
    }
    if (descriptor < 0) {
        return NULL;
    }
    stream = NEXT(freopen)("/dev/null", mode, stream);
    if (stream) {
        dup3(descriptor, fileno(stream), flags & O_CLOEXEC);
    }
    close(descriptor);
    return stream;
}
ALIAS(freopen64, freopen);

/* The C library would open the path out of our sight. Our descriptor for it is never closed. */
STAND_IN(int, posix_spawn_file_actions_addopen, posix_spawn_file_actions_t *actions, int number,
         const char *path, int flags, mode_t mode) {
    int descriptor;
    if (!takes_over(AT_FDCWD, path, flags | O_CLOEXEC, &descriptor)) {
        return NEXT(posix_spawn_file_actions_addopen)(actions, number, path, flags, mode);
    }
    return descriptor < 0 ? errno : posix_spawn_file_actions_adddup2(actions, descriptor, number);
}
