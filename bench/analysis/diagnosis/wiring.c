/* Causes that make every word wrong in the same way, so that one other reading mends them all. */
#include "diagnosis/inquest.h"

#include <stdio.h>

#define EVIDENCE_SIZE 160

typedef struct verdict {
    ocs_reading reading;
    ocs_fit fit;
    char evidence[EVIDENCE_SIZE];
} verdict;

static bool mends(ocs_inquest *inquest, ocs_misreading how, verdict *v) {
    v->reading = inquest->plain;
    if (ocs_fit_is_sound(inquest->fit) || !ocs_misread(&v->reading, how) ||
        !ocs_reads_better(inquest, &v->reading, &v->fit)) {
        return false;
    }
    snprintf(v->evidence, sizeof v->evidence,
             "the traffic has %u kinds of sound command and %u of error, against %u and %u as the "
             "chip takes it",
             v->fit.sound, v->fit.errors, inquest->fit.sound, inquest->fit.errors);
    return true;
}

static bool state_swap(ocs_inquest *inquest, const verdict *v, ocs_pins one, ocs_pins other) {
    ocs_bus bus = inquest->plain.bus;
    char label[sizeof inquest->diagnosis->other_reading];
    snprintf(label, sizeof label, "with %s and %s exchanged", ocs_pin_label(bus, one),
             ocs_pin_label(bus, other));
    ocs_offer_reading(inquest, &v->reading, label);
    ocs_explain_categories(inquest, OCS_CATEGORY_AC, OCS_CATEGORY_POWER | OCS_CATEGORY_ANALOG);
    ocs_explain_rule(inquest, OCS_RULE_CONTENTION);
    return ocs_state_cause(inquest, "swapped-pins",
                           "%s and %s are swapped: the other way round, %s. Exchange the two "
                           "wires, or the two pins in the host's set-up%s.",
                           ocs_pin_label(bus, one), ocs_pin_label(bus, other), v->evidence,
                           ocs_source_is(&inquest->model->config, OCS_SOURCE_CAPTURE)
                               ? ", unless only the probes are"
                               : "");
}

/* A host that gets no answer stops after the address, so there may be no word to weigh. */
static bool calls_only_if_swapped(ocs_inquest *inquest, verdict *v) {
    v->reading = inquest->plain;
    if (inquest->plain.bus != OCS_BUS_I2C || inquest->model->monitor.addressed) {
        return false;
    }
    ocs_misread(&v->reading, OCS_READ_CLOCK_SWAPPED);
    const ocs_words *words = ocs_reread_words(inquest->rereader, &v->reading, SIZE_MAX);
    size_t whole = words->transfers - words->cut_transfers;
    v->reading.address ^= words->calls[v->reading.address] == 0;
    snprintf(v->evidence, sizeof v->evidence,
             "the wires carry %zu whole transfer%s, and call %02Xh", whole, whole == 1 ? "" : "s",
             v->reading.address);
    return words->calls[v->reading.address] > 0 &&
           100 * whole >= OCS_WHOLE_TRANSFERS_PERCENT * words->transfers;
}

/* Data changes at most once for each clock, so the busier of SPI's two lines is the clock. */
static bool data_outruns_clock(ocs_inquest *inquest, verdict *v) {
    const ocs_opening *opening = &inquest->opening;
    size_t data = 0, clock = 0;
    for (size_t i = 1; ocs_bus_is_spi(inquest->plain.bus) && i < opening->count; i++) {
        ocs_pins pins = opening->edges[i].pins, moved = pins ^ opening->edges[i - 1].pins;
        data += !(pins & OCS_PIN_CS) && (moved & OCS_PIN_SDIN);
        clock += !(pins & OCS_PIN_CS) && (moved & OCS_PIN_SCLK);
    }
    v->reading = inquest->plain;
    if (clock < OCS_FEWEST_DATA_CHANGES || data < 2 * clock) {
        return false;
    }
    ocs_misread(&v->reading, OCS_READ_CLOCK_SWAPPED);
    v->reading.mends_slip = true;
    v->fit = ocs_fit_reading(inquest->rereader, &v->reading, inquest->chip);
    snprintf(v->evidence, sizeof v->evidence, "the clock has %zu edges, and the data %zu", data,
             clock);
    return ocs_fit_is_plausible(v->fit);
}

