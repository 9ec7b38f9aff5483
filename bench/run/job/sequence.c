#include "job/sequence.h"

#include "job/picture_folder.h"
#include "job/reel.h"
#include "lockstep/panel.h"
#include "report/text.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Lets a message say that a picture came out of turn. No verdict rests on a checksum. */
typedef struct sighting {
    uint64_t checksum;
    size_t index;      /* in the folder */
    ocs_time shown_at; /* last; or OCS_NEVER */
} sighting;

struct ocs_sequence {
    ocs_session *session;
    ocs_picture_folder folder;
    unsigned max_level;
    sighting *sightings; /* one for each picture, in the order of their checksums */
    ocs_reel reel;
    bool has_begun, is_judged;
    uint8_t column; /* the pointer before the latest word */
    bool was_writing;

    size_t next; /* the picture that is awaited */
    ocs_image awaited;
    ocs_time awaited_since;
    ocs_time glimpsed_at; /* when it was last there between two refreshes; or OCS_NEVER */

    /* Of the pictures since then. The one that was there already is the last resort. */
    ocs_image nearest;
    ocs_time nearest_at;
    unsigned nearest_distance;
    uint64_t standing_checksum;
    bool has_changed;
};

static size_t area_of(const ocs_image *picture) {
    return (size_t)picture->width * picture->height;
}

static uint64_t checksum_of(const ocs_image *picture) {
    uInt size = (uInt)area_of(picture);
    return (uint64_t)crc32(picture->width, picture->levels, size) << 32 |
           adler32(1, picture->levels, size);
}

static int by_checksum(const void *one, const void *other) {
    uint64_t first = ((const sighting *)one)->checksum,
             second = ((const sighting *)other)->checksum;
    return (first > second) - (first < second);
}

/* Equal pictures share one. NULL if the folder has no such picture. */
static sighting *sighting_of(const ocs_sequence *sequence, uint64_t checksum) {
    return bsearch(&(sighting){.checksum = checksum}, sequence->sightings, sequence->folder.count,
                   sizeof(sighting), by_checksum);
}

static bool is_complete(const ocs_sequence *sequence) {
    return sequence->next == sequence->folder.count;
}

static bool is_awaited(const ocs_sequence *sequence, const ocs_image *picture) {
    const ocs_image *awaited = &sequence->awaited;
    return !is_complete(sequence) && picture->width == awaited->width &&
           picture->height == awaited->height &&
           memcmp(picture->levels, awaited->levels, area_of(picture)) == 0;
}

static bool load(ocs_sequence *sequence, size_t index, ocs_error *error) {
    return ocs_picture_folder_load(&sequence->folder, index, sequence->max_level,
                                   &sequence->awaited, error);
}

/* ---- Following the run ---- */

static void weigh(ocs_sequence *sequence, const ocs_image *picture, ocs_time time, bool is_first) {
    uint64_t checksum = checksum_of(picture);
    sighting *seen = sighting_of(sequence, checksum);
    if (seen != NULL) {
        seen->shown_at = time;
    }
    if (!is_first && checksum == sequence->standing_checksum) {
        return;
    }
    unsigned distance = ocs_image_compare(picture, &sequence->awaited).pixels;
    if (is_first || !sequence->has_changed || distance < sequence->nearest_distance) {
        sequence->nearest = *picture;
        sequence->nearest_at = time;
        sequence->nearest_distance = distance;
    }
    sequence->has_changed = !is_first;
    sequence->standing_checksum = is_first ? checksum : sequence->standing_checksum;
}

static const ocs_image *round_for_awaited(const ocs_sequence *sequence, const ocs_image *picture,
                                          ocs_image *rounded) {
    *rounded = *picture;
    ocs_session_round_picture(sequence->session, rounded, &sequence->awaited);
    return rounded;
}

/* One showing serves equal neighbours, since the picture is still there for the second. */
static bool follow(ocs_sequence *sequence, const ocs_image *picture, ocs_time time,
                   ocs_error *error) {
    bool is_first = !sequence->has_begun;
    sequence->has_begun = true;
    ocs_image rounded;
    while (is_awaited(sequence, round_for_awaited(sequence, picture, &rounded))) {
        sequence->next++;
        sequence->awaited_since = time;
        sequence->glimpsed_at = OCS_NEVER;
        is_first = true;
        if (!is_complete(sequence) && !load(sequence, sequence->next, error)) {
            return false;
        }
    }
    if (!is_complete(sequence)) {
        weigh(sequence, &rounded, time, is_first);
    }
    return true;
}

