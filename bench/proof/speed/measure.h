/* What the benchmark's programs share. Each prints "NAME BYTES_PER_SECOND" lines for speed.py. */
#ifndef OCS_SPEED_MEASURE_H
#define OCS_SPEED_MEASURE_H

#include "support/prng.h"
#include "support/stopwatch.h"

#include <stdio.h>

#define SPEED_ROUNDS 7

static inline void make_pixels(uint8_t *pixels, size_t count) {
    ocs_prng prng = {1};
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (uint8_t)ocs_prng_next(&prng);
    }
}

/* One side of a comparison. `run` returns whether the pixels arrived. */
typedef struct contender {
    const char *name;
    bool (*run)(const uint8_t *pixels, size_t count);
} contender;

/* The two take turns, so that a busy machine slows both alike. The best round of each counts. */
static inline int race(const contender *pair, const uint8_t *pixels, size_t count) {
    double best[2] = {0, 0};
    for (unsigned turn = 0; turn < 2 * SPEED_ROUNDS; turn++) {
        double start = ocs_seconds_now();
        if (!pair[turn % 2].run(pixels, count)) {
            fprintf(stderr, "%s did not store the pixels\n", pair[turn % 2].name);
            return 1;
        }
        double rate = (double)count / (ocs_seconds_now() - start);
        best[turn % 2] = rate > best[turn % 2] ? rate : best[turn % 2];
    }
    printf("%s %.0f\n%s %.0f\n", pair[0].name, best[0], pair[1].name, best[1]);
    return 0;
}

#endif
