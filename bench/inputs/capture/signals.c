#include "capture/signals.h"

#include <stdlib.h>
#include <string.h>

static bool fail_long_name(ocs_error *error) {
    return ocs_fail(error, "a name with its scopes is longer than the limit of %u bytes",
                    OCS_MAX_NAME_BYTES);
}

bool ocs_signals_enter(ocs_capture_signals *signals, const char *scope, ocs_error *error) {
    size_t length = strcspn(scope, "\n");
    if (signals->scope_length + length + 1 >= OCS_MAX_NAME_BYTES) {
        return fail_long_name(error);
    }
    memcpy(signals->scope + signals->scope_length, scope, length);
    signals->scope_length += length;
    signals->scope[signals->scope_length++] = '\n';
    signals->depth++;
    return true;
}

void ocs_signals_leave(ocs_capture_signals *signals) {
    if (signals->depth > 0) {
        const char *end = memrchr(signals->scope, '\n', signals->scope_length - 1u);
        signals->scope_length = end == NULL ? 0 : (uint16_t)(end + 1 - signals->scope);
        signals->depth--;
    }
}

/* Moves *text past the index. */
static bool read_index(const char **text, int32_t *index) {
    char *end;
    long value = strtol(*text, &end, 10);
    if (end == *text || value < -(INT32_MAX / 4) || value > INT32_MAX / 4) {
        return false;
    }
    *text = end + strspn(end, " ");
    *index = (int32_t)value;
    return true;
}

size_t ocs_split_range(const char *name, int32_t *left, int32_t *right) {
    const char *open = strrchr(name, '[');
    if (open == NULL || open == name) {
        return strlen(name);
    }
    const char *at = open + 1;
    if (!read_index(&at, left)) {
        return strlen(name);
    }
    *right = *left;
    if (*at == ':') {
        at++;
        if (!read_index(&at, right)) {
            return strlen(name);
        }
    }
    if (strcmp(at, "]") != 0) {
        return strlen(name);
    }
    while (open > name + 1 && open[-1] == ' ') {
        open--;
    }
    return (size_t)(open - name);
}

static bool make_room(ocs_capture_signals *signals, size_t name_length, ocs_error *error) {
    if (name_length >= OCS_MAX_NAME_BYTES) {
        return fail_long_name(error);
    }
    signals->name_bytes += name_length;
    if (signals->count == OCS_MAX_CAPTURE_SIGNALS || signals->name_bytes > OCS_MAX_ALL_NAME_BYTES) {
        return ocs_fail(error, "the signals pass the limit of %u, or of %u MiB of names",
                        OCS_MAX_CAPTURE_SIGNALS, OCS_MAX_ALL_NAME_BYTES >> 20);
    }
    if (signals->count == signals->capacity) {
        size_t capacity = 2 * signals->capacity + 16;
        ocs_capture_signal *list = realloc(signals->list, capacity * sizeof *list);
        if (list == NULL) {
            return ocs_fail_memory(error);
        }
        signals->list = list;
        signals->capacity = capacity;
    }
    return true;
}

bool ocs_signals_add(ocs_capture_signals *signals, const char *name, uint64_t width, uint64_t id,
                     ocs_error *error) {
    name += name[0] == '\\'; /* Verilog's escape */
    ocs_capture_signal signal = {.id = id, .leaf = signals->scope_length, .depth = signals->depth};
    signal.width = width <= OCS_MAX_SIGNAL_WIDTH ? (uint32_t)width : 0;
    size_t length = ocs_split_range(name, &signal.left, &signal.right);
    /* Brackets that do not span the width are an array's index, and part of the name. */
    signal.has_range =
        name[length] != '\0' && (uint32_t)abs(signal.left - signal.right) + 1 == signal.width;
    if (!signal.has_range) {
        length = strlen(name);
        signal.left = (int32_t)signal.width - 1;
        signal.right = 0;
    }
    if (!make_room(signals, signal.leaf + length, error)) {
        return false;
    }
    signal.name = malloc(signal.leaf + length + 1);
    if (signal.name == NULL) {
        return ocs_fail_memory(error);
    }
    for (size_t i = 0; i < signal.leaf; i++) {
        signal.name[i] = signals->scope[i] == '\n' ? '.' : signals->scope[i];
    }
    memcpy(signal.name + signal.leaf, name, length);
    signal.name[signal.leaf + length] = '\0';
    signals->list[signals->count++] = signal;
    return true;
}

void ocs_signals_free(ocs_capture_signals *signals) {
    for (size_t i = 0; i < signals->count; i++) {
        free(signals->list[i].name);
    }
    free(signals->list);
    signals->list = NULL;
    signals->advice = NULL;
    signals->count = signals->capacity = signals->name_bytes = 0;
}
