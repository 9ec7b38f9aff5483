/* Judges what the chip reads, and nothing else: the edges of its strobes and the levels between
 * them, and of each data pin the level that is latched and the edge that led to it. */
#include "capture/electrical/meter_state.h"

#include <math.h>

#define NOISE_REACH 3 /* times the rms */
/* An acknowledge that is read as high has still been tried, if SDA sinks by this much of its swing.
 */
#define TRIED_SHARE 0.25f

static bool rests_well(const ocs_pin_trace *trace, bool is_high) {
    const ocs_levels *levels = ocs_trace_levels(trace);
    return is_high ? levels->high >= trace->vih : levels->low <= trace->vil;
}

static void report_level(ocs_meter *meter, const ocs_pin_reading *reading) {
    const ocs_metered_pin *pin = &meter->pins[reading->pin];
    float bound = reading->is_high ? pin->trace.vih : pin->trace.vil;
    ocs_finding finding = {.rule = reading->is_high ? OCS_RULE_LEVEL_HIGH : OCS_RULE_LEVEL_LOW,
                           .severity = reading->is_acknowledge ? OCS_WARNING : OCS_ERROR,
                           .time = reading->time,
                           .line = reading->line};
    char message[160];
    if (reading->is_acknowledge) {
        snprintf(message, sizeof message,
                 "the acknowledge pulls SDA down only to %.2f V, and VIL is %.2f V, so the host "
                 "may miss it",
                 reading->volts, bound);
        finding.fix = "Use a weaker pull-up: it divides the rail with the glass's track.";
    } else {
        snprintf(message, sizeof message,
                 "%s %s only to %.2f V where the chip reads it, and %s is %.2f V", pin->name,
                 reading->is_high ? "rises" : "falls", reading->volts,
                 reading->is_high ? "VIH" : "VIL", bound);
    }
    if (!reading->is_acknowledge && rests_well(&pin->trace, reading->is_high)) {
        finding.fix = "The line gets there at other times: make its edges faster, lower the clock "
                      "rate, or see what else drives it.";
    }
    ocs_meter_report(meter, reading->pin, finding, reading->volts, bound, message);
}

static void judge(ocs_meter *meter, const ocs_pin_reading *reading) {
    if (reading->is_level) {
        report_level(meter, reading);
        return;
    }
    uint64_t line = ocs_session_line(meter->session);
    meter->shown_pins[0] = meter->shown_pins[1] = 1u << reading->pin;
    ocs_session_set_line(meter->session, reading->line);
    ocs_session_judge_slope(meter->session, reading->is_high ? OCS_T_R : OCS_T_F,
                            meter->pins[reading->pin].name, reading->edge);
    ocs_session_set_line(meter->session, line);
}

static void take(ocs_meter *meter, ocs_pin_reading reading, ocs_time time) {
    const ocs_pin_trace *trace = &meter->pins[reading.pin].trace;
    reading.line = ocs_window_row(&meter->window, ocs_trace_find(trace, time))->line;
    if (meter->model->ac.transfer != OCS_AC_UNKNOWN_TRANSFER) {
        judge(meter, &reading);
    } else if (meter->held_count < OCS_HELD_READINGS) {
        meter->held[meter->held_count++] = reading;
    }
}

static void read_slope(ocs_meter *meter, unsigned index) {
    ocs_metered_pin *pin = &meter->pins[index];
    const ocs_slope *slope = ocs_latest_slope(pin);
    if (slope != NULL && !pin->is_judged && slope->has_length) {
        take(meter, (ocs_pin_reading){index, slope->rises, .edge = slope->length}, slope->time);
    }
    pin->is_judged = true;
}

/* Between two times, and a sample on, unless the pin reaches its threshold. Noise leaves it open
 * whether a level that is just short does. */
