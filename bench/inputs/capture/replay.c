#include "capture/replay.h"

#include "capture/electrical/meter.h"
#include "capture/late/late_start.h"
#include "capture/open_ports.h"
#include "capture/rails.h"
#include "four_state/power_up.h"
#include "four_state/resolver.h"
#include "infer/alignment.h"

#include <stdlib.h>

struct ocs_replay {
    const ocs_capture_facts *facts;
    ocs_bus bus;
    ocs_wiring wiring;
    ocs_inference inference;
    const ocs_setup *setup;
    ocs_pins rest;

    ocs_feed feed;
    char sources[OCS_PIN_COUNT][OCS_BIT_NAME_SIZE];

    size_t first;                 /* the change that gives the first levels */
    ocs_pins first_levels, start; /* before any skipping, and after it */
    bool skipped_power_up;
    ocs_alignment alignment;
    size_t orphans; /* parameters of a command that began before the capture */
    ocs_resolver resolver;
    ocs_replay_watcher watcher;
    ocs_meter *meter; /* NULL unless a pin has an analog trace */
};

/* Sets *change to NULL past the end, and past the look-ahead. */
static bool look_at(ocs_replay *replay, size_t index, const ocs_pin_change **change,
                    ocs_error *error) {
    bool is_read = ocs_feed_look(&replay->feed, index + 1, error);
    *change = index < replay->feed.count ? &replay->feed.changes[index] : NULL;
    return is_read;
}

/* A testbench that turns dumping off at once starts, for us, where it turns it on. */
static bool skip_opening_gap(ocs_replay *replay, ocs_error *error) {
    const ocs_pin_change *change;
    if (!look_at(replay, 1, &change, error)) {
        return false;
    }
    if (change != NULL && (replay->feed.changes[0].unknown & OCS_DUMP_OFF) &&
        !(change->unknown & OCS_DUMP_OFF)) {
        replay->first = 1;
    }
    return true;
}

/* A pin's first level is no edge, so the pin has had it from the start. */
static bool find_first_levels(ocs_replay *replay, ocs_error *error) {
    ocs_pins open = replay->wiring.map.wired;
    replay->start = replay->rest;
    for (size_t i = replay->first; open != 0; i++) {
        const ocs_pin_change *change;
        if (!look_at(replay, i, &change, error)) {
            return false;
        }
        if (change == NULL) {
            break;
        }
        replay->start ^= (replay->start ^ ocs_with_known(replay->start, change)) & open;
        open &= change->unknown;
    }
    return true;
}

static bool skip_power_up(ocs_replay *replay, ocs_error *error) {
    ocs_edge edge = {replay->feed.changes[replay->first].time, replay->start};
    ocs_power_up search = ocs_power_up_begin(replay->bus, edge);
    for (size_t i = replay->first + 1; replay->facts->sample_period == 0 && !search.is_settled;
         i++) {
        const ocs_pin_change *change;
        if (!look_at(replay, i, &change, error)) {
            return false;
        }
        if (change == NULL) {
            break;
        }
        edge = (ocs_edge){change->time, ocs_with_known(edge.pins, change)};
        ocs_power_up_edge(&search, edge);
    }
    if (search.jump > 0) {
        replay->skipped_power_up = true;
        replay->first += search.jump;
        replay->start = search.idle;
    }
    return true;
}

static bool skip_stray_bits(ocs_replay *replay, ocs_error *error) {
    for (unsigned left = replay->alignment.stray_bits; left > 0;) {
        const ocs_pin_change *change;
        if (!look_at(replay, replay->first + 1, &change, error)) {
            return false;
        }
        if (change == NULL) {
            break;
        }
        ocs_pins pins = ocs_with_known(replay->start, change);
        replay->first++;
        left -= (pins & ~replay->start & OCS_PIN_SCLK) != 0;
        /* CS# may rise with the last of them, and is then high from the start. */
        replay->start = pins;
    }
    return true;
}

