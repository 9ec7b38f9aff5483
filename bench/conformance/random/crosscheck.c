#include "random/crosscheck.h"

#include <string.h>

enum {
    PIN_EVENTS = OCS_EVENT_SUPPLY | OCS_EVENT_RESET | OCS_EVENT_RELEASE | OCS_EVENT_SELECT |
                 OCS_EVENT_DESELECT
};

static const ocs_drive released = {OCS_DRIVE_RELEASED, 0, OCS_TIME_MAX};

static void require(ocs_crosscheck *check, bool holds, const char *what, const char *detail) {
    if (!holds && !ocs_found_mismatch(check->session)) {
        ocs_session_report(check->session, OCS_RULE_MISMATCH, 0,
                           "the C model disagrees with itself on %s%s; only `random` checks this",
                           what, detail);
    }
}

static ocs_controller *take_copy(ocs_crosscheck *check, const ocs_controller *controller) {
    size_t size = ocs_chip_ram_bytes(controller->chip);
    memcpy(&check->copy, controller, offsetof(ocs_controller, ram) + size);
    memcpy(check->copy.written, controller->written, size);
    check->in_burst = false;
    return &check->copy;
}

/* But for the frame counters, which the copy is not clocked for. */
static bool same_state(const ocs_controller *a, const ocs_controller *b) {
    size_t size = ocs_chip_ram_bytes(a->chip);
    return memcmp(a->ram, b->ram, size) == 0 && memcmp(a->written, b->written, size) == 0 &&
           memcmp(a->reg, b->reg, OCS_REG_SCROLL_FRAMES) == 0;
}

static void end_burst(ocs_crosscheck *check, const ocs_controller *controller) {
    if (check->in_burst && check->burst_count > 0) {
        ocs_controller_write_data(&check->copy, check->burst, check->burst_count);
        ocs_word word = check->copy.word;
        require(check,
                same_state(&check->copy, controller) && word.byte == controller->word.byte &&
                    word.ram_address == controller->word.ram_address,
                "a block write", "");
    }
    check->in_burst = false;
}

/* A burst is the data that follows one word of a transfer, whatever that data does. */
static void follow_burst(ocs_crosscheck *check, const ocs_controller *controller) {
    ocs_word word = controller->word;
    if (!word.is_data || word.is_read || controller->reg[OCS_REG_SCROLL_ON]) {
        check->in_burst = false;
    } else if (check->in_burst && check->burst_count < OCS_CROSSCHECK_BURST) {
        check->burst[check->burst_count++] = word.byte;
    } else {
        take_copy(check, controller);
        check->burst_count = 0;
        check->in_burst = true;
    }
}

static void require_drive(ocs_crosscheck *check, ocs_time time, ocs_drive expected) {
    ocs_drive drive = ocs_model_drive(ocs_session_model(check->session), time);
    require(check,
            drive.state == expected.state && drive.until == expected.until &&
                (drive.state != OCS_DRIVE_VALID || drive.byte == expected.byte),
            "when read data is valid", "");
}

/* Data is valid from tACC after a read opens... */
static void check_drive(ocs_crosscheck *check, const ocs_model *model, bool ended_word) {
    if (model->receiver.in_access && (ended_word || !check->in_access)) {
        check->opened = model->time;
    }
    check->in_access = model->receiver.in_access;
    if (model->outputs >= OCS_OUTPUTS_READ) {
        ocs_time valid = check->valid_from = check->opened + check->limits[OCS_T_ACC].time;
        ocs_drive driven = {OCS_DRIVE_VALID, (uint8_t)model->outputs, OCS_TIME_MAX};
        if (model->time < valid) {
            require_drive(check, valid - 1, (ocs_drive){OCS_DRIVE_UNDEFINED, 0, valid});
        }
        require_drive(check, model->time < valid ? valid : model->time, driven);
    } else if (!ended_word && model->time >= check->gone_by) {
        require_drive(check, model->time, released);
    }
}

static bool is_awake(ocs_pins pins) {
    return (pins & OCS_PIN_RES) && (pins & OCS_PIN_VDD);
}