static bool falls_short(const ocs_pin_trace *trace, ocs_time from, ocs_time to,
                        ocs_pin_reading *reading) {
    const ocs_levels *levels = ocs_trace_levels(trace);
    float sign = reading->is_high ? 1 : -1, best = -INFINITY;
    float goal = (reading->is_high ? trace->vih : -trace->vil) - NOISE_REACH * levels->noise;
    uint64_t first = ocs_trace_find(trace, from), last = ocs_trace_find(trace, to);
    last += last + 1 < trace->window->end;
    for (uint64_t row = last + 1; row-- > first && best < goal;) {
        if (sign * ocs_trace_volts(trace, row) > best) {
            best = sign * ocs_trace_volts(trace, row);
            reading->time = ocs_trace_time(trace, row);
        }
    }
    reading->is_level = true;
    reading->volts = sign * best;
    return best < goal && isfinite(best);
}

/* `slope` led to the level, and may be NULL. An edge that is still on its way is a matter of setup
 * time, and a sample or two may have missed the top of a level. */
static void read_level(ocs_meter *meter, ocs_pin_reading reading, const ocs_slope *slope,
                       ocs_time from) {
    const ocs_pin_trace *trace = &meter->pins[reading.pin].trace;
    ocs_time now = meter->model->time;
    bool can_arrive = rests_well(trace, reading.is_high);
    if (slope != NULL && ((slope->arrives && slope->end.time >= from) ||
                          (can_arrive && now - slope->time < 5 * trace->period / 2))) {
        return;
    }
    if (falls_short(trace, slope != NULL && slope->time > from ? slope->time : from, now,
                    &reading)) {
        take(meter, reading, reading.time);
    }
}

/* The slope before any that the latest edge gave the pin. */
static const ocs_slope *slope_before(const ocs_meter *meter, unsigned index, ocs_pins levels) {
    const ocs_metered_pin *pin = &meter->pins[index];
    uint64_t count = pin->slope_count - ((levels ^ meter->model->pins) >> index & 1u);
    return count > 0 ? &pin->slopes[(count - 1) % OCS_KEPT_SLOPES] : NULL;
}

/* Pins that the latest edge latched at `levels`, which they have had to keep since `from`. */
static void read_latched(ocs_meter *meter, ocs_pins pins, ocs_pins levels, ocs_time from) {
    for (pins &= meter->traced; pins != 0; pins &= pins - 1) {
        unsigned index = (unsigned)__builtin_ctz(pins);
        const ocs_slope *slope = slope_before(meter, index, levels);
        if (slope == ocs_latest_slope(&meter->pins[index]) && 1u << index != OCS_PIN_RES) {
            read_slope(meter, index);
        }
        read_level(meter, (ocs_pin_reading){.pin = index, .is_high = levels >> index & 1u}, slope,
                   from);
    }
}

/* Pins that the latest edge moved, and the pulses that it ended. RES# has no limit on its slopes.
 */
static void read_pulses(ocs_meter *meter, ocs_pins pins) {
    for (pins &= meter->traced; pins != 0; pins &= pins - 1) {
        unsigned index = (unsigned)__builtin_ctz(pins);
        const ocs_slope *slope = slope_before(meter, index, meter->before);
        ocs_pin_reading level = {.pin = index, .is_high = meter->before >> index & 1u};
        /* The capture may begin just as the first pulse ends. */
        if (slope != NULL || !rests_well(&meter->pins[index].trace, level.is_high)) {
            read_level(meter, level, slope, slope != NULL ? slope->begin.time : 0);
        }
        if (1u << index != OCS_PIN_RES) {
            read_slope(meter, index);
        }
    }
}

/* At the end of its clock, by when the line has had all the time that it gets. */
static void read_acknowledge(ocs_meter *meter, ocs_time from) {
    unsigned index = (unsigned)__builtin_ctz(OCS_PIN_SDA);
    const ocs_pin_trace *trace = &meter->pins[index].trace;
    ocs_pin_reading reading = {.pin = index, .is_acknowledge = true};
    ocs_time now = meter->model->time, middle = from + (now - from) / 2;
    if (!(meter->traced & OCS_PIN_SDA) || now - from < 3 * trace->period ||
        !falls_short(trace, middle, middle, &reading)) {
        return;
    }
    const ocs_levels *levels = ocs_trace_levels(trace);
    const ocs_slope *slope = slope_before(meter, index, meter->before);
    bool is_high = meter->before & OCS_PIN_SDA,
         has_settled = slope != NULL && slope->arrives && slope->end.time < from;
    if (!is_high || (has_settled &&
                     reading.volts < levels->high - TRIED_SHARE * (levels->high - levels->low))) {
        take(meter, reading, reading.time);
    }
}

