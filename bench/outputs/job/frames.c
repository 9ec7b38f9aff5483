#include "job/frames.h"

#include "job/paths.h"
#include "support/outfile.h"

#include <inttypes.h>

static bool save_frame(ocs_frames *frames, ocs_session *session) {
    if (frames->count == OCS_MAX_SAVED_FRAMES) {
        return ocs_fail(&frames->error, "%s: more than %d frames; choose some with --at",
                        frames->folder, OCS_MAX_SAVED_FRAMES);
    }
    ocs_image image;
    ocs_session_image(session, frames->view, &image);
    ocs_path path;
    return ocs_path_format(path, &frames->error, "%s/%05u-%" PRId64 "ns.png", frames->folder,
                           frames->count++, ocs_session_time(session) / OCS_NS) &&
           ocs_image_save(&image, path, &frames->error);
}

static void on_frame(void *context, ocs_session *session) {
    ocs_frames *frames = context;
    frames->failed = frames->failed || !save_frame(frames, session);
}

bool ocs_frames_attach(ocs_frames *frames, ocs_session *session, const char *folder, ocs_view view,
                       const ocs_options *options, ocs_error *error) {
    *frames = (ocs_frames){.folder = folder, .view = view};
    ocs_session_observe(session, (ocs_observer){.context = frames, .frame = on_frame});
    ocs_session_watch(session, options->at, options->at_count, options->at_count == 0);
    return ocs_make_folder(folder, error);
}
