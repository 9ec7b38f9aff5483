/* Graded cases on how RAM shows: display modes, re-maps, and the rows that each line gets. */
#include "export/graded/cases.h"

/* None is a multiple of 8, so that an emulator which moves whole pages fails. A start line or an
 * offset is this many rows short of the chip's last, which puts the wrap on every glass. */
#define START_SHORT 11
#define OFFSET_SHORT 13
#define MUX 43

static const ocs_dialect *dialect(const ocs_script *script) {
    return ocs_dialect_of(script->chip);
}

/* A case that hides rows shows them first, since rows that are drawn in vain earn a note. */
static void show_scene(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, 0xAF);
}

/* The scene must go dark after `off`. The AFh that ends every case follows. */
static void go_dark(ocs_script *script, uint8_t off) {
    show_scene(script);
    OCS_SEND(script, off);
    ocs_state_all(script, 0);
    ocs_script_check(script);
    ocs_state_scene(script);
}

static void display_off(ocs_script *script) {
    go_dark(script, 0xAE);
}

static void all_off(ocs_script *script) {
    go_dark(script, script->chip->id == OCS_SSD1322 ? 0xA4 : 0xA6);
    OCS_SEND(script, dialect(script)->normal);
}

static void all_on(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, dialect(script)->all_on);
    ocs_state_all(script, script->chip->max_level);
}

static void all_on_end(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, dialect(script)->all_on);
    OCS_SEND(script, dialect(script)->all_on_end);
}

static void inverse(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, 0xA7);
    for (size_t i = 0; i < sizeof script->stated.levels; i++) {
        script->stated.levels[i] = (uint8_t)(script->chip->max_level - script->stated.levels[i]);
    }
}

static void inverse_end(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, 0xA7);
    OCS_SEND(script, dialect(script)->normal);
}

static void set_column_remap(ocs_script *script, bool is_on) {
    if (ocs_chip_is_paged(script->chip)) {
        OCS_SEND(script, is_on ? 0xA1 : 0xA0);
    } else {
        ocs_send_remap(script, is_on ? dialect(script)->column_remap : 0);
    }
}

static void column_remap(ocs_script *script) {
    set_column_remap(script, true);
    ocs_send_scene(script);
    ocs_state_mirrored(script);
}

static void column_remap_end(ocs_script *script) {
    set_column_remap(script, true);
    set_column_remap(script, false);
    ocs_send_scene(script);
}

static void column_remap_later(ocs_script *script) {
    ocs_send_scene(script);
    set_column_remap(script, true);
    /* The new mark alone is mirrored. */
    ocs_state_mirrored(script);
    ocs_ram_area mark = ocs_state_mark(script, 2, 32);
    ocs_send_position(script, mark);
    ocs_send_area(script, mark);
    ocs_state_mirrored(script);
}

static void set_com_remap(ocs_script *script, bool is_on) {
    if (ocs_chip_is_paged(script->chip)) {
        OCS_SEND(script, is_on ? 0xC8 : 0xC0);
    } else {
        ocs_send_remap(script, is_on ? dialect(script)->com_remap : 0);
    }
}

static void state_upside_down(ocs_script *script) {
    unsigned rows = script->chip->coms;
    OCS_STATE_ROWS(script, {0, rows, rows - 1, .line_step = -1});
}

static void com_remap(ocs_script *script) {
    set_com_remap(script, true);
    ocs_send_scene(script);
    state_upside_down(script);
}

static void com_remap_end(ocs_script *script) {
    set_com_remap(script, true);
    set_com_remap(script, false);
    ocs_send_scene(script);
}

static void com_remap_at_once(ocs_script *script) {
    ocs_send_scene(script);
    set_com_remap(script, true);
    state_upside_down(script);
}

/* Returns the start line. */
static unsigned set_start_line(ocs_script *script) {
    unsigned start = script->chip->coms - START_SHORT;
    if (ocs_chip_is_paged(script->chip)) {
        OCS_SEND(script, 0x40 + start);
    } else {
        OCS_SEND(script, 0xA1, start);
    }
    return start;
}

/* Returns the offset. */
static unsigned set_offset(ocs_script *script) {
    unsigned offset = script->chip->coms - OFFSET_SHORT;
    OCS_SEND(script, dialect(script)->offset, offset);
    return offset;
}

static void send_scene_and_multiplex(ocs_script *script) {
    show_scene(script);
    OCS_SEND(script, dialect(script)->multiplex, MUX - 1);
}