static bool align(ocs_replay *replay, ocs_error *error) {
    ocs_edge edge = {replay->feed.changes[replay->first].time, replay->start};
    ocs_aligner aligner;
    ocs_aligner_init(&aligner, replay->bus, (replay->wiring.map.wired & OCS_PIN_CS) != 0,
                     replay->facts->sample_period, edge);
    for (size_t i = replay->first + 1; !aligner.is_settled; i++) {
        const ocs_pin_change *change;
        if (!look_at(replay, i, &change, error)) {
            return false;
        }
        if (change == NULL) {
            break;
        }
        edge = (ocs_edge){change->time, ocs_with_known(edge.pins, change)};
        ocs_aligner_edge(&aligner, edge);
    }
    replay->alignment = ocs_aligner_result(&aligner);
    return skip_stray_bits(replay, error);
}

static bool find_start(ocs_replay *replay, ocs_error *error) {
    replay->first = 0;
    replay->skipped_power_up = false;
    if (!skip_opening_gap(replay, error) || !find_first_levels(replay, error)) {
        return false;
    }
    replay->first_levels = replay->start;
    return skip_power_up(replay, error) && align(replay, error);
}

static bool open_feed(ocs_replay *replay, const ocs_setup *setup, ocs_error *error) {
    if (!ocs_unwire_open_ports(&replay->wiring, &replay->feed, replay->bus, error)) {
        return false;
    }
    replay->rest = ocs_wiring_rest(&replay->wiring, setup);
    ocs_feed_invert(&replay->feed, replay->wiring.inverted);
    ocs_feed_fix(&replay->feed, ~(replay->wiring.map.wired | OCS_DUMP_OFF), replay->rest);
    return ocs_feed_remove_spikes(&replay->feed, replay->bus, error) && find_start(replay, error);
}

static void name_sources(ocs_replay *replay, ocs_model_config *model) {
    for (unsigned pin = 0; pin < OCS_PIN_COUNT; pin++) {
        if (replay->wiring.map.wired >> pin & 1u) {
            model->pin_sources[pin] = ocs_bit_text(replay->wiring.bits[pin], replay->sources[pin]);
        }
    }
}

static void describe_input(ocs_replay *replay, ocs_setup *setup) {
    const ocs_capture_facts *facts = replay->facts;
    ocs_model_config *model = &setup->model;
    name_sources(replay, model);
    model->shown_rails = (replay->wiring.map.wired | replay->wiring.map.tied) & OCS_PIN_SUPPLIES;
    model->sample_period = facts->sample_period;
    bool may_begin_late = facts->sample_period != 0 || facts->may_begin_late ||
                          (replay->first > 0 && !replay->skipped_power_up);
    model->source = (ocs_source){
        OCS_SOURCE_CAPTURE, (may_begin_late ? OCS_HIDES_START : 0) |
                                (replay->wiring.map.wired & OCS_PIN_RES ? 0 : OCS_HIDES_RESET_PIN) |
                                (facts->has_unreal_times ? OCS_HIDES_TIMES : 0) |
                                (facts->hides_acknowledge ? OCS_HIDES_ACKNOWLEDGE : 0) |
                                (facts->hides_pixels ? OCS_HIDES_PIXELS : 0)};
    setup->data_leads_clock = facts->data_leads_clock;
    setup->sa0 = replay->bus == OCS_BUS_I2C && (replay->start & OCS_PIN_SA0);
    setup->supplies_off = ~replay->start & OCS_PIN_SUPPLIES;
}

/* Until the chip is known, any that the options allow will do. */
static bool make_setup(ocs_options options, ocs_setup *setup, ocs_error *error) {
    options.bus = options.has_bus ? options.bus : OCS_BUS_SPI4; /* which every chip has */
    options.has_bus = true;
    if (options.chip == NULL) {
        options.chip = ocs_usual_chip(ocs_possible_chips(&options, options.bus));
    }
    return ocs_options_setup(&options, setup, error);
}

