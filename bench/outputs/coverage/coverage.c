#include "coverage/bins.h"

#include <stdlib.h>
#include <string.h>

void ocs_covered_run_free(ocs_covered_run *run) {
    free(run->name);
    free(run->file);
    free(run->sample);
}

void ocs_coverage_free(ocs_coverage *coverage) {
    for (size_t i = 0; i < OCS_MAX_PAIRS; i++) {
        free(coverage->pairs[i].bins);
        free(coverage->pairs[i].worst);
    }
    for (size_t i = 0; i < coverage->run_count; i++) {
        ocs_covered_run_free(&coverage->runs[i]);
    }
    free(coverage->runs);
    free(coverage->plans);
}

ocs_pair_coverage *ocs_coverage_pair(ocs_coverage *coverage, ocs_pair pair) {
    ocs_pair_coverage *entry = &coverage->pairs[ocs_pair_id(pair)];
    entry->pair = pair;
    return entry->bins != NULL || ocs_list_bins(entry) ? entry : NULL;
}

bool ocs_coverage_add_plan(ocs_coverage *coverage, const ocs_plan *plan) {
    ocs_plan *plans = realloc(coverage->plans, (coverage->plan_count + 1) * sizeof *plans);
    if (plans == NULL) {
        return false;
    }
    plans[coverage->plan_count++] = *plan;
    coverage->plans = plans;
    return true;
}

/* The last bin whose key is no higher. The first bin of all, opcode/00, has the key 0. */
static size_t place_of(const ocs_pair_coverage *coverage, uint32_t key) {
    size_t low = 0;
    for (size_t span = coverage->count; span > 1; span -= span / 2) {
        low += coverage->bins[low + span / 2].key <= key ? span / 2 : 0;
    }
    return low;
}

ocs_bin *ocs_find_bin(const ocs_pair_coverage *coverage, uint32_t key) {
    ocs_bin *bin = &coverage->bins[place_of(coverage, key)];
    return bin->key == key ? bin : NULL;
}

ocs_bin *ocs_value_bin(ocs_pair_coverage *coverage, uint32_t key) {
    size_t place = place_of(coverage, key);
    if (coverage->bins[place].key != key) {
        ocs_bin *bins = realloc(coverage->bins, (coverage->count + 1) * sizeof *bins);
        if (bins == NULL) {
            return NULL;
        }
        place++;
        memmove(bins + place + 1, bins + place, (coverage->count++ - place) * sizeof *bins);
        bins[place] = ocs_empty_value_bin(key);
        coverage->bins = bins;
    }
    return &coverage->bins[place];
}

void ocs_coverage_hit(ocs_pair_coverage *coverage, uint32_t key) {
    ocs_bin *bin = ocs_find_bin(coverage, key);
    if (bin != NULL) {
        bin->hits++;
    } else if (coverage->strays++ == 0) {
        coverage->first_stray = key;
    }
}

bool ocs_keep_worst(ocs_pair_coverage *coverage, const ocs_worst_time *worst) {
    for (size_t i = 0; i < coverage->worst_count; i++) {
        ocs_worst_time *kept = &coverage->worst[i];
        if (kept->symbol == worst->symbol && kept->limit == worst->limit &&
            kept->sample_period == worst->sample_period) {
            *kept = worst->time < kept->time ? *worst : *kept;
            return true;
        }
    }
    ocs_worst_time *list = realloc(coverage->worst, (coverage->worst_count + 1) * sizeof *list);
    if (list == NULL) {
        return false;
    }
    list[coverage->worst_count++] = *worst;
    coverage->worst = list;
    return true;
}

size_t ocs_find_run(const ocs_coverage *coverage, uint64_t id) {
    size_t place = 0;
    while (place < coverage->run_count && coverage->runs[place].id != id) {
        place++;
    }
    return place;
}

bool ocs_coverage_list_run(ocs_coverage *coverage, ocs_covered_run run) {
    ocs_covered_run *runs = realloc(coverage->runs, (coverage->run_count + 1) * sizeof *runs);
    if (runs == NULL) {
        ocs_covered_run_free(&run);
        return false;
    }
    runs[coverage->run_count++] = run;
    coverage->runs = runs;
    return true;
}

