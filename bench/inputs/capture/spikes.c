#include "capture/spikes.h"

enum {
    LONG_SAMPLES = 3,
    /* A clock with more short pulses than one in so many is not resolved by the samples. */
    CLOCK_SHARE = 10,
    HABIT = 4 /* on another pin, fewer short pulses are none */
};

/* Below every chip's tRES, so that no real reset is lost. */
#define BRIEF_RESET (2 * OCS_US)

/* Times are rounded, so an interval counts as the nearest number of samples. */
static bool is_under(const ocs_spikes *spikes, ocs_time interval, unsigned samples) {
    return interval < spikes->period * samples - spikes->period / 2;
}

void ocs_spikes_learn(ocs_spikes *spikes, const ocs_pin_change *changes, size_t count, ocs_bus bus,
                      ocs_time sample_period) {
    size_t pulses[OCS_PIN_COUNT][2] = {{0}}, short_ones[OCS_PIN_COUNT][2] = {{0}};
    ocs_time began[OCS_PIN_COUNT] = {0};
    ocs_pins has_moved = 0;
    spikes->period = sample_period;
    for (size_t i = 1; i < count; i++) {
        ocs_pins moved = changes[i].levels ^ changes[i - 1].levels;
        for (ocs_pins left = moved; left != 0; left &= left - 1) {
            unsigned pin = (unsigned)__builtin_ctz(left), level = changes[i - 1].levels >> pin & 1u;
            if (has_moved >> pin & 1u) {
                pulses[pin][level]++;
                short_ones[pin][level] +=
                    is_under(spikes, changes[i].time - began[pin], LONG_SAMPLES);
            }
            began[pin] = changes[i].time;
        }
        has_moved |= moved;
    }
    ocs_pins clock = ocs_bus_clock(bus);
    for (unsigned pin = 0; pin < OCS_PIN_COUNT; pin++) {
        for (unsigned level = 0; level < 2; level++) {
            size_t all = pulses[pin][level], brief = short_ones[pin][level];
            bool is_rare =
                clock >> pin & 1u ? brief * CLOCK_SHARE <= all : brief < HABIT || 2 * brief <= all;
            spikes->watched[level] |= (ocs_pins)is_rare << pin;
        }
    }
    /* Data can be no quicker than its clock, and a reset is one pulse with no habit to go by. */
    ocs_pins data = ocs_bus_data(bus) | OCS_PIN_DC;
    ocs_pins chosen = (spikes->watched[0] & spikes->watched[1] & clock ? data : 0) |
                      (2 * sample_period <= BRIEF_RESET ? OCS_PIN_RES : 0);
    for (unsigned level = 0; level < 2; level++) {
        spikes->watched[level] = (spikes->watched[level] & ~(data | OCS_PIN_RES)) | chosen;
    }
}

/* The pins that move within a long level's time before changes[at], or after the one behind it. */
static ocs_pins restless_pins(const ocs_spikes *spikes, const ocs_pin_change *changes, size_t at,
                              size_t count) {
    ocs_pins pins = 0;
    for (size_t i = at - 1;
         i > 0 && is_under(spikes, changes[at].time - changes[i].time, LONG_SAMPLES); i--) {
        pins |= changes[i].levels ^ changes[i - 1].levels;
    }
    for (size_t i = at + 2;
         i < count && is_under(spikes, changes[i].time - changes[at + 1].time, LONG_SAMPLES); i++) {
        pins |= changes[i].levels ^ changes[i - 1].levels;
    }
    return pins;
}

void ocs_spikes_remove(ocs_spikes *spikes, ocs_pin_change *changes, size_t from, size_t to,
                       size_t count) {
    for (size_t i = from > 0 ? from : 1; spikes->period > 0 && i < to && i + 1 < count; i++) {
        ocs_pin_change *change = &changes[i];
        if (!is_under(spikes, change[1].time - change->time, 2)) {
            continue;
        }
        ocs_pins pins =
            (change[-1].levels ^ change->levels) & (change->levels ^ change[1].levels) &
            ~(change[-1].unknown | change->unknown | change[1].unknown) &
            ((change->levels & spikes->watched[1]) | (~change->levels & spikes->watched[0]));
        pins &= spikes->keeps_hand_overs && !(change->levels & OCS_PIN_SCL) ? ~OCS_PIN_SDA : ~0;
        pins &= pins != 0 ? ~restless_pins(spikes, changes, i, count) : 0;
        change->levels ^= pins;
        for (; pins != 0; pins &= pins - 1) {
            unsigned pin = (unsigned)__builtin_ctz(pins);
            if (spikes->found[pin].count++ == 0) {
                spikes->found[pin].time = change->time;
                spikes->found[pin].line = change->line;
            }
        }
    }
}

void ocs_spikes_report(const ocs_spikes *spikes, ocs_session *session) {
    ocs_bus bus = ocs_session_setup(session)->model.bus;
    const ocs_role *role;
    for (unsigned index = 0; (role = ocs_role_at(index)) != NULL; index++) {
        /* If a spike on a clock or a select is real, the chip may act on it. */
        bool is_data = role->pins & (ocs_bus_data(bus) | OCS_PIN_DC);
        for (ocs_pins pins = role->buses >> bus & 1u ? role->pins : 0; pins != 0;
             pins &= pins - 1) {
            unsigned pin = (unsigned)__builtin_ctz(pins);
            ocs_finding finding = {.rule = OCS_RULE_SPIKE,
                                   .severity = is_data ? OCS_NOTE : OCS_WARNING,
                                   .subject = index,
                                   .time = spikes->found[pin].time,
                                   .line = spikes->found[pin].line,
                                   .format = "%s has a spike of one sample (%t), which is left out",
                                   .arguments = {{.text = ocs_pin_label(bus, role->pins)},
                                                 {.number = spikes->period}}};
            for (uint64_t i = 0; i < spikes->found[pin].count; i++) {
                ocs_session_add_finding(session, &finding);
            }
        }
    }
}