static void judge_i2c(ocs_meter *meter, ocs_pins moved) {
    const ocs_model *model = meter->model;
    const ocs_slope *clock = ocs_latest_slope(&meter->pins[__builtin_ctz(OCS_PIN_SCL)]);
    bool is_start_or_stop = (moved & OCS_PIN_SDA) && (model->pins & ~moved & OCS_PIN_SCL);
    bool is_stop = is_start_or_stop && (model->pins & OCS_PIN_SDA);
    ocs_ac_transfer transfer = is_stop ? meter->transfer : model->ac.transfer;
    for (size_t i = 0; transfer == OCS_AC_OUR_TRANSFER && i < meter->held_count; i++) {
        judge(meter, &meter->held[i]);
    }
    meter->held_count =
        transfer == OCS_AC_UNKNOWN_TRANSFER && !is_start_or_stop ? meter->held_count : 0;
    if (transfer != OCS_AC_OUR_TRANSFER && (transfer != OCS_AC_UNKNOWN_TRANSFER || is_stop)) {
        return;
    }
    if (is_start_or_stop) {
        read_pulses(meter, OCS_PIN_SDA);
    }
    read_pulses(meter, moved & OCS_PIN_SCL);
    if ((moved & model->pins & OCS_PIN_SCL) && clock != NULL) {
        meter->latched = model->time;
        bool is_chips_bit = model->receiver.is_answering && model->receiver.bits <= 8;
        ocs_pins data = meter->chip_drives || is_chips_bit ? 0 : OCS_PIN_SDA;
        read_latched(meter, data | OCS_PIN_RES, model->pins, clock->begin.time);
    } else if ((moved & OCS_PIN_SCL) && meter->chip_drives && model->ac.clock_in_byte == 9) {
        read_acknowledge(meter, meter->latched);
    }
}

void ocs_meter_judge_edge(ocs_meter *meter) {
    const ocs_model *model = meter->model;
    meter->before = meter->after;
    meter->after = model->pins;
    ocs_pins moved = model->pins ^ meter->before;
    if (meter->window.end == 0 || !(model->pins & OCS_PIN_VDD)) {
        return;
    }
    read_pulses(meter, moved & OCS_PIN_RES);
    if (!(model->pins & OCS_PIN_RES)) {
        return;
    }
    if (meter->bus == OCS_BUS_I2C) {
        judge_i2c(meter, moved);
    } else if (!(model->pins & meter->before & OCS_PIN_CS)) {
        read_pulses(meter, moved & ocs_bus_strobes(meter->bus));
        if (ocs_bus_is_spi(meter->bus) && (moved & model->pins & OCS_PIN_SCLK)) {
            read_latched(meter, OCS_PIN_SDIN, meter->before, meter->latched);
            meter->latched = model->time;
        }
    }
}

/* Each of these pins had to be right only for the word's last clock, or for its access. */
void ocs_meter_judge_word(ocs_meter *meter) {
    const ocs_model *model = meter->model;
    if (meter->window.end == 0 || meter->bus == OCS_BUS_I2C) {
        return;
    }
    ocs_pins pins = OCS_PIN_CS | OCS_PIN_RES | (meter->bus == OCS_BUS_SPI3 ? 0 : OCS_PIN_DC);
    ocs_time from = model->ac.at.clock_fell > 0 ? model->ac.at.clock_fell : 0;
    if (ocs_bus_is_parallel(meter->bus)) {
        pins |= OCS_PIN_E | OCS_PIN_RW | (model->controller.word.is_read ? 0 : OCS_PIN_D);
        from = model->receiver.opened;
    }
    ocs_pins pulsed = (model->pins ^ meter->before) & ocs_bus_strobes(meter->bus);
    read_latched(meter, pins & ~pulsed, meter->before, from);
}
