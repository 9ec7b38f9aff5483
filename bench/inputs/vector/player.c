#include "vector/player.h"

#include "master/master.h"
#include "vector/expectations.h"
#include "vector/expected_findings.h"

#include <stdlib.h>

struct ocs_player {
    ocs_session *session;
    ocs_master *master;
    const char *vector_path;
    ocs_expected_findings expected;
};

ocs_player *ocs_player_open(ocs_session *session, const char *vector_path) {
    ocs_player *player = calloc(1, sizeof *player);
    if (!player || !(player->master = ocs_master_open(session))) {
        free(player);
        return NULL;
    }
    player->session = session;
    player->vector_path = vector_path;
    return player;
}

void ocs_player_close(ocs_player *player) {
    if (player) {
        ocs_session_send_late_findings(player->session, (ocs_late_sink){0});
        ocs_master_close(player->master);
        ocs_expected_findings_free(&player->expected);
        free(player);
    }
}

static bool play_read(ocs_player *player, const ocs_statement *statement, ocs_error *error) {
    uint8_t *actual = malloc(statement->count + 1);
    if (!actual) {
        return ocs_fail_memory(error);
    }
    bool was_read = ocs_master_read(player->master, statement->is_data, actual, statement->count) &&
                    ocs_master_can_read(player->master, statement->is_data);
    for (size_t i = 0; was_read && statement->care && i < statement->count; i++) {
        if (statement->care[i] && actual[i] != statement->bytes[i]) {
            OCS_UNMET(player->session, READ, "%s read %zu of %zu gives %02Xh, not %02Xh",
                      statement->is_data ? "data" : "status", i + 1, statement->count, actual[i],
                      statement->bytes[i]);
        }
    }
    free(actual);
    return true;
}

static void expect_acknowledge(ocs_player *player, bool expected) {
    if (ocs_master_was_acknowledged(player->master) != expected) {
        OCS_UNMET(player->session, READ, "the chip %s the last transfer",
                  expected ? "did not acknowledge all of" : "acknowledged");
    }
}

static bool check_expressible(const ocs_model *model, const ocs_statement *statement,
                              ocs_error *error) {
    ocs_bus bus = model->config.bus;
    switch (statement->kind) {
    case OCS_DO_I2C:
    case OCS_EXPECT_ACK:
    case OCS_EXPECT_NACK:
        return bus == OCS_BUS_I2C ||
               ocs_fail(error, "this statement needs the i2c bus, not %s", ocs_bus_name(bus));
    case OCS_DO_PARTIAL:
        if (bus == OCS_BUS_I2C && statement->number < 2) {
            return ocs_fail(error,
                            "on i2c a partial word has at least 2 bits: one clock is just a STOP");
        }
        return !ocs_bus_is_parallel(bus) ||
               ocs_fail(error, "the %s bus cannot send part of a word", ocs_bus_name(bus));
    case OCS_DO_TIMING: {
        ocs_ac_use use = model->margins[statement->symbol].limit.use;
        bool is_hosts =
            use != OCS_AC_ABSENT && ocs_symbol_get(statement->symbol)->rule != OCS_RULE_COUNT;
        return is_hosts || ocs_fail(error, "%s is not a time that the host sets on the %s's %s bus",
                                    ocs_symbol_get(statement->symbol)->name,
                                    model->config.chip->name, ocs_bus_name(bus));
    }
    default:
        return true;
    }
}

static bool carry_out(ocs_player *player, const ocs_statement *statement, ocs_error *error) {
    ocs_master *master = player->master;
    switch (statement->kind) {
    case OCS_DO_RESET:
        ocs_master_reset(master, statement->time);
        break;
    case OCS_DO_WAIT:
        ocs_master_wait(master, statement->time);
        break;
    case OCS_DO_WRITE:
        ocs_master_write(master, statement->is_data, statement->bytes, statement->count, 1);
        break;
    case OCS_DO_FILL:
        ocs_master_write(master, true, &statement->byte, 1, statement->number);
        break;
    case OCS_DO_READ:
        return play_read(player, statement, error);
    case OCS_DO_PARTIAL:
        ocs_master_partial(master, statement->is_data, statement->byte,
                           (unsigned)statement->number);
        break;
    case OCS_DO_I2C:
        ocs_master_i2c(master, (uint8_t)(statement->byte << 1), statement->bytes, statement->count,
                       !statement->no_stop);
        break;
    case OCS_DO_SELECT:
    case OCS_DO_DESELECT:
        ocs_master_select(master, statement->kind == OCS_DO_SELECT);
        break;
    case OCS_DO_PIN:
    case OCS_DO_SUPPLY:
        ocs_master_set_pins(master, statement->mask, statement->levels);
        break;
    case OCS_DO_CLOCK:
        ocs_master_set_clock(master, statement->number);
        break;
    case OCS_DO_TIMING:
        ocs_master_set_timing(master, statement->symbol, statement->time);
        break;
    case OCS_DO_TIMING_DEFAULT:
        ocs_master_default_timing(master);
        break;
    case OCS_DO_FRAME:
        ocs_session_take_frame(player->session);
        break;
    case OCS_EXPECT_ACK:
    case OCS_EXPECT_NACK:
        expect_acknowledge(player, statement->kind == OCS_EXPECT_ACK);
        break;
    case OCS_EXPECT_MESSAGE:
        return ocs_expect_message(&player->expected, player->session, statement, error);
    case OCS_EXPECT_FINDING:
    case OCS_EXPECT_NO_FINDING:
    case OCS_EXPECT_RAISED:
        return ocs_expect_finding(&player->expected, player->session, statement, error);
    default:
        return ocs_expect_state(player->session, statement, player->vector_path, error);
    }
    return true;
}

bool ocs_player_play(ocs_player *player, const ocs_statement *statement, ocs_error *error) {
    const ocs_model *model = ocs_session_model(player->session);
    if (statement->kind < OCS_EXPECT_REGISTERS) {
        ocs_expected_findings_begin_statement(&player->expected, player->session);
    }
    return check_expressible(model, statement, error) && carry_out(player, statement, error) &&
           (!ocs_master_out_of_time(player->master) ||
            ocs_fail(error, "simulated time would run past the limit of 53 days"));
}

void ocs_player_finish(ocs_player *player) {
    if (ocs_session_finish(player->session)) {
        ocs_expected_findings_judge(&player->expected, player->session);
    }
}
