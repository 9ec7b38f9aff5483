/* SSD1306 Rev 1.5. */
#include "chips/tables.h"

#define SCROLL_PAGES                                                                               \
    FIXED(A, 0xFF, 0x00), RANGE(B, D, 0x07, SCROLL_ROW_START, SCROLL_ROW_END, 7),                  \
        SETTING(C, 0x07, SCROLL_INTERVAL)

/* Table 9-1 */
static const ocs_command commands[] = {
    OPCODES(0x00, 0x0F, 0, "column low nibble", COLUMN_LOW, FIELDS(SETTING(OPCODE, 0x0F, NONE))),
    OPCODES(0x10, 0x1F, 0, "column high nibble", COLUMN_HIGH,
            FIELDS(ADDRESS(OPCODE, 0x0F, NONE, 7))),
    /* A[7:2] are ignored, but a driver that sends 10h means binary 10. */
    COMMAND(0x20, 1, "addressing mode", CODE(A, 0x03, ADDRESS_MODE, 2),
            LISTED(A, 0xFC, NONE, 0, 0, 0)),
    ACTION(0x21, 2, "column window", COLUMN_WINDOW,
           RANGE(A, B, 0x7F, COLUMN_START, COLUMN_END, 127)),
    ACTION(0x22, 2, "row window", ROW_WINDOW, RANGE(A, B, 0x07, ROW_START, ROW_END, 7)),
    COMMAND(0x23, 1, "fade", LISTED(A, 0x30, FADE_MODE, 0, 3, 1u << 1),
            SETTING(A, 0x0F, FADE_INTERVAL)),
    OPCODES(0x26, 0x27, 6, "horizontal scroll setup", SCROLL_SETUP,
            FIELDS(SETTING(OPCODE, 0x01, SCROLL_LEFT), SCROLL_PAGES, SET(SCROLL_VERTICAL, 0),
                   FIXED(E, 0xFF, 0x00), FIXED(F, 0xFF, 0xFF))),
    OPCODES(0x29, 0x2A, 5, "diagonal scroll setup", SCROLL_SETUP,
            FIELDS(SETTING(OPCODE, 0x02, SCROLL_LEFT), SCROLL_PAGES,
                   NUMBER(E, 0x3F, SCROLL_VERTICAL, 0, 63))),
    BORROWED("SSD1315", 0x2C, 0x2D, 6, "scroll one column", SCROLL_ONCE,
             FIELDS(FIXED(A, 0xFF, 0x00), RANGE(B, D, 0x07, NONE, NONE, 7), FIXED(C, 0xFF, 0x01),
                    RANGE(E, F, 0x7F, NONE, NONE, 127))),
    COMMAND(0x2E, 0, "stop scrolling", SET(SCROLL_ON, 0)),
    ACTION(0x2F, 0, "start scrolling", SCROLL_START, SET(SCROLL_ON, 1)),
    OPCODES(0x40, 0x7F, 0, "start line", NONE, FIELDS(SETTING(OPCODE, 0x3F, START_LINE))),
    COMMAND(0x81, 1, "contrast", SETTING(A, 0xFF, CONTRAST)),
    COMMAND(0x8D, 1, "charge pump", SETTING(A, 0x04, CONVERTER), FIXED(A, 0x3B, 0x10)),
    OPCODES(0xA0, 0xA1, 0, "re-map", NONE, FIELDS(SETTING(OPCODE, 0x01, COLUMN_REMAP))),
    ACTION(0xA3, 2, "vertical scroll area", SCROLL_AREA, NUMBER(A, 0x3F, SCROLL_FIXED_ROWS, 0, 63),
           NUMBER(B, 0x7F, SCROLL_AREA_ROWS, 0, 64)),
    COMMAND(0xA4, 0, "show RAM", SET(ENTIRE_ON, 0)),
    COMMAND(0xA5, 0, "all on", SET(ENTIRE_ON, 1)),
    COMMAND(0xA6, 0, "normal display", SET(INVERSE, 0)),
    COMMAND(0xA7, 0, "inverse display", SET(INVERSE, 1)),
    COMMAND(0xA8, 1, "multiplex ratio", NUMBER(A, 0x3F, MUX, 15, 63)),
    BORROWED("SSD1315", 0xAD, 0xAD, 1, "current reference", NONE, FIELDS(SETTING(A, 0x30, IREF))),
    DISPLAY_ON_OFF,
    OPCODES(0xB0, 0xB7, 0, "page", PAGE, FIELDS(SETTING(OPCODE, 0x07, ROW))),
    COMMAND(0xC0, 0, "COM scan direction", SET(COM_REMAP, 0)),
    COMMAND(0xC8, 0, "COM scan direction", SET(COM_REMAP, 1)),
    COMMAND(0xD3, 1, "display offset", NUMBER(A, 0x3F, OFFSET, 0, 63)),
    CLOCK(0xD5, 15),
    COMMAND(0xD6, 1, "zoom", SETTING(A, 0x01, ZOOM), FIXED(A, 0xFE, 0x00)),
    PHASES(0xD9, 1, 1),
    COMMAND(0xDA, 1, "COM pins", SETTING(A, 0x10, COM_SPLIT), SETTING(A, 0x20, COM_SWAP),
            FIXED(A, 0xCF, 0x02)),
    COMMAND(0xDB, 1, "VCOMH level", LISTED(A, 0x70, VCOMH, 0, 3, 1u << 1), FIXED(A, 0x8F, 0x00)),
    NOP(0xE3, 0xE3),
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
    .segs = 128,
    .coms = 64,
    .max_level = 1,
    .columns = 128,
    .rows = 8,
    .column_bytes = 1,
    .column_mask = 0x7F,
    .row_mask = 0x07,
    .commands = {commands},
    .reset = {RESET(COLUMN_END, 127), RESET(ROW_END, 7), RESET(ADDRESS_MODE, OCS_MODE_PAGE),
              RESET(COM_SPLIT, 1), RESET(MUX, 63), RESET(CONTRAST, 0x7F), RESET(PHASE1, 2),
              RESET(PHASE2, 2), RESET(OSCILLATOR, 8), RESET(VCOMH, 2), RESET(SCROLL_ROW_END, 7),
              RESET(SCROLL_AREA_ROWS, 64)},
    .has_charge_pump = true,
    .has_fr = true,
    /* Section 8.3, Table 13-1, Figure 10-7 */
    .oscillator_hz = 370000,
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
    .stray_opcodes = STRAY_OPCODES(
        {0xD8, 1, "module vendors' sample code sends it, as the SSD1305's area colour mode"}),
    .answers_i2c_read = true,
};
