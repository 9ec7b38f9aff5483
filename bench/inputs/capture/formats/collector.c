#include "capture/formats/collector.h"

const uint8_t ocs_level_of[256] = {
    ['0'] = OCS_LEVEL_LOW,     ['l'] = OCS_LEVEL_LOW,      ['L'] = OCS_LEVEL_LOW,
    ['1'] = OCS_LEVEL_HIGH,    ['h'] = OCS_LEVEL_HIGH,     ['H'] = OCS_LEVEL_HIGH,
    ['x'] = OCS_LEVEL_UNKNOWN, ['X'] = OCS_LEVEL_UNKNOWN,  ['u'] = OCS_LEVEL_UNKNOWN,
    ['U'] = OCS_LEVEL_UNKNOWN, ['w'] = OCS_LEVEL_UNKNOWN,  ['W'] = OCS_LEVEL_UNKNOWN,
    ['-'] = OCS_LEVEL_UNKNOWN, ['z'] = OCS_LEVEL_FLOATING, ['Z'] = OCS_LEVEL_FLOATING,
};

void ocs_collect_begin(ocs_collector *collector, const ocs_taps *taps) {
    collector->taps = *taps;
    collector->now = collector->last = (ocs_pin_change){.unknown = taps->pins};
    for (size_t i = 0; i < taps->count; i++) {
        collector->positions[__builtin_ctz(taps->list[i].pin)] = taps->list[i].position;
    }
}

void ocs_collect_narrow(ocs_collector *collector, ocs_pins pins) {
    ocs_taps *taps = &collector->taps;
    size_t kept = 0;
    for (size_t i = 0; i < taps->count; i++) {
        taps->list[kept] = taps->list[i];
        kept += (taps->list[i].pin & pins) != 0;
    }
    taps->count = kept;
    taps->pins &= pins;
    taps->optional = 0;
    collector->now.levels &= pins;
    collector->last.levels &= pins;
    collector->now.unknown &= pins | OCS_DUMP_OFF;
    collector->last.unknown &= pins | OCS_DUMP_OFF;
}

bool ocs_collect_vector(ocs_collector *collector, ocs_pins pins, const char *value, size_t length) {
    /* IEEE 1364: a value is extended with x or z if it begins with one, and otherwise with 0. */
    ocs_level first = length > 0 ? ocs_level_of[(uint8_t)value[0]] : OCS_LEVEL_NONE;
    ocs_level padding = first == OCS_LEVEL_HIGH ? OCS_LEVEL_LOW : first;
    for (; pins != 0; pins &= pins - 1) {
        ocs_pins pin = pins & -pins;
        uint32_t position = collector->positions[__builtin_ctz(pin)];
        ocs_level level =
            position < length ? ocs_level_of[(uint8_t)value[length - 1 - position]] : padding;
        if (level == OCS_LEVEL_NONE && !(collector->taps.optional & pin)) {
            return false;
        }
        ocs_collect_level(collector, pin, level == OCS_LEVEL_NONE ? OCS_LEVEL_UNKNOWN : level);
    }
    return true;
}

void ocs_collect_dumping(ocs_collector *collector, bool is_on) {
    collector->now.unknown = (collector->now.unknown & ~OCS_DUMP_OFF) | (is_on ? 0 : OCS_DUMP_OFF);
}

void ocs_collect_end(ocs_collector *collector) {
    ocs_collect_flush(collector);
    collector->at_end = true;
}

static ocs_tick tick_of_fraction(uint64_t picoseconds, uint64_t parts) {
    ocs_tick tick = {picoseconds / parts, picoseconds % parts, parts, 0};
    /* A little short of the limit, so that no rounding can pass it. */
    double most = (double)OCS_TIME_MAX * (1 - 1e-12) * (double)parts / (double)picoseconds;
    tick.most = most < 1.8e19 ? (uint64_t)most : UINT64_C(18000000000000000000);
    return tick;
}

ocs_tick ocs_tick_of_femtoseconds(uint64_t femtoseconds) {
    return tick_of_fraction(femtoseconds, 1000);
}

ocs_tick ocs_tick_of_time(ocs_time time) {
    return tick_of_fraction((uint64_t)time, 1);
}

ocs_tick ocs_tick_of_rate(uint64_t millihertz) {
    return tick_of_fraction(1000 * OCS_SECOND, millihertz);
}

bool ocs_fail_time_overflow(ocs_error *error) {
    return ocs_fail(error, "time overflows the limit of 53 days");
}
