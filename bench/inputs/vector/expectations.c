#include "vector/expectations.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define RATE_TOLERANCE 0.001

static void expect_registers(ocs_session *session, const ocs_statement *statement) {
    const uint8_t *actual = ocs_session_registers(session);
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (statement->care[reg] && statement->bytes[reg] != actual[reg]) {
            OCS_UNMET(session, STATE, "register %s is %02Xh, not %02Xh", ocs_register_name(reg),
                      actual[reg], statement->bytes[reg]);
        }
    }
}

static bool expect_outputs(ocs_session *session, const ocs_statement *statement, ocs_error *error) {
    const ocs_chip *chip = ocs_session_setup(session)->model.chip;
    ocs_scan scan = ocs_session_scan(session);
    unsigned present = chip->has_fr | ((1u << chip->gpios) - 1) << 1;
    unsigned driven = 1u | scan.gpio_driven << 1, high = scan.fr | scan.gpio_level << 1;
    for (unsigned pin = 0; pin < OCS_OUTPUT_COUNT; pin++) {
        int actual = driven >> pin & 1 ? '0' + (int)(high >> pin & 1) : 'z';
        if (statement->care[pin] && !(present >> pin & 1)) {
            return ocs_fail(error, "the %s has no output %s", chip->name, ocs_output_names[pin]);
        }
        if (statement->care[pin] && statement->bytes[pin] != actual) {
            OCS_UNMET(session, STATE, "pin %s is %c, not %c", ocs_output_names[pin], actual,
                      statement->bytes[pin]);
        }
    }
    return true;
}

static void expect_rate(ocs_session *session, const ocs_statement *statement) {
    double actual = ocs_session_frame_rate(session), expected = (double)statement->number / 1000;
    if (actual < expected * (1 - RATE_TOLERANCE) || actual > expected * (1 + RATE_TOLERANCE)) {
        OCS_UNMET(session, STATE, "the frame rate is %.3f Hz, not %.3f Hz", actual, expected);
    }
}

static void expect_time(ocs_session *session, const ocs_statement *statement) {
    const ocs_ac_margin *margin = &ocs_session_model(session)->margins[statement->symbol];
    const char *name = ocs_symbol_get(statement->symbol)->name;
    bool is_limit = statement->kind == OCS_EXPECT_LIMIT;
    ocs_time actual = is_limit ? margin->limit.time : margin->worst;
    char is[OCS_TIME_TEXT_SIZE], should_be[OCS_TIME_TEXT_SIZE];
    if (is_limit ? margin->limit.use == OCS_AC_ABSENT : !margin->exercised) {
        OCS_UNMET(session, STATE, "%s %s", name,
                  is_limit ? "is not in this AC table" : "has not been measured");
    } else if (actual != statement->time) {
        OCS_UNMET(session, STATE, "the %s %s is %s, not %s", is_limit ? "limit of" : "worst", name,
                  ocs_time_text(actual, is, sizeof is),
                  ocs_time_text(statement->time, should_be, sizeof should_be));
    }
}

static bool check_fits(const ocs_statement *statement, size_t count, unsigned width,
                       unsigned height, ocs_error *error) {
    return (statement->x + count <= width && statement->y < height) ||
           ocs_fail(error, "%zu pixels from %u %u do not fit in %ux%u", count, statement->x,
                    statement->y, width, height);
}

static void expect_levels(ocs_session *session, const ocs_statement *statement,
                          const uint8_t *actual) {
    for (unsigned i = 0; i < statement->count; i++) {
        if (!statement->care[i] || statement->bytes[i] == actual[i]) {
            continue;
        }
        unsigned x = statement->x + i, y = statement->y, expected = statement->bytes[i];
        if (statement->kind == OCS_EXPECT_RAM) {
            OCS_UNMET(session, STATE, "RAM at SEG%u, row %u holds %X, not %X", x, y, actual[i],
                      expected);
        } else if (statement->kind == OCS_EXPECT_FRAME) {
            OCS_UNMET(session, PICTURE, "the level at SEG%u, COM%u is %X, not %X", x, y, actual[i],
                      expected);
        } else {
            OCS_UNMET(session, PICTURE, "the pixel at x=%u y=%u is %X, not %X", x, y, actual[i],
                      expected);
        }
    }
}

