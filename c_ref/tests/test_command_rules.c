/* The rules for commands, their fields and scrolling: severities, subjects and advice, as
 * `oledcosim rules` and docs/rulings.md give them. */
#include "host.h"

typedef struct traffic {
    uint8_t bytes[8];
    size_t count;
} traffic;

static void test_a_breach_is_an_error_once_traffic_relies_on_it(void) {
    enum {
        PAGE_WRITE,
        WINDOW_WRITE,
        SCROLLING,
        DISPLAY_ON,
        USES
    };
    static const struct {
        traffic breach;
        bool matters[USES];
    } cases[] = {
        {{{0x21, 0x80, 0x10}, 3}, {[PAGE_WRITE] = true, [WINDOW_WRITE] = true}},
        {{{0x18}, 1}, {[PAGE_WRITE] = true, [WINDOW_WRITE] = true}},
        {{{0x21, 0x00, 0x80}, 3}, {[WINDOW_WRITE] = true}},
        {{{0x26, 0, 0, 0, 8, 0, 0xFF}, 7}, {[SCROLLING] = true}},
        {{{0xA3, 0, 65}, 3}, {[SCROLLING] = true}},
        {{{0xA8, 0x40}, 2}, {[DISPLAY_ON] = true}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        for (unsigned use = 0; use < USES; use++) {
            start(OCS_SSD1306, OCS_BUS_SPI4);
            send(cases[i].breach.bytes, cases[i].breach.count);
            SEND(0x20, use == WINDOW_WRITE ? 0x00 : 0x02);
            CHECK_RAISED(RANGE, "");
            SEND(use == SCROLLING ? 0x2F : use == DISPLAY_ON ? 0xAF : 0xE3);
            fill(0, use <= WINDOW_WRITE);
            CHECK_RAISED(RANGE, cases[i].matters[use] ? "e" : "");
            reset();
            CHECK_RAISED(RANGE, cases[i].matters[use] ? "" : "w");
            CHECK(LATEST(RANGE).is_late);
        }
    }
}

static void test_each_use_settles_its_own_breaches(void) {
    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(0x26, 0, 0xFE, 0, 0xFD, 0xFE, 0xFD, 0);
    SEND(0x15, 0xFE, 0xFD);
    SEND(0xA8, 0x80);
    SEND(0xAF);
    CHECK_RAISED(RANGE, "e");
    CHECK_SUBJECT(RANGE, "A8h");
    fill(0, 1);
    CHECK_RAISED(RANGE, "ee");
    CHECK_RAISED(INVERTED, "e");
    CHECK_SUBJECT(INVERTED, "15h");
    finish();
    CHECK_RAISED(RANGE, "wwww");
}

static void test_a_caller_that_does_not_wait_gets_the_worst_at_once(void) {
    start(OCS_SSD1322, OCS_BUS_SPI4);
    model.config.awaits_consequences = false;
    SEND(0xA0, 0x20, 0x11, 0x15, 0x02, 0x01);
    CHECK_RAISED(COMBINATION, "e");
    CHECK_SUBJECT(COMBINATION, "com_split");
    CHECK_RAISED(INVERTED, "e");
}

static void test_surplus_bits_beside_an_amount_are_a_warning(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    SEND(0xAF, 0xD3, 0x80, 0xD3, 0xBF, 0xA8, 0x8F);
    CHECK_RAISED(RANGE, "www");
}

static void test_advice_on_a_range_fits_the_field(void) {
    static const struct {
        ocs_chip_id chip;
        traffic breach;
        const char *fix;
    } cases[] = {
        {OCS_SSD1306, {{0xA8, 0x40}, 2}, "number of rows less 1"},
        {OCS_SSD1306, {{0xD3, 0x41}, 2}, "within that range"},
        {OCS_SSD1306, {{0x21, 0, 0x80}, 3}, "count from 0, so the last"},
        {OCS_SSD1306, {{0x22, 8, 7}, 3}, "a page covers 8 rows"},
        {OCS_SSD1306, {{0x18}, 1}, "count from 0, so the last"},
        {OCS_SSD1327, {{0x15, 0, 0x40}, 3}, "covers several pixels"},
        {OCS_SSD1327, {{0x75, 0, 0x80}, 3}, "count from 0, so the last"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        start(cases[i].chip, OCS_BUS_SPI4);
        send(cases[i].breach.bytes, cases[i].breach.count);
        finish();
        CHECK_FIX(RANGE, cases[i].fix);
    }
}

/* Users' waiver files hold these. */
static void test_findings_name_their_subjects(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    SEND(0xFF, 0xAD, 0x30, 0x21, 0, 127, 0xDA, 0x00, 0x2F, 0x81);
    fill(0, 1);
    finish();
    CHECK_SUBJECT(UNDEFINED, "FFh");
    CHECK_SUBJECT(BORROWED, "ADh");
    CHECK_SUBJECT(ADDRESS_MODE, "21h");
    CHECK_SUBJECT(FIXED_BITS, "DAh");
    CHECK_SUBJECT(SCROLL_SETUP, "2Fh");
    CHECK_SUBJECT(SCROLL_RAM, "");
    CHECK_SUBJECT(PARAMETER_DC, "81h");
    CHECK_SUBJECT(MISSING_PARAMETER, "81h");

    start(OCS_SSD1325, OCS_BUS_SPI4);
    SEND(0x26, 1, 2, 0, 0x2F, 0x24, 0, 0, 1, 1, 0xFF);
    CHECK_SUBJECT(SCROLL_SETUP, "23h");
    CHECK_SUBJECT(SCROLL_RAM, "24h");

    start(OCS_SSD1322, OCS_BUS_SPI4);
    fill(0, 1);
    CHECK_SUBJECT(RAM_GATE, "5Ch");
    SEND(0xFD, 0x16, 0xAF);
    CHECK_SUBJECT(LOCKED, "command");
    fill(0, 1);
    CHECK_SUBJECT(LOCKED, "data");
}

static void test_a_subject_without_a_name_is_empty(void) {
    char text[OCS_SUBJECT_TEXT_SIZE];
    CHECK_TEXT(ocs_subject_text(OCS_RULE_TRES, OCS_SYMBOL_COUNT, text), "");
    CHECK_TEXT(ocs_subject_text(OCS_RULE_COMBINATION, OCS_REG_COUNT, text), "");
    CHECK_TEXT(ocs_subject_text(OCS_RULE_UNKNOWN_LEVEL, OCS_PIN_COUNT, text), "");
    CHECK_TEXT(ocs_subject_text(OCS_RULE_UNKNOWN_LEVEL, 1, text), "dc");
    for (unsigned subject = 6; subject < 8; subject++) {
        CHECK_TEXT(ocs_subject_text(OCS_RULE_ON_DELAY, subject, text), "");
    }
}

static void test_the_sh1106s_commands_with_the_display_on(void) {
    start(OCS_SH1106, OCS_BUS_SPI4);
    SEND(0xAF, 0xE0, 0xEE);
    CHECK_RAISED(COMBINATION, "");
    SEND(0xAD, 0x8B);
    CHECK_RAISED(COMBINATION, "w");
    CHECK_SUBJECT(COMBINATION, "converter");
}

/* docs/chips.md lists these. FFh is undefined on every chip. */
static void test_a_stray_opcode_excuses_just_its_parameters(void) {
    static const struct {
        ocs_chip_id chip;
        uint8_t opcode, parameters;
    } strays[] = {
        {OCS_SH1106, 0x20, 1},  {OCS_SH1106, 0x21, 2},  {OCS_SH1106, 0x22, 2},
        {OCS_SH1106, 0x23, 1},  {OCS_SH1106, 0x26, 6},  {OCS_SH1106, 0x27, 6},
        {OCS_SH1106, 0x29, 5},  {OCS_SH1106, 0x2A, 5},  {OCS_SH1106, 0x2E, 0},
        {OCS_SH1106, 0x2F, 0},  {OCS_SH1106, 0x8D, 1},  {OCS_SH1106, 0xA3, 2},
        {OCS_SH1106, 0xD6, 1},  {OCS_SH1106, 0xD8, 1},  {OCS_SSD1309, 0x23, 1},
        {OCS_SSD1309, 0x8D, 1}, {OCS_SSD1309, 0xAD, 1}, {OCS_SSD1309, 0xD6, 1},
        {OCS_SSD1309, 0xD8, 1}, {OCS_SSD1315, 0xD8, 1}, {OCS_SSD1306, 0xD8, 1},
        {OCS_SSD1327, 0xD9, 1},
    };
    for (size_t i = 0; i < sizeof strays / sizeof strays[0]; i++) {
        start(strays[i].chip, OCS_BUS_SPI4);
        SEND(strays[i].opcode);
        for (unsigned sent = 0; sent <= strays[i].parameters; sent++) {
            SEND(0xFF);
        }
        CHECK_RAISED(UNDEFINED, "we");
    }
    SEND(0xD9);
    reset();
    SEND(0xFF);
    CHECK_RAISED(UNDEFINED, "we");
}

static void test_the_fixes_for_what_shipping_drivers_send(void) {
    start(OCS_SSD1309, OCS_BUS_SPI4);
    SEND(0xFD, 0xAE, 0x20, 0x00, 0xFF);
    CHECK_FIX(FIXED_BITS, "Follow FDh with 12h to unlock");
    CHECK_FIX(UNDEFINED, "Leave it out.");
    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(0xB4, 0xB5);
    CHECK_FIX(UNDEFINED, "with its parameter");
    SEND(0xB6, 0x0D);
    CHECK_FIX(UNDEFINED, "Leave out B4h B5h");
}

/* SSD1306 Table 9-1, notes to A3h */
static void test_the_scroll_area_at_its_limits(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    SEND(0x40 + 9, 0xA3, 54, 10, 0x29, 0, 0, 0, 7, 9, 0x2F, 0x2E);
    CHECK_RAISED(COMBINATION, "");
    SEND(0xA3, 55, 10);
    CHECK_RAISED(COMBINATION, "w");
    SEND(0x40, 0xA3, 0, 9);
    CHECK_RAISED(COMBINATION, "w");
    SEND(0x29, 0, 0, 0, 7, 0, 0x40 + 9, 0x2F, 0x2E);
    CHECK_RAISED(COMBINATION, "");
    SEND(0x29, 0, 0, 0, 7, 1, 0x2F);
    CHECK_RAISED(COMBINATION, "w");
    CHECK_RAISED(SCROLL_SETUP, "");
    CHECK_RAISED(SCROLL_RAM, "");
    SEND(0xA3, 0, 64);
    CHECK_RAISED(SCROLL_SETUP, "w");
}

static void scroll_once(ocs_time after) {
    pass(after);
    SEND(0x2C, 0, 0, 1, 7, 0, 0, 127);
}

/* SSD1309 Table 9-2, note 3 to 2Ch. A frame has 69 x 64 clocks. */
static void test_single_steps_are_two_frames_apart(void) {
    ocs_model_config config = {.external_clock = true, .external_clock_hz = 69 * 64};
    start_with(OCS_SSD1309, config, 0);
    scroll_once(0);
    scroll_once(2 * OCS_SECOND);
    CHECK_RAISED(SCROLL_SETUP, "");
    scroll_once(2 * OCS_SECOND - 1);
    CHECK_RAISED(SCROLL_SETUP, "w");
    reset();
    scroll_once(0);
    CHECK_RAISED(SCROLL_SETUP, "");
    for (config.external_clock_hz = 0; config.external_clock_hz <= 1; config.external_clock_hz++) {
        start_with(OCS_SSD1309, config, 0);
        scroll_once(0);
        scroll_once(0);
        CHECK_RAISED(SCROLL_SETUP, config.external_clock_hz == 1 ? "w" : "");
    }
    START_WITH(OCS_SSD1309, .has_unreal_times = true);
    scroll_once(0);
    scroll_once(0);
    CHECK_RAISED(SCROLL_SETUP, "");
}

/* Diagnoses use this record to tell what a reset took away. */
static void test_a_reset_remembers_the_setup_that_it_undid(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    reset();
    CHECK(!model.monitor.setup_undone.is_set);
    for (unsigned by_supply = 0; by_supply <= 1; by_supply++) {
        SEND(0x81, (uint8_t)(0x10 + by_supply));
        CHECK(model.monitor.was_set_up);
        pulse(OCS_US, by_supply ? OCS_PIN_VDD : OCS_PIN_RES, OCS_MS);
        CHECK(model.monitor.setup_undone.is_set && !model.monitor.was_set_up);
        CHECK_EQUAL(model.monitor.undone_by_supply, by_supply);
        CHECK_EQUAL(model.monitor.undone_setup[OCS_REG_CONTRAST], 0x10 + by_supply);
    }
}

static void test_an_input_that_is_cut_off_may_go_on(void) {
    for (unsigned is_cut_off = 0; is_cut_off < 2; is_cut_off++) {
        START_WITH(OCS_SSD1327, .bus = OCS_BUS_SPI4, .is_cut_off = is_cut_off);
        SEND(0x15, 0x00, 0x01);
        fill(0, 1);
        SEND(0x81);
        finish();
        CHECK_RAISED(MISSING_PARAMETER, is_cut_off ? "n" : "e");
        CHECK_RAISED(HALF_WINDOW, is_cut_off ? "" : "n");
    }
}

int main(void) {
    test_a_breach_is_an_error_once_traffic_relies_on_it();
    test_each_use_settles_its_own_breaches();
    test_a_caller_that_does_not_wait_gets_the_worst_at_once();
    test_surplus_bits_beside_an_amount_are_a_warning();
    test_advice_on_a_range_fits_the_field();
    test_findings_name_their_subjects();
    test_a_subject_without_a_name_is_empty();
    test_the_sh1106s_commands_with_the_display_on();
    test_a_stray_opcode_excuses_just_its_parameters();
    test_the_fixes_for_what_shipping_drivers_send();
    test_the_scroll_area_at_its_limits();
    test_single_steps_are_two_frames_apart();
    test_a_reset_remembers_the_setup_that_it_undid();
    test_an_input_that_is_cut_off_may_go_on();
    return check_result();
}
