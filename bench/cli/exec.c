/* oledcosim exec: runs a Linux program against the chip. */
#include "cli/subcommand.h"
#include "diagnosis/diagnose.h"

#ifdef OCS_HAVE_EXEC

#include "capture/save/saver.h"
#include "job/paths.h"
#include "linux/linux.h"
#include "support/interrupt.h"
#include "support/outfile.h"
#include "support/parse.h"
#include "support/path.h"
#include "support/shell.h"

#include <stdlib.h>
#include <unistd.h>

static bool describe_board(const ocs_arguments *arguments, ocs_linux_board *board, ocs_setup *setup,
                           ocs_error *error) {
    *board = ocs_linux_default_board(setup->model.bus);
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (!ocs_linux_board_set(board, arguments->flags[i].name, arguments->flags[i].value,
                                 error)) {
            return false;
        }
    }
    return ocs_linux_board_set_up(board, setup, error);
}

/* A picture that is asked for after the limit must not be a stale one. */
static bool choose_limit(const ocs_arguments *arguments, ocs_time *limit, ocs_error *error) {
    const ocs_options *options = &arguments->options;
    const char *text = ocs_arguments_value(arguments, "time");
    *limit = OCS_LINUX_LONGEST_RUN;
    if (text && !ocs_parse_time(text, limit, error)) {
        return ocs_fail_at(error, "--time", 0);
    }
    if (options->at_count > 0 && options->at[options->at_count - 1] > *limit) {
        *limit = options->at[options->at_count - 1];
    }
    return *limit <= OCS_LINUX_LONGEST_RUN ||
           ocs_fail(error, "a program runs for at most 26 days, by --time or --at");
}

/* The script, in `python3 app.py`. */
static const char *name_of(const ocs_arguments *arguments) {
    static const char *const endings[] = {".py", ".sh", ".js", ".pl", ".rb", ".lua", ".jar"};
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *word = arguments->operands[i];
        for (size_t j = 0; j < OCS_COUNT_OF(endings); j++) {
            if (ocs_path_has_ending(word, endings[j]) && access(word, F_OK) == 0) {
                return word;
            }
        }
    }
    return arguments->operands[0];
}

/* The caller frees it; NULL if out of memory. */
static char *repeating_command(const ocs_arguments *arguments) {
    char *flags = ocs_arguments_command(arguments, NULL), *text = NULL;
    size_t size = 0;
    FILE *out = flags ? open_memstream(&text, &size) : NULL;
    if (out) {
        fprintf(out, "%s --", flags);
        for (size_t i = 0; i < arguments->operand_count; i++) {
            fputc(' ', out);
            ocs_print_for_shell(out, arguments->operands[i]);
        }
        fclose(out);
    }
    free(flags);
    return text;
}

static void print_summary(FILE *out, const ocs_linux_summary *summary) {
    char time[OCS_TIME_TEXT_SIZE];
    fprintf(out, "The program %s after %s.\n%s", summary->ending,
            ocs_time_text(summary->time / OCS_US * OCS_US, time, sizeof time), summary->remarks);
    if (summary->dark_since > 0) {
        fprintf(out,
                "It switched the display off at %s, so the last picture is dark. An earlier --time "
                "or --at shows what it drew.\n",
                ocs_time_text(summary->dark_since / OCS_US * OCS_US, time, sizeof time));
    }
}

/* What the job borrows. */
typedef struct plan {
    ocs_setup setup;
    ocs_linux_board board;
    ocs_linux_program program;
    ocs_linux_summary summary;
    char *command;
    ocs_path save;    /* empty without --save */
    ocs_saver *saver; /* or NULL */
} plan;

static bool save_traffic(const ocs_arguments *arguments, ocs_saver *saver, ocs_session *session,
                         FILE *out, ocs_error *error) {
    ocs_session_finish(session);
    return ocs_saver_commit(saver, arguments->options.quiet ? NULL : out, error);
}

