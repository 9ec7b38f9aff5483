/* Feeds both models the same edges. */
#include "lockstep/analog.h"
#include "lockstep/glass.h"
#include "lockstep/session_state.h"

#include <stdlib.h>
#include <string.h>

#define COMPARED_EVENTS (OCS_EVENT_WORD | OCS_EVENT_RESET | OCS_EVENT_RELEASE)
#define SCAN_EVENTS (OCS_EVENT_WORD | OCS_EVENT_RESET | OCS_EVENT_SUPPLY)

static ocs_rtl *open_rtl(const ocs_setup *setup, ocs_pins pins) {
    return ocs_rtl_open(setup->model.chip->id, setup->model.bus, setup->model.external_clock, pins);
}

static void start_model(ocs_session *session, ocs_edge first) {
    uint64_t line = session->model.line;
    ocs_model_init(&session->model, &session->setup.model,
                   (ocs_reporter){ocs_session_take_finding, session}, first);
    session->model.line = line;
}

/* NULL if out of memory. */
static ocs_session *open_models(const ocs_setup *setup) {
    ocs_session *session = calloc(1, sizeof *session);
    if (session) {
        session->setup = *setup;
        session->setup.model.awaits_consequences = true;
        session->setup.model.infer_glass = !setup->infers_panel         ? NULL
                                           : setup->prefers_named_glass ? ocs_glass_infer_named
                                                                        : ocs_glass_infer;
        session->watch.next = session->watch.refresh = OCS_NO_WATCH;
        start_model(session, (ocs_edge){0, ocs_setup_idle_pins(setup)});
        bool scans_freely = setup->scans_freely && setup->engine == OCS_ENGINE_LOCKSTEP;
        if (setup->engine == OCS_ENGINE_REF ||
            ((session->rtl = open_rtl(setup, session->model.pins)) &&
             (!scans_freely || ocs_free_scan_open(session)))) {
            return session;
        }
    }
    ocs_session_close(session);
    return NULL;
}

ocs_session *ocs_session_open(const ocs_setup *setup, ocs_error *error) {
    if (!ocs_setup_check(setup, error) || !ocs_pull_ups_check(&setup->model, error) ||
        !ocs_skews_check(&setup->skews, setup->model.bus, error)) {
        return NULL;
    }
    ocs_session *session = open_models(setup);
    bool is_open = session && (!ocs_skews_are_given(&setup->skews) ||
                               (session->delay_line = ocs_delay_line_open(&setup->skews)) != NULL);
    if (!is_open) {
        ocs_fail_memory(error);
    }
    is_open = is_open && ocs_light_open(session, error);
    for (size_t i = 0; is_open && i < setup->injection_count; i++) {
        is_open = ocs_session_inject(session, setup->injections[i], error) ||
                  ocs_fail_at(error, "--inject", 0);
    }
    if (!is_open) {
        ocs_session_close(session);
        return NULL;
    }
    return session;
}

void ocs_session_close(ocs_session *session) {
    if (!session) {
        return;
    }
    if (session->rtl) {
        ocs_rtl_close(session->rtl);
    }
    ocs_findings_free(&session->findings);
    ocs_delay_line_close(session->delay_line);
    ocs_light_close(session->light);
    free(session->injector);
    free(session->free_scan);
    free(session->opening);
    free(session);
}

void ocs_session_observe(ocs_session *session, ocs_observer observer) {
    if (session->observer_count == OCS_MAX_OBSERVERS) {
        abort(); /* the number of observers is fixed by the program, never by its input */
    }
    session->observers[session->observer_count++] = observer;
    session->observes_edges |= observer.edge != NULL;
}

bool ocs_session_keep_opening(ocs_session *session, size_t most) {
    session->opening = malloc(most * sizeof *session->opening);
    session->opening_room = session->opening ? most : 0;
    return session->opening != NULL;
}

ocs_opening ocs_session_opening(const ocs_session *session) {
    return (ocs_opening){session->opening, session->opening_count, session->opening_room > 0};
}

static void keep_edges(ocs_session *session, const ocs_edge *edges, size_t count) {
    count = count < session->opening_room ? count : session->opening_room;
    if (count > 0) {
        memcpy(session->opening + session->opening_count, edges, count * sizeof *edges);
        session->opening_count += count;
        session->opening_room -= count;
    }
}

