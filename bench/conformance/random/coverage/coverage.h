/* Functional coverage: the bins that each chip and bus should reach, and how often each was hit. */
#ifndef OCS_RANDOM_COVERAGE_COVERAGE_H
#define OCS_RANDOM_COVERAGE_COVERAGE_H

#include "lockstep/session.h"
#include "random/schedule.h"

#include <stdio.h>

typedef struct ocs_bin {
    uint32_t key;
    uint64_t hits;
    char name[60]; /* its group, a slash and the rest: "opcode/A0" */
} ocs_bin;

typedef struct ocs_pair_coverage {
    ocs_pair pair;
    uint64_t transactions, episodes;
    /* Hits on bins that were left out as unreachable: any at all prove an exclusion wrong. */
    uint64_t strays;
    uint32_t first_stray;
    ocs_bin *bins; /* by rising key; NULL until the pair is used */
    size_t count;
} ocs_pair_coverage;

/* Zeroed, it is empty. */
typedef struct ocs_coverage {
    ocs_pair_coverage pairs[OCS_MAX_PAIRS];
    ocs_plan *plans; /* the runs behind the figures */
    size_t plan_count;
} ocs_coverage;

void ocs_coverage_free(ocs_coverage *coverage);
/* NULL if out of memory. */
ocs_pair_coverage *ocs_coverage_pair(ocs_coverage *coverage, ocs_pair pair);
bool ocs_coverage_add_plan(ocs_coverage *coverage, const ocs_plan *plan);
void ocs_coverage_hit(ocs_pair_coverage *coverage, uint32_t key);

typedef struct ocs_coverage_totals {
    uint64_t transactions, strays;
    size_t bins, hit;
} ocs_coverage_totals;

ocs_coverage_totals ocs_coverage_total(const ocs_coverage *coverage);
/* The totals, a row for each pair, and at most `max_holes` holes of each. */
void ocs_coverage_print(FILE *out, const ocs_coverage *coverage, size_t max_holes);

bool ocs_coverage_save(const ocs_coverage *coverage, const char *path, ocs_error *error);
/* Adds a saved file's figures to `coverage`. */
bool ocs_coverage_merge(ocs_coverage *coverage, const char *path, ocs_error *error);

#endif
