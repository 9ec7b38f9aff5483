#include "capture/save/saver.h"

#include "capture/save/writer.h"

#include <stdlib.h>

enum {
    BYTES_PER_LINE = 16,
    SHORTEST_FILL = 32,
    LONGEST_BURST = 1 << 20,
    NOP = 0xE3
};

/* Words that will share a statement or, for data, a run of statements. */
typedef struct burst {
    bool is_open, is_data, is_read;
    bool is_timely; /* its time sets the phase of scrolling, or ends a power-up delay */
    bool is_stopped, lacks_nop;
    ocs_time pause, end; /* the idle time before it, and its last word */
    const char *comment;
    size_t count;
} burst;

struct ocs_saver {
    ocs_session *session;
    const ocs_model *model;
    ocs_vector_writer *writer;
    burst burst;
    ocs_time last_active;
    bool was_on, was_animated;

    bool has_begun, has_supplies;
    ocs_pins pins;
    ocs_time reset_fell;
    bool reset_is_written; /* its fall stands in the vector as a pin line */

    uint8_t address, control;
    bool was_unstopped, ends_in_control;
    bool was_addressed[128]; /* other I2C addresses */
    uint8_t bytes[LONGEST_BURST];
};

static size_t run_length(const uint8_t *bytes, size_t count) {
    size_t length = 1;
    while (length < count && bytes[length] == bytes[0]) {
        length++;
    }
    return length;
}

static void write_words(ocs_saver *saver) {
    const burst *words = &saver->burst;
    for (size_t at = 0; at < words->count;) {
        size_t left = words->count - at;
        size_t run = words->is_data && !words->is_read ? run_length(saver->bytes + at, left) : 0;
        ocs_statement statement = {.kind = words->is_read ? OCS_DO_READ : OCS_DO_WRITE,
                                   .is_data = words->is_data,
                                   .bytes = saver->bytes + at,
                                   .count = left < BYTES_PER_LINE ? left : BYTES_PER_LINE};
        if (run >= SHORTEST_FILL) {
            statement = (ocs_statement){
                .kind = OCS_DO_FILL, .is_data = true, .byte = saver->bytes[at], .number = run};
        }
        ocs_writer_put(saver->writer, &statement, at == 0 ? words->comment : NULL);
        at += run >= SHORTEST_FILL ? run : statement.count;
    }
    if (words->lacks_nop) {
        ocs_writer_put(saver->writer, &(ocs_statement){.kind = OCS_DO_DESELECT}, NULL);
    }
}

static void write_transfer(ocs_saver *saver) {
    const burst *transfer = &saver->burst;
    ocs_statement statement = {.kind = OCS_DO_I2C,
                               .byte = saver->address,
                               .bytes = saver->bytes,
                               .count = transfer->count,
                               .no_stop = !transfer->is_stopped};
    static const uint8_t any_value = 0;
    /* Where each byte that is read is a word, a read with none is a mere probe. */
    if (transfer->is_read && !saver->model->config.chip->reads_ram_on_i2c) {
        statement = (ocs_statement){.kind = OCS_DO_READ,
                                    .is_data = !saver->model->config.chip->answers_i2c_read,
                                    .bytes = saver->bytes,
                                    .care = &any_value,
                                    .count = 1};
    }
    saver->was_unstopped = statement.no_stop;
    ocs_writer_put(saver->writer, &statement, transfer->comment);
}

static void flush(ocs_saver *saver) {
    const burst *words = &saver->burst;
    bool is_i2c = saver->model->config.bus == OCS_BUS_I2C;
    if (!words->is_open) {
        return;
    }
    if (words->is_timely) {
        ocs_writer_catch_up(saver->writer, words->end, words->count + is_i2c);
    } else {
        ocs_writer_pause(saver->writer, words->pause);
    }
    if (is_i2c && !(words->is_read && words->count > 0)) {
        write_transfer(saver);
    } else {
        write_words(saver);
    }
    saver->burst.is_open = false;
}

