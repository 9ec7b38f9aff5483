/* Tells the user which thresholds the meter has, and what it measured. */
#include "capture/electrical/meter_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void ocs_meter_describe(const ocs_meter *meter, FILE *out) {
    static const char *const sources[] = {[OCS_RAIL_STATED] = "as --vdd says",
                                          [OCS_RAIL_PROBED] = "as the trace of VDD shows",
                                          [OCS_RAIL_GUESSED] = "taken from the trace"};
    const ocs_pin_trace *trace = &meter->pins[__builtin_ctz(meter->traced)].trace;
    fprintf(out, "The logic rail is %.2f V, %s, so VIL is %.2f V and VIH %.2f V.%s\n", meter->rail,
            sources[meter->rail_source], trace->vil, trace->vih,
            meter->rail_source == OCS_RAIL_GUESSED ? " Levels are judged only with --vdd." : "");
    for (ocs_pins left = meter->inverted; left != 0; left &= left - 1) {
        fprintf(out,
                "%s is inverted, so its trace is not the pin's, and has only its edges read.\n",
                ocs_pin_label(meter->bus, left & -left));
    }
    const char *before = "Logic channels show no slopes or levels: ";
    const ocs_role *role;
    for (size_t i = 0; (role = ocs_role_at(i)) != NULL; i++) {
        if ((role->pins & meter->two_level) && (role->buses >> meter->bus & 1u)) {
            fprintf(out, "%s%s", before, ocs_pin_label(meter->bus, role->pins));
            before = ", ";
        }
    }
    fputs(before[0] == ',' ? ".\n" : "", out);
}

static int by_length(const void *left, const void *right) {
    ocs_time first = *(const ocs_time *)left, second = *(const ocs_time *)right;
    return (first > second) - (first < second);
}

/* To three figures. */
static ocs_time median(const ocs_time *lengths, size_t count) {
    ocs_time sorted[OCS_MEDIAN_SLOPES], unit = 1;
    memcpy(sorted, lengths, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_length);
    while (sorted[count / 2] / unit >= 1000) {
        unit *= 10;
    }
    return (sorted[count / 2] + unit / 2) / unit * unit;
}

static void print_slope(const ocs_metered_pin *pin, bool rises, FILE *out) {
    size_t count = pin->length_count[rises];
    char text[OCS_TIME_TEXT_SIZE];
    if (2 * pin->coarse_count[rises] > count) {
        fprintf(out, ", %s too fast for the samples", rises ? "rises" : "falls");
    } else if (count > 0) {
        fprintf(out, ", median %s %s", rises ? "rise" : "fall",
                ocs_time_text(median(pin->lengths[rises], count), text, sizeof text));
    }
}

/* A level just under 0 V would print with a sign. */
static double shown(float volts) {
    return fabsf(volts) < 0.005f ? 0 : volts;
}

void ocs_meter_summarise(const ocs_meter *meter, FILE *out) {
    for (ocs_pins left = meter->traced; left != 0; left &= left - 1) {
        const ocs_metered_pin *pin = &meter->pins[__builtin_ctz(left)];
        const ocs_levels *levels = ocs_trace_levels(&pin->trace);
        if (!levels->moves) {
            fprintf(out, "%s stays at %.2f V.\n", pin->name, shown(levels->low));
            continue;
        }
        fprintf(out, "%s: low %.2f V, high %.2f V", pin->name, shown(levels->low),
                shown(levels->high));
        print_slope(pin, true, out);
        print_slope(pin, false, out);
        fputs(".\n", out);
    }
}
