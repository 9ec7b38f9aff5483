/* The signals that a capture declares, and which of their bits drive which pins. */
#ifndef OCS_CAPTURE_SIGNALS_H
#define OCS_CAPTURE_SIGNALS_H

#include "oledcosim/ref.h"
#include "support/error.h"

#define OCS_MAX_CAPTURE_SIGNALS 4000000u
#define OCS_MAX_NAME_BYTES 16384u
#define OCS_MAX_ALL_NAME_BYTES (512u << 20)
#define OCS_MAX_SIGNAL_WIDTH (1u << 23)

typedef struct ocs_capture_signal {
    char *name;     /* with its scopes, joined by dots, and without its range */
    uint64_t id;    /* the format's own key, which aliases share */
    uint32_t width; /* 0 if it holds no logic levels */
    int32_t left, right;
    uint16_t leaf;  /* where the name proper begins */
    uint16_t depth; /* of its scope */
    bool has_range; /* else left and right are width - 1 and 0 */
} ocs_capture_signal;

/* Zeroed, it is empty. */
typedef struct ocs_capture_signals {
    ocs_capture_signal *list;
    size_t count, capacity, name_bytes;
    char scope[OCS_MAX_NAME_BYTES]; /* of the next signal; each part ends in a line feed */
    uint16_t scope_length, depth;
    const char *advice; /* for a user who finds no bus among them; may be NULL */
} ocs_capture_signals;

bool ocs_signals_enter(ocs_capture_signals *signals, const char *scope, ocs_error *error);
void ocs_signals_leave(ocs_capture_signals *signals);
/* `name` may end in a range, as in "d [7:0]" or "d[3]". */
bool ocs_signals_add(ocs_capture_signals *signals, const char *name, uint64_t width, uint64_t id,
                     ocs_error *error);
void ocs_signals_free(ocs_capture_signals *signals);

/* The length of `name` without the range that ends it; all of it, if none does. */
size_t ocs_split_range(const char *name, int32_t *left, int32_t *right);

/* One bit of a signal, wired to a pin. */
typedef struct ocs_tap {
    uint64_t id;
    uint32_t position; /* counted from the right of the value */
    ocs_pins pin;
} ocs_tap;

#define OCS_MAX_TAPS 31 /* a tap's pin is any one of bits 0 to 30 */

typedef struct ocs_taps {
    ocs_tap list[OCS_MAX_TAPS];
    size_t count;
    ocs_pins pins;      /* all that are tapped */
    ocs_pins pulled_up; /* on these, z is high */
    ocs_pins optional;  /* on these, a value that is no level is unknown, and no error */
} ocs_taps;

#endif
