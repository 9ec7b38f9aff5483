/* Graded cases on where data goes: the first picture, page mode, and windows. */
#include "export/graded/cases.h"

static void page_address(ocs_script *script) {
    ocs_send_ram(script);
    /* The pages come out of order, and their marks differ. */
    static const unsigned pages[] = {5, 2, 7, 0};
    for (unsigned i = 0; i < OCS_COUNT_OF(pages); i++) {
        ocs_state_mark(script, 2 + 10 * i, 8 * pages[i]);
        ocs_ram_area page = {0, 8 * pages[i], script->chip->columns, 8};
        ocs_send_position(script, page);
        ocs_send_area(script, page);
    }
}

/* Draws a mark at that column address, after two commands that are to set it. The page is written
 * to its end, which takes the column back to 0 in an emulator that lacks one of them. */
static void mark_after(ocs_script *script, unsigned page, unsigned column, uint8_t first,
                       uint8_t second) {
    ocs_ram_area mark =
        ocs_state_mark(script, column - ocs_dialect_of(script->chip)->left, 8 * page);
    mark.columns = script->chip->columns - column;
    OCS_SEND(script, 0xB0 + page);
    OCS_SEND(script, first);
    OCS_SEND(script, second);
    ocs_send_area(script, mark);
}

static void column_low(ocs_script *script) {
    ocs_send_ram(script);
    mark_after(script, 2, 0x0B, 0x10, 0x0B);
    mark_after(script, 4, 0x04, 0x10, 0x04);
}

static void column_high(ocs_script *script) {
    ocs_send_ram(script);
    mark_after(script, 2, 0x50, 0x00, 0x15);
    mark_after(script, 4, 0x20, 0x00, 0x12);
}

static void column_address(ocs_script *script) {
    ocs_send_ram(script);
    mark_after(script, 2, 0x5B, 0x0B, 0x15);
    mark_after(script, 4, 0x26, 0x12, 0x06);
}

static void column_past_127(ocs_script *script) {
    ocs_send_ram(script);
    ocs_ram_area mark = ocs_state_mark(script, 120, 16);
    ocs_send_position(script, mark);
    ocs_send_area(script, mark);
}

static void column_128(ocs_script *script) {
    ocs_send_scene(script);
    ocs_state_dot(script, 126, 17, 1);
    ocs_state_dot(script, 127, 22, 1);
    ocs_ram_area edge = {128, 16, 2, 8};
    ocs_send_position(script, edge);
    ocs_send_area(script, edge);
}

/* Writes page 3 from that column to its end, and then a mark. */
static void wrap_page_from(ocs_script *script, unsigned column) {
    ocs_send_ram(script);
    ocs_ram_area rest = {column, 24, script->chip->columns - column, 8};
    ocs_bytes bytes = {0};
    ocs_add_area(script, rest, false, &bytes);
    ocs_add_area(script, ocs_state_mark(script, 0, 24), false, &bytes);
    ocs_send_position(script, rest);
    ocs_send_data(script, &bytes);
}

static void page_wrap(ocs_script *script) {
    wrap_page_from(script, 0);
}

static void page_wrap_column(ocs_script *script) {
    wrap_page_from(script, 0x65);
}

static void column_restore(ocs_script *script) {
    ocs_send_ram(script);
    ocs_ram_area place = {40, 16, 8, 8};
    ocs_send_position(script, place);
    OCS_SEND(script, 0xE0);
    ocs_send_area(script, place);
    OCS_SEND(script, 0xEE);
    ocs_send_area(script, ocs_state_mark(script, 38, 16));
}

static void choose_increment(ocs_script *script, bool is_vertical) {
    if (ocs_chip_is_paged(script->chip)) {
        OCS_SEND(script, 0x20, is_vertical);
    } else if (is_vertical) {
        ocs_send_remap(script, ocs_dialect_of(script->chip)->vertical);
    }
}

