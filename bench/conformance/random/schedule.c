#include "random/schedule.h"

#include "support/prng.h"

enum {
    SHORTEST = 100,
    LONGEST = 3000,
    /* The first episodes are the shortest, so that even a small count has some for each shard. */
    GROWTH = 50,
    /* One in RARE has room to fill all of RAM, and one has no word for the chip at all. */
    RARE = 64,
};

size_t ocs_pairs(const ocs_chip *chip, const ocs_bus *bus, ocs_pair *pairs) {
    size_t count = 0;
    for (unsigned i = 0; i < OCS_MAX_PAIRS; i++) {
        ocs_pair pair = {ocs_chip_get(i / OCS_BUS_COUNT), i % OCS_BUS_COUNT};
        if (ocs_chip_has_bus(pair.chip, pair.bus) && (chip == NULL || chip == pair.chip) &&
            (bus == NULL || *bus == pair.bus)) {
            pairs[count++] = pair;
        }
    }
    return count;
}

ocs_schedule ocs_schedule_begin(const ocs_plan *plan, ocs_pair pair, size_t index,
                                size_t pair_count) {
    uint64_t share = plan->count / pair_count + (index < plan->count % pair_count);
    return (ocs_schedule){.plan = *plan, .pair = pair, .share = share, .left = share};
}

static uint64_t mix(uint64_t seed, uint64_t salt) {
    ocs_prng prng = {seed};
    prng.state = ocs_prng_next(&prng) ^ salt;
    return ocs_prng_next(&prng);
}

static uint64_t draw_length(ocs_prng *prng, const ocs_chip *chip, uint64_t number) {
    if (number % RARE == RARE - 1) {
        return ocs_chip_ram_bytes(chip) + LONGEST;
    }
    if (number % RARE == RARE / 2) {
        return 0;
    }
    uint64_t spread = number < LONGEST / GROWTH ? GROWTH * (number + 1) : LONGEST;
    return SHORTEST + ocs_prng_below(prng, (uint32_t)spread);
}

bool ocs_schedule_next(ocs_schedule *schedule, ocs_ticket *ticket) {
    ocs_pair pair = schedule->pair;
    uint64_t pair_id = ocs_pair_id(pair);
    while (schedule->left > 0) {
        uint64_t number = schedule->number++;
        ocs_prng prng = {mix(mix(schedule->plan.seed, pair_id), number)};
        uint64_t words = draw_length(&prng, pair.chip, number);
        if (words > 0 && words + SHORTEST > schedule->left) {
            words = schedule->left;
        }
        schedule->left -= words;
        /* Each pair and each round of RARE starts one shard further on, to even out the load. */
        uint64_t turn = pair_id + number + number / RARE;
        if (turn % schedule->plan.shards == schedule->plan.shard) {
            *ticket = (ocs_ticket){pair, number, prng.state, words, schedule->share};
            return true;
        }
    }
    return false;
}
