#include "capture/feed.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE_BYTES = sizeof(ocs_pins),
    BATCH = 4096,
    SPIKE_SAMPLE = 4 * BATCH
};

bool ocs_feed_tap(ocs_feed *feed, const ocs_taps *taps, ocs_error *error) {
    feed->tapped = taps->pins;
    return ocs_capture_tap(feed->capture, taps, error);
}

void ocs_feed_free(ocs_feed *feed) {
    free(feed->changes);
    free(feed->routes);
}

static void adjust(const ocs_feed *feed, ocs_pin_change *changes, size_t count, ocs_pins inverted) {
    ocs_pins free_pins = ~feed->fixed, fixed_levels = feed->fixed_levels;
    for (size_t i = 0; i < count; i++) {
        changes[i].levels = ((changes[i].levels ^ inverted) & free_pins) | fixed_levels;
        changes[i].unknown &= free_pins;
    }
}

static ocs_pins routed(const ocs_feed *feed, ocs_pins lines) {
    ocs_pins pins = lines & OCS_DUMP_OFF;
    for (size_t byte = 0; lines != 0; byte++, lines >>= 8) {
        pins |= feed->routes[byte][lines & UINT8_MAX];
    }
    return pins;
}

static void route(const ocs_feed *feed, ocs_pin_change *changes, size_t count) {
    for (size_t i = 0; feed->routes != NULL && i < count; i++) {
        changes[i].levels = routed(feed, changes[i].levels);
        changes[i].unknown = routed(feed, changes[i].unknown);
    }
}

/* The last few changes stay open until those after them show whether they are spikes. */
static void settle(ocs_feed *feed) {
    size_t open = feed->at_end ? 0 : OCS_SPIKE_CONTEXT;
    if (feed->held > feed->count + open) {
        ocs_spikes_remove(&feed->spikes, feed->changes, feed->count, feed->held - open, feed->held);
        feed->count = feed->held - open;
    }
}

static bool read_batch(ocs_feed *feed, ocs_error *error) {
    if (feed->held + BATCH > feed->capacity) {
        size_t capacity = feed->held + feed->held / 4 + BATCH;
        ocs_pin_change *grown = realloc(feed->changes, capacity * sizeof *grown);
        if (grown == NULL) {
            return ocs_fail_memory(error);
        }
        feed->changes = grown;
        feed->capacity = capacity;
    }
    ocs_pin_change *changes = feed->changes + feed->held;
    size_t count;
    if (!ocs_capture_read(feed->capture, changes, BATCH, &count, &feed->at_end, error)) {
        return false;
    }
    route(feed, changes, count);
    if (feed->at_end && feed->held + count == 0) {
        changes[count++] = (ocs_pin_change){.unknown = feed->tapped};
    }
    adjust(feed, changes, count, feed->inverted);
    feed->held += count;
    settle(feed);
    return true;
}

bool ocs_feed_look(ocs_feed *feed, size_t count, ocs_error *error) {
    while (feed->count < count && !feed->at_end && feed->count < OCS_LOOK_AHEAD) {
        if (!read_batch(feed, error)) {
            return false;
        }
    }
    return true;
}

bool ocs_feed_next(ocs_feed *feed, size_t *first, ocs_error *error) {
    *first = feed->count < OCS_SPIKE_CONTEXT ? feed->count : OCS_SPIKE_CONTEXT;
    size_t dropped = feed->count - *first;
    feed->held -= dropped;
    feed->count -= dropped;
    memmove(feed->changes, feed->changes + dropped, feed->held * sizeof *feed->changes);
    /* An inferred period can only get finer as the file is read. */
    if (feed->spikes.period > 0) {
        feed->spikes.period = ocs_capture_facts_of(feed->capture)->sample_period;
    }
    return read_batch(feed, error);
}

ocs_pins ocs_feed_driven(const ocs_feed *feed) {
    ocs_pins lines = ocs_capture_facts_of(feed->capture)->driven;
    return feed->routes != NULL ? routed(feed, lines) : lines;
}

ocs_edge *ocs_feed_edges(const ocs_feed *feed, size_t first, ocs_pins start, size_t end,
                         size_t *count) {
    *count = (end < feed->count ? end : feed->count) - first;
    ocs_edge *edges = malloc(*count * sizeof *edges);
    for (size_t i = 0; edges != NULL && i < *count; i++) {
        const ocs_pin_change *change = &feed->changes[first + i];
        start = i > 0 ? ocs_with_known(start, change) : start;
        edges[i] = (ocs_edge){change->time, start};
    }
    return edges;
}

bool ocs_feed_narrow(ocs_feed *feed, ocs_pins kept, ocs_error *error) {
    ocs_pin_change last = {.unknown = kept};
    size_t count = 0;
    for (size_t i = 0; i < feed->held; i++) {
        ocs_pin_change change = feed->changes[i];
        change.levels &= kept;
        change.unknown &= kept | OCS_DUMP_OFF;
        if (change.levels != last.levels || change.unknown != last.unknown) {
            feed->changes[count++] = last = change;
        }
    }
    if (count == 0 && feed->at_end) {
        feed->changes[count++] = last;
    }
    feed->tapped = kept;
    feed->held = count;
    feed->count = 0;
    settle(feed);
    return ocs_capture_narrow(feed->capture, kept, error);
}

bool ocs_feed_route(ocs_feed *feed, const ocs_pins *lines, ocs_error *error) {
    ocs_pins kept = 0;
    feed->routes = calloc(1, sizeof(ocs_pins[LINE_BYTES][UINT8_MAX + 1]));
    if (feed->routes == NULL) {
        return ocs_fail_memory(error);
    }
    for (unsigned pin = 0; pin < OCS_PIN_COUNT; pin++) {
        kept |= lines[pin];
        for (unsigned byte = 0; byte < LINE_BYTES; byte++) {
            for (ocs_pins value = 0; value <= UINT8_MAX; value++) {
                feed->routes[byte][value] |= value << 8 * byte & lines[pin] ? 1u << pin : 0;
            }
        }
    }
    bool is_narrowed = ocs_feed_narrow(feed, kept, error);
    route(feed, feed->changes, feed->held);
    feed->tapped = routed(feed, kept);
    return is_narrowed;
}

void ocs_feed_invert(ocs_feed *feed, ocs_pins pins) {
    feed->inverted ^= pins;
    adjust(feed, feed->changes, feed->held, pins);
}

void ocs_feed_fix(ocs_feed *feed, ocs_pins pins, ocs_pins levels) {
    feed->fixed |= pins;
    feed->fixed_levels |= levels & pins;
    adjust(feed, feed->changes, feed->held, 0);
}

bool ocs_feed_remove_spikes(ocs_feed *feed, ocs_bus bus, ocs_error *error) {
    const ocs_capture_facts *facts = ocs_capture_facts_of(feed->capture);
    if (!ocs_feed_look(feed, SPIKE_SAMPLE, error)) {
        return false;
    }
    if (facts->sample_period > 0) {
        feed->spikes.keeps_hand_overs = facts->voltages != NULL && bus == OCS_BUS_I2C;
        ocs_spikes_learn(&feed->spikes, feed->changes, feed->count, bus, facts->sample_period);
        ocs_spikes_remove(&feed->spikes, feed->changes, 0, feed->count, feed->held);
    }
    return true;
}
