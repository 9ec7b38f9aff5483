/* Which setting of the rows would turn the picture into the expected one. */
#ifndef OCS_LOCKSTEP_REMEDY_H
#define OCS_LOCKSTEP_REMEDY_H

#include "image/image.h"

/* Gives a clause such as "; it would match with start line 0", or leaves `text` alone. */
void ocs_remedy_find(const ocs_controller *controller, const ocs_panel *panel,
                     const ocs_image *expected, char *text, size_t size);

#endif
