/* The calls with which programs look for devices, and check them before they open them. */
#include "linux/preload/preload.h"

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define NODE_MODE (S_IFCHR | 0660)
#define ATTRIBUTE_MODE (S_IFREG | 0644)

static unsigned following(int flags) {
    return flags & AT_SYMLINK_NOFOLLOW ? 0 : OCS_FOLLOW;
}

/* The mode that a file must seem to have in place of its own; or 0. */
static mode_t disguise(int at, const char *path, ocs_place *place) {
    ocs_linux_label label;
    if ((!path || !path[0]) && ocs_find_label(at, &label)) {
        place->device = label.device;
        return label.device ? NODE_MODE : ATTRIBUTE_MODE;
    }
    return place->device ? NODE_MODE : 0;
}

STAND_IN(int, fstatat, int at, const char *path, struct stat *status, int flags) {
    ocs_place place;
    int result = NEXT(fstatat)(at, ocs_redirect(at, path, following(flags), &place), status, flags);
    mode_t mode = result == 0 ? disguise(at, path, &place) : 0;
    if (mode) {
        status->st_mode = mode;
        status->st_rdev = place.device;
    }
    return result;
}
ALIAS(fstatat64, fstatat);

STAND_IN(int, statx, int at, const char *path, int flags, unsigned mask, struct statx *status) {
    ocs_place place;
    int result =
        NEXT(statx)(at, ocs_redirect(at, path, following(flags), &place), flags, mask, status);
    mode_t mode = result == 0 ? disguise(at, path, &place) : 0;
    if (mode) {
        status->stx_mode = (uint16_t)mode;
        status->stx_rdev_major = major(place.device);
        status->stx_rdev_minor = minor(place.device);
    }
    return result;
}

STAND_IN(int, stat, const char *path, struct stat *status) {
    return stand_in_fstatat(AT_FDCWD, path, status, 0);
}
ALIAS(stat64, stat);

STAND_IN(int, lstat, const char *path, struct stat *status) {
    return stand_in_fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}
ALIAS(lstat64, lstat);

STAND_IN(int, fstat, int descriptor, struct stat *status) {
    return descriptor < 0 ? ocs_failure(EBADF)
                          : stand_in_fstatat(descriptor, "", status, AT_EMPTY_PATH);
}
ALIAS(fstat64, fstat);

/* As programs call them that were built before glibc 2.33, Python's wheels among them. */
STAND_IN(int, __xstat, int version, const char *path, struct stat *status) {
    (void)version;
    return stand_in_stat(path, status);
}
ALIAS(__xstat64, __xstat);

STAND_IN(int, __lxstat, int version, const char *path, struct stat *status) {
    (void)version;
    return stand_in_lstat(path, status);
}
ALIAS(__lxstat64, __lxstat);

STAND_IN(int, __fxstat, int version, int descriptor, struct stat *status) {
    (void)version;
    return stand_in_fstat(descriptor, status);
}
ALIAS(__fxstat64, __fxstat);

/* The real path for `path`, in a place that lasts until the function returns. */
#define REDIRECTED(at, how) ocs_redirect(at, path, how, &(ocs_place){.device = 0})

STAND_IN(int, faccessat, int at, const char *path, int mode, int flags) {
    return NEXT(faccessat)(at, REDIRECTED(at, following(flags)), mode, flags);
}

STAND_IN(int, access, const char *path, int mode) {
    return NEXT(access)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), mode);
}

STAND_IN(int, euidaccess, const char *path, int mode) {
    return NEXT(euidaccess)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), mode);
}
ALIAS(eaccess, euidaccess);

STAND_IN(ssize_t, getxattr, const char *path, const char *name, void *value, size_t size) {
    return NEXT(getxattr)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), name, value, size);
}

STAND_IN(ssize_t, lgetxattr, const char *path, const char *name, void *value, size_t size) {
    return NEXT(lgetxattr)(REDIRECTED(AT_FDCWD, 0), name, value, size);
}

STAND_IN(ssize_t, llistxattr, const char *path, char *names, size_t size) {
    return NEXT(llistxattr)(REDIRECTED(AT_FDCWD, 0), names, size);
}

STAND_IN(int, chmod, const char *path, mode_t mode) {
    return NEXT(chmod)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), mode);
}

