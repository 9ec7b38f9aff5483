/* Says what a time that is too short rests on, and makes a warning of it if a slower CPU would meet
 * the limit.
 *
 * No sum of wait states can tell that, since part of a delay may be a timer's or a shifter's. So
 * the firmware runs a second time, on the slow estimate, and only as far as is needed for an
 * answer. */
#include "cortex_m/run/run_state.h"
#include "support/interrupt.h"

#include <stdlib.h>
#include <string.h>

/* The slow run may take this many times as long to send the same words. */
#define MOST_SLOWDOWN 8

static bool open_slow_run(ocs_mcu_run *run) {
    ocs_slow_run *slow = &run->slow;
    ocs_mcu_config config = run->config;
    config.estimate = OCS_CYCLES_SLOW;
    config.debug_info = NULL;
    config.serial = NULL;
    ocs_setup setup = *ocs_session_setup(run->session);
    setup.engine = OCS_ENGINE_REF;
    setup.stops_on_error = false;
    setup.waivers = NULL;
    memset(setup.allowed, 0, sizeof setup.allowed);
    ocs_error unsaid;
    slow->session = ocs_session_open(&setup, &unsaid);
    slow->mcu = slow->session ? ocs_mcu_open(&config, &unsaid) : NULL;
    if (slow->mcu) {
        ocs_mcu_power_on(slow->mcu, slow->session, run->rest);
    }
    return slow->mcu != NULL;
}

void ocs_mcu_close_slow_run(ocs_mcu_run *run) {
    ocs_mcu_close(run->slow.mcu);
    ocs_session_close(run->slow.session);
}

static const ocs_finding_group *same_error(const ocs_session *session, const ocs_finding *finding) {
    const ocs_findings *findings = ocs_session_findings(session);
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (group->rule == finding->rule && group->subject == finding->subject &&
            group->severity == OCS_ERROR) {
            return group;
        }
    }
    return NULL;
}

static bool has_come_as_far(const ocs_mcu_run *run) {
    const ocs_slow_run *slow = &run->slow;
    return slow->mcu->now >= run->limit &&
           (ocs_session_words(slow->session) > ocs_session_words(run->session) ||
            slow->mcu->now / MOST_SLOWDOWN >= run->mcu->now);
}

/* The slow run's error of the same kind; or NULL if it has none. */
static const ocs_finding_group *ask_slow_run(ocs_mcu_run *run, const ocs_finding *finding) {
    ocs_slow_run *slow = &run->slow;
    const ocs_finding_group *group;
    while (!(group = same_error(slow->session, finding)) && !slow->has_ended &&
           !has_come_as_far(run) && !ocs_interrupt_signal()) {
        slow->has_ended = !ocs_mcu_run_until(slow->mcu, slow->mcu->now + OCS_MCU_SLICE);
        if (slow->has_ended) {
            ocs_session_finish(slow->session);
        }
    }
    return group;
}

/* Whether a serial unit makes both edges of the time. */
static bool is_units_time(const ocs_mcu_run *run, ocs_rule rule) {
    ocs_pins pins = ocs_bus_clock(run->config.bus);
    if (rule == OCS_RULE_TCSS || rule == OCS_RULE_TCSH) {
        pins |= OCS_PIN_CS;
    } else if (rule == OCS_RULE_TAS || rule == OCS_RULE_TAH) {
        pins |= OCS_PIN_DC;
    } else if (rule == OCS_RULE_TRES || rule == OCS_RULE_TREADY) {
        pins |= OCS_PIN_RES;
    }
    bool is = ocs_rule_is_timing(rule);
    for (; pins; pins &= pins - 1) {
        is = is && run->mcu->own->pins.timed_by[__builtin_ctz(pins)];
    }
    return is;
}

static void describe_basis(ocs_mcu_run *run, const ocs_finding *finding,
                           const ocs_finding_group *slow_error) {
    char *remark = run->slow.remark, time[OCS_TIME_TEXT_SIZE], rate[OCS_RATE_TEXT_SIZE];
    const size_t size = sizeof run->slow.remark;
    const ocs_mcu_private *own = run->mcu->own;
    ocs_time fast_time = finding->time - finding->since;
    ocs_time slow_time = slow_error ? slow_error->time - slow_error->since : 0;
    bool is_units = is_units_time(run, finding->rule);
    if (!slow_error) {
        snprintf(remark, size,
                 "that rests on estimated CPU cycles, and the slowest estimate passes");
    } else if (is_units && llabs(slow_time - fast_time) <= 1) {
        bool is_shaped = run->config.bus == OCS_BUS_I2C && finding->rule != OCS_RULE_TCYCLE &&
                         finding->rule != OCS_RULE_TLOW && finding->rule != OCS_RULE_THIGH;
        snprintf(remark, size, "that follows from the registers%s",
                 is_shaped ? ", and from the shape that we assume for the unit's waveform" : "");
    } else if (is_units || !ocs_rule_is_timing(finding->rule) || slow_time < fast_time) {
        snprintf(remark, size, "the slowest estimate of the CPU's cycles breaks that limit too");
    } else {
        snprintf(remark, size, "that rests on estimated CPU cycles, and the slowest estimate is %s",
                 ocs_time_text(slow_time, time, sizeof time));
    }
    if (own->assumed_crystal_hz) {
        size_t used = strlen(remark);
        snprintf(remark + used, size - used, ", if the crystal is %s",
                 ocs_rate_text(own->assumed_crystal_hz, rate));
    }
}

static const char *revise(void *context, ocs_finding *finding) {
    ocs_mcu_run *run = context;
    ocs_slow_run *slow = &run->slow;
    if (finding->severity != OCS_ERROR ||
        !ocs_rule_is_in(finding->rule,
                        OCS_CATEGORY_AC | OCS_CATEGORY_DELAY | OCS_CATEGORY_ANALOG)) {
        return NULL;
    }
    slow->is_out_of_memory = slow->is_out_of_memory || (!slow->mcu && !open_slow_run(run));
    if (slow->is_out_of_memory) {
        return "there was no memory to try the slowest estimate of the CPU's cycles";
    }
    const ocs_finding_group *slow_error = ask_slow_run(run, finding);
    if (!slow_error) {
        finding->severity = OCS_WARNING;
    }
    /* Only the first finding of a group has a message, and repeats come by the million. */
    if (finding->subject < OCS_SYMBOL_COUNT && ocs_rule_is_timing(finding->rule)) {
        bool *is_described = &slow->is_described[finding->subject][slow_error != NULL];
        if (*is_described) {
            return NULL;
        }
        *is_described = true;
    }
    describe_basis(run, finding, slow_error);
    return slow->remark;
}

void ocs_mcu_attach_slow_run(ocs_mcu_run *run) {
    if (run->config.estimate == OCS_CYCLES_FAST) {
        ocs_session_set_reviser(run->session, (ocs_reviser){revise, run});
    }
}