static void open_burst(ocs_saver *saver, bool is_data, bool is_read) {
    ocs_time now = saver->model->time;
    flush(saver);
    saver->burst = (burst){.is_open = true,
                           .is_data = is_data,
                           .is_read = is_read,
                           .is_timely = saver->has_supplies && !is_data,
                           .pause = now - saver->last_active,
                           .end = now};
    saver->last_active = now;
}

static void add_byte(ocs_saver *saver, uint8_t byte) {
    saver->bytes[saver->burst.count++] = byte;
    saver->burst.end = saver->last_active = saver->model->time;
}

static bool continues_burst(const ocs_saver *saver) {
    const burst *words = &saver->burst;
    const ocs_controller *controller = &saver->model->controller;
    if (!words->is_open || words->count + 2 > LONGEST_BURST) {
        return false;
    }
    return saver->model->config.bus == OCS_BUS_I2C ||
           (words->is_data == controller->word.is_data &&
            words->is_read == controller->word.is_read && !words->lacks_nop &&
            controller->effect != OCS_EFFECT_OPCODE && controller->effect != OCS_EFFECT_UNDEFINED &&
            saver->model->time - saver->last_active < OCS_SHORTEST_PAUSE);
}

static void take_word(ocs_saver *saver) {
    const ocs_controller *controller = &saver->model->controller;
    if (!continues_burst(saver)) {
        saver->burst.is_stopped = true;
        open_burst(saver, controller->word.is_data, controller->word.is_read);
        if (saver->model->config.bus == OCS_BUS_I2C) {
            add_byte(saver, saver->control);
        }
    }
    add_byte(saver, controller->word.byte);
    if (controller->effect == OCS_EFFECT_OPCODE) {
        bool is_first = saver->burst.count <= 2 && saver->burst.comment == NULL;
        saver->burst.comment = is_first ? controller->command->name : NULL;
    }
    bool is_on = controller->reg[OCS_REG_DISPLAY_ON];
    bool is_animated = ocs_controller_is_animated(controller);
    saver->burst.is_timely |= (is_on && !saver->was_on) || is_animated || saver->was_animated;
    saver->was_on = is_on;
    saver->was_animated = is_animated;
}

static void take_address(ocs_saver *saver) {
    const ocs_model *model = saver->model;
    uint8_t address = model->receiver.byte >> 1;
    if (model->receiver.ack_due) {
        bool is_read = model->receiver.byte & 1;
        open_burst(saver, is_read && model->receiver.is_data, is_read);
        saver->address = address;
        saver->bytes[0] = 0;
    } else {
        saver->was_addressed[address] = true;
    }
}

static void take_cut(ocs_saver *saver) {
    const ocs_model *model = saver->model;
    unsigned bits = model->receiver.cut_bits;
    unsigned value = model->receiver.byte & ((1u << bits) - 1);
    bool is_data = model->config.bus == OCS_BUS_I2C ? model->receiver.is_data
                                                    : (model->pins & OCS_PIN_DC) != 0;
    if (model->config.bus == OCS_BUS_SPI3) {
        is_data = value >> --bits & 1u;
    }
    saver->burst.is_stopped = true;
    saver->burst.count -= saver->ends_in_control; /* the partial line brings its own */
    flush(saver);
    ocs_statement partial = {.kind = OCS_DO_PARTIAL,
                             .is_data = is_data,
                             .byte = (uint8_t)(value << (8 - bits)),
                             .number = bits > 0 ? bits : 1};
    ocs_writer_put(saver->writer, &partial, NULL);
}

