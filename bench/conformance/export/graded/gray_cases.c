/* Graded cases on gray levels, the order of nibbles, and the SSD1325's drawing commands. */
#include "export/graded/cases.h"

#include <string.h>

static void gray_levels(ocs_script *script) {
    ocs_state_scene(script);
    for (uint8_t level = 0; level <= 15; level++) {
        for (unsigned row = 40; row < 48; row++) {
            ocs_state_dot(script, 2u + level, row, level);
        }
    }
    ocs_send_ram(script);
}

/* Writes the scene with 12h 34h 56h 78h in it, at the left of the glass in row 20. `levels` are the
 * eight pixels that they must give, from the lowest SEG pin up. */
static void write_nibbles(ocs_script *script, uint8_t remap, const char *levels) {
    const ocs_chip *chip = script->chip;
    const ocs_dialect *dialect = ocs_dialect_of(chip);
    const size_t row = 20, first_seg = (size_t)dialect->left * chip->segs / chip->columns;
    if (remap != 0) {
        ocs_send_remap(script, remap);
    }
    ocs_state_scene(script);
    ocs_bytes bytes = {0};
    ocs_add_area(script, ocs_all_of_ram(script), false, &bytes);
    memcpy(&bytes.at[(row * chip->segs + first_seg) / 2], (uint8_t[]){0x12, 0x34, 0x56, 0x78}, 4);
    ocs_send_data(script, &bytes);

    size_t seg = first_seg;
    if (remap & dialect->column_remap) {
        ocs_state_mirrored(script);
        seg = chip->segs - first_seg - strlen(levels);
    }
    for (; *levels != '\0'; levels++) {
        script->stated.levels[row * chip->segs + seg++] = (uint8_t)(*levels - '0');
    }
}

static void nibble_order(ocs_script *script) {
    write_nibbles(script, 0, script->chip->id == OCS_SSD1322 ? "43218765" : "21436587");
}

static void nibble_remap(ocs_script *script) {
    write_nibbles(script, ocs_dialect_of(script->chip)->nibble_remap, "12345678");
}

static void column_remap_nibbles(ocs_script *script) {
    write_nibbles(script, ocs_dialect_of(script->chip)->column_remap,
                  script->chip->id == OCS_SSD1322 ? "56781234" : "87654321");
}

static void rectangle(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, 0x24, 3, 30, 9, 34, 0xFF);
    for (unsigned row = 30; row <= 34; row++) {
        for (unsigned column = 3; column <= 9; column++) {
            ocs_state_dot(script, column, row, 15);
        }
    }
}

static void copy(ocs_script *script) {
    ocs_send_scene(script);
    OCS_SEND(script, 0x25, 2, 0, 9, 7, 4, 43);
    ocs_state_mark(script, 4, 43);
}

// clang-format off
const ocs_graded_case ocs_gray_cases[] = {
    {"gray-levels", OCS_GRAY_CHIPS, OCS_TOPIC_RAM,
     "Each nibble is one pixel's gray level, from 0 to 15.",
     .play = gray_levels},
    {"nibble-order", OCS_TWO_PIXEL_CHIPS, OCS_TOPIC_RAM,
     "After reset, a byte's low nibble is its left pixel.",
     .play = nibble_order, .needs = {"gray-levels"}},
    {"nibble-order", OCS_CHIP(SSD1322), OCS_TOPIC_COLUMN_REMAP,
     "After reset, the four nibbles of a column run from right to left.",
     .play = nibble_order, .needs = {"gray-levels"}},
    {"nibble-remap", OCS_GRAY_CHIPS, OCS_TOPIC_COLUMN_REMAP,
     "With nibble re-map set in A0h, nibbles run from left to right as they are sent.",
     .play = nibble_remap, .needs = {"nibble-order"}},
    {"column-remap-nibbles", OCS_TWO_PIXEL_CHIPS, OCS_TOPIC_COLUMN_REMAP,
     "Column re-map moves whole bytes, and leaves the low nibble on the left.",
     .play = column_remap_nibbles, .needs = {"nibble-order", "column-remap"}},
    {"column-remap-nibbles", OCS_CHIP(SSD1322), OCS_TOPIC_COLUMN_REMAP,
     "Column re-map also mirrors the four pixels inside each column.",
     .play = column_remap_nibbles, .needs = {"nibble-order", "column-remap"},
     .rests_on = {{OCS_CHIP(SSD1322), "ruling \"SSD1322 A0h A[1]\""}}},
    {"rectangle", OCS_CHIP(SSD1325), OCS_TOPIC_GRAPHICS,
     "24h draws a rectangle in RAM, which after reset is a filled one.",
     .play = rectangle},
    {"copy", OCS_CHIP(SSD1325), OCS_TOPIC_GRAPHICS,
     "25h copies a rectangle of RAM to another place.",
     .play = copy},
    {0},
};
// clang-format on
