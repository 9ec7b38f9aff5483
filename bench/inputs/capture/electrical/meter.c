#include "capture/electrical/meter_state.h"

#include <math.h>
#include <stdlib.h>

/* The DC tables of all the chips, as shares of the logic rail. */
#define VIL 0.2f
#define VIH 0.8f

static int column_of(const ocs_meter *meter, const ocs_wiring *wiring, unsigned pin) {
    return wiring->map.wired >> pin & 1u
               ? meter->window.voltages->column_of[wiring->bits[pin].signal->id]
               : -1;
}

static float highest_level(const ocs_meter *meter, const ocs_wiring *wiring, ocs_pins pins) {
    float highest = 0;
    for (; pins != 0; pins &= pins - 1) {
        int column = column_of(meter, wiring, (unsigned)__builtin_ctz(pins));
        highest =
            column < 0 ? highest : fmaxf(highest, meter->window.voltages->levels[column].high);
    }
    return highest >= OCS_LEAST_SWING ? highest : 0;
}

/* A lone signal called VCC is a module's supply, which may come before a regulator. */
static void find_rail(ocs_meter *meter, const ocs_wiring *wiring, uint32_t stated_millivolts) {
    ocs_pins supply = wiring->has_lone_supply ? 0 : OCS_PIN_VDD & ~wiring->inverted;
    ocs_pins bus = ocs_bus_clock(meter->bus) | ocs_bus_data(meter->bus);
    meter->rail = (float)stated_millivolts / 1000;
    if (meter->rail == 0) {
        meter->rail_source = OCS_RAIL_PROBED;
        meter->rail = highest_level(meter, wiring, supply);
    }
    if (meter->rail == 0) {
        meter->rail_source = OCS_RAIL_GUESSED;
        meter->rail = highest_level(meter, wiring, meter->traced & bus);
    }
    if (meter->rail == 0) {
        meter->rail = highest_level(meter, wiring, meter->traced);
    }
}

static void wire_pin(ocs_meter *meter, const ocs_wiring *wiring, const ocs_setup *setup,
                     unsigned index) {
    ocs_metered_pin *pin = &meter->pins[index];
    ocs_pins bit = 1u << index;
    pin->trace = (ocs_pin_trace){.window = &meter->window,
                                 .column = column_of(meter, wiring, index),
                                 .delay = setup->skews.delays[index],
                                 .period = meter->facts->sample_period,
                                 .vil = VIL * meter->rail,
                                 .vih = VIH * meter->rail,
                                 .is_shared = (bit & ocs_bus_data(meter->bus)) != 0};
    meter->window.lag = pin->trace.delay > meter->window.lag ? pin->trace.delay : meter->window.lag;
    if (ocs_bus_is_parallel(meter->bus) && (bit & OCS_PIN_D)) {
        snprintf(pin->name, sizeof pin->name, "D%u", index);
    } else {
        snprintf(pin->name, sizeof pin->name, "%s", ocs_pin_label(meter->bus, bit));
    }
}

bool ocs_meter_open(const ocs_capture_facts *facts, const ocs_wiring *wiring,
                    const ocs_setup *setup, ocs_meter **opened, ocs_error *error) {
    if (facts->voltages == NULL) {
        return true;
    }
    ocs_meter *meter = calloc(1, sizeof *meter);
    if (meter == NULL) {
        return ocs_fail_memory(error);
    }
    meter->facts = facts;
    meter->bus = setup->model.bus;
    meter->window.voltages = facts->voltages;
    for (unsigned pin = 0; pin < OCS_PIN_COUNT; pin++) {
        meter->traced |= column_of(meter, wiring, pin) >= 0 ? 1u << pin & ~OCS_PIN_SUPPLIES : 0;
    }
    meter->inverted = meter->traced & wiring->inverted;
    meter->traced &= ~meter->inverted;
    meter->two_level = wiring->map.wired & ~(meter->traced | meter->inverted | OCS_PIN_SUPPLIES);
    ocs_pins straps = meter->bus == OCS_BUS_I2C ? OCS_PIN_SA0 : 0;
    meter->has_slopes = (meter->traced & ~(OCS_PIN_RES | OCS_PIN_CL | straps)) != 0;
    find_rail(meter, wiring, setup->model.vdd_millivolts);
    if (meter->traced == 0 || meter->rail == 0) {
        facts->voltages->is_unwanted = true;
        free(meter);
        return true;
    }
    for (ocs_pins left = meter->traced; left != 0; left &= left - 1) {
        wire_pin(meter, wiring, setup, (unsigned)__builtin_ctz(left));
    }
    *opened = meter;
    return true;
}

void ocs_meter_close(ocs_meter *meter) {
    if (meter != NULL) {
        ocs_window_free(&meter->window);
        free(meter);
    }
}

static void pass_rows(ocs_meter *meter, ocs_time time) {
    while (ocs_window_pass(&meter->window, time)) {
        ocs_meter_judge_row(meter, ocs_window_row(&meter->window, meter->window.passed - 1));
    }
}

