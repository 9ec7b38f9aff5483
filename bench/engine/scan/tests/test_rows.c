/* The count of torn frames is worked out without following the scan. Here the recorder follows it,
 * and the rows that it saw must give the same count. */
#include "check.h"
#include "scan/rows.h"
#include "scan/tearing.h"
#include "support/prng.h"

typedef struct bench {
    ocs_model model;
    ocs_row_recorder recorder;
    ocs_tearing tearing;
    /* Of the refresh in progress: whether a whole row was dark, or lit, or a row was mixed. */
    bool saw_dark, saw_lit, saw_mixed;
    uint64_t split_frames, mixed_frames, rows;
    ocs_time last_start;
} bench;

static bench b;

static void take_row(void *context, const ocs_lit_row *row) {
    (void)context;
    const ocs_controller *controller = row->controller;
    if (controller->slot == 0) {
        b.split_frames += b.saw_dark && b.saw_lit;
        b.mixed_frames += (b.saw_dark && b.saw_lit) || b.saw_mixed;
        b.saw_dark = b.saw_lit = b.saw_mixed = false;
    }
    unsigned lit = 0;
    for (unsigned seg = 0; seg < controller->chip->segs; seg++) {
        lit += row->levels[seg] > 0;
    }
    b.saw_dark |= lit == 0;
    b.saw_lit |= lit == controller->chip->segs;
    b.saw_mixed |= lit > 0 && lit < controller->chip->segs;
    b.rows += row->repeats;
    b.last_start = row->start;
}

static void send(ocs_time after, bool is_data, uint8_t byte) {
    b.model.time += after;
    ocs_model_write(&b.model, is_data, byte);
    ocs_tearing_follow(&b.tearing, &b.model, true);
    ocs_rows_follow(&b.recorder, &b.model, OCS_EVENT_WORD);
}

static void pass(ocs_time time) {
    ocs_model_advance(&b.model, b.model.time + time);
    ocs_rows_follow(&b.recorder, &b.model, 0);
}

static void fill(ocs_time byte_time, uint8_t byte) {
    for (size_t i = 0; i < ocs_chip_ram_bytes(b.model.config.chip); i++) {
        send(byte_time, true, byte);
    }
}

/* Clears RAM, and switches the display on. */
static void begin(ocs_chip_id id, bool is_vertical, uint8_t start_line) {
    memset(&b, 0, sizeof b);
    ocs_model_config config = {.chip = ocs_chip_get(id), .bus = OCS_BUS_SPI4, .external_vcc = true};
    ocs_model_init(&b.model, &config, (ocs_reporter){0},
                   (ocs_edge){0, OCS_PIN_RES | OCS_PIN_SUPPLIES | OCS_PIN_CS});
    b.recorder.sink.take = take_row;
    ocs_rows_begin(&b.recorder, &b.model);
    bool is_paged = ocs_chip_is_paged(config.chip);
    send(1, false, is_paged ? 0x20 : 0xA0);
    send(1, false, is_paged ? is_vertical : 4 * is_vertical);
    if (is_paged) {
        send(1, false, 0x40 | start_line);
    } else {
        send(1, false, 0xA1);
        send(1, false, start_line);
    }
    fill(1, 0);
    send(1, false, 0xAF);
}

static ocs_time refresh_time(void) {
    return OCS_SECOND * ocs_controller_scan(&b.model.controller).frame_clocks /
           ocs_model_clock_hz(&b.model);
}

/* Writes eight pictures, lit and dark in turn, each in that many thousandths of a refresh. */
static void write_pictures(ocs_prng *prng, unsigned thousandths) {
    ocs_time refresh = refresh_time();
    ocs_time byte_time =
        refresh * thousandths / 1000 / (ocs_time)ocs_chip_ram_bytes(b.model.config.chip);
    for (unsigned picture = 0; picture < 8; picture++) {
        pass(refresh + (ocs_time)(ocs_prng_next(prng) % (uint64_t)refresh));
        fill(byte_time, picture % 2 ? 0x00 : 0xFF);
    }
    b.recorder.detail = OCS_SECOND;
    pass(3 * refresh);
    ocs_tearing_finish(&b.tearing, b.model.config.chip);
}

static void test_counts(void) {
    static const ocs_chip_id chips[] = {OCS_SSD1306, OCS_SSD1309, OCS_SSD1327};
    ocs_prng prng = {1};
    uint64_t torn = 0, untorn = 0;
    for (unsigned trial = 0; trial < 120; trial++) {
        bool is_vertical = trial % 4 == 3;
        unsigned thousandths = 20 + ocs_prng_below(&prng, trial % 2 ? 6000 : 1950);
        begin(chips[trial % 3], is_vertical, trial % 5 ? 0 : (uint8_t)ocs_prng_below(&prng, 64));
        write_pictures(&prng, thousandths);
        /* Only a row that is lit within a stroke is left out, and a slow stroke is cut. */
        if (!is_vertical && thousandths < 2000) {
            CHECK_EQUAL(b.tearing.torn_frames, b.split_frames);
        } else {
            CHECK(b.tearing.torn_frames >= b.split_frames &&
                  b.tearing.torn_frames <= b.mixed_frames);
            CHECK(b.tearing.torn_frames + 8 >= b.mixed_frames || !is_vertical);
        }
        torn += b.tearing.torn_frames > 0;
        untorn += b.tearing.torn_frames < 8;
        CHECK(memcmp(b.recorder.controller.ram, b.model.controller.ram, OCS_MAX_RAM_BYTES) == 0);
        CHECK_EQUAL(b.recorder.controller.slot, b.model.controller.slot);
    }
    CHECK(torn > 100 && untorn > 5);
}

/* At reset the SSD1306 lights a row every 54 periods of 370 kHz. */
static void test_a_long_pause_loses_no_row(void) {
    for (unsigned scrolls = 0; scrolls < 2; scrolls++) {
        begin(OCS_SSD1306, false, 0);
        ocs_time on = b.model.time;
        if (scrolls) {
            send(0, false, 0x2F);
        }
        pass(OCS_SECOND * 40 * 24 * 3600);
        CHECK_EQUAL(b.rows, 1 + UINT64_C(40) * 24 * 3600 * 370000 / 54);
        CHECK(b.model.time - b.last_start >= -OCS_US && b.model.time - b.last_start < 147 * OCS_US);
        CHECK_EQUAL(b.recorder.time_in[OCS_GLASS_LIT], b.model.time - on);
    }
}

/* The time of a count is the first picosecond that has it. */
static void test_clocks_and_times_agree(void) {
    ocs_prng prng = {2};
    begin(OCS_SSD1322, false, 0);
    for (unsigned trial = 0; trial < 1000; trial++) {
        ocs_model_advance(&b.model, b.model.time + (ocs_time)ocs_prng_below(&prng, OCS_MS));
        uint64_t clocks = b.model.clocks + 1 + (ocs_prng_next(&prng) >> (24 + trial % 40));
        ocs_time time = ocs_model_time_of_clock(&b.model, clocks);
        CHECK(ocs_model_clocks_at(&b.model, time) == clocks &&
              ocs_model_clocks_at(&b.model, time - 1) == clocks - 1);
    }
    CHECK_EQUAL(ocs_model_time_of_clock(&b.model, UINT64_MAX / 2), OCS_TIME_MAX);
}

int main(void) {
    test_counts();
    test_a_long_pause_loses_no_row();
    test_clocks_and_times_agree();
    return check_result();
}
