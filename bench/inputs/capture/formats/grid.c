#include "capture/formats/grid.h"

#include "support/error.h"

/* Analysers divide clocks of 12, 48, 100 or 500 MHz; these repeat in each decade up to 1 GHz. */
static const uint32_t lowest_rates[] = {1000, 1200, 1250, 1500, 1600, 2000, 2400, 2500, 3000,
                                        3125, 3200, 4000, 4800, 5000, 6000, 6250, 8000};
#define DECADES 6
_Static_assert(OCS_COUNT_OF(lowest_rates) * DECADES == OCS_GRID_RATES, "one slot for each rate");

static void list_rates(ocs_grid *grid) {
    for (uint32_t decade = 0, scale = 1; decade < DECADES; decade++, scale *= 10) {
        for (size_t i = 0; i < OCS_COUNT_OF(lowest_rates); i++) {
            grid->rates[grid->rate_count++] = lowest_rates[i] * scale;
        }
    }
}

/* Exports round to 1 ns, so two times on a 24 MHz grid can be just under 1 ns off it. */
static bool fits(const ocs_grid *grid, uint32_t rate, double seconds) {
    double samples = seconds * rate;
    double miss = samples - (double)(int64_t)(samples + 0.5);
    double allowed = (grid->is_noisy ? 1.99e-9 : 0.99e-9) * rate;
    allowed = allowed < 0.19 ? allowed : 0.19;
    return miss < allowed && -miss < allowed;
}

static ocs_time common_divisor(ocs_time a, ocs_time b) {
    while (b != 0) {
        ocs_time rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

void ocs_grid_add(ocs_grid *grid, ocs_time time) {
    /* The first row is where the export begins, which need not be a sample. */
    if (grid->times++ < 2) {
        grid->anchor = time;
        grid->rate_count = 0;
        list_rates(grid);
        return;
    }
    ocs_time offset = time - grid->anchor;
    grid->divisor = common_divisor(offset, grid->divisor);
    double seconds = (double)(offset % OCS_SECOND) * 1e-12;
    size_t kept = 0;
    for (size_t i = 0; i < grid->rate_count; i++) {
        grid->rates[kept] = grid->rates[i];
        kept += fits(grid, grid->rates[i], seconds);
    }
    grid->rate_count = kept;
}

ocs_time ocs_grid_period(const ocs_grid *grid) {
    if (grid->divisor == 0) {
        return OCS_NS;
    }
    return grid->rate_count == 0 ? grid->divisor : (OCS_SECOND - 1) / grid->rates[0] + 1;
}
