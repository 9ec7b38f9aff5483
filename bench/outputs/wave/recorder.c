#include "wave/recorder.h"

#include "wave/probe.h"

#include <stdlib.h>

#define RING_SIZE 8192u
#define CHANGES_AFTER (RING_SIZE / 4)
#define MAX_MARKS 96
#define MARKS_PER_RULE 3 /* and severity, so that a flood of one leaves room for the others */

typedef struct mark {
    size_t group;
    uint64_t due; /* the count of changes at which to copy the ring */
    ocs_excerpt *excerpt;
} mark;

struct ocs_recorder {
    ocs_probe probe;
    uint64_t total;
    bool out_of_memory;
    unsigned mark_count, copied;
    uint8_t marked[OCS_RULE_COUNT][OCS_ERROR + 1];
    mark marks[MAX_MARKS];
    ocs_excerpt *end;
    ocs_change oldest[OCS_MAX_SIGNALS]; /* each signal's last change before those in the ring */
    ocs_change ring[RING_SIZE];
};

static ocs_excerpt *copy_ring(ocs_recorder *recorder, ocs_time to) {
    size_t signal_count = recorder->probe.signals->count;
    uint64_t first = recorder->total > RING_SIZE ? recorder->total - RING_SIZE : 0;
    size_t count = signal_count + (size_t)(recorder->total - first);
    ocs_excerpt *excerpt = malloc(sizeof *excerpt + count * sizeof(ocs_change));
    if (excerpt == NULL) {
        recorder->out_of_memory = true;
        return NULL;
    }
    *excerpt = (ocs_excerpt){recorder->ring[first % RING_SIZE].time, to, signal_count};
    for (size_t i = 0; i < signal_count; i++) {
        excerpt->changes[i] = recorder->oldest[i];
        excerpt->changes[i].time = excerpt->from;
    }
    for (uint64_t i = first; i < recorder->total; i++) {
        const ocs_change *change = &recorder->ring[i % RING_SIZE];
        bool is_initial = change->time == excerpt->from;
        excerpt->changes[is_initial ? change->signal : excerpt->count++] = *change;
    }
    return excerpt;
}

static void take(void *context, const ocs_change *change) {
    ocs_recorder *recorder = context;
    while (recorder->copied < recorder->mark_count &&
           recorder->marks[recorder->copied].due <= recorder->total) {
        recorder->marks[recorder->copied++].excerpt = copy_ring(recorder, change->time);
    }
    ocs_change *place = &recorder->ring[recorder->total % RING_SIZE];
    if (recorder->total++ >= RING_SIZE) {
        recorder->oldest[place->signal] = *place;
    }
    *place = *change;
}

static void on_finding(void *context, const ocs_session *session, const ocs_finding_group *group) {
    ocs_recorder *recorder = context;
    if (group->severity == OCS_NOTE || recorder->mark_count == MAX_MARKS ||
        recorder->marked[group->rule][group->severity] == MARKS_PER_RULE) {
        return;
    }
    recorder->marked[group->rule][group->severity]++;
    recorder->marks[recorder->mark_count++] =
        (mark){.group = (size_t)(group - ocs_session_findings(session)->groups),
               .due = recorder->total + CHANGES_AFTER};
}

ocs_recorder *ocs_recorder_attach(ocs_session *session, const ocs_signals *signals) {
    ocs_recorder *recorder = calloc(1, sizeof *recorder);
    if (recorder != NULL) {
        ocs_probe_attach(&recorder->probe, session, signals, (ocs_change_sink){take, recorder});
        ocs_session_observe(session, (ocs_observer){.context = recorder, .finding = on_finding});
    }
    return recorder;
}

bool ocs_recorder_finish(ocs_recorder *recorder, const ocs_session *session) {
    recorder->end = copy_ring(recorder, ocs_probe_finish(&recorder->probe, session));
    return !recorder->out_of_memory;
}

void ocs_recorder_free(ocs_recorder *recorder) {
    if (recorder == NULL) {
        return;
    }
    for (unsigned i = 0; i < recorder->copied; i++) {
        free(recorder->marks[i].excerpt);
    }
    free(recorder->end);
    free(recorder);
}

const ocs_excerpt *ocs_recorder_around(const ocs_recorder *recorder, size_t group) {
    for (unsigned i = 0; i < recorder->mark_count; i++) {
        if (recorder->marks[i].group == group) {
            return i < recorder->copied ? recorder->marks[i].excerpt : recorder->end;
        }
    }
    return NULL;
}

const ocs_excerpt *ocs_recorder_end(const ocs_recorder *recorder) {
    return recorder->end;
}
