#include "job/paths.h"

#include "job/picture_folder.h"
#include "support/outfile.h"
#include "support/path.h"

#include <errno.h>
#include <stdarg.h>
#include <sys/stat.h>

bool ocs_path_format(ocs_path path, ocs_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path, PATH_MAX, format, arguments);
    va_end(arguments);
    return length < PATH_MAX || ocs_fail(error, "%.60s...: %s", path, strerror(ENAMETOOLONG));
}

void ocs_safe_name(char stem[OCS_STEM_SIZE], const char *name, int length) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.";
    snprintf(stem, OCS_STEM_SIZE, "%.*s", length, name);
    for (char *at = stem; *at != '\0'; at++) {
        if (strchr(allowed, *at) == NULL || (at == stem && (*at == '-' || *at == '.'))) {
            *at = '_';
        }
    }
    if (stem[0] == '\0') {
        snprintf(stem, OCS_STEM_SIZE, "run");
    }
}

void ocs_safe_stem(char stem[OCS_STEM_SIZE], const char *name) {
    ocs_safe_name(stem, ocs_path_name(name), ocs_path_stem_length(name));
}

bool ocs_path_expand(ocs_path path, const char *pattern, const char *name, const char *variant,
                     ocs_error *error) {
    path[0] = '\0';
    if (pattern == NULL) {
        return true;
    }
    if (pattern[0] == '\0') {
        return ocs_fail(error, "a file's name is empty");
    }
    ocs_path done = "";
    for (const char *gap = NULL; (gap = strstr(pattern, "{}")) != NULL; pattern = gap + 2) {
        if (!ocs_path_format(path, error, "%s%.*s%.*s%s%s", done, (int)(gap - pattern), pattern,
                             ocs_path_stem_length(name), ocs_path_name(name), variant ? "-" : "",
                             variant ? variant : "")) {
            return false;
        }
        memcpy(done, path, strlen(path) + 1);
    }
    return ocs_path_format(path, error, "%s%s", done, pattern);
}

/* A run's name may be no file's, as under the API. */
static bool claim_name(ocs_claims *claims, const char *name, ocs_error *error) {
    struct stat status;
    return (stat(name, &status) != 0 && strcmp(name, "-") != 0) ||
           ocs_claim_input(claims, name, error);
}

/* --frames saves a folder for each variant, and one that is kept by hand serves them all. */
static bool find_expected_frames(ocs_path folder, const ocs_options *options, const char *name,
                                 const char *variant, ocs_error *error) {
    struct stat status;
    return ocs_path_expand(folder, options->expect_frames, name, variant, error) &&
           (stat(folder, &status) == 0 ||
            ocs_path_expand(folder, options->expect_frames, name, NULL, error));
}

static bool is_same_file(const char *one, const char *other) {
    struct stat first, second;
    return stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool claim_expected_frames(const ocs_options *options, const char *name, const char *variant,
                                  ocs_error *error) {
    ocs_path expected, saved;
    if (!find_expected_frames(expected, options, name, variant, error) ||
        !ocs_path_expand(saved, options->frames, name, variant, error)) {
        return false;
    }
    if (is_same_file(expected, saved)) {
        return ocs_fail(error, "%s: --frames may not save into the folder of --expect-frames",
                        saved);
    }
    return ocs_picture_folder_claim(expected, options->claims, error);
}

bool ocs_run_claim_files(const ocs_options *options, const char *name, const char *variant,
                         ocs_error *error) {
    bool is_granted = claim_name(options->claims, name, error);
    const ocs_flag *flag;
    for (size_t i = 0; is_granted && (flag = ocs_option_at(i)) != NULL; i++) {
        const char *given = ocs_option_path(options, i);
        ocs_path path;
        if (given != NULL && (flag->kind == OCS_FLAG_RUN_OUTPUT || given == options->expect)) {
            is_granted = ocs_path_expand(path, given, name,
                                         given == options->expect ? NULL : variant, error);
            given = path;
        }
        is_granted =
            is_granted && (given == NULL || ocs_flag_claim(flag, given, options->claims, error));
    }
    return is_granted &&
           (options->expect_frames == NULL || claim_expected_frames(options, name, variant, error));
}

bool ocs_path_has_folder(const char *path, ocs_error *error) {
    ocs_path folder;
    struct stat status;
    return ocs_path_format(folder, error, "%.*s.", (int)(ocs_path_name(path) - path), path) &&
           (stat(folder, &status) == 0 || ocs_fail_errno(error, path));
}

static bool name_default_diff(ocs_job_paths *paths, const ocs_job_config *config,
                              ocs_error *error) {
    const char *neighbour = paths->picture[0] ? paths->picture : paths->frame;
    if (neighbour[0] != '\0') {
        return ocs_path_format(paths->default_diff, error, "%.*s.diff.png",
                               (int)(ocs_path_ending(neighbour) - neighbour), neighbour);
    }
    if (config->options->artifacts != NULL) {
        paths->default_diff[0] = '\0';
        return true;
    }
    char stem[OCS_STEM_SIZE];
    ocs_safe_stem(stem, config->name);
    return ocs_path_format(paths->default_diff, error, "%s%s%s.diff.png",
                           config->stem ? config->stem : stem, config->variant ? "-" : "",
                           config->variant ? config->variant : "");
}

bool ocs_job_paths_init(ocs_job_paths *paths, const ocs_job_config *config, ocs_error *error) {
    const ocs_options *options = config->options;
    const struct {
        char *path;
        const char *pattern;
        bool is_picture;
    } files[] = {
        {paths->frame, options->frame, true}, {paths->picture, options->picture, true},
        {paths->diff, options->diff, true},   {paths->wave, options->wave, false},
        {paths->log, options->log, false},    {paths->animation, options->animation, false},
        {paths->wear, options->wear, true}};
    if (!ocs_path_expand(paths->expect, options->expect, config->name, NULL, error) ||
        !find_expected_frames(paths->expect_frames, options, config->name, config->variant,
                              error) ||
        !ocs_path_expand(paths->frames, options->frames, config->name, config->variant, error)) {
        return false;
    }
    for (size_t i = 0; i < OCS_COUNT_OF(files); i++) {
        char *path = files[i].path;
        if (!ocs_path_expand(path, files[i].pattern, config->name, config->variant, error)) {
            return false;
        }
        if (path[0] != '\0' && ((files[i].is_picture && !ocs_image_check_name(path, error)) ||
                                !ocs_path_has_folder(path, error))) {
            return false;
        }
    }
    return ocs_run_claim_files(options, config->name, config->variant, error) &&
           name_default_diff(paths, config, error);
}