static bool expect_ram(ocs_session *session, const ocs_statement *statement, ocs_error *error) {
    const ocs_chip *chip = ocs_session_setup(session)->model.chip;
    if (!check_fits(statement, statement->count, chip->segs, chip->coms, error)) {
        return false;
    }
    const uint8_t *ram = ocs_session_ram(session);
    uint8_t levels[OCS_MAX_SEGS] = {0};
    for (unsigned i = 0; i < statement->count; i++) {
        levels[i] = ocs_ram_level(chip, ram, statement->x + i, statement->y);
    }
    expect_levels(session, statement, levels);
    return true;
}

/* A statement that gives levels speaks of the chip's state at that line, under an exposure too. */
static void look_now(ocs_session *session, bool is_brightness, ocs_image *image) {
    ocs_look look = {ocs_session_setup(session)->infers_panel, is_brightness,
                     .ignores_exposure = true};
    ocs_session_look(session, look, image);
}

static bool expect_row(ocs_session *session, const ocs_statement *statement, ocs_error *error) {
    ocs_image image;
    if (statement->kind == OCS_EXPECT_FRAME) {
        ocs_session_image(session, OCS_VIEW_FRAME, &image);
    } else {
        look_now(session, false, &image);
    }
    if (!check_fits(statement, statement->count, image.width, image.height, error)) {
        return false;
    }
    expect_levels(session, statement, &image.levels[statement->y * image.width + statement->x]);
    return true;
}

static void expect_lit(ocs_session *session, const ocs_statement *statement) {
    ocs_image image;
    ocs_session_image(session, OCS_VIEW_FRAME, &image);
    uint64_t lit = 0;
    for (size_t i = 0; i < (size_t)image.width * image.height; i++) {
        lit += image.levels[i] != 0;
    }
    if (lit != statement->number) {
        OCS_UNMET(session, PICTURE, "%" PRIu64 " pixels are lit, not %" PRIu64, lit,
                  statement->number);
    }
}

static bool expect_brightness(ocs_session *session, const ocs_statement *statement,
                              ocs_error *error) {
    ocs_image image;
    look_now(session, true, &image);
    if (!check_fits(statement, 1, image.width, image.height, error)) {
        return false;
    }
    int actual = image.levels[statement->y * image.width + statement->x],
        expected = (int)statement->number;
    if (abs(actual - expected) > 1) {
        OCS_UNMET(session, PICTURE, "the brightness at x=%u y=%u is %d, not %d", statement->x,
                  statement->y, actual, expected);
    }
    return true;
}

bool ocs_expected_picture_path(char path[PATH_MAX], const char *name, const char *vector_path,
                               ocs_error *error) {
    const char *slash = vector_path && name[0] != '/' ? strrchr(vector_path, '/') : NULL;
    int length = snprintf(path, PATH_MAX, "%.*s%s", slash ? (int)(slash + 1 - vector_path) : 0,
                          slash ? vector_path : "", name);
    return length < PATH_MAX || ocs_fail(error, "the picture's path is too long");
}

static bool expect_picture(ocs_session *session, const char *name, const char *vector_path,
                           ocs_error *error) {
    char path[PATH_MAX];
    ocs_image expected;
    if (!ocs_expected_picture_path(path, name, vector_path, error) ||
        !ocs_image_load(&expected, path, ocs_setup_max_level(ocs_session_setup(session)), error)) {
        return false;
    }
    ocs_session_expect_picture(session, &expected, path);
    return true;
}

bool ocs_expect_state(ocs_session *session, const ocs_statement *statement, const char *vector_path,
                      ocs_error *error) {
    switch (statement->kind) {
    case OCS_EXPECT_REGISTERS:
        expect_registers(session, statement);
        return true;
    case OCS_EXPECT_RATE:
        expect_rate(session, statement);
        return true;
    case OCS_EXPECT_LIMIT:
    case OCS_EXPECT_WORST:
        expect_time(session, statement);
        return true;
    case OCS_EXPECT_LIT:
        expect_lit(session, statement);
        return true;
    case OCS_EXPECT_PINS:
        return expect_outputs(session, statement, error);
    case OCS_EXPECT_RAM:
        return expect_ram(session, statement, error);
    case OCS_EXPECT_BRIGHTNESS:
        return expect_brightness(session, statement, error);
    case OCS_EXPECT_PICTURE:
        return expect_picture(session, statement->text, vector_path, error);
    default:
        return expect_row(session, statement, error);
    }
}