static uint64_t digest_text(uint64_t digest, const char *text) {
    for (; text != NULL && *text != '\0'; text++) {
        digest = ocs_digest_more(digest, (unsigned char)*text);
    }
    return digest;
}

static uint64_t id_of(const ocs_outcome *outcome) {
    uint64_t id = digest_text(digest_text(outcome->verdict, outcome->name), outcome->variant);
    const ocs_sample *sample = outcome->sample;
    if (sample == NULL) {
        return id;
    }
    id = ocs_digest_more(id, ocs_pair_id((ocs_pair){outcome->chip, outcome->bus}));
    id = ocs_digest_more(ocs_digest_more(id, outcome->revision), sample->digest);
    for (size_t i = 0; i < sample->count; i++) {
        id = ocs_digest_more(digest_text(id, sample->bins[i].name), sample->bins[i].hits);
    }
    for (size_t i = 0; i < OCS_SYMBOL_COUNT; i++) {
        id = ocs_digest_more(id, (uint64_t)outcome->margins[i].worst);
    }
    return id;
}

static bool list_outcome(ocs_coverage *coverage, const ocs_outcome *outcome, uint64_t id) {
    ocs_covered_run run = {.id = id, .verdict = outcome->verdict};
    if (outcome->variant == NULL) {
        run.name = strdup(outcome->name);
    } else if (asprintf(&run.name, "%s [%s]", outcome->name, outcome->variant) < 0) {
        return false;
    }
    if (outcome->sample != NULL) {
        size_t size = sizeof(ocs_sample) + outcome->sample->count * sizeof(ocs_bin);
        run.pair = (ocs_pair){outcome->chip, outcome->bus};
        run.words = outcome->words;
        if ((run.sample = malloc(size)) == NULL) {
            free(run.name);
            return false;
        }
        memcpy(run.sample, outcome->sample, size);
    }
    if (run.name == NULL) {
        free(run.sample);
        return false;
    }
    return ocs_coverage_list_run(coverage, run);
}

static bool add_margins(ocs_pair_coverage *pair, const ocs_outcome *outcome, size_t run) {
    ocs_ac_limit limits[OCS_SYMBOL_COUNT];
    ocs_ac_limits(outcome->chip, outcome->bus, outcome->revision, limits);
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        const ocs_ac_margin *margin = &outcome->margins[symbol];
        ocs_worst_time worst = {symbol,        limits[symbol].time, outcome->sample_period,
                                margin->worst, margin->worst_at,    run};
        if (!ocs_symbol_is_slope(symbol) &&
            ocs_margin_is_measured(ocs_outcome_margin(outcome, symbol)) &&
            !ocs_keep_worst(pair, &worst)) {
            return false;
        }
    }
    return true;
}

bool ocs_coverage_add_outcome(ocs_coverage *coverage, const ocs_outcome *outcome) {
    uint64_t id = id_of(outcome);
    if (ocs_find_run(coverage, id) < coverage->run_count) {
        coverage->repeats++;
        return true;
    }
    if (!list_outcome(coverage, outcome, id)) {
        return false;
    }
    const ocs_sample *sample = outcome->sample;
    if (sample == NULL) {
        return true;
    }
    ocs_pair_coverage *pair = ocs_coverage_pair(coverage, (ocs_pair){outcome->chip, outcome->bus});
    if (pair == NULL) {
        return false;
    }
    for (const ocs_bin *hit = sample->bins; hit < sample->bins + sample->count; hit++) {
        ocs_bin *bin = ocs_group_of(hit->key) == OCS_GROUP_VALUE ? ocs_value_bin(pair, hit->key)
                                                                 : ocs_find_bin(pair, hit->key);
        if (bin == NULL) {
            return false;
        }
        bin->hits += hit->hits;
    }
    pair->transactions += outcome->words;
    pair->strays += sample->strays;
    pair->episodes++;
    return add_margins(pair, outcome, coverage->run_count - 1);
}
