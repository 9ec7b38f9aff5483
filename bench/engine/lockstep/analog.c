#include "lockstep/analog.h"

#include "lockstep/session_state.h"

#include <stdlib.h>
#include <string.h>

bool ocs_pull_ups_check(const ocs_model_config *config, ocs_error *error) {
    bool has_resistor = config->pull_up_ohms > 0, has_load = config->bus_femtofarads > 0;
    if ((has_resistor || has_load) && config->bus != OCS_BUS_I2C) {
        return ocs_fail(error,
                        "--pull-up and --bus-capacitance give the rise time of I2C, and the bus "
                        "here is %s",
                        ocs_bus_name(config->bus));
    }
    return has_resistor == has_load ||
           ocs_fail(error, "%s too: the rise time comes from the two together",
                    has_resistor ? "--pull-up needs --bus-capacitance, such as 100pF,"
                                 : "--bus-capacitance needs --pull-up, such as 4.7k,");
}

void ocs_session_use_gauge(ocs_session *session, ocs_ac_gauge gauge) {
    ocs_model_use_gauge(&session->model, gauge);
}

void ocs_session_judge_slope(ocs_session *session, ocs_symbol symbol, const char *pin,
                             ocs_ac_interval edge) {
    ocs_model_judge_slope(&session->model, symbol, pin, edge);
}

ocs_analog_view *ocs_analog_view_copy(const ocs_analog_view *view) {
    ocs_analog_view *copy = malloc(sizeof *copy);
    return copy != NULL ? memcpy(copy, view, sizeof *copy) : NULL;
}

void ocs_session_add_view(ocs_session *session, const ocs_finding_group *group,
                          const ocs_analog_view *view) {
    ocs_finding_group *groups = session->findings.groups;
    groups[group - groups].view = ocs_analog_view_copy(view);
}
