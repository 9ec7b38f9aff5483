/* Judges the voltages of an analog capture while its edges are played: the slopes, the levels that
 * the chip reads, and the absolute maximum. It also has the model measure between VIL and VIH. */
#ifndef OCS_CAPTURE_ELECTRICAL_METER_H
#define OCS_CAPTURE_ELECTRICAL_METER_H

#include "capture/capture.h"
#include "capture/pins/wiring.h"
#include "lockstep/session.h"

typedef struct ocs_meter ocs_meter;

/* Once the opening has been read. Leaves *meter NULL where no pin has an analog trace. */
bool ocs_meter_open(const ocs_capture_facts *facts, const ocs_wiring *wiring,
                    const ocs_setup *setup, ocs_meter **meter, ocs_error *error);
/* NULL is allowed. */
void ocs_meter_close(ocs_meter *meter);

/* Lines on the rail and the thresholds. */
void ocs_meter_describe(const ocs_meter *meter, FILE *out);

/* Before the session's first edge. */
void ocs_meter_attach(ocs_meter *meter, ocs_session *session);
/* Once the session has reached the end of the recording. */
void ocs_meter_finish(ocs_meter *meter);
/* Fails if samples were lost on their way to it. */
bool ocs_meter_check(const ocs_meter *meter, ocs_error *error);

/* A line for each pin, with its levels and its median slopes in anyone's traffic. */
void ocs_meter_summarise(const ocs_meter *meter, FILE *out);

#endif
