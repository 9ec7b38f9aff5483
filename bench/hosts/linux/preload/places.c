/* Where a path really leads, however it is spelt. */
#include "linux/preload/preload.h"

#include <fcntl.h>
#include <stdio.h>

#define MOST_LINKS 8

/* How much of the path is the tree's own; 0 if it lies outside. */
static size_t length_of_tree(const char *path) {
    const char *folder = ocs_shared_folder();
    size_t length = strlen(folder), tree = strlen(OCS_LINUX_TREE);
    bool is_within = strncmp(path, folder, length) == 0 &&
                     strncmp(path + length, OCS_LINUX_TREE "/", tree + 1) == 0;
    return is_within ? length + tree : 0;
}

char *ocs_leave_tree(char *path) {
    size_t length = path ? length_of_tree(path) : 0;
    if (length > 0) {
        memmove(path, path + length, strlen(path + length) + 1);
    }
    return path;
}

/* Adds the parts of `path` to `name`, by their spelling alone. False if they do not fit. */
static bool append(char *name, const char *path) {
    size_t used = strcmp(name, "/") == 0 ? 0 : strlen(name);
    while (*(path += strspn(path, "/"))) {
        size_t length = strcspn(path, "/");
        if (length == 2 && strncmp(path, "..", 2) == 0) {
            while (used > 0 && name[--used] != '/') {
            }
        } else if (length > 1 || *path != '.') {
            if (used + length + 2 > OCS_LINUX_NAME_SIZE) {
                return false;
            }
            name[used++] = '/';
            memcpy(name + used, path, length);
            used += length;
        }
        path += length;
    }
    name[used] = '\0';
    return true;
}

static bool is_ours(const char *name, unsigned how) {
    return ocs_linux_is_covered(name) || ((how & OCS_LISTING) && strcmp(name, "/dev") == 0) ||
           (ocs_linux_is_identity(name) && ocs_shared_clock()->has_identity);
}

/* The kernel says where the folder is. The last part need not exist. */
static bool name_by_folder(int at, char *path, size_t folder_length, char *name) {
    char link[40], first = path[folder_length];
    path[folder_length] = '\0';
    long folder = RAW(openat, at, folder_length ? path : ".", O_PATH | O_DIRECTORY | O_CLOEXEC, 0);
    path[folder_length] = first;
    if (folder < 0) {
        /* It may be one of ours that is yet to appear, after a write to `export`. */
        return folder_length > 0 && path[0] != '/' && name_by_folder(at, path, 0, name);
    }
    snprintf(link, sizeof link, "/proc/self/fd/%ld", folder);
    long size = RAW(readlinkat, AT_FDCWD, link, name, OCS_LINUX_NAME_SIZE - 1);
    RAW(close, folder, 0, 0, 0);
    name[size > 0 ? size : 0] = '\0';
    return size > 0 && append(name, path + folder_length);
}

static bool resolve(int at, char *path, unsigned how, ocs_place *place) {
    char *name = place->name;
    for (unsigned links = 0; links <= MOST_LINKS; links++) {
        const char *slash = strrchr(path, '/');
        size_t folder_length = slash ? (size_t)(slash + 1 - path) : 0;
        name[0] = '\0';
        if (path[0] == '/' && append(name, path) && is_ours(name, how)) {
            return true;
        }
        if (name_by_folder(at, path, folder_length, name)) {
            bool is_in_tree = length_of_tree(name) > 0;
            if (is_ours(ocs_leave_tree(name), how)) {
                return true;
            }
            if (is_in_tree && links == 0 && strncmp(name, "/dev/", 5) == 0) {
                snprintf(place->path, sizeof place->path, "%s", name);
            }
        }
        char target[OCS_LINUX_NAME_SIZE];
        long size = how & OCS_FOLLOW ? RAW(readlinkat, at, path, target, sizeof target) : -1;
        if (size <= 0 || size == sizeof target || folder_length + (size_t)size >= PATH_MAX) {
            return false;
        }
        target[size] = '\0';
        memcpy(path + (target[0] == '/' ? 0 : folder_length), target, (size_t)size + 1);
    }
    return false;
}

bool ocs_find_place(int at, const char *path, unsigned how, ocs_place *place) {
    char copy[PATH_MAX];
    int kept = errno;
    place->device = 0;
    place->path[0] = '\0';
    bool is_found = path && path[0] && snprintf(copy, sizeof copy, "%s", path) < PATH_MAX &&
                    resolve(at, copy, how, place);
    if (is_found) {
        ocs_linux_call call = {.kind = OCS_CALL_FIND, .address = (uintptr_t)place->name};
        int64_t device = ocs_call(call, strlen(place->name), NULL);
        place->device = device > 0 ? (uint32_t)device : 0;
        snprintf(place->path, sizeof place->path, "%s" OCS_LINUX_TREE "%s", ocs_shared_folder(),
                 place->name);
    }
    errno = kept;
    return is_found;
}

const char *ocs_redirect(int at, const char *path, unsigned how, ocs_place *place) {
    return ocs_find_place(at, path, how, place) || place->path[0] ? place->path : path;
}