STAND_IN(int, fchmodat, int at, const char *path, mode_t mode, int flags) {
    return NEXT(fchmodat)(at, REDIRECTED(at, following(flags)), mode, flags);
}

STAND_IN(int, fchownat, int at, const char *path, uid_t owner, gid_t group, int flags) {
    return NEXT(fchownat)(at, REDIRECTED(at, following(flags)), owner, group, flags);
}

STAND_IN(int, chown, const char *path, uid_t owner, gid_t group) {
    return stand_in_fchownat(AT_FDCWD, path, owner, group, 0);
}

STAND_IN(int, chdir, const char *path) {
    return NEXT(chdir)(REDIRECTED(AT_FDCWD, OCS_FOLLOW));
}

STAND_IN(ssize_t, readlink, const char *path, char *target, size_t size) {
    return NEXT(readlink)(REDIRECTED(AT_FDCWD, 0), target, size);
}

STAND_IN(char *, realpath, const char *path, char *resolved) {
    return ocs_leave_tree(NEXT(realpath)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), resolved));
}

STAND_IN(char *, __realpath_chk, const char *path, char *resolved, size_t size) {
    return ocs_leave_tree(NEXT(__realpath_chk)(REDIRECTED(AT_FDCWD, OCS_FOLLOW), resolved, size));
}

STAND_IN(DIR *, opendir, const char *path) {
    return NEXT(opendir)(REDIRECTED(AT_FDCWD, OCS_FOLLOW | OCS_LISTING));
}

static bool lists_dev(DIR *listing) {
    char path[OCS_LINUX_FOLDER_SIZE + sizeof OCS_LINUX_TREE "/dev"];
    stpcpy(stpcpy(path, ocs_shared_folder()), OCS_LINUX_TREE "/dev");
    struct stat ours = {0}, listed = {0};
    int kept = errno;
    bool does = RAW(newfstatat, AT_FDCWD, path, &ours, 0) == 0 &&
                RAW(newfstatat, dirfd(listing), "", &listed, AT_EMPTY_PATH) == 0 &&
                ours.st_dev == listed.st_dev && ours.st_ino == listed.st_ino;
    errno = kept;
    return does;
}

/* Our /dev holds links to the machine's devices, and plain files for our own. A program that is
 * told no type asks stat, which gives the right one. */
STAND_IN(struct dirent *, readdir, DIR *listing) {
    struct dirent *entry = NEXT(readdir)(listing);
    if (entry) {
        char path[sizeof "/dev/" + NAME_MAX];
        stpcpy(stpcpy(path, "/dev/"), entry->d_name);
        if ((entry->d_type == DT_LNK || ocs_linux_is_covered(path)) && lists_dev(listing)) {
            entry->d_type = DT_UNKNOWN;
        }
    }
    return entry;
}
ALIAS(readdir64, readdir);

STAND_IN(int, scandir, const char *path, struct dirent ***entries, ocs_function *filter,
         ocs_function *compare) {
    ocs_place place;
    const char *real = ocs_redirect(AT_FDCWD, path, OCS_FOLLOW | OCS_LISTING, &place);
    int count = NEXT(scandir)(real, entries, filter, compare);
    for (int i = 0; i < count && real != path && strcmp(place.name, "/dev") == 0; i++) {
        (*entries)[i]->d_type = DT_UNKNOWN;
    }
    return count;
}
ALIAS(scandir64, scandir);

static void *open_listing(const char *path) {
    return stand_in_opendir(path);
}

static struct dirent *read_listing(void *listing) {
    return stand_in_readdir(listing);
}

static void close_listing(void *listing) {
    closedir(listing);
}

STAND_IN(int, glob, const char *pattern, int flags, ocs_function *on_error, glob_t *found) {
    if (found && !(flags & GLOB_ALTDIRFUNC)) {
        found->gl_opendir = open_listing;
        found->gl_readdir = read_listing;
        found->gl_closedir = close_listing;
        found->gl_stat = stand_in_stat;
        found->gl_lstat = stand_in_lstat;
    }
    return NEXT(glob)(pattern, flags | GLOB_ALTDIRFUNC, on_error, found);
}
ALIAS(glob64, glob);
