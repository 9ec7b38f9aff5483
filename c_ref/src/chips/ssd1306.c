/* SSD1306 Rev 1.5. */
#include "chips/tables.h"

/* Table 9-1 */
static const ocs_command commands[] = {
    COLUMN_HIGH(0x1F, 7),
    FADE,
    HORIZONTAL_SCROLL(6, FIXED(E, 0xFF, 0x00), FIXED(F, 0xFF, 0xFF)),
    DIAGONAL_SCROLL(5, FIXED(A, 0xFF, 0x00), SCROLL_PAGES, SCROLL_ROWS_PER_STEP),
    BORROWED("SSD1315", 0x2C, 0x2D, 6, "scroll one column", SCROLL_ONCE,
             FIELDS(SINGLE_SCROLL_FIELDS(E, F))),
    COMMAND(0x81, 1, "contrast", SETTING(A, 0xFF, CONTRAST)),
    COMMAND(0x8D, 1, "charge pump", SETTING(A, 0x04, CONVERTER), FIXED(A, 0x3B, 0x10)),
    BORROWED("SSD1315", 0xAD, 0xAD, 1, "current reference", NONE, FIELDS(SETTING(A, 0x30, IREF))),
    COMMAND(0xD6, 1, "zoom", SETTING(A, 0x01, ZOOM), FIXED(A, 0xFE, 0x00)),
    COMMAND(0xDB, 1, "VCOMH level", LISTED(A, 0x70, VCOMH, 0, 3, 1u << 1), FIXED(A, 0x8F, 0x00)),
    END_OF_COMMANDS,
};

static const ocs_ac_table ac[] = {
    TABLE(OCS_ON_ALL, "SSD1306 Table 13-1", ROWS(AT_LEAST(T_RES, 3000))),
    TABLE(
        OCS_ON_6800, "SSD1306 Table 13-2",
        ROWS(PARALLEL_ROWS, SELECT_WIDTH_ROWS, AT_LEAST(T_AS, 5), AT_LEAST(T_DHW, 7), SLOPES(40))),
    TABLE(OCS_ON_8080, "SSD1306 Table 13-3", ROWS(FORM_1_ROWS, STROBE_WIDTH_ROWS(120), SLOPES(40))),
    TABLE(OCS_ON_SPI4, "SSD1306 Table 13-4", ROWS(FAST_SPI4_ROWS, SLOPES(40))),
    TABLE(OCS_ON_SPI3, "SSD1306 Table 13-5", ROWS(FAST_SPI3_ROWS, SLOPES(40))),
    TABLE(OCS_ON_I2C, "SSD1306 Table 13-6", ocs_i2c_rows),
    END_OF_TABLES,
};

const ocs_chip ocs_ssd1306 = {
    .id = OCS_SSD1306,
    .name = "ssd1306",
    .buses = OCS_ON_ALL,
    PAGED_GEOMETRY(128, 0x7F),
    .panel_family = OCS_PANELS_SSD1306,
    .commands = {commands, ocs_paged_commands, ocs_page_window_commands},
    .reset = {RESET_PAGED, RESET_PAGE_WINDOWS, RESET(CONTRAST, 0x7F), RESET(OSCILLATOR, 8),
              RESET(VCOMH, 2)},
    .has_charge_pump = true,
    .has_fr = true,
    .row_counter_runs_on = true,
    /* Section 8.3, Table 13-1, Figure 10-7 */
    .oscillator_hz = 370000,
    .oscillator_min_hz = 333000,
    .oscillator_max_hz = 407000,
    .oscillator_khz = (const uint16_t[]){270, 280, 290, 300, 315, 325, 340, 350, 370, 390, 410, 430,
                                         450, 475, 505, 535},
    .drive_clocks = 50,
    .scroll_frames = (const uint16_t[]){5, 64, 128, 256, 3, 4, 25, 2},
    /* Section 8.9; the wait before AFh is the 128x32 module's, section 4.2.1 */
    .power = {.reset_to_vcc = 3 * OCS_US,
              .vcc_to_display = 100 * OCS_MS,
              .display_to_live = 100 * OCS_MS,
              .vcc_to_vdd_off = 100 * OCS_MS},
    .ac = ac,
    .stray_opcodes = STRAY_OPCODES(AREA_COLOUR_MODE, SH1106_PUMP_VOLTAGE),
    .answers_i2c_read = true,
};
