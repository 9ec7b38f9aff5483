/* SplitMix64: the same seed gives the same numbers on any machine. */
#ifndef OCS_SUPPORT_PRNG_H
#define OCS_SUPPORT_PRNG_H

#include <stdbool.h>
#include <stdint.h>

typedef struct ocs_prng {
    uint64_t state; /* the seed, to begin with */
} ocs_prng;

static inline uint64_t ocs_prng_next(ocs_prng *prng) {
    prng->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = prng->state;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ (mixed >> 31);
}

/* 0 to bound - 1. */
static inline uint32_t ocs_prng_below(ocs_prng *prng, uint32_t bound) {
    return (uint32_t)(((ocs_prng_next(prng) >> 32) * bound) >> 32);
}

static inline bool ocs_prng_one_in(ocs_prng *prng, uint32_t odds) {
    return ocs_prng_below(prng, odds) == 0;
}

#endif
