#include "capture/pins/lookup.h"
#include "capture/replay.h"
#include "capture/save/saver.h"
#include "cli/dumped_pc.h"
#include "cli/subcommand.h"
#include "diagnosis/diagnose.h"
#include "report/text.h"
#include "support/outfile.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define PC_ROLE "pc="

static const ocs_flag flags[] = {
    {"pin", OCS_FLAG_VALUE, "ROLE=SIGNAL",
     "wire a pin to a signal, or tie it to 0 or 1; may be repeated"},
    {"save", OCS_FLAG_RUN_OUTPUT, "OUT.vec", "write the traffic as a vector"},
    {"sample-rate", OCS_FLAG_VALUE, "RATE", "the capture's sample rate, as in 24MHz, or \"exact\""},
    {"time-unit", OCS_FLAG_VALUE, "TIME", "what one step of the file's time is, as in 10ns"},
    {"elf", OCS_FLAG_INPUT, "F.elf", "the firmware of a soft CPU, with --pin pc=SIGNAL"},
    {"signals", OCS_FLAG_SWITCH, NULL, "list the capture's signals, and check nothing"},
    {0},
};

typedef struct check {
    const ocs_arguments *arguments;
    ocs_options options;
    const char *path;
    ocs_capture *capture;
    ocs_replay *replay;
    const char *pc_signal; /* or NULL */
    ocs_dumped_pc *pc;
    ocs_path save; /* empty without --save */
    ocs_saver *saver;
    ocs_job *job;
    ocs_setup setup;
    char *command;
    FILE *out; /* for people */

    FILE *remarks; /* in memory, as they quote the file and need escaping */
    char *remark_text;
    size_t remark_size, remarks_shown;
} check;

static bool open_capture(const check *run, ocs_capture **capture, ocs_error *error) {
    const ocs_options *options = &run->arguments->options;
    const char *rate = ocs_arguments_value(run->arguments, "sample-rate");
    const char *unit = ocs_arguments_value(run->arguments, "time-unit");
    ocs_capture_hints hints = {.is_exact = rate != NULL && strcasecmp(rate, "exact") == 0,
                               .chip = options->chip,
                               .has_bus = options->has_bus,
                               .bus = options->bus,
                               .sa0 = options->sa0};
    if (rate != NULL && !hints.is_exact && !ocs_parse_sample_rate(rate, &hints.millihertz, error)) {
        return ocs_fail_at(error, "--sample-rate", 0);
    }
    if (unit != NULL && !ocs_parse_time_unit(unit, &hints.time_unit, error)) {
        return ocs_fail_at(error, "--time-unit", 0);
    }
    const char **pins = ocs_pin_values(run->arguments, &hints.pin_count);
    if (pins == NULL) {
        return ocs_fail_memory(error);
    }
    hints.pins = pins;
    ocs_text_reader *text = ocs_text_open(run->path, error);
    *capture = text != NULL ? ocs_capture_open(text, hints, error) : NULL;
    free(pins);
    return *capture != NULL;
}

static bool open_replay(check *run, ocs_error *error) {
    size_t count;
    const char **pins = ocs_pin_values(run->arguments, &count);
    if (pins == NULL) {
        return ocs_fail_memory(error);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (strncasecmp(pins[i], PC_ROLE, strlen(PC_ROLE)) == 0) {
            run->pc_signal = pins[i] + strlen(PC_ROLE);
        } else {
            pins[kept++] = pins[i];
        }
    }
    run->replay = ocs_replay_open(run->capture, pins, kept, &run->options, &run->setup, error);
    free(pins);
    return run->replay != NULL;
}

