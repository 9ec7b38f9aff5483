/* The text of --current and --wear. */
#include "report/terminal.h"

static const char *time_text(ocs_time time, char *text) {
    return ocs_time_text(ocs_round_time(time), text, OCS_TIME_TEXT_SIZE);
}

static void print_while_on(FILE *out, const ocs_outcome *outcome) {
    const ocs_power *power = &outcome->power;
    const ocs_currents *table = ocs_chip_currents(outcome->chip);
    fprintf(out, "    while on, %.1f%% of the scanned %s lit\n", 100 * power->lit_share,
            outcome->panel.width > 0 ? "pixels are" : "pins are");
    fprintf(out,
            "    segments: %.3g mA in the mean, and %.3g mA in the heaviest row, if IREF is %g uA "
            "(%s)\n",
            power->segment_milliamps, power->peak_row_milliamps, table->iref_nanoamps / 1000.0,
            table->source);
    fprintf(out, "    supply while on: %.3g to %.3g mA\n", power->supply_on.least,
            power->supply_on.most);
}

void ocs_print_power(FILE *out, const ocs_outcome *outcome) {
    const ocs_power *power = &outcome->power;
    char on[OCS_TIME_TEXT_SIZE], other[OCS_TIME_TEXT_SIZE];
    fprintf(out, "Current: on for %s, and asleep for %s\n", time_text(power->on, on),
            time_text(power->asleep, other));
    if (power->unknown > 0) {
        fprintf(out,
                "    left out: %s in which the input does not show whether the display is on\n",
                time_text(power->unknown, other));
    }
    if (power->on > 0) {
        print_while_on(out, outcome);
    }
    if (power->asleep > 0) {
        fprintf(out,
                "    supply while asleep: at most %.3g mA, without the module's own regulator\n",
                power->supply_asleep.most);
    }
    if (power->on > 0 && power->asleep > 0) {
        fprintf(out, "    supply in the mean: %.3g to %.3g mA\n", power->supply.least,
                power->supply.most);
    }
    if (power->on > 0) {
        fprintf(out,
                "    The least is the datasheet's. The most follows reports of real modules: %d "
                "times the\n"
                "    segment current, and %d uA for each lit segment.\n",
                OCS_MOST_SEGMENT_FACTOR, OCS_PRECHARGE_MICROAMPS);
    }
    if (outcome->begins_late) {
        fputs("    The input begins late, so the contrast and the picture before it are assumed.\n",
              out);
    }
}

void ocs_print_wear(FILE *out, const char *path, ocs_time most) {
    char time[OCS_TIME_TEXT_SIZE];
    fputs("wear map: ", out);
    ocs_print_text(out, path, OCS_TEXT_LINE);
    if (most == 0) {
        fputs(", which is black, as no pixel was lit\n", out);
    } else {
        fprintf(out, ", where white is a pixel that was lit for %s at full level\n",
                time_text(most, time));
    }
}
