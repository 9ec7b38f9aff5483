/* Slopes, pull-ups and rails. The times are those of an RC edge, and the limits the datasheets'. */
#include "host.h"

static void start_board(ocs_chip_id chip, uint32_t ohms, uint32_t picofarads,
                        ocs_time sample_period) {
    START_WITH(chip, .bus = OCS_BUS_I2C, .pull_up_ohms = ohms, .bus_femtofarads = picofarads * 1000,
               .sample_period = sample_period);
}

/* SCL is high for 2 us at a time. */
static void call_display(void) {
    i2c_call(OCS_I2C_ADDRESS, false);
    clock_out(0, 9);
    i2c_stop();
}

static void test_pull_ups_give_the_rise(void) {
    start_board(OCS_SSD1306, 2200, 68, 0);
    call_display();
    CHECK_RAISED(TR, "");
    CHECK_EQUAL(model.margins[OCS_T_R].worst / OCS_NS, 207);
    CHECK_EQUAL(ocs_ac_slack(&model.margins[OCS_T_R]) / OCS_NS, 92);

    start_board(OCS_SSD1306, 4700, 100, 0);
    call_display();
    CHECK_RAISED(TR, "w");
    CHECK_MESSAGE(TR, "651.42 ns, above the limit of 300 ns");
    CHECK_FIX(TR, "1.8k");
    CHECK_RAISED(LEVEL_HIGH, "");

    start_board(OCS_SSD1306, 1000, 300, 0);
    call_display();
    CHECK_FIX(TR, "No pull-up would do");
    start_board(OCS_SH1106, 470, 401, 0);
    call_display();
    CHECK_MESSAGE(TR, "401 pF, above the limit of 400 pF");
}

static void test_scl_must_reach_vih(void) {
    static const struct {
        uint32_t picofarads, sample_ns;
        int severity; /* or -1 */
    } rows[] = {{120, 0, -1},        {130, 0, OCS_WARNING}, {490, 0, OCS_WARNING},
                {500, 0, OCS_ERROR}, {220, 100, -1},        {240, 100, OCS_ERROR}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        start_board(OCS_SSD1306, 10000, rows[i].picofarads, rows[i].sample_ns * OCS_NS);
        call_display();
        CHECK_EQUAL(LATEST(LEVEL_HIGH).format ? (int)LATEST(LEVEL_HIGH).severity : -1,
                    rows[i].severity);
    }
}

/* Each edge takes `*context` out of an interval, give or take 4 ns. */
static void shorten(void *context, ocs_symbol symbol, ocs_ac_interval *interval) {
    (void)symbol;
    interval->since += *(ocs_time *)context;
    ocs_time length = interval->time - interval->since;
    interval->least = length - 4 * OCS_NS;
    interval->most = length + 4 * OCS_NS;
}

static void test_intervals_run_between_the_thresholds(void) {
    static const struct {
        ocs_time left_ns;
        const char *raised, *message;
        ocs_ac_result result;
    } rows[] = {
        {19, "", NULL, OCS_AC_MET},
        {18, "", NULL, OCS_AC_IN_DOUBT},
        {11, "n", "only to within 4 ns", OCS_AC_IN_DOUBT},
        {10, "e", "is 10 ns between the thresholds, below the limit of 15 ns", OCS_AC_BROKEN}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        ocs_time slope = 2 * OCS_US - rows[i].left_ns * OCS_NS;
        start(OCS_SSD1306, OCS_BUS_SPI4);
        ocs_model_use_gauge(&model, (ocs_ac_gauge){shorten, &slope});
        flip(OCS_MS, OCS_PIN_CS);
        clock_out(!(model.pins & OCS_PIN_SDIN), 1);
        CHECK_RAISED(TDSW, rows[i].raised);
        CHECK_EQUAL(model.margins[OCS_T_DSW].result, rows[i].result);
        if (rows[i].message) {
            CHECK_MESSAGE(TDSW, rows[i].message);
        }
    }
}

