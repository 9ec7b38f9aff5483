#include "capture/formats/analog/noise.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK = 128, /* samples */
    MOST_BLOCKS = 256
};

/* From second differences, which a slow slope leaves alone. Those of white noise have a mean size
 * of sqrt(6) x sqrt(2 / pi) = 1.954 times its rms. */
float ocs_white_noise_of(const ocs_stretch *stretch, float low, float high, float reach) {
    const float *volts = stretch->volts;
    double total = 0, count = 0;
    for (size_t i = 0, run = 0, was_high = 0; i < stretch->count; i++) {
        size_t is_high = fabsf(volts[i] - high) < reach;
        bool rests = is_high || fabsf(volts[i] - low) < reach;
        run = !rests ? 0 : is_high == was_high ? run + 1 : 1;
        was_high = is_high;
        if (run >= 3) {
            total += fabsf(volts[i] - 2 * volts[i - 1] + volts[i - 2]);
            count++;
        }
    }
    return count > 0 ? (float)(total / count / 1.954) : 0;
}

static float spread_of_block(const float *volts) {
    double total = 0, squares = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        total += volts[i];
        squares += (double)volts[i] * volts[i];
    }
    return (float)sqrt(fmax(squares - total * total / BLOCK, 0) / BLOCK);
}

static int by_size(const void *left, const void *right) {
    float first = *(const float *)left, second = *(const float *)right;
    return (first > second) - (first < second);
}

/* The median over blocks at that level; NAN if there is none. The first block of each stay is left
 * out, since the edge before it may still ring. */
static float spread_at(const ocs_stretch *stretch, float level, float reach) {
    float spreads[MOST_BLOCKS];
    size_t count = 0;
    for (size_t i = 0, run = 0; i < stretch->count && count < MOST_BLOCKS; i++) {
        run = fabsf(stretch->volts[i] - level) < reach ? run + 1 : 0;
        if (run > BLOCK && run % BLOCK == 0) {
            spreads[count++] = spread_of_block(&stretch->volts[i + 1 - BLOCK]);
        }
    }
    qsort(spreads, count, sizeof *spreads, by_size);
    return count > 0 ? spreads[count / 2] : NAN;
}

/* The tail of a slow edge adds to the spread, so the quieter level counts. */
float ocs_noise_of(const ocs_stretch *stretch, float low, float high, float reach) {
    return fmaxf(ocs_white_noise_of(stretch, low, high, reach),
                 fminf(spread_at(stretch, low, reach), spread_at(stretch, high, reach)));
}
