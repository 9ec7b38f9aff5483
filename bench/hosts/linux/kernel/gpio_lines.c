/* The state of the GPIO lines, whichever interface sets it. A line that nothing drives or pulls
 * keeps its level. */
#include "linux/kernel/drivers.h"

#include <stdio.h>

#define DIRECTIONS (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT)

ocs_gpio_line *ocs_gpio_line_at(ocs_kernel *kernel, ocs_gpio_place place) {
    ocs_gpio_line *line = &kernel->lines[place.chip][place.line];
    line->flags |= line->flags & DIRECTIONS ? 0 : GPIO_V2_LINE_FLAG_INPUT;
    return line;
}

bool ocs_gpio_claim(ocs_gpio_line *line, const char *consumer) {
    if (line->flags & GPIO_V2_LINE_FLAG_USED) {
        return false;
    }
    line->flags |= GPIO_V2_LINE_FLAG_USED;
    line->was_claimed = true;
    line->seen_high = ocs_gpio_is_high(line);
    snprintf(line->consumer, sizeof line->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1,
             consumer[0] ? consumer : "?");
    return true;
}

void ocs_gpio_free(ocs_gpio_line *line) {
    *line = (ocs_gpio_line){.flags = line->flags & DIRECTIONS,
                            .is_high = line->is_high,
                            .was_driven = line->was_driven,
                            .was_claimed = line->was_claimed,
                            .input = line->input};
}

/* An input overrides a bias, but not an output. A button pulls against the bias that it finds. */
bool ocs_gpio_is_high(const ocs_gpio_line *line) {
    const ocs_input *input = line->input;
    if (!input || input->level == OCS_INPUT_OPEN || (line->flags & GPIO_V2_LINE_FLAG_OUTPUT)) {
        return line->is_high;
    }
    bool goes_to_supply = input->is_button && (line->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN);
    return (input->level == OCS_INPUT_HIGH) != goes_to_supply;
}

static void move(ocs_kernel *kernel, ocs_gpio_place place, bool is_high) {
    ocs_pins targets = ocs_linux_board_targets(kernel->board, place);
    ocs_gpio_line_at(kernel, place)->is_high = is_high;
    kernel->staged_mask |= targets;
    kernel->staged_levels = (kernel->staged_levels & ~targets) | (is_high ? targets : 0);
}

/* A bias is weaker than the board's pull-ups, which come on top of what is driven. */
static void release(ocs_kernel *kernel, ocs_gpio_place place, uint64_t flags) {
    if (flags & (GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN)) {
        move(kernel, place, flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
    }
    kernel->staged_releases |= ocs_linux_board_targets(kernel->board, place);
}

static bool is_inverted(const ocs_gpio_line *line) {
    return line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
}

/* An open drain or source is taken to have its resistor. */
void ocs_gpio_set(ocs_kernel *kernel, ocs_gpio_place place, bool value) {
    ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    line->was_driven = true;
    move(kernel, place, value != is_inverted(line));
}

void ocs_gpio_configure(ocs_kernel *kernel, ocs_gpio_place place, uint64_t flags, bool value) {
    ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    line->flags =
        flags | GPIO_V2_LINE_FLAG_USED | (flags & DIRECTIONS ? 0 : line->flags & DIRECTIONS);
    if (flags & GPIO_V2_LINE_FLAG_OUTPUT) {
        ocs_gpio_set(kernel, place, value);
    } else if (flags & GPIO_V2_LINE_FLAG_INPUT) {
        release(kernel, place, flags);
    }
    line->seen_high = ocs_gpio_is_high(line);
}

bool ocs_gpio_get(ocs_kernel *kernel, ocs_gpio_place place) {
    const ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    ocs_pins targets = ocs_linux_board_targets(kernel->board, place);
    bool is_high = line->debounce > 0 ? line->seen_high : ocs_gpio_is_high(line);
    if (targets) {
        is_high = (ocs_wires_sample(&kernel->wires) & targets) != 0;
    }
    return is_high != is_inverted(line);
}
