/* Graded cases on commands that change no pixel's level. An emulator may ignore what they set, but
 * must take the right number of parameters. Where a legal value allows it, a parameter is also the
 * opcode of a command that would move a mark. */
#include "export/graded/cases.h"

#include <stdlib.h>

static void send_setting(ocs_script *script, const char *setting) {
    uint8_t bytes[1 + OCS_MAX_PARAMETERS];
    size_t count = 0;
    for (char *end = NULL; *setting != '\0' && count < sizeof bytes; setting = end) {
        bytes[count++] = (uint8_t)strtoul(setting, &end, 16);
    }
    ocs_send_command(script, bytes, count);
}

void ocs_play_setting(ocs_script *script, const char *setting) {
    ocs_send_ram(script);
    /* One parameter too many swallows the position. */
    ocs_ram_area first = ocs_state_mark(script, 11, 8);
    send_setting(script, setting);
    ocs_send_position(script, first);
    ocs_send_area(script, first);
    /* One too few runs as a command, and spoils it. */
    ocs_ram_area second = ocs_state_mark(script, 53, 32);
    ocs_send_position(script, second);
    send_setting(script, setting);
    ocs_send_area(script, second);
}

// clang-format off
#define SETTING(name, chips, bytes, tests) \
    {name, chips, OCS_TOPIC_COMMAND_TABLE, tests, .positions = true, .setting = (bytes)}
#define TAKES(name, chips, opcode, parameters, count) \
    SETTING(name, chips, opcode " " parameters, opcode "h takes " count ", and changes no pixel.")
#define ONE(name, chips, opcode, parameter) TAKES(name, chips, opcode, parameter, "one parameter")
#define NONE(name, chips, opcode) \
    SETTING(name, chips, opcode, opcode "h takes no parameter, and changes no pixel.")
#define SCROLLS(chips, parameters, count) \
    TAKES("scroll-setup-right", chips, "26", parameters, count), \
    TAKES("scroll-setup-left", chips, "27", parameters, count)
#define DIAGONAL_SCROLLS(chips, parameters, count) \
    TAKES("diagonal-setup-right", chips, "29", parameters, count), \
    TAKES("diagonal-setup-left", chips, "2A", parameters, count)

#define SSD1306 OCS_CHIP(SSD1306)
#define SSD1309 OCS_CHIP(SSD1309)
#define SSD1315 OCS_CHIP(SSD1315)
#define SH1106 OCS_CHIP(SH1106)
#define SSD1322 OCS_CHIP(SSD1322)
#define SSD1325 OCS_CHIP(SSD1325)
#define SSD1327 OCS_CHIP(SSD1327)

const ocs_graded_case ocs_setting_cases[] = {
    ONE("contrast", OCS_PAGED_CHIPS, "81", "B6"),
    ONE("contrast", OCS_TWO_PIXEL_CHIPS, "81", "75"),
    ONE("contrast", SSD1322, "C1", "9F"),
    ONE("master-current", SSD1322, "C7", "0E"),
    NONE("current-range", OCS_OLD_GRAY_CHIPS, "86"),
    ONE("clock", OCS_PAGED_CHIPS, "D5", "B0"),
    ONE("clock", OCS_GRAY_CHIPS, "B3", "A0"),
    ONE("phases", OCS_PAGED_CHIPS, "D9", "B2"),
    ONE("phases", OCS_TWO_PIXEL_CHIPS, "B1", "15"),
    ONE("phases", SSD1322, "B1", "E2"),
    ONE("row-period", OCS_OLD_GRAY_CHIPS, "B2", "75"),
    ONE("vcomh", OCS_PAGED_CHIPS, "DB", "00"),
    ONE("vcomh", OCS_80_ROW_CHIPS, "BE", "15"),
    ONE("vcomh", SSD1322 | SSD1327, "BE", "07"),
    ONE("precharge-voltage", OCS_80_ROW_CHIPS, "BC", "15"),
    ONE("precharge-voltage", SSD1327, "BC", "07"),
    ONE("precharge-voltage", SSD1322, "BB", "1F"),
    ONE("second-precharge", SSD1322 | SSD1327, "B6", "08"),
    ONE("compensation", OCS_80_ROW_CHIPS, "B0", "28"),
    ONE("compensation-level", OCS_80_ROW_CHIPS, "B4", "03"),
    ONE("segment-low-voltage", OCS_80_ROW_CHIPS, "BF", "0E"),
    ONE("charge-pump", SSD1306 | SSD1315, "8D", "14"),
    ONE("charge-pump", SH1106, "AD", "8B"),
    NONE("pump-voltage", SH1106, "33"),
    ONE("converter", OCS_CHIP(SSD0323), "AD", "03"),
    ONE("converter-bias", OCS_CHIP(SSD0323), "CF", "F0"),
    ONE("current-reference", SSD1315, "AD", "10"),
    ONE("regulator", SSD1322 | SSD1327, "AB", "01"),
    ONE("function-selection", SSD1327, "D5", "62"),
    TAKES("enhancement-a", SSD1322, "B4", "A0 FD", "two parameters"),
    TAKES("enhancement-b", SSD1322, "D1", "82 20", "two parameters"),
    ONE("gpio", SSD1309, "DC", "03"),
    ONE("gpio", SSD1322 | SSD1327, "B5", "03"),
    ONE("unlock", SSD1309 | SSD1322 | SSD1327, "FD", "12"),
    TAKES("gray-table", OCS_OLD_GRAY_CHIPS, "B8", "01 00 11 00 11 11 11 15", "eight parameters"),
    TAKES("gray-table", SSD1327, "B8", "01 02 03 04 05 06 07 08 09 0A 0C 0E 10 12 15",
          "15 parameters"),
    NONE("default-gray-table", SSD1322 | SSD1327, "B9"),
    ONE("fade", SSD1306 | SSD1315, "23", "00"),
    SCROLLS(SSD1306, "00 01 07 03 00 FF", "six parameters"),
    SCROLLS(SSD1315, "00 01 07 03 00 12", "six parameters"),
    SCROLLS(SSD1309, "00 01 07 03 00 00 12", "seven parameters"),
    SCROLLS(SSD1327, "00 01 07 15 00 15 00", "seven parameters"),
    TAKES("scroll-setup", SSD1325, "26", "01 15 01", "three parameters"),
    DIAGONAL_SCROLLS(SSD1306, "00 01 07 03 01", "five parameters"),
    DIAGONAL_SCROLLS(SSD1309 | SSD1315, "01 01 07 03 01 00 12", "seven parameters"),
    TAKES("scroll-area", OCS_SSD1306_KIND, "A3", "02 12", "two parameters"),
    NONE("scroll-stop", OCS_SSD1306_KIND | SSD1325 | SSD1327, "2E"),
    SETTING("start-line-zero", OCS_PAGED_CHIPS, "40",
            "40h holds start line 0 in its opcode, and takes no parameter."),
    NONE("no-operation", OCS_PAGED_CHIPS | OCS_OLD_GRAY_CHIPS, "E3"),
    NONE("no-operation", SSD1327, "B2"),
    {0},
};
// clang-format on
