#include "capture/formats/analog/levels.h"

#include "capture/formats/analog/noise.h"

#include <math.h>

enum {
    BINS = 256,
    PEAK_REACH = 2, /* bins on each side that count towards a peak */
    OUTLIERS = 2,   /* samples at each end of the range that do not widen it */
    BUSY_EDGES = 16,
    SURGE_RATIO = 30, /* a level lasts so many times longer than a surge, and a stretch than it */
    LONGEST_GAP = 8,  /* between the pulses of a clock, in their widths */
    CLEARLY_MORE = 4  /* times as many pulses */
};

/* Shares of a channel's swing. */
#define HYSTERESIS 0.1f /* on each side of the centre */
#define MOST_HYSTERESIS 0.25f
#define LOW_HYSTERESIS 0.06f
#define AT_REST 0.15f
#define STILL 0.02f

#define CLEAR_OF_NOISE 20 /* times its rms */

/* Crosstalk is taken to be under this share of a busy channel's swing, and under this voltage. */
#define CROSSTALK_SHARE 0.3f
#define MOST_CROSSTALK 1.5f

typedef struct range {
    float least, most;
} range;

static void keep_largest(float *largest, float value) {
    for (size_t i = OUTLIERS + 1; i-- > 0 && value > largest[i];) {
        largest[i + 1] = largest[i];
        largest[i] = value;
    }
}

/* Its ends are crossed if the stretch has next to no values. */
static range range_of(const ocs_stretch *stretch) {
    float highest[OUTLIERS + 2], lowest[OUTLIERS + 2];
    for (size_t i = 0; i <= OUTLIERS; i++) {
        highest[i] = lowest[i] = -INFINITY;
    }
    for (size_t i = 0; i < stretch->count; i++) {
        keep_largest(highest, stretch->volts[i]);
        keep_largest(lowest, -stretch->volts[i]);
    }
    return (range){-lowest[OUTLIERS], highest[OUTLIERS]};
}

/* The time that the channel spends at each voltage, since a simulator's samples crowd at the edges.
 * In `rest` it counts for more the longer the channel has stayed, so that an idle line's level
 * outweighs the tops of many pulses that do not reach it. */
typedef struct histogram {
    double time[BINS], rest[BINS], rest_volts[BINS];
} histogram;

static void fill(histogram *bins, const ocs_stretch *stretch, range span, float noise) {
    float width = span.most - span.least, anchor = NAN;
    float reach = fminf(fmaxf(STILL * width, 6 * noise), AT_REST * width);
    ocs_time arrived = 0;
    for (size_t i = 1; i < stretch->count; i++) {
        float volts = stretch->volts[i];
        if (!(fabsf(volts - anchor) < reach)) {
            anchor = volts;
            arrived = stretch->times[i - 1];
        }
        if (volts >= span.least && volts <= span.most) {
            size_t bin = (size_t)((volts - span.least) * (BINS - 1) / width);
            double time = (double)(stretch->times[i] - stretch->times[i - 1] + 1);
            double rest = time * (double)(stretch->times[i] - arrived + 1);
            bins->time[bin] += time;
            bins->rest[bin] += rest;
            bins->rest_volts[bin] += rest * volts;
        }
    }
}

static double sum(const double *bins, int from, int to) {
    double total = 0;
    for (int i = from > 0 ? from : 0; i < to && i < BINS; i++) {
        total += bins[i];
    }
    return total;
}

static float commonest(const histogram *bins, int from, int to) {
    double most = 0, volts = 0;
    for (int i = from; i < to; i++) {
        double rest = sum(bins->rest, i - PEAK_REACH, i + PEAK_REACH + 1);
        if (rest > most) {
            most = rest;
            volts = sum(bins->rest_volts, i - PEAK_REACH, i + PEAK_REACH + 1) / rest;
        }
    }
    return (float)volts;
}

static float mean_of(const ocs_stretch *stretch) {
    double total = 0, count = 0;
    for (size_t i = 0; i < stretch->count; i++) {
        total += isnan(stretch->volts[i]) ? 0 : stretch->volts[i];
        count += !isnan(stretch->volts[i]);
    }
    return count > 0 ? (float)(total / count) : 0;
}

static float noise_of(const ocs_stretch *stretch, const ocs_levels *levels) {
    float reach = levels->moves ? AT_REST * (levels->high - levels->low) : INFINITY;
    return ocs_noise_of(stretch, levels->low, levels->high, reach);
}

typedef struct census {
    size_t edges;
    size_t pulses; /* high ones that follow each other as a clock's do, and not as spikes */
} census;

static census count_edges(const ocs_stretch *stretch, float falls_at, float rises_at) {
    census seen = {0};
    bool is_high = stretch->volts[0] > falls_at;
    ocs_time rose = stretch->times[0], fell = rose;
    for (size_t i = 1; i < stretch->count; i++) {
        if (is_high ? stretch->volts[i] < falls_at : stretch->volts[i] > rises_at) {
            ocs_time time = stretch->times[i];
            seen.edges++;
            seen.pulses += is_high && time - rose >= (rose - fell) / LONGEST_GAP;
            *(is_high ? &fell : &rose) = time;
            is_high = !is_high;
        }
    }
    return seen;
}

