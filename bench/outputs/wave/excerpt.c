#include "wave/excerpt.h"

#include "wave/wave_file.h"

#include <stdlib.h>
#include <string.h>

/* Context, in instants at which a pin changes. */
#define AROUND_BREACH 5
#define SERIAL_WORD 20
#define PARALLEL_WORD 7

/* The index of the first change after `time`. */
static size_t index_after(const ocs_excerpt *whole, size_t first, ocs_time time) {
    while (first < whole->count && whole->changes[first].time <= time) {
        first++;
    }
    return first;
}

/* Walks from `time` over that many instants, backwards if negative, and stops just short of the
 * next one. */
static ocs_time walk(const ocs_excerpt *whole, const ocs_signals *signals, ocs_time time,
                     int instants) {
    int step = instants < 0 ? -1 : 1;
    ptrdiff_t at = (ptrdiff_t)index_after(whole, signals->count, time) - (step < 0);
    for (; at >= (ptrdiff_t)signals->count && at < (ptrdiff_t)whole->count; at += step) {
        const ocs_change *change = &whole->changes[at];
        if (change->signal < signals->pin_count && change->time != time) {
            if (instants == 0) {
                return time + (change->time - time) / 2;
            }
            time = change->time;
            instants -= step;
        }
    }
    return step < 0 ? whole->from : whole->to;
}

/* Copies the changes of the next word to be latched. */
static void append_next_word(ocs_excerpt *part, const ocs_excerpt *whole,
                             const ocs_signals *signals, size_t first) {
    size_t room = OCS_DERIVED_COUNT;
    for (size_t i = first; i < whole->count && room > 0; i++) {
        const ocs_change *change = &whole->changes[i];
        const ocs_change *last = &part->changes[part->count - 1];
        if (last->time > part->to && change->time > last->time) {
            return;
        }
        if (change->signal >= signals->pin_count &&
            change->signal <= signals->pin_count + OCS_DERIVED_MEANING) {
            part->changes[part->count++] = *change;
            room--;
        }
    }
}

static ocs_excerpt *crop(const ocs_excerpt *whole, const ocs_signals *signals, ocs_time from,
                         ocs_time to) {
    size_t signal_count = signals->count;
    size_t first = index_after(whole, signal_count, from), end = index_after(whole, first, to);
    if (end - first > OCS_MAX_CLOSE_UP_CHANGES) {
        first = end - OCS_MAX_CLOSE_UP_CHANGES;
        from = whole->changes[first - 1].time;
    }
    ocs_excerpt *part = malloc(sizeof *part + (signal_count + end - first + OCS_DERIVED_COUNT) *
                                                  sizeof(ocs_change));
    if (part == NULL) {
        return NULL;
    }
    *part = (ocs_excerpt){from, to, signal_count + end - first};
    for (size_t i = 0; i < first; i++) {
        ocs_change *initial = &part->changes[whole->changes[i].signal];
        *initial = whole->changes[i];
        initial->time = from;
    }
    memcpy(part->changes + signal_count, whole->changes + first,
           (end - first) * sizeof(ocs_change));
    append_next_word(part, whole, signals, end);
    return part;
}

ocs_excerpt *ocs_excerpt_close_up(const ocs_excerpt *whole, const ocs_signals *signals,
                                  const ocs_finding_group *group) {
    int word = ocs_bus_is_parallel(signals->bus) ? PARALLEL_WORD : SERIAL_WORD;
    int before = 3 * word, after = word;
    ocs_time first = group ? group->time : whole->to, last = first;
    if (group != NULL && ocs_rule_is_timing(group->rule)) {
        first = group->since < first ? group->since : first;
        last = group->since + group->limit > last ? group->since + group->limit : last;
        before = after = AROUND_BREACH;
    }
    ocs_time from = walk(whole, signals, first, -before), to = walk(whole, signals, last, after);
    return crop(whole, signals, from, to > last ? to : last);
}

bool ocs_excerpt_save(const ocs_excerpt *excerpt, const ocs_signals *signals, const char *path,
                      ocs_error *error) {
    ocs_wave_file wave;
    if (!ocs_wave_file_open(&wave, path, signals, error)) {
        return false;
    }
    for (size_t i = 0; i < excerpt->count; i++) {
        wave.sink.take(wave.sink.context, &excerpt->changes[i]);
    }
    return ocs_wave_file_commit(&wave, excerpt->to, error);
}
