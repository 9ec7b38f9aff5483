#include "scan/tearing.h"

#include "support/error.h"

#include <string.h>

enum {
    PAGE_ROWS = 8,
    PAUSE_REFRESHES = 2,
    /* The slower recipe writes at half the scan's pace. A slower stroke is judged in pieces. */
    STROKE_ROWS_PER_RAM_ROW = 2
};

static unsigned rows_per_address(const ocs_chip *chip) {
    return ocs_chip_is_paged(chip) ? PAGE_ROWS : 1;
}

/* How many rows the scan has begun between two places. */
static uint64_t rows_between(ocs_scan_place from, ocs_scan_place to) {
    if (to.frame == from.frame) {
        return (uint64_t)(to.slot - from.slot);
    }
    return from.last_slot + 1u - from.slot + (to.frame - from.frame - 1) * (to.last_slot + 1u) +
           to.slot;
}

/* The first refresh to light a slot after the scan has reached `place`. */
static uint64_t next_refresh(ocs_scan_place place, unsigned slot) {
    return place.frame + (slot <= place.slot);
}

static void count_torn_frames(ocs_tearing *tearing) {
    uint64_t first =
        tearing->new_from > tearing->counted_before ? tearing->new_from : tearing->counted_before;
    if (first < tearing->old_before) {
        tearing->torn_frames += tearing->old_before - first;
        tearing->counted_before = tearing->old_before;
        tearing->torn_pictures += !tearing->is_torn;
        tearing->is_torn = true;
    }
    ocs_written_picture *picture = &tearing->writing;
    picture->write_time = tearing->written_at - picture->began;
    if (tearing->is_torn && tearing->torn_pictures == 1) {
        tearing->first_torn = *picture;
    }
    if (tearing->is_torn && picture->write_time >= tearing->slowest_torn.write_time) {
        tearing->slowest_torn = *picture;
    }
}

static void end_stroke(ocs_tearing *tearing, const ocs_chip *chip) {
    ocs_stroke *stroke = &tearing->stroke;
    if (!stroke->is_scanned) {
        return;
    }
    unsigned rows = rows_per_address(chip), top = stroke->address / stroke->size * rows;
    unsigned changed_rows =
        ocs_chip_is_paged(chip) ? stroke->changed_bits : stroke->changed_bits != 0;
    for (unsigned row = top; changed_rows != 0; row++, changed_rows >>= 1) {
        unsigned slot = tearing->slot_of_row[row];
        if ((changed_rows & 1u) && slot <= stroke->last.last_slot) {
            uint64_t old_before = next_refresh(stroke->first, slot),
                     new_from = next_refresh(stroke->last, slot);
            tearing->old_before =
                old_before > tearing->old_before ? old_before : tearing->old_before;
            tearing->new_from = new_from < tearing->new_from ? new_from : tearing->new_from;
        }
    }
    count_torn_frames(tearing);
}

/* Drivers move the pointer between any two strokes, and that maps no row anew. */
static void map_rows(ocs_tearing *tearing, const ocs_controller *controller) {
    static const ocs_register pointer[] = {
        OCS_REG_COLUMN,    OCS_REG_COLUMN_START, OCS_REG_COLUMN_END,    OCS_REG_ROW,
        OCS_REG_ROW_START, OCS_REG_ROW_END,      OCS_REG_MODIFY_COLUMN, OCS_REG_READ_LATCH};
    uint8_t mapping[OCS_REG_COUNT];
    memcpy(mapping, controller->reg, sizeof mapping);
    for (size_t i = 0; i < OCS_COUNT_OF(pointer); i++) {
        mapping[pointer[i]] = 0;
    }
    if (memcmp(mapping, tearing->mapping, sizeof mapping) == 0) {
        return;
    }
    memcpy(tearing->mapping, mapping, sizeof mapping);
    /* A row that no slot shows gets a number past any frame's last. */
    memset(tearing->slot_of_row, 0xFF, sizeof tearing->slot_of_row);
    for (unsigned slot = 0; slot < controller->chip->coms; slot++) {
        int row = ocs_controller_lit_row(controller, slot);
        if (row >= 0) {
            tearing->slot_of_row[row] = (uint16_t)slot;
        }
    }
}

