/* Frames at the pins, and pictures through the panel. */
#include "lockstep/glass.h"
#include "lockstep/remedy.h"
#include "lockstep/session_state.h"

#include <limits.h>
#include <string.h>

const uint8_t *ocs_session_render(ocs_session *session) {
    ocs_session_catch_up(session, session->model.time);
    if (session->rtl) {
        session->rtl_slots = ocs_rtl_frame(session->rtl, session->rtl_levels, session->rtl_coms);
    }
    if (session->setup.engine == OCS_ENGINE_RTL) {
        return session->rtl_levels;
    }
    ocs_controller_frame(&session->model.controller, session->ref_levels);
    ocs_compare_frames(session);
    return session->ref_levels;
}

/* Fills shades[OCS_GRAY_LEVELS] with what each level looks like, and returns the highest shade. */
static unsigned list_shades(const ocs_session *session, bool is_brightness, uint8_t *shades) {
    const ocs_chip *chip = session->setup.model.chip;
    uint32_t current =
        ocs_model_may_have_vcc(&session->model) ? ocs_session_scan(session).current : 0;
    for (uint8_t level = 0; level < OCS_GRAY_LEVELS; level++) {
        shades[level] = is_brightness
                            ? ocs_brightness(chip, ocs_session_registers(session), current, level)
                            : level;
    }
    return is_brightness ? UINT8_MAX : chip->max_level;
}

static bool infers(const ocs_session *session, ocs_look look) {
    return look.infers_panel && session->setup.model.panel.width == 0;
}

void ocs_session_shaded_frame(ocs_session *session, ocs_look look, ocs_image *image) {
    const ocs_chip *chip = session->setup.model.chip;
    const uint8_t *frame = ocs_session_render(session);
    uint8_t shades[OCS_GRAY_LEVELS] = {0};
    bool is_exposed = session->setup.exposure > 0 && !look.ignores_exposure;
    /* No scan is known of a display that a late input never switches, so it is shown as it is. */
    if (is_exposed && session->light->recorder.state != OCS_GLASS_UNKNOWN) {
        ocs_exposure_frame(session->light->exposure, session->model.time, look.is_brightness,
                           image);
        return;
    }
    if (infers(session, look) && ocs_model_may_be_on(&session->model)) {
        ocs_glass_lit_frame(&session->model.controller, image);
        frame = image->levels;
    }
    image->width = chip->segs;
    image->height = chip->coms;
    image->max_level = list_shades(session, look.is_brightness, shades);
    for (size_t i = 0; i < (size_t)chip->segs * chip->coms; i++) {
        image->levels[i] = shades[frame[i]];
    }
    if (is_exposed) {
        ocs_image_scale(image, UINT8_MAX);
    }
}

static void take_all_pins(const ocs_chip *chip, ocs_panel *panel) {
    for (; panel->width < chip->segs; panel->width++) {
        panel->seg[panel->width] = panel->width;
    }
    for (; panel->height < chip->coms; panel->height++) {
        panel->com[panel->height] = panel->height;
    }
}

void ocs_session_panel(const ocs_session *session, ocs_look look, ocs_panel *panel) {
    *panel = session->setup.model.panel;
    if (infers(session, look)) {
        (session->setup.prefers_named_glass ? ocs_glass_infer_named
                                            : ocs_glass_infer)(&session->model, panel);
    }
    if (session->setup.is_rotated && panel->width == 0) {
        take_all_pins(session->setup.model.chip, panel);
    }
    if (session->setup.is_rotated) {
        ocs_panel_turn(panel);
    }
}

void ocs_session_look(ocs_session *session, ocs_look look, ocs_image *image) {
    ocs_panel panel;
    ocs_session_shaded_frame(session, look, image);
    ocs_session_panel(session, look, &panel);
    ocs_panel_show(&panel, image);
}

void ocs_session_image(ocs_session *session, ocs_view view, ocs_image *image) {
    if (view == OCS_VIEW_FRAME) {
        ocs_session_shaded_frame(session, (ocs_look){.ignores_exposure = true}, image);
    } else {
        ocs_look look = {.infers_panel = session->setup.infers_panel,
                         .is_brightness = view == OCS_VIEW_BRIGHTNESS};
        ocs_session_look(session, look, image);
    }
}

void ocs_session_take_frame(ocs_session *session) {
    ocs_session_render(session);
    for (size_t i = 0; i < session->observer_count; i++) {
        if (session->observers[i].frame) {
            session->observers[i].frame(session->observers[i].context, session);
        }
    }
}

static void report_difference(ocs_session *session, const ocs_comparison *comparison,
                              ocs_image_difference difference) {
    const ocs_image *actual = comparison->actual, *expected = comparison->expected;
    const char *name = comparison->name;
    /* A vector's other expectations of this rule have their lines as subjects. */
    unsigned subject = UINT_MAX - session->failed_pictures++;
    ocs_panel panel;
    ocs_session_panel(session, (ocs_look){.infers_panel = session->setup.infers_panel}, &panel);
    if (!difference.same_size) {
        ocs_session_report(session, OCS_RULE_EXPECT_PICTURE, subject,
                           "the picture is %ux%u%s, but the expected one is %ux%u: %s",
                           actual->width, actual->height,
                           panel.width > 0 ? "" : " (no panel is named)", expected->width,
                           expected->height, name);
    } else {
        char look[OCS_EXPLANATION_SIZE] = "";
        bool is_explained = ocs_image_explain(actual, expected, look, sizeof look);
        char remedy[120] = "";
        if (session->setup.exposure == 0) {
            ocs_remedy_find(&session->model.controller, &panel, expected, remedy, sizeof remedy);
        }
        size_t first = (size_t)difference.first_y * actual->width + difference.first_x;
        ocs_session_report(session, OCS_RULE_EXPECT_PICTURE, subject,
                           "%u pixel%s, first at x=%u y=%u with level %u for %u, from %s%s%s%s",
                           difference.pixels, difference.pixels == 1 ? " differs" : "s differ",
                           difference.first_x, difference.first_y, actual->levels[first],
                           expected->levels[first], name,
                           is_explained ? "; it is that picture " : "", look, remedy);
    }
}

void ocs_session_round_picture(const ocs_session *session, ocs_image *picture,
                               const ocs_image *expected) {
    if (session->setup.exposure > 0) {
        ocs_image_round(picture, expected, session->setup.model.chip->max_level);
    }
}

bool ocs_session_expect_picture(ocs_session *session, const ocs_image *expected, const char *name) {
    ocs_image actual;
    ocs_session_image(session, OCS_VIEW_PICTURE, &actual);
    ocs_session_round_picture(session, &actual, expected);
    ocs_comparison comparison = {name, &actual, expected, NULL};
    ocs_image_difference difference = ocs_image_compare(&actual, expected);
    bool is_equal = difference.same_size && difference.pixels == 0;
    if (!is_equal) {
        report_difference(session, &comparison, difference);
        comparison.failure = session->latest_group;
    }
    for (size_t i = 0; i < session->observer_count; i++) {
        if (session->observers[i].comparison) {
            session->observers[i].comparison(session->observers[i].context, session, &comparison);
        }
    }
    return is_equal;
}
