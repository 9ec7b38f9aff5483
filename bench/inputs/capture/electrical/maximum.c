/* Judges every sample against the absolute maximum, which holds whoever drives the pin. */
#include "capture/electrical/meter_state.h"

#include <math.h>

/* An input may go this far beyond either rail (SSD1322 Table 11-1). */
#define ALLOWANCE 0.3f
#define ROUNDING 0.0005f /* so that a voltage that equals its limit passes */
#define NOISE_REACH 6    /* times the rms, which one sample in 1e9 passes */
/* A stay that is longer than this, and than a few samples, is no overshoot. */
#define BRIEF OCS_US
#define FEW_SAMPLES 3

static void end_excursion(ocs_meter *meter, unsigned index, ocs_time time) {
    ocs_metered_pin *pin = &meter->pins[index];
    ocs_excursion stay = pin->excursion;
    pin->excursion.samples = 0;
    const ocs_levels *levels = ocs_trace_levels(&pin->trace);
    bool is_above = stay.peak > 0;
    float sign = is_above ? 1 : -1, bound = is_above ? meter->rail + ALLOWANCE : -ALLOWANCE;
    float level = is_above ? levels->high : levels->low;
    bool rests_there = sign * (level - bound) > levels->noise;
    if (!rests_there && sign * (stay.peak - level) <= NOISE_REACH * levels->noise) {
        return;
    }
    bool lasts = rests_there || (time - stay.began > BRIEF && stay.samples > FEW_SAMPLES);
    ocs_finding finding = {.rule = OCS_RULE_LEVEL_MAXIMUM,
                           .severity = lasts ? OCS_ERROR : OCS_WARNING,
                           .since = stay.began + pin->trace.delay,
                           .time = stay.peaked + pin->trace.delay,
                           .line = stay.line};
    char message[160], length[OCS_TIME_TEXT_SIZE];
    float volts = rests_there ? level : stay.peak;
    if (lasts) {
        snprintf(message, sizeof message, "%s is at %.2f V, and the absolute %s is %.2f V",
                 pin->name, volts, is_above ? "maximum" : "minimum", bound);
    } else {
        snprintf(message, sizeof message,
                 "%s overshoots to %.2f V, and is beyond the absolute %s of %.2f V for %s",
                 pin->name, volts, is_above ? "maximum" : "minimum", bound,
                 ocs_time_text(time - stay.began, length, sizeof length));
        finding.fix = "Put 33 to 100 ohms in series at the driver, and shorten the wire. A probe's "
                      "long ground lead also makes overshoot.";
    }
    ocs_meter_report(meter, index, finding, volts, bound, message);
}

void ocs_meter_judge_row(ocs_meter *meter, const ocs_volt_row *row) {
    for (ocs_pins left = meter->traced; left != 0; left &= left - 1) {
        unsigned index = (unsigned)__builtin_ctz(left);
        ocs_excursion *stay = &meter->pins[index].excursion;
        float volts = row->volts[meter->pins[index].trace.column];
        bool is_beyond =
            volts > meter->rail + ALLOWANCE + ROUNDING || volts < -ALLOWANCE - ROUNDING;
        if (stay->samples > 0 && (!is_beyond || (volts > 0) != (stay->peak > 0))) {
            end_excursion(meter, index, row->time);
        }
        if (is_beyond && stay->samples++ == 0) {
            *stay = (ocs_excursion){.samples = 1, .began = row->time};
        }
        if (is_beyond && fabsf(volts) > fabsf(stay->peak)) {
            stay->peak = volts;
            stay->peaked = row->time;
            stay->line = row->line;
        }
    }
}

void ocs_meter_end_excursions(ocs_meter *meter) {
    for (unsigned index = 0; index < OCS_PIN_COUNT; index++) {
        if (meter->pins[index].excursion.samples > 0) {
            end_excursion(meter, index, meter->facts->end);
        }
    }
}
