/* Moves the two ends of an AC interval from the edges' times to the thresholds. */
#include "capture/electrical/meter_state.h"

/* STROBES are the pins that can open or close an access, or on a serial bus the clock. */
typedef enum role {
    STROBES,
    DATA,
    ADDRESS,
    SELECT,
    RESET,
    BUS
} role;

static const struct {
    role from, to;
} joins[OCS_SYMBOL_COUNT] = {
    /* The cycle, the pulse widths and tCSF run from strobe to strobe. */
    [OCS_T_AS] = {ADDRESS, STROBES},  [OCS_T_AH] = {STROBES, ADDRESS},
    [OCS_T_DSW] = {DATA, STROBES},    [OCS_T_DHW] = {STROBES, DATA},
    [OCS_T_DW] = {DATA, DATA},        [OCS_T_CS] = {SELECT, STROBES},
    [OCS_T_CSS] = {SELECT, STROBES},  [OCS_T_CSH] = {STROBES, SELECT},
    [OCS_T_HSTART] = {DATA, STROBES}, [OCS_T_HD] = {STROBES, DATA},
    [OCS_T_SD] = {DATA, STROBES},     [OCS_T_SSTART] = {STROBES, DATA},
    [OCS_T_SSTOP] = {STROBES, DATA},  [OCS_T_IDLE] = {DATA, DATA},
    [OCS_T_RES] = {RESET, RESET},     [OCS_T_READY] = {RESET, BUS}};

static ocs_pins pins_of(ocs_bus bus, role which, role other) {
    bool has_select = ocs_bus_is_parallel(bus) && other != SELECT;
    const ocs_pins pins[] = {[STROBES] = ocs_bus_strobes(bus) & ~(has_select ? 0 : OCS_PIN_CS),
                             [DATA] = ocs_bus_data(bus),
                             [ADDRESS] = OCS_PIN_DC | (bus == OCS_BUS_6800 ? OCS_PIN_RW : 0),
                             [SELECT] = OCS_PIN_CS,
                             [RESET] = OCS_PIN_RES,
                             [BUS] = bus == OCS_BUS_I2C ? OCS_PIN_SDA : ocs_bus_strobes(bus)};
    return pins[which];
}

typedef enum point {
    BEGIN,
    MIDDLE,
    END
} point;

/* An interval runs from the end of one edge to the beginning of the next, but for the cycle, and
 * for those that the figures of the parallel buses draw otherwise (SSD1322 Figures 13-1 and 13-2).
 */
static void choose_points(ocs_bus bus, ocs_symbol symbol, point *from, point *to) {
    bool ends_late = bus == OCS_BUS_8080
                         ? symbol == OCS_T_AS || symbol == OCS_T_CS || symbol == OCS_T_CSH
                         : bus == OCS_BUS_6800 && symbol == OCS_T_DSW;
    bool starts_early = bus == OCS_BUS_6800 && symbol == OCS_T_AH;
    *from = symbol == OCS_T_CYCLE ? MIDDLE : starts_early ? BEGIN : END;
    *to = symbol == OCS_T_CYCLE ? MIDDLE : ends_late ? END : BEGIN;
}

static const ocs_slope *slope_until(const ocs_metered_pin *pin, ocs_time time) {
    for (uint64_t i = pin->slope_count; i > 0 && pin->slope_count - i < OCS_KEPT_SLOPES; i--) {
        const ocs_slope *slope = &pin->slopes[(i - 1) % OCS_KEPT_SLOPES];
        if (slope->time <= time) {
            return slope;
        }
    }
    return NULL;
}

/* The crossing of those pins that makes the interval shortest. A slow data pin may settle last
 * though it moved before the others. */
static ocs_crossing find_crossing(ocs_meter *meter, ocs_pins pins, ocs_time time, point which,
                                  bool is_start) {
    ocs_crossing found = {time, meter->facts->sample_period / 2};
    bool takes_earlier = is_start && !(pins & ocs_bus_strobes(meter->bus));
    ocs_pins *chosen = &meter->shown_pins[!is_start];
    for (*chosen = 0; pins != 0; pins &= pins - 1) {
        const ocs_slope *slope = slope_until(&meter->pins[__builtin_ctz(pins)], time);
        if (slope == NULL || (slope->time < time && !takes_earlier)) {
            continue;
        }
        ocs_crossing own = which == BEGIN ? slope->begin
                           : which == END ? slope->end
                                          : slope->middle;
        if (*chosen == 0 || (is_start ? own.time > found.time : own.time < found.time)) {
            found = own;
            *chosen = pins & -pins;
        }
    }
    return found;
}

void ocs_meter_measure(void *context, ocs_symbol symbol, ocs_ac_interval *interval) {
    ocs_meter *meter = context;
    ocs_bus bus = meter->bus;
    role first = joins[symbol].from, second = joins[symbol].to;
    point from, to;
    ocs_meter_catch_up(meter);
    choose_points(bus, symbol, &from, &to);
    ocs_crossing start =
        find_crossing(meter, pins_of(bus, first, second), interval->since, from, true);
    ocs_crossing end = find_crossing(meter, pins_of(bus, second, first), interval->time, to, false);
    ocs_time length = end.time - start.time, doubt = start.doubt + end.doubt;
    *interval = (ocs_ac_interval){start.time, end.time, length - doubt, length + doubt};
    /* At such a rate the model also times the chip's own changes of SDA, to say that it is coarse.
     */
    ocs_time limit = meter->model->margins[symbol].limit.time;
    if (symbol == OCS_T_HD && meter->facts->sample_period >= limit && interval->most < limit) {
        interval->most = limit;
    }
}