static bool settle_chip(ocs_replay *replay, ocs_options *options, ocs_setup *setup,
                        ocs_error *error) {
    describe_input(replay, setup);
    if (!ocs_infer_chip(&replay->feed, replay->first, replay->start, setup, options,
                        &replay->inference, error) ||
        !make_setup(*options, setup, error)) {
        return false;
    }
    /* Nobody can have stored a picture of the pins without naming the chip. */
    setup->infers_panel |= options->panel == NULL;
    return true;
}

static bool settle_late_start(ocs_replay *replay, ocs_setup *setup, ocs_error *error) {
    ocs_late_start start = {replay->first, replay->start, 0};
    bool is_read = ocs_find_late_start(&replay->feed, setup, &start, error);
    replay->first = start.first;
    replay->start = start.pins;
    replay->orphans = start.orphans;
    return is_read;
}

static bool prepare(ocs_replay *replay, const char *const *pins, size_t pin_count,
                    ocs_options options, ocs_setup *setup, ocs_error *error) {
    options.bus = replay->facts->has_bus ? replay->facts->bus : options.bus;
    options.has_bus |= replay->facts->has_bus;
    if (!make_setup(options, setup, error) ||
        !ocs_infer_wiring(&replay->feed, pins, pin_count, &options, &replay->wiring,
                          &replay->inference, error)) {
        return false;
    }
    replay->bus = options.bus;
    if (!make_setup(options, setup, error) || !open_feed(replay, setup, error) ||
        (options.chip == NULL && !settle_chip(replay, &options, setup, error))) {
        return false;
    }
    if (!ocs_rails_judge(&replay->wiring, &replay->feed, &setup->model, replay->first_levels,
                         error) ||
        !find_start(replay, error)) {
        return false;
    }
    describe_input(replay, setup);
    return settle_late_start(replay, setup, error) &&
           ocs_meter_open(replay->facts, &replay->wiring, setup, &replay->meter, error);
}