static void tell_observers(ocs_session *session, unsigned events) {
    ocs_edge edge = {session->model.time, session->model.pins ^ session->unheard};
    for (size_t i = 0; i < session->observer_count && !session->hides_edges; i++) {
        const ocs_observer *observer = &session->observers[i];
        if (observer->edge) {
            observer->edge(observer->context, session, edge);
        }
        if (events && observer->event) {
            observer->event(observer->context, session, events);
        }
    }
}

static void start(ocs_session *session, ocs_edge first) {
    ocs_rtl *rtl = session->rtl && first.pins != session->model.pins
                       ? open_rtl(&session->setup, first.pins)
                       : NULL;
    if (rtl) {
        ocs_rtl_close(session->rtl);
        session->rtl = rtl;
    }
    start_model(session, first);
    ocs_prelude_play(session);
    if (session->light) {
        ocs_light_begin(session);
    }
    keep_edges(session, &first, 1);
    if (session->delay_line) {
        ocs_delay_line_begin(session->delay_line, first.pins);
    }
    session->started = true;
    tell_observers(session, 0);
}

static inline void clock_rtl(ocs_session *session) {
    if (session->model.clocks != session->rtl_clocks) {
        uint64_t clocks = session->model.clocks - session->rtl_clocks;
        if (session->free_scan) {
            ocs_free_scan_clock(session, clocks);
        } else {
            ocs_rtl_clock(session->rtl, clocks);
        }
        session->rtl_clocks = session->model.clocks;
    }
}

/* Of these edges, the C model had `events`, new outputs or CLKs to run only at the last. */
static inline void follow_in_rtl(ocs_session *session, const ocs_edge *edges, size_t count,
                                 unsigned events) {
    size_t taken = 0, unclocked = session->model.clocks == session->rtl_clocks ? count : count - 1;
    unsigned result = 0;
    while (taken < count && !session->mismatched) {
        if (taken == unclocked) {
            clock_rtl(session);
            unclocked = count;
        }
        taken += ocs_rtl_edges(session->rtl, edges + taken, unclocked - taken, &result);
        if (taken < count && result != session->rtl_outputs) {
            ocs_compare_passed_edge(session, &edges[taken - 1], result);
        }
    }
    session->rtl_outputs = (ocs_outputs)result;
    if (result != session->model.outputs || (events & COMPARED_EVENTS)) {
        ocs_compare_edge(session, events, result);
    }
}

static inline void count_word(ocs_session *session) {
    session->word_interval = session->words++ > 0 ? session->model.time - session->last_word_at : 0;
    session->last_word_at = session->model.time;
    if (!session->transfer.has_word) {
        session->transfer.has_word = true;
        session->transfer.first = session->model.controller.word;
    }
}

static inline void follow_scan(ocs_session *session, unsigned events) {
    const ocs_controller *controller = &session->model.controller;
    bool had_torn = session->tearing.torn_pictures > 0;
    ocs_tearing_follow(&session->tearing, &session->model, events & OCS_EVENT_WORD);
    if (!had_torn && session->tearing.torn_pictures > 0) {
        session->places.tearing = ocs_session_trail(session, session->model.time);
    }
    if (controller->slot > controller->reg[OCS_REG_MUX]) {
        ocs_scan_findings_note_parking(session);
    }
    if (session->light) {
        ocs_light_follow(session, events);
    }
}

/* Takes edges up to the first that does something, and returns how many. The C model goes first,
 * since its oscillator says how far CLK ran before that edge. */
static inline size_t step(ocs_session *session, const ocs_edge *edges, size_t count) {
    unsigned events;
    count = ocs_model_edges(&session->model, edges, count, &events);
    if (session->rtl) {
        follow_in_rtl(session, edges, count, events);
    }
    if (session->places.locator.trace) {
        ocs_places_follow(session, events);
    }
    if (events || session->observes_edges) {
        if (events & OCS_EVENT_WORD) {
            count_word(session);
        } else if (events & OCS_EVENT_I2C_START) {
            memcpy(&session->transfer.decoder, &session->model.controller,
                   sizeof(ocs_decoder_state));
            session->transfer.has_word = false;
        }
        if (events & SCAN_EVENTS) {
            follow_scan(session, events);
        }
        tell_observers(session, events);
        if (session->watch.every_change && (events & COMPARED_EVENTS)) {
            ocs_watch_note_change(session);
        }
    }
    return count;
}

