/* Only transfers to this chip are judged, since other devices may run faster. */
#include "ac/checker.h"
#include "ac/slopes.h"

static void measure(ocs_model *model, ocs_symbol symbol, ocs_time since) {
    ocs_ac_checker *ac = &model->ac;
    if (ac->transfer == OCS_AC_OUR_TRANSFER) {
        ocs_ac_since(model, symbol, since);
    } else if (ac->transfer == OCS_AC_UNKNOWN_TRANSFER) {
        /* At most five for each of the address's eight clocks, and three for the START. */
        ac->held[ac->held_count++] = (ocs_ac_sample){symbol, since, model->time};
    }
}

void ocs_ac_i2c_addressed(ocs_model *model, bool is_ours, bool is_read) {
    ocs_ac_checker *ac = &model->ac;
    ac->is_chips_turn = is_read;
    ac->transfer = is_ours ? OCS_AC_OUR_TRANSFER : OCS_AC_OTHER_TRANSFER;
    if (is_ours && ac->time_constant > 0 && !model->margins[OCS_T_R].exercised) {
        ocs_pull_ups_judge_rise(model);
    }
    for (unsigned i = 0; is_ours && i < ac->held_count; i++) {
        ocs_ac_between(model, ac->held[i].symbol, ac->held[i].since, ac->held[i].time);
    }
    ac->at.reset_rose = is_ours ? OCS_NEVER : ac->at.reset_rose;
}

static void started(ocs_model *model) {
    ocs_ac_checker *ac = &model->ac;
    bool is_repeated = ac->transfer != OCS_AC_NO_TRANSFER;
    ac->transfer = OCS_AC_UNKNOWN_TRANSFER;
    ac->held_count = 0;
    ac->is_chips_turn = false;
    if (is_repeated) {
        measure(model, OCS_T_SSTART, ac->at.clock_rose);
    } else {
        measure(model, OCS_T_IDLE, ac->at.stopped);
    }
    measure(model, OCS_T_READY, ac->at.reset_rose);
    ac->at.clock_fell = OCS_NEVER;
    ac->at.started = model->time;
}

static void stopped(ocs_model *model) {
    measure(model, OCS_T_SSTOP, model->ac.at.clock_rose);
    model->ac.transfer = OCS_AC_NO_TRANSFER;
    model->ac.at.stopped = model->time;
}

static void clock_fell(ocs_model *model) {
    ocs_ac_instants *at = &model->ac.at;
    if (at->clock_fell == OCS_NEVER) {
        measure(model, OCS_T_HSTART, at->started);
    } else {
        measure(model, OCS_T_CYCLE, at->clock_fell);
        measure(model, OCS_T_HIGH, at->clock_rose);
    }
    at->clock_fell = at->data_latched = model->time;
    model->ac.clock_in_byte = model->receiver.bits;
}

static void data_changed(ocs_model *model) {
    ocs_ac_instants *at = &model->ac.at;
    /* After clocks 8 and 9 the line is handed over for the acknowledge, and with a chip on the bus
     * it is low on both sides of that. In a read the chip moves it, with a tHD of 0. Samples too
     * coarse to judge any hold time get their note from these edges too. */
    bool is_hosts = model->ac.clock_in_byte < 8 && !model->ac.is_chips_turn;
    bool is_coarse = model->config.sample_period >= model->margins[OCS_T_HD].limit.time;
    if ((is_hosts || is_coarse) && at->data_latched != OCS_NEVER) {
        measure(model, OCS_T_HD, at->data_latched);
        at->data_latched = OCS_NEVER;
    }
    at->data_changed = model->time;
}

void ocs_ac_i2c(ocs_model *model, ocs_pins changed) {
    ocs_pins pins = model->pins;
    if (changed & ~pins & OCS_PIN_SCL) {
        clock_fell(model);
    }
    if (changed & OCS_PIN_SDA) {
        if (!(pins & ~changed & OCS_PIN_SCL)) {
            data_changed(model);
        } else if (pins & OCS_PIN_SDA) {
            stopped(model);
        } else {
            started(model);
        }
    }
    if (changed & pins & OCS_PIN_SCL) {
        measure(model, OCS_T_SD, model->ac.at.data_changed);
        measure(model, OCS_T_LOW, model->ac.at.clock_fell);
        model->ac.at.clock_rose = model->time;
    }
}
