/* Joins the receivers, the controller and the checks at the chip's pins. */
#include "ac/checker.h"
#include "ac/slopes.h"
#include "bus/receivers.h"
#include "oledcosim/ref/supplies.h"
#include "rules/monitor.h"

#include <string.h>

enum {
    AWAKE = OCS_PIN_RES | OCS_PIN_VDD,
    RARE_PINS = OCS_PIN_RES | OCS_PIN_SUPPLIES | OCS_PIN_CL,
    MILLION = 1000000
};

static void forget_transfer(ocs_model *model) {
    ocs_receiver *receiver = &model->receiver;
    receiver->bits = 0;
    receiver->in_access = receiver->ack_due = receiver->is_answering = receiver->is_data = false;
    receiver->phase = OCS_I2C_IDLE;
    receiver->read_closed = OCS_NEVER;
    model->outputs = 0;
}

void ocs_model_init(ocs_model *model, const ocs_model_config *config, ocs_reporter reporter,
                    ocs_edge start) {
    memset(model, 0, offsetof(ocs_model, controller));
    model->config = *config;
    ocs_config_follow_rails(&model->config);
    /* Only an external VCC can be switched. */
    model->config.external_vcc |= !(start.pins & OCS_PIN_VCC);
    model->reporter = reporter;
    model->time = model->oscillator.caught_up_to = start.time;
    model->pins = start.pins;
    ocs_controller_init(&model->controller, config->chip);
    forget_transfer(model);

    ocs_ac_limit limits[OCS_SYMBOL_COUNT];
    ocs_ac_limits(config->chip, config->bus, model->config.revision, limits);
    ocs_ac_init(model, limits);
    ocs_corner_move_read_delays(config->corner, limits);
    model->receiver.access_time = limits[OCS_T_ACC].time;
    model->receiver.read_hold = limits[OCS_T_DHR].time;
    model->receiver.read_release = limits[OCS_T_OH].time;
    ocs_monitor_init(model);
}

uint32_t ocs_model_clock_hz(const ocs_model *model) {
    if (model->config.external_clock) {
        return model->config.external_clock_hz;
    }
    return ocs_corner_hz(model->config.chip, model->config.corner,
                         ocs_controller_oscillator_hz(&model->controller));
}

/* elapsed * hz / 1e12, in pieces that fit 64 bits. */
static uint64_t count_periods(ocs_oscillator *oscillator, uint64_t elapsed, uint64_t hz) {
    uint64_t from_microseconds = elapsed % OCS_SECOND / MILLION * hz;
    uint64_t fraction =
        oscillator->residue + from_microseconds % MILLION * MILLION + elapsed % MILLION * hz;
    oscillator->residue = fraction % OCS_SECOND;
    return elapsed / OCS_SECOND * hz + from_microseconds / MILLION + fraction / OCS_SECOND;
}

/* Returns the periods of CLK that it passed. */
static uint64_t run_oscillator(ocs_oscillator *oscillator, ocs_time time, uint64_t hz) {
    uint64_t elapsed = (uint64_t)(time - oscillator->caught_up_to);
    uint64_t clocks = oscillator->cl_edges + count_periods(oscillator, elapsed, hz);
    oscillator->cl_edges = 0;
    oscillator->caught_up_to = time;
    return clocks;
}

void ocs_model_advance(ocs_model *model, ocs_time time) {
    uint64_t clocks = run_oscillator(&model->oscillator, time, ocs_model_clock_hz(model));
    model->time = time;
    model->clocks += clocks;
    ocs_controller_clock(&model->controller, clocks);
}

uint64_t ocs_model_clocks_at(const ocs_model *model, ocs_time time) {
    ocs_oscillator oscillator = model->oscillator;
    return model->clocks + run_oscillator(&oscillator, time, ocs_model_clock_hz(model));
}

ocs_time ocs_model_time_of_clock(const ocs_model *model, uint64_t clocks) {
    const ocs_oscillator *oscillator = &model->oscillator;
    uint64_t hz = ocs_model_clock_hz(model), whole_periods = clocks - model->clocks - 1;
    if (hz == 0 || whole_periods / hz + 2 >
                       (uint64_t)((OCS_TIME_MAX - oscillator->caught_up_to) / OCS_SECOND)) {
        return OCS_TIME_MAX;
    }
    /* (whole_periods * 1e12 + the rest of the period under way) / hz, in pieces that fit. */
    uint64_t micro = whole_periods % hz * MILLION;
    uint64_t pico = micro % hz * MILLION + OCS_SECOND - oscillator->residue;
    return oscillator->caught_up_to + (ocs_time)(whole_periods / hz * OCS_SECOND +
                                                 micro / hz * MILLION + (pico + hz - 1) / hz);
}

