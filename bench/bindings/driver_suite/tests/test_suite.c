/* A correct SSD1327 driver passes, and each fault in it fails the scenarios that it should. */
#include "check.h"
#include "oledcosim/driver_suite.h"

typedef enum fault {
    NO_FAULT,
    UNDEFINED_COMMAND,
    LEFT_OFF,
    NIBBLES_SWAPPED,
    RIGHT_EDGE_ROUNDED_DOWN,
    ROTATION_FORGETS_NIBBLES,
    INVERT_LIGHTS_ALL,
    CONTRAST_HALVED,
    SLEEP_ONLY_BLANKS,
    DRAW_GIVES_UP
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

static int start(void *context, ocs_display *display) {
    static const uint8_t blank[WIDTH * HEIGHT];
    state *s = context;
    *s = (state){s->fault, display, 0};
    ocs_display_reset(display);
    COMMAND(s, 0xA8, HEIGHT - 1, has(s, UNDEFINED_COMMAND) ? 0x8D : 0xA4);
    update(s, &(ocs_display_image){WIDTH, HEIGHT, 15, blank}, &(ocs_area){0, 0, WIDTH, HEIGHT});
    return COMMAND(s, has(s, LEFT_OFF) ? 0xAE : 0xAF);
}

static int rotate(void *context, int upside_down) {
    ((state *)context)->first_column = upside_down ? 64 - WIDTH / 2 : 0;
    uint8_t remap = has(context, ROTATION_FORGETS_NIBBLES) ? 0x11 : 0x13;
    return COMMAND(context, 0xA0, upside_down ? remap : 0);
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

int main(void) {
    expect_card(complete, NO_FAULT, 0, "ppppppp", "7 passed, 0 failed, 0 skipped");
    expect_card(complete, UNDEFINED_COMMAND, 1, "Fpppppp", "command.undefined");
    expect_card(complete, LEFT_OFF, 1, "FFFFFFF", "after start, display_on is 00h");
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
