/* The parts of a file's name. */
#ifndef OCS_SUPPORT_PATH_H
#define OCS_SUPPORT_PATH_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Without its folder. */
static inline const char *ocs_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* From the name's last dot on; the path's own terminator if there is none. */
static inline const char *ocs_path_ending(const char *path) {
    const char *name = ocs_path_name(path), *dot = strrchr(name, '.');
    return dot ? dot : name + strlen(name);
}

/* In any letter case. */
static inline bool ocs_path_has_ending(const char *path, const char *ending) {
    return strcasecmp(ocs_path_ending(path), ending) == 0;
}

/* Of the name, without folder or ending; both of those in "x.vcd.gz" go. */
static inline int ocs_path_stem_length(const char *path) {
    const char *name = ocs_path_name(path), *end = ocs_path_ending(path);
    for (const char *at = end; ocs_path_has_ending(path, ".gz") && at > name + 1;) {
        if (*--at == '.') {
            return (int)(at - name);
        }
    }
    return (int)(end - name);
}

#endif
