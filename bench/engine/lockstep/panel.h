/* Panels by name or by pin list. */
#ifndef OCS_LOCKSTEP_PANEL_H
#define OCS_LOCKSTEP_PANEL_H

#include "oledcosim/ref.h"
#include "support/error.h"

typedef struct ocs_named_panel {
    unsigned chips; /* bit per ocs_chip_id */
    const char *name;
    const char *pins;
    const char *description;
} ocs_named_panel;

/* NULL past the last. */
const ocs_named_panel *ocs_named_panel_at(size_t index);

/* `text` is a name, or "seg=LIST com=LIST". */
bool ocs_panel_parse(const char *text, const ocs_chip *chip, ocs_panel *panel, ocs_error *error);

#endif
