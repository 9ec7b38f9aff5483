#include "capture/formats/analog/scope_labels.h"

#include "capture/formats/csv_cells.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_POD_BITS 32

bool ocs_is_one_of(ocs_span text, const char *words) {
    char plain[40] = " ";
    ocs_spell_plainly(text, plain + 1, sizeof plain - 2);
    size_t length = strlen(plain + 1);
    while (length > 0 && *words != '\0') {
        size_t own = strcspn(words, " ");
        if (own == length && memcmp(words, plain + 1, length) == 0) {
            return true;
        }
        words += own + (words[own] == ' ');
    }
    return false;
}

/* A micro sign from another code page, or a mark for a lost one, must not vanish from a unit. */
static bool has_strange_sign(ocs_span text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] == '?' || (unsigned char)text.text[i] > 0x7F) {
            return true;
        }
    }
    return false;
}

static bool read_unit(ocs_span text, ocs_label *label) {
    static const struct {
        const char *words;
        ocs_quantity quantity;
        int exponent;
    } units[] = {
        {"v volt volts voltage vdc voltagev", OCS_QUANTITY_VOLTS, 0},
        {"mv millivolt millivolts mvdc", OCS_QUANTITY_VOLTS, -3},
        {"uv", OCS_QUANTITY_VOLTS, -6},
        {"kv", OCS_QUANTITY_VOLTS, 3},
        {"s sec second seconds", OCS_QUANTITY_SECONDS, 0},
        {"ms milliseconds", OCS_QUANTITY_SECONDS, -3},
        {"us microseconds", OCS_QUANTITY_SECONDS, -6},
        {"ns nanoseconds", OCS_QUANTITY_SECONDS, -9},
        {"ps picoseconds", OCS_QUANTITY_SECONDS, -12},
        {"a ma ua amp amps ampere w mw watt hz khz mhz hertz db dbv dbm dbu", OCS_QUANTITY_OTHER,
         0},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(units); i++) {
        if (ocs_is_one_of(text, units[i].words) &&
            (units[i].exponent == -6 || !has_strange_sign(text))) {
            label->quantity = units[i].quantity;
            label->exponent = units[i].exponent;
            return true;
        }
    }
    return false;
}

static ocs_span without_last_blanks(const char *text, size_t length) {
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    return (ocs_span){text, length};
}

/* Parts "CH1 (mV)", "CH1 [mV]", "CH1/mV", "CH1_mV" and "CH1 in mV". */
static bool split_unit(ocs_span text, ocs_span *stem, ocs_span *unit, bool *has_brackets) {
    *has_brackets = text.length > 0 && strchr(")]", text.text[text.length - 1]) != NULL;
    for (size_t i = text.length; i-- > 0;) {
        if (strchr(*has_brackets ? "([" : "/_ ", text.text[i]) != NULL) {
            *stem = without_last_blanks(text.text, i);
            *unit = (ocs_span){text.text + i + 1, text.length - i - 1 - *has_brackets};
            return true;
        }
    }
    return false;
}

/* Rigol writes the unit straight after the channel's number. */
static bool ends_in_volts(ocs_span text) {
    return text.length == strlen("CH1V") && strncmp(text.text, "CH", 2) == 0 &&
           isdigit((unsigned char)text.text[2]) && text.text[3] == 'V';
}

static void take_unit(ocs_label *label) {
    ocs_span text = label->name;
    ocs_span stem;
    ocs_span unit;
    bool has_brackets;
    ocs_label stated = {0};
    if (ends_in_volts(text)) {
        *label = (ocs_label){{text.text, text.length - 1}, OCS_QUANTITY_VOLTS, 0};
    } else if (!split_unit(text, &stem, &unit, &has_brackets)) {
        return;
    } else if (has_brackets && ocs_span_is(stem, "v")) {
        *label = (ocs_label){unit, OCS_QUANTITY_VOLTS, 0};
    } else if (has_brackets && ocs_span_is(stem, "i")) {
        label->quantity = OCS_QUANTITY_OTHER;
    } else if (read_unit(unit, &stated)) {
        /* "Channel A" is no current, and "CS_S" is no time. */
        if (has_brackets || stated.quantity == OCS_QUANTITY_VOLTS ||
            ocs_is_one_of(stem, "time t timein in")) {
            *label = (ocs_label){stem, stated.quantity, stated.exponent};
        }
    } else if (has_brackets && ocs_span_is(stem, "x")) {
        label->name = unit;
    }
}

ocs_label ocs_read_label(ocs_span text) {
    ocs_label label = {.name = text};
    /* A lone letter is more often a channel's name than its unit. */
    bool is_letter = text.length == 1 && strchr("VvSs", text.text[0]) == NULL;
    /* The node in "v(dc)" is no part of a unit. */
    bool is_node = text.length > 2 && strncasecmp(text.text, "v(", 2) == 0;
    if (!is_letter && !is_node && read_unit(text, &label)) {
        label.name.length = 0;
        return label;
    }
    take_unit(&label);
    if (ocs_is_one_of(label.name, "value ampl amplitude voltage")) {
        label.name.length = 0;
    } else if (label.quantity != OCS_QUANTITY_UNSTATED) {
        return label;
    } else if (ocs_span_is(text, "#") ||
               ocs_is_one_of(text, "sequence index nr no sample samples samplenumber")) {
        label.quantity = OCS_QUANTITY_INDEX;
    } else if (ocs_is_one_of(text, "time t x xaxis timestamp") ||
               (text.length > 9 && strncasecmp(text.text, "Time Tags", 9) == 0)) {
        label.quantity = OCS_QUANTITY_TIME;
    }
    return label;
}

bool ocs_is_pod(ocs_span name, unsigned *lowest, unsigned *count) {
    char text[16];
    snprintf(text, sizeof text, "%.*s", ocs_span_shown(name), name.text);
    char *end = text;
    unsigned long first = text[0] == 'D' ? strtoul(text + 1, &end, 10) : 0;
    if (end <= text + 1 || strncmp(end, "-D", 2) != 0 || !isdigit((unsigned char)end[2])) {
        return false;
    }
    unsigned long last = strtoul(end + 2, &end, 10);
    if (*end != '\0' || first >= MAX_POD_BITS || last >= MAX_POD_BITS) {
        return false;
    }
    *lowest = (unsigned)(first < last ? first : last);
    *count = (unsigned)(first < last ? last : first) - *lowest + 1;
    return true;
}