/* Those of PIN_EVENTS that an edge must raise. */
static unsigned events_of(ocs_pins before, ocs_pins after) {
    unsigned events = (before ^ after) & OCS_PIN_SUPPLIES ? OCS_EVENT_SUPPLY : 0;
    if (is_awake(before) != is_awake(after)) {
        events |= is_awake(after) ? OCS_EVENT_RELEASE : OCS_EVENT_RESET;
    } else if (is_awake(after) && ((before ^ after) & OCS_PIN_CS)) {
        events |= after & OCS_PIN_CS ? OCS_EVENT_DESELECT : OCS_EVENT_SELECT;
    }
    return events;
}

static void on_edge(void *context, const ocs_session *session, ocs_edge edge) {
    ocs_crosscheck *check = context;
    const ocs_model *model = ocs_session_model(session);
    require(check, check->events_due == 0, "what an edge did", "");
    check->changed = check->pins ^ edge.pins;
    check->events_due = events_of(check->pins, edge.pins);
    check->pins = edge.pins;
    if (ocs_bus_is_parallel(model->config.bus)) {
        uint64_t words = ocs_session_words(session);
        check_drive(check, model, words != check->words);
        check->words = words;
    } else if (check->changed & edge.pins & OCS_PIN_SCLK) {
        /* SPI takes SDIN as it stood before the edge. */
        ocs_pins taken = model->config.bus == OCS_BUS_I2C ? edge.pins : edge.pins ^ check->changed;
        check->bits = check->bits << 1 | ((taken & OCS_PIN_SDIN) != 0);
    }
}

/* ...to tDHR after it closes, and is gone by tOH. */
static void check_release(ocs_crosscheck *check, const ocs_model *model) {
    ocs_time held = model->time + check->limits[OCS_T_DHR].time;
    ocs_time gone = check->gone_by = model->time + check->limits[OCS_T_OH].time;
    ocs_drive holding = {OCS_DRIVE_VALID, model->controller.word.byte, held};
    ocs_drive fading = {OCS_DRIVE_UNDEFINED, 0, gone};
    require_drive(check, held - 1, model->time >= check->valid_from ? holding : fading);
    require_drive(check, held, held < gone ? fading : released);
    require_drive(check, gone, released);
}

static void on_event(void *context, const ocs_session *session, unsigned events) {
    ocs_crosscheck *check = context;
    const ocs_model *model = ocs_session_model(session);
    require(check, (events & PIN_EVENTS) == check->events_due, "what an edge did", "");
    check->events_due = 0;
    if (events & OCS_EVENT_CUT) {
        unsigned cut = check->bits % (1u << model->receiver.cut_bits);
        require(check, model->receiver.byte == cut, "the bits of a cut word", "");
    }
    if (events & (OCS_EVENT_RESET | OCS_EVENT_SUPPLY)) {
        check->in_burst = false;
    }
    if (events & OCS_EVENT_RESET) {
        require_drive(check, model->time, released);
    }
    if (events & OCS_EVENT_WORD) {
        follow_burst(check, &model->controller);
        if (model->controller.word.is_read && model->outputs == 0 &&
            ocs_bus_is_parallel(model->config.bus)) {
            check_release(check, model);
        }
    }
    if (events & (OCS_EVENT_DESELECT | OCS_EVENT_I2C_STOP)) {
        end_burst(check, &model->controller);
    }
}

static void on_finding(void *context, const ocs_session *session, const ocs_finding_group *group) {
    const ocs_rule_info *rule = ocs_rule_get(group->rule);
    require(context, group->severity <= rule->severity, "the worst severity of ", rule->name);
    /* The first breach of a symbol is its worst time so far, unless it was held back. */
    if (ocs_rule_is_timing(group->rule)) {
        const ocs_ac_margin *margin = &ocs_session_model(session)->margins[group->subject];
        ocs_time measured = group->time - group->since;
        bool is_worst = margin->worst == measured && margin->worst_at == group->time;
        bool may_be_late = group->rule == OCS_RULE_TRES && margin->worst <= measured;
        require(context,
                margin->exercised && (is_worst || may_be_late) &&
                    margin->limit.time == group->limit,
                "the margin of ", ocs_symbol_get(group->subject)->name);
    }
}

