/* The reports that cover all the runs of a call. Each returns false only if out of memory. */
#ifndef OCS_REPORT_FORMATS_H
#define OCS_REPORT_FORMATS_H

#include "report/outcome.h"

typedef bool ocs_report_writer(FILE *out, ocs_outcome *const *outcomes, size_t count);

ocs_report_writer ocs_write_json, ocs_write_junit, ocs_write_html;

#endif