static void keep_length(ocs_metered_pin *pin, const ocs_slope *slope) {
    size_t *count = &pin->length_count[slope->rises];
    ocs_time length = slope->length.time - slope->length.since;
    if (slope->departs && slope->arrives && *count < OCS_MEDIAN_SLOPES) {
        pin->lengths[slope->rises][(*count)++] = length;
        pin->coarse_count[slope->rises] += 2 * slope->length.least < length;
    }
}

/* On I2C the chip only pulls down. A rise is the pull-up's, from where the chip lets go. */
static void add_slope(ocs_meter *meter, unsigned index) {
    ocs_metered_pin *pin = &meter->pins[index];
    ocs_time time = meter->model->time, half = meter->facts->sample_period / 2;
    bool rises = meter->model->pins >> index & 1u;
    ocs_slope slope = ocs_slope_ideal(time, rises, (ocs_crossing){time - half, half});
    pin->is_judged = true;
    if (pin->trace.window != NULL && meter->window.end > 0) {
        const ocs_slope *last = ocs_latest_slope(pin);
        slope = ocs_slope_measure(&pin->trace, time, rises, last != NULL ? last->time : 0);
        bool is_chips = pin->trace.is_shared &&
                        (meter->bus == OCS_BUS_I2C
                             ? meter->chip_drives && !rises
                             : meter->chip_drives || slope.begin.time < meter->chip_let_go);
        if (pin->trace.is_shared && slope.departs && slope.begin.time < meter->chip_let_go) {
            slope.departs = slope.has_length = false;
            slope.begin = slope.middle;
        }
        keep_length(pin, &slope);
        slope = is_chips ? ocs_slope_ideal(time, rises, slope.middle) : slope;
        pin->is_judged = is_chips;
    }
    pin->slopes[pin->slope_count++ % OCS_KEPT_SLOPES] = slope;
}

void ocs_meter_catch_up(ocs_meter *meter) {
    ocs_pins moved = meter->model->pins ^ meter->measured;
    meter->measured = meter->model->pins;
    pass_rows(meter, meter->model->time);
    for (; moved != 0; moved &= moved - 1) {
        add_slope(meter, (unsigned)__builtin_ctz(moved));
    }
}

/* On I2C the chip lets go as SCL falls, which is somewhere on that slope. On a parallel bus it may
 * drive D for tOH after the read. */
static ocs_time release_time(const ocs_meter *meter) {
    const ocs_model *model = meter->model;
    const ocs_slope *clock = ocs_latest_slope(&meter->pins[__builtin_ctz(OCS_PIN_SCL)]);
    if (meter->bus != OCS_BUS_I2C) {
        return model->time + model->margins[OCS_T_OH].limit.time;
    }
    return clock != NULL ? clock->begin.time - 2 * clock->begin.doubt : model->time;
}

static void on_edge(void *context, const ocs_session *session, ocs_edge edge) {
    (void)edge;
    ocs_meter *meter = context;
    const ocs_model *model = ocs_session_model(session);
    if (meter->model == NULL) {
        meter->model = model;
        meter->measured = meter->after = model->pins;
        if (meter->has_slopes) {
            ocs_session_use_gauge(meter->session, (ocs_ac_gauge){ocs_meter_measure, meter});
        }
    }
    ocs_meter_catch_up(meter);
    ocs_meter_judge_edge(meter);
    if (meter->chip_drives && model->outputs == 0) {
        meter->chip_let_go = release_time(meter);
    }
    meter->chip_drives = model->outputs != 0;
    meter->transfer = model->ac.transfer;
}

static void on_event(void *context, const ocs_session *session, unsigned events) {
    (void)session;
    if (events & OCS_EVENT_WORD) {
        ocs_meter_judge_word(context);
    }
}

void ocs_meter_attach(ocs_meter *meter, ocs_session *session) {
    meter->session = session;
    ocs_session_observe(session, (ocs_observer){.context = meter,
                                                .edge = on_edge,
                                                .event = on_event,
                                                .finding = ocs_meter_add_view});
}

void ocs_meter_finish(ocs_meter *meter) {
    pass_rows(meter, OCS_TIME_MAX);
    ocs_meter_end_excursions(meter);
    meter->is_finished = true;
}

bool ocs_meter_check(const ocs_meter *meter, ocs_error *error) {
    return !meter->window.has_failed ||
           ocs_fail(error, "%s: %s", meter->facts->name, meter->window.failure.text);
}

void ocs_meter_report(ocs_meter *meter, unsigned pin, ocs_finding finding, float volts, float bound,
                      const char *message) {
    finding.subject = ocs_role_index(meter->bus, 1u << pin);
    finding.format = "%s";
    finding.arguments[0].text = message;
    if (meter->rail_source == OCS_RAIL_GUESSED && bound > 0) {
        finding.severity = OCS_NOTE;
        finding.format = "%s, if the rail is as the trace suggests";
        finding.fix = "State the chip's logic rail with --vdd, to have this judged.";
    }
    meter->shown_pins[0] = meter->shown_pins[1] = 1u << pin;
    meter->shown_volts = volts;
    meter->shown_bound = bound;
    ocs_session_add_finding(meter->session, &finding);
}