/* The glass is dark at first, but its size may be known only once a picture comes. */
static bool take(void *context, const ocs_image *picture, ocs_time time, ocs_error *error) {
    ocs_sequence *sequence = context;
    if (!sequence->has_begun) {
        ocs_image dark = {picture->width, picture->height, picture->max_level, {0}};
        if (!follow(sequence, &dark, 0, error)) {
            return false;
        }
    }
    return follow(sequence, picture, time, error);
}

/* Looks where a host may have finished a picture: at the end of a row, or of a run of data. */
static void glimpse(void *context, const ocs_session *session, unsigned events) {
    ocs_sequence *sequence = context;
    const ocs_controller *controller = &ocs_session_model(session)->controller;
    if (!(events & OCS_EVENT_WORD) || is_complete(sequence)) {
        return;
    }
    bool is_writing = controller->effect == OCS_EFFECT_RAM_WRITE;
    uint8_t column = controller->reg[OCS_REG_COLUMN];
    if (is_writing ? column < sequence->column : sequence->was_writing) {
        ocs_image picture;
        ocs_panel panel;
        picture.width = controller->chip->segs;
        picture.height = controller->chip->coms;
        picture.max_level = controller->chip->max_level;
        ocs_controller_frame(controller, picture.levels);
        ocs_session_panel(session, sequence->reel.look, &panel);
        ocs_panel_show(&panel, &picture);
        if (is_awaited(sequence, &picture)) {
            sequence->glimpsed_at = ocs_session_time(session);
        }
    }
    sequence->column = column;
    sequence->was_writing = is_writing;
}

static bool read_folder(ocs_sequence *sequence, const char *folder, ocs_error *error) {
    if (!ocs_picture_folder_list(&sequence->folder, folder, error)) {
        return false;
    }
    size_t count = sequence->folder.count;
    if ((sequence->sightings = calloc(count, sizeof(sighting))) == NULL) {
        return ocs_fail_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        if (!load(sequence, i, error)) {
            return false;
        }
        sequence->sightings[i] = (sighting){checksum_of(&sequence->awaited), i, OCS_NEVER};
    }
    qsort(sequence->sightings, count, sizeof(sighting), by_checksum);
    return load(sequence, 0, error);
}

