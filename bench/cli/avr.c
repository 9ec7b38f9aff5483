/* oledcosim avr: runs firmware on simavr against the chip. */
#include "cli/firmware_run.h"

#ifdef OCS_HAVE_AVR

#include "avr/avr.h"
#include "support/parse.h"

#include <inttypes.h>

#define MIN_HERTZ 1000
#define MAX_HERTZ 100000000

/* A board's own display stands in for the flags that are left out. */
static bool choose_board(ocs_arguments *arguments, ocs_avr_config *config, ocs_error *error) {
    const char *name = ocs_arguments_value(arguments, "board");
    if (name && !ocs_avr_arduino_find(name, &config->arduino, error)) {
        return ocs_fail_at(error, "--board", 0);
    }
    const ocs_avr_arduino *arduino = config->arduino;
    ocs_options *options = &arguments->options;
    if (!arduino || !arduino->chip) {
        return true;
    }
    if (!options->panel) {
        options->panel = options->chip ? "auto" : arduino->panel;
    }
    bool is_set = options->chip || ocs_options_set(options, "chip", arduino->chip, error);
    ocs_bus bus = OCS_BUS_COUNT;
    is_set = is_set && ocs_parse_bus(arduino->bus, &bus, error) &&
             (options->has_bus || ocs_options_set(options, "bus", arduino->bus, error));
    ocs_pin_scheme scheme = ocs_avr_pin_scheme(bus, arduino);
    for (size_t i = 0; is_set && options->bus == bus && i < OCS_COUNT_OF(arduino->pins); i++) {
        is_set = ocs_pin_map_assign(&config->map, &scheme, arduino->pins[i], error);
    }
    return is_set;
}

static bool choose_mcu(const char *name, ocs_avr_config *config, ocs_error *error) {
    const ocs_avr_arduino *arduino = config->arduino;
    name = name ? name : config->firmware->mcu;
    if (!name[0] && !arduino) {
        return ocs_fail(error, "the firmware does not name its MCU: give --mcu or --board");
    }
    ocs_avr_mcu fitted = {0};
    if (!ocs_avr_mcu_find(name[0] ? name : arduino->mcu, &config->mcu, error) ||
        (arduino && !ocs_avr_mcu_find(arduino->mcu, &fitted, error))) {
        return false;
    }
    return !arduino || fitted.family == config->mcu.family ||
           ocs_fail(error, "the firmware is for an %.60s, but the %s has an %s", name,
                    arduino->name, arduino->mcu);
}

static bool choose_frequency(const char *text, ocs_avr_config *config, ocs_error *error) {
    uint32_t hertz = config->firmware->hertz;
    uint64_t millihertz =
        (!hertz && config->arduino ? config->arduino->hertz : hertz) * UINT64_C(1000);
    if (text && !ocs_parse_frequency(text, &millihertz, error)) {
        return ocs_fail_at(error, "--frequency", 0);
    }
    if (millihertz == 0) {
        return ocs_fail(error, "the firmware does not name its clock: give F_CPU, as in "
                               "--frequency 16MHz, or --board");
    }
    config->hertz = (uint32_t)(millihertz / 1000);
    return (millihertz / 1000 >= MIN_HERTZ && millihertz / 1000 <= MAX_HERTZ) ||
           ocs_fail(error, "the MCU's clock must be from 1 kHz to 100 MHz");
}

static bool choose_ckdiv8(const char *text, ocs_avr_config *config, ocs_error *error) {
    static const char *const names[] = {[OCS_CKDIV8_OFF] = "off", [OCS_CKDIV8_ON] = "on"};
    size_t given = OCS_CKDIV8_UNKNOWN;
    if (text && !ocs_parse_choice(text, "state", names, OCS_COUNT_OF(names), &given, error)) {
        return ocs_fail_at(error, "--ckdiv8", 0);
    }
    return ocs_avr_choose_ckdiv8(config, (ocs_avr_ckdiv8)given, error);
}

typedef struct avr_call {
    ocs_arguments arguments; /* with what the board and the traffic add to its options */
    bool finds_wiring;
    ocs_avr_config config;
    ocs_setup setup;
    ocs_time limit;
    ocs_firmware_outputs outputs;
} avr_call;

