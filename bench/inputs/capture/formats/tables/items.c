#include "capture/formats/tables/items.h"

#include "support/grow.h"

bool ocs_items_add(ocs_items *items, ocs_item item, ocs_error *error) {
    if (items->count == OCS_MAX_ITEMS) {
        return ocs_fail(error, "there are more bytes here than the limit of %u", OCS_MAX_ITEMS);
    }
    ocs_item *list = ocs_grow(items->list, items->count, &items->capacity, sizeof *list);
    if (list == NULL) {
        return ocs_fail_memory(error);
    }
    items->list = list;
    item.line = items->line;
    item.time = items->time;
    items->list[items->count++] = item;
    return true;
}

bool ocs_items_mark(ocs_items *items, ocs_item_kind kind, ocs_error *error) {
    return ocs_items_add(items, (ocs_item){.kind = kind}, error);
}

bool ocs_items_add_word(ocs_items *items, unsigned value, ocs_error *error) {
    return ocs_items_add(items, (ocs_item){.kind = OCS_ITEM_WORD, .value = (uint16_t)value}, error);
}

bool ocs_items_add_ack(ocs_items *items, bool is_acknowledged, ocs_error *error) {
    return ocs_items_add(items, (ocs_item){.kind = OCS_ITEM_ACK, .value = !is_acknowledged}, error);
}