static bool open_pc(check *run, ocs_error *error) {
    const char *elf = ocs_arguments_value(run->arguments, "elf");
    if (run->pc_signal == NULL) {
        return elf == NULL ||
               ocs_fail(error, "--elf needs the CPU's program counter, as in --pin pc=cpu.pc");
    }
    struct stat status;
    if (strcmp(run->path, "-") == 0 || stat(run->path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return ocs_fail(error, "--pin pc reads the dump twice, so that cannot come from a pipe");
    }
    ocs_capture *again = NULL;
    if ((elf != NULL && !ocs_claim_input(run->options.claims, elf, error)) ||
        !open_capture(run, &again, error)) {
        return false;
    }
    run->pc = ocs_dumped_pc_open(again, run->pc_signal, elf, &run->options.skews, error);
    return run->pc != NULL;
}

static bool open_job(check *run, ocs_error *error) {
    run->command = ocs_arguments_command(run->arguments, run->path);
    run->remarks = open_memstream(&run->remark_text, &run->remark_size);
    if (run->command == NULL || run->remarks == NULL) {
        return ocs_fail_memory(error);
    }
    const char *save = ocs_arguments_value(run->arguments, "save");
    if (!ocs_name_saved_vector(run->arguments, run->path, run->save, error)) {
        return false;
    }
    run->out = ocs_outfile_is_stdout(save) ? stderr : ocs_job_text_stream(&run->arguments->options);
    ocs_job_config config = {.options = &run->options,
                             .setup = &run->setup,
                             .name = run->path,
                             .command = run->command,
                             .out = run->out,
                             .diagnose = ocs_diagnose};
    run->job = ocs_job_open(&config, error);
    if (run->job != NULL && run->pc != NULL) {
        ocs_dumped_pc_attach(run->pc, run->replay, ocs_job_session(run->job));
    }
    if (run->job != NULL && save != NULL) {
        run->saver = ocs_saver_open(run->save, ocs_job_session(run->job), error);
    }
    return run->job != NULL && (save == NULL || run->saver != NULL);
}

static void show_remarks(check *run) {
    if (fflush(run->remarks) == 0 && !run->arguments->options.quiet) {
        ocs_print_text(run->out, run->remark_text + run->remarks_shown, OCS_TEXT_LINES);
        fflush(run->out);
    }
    run->remarks_shown = run->remark_size;
}

static void advise(const check *run) {
    const ocs_capture_facts *facts = ocs_capture_facts_of(run->capture);
    const ocs_monitor *monitor = &ocs_session_model(ocs_job_session(run->job))->monitor;
    ocs_replay_summarise(run->replay, run->remarks);
    if (facts->lacks_last_line_end && facts->truncation == NULL) {
        fputs("The last line has no line end, so the file may be truncated.\n", run->remarks);
    }
    if (!monitor->addressed && monitor->other_address >> 1 == OCS_I2C_ADDRESS >> 1) {
        fprintf(run->remarks, "If the display is strapped to %02Xh, add --address %02X.\n",
                monitor->other_address, monitor->other_address);
    }
}

static bool play(check *run, ocs_error *error) {
    ocs_replay_describe(run->replay, run->remarks);
    const char *later_remark = strchr(ocs_capture_facts_of(run->capture)->remark, '\0');
    show_remarks(run);
    ocs_progress progress = ocs_progress_begin("Checking");
    bool ok = ocs_replay_play(run->replay, ocs_job_session(run->job),
                              run->arguments->options.trace ? NULL : &progress, error);
    ocs_progress_clear(&progress);
    if (ok && later_remark[0] != '\0') {
        fprintf(run->remarks, "%s\n", later_remark + (later_remark[0] == ' '));
    }
    if (ok) {
        advise(run);
    }
    if (ok && run->saver != NULL && ocs_session_has_stopped(ocs_job_session(run->job))) {
        fputs("The run was stopped, so the vector holds only the traffic up to there.\n",
              run->remarks);
    }
    ok = ok && (run->saver == NULL || ocs_saver_commit(run->saver, run->remarks, error));
    show_remarks(run);
    return ok;
}

static ocs_verdict list_signals(check *run, ocs_error *error) {
    if (!open_capture(run, &run->capture, error)) {
        return OCS_VERDICT_UNUSABLE;
    }
    const ocs_capture_signals *signals = &ocs_capture_facts_of(run->capture)->signals;
    for (size_t i = 0; i < signals->count; i++) {
        char text[OCS_BIT_NAME_SIZE];
        ocs_print_text(stdout, ocs_signal_text(&signals->list[i], text), OCS_TEXT_LINE);
        puts(signals->list[i].width == 0 ? " (not logic)" : "");
    }
    return OCS_VERDICT_PASS;
}

static ocs_verdict check_capture(check *run, ocs_error *error) {
    run->options = run->arguments->options;
    bool ok = ocs_claim_input(run->options.claims, run->path, error) &&
              open_capture(run, &run->capture, error) && open_replay(run, error) &&
              open_pc(run, error) && open_job(run, error) && play(run, error);
    if (!ok) {
        ocs_job_abort(run->job);
    } else {
        run->options.show |= ocs_shows_glass_unasked(&run->options, ocs_job_session(run->job));
    }
    ocs_verdict verdict = ocs_conclude(run->arguments, run->path, ok ? run->job : NULL, error);
    if (verdict == OCS_VERDICT_PASS) {
        fputs(ocs_replay_caveats(run->replay), run->remarks);
        show_remarks(run);
    }
    return verdict;
}

static ocs_verdict run_check(const ocs_arguments *arguments, ocs_error *error) {
    check run = {.arguments = arguments, .path = arguments->operands[0]};
    ocs_verdict verdict = ocs_arguments_value(arguments, "signals") != NULL
                              ? list_signals(&run, error)
                              : check_capture(&run, error);
    ocs_saver_close(run.saver);
    ocs_dumped_pc_close(run.pc);
    ocs_replay_close(run.replay);
    ocs_capture_close(run.capture);
    if (run.remarks != NULL) {
        fclose(run.remarks);
    }
    free(run.remark_text);
    free(run.command);
    return verdict;
}

const ocs_subcommand ocs_check_subcommand = {
    .name = "check",
    .usage = "CAPTURE [--chip C] [--bus B] [--pin ROLE=SIGNAL]... [--save OUT.vec] [OPTION]...",
    .summary = "Checks a simulation dump or a logic-analyser capture, and shows the glass.",
    .details = "CAPTURE is a VCD, an FST, a sigrok .sr, a CSV of levels or volts, a SPICE raw\n"
               "file, a protocol analyser's table, a log of bytes or a start-up in C; \"-\" is\n"
               "standard input. The chip, the bus, the pins and the panel are inferred where they\n"
               "are not given. Where the capture does not tell them, the exit status is 2.\n"
               "\n"
               "Roles: cs dc res sclk sdin scl sda e rw wr rd d d0..d7 sa0 cl vdd vcc vbat\n"
               "  --pin sclk=tb.dut.sck     a full name, or its end\n"
               "  --pin 'dc=Channel 2'\n"
               "  --pin cs=0                a tie\n"
               "  --pin 'res=~rst'          an inverted signal\n"
               "  --pin 'd=port[15:8]'      a bit select\n"
               "  --pin d=H,G,F,E,D,C,B,A   eight signals, from D7 to D0\n"
               "  --pin pc=tb.cpu.pc        a soft CPU's program counter, for --elf\n",
    .flags = flags,
    .takes_options = true,
    .min_operands = 1,
    .max_operands = 1,
    .run = run_check,
};
