#include "driver_suite/scenarios.h"

#include "api/display.h"
#include "driver_suite/glass.h"

#include <stdlib.h>
#include <string.h>

/* Longer than any chip takes to light its panel after AFh. */
#define SETTLE_TIME (300 * OCS_MS)

/* A scenario under way, with what the display should be showing. */
typedef struct stage {
    const ocs_driver *driver;
    ocs_display *display;
    ocs_mounting *mounting;
    bool has_failed; /* the steps that remain are left out */
    unsigned faults;
    bool has_drawn, upside_down, inverted, asleep;
    ocs_display_image picture;
    uint8_t drawn[OCS_MAX_PIXELS], shown[OCS_MAX_PIXELS];
} stage;

/* Each fault of the state is a finding of its own. */
#define FAIL(s, ...)                                                                               \
    do {                                                                                           \
        ocs_session_report((s)->display->session, OCS_RULE_EXPECT_STATE, (s)->faults++,            \
                           __VA_ARGS__);                                                           \
        (s)->has_failed = true;                                                                    \
    } while (0)

static void expect_register(stage *s, const char *step, const char *name, int expected) {
    int value = ocs_display_register(s->display, name);
    if (value >= 0 && value != expected) {
        FAIL(s, "after %s, %s is %02Xh, not %02Xh", step, name, value, expected);
    }
}

static void expect_light(stage *s, const char *step) {
    const char *cause = ocs_glass_darkness(s->display->session);
    if (cause) {
        FAIL(s, "after %s, the panel is dark: %s", step, cause);
    } else if ((cause = ocs_model_dimness(ocs_session_model(s->display->session)))) {
        FAIL(s, "after %s, %s", step, cause);
    }
}

/* The models read such RAM as 0, so the picture alone would pass. */
static void expect_cleared(stage *s, const char *step) {
    unsigned count = ocs_glass_unwritten_pixels(s->display->session);
    if (count > 0) {
        FAIL(s, "after %s, RAM that was never written shows as noise in %u of %u pixels", step,
             count, s->picture.width * s->picture.height);
    }
}

/* Modules are sold either way up, so a driver that draws all its pictures turned is not wrong. */
static void find_mounting(stage *s) {
    size_t count = (size_t)s->picture.width * s->picture.height;
    ocs_display_image actual;
    bool is_turned = ocs_display_picture(s->display, &actual) == OCS_OK &&
                     memcmp(actual.levels, s->drawn, count) != 0;
    for (size_t i = 0; i < count && is_turned; i++) {
        is_turned = actual.levels[i] == s->drawn[count - 1 - i];
    }
    *s->mounting = is_turned ? OCS_MOUNTING_TURNED : OCS_MOUNTING_AS_PANEL;
    if (is_turned) {
        ocs_finding remark = {
            .rule = OCS_RULE_EXPECT_PICTURE,
            .severity = OCS_NOTE,
            .time = ocs_session_time(s->display->session),
            .format = "the picture is turned by 180 degrees, so the module is taken to be mounted "
                      "upside down in every scenario",
            .fix = "Give the option rotate=180 if it is. With rotate=0, this is a failure."};
        ocs_session_add_finding(s->display->session, &remark);
    }
}

static void expect_picture(stage *s, const char *step) {
    size_t count = (size_t)s->picture.width * s->picture.height;
    if (s->has_drawn && *s->mounting == OCS_MOUNTING_UNKNOWN) {
        find_mounting(s);
    }
    bool is_turned = s->upside_down != (*s->mounting == OCS_MOUNTING_TURNED);
    for (size_t i = 0; i < count; i++) {
        uint8_t level = s->drawn[is_turned ? count - 1 - i : i];
        s->shown[i] = s->asleep ? 0 : s->inverted ? s->picture.max_level - level : level;
    }
    ocs_display_image expected = s->picture;
    expected.levels = s->shown;
    char name[96];
    snprintf(name, sizeof name, "the one due after %s", step);
    s->has_failed |= ocs_api_expect_picture(s->display, &expected, name) != OCS_OK;
}

static bool succeeded(stage *s, const char *step, int status) {
    if (status != 0 && s->display->session) {
        FAIL(s, "%s returned %d", step, status);
    }
    s->has_failed |= status != 0 || !s->display->session;
    return !s->has_failed;
}

/* Judges the callback that has just returned `status`. */
static void judge(stage *s, const char *step, int status) {
    if (succeeded(s, step, status)) {
        ocs_display_advance_to(s->display, ocs_display_time_ps(s->display) + SETTLE_TIME);
        expect_register(s, step, "display_on", !s->asleep);
        if (!s->asleep && !s->has_failed) {
            expect_light(s, step);
        }
        expect_register(s, step, "parameters_left", 0);
        expect_register(s, step, "scroll_on", 0);
        expect_picture(s, step);
    }
}

/* Some drivers leave it to the application to switch the display on. */
static void start(stage *s, bool is_judged) {
    const ocs_driver *driver = s->driver;
    const char *step = "start";
    int status = driver->start(driver->context, s->display);
    if (status == 0 && driver->sleep && s->display->session &&
        (ocs_glass_darkness(s->display->session) ||
         ocs_model_dimness(ocs_session_model(s->display->session)))) {
        step = "start and sleep(0)";
        status = driver->sleep(driver->context, 0);
    }
    if (succeeded(s, step, status) && is_judged) {
        judge(s, step, status);
        expect_cleared(s, step);
    }
}

static uint8_t *pixel(stage *s, uint32_t x, uint32_t y) {
    return &s->drawn[y * s->picture.width + x];
}