/* RAM row `top` is on the first line, and row 0 follows the last row. */
static void state_rolled(ocs_script *script, unsigned top) {
    unsigned rest = script->chip->coms - top;
    OCS_STATE_ROWS(script, {top, rest, 0, .line_step = 1}, {0, top, rest, .line_step = 1});
}

static void start_line(ocs_script *script) {
    unsigned start = set_start_line(script);
    ocs_send_scene(script);
    state_rolled(script, start);
}

static void offset(ocs_script *script) {
    unsigned top = set_offset(script);
    ocs_send_scene(script);
    state_rolled(script, top);
}

static void start_line_offset(ocs_script *script) {
    set_start_line(script);
    set_offset(script);
    ocs_send_scene(script);
    state_rolled(script, script->chip->coms - START_SHORT - OFFSET_SHORT);
}

static void multiplex(ocs_script *script) {
    send_scene_and_multiplex(script);
    OCS_STATE_ROWS(script, {0, MUX, 0, .line_step = 1});
}

static void multiplex_start_line(ocs_script *script) {
    unsigned start = set_start_line(script);
    send_scene_and_multiplex(script);
    OCS_STATE_ROWS(script, {start, START_SHORT, 0, .line_step = 1},
                   {0, MUX - START_SHORT, START_SHORT, .line_step = 1});
}

static void multiplex_offset(ocs_script *script) {
    set_offset(script);
    send_scene_and_multiplex(script);
    OCS_STATE_ROWS(script, {0, MUX, OFFSET_SHORT, .line_step = 1});
}

static void com_remap_start_line(ocs_script *script) {
    set_com_remap(script, true);
    unsigned start = set_start_line(script);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {start, START_SHORT, script->chip->coms - 1u, .line_step = -1},
                   {0, start, start - 1, .line_step = -1});
}

static void com_remap_offset(ocs_script *script) {
    set_com_remap(script, true);
    unsigned rows = set_offset(script);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {0, rows, rows - 1, .line_step = -1},
                   {rows, OFFSET_SHORT, script->chip->coms - 1u, .line_step = -1});
}

static void remap_with_multiplex(ocs_script *script, unsigned first_line) {
    set_com_remap(script, true);
    send_scene_and_multiplex(script);
    OCS_STATE_ROWS(script, {0, MUX, first_line, .line_step = -1});
}

static void com_remap_inside_multiplex(ocs_script *script) {
    remap_with_multiplex(script, MUX - 1);
}

static void com_remap_over_all_lines(ocs_script *script) {
    remap_with_multiplex(script, script->chip->coms - 1u);
}

/* On the paged chips' glass, COM0 to COM31 are the even lines, and COM32 to COM63 the odd ones. */
static void com_sequential(ocs_script *script) {
    OCS_SEND(script, 0xDA, 0x02);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {0, 32, 0, .line_step = 2}, {32, 32, 1, .line_step = 2});
}

static void com_swap(ocs_script *script) {
    OCS_SEND(script, 0xDA, 0x32);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {0, 32, 1, .line_step = 2, .skips_rows = true},
                   {1, 32, 0, .line_step = 2, .skips_rows = true});
}

static void com_sequential_swap(ocs_script *script) {
    OCS_SEND(script, 0xDA, 0x22);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {0, 32, 1, .line_step = 2}, {32, 32, 0, .line_step = 2});
}

static void com_split(ocs_script *script) {
    unsigned half = script->chip->coms / 2u;
    ocs_send_remap(script, dialect(script)->com_split);
    ocs_send_scene(script);
    OCS_STATE_ROWS(script, {0, half, 0, .line_step = 1, .skips_rows = true},
                   {1, half, half, .line_step = 1, .skips_rows = true});
}

static void zoom(ocs_script *script) {
    show_scene(script);
    OCS_SEND(script, 0xD6, 0x01);
    OCS_STATE_ROWS(script, {0, 32, 0, .line_step = 2}, {0, 32, 1, .line_step = 2});
}

static void partial_display(ocs_script *script) {
    show_scene(script);
    OCS_SEND(script, 0xA8, 3, 44);
    OCS_STATE_ROWS(script, {3, 42, 3, .line_step = 1});
}

static void partial_display_end(ocs_script *script) {
    show_scene(script);
    OCS_SEND(script, 0xA8, 3, 44);
    OCS_SEND(script, 0xA9);
}

/* Three marks, of which only the first lies in the window that scrolls. */
static void state_scroll_marks(ocs_script *script, unsigned x) {
    ocs_state_all(script, 0);
    ocs_state_mark(script, x, 16);
    ocs_state_mark(script, 100, 16);
    ocs_state_mark(script, 40, 32);
}