static void judge_ns(ocs_symbol symbol, ocs_time length, ocs_time least, ocs_time most) {
    most = most == OCS_TIME_MAX ? most : most * OCS_NS;
    ocs_model_judge_slope(&model, symbol, "SDA",
                          (ocs_ac_interval){0, length * OCS_NS, least * OCS_NS, most});
}

static void test_slopes(void) {
    ocs_time none = 0;
    START_WITH(OCS_SH1106, .bus = OCS_BUS_I2C, .margin_percent = 10);
    ocs_model_use_gauge(&model, (ocs_ac_gauge){shorten, &none});
    judge_ns(OCS_T_F, 260, 250, 270);
    CHECK_RAISED(TF, "");
    CHECK_EQUAL(model.margins[OCS_T_F].result, OCS_AC_MET);
    judge_ns(OCS_T_F, 280, 270, 290);
    CHECK_RAISED(TF, "n");
    CHECK_EQUAL(model.margins[OCS_T_F].result, OCS_AC_IN_DOUBT);
    judge_ns(OCS_T_F, 15, 11, 19);
    CHECK_RAISED(TF, "w");
    CHECK_MESSAGE(TF, "below the least of 20 ns");
    CHECK_EQUAL(model.margins[OCS_T_F].worst, 280 * OCS_NS);
    judge_ns(OCS_T_R, 900, 900, OCS_TIME_MAX);
    CHECK_RAISED(TR, "w");
    CHECK_MESSAGE(TR, "is over 900 ns, when the edge is cut short");
    CHECK_FIX(TR, "stronger pull-ups");
}

static void test_the_board_stands_in_for_a_coarse_trace(void) {
    ocs_time none = 0;
    start_board(OCS_SSD1306, 4700, 100, OCS_US);
    ocs_model_use_gauge(&model, (ocs_ac_gauge){shorten, &none});
    call_display();
    judge_ns(OCS_T_R, 250, 0, 2000);
    CHECK_RAISED(TR, "");
    finish();
    CHECK_RAISED(TR, "w");
}

/* SSD1306 Table 12-1 has VDD from 1.65 V, and VCC from 7 V. */
static void test_low_rails(void) {
    START_WITH(OCS_SSD1306, .bus = OCS_BUS_SPI4, .vdd_millivolts = 1640);
    finish();
    CHECK_RAISED(SUPPLY_RANGE, "e");
    CHECK_MESSAGE(SUPPLY_RANGE, "VDD is 1.64 V, where it runs on 1.65 V to 3.3 V");
    START_WITH(OCS_SSD1306, .bus = OCS_BUS_SPI4, .vcc_millivolts = 5000);
    finish();
    CHECK_RAISED(SUPPLY_RANGE, "w");
    CHECK_MESSAGE(SUPPLY_RANGE, "the charge pump makes it");
    for (unsigned is_lit = 0; is_lit < 2; is_lit++) {
        START_WITH(OCS_SSD1306, .bus = OCS_BUS_SPI4, .vcc_millivolts = 5000, .external_vcc = true);
        SEND(0xAE + is_lit);
        finish();
        CHECK_RAISED(SUPPLY_RANGE, is_lit ? "e" : "w");
    }
}

static void test_when_clk_reaches_a_count(void) {
    start(OCS_SSD1306, OCS_BUS_SPI4);
    CHECK_EQUAL(ocs_model_time_of_clock(&model, 37), 100 * OCS_US);
    CHECK_EQUAL(ocs_model_time_of_clock(&model, UINT64_C(370000) * 3600 * 24 * 54), OCS_TIME_MAX);
    START_WITH(OCS_SSD1306, .bus = OCS_BUS_SPI4, .external_clock = true);
    CHECK_EQUAL(ocs_model_time_of_clock(&model, 1), OCS_TIME_MAX);
}

int main(void) {
    test_pull_ups_give_the_rise();
    test_scl_must_reach_vih();
    test_intervals_run_between_the_thresholds();
    test_slopes();
    test_the_board_stands_in_for_a_coarse_trace();
    test_low_rails();
    test_when_clk_reaches_a_count();
    return check_result();
}
