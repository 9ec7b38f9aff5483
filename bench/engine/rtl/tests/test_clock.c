/* Fast-forward must leave the RTL exactly where plain ticks of CLK would. */
#include "rtl/tests/host.h"

/* Short frames keep plain ticking quick. `change` arrives mid-frame and lowers limits. */
static const struct scene {
    ocs_chip_id chip;
    const char *setup, *change;
} scenes[] = {
    {OCS_SSD1322, "CA :02 B3 :03 5C :12 :34 AF", "B3 :01 CA :01 B1 :00"},
    {OCS_SSD1328, "A8 06 B3 04 B2 09 :12 AF", "B3 00 B2 00 A8 00"},
    {OCS_SSD1327, "A8 02 :12 :34 :56 26 00 00 00 01 00 02 00 2F AF", "27 00 00 07 00 01 02 00"},
    {OCS_SSD1325, "A8 03 B2 03 :12 :34 23 02 26 03 02 01 2F AF", "26 05 01 00"},
    {OCS_SSD1306, "A8 01 :12 :34 A3 01 05 29 00 00 04 00 02 2F 23 31 AF", "A3 00 03 23 20"},
    {OCS_SSD1306, "A8 00 :81 27 00 00 07 00 00 FF 2F 23 20 AF", "A3 00 00 23 30"},
    {OCS_SH1106, "A8 02 D5 03 :12 AF", "D5 01 D9 00 A8 00"},
    {OCS_SSD1309, "A8 00 :12 :34 A3 01 05 2A 01 00 07 00 02 00 06 2F AF",
     "29 00 00 04 00 01 05 02"},
};

static void check_same(ocs_rtl *quick, ocs_rtl *slow) {
    static uint8_t quick_ram[OCS_MAX_RAM_BYTES], slow_ram[OCS_MAX_RAM_BYTES];
    ocs_rtl_ram(quick, quick_ram);
    ocs_rtl_ram(slow, slow_ram);
    CHECK(memcmp(quick_ram, slow_ram, sizeof slow_ram) == 0);
    CHECK(memcmp(ocs_rtl_registers(quick), ocs_rtl_registers(slow), OCS_REG_COUNT) == 0);
    ocs_scan actual = ocs_rtl_scan(quick), expected = ocs_rtl_scan(slow);
    CHECK_EQUAL(actual.clock, expected.clock);
    CHECK_EQUAL(actual.dclk, expected.dclk);
    CHECK_EQUAL(actual.slot, expected.slot);
    CHECK_EQUAL(actual.current, expected.current);
    CHECK_EQUAL(actual.fr, expected.fr);
}

/* One instance takes `count` x `piece` clocks at once, and the other a piece at a time. */
static void race(ocs_rtl *quick, ocs_rtl *slow, uint64_t count, uint64_t piece) {
    static uint8_t frame[OCS_MAX_PIXELS];
    ocs_rtl_frame(quick, frame, NULL); /* which must disturb nothing */
    ocs_rtl_clock(quick, count * piece);
    for (uint64_t i = 0; i < count; i++) {
        ocs_rtl_clock(slow, piece);
    }
    check_same(quick, slow);
}

static void test_scene(const struct scene *scene, bool external_clock) {
    static const uint64_t spans[] = {5, 0, 1, 6, 17, 54, 108, 139, 333, 1104, 4099, 20011};
    ocs_rtl *quick = open_spi(scene->chip, external_clock);
    ocs_rtl *slow = open_spi(scene->chip, false);
    const char *stages[] = {scene->setup, scene->change, "AE"};
    for (size_t stage = 0; stage < sizeof stages / sizeof *stages; stage++) {
        send_text(quick, stages[stage]);
        send_text(slow, stages[stage]);
        for (size_t i = 0; i < sizeof spans / sizeof *spans; i++) {
            race(quick, slow, spans[i], 1);
        }
        /* Long enough to skip whole periods of each effect. */
        race(quick, slow, 4999, ocs_rtl_scan(slow).frame_clocks);
    }
    ocs_rtl_close(quick);
    ocs_rtl_close(slow);
}

/* 128 steps of 2 frames bring an SSD1306 page back, however many times they are repeated. */
static void test_years_of_scrolling(void) {
    static uint8_t ram[OCS_MAX_RAM_BYTES];
    ocs_rtl *rtl = open_spi(OCS_SSD1306, false);
    send_text(rtl, ":5A 26 00 00 07 00 00 FF 2F AF");
    uint64_t step = UINT64_C(2) * 54 * 64;
    ocs_rtl_clock(rtl, step * (128 * UINT64_C(1000000000) + 3) + 54);
    ocs_rtl_ram(rtl, ram);
    CHECK_EQUAL(ram[0], 0);
    CHECK_EQUAL(ram[3], 0x5A);
    CHECK_EQUAL(ocs_rtl_scan(rtl).slot, 1);
    ocs_rtl_close(rtl);
}

/* In row 9 the MUX code becomes 3. The SSD1306 runs on to row 63, and the SSD1315 ends the frame
 * with that row. A scroll step of 2 frames shows whether that return counted as a frame's end. */
static void test_lowered_mux(ocs_chip_id chip, const char *setup, uint64_t row, unsigned last_row) {
    const uint64_t into_row = 7, rows_to_end = last_row - 9 + 1;
    for (uint64_t rows = 0; rows < 70; rows++) {
        ocs_rtl *quick = open_spi(chip, false), *slow = open_spi(chip, false);
        send_text(quick, setup);
        send_text(slow, setup);
        race(quick, slow, 9 * row + into_row, 1);
        send_text(quick, "A8 03");
        send_text(slow, "A8 03");
        race(quick, slow, rows * row + 5, 1);
        bool has_ended = rows >= rows_to_end;
        uint64_t slot = has_ended ? (rows - rows_to_end) % 4 : 9 + rows;
        uint64_t frames = has_ended ? 1 + (rows - rows_to_end) / 4 : 0;
        CHECK_EQUAL(ocs_rtl_scan(quick).slot, slot);
        CHECK_EQUAL(ocs_rtl_scan(quick).fr, slot == (has_ended ? 3 : last_row));
        CHECK_EQUAL(ocs_rtl_registers(quick)[OCS_REG_SCROLL_FRAMES], frames % 2);
        ocs_rtl_close(quick);
        ocs_rtl_close(slow);
    }
}

int main(void) {
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        test_scene(&scenes[i], i % 2 != 0);
    }
    test_years_of_scrolling();
    test_lowered_mux(OCS_SSD1306, ":5A 26 00 00 07 00 00 FF 2F AF", 54, 63);
    test_lowered_mux(OCS_SSD1315, ":5A 26 00 00 07 00 00 7F 2F AF", 103, 9);
    return check_result();
}
