#include "cli/firmware_run.h"

#include "diagnosis/diagnose.h"
#include "report/text.h"
#include "support/interrupt.h"
#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_LIMIT (5 * OCS_SECOND)
#define AFTER_LAST_INPUT OCS_SECOND

/* ---- The board ---- */

bool ocs_take_pins(const ocs_arguments *arguments, const ocs_pin_scheme *scheme, ocs_pin_map *map,
                   ocs_error *error) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const ocs_given_flag *flag = &arguments->flags[i];
        if (strcmp(flag->name, "pin") == 0 &&
            !ocs_pin_map_assign(map, scheme, flag->value, error)) {
            return false;
        }
    }
    return true;
}

bool ocs_take_neighbours(const ocs_arguments *arguments, const ocs_pin_scheme *scheme,
                         ocs_inputs *inputs, ocs_i2c_devices *devices, ocs_error *error) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const ocs_given_flag *flag = &arguments->flags[i];
        ocs_error cause;
        if (strcmp(flag->name, "input") == 0 &&
            !ocs_inputs_add(inputs, scheme, flag->value, error)) {
            return false;
        }
        if (strcmp(flag->name, "device") == 0 &&
            !ocs_i2c_devices_add(devices, flag->value, &cause)) {
            return ocs_fail(error, "--device %.80s: %s", flag->value, cause.text);
        }
    }
    return true;
}

bool ocs_check_devices(const ocs_i2c_devices *devices, const ocs_setup *setup, ocs_error *error) {
    unsigned address = OCS_I2C_ADDRESS + setup->sa0;
    return setup->model.bus != OCS_BUS_I2C || !devices->answers[address] ||
           ocs_fail(error, "--device %02X: that is the display's own address", address);
}

/* Where nothing moves, a run can still say why, before any display. */
static bool assume_display(ocs_options *options, FILE *out, ocs_error *error) {
    fputs("No pins carry traffic, so they cannot show where a display is, or which.\n", out);
    options->panel = options->panel || options->chip ? options->panel : "auto";
    if (!options->chip && !ocs_options_set(options, "chip", "ssd1306", error)) {
        return false;
    }
    if (!options->has_bus) {
        options->bus = ocs_chip_has_bus(options->chip, OCS_BUS_I2C) ? OCS_BUS_I2C : OCS_BUS_SPI4;
        options->has_bus = true;
    }
    return true;
}

bool ocs_find_wiring(const ocs_arguments *arguments, ocs_discoverer *discover, void *host,
                     ocs_options *options, ocs_error *error) {
    char *remarks = NULL;
    size_t count, size = 0;
    const char **pins = ocs_pin_values(arguments, &count);
    FILE *out = pins ? open_memstream(&remarks, &size) : NULL;
    if (!out) {
        free(pins);
        return ocs_fail_memory(error);
    }
    ocs_interrupt_hold(NULL); /* the trial then ends, and the run after it writes the reports */
    fflush(stdout);
    options->prefers_named_glass = !options->panel;
    ocs_discovery result = discover(host, pins, count, options, out, error);
    bool is_wired = result == OCS_DISCOVERY_SILENT ? assume_display(options, out, error)
                                                   : result == OCS_DISCOVERY_FOUND;
    if (fclose(out) == 0 && !options->quiet) {
        ocs_print_text(ocs_job_text_stream(options), remarks, OCS_TEXT_LINES);
    }
    free(remarks);
    free(pins);
    return is_wired;
}

/* ---- Time ---- */

static ocs_time later(ocs_time one, ocs_time other) {
    return one > other ? one : other;
}

bool ocs_choose_limit(const ocs_arguments *arguments, const ocs_inputs *inputs, ocs_time start_up,
                      ocs_time *limit, ocs_error *error) {
    const char *text = ocs_arguments_value(arguments, "time");
    const ocs_options *options = &arguments->options;
    ocs_time last_input = inputs->count > 0 ? inputs->list[inputs->count - 1].time : 0;
    *limit = later(DEFAULT_LIMIT, last_input + AFTER_LAST_INPUT);
    if (text && !ocs_parse_time(text, limit, error)) {
        return ocs_fail_at(error, "--time", 0);
    }
    *limit = later(*limit, options->at_count ? options->at[options->at_count - 1] - start_up : 0);
    return *limit <= OCS_TIME_MAX / 2 || ocs_fail(error, "--time and --at: the limit is 26 days");
}

/* ---- Outputs ---- */

bool ocs_open_serial(const ocs_arguments *arguments, ocs_firmware_outputs *outputs, FILE **stream,
                     ocs_error *error) {
    const char *path = ocs_arguments_value(arguments, "uart");
    if (!ocs_check_own_stdout(arguments, "uart", error)) {
        return false;
    }
    outputs->serial = path ? ocs_outfile_open(path, error) : NULL;
    *stream = outputs->serial ? ocs_outfile_stream(outputs->serial) : NULL;
    return !path || outputs->serial;
}

bool ocs_open_firmware_job(const ocs_arguments *arguments, const ocs_options *options,
                           const ocs_setup *setup, ocs_firmware_outputs *outputs,
                           ocs_error *error) {
    outputs->command = ocs_arguments_command(arguments, arguments->operands[0]);
    ocs_job_config config = {.options = options,
                             .diagnose = ocs_diagnose,
                             .setup = setup,
                             .name = arguments->operands[0],
                             .command = outputs->command,
                             .out = stdout,
                             .news = stdout};
    outputs->job = ocs_job_open(&config, error);
    if (outputs->job) {
        ocs_interrupt_hold(NULL);
    }
    return outputs->job != NULL;
}

bool ocs_commit_serial(const ocs_arguments *arguments, ocs_firmware_outputs *outputs,
                       bool line_is_open, ocs_error *error) {
    ocs_outfile *serial = outputs->serial;
    outputs->serial = NULL;
    if (serial && !ocs_outfile_commit(serial, error)) {
        return false;
    }
    if (line_is_open && ocs_outfile_is_stdout(ocs_arguments_value(arguments, "uart"))) {
        putchar('\n');
    }
    return true;
}

ocs_verdict ocs_conclude_firmware(const ocs_arguments *arguments, ocs_firmware_outputs *outputs,
                                  bool has_run, ocs_error *error) {
    ocs_outfile_discard(outputs->serial);
    if (!has_run) {
        ocs_job_abort(outputs->job);
    }
    ocs_verdict verdict =
        ocs_conclude(arguments, arguments->operands[0], has_run ? outputs->job : NULL, error);
    free(outputs->command);
    return verdict;
}
