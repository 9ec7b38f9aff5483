/* Sino Wealth SH1106 V2.3. docs/timing.md has its own names for the AC symbols. */
#include "chips/tables.h"

/* Pages 30 and 31 */
static const ocs_command commands[] = {
    COLUMN_HIGH(0x1F, 8),
    OPCODES(0x30, 0x33, 0, "pump voltage", NONE, FIELDS(SETTING(OPCODE, 0x03, PUMP_VOLTAGE))),
    COMMAND(0x81, 1, "contrast", SETTING(A, 0xFF, CONTRAST)),
    COMMAND(0xA8, 1, "multiplex ratio", NUMBER(A, 0x3F, MUX, 0, 63)),
    ACTION(0xAD, 1, "charge pump", WHILE_OFF, SETTING(A, 0x01, CONVERTER), FIXED(A, 0xFE, 0x8A)),
    OPCODES(0xC0, 0xCF, 0, "COM scan direction", NONE, FIELDS(SETTING(OPCODE, 0x08, COM_REMAP))),
    COMMAND(0xDA, 1, "COM pins", SETTING(A, 0x10, COM_SPLIT), FIXED(A, 0xEF, 0x02)),
    COMMAND(0xDB, 1, "VCOMH level", SETTING(A, 0xFF, VCOMH)),
    ACTION(0xE0, 0, "begin read-modify-write", MODIFY_BEGIN, SET(MODIFYING, 1)),
    OPCODES(0xEE, 0xEE, 0, "end read-modify-write", MODIFY_END, NO_FIELDS),
    END_OF_COMMANDS,
};

/* Every limit but those of I2C is twice as long below 2.4 V. */
#define PARALLEL(times)                                                                            \
    ROWS(AT_LEAST(T_CYCLE, 300 * (times)), AT_LEAST(T_AS, 0), AT_LEAST(T_AH, 0),                   \
         AT_LEAST(T_DSW, 40 * (times)), AT_LEAST(T_DHW, 15 * (times)),                             \
         AT_LEAST(T_ACC, 140 * (times)), AT_LEAST(PW_CSL_WRITE, 100 * (times)),                    \
         AT_LEAST(PW_CSL_READ, 120 * (times)), AT_LEAST(PW_CSH, 100 * (times)),                    \
         DRIVEN(T_DHR, 10 * (times)), DRIVEN(T_OH, 70 * (times)), SLOPES(15 * (times)))
#define SPI(times)                                                                                 \
    AT_LEAST(T_CYCLE, 250 * (times)), AT_LEAST(T_DSW, 100 * (times)),                              \
        AT_LEAST(T_DHW, 100 * (times)), AT_LEAST(T_CSS, 120 * (times)),                            \
        AT_LEAST(T_CSH, 60 * (times)), AT_LEAST(T_CLKL, 100 * (times)),                            \
        AT_LEAST(T_CLKH, 100 * (times)), SLOPES(15 * (times))
#define SPI4(times) ROWS(SPI(times), AT_LEAST(T_AS, 150 * (times)), AT_LEAST(T_AH, 150 * (times)))
#define RESET_TIMES(times) ROWS(AT_LEAST(T_RES, 5000 * (times)), AT_LEAST(T_READY, 1000 * (times)))
#define LOW_VDD(buses, page, rows)                                                                 \
    { buses, OCS_REVISION_LOW_VDD, "SH1106 page " page ", from 1.65 V", rows }

static const ocs_ac_table ac[] = {
    TABLE(OCS_ON_8080, "SH1106 page 38", PARALLEL(1)),
    TABLE(OCS_ON_6800, "SH1106 page 40", PARALLEL(1)),
    TABLE(OCS_ON_SPI4, "SH1106 page 41", SPI4(1)),
    TABLE(OCS_ON_SPI3, "SH1106 page 42", ROWS(SPI(1))),
    TABLE(OCS_ON_I2C, "SH1106 page 43",
          ROWS(AT_LEAST(T_CYCLE, 2500), AT_LEAST(T_LOW, 1300), AT_LEAST(T_HIGH, 600),
               AT_LEAST(T_SD, 100), UNCHECKED(T_HD, 0), AT_LEAST(T_SSTART, 600),
               AT_LEAST(T_HSTART, 600), AT_LEAST(T_SSTOP, 600), AT_LEAST(T_IDLE, 1300),
               SLOPES(300))),
    TABLE(OCS_ON_ALL, "SH1106 page 44", RESET_TIMES(1)),

    LOW_VDD(OCS_ON_8080, "37", PARALLEL(2)),
    LOW_VDD(OCS_ON_6800, "39", PARALLEL(2)),
    LOW_VDD(OCS_ON_SPI4, "41", SPI4(2)),
    LOW_VDD(OCS_ON_SPI3, "42", ROWS(SPI(2))),
    LOW_VDD(OCS_ON_ALL, "44", RESET_TIMES(2)),
    END_OF_TABLES,
};

const ocs_chip ocs_sh1106 = {
    .id = OCS_SH1106,
    .name = "sh1106",
    .buses = OCS_ON_ALL,
    PAGED_GEOMETRY(132, 0xFF),
    .panel_family = OCS_PANELS_SH1106,
    .commands = {commands, ocs_paged_commands},
    .reset = {RESET_PAGED, RESET(CONTRAST, 0x80), RESET(OSCILLATOR, 5), RESET(VCOMH, 0x35),
              RESET(CONVERTER, 1), RESET(PUMP_VOLTAGE, 2)},
    .stops_past_last_column = true,
    .has_charge_pump = true,
    .pump_advice = "Send ADh 8Bh before AFh, or say that VCC is external, as with --external-vcc.",
    .most_i2c_picofarads = 400, /* page 43 */
    /* Page 36 */
    .oscillator_hz = 360000,
    .oscillator_min_hz = 315000,
    .oscillator_max_hz = 420000,
    .drive_clocks = 50,
    /* Pages 32 to 34 */
    .power = {.first_reset = 10 * OCS_US,
              .display_to_live = 100 * OCS_MS,
              .vcc_to_vdd_off = 100 * OCS_MS},
    .forgives_supply_order = true,
    .ac = ac,
    .stray_opcodes = STRAY_OPCODES(
        FROM_SSD1306_DRIVERS(0x20, 1), FROM_SSD1306_DRIVERS(0x21, 2), FROM_SSD1306_DRIVERS(0x22, 2),
        FROM_SSD1306_DRIVERS(0x23, 1), FROM_SSD1306_DRIVERS(0x26, 6), FROM_SSD1306_DRIVERS(0x27, 6),
        FROM_SSD1306_DRIVERS(0x29, 5), FROM_SSD1306_DRIVERS(0x2A, 5), FROM_SSD1306_DRIVERS(0x2E, 0),
        FROM_SSD1306_DRIVERS(0x2F, 0), FROM_SSD1306_DRIVERS(0x8D, 1), FROM_SSD1306_DRIVERS(0xA3, 2),
        FROM_SSD1306_DRIVERS(0xD6, 1), AREA_COLOUR_MODE),
    .answers_i2c_read = true,
    .reads_ram_on_i2c = true,
    .pulls_sda_on_d1 = true,
    .status_mark = 0x08,
    .sold_as = &ocs_ssd1306,
    .rarity = 6,
};
