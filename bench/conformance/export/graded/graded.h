/* The graded set of one chip, in the format of docs/emulators.md: ordered cases that each add one
 * feature, and need only bytes in and a picture out. */
#ifndef OCS_EXPORT_GRADED_GRADED_H
#define OCS_EXPORT_GRADED_GRADED_H

#include "lockstep/session.h"
#include "support/claims.h"

typedef struct ocs_graded_request {
    const ocs_chip *chip;
    bool is_rotated;      /* pictures are turned by 180 degrees */
    const char *path;     /* "-" is standard output */
    const char *pictures; /* a folder for a PNG of each case; or NULL */
    ocs_claims *claims;   /* or NULL */
} ocs_graded_request;

/* Writes nothing until every case has passed in lockstep. Any other verdict sets `error`. */
ocs_verdict ocs_export_graded(const ocs_graded_request *request, ocs_error *error);

#endif
