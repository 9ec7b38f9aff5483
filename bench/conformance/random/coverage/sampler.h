/* Watches a session, and hits bins by what the C model did rather than by what was meant. */
#ifndef OCS_RANDOM_COVERAGE_SAMPLER_H
#define OCS_RANDOM_COVERAGE_SAMPLER_H

#include "random/coverage/coverage.h"

typedef struct ocs_sampler {
    ocs_pair_coverage *coverage;
    bool in_word;               /* before the latest edge */
    uint8_t reg[OCS_REG_COUNT]; /* after the latest word or reset */
    bool has_ram;               /* whether only scrolling can have changed RAM from this: */
    uint8_t ram[OCS_MAX_RAM_BYTES];
} ocs_sampler;

/* Before the session's first edge, and after it has finished. */
void ocs_sampler_begin(ocs_sampler *sampler, ocs_pair_coverage *coverage, ocs_session *session);
void ocs_sampler_end(ocs_sampler *sampler, const ocs_session *session);

#endif