static unsigned receive(ocs_model *model, ocs_pins changed) {
    static unsigned (*const receivers[OCS_BUS_COUNT])(ocs_model *, ocs_pins) = {
        [OCS_BUS_6800] = ocs_receive_parallel, [OCS_BUS_8080] = ocs_receive_parallel,
        [OCS_BUS_SPI4] = ocs_receive_spi,      [OCS_BUS_SPI3] = ocs_receive_spi,
        [OCS_BUS_I2C] = ocs_receive_i2c,
    };
    unsigned events = receivers[model->config.bus](model, changed);
    if (events) {
        ocs_monitor_events(model, events);
    }
    return events;
}

static void enter_reset(ocs_model *model) {
    ocs_model_advance(model, model->time);
    ocs_controller_reset(&model->controller);
    forget_transfer(model);
    ocs_ac_forget(&model->ac);
    ocs_monitor_reset(model);
}

/* An edge in reset, or one that moves more than the bus. */
static unsigned rare_edge(ocs_model *model, ocs_pins changed) {
    bool was_awake = ((model->pins ^ changed) & AWAKE) == AWAKE;
    bool is_awake = (model->pins & AWAKE) == AWAKE;
    unsigned events = 0;
    if ((changed & model->pins & OCS_PIN_CL) && ocs_model_clock_hz(model) == 0) {
        model->oscillator.cl_edges++;
        ocs_glass_rules_changed(model);
    }
    if (changed & OCS_PIN_SUPPLIES) {
        ocs_power_supplies_moved(model, changed);
        events |= OCS_EVENT_SUPPLY;
    }
    if (changed & OCS_PIN_RES) {
        ocs_ac_reset_pin_moved(model);
        ocs_power_reset_pin_moved(model);
    }
    if (was_awake && is_awake) {
        return events | receive(model, changed);
    }
    if (was_awake) {
        enter_reset(model);
        return events | OCS_EVENT_RESET;
    }
    ocs_bus_rules_in_reset(model, changed);
    return events | (is_awake ? OCS_EVENT_RELEASE : 0);
}

static inline unsigned take_edge(ocs_model *model, ocs_time time, ocs_pins pins) {
    ocs_pins changed = model->pins ^ pins;
    model->time = time;
    model->pins = pins;
    model->monitor.moved |= changed;
    if ((changed & RARE_PINS) || (~pins & AWAKE)) {
        return rare_edge(model, changed);
    }
    return receive(model, changed);
}

unsigned ocs_model_edge(ocs_model *model, ocs_time time, ocs_pins pins) {
    return take_edge(model, time, pins);
}

size_t ocs_model_edges(ocs_model *model, const ocs_edge *edges, size_t count, unsigned *events) {
    const ocs_outputs outputs = model->outputs;
    const uint64_t clocks = model->clocks;
    bool is_shifting =
        ocs_bus_is_spi(model->config.bus) && (model->pins & (AWAKE | OCS_PIN_CS)) == AWAKE;
    size_t taken = is_shifting ? ocs_receive_spi_steady_bits(model, edges, count) : 0;
    do {
        *events = take_edge(model, edges[taken].time, edges[taken].pins);
    } while (++taken < count && !*events && model->outputs == outputs && model->clocks == clocks);
    return taken;
}

void ocs_model_write(ocs_model *model, bool is_data, uint8_t byte) {
    ocs_monitor_events(model, ocs_deliver_write(model, is_data, byte));
}

void ocs_model_assume(ocs_model *model, bool is_data, uint8_t byte) {
    ocs_controller *controller = &model->controller;
    ocs_controller_write(controller, is_data, byte);
    if (controller->word.wrote_ram) {
        memset(&controller->written[controller->word.ram_address], 0,
               controller->chip->column_bytes);
    }
    ocs_monitor_assumed(model);
}

void ocs_model_finish(ocs_model *model) {
    ocs_model_advance(model, model->time);
    ocs_pull_ups_finish(model);
    ocs_monitor_finish(model);
}
