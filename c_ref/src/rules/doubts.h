/* Severity follows consequence, and some consequences lie ahead. Such a breach is held as a doubt:
 * it becomes an error once the traffic relies on it, and a warning once that can no longer be. */
#ifndef OCS_RULES_DOUBTS_H
#define OCS_RULES_DOUBTS_H

#include "oledcosim/ref/model.h"

typedef enum ocs_use {
    OCS_USE_AT_ONCE = 0,
    OCS_USE_RESET = 1 << 0,     /* by any word */
    OCS_USE_POINTER = 1 << 1,   /* by a RAM access */
    OCS_USE_WINDOW = 1 << 2,    /* by a RAM access outside page mode */
    OCS_USE_SCROLL = 1 << 3,    /* by scrolling */
    OCS_USE_DISPLAY = 1 << 4,   /* by the display being on */
    OCS_USE_REGULATOR = 1 << 5, /* by switching it on again, which shows that VDD depends on it */
    OCS_USE_SETTINGS = OCS_USE_POINTER | OCS_USE_WINDOW | OCS_USE_SCROLL | OCS_USE_DISPLAY
} ocs_use;

void ocs_doubt_hold(ocs_model *model, ocs_use use, ocs_finding finding);
/* The latest command replaces what an earlier one of its kind had set. */
void ocs_doubts_supersede(ocs_model *model);
void ocs_doubts_raise(ocs_model *model, unsigned uses, ocs_severity severity);

static inline void ocs_doubts_settle(ocs_model *model, unsigned uses, ocs_severity severity) {
    if (model->monitor.doubted_uses & uses) {
        ocs_doubts_raise(model, uses, severity);
    }
}

#endif
