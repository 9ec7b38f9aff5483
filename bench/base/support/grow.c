#include "support/grow.h"

#include <stdlib.h>

#define FIRST_CAPACITY 16

void *ocs_grow(void *list, size_t count, size_t *capacity, size_t element_size) {
    if (count < *capacity) {
        return list;
    }
    size_t larger = *capacity == 0 ? FIRST_CAPACITY : 2 * *capacity;
    list = realloc(list, larger * element_size);
    *capacity = list != NULL ? larger : *capacity;
    return list;
}
