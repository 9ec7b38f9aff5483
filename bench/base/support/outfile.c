#include "support/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40
#define MAX_NAME_TRIES 1000
#define BUFFER_SIZE 65536

enum {
    SLOT_FREE,
    SLOT_CLAIMED,
    SLOT_PENDING /* `path` names a file that may exist */
};

/* A signal handler may walk the slots at any moment, so they are reused and never freed. */
typedef struct slot {
    struct slot *next;
    atomic_int state;
    char path[PATH_MAX];
} slot;

/* Process-wide, because a signal is. */
static _Atomic(slot *) slots;
static atomic_uint names_used;

struct ocs_outfile {
    FILE *stream;
    int descriptor;
    int first_errno;
    bool is_stdout;
    slot *temporary; /* NULL when written directly */
    char path[PATH_MAX];
    char target[PATH_MAX]; /* `path` with its links followed */
    char buffer[BUFFER_SIZE];
};

static slot *claim_slot(void) {
    for (slot *old = atomic_load(&slots); old != NULL; old = old->next) {
        int expected = SLOT_FREE;
        if (atomic_compare_exchange_strong(&old->state, &expected, SLOT_CLAIMED)) {
            return old;
        }
    }
    slot *fresh = malloc(sizeof *fresh);
    if (fresh != NULL) {
        atomic_init(&fresh->state, SLOT_CLAIMED);
        fresh->next = atomic_load(&slots);
        while (!atomic_compare_exchange_weak(&slots, &fresh->next, fresh)) {
        }
    }
    return fresh;
}

void ocs_outfile_remove_pending(void) {
    for (slot *each = atomic_load(&slots); each != NULL; each = each->next) {
        if (atomic_load(&each->state) == SLOT_PENDING) {
            unlink(each->path);
        }
    }
}

/* Writes `name` as seen from the folder of `neighbour`. */
static bool path_beside(char *path, const char *neighbour, const char *name) {
    const char *slash = name[0] == '/' ? NULL : strrchr(neighbour, '/');
    size_t folder = slash ? (size_t)(slash - neighbour) + 1 : 0;
    if (folder + strlen(name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(path, neighbour, folder);
    memcpy(path + folder, name, strlen(name) + 1);
    return true;
}

/* Whoever holds the descriptor would not see a file that was renamed into its place. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(char *path) {
    for (int links = 0; links < MAX_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t length = names_descriptor(path) ? -1 : readlink(path, next, sizeof next - 1);
        if (length < 0) {
            return true;
        }
        next[length] = '\0';
        if (!path_beside(path, path, next)) {
            return false;
        }
    }
    errno = ELOOP;
    return false;
}

static int create_temporary(ocs_outfile *file) {
    slot *temporary = file->temporary = claim_slot();
    for (int tries = 0; temporary != NULL && tries < MAX_NAME_TRIES; tries++) {
        char name[64];
        snprintf(name, sizeof name, ".oledcosim-%ld-%u.tmp", (long)getpid(),
                 atomic_fetch_add(&names_used, 1));
        if (!path_beside(temporary->path, file->target, name)) {
            break;
        }
        atomic_store(&temporary->state, SLOT_PENDING);
        int descriptor = open(temporary->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            return descriptor;
        }
        atomic_store(&temporary->state, SLOT_CLAIMED);
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

bool ocs_outfile_is_stdout(const char *path) {
    return path != NULL && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
                            strcmp(path, "/dev/fd/1") == 0);
}

static int open_descriptor(ocs_outfile *file) {
    if (file->is_stdout) {
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    if (!follow_links(file->target)) {
        return -1;
    }
    struct stat old;
    if (stat(file->target, &old) != 0) {
        return errno == ENOENT && file->target[0] != '\0' ? create_temporary(file) : -1;
    }
    if (!S_ISREG(old.st_mode) || names_descriptor(file->target)) {
        return open(file->target, O_WRONLY | O_APPEND | O_CLOEXEC);
    }
    int descriptor = access(file->target, W_OK) == 0 ? create_temporary(file) : -1;
    if (descriptor >= 0) {
        fchmod(descriptor, old.st_mode & 0777); /* some file systems have no modes to keep */
    }
    return descriptor;
}

/* A stream of our own keeps the cause of the first failure, which stdio would forget. */
static ssize_t write_all(void *cookie, const char *bytes, size_t count) {
    ocs_outfile *file = cookie;
    if (file->is_stdout) {
        fflush(stdout);
    }
    size_t done = 0;
    while (done < count && file->first_errno == 0) {
        ssize_t written = write(file->descriptor, bytes + done, count - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            file->first_errno = errno;
        }
    }
    return (ssize_t)done;
}

ocs_outfile *ocs_outfile_open(const char *path, ocs_error *error) {
    ocs_outfile *file = calloc(1, sizeof *file);
    if (file == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    file->is_stdout = ocs_outfile_is_stdout(path);
    bool fits = path_beside(file->path, "", path) && path_beside(file->target, "", path);
    file->descriptor = fits ? open_descriptor(file) : -1;
    if (file->descriptor >= 0) {
        file->stream = fopencookie(file, "w", (cookie_io_functions_t){.write = write_all});
    }
    if (file->stream == NULL) {
        ocs_fail_errno(error, path);
        ocs_outfile_discard(file);
        return NULL;
    }
    setvbuf(file->stream, file->buffer, _IOFBF, sizeof file->buffer);
    return file;
}

FILE *ocs_outfile_stream(ocs_outfile *file) {
    return file->stream;
}

static void close_stream(ocs_outfile *file) {
    if (file->stream != NULL) {
        fclose(file->stream);
        file->stream = NULL;
    }
    if (file->descriptor >= 0 && close(file->descriptor) != 0 && file->first_errno == 0) {
        file->first_errno = errno;
    }
    file->descriptor = -1;
}

bool ocs_outfile_commit(ocs_outfile *file, ocs_error *error) {
    close_stream(file);
    errno = file->first_errno;
    bool done = errno == 0;
    if (done && file->temporary != NULL) {
        done = rename(file->temporary->path, file->target) == 0;
        atomic_store(&file->temporary->state, done ? SLOT_CLAIMED : SLOT_PENDING);
    }
    if (!done) {
        ocs_fail_errno(error, file->is_stdout ? "standard output" : file->path);
    }
    ocs_outfile_discard(file);
    return done;
}

void ocs_outfile_discard(ocs_outfile *file) {
    if (file == NULL) {
        return;
    }
    file->first_errno = ECANCELED; /* drops what is still buffered */
    close_stream(file);
    if (file->temporary != NULL) {
        if (atomic_load(&file->temporary->state) == SLOT_PENDING) {
            unlink(file->temporary->path);
        }
        atomic_store(&file->temporary->state, SLOT_FREE);
    }
    free(file);
}

static bool make_one_folder(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return mkdir(path, 0777) == 0 || errno == EEXIST;
    }
    errno = ENOTDIR;
    return S_ISDIR(status.st_mode);
}

bool ocs_make_folder(const char *path, ocs_error *error) {
    char partial[PATH_MAX];
    if (!path_beside(partial, "", path)) {
        return ocs_fail_errno(error, path);
    }
    for (char *slash = strchr(partial, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (slash != partial && !make_one_folder(partial)) {
            return ocs_fail_errno(error, partial);
        }
        *slash = '/';
    }
    return make_one_folder(path) || ocs_fail_errno(error, path);
}
