/* Sorts planned pin changes into edges, and hands them to the session in batches. */
#include "master/drivers.h"

#include <string.h>

static void hand_over(ocs_master *master) {
    ocs_session_edges(master->session, master->batch, master->batch_count);
    master->batch_count = 0;
}

ocs_edge *ocs_reserve_edges(ocs_master *master, size_t count) {
    if (master->batch_count + count > OCS_EDGE_BATCH) {
        hand_over(master);
    }
    master->batch_count += count;
    return &master->batch[master->batch_count - count];
}

void ocs_play_before(ocs_master *master, ocs_time time) {
    const ocs_change *change = master->planned, *end = change + master->planned_count;
    while (change < end && change->time < time) {
        ocs_edge edge = {change->time, master->played.pins};
        for (; change < end && change->time == edge.time; change++) {
            edge.pins = (edge.pins & ~change->mask) | change->levels;
        }
        if (edge.pins != master->played.pins) {
            *ocs_reserve_edges(master, 1) = master->played = edge;
        }
    }
    master->planned_count = (size_t)(end - change);
    memmove(master->planned, change, master->planned_count * sizeof *change);
}

void ocs_plan(ocs_master *master, ocs_time time, ocs_pins mask, ocs_pins levels) {
    if (master->planned_count == OCS_MAX_PLANNED) {
        ocs_play_before(master, master->planned[OCS_MAX_PLANNED / 2].time + 1);
    }
    time = ocs_longer(time, ocs_longer(master->now, master->played.time));
    size_t place = master->planned_count++;
    for (; place > 0 && master->planned[place - 1].time > time; place--) {
        master->planned[place] = master->planned[place - 1];
    }
    master->planned[place] = (ocs_change){time, mask, levels & mask};
}

ocs_outputs ocs_sample(ocs_master *master, ocs_time time) {
    ocs_play_before(master, time);
    hand_over(master);
    return ocs_session_outputs(master->session);
}

bool ocs_settle(ocs_master *master, ocs_time time) {
    ocs_sample(master, INT64_MAX);
    master->now = ocs_longer(master->now, ocs_longer(time, master->played.time));
    return ocs_session_advance(master->session, master->now);
}
