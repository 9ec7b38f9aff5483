/* Counts the refreshes that show parts of two pictures. Every run has it, so it does not follow the
 * scan: it works out from each write's place in the scan which refreshes showed its row as it was
 * before, and which as it is after.
 *
 * A picture is a run of RAM writes. It ends when an address is written again, or when the host
 * pauses for two refreshes, in which the scan has surely shown it whole.
 *
 * A stroke is a run of writes to one row address, such as a page. A row that is lit during its own
 * stroke counts as neither old nor new. The SSD1306's two recipes (section 8.4) light rows of a
 * page while it is being written, and are meant to show no tear. */
#ifndef OCS_SCAN_TEARING_H
#define OCS_SCAN_TEARING_H

#include "oledcosim/ref.h"

typedef struct ocs_stroke {
    unsigned address, size; /* of the row address in RAM */
    ocs_scan_place first, last;
    uint16_t changed_bits;
    bool is_scanned;
} ocs_stroke;

typedef struct ocs_written_picture {
    ocs_time began, write_time, refresh_time; /* the last is 0 if CLK comes as edges */
    uint64_t line;
} ocs_written_picture;

/* Zeroed, it has seen nothing. */
typedef struct ocs_tearing {
    uint64_t torn_frames, torn_pictures;
    ocs_written_picture first_torn, slowest_torn;

    /* Writes before this time are in the same row of the scan as the last, with no command between.
     */
    ocs_time row_ends;
    ocs_time written_at;
    bool had_command, was_off;
    ocs_stroke stroke;

    uint32_t picture;            /* its number, from 1 */
    ocs_written_picture writing; /* what is known of it so far */
    bool is_torn;
    uint64_t new_from;   /* the first refresh that shows a change of this picture */
    uint64_t old_before; /* each refresh before this one lacks a change of this or an earlier one */
    uint64_t counted_before;

    /* The slot that shows each RAM row, under the registers in `mapping`. */
    uint8_t mapping[OCS_REG_COUNT];
    uint16_t slot_of_row[OCS_MAX_COMS];
    uint32_t pictures[OCS_MAX_RAM_BYTES]; /* the last that wrote each address; 0 for none */
} ocs_tearing;

/* The slow part of ocs_tearing_follow. */
void ocs_tearing_place_write(ocs_tearing *tearing, const ocs_model *model);

/* After each word, reset and change of a supply. */
static inline void ocs_tearing_follow(ocs_tearing *tearing, const ocs_model *model, bool is_word) {
    const ocs_controller *controller = &model->controller;
    if (!is_word || controller->effect != OCS_EFFECT_RAM_WRITE) {
        tearing->row_ends = 0;
        tearing->had_command = true;
        tearing->was_off |= !controller->reg[OCS_REG_DISPLAY_ON];
    } else if (controller->word.wrote_ram) {
        unsigned address = controller->word.ram_address;
        uint32_t last_picture = tearing->pictures[address];
        if (model->time >= tearing->row_ends || last_picture == tearing->picture ||
            address - tearing->stroke.address >= tearing->stroke.size) {
            ocs_tearing_place_write(tearing, model);
        }
        /* What RAM held before its first write is no picture. */
        tearing->stroke.changed_bits |= last_picture != 0 ? controller->changed_bits : 0;
        tearing->pictures[address] = tearing->picture;
        tearing->written_at = model->time;
    }
}

/* Counts what the last writes tore. */
void ocs_tearing_finish(ocs_tearing *tearing, const ocs_chip *chip);

#endif
