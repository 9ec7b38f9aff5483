#include "random/generate.h"

#include "lockstep/panel.h"
#include "random/traffic/traffic.h"

enum {
    /* Kept back, to end on exactly the ticket's words and with the picture showing. */
    CLOSING_WORDS = 12,
    CLOSING_STATEMENTS = OCS_EPISODE_STATEMENTS / 4,
    LOOSE_WORDS = 3,

    ROOM_AFTER_WHOLE_RAM = 1500,
    /* An episode with test mode off takes about twice as long. */
    EPISODES_PER_FREE_SCAN = 8,
    /* One episode in so many is a careless restart, which chance alone all but never gives. */
    EPISODES_PER_RESTART = 64,
    RESTART_EPISODE = 21,
};

static const struct action {
    void (*run)(ocs_traffic *t);
    unsigned buses;
    unsigned weight;
    bool is_fault;
} actions[] = {
    {ocs_do_command, OCS_ON_ALL, 500, false},
    {ocs_do_window, OCS_ON_ALL, 60, false},
    {ocs_do_data, OCS_ON_ALL, 60, false},
    {ocs_do_stripes, OCS_ON_ALL, 6, false},
    {ocs_do_read, OCS_ON_PARALLEL, 30, false},
    {ocs_do_mapping, OCS_ON_ALL, 24, false},
    {ocs_do_frame, OCS_ON_ALL, 4, false},
    {ocs_do_animation, OCS_ON_ALL, 8, false},
    {ocs_do_wait, OCS_ON_ALL, 12, false},
    {ocs_do_select, OCS_ON_PARALLEL | OCS_ON_SPI, 12, false},
    {ocs_do_foreign_i2c, OCS_ON_I2C, 8, false},
    {ocs_do_reset, OCS_ON_ALL, 4, false},
    {ocs_do_wild_command, OCS_ON_ALL, 120, true},
    {ocs_do_aborted_command, OCS_ON_ALL, 16, true},
    {ocs_do_undefined_opcodes, OCS_ON_ALL, 16, true},
    {ocs_do_stray_data, OCS_ON_ALL, 12, true},
    {ocs_do_read, OCS_ON_SPI | OCS_ON_I2C, 2, true},
    {ocs_do_timing, OCS_ON_ALL, 16, true},
    {ocs_do_partial, OCS_ON_SPI | OCS_ON_I2C, 8, true},
    {ocs_do_raw_i2c, OCS_ON_I2C, 24, true},
    {ocs_do_raw_word, OCS_ON_ALL, 10, true},
    {ocs_do_raw_word, OCS_ON_PARALLEL | OCS_ON_I2C, 16, true},
    {ocs_do_pin_noise, OCS_ON_ALL, 4, true},
    {ocs_do_untimely_reset, OCS_ON_ALL, 2, true},
    {ocs_do_power_cycle, OCS_ON_ALL, 2, true},
};

static bool is_restart(const ocs_ticket *ticket) {
    return ticket->number % EPISODES_PER_RESTART == RESTART_EPISODE && ticket->words > 0;
}

static unsigned weight_of(const struct action *action, const ocs_traffic *t, bool with_faults) {
    return (action->buses >> t->bus) & 1u && (with_faults || !action->is_fault) ? action->weight
                                                                                : 0;
}

static void act(ocs_traffic *t, bool with_faults) {
    unsigned total = 0;
    for (size_t i = 0; i < OCS_COUNT_OF(actions); i++) {
        total += weight_of(&actions[i], t, with_faults);
    }
    const struct action *action = actions;
    for (unsigned lot = ocs_draw(t, total); lot >= weight_of(action, t, with_faults); action++) {
        lot -= weight_of(action, t, with_faults);
    }
    action->run(t);
}

/* Mostly a picture worth saving; at times whatever an input that is cut short leaves behind. */
static void close_episode(ocs_traffic *t, bool with_faults) {
    uint64_t last_words = with_faults && ocs_one_in(t, 3) ? LOOSE_WORDS : 0;
    t->words += CLOSING_WORDS - last_words;
    ocs_emit_bare(t, OCS_DO_TIMING_DEFAULT);
    ocs_recover(t);
    ocs_set_register(t, OCS_REG_ENTIRE_ON, 0);
    ocs_set_register(t, OCS_REG_DISPLAY_ON, 1);
    while (ocs_words_left(t) > 0) {
        ocs_do_data(t);
    }
    t->words += last_words;
    if (last_words > 0 && ocs_one_in(t, 2)) {
        ocs_set_register(t, OCS_REG_COLUMN_REMAP, !t->reg[OCS_REG_COLUMN_REMAP]);
    }
    while (ocs_words_left(t) > 0) {
        ocs_do_loose_end(t);
    }
}

static void run_episode(ocs_traffic *t, uint64_t words) {
    if (words == 0) {
        if (t->bus == OCS_BUS_I2C) {
            ocs_do_foreign_i2c(t);
        }
        return;
    }
    bool with_faults = !ocs_one_in(t, 6);
    bool has_closing = words > CLOSING_WORDS;
    t->words = has_closing ? words - CLOSING_WORDS : words;
    ocs_do_power_up(t);
    if (words > ocs_chip_ram_bytes(t->chip) + ROOM_AFTER_WHOLE_RAM) {
        ocs_do_whole_ram(t);
    } else if (!ocs_one_in(t, 4)) {
        ocs_do_stripes(t);
    }
    while (ocs_words_left(t) > 0 &&
           t->episode->count < OCS_EPISODE_STATEMENTS - CLOSING_STATEMENTS) {
        act(t, with_faults);
        if (!with_faults || !ocs_one_in(t, 3)) {
            ocs_recover(t);
        }
    }
    if (has_closing) {
        close_episode(t, with_faults);
    }
}

