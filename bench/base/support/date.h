/* Dates as users write them on a command line. */
#ifndef OCS_SUPPORT_DATE_H
#define OCS_SUPPORT_DATE_H

#include "support/error.h"

#include <stdint.h>

/* ISO 8601, as in "2030-01-02T03:04:05Z" or "2030-01-02 03:04+01:00". The seconds or the whole time
 * may be left out. With no zone it is local time. Gives the seconds since 1970. */
bool ocs_parse_date(const char *text, int64_t *seconds, ocs_error *error);

#endif