static void send_in_order(ocs_script *script, ocs_ram_area area, bool is_vertical) {
    ocs_bytes bytes = {0};
    ocs_add_area(script, area, is_vertical, &bytes);
    ocs_send_data(script, &bytes);
}

/* Writes all of RAM in one stream, which leaves the pointer where it began. */
static void stream_ram(ocs_script *script, bool is_vertical) {
    choose_increment(script, is_vertical);
    send_in_order(script, ocs_all_of_ram(script), is_vertical);
}

static void horizontal_mode(ocs_script *script) {
    ocs_state_scene(script);
    stream_ram(script, false);
}

static void vertical_mode(ocs_script *script) {
    ocs_state_scene(script);
    stream_ram(script, true);
}

static void page_mode(ocs_script *script) {
    choose_increment(script, true);
    OCS_SEND(script, 0x20, 0x02);
    ocs_send_scene(script);
}

static void ram_wrap(ocs_script *script) {
    stream_ram(script, false);
    ocs_state_mark(script, 3, 0);
    ocs_send_area(script, (ocs_ram_area){0, 0, script->chip->columns, 8});
}

/* States two marks, one below the other and to its right, and returns the area around them. */
static ocs_ram_area state_pair(ocs_script *script, unsigned x, unsigned row) {
    ocs_ram_area area = ocs_state_mark(script, x, row);
    ocs_state_mark(script, x + 3, row + 8);
    area.columns += 3;
    area.rows += 8;
    return area;
}

static void column_window(ocs_script *script) {
    stream_ram(script, false);
    ocs_ram_area area = state_pair(script, 37, 0);
    area.rows = script->chip->coms;
    ocs_send_column_window(script, area);
    ocs_send_area(script, area);
}

static void row_window(ocs_script *script) {
    stream_ram(script, false);
    ocs_ram_area area = state_pair(script, 21, 40);
    ocs_send_column_window(script, area);
    ocs_send_row_window(script, area);
    ocs_send_area(script, area);
}

/* Fills a window with dark pixels, and then goes on with a picture. */
static void go_round_window(ocs_script *script, bool is_vertical) {
    stream_ram(script, is_vertical);
    ocs_ram_area area = {ocs_dialect_of(script->chip)->left + 21, 16, 11, 16};
    ocs_bytes bytes = {0};
    ocs_add_area(script, area, is_vertical, &bytes);
    state_pair(script, 21, 16);
    ocs_add_area(script, area, is_vertical, &bytes);
    ocs_send_column_window(script, area);
    ocs_send_row_window(script, area);
    ocs_send_data(script, &bytes);
}

static void window_wrap(ocs_script *script) {
    go_round_window(script, false);
}

static void vertical_window(ocs_script *script) {
    go_round_window(script, true);
}

static void overwrite(ocs_script *script) {
    ocs_send_scene(script);
    ocs_ram_area mark = ocs_state_mark(script, 18, 8);
    ocs_send_position(script, mark);
    ocs_send_area(script, mark);
}

