/* Table rows that several datasheets print alike. */
#include "chips/tables.h"

const ocs_command ocs_two_pixel_commands[] = {
    ACTION(0x15, 2, "column window", COLUMN_WINDOW,
           RANGE(A, B, 0x3F, COLUMN_START, COLUMN_END, 63)),
    DISPLAY_MODE(0xA4, "normal display", 0, 0, 0),
    DISPLAY_MODE(0xA5, "all on", 1, 0, 0),
    DISPLAY_MODE(0xA6, "all off", 0, 1, 0),
    DISPLAY_MODE(0xA7, "inverse display", 0, 0, 1),
    DISPLAY_ON_OFF,
    CLOCK(0xB3, 15),
    END_OF_COMMANDS,
};

const ocs_command ocs_lockable_commands[] = {
    COMMAND(0xAB, 1, "VDD regulator", SETTING(A, 0x01, VDD_REGULATOR), FIXED(A, 0xFE, 0x00)),
    COMMAND(0xB6, 1, "second pre-charge period", SETTING(A, 0x0F, SECOND_PRECHARGE)),
    OPCODES(0xB9, 0xB9, 0, "linear gray table", GRAY_DEFAULT, NO_FIELDS),
    ACTION(0xFD, 1, "command lock", LOCK, SETTING(A, 0x04, LOCKED), FIXED(A, 0xFB, 0x12)),
    END_OF_COMMANDS,
};

const ocs_ac_row ocs_lockable_6800[] = {PARALLEL_ROWS,      SELECT_WIDTH_ROWS, AT_LEAST(T_AS, 10),
                                        AT_LEAST(T_DHW, 7), SLOPES(15),        END_OF_ROWS};
const ocs_ac_row ocs_lockable_8080[] = {FORM_1_ROWS, STROBE_WIDTH_ROWS(150), SLOPES(15),
                                        END_OF_ROWS};
const ocs_ac_row ocs_lockable_spi4[] = {FAST_SPI4_ROWS, SLOPES(15), END_OF_ROWS};
const ocs_ac_row ocs_lockable_spi3[] = {FAST_SPI3_ROWS, SLOPES(15), END_OF_ROWS};

const ocs_ac_row ocs_i2c_rows[] = {
    AT_LEAST(T_CYCLE, 2500),
    AT_LEAST(T_HSTART, 600),
    AT_LEAST(T_HD, 300),
    DRIVEN(T_HD_OUT, 0),
    AT_LEAST(T_SD, 100),
    AT_LEAST(T_SSTART, 600),
    AT_LEAST(T_SSTOP, 600),
    AT_LEAST(T_IDLE, 1300),
    SLOPES(300),
    END_OF_ROWS,
};
