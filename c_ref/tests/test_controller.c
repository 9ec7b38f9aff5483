/* The controller on its own, as a driver's author would use it. */
#include "check.h"
#include "oledcosim/ref.h"

static ocs_controller controller, singly;
static uint8_t frame[OCS_MAX_PIXELS];

static void send(ocs_controller *to, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ocs_controller_write(to, i > 0 && to->chip->parameters_are_data, bytes[i]);
    }
}

#define SEND(to, ...)                                                                              \
    send(to, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static unsigned next_random(void) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return state >> 16;
}

/* SSD1322 Table 8-6: D0[7:4] lands on SEG3, and D1[3:0] on SEG0. */
static void test_ssd1322_address_map(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1322));
    SEND(&controller, 0xAF);
    SEND(&controller, 0x5C);
    ocs_controller_write_data(&controller, (const uint8_t[]){0x12, 0x34, 0x56, 0x78, 0x9A}, 5);
    ocs_controller_frame(&controller, frame);
    CHECK(memcmp(frame, (const uint8_t[]){4, 3, 2, 1, 8, 7, 6, 5, 0, 0, 0, 0}, 12) == 0);
}

/* SSD1306 Table 10-2, last column: MUX 48, offset 8 and start line 16 under C8h. */
static void test_ssd1306_row_mapping(void) {
    int16_t rows[OCS_MAX_COMS];
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1306));
    SEND(&controller, 0xDA, 0x02, 0xC8, 0xA8, 47, 0xD3, 8, 0x40 + 16, 0xAF);
    ocs_controller_com_rows(&controller, rows);
    CHECK_EQUAL(rows[7], -1);
    CHECK_EQUAL(rows[8], 63);
    CHECK_EQUAL(rows[55], 16);
    CHECK_EQUAL(rows[56], -1);
}

/* SSD1322 section 8.5 and SSD1327 section 8.3 give K; the others' tables give D and K. */
static void test_frame_lengths(void) {
    static const uint32_t clocks[OCS_CHIP_COUNT] = {
        [OCS_SSD1322] = 138 * 128,   [OCS_SSD1327] = 41 * 128,    [OCS_SSD1328] = 40 * 128,
        [OCS_SSD0323] = 2 * 37 * 80, [OCS_SSD1325] = 2 * 37 * 80, [OCS_SSD1306] = 54 * 64,
        [OCS_SH1106] = 54 * 64,      [OCS_SSD1309] = 69 * 64,     [OCS_SSD1315] = 103 * 64,
    };
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        ocs_controller_init(&controller, ocs_chip_get(id));
        SEND(&controller, 0xAF);
        CHECK_EQUAL(ocs_controller_scan(&controller).frame_clocks, clocks[id]);
        CHECK_EQUAL(ocs_controller_clocks_to_frame_end(&controller), clocks[id]);
        CHECK_EQUAL(ocs_controller_clocks_to_row_end(&controller),
                    clocks[id] / controller.chip->coms);
        ocs_controller_clock(&controller, clocks[id] - 1);
        CHECK_EQUAL(ocs_controller_clocks_to_frame_end(&controller), 1);
        CHECK_EQUAL(controller.slot, controller.chip->coms - 1);
    }
}

/* Returns the slots that are scanned from row 40 of a frame to its end, once MUX is code 31. */
static unsigned rows_left_after_lowering_mux(ocs_chip_id id) {
    ocs_controller_init(&controller, ocs_chip_get(id));
    SEND(&controller, 0xAF);
    uint32_t row = ocs_controller_clocks_to_row_end(&controller);
    ocs_controller_clock(&controller, UINT64_C(40) * row);
    SEND(&controller, 0xA8, 31);
    unsigned rows = ocs_controller_clocks_to_frame_end(&controller) / row;
    ocs_scan_place ahead =
        ocs_controller_scan_place(&controller, (rows + 32 + 5) * (uint64_t)row + 1);
    CHECK(ahead.frame == 2 && ahead.slot == 5 && ahead.last_slot == 31 &&
          ahead.clocks_to_row_end == row - 1);
    CHECK_EQUAL(ocs_controller_clocks_to_last_row(&controller), (rows > 1 ? rows - 1 : 32) * row);
    CHECK(ocs_controller_lit_coms(&controller, 40).bits[20 / 8] ==
          1u << 20 % 8); /* COMs alternate */
    CHECK(ocs_controller_slot_coms(&controller, 40).bits[20 / 8] == 0);
    CHECK_EQUAL(ocs_controller_lit_row(&controller, 40), 40);
    uint8_t levels[OCS_MAX_SEGS];
    SEND(&controller, 0xA5);
    ocs_controller_lit_levels(&controller, 40, levels);
    CHECK_EQUAL(levels[0], 1);
    for (unsigned slot = 31; slot <= 32; slot++) {
        ocs_controller_slot_levels(&controller, slot, levels);
        CHECK_EQUAL(levels[0], slot == 31);
    }
    for (unsigned left = rows; left > 0; left--) {
        CHECK_EQUAL(ocs_controller_scan(&controller).fr, left == 1);
        ocs_controller_clock(&controller, row);
    }
    CHECK(controller.slot == 0 && controller.frames == 1 && !ocs_controller_scan(&controller).fr);
    return rows;
}