/* Scrolls pages 1 and 2 by one column, inside columns 16 to 63. */
static void scroll_once(ocs_script *script, uint8_t opcode, unsigned new_x) {
    state_scroll_marks(script, 40);
    ocs_send_ram(script);
    if (script->chip->id == OCS_SSD1309) {
        OCS_SEND(script, opcode, 0x00, 1, 0x01, 2, 0x00, 16, 63);
    } else {
        OCS_SEND(script, opcode, 0x00, 1, 0x01, 2, 16, 63);
    }
    state_scroll_marks(script, new_x);
}

static void scroll_once_right(ocs_script *script) {
    scroll_once(script, 0x2C, 41);
}

static void scroll_once_left(ocs_script *script) {
    scroll_once(script, 0x2D, 39);
}

// clang-format off
#define SH1106_ROWS {OCS_CHIP(SH1106), "ruling \"SH1106 rows\""}
#define GRAY_COM_REMAP {OCS_GRAY_CHIPS, "ruling \"COM re-map with MUX below the maximum\""}
#define GRAY_REMAP_TIME {OCS_GRAY_CHIPS, "ruling \"Column and nibble re-map\""}
#define SSD1322_MODES {OCS_CHIP(SSD1322), "ruling \"SSD1322 A4h to A7h\""}
#define SCROLL_ONCE_CHIPS (OCS_CHIP(SSD1309) | OCS_CHIP(SSD1315))
#define SCROLLING {SCROLL_ONCE_CHIPS, "assumptions \"Scrolling and fading\""}

