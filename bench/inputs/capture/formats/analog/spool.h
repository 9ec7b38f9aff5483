/* A queue of records of one size, in bounded memory. What does not fit waits in a temporary file.
 */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SPOOL_H
#define OCS_CAPTURE_FORMATS_ANALOG_SPOOL_H

#include "support/error.h"

#include <stddef.h>

typedef struct ocs_spool ocs_spool;

/* NULL if out of memory. */
ocs_spool *ocs_spool_open(size_t record_size);
/* NULL is allowed. */
void ocs_spool_close(ocs_spool *spool);

/* Gives the room for a new last record; or NULL, with an error. */
void *ocs_spool_put(ocs_spool *spool, ocs_error *error);
/* Sets *record to the first, which is good until the next call; or to NULL if there is none. */
bool ocs_spool_take(ocs_spool *spool, const void **record, ocs_error *error);

#endif