/* Callers size their buffers by the chip, and take level 0 for dark whatever the settings. */
static void check_picture(ocs_crosscheck *check, const ocs_controller *controller) {
    const ocs_chip *chip = controller->chip;
    uint8_t levels[OCS_MAX_PIXELS + 1];
    uint8_t *guard = &levels[(size_t)chip->segs * chip->coms];
    *guard = UINT8_MAX;
    ocs_controller_frame(controller, levels);
    require(check, *guard == UINT8_MAX, "the size of a frame", "");
    int16_t rows[OCS_MAX_COMS];
    ocs_controller_com_rows(controller, rows);
    for (unsigned com = 0; com < chip->coms; com++) {
        require(check, rows[com] >= -1 && rows[com] < chip->coms, "a COM pin's row", "");
    }
    uint32_t current = ocs_controller_scan(controller).current;
    require(check, ocs_brightness(chip, controller->reg, current, 0) == 0, "what is dark", "");
}

/* The RTL is given the C model's count of CLKs, so that count needs a witness of its own. */
static void check_oscillator(ocs_crosscheck *check, const ocs_model *model) {
    if (model->config.external_clock && model->config.external_clock_hz > 0) {
        double periods = (double)model->time * model->config.external_clock_hz / OCS_SECOND;
        double excess = periods - (double)model->clocks;
        require(check, excess > -0.01 && excess < 1.01, "the count of CLKs", "");
    }
}

static void on_frame(void *context, ocs_session *session) {
    ocs_crosscheck *check = context;
    const ocs_controller *controller = &ocs_session_model(session)->controller;
    const uint8_t *reg = controller->reg;
    for (ocs_register i = 0; i < OCS_REG_COUNT; i++) {
        require(check, reg[i] == 0 || ocs_chip_has_register(controller->chip, i),
                "whether it has the register ", ocs_register_name(i));
    }
    check_picture(check, controller);
    check_oscillator(check, ocs_session_model(session));
    ocs_controller *later = take_copy(check, controller);
    uint32_t clocks = ocs_controller_clocks_to_frame_end(controller);
    ocs_controller_clock(later, clocks);
    /* Only a frame whose counter has run past the MUX ratio is longer than the period. */
    bool is_within_period = controller->slot > reg[OCS_REG_MUX] ||
                            clocks <= ocs_controller_scan(controller).frame_clocks;
    require(check,
            clocks > 0 && is_within_period && later->clock == 0 && later->dclk == 0 &&
                later->slot == 0,
            "when the frame ends", "");
    /* A step at every frame leaves no count behind, and may move nothing but blank RAM. */
    bool has_stepped = reg[OCS_REG_DISPLAY_ON] && reg[OCS_REG_SCROLL_ON] &&
                       controller->chip->scroll_frames[reg[OCS_REG_SCROLL_INTERVAL]] == 1;
    bool has_moved = has_stepped || memcmp(later->reg, reg, sizeof later->reg) != 0;
    require(check, has_moved == ocs_controller_is_animated(controller),
            "whether the picture is moving", "");
}

void ocs_crosscheck_attach(ocs_crosscheck *check, ocs_session *session) {
    const ocs_model_config *config = &ocs_session_setup(session)->model;
    check->session = session;
    check->in_burst = check->in_access = false;
    check->gone_by = 0;
    check->words = 0;
    check->events_due = check->bits = 0;
    ocs_ac_limits(config->chip, config->bus, config->revision, check->limits);
    ocs_corner_move_read_delays(config->corner, check->limits);
    /* The session's memory is zeroed, but another caller's need not be. */
    memset(&check->copy, 1, sizeof check->copy);
    ocs_controller_init(&check->copy, config->chip);
    require(check, same_state(&check->copy, &ocs_session_model(session)->controller),
            "the state at power-up", "");
    check->pins = ocs_session_model(session)->pins;
    ocs_session_observe(session, (ocs_observer){.context = check,
                                                .edge = on_edge,
                                                .event = on_event,
                                                .finding = on_finding,
                                                .frame = on_frame});
}
