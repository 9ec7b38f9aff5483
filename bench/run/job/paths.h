/* Where a run's files go. */
#ifndef OCS_JOB_PATHS_H
#define OCS_JOB_PATHS_H

#include "job/job.h"

#include <limits.h>

typedef char ocs_path[PATH_MAX];

/* With "{}" filled in, and empty where not asked for. */
typedef struct ocs_job_paths {
    ocs_path frame, picture, expect, diff, wave, frames, animation, log, expect_frames, wear;
    ocs_path default_diff;
} ocs_job_paths;

/* Fails on what can be told before the run: a wrong ending, a missing folder, or an output that
 * would replace an input or another output. */
bool ocs_job_paths_init(ocs_job_paths *paths, const ocs_job_config *config, ocs_error *error);

bool ocs_path_format(ocs_path path, ocs_error *error, const char *format, ...) OCS_PRINTF(3, 4);
/* Puts the stem of `name` for each "{}", or "stem-variant", so that the runs of one file do not
 * collide. A NULL pattern gives an empty path. */
bool ocs_path_expand(ocs_path path, const char *pattern, const char *name, const char *variant,
                     ocs_error *error);
/* Fails if the folder that would hold the file is missing. */
bool ocs_path_has_folder(const char *path, ocs_error *error);
/* Claims the input `name`, and every file that the options name for that run. */
bool ocs_run_claim_files(const ocs_options *options, const char *name, const char *variant,
                         ocs_error *error);

/* A name for files that stem from the run: its input's, cut down to what every system allows. */
#define OCS_STEM_SIZE 96
void ocs_safe_stem(char stem[OCS_STEM_SIZE], const char *name);
/* The same from the first `length` characters of a name that is no path. */
void ocs_safe_name(char stem[OCS_STEM_SIZE], const char *name, int length);

#endif
