/* Edges of the clock that bounce, and so add clocks. */
#include "diagnosis/inquest.h"

typedef struct bounces {
    size_t count, clocks;
    ocs_time first;
} bounces;

static bounces count_bounces(ocs_inquest *inquest) {
    const ocs_latches *latches = ocs_reread_latches(inquest->rereader, &inquest->plain);
    ocs_pins cs = inquest->plain.bus == OCS_BUS_I2C ? 0 : OCS_PIN_CS;
    bounces seen = {0};
    for (const ocs_latch *latch = latches->list; latch < latches->list + latches->count; latch++) {
        if (ocs_latch_is_taken(latch, cs, OCS_PIN_RES)) {
            seen.first = seen.count == 0 ? latch->time : seen.first;
            seen.count += latch->is_bounce;
            seen.clocks += !latch->is_bounce;
        }
    }
    return seen;
}

/* A short pulse may be a real clock of an uneven host, and the words then need it. */
static bool are_surplus(ocs_inquest *inquest, const ocs_reading *smooth, size_t count) {
    size_t cuts = ocs_reread_words(inquest->rereader, &inquest->plain, SIZE_MAX)->cut_transfers;
    size_t smooth_cuts = ocs_reread_words(inquest->rereader, smooth, SIZE_MAX)->cut_transfers;
    if (smooth_cuts != cuts) {
        return smooth_cuts < cuts;
    }
    int gain = ocs_fit_score(ocs_fit_reading(inquest->rereader, smooth, inquest->chip)) -
               ocs_fit_score(inquest->fit);
    return gain > 0 ||
           (count >= OCS_FEWEST_BOUNCES && (gain == 0 || !ocs_fit_is_sound(inquest->fit)));
}

bool ocs_test_ringing(ocs_inquest *inquest) {
    const ocs_model_config *config = &inquest->model->config;
    if (ocs_source_hides(config, OCS_HIDES_TIMES) || ocs_source_is(config, OCS_SOURCE_SCRIPT)) {
        return false;
    }
    bounces seen = count_bounces(inquest);
    ocs_reading smooth = inquest->plain;
    smooth.skips_glitches = true;
    if (seen.count == 0 || !are_surplus(inquest, &smooth, seen.count)) {
        return false;
    }
    char time[OCS_TIME_TEXT_SIZE];
    ocs_offer_reading(inquest, &smooth, "with the bounces left out");
    ocs_explain_categories(inquest, OCS_CATEGORY_AC, OCS_CATEGORY_POWER | OCS_CATEGORY_ANALOG);
    ocs_explain_rule(inquest, OCS_RULE_SPIKE);
    return ocs_state_cause(
        inquest, "ringing",
        "%s bounces at %zu of its %zu edges, first at %s, and each bounce is one more clock. %s",
        ocs_pin_label(config->bus, ocs_bus_clock(config->bus)), seen.count, 2 * seen.clocks,
        ocs_time_text(seen.first, time, sizeof time),
        config->sample_period > 0
            ? "Shorten the wire and its ground, or put 33 to 100 ohms in series at the host. If "
              "the glass is right, only the analyser's probe sees it."
            : "Drive the pin from a register, and not through gates.");
}
