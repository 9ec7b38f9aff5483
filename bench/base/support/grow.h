/* Arrays that grow as elements are added. */
#ifndef OCS_SUPPORT_GROW_H
#define OCS_SUPPORT_GROW_H

#include <stddef.h>

/* `list` with room for one more element, or NULL, which leaves it as it was. */
void *ocs_grow(void *list, size_t count, size_t *capacity, size_t element_size);

#endif
