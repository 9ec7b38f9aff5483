#include "random/showcase.h"

#include "job/paths.h"
#include "random/crosscheck.h"
#include "support/outfile.h"

#include <inttypes.h>
#include <string.h>

typedef struct showcase {
    ocs_options options;
    ocs_path name, vector, wave, command;
} showcase;

static const char *if_each(const char *path) {
    return path != NULL && strstr(path, "{}") != NULL ? path : NULL;
}

static bool keep_only_patterns(ocs_options *options) {
    const char **paths[] = {&options->frame,     &options->picture, &options->expect,
                            &options->diff,      &options->wave,    &options->frames,
                            &options->animation, &options->log,     &options->expect_frames,
                            &options->wear};
    bool any = false;
    for (size_t i = 0; i < OCS_COUNT_OF(paths); i++) {
        *paths[i] = if_each(*paths[i]);
        any |= *paths[i] != NULL;
    }
    options->at_count = options->frames || options->expect_frames ? options->at_count : 0;
    options->show = options->margins = options->current = false;
    return any;
}

bool ocs_showcases_all(const ocs_regression *regression) {
    ocs_options options = *regression->options;
    return keep_only_patterns(&options) || options.trace || if_each(regression->save) != NULL;
}

static void choose_options(ocs_options *options, ocs_occasion occasion) {
    /* The traffic breaks rules on purpose. */
    for (unsigned rule = 0; rule < OCS_RULE_COUNT; rule++) {
        options->allowed[rule] |= !ocs_rule_is_testbenchs(rule);
    }
    if (occasion < OCS_LAST_OF_RUN) {
        keep_only_patterns(options);
    }
    if (occasion == OCS_ANY_EPISODE) {
        options->html = NULL;
    }
}

static bool name_run(showcase *s, const ocs_regression *regression, const ocs_ticket *ticket,
                     ocs_error *error) {
    const char *chip = ticket->pair.chip->name, *bus = ocs_bus_name(ticket->pair.bus);
    return ocs_path_format(s->name, error, "random-%s-%s-seed%" PRIu64 "-episode%" PRIu64, chip,
                           bus, regression->plan.seed, ticket->number) &&
           ocs_path_format(s->command, error,
                           "%s --chip %s --bus %s --seed %" PRIu64 " --count %" PRIu64
                           " --episode %" PRIu64,
                           regression->command, chip, bus, regression->plan.seed, ticket->share,
                           ticket->number);
}

/* What was not named goes in the artifacts folder, or else in the current one. */
static bool name_failure(showcase *s, ocs_error *error) {
    const char *folder = s->options.artifacts != NULL ? s->options.artifacts : "";
    const char *slash = folder[0] != '\0' ? "/" : "";
    s->options.claims =
        NULL; /* the run is named for the vector, which is no input but its output */
    s->options.wave = s->options.wave != NULL ? s->options.wave : s->wave;
    return (folder[0] == '\0' || ocs_make_folder(folder, error)) &&
           ocs_path_format(s->wave, error, "%s%s%s.vcd", folder, slash, s->name) &&
           (s->vector[0] != '\0' ||
            ocs_path_format(s->vector, error, "%s%s%s.vec", folder, slash, s->name));
}

/* Without the program's path, so that the file is the same on any machine. */
static bool save_vector(const showcase *s, const ocs_episode *episode, ocs_error *error) {
    ocs_path comment;
    return ocs_path_format(comment, error, "oledcosim%s", strstr(s->command, " random --")) &&
           ocs_episode_save(episode, comment, s->vector, error);
}

static ocs_outcome *play(ocs_episode *episode, ocs_job_config config, ocs_error *error) {
    ocs_vector *vector = ocs_episode_vector(episode, config.name, config.options, error);
    if (vector == NULL) {
        return NULL;
    }
    config.setup = ocs_vector_setup(vector);
    ocs_job *job = ocs_job_open(&config, error);
    ocs_outcome *outcome = NULL;
    ocs_crosscheck check;
    if (job != NULL) {
        ocs_crosscheck_attach(&check, ocs_job_session(job));
    }
    if (job != NULL && ocs_vector_play(vector, ocs_job_session(job), NULL, error)) {
        outcome = ocs_job_close(job, error);
    } else {
        ocs_job_abort(job);
    }
    ocs_vector_close(vector);
    return outcome;
}

ocs_outcome *ocs_showcase(const ocs_regression *regression, ocs_episode *episode,
                          const ocs_ticket *ticket, ocs_occasion occasion, ocs_error *error) {
    showcase s = {.options = *regression->options};
    const ocs_options *options = &s.options;
    bool failed = occasion == OCS_MISMATCH;
    const char *save = occasion >= OCS_LAST_OF_RUN ? regression->save : if_each(regression->save);
    choose_options(&s.options, occasion);
    if (!name_run(&s, regression, ticket, error) ||
        (save && !ocs_path_expand(s.vector, save, s.name, NULL, error)) ||
        (failed && !name_failure(&s, error)) ||
        ((save || failed) && !save_vector(&s, episode, error))) {
        return NULL;
    }
    bool prints = failed || options->trace || options->show || options->margins ||
                  options->current || options->expect || options->expect_frames;
    ocs_job_config config = {.options = options,
                             .name = failed ? s.vector : s.name,
                             .command = s.command,
                             .out = prints ? regression->out : NULL};
    ocs_outcome *outcome = play(episode, config, error);
    if (outcome != NULL && failed) {
        fprintf(regression->out, "Vector:   %s (%zu statements)\nWaveform: %s\nRepeat:   %s\n",
                s.vector, episode->count, options->wave, s.command);
    }
    return outcome;
}
