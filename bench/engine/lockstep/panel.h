/* Panels by name or by pin list. */
#ifndef OCS_LOCKSTEP_PANEL_H
#define OCS_LOCKSTEP_PANEL_H

#include "image/image.h"

#include <stdio.h>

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
/* Its name, or else its pins. */
void ocs_panel_print(FILE *out, const ocs_panel *panel);

/* Turns a frame at the pins into what the glass shows of it. */
void ocs_panel_show(const ocs_panel *panel, ocs_image *image);

#endif
