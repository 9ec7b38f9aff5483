/* SSD1315 Rev 1.1, with its command appendix Rev 1.0. */
#include "chips/tables.h"

/* Table 1-1 */
static const ocs_command commands[] = {
    COLUMN_HIGH(0x17, 7),
    FADE,
    HORIZONTAL_SCROLL(6, SET(SCROLL_STEP, 1), FIXED(C, 0xF8, 0x00), SCROLL_COLUMNS(E, F)),
    DIAGONAL_SCROLL(7, SETTING(A, 0x01, SCROLL_STEP), FIXED(A, 0xFE, 0x00), SCROLL_PAGES,
                    FIXED(C, 0xF8, 0x00), SCROLL_ROWS_PER_STEP, SCROLL_COLUMNS(F, G)),
    OPCODES(0x2C, 0x2D, 6, "scroll one column", SCROLL_ONCE, FIELDS(SINGLE_SCROLL_FIELDS(E, F))),
    COMMAND(0x81, 1, "contrast", LISTED(A, 0xFF, CONTRAST, 1, 255, 0)),
    COMMAND(0x8D, 1, "charge pump", SETTING(A, 0x04, CONVERTER),
            LISTED(A, 0x81, PUMP_VOLTAGE, 0, 3, 1u << 1), FIXED(A, 0x7A, 0x10)),
    COMMAND(0xAD, 1, "current reference", SETTING(A, 0x30, IREF), FIXED(A, 0xCF, 0x00)),
    COMMAND(0xD6, 1, "zoom", SETTING(A, 0x01, ZOOM)),
    COMMAND(0xDB, 1, "VCOMH level", SETTING(A, 0x30, VCOMH), FIXED(A, 0xCF, 0x00)),
    END_OF_COMMANDS,
};

#define BOTH_PARALLEL_ROWS                                                                         \
    AT_LEAST(T_CYCLE, 300), AT_LEAST(T_AH, 0), AT_LEAST(T_DSW, 40), AT_LEAST(T_DHW, 20),           \
        AT_LEAST(T_ACC, 180), DRIVEN(T_DHR, 20), DRIVEN(T_OH, 70), SLOPES(40)
#define SPI_ROWS                                                                                   \
    AT_LEAST(T_CYCLE, 100), AT_LEAST(T_CSS, 20), AT_LEAST(T_CSH, 20), AT_LEAST(T_DSW, 15),         \
        AT_LEAST(T_DHW, 25), AT_LEAST(T_CLKL, 30), AT_LEAST(T_CLKH, 30), SLOPES(40)

static const ocs_ac_table ac[] = {
    TABLE(OCS_ON_ALL, "SSD1315 Table 9-1", ROWS(AT_LEAST(T_RES, 3000))),
    TABLE(OCS_ON_6800, "SSD1315 Table 9-2",
          ROWS(BOTH_PARALLEL_ROWS, AT_LEAST(T_AS, 5), AT_LEAST(PW_CSL_READ, 180),
               AT_LEAST(PW_CSL_WRITE, 60), AT_LEAST(PW_CSH, 60))),
    TABLE(OCS_ON_8080, "SSD1315 Table 9-3",
          ROWS(BOTH_PARALLEL_ROWS, STROBE_WIDTH_ROWS(180), AT_LEAST(T_AS, 10), AT_LEAST(T_CS, 0),
               AT_LEAST(T_CSH, 0))),
    TABLE(OCS_ON_SPI4, "SSD1315 Table 9-4", ROWS(SPI_ROWS, AT_LEAST(T_AS, 15), AT_LEAST(T_AH, 15))),
    TABLE(OCS_ON_SPI3, "SSD1315 Table 9-5", ROWS(SPI_ROWS)),
    TABLE(OCS_ON_I2C, "SSD1315 Table 9-6", ocs_i2c_rows),
    END_OF_TABLES,
};

const ocs_chip ocs_ssd1315 = {
    .id = OCS_SSD1315,
    .name = "ssd1315",
    .buses = OCS_ON_ALL,
    PAGED_GEOMETRY(128, 0x7F),
    .panel_family = OCS_PANELS_SSD1306,
    .commands = {commands, ocs_paged_commands, ocs_page_window_commands},
    .reset = {RESET_PAGED, RESET_PAGE_WINDOWS, RESET(CONTRAST, 0x7F), RESET(OSCILLATOR, 8),
              RESET(VCOMH, 2), RESET(SCROLL_COLUMN_END, 127), RESET(SCROLL_STEP, 1)},
    .has_charge_pump = true,
    .has_fr = true,
    .has_internal_iref = true,
    /* Section 6.3 and Table 9-1, with the phases of Table 1-1 */
    .oscillator_hz = 688000,
    .oscillator_min_hz = 620000,
    .oscillator_max_hz = 756000,
    .doubles_phases = true,
    .drive_clocks = 95,
    .scroll_frames = (const uint16_t[]){6, 32, 64, 128, 3, 4, 5, 2},
    /* Section 6.9 */
    .power = {.vdd_to_reset = 20 * OCS_MS,
              .first_reset = 3 * OCS_US,
              .reset_to_vcc = 3 * OCS_US,
              .display_to_live = 100 * OCS_MS},
    .ac = ac,
    .stray_opcodes = STRAY_OPCODES(AREA_COLOUR_MODE, SH1106_PUMP_VOLTAGE),
    .answers_i2c_read = true,
    .sold_as = &ocs_ssd1306,
    .rarity = 8,
};
