/* A correct SSD1327 driver passes, and each fault in it fails the scenarios that it should. */
#include "check.h"
#include "oledcosim/driver_suite.h"

typedef enum fault {
    NO_FAULT,
    UNDEFINED_COMMAND,
    LEFT_OFF,
    NEVER_CLEARED,
    LAST_ROW_NOT_CLEARED,
    CLEARED_LATE,
    LEFT_ALL_OFF,
    NO_CURRENT,
    NO_PULSES,
    OTHER_ROWS_SCANNED,
    NIBBLES_SWAPPED,
    RIGHT_EDGE_ROUNDED_DOWN,
    ROTATION_FORGETS_NIBBLES,
    INVERT_LIGHTS_ALL,
    CONTRAST_HALVED,
    SLEEP_ONLY_BLANKS,
    DRAW_GIVES_UP,
    MOUNTED_TURNED,
    TURNED_AND_CANNOT_ROTATE,
    TWO_COLUMNS_OFF
} fault;

enum {
    WIDTH = 48,
    HEIGHT = 16
};

typedef struct state {
    fault fault;
    ocs_display *display;
    unsigned first_column;
} state;

#define COMMAND(s, ...)                                                                            \
    ocs_display_write(((state *)(s))->display, 0, (const uint8_t[]){__VA_ARGS__},                  \
                      sizeof((const uint8_t[]){__VA_ARGS__}))

static bool has(const void *context, fault which) {
    return ((const state *)context)->fault == which;
}

static int update(void *context, const ocs_display_image *picture, const ocs_area *area) {
    state *s = context;
    unsigned first = area->x / 2, last = (area->x + area->width - 1) / 2;
    if (has(s, RIGHT_EDGE_ROUNDED_DOWN) && last > first) {
        last = (area->x + area->width) / 2 - 1;
    }
    COMMAND(s, 0x15, s->first_column + first, s->first_column + last, 0x75, area->y,
            area->y + area->height - 1);
    for (unsigned y = area->y; y < area->y + area->height; y++) {
        for (unsigned column = first; column <= last; column++) {
            const uint8_t *pair = &picture->levels[y * WIDTH + 2 * column];
            uint8_t byte = pair[!has(s, NIBBLES_SWAPPED)] << 4 | pair[has(s, NIBBLES_SWAPPED)];
            ocs_display_write(s->display, 1, &byte, 1);
        }
    }
    return 0;
}

static int draw(void *context, const ocs_display_image *picture) {
    return has(context, DRAW_GIVES_UP) ? 7
                                       : update(context, picture, &(ocs_area){0, 0, WIDTH, HEIGHT});
}

static int rotate(void *context, int upside_down) {
    upside_down =
        (upside_down != has(context, MOUNTED_TURNED)) || has(context, TURNED_AND_CANNOT_ROTATE);
    ((state *)context)->first_column = upside_down ? 64 - WIDTH / 2 : 0;
    uint8_t remap = has(context, ROTATION_FORGETS_NIBBLES) ? 0x11 : 0x13;
    return COMMAND(context, 0xA0, upside_down ? remap : 0);
}

static int start(void *context, ocs_display *display) {
    static const uint8_t blank[WIDTH * HEIGHT];
    state *s = context;
    *s = (state){s->fault, display, 0};
    ocs_display_reset(display);
    COMMAND(s, 0xA8, HEIGHT - 1, has(s, UNDEFINED_COMMAND) ? 0x8D : 0xA4);
    rotate(s, false);
    COMMAND(s, has(s, CLEARED_LATE) ? 0xAF : 0xAE);
    ocs_display_delay_ms(display, 300);
    if (!has(s, NEVER_CLEARED)) {
        update(s, &(ocs_display_image){WIDTH, HEIGHT, 15, blank},
               &(ocs_area){0, 0, WIDTH, HEIGHT - has(s, LAST_ROW_NOT_CLEARED)});
    }
    s->first_column += has(s, TWO_COLUMNS_OFF);
    COMMAND(s, has(s, LEFT_ALL_OFF) ? 0xA6 : 0xA4, 0x81, has(s, NO_CURRENT) ? 0 : 1);
    COMMAND(s, 0xA2, has(s, OTHER_ROWS_SCANNED) ? 64 : 0);
    if (has(s, NO_PULSES)) {
        ocs_display_write(display, 0, (const uint8_t[16]){0xB8}, 16);
    }
    return COMMAND(s, has(s, LEFT_OFF) ? 0xAE : 0xAF);
}