static void on_event(void *context, const ocs_session *session, unsigned events) {
    (void)session;
    ocs_saver *saver = context;
    const ocs_model *model = saver->model;
    if (events & OCS_EVENT_WORD) {
        take_word(saver);
        saver->ends_in_control = false;
    }
    if (events & OCS_EVENT_I2C_ADDRESS) {
        take_address(saver);
        saver->ends_in_control = false;
    }
    if (events & OCS_EVENT_I2C_CONTROL) {
        saver->control = model->receiver.byte;
        if (saver->burst.count + 3 > LONGEST_BURST) {
            saver->burst.is_stopped = true;
            open_burst(saver, false, false);
        }
        add_byte(saver, saver->control);
        saver->ends_in_control = true;
    }
    if (events & OCS_EVENT_CUT) {
        take_cut(saver);
    }
    saver->burst.is_stopped |= (events & OCS_EVENT_I2C_STOP) != 0;
    saver->burst.lacks_nop |= (events & OCS_EVENT_DESELECT) && model->config.chip->needs_nop &&
                              model->config.bus == OCS_BUS_SPI4 &&
                              model->controller.effect == OCS_EFFECT_RAM_WRITE;
}

static void write_at(ocs_saver *saver, ocs_time time, const ocs_statement *statement) {
    flush(saver);
    if (saver->has_supplies) {
        ocs_writer_catch_up(saver->writer, time, 0);
    } else {
        ocs_writer_pause(saver->writer, time - saver->last_active);
    }
    ocs_writer_put(saver->writer, statement, NULL);
    saver->last_active = time;
}

/* For when something else happens within the pulse. */
static void write_reset_fall(ocs_saver *saver) {
    if (!(saver->pins & OCS_PIN_RES) && !saver->reset_is_written) {
        saver->reset_is_written = true;
        write_at(saver, saver->reset_fell,
                 &(ocs_statement){.kind = OCS_DO_PIN, .mask = OCS_PIN_RES});
    }
}

static void write_reset_rise(ocs_saver *saver, ocs_time time) {
    if (saver->reset_is_written) {
        flush(saver);
        ocs_writer_catch_up(saver->writer, time, 0);
        ocs_statement rise = {.kind = OCS_DO_PIN, .mask = OCS_PIN_RES, .levels = OCS_PIN_RES};
        ocs_writer_put(saver->writer, &rise, NULL);
    } else {
        const ocs_model *model = saver->model;
        ocs_time least = model->margins[OCS_T_RES].limit.time - model->config.sample_period;
        bool is_short = time - model->ac.reset_fell < least;
        bool is_timed = is_short || saver->has_supplies;
        ocs_time width = is_timed ? time - saver->reset_fell : -1;
        write_at(saver, saver->reset_fell, &(ocs_statement){.kind = OCS_DO_RESET, .time = width});
    }
    saver->last_active = time;
    saver->reset_is_written = false;
    saver->was_on = saver->was_animated = false;
}

/* Of rails that switch together, VDD is the first on and the last off. */
static void write_supplies(ocs_saver *saver, ocs_edge edge, ocs_pins changed) {
    static const ocs_pins rails[] = {OCS_PIN_VDD, OCS_PIN_VCC, OCS_PIN_VBAT};
    for (size_t i = 0; i < OCS_COUNT_OF(rails); i++) {
        ocs_pins rail = rails[edge.pins & OCS_PIN_VDD ? i : OCS_COUNT_OF(rails) - 1 - i];
        if (changed & rail) {
            write_at(
                saver, edge.time,
                &(ocs_statement){.kind = OCS_DO_SUPPLY, .mask = rail, .levels = edge.pins & rail});
        }
    }
}

static void begin(ocs_saver *saver, ocs_edge edge) {
    saver->has_begun = true;
    saver->model = ocs_session_model(saver->session);
    saver->last_active = saver->reset_fell = edge.time;
    saver->has_supplies = (~edge.pins & OCS_PIN_SUPPLIES) != 0;
    if (ocs_source_hides(&saver->model->config, OCS_HIDES_RESET_PIN) &&
        !ocs_session_setup(saver->session)->begins_late) {
        ocs_writer_put(saver->writer, &(ocs_statement){.kind = OCS_DO_RESET, .time = -1},
                       saver->model->config.source.kind == OCS_SOURCE_HOST
                           ? "assumed: RES# is not wired"
                           : "assumed: the capture does not show RES#");
    }
}

