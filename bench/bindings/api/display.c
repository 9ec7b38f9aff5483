/* The life of a display, and how its calls fail. */
#include "api/display.h"
#include "diagnosis/diagnose.h"

#include <stdarg.h>
#include <stdlib.h>

/* Keeps that finding apart from the caller's own of the same rule. */
#define REFUSAL_SUBJECT UINT16_MAX

_Static_assert(OCS_RUN_FAIL == (int)OCS_VERDICT_FAIL &&
                   OCS_RUN_MISMATCH == (int)OCS_VERDICT_MISMATCH,
               "verdicts cross the API unchanged");
_Static_assert(OCS_END_LIMIT == (int)OCS_ENDED_LIMIT && OCS_END_STOPPED == (int)OCS_ENDED_STOPPED &&
                   OCS_END_CRASHED == (int)OCS_ENDED_CRASHED &&
                   OCS_END_INTERRUPTED == (int)OCS_ENDED_INTERRUPTED,
               "endings cross the API unchanged");

const char *ocs_library_version(void) {
    return OCS_LIBRARY_VERSION;
}

const char *ocs_status_text(int status) {
    static const char *const texts[] = {
        [-OCS_OK] = "success",
        [-OCS_E_ARGUMENT] = "bad argument",
        [-OCS_E_OPTION] = "bad chip, bus or option",
        [-OCS_E_MEMORY] = "out of memory",
        [-OCS_E_FILE] = "a file could not be read or written",
        [-OCS_E_BUS] = "the call is for another bus",
        [-OCS_E_STATE] = "the call does not fit the state of the run",
        [-OCS_E_TIME] = "time is out of range",
        [-OCS_E_NACK] = "not acknowledged",
        [-OCS_E_MISMATCH] = "the two models disagree",
        [-OCS_E_DIFFERENT] = "the picture is not the expected one",
        [-OCS_E_STOPPED] = "the run has stopped",
    };
    return status <= 0 && status > -(int)OCS_COUNT_OF(texts) ? texts[-status] : "unknown status";
}

const char *ocs_severity_text(int severity) {
    return severity >= OCS_NOTE && severity <= OCS_ERROR ? ocs_severity_name((ocs_severity)severity)
                                                         : "";
}

ocs_status ocs_api_fail(ocs_display *display, ocs_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(display->message.text, sizeof display->message.text, format, arguments);
    va_end(arguments);
    return status;
}

ocs_status ocs_api_spoil(ocs_display *display, ocs_status status) {
    if (!display->is_unusable) {
        display->is_unusable = true;
        display->unusable_cause = display->message;
    }
    return status;
}

ocs_status ocs_api_check_open(const ocs_display *display) {
    return display ? display->open_status : OCS_E_ARGUMENT;
}

ocs_status ocs_api_check_running(ocs_display *display) {
    ocs_status status = ocs_api_check_open(display);
    if (status == OCS_OK && display->is_finished) {
        return ocs_display_ending(display) == OCS_END_INTERRUPTED
                   ? ocs_api_fail(display, OCS_E_STOPPED, "the run was interrupted")
                   : ocs_api_fail(display, OCS_E_STATE, "the run has finished");
    }
    return status;
}

static ocs_status start(ocs_display *display) {
    ocs_job_config config = {.options = &display->options,
                             .setup = &display->setup,
                             .name = display->name,
                             .stem = display->stem[0] ? display->stem : NULL,
                             .command = display->command,
                             .out = display->report,
                             .diagnose = ocs_diagnose,
                             .news = display->news};
    ocs_status status = display->elf ? ocs_api_open_cpu(display) : OCS_OK;
    if (status != OCS_OK) {
        return status;
    }
    display->job = ocs_job_open(&config, &display->message);
    if (!display->job) {
        return OCS_E_FILE;
    }
    display->session = ocs_job_session(display->job);
    if (display->cpu) {
        ocs_soft_cpu_attach(display->cpu, display->session);
    }
    display->pins = ocs_setup_idle_pins(&display->setup);
    if (display->catches_signals && !ocs_api_catch_signals(display)) {
        return ocs_api_fail(display, OCS_E_MEMORY, "no thread can be started to catch signals");
    }
    return OCS_OK;
}

ocs_status ocs_api_open(ocs_display **result, const char *chip, const char *bus,
                        const char *const *options, const char *folder, ocs_claims *claims) {
    if (!result) {
        return OCS_E_ARGUMENT;
    }
    ocs_display *display = *result = calloc(1, sizeof *display);
    if (display) {
        display->report = open_memstream(&display->report_text, &display->report_size);
        display->news = open_memstream(&display->news_text, &display->news_size);
        display->options.claims = claims ? claims : (display->own_claims = ocs_claims_open());
    }
    if (!display || !display->report || !display->news || !display->options.claims) {
        ocs_display_close(display);
        *result = NULL;
        return OCS_E_MEMORY;
    }
    display->name = "display";
    ocs_status status = ocs_api_configure(display, chip, bus, options, folder);
    display->open_status = status == OCS_OK ? start(display) : status;
    return display->open_status == OCS_OK ? OCS_OK : ocs_api_spoil(display, display->open_status);
}

ocs_status ocs_display_open(ocs_display **display, const char *chip, const char *bus,
                            const char *const *options) {
    ocs_path folder;
    ocs_api_working_folder(folder);
    return ocs_api_open(display, chip, bus, options, folder, NULL);
}

