#include "capture/pins/lookup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ANY_INDEX INT32_MIN
#define LISTING_RESERVE (2 * OCS_BIT_NAME_SIZE)

/* The end of a long name says the most. */
static const char *tail_of(const char *name) {
    size_t length = strlen(name);
    size_t most = OCS_BIT_NAME_SIZE - 32;
    return length > most ? name + length - most : name;
}

char *ocs_signal_text(const ocs_capture_signal *signal, char *text) {
    if (signal->width > 1) {
        snprintf(text, OCS_BIT_NAME_SIZE, "%s[%d:%d]", tail_of(signal->name), signal->left,
                 signal->right);
        return text;
    }
    return ocs_bit_text((ocs_bit){signal, 0}, text);
}

int32_t ocs_bit_index(ocs_bit bit) {
    int32_t step = bit.signal->left >= bit.signal->right ? 1 : -1;
    return bit.signal->right + step * (int32_t)bit.position;
}

char *ocs_bit_text(ocs_bit bit, char *text) {
    if (bit.signal->has_range || bit.signal->width > 1) {
        snprintf(text, OCS_BIT_NAME_SIZE, "%s[%d]", tail_of(bit.signal->name), ocs_bit_index(bit));
    } else {
        snprintf(text, OCS_BIT_NAME_SIZE, "%s", tail_of(bit.signal->name));
    }
    return text;
}

bool ocs_fail_listing(const ocs_capture_signals *signals, ocs_error *error) {
    if (signals->advice != NULL) {
        ocs_fail_more(error, "\n%s", signals->advice);
    }
    ocs_fail_more(error, "\nThe signals are:");
    size_t listed = 0;
    for (unsigned depth = 0; listed < signals->count; depth++) {
        for (size_t i = 0; i < signals->count; i++) {
            if (signals->list[i].depth != depth) {
                continue;
            }
            if (strlen(error->text) + LISTING_RESERVE > sizeof error->text) {
                return ocs_fail_more(error, " and %zu more, which --signals lists",
                                     signals->count - listed);
            }
            char text[OCS_BIT_NAME_SIZE];
            ocs_fail_more(error, "%s %s", listed++ > 0 ? "," : "",
                          ocs_signal_text(&signals->list[i], text));
        }
    }
    return false;
}

/* 0 unless `name` is the signal's, or its end. Exact case counts most, then being outermost. */
static unsigned match(const ocs_capture_signal *signal, const char *name, size_t length) {
    size_t full = strlen(signal->name);
    if (length == 0 || length > full) {
        return 0;
    }
    const char *tail = signal->name + full - length;
    bool is_part = tail == signal->name || tail[-1] == '.' || tail[-1] == '/';
    if (!is_part || strncasecmp(tail, name, length) != 0) {
        return 0;
    }
    bool is_exact = strncmp(tail, name, length) == 0;
    bool has_whole_leaf = tail <= signal->name + signal->leaf;
    return (unsigned)has_whole_leaf << 18 | (unsigned)is_exact << 17 |
           (unsigned)(tail == signal->name) << 16 | (UINT16_MAX - signal->depth);
}

static bool holds(const ocs_capture_signal *signal, int32_t index) {
    return index == ANY_INDEX || (index >= signal->left && index <= signal->right) ||
           (index <= signal->left && index >= signal->right);
}

typedef struct search {
    const ocs_capture_signal *best, *rival;
} search;

static search search_for(const ocs_capture_signals *signals, const char *name, size_t length,
                         int32_t index) {
    search found = {NULL, NULL};
    unsigned best = 0;
    for (const ocs_capture_signal *at = signals->list; at < signals->list + signals->count; at++) {
        unsigned score = holds(at, index) ? match(at, name, length) : 0;
        if (score > best) {
            best = score;
            found = (search){at, NULL};
        } else if (score == best && score > 0 && at->id != found.best->id) {
            /* The bits of a split bus share a name, and are no rivals. */
            bool is_split =
                index == ANY_INDEX && at->has_range && strcmp(at->name, found.best->name) == 0;
            found.rival = is_split ? found.rival : at;
        }
    }
    return found;
}

static bool is_usable(search found, ocs_error *error) {
    char text[OCS_BIT_NAME_SIZE];
    char other[OCS_BIT_NAME_SIZE];
    if (found.rival != NULL) {
        return ocs_fail(error, "the name is ambiguous: it may be %s or %s",
                        ocs_signal_text(found.best, text), ocs_signal_text(found.rival, other));
    }
    return found.best->width > 0 ||
           ocs_fail(error, "%s holds no logic levels", ocs_signal_text(found.best, text));
}

