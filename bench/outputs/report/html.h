/* The parts of the HTML page. */
#ifndef OCS_REPORT_HTML_H
#define OCS_REPORT_HTML_H

#include "report/evidence.h"

extern const char ocs_svg_style[];

/* Begins a page, up to its <body>. */
void ocs_html_head(FILE *out, const char *title, const char *more_style);

/* All that is known of a run that was carried out. */
void ocs_html_run(FILE *out, const ocs_outcome *outcome);

/* The close-up of a finding, as inline SVG. */
void ocs_svg_close_up(FILE *out, const ocs_excerpt *excerpt, const ocs_signals *signals,
                      const ocs_finding_group *group);
/* The analog trace around a finding whose group has a view of it, as inline SVG. */
void ocs_svg_analog_view(FILE *out, const ocs_finding_group *group);

#endif