/* `mcu` passes its own flags on, of which the crystal is an AVR's clock. */
static bool configure(avr_call *call, ocs_error *error) {
    static const char *const foreign_flags[] = {"file", "cycles", "no-skipping"};
    ocs_arguments *arguments = &call->arguments;
    ocs_avr_config *config = &call->config;
    for (size_t i = 0; i < OCS_COUNT_OF(foreign_flags); i++) {
        if (ocs_arguments_value(arguments, foreign_flags[i])) {
            return ocs_fail(error, "--%s has no meaning for an AVR", foreign_flags[i]);
        }
    }
    if (!choose_board(arguments, config, error) ||
        !(call->finds_wiring || ocs_options_setup(&arguments->options, &call->setup, error))) {
        return false;
    }
    const char *frequency = ocs_arguments_value(arguments, "frequency");
    ocs_pin_scheme scheme = ocs_avr_pin_scheme(arguments->options.bus, config->arduino);
    return (!arguments->options.has_bus ||
            ocs_take_pins(arguments, &scheme, &config->map, error)) &&
           ocs_take_neighbours(arguments, &scheme, &config->inputs, &config->devices, error) &&
           choose_mcu(ocs_arguments_value(arguments, "mcu"), config, error) &&
           choose_frequency(frequency ? frequency : ocs_arguments_value(arguments, "crystal"),
                            config, error) &&
           choose_ckdiv8(ocs_arguments_value(arguments, "ckdiv8"), config, error) &&
           ocs_choose_limit(arguments, &config->inputs, OCS_AVR_START_UP, &call->limit, error) &&
           (config->debug_info = ocs_debug_info_open(config->firmware->image,
                                                     ocs_arguments_value(arguments, "elf"), error));
}

static ocs_discovery discover(void *host, const char *const *pins, size_t pin_count,
                              ocs_options *options, FILE *out, ocs_error *error) {
    avr_call *call = host;
    return ocs_avr_discover(&call->config, call->limit, pins, pin_count, options, out, error);
}

/* Whether the flags and the MCU's serial units give the chip, the bus and every pin that it needs.
 */
static bool is_wiring_whole(const avr_call *call) {
    const ocs_options *options = &call->arguments.options;
    ocs_pin_map map = call->config.map;
    ocs_avr_wire_units(&map, options->bus, call->config.mcu.family);
    return options->chip && options->has_bus &&
           !(ocs_pins_needed_by(options->bus) & ocs_pin_map_open_pins(&map));
}

static bool wire_display(avr_call *call, ocs_error *error) {
    ocs_options *options = &call->arguments.options;
    bool is_wired = !call->finds_wiring || is_wiring_whole(call) ||
                    ocs_find_wiring(&call->arguments, discover, call, options, error);
    call->config.bus = options->bus;
    return is_wired && ocs_options_setup(options, &call->setup, error) &&
           ocs_check_devices(&call->config.devices, &call->setup, error);
}

static void print_summary(FILE *out, const ocs_avr_config *config, const ocs_avr_summary *summary) {
    fprintf(out, "The firmware %s after %" PRIu64 " cycles.\n", summary->ending, summary->cycles);
    if (config->ckdiv8 == OCS_CKDIV8_ON) {
        fprintf(out, "CKDIV8 is programmed, so it started at an eighth of %g MHz.\n",
                config->hertz / 1e6);
    }
    if (summary->clock_divisor > 1) {
        fprintf(out, "CLKPR divides its clock by %u.\n", summary->clock_divisor);
    }
    if (summary->lost_bytes) {
        fprintf(out, "%" PRIu64 " bytes were lost: it wrote them while the unit was busy.\n",
                summary->lost_bytes);
    }
    if (summary->unanswered >= 0) {
        fprintf(out, "Nothing answers its calls to I2C address %02Xh; --device %02X would.\n",
                summary->unanswered, summary->unanswered);
    } else if (summary->is_waiting) {
        fprintf(out,
                "It has moved no pin of the display, and is at address 0x%" PRIx32
                ". If it waits for something, see --input and --time.\n",
                summary->address);
    }
}

static bool simulate(avr_call *call, ocs_error *error) {
    const ocs_arguments *arguments = &call->arguments;
    ocs_avr_config *config = &call->config;
    ocs_setup *setup = &call->setup;
    ocs_firmware_outputs *outputs = &call->outputs;
    if (!ocs_open_serial(arguments, outputs, &config->serial, error)) {
        return false;
    }
    ocs_avr_board *board = ocs_avr_open(config, error);
    if (board) {
        ocs_avr_set_up(board, setup);
    }
    if (!board || !ocs_open_firmware_job(arguments, &arguments->options, setup, outputs, error)) {
        ocs_avr_close(board);
        return false;
    }
    ocs_avr_summary summary = ocs_avr_run(board, ocs_job_session(outputs->job), call->limit);
    ocs_session_finish(ocs_job_session(outputs->job)); /* its findings may name the board's pins */
    ocs_avr_close(board);
    if (!ocs_commit_serial(arguments, outputs, summary.serial_line_is_open, error)) {
        return false;
    }
    if (!arguments->options.quiet) {
        print_summary(ocs_job_text_stream(&arguments->options), config, &summary);
    }
    return true;
}

