/* Every segment current of the DC tables, and the pulse that each level gets. */
#include "check.h"
#include "oledcosim/ref.h"

static ocs_controller controller;

typedef struct table_row {
    ocs_chip_id chip;
    uint8_t contrast;
    double typical;     /* in microamps */
    double least, most; /* 0 where the table gives none */
} table_row;

/* Where a row has no range of its own, the same tables let segments differ by 3%. The SSD1309's
 * 20 uA is rounded to a whole microamp. */
static void check_row(table_row row) {
    controller.reg[OCS_REG_CONTRAST] = row.contrast;
    double microamps = ocs_controller_segment_nanoamps(&controller) / 1000.0;
    double slack = row.typical == 20 ? 0.7 : 0.03 * row.typical;
    if (!CHECK(microamps >= row.typical - slack && microamps <= row.typical + slack &&
               microamps >= row.least && (row.most == 0 || microamps <= row.most))) {
        fprintf(stderr, "    %s at %02Xh: %g uA\n", controller.chip->name, row.contrast, microamps);
    }
}

static void test_the_tables(void) {
    static const table_row rows[] = {
        /* SSD1322 and SSD1327 Table 12-1 */
        {OCS_SSD1322, 0xFF, 340, 310, 370},
        {OCS_SSD1322, 0x7F, 170, 0, 0},
        {OCS_SSD1322, 0x3F, 85, 0, 0},
        {OCS_SSD1327, 0xFF, 300, 0, 370},
        {OCS_SSD1327, 0xAF, 206, 0, 0},
        {OCS_SSD1327, 0x7F, 150, 0, 0},
        {OCS_SSD1327, 0x3F, 75, 0, 0},
        {OCS_SSD1327, 0x1F, 37.5, 0, 0},
        /* SSD1328 Table 16 and SSD0323 Table 17, in the full range */
        {OCS_SSD1328, 0x7F, 300, 250, 370},
        {OCS_SSD1328, 0x5F, 225, 0, 0},
        {OCS_SSD1328, 0x3F, 150, 0, 0},
        {OCS_SSD1328, 0x1F, 75, 50, 100},
        {OCS_SSD0323, 0x7F, 300, 270, 370},
        {OCS_SSD0323, 0x5F, 225, 0, 0},
        {OCS_SSD0323, 0x3F, 150, 0, 0},
        {OCS_SSD0323, 0x1F, 75, 0, 0},
        /* SSD1306 and SSD1309 Table 12-1, SH1106 page 35, SSD1315 Table 8-1 */
        {OCS_SSD1306, 0xFF, 100, 0, 0},
        {OCS_SSD1306, 0xAF, 69, 0, 0},
        {OCS_SSD1306, 0x3F, 25, 0, 0},
        {OCS_SSD1309, 0xFF, 310, 280, 340},
        {OCS_SSD1309, 0xAF, 215, 0, 0},
        {OCS_SSD1309, 0x7F, 155, 0, 0},
        {OCS_SSD1309, 0x3F, 78, 0, 0},
        {OCS_SSD1309, 0x0F, 20, 0, 0},
        {OCS_SH1106, 0xFF, 200, 0, 0},
        {OCS_SH1106, 0x20, 25, 0, 0},
        {OCS_SSD1315, 0xFF, 240, 0, 0},
        {OCS_SSD1315, 0xAF, 165, 0, 0},
        {OCS_SSD1315, 0x3F, 60, 0, 0},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        ocs_controller_init(&controller, ocs_chip_get(rows[i].chip));
        if (controller.chip->current_scale == OCS_SCALE_BY_RANGE) {
            ocs_controller_write(&controller, false, 0x86);
        }
        check_row(rows[i]);
    }
}

static void choose_iref(ocs_chip_id chip, uint8_t code) {
    ocs_controller_init(&controller, ocs_chip_get(chip));
    ocs_controller_write(&controller, false, 0xAD);
    ocs_controller_write(&controller, false, code);
}

static void test_the_internal_references(void) {
    choose_iref(OCS_SSD1315, 0x10);
    check_row((table_row){OCS_SSD1315, 0xFF, 150, 0, 0});
    check_row((table_row){OCS_SSD1315, 0xAF, 104, 0, 0});
    check_row((table_row){OCS_SSD1315, 0x3F, 38, 0, 0});
    choose_iref(OCS_SSD1315, 0x30);
    check_row((table_row){OCS_SSD1315, 0xFF, 240, 0, 0});
    choose_iref(OCS_SSD1306, 0x10);
    check_row((table_row){OCS_SSD1306, 0xFF, 100, 0, 0});
}

/* SSD1322 section 8.6: master current m gives (m + 1) / 16. SSD0323 command 84h gives a quarter. */
static void test_what_scales_the_contrast(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1322));
    ocs_controller_write(&controller, false, 0xC7);
    ocs_controller_write(&controller, true, 0x07);
    check_row((table_row){OCS_SSD1322, 0xFF, 170, 0, 0});
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD0323));
    ocs_controller_write(&controller, false, 0x84);
    check_row((table_row){OCS_SSD0323, 0x7F, 75, 0, 0});
}

/* SSD1306 section 8.3, SSD1327 section 8.3 and SSD1322 section 8.5, at reset. */
static void test_pulses(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1306));
    ocs_pulses pulses = ocs_controller_pulses(&controller);
    CHECK(pulses.row_dclks == 54 && pulses.dclks[0] == 0 && pulses.dclks[1] == 50 &&
          pulses.dclks[2] == 0);
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1327));
    pulses = ocs_controller_pulses(&controller);
    CHECK(pulses.row_dclks == 41 && pulses.dclks[1] == 0 && pulses.dclks[8] == 14 &&
          pulses.dclks[15] == 28);
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1322));
    pulses = ocs_controller_pulses(&controller);
    CHECK(pulses.row_dclks == 138 && pulses.dclks[15] == 112);

    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1328));
    ocs_controller_write(&controller, false, 0xB2);
    ocs_controller_write(&controller, false, 5);
    CHECK_EQUAL(ocs_controller_pulses(&controller).dclks[15], 5);
}

int main(void) {
    test_the_tables();
    test_the_internal_references();
    test_what_scales_the_contrast();
    test_pulses();
    return check_result();
}
