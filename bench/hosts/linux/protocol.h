/* What `exec` and the library that it preloads agree on.
 *
 * They share a folder with the clock, a socket, and a tree that stands in for parts of /dev and
 * /sys. Each call is a connection of its own, so threads, forks and signal handlers share nothing.
 * Each open device is a socket too, which lets the real kernel look after dup, fork and close. */
#ifndef OCS_LINUX_PROTOCOL_H
#define OCS_LINUX_PROTOCOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>

/* In the folder. */
#define OCS_LINUX_CLOCK "/clock"
#define OCS_LINUX_SOCKET "/socket"
#define OCS_LINUX_TREE "/root"
#define OCS_LINUX_LIBRARY "/preload.so"

#define OCS_LINUX_FOLDER_SIZE 96
#define OCS_LINUX_NAME_SIZE 256
#define OCS_LINUX_MAX_BYTES 65536

#define OCS_LINUX_BELLS 251

/* A futex that the threads of any process, and `exec`, ring by adding to it. */
typedef struct ocs_linux_bell {
    _Atomic uint32_t rings, listeners;
} ocs_linux_bell;

/* The memory that `exec` shares with every process: the time, in nanoseconds from power-up, and
 * what ends their waits. */
typedef struct ocs_linux_clock {
    _Atomic int64_t now;
    _Atomic int64_t horizon; /* a program may move `now` by itself, but not this far */
    int64_t wall_origin, monotonic_origin;
    uint64_t run;               /* tells this run's open devices from another's */
    _Atomic uint32_t line_news; /* counts edge events, and line requests that begin or end */
    bool has_identity;          /* the tree also stands in for ocs_linux_is_identity's paths */
    ocs_linux_bell bells[OCS_LINUX_BELLS];
} ocs_linux_clock;

typedef enum ocs_linux_file_kind {
    OCS_FILE_NODE,      /* in /dev */
    OCS_FILE_ATTRIBUTE, /* in /sys. A packet in its socket means that it is due to be read. */
    OCS_FILE_LINES      /* a request for GPIO lines. Each packet in its socket is an edge event. */
} ocs_linux_file_kind;

/* The abstract socket address of an open device. */
typedef struct ocs_linux_label {
    sa_family_t family;
    char zeros[5];
    uint8_t kind; /* OCS_FILE_ */
    uint64_t run;
    uint32_t file;
    uint32_t device; /* its major and minor number; 0 unless it is a node in /dev */
} ocs_linux_label;

typedef enum ocs_linux_call_kind {
    OCS_CALL_FIND,  /* the bytes are a path. Gives its device number, or 0 to look in the tree. */
    OCS_CALL_OPEN,  /* the same, with `code` the flags. Gives a descriptor, or 0 for the tree. */
    OCS_CALL_READ,  /* `amount` bytes */
    OCS_CALL_WRITE, /* the same */
    OCS_CALL_IOCTL, /* `code` is the request, and `address` its argument */
    OCS_CALL_SEEK,  /* to `amount`, from where `code` says */
    OCS_CALL_WAIT,  /* until `amount`, as `code` says. There is no answer but the hang-up. */
    OCS_CALL_BYTES, /* what a fetch asked for */
    OCS_CALL_SPAWN, /* the bytes name a program that is about to be run */
    OCS_CALL_FAULT  /* the process is about to die of the signal `code` */
} ocs_linux_call_kind;

enum {
    OCS_WAIT_RELATIVE = 1 << 0,
    OCS_WAIT_POLLED = 1 << 1, /* the thread looks for the hang-up only now and then */
    OCS_WAIT_PACED = 1 << 2,  /* it awaits the world outside, so time must not leap */
    /* It also ends once `line_news` differs from the call's `file`. If the call's `address` is a
     * later time than its `amount`, the thread is idle, and may be left waiting until then. */
    OCS_WAIT_FOR_LINES = 1 << 3,
    OCS_WAIT_BELL = 1 << 4 /* the thread looks for the hang-up when the bell `file` rings */
};

/* A thread that waits for less than this is polling for something. */
#define OCS_LINUX_SHORT_WAIT 1000000

/* The longest that a thread takes to notice the end of a polled wait. */
#define OCS_LINUX_LONGEST_POLL 10000000

/* The signals of a fault or an abort, as against those by which one process ends another. */
#define OCS_FAULT_SIGNALS SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGSYS

/* From the program. The bytes at `address` follow in the same packet, where they can be read. */
typedef struct ocs_linux_call {
    uint32_t kind;
    int32_t thread;
    uint32_t file, code;
    uint64_t address;
    int64_t amount;
} ocs_linux_call;

typedef enum ocs_linux_answer_kind {
    OCS_ANSWER_FETCH, /* send `amount` bytes from `address` */
    OCS_ANSWER_STORE, /* the next packet, of `amount` bytes, goes to `address` */
    /* `amount` is the result, or minus an errno. A descriptor may come with it, whose number is
     * then stored at `address` or, if that is 0, is the result. */
    OCS_ANSWER_DONE
} ocs_linux_answer_kind;

typedef struct ocs_linux_answer {
    uint64_t kind, address;
    int64_t amount;
} ocs_linux_answer;

#define OCS_I2C_MAJOR 89
#define OCS_SPIDEV_MAJOR 153
#define OCS_GPIO_MAJOR 120 /* the kernel's is not fixed; this one is kept for local use */

/* The beginning of the `index`th path that the program never sees the real thing of; or NULL. */
static inline const char *ocs_linux_covered_path(size_t index) {
    static const char *const paths[] = {"/dev/i2c",
                                        "/dev/spidev",
                                        "/dev/gpio",
                                        "/dev/mem",
                                        "/dev/kmem",
                                        "/dev/port",
                                        "/sys/class/gpio",
                                        "/sys/class/i2c-dev",
                                        "/sys/class/spidev",
                                        "/sys/bus/gpio",
                                        "/sys/module/spidev",
                                        "/sys/dev/char/120:",
                                        NULL};
    return paths[index];
}

/* `path` is absolute, with no "." or doubled "/". */
static inline bool ocs_linux_is_covered(const char *path) {
    const char *start;
    for (size_t i = 0; (start = ocs_linux_covered_path(i)); i++) {
        if (strncmp(path, start, strlen(start)) == 0) {
            return true;
        }
    }
    return false;
}

/* The paths from which programs learn which board they are on. The real ones do no harm. */
static inline bool ocs_linux_is_identity(const char *path) {
    static const char *const paths[] = {"/proc/cpuinfo", "/proc/device-tree",
                                        "/sys/firmware/devicetree", "/sys/class/thermal"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        size_t length = strlen(paths[i]);
        if (strncmp(path, paths[i], length) == 0 && (path[length] == '/' || !path[length])) {
            return true;
        }
    }
    return false;
}

#endif