/* Takes `firmware` over. If it is NULL, `error` says why. */
static ocs_verdict run_firmware(const ocs_arguments *given, ocs_avr_firmware *firmware,
                                bool finds_wiring, ocs_error *error) {
    avr_call call = {*given, finds_wiring, .config.firmware = firmware};
    bool has_run =
        firmware && configure(&call, error) && wire_display(&call, error) && simulate(&call, error);
    if (has_run && finds_wiring) {
        call.arguments.options.show |=
            ocs_shows_glass_unasked(&given->options, ocs_job_session(call.outputs.job));
    }
    ocs_verdict verdict = ocs_conclude_firmware(&call.arguments, &call.outputs, has_run, error);
    ocs_debug_info_close(call.config.debug_info);
    ocs_inputs_free(&call.config.inputs);
    ocs_avr_firmware_free(firmware);
    return verdict;
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    ocs_avr_firmware *firmware = ocs_avr_firmware_load(arguments->operands[0], error);
    return run_firmware(arguments, firmware, false, error);
}

ocs_verdict ocs_run_avr_image(const ocs_arguments *arguments, ocs_firmware *image,
                              ocs_error *error) {
    return run_firmware(arguments, ocs_avr_firmware_adopt(image, error), true, error);
}

bool ocs_is_avr_board(const char *name) {
    const ocs_avr_arduino *arduino;
    return ocs_avr_arduino_find(name, &arduino, &(ocs_error){""});
}

#else

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    (void)arguments;
    ocs_fail(error, "this oledcosim was built without avr: %s", OCS_AVR_ABSENCE);
    return OCS_VERDICT_UNUSABLE;
}

#ifdef OCS_HAVE_MCU
ocs_verdict ocs_run_avr_image(const ocs_arguments *arguments, ocs_firmware *image,
                              ocs_error *error) {
    ocs_firmware_free(image);
    return run(arguments, error);
}

bool ocs_is_avr_board(const char *name) {
    (void)name;
    return false;
}
#endif

#endif

static const ocs_flag flags[] = {
    {"board", OCS_FLAG_VALUE, "B",
     "uno, nano, mega, leonardo or arduboy: the MCU, its clock and pin names"},
    {"pin", OCS_FLAG_VALUE, "ROLE=PIN",
     "wire a pin: cs=PB2, d=PORTD, d0=PC0, or cs=10 on a board; cs=0 ties it"},
    {"mcu", OCS_FLAG_VALUE, "NAME", "as in atmega328p; by default, the ELF file's or the board's"},
    {"frequency", OCS_FLAG_VALUE, "F",
     "the MCU's clock, as in 16MHz; by default, .mmcu's or the board's"},
    {"ckdiv8", OCS_FLAG_VALUE, "on|off",
     "whether that fuse divides the clock at reset; by default, the file's"},
    {"time", OCS_FLAG_VALUE, "TIME", "stop at the first pause in traffic after this time (5s)"},
    {"input", OCS_FLAG_VALUE, "PIN=L[@TIME]",
     "drive an MCU pin: 0, 1, z, press or 2.5V; may be repeated"},
    {"device", OCS_FLAG_VALUE, "ADDR[=BYTE]",
     "acknowledge another I2C address, and answer its reads (FF)"},
    {"uart", OCS_FLAG_RUN_OUTPUT, "FILE|-", "save what the firmware sends to its serial port"},
    {"elf", OCS_FLAG_INPUT, "F.elf", "symbols and source lines for a HEX file"},
    {0},
};

const ocs_subcommand ocs_avr_subcommand = {
    .name = "avr",
    .usage = "FIRMWARE.elf|hex [--board B] --chip C --bus B [--pin ROLE=PIN]...",
    .summary = "Runs AVR firmware on simavr, with its ports and serial units wired to the chip.",
    .details =
        "Unless wired, sclk, sdin, scl and sda go to the MCU's SPI, TWI or USI pins, cs and\n"
        "rw are tied low, and res and rd high. --board arduboy needs no other flag; its keys\n"
        "are up, down, left, right, a and b, as in --input a=press@3s.\n"
        "The run ends at the time limit, or when the firmware exits, or sleeps or halts with\n"
        "interrupts off. A crash fails it, and so does an exit status other than 0.\n",
    .flags = flags,
    .takes_options = true,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
