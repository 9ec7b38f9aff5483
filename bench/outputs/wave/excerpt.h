/* A stretch of a waveform, held in memory. */
#ifndef OCS_WAVE_EXCERPT_H
#define OCS_WAVE_EXCERPT_H

#include "lockstep/findings.h"
#include "wave/signals.h"

#define OCS_MAX_CLOSE_UP_CHANGES 600 /* besides the first values */

/* One allocation. Its first changes give every signal's value at `from`, in signal order. */
typedef struct ocs_excerpt {
    ocs_time from, to;
    size_t count;
    ocs_change changes[];
} ocs_excerpt;

/* The part that shows a finding: its measured interval and limit, or the words that led to it.
 * With no `group`, the end. Past `to` it has the word that was then on its way. NULL if out of
 * memory. */
ocs_excerpt *ocs_excerpt_close_up(const ocs_excerpt *whole, const ocs_signals *signals,
                                  const ocs_finding_group *group);

bool ocs_excerpt_save(const ocs_excerpt *excerpt, const ocs_signals *signals, const char *path,
                      ocs_error *error);

#endif