static bool find_select(const ocs_capture_signals *signals, const char *name, size_t length,
                        int32_t left, int32_t right, ocs_bit *bits, ocs_error *error) {
    for (int32_t i = 0; i <= abs(left - right); i++) {
        int32_t index = left >= right ? right + i : right - i;
        search found = search_for(signals, name, length, index);
        if (found.best == NULL) {
            return ocs_fail(error, "no signal \"%.*s\" has a bit %d", (int)length, name, index);
        }
        if (!is_usable(found, error)) {
            return false;
        }
        bits[i] = (ocs_bit){found.best, (uint32_t)abs(index - found.best->right)};
    }
    return true;
}

/* NAME0 to NAME7, with any of the usual joints. */
static bool find_numbered(const ocs_capture_signals *signals, const char *name, ocs_bit *bits,
                          ocs_error *error) {
    static const char *const joints[] = {"", "_", " "};
    for (size_t joint = 0; joint < OCS_COUNT_OF(joints); joint++) {
        size_t bit = 0;
        for (; bit < OCS_BUS_WIDTH; bit++) {
            char numbered[OCS_MAX_NAME_BYTES];
            snprintf(numbered, sizeof numbered, "%s%s%zu", name, joints[joint], bit);
            search found = search_for(signals, numbered, strlen(numbered), ANY_INDEX);
            if (found.best == NULL || found.best->width != 1) {
                break;
            }
            if (!is_usable(found, error)) {
                return false;
            }
            bits[bit] = (ocs_bit){found.best, 0};
        }
        if (bit == OCS_BUS_WIDTH) {
            return true;
        }
    }
    return ocs_fail(error, "there is no signal \"%s\"", name);
}

/* The range of `signal`, or of the split bus that it is a bit of. */
static void span_of(const ocs_capture_signals *signals, const ocs_capture_signal *signal,
                    int32_t *left, int32_t *right) {
    *left = signal->left;
    *right = signal->right;
    for (size_t i = 0; signal->has_range && signal->width == 1 && i < signals->count; i++) {
        const ocs_capture_signal *part = &signals->list[i];
        if (part->has_range && strcmp(part->name, signal->name) == 0) {
            *left = part->left > *left ? part->left : *left;
            *right = part->right < *right ? part->right : *right;
        }
    }
}

static bool has_width(int32_t left, int32_t right, size_t width, ocs_error *error) {
    size_t own = (size_t)abs(left - right) + 1;
    return own == width || ocs_fail(error, "it has %zu bit%s, and the role needs %zu%s", own,
                                    own == 1 ? "" : "s", width,
                                    own < width  ? ""
                                    : width == 1 ? "; select one, as in NAME[0]"
                                                 : "; select them, as in NAME[7:0]");
}

size_t ocs_count_bits(const ocs_capture_signals *signals, const char *name) {
    int32_t left;
    int32_t right;
    name += name[0] == '\\';
    search whole = search_for(signals, name, strlen(name), ANY_INDEX);
    if (whole.best != NULL) {
        span_of(signals, whole.best, &left, &right);
    } else if (name[ocs_split_range(name, &left, &right)] == '\0') {
        return 0;
    }
    return (size_t)abs(left - right) + 1;
}

bool ocs_find_bits(const ocs_capture_signals *signals, const char *name, ocs_bit *bits,
                   size_t width, ocs_error *error) {
    int32_t left;
    int32_t right;
    name += name[0] == '\\';
    search whole = search_for(signals, name, strlen(name), ANY_INDEX);
    if (whole.best != NULL) {
        const char *full = whole.best->name;
        span_of(signals, whole.best, &left, &right);
        return is_usable(whole, error) && has_width(left, right, width, error) &&
               find_select(signals, full, strlen(full), left, right, bits, error);
    }
    size_t length = ocs_split_range(name, &left, &right);
    if (name[length] != '\0') {
        return has_width(left, right, width, error) &&
               find_select(signals, name, length, left, right, bits, error);
    }
    if (width == OCS_BUS_WIDTH) {
        return find_numbered(signals, name, bits, error);
    }
    return ocs_fail(error, "there is no signal \"%s\"", name);
}