static void begin_stroke(ocs_tearing *tearing, const ocs_model *model, ocs_scan_place place) {
    const ocs_controller *controller = &model->controller;
    unsigned size = controller->chip->columns * controller->chip->column_bytes;
    bool is_scanned = controller->reg[OCS_REG_DISPLAY_ON] && ocs_model_may_have_vcc(model);
    tearing->stroke =
        (ocs_stroke){controller->word.ram_address / size * size, size, place, place, 0, is_scanned};
    if (is_scanned && (tearing->had_command || !tearing->mapping[OCS_REG_DISPLAY_ON])) {
        map_rows(tearing, controller);
    }
    tearing->had_command = false;
}

static void begin_picture(ocs_tearing *tearing, const ocs_model *model) {
    uint32_t hz = ocs_model_clock_hz(model);
    double frame_clocks = ocs_controller_scan(&model->controller).frame_clocks;
    double refresh_time = hz > 0 ? frame_clocks * OCS_SECOND / hz : 0;
    tearing->picture = tearing->picture % UINT32_MAX + 1;
    tearing->writing = (ocs_written_picture){.began = model->time,
                                             .line = model->line,
                                             .refresh_time = refresh_time < (double)OCS_TIME_MAX
                                                                 ? (ocs_time)refresh_time
                                                                 : OCS_TIME_MAX};
    tearing->is_torn = false;
    tearing->new_from = UINT64_MAX;
}

/* Also notes how long that place will last. */
static ocs_scan_place find_place(ocs_tearing *tearing, const ocs_model *model) {
    if (model->time < tearing->row_ends) {
        return tearing->stroke.last;
    }
    uint64_t clocks = ocs_model_clocks_at(model, model->time);
    ocs_scan_place place = ocs_controller_scan_place(&model->controller, clocks - model->clocks);
    if (!model->controller.reg[OCS_REG_DISPLAY_ON]) {
        tearing->row_ends = OCS_TIME_MAX;
    } else if (ocs_model_clock_hz(model) > 0) {
        tearing->row_ends = ocs_model_time_of_clock(model, clocks + place.clocks_to_row_end);
    }
    return place;
}

/* Under vertical addressing each write is a stroke, so this is kept short. The scan has not moved,
 * and a stroke can add nothing to a refresh that this picture has torn already. */
static void move_stroke(ocs_tearing *tearing, const ocs_controller *controller) {
    ocs_stroke *stroke = &tearing->stroke;
    bool is_torn =
        tearing->new_from <= stroke->last.frame && tearing->old_before > stroke->last.frame;
    if (stroke->changed_bits != 0 && !is_torn) {
        end_stroke(tearing, controller->chip);
    }
    unsigned address = controller->word.ram_address;
    stroke->address = address - address % stroke->size;
    stroke->first = stroke->last;
    stroke->changed_bits = 0;
}

/* It stays out of line, so that move_stroke does not pay for its registers. */
__attribute__((noinline)) static void place_write(ocs_tearing *tearing, const ocs_model *model) {
    const ocs_chip *chip = model->controller.chip;
    ocs_stroke *stroke = &tearing->stroke;
    unsigned address = model->controller.word.ram_address;
    ocs_scan_place place = find_place(tearing, model);
    bool is_new_picture =
        tearing->was_off || tearing->pictures[address] == tearing->picture ||
        rows_between(stroke->last, place) >= PAUSE_REFRESHES * (place.last_slot + UINT64_C(1));
    if (!is_new_picture && !tearing->had_command && address - stroke->address < stroke->size &&
        rows_between(stroke->first, place) <=
            (uint64_t)STROKE_ROWS_PER_RAM_ROW * rows_per_address(chip)) {
        stroke->last = place;
        return;
    }
    end_stroke(tearing, chip);
    /* The scan starts afresh at AFh, within the frame that AEh cut short. */
    if (tearing->was_off) {
        tearing->old_before = tearing->counted_before = 0;
        tearing->was_off = false;
    }
    if (is_new_picture) {
        begin_picture(tearing, model);
    }
    begin_stroke(tearing, model, place);
}

void ocs_tearing_place_write(ocs_tearing *tearing, const ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    if (model->time < tearing->row_ends &&
        tearing->pictures[controller->word.ram_address] != tearing->picture) {
        move_stroke(tearing, controller);
    } else {
        place_write(tearing, model);
    }
}

void ocs_tearing_finish(ocs_tearing *tearing, const ocs_chip *chip) {
    end_stroke(tearing, chip);
}