ocs_replay *ocs_replay_open(ocs_capture *capture, const char *const *pins, size_t pin_count,
                            const ocs_options *options, ocs_setup *setup, ocs_error *error) {
    ocs_replay *replay = calloc(1, sizeof *replay);
    if (replay == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    replay->feed.capture = capture;
    replay->facts = ocs_capture_facts_of(capture);
    replay->setup = setup;
    if (!prepare(replay, pins, pin_count, *options, setup, error)) {
        ocs_replay_close(replay);
        return NULL;
    }
    return replay;
}

void ocs_replay_close(ocs_replay *replay) {
    if (replay != NULL) {
        ocs_meter_close(replay->meter);
        ocs_feed_free(&replay->feed);
        free(replay);
    }
}

const ocs_wiring *ocs_replay_wiring(const ocs_replay *replay) {
    return &replay->wiring;
}

const ocs_inference *ocs_replay_inference(const ocs_replay *replay) {
    return &replay->inference;
}

void ocs_replay_describe(const ocs_replay *replay, FILE *out) {
    const ocs_capture_facts *facts = replay->facts;
    char period[OCS_TIME_TEXT_SIZE];
    ocs_time_text(facts->sample_period, period, sizeof period);
    if (facts->has_unreal_times) {
        fprintf(out, "Reading %s. It has no real times, so AC was not checked.\n", facts->format);
    } else if (facts->sample_period == 0) {
        fprintf(out, "Reading %s, with exact times.\n", facts->format);
    } else {
        fprintf(out, "Reading %s, sampled every %s%s.\n", facts->format, period,
                facts->period_is_inferred ? " (inferred; --sample-rate overrides it)" : "");
    }
    if (facts->origin[0] != '\0') {
        fprintf(out, "Times count from the first row, at %s.\n", facts->origin);
    }
    if (facts->remark[0] != '\0') {
        fprintf(out, "%s\n", facts->remark);
    }
    /* The pins of a table of bytes are our own making. */
    if (!facts->has_bus) {
        ocs_wiring_describe(&replay->wiring, replay->bus, out);
    }
    if (replay->meter != NULL) {
        ocs_meter_describe(replay->meter, out);
    }
    ocs_inference_describe(&replay->inference, replay->setup, &replay->wiring, out);
    if (replay->skipped_power_up) {
        fputs("The pins start at 0 and jump to idle: that is taken as power-up, not as edges.\n",
              out);
    }
    if (replay->alignment.evidence == NULL) {
        fputs("Nothing shows where words begin: the first clock is taken to begin one.\n", out);
    } else if (replay->alignment.stray_bits > 0) {
        fprintf(out, "The capture starts mid-word, by %s: %u bit%s skipped.\n",
                replay->alignment.evidence, replay->alignment.stray_bits,
                replay->alignment.stray_bits == 1 ? " is" : "s are");
    }
    if (replay->orphans > 0) {
        fprintf(out, "The capture seems to start inside a command: %zu parameter%s skipped.\n",
                replay->orphans, replay->orphans == 1 ? " is" : "s are");
    }
}

void ocs_replay_summarise(const ocs_replay *replay, FILE *out) {
    if (replay->meter != NULL) {
        ocs_meter_summarise(replay->meter, out);
    }
}

const char *ocs_replay_caveats(const ocs_replay *replay) {
    return replay->inference.caveats;
}

void ocs_replay_watch(ocs_replay *replay, ocs_replay_watcher watcher) {
    replay->watcher = watcher;
}

static bool show_watcher(const ocs_replay *replay, size_t first, ocs_error *error) {
    const ocs_replay_watcher *watcher = &replay->watcher;
    const ocs_feed *feed = &replay->feed;
    return watcher->changes == NULL ||
           watcher->changes(watcher->context, feed->changes + first, feed->count - first, error);
}

static void finish(ocs_replay *replay, ocs_session *session) {
    const ocs_capture_facts *facts = replay->facts;
    ocs_session_set_line(session, facts->end_line);
    ocs_session_advance(session, facts->end);
    ocs_resolver_finish(&replay->resolver);
    if (replay->meter != NULL) {
        ocs_meter_finish(replay->meter);
    }
    ocs_spikes_report(&replay->feed.spikes, session);
    ocs_rails_report(&replay->wiring, session);
    if (facts->truncation != NULL) {
        ocs_session_report(session, OCS_RULE_TRUNCATED, 0,
                           "the file is truncated %s, and was checked up to there",
                           facts->truncation);
    }
}

bool ocs_replay_play(ocs_replay *replay, ocs_session *session, ocs_progress *progress,
                     ocs_error *error) {
    const ocs_pin_change *first = &replay->feed.changes[replay->first];
    if (!show_watcher(replay, replay->first, error)) {
        return false;
    }
    ocs_session_set_line(session, first->line);
    if (replay->meter != NULL) {
        ocs_meter_attach(replay->meter, session);
    }
    ocs_resolver_begin(&replay->resolver, session, (ocs_edge){first->time, replay->start},
                       first->unknown & ~OCS_DUMP_OFF);
    ocs_feed *feed = &replay->feed;
    bool agrees = ocs_resolver_feed(&replay->resolver, first + 1, feed->count - replay->first - 1);
    while (agrees && !feed->at_end) {
        size_t next;
        if (!ocs_feed_next(feed, &next, error) || !show_watcher(replay, next, error)) {
            return false;
        }
        if (replay->facts->period_is_inferred) {
            ocs_session_set_sample_period(session, replay->facts->sample_period);
        }
        agrees = ocs_resolver_feed(&replay->resolver, feed->changes + next, feed->count - next);
        if (progress != NULL) {
            ocs_progress_update(progress, ocs_capture_fraction_read(feed->capture));
        }
    }
    if (agrees) {
        finish(replay, session);
    }
    if (replay->watcher.end != NULL) {
        replay->watcher.end(replay->watcher.context);
    }
    ocs_session_finish(session);
    return replay->meter == NULL || ocs_meter_check(replay->meter, error);
}