/* Noise, which no shift, swap or mirror leaves alone. A wedge in the top left corner lets a person
 * see which of those happened. */
static void paint(stage *s, uint32_t seed) {
    uint32_t max_level = s->picture.max_level;
    for (uint32_t y = 0; y < s->picture.height; y++) {
        for (uint32_t x = 0; x < s->picture.width; x++) {
            uint32_t hash = (seed << 20 | y << 10 | x) * 0x9E3779B1u;
            hash = ((hash ^ hash >> 15) * 0x85EBCA6Bu) >> 24;
            uint32_t level = s->driver->is_monochrome ? hash % 2 * max_level : hash & max_level;
            *pixel(s, x, y) = (uint8_t)(x < 28 && y < 14 ? (x + 2 * y < 24) * max_level : level);
        }
    }
}

static void draw(stage *s, uint32_t seed) {
    if (!s->has_failed) {
        paint(s, seed);
        s->has_drawn = true;
        judge(s, s->upside_down ? "draw, upside down" : "draw",
              s->driver->draw(s->driver->context, &s->picture));
    }
}

/* Changes every pixel of an area, as far as it lies on the panel. */
static void update(stage *s, uint32_t x, uint32_t y, uint32_t width, uint32_t height) {
    if (s->has_failed || x >= s->picture.width || y >= s->picture.height) {
        return;
    }
    ocs_area area = {x, y, x + width > s->picture.width ? s->picture.width - x : width,
                     y + height > s->picture.height ? s->picture.height - y : height};
    for (uint32_t i = 0; i < area.width * area.height; i++) {
        *pixel(s, x + i % area.width, y + i / area.width) ^= s->picture.max_level;
    }
    char step[64];
    snprintf(step, sizeof step, "update of %ux%u at %u,%u", area.width, area.height, x, y);
    judge(s, step, s->driver->update(s->driver->context, &s->picture, &area));
}

/* The second frame shows a pointer that the first left in the wrong place. */
static void play_full_frame(stage *s) {
    draw(s, 2);
}

/* Edges fall inside a byte, an SSD1322 column and an SSD1306 page. */
static void play_partial_update(stage *s) {
    update(s, 5, 3, 14, 10);
    update(s, 34, 7, 3, 2);
    update(s, 0, 0, 1, 1);
    update(s, s->picture.width - 3, s->picture.height - 1, 3, 1);
    draw(s, 2);
}

static void rotate(stage *s, bool upside_down) {
    s->upside_down = upside_down;
    if (!s->has_failed &&
        succeeded(s, "rotate", s->driver->rotate(s->driver->context, upside_down))) {
        draw(s, 2 + upside_down);
    }
}

static void play_rotate(stage *s) {
    rotate(s, true);
    if (s->driver->update) {
        update(s, 5, 3, 14, 10);
    }
    rotate(s, false);
}

static void play_invert(stage *s) {
    for (int on = 1; on >= 0 && !s->has_failed; on--) {
        s->inverted = on;
        judge(s, on ? "invert(1)" : "invert(0)", s->driver->invert(s->driver->context, on));
    }
}

static void play_contrast(stage *s) {
    const ocs_field *field = ocs_chip_field(s->display->setup.model.chip, OCS_REG_CONTRAST);
    const int values[] = {0x15, field->max, 0x6A};
    for (size_t i = 0; i < OCS_COUNT_OF(values) && !s->has_failed; i++) {
        judge(s, "contrast", s->driver->contrast(s->driver->context, values[i]));
        if (!s->has_failed) {
            expect_register(s, "contrast", "contrast", values[i]);
        }
    }
}

static void play_sleep(stage *s) {
    for (int on = 1; on >= 0 && !s->has_failed; on--) {
        s->asleep = on;
        judge(s, on ? "sleep(1)" : "sleep(0)", s->driver->sleep(s->driver->context, on));
    }
    draw(s, 2);
}

static const struct {
    const char *name;
    const char *callback;
    void (*play)(stage *s); /* after start and a first draw */
} scenarios[OCS_SCENARIO_COUNT] = {
    {"start-up", "start", NULL},
    {"full-frame", "draw", play_full_frame},
    {"partial-update", "update", play_partial_update},
    {"rotate", "rotate", play_rotate},
    {"invert", "invert", play_invert},
    {"contrast", "contrast", play_contrast},
    {"sleep-wake", "sleep", play_sleep},
};

const char *ocs_scenario_name(size_t index) {
    return scenarios[index].name;
}

const char *ocs_scenario_lack(size_t index, const ocs_driver *driver) {
    const bool offered[OCS_SCENARIO_COUNT] = {driver->start,  driver->draw,   driver->update,
                                              driver->rotate, driver->invert, driver->contrast,
                                              driver->sleep};
    if (!offered[index]) {
        return scenarios[index].callback;
    }
    return scenarios[index].play && !driver->draw ? "draw" : NULL;
}

bool ocs_scenario_play(size_t index, const ocs_driver *driver, ocs_display *display,
                       ocs_mounting *mounting) {
    stage *s = calloc(1, sizeof *s);
    if (!s) {
        return false;
    }
    const ocs_model_config *model = &display->setup.model;
    s->driver = driver;
    s->display = display;
    s->mounting = mounting;
    if (display->options.has_rotation) {
        *mounting = OCS_MOUNTING_AS_PANEL;
    }
    s->picture = (ocs_display_image){model->panel.width, model->panel.height,
                                     model->chip->max_level, s->drawn};
    start(s, !scenarios[index].play);
    if (scenarios[index].play && !s->has_failed) {
        draw(s, 1);
        scenarios[index].play(s);
    }
    free(s);
    return true;
}
