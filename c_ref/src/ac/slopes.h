/* Rise and fall times: as a gauge measures them, or as I2C's pull-ups and capacitance give them. */
#ifndef OCS_AC_SLOPES_H
#define OCS_AC_SLOPES_H

#include "oledcosim/ref/model.h"

/* A time that is neither surely met nor surely broken is in doubt. */
static inline void ocs_ac_add_result(ocs_ac_margin *margin, bool is_met, bool is_broken) {
    ocs_ac_result result = is_broken ? OCS_AC_BROKEN : is_met ? OCS_AC_MET : OCS_AC_IN_DOUBT;
    margin->result = result > margin->result ? result : margin->result;
}

/* slopes.c: makes tR or tF a limit that is checked, with the margin taken off. */
void ocs_slopes_enable(ocs_model *model, ocs_symbol symbol);

/* pull_ups.c */
void ocs_pull_ups_init(ocs_model *model);
/* Every rise is the same, so one is judged, as the chip is first addressed. */
void ocs_pull_ups_judge_rise(ocs_model *model);
/* Judges whether SCL reaches VIH between these two edges. Returns the high time from which it
 * surely does; or INT64_MIN without pull-ups. */
ocs_time ocs_pull_ups_judge_high(ocs_model *model, ocs_time rose, ocs_time fell);
/* They stand in for a trace whose samples proved too coarse to show a rise. */
void ocs_pull_ups_finish(ocs_model *model);
/* How to bring a rise of that length within tR. */
const char *ocs_pull_ups_advice(const ocs_model *model, ocs_time rise);

#endif
