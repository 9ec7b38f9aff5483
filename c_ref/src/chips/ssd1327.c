/* SSD1327 Rev 1.1, with the scroll table and the later AC limits of Rev 1.8. */
#include "chips/tables.h"

/* Table 9-1 */
static const ocs_command commands[] = {
    OPCODES(0x26, 0x27, 7, "horizontal scroll setup", SCROLL_SETUP,
            FIELDS(SETTING(OPCODE, 0x01, SCROLL_LEFT), FIXED(A, 0xFF, 0x00),
                   RANGE(B, D, 0x7F, SCROLL_ROW_START, SCROLL_ROW_END, 127),
                   SETTING(C, 0x07, SCROLL_INTERVAL), FIXED(C, 0x18, 0x00),
                   RANGE(E, F, 0x3F, SCROLL_COLUMN_START, SCROLL_COLUMN_END, 63),
                   FIXED(G, 0xFF, 0x00))),
    COMMAND(0x2E, 0, "stop scrolling", SET(SCROLL_ON, 0)),
    ACTION(0x2F, 0, "start scrolling", SCROLL_START, SET(SCROLL_ON, 1)),
    ROW_COMMANDS(0xA8, 127),
    COMMAND(0x81, 1, "contrast", SETTING(A, 0xFF, CONTRAST)),
    NOP(0x84, 0x86),
    TWO_PIXEL_REMAP(0xA8),
    PHASES(0xB1, 1, 1),
    NOP(0xB2, 0xB2),
    COMMAND(0xB5, 1, "GPIO", SETTING(A, 0x03, GPIO), FIXED(A, 0xFC, 0x00)),
    GRAY_WIDTHS(0x3F, 63),
    NOP(0xBB, 0xBB),
    COMMAND(0xBC, 1, "pre-charge voltage", SETTING(A, 0x0F, PRECHARGE_VOLTAGE),
            FIXED(A, 0xF0, 0x00)),
    COMMAND(0xBE, 1, "VCOMH level", SETTING(A, 0x07, VCOMH), FIXED(A, 0xF8, 0x00)),
    COMMAND(0xD5, 1, "function selection B", SETTING(A, 0x01, VSL),
            SETTING(A, 0x02, SECOND_PRECHARGE_ON), FIXED(A, 0xFC, 0x60)),
    END_OF_COMMANDS,
};

#define REVISED(bus, revision, table, ...)                                                         \
    { OCS_ON_##bus, OCS_REVISION_##revision, "SSD1327 Rev 1.8 Table " table, ROWS(__VA_ARGS__) }

static const ocs_ac_table ac[] = {
    TABLE(OCS_ON_ALL, "SSD1327 Table 13-1", ROWS(AT_LEAST(T_RES, 2000))),
    TABLE(OCS_ON_6800, "SSD1327 Table 13-2", ocs_lockable_6800),
    TABLE(OCS_ON_8080, "SSD1327 Table 13-3", ocs_lockable_8080),
    TABLE(OCS_ON_SPI4, "SSD1327 Table 13-4", ocs_lockable_spi4),
    TABLE(OCS_ON_SPI3, "SSD1327 Table 13-5", ocs_lockable_spi3),
    TABLE(OCS_ON_I2C, "SSD1327 Table 13-6", ocs_i2c_rows),

    REVISED(6800, 1_8, "12-2", AT_LEAST(T_DHW, 20)),
    REVISED(8080, 1_8, "12-3", AT_LEAST(T_AS, 18), AT_LEAST(T_DSW, 14), AT_LEAST(T_DHW, 20)),
    REVISED(SPI4, 1_8, "12-4", AT_LEAST(T_CYCLE, 160)),
    REVISED(SPI3, 1_8, "12-5", AT_LEAST(T_CSH, 19)),

    REVISED(6800, 1_8_LOW_VCI, "12-2", AT_LEAST(T_DHW, 44), AT_LEAST(T_ACC, 250)),
    REVISED(8080, 1_8_LOW_VCI, "12-3", AT_LEAST(T_AS, 30), AT_LEAST(T_DSW, 20),
            AT_LEAST(T_DHW, 42)),
    REVISED(SPI4, 1_8_LOW_VCI, "12-4", AT_LEAST(T_CYCLE, 220), AT_LEAST(T_DHW, 30),
            AT_LEAST(T_CLKL, 25)),
    REVISED(SPI3, 1_8_LOW_VCI, "12-5", AT_LEAST(T_CSH, 30), AT_LEAST(T_DHW, 30),
            AT_LEAST(T_CLKL, 25), AT_LEAST(T_CLKH, 35)),
    END_OF_TABLES,
};

#define FROM_SSD1325_DRIVERS(opcode)                                                               \
    STRAY_IN_SETUP(opcode, 1, "drivers that serve the SSD1325 too send it")

const ocs_chip ocs_ssd1327 = {
    .id = OCS_SSD1327,
    .name = "ssd1327",
    .buses = OCS_ON_ALL,
    TWO_PIXEL_GEOMETRY(128),
    .panel_family = OCS_PANELS_SSD1327,
    .commands = {commands, ocs_two_pixel_commands, ocs_lockable_commands},
    .reset = {RESET(COLUMN_END, 63), RESET(ROW_END, 127), RESET(MUX, 127), RESET(CONTRAST, 0x7F),
              RESET(PHASE1, 4), RESET(PHASE2, 7), RESET(SECOND_PRECHARGE, 4),
              RESET(PRECHARGE_VOLTAGE, 5), RESET(VCOMH, 5), RESET(VDD_REGULATOR, 1), RESET(GPIO, 2),
              RESET(SCROLL_ROW_END, 127), RESET(SCROLL_COLUMN_END, 63), RESET_LINEAR_GRAY(0, 2)},
    .gray15_outlasts_phases = true,
    .has_fr = true,
    .gpios = 1,
    /* Section 8.3, Table 13-1 */
    .oscillator_hz = 595000,
    .oscillator_min_hz = 535000,
    .oscillator_max_hz = 655000,
    .drive_clocks = 2,
    .scroll_frames = (const uint16_t[]){6, 32, 64, 256, 3, 4, 5, 2},
    /* Section 8.9 */
    .power = {.vdd_to_reset = 1 * OCS_MS,
              .first_reset = 100 * OCS_US,
              .reset_to_vcc = 100 * OCS_US,
              .display_to_live = 200 * OCS_MS},
    .ac = ac,
    .stray_opcodes = STRAY_OPCODES(
        STRAY(0xD9, 1, "u8g2 sends it to Winstar's 96x64 module"), FROM_SSD1325_DRIVERS(0xAD),
        FROM_SSD1325_DRIVERS(0xB0), FROM_SSD1325_DRIVERS(0xB4), FROM_SSD1325_DRIVERS(0xBF),
        STRAY_AFTER(0xB2, 0x51, "ESPHome sends it after B2h, as the SSD1325's row period",
                    "Leave out both bytes."),
        STRAY_AFTER(
            0xB6, 0x0D,
            "Waveshare's 1.32 inch demo sends it for B6h, which the command before has swallowed",
            "Leave out B4h B5h, or give the command before B6h its parameter.")),
    .rarity = 2,
};
