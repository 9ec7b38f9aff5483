/* Test cases as JSON, in the schema of docs/conformance.md. Each is run in lockstep as it is
 * written. */
#ifndef OCS_EXPORT_EXPORT_H
#define OCS_EXPORT_EXPORT_H

#include "lockstep/session.h"

typedef struct ocs_export ocs_export;

/* "-" is standard output. */
ocs_export *ocs_export_open(const char *path, ocs_error *error);
/* Both free `export`. */
bool ocs_export_commit(ocs_export *export, ocs_error *error);
void ocs_export_discard(ocs_export *export);

/* Each adds one case. Any verdict but a pass sets `error`, and leaves the export fit only to be
 * discarded. */
ocs_verdict ocs_export_vector(ocs_export *export, const char *path, ocs_error *error);
/* The case depends on nothing but chip, seed and index. */
ocs_verdict ocs_export_seeded(ocs_export *export, const ocs_chip *chip, uint64_t seed,
                              uint64_t index, ocs_error *error);

#endif
