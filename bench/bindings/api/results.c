/* Pictures, registers and findings, during a run and after it. */
#include "api/display.h"
#include "report/outcome.h"
#include "support/parse.h"

#include <string.h>

_Static_assert(OCS_SEVERITY_WARNING == (int)OCS_WARNING && OCS_SEVERITY_ERROR == (int)OCS_ERROR,
               "severities cross the API unchanged");

static ocs_status check_arguments(ocs_display *display, const char *call, bool arguments_hold) {
    ocs_status status = ocs_api_check_open(display);
    if (status == OCS_OK && !arguments_hold) {
        status = OCS_E_ARGUMENT;
        ocs_api_fail(display, status, "%s: an argument is NULL or out of range", call);
    }
    return status;
}

/* The registers and the picture move with the display clock, which runs only on demand. */
static void refresh_registers(ocs_display *display) {
    if (display->has_levels) {
        ocs_session_advance(display->session, display->time);
    }
    memcpy(display->registers, ocs_session_registers(display->session), OCS_REG_COUNT);
}

/* A look at the glass starts the session, so what a simulator's opening holds back goes first. */
static void end_opening(ocs_display *display) {
    if (display->wires) {
        ocs_api_advance_wires(display, display->time);
    }
}

static const ocs_image *take(ocs_display *display, ocs_view view) {
    if (display->session) {
        end_opening(display);
        ocs_session_image(display->session, view, &display->images[view]);
    }
    return &display->images[view];
}

void ocs_api_keep_results(ocs_display *display) {
    memcpy(display->ram, ocs_session_ram(display->session),
           ocs_chip_ram_bytes(display->setup.model.chip));
    memcpy(display->registers, ocs_session_registers(display->session), OCS_REG_COUNT);
    for (ocs_view view = 0; view < OCS_VIEWS; view++) {
        take(display, view);
    }
}

static ocs_status give_image(ocs_display *display, const char *call, ocs_view view,
                             ocs_display_image *image) {
    ocs_status status = check_arguments(display, call, image != NULL);
    if (status == OCS_OK) {
        const ocs_image *taken = take(display, view);
        *image = (ocs_display_image){taken->width, taken->height, taken->max_level, taken->levels};
    } else if (image) {
        *image = (ocs_display_image){0};
    }
    return status;
}

ocs_status ocs_display_picture(ocs_display *display, ocs_display_image *image) {
    OCS_API_LOCK(display);
    return give_image(display, __func__, OCS_VIEW_PICTURE, image);
}

ocs_status ocs_display_brightness(ocs_display *display, ocs_display_image *image) {
    OCS_API_LOCK(display);
    return give_image(display, __func__, OCS_VIEW_BRIGHTNESS, image);
}

ocs_status ocs_display_frame(ocs_display *display, ocs_display_image *image) {
    OCS_API_LOCK(display);
    return give_image(display, __func__, OCS_VIEW_FRAME, image);
}

ocs_status ocs_display_save_picture(ocs_display *display, const char *path) {
    OCS_API_LOCK(display);
    ocs_status status = check_arguments(display, __func__, path != NULL);
    if (status != OCS_OK) {
        return status;
    }
    ocs_view view = display->options.brightness ? OCS_VIEW_BRIGHTNESS : OCS_VIEW_PICTURE;
    return ocs_image_save(take(display, view), path, &display->message) ? OCS_OK : OCS_E_FILE;
}

ocs_status ocs_display_load_picture(ocs_display *display, const char *path,
                                    ocs_display_image *image) {
    OCS_API_LOCK(display);
    ocs_status status = check_arguments(display, __func__, path && image);
    if (status != OCS_OK) {
        return status;
    }
    const ocs_image *loaded = &display->expected;
    *image = (ocs_display_image){0};
    if (!ocs_image_load(&display->expected, path, ocs_setup_max_level(&display->setup),
                        &display->message)) {
        return OCS_E_FILE;
    }
    *image = (ocs_display_image){loaded->width, loaded->height, loaded->max_level, loaded->levels};
    return OCS_OK;
}

/* An expectation that cannot be judged must not pass unnoticed. */
static ocs_status check_expectation(ocs_display *display, const char *call, bool arguments_hold) {
    ocs_status status = ocs_api_check_running(display);
    if (status == OCS_OK && !arguments_hold) {
        status = OCS_E_ARGUMENT;
        ocs_api_spoil(display, check_arguments(display, call, false));
    }
    return status;
}

static ocs_status judge_picture(ocs_display *display, const char *name) {
    end_opening(display);
    if (ocs_session_expect_picture(display->session, &display->expected, name)) {
        return OCS_OK;
    }
    return ocs_api_fail(display, OCS_E_DIFFERENT, "the picture differs from %s", name);
}

