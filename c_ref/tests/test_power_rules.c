/* The power sequences of the datasheets, as docs/chips.md and docs/rulings.md give them. */
#include "host.h"

#define PUMP_ON 0x8D, 0x14
#define REGULATOR(is_on) 0xAB, is_on

/* VDD comes on after a second, and VCC stays off. */
static void power_up(ocs_chip_id chip, ocs_model_config config, ocs_pins also_low) {
    start_with(chip, config, OCS_PIN_VDD | OCS_PIN_VCC | also_low);
    flip(OCS_SECOND, OCS_PIN_VDD);
}

/* The SH1106's tcycle on SPI is 250 ns from 2.4 V, and 500 ns below. */
static void test_the_model_alone_follows_the_stated_rails(void) {
    START_WITH(OCS_SH1106, .bus = OCS_BUS_SPI4, .vdd_millivolts = 1800, .vcc_millivolts = 14001);
    CHECK_EQUAL(model.margins[OCS_T_CYCLE].limit.time, 500 * OCS_NS);
    CHECK(model.config.external_vcc);
    finish();
    CHECK_RAISED(SUPPLY_RANGE, "w");
    CHECK_SUBJECT(SUPPLY_RANGE, "vcc");
    CHECK_MESSAGE(SUPPLY_RANGE, "VPP is 14.001 V, where it runs on 6.4 V to 14 V");
}

static void test_which_chips_want_their_pump_off_before_vbat(void) {
    static const ocs_chip_id chips[] = {OCS_SSD1306, OCS_SSD1315, OCS_SH1106};
    for (size_t i = 0; i < sizeof chips / sizeof *chips; i++) {
        start(chips[i], OCS_BUS_SPI4);
        SEND(PUMP_ON, 0xAF, 0xAE);
        flip(OCS_SECOND, OCS_PIN_VBAT);
        CHECK_RAISED(OFF_ORDER, chips[i] == OCS_SH1106 ? "" : "w");
    }
}

/* SSD1322 section 8.9 */
static void test_each_wait_of_power_on_has_its_name(void) {
    power_up(OCS_SSD1322, (ocs_model_config){0}, 0);
    pulse(OCS_MS, OCS_PIN_RES, 100 * OCS_US);
    flip(0, OCS_PIN_VCC);
    pass(300 * OCS_MS - 1100 * OCS_US);
    SEND(0xAF);
    CHECK_RAISED(ON_DELAY, "");

    power_up(OCS_SSD1322, (ocs_model_config){0}, 0);
    pulse(OCS_MS - 1, OCS_PIN_RES, 100 * OCS_US);
    CHECK_RAISED(ON_DELAY, "w");
    CHECK_SUBJECT(ON_DELAY, "vdd-to-reset");

    power_up(OCS_SSD1322, (ocs_model_config){0}, 0);
    pulse(2 * OCS_MS, OCS_PIN_RES, 100 * OCS_US - 1);
    CHECK_SUBJECT(ON_DELAY, "first-reset");
    flip(0, OCS_PIN_VCC);
    CHECK_SUBJECT(ON_DELAY, "reset-to-vcc");
    SEND(0xAF, 0xAF);
    CHECK_SUBJECT(ON_DELAY, "vdd-to-command");
    CHECK_RAISED(ON_DELAY, "www");

    power_up(OCS_SSD1322, (ocs_model_config){.has_unreal_times = true}, 0);
    pulse(1, OCS_PIN_RES, 1);
    CHECK_RAISED(ON_DELAY, "");
}

static void test_a_reset_held_from_power_up_counts_from_vdd(void) {
    for (ocs_time early = 0; early <= 1; early++) {
        power_up(OCS_SSD1322, (ocs_model_config){0}, OCS_PIN_RES);
        flip(1100 * OCS_US - early, OCS_PIN_VCC);
        CHECK_RAISED(ON_DELAY, early ? "w" : "");
    }
    start_with(OCS_SSD1322, (ocs_model_config){0}, OCS_PIN_VDD | OCS_PIN_VCC);
    flip(OCS_SECOND, OCS_PIN_VDD | OCS_PIN_RES);
    flip(OCS_MS, OCS_PIN_VCC);
    CHECK_RAISED(ON_DELAY, "w");

    start_with(OCS_SSD1322, (ocs_model_config){0}, OCS_PIN_RES | OCS_PIN_VCC);
    flip(OCS_US, OCS_PIN_VCC);
    CHECK_RAISED(ON_DELAY, "w");
    start_with(OCS_SSD1322, (ocs_model_config){0}, OCS_PIN_VCC);
    flip(OCS_US, OCS_PIN_VCC);
    CHECK_RAISED(ON_DELAY, "");

    /* The pump's rail waits for no reset. */
    start_with(OCS_SSD1315, (ocs_model_config){0}, OCS_PIN_VDD | OCS_PIN_VBAT | OCS_PIN_RES);
    flip(OCS_US, OCS_PIN_VDD);
    flip(0, OCS_PIN_VBAT);
    CHECK_RAISED(ON_DELAY, "");
}

