#include "scan/ammeter.h"

#include <string.h>

#define NANOAMPS_PER_MILLIAMP 1e6

void ocs_ammeter_set_glass(ocs_ammeter *meter, const ocs_chip *chip, const ocs_panel *glass) {
    bool has_all_pins = glass->width == 0;
    memset(meter->has_seg, has_all_pins, sizeof meter->has_seg);
    memset(meter->has_com, has_all_pins, sizeof meter->has_com);
    for (unsigned x = 0; x < glass->width; x++) {
        memset(&meter->has_seg[ocs_panel_first_seg(glass, x)], true,
               ocs_panel_segs_per_pixel(glass));
    }
    for (unsigned y = 0; y < glass->height; y++) {
        meter->has_com[glass->com[y]] = true;
    }
    meter->seg_count = 0;
    for (unsigned seg = 0; seg < chip->segs; seg++) {
        meter->seg_count += meter->has_seg[seg];
    }
}

static void note_peak(ocs_ammeter *meter, ocs_peak_row row) {
    if (row.milliamps > meter->peak.milliamps) {
        meter->peak = row;
    }
    if (meter->overload.com_count == 0 ||
        row.milliamps / row.com_count > meter->overload.milliamps / meter->overload.com_count) {
        meter->overload = row;
    }
}

void ocs_ammeter_add(ocs_ammeter *meter, const ocs_lit_row *row) {
    const ocs_chip *chip = row->controller->chip;
    ocs_pulses pulses = ocs_controller_pulses(row->controller);
    double time = row->duration * (double)row->repeats, dclk_time = time / pulses.row_dclks;
    bool is_on_glass = false;
    for (unsigned i = 0; i < row->com_count; i++) {
        double *driven = &meter->driven[(size_t)row->coms[i] * chip->segs];
        for (unsigned seg = 0; seg < chip->segs; seg++) {
            driven[seg] += pulses.dclks[row->levels[seg]] * dclk_time;
        }
        meter->always_driven[row->coms[i]] += pulses.dclks[chip->max_level] * dclk_time;
        is_on_glass |= meter->has_com[row->coms[i]];
    }
    meter->scan_time += time;
    if (!is_on_glass) {
        return;
    }
    unsigned lit = 0, driven = 0, dclks = 0;
    for (unsigned seg = 0; seg < chip->segs; seg++) {
        unsigned level = meter->has_seg[seg] ? row->levels[seg] : 0;
        lit += level > 0;
        driven += pulses.dclks[level] > 0;
        dclks += pulses.dclks[level];
    }
    double milliamps = ocs_controller_segment_nanoamps(row->controller) / NANOAMPS_PER_MILLIAMP;
    meter->glass_time += time;
    meter->lit_share += time * lit / meter->seg_count;
    meter->lit_segments += time * lit;
    meter->milliamps += milliamps * dclks * dclk_time;
    note_peak(meter,
              (ocs_peak_row){milliamps * driven, driven, row->com_count, row->start, row->line});
}

double ocs_ammeter_wear(const ocs_ammeter *meter, const ocs_chip *chip, ocs_image *frame) {
    size_t pixels = (size_t)chip->segs * chip->coms;
    double most = 0, share = 0;
    for (size_t i = 0; i < pixels; i++) {
        bool is_on_glass = meter->has_seg[i % chip->segs] && meter->has_com[i / chip->segs];
        if (is_on_glass && meter->driven[i] > most) {
            most = meter->driven[i];
            double always = meter->always_driven[i / chip->segs];
            share = most < always ? most / always : 1;
        }
    }
    frame->width = chip->segs;
    frame->height = chip->coms;
    frame->max_level = UINT8_MAX;
    for (size_t i = 0; i < pixels; i++) {
        double driven = meter->driven[i];
        double shade = driven < most ? driven / most * UINT8_MAX + 0.5 : UINT8_MAX;
        frame->levels[i] = driven == 0 ? 0 : shade < 1 ? 1 : (uint8_t)shade;
    }
    return share;
}