static void close_job(ocs_display *display) {
    ocs_session *session = display->session;
    ocs_api_flush_wires(display);
    ocs_api_begin(display);
    if (display->master) {
        ocs_master_drain(display->master);
        display->time = ocs_session_time(session);
    }
    ocs_session_host_ended(session);
    if (display->is_unusable) {
        ocs_session_report(session, OCS_RULE_EXPECT_STATE, REFUSAL_SUBJECT,
                           "a call was refused: %s", display->unusable_cause.text);
    }
    if (display->cpu) {
        ocs_soft_cpu_finish(display->cpu);
    }
    ocs_session_finish(session);
    ocs_api_keep_results(display);
    ocs_master_close(display->master);
    display->outcome = ocs_job_close(display->job, &display->message);
    display->master = NULL;
    display->job = NULL;
    display->session = NULL;
}

/* For a failure that the job's own report does not show. */
static void give_up(ocs_display *display) {
    ocs_api_spoil(display, OCS_E_FILE);
    fprintf(display->report, "%s: %s\n", display->name, display->message.text);
}

static void take_back(ocs_display *display) {
    void (*release)(ocs_display *) = display->release;
    display->release = NULL;
    if (release) {
        release(display);
    }
}

void ocs_api_end_run(ocs_display *display) {
    /* An interrupted run may be ended by the thread that catches signals, while its host runs on.
     */
    if (ocs_display_ending(display) != OCS_END_INTERRUPTED) {
        take_back(display);
    }
    if (display->job) {
        close_job(display);
    }
    display->is_finished = true;
    if (!display->outcome) {
        give_up(display);
        display->outcome = ocs_outcome_unusable(display->name, display->message.text);
    }
}

ocs_status ocs_display_cut_off(ocs_display *display) {
    OCS_API_LOCK(display);
    ocs_status status = ocs_api_check_running(display);
    if (status == OCS_OK) {
        ocs_session_cut_off(display->session);
    }
    return status;
}

ocs_status ocs_display_end(ocs_display *display, int ending, const char *message) {
    OCS_API_LOCK(display);
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    bool is_failure = ending == OCS_END_CRASHED || ending == OCS_END_INTERRUPTED;
    if (is_failure ? message == NULL : ending != OCS_END_LIMIT) {
        ocs_api_fail(display, OCS_E_ARGUMENT, "%s: an argument is NULL or out of range", __func__);
        return ocs_api_spoil(display, OCS_E_ARGUMENT);
    }
    /* The traffic so far is judged first, and the ending itself stands in the report alone. */
    ocs_api_flush_wires(display);
    ocs_api_begin(display);
    ocs_session_host_ended(display->session);
    if (ending == OCS_END_CRASHED) {
        ocs_session_crash(display->session, message);
    } else if (ending == OCS_END_INTERRUPTED) {
        ocs_session_interrupt(display->session, message);
    } else {
        ocs_session_reach_limit(display->session);
    }
    return OCS_OK;
}

int ocs_display_ending(const ocs_display *display) {
    OCS_API_LOCK(display);
    if (display && display->session) {
        return (int)ocs_session_ending(display->session);
    }
    return display && display->outcome ? (int)display->outcome->ending : OCS_END_FINISHED;
}

int ocs_display_finish(ocs_display *display) {
    OCS_API_LOCK(display);
    if (display && !display->is_finished) {
        ocs_api_end_run(display);
        if (display->outcome && !ocs_reports_write(&display->options, &display->outcome, 1,
                                                   display->report, &display->message)) {
            give_up(display);
        }
        ocs_api_release_signals(display);
    }
    if (display && display->is_unusable) {
        display->message = display->unusable_cause;
    }
    return ocs_display_verdict(display);
}

int ocs_display_verdict(const ocs_display *display) {
    OCS_API_LOCK(display);
    if (!display || display->is_unusable) {
        return OCS_RUN_UNUSABLE;
    }
    return (int)(display->session ? ocs_session_verdict(display->session)
                                  : ocs_outcome_verdict(display->outcome));
}

void ocs_display_close(ocs_display *display) {
    if (!display) {
        return;
    }
    ocs_api_release_signals(display);
    take_back(display);
    ocs_master_close(display->master);
    ocs_job_abort(display->job);
    ocs_soft_cpu_close(display->cpu);
    ocs_outcome_free(display->outcome);
    ocs_claims_close(display->own_claims);
    if (display->report) {
        fclose(display->report);
    }
    if (display->news) {
        fclose(display->news);
    }
    free(display->report_text);
    free(display->news_text);
    free(display->strings);
    free(display->wires);
    free(display);
}

const char *ocs_display_message(const ocs_display *display) {
    return display ? display->message.text : "";
}

const char *ocs_display_report(ocs_display *display) {
    OCS_API_LOCK(display);
    return display && fflush(display->report) == 0 ? display->report_text : "";
}

const char *ocs_display_news(ocs_display *display) {
    OCS_API_LOCK(display);
    if (!display || fflush(display->report) != 0) {
        return "";
    }
    if (display->report_told < display->report_size) {
        fputs(display->report_text + display->report_told, display->news);
        display->report_told = display->report_size;
        fflush(display->news);
    }
    size_t told = display->news_told;
    display->news_told = display->news_size;
    return told < display->news_size ? display->news_text + told : "";
}