static void test_the_order_of_power_on(void) {
    for (unsigned is_hidden = 0; is_hidden <= 1; is_hidden++) {
        power_up(OCS_SSD1327, (ocs_model_config){.hides_reset_pin = is_hidden}, 0);
        flip(OCS_SECOND, OCS_PIN_VCC);
        CHECK_RAISED(ON_ORDER, is_hidden ? "n" : "e");
        CHECK_SUBJECT(ON_ORDER, "before-reset");
    }
    start_with(OCS_SSD1327, (ocs_model_config){0}, OCS_PIN_VDD);
    reset();
    flip(OCS_SECOND, OCS_PIN_VDD);
    SEND(0xAE);
    CHECK_RAISED(NO_RESET, "w");
    reset();
    pulse(OCS_SECOND, OCS_PIN_VDD, OCS_SECOND);
    SEND(0xAE);
    CHECK_RAISED(NO_RESET, "w");
}

static void test_waits_that_the_input_cannot_show(void) {
    static const struct {
        ocs_chip_id chip;
        ocs_time least;
    } cases[] = {{OCS_SSD1322, 300 * OCS_MS}, {OCS_SSD1327, 1100 * OCS_US}};
    for (size_t i = 0; i < 2; i++) {
        for (ocs_time early = 0; early <= 1; early++) {
            start(cases[i].chip, OCS_BUS_SPI4);
            pass(cases[i].least - early);
            SEND(0xAE);
            CHECK_RAISED(ON_DELAY, early ? "n" : "");
        }
        CHECK_SUBJECT(ON_DELAY, "unseen");
        START_WITH(cases[i].chip, .has_unreal_times = true);
        pass(OCS_SECOND);
        SEND(0xAE);
        CHECK_RAISED(ON_DELAY, "n");
    }
    START_WITH(OCS_SSD1306, .has_unreal_times = true);
    SEND(0xAF);
    finish();
    CHECK_RAISED(ON_DELAY, "");
    CHECK_RAISED(NOT_LIVE, "");
}

static void test_the_order_of_power_off(void) {
    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(0xAF);
    flip(OCS_SECOND, OCS_PIN_VDD);
    CHECK_RAISED(OFF_ORDER, "w");
    CHECK_SUBJECT(OFF_ORDER, "display-on");
    flip(OCS_SECOND, OCS_PIN_VBAT);
    CHECK_RAISED(OFF_ORDER, "");
    flip(OCS_SECOND, OCS_PIN_VCC);
    CHECK_RAISED(OFF_ORDER, "e");
    CHECK_SUBJECT(OFF_ORDER, "vdd-first");
    CHECK_EQUAL(LATEST(OFF_ORDER).time, OCS_SECOND);

    START_WITH(OCS_SSD1327, .shown_rails = OCS_PIN_VCC);
    flip(OCS_SECOND, OCS_PIN_VDD);
    CHECK_RAISED(OFF_ORDER, "e");
    flip(OCS_SECOND, OCS_PIN_VCC);
    CHECK_RAISED(OFF_ORDER, "");

    start(OCS_SSD1327, OCS_BUS_SPI4);
    pulse(OCS_SECOND, OCS_PIN_VDD, OCS_SECOND);
    flip(OCS_SECOND, OCS_PIN_VDD | OCS_PIN_VCC);
    CHECK_RAISED(OFF_ORDER, "");

    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(0xAF);
    flip(OCS_SECOND, OCS_PIN_VCC);
    CHECK_RAISED(OFF_ORDER, "e");
    CHECK_SUBJECT(OFF_ORDER, "display-on");
    flip(OCS_SECOND, OCS_PIN_VBAT);
    flip(OCS_SECOND, OCS_PIN_VDD);
    CHECK_RAISED(OFF_ORDER, "");

    start_with(OCS_SSD1327, (ocs_model_config){0}, OCS_PIN_VCC);
    CHECK_EQUAL(model.config.shown_rails, OCS_PIN_VCC);
    flip(OCS_SECOND, OCS_PIN_VBAT | OCS_PIN_CS);
    CHECK_EQUAL(model.config.shown_rails, OCS_PIN_VCC | OCS_PIN_VBAT);
}

