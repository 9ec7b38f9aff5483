#include "capture/formats/analog/scope_clock.h"

#include <ctype.h>
#include <float.h>
#include <math.h>

/* Many instruments reckon times in single precision, and print no more digits than it has. */
#define FLOAT_DIGITS 9
/* Others add the period up in it, and drift by about this share. */
#define DRIFT 1e-5
/* Rows that stray from an even grid by less than this share of a period lie on it. */
#define JITTER 0.25
#define ROUND_DIGITS 6

/* The cell must be a number. */
static ocs_places places_of(ocs_span cell) {
    int digits = 0;
    int decimals = 0;
    bool in_fraction = false;
    size_t i = 0;
    for (; i < cell.length && i < DBL_MAX_10_EXP && (cell.text[i] | 0x20) != 'e'; i++) {
        if (isdigit((unsigned char)cell.text[i])) {
            digits += digits > 0 || cell.text[i] != '0';
            decimals += in_fraction;
        }
        in_fraction |= cell.text[i] == '.' || cell.text[i] == ',';
    }
    ocs_instant power = {0, 0};
    if (i < cell.length && (cell.text[i] | 0x20) == 'e') {
        ocs_cell_number((ocs_span){cell.text + i + 1, cell.length - i - 1}, 0, &power);
    }
    int last = (int)power.seconds - decimals;
    return (ocs_places){last + digits - 1, last};
}

bool ocs_scope_clock_read(ocs_scope_clock *clock, ocs_span cell, double *value) {
    ocs_instant instant;
    ocs_places places = {-10, -9}; /* a date has nanoseconds */
    if (ocs_cell_number(cell, clock->exponent, &instant)) {
        places = places_of(cell);
    } else if (!ocs_cell_date(cell, &instant)) {
        return false;
    }
    if (!clock->has_cells) {
        clock->first = instant;
        clock->first_places = places;
    }
    if (!clock->has_cells || places.last < clock->finest_place) {
        clock->finest_place = places.last;
    }
    if (places.first - places.last >= clock->most_digits) {
        clock->most_digits = places.first - places.last + 1;
    }
    clock->has_cells = true;
    clock->has_fractions |= instant.picoseconds != 0;
    clock->last_places = places;
    *value = ocs_instant_value((ocs_instant){instant.seconds - clock->first.seconds,
                                             instant.picoseconds - clock->first.picoseconds});
    return true;
}

/* The picoseconds that a unit of a cell's last digit stands for. The cell's own digits do not
 * tell, since some programs drop the zeros at the end. */
static double resolution(const ocs_scope_clock *clock, ocs_places places) {
    int place = places.first - clock->most_digits + 1;
    if (places.first < places.last || place < clock->finest_place) {
        place = clock->finest_place;
    }
    return pow(10, fmin(place + clock->exponent, DBL_DIG)) * fabs(clock->scale);
}

static double float_error(const ocs_scope_clock *clock, double value) {
    double first = ocs_instant_value(clock->first);
    bool may_be_float =
        clock->has_fractions && clock->most_digits <= FLOAT_DIGITS && clock->most_digits >= FLT_DIG;
    return may_be_float ? (fabs(first) + fabs(first + value)) * FLT_EPSILON * fabs(clock->scale)
                        : 0;
}

/* The distance from the first row to the last that was read can be printed this much too long or
 * too short. */
static double doubt(const ocs_scope_clock *clock, double value) {
    return fmax(resolution(clock, clock->first_places), resolution(clock, clock->last_places)) +
           float_error(clock, value);
}

static double round_to_digits(double number, int digits) {
    double unit = pow(10, floor(log10(number)) - digits + 1);
    return round(number / unit) * unit;
}

/* The period nearby that has the fewest digits, or whose rate has. */
static double roundest(double period, double slack) {
    for (int digits = 1; digits <= ROUND_DIGITS; digits++) {
        double own = round_to_digits(period, digits);
        double by_rate = 1 / round_to_digits(1 / period, digits);
        if (fabs(own - period) <= slack) {
            return own;
        }
        if (fabs(by_rate - period) <= slack) {
            return by_rate;
        }
    }
    return period;
}

void ocs_scope_clock_settle(ocs_scope_clock *clock, const double *values, size_t count,
                            double stated) {
    clock->period = stated;
    if (count < 2) {
        return;
    }
    double steps = (double)(count - 1);
    double period = values[count - 1] * clock->scale / steps;
    double error = doubt(clock, values[count - 1]);
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        worst = fmax(worst, fabs(values[i] * clock->scale - (double)i * period));
    }
    double slack = error / steps + period * DRIFT;
    if (worst > error + period * JITTER) {
        clock->period = 0;
    } else if (stated == 0 || fabs(stated - period) > slack) {
        /* Times that keep to their grid to the picosecond were not rounded. */
        clock->period = period > 0 ? roundest(period, worst < 1 ? period * DRIFT : slack) : 0;
    }
}

static bool is_multiple(double number, double unit) {
    return fabs(remainder(number, unit)) <= unit * FLT_EPSILON && number >= unit / 2;
}

/* As near to one period after the last row as the digits allow. */
static double even_time(const ocs_scope_clock *clock, double value, double printed) {
    double due = clock->last_time + clock->period;
    if (fabs(due - printed) < 1) {
        return printed;
    }
    double error = doubt(clock, value);
    /* Digits that show each period whole have lost nothing, so rows are missing. */
    if (is_multiple(clock->period, error)) {
        return printed;
    }
    return fmin(fmax(due, printed - error), printed + error);
}

bool ocs_scope_clock_time(ocs_scope_clock *clock, double value, ocs_time *time,
                          const char **cause) {
    double printed = value * clock->scale;
    if (printed < clock->last_printed) {
        *cause = "makes time run backwards";
        return false;
    }
    double even = clock->has_time && clock->period > 0 ? even_time(clock, value, printed) : printed;
    if (!(even < (double)OCS_TIME_MAX)) {
        *cause = "overflows the range of time";
        return false;
    }
    clock->has_time = true;
    clock->last_printed = printed;
    clock->last_time = fmax(even, clock->last_time);
    *time = llround(clock->last_time);
    return true;
}
