/* Tells the user what the program tried that led nowhere. */
#include "linux/kernel/drivers.h"

#include <inttypes.h>
#include <stdio.h>

static void remark_on_lines(const ocs_kernel *kernel, FILE *out) {
    const unsigned most = 8;
    unsigned named = 0;
    for (unsigned chip = 0; chip < OCS_GPIO_CHIPS; chip++) {
        for (unsigned line = 0; line < OCS_GPIO_LINES && named < most; line++) {
            if (kernel->lines[chip][line].was_driven &&
                !ocs_linux_board_targets(kernel->board, (ocs_gpio_place){chip, line})) {
                fprintf(out, "%s gpiochip%u:%u",
                        named++ ? "," : "It drove lines that no --pin names:", chip, line);
            }
        }
    }
    fputs(named ? ".\n" : "", out);
}

static bool was_claimed(const ocs_kernel *kernel, ocs_host_pin pin) {
    bool was = false;
    unsigned chip, end;
    for (ocs_gpio_chips_of(pin, &chip, &end); chip < end; chip++) {
        was |= kernel->lines[chip][pin.bit].was_claimed;
    }
    return was;
}

static void remark_on_inputs(const ocs_kernel *kernel, FILE *out) {
    const ocs_inputs *inputs = &kernel->inputs;
    for (size_t i = 0; i < inputs->taken; i++) {
        if (!was_claimed(kernel, inputs->list[i].pin)) {
            fprintf(out, "It never asked for line %u, which --input drives.\n",
                    inputs->list[i].pin.bit);
            break;
        }
    }
    char time[OCS_TIME_TEXT_SIZE];
    if (inputs->taken < inputs->count) {
        fprintf(out, "The run ended before --input changed line %u, at %s.\n",
                inputs->list[inputs->taken].pin.bit,
                ocs_time_text(ocs_inputs_next_time(inputs), time, sizeof time));
    }
}

static void remark_on_refusals(const ocs_kernel *kernel, FILE *out) {
    uint32_t unit = kernel->board->computer->dma_alignment;
    if (kernel->refused_messages == 0) {
        return;
    }
    fprintf(out, "spidev refused %" PRIu64 " of its messages: one may hold %u bytes",
            kernel->refused_messages, kernel->board->spidev_bufsiz);
    if (unit > 1) {
        fprintf(out, ", with each transfer rounded up to %u", unit);
    }
    fputs(".\n", out);
}

void ocs_kernel_remarks(const ocs_kernel *kernel, char *remarks) {
    remarks[0] = '\0';
    FILE *out = fmemopen(remarks, OCS_REMARKS_SIZE, "w");
    if (!out) {
        return;
    }
    char name[OCS_NODE_NAME_SIZE];
    if (kernel->stray_node.kind != OCS_NODE_NONE) {
        fprintf(out, "It used /dev/%s, which the display is not on.\n",
                ocs_node_name(kernel->stray_node, name));
    }
    remark_on_lines(kernel, out);
    remark_on_inputs(kernel, out);
    remark_on_refusals(kernel, out);
    if (kernel->wants_registers) {
        fputs("It asked for the processor's registers, in /dev/mem or /dev/gpiomem, which are not "
              "modelled. Use a library on /dev/gpiochipN, such as rpi-lgpio for RPi.GPIO.\n",
              out);
    }
    fclose(out);
}