/* SSD1306 section 8.9 */
static void test_the_panel_discharges_from_losing_its_voltage(void) {
    for (ocs_time early = 0; early <= 1; early++) {
        start(OCS_SSD1306, OCS_BUS_SPI4);
        SEND(PUMP_ON);
        pass(OCS_SECOND);
        SEND(0x8D, 0x10);
        flip(50 * OCS_MS, OCS_PIN_VBAT);
        flip(50 * OCS_MS - early, OCS_PIN_VDD);
        CHECK_RAISED(OFF_DELAY, early ? "w" : "");
    }
    for (unsigned is_unreal = 0; is_unreal <= 1; is_unreal++) {
        START_WITH(OCS_SSD1306, .external_vcc = true, .has_unreal_times = is_unreal);
        SEND(PUMP_ON);
        flip(OCS_SECOND, OCS_PIN_VCC);
        flip(OCS_MS, OCS_PIN_VDD);
        CHECK_RAISED(OFF_DELAY, is_unreal ? "" : "w");
    }
    START_WITH(OCS_SSD1306, .external_vcc = true);
    flip(OCS_MS, OCS_PIN_VCC | OCS_PIN_VDD);
    CHECK_RAISED(OFF_DELAY, "w");
    start(OCS_SSD1306, OCS_BUS_SPI4);
    flip(OCS_MS, OCS_PIN_VDD);
    CHECK_RAISED(OFF_DELAY, "");
}

static void test_ram_without_the_regulator(void) {
    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(REGULATOR(0));
    fill(0, 2);
    CHECK_RAISED(UNPOWERED_RAM, "");
    SEND(0xAF);
    CHECK_RAISED(UNPOWERED_RAM, "n");
    SEND(REGULATOR(1), REGULATOR(0));
    fill(0, 2);
    CHECK_RAISED(UNPOWERED_RAM, "w");

    start(OCS_SSD1327, OCS_BUS_SPI4);
    SEND(REGULATOR(0));
    fill(0, 1);
    SEND(REGULATOR(1));
    CHECK_RAISED(UNPOWERED_RAM, "w");
    SEND(REGULATOR(0), 0xAF);
    fill(0, 1);
    CHECK_RAISED(UNPOWERED_RAM, "n");

    start(OCS_SSD1327, OCS_BUS_SPI4);
    fill(0, 1);
    SEND(0x81, 0x10, REGULATOR(0));
    fill(0, 1);
    CHECK_RAISED(UNPOWERED_RAM, "w");
}

static void test_two_sources_are_reported_as_they_meet(void) {
    START_WITH(OCS_SSD1306, .external_vcc = true);
    SEND(PUMP_ON, 0xAF, 0xA7);
    CHECK_RAISED(TWO_SOURCES, "w");
    flip(OCS_US, OCS_PIN_VCC);
    CHECK_RAISED(TWO_SOURCES, "");
    flip(OCS_US, OCS_PIN_VCC);
    CHECK_RAISED(TWO_SOURCES, "w");
    CHECK_RAISED(OFF_ORDER, "");
}

static void test_a_display_without_its_voltage(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    SEND(0xAF);
    SEND(0xA7, PUMP_ON, 0xA6);
    CHECK_RAISED(NO_VCC, "w");
    CHECK_EQUAL(LATEST(NO_VCC).line, 1);
    SEND(0x8D, 0x10, 0xAE);
    finish();
    CHECK_RAISED(NO_VCC, "w");
    CHECK_FIX(NO_VCC, "8Dh 14h");

    start_with(OCS_SSD1306, (ocs_model_config){0}, OCS_PIN_VBAT);
    SEND(PUMP_ON, 0xAF, 0xAE);
    finish();
    CHECK_RAISED(NO_VCC, "e");
    CHECK_FIX(NO_VCC, "Switch the panel's supply on");

    START_WITH(OCS_SSD1306, .joined_late = true);
    SEND(0xAF);
    finish();
    CHECK_RAISED(NO_VCC, "n");
}

/* tAF of each datasheet's power-on sequence */
static void test_the_outputs_are_live_after_taf(void) {
    static const ocs_time ms[OCS_CHIP_COUNT] = {
        [OCS_SSD1322] = 200, [OCS_SSD1327] = 200, [OCS_SSD1325] = 100, [OCS_SSD1306] = 100,
        [OCS_SH1106] = 100,  [OCS_SSD1309] = 100, [OCS_SSD1315] = 100};
    for (ocs_chip_id chip = 0; chip < OCS_CHIP_COUNT; chip++) {
        for (ocs_time early = 0; early <= (ms[chip] > 0); early++) {
            start(chip, OCS_BUS_SPI4);
            pass(OCS_SECOND);
            SEND(0xA5, 0xAF);
            pass(ms[chip] * OCS_MS - early);
            finish();
            CHECK_RAISED(NOT_LIVE, early ? "n" : "");
        }
    }
}

int main(void) {
    test_the_model_alone_follows_the_stated_rails();
    test_which_chips_want_their_pump_off_before_vbat();
    test_each_wait_of_power_on_has_its_name();
    test_a_reset_held_from_power_up_counts_from_vdd();
    test_the_order_of_power_on();
    test_waits_that_the_input_cannot_show();
    test_the_order_of_power_off();
    test_the_panel_discharges_from_losing_its_voltage();
    test_ram_without_the_regulator();
    test_two_sources_are_reported_as_they_meet();
    test_a_display_without_its_voltage();
    test_the_outputs_are_live_after_taf();
    return check_result();
}