static void on_edge(void *context, const ocs_session *session, ocs_edge edge) {
    (void)session;
    ocs_saver *saver = context;
    ocs_pins changed = edge.pins ^ saver->pins;
    if (!saver->has_begun) {
        begin(saver, edge);
        changed = 0;
    }
    if (changed & OCS_PIN_SUPPLIES) {
        saver->has_supplies = true;
        write_reset_fall(saver);
        write_supplies(saver, edge, changed);
    }
    if (changed & edge.pins & OCS_PIN_RES) {
        write_reset_rise(saver, edge.time);
    } else if (changed & OCS_PIN_RES) {
        saver->reset_fell = edge.time;
        saver->burst.is_stopped = true;
    }
    saver->pins = edge.pins;
}

static void on_finding(void *context, const ocs_session *session, const ocs_finding_group *group) {
    (void)session;
    ocs_saver *saver = context;
    if (group->severity != OCS_ERROR || group->rule == OCS_RULE_TRES) {
        return;
    }
    if (ocs_rule_is_timing(group->rule)) {
        /* Slopes can overlap though the edges are in order, and a vector must keep that order. */
        ocs_time measured = group->time - group->since;
        bool overlaps = saver->model->ac.gauge.measure != NULL && measured < OCS_NS;
        ocs_writer_breach(saver->writer, (ocs_symbol)group->subject, overlaps ? OCS_NS : measured);
    } else if (group->rule == OCS_RULE_IN_RESET) {
        static const uint8_t nop = NOP;
        write_reset_fall(saver);
        flush(saver);
        ocs_writer_put(saver->writer,
                       &(ocs_statement){.kind = OCS_DO_WRITE, .bytes = &nop, .count = 1},
                       "stands for the traffic that is lost in reset");
    }
}

ocs_saver *ocs_saver_open(const char *path, ocs_session *session, ocs_error *error) {
    ocs_saver *saver = calloc(1, sizeof *saver);
    if (saver == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    saver->session = session;
    saver->writer = ocs_writer_open(path, ocs_session_setup(session), error);
    if (saver->writer == NULL) {
        free(saver);
        return NULL;
    }
    ocs_session_observe(
        session, (ocs_observer){
                     .context = saver, .edge = on_edge, .event = on_event, .finding = on_finding});
    return saver;
}

/* The chip ignores them, so they matter only where its own address never comes. */
static void write_other_devices(ocs_saver *saver) {
    const ocs_monitor *monitor = &saver->model->monitor;
    unsigned count = 0;
    for (size_t i = 0; i < OCS_COUNT_OF(saver->was_addressed); i++) {
        count += saver->was_addressed[i];
    }
    if (count > 0) {
        char comment[64];
        snprintf(comment, sizeof comment, "Transfers to %u other address%s are left out.", count,
                 count == 1 ? "" : "es");
        ocs_writer_put(saver->writer, NULL, comment);
    }
    if (count > 0 && !monitor->addressed) {
        ocs_statement probe = {.kind = OCS_DO_I2C, .byte = (uint8_t)monitor->other_address};
        ocs_writer_put(saver->writer, &probe, "the likeliest to be meant for the chip");
    }
}

bool ocs_saver_commit(ocs_saver *saver, FILE *remarks, ocs_error *error) {
    /* A recording may stop anywhere; only a host that never makes a STOP has left one out. */
    saver->burst.is_stopped |= !saver->was_unstopped;
    flush(saver);
    write_reset_fall(saver);
    write_other_devices(saver);
    ocs_writer_catch_up(saver->writer, ocs_session_time(saver->session), 0);
    ocs_vector_writer *writer = saver->writer;
    saver->writer = NULL;
    return ocs_writer_commit(writer, saver->session, remarks, error);
}

void ocs_saver_close(ocs_saver *saver) {
    if (saver != NULL) {
        ocs_writer_discard(saver->writer);
        free(saver);
    }
}