void ocs_session_take_edges(ocs_session *session, const ocs_edge *edges, size_t count) {
    const ocs_edge *edge = edges, *end = edges + count;
    bool takes_new_data = ocs_setup_takes_new_data(&session->setup);
    bool goes_singly = takes_new_data || session->observes_edges;
    while (edge < end && !session->has_stopped) {
        if (edge->time > session->watch.next) {
            ocs_watch_until(session, edge->time - 1);
        }
        if (takes_new_data &&
            ocs_hides_setup_time(&session->setup, session->model.pins, edge->pins)) {
            step(session, &(ocs_edge){edge->time, session->model.pins ^ OCS_PIN_SDIN}, 1);
        }
        bool is_watched = end[-1].time > session->watch.next;
        edge += step(session, edge, goes_singly || is_watched ? 1 : (size_t)(end - edge));
    }
    if (edge > edges) {
        keep_edges(session, edges, (size_t)(edge - edges));
        session->last_edge_at = session->model.time;
    }
}

static bool has_transit(const ocs_session *session) {
    return session->delay_line || session->injector;
}

bool ocs_session_edges(ocs_session *session, const ocs_edge *edges, size_t count) {
    if (!session->started && count > 0) {
        start(session, *edges++);
        count--;
    }
    if (has_transit(session)) {
        for (size_t i = 0; i < count && !session->has_stopped; i++) {
            ocs_transit_take(session, edges[i]);
        }
    } else {
        ocs_session_take_edges(session, edges, count);
    }
    return !session->has_stopped;
}

bool ocs_session_edge(ocs_session *session, ocs_time time, ocs_pins pins) {
    return ocs_session_edges(session, &(ocs_edge){time, pins}, 1);
}

void ocs_session_catch_up(ocs_session *session, ocs_time time) {
    if (!session->started) {
        start(session, (ocs_edge){0, session->model.pins});
    }
    if (session->mismatched) {
        return;
    }
    ocs_model_advance(&session->model, time);
    if (session->light) {
        ocs_light_follow(session, 0);
    }
    if (session->rtl && session->model.clocks != session->rtl_clocks) {
        clock_rtl(session);
        ocs_compare_state(session);
    }
}

bool ocs_session_advance(ocs_session *session, ocs_time time) {
    if (has_transit(session)) {
        ocs_session_catch_up(session, session->model.time);
        ocs_transit_run_until(session, time);
    }
    ocs_watch_until(session, time);
    bool moves = time > session->model.time && !session->has_stopped;
    ocs_session_catch_up(session, moves ? time : session->model.time);
    return !session->has_stopped;
}

bool ocs_session_finish(ocs_session *session) {
    ocs_session_host_ended(session);
    bool was_finished = session->finished;
    if (!was_finished && has_transit(session)) {
        ocs_transit_drain(session);
    }
    session->finished = true;
    if (!was_finished && !session->mismatched) {
        ocs_watch_finish(session);
        ocs_session_render(session);
        ocs_compare_ram(session);
        /* The closing findings would blame a host for what we did not let it send. */
        if (!session->mismatched && session->ending != OCS_ENDED_STOPPED) {
            if (session->injector) {
                ocs_injector_finish(session);
            } else {
                ocs_model_finish(&session->model);
            }
        }
        ocs_tearing_finish(&session->tearing, session->setup.model.chip);
        if (!session->mismatched) {
            ocs_scan_findings_raise(session);
            ocs_session_note_worst_times(session);
        }
    }
    return !session->mismatched;
}

void ocs_session_set_line(ocs_session *session, uint64_t line) {
    session->model.line = line;
}

void ocs_session_set_sample_period(ocs_session *session, ocs_time period) {
    session->setup.model.sample_period = session->model.config.sample_period = period;
}

void ocs_session_hide(ocs_session *session, unsigned parts, bool are_hidden) {
    ocs_source *source = &session->setup.model.source;
    source->hides = are_hidden ? source->hides | parts : source->hides & ~parts;
    session->model.config.source = *source;
}