const ocs_graded_case ocs_display_cases[] = {
    {"display-off", OCS_ALL_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "AEh darkens the glass and keeps RAM, which AFh shows again.",
     .play = display_off},
    {"inverse", OCS_ALL_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "A7h shows RAM inverted.",
     .play = inverse},
    {"inverse-end", OCS_ALL_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "The command for normal display ends A7h.",
     .play = inverse_end, .needs = {"inverse"}, .rests_on = {SSD1322_MODES}},
    {"all-on", OCS_ALL_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "A5h lights every pixel, whatever RAM holds.",
     .play = all_on},
    {"all-on-end", OCS_ALL_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "RAM is kept under A5h, and shows again when that mode is left.",
     .play = all_on_end, .needs = {"all-on"}, .rests_on = {SSD1322_MODES}},
    {"all-off", OCS_GRAY_CHIPS, OCS_TOPIC_DISPLAY_MODE,
     "The display mode for all pixels off darkens the glass and keeps RAM.",
     .play = all_off, .rests_on = {SSD1322_MODES}},

    {"column-remap", OCS_ALL_CHIPS, OCS_TOPIC_COLUMN_REMAP,
     "Column re-map puts column 0 on the last SEG pin, which mirrors the picture.",
     .play = column_remap},
    {"column-remap-end", OCS_ALL_CHIPS, OCS_TOPIC_COLUMN_REMAP,
     "Column re-map can be switched off again.",
     .play = column_remap_end, .needs = {"column-remap"}},
    {"column-remap-later", OCS_ALL_CHIPS, OCS_TOPIC_COLUMN_REMAP,
     "Column re-map acts on later data alone, so a picture that is in RAM stays as it is.",
     .play = column_remap_later, .needs = {"column-remap"}, .positions = true,
     .rests_on = {GRAY_REMAP_TIME, {OCS_CHIP(SH1106), "assumptions \"Pointer and reads\""}}},
    {"com-remap", OCS_ALL_CHIPS, OCS_TOPIC_COM_REMAP,
     "COM re-map scans from the last line to the first, which turns the picture upside down.",
     .play = com_remap},
    {"com-remap-end", OCS_ALL_CHIPS, OCS_TOPIC_COM_REMAP,
     "COM re-map can be switched off again.",
     .play = com_remap_end, .needs = {"com-remap"}},
    {"com-remap-at-once", OCS_ALL_CHIPS, OCS_TOPIC_COM_REMAP,
     "COM re-map also turns over a picture that is already in RAM.",
     .play = com_remap_at_once, .needs = {"com-remap"}, .rests_on = {GRAY_REMAP_TIME}},

    {"start-line", OCS_ALL_CHIPS, OCS_TOPIC_START_LINE,
     "The start line is the RAM row that is scanned first, and row 0 follows the last row.",
     .play = start_line},
    {"offset", OCS_ALL_CHIPS, OCS_TOPIC_OFFSET,
     "The display offset moves the picture up, and what leaves the first line enters at the last.",
     .play = offset, .rests_on = {SH1106_ROWS}},
    {"start-line-offset", OCS_ALL_CHIPS, OCS_TOPIC_OFFSET,
     "Start line and offset add up.",
     .play = start_line_offset, .needs = {"start-line", "offset"}, .rests_on = {SH1106_ROWS}},
    {"multiplex", OCS_ALL_CHIPS, OCS_TOPIC_MULTIPLEX,
     "The multiplex ratio is the number of rows that are scanned, and the other lines are dark.",
     .play = multiplex},
    {"multiplex-start-line", OCS_ALL_CHIPS, OCS_TOPIC_START_LINE,
     "With fewer rows scanned, the start line still wraps at the end of RAM.",
     .play = multiplex_start_line, .needs = {"multiplex", "start-line"}, .rests_on = {SH1106_ROWS}},
    {"multiplex-offset", OCS_ALL_CHIPS, OCS_TOPIC_OFFSET,
     "With fewer rows scanned, the offset moves the dark lines along with the picture.",
     .play = multiplex_offset, .needs = {"multiplex", "offset"}, .rests_on = {SH1106_ROWS}},
    {"com-remap-start-line", OCS_ALL_CHIPS, OCS_TOPIC_COM_REMAP,
     "Under COM re-map, the start line's row is on the last line.",
     .play = com_remap_start_line, .needs = {"com-remap", "start-line"}, .rests_on = {SH1106_ROWS}},
    {"com-remap-offset", OCS_ALL_CHIPS, OCS_TOPIC_COM_REMAP,
     "Under COM re-map, the offset moves the picture down.",
     .play = com_remap_offset, .needs = {"com-remap", "offset"},
     .rests_on = {SH1106_ROWS, GRAY_COM_REMAP}},
    {"com-remap-multiplex", OCS_ALL_CHIPS & ~OCS_OLD_GRAY_CHIPS, OCS_TOPIC_COM_REMAP,
     "With fewer rows scanned, COM re-map turns the picture over on the lines that it had.",
     .play = com_remap_inside_multiplex, .needs = {"com-remap", "multiplex"},
     .rests_on = {SH1106_ROWS, GRAY_COM_REMAP}},
    {"com-remap-multiplex", OCS_OLD_GRAY_CHIPS, OCS_TOPIC_COM_REMAP,
     "With fewer rows scanned, COM re-map still begins on the chip's last line.",
     .play = com_remap_over_all_lines, .needs = {"com-remap", "multiplex"},
     .rests_on = {GRAY_COM_REMAP}},

    {"com-sequential", OCS_PAGED_CHIPS, OCS_TOPIC_COM_PINS,
     "DAh 02h scans the COM pins in order, which on this glass interleaves the two halves of RAM.",
     .play = com_sequential, .rests_on = {SH1106_ROWS}},
    {"com-swap", OCS_SSD1306_KIND, OCS_TOPIC_COM_PINS,
     "DAh 32h swaps COM0-31 with COM32-63, which on this glass swaps each pair of lines.",
     .play = com_swap},
    {"com-sequential-swap", OCS_SSD1306_KIND, OCS_TOPIC_COM_PINS,
     "DAh 22h swaps the halves of the COM pins after it has put them in order.",
     .play = com_sequential_swap, .needs = {"com-sequential", "com-swap"}},
    {"com-split", OCS_GRAY_CHIPS, OCS_TOPIC_COM_PINS,
     "Odd/even split puts even rows on the first half of the COM pins, and odd rows on the second.",
     .play = com_split},

    {"zoom", OCS_CHIP(SSD1306) | OCS_CHIP(SSD1315), OCS_TOPIC_ZOOM,
     "D6h 01h shows each of the first 32 rows twice.",
     .play = zoom},
    {"partial-display", OCS_CHIP(SSD1322), OCS_TOPIC_PARTIAL_DISPLAY,
     "A8h darkens the rows outside its range, and leaves the others in place.",
     .play = partial_display},
    {"partial-display-end", OCS_CHIP(SSD1322), OCS_TOPIC_PARTIAL_DISPLAY,
     "A9h shows all rows again.",
     .play = partial_display_end, .needs = {"partial-display"}},
    {"scroll-once-right", SCROLL_ONCE_CHIPS, OCS_TOPIC_SCROLL,
     "2Ch moves a window of RAM one column towards the last SEG pin.",
     .play = scroll_once_right, .rests_on = {SCROLLING}},
    {"scroll-once-left", SCROLL_ONCE_CHIPS, OCS_TOPIC_SCROLL,
     "2Dh moves a window of RAM one column towards SEG0.",
     .play = scroll_once_left, .rests_on = {SCROLLING}},
    {0},
};
// clang-format on
