#include "capture/formats/tables/items.h"

#include <stdlib.h>

bool ocs_items_add(ocs_items *items, ocs_item item, ocs_error *error) {
    if (items->count == OCS_MAX_ITEMS) {
        return ocs_fail(error, "there are more bytes here than the limit of %u", OCS_MAX_ITEMS);
    }
    if (items->count == items->capacity) {
        size_t capacity = items->capacity == 0 ? 256 : 2 * items->capacity;
        ocs_item *list = realloc(items->list, capacity * sizeof *list);
        if (list == NULL) {
            return ocs_fail_memory(error);
        }
        items->list = list;
        items->capacity = capacity;
    }
    item.line = items->line;
    item.time = items->time;
    items->list[items->count++] = item;
    return true;
}

bool ocs_items_mark(ocs_items *items, ocs_item_kind kind, ocs_error *error) {
    return ocs_items_add(items, (ocs_item){.kind = kind}, error);
}