// clang-format off
const ocs_graded_case ocs_addressing_cases[] = {
    {"first-picture", OCS_PAGED_CHIPS, OCS_TOPIC_RAM,
     "Data fills each page in turn from the left, with bit 0 on top, and AFh shows it.",
     .play = ocs_send_scene},
    {"first-picture", OCS_TWO_PIXEL_CHIPS, OCS_TOPIC_RAM,
     "Data fills each row in turn from the left, two pixels to a byte, and AFh shows it.",
     .play = ocs_send_scene},
    {"first-picture", OCS_CHIP(SSD1322), OCS_TOPIC_RAM,
     "After 5Ch, data fills each row in turn from the left, two pixels to a byte, and AFh shows "
     "it.",
     .play = ocs_send_scene},

    {"page-address", OCS_PAGED_CHIPS, OCS_TOPIC_PAGE_MODE,
     "B0h to B7h choose the page, in any order.",
     .play = page_address},
    {"column-low", OCS_PAGED_CHIPS, OCS_TOPIC_PAGE_MODE,
     "00h to 0Fh set the column's low nibble.",
     .play = column_low, .needs = {"page-address"}},
    {"column-high", OCS_PAGED_CHIPS, OCS_TOPIC_PAGE_MODE,
     "10h to 17h set the column's high nibble.",
     .play = column_high, .needs = {"page-address"}},
    {"column-address", OCS_PAGED_CHIPS, OCS_TOPIC_PAGE_MODE,
     "Each column command keeps the other nibble, so they may come in either order.",
     .play = column_address, .needs = {"column-low", "column-high"}},
    {"column-past-127", OCS_CHIP(SH1106), OCS_TOPIC_PAGE_MODE,
     "Data runs on from column 127 to column 128.",
     .play = column_past_127, .positions = true},
    {"column-128", OCS_CHIP(SH1106), OCS_TOPIC_PAGE_MODE,
     "18h reaches the columns from 128 on.",
     .play = column_128, .needs = {"column-past-127"}},
    {"column-restore", OCS_CHIP(SH1106), OCS_TOPIC_COMMAND_TABLE,
     "EEh returns to the column that E0h saved.",
     .play = column_restore, .positions = true},
    {"page-wrap", OCS_SSD1306_KIND, OCS_TOPIC_PAGE_MODE,
     "In page mode, column 127 is followed by column 0 of the same page.",
     .play = page_wrap, .needs = {"page-address"},
     .rests_on = {{OCS_CHIP(SSD1315), "assumptions \"Pointer and reads\""}}},
    {"page-wrap-column", OCS_SSD1306_KIND, OCS_TOPIC_PAGE_MODE,
     "Page mode wraps to column 0, and not to the column that 00h to 17h set.",
     .play = page_wrap_column, .needs = {"page-wrap"}, .positions = true,
     .rests_on = {{OCS_SSD1306_KIND, "ruling \"SSD1306 pointer commands\""}}},

    {"horizontal-mode", OCS_SSD1306_KIND, OCS_TOPIC_INCREMENT,
     "After 20h 00h, the end of a page is followed by the start of the next.",
     .play = horizontal_mode},
    {"vertical-mode", OCS_SSD1306_KIND, OCS_TOPIC_INCREMENT,
     "After 20h 01h, data runs down the pages, and then on to the next column.",
     .play = vertical_mode},
    {"vertical-mode", OCS_GRAY_CHIPS, OCS_TOPIC_INCREMENT,
     "With vertical increment set in A0h, data runs down the rows, and then on to the next column.",
     .play = vertical_mode},
    {"page-mode", OCS_SSD1306_KIND, OCS_TOPIC_PAGE_MODE,
     "20h 02h returns to page mode.",
     .play = page_mode, .needs = {"vertical-mode"}},
    {"ram-wrap", OCS_WINDOW_CHIPS, OCS_TOPIC_INCREMENT,
     "The last byte of RAM is followed by the first.",
     .play = ram_wrap, .needs = {"horizontal-mode"}},
    {"column-window", OCS_WINDOW_CHIPS, OCS_TOPIC_WINDOW,
     "The column address command moves the pointer to its start, and keeps data between its start "
     "and its end.",
     .play = column_window, .needs = {"ram-wrap"}},
    {"row-window", OCS_WINDOW_CHIPS, OCS_TOPIC_WINDOW,
     "The page or row address command moves the pointer to its start.",
     .play = row_window, .needs = {"column-window"}},
    {"window-wrap", OCS_WINDOW_CHIPS, OCS_TOPIC_WINDOW,
     "The last byte of a window is followed by its first.",
     .play = window_wrap, .needs = {"row-window"}},
    {"vertical-window", OCS_WINDOW_CHIPS, OCS_TOPIC_INCREMENT,
     "Vertical addressing keeps to the window too.",
     .play = vertical_window, .needs = {"vertical-mode", "window-wrap"}},
    {"overwrite", OCS_ALL_CHIPS, OCS_TOPIC_RAM,
     "Data replaces what RAM held, so it can darken pixels.",
     .play = overwrite, .positions = true},
    {0},
};
// clang-format on