static void centre_thresholds(ocs_levels *levels, float share, float hysteresis) {
    float swing = levels->high - levels->low, centre = levels->low + share * swing;
    float reach = fminf(fmaxf(hysteresis * swing, 4 * levels->noise), MOST_HYSTERESIS * swing);
    levels->falls_at = centre - reach;
    levels->rises_at = centre + reach;
}

/* Under a very weak pull-up a clock's pulses end before they are half way up. */
static void place_thresholds(ocs_levels *levels, const ocs_stretch *stretch) {
    centre_thresholds(levels, 0.5f, HYSTERESIS);
    size_t pulses = count_edges(stretch, levels->falls_at, levels->rises_at).pulses;
    for (int tenths = 4; tenths >= 2; tenths--) {
        ocs_levels lower = *levels;
        centre_thresholds(&lower, (float)tenths / 10, LOW_HYSTERESIS);
        size_t more = count_edges(stretch, lower.falls_at, lower.rises_at).pulses;
        if (more >= BUSY_EDGES / 2 && more >= CLEARLY_MORE * pulses &&
            lower.falls_at > levels->low + 3 * levels->noise) {
            *levels = lower;
            pulses = more;
        }
    }
}

/* Noise and spikes keep to the middle of their range, and a logic signal to its ends. Sets *halves
 * to the time in the lower half of `span`, and in the upper. */
static ocs_levels levels_within(const ocs_stretch *stretch, range span, double *halves) {
    ocs_levels levels = {0};
    halves[0] = halves[1] = 0;
    if (span.most - span.least >= OCS_LEAST_SWING) {
        histogram bins = {{0}, {0}, {0}};
        fill(&bins, stretch, span, ocs_white_noise_of(stretch, 0, 0, INFINITY));
        halves[0] = sum(bins.time, 0, BINS / 2);
        halves[1] = sum(bins.time, BINS / 2, BINS);
        levels.low = commonest(&bins, 0, BINS / 2 - PEAK_REACH);
        levels.high = commonest(&bins, BINS / 2 + PEAK_REACH, BINS);
        levels.moves = levels.high - levels.low >= OCS_LEAST_SWING &&
                       2 * sum(bins.time, BINS / 3, 2 * BINS / 3) < halves[0] + halves[1];
    }
    if (levels.moves) {
        levels.noise = noise_of(stretch, &levels);
        centre_thresholds(&levels, 0.5f, HYSTERESIS);
        levels.edges = count_edges(stretch, levels.falls_at, levels.rises_at).edges;
    }
    return levels;
}

/* A brief surge can take half of the range for itself, and leave both levels in the other. */
static ocs_levels levels_of(const ocs_stretch *stretch) {
    range span = range_of(stretch);
    double halves[2], quarters[2];
    ocs_levels levels = levels_within(stretch, span, halves);
    double surge = fmin(halves[0], halves[1]);
    if (SURGE_RATIO * SURGE_RATIO * surge < halves[0] + halves[1]) {
        *(halves[1] < halves[0] ? &span.most : &span.least) = (span.least + span.most) / 2;
        ocs_levels inner = levels_within(stretch, span, quarters);
        if (inner.edges >= BUSY_EDGES && fmin(quarters[0], quarters[1]) > SURGE_RATIO * surge) {
            return inner;
        }
    }
    return levels;
}

/* The first stretch in which a channel moves may hold only part of one edge. */
static bool is_better(const ocs_levels *found, const ocs_levels *known) {
    float ratio = (found->high - found->low) / (known->high - known->low);
    if (known->edges >= BUSY_EDGES) {
        return found->edges >= BUSY_EDGES && ratio > 1.1f;
    }
    return ratio > 1.02f || (ratio > 0.7f && found->edges > known->edges);
}

/* A ramp that is slower than a stretch is long, as on RES#, goes on after its levels were found. */
static void follow_ramp(ocs_levels *levels, const ocs_stretch *stretch) {
    float level = mean_of(stretch);
    levels->low = fminf(levels->low, level);
    levels->high = fmaxf(levels->high, level);
    centre_thresholds(levels, 0.5f, HYSTERESIS);
}

void ocs_levels_learn(ocs_levels *levels, const ocs_stretch *stretches, size_t count) {
    float crosstalk = 0;
    for (size_t i = 0; i < count; i++) {
        ocs_levels found = levels_of(&stretches[i]);
        if (found.moves && (!levels[i].moves || is_better(&found, &levels[i]))) {
            levels[i] = found;
        }
        if (found.moves) {
            place_thresholds(&levels[i], &stretches[i]);
        } else if (levels[i].moves && levels[i].edges < BUSY_EDGES) {
            follow_ramp(&levels[i], &stretches[i]);
        }
        if (levels[i].edges >= BUSY_EDGES) {
            crosstalk = fmaxf(crosstalk, CROSSTALK_SHARE * (levels[i].high - levels[i].low));
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!levels[i].moves || levels[i].high - levels[i].low < fminf(crosstalk, MOST_CROSSTALK)) {
            float level = mean_of(&stretches[i]);
            levels[i] = (ocs_levels){.low = level, .high = level};
            levels[i].noise = noise_of(&stretches[i], &levels[i]);
            range span = range_of(&stretches[i]);
            float width = span.most - span.least;
            levels[i].faint_swing = width > CLEAR_OF_NOISE * levels[i].noise ? width : 0;
        }
    }
}