ocs_sequence *ocs_sequence_attach(ocs_session *session, const char *folder, bool is_brightness,
                                  ocs_error *error) {
    const ocs_setup *setup = ocs_session_setup(session);
    ocs_sequence *sequence = calloc(1, sizeof *sequence);
    if (sequence == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    sequence->session = session;
    sequence->max_level = is_brightness ? UINT8_MAX : ocs_setup_max_level(setup);
    sequence->glimpsed_at = OCS_NEVER;
    if (!read_folder(sequence, folder, error) ||
        !ocs_reel_attach(
            &sequence->reel, session,
            (ocs_look){.infers_panel = setup->infers_panel, .is_brightness = is_brightness},
            OCS_REEL_CHOSEN | OCS_REEL_CHANGES, (ocs_reel_sink){take, sequence, UINT_MAX, folder},
            error)) {
        ocs_sequence_free(sequence);
        return NULL;
    }
    if (sequence->reel.spool == NULL && !is_brightness && setup->exposure == 0) {
        ocs_session_observe(session, (ocs_observer){.context = sequence, .event = glimpse});
    }
    return sequence;
}

/* ---- The verdict ---- */

static void tell_turn(const ocs_sequence *sequence, ocs_error *message) {
    const ocs_picture_folder *folder = &sequence->folder;
    const sighting *seen = sighting_of(sequence, checksum_of(&sequence->awaited));
    bool came_early = seen != NULL && seen->shown_at != OCS_NEVER;
    char time[OCS_TIME_TEXT_SIZE];
    ocs_fail(message, "%.60s (picture %zu of %zu) ",
             ocs_picture_folder_name(folder, sequence->next), sequence->next + 1, folder->count);
    if (came_early) {
        ocs_fail_more(message, "is out of order: it appears at %s, but not",
                      ocs_time_text(seen->shown_at, time, sizeof time));
    } else {
        ocs_fail_more(message, "never appears");
    }
    if (sequence->next > 0) {
        ocs_fail_more(message, " after %.60s, which came at %s",
                      ocs_picture_folder_name(folder, sequence->next - 1),
                      ocs_time_text(sequence->awaited_since, time, sizeof time));
    }
    if (sequence->glimpsed_at != OCS_NEVER) {
        ocs_fail_more(message, "; RAM held it at %s, but it changed before a refresh had shown it",
                      ocs_time_text(sequence->glimpsed_at, time, sizeof time));
    }
}

static void tell_nearest(const ocs_sequence *sequence, ocs_error *message) {
    const ocs_image *nearest = &sequence->nearest, *awaited = &sequence->awaited;
    ocs_image_difference difference = ocs_image_compare(nearest, awaited);
    char time[OCS_TIME_TEXT_SIZE], look[OCS_EXPLANATION_SIZE];
    if (!difference.same_size) {
        ocs_panel panel;
        ocs_session_panel(sequence->session, sequence->reel.look, &panel);
        ocs_fail_more(message, "; it is %ux%u, but the display's pictures are %ux%u%s",
                      awaited->width, awaited->height, nearest->width, nearest->height,
                      panel.width > 0 ? "" : " (no panel is named)");
        return;
    }
    const sighting *known = sighting_of(sequence, checksum_of(nearest));
    if (!sequence->has_changed) {
        ocs_fail_more(message, "; the glass %s, and",
                      sequence->next > 0 ? "never changes again" : "stays dark");
    } else {
        ocs_fail_more(message, "; the nearest is %.60s at %s, in which",
                      known != NULL ? ocs_picture_folder_name(&sequence->folder, known->index)
                                    : "the picture",
                      ocs_time_text(sequence->nearest_at, time, sizeof time));
    }
    ocs_fail_more(message, " %u pixel%s, first at x=%u y=%u", difference.pixels,
                  difference.pixels == 1 ? " differs" : "s differ", difference.first_x,
                  difference.first_y);
    if (sequence->has_changed && ocs_image_explain(nearest, awaited, look, sizeof look)) {
        ocs_fail_more(message, "; it is the expected one %s", look);
    }
}

bool ocs_sequence_judge(ocs_sequence *sequence, ocs_comparisons *comparisons, ocs_error *error) {
    ocs_session *session = sequence->session;
    ocs_reel_take(&sequence->reel, session); /* a glass that stayed dark has given no picture yet */
    if (!ocs_reel_finish(&sequence->reel, session, error)) {
        return false;
    }
    sequence->is_judged = true;
    if (is_complete(sequence)) {
        return true;
    }
    ocs_error message;
    tell_turn(sequence, &message);
    tell_nearest(sequence, &message);
    const ocs_findings *findings = ocs_session_findings(session);
    size_t place = findings->count;
    ocs_session_set_line(session, 0);
    ocs_session_report(session, OCS_RULE_EXPECT_FRAMES, UINT_MAX, "%s", message.text);
    return (findings->count > place &&
            ocs_comparisons_keep(comparisons, place, &sequence->nearest, &sequence->awaited)) ||
           ocs_fail_memory(error);
}

bool ocs_sequence_check(const ocs_sequence *sequence, ocs_error *error) {
    if (sequence->reel.failed) {
        *error = sequence->reel.error;
    }
    return !sequence->reel.failed;
}

void ocs_sequence_print_success(FILE *out, const ocs_sequence *sequence) {
    if (sequence->is_judged && is_complete(sequence)) {
        ocs_print_count(out, sequence->folder.count, "picture");
        fputs(" of ", out);
        ocs_print_text(out, sequence->folder.path, OCS_TEXT_LINE);
        fputs(" appeared in order\n", out);
    }
}

void ocs_sequence_free(ocs_sequence *sequence) {
    if (sequence != NULL) {
        ocs_reel_free(&sequence->reel);
        ocs_picture_folder_free(&sequence->folder);
        free(sequence->sightings);
        free(sequence);
    }
}
