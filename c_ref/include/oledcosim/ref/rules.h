/* The rules that traffic can break, and findings against them. Rule names are stable. */
#ifndef OLEDCOSIM_REF_RULES_H
#define OLEDCOSIM_REF_RULES_H

#include "oledcosim/ref/pins.h"

typedef enum ocs_severity {
    OCS_NOTE,
    OCS_WARNING,
    OCS_ERROR
} ocs_severity;

/* The numbers are stable, so a new rule goes at the end, whatever its categories. */
typedef enum ocs_rule {
    OCS_RULE_TCYCLE,
    OCS_RULE_TAS,
    OCS_RULE_TAH,
    OCS_RULE_TDSW,
    OCS_RULE_TDHW,
    OCS_RULE_TACC,
    OCS_RULE_PWCSL,
    OCS_RULE_PWCSH,
    OCS_RULE_TPWLR,
    OCS_RULE_TPWLW,
    OCS_RULE_TPWHR,
    OCS_RULE_TPWHW,
    OCS_RULE_TCS,
    OCS_RULE_TCSH,
    OCS_RULE_TCSF,
    OCS_RULE_TCSS,
    OCS_RULE_TCLKL,
    OCS_RULE_TCLKH,
    OCS_RULE_THSTART,
    OCS_RULE_THD,
    OCS_RULE_TSD,
    OCS_RULE_TSSTART,
    OCS_RULE_TSSTOP,
    OCS_RULE_TIDLE,
    OCS_RULE_TRES,

    OCS_RULE_WORD_CUT,
    OCS_RULE_SERIAL_READ,
    OCS_RULE_BOTH_STROBES,
    OCS_RULE_CS_STROBE,
    OCS_RULE_MISSING_NOP,
    OCS_RULE_IN_RESET,
    OCS_RULE_NO_TRAFFIC,
    OCS_RULE_UNFINISHED,

    OCS_RULE_CONTROL_BYTE,
    OCS_RULE_NO_PAYLOAD,
    OCS_RULE_NEVER_ADDRESSED,
    OCS_RULE_NO_STOP,

    OCS_RULE_UNDEFINED,
    OCS_RULE_BORROWED,
    OCS_RULE_LOCKED,
    OCS_RULE_ADDRESS_MODE,
    OCS_RULE_COMBINATION,

    OCS_RULE_MISSING_PARAMETER,
    OCS_RULE_PARAMETER_DC,
    OCS_RULE_RANGE,
    OCS_RULE_UNLISTED,
    OCS_RULE_FIXED_BITS,
    OCS_RULE_INVERTED,

    OCS_RULE_GRAY_ORDER,
    OCS_RULE_GRAY_NOT_ENABLED,
    OCS_RULE_GRAY_PERIOD,

    OCS_RULE_RAM_GATE,
    OCS_RULE_HALF_COLUMN,
    OCS_RULE_UNWRITTEN,

    OCS_RULE_SCROLL_RAM,
    OCS_RULE_SCROLL_SETUP,

    OCS_RULE_NO_RESET,
    OCS_RULE_NO_INIT,
    OCS_RULE_NO_VCC,
    OCS_RULE_ON_ORDER,
    OCS_RULE_ON_DELAY,
    OCS_RULE_OFF_ORDER,
    OCS_RULE_OFF_DELAY,

    OCS_RULE_NOT_LIVE,
    OCS_RULE_HALF_WINDOW,
    OCS_RULE_UNSCANNED_ROWS,
    OCS_RULE_OFF_PANEL,
    OCS_RULE_STALE_REMAP,
    OCS_RULE_COMMANDS_AS_DATA,

    OCS_RULE_EXPECT_READ,
    OCS_RULE_EXPECT_STATE,
    OCS_RULE_EXPECT_PICTURE,
    OCS_RULE_EXPECT_FINDING,
    OCS_RULE_TRUNCATED,
    OCS_RULE_UNKNOWN_LEVEL,
    OCS_RULE_MISMATCH,

    OCS_RULE_NO_ACK,
    OCS_RULE_CONTENTION,
    OCS_RULE_UNPOWERED_RAM,
    OCS_RULE_TWO_SOURCES,
    OCS_RULE_PANEL_MUX,
    OCS_RULE_DARK,
    OCS_RULE_FLICKER,
    OCS_RULE_SPLIT_PIXEL,
    OCS_RULE_SPIKE,
    OCS_RULE_STALE_POINTER,
    OCS_RULE_MISREAD,
    OCS_RULE_TLOW,
    OCS_RULE_THIGH,
    OCS_RULE_TREADY,
    OCS_RULE_TDW,
    OCS_RULE_OVERRUN,
    OCS_RULE_MID_TRANSFER,
    OCS_RULE_OVERFLOW,
    OCS_RULE_WILD_READ,
    OCS_RULE_UNMODELLED,
    OCS_RULE_INTERRUPTED,
    OCS_RULE_CRASHED,
    OCS_RULE_STRAY_PARAMETER,
    OCS_RULE_CLOCK_OFF,
    OCS_RULE_PIN_FUNCTION,
    OCS_RULE_DMA_CHANNEL,
    OCS_RULE_FLOATING_CLOCK,
    OCS_RULE_STUCK,
    OCS_RULE_FAULT,
    OCS_RULE_EXPECT_FRAMES,
    OCS_RULE_INJECTED,
    OCS_RULE_INJECTION_MISSED,
    OCS_RULE_NO_RECOVERY,
    OCS_RULE_TR,
    OCS_RULE_TF,
    OCS_RULE_LEVEL_HIGH,
    OCS_RULE_LEVEL_LOW,
    OCS_RULE_LEVEL_MAXIMUM,
    OCS_RULE_SUPPLY_RANGE,
    OCS_RULE_ROW_CURRENT,
    OCS_RULE_TEARING,
    OCS_RULE_PARKED_SCAN,
    OCS_RULE_NO_IREF,
    OCS_RULE_COUNT
} ocs_rule;