static void test_only_the_ssd1306_runs_its_frame_out(void) {
    CHECK_EQUAL(rows_left_after_lowering_mux(OCS_SSD1306), 24);
    CHECK_EQUAL(rows_left_after_lowering_mux(OCS_SSD1315), 1);
}

static void test_what_a_word_did_lasts_until_the_next(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1322));
    SEND(&controller, 0x15, 0x1C);
    SEND(&controller, 0x5C);
    CHECK(controller.abandoned == ocs_chip_command(controller.chip, 0x15) && controller.executed);
    ocs_controller_write(&controller, true, 0x12);
    CHECK(controller.abandoned == NULL && !controller.executed);
    SEND(&controller, 0x5C);
    CHECK(controller.dropped_half);
    ocs_controller_write(&controller, true, 0x12);
    CHECK(!controller.dropped_half);
}

static void test_brightness_is_rounded_to_the_nearest(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1306));
    for (uint32_t current = 0; current <= 65536; current++) {
        REQUIRE(ocs_brightness(controller.chip, controller.reg, current, 1) ==
                (unsigned)(current / 65536.0 * 255 + 0.5));
    }
}

static void set_up_at_random(const ocs_chip *chip) {
    uint8_t first = (uint8_t)next_random(), last = (uint8_t)next_random(),
            remap = (uint8_t)next_random();
    uint8_t top = (uint8_t)next_random(), bottom = (uint8_t)next_random();
    if (chip->id == OCS_SSD1306) {
        SEND(&controller, 0x20, remap % 3, 0xA0 | remap >> 7, 0x21, first, last, 0x22, top, bottom);
        return;
    }
    SEND(&controller, 0x15, first, last);
    SEND(&controller, 0x75, top, bottom);
    if (chip->id == OCS_SSD1322) {
        SEND(&controller, 0xA0, remap, 0x01);
        SEND(&controller, next_random() % 8 > 0 ? 0x5C : 0xC1);
    } else {
        SEND(&controller, 0xA0, remap);
    }
}

/* Lockstep and the address map vectors prove single bytes, so they are the reference here. */
static void test_blocks_equal_single_bytes(const ocs_chip *chip) {
    uint8_t bytes[700];
    ocs_controller_init(&controller, chip);
    for (unsigned round = 0; round < 600; round++) {
        if (round % 2 == 0) {
            set_up_at_random(chip);
        }
        singly = controller;
        size_t count = 1 + next_random() % (round % 3 == 0 ? 8 : sizeof bytes);
        for (size_t i = 0; i < count; i++) {
            bytes[i] = (uint8_t)next_random();
            ocs_controller_write(&singly, true, bytes[i]);
        }
        ocs_controller_write_data(&controller, bytes, count);
        REQUIRE(memcmp(controller.ram, singly.ram, sizeof singly.ram) == 0);
        REQUIRE(memcmp(controller.written, singly.written, sizeof singly.written) == 0);
        REQUIRE(memcmp(controller.reg, singly.reg, sizeof singly.reg) == 0);
        REQUIRE(controller.word.ram_address == singly.word.ram_address);
    }
}

/* SH1106 "Write Display Data": each byte goes to the present column, which then moves on by one.
 * A block of one byte has no run to store at once, and a block of two has the shortest. */
static void test_a_short_block_from_column_0(size_t count) {
    static const uint8_t bytes[] = {0x5A, 0xC3};
    ocs_controller_init(&controller, ocs_chip_get(OCS_SH1106));
    ocs_controller_write_data(&controller, bytes, count);
    CHECK(memcmp(controller.ram, bytes, count) == 0);
    CHECK(!controller.written[count]);
    CHECK_EQUAL(controller.reg[OCS_REG_COLUMN], count);
}

/* controller.h promises a 1 in `written`, also where the chip's own rectangle command draws. */
static void test_a_drawn_byte_is_marked_as_written(void) {
    ocs_controller_init(&controller, ocs_chip_get(OCS_SSD1325));
    SEND(&controller, 0x24, 0, 0, 0, 0, 0x77);
    CHECK_EQUAL(controller.written[0], 1);
    CHECK_EQUAL(controller.written[1], 0);
}

int main(void) {
    test_ssd1322_address_map();
    test_ssd1306_row_mapping();
    test_frame_lengths();
    test_only_the_ssd1306_runs_its_frame_out();
    test_brightness_is_rounded_to_the_nearest();
    test_what_a_word_did_lasts_until_the_next();
    test_a_short_block_from_column_0(1);
    test_a_short_block_from_column_0(2);
    test_a_drawn_byte_is_marked_as_written();
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        test_blocks_equal_single_bytes(ocs_chip_get(id));
    }
    return check_result();
}