static int invert(void *context, int inverted) {
    return COMMAND(context, !inverted ? 0xA4 : has(context, INVERT_LIGHTS_ALL) ? 0xA5 : 0xA7);
}

static int contrast(void *context, int value) {
    return COMMAND(context, 0x81, value >> has(context, CONTRAST_HALVED));
}

static int go_to_sleep(void *context, int asleep) {
    return COMMAND(context, has(context, SLEEP_ONLY_BLANKS) ? 0xA4 + 2 * asleep : 0xAF - asleep);
}

static const char *const options[] = {"panel=seg=0..47 com=0..15", "strict", NULL};
static const ocs_driver complete = {"ssd1327", "8080", options, NULL,   false,    start,
                                    draw,      update, rotate,  invert, contrast, go_to_sleep};

/* `results` has a letter for each scenario: pass, FAIL or skip. */
static void expect_card(ocs_driver driver, fault planted, int verdict, const char *results,
                        const char *part) {
    state s = {.fault = planted};
    driver.context = &s;
    ocs_scorecard *card;
    CHECK_EQUAL(ocs_suite_run(&driver, &card), verdict);
    char letters[16] = "";
    for (size_t i = 0; ocs_scorecard_at(card, i); i++) {
        letters[i] = "pFs"[ocs_scorecard_at(card, i)->result];
    }
    if (!CHECK(strcmp(letters, results) == 0)) {
        fprintf(stderr, "expected %s:\n%s", results, ocs_scorecard_text(card));
    }
    CHECK_CONTAINS(ocs_scorecard_text(card), part);
    ocs_scorecard_free(card);
}

/* The glass is smaller than RAM, and only what it shows needs clearing. */
static void test_start_up(void) {
    expect_card(complete, NEVER_CLEARED, 1, "Fpppppp", "noise in 768 of 768 pixels");
    expect_card(complete, LEFT_OFF, 0, "ppppppp", "7 passed");
    expect_card(complete, LEFT_ALL_OFF, 1, "FFFFFFF",
                "after start and sleep(0), the panel is dark: the display mode is all off");

    ocs_driver driver = complete;
    driver.options = (const char *const[]){options[0], NULL};
    driver.sleep = NULL;
    expect_card(driver, NEVER_CLEARED, 1, "Fppppps", "noise in 768 of 768 pixels");
    expect_card(driver, LAST_ROW_NOT_CLEARED, 1, "Fppppps", "noise in 48 of 768 pixels");
    expect_card(driver, CLEARED_LATE, 0, "pppppps",
                "pass  start-up\n        warning ram.unwritten");
    expect_card(driver, LEFT_OFF, 1, "FFFFFFs", "after start, display_on is 00h");
    driver.draw = NULL;
    expect_card(driver, LEFT_ALL_OFF, 1, "Fssssss", "after start, the panel is dark");
    expect_card(driver, NO_CURRENT, 1, "Fssssss", "the contrast is 0");
    expect_card(driver, NO_PULSES, 1, "Fssssss", "GS15 no pulse");
    expect_card(driver, OTHER_ROWS_SCANNED, 1, "Fssssss", "none of its rows is scanned");
}

