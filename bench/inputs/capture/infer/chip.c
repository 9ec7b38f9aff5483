/* The chip, by which command table the traffic fits. */
#include "capture/infer/infer.h"
#include "reading/misreadings.h"

#include <stdlib.h>

/* By which the best must lead every chip with another RAM: one error's worth. */
#define CLEAR_LEAD 3

static const ocs_chip_id commonest_first[OCS_CHIP_COUNT] = {OCS_SSD1306, OCS_SSD1322, OCS_SSD1327,
                                                            OCS_SSD1325, OCS_SSD0323, OCS_SSD1328};

unsigned ocs_possible_chips(const ocs_options *options, ocs_bus bus) {
    unsigned chips = 0;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        ocs_options trial = *options;
        ocs_setup setup;
        ocs_error unsaid;
        trial.chip = options->chip != NULL ? options->chip : ocs_chip_get(id);
        trial.has_bus = true;
        trial.bus = bus;
        chips |= trial.chip->id == id && ocs_options_setup(&trial, &setup, &unsaid) ? 1u << id : 0;
    }
    return chips;
}

const ocs_chip *ocs_usual_chip(unsigned chips) {
    size_t i = 0;
    while (i + 1 < OCS_CHIP_COUNT && !(chips >> commonest_first[i] & 1u)) {
        i++;
    }
    return ocs_chip_get(commonest_first[chips != 0 ? i : 0]);
}

static bool are_siblings(const ocs_chip *one, const ocs_chip *other) {
    return one->segs == other->segs && one->coms == other->coms &&
           one->max_level == other->max_level;
}

typedef struct ballot {
    unsigned equal;  /* the best, and its siblings that fit as well */
    unsigned rivals; /* those and every other chip that comes close */
    bool is_clear, has_words;
} ballot;

static ballot count_fits(const ocs_chip_fits *fits, unsigned chips, ocs_bus bus) {
    const ocs_chip *best = ocs_chip_get(fits->best);
    int top = ocs_fit_score(fits->of[fits->best]);
    ballot result = {0};
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        int lead = top - ocs_fit_score(fits->of[id]);
        if (!(chips >> id & 1u)) {
            continue;
        }
        if (are_siblings(best, ocs_chip_get(id))) {
            result.equal |= lead == 0 ? 1u << id : 0;
        } else {
            result.rivals |= lead < CLEAR_LEAD ? 1u << id : 0;
        }
    }
    ocs_fit fit = fits->of[fits->best];
    /* On I2C, the address has said that this is a display. */
    bool is_display = bus == OCS_BUS_I2C ? fit.sound > fit.errors : ocs_fit_is_plausible(fit);
    result.is_clear = result.rivals == 0 && is_display;
    result.rivals =
        result.rivals != 0 && fit.sound > fit.errors ? result.rivals | result.equal : chips;
    return result;
}

static void count_error(void *context, const ocs_finding *finding) {
    *(size_t *)context += finding->severity == OCS_ERROR;
}

/* Siblings differ in their AC limits too, and a guess must not be the ground of an error. */
static unsigned keep_mildest(ocs_rereader *rereader, ocs_model_config config, unsigned chips) {
    const ocs_edge *edges = rereader->latches.edges;
    size_t count = rereader->latches.edge_count, least = SIZE_MAX;
    unsigned mildest = 0;
    config.awaits_consequences = true;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        if (!(chips >> id & 1u)) {
            continue;
        }
        size_t errors = 0;
        config.chip = ocs_chip_get(id);
        ocs_model_init(&rereader->model, &config, (ocs_reporter){count_error, &errors}, edges[0]);
        for (size_t i = 1; i < count && i < OCS_FIRST_LOOK; i++) {
            ocs_model_edge(&rereader->model, edges[i].time, edges[i].pins);
        }
        mildest = errors < least ? 1u << id : errors == least ? mildest | 1u << id : mildest;
        least = errors < least ? errors : least;
    }
    return mildest;
}

static bool vote(const ocs_edge *edges, size_t count, const ocs_setup *setup, unsigned chips,
                 ballot *result) {
    ocs_rereader *rereader = ocs_rereader_open(edges, count, OCS_MOST_INFERRED_CLOCKS);
    if (rereader == NULL) {
        return false;
    }
    ocs_reading plain =
        ocs_plain_reading(setup->model.bus, setup->sa0, ocs_setup_takes_new_data(setup));
    ocs_chip_fits fits = ocs_fit_chips(rereader, &plain, chips, OCS_MISREADING_COUNT);
    *result = count_fits(&fits, chips, plain.bus);
    result->has_words = ocs_reread_words(rereader, &plain, 1)->count > 0;
    if (result->is_clear && (result->equal & (result->equal - 1))) {
        result->equal = keep_mildest(rereader, setup->model, result->equal);
    }
    ocs_rereader_close(rereader);
    return true;
}

static bool fail_asking(const ocs_feed *feed, unsigned chips, ocs_error *error) {
    const char *separator = "";
    ocs_fail(error, "the traffic does not tell which chip it is for; add --chip with one of");
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        if (chips >> id & 1u) {
            ocs_fail_more(error, "%s %s", separator, ocs_chip_get(id)->name);
            separator = ",";
        }
    }
    const ocs_capture_facts *facts = ocs_capture_facts_of(feed->capture);
    if (facts->bus_is_arbitrary) {
        ocs_fail_more(error, ". If the table has lengths or delays among its bytes, take them out");
    }
    return ocs_fail_at(error, facts->name, 0);
}

bool ocs_infer_chip(ocs_feed *feed, size_t first, ocs_pins start, const ocs_setup *setup,
                    ocs_options *options, ocs_inference *inference, ocs_error *error) {
    unsigned chips = ocs_possible_chips(options, setup->model.bus);
    ballot result = {.is_clear = (chips & (chips - 1)) == 0, .equal = chips};
    for (size_t look = OCS_FIRST_LOOK; !result.is_clear && look <= OCS_LOOK_AHEAD; look *= 16) {
        size_t count;
        if (!ocs_feed_look(feed, first + look, error)) {
            return false;
        }
        ocs_edge *edges = ocs_feed_edges(feed, first, start, first + look, &count);
        bool has_voted = edges != NULL && vote(edges, count, setup, chips, &result);
        free(edges);
        if (!has_voted) {
            return ocs_fail_memory(error);
        }
    }
    /* That nothing reaches the chip is a verdict for any chip. */
    inference->lacks_traffic = !result.is_clear && !result.has_words && feed->at_end;
    if (!result.is_clear && !inference->lacks_traffic) {
        return fail_asking(feed, result.rivals, error);
    }
    options->chip = ocs_usual_chip(result.is_clear ? result.equal : chips);
    inference->has_chip = true;
    inference->equal_chips = result.is_clear ? result.equal & ~(1u << options->chip->id) : 0;
    return true;
}
