#include "board/inputs.h"

#include "support/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define PRESS (100 * OCS_MS)
#define MAX_VOLTS 5.5
#define MAX_TEXT 80

/* Ends `text` at `mark`, and gives what followed; or NULL. */
static char *split(char *text, char mark) {
    char *found = strchr(text, mark);
    if (found) {
        *found++ = '\0';
    }
    return found;
}

static bool insert(ocs_inputs *inputs, ocs_input input, ocs_error *error) {
    size_t place = inputs->count;
    ocs_input *list = realloc(inputs->list, (place + 1) * sizeof *list);
    if (!list) {
        return ocs_fail_memory(error);
    }
    for (; place > 0 && list[place - 1].time > input.time; place--) {
        list[place] = list[place - 1];
    }
    list[place] = input;
    inputs->list = list;
    inputs->count++;
    return true;
}

static bool parse_level(const char *text, ocs_input *input, ocs_error *error) {
    static const char *const names[] = {
        [OCS_INPUT_LOW] = "0", [OCS_INPUT_HIGH] = "1", [OCS_INPUT_OPEN] = "z"};
    for (input->level = OCS_INPUT_LOW; input->level < OCS_INPUT_ANALOG; input->level++) {
        if (strcasecmp(text, names[input->level]) == 0) {
            return true;
        }
    }
    char *unit;
    double volts = strtod(text, &unit);
    if (unit == text || strcasecmp(unit, "V") != 0 || !(volts >= 0 && volts <= MAX_VOLTS)) {
        return ocs_fail(error, "the level is 0, 1, z, press, or a voltage from 0V to %gV",
                        MAX_VOLTS);
    }
    input->millivolts = (uint32_t)(volts * 1000 + 0.5);
    return true;
}

static bool add_input(ocs_inputs *inputs, const ocs_pin_scheme *scheme, char *text,
                      ocs_error *error) {
    char *level = split(text, '='), *time = level ? split(level, '@') : NULL;
    if (!level) {
        return ocs_fail(error, "expected PIN=LEVEL[@TIME], as in PD2=0@1.5s");
    }
    ocs_input input = {0};
    if (!scheme->find(scheme, text, 0, &input.pin, error) ||
        (time && !ocs_parse_time(time, &input.time, error))) {
        return false;
    }
    if (input.time > OCS_TIME_MAX / 4) {
        return ocs_fail(error, "the limit is 13 days");
    }
    if (strcasecmp(level, "press") != 0) {
        return parse_level(level, &input, error) && insert(inputs, input, error);
    }
    input.is_button = true;
    ocs_input release = {input.time + PRESS, input.pin, OCS_INPUT_HIGH, 0, true};
    return insert(inputs, input, error) && insert(inputs, release, error);
}

bool ocs_inputs_add(ocs_inputs *inputs, const ocs_pin_scheme *scheme, const char *text,
                    ocs_error *error) {
    char parts[MAX_TEXT];
    ocs_error cause;
    bool is_added = snprintf(parts, sizeof parts, "%s", text) < MAX_TEXT
                        ? add_input(inputs, scheme, parts, &cause)
                        : ocs_fail(&cause, "it is too long");
    return is_added || ocs_fail(error, "--input %.80s: %s", text, cause.text);
}

void ocs_inputs_free(ocs_inputs *inputs) {
    free(inputs->list);
}

ocs_time ocs_inputs_next_time(const ocs_inputs *inputs) {
    return inputs->taken < inputs->count ? inputs->list[inputs->taken].time : INT64_MAX;
}

const ocs_input *ocs_inputs_take(ocs_inputs *inputs, ocs_time time) {
    bool is_due = inputs->taken < inputs->count && ocs_inputs_next_time(inputs) <= time;
    return is_due ? &inputs->list[inputs->taken++] : NULL;
}
