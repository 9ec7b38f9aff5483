/* An output that appears whole or not at all: written beside its target, then renamed. Pipes,
 * devices and "-" (standard output) are written directly. Safe to use from several threads. */
#ifndef OCS_SUPPORT_OUTFILE_H
#define OCS_SUPPORT_OUTFILE_H

#include "support/error.h"

#include <stdio.h>

typedef struct ocs_outfile ocs_outfile;

ocs_outfile *ocs_outfile_open(const char *path, ocs_error *error);
/* It cannot seek, and has no descriptor. */
FILE *ocs_outfile_stream(ocs_outfile *file);
/* Whether `path`, which may be NULL, names standard output. */
bool ocs_outfile_is_stdout(const char *path);

/* Both free `file`. A write error at any earlier time fails the commit. NULL may be discarded. */
bool ocs_outfile_commit(ocs_outfile *file, ocs_error *error);
void ocs_outfile_discard(ocs_outfile *file);

/* Removes every uncommitted file. A signal handler may call it. */
void ocs_outfile_remove_pending(void);

/* Creates a folder and its parents. */
bool ocs_make_folder(const char *path, ocs_error *error);

#endif