/* With CS# and D/C# swapped, the chip is selected for the commands alone, and they may be sound. */
static bool loses_pixels_by_swap(ocs_inquest *inquest, verdict *v) {
    v->reading = inquest->plain;
    if (inquest->fit.fills > 0 || !ocs_misread(&v->reading, OCS_READ_SELECT_SWAPPED)) {
        return false;
    }
    v->fit = ocs_fit_reading(inquest->rereader, &v->reading, inquest->chip);
    snprintf(v->evidence, sizeof v->evidence,
             "pixels follow each of %u addresses, and as it is they miss the chip",
             v->fit.placements);
    /* What other devices are sent passes for pixels in either reading, but fills no window. */
    bool has_more = inquest->fit.pixel_bytes == 0 || v->fit.placements > inquest->fit.placements;
    has_more &= v->fit.fills > 0 || (v->fit.overrides == 0 && v->fit.placements > OCS_FEWEST_PAGES);
    return has_more && v->fit.errors == v->fit.cuts && ocs_fit_shows_display(v->fit) &&
           v->fit.strays <= 1 && v->fit.frame_points >= OCS_CLEAN_FRAME_POINTS &&
           v->fit.pixel_bytes >= OCS_PIXEL_RUN;
}

bool ocs_test_swapped_pins(ocs_inquest *inquest) {
    bool is_parallel = ocs_bus_is_parallel(inquest->plain.bus);
    bool is_flawed = !ocs_fit_convinces(inquest->fit);
    verdict v;
    if ((is_flawed && mends(inquest, OCS_READ_CLOCK_SWAPPED, &v)) ||
        calls_only_if_swapped(inquest, &v) || data_outruns_clock(inquest, &v)) {
        return is_parallel ? state_swap(inquest, &v, OCS_PIN_RW, OCS_PIN_E)
                           : state_swap(inquest, &v, OCS_PIN_SCLK, OCS_PIN_SDIN);
    }
    /* With no data, D/C# as a select merely hides whatever is wrong after the set-up. */
    bool mends_words = is_flawed && !ocs_select_cuts_words(inquest) &&
                       mends(inquest, OCS_READ_SELECT_SWAPPED, &v) && v.fit.data_words > 0;
    return (mends_words || loses_pixels_by_swap(inquest, &v)) &&
           state_swap(inquest, &v, OCS_PIN_CS, OCS_PIN_DC);
}

static bool has_dc_pin(const ocs_inquest *inquest) {
    return inquest->plain.bus != OCS_BUS_SPI3 && inquest->plain.bus != OCS_BUS_I2C;
}

/* What a fit without D/C# has found. */
static const char *describe_bare(ocs_fit fit, char text[EVIDENCE_SIZE]) {
    if (fit.placements > 0) {
        return "sets whole RAM addresses";
    }
    snprintf(text, EVIDENCE_SIZE, "opens with %u kinds of sound command", fit.sound);
    return text;
}

/* One clock too many or too few can make a transfer of 9-bit words as long as such a buffer. A long
 * run of data, with zeros in it, shows that the ninth bits are there. */
static bool has_ninth_bits(ocs_inquest *inquest, const ocs_reading *per_buffer) {
    size_t bytes = ocs_reread_words(inquest->rereader, per_buffer, SIZE_MAX)->count, run = 0;
    const ocs_words *words = ocs_reread_words(inquest->rereader, &inquest->plain, SIZE_MAX);
    for (size_t i = 0; i < words->count && run < OCS_PIXEL_RUN; i++) {
        bool is_data = words->list[i] & OCS_WORD_IS_DATA;
        run = is_data ? run + ((uint8_t)words->list[i] != UINT8_MAX) : 0;
    }
    return run == OCS_PIXEL_RUN || bytes <= words->count + 1;
}

