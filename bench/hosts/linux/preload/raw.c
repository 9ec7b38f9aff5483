/* syscall(), by which Rust, C++ and GLib wait, libuv looks at files, and some programs do more. */
#include "linux/preload/preload.h"

#include <fcntl.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Each function that is called here is this library's own. */
STAND_IN(long, syscall, long number, ...) {
    long a[6];
    va_list arguments;
    va_start(arguments, number);
    for (size_t i = 0; i < 6; i++) {
        a[i] = va_arg(arguments, long);
    }
    va_end(arguments);
    ocs_linux_label label;
    switch (number) {
#ifdef SYS_open
    case SYS_open:
        return open(ocs_pointer(a[0]), (int)a[1], (mode_t)a[2]);
#endif
    case SYS_openat:
        return openat((int)a[0], ocs_pointer(a[1]), (int)a[2], (mode_t)a[3]);
    case SYS_statx:
        return statx((int)a[0], ocs_pointer(a[1]), (int)a[2], (unsigned)a[3], ocs_pointer(a[4]));
    case SYS_ioctl:
        return ioctl((int)a[0], (unsigned long)a[1], a[2]);
    case SYS_read:
    case SYS_write:
        if (!ocs_find_label((int)a[0], &label)) {
            break;
        }
        return number == SYS_read ? read((int)a[0], ocs_pointer(a[1]), (size_t)a[2])
                                  : write((int)a[0], ocs_pointer(a[1]), (size_t)a[2]);
    case SYS_clock_gettime:
        return clock_gettime((clockid_t)a[0], ocs_pointer(a[1]));
    case SYS_nanosleep:
        return nanosleep(ocs_pointer(a[0]), ocs_pointer(a[1]));
    case SYS_futex:
        if (ocs_is_timed_futex(a)) {
            return ocs_timed_futex(a);
        }
        break;
    default:
        break;
    }
    return ocs_system_call(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