/* The job, with the program run on it; or NULL. */
static ocs_job *execute(const ocs_arguments *arguments, plan *p, ocs_error *error) {
    const char *save = ocs_arguments_value(arguments, "save");
    FILE *out = ocs_outfile_is_stdout(save) ? stderr : ocs_job_text_stream(&arguments->options);
    ocs_linux_config config = {.program = &p->program, .board = &p->board, .output = fileno(out)};
    if (!ocs_options_setup(&arguments->options, &p->setup, error) ||
        !ocs_name_saved_vector(arguments, name_of(arguments), p->save, error) ||
        !describe_board(arguments, &p->board, &p->setup, error) ||
        !choose_limit(arguments, &config.limit, error) ||
        !ocs_linux_program_find(&p->program, (char *const *)arguments->operands, error)) {
        return NULL;
    }
    ocs_job_config job_config = {.options = &arguments->options,
                                 .diagnose = ocs_diagnose,
                                 .setup = &p->setup,
                                 .name = name_of(arguments),
                                 .command = p->command,
                                 .out = out,
                                 .news = out};
    setvbuf(stdout, NULL, _IOLBF, 0); /* the program's lines come between those of --trace */
    ocs_job *job = ocs_job_open(&job_config, error);
    ocs_interrupt_hold(NULL);
    ocs_session *session = job ? ocs_job_session(job) : NULL;
    bool has_run = job && (!save || (p->saver = ocs_saver_open(p->save, session, error))) &&
                   ocs_linux_run(&config, session, &p->summary, error);
    if (has_run && !arguments->options.quiet) {
        print_summary(out, &p->summary);
    }
    if (!has_run || (save && !save_traffic(arguments, p->saver, session, out, error))) {
        ocs_job_abort(job);
        return NULL;
    }
    return job;
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    plan p = {.command = repeating_command(arguments)};
    ocs_job *job = execute(arguments, &p, error);
    ocs_verdict verdict = ocs_conclude(arguments, name_of(arguments), job, error);
    ocs_saver_close(p.saver);
    ocs_linux_board_free(&p.board);
    free(p.command);
    return verdict;
}

#else

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    (void)arguments;
    ocs_fail(error, "this oledcosim was built without exec, which needs 64-bit, little-endian "
                    "Linux with glibc 2.34 and the headers of kernel 5.19");
    return OCS_VERDICT_UNUSABLE;
}

#endif

static const ocs_flag flags[] = {
    {"pin", OCS_FLAG_VALUE, "ROLE=LINE",
     "wire a pin to a GPIO line: dc=24, res=gpiochip1:25; cs=0 ties it"},
    {"input", OCS_FLAG_VALUE, "LINE=LEVEL[@TIME]",
     "drive another GPIO line with 0, 1, z or press: 17=press@2s"},
    {"date", OCS_FLAG_VALUE, "DATE", "the date at power-up, as in 2030-01-02T03:04:05Z (now)"},
    {"save", OCS_FLAG_RUN_OUTPUT, "OUT.vec", "write the traffic as a vector"},
    {"board", OCS_FLAG_VALUE, "NAME",
     "what the program runs on: pi4, or generic for this machine's identity (pi4)"},
    {"time", OCS_FLAG_VALUE, "TIME",
     "end the program at the first pause in traffic after this time"},
    {"node", OCS_FLAG_VALUE, "DEVICE",
     "the one /dev/i2c-N or /dev/spidevB.C that the display is on (any)"},
    {"device", OCS_FLAG_VALUE, "ADDR[=BYTE]",
     "acknowledge another I2C address, and answer its reads (FF)"},
    {"i2c-clock", OCS_FLAG_VALUE, "F", "the I2C adapter's clock (100kHz)"},
    {"spidev-bufsiz", OCS_FLAG_VALUE, "N", "the most bytes in one SPI message (4096)"},
    {0},
};

const ocs_subcommand ocs_exec_subcommand = {
    .name = "exec",
    .usage = "--chip C --bus B [--pin ROLE=LINE]... -- COMMAND...",
    .summary = "Runs a Raspberry Pi or other Linux program, with its I2C, SPI and GPIO devices "
               "wired to the chip.",
    .details = "The program must be dynamically linked. It and its children share one display,\n"
               "and open no real bus or GPIO device. Sleeps take simulated time. A signal that\n"
               "kills the program fails the run, and so does an exit status other than 0.\n",
    .flags = flags,
    .takes_options = true,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run,
};