/* What a rule is about. A rule has one or more of these bits, and its number says nothing. */
enum {
    OCS_CATEGORY_AC = 1 << 0,        /* a symbol of the AC tables */
    OCS_CATEGORY_DELAY = 1 << 1,     /* any other time that must pass */
    OCS_CATEGORY_POWER = 1 << 2,     /* the sequence of the supplies and the reset */
    OCS_CATEGORY_WIRE = 1 << 3,      /* what is on a wire, whatever the words are */
    OCS_CATEGORY_FRAMING = 1 << 4,   /* how edges make words for the chip */
    OCS_CATEGORY_COMMAND = 1 << 5,   /* whether the words fit the chip's command table */
    OCS_CATEGORY_EFFECT = 1 << 6,    /* what the words leave in the chip and on the glass */
    OCS_CATEGORY_TESTBENCH = 1 << 7, /* raised by the testbench, and not by the model */
    OCS_CATEGORY_NO_VERDICT =
        1 << 8,                  /* the run was not judged to its end, so no waiver covers it */
    OCS_CATEGORY_ANALOG = 1 << 9 /* a slope or a voltage, which holds however the words are read */
};

typedef struct ocs_rule_info { /* NOLINT(clang-analyzer-optin.performance.Padding): as released */
    const char *name;
    ocs_severity severity; /* the worst; a finding that is less certain comes milder */
    const char *meaning;
    const char *fix;
    unsigned categories;
    /* The rule under which an earlier release raised these findings, and whose waivers still cover
     * them; or NULL. */
    const char *split_from;
} ocs_rule_info;

const ocs_rule_info *ocs_rule_get(ocs_rule rule);
const char *ocs_severity_name(ocs_severity severity);

/* Whether the rule is in any of the categories. */
static inline bool ocs_rule_is_in(ocs_rule rule, unsigned categories) {
    return (ocs_rule_get(rule)->categories & categories) != 0;
}

static inline bool ocs_rule_is_timing(ocs_rule rule) {
    return ocs_rule_is_in(rule, OCS_CATEGORY_AC);
}

static inline bool ocs_rule_is_testbenchs(ocs_rule rule) {
    return ocs_rule_is_in(rule, OCS_CATEGORY_TESTBENCH);
}

typedef union ocs_argument {
    int64_t number;
    const char *text;
} ocs_argument;

/* A finding carries its message unformatted, so that repeats cost next to nothing. */
typedef struct ocs_finding { /* NOLINT(clang-analyzer-optin.performance.Padding): as released */
    ocs_rule rule;
    ocs_severity severity;
    unsigned subject; /* tells repeats from new findings of a rule: an opcode or an ocs_symbol */
    ocs_time time;
    ocs_time since; /* timing rules: time - since is the measured interval, perhaps negative */
    ocs_time limit; /* timing rules */
    uint64_t line;  /* ocs_model.line at the cause */
    /* %d number, %x hex byte, %t time, %v millivolts, %s text; %p is "s" unless that %d was 1 */
    const char *format;
    ocs_argument arguments[6];
    const char *fix; /* where the rule's own advice does not fit; it lasts for ever */
    bool is_late;    /* it was held back until later traffic showed whether it matters */
} ocs_finding;

typedef struct ocs_reporter {
    void (*report)(void *context, const ocs_finding *finding);
    void *context;
} ocs_reporter;

/* Both write a terminated string of at most `size` - 1 characters and return `text`. */
char *ocs_finding_text(const ocs_finding *finding, char *text, size_t size);
char *ocs_time_text(ocs_time time, char *text, size_t size); /* exact, as in "74.074 ns" */

#define OCS_TIME_TEXT_SIZE 32

/* A finding's subject as a word that stays the same between releases, such as "DBh" or "tDSW". It
 * is empty where the rule has only one subject, or none that lasts beyond a run. */
#define OCS_SUBJECT_TEXT_SIZE 24
char *ocs_subject_text(ocs_rule rule, unsigned subject, char *text);

#endif
