/* The ways to the C library, and to `exec`. */
#include "linux/preload/preload.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/un.h>

#define PROCESS_START 1000000

static char folder[OCS_LINUX_FOLDER_SIZE];
static ocs_linux_clock *_Atomic shared_clock;
PER_THREAD ocs_thread_counts ocs_this_thread;

/* Before glibc 2.36, dlsym gives a function's oldest version. These have newer ones. */
static void *look_up(const char *name) {
    static const char *const versions[][2] = {{"pthread_cond_", "GLIBC_2.3.2"},
                                              {"realpath", "GLIBC_2.3"},
                                              {"timer_", "GLIBC_2.3.3"},
                                              {"posix_spawn", "GLIBC_2.15"},
                                              {"glob", "GLIBC_2.27"}};
    void *found = NULL;
    for (size_t i = 0; i < sizeof versions / sizeof *versions; i++) {
        if (strncmp(name, versions[i][0], strlen(versions[i][0])) == 0) {
            found = dlvsym(RTLD_NEXT, name, versions[i][1]);
        }
    }
    found = found ? found : dlsym(RTLD_NEXT, name);
    dlerror(); /* the program must not find an error of ours there */
    return found;
}

ocs_function *ocs_next(void *_Atomic *cache, const char *name) {
    union {
        void *object;
        ocs_function *function;
    } next = {*cache};
    if (!next.object) {
        int kept = errno;
        *cache = next.object = look_up(name);
        errno = kept;
    }
    return next.function;
}

long ocs_system_call(long number, long a, long b, long c, long d, long e, long f) {
    static void *_Atomic next;
    return ((long (*)(long, ...))ocs_next(&next, "syscall"))(number, a, b, c, d, e, f);
}

/* To go on would be to reach for the real devices. */
static void give_up(void) {
    static const char message[] = "oledcosim exec is out of reach, so this process ends\n";
    RAW(write, 2, message, sizeof message - 1, 0);
    RAW(exit_group, 125, 0, 0, 0);
}

/* Another library's constructor may come here before ours does. */
ocs_linux_clock *ocs_shared_clock(void) {
    if (shared_clock) {
        return shared_clock;
    }
    int kept = errno;
    Dl_info self;
    const char *slash = dladdr(folder, &self) ? strrchr(self.dli_fname, '/') : NULL;
    if (slash) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - self.dli_fname), self.dli_fname);
    }
    char path[sizeof folder + sizeof OCS_LINUX_CLOCK];
    snprintf(path, sizeof path, "%s" OCS_LINUX_CLOCK, folder);
    int file = (int)RAW(openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC, 0);
    void *page = mmap(NULL, sizeof(ocs_linux_clock), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (page == MAP_FAILED) {
        give_up();
    }
    RAW(close, file, 0, 0, 0);
    errno = kept;
    shared_clock = page;
    return page;
}

const char *ocs_shared_folder(void) {
    ocs_shared_clock();
    return folder;
}

__attribute__((constructor)) static void start(void) {
    ocs_spend(PROCESS_START);
}

/* A program built with ASan would refuse to come after this library. */
STAND_IN(const char *, __asan_default_options, void) {
    return "verify_asan_link_order=0";
}

/* Bytes that cannot be read are left out, for `exec` to answer with EFAULT. */
static bool send_call(int connection, ocs_linux_call call, size_t size) {
    struct iovec parts[] = {
        {&call, sizeof call},
        {ocs_pointer(call.address), size < OCS_LINUX_MAX_BYTES ? size : OCS_LINUX_MAX_BYTES}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
    call.thread = (int32_t)RAW(gettid, 0, 0, 0, 0);
    while (RAW(sendmsg, connection, &message, MSG_NOSIGNAL, 0) < 0) {
        if (message.msg_iovlen-- == 1) {
            return false;
        }
    }
    return true;
}

int ocs_call_begin(ocs_linux_call call, size_t size) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    ocs_this_thread.calls++;
    stpcpy(stpcpy(address.sun_path, ocs_shared_folder()), OCS_LINUX_SOCKET);
    int connection = (int)RAW(socket, AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, 0);
    if (connection < 0) {
        return -1;
    }
    while (RAW(connect, connection, &address, sizeof address, 0) != 0) {
        if (errno != EINTR) {
            give_up();
        }
    }
    if (!send_call(connection, call, size)) {
        give_up();
    }
    return connection;
}

/* Another thread may have forked meanwhile, and its child would keep the connection open. */
void ocs_call_end(int connection) {
    RAW(shutdown, connection, SHUT_RDWR, 0, 0);
    RAW(close, connection, 0, 0, 0);
}

static ocs_linux_answer receive_answer(int connection, int *gift) {
    ocs_linux_answer answer = {0};
    union {
        struct cmsghdr header;
        char room[CMSG_SPACE(sizeof *gift)];
    } control = {.room = {0}};
    struct iovec part = {&answer, sizeof answer};
    struct msghdr message = {.msg_iov = &part,
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};
    long size;
    while ((size = RAW(recvmsg, connection, &message, MSG_CMSG_CLOEXEC, 0)) < 0 && errno == EINTR) {
    }
    if (size != sizeof answer) {
        give_up();
    }
    if (message.msg_flags & MSG_CTRUNC) {
        answer.amount = -EMFILE;
    } else if (message.msg_controllen > 0) {
        memcpy(gift, CMSG_DATA(&control.header), sizeof *gift);
    }
    return answer;
}

static ocs_linux_answer converse(int connection, int *gift) {
    bool has_faulted = false;
    for (;;) {
        ocs_linux_answer answer = receive_answer(connection, gift);
        if (answer.kind == OCS_ANSWER_FETCH) {
            send_call(connection,
                      (ocs_linux_call){.kind = OCS_CALL_BYTES, .address = answer.address},
                      (size_t)answer.amount);
        } else if (answer.kind == OCS_ANSWER_STORE) {
            has_faulted |= RAW(read, connection, answer.address, answer.amount, 0) < 0;
        } else {
            answer.amount = has_faulted ? -EFAULT : answer.amount;
            return answer;
        }
    }
}

int64_t ocs_call(ocs_linux_call call, size_t size, int *descriptor) {
    int kept = errno, gift = -1;
    HOLD_SIGNALS(before);
    int connection = ocs_call_begin(call, size);
    ocs_linux_answer answer = {.amount = -errno};
    if (connection >= 0) {
        answer = converse(connection, &gift);
    }
    if (gift >= 0) {
        /* A new descriptor must have the lowest number that was free. */
        RAW(dup3, gift, connection, O_CLOEXEC, 0);
        RAW(close, gift, 0, 0, 0);
        gift = connection;
    } else if (connection >= 0) {
        RAW(close, connection, 0, 0, 0);
    }
    if (gift >= 0 && answer.address) {
        memcpy(ocs_pointer(answer.address), &gift, sizeof gift);
    }
    if (descriptor) {
        *descriptor = gift;
    }
    errno = kept;
    return answer.amount < 0 ? ocs_failure((int)-answer.amount) : answer.amount;
}
