/* The AC tables as data, and the worst time measured against each row. */
#ifndef OLEDCOSIM_REF_AC_H
#define OLEDCOSIM_REF_AC_H

#include "oledcosim/ref/chip.h"
#include "oledcosim/ref/rules.h"

typedef enum ocs_symbol {
    OCS_T_CYCLE,
    OCS_T_AS,
    OCS_T_AH,
    OCS_T_DSW,
    OCS_T_DHW,
    OCS_T_ACC,
    OCS_PW_CSL_WRITE,
    OCS_PW_CSL_READ,
    OCS_PW_CSH,
    OCS_T_PWLR,
    OCS_T_PWLW,
    OCS_T_PWHR,
    OCS_T_PWHW,
    OCS_T_CS,
    OCS_T_CSH,
    OCS_T_CSF,
    OCS_T_CSS,
    OCS_T_CLKL,
    OCS_T_CLKH,
    OCS_T_HSTART,
    OCS_T_HD,
    OCS_T_SD,
    OCS_T_SSTART,
    OCS_T_SSTOP,
    OCS_T_IDLE,
    OCS_T_RES,
    OCS_T_DHR,
    OCS_T_OH,
    OCS_T_HD_OUT,
    OCS_T_R,
    OCS_T_F,
    OCS_T_LOW,
    OCS_T_HIGH,
    OCS_T_READY,
    OCS_T_DW,
    OCS_SYMBOL_COUNT
} ocs_symbol;

typedef enum ocs_ac_use {
    OCS_AC_ABSENT,    /* not in this table */
    OCS_AC_CHECKED,   /* a minimum that the host must meet */
    OCS_AC_DRIVEN,    /* a promise of the chip's outputs, which the model keeps */
    OCS_AC_UNCHECKED, /* no two-level trace can break it */
    OCS_AC_MAXIMUM,   /* tR or tF, in a model that is told the slopes; it is in no table */
} ocs_ac_use;

typedef enum ocs_revision {
    OCS_REVISION_DEFAULT,
    OCS_REVISION_1_8,         /* SSD1327 Rev 1.8, VCI 2.1 to 3.5 V */
    OCS_REVISION_1_8_LOW_VCI, /* the same, VCI 1.65 to 2.1 V */
    OCS_REVISION_LOW_VDD,     /* SH1106, VDD1 below 2.4 V */
    OCS_REVISION_COUNT
} ocs_revision;

typedef struct ocs_ac_row {
    ocs_symbol symbol;
    ocs_ac_use use; /* OCS_AC_ABSENT closes a list */
    int32_t ns;
} ocs_ac_row;

/* Rows of one datasheet table. A later table overrides the rows of an earlier one. */
typedef struct ocs_ac_table {
    unsigned buses;
    ocs_revision revision; /* default rows hold in every revision that does not override them */
    const char *source;
    const ocs_ac_row *rows;
} ocs_ac_table;

typedef struct ocs_ac_limit {
    ocs_ac_use use;
    ocs_time time;
    const char *source;
} ocs_ac_limit;

/* How times that were measured on slopes stand to their limit. A higher one outranks a lower. */
typedef enum ocs_ac_result {
    OCS_AC_NO_SLOPES, /* the worst time and the sample period tell */
    OCS_AC_MET,
    OCS_AC_IN_DOUBT,
    OCS_AC_BROKEN
} ocs_ac_result;

typedef struct ocs_ac_margin { /* NOLINT(clang-analyzer-optin.performance.Padding): as released */
    ocs_ac_limit limit;        /* after tightening */
    bool exercised;
    ocs_time worst; /* the shortest time; under a maximum, the longest */
    ocs_time worst_at;
    ocs_ac_result result;
} ocs_ac_margin;

/* How far the worst time is inside its limit. It is negative for a breach. */
static inline ocs_time ocs_ac_slack(const ocs_ac_margin *margin) {
    ocs_time excess = margin->worst - margin->limit.time;
    return margin->limit.use == OCS_AC_MAXIMUM ? -excess : excess;
}

static inline bool ocs_symbol_is_slope(ocs_symbol symbol) {
    return symbol == OCS_T_R || symbol == OCS_T_F;
}

/* A time between two crossings of VIL or VIH. */
typedef struct ocs_ac_interval {
    ocs_time since, time; /* the best estimate */
    ocs_time least, most; /* of its true length; `most` is OCS_TIME_MAX if it never ended */
} ocs_ac_interval;

/* Knows the slopes of an input's edges. `measure` gets the times of the two edges that a symbol
 * joins, and moves them to the thresholds. */
typedef struct ocs_ac_gauge {
    void (*measure)(void *context, ocs_symbol symbol, ocs_ac_interval *interval);
    void *context;
} ocs_ac_gauge;

typedef struct ocs_symbol_info {
    const char *name;    /* unique: the rule's suffix, or "PWCSL.read", "tHD.out" */
    const char *meaning; /* "write data setup" */
    ocs_rule rule;       /* OCS_RULE_COUNT where it is no minimum for the host */
} ocs_symbol_info;

const ocs_symbol_info *ocs_symbol_get(ocs_symbol symbol);
const char *ocs_revision_name(ocs_revision revision);
bool ocs_chip_has_revision(const ocs_chip *chip, ocs_revision revision);

/* Fills limits[OCS_SYMBOL_COUNT]. */
void ocs_ac_limits(const ocs_chip *chip, ocs_bus bus, ocs_revision revision, ocs_ac_limit *limits);

/* A checked limit with a margin added. Any other stays as it is. */
static inline ocs_time ocs_ac_tightened(ocs_ac_limit limit, unsigned percent, ocs_time margin) {
    return limit.time + (limit.use == OCS_AC_CHECKED ? limit.time * percent / 100 + margin : 0);
}

#endif
