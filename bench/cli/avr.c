/* oledcosim avr: runs firmware on simavr against the chip. */
#include "cli/subcommand.h"
#include "diagnosis/diagnose.h"

#ifdef OCS_HAVE_AVR

#include "avr/avr.h"
#include "support/parse.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LIMIT (5 * OCS_SECOND)
#define MIN_HERTZ 1000
#define MAX_HERTZ 100000000

static bool choose_frequency(const char *text, ocs_avr_config *config, ocs_error *error) {
    uint64_t millihertz = config->firmware->hertz * UINT64_C(1000);
    if (text && !ocs_parse_frequency(text, &millihertz, error)) {
        return ocs_fail_at(error, "--frequency", 0);
    }
    if (millihertz == 0) {
        return ocs_fail(error, "the firmware does not name its clock: give F_CPU, as in "
                               "--frequency 16MHz");
    }
    config->hertz = (uint32_t)(millihertz / 1000);
    return (millihertz / 1000 >= MIN_HERTZ && millihertz / 1000 <= MAX_HERTZ) ||
           ocs_fail(error, "the MCU's clock must be from 1 kHz to 100 MHz");
}

static bool configure(const ocs_arguments *arguments, ocs_avr_config *config, ocs_error *error) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const ocs_given_flag *flag = &arguments->flags[i];
        if (strcmp(flag->name, "pin") == 0 &&
            !ocs_avr_wiring_add(&config->wiring, config->bus, flag->value, error)) {
            return false;
        }
    }
    const char *mcu = ocs_arguments_value(arguments, "mcu");
    config->mcu = mcu ? mcu : config->firmware->mcu;
    if (!config->mcu[0]) {
        return ocs_fail(error, "the firmware does not name its MCU: give --mcu");
    }
    return choose_frequency(ocs_arguments_value(arguments, "frequency"), config, error);
}

static bool choose_limit(const ocs_arguments *arguments, ocs_time *limit, ocs_error *error) {
    const char *text = ocs_arguments_value(arguments, "time");
    *limit = DEFAULT_LIMIT;
    if (text && !ocs_parse_time(text, limit, error)) {
        return ocs_fail_at(error, "--time", 0);
    }
    return *limit <= OCS_TIME_MAX / 2 || ocs_fail(error, "--time: the limit is 26 days");
}

static void print_summary(FILE *out, const ocs_avr_summary *summary) {
    fprintf(out, "The firmware %s after %" PRIu64 " cycles.\n", summary->ending, summary->cycles);
    if (summary->lost_bytes) {
        fprintf(out,
                "%" PRIu64 " bytes were lost: it wrote them while the SPI or TWI unit was busy.\n",
                summary->lost_bytes);
    }
}

/* The job, with the firmware run on it; or NULL. */
static ocs_job *simulate(const ocs_arguments *arguments, const ocs_avr_firmware *firmware,
                         ocs_setup *setup, const char *command, ocs_error *error) {
    ocs_avr_config config = {.firmware = firmware, .bus = setup->model.bus};
    ocs_time limit;
    if (!configure(arguments, &config, error) || !choose_limit(arguments, &limit, error)) {
        return NULL;
    }
    setup->model.is_capture = true; /* the time limit may fall anywhere */
    setup->model.hides_reset_pin = !(config.wiring.wired & OCS_PIN_RES);
    setup->supplies_off |= config.wiring.wired & OCS_PIN_SUPPLIES;
    ocs_job_config job_config = {.options = &arguments->options,
                                 .diagnose = ocs_diagnose,
                                 .setup = setup,
                                 .name = arguments->operands[0],
                                 .command = command,
                                 .out = stdout};
    ocs_avr_board *board = ocs_avr_open(&config, error);
    if (board) {
        ocs_avr_name_pins(board, setup->model.pin_sources);
    }
    ocs_job *job = board ? ocs_job_open(&job_config, error) : NULL;
    if (job) {
        ocs_avr_summary summary = ocs_avr_run(board, ocs_job_session(job), limit);
        ocs_session_finish(ocs_job_session(job)); /* its findings may name the board's pins */
        if (!arguments->options.quiet) {
            print_summary(ocs_job_text_stream(&arguments->options), &summary);
        }
    }
    ocs_avr_close(board);
    return job;
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    const char *path = arguments->operands[0];
    ocs_setup setup;
    char *command = ocs_arguments_command(arguments, path);
    ocs_avr_firmware *firmware = ocs_options_setup(&arguments->options, &setup, error)
                                     ? ocs_avr_firmware_load(path, error)
                                     : NULL;
    ocs_job *job = firmware ? simulate(arguments, firmware, &setup, command, error) : NULL;
    ocs_verdict verdict = ocs_conclude(arguments, path, job, error);
    free(firmware);
    free(command);
    return verdict;
}

#else

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    (void)arguments;
    ocs_fail(error, "this oledcosim was built without simavr; install libsimavr-dev and "
                    "libelf-dev, and build it again");
    return OCS_VERDICT_UNUSABLE;
}

#endif

static const ocs_flag flags[] = {
    {"pin", "ROLE=PIN", "wire a pin: cs=PB2, d=PORTD, d0=PC0; cs=0 ties it"},
    {"mcu", "NAME", "as in atmega328p; by default, the one in the ELF file"},
    {"frequency", "F", "the MCU's clock, as in 16MHz; by default, the .mmcu section's"},
    {"time", "TIME", "stop at the first pause in traffic after this time (5s)"},
    {NULL, NULL, NULL},
};

const ocs_subcommand ocs_avr_subcommand = {
    .name = "avr",
    .usage = "FIRMWARE.elf --chip C --bus B [--pin ROLE=PIN]...",
    .summary = "Runs AVR firmware on simavr, with its ports, SPI and TWI wired to the chip.",
    .details = "Unless wired, sclk, sdin, scl and sda go to the MCU's SPI or TWI pins, cs and rw\n"
               "are tied low, and res and rd high. The run ends at the time limit, or when the\n"
               "firmware exits, or sleeps or halts with interrupts off. A crash fails it, and so\n"
               "does an exit status other than 0.\n",
    .flags = flags,
    .takes_options = true,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
