#include "job/job.h"

#include "coverage/sampler.h"
#include "job/artifacts.h"
#include "job/comparisons.h"
#include "job/frames.h"
#include "job/paths.h"
#include "job/sequence.h"
#include "job/waiver_file.h"
#include "report/evidence.h"
#include "report/log.h"
#include "report/terminal.h"
#include "wave/probe.h"
#include "wave/wave_file.h"

#include <stdlib.h>
#include <string.h>

struct ocs_job {
    ocs_job_config config;
    ocs_job_paths paths;
    ocs_waivers *waivers;
    ocs_session *session;

    /* Observers. Each is attached only if an output needs it. */
    ocs_trace trace;
    ocs_frames frames;
    ocs_signals signals;
    ocs_probe probe;
    ocs_wave_file wave;
    ocs_recorder *recorder;
    ocs_digest digest;
    ocs_comparisons comparisons;
    ocs_sampler *sampler;
    ocs_log *log;
    ocs_sequence *sequence;

    ocs_image expected, frame, picture;
    ocs_image shown; /* the picture, or its brightness */
    ocs_image glass; /* the same, but through the inferred glass if no panel is named */
    ocs_image wear;
    ocs_time longest_lit; /* the time that its 255 stands for */
    ocs_diagnosis diagnosis;
    ocs_image other_picture; /* of the diagnosis's other reading */
    /* The first two pictures that differed, or else those of --expect; or NULL. */
    const ocs_image *compared, *compared_with;
};

static ocs_view shown_view(const ocs_job *job) {
    return job->config.options->brightness ? OCS_VIEW_BRIGHTNESS : OCS_VIEW_PICTURE;
}

static bool traces(const ocs_job *job) {
    return job->config.options->trace && job->config.out != NULL;
}

static bool attach_waves(ocs_job *job, ocs_error *error) {
    const ocs_options *options = job->config.options;
    ocs_signals_init(&job->signals, ocs_session_setup(job->session));
    if (options->wave != NULL) {
        if (!ocs_wave_file_open(&job->wave, job->paths.wave, &job->signals, error)) {
            return false;
        }
        ocs_probe_attach(&job->probe, job->session, &job->signals, job->wave.sink);
    }
    if (options->html == NULL && options->artifacts == NULL) {
        return true;
    }
    job->recorder = ocs_recorder_attach(job->session, &job->signals);
    return job->recorder != NULL || ocs_fail_memory(error);
}

/* The report repeats them all, with their counts. Those raised by the ending stand there alone. */
static void print_at_once(void *context, const ocs_session *session,
                          const ocs_finding_group *group) {
    ocs_job *job = context;
    const ocs_job_config *config = &job->config;
    bool is_wanted = config->options->quiet ? ocs_group_fails(group, config->options->strict)
                                            : group->excuse == OCS_EXCUSE_NONE;
    if (is_wanted && ocs_session_is_running(session)) {
        ocs_print_new_finding(config->news, config->name, group,
                              ocs_is_colour_terminal(config->news));
        fflush(config->news);
    }
}

static bool attach_scoreboards(ocs_job *job, ocs_error *error) {
    const ocs_options *options = job->config.options;
    if (options->expect_frames != NULL) {
        job->sequence =
            ocs_sequence_attach(job->session, job->paths.expect_frames, options->brightness, error);
        if (job->sequence == NULL) {
            return false;
        }
    }
    return options->log == NULL ||
           (job->log = ocs_log_attach(job->session, job->paths.log, job->config.name, error));
}