static unsigned occurrences(const char *text, const char *part) {
    unsigned count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

static void test_mounting(void) {
    state s = {.fault = MOUNTED_TURNED};
    ocs_driver driver = complete;
    driver.context = &s;
    ocs_scorecard *card;
    CHECK_EQUAL(ocs_suite_run(&driver, &card), 0);
    CHECK_EQUAL(occurrences(ocs_scorecard_text(card), "upside down"), 1);
    ocs_scorecard_free(card);

    expect_card(driver, TURNED_AND_CANNOT_ROTATE, 1, "pppFppp", "mounted upside down");
    driver.options = (const char *const[]){options[0], "rotate=0", NULL};
    expect_card(driver, MOUNTED_TURNED, 1, "pFFFFFF", "it is that picture turned by 180 degrees");
    driver.options = (const char *const[]){options[0], "rotate=180", NULL};
    expect_card(driver, MOUNTED_TURNED, 0, "ppppppp", "pass  full-frame\npass");
    expect_card(driver, NO_FAULT, 1, "pFFFFFF", "it is that picture turned by 180 degrees");
}

/* A warning that fails its scenario, or that is allowed, is not listed as one. */
static void test_warnings(const char *option, bool is_listed) {
    state s = {.fault = CLEARED_LATE};
    ocs_driver driver = complete;
    driver.context = &s;
    driver.options = (const char *const[]){options[0], option, NULL};
    ocs_scorecard *card;
    ocs_suite_run(&driver, &card);
    size_t count = 0;
    for (; ocs_scorecard_at(card, count); count++) {
        CHECK_EQUAL(strstr(ocs_scorecard_warnings(card, count), "ram.unwritten: ") != NULL,
                    is_listed);
    }
    CHECK_EQUAL(count, 7);
    CHECK_EQUAL(occurrences(ocs_scorecard_text(card), "warning ram.unwritten: "), is_listed);
    CHECK_EQUAL(*ocs_scorecard_warnings(card, count), '\0');
    CHECK_EQUAL(*ocs_scorecard_warnings(NULL, 0), '\0');
    ocs_scorecard_free(card);
}

int main(void) {
    test_start_up();
    test_mounting();
    expect_card(complete, TWO_COLUMNS_OFF, 1, "pFFFFFF", "moved right by 2 columns");
    test_warnings(NULL, true);
    test_warnings("strict", false);
    test_warnings("allow=ram.unwritten", false);
    expect_card(complete, NO_FAULT, 0, "ppppppp", "7 passed, 0 failed, 0 skipped");
    expect_card(complete, UNDEFINED_COMMAND, 1, "Fpppppp", "command.undefined");
    expect_card(complete, NIBBLES_SWAPPED, 1, "pFFFFFF", "after draw");
    expect_card(complete, RIGHT_EDGE_ROUNDED_DOWN, 1, "ppFFppp", "update of 14x10 at 5,3");
    expect_card(complete, ROTATION_FORGETS_NIBBLES, 1, "pppFppp", "upside down");
    expect_card(complete, INVERT_LIGHTS_ALL, 1, "ppppFpp", "invert(1)");
    expect_card(complete, CONTRAST_HALVED, 1, "pppppFp", "contrast is 0Ah, not 15h");
    expect_card(complete, SLEEP_ONLY_BLANKS, 1, "ppppppF", "display_on is 01h");
    expect_card(complete, DRAW_GIVES_UP, 1, "pFFFFFF", "draw returned 7");

    ocs_driver driver = complete;
    driver.update = NULL;
    driver.invert = NULL;
    driver.is_monochrome = true;
    expect_card(driver, NO_FAULT, 0, "ppspspp", "no invert callback");
    driver.draw = NULL;
    expect_card(driver, NO_FAULT, 0, "pssssss", "no draw callback");
    driver.options = NULL;
    expect_card(driver, NO_FAULT, OCS_RUN_UNUSABLE, "", "needs a panel");
    driver.bus = "usb";
    expect_card(driver, NO_FAULT, OCS_RUN_UNUSABLE, "", "usb");
    driver.start = NULL;
    expect_card(driver, NO_FAULT, OCS_RUN_UNUSABLE, "", "start callback");
    CHECK_EQUAL(ocs_suite_run(NULL, NULL), OCS_RUN_UNUSABLE);
    return check_result();
}
