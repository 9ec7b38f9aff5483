/* Puts --input on the GPIO lines as its times come, and turns the changes into edge events. */
#include "linux/kernel/drivers.h"

void ocs_gpio_chips_of(ocs_host_pin pin, unsigned *first, unsigned *end) {
    *first = pin.port == OCS_ANY_PORT ? 0 : (unsigned)pin.port;
    *end = pin.port == OCS_ANY_PORT ? OCS_GPIO_CHIPS : *first + 1;
}

/* A button is on its line from power-up, so that its first press makes an edge with no bias too. */
void ocs_gpio_inputs_open(ocs_kernel *kernel) {
    static const ocs_input released = {.level = OCS_INPUT_HIGH, .is_button = true};
    kernel->inputs = kernel->board->inputs;
    for (size_t i = kernel->inputs.count; i-- > 0;) {
        const ocs_input *input = &kernel->inputs.list[i];
        unsigned chip, end;
        for (ocs_gpio_chips_of(input->pin, &chip, &end); chip < end; chip++) {
            kernel->lines[chip][input->pin.bit].input = input->is_button ? &released : NULL;
        }
    }
}

static void settle(ocs_kernel *kernel, ocs_gpio_place place, ocs_time time) {
    ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    if (line->seen_high == ocs_gpio_is_high(line)) {
        return;
    }
    line->seen_high = !line->seen_high;
    bool is_rising = line->seen_high != ((line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0);
    if (!(line->flags &
          (is_rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING))) {
        return;
    }
    int64_t origin = line->flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME
                         ? kernel->clock->wall_origin
                         : kernel->clock->monotonic_origin;
    ocs_gpio_edge edge = {place, is_rising, (uint64_t)(origin + time / OCS_NS), ++line->events};
    for (ocs_file *file = kernel->files; file < kernel->files + kernel->file_count; file++) {
        if (file->driver->edge) {
            file->driver->edge(file, &edge);
        }
    }
    kernel->clock->line_news++;
}

/* As in the kernel, each change starts the debouncing afresh. */
static void note_change(ocs_kernel *kernel, ocs_gpio_place place, ocs_time time) {
    uint32_t debounce = ocs_gpio_line_at(kernel, place)->debounce;
    size_t i = 0;
    while (i < kernel->bouncing_count && (kernel->bouncing[i].place.chip != place.chip ||
                                          kernel->bouncing[i].place.line != place.line)) {
        i++;
    }
    if (debounce == 0 || i == OCS_COUNT_OF(kernel->bouncing)) {
        settle(kernel, place, time);
        return;
    }
    kernel->bouncing_count += i == kernel->bouncing_count;
    kernel->bouncing[i].place = place;
    kernel->bouncing[i].settles_at = time + debounce * OCS_US;
}

static void apply(ocs_kernel *kernel, const ocs_input *input) {
    const uint64_t held = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP |
                          GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
    unsigned chip, end;
    for (ocs_gpio_chips_of(input->pin, &chip, &end); chip < end; chip++) {
        ocs_gpio_place place = {chip, input->pin.bit};
        ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
        bool was_high = ocs_gpio_is_high(line);
        line->is_high = line->flags & held ? line->is_high : was_high; /* for when it is let go */
        line->input = input;
        if (ocs_gpio_is_high(line) != was_high) {
            note_change(kernel, place, input->time);
        }
    }
}

ocs_time ocs_kernel_next_input(const ocs_kernel *kernel) {
    ocs_time next = ocs_inputs_next_time(&kernel->inputs);
    for (size_t i = 0; i < kernel->bouncing_count; i++) {
        next = kernel->bouncing[i].settles_at < next ? kernel->bouncing[i].settles_at : next;
    }
    return next < OCS_TIME_MAX ? next : OCS_TIME_MAX;
}

void ocs_kernel_take_inputs(ocs_kernel *kernel) {
    for (ocs_time time; (time = ocs_kernel_next_input(kernel)) <= kernel->wires.time;) {
        for (size_t i = kernel->bouncing_count; i-- > 0;) {
            if (kernel->bouncing[i].settles_at == time) {
                settle(kernel, kernel->bouncing[i].place, time);
                kernel->bouncing[i] = kernel->bouncing[--kernel->bouncing_count];
            }
        }
        for (const ocs_input *input; (input = ocs_inputs_take(&kernel->inputs, time));) {
            apply(kernel, input);
        }
    }
}
