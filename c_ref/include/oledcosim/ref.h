/* The golden model. Structs belong to the caller; nothing allocates or does I/O.
 *
 *   ocs_controller   bytes in, registers, RAM and frames out
 *   ocs_model        the controller behind its pins, with AC and protocol checks
 */
#ifndef OLEDCOSIM_REF_H
#define OLEDCOSIM_REF_H

#ifdef __cplusplus
extern "C" {
#endif

#include "oledcosim/ref/currents.h"
#include "oledcosim/ref/model.h"
#include "oledcosim/ref/supplies.h"

#ifdef __cplusplus
}
#endif

#endif