static bool prepare(ocs_job *job, ocs_error *error) {
    const ocs_options *options = job->config.options;
    if (options->at_count != 0 && options->frames == NULL && options->expect_frames == NULL) {
        return ocs_fail(error, "--at needs --frames FOLDER, to put its frames in");
    }
    unsigned max_level = ocs_setup_max_level(job->config.setup);
    if (!ocs_job_paths_init(&job->paths, &job->config, error) ||
        (options->expect && !ocs_image_load(&job->expected, job->paths.expect, max_level, error))) {
        return false;
    }
    ocs_setup setup = *job->config.setup;
    if (options->waivers &&
        !(setup.waivers = job->waivers = ocs_waivers_load(options->waivers, error))) {
        return false;
    }
    job->session = ocs_session_open(&setup, error);
    if (job->session == NULL || !attach_scoreboards(job, error) || !attach_waves(job, error)) {
        return false;
    }
    if (job->config.diagnose && !ocs_session_keep_opening(job->session, OCS_DIAGNOSED_EDGES)) {
        return ocs_fail_memory(error);
    }
    if (traces(job)) {
        ocs_trace_attach(&job->trace, job->session,
                         (ocs_trace_sink){.take = ocs_trace_print, .context = job->config.out});
    }
    ocs_comparisons_attach(&job->comparisons, job->session, options->claims);
    if (job->config.news != NULL) {
        ocs_session_observe(job->session, (ocs_observer){.context = job, .finding = print_at_once});
    }
    if (options->html != NULL) {
        ocs_digest_attach(&job->digest, job->session);
    }
    if (options->coverage != NULL && (job->sampler = ocs_sampler_attach(job->session)) == NULL) {
        return ocs_fail_memory(error);
    }
    return ocs_frames_attach(&job->frames, job->session, &job->paths, options, error);
}

FILE *ocs_job_text_stream(const ocs_options *options) {
    bool is_taken = ocs_outfile_is_stdout(options->json) || ocs_outfile_is_stdout(options->junit) ||
                    ocs_outfile_is_stdout(options->html) || ocs_outfile_is_stdout(options->wave) ||
                    ocs_outfile_is_stdout(options->write_waivers) ||
                    ocs_outfile_is_stdout(options->coverage) || ocs_outfile_is_stdout(options->log);
    return is_taken ? stderr : stdout;
}

