/* Spells a panel as ocs_panel_parse reads it. */
#include "lockstep/panel.h"

#include <stdlib.h>

/* How many of every `stride`th pin, from the first, form a run. */
static unsigned run_length(const uint16_t *pins, unsigned count, size_t stride) {
    unsigned length = 1;
    while (length * stride < count && pins[stride] != pins[0] &&
           pins[length * stride] - pins[(length - 1) * stride] == pins[stride] - pins[0]) {
        length++;
    }
    return length;
}

static void print_run(FILE *out, const uint16_t *pins, unsigned length, size_t stride) {
    fprintf(out, "%u", pins[0]);
    if (length > 1) {
        fprintf(out, "..%u", pins[(length - 1) * stride]);
        if (abs(pins[stride] - pins[0]) > 1) {
            fprintf(out, ":%d", abs(pins[stride] - pins[0]));
        }
    }
}

/* A step in a list of SEG pins says that they are joined, so it is used only `with_steps`. */
static void print_pin_list(FILE *out, const uint16_t *pins, unsigned count, bool with_steps) {
    if (run_length(pins, count, 1) < count && run_length(pins, count, 2) == (count + 1) / 2 &&
        run_length(pins + 1, count - 1, 2) == count / 2) {
        print_run(out, pins, (count + 1) / 2, 2);
        fputc('/', out);
        print_run(out, pins + 1, count / 2, 2);
        return;
    }
    for (unsigned done = 0, length; done < count; done += length) {
        length = run_length(pins + done, count - done, 1);
        length = length > 1 && !with_steps && abs(pins[done + 1] - pins[done]) > 1 ? 1 : length;
        fputs(done > 0 ? "," : "", out);
        print_run(out, pins + done, length, 1);
    }
}

void ocs_panel_print(FILE *out, const ocs_panel *panel) {
    if (panel->name && !panel->is_turned) {
        fputs(panel->name, out);
        return;
    }
    fputs("seg=", out);
    print_pin_list(out, panel->seg, panel->width, panel->joined > 1);
    fputs(" com=", out);
    print_pin_list(out, panel->com, panel->height, true);
}
