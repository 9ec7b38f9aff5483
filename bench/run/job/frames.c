#include "job/frames.h"

#include "support/outfile.h"
#include "support/path.h"

#include <inttypes.h>

static bool save_frame(void *context, const ocs_image *picture, ocs_time time, ocs_error *error) {
    ocs_frames *frames = context;
    ocs_path path;
    return ocs_path_format(path, error, "%s/%05u-%" PRId64 "ns.png", frames->folder,
                           frames->saved++, time / OCS_NS) &&
           ocs_claim_output(frames->claims, path, "frames", error) &&
           ocs_image_save(picture, path, error);
}

static bool animate(void *animation, const ocs_image *picture, ocs_time time, ocs_error *error) {
    (void)error;
    ocs_animation_add(animation, picture, time);
    return true;
}

static bool attach_series(ocs_frames *frames, ocs_session *session, const ocs_options *options,
                          ocs_error *error) {
    ocs_look look = {.infers_panel = ocs_session_setup(session)->infers_panel,
                     .is_brightness = options->brightness};
    unsigned moments = OCS_REEL_CHOSEN | (options->at_count == 0 ? OCS_REEL_CHANGES : 0);
    return ocs_make_folder(frames->folder, error) &&
           ocs_reel_attach(
               &frames->series, session, look, moments,
               (ocs_reel_sink){save_frame, frames, OCS_MAX_SAVED_FRAMES, frames->folder}, error);
}

static bool attach_film(ocs_frames *frames, ocs_session *session, const char *path,
                        const ocs_options *options, ocs_error *error) {
    if (!ocs_path_has_ending(path, ".gif")) {
        return ocs_fail(error, "%s: an animation's name must end in .gif", path);
    }
    frames->animation = ocs_animation_open(path, error);
    return frames->animation &&
           ocs_reel_attach(&frames->film, session,
                           (ocs_look){.infers_panel = true, .is_brightness = options->brightness},
                           OCS_REEL_CHANGES,
                           (ocs_reel_sink){animate, frames->animation, UINT_MAX, path}, error);
}

bool ocs_frames_attach(ocs_frames *frames, ocs_session *session, const ocs_job_paths *paths,
                       const ocs_options *options, ocs_error *error) {
    frames->folder = paths->frames;
    frames->claims = options->claims;
    ocs_session_watch(session, options->at, options->at_count,
                      options->animation || options->expect_frames ||
                          (options->frames && options->at_count == 0));
    return (!options->frames || attach_series(frames, session, options, error)) &&
           (!options->animation || attach_film(frames, session, paths->animation, options, error));
}

bool ocs_frames_commit(ocs_frames *frames, ocs_session *session, ocs_error *error) {
    if (frames->animation && frames->film.count == 0) {
        ocs_reel_take(&frames->film, session); /* the glass stayed dark */
    }
    if (!ocs_reel_finish(&frames->series, session, error) ||
        !ocs_reel_finish(&frames->film, session, error)) {
        return false;
    }
    ocs_animation *animation = frames->animation;
    frames->animation = NULL;
    return !animation || ocs_animation_commit(animation, ocs_session_time(session), error);
}

void ocs_frames_free(ocs_frames *frames) {
    ocs_reel_free(&frames->series);
    ocs_reel_free(&frames->film);
    ocs_animation_discard(frames->animation);
}