ocs_job *ocs_job_open(const ocs_job_config *config, ocs_error *error) {
    ocs_job *job = calloc(1, sizeof *job);
    if (job == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    job->config = *config;
    job->config.out = config->out == stdout ? ocs_job_text_stream(config->options) : config->out;
    job->config.news = config->news == stdout ? ocs_job_text_stream(config->options) : config->news;
    if (!prepare(job, error)) {
        ocs_job_abort(job);
        return NULL;
    }
    return job;
}

ocs_session *ocs_job_session(ocs_job *job) {
    return job->session;
}

void ocs_job_abort(ocs_job *job) {
    if (job == NULL) {
        return;
    }
    if (job->session != NULL) {
        ocs_session_close(job->session);
    }
    ocs_frames_free(&job->frames);
    ocs_comparisons_free(&job->comparisons);
    ocs_wave_file_discard(&job->wave);
    ocs_recorder_free(job->recorder);
    ocs_sampler_free(job->sampler);
    ocs_log_discard(job->log);
    ocs_sequence_free(job->sequence);
    free(job->waivers);
    free(job);
}

/* A run that was left early has failed already, and its picture is not the one that was meant. */
static bool can_judge_pictures(const ocs_job *job) {
    return ocs_session_verdict(job->session) != OCS_VERDICT_MISMATCH &&
           !ocs_ending_is_early(ocs_session_ending(job->session));
}

static bool judges_picture(const ocs_job *job) {
    return job->config.options->expect != NULL && can_judge_pictures(job);
}

/* Each picture costs a scan of the RTL, so only those that an output needs are taken. */
static void take_pictures(ocs_job *job) {
    const ocs_options *options = job->config.options;
    ocs_session *session = job->session;
    if (judges_picture(job)) {
        ocs_session_set_line(session, 0);
        ocs_session_expect_picture(session, &job->expected, job->paths.expect);
    }
    if (options->frame != NULL || options->artifacts != NULL) {
        ocs_session_image(session, OCS_VIEW_FRAME, &job->frame);
    }
    if (options->picture != NULL || options->artifacts != NULL) {
        ocs_session_image(session, shown_view(job), &job->shown);
    }
    if (options->wear != NULL) {
        job->longest_lit = ocs_session_wear(session, &job->wear);
    }
    if (options->show || options->html != NULL) {
        ocs_session_look(session,
                         (ocs_look){.infers_panel = true, .is_brightness = options->brightness},
                         &job->glass);
    }
    if (job->comparisons.failures != NULL) {
        job->compared = &job->comparisons.failures->actual;
        job->compared_with = &job->comparisons.failures->expected;
    } else if (judges_picture(job)) {
        ocs_session_image(session, OCS_VIEW_PICTURE, &job->picture);
        ocs_session_round_picture(session, &job->picture, &job->expected);
        job->compared = &job->picture;
        job->compared_with = &job->expected;
    }
}

/* Those that nobody asked for are saved only if the verdict can say where, and may fail unsaid. */
static bool save_differences(const ocs_job *job, ocs_outcome *outcome, ocs_error *error) {
    const ocs_job_paths *paths = &job->paths;
    if (job->config.options->diff == NULL) {
        ocs_error unsaid;
        if (job->config.out != NULL && paths->default_diff[0] != '\0') {
            ocs_comparisons_save(&job->comparisons, paths->default_diff, true, outcome, &unsaid);
        }
        return true;
    }
    if (job->comparisons.failures != NULL || job->compared == NULL) {
        return ocs_comparisons_save(&job->comparisons, paths->diff, false, outcome, error);
    }
    /* The pictures are equal, and --diff shows that. */
    return ocs_image_save_difference(job->compared, job->compared_with, paths->diff, error) &&
           ((outcome->difference = strdup(paths->diff)) != NULL || ocs_fail_memory(error));
}

static bool save_pictures(ocs_job *job, ocs_error *error) {
    const ocs_options *options = job->config.options;
    return ocs_frames_commit(&job->frames, job->session, error) &&
           (options->frame == NULL || ocs_image_save(&job->frame, job->paths.frame, error)) &&
           (options->wear == NULL || ocs_image_save(&job->wear, job->paths.wear, error)) &&
           (options->picture == NULL || ocs_image_save(&job->shown, job->paths.picture, error));
}

static bool save_log(ocs_job *job, ocs_error *error) {
    ocs_log *log = job->log;
    job->log = NULL;
    return log == NULL || ocs_log_commit(log, error);
}

/* Where a run is interrupted is chance, so its picture must not replace a stored one. */
static bool save_files(ocs_job *job, ocs_outcome *outcome, ocs_error *error) {
    return (outcome->ending == OCS_ENDED_INTERRUPTED || save_pictures(job, error)) &&
           (job->config.options->wave == NULL ||
            ocs_wave_file_commit(&job->wave, ocs_probe_finish(&job->probe, job->session), error)) &&
           save_log(job, error) && save_differences(job, outcome, error);
}

static bool explain(ocs_job *job, ocs_outcome *outcome, ocs_error *error) {
    const ocs_options *options = job->config.options;
    const ocs_image *picture = job->compared ? job->compared : &job->shown;
    if (job->recorder != NULL && !ocs_recorder_finish(job->recorder, job->session)) {
        return ocs_fail_memory(error);
    }
    if (options->html != NULL) {
        ocs_digest_finish(&job->digest);
        ocs_evidence_pictures pictures = {
            job->compared ? job->compared : &job->glass, job->compared_with,
            job->compared && outcome->panel.width == 0 ? &job->glass : NULL,
            job->diagnosis.other_reading[0] ? &job->other_picture : NULL,
            job->comparisons.failures};
        outcome->evidence = ocs_evidence_gather(&outcome->findings, pictures, job->recorder,
                                                &job->signals, &job->digest);
        if (outcome->evidence == NULL) {
            return ocs_fail_memory(error);
        }
    }
    ocs_artifacts artifacts = {&job->frame,        picture,
                               job->compared_with, job->comparisons.failures,
                               job->recorder,      &job->signals};
    return options->artifacts == NULL || outcome->verdict == OCS_VERDICT_PASS ||
           ocs_artifacts_save(&artifacts, options->artifacts, outcome, error);
}

static bool shows_inferred_glass(const ocs_job *job) {
    const ocs_options *options = job->config.options;
    const ocs_setup *setup = job->config.setup;
    return setup->model.panel.width == 0 &&
           (setup->infers_panel || options->show || options->html || options->animation);
}

static void print_panel(const ocs_job *job, const ocs_outcome *outcome) {
    const ocs_options *options = job->config.options;
    FILE *out = job->config.out;
    if (shows_inferred_glass(job) && ocs_session_words(job->session) > 0) {
        ocs_print_inferred_glass(out, &outcome->glass);
        fputs(ocs_model_may_be_on(ocs_session_model(job->session)) &&
                      !outcome->assumptions.has[OCS_REG_DISPLAY_ON]
                  ? "\nThe input never switches the display on or off, so it is shown as if on.\n"
                  : "\n",
              out);
    }
    if (outcome->begins_late) {
        ocs_print_late_start(out, outcome);
        fputc('\n', out);
    }
    bool saves_picture =
        (options->picture || options->frames) && outcome->ending != OCS_ENDED_INTERRUPTED;
    bool compares = judges_picture(job) || (job->sequence != NULL && can_judge_pictures(job));
    if ((saves_picture || compares) && !job->config.setup->infers_panel &&
        outcome->glass_is_inferred) {
        fprintf(out,
                "No panel is named, so the picture that is %s is the frame at the chip's pins; "
                "--panel auto shows the glass.\n",
                saves_picture ? "saved" : "compared");
    }
}

static void print_outcome(const ocs_job *job, const ocs_outcome *outcome) {
    const ocs_options *options = job->config.options;
    FILE *out = job->config.out;
    if (out == NULL || (options->quiet && outcome->verdict == OCS_VERDICT_PASS)) {
        return;
    }
    bool colour = ocs_is_colour_terminal(out);
    if (options->show) {
        ocs_print_picture(out, &job->glass, colour);
    }
    print_panel(job, outcome);
    if (options->margins) {
        ocs_print_margins(out, outcome, colour);
    }
    if (outcome->has_power) {
        ocs_print_power(out, outcome);
    }
    if (options->wear != NULL && outcome->ending != OCS_ENDED_INTERRUPTED) {
        ocs_print_wear(out, job->paths.wear, job->longest_lit);
    }
    ocs_print_findings(out, outcome, colour);
    if (options->frames != NULL) {
        ocs_print_count(out, job->frames.saved, "frame");
        fputs(" saved in ", out);
        ocs_print_text(out, job->paths.frames, OCS_TEXT_LINE);
        fputc('\n', out);
    }
    if (job->sequence != NULL) {
        ocs_sequence_print_success(out, job->sequence);
    }
    ocs_print_verdict(out, outcome, colour);
}

/* NULL if out of memory. */
static ocs_outcome *conclude(ocs_job *job) {
    const ocs_job_config *config = &job->config;
    if (config->diagnose && !config->diagnose(job->session, &job->diagnosis, &job->other_picture)) {
        return NULL;
    }
    ocs_outcome *outcome =
        ocs_outcome_of(job->session, config->name, config->variant, config->command);
    if (outcome != NULL) {
        outcome->diagnosis = job->diagnosis;
        if ((outcome->has_power = config->options->current)) {
            outcome->power = ocs_session_power(job->session);
        }
        ocs_session_panel(job->session, (ocs_look){.infers_panel = shows_inferred_glass(job)},
                          &outcome->glass);
    }
    if (outcome != NULL && job->sampler != NULL &&
        (outcome->sample = ocs_sampler_finish(job->sampler, job->session)) == NULL) {
        ocs_outcome_free(outcome);
        return NULL;
    }
    return outcome;
}

ocs_outcome *ocs_job_close(ocs_job *job, ocs_error *error) {
    ocs_session_finish(job->session);
    if (job->sequence != NULL &&
        !(can_judge_pictures(job) ? ocs_sequence_judge(job->sequence, &job->comparisons, error)
                                  : ocs_sequence_check(job->sequence, error))) {
        ocs_job_abort(job);
        return NULL;
    }
    take_pictures(job);
    if (traces(job)) {
        ocs_trace_flush(&job->trace);
    }
    ocs_outcome *outcome = NULL;
    if (job->comparisons.has_error) {
        *error = job->comparisons.error;
    } else if ((outcome = conclude(job)) == NULL) {
        ocs_fail_memory(error);
    } else if (save_files(job, outcome, error) && explain(job, outcome, error)) {
        print_outcome(job, outcome);
    } else {
        ocs_outcome_free(outcome);
        outcome = NULL;
    }
    ocs_job_abort(job);
    return outcome;
}