bool ocs_test_word_length(ocs_inquest *inquest) {
    verdict v;
    if (mends(inquest, OCS_READ_NINE_BITS, &v)) {
        ocs_offer_reading(inquest, &v.reading, "in words of 9 bits");
        return ocs_state_cause(inquest, "word-length",
                               "The host sends words of 9 bits to a chip that is strapped for 8: "
                               "read so, %s. Strap the chip for 3-wire SPI, or drive D/C#.",
                               v.evidence);
    }
    if (mends(inquest, OCS_READ_DC_PER_TRANSFER, &v) && !has_ninth_bits(inquest, &v.reading)) {
        ocs_offer_reading(inquest, &v.reading, "with one D/C# bit for each transfer");
        return ocs_state_cause(
            inquest, "word-length",
            "The host sends one D/C# bit for a whole buffer, and then words of 8 "
            "bits: read so, %s. On 3-wire SPI, put that bit before every byte.",
            v.evidence);
    }
    if (inquest->plain.bus == OCS_BUS_SPI3 && mends(inquest, OCS_READ_WITHOUT_DC, &v)) {
        ocs_offer_reading(inquest, NULL, NULL);
        return ocs_state_cause(
            inquest, "word-length",
            "The host sends words of 8 bits to a chip that is strapped for 9: "
            "read so, the traffic %s. Strap the chip for 4-wire SPI, or put a D/C# bit before "
            "every byte.",
            describe_bare(v.fit, v.evidence));
    }
    return false;
}

bool ocs_test_bit_order(ocs_inquest *inquest) {
    bool is_parallel = ocs_bus_is_parallel(inquest->plain.bus);
    verdict v;
    if (!mends(inquest, OCS_READ_BITS_REVERSED, &v)) {
        return false;
    }
    ocs_offer_reading(inquest, &v.reading, "with the bits of each byte reversed");
    return ocs_state_cause(
        inquest, "bit-order", "%s: with each byte reversed, %s. %s",
        is_parallel ? "D0 to D7 are in reverse" : "The lowest bit goes first", v.evidence,
        is_parallel ? "Wire the host's highest bit to D7." : "Send the highest bit first.");
}

/* The levels that D/C# has when the chip takes a bit: 1 for low, and 2 for high. */
static unsigned dc_levels(ocs_inquest *inquest) {
    const ocs_latches *latches = ocs_reread_latches(inquest->rereader, &inquest->plain);
    unsigned levels = 0;
    for (size_t i = 0; i < latches->count && levels != 3; i++) {
        if (ocs_latch_is_taken(&latches->list[i], OCS_PIN_CS, OCS_PIN_RES)) {
            levels |= latches->list[i].before & OCS_PIN_DC ? 2 : 1;
        }
    }
    return levels;
}

bool ocs_test_dc_inverted(ocs_inquest *inquest) {
    verdict v;
    if (!mends(inquest, OCS_READ_DC_INVERTED, &v) ||
        (has_dc_pin(inquest) && dc_levels(inquest) != 3)) {
        return false;
    }
    ocs_offer_reading(inquest, &v.reading, "with D/C# inverted");
    return ocs_state_cause(
        inquest, "dc-inverted", "D/C# is the wrong way round: inverted, %s. %s", v.evidence,
        inquest->plain.bus == OCS_BUS_I2C ? "Use control byte 00h for commands, and 40h for pixels."
                                          : "Make it 0 for commands, and 1 for pixels.");
}

static bool holds_data(ocs_inquest *inquest) {
    const ocs_words *words = ocs_reread_words(inquest->rereader, &inquest->plain, SIZE_MAX);
    return ocs_commands_hold_data(words, inquest->chip, inquest->fit);
}

bool ocs_test_dc_stuck(ocs_inquest *inquest) {
    unsigned levels = has_dc_pin(inquest) ? dc_levels(inquest) : 0;
    if (levels != 1 && levels != 2) {
        return false;
    }
    ocs_reading sorted = inquest->plain;
    ocs_misread(&sorted, OCS_READ_WITHOUT_DC);
    ocs_reread_words(inquest->rereader, &sorted, OCS_FITTED_COMMANDS);
    ocs_fit fit = ocs_fit_meant(inquest->rereader, inquest->chip);
    if (!ocs_fit_convinces(fit) || (levels == 1 && !holds_data(inquest))) {
        return false;
    }
    char evidence[EVIDENCE_SIZE];
    ocs_offer_reading(inquest, NULL, NULL);
    return ocs_state_cause(inquest, "dc-stuck",
                           "D/C# is %s for every word, though the traffic %s%s: the chip takes it "
                           "all as %s. Make the pin an output, and check its wire.",
                           levels == 1 ? "low" : "high", describe_bare(fit, evidence),
                           levels == 1 ? " and goes on with data" : "",
                           levels == 1 ? "commands" : "data");
}