bool ocs_generate_traffic(ocs_episode *episode, const ocs_ticket *ticket, ocs_session *session,
                          ocs_error *error) {
    ocs_player *player = ocs_player_open(session, "");
    if (player == NULL) {
        return ocs_fail_memory(error);
    }
    const ocs_model *model = ocs_session_model(session);
    ocs_traffic t = {.prng = {~ticket->seed},
                     .episode = episode,
                     .session = session,
                     .player = player,
                     .model = model,
                     .chip = ticket->pair.chip,
                     .reg = model->controller.reg,
                     .bus = ticket->pair.bus,
                     .error = error};
    for (unsigned opcode = 0; opcode < OCS_OPCODES; opcode++) {
        t.commands[t.command_count] = ocs_command_from(t.chip, opcode);
        t.command_count += t.commands[t.command_count] != NULL;
    }
    if (is_restart(ticket)) {
        t.words = ticket->words;
        ocs_do_careless_restart(&t);
    } else {
        run_episode(&t, ticket->words);
    }
    ocs_player_finish(player);
    ocs_player_close(player);
    return !t.failed;
}

/* Returns how many of the pins it took. */
static uint16_t draw_pin_run(ocs_prng *prng, uint16_t *pins, unsigned available) {
    unsigned count = 1 + ocs_prng_below(prng, available);
    unsigned first = ocs_prng_below(prng, available - count + 1);
    bool falls = ocs_prng_one_in(prng, 2);
    for (unsigned i = 0; i < count; i++) {
        pins[i] = (uint16_t)(first + (falls ? count - 1 - i : i));
    }
    return (uint16_t)count;
}

static bool draw_panel(ocs_prng *prng, ocs_model_config *config, ocs_error *error) {
    if (ocs_prng_one_in(prng, 4)) {
        config->panel.width = draw_pin_run(prng, config->panel.seg, config->chip->segs);
        config->panel.height = draw_pin_run(prng, config->panel.com, config->chip->coms);
        return true;
    }
    const ocs_named_panel *chosen = NULL, *panel;
    uint32_t choices = 1; /* the first is no panel */
    for (size_t i = 0; (panel = ocs_named_panel_at(config->chip, i)) != NULL; i++) {
        if (ocs_prng_one_in(prng, ++choices)) {
            chosen = panel;
        }
    }
    return chosen == NULL || ocs_panel_parse(chosen->pins, config->chip, &config->panel, error);
}

/* Few named glasses have two segments to a pixel. */
static bool join_segments(ocs_model_config *config, ocs_error *error) {
    char pins[48];
    snprintf(pins, sizeof pins, "seg=0..%d:2 com=0..%d", config->chip->segs - 2,
             config->chip->coms - 1);
    return ocs_panel_parse(pins, config->chip, &config->panel, error);
}

static ocs_revision draw_revision(ocs_prng *prng, const ocs_chip *chip) {
    ocs_revision own[OCS_REVISION_COUNT] = {OCS_REVISION_DEFAULT};
    uint32_t count = 0;
    for (ocs_revision revision = 0; revision < OCS_REVISION_COUNT; revision++) {
        own[count] = revision;
        count += ocs_chip_has_revision(chip, revision);
    }
    return own[ocs_prng_below(prng, count)];
}

bool ocs_generate_setup(ocs_episode *episode, const ocs_ticket *ticket, const ocs_options *options,
                        ocs_error *error) {
    ocs_prng prng = {ticket->seed};
    const ocs_chip *chip = ticket->pair.chip;
    episode->count = episode->byte_count = 0;
    episode->setup = (ocs_setup){.model = {.chip = chip, .bus = ticket->pair.bus}};
    ocs_setup *setup = &episode->setup;
    ocs_model_config *config = &setup->model;

    setup->sa0 = config->bus == OCS_BUS_I2C && ocs_prng_one_in(&prng, 2);
    ocs_revision revision = draw_revision(&prng, chip);
    if (ocs_revision_suits(chip, revision, options->vdd_millivolts)) {
        config->revision = revision;
    }
    config->external_vcc = chip->has_charge_pump && ocs_prng_one_in(&prng, 3);
    config->external_clock = ocs_prng_one_in(&prng, 5);
    if (config->external_clock && ocs_prng_one_in(&prng, 2)) {
        config->external_clock_hz = 100000 + ocs_prng_below(&prng, 2000000);
    }
    bool starts_cold = ticket->words > 0 && !is_restart(ticket) && ocs_prng_one_in(&prng, 4);
    bool has_panel =
        is_restart(ticket) ? join_segments(config, error) : draw_panel(&prng, config, error);
    if (!has_panel || !ocs_options_apply(options, setup, error)) {
        return false;
    }
    /* Not by a draw: even a short run has one, and a fixed --panel does not move it. */
    setup->scans_freely = ticket->number % EPISODES_PER_FREE_SCAN == 1;
    setup->supplies_off = starts_cold ? OCS_PIN_VDD | ocs_panel_rail(config) : 0;
    return true;
}
