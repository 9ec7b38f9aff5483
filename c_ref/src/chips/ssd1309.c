/* SSD1309 Rev 1.1. */
#include "chips/tables.h"

/* Tables 9-1 to 9-5 */
static const ocs_command commands[] = {
    COLUMN_HIGH(0x1F, 7),
    HORIZONTAL_SCROLL(7, SET(SCROLL_STEP, 1), FIXED(E, 0xFF, 0x00), SCROLL_COLUMNS(F, G)),
    DIAGONAL_SCROLL(7, SETTING(A, 0x01, SCROLL_STEP), SCROLL_PAGES, SCROLL_ROWS_PER_STEP,
                    SCROLL_COLUMNS(F, G)),
    OPCODES(0x2C, 0x2D, 7, "scroll one column", SCROLL_ONCE,
            FIELDS(SINGLE_SCROLL_FIELDS(F, G), FIXED(E, 0xFF, 0x00))),
    COMMAND(0x81, 1, "contrast", SETTING(A, 0xFF, CONTRAST)),
    /* Only 0, 13 and 15 are listed. */
    COMMAND(0xDB, 1, "VCOMH level", LISTED(A, 0x3C, VCOMH, 0, 15, 0x5FFE), FIXED(A, 0xC3, 0x00)),
    COMMAND(0xDC, 1, "GPIO", SETTING(A, 0x03, GPIO), FIXED(A, 0xFC, 0x00)),
    COMMAND_LOCK,
    END_OF_COMMANDS,
};

#define SPI_ROWS                                                                                   \
    AT_LEAST(T_CYCLE, 100), AT_LEAST(T_CSS, 20), AT_LEAST(T_CSH, 50), AT_LEAST(T_DW, 55),          \
        AT_LEAST(T_DSW, 15), AT_LEAST(T_DHW, 15), AT_LEAST(T_CLKL, 50), AT_LEAST(T_CLKH, 50),      \
        SLOPES(40)

static const ocs_ac_table ac[] = {
    TABLE(OCS_ON_ALL, "SSD1309 Table 13-1", ROWS(AT_LEAST(T_RES, 3000))),
    TABLE(OCS_ON_6800, "SSD1309 Table 13-2",
          ROWS(PARALLEL_ROWS, SELECT_WIDTH_ROWS, AT_LEAST(T_AS, 20), AT_LEAST(T_DW, 80),
               AT_LEAST(T_DHW, 20), SLOPES(40))),
    TABLE(OCS_ON_8080, "SSD1309 Table 13-3",
          ROWS(PARALLEL_ROWS, STROBE_WIDTH_ROWS(120), AT_LEAST(T_AS, 20), AT_LEAST(T_DW, 70),
               AT_LEAST(T_DHW, 15), AT_LEAST(T_CS, 0), AT_LEAST(T_CSH, 0), SLOPES(40))),
    TABLE(OCS_ON_SPI4, "SSD1309 Table 13-4",
          ROWS(SPI_ROWS, AT_LEAST(T_AS, 15), AT_LEAST(T_AH, 15))),
    TABLE(OCS_ON_SPI3, "SSD1309 Table 13-5", ROWS(SPI_ROWS)),
    TABLE(OCS_ON_I2C, "SSD1309 Table 13-6", ocs_i2c_rows),
    END_OF_TABLES,
};

const ocs_chip ocs_ssd1309 = {
    .id = OCS_SSD1309,
    .name = "ssd1309",
    .buses = OCS_ON_ALL,
    PAGED_GEOMETRY(128, 0x7F),
    .panel_family = OCS_PANELS_SSD1306,
    .commands = {commands, ocs_paged_commands, ocs_page_window_commands},
    .reset = {RESET_PAGED, RESET_PAGE_WINDOWS, RESET(CONTRAST, 0x7F), RESET(OSCILLATOR, 7),
              RESET(VCOMH, 13), RESET(GPIO, 2), RESET(SCROLL_COLUMN_END, 127),
              RESET(SCROLL_STEP, 1)},
    .lock_needs_whole_code = true,
    .gpios = 1,
    .current_scale = OCS_SCALE_NONE,
    /* Section 8.3, Table 13-1 */
    .oscillator_hz = 450000,
    .oscillator_min_hz = 360000,
    .oscillator_max_hz = 540000,
    .drive_clocks = 65,
    .scroll_frames = (const uint16_t[]){5, 64, 128, 256, 2, 3, 4, 1},
    /* Section 8.8 */
    .power = {.reset_to_vcc = 3 * OCS_US, .display_to_live = 100 * OCS_MS},
    .ac = ac,
    .stray_opcodes = STRAY_OPCODES(FROM_SSD1306_DRIVERS(0x23, 1), FROM_SSD1306_DRIVERS(0x8D, 1),
                                   FROM_SSD1306_DRIVERS(0xAD, 1), FROM_SSD1306_DRIVERS(0xD6, 1),
                                   AREA_COLOUR_MODE, SH1106_PUMP_VOLTAGE,
                                   STRAY_IN_SETUP(0xFF, 0, "Waveshare's demos send it")),
    .answers_i2c_read = true,
    .sold_as = &ocs_ssd1306,
    .rarity = 7,
};