ocs_status ocs_api_expect_picture(ocs_display *display, const ocs_display_image *expected,
                                  const char *name) {
    bool holds = expected && expected->levels && expected->max_level > 0 &&
                 expected->max_level <= UINT8_MAX && expected->width <= OCS_MAX_SEGS &&
                 expected->height <= OCS_MAX_COMS;
    ocs_status status = check_expectation(display, "ocs_display_expect_picture", holds);
    if (status != OCS_OK) {
        return status;
    }
    ocs_image *image = &display->expected;
    unsigned from = expected->max_level, to = ocs_setup_max_level(&display->setup);
    image->width = expected->width;
    image->height = expected->height;
    image->max_level = to;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        unsigned level = expected->levels[i] < from ? expected->levels[i] : from;
        image->levels[i] = (uint8_t)((level * to + from / 2) / from);
    }
    return judge_picture(display, name);
}

ocs_status ocs_display_expect_picture(ocs_display *display, const ocs_display_image *expected) {
    OCS_API_LOCK(display);
    return ocs_api_expect_picture(display, expected, "the expected one");
}

ocs_status ocs_display_expect_file(ocs_display *display, const char *path) {
    OCS_API_LOCK(display);
    ocs_status status = check_expectation(display, __func__, path != NULL);
    if (status != OCS_OK) {
        return status;
    }
    unsigned max_level = ocs_setup_max_level(&display->setup);
    return ocs_image_load(&display->expected, path, max_level, &display->message)
               ? judge_picture(display, path)
               : ocs_api_spoil(display, OCS_E_FILE);
}

int ocs_display_register(ocs_display *display, const char *name) {
    OCS_API_LOCK(display);
    ocs_status status = check_arguments(display, __func__, name != NULL);
    ocs_register reg;
    if (status != OCS_OK) {
        return status;
    }
    if (!ocs_parse_register(name, &reg, &display->message)) {
        return OCS_E_ARGUMENT;
    }
    if (display->session) {
        refresh_registers(display);
    }
    return display->registers[reg];
}

int ocs_display_ram(ocs_display *display, unsigned seg, unsigned row) {
    OCS_API_LOCK(display);
    ocs_status status = ocs_api_check_open(display);
    if (status != OCS_OK) {
        return status;
    }
    const ocs_chip *chip = display->setup.model.chip;
    if (seg >= chip->segs || row >= chip->coms) {
        return ocs_api_fail(display, OCS_E_ARGUMENT, "SEG%u, row %u is outside the %ux%u RAM", seg,
                            row, chip->segs, chip->coms);
    }
    const uint8_t *ram = display->ram;
    if (display->session && display->has_levels) {
        ocs_session_advance(display->session, display->time);
        ram = ocs_session_ram(display->session);
    }
    return ocs_ram_level(chip, ram, seg, row);
}

ocs_status ocs_display_add_finding(ocs_display *display, const char *rule, const char *message) {
    OCS_API_LOCK(display);
    ocs_status status = check_expectation(display, __func__, rule && message);
    ocs_rule parsed;
    if (status != OCS_OK) {
        return status;
    }
    if (!ocs_parse_rule(rule, &parsed, &display->message)) {
        return ocs_api_spoil(display, OCS_E_ARGUMENT);
    }
    /* The same words count as a repeat. */
    unsigned subject = 0;
    for (const char *c = message; *c; c++) {
        subject = subject * 31 + (unsigned char)*c;
    }
    ocs_session_report(display->session, parsed, subject, "%s", message);
    return OCS_OK;
}

const ocs_findings *ocs_api_findings(const ocs_display *display) {
    static const ocs_findings none;
    if (display && display->session) {
        return ocs_session_findings(display->session);
    }
    return display && display->outcome ? &display->outcome->findings : &none;
}

const char *ocs_display_diagnosis(const ocs_display *display) {
    OCS_API_LOCK(display);
    const char *name = display && display->outcome ? display->outcome->diagnosis.name : NULL;
    return name ? name : "";
}

size_t ocs_display_finding_count(const ocs_display *display) {
    OCS_API_LOCK(display);
    return ocs_api_findings(display)->count;
}

ocs_display_finding ocs_api_finding_of(const ocs_display *display, const ocs_finding_group *group) {
    ocs_display_finding finding = {.rule = ocs_rule_get(group->rule)->name,
                                   .severity = group->severity,
                                   .is_allowed = group->excuse != OCS_EXCUSE_NONE,
                                   .fails = ocs_group_fails(group, display->setup.strict),
                                   .count = group->count,
                                   .time_ps = group->time};
    snprintf(finding.message, sizeof finding.message, "%.*s", (int)sizeof finding.message - 1,
             group->message);
    return finding;
}

ocs_status ocs_display_finding_at(ocs_display *display, size_t index,
                                  ocs_display_finding *finding) {
    OCS_API_LOCK(display);
    const ocs_findings *findings = ocs_api_findings(display);
    bool holds = finding && index < findings->count;
    ocs_status status = check_arguments(display, __func__, holds);
    if (status == OCS_OK) {
        *finding = ocs_api_finding_of(display, &findings->groups[index]);
    }
    return status;
}
