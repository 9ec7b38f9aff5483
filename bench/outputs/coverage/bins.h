/* The keys that join the list of bins to the sampler that hits them. */
#ifndef OCS_COVERAGE_BINS_H
#define OCS_COVERAGE_BINS_H

#include "coverage/coverage.h"
#include "lockstep/injection.h"
#include "support/prng.h"

typedef enum ocs_group {
    OCS_GROUP_OPCODE,   /* opcode */
    OCS_GROUP_FIELD,    /* first opcode, index of the field, ocs_field_class */
    OCS_GROUP_ACCESS,   /* address mode, is_read, column re-map + 2 * nibble re-map */
    OCS_GROUP_WRAP,     /* address mode, is_read, ocs_wrap */
    OCS_GROUP_MAPPING,  /* a bit for each of ocs_mapping_registers off its reset value */
    OCS_GROUP_SCROLL,   /* interval code, is_left */
    OCS_GROUP_RULE,     /* ocs_rule */
    OCS_GROUP_AC,       /* ocs_symbol, is_broken */
    OCS_GROUP_CUT,      /* bits */
    OCS_GROUP_SCENARIO, /* ocs_scenario */
    /* The rest are optional. */
    OCS_GROUP_INJECT,  /* ocs_injection_kind, has_recovered */
    OCS_GROUP_CORNER,  /* ocs_corner */
    OCS_GROUP_VALUE,   /* opcode, parameter from 1, its value */
    OCS_GROUP_COMMAND, /* first opcode; only in ocs_list_all_bins */
} ocs_group;

static inline uint32_t ocs_key(ocs_group group, unsigned a, unsigned b, unsigned c) {
    return (uint32_t)group << 24 | a << 16 | b << 8 | c;
}

static inline ocs_group ocs_group_of(uint32_t key) {
    return (ocs_group)(key >> 24);
}

/* A hash of numbers in their order, which tells one run from another. */
static inline uint64_t ocs_digest_more(uint64_t digest, uint64_t number) {
    return ocs_prng_next(&(ocs_prng){digest ^ number});
}

typedef enum ocs_wrap {
    OCS_WRAP_LINE,    /* the fast counter goes from its end to its start */
    OCS_WRAP_WINDOW,  /* and so does the slow one */
    OCS_WRAP_COUNTER, /* the fast counter overflows before it meets its end */
    OCS_WRAP_COUNT
} ocs_wrap;

typedef enum ocs_scenario {
    OCS_SEEN_NORMAL,
    OCS_SEEN_ALL_ON,
    OCS_SEEN_ALL_OFF,
    OCS_SEEN_INVERSE,
    OCS_SEEN_ASLEEP,
    OCS_SEEN_VERTICAL_SCROLL,
    OCS_SEEN_FADING,
    OCS_SEEN_FADED,
    OCS_SEEN_BLINKING,
    OCS_SEEN_STATUS_ON,
    OCS_SEEN_STATUS_OFF,
    OCS_SEEN_LOCKED_COMMAND,
    OCS_SEEN_LOCKED_WRITE,
    OCS_SEEN_LOCKED_READ,
    OCS_SEEN_GATED_WRITE,
    OCS_SEEN_GATED_READ,
    OCS_SEEN_ABANDONED,
    OCS_SEEN_RESET_IN_WORD,
    OCS_SEEN_RESET_IN_COMMAND,
    OCS_SEEN_RESET_LOCKED,
    OCS_SEEN_RESET_SCROLLING,
    OCS_SEEN_RESET_LIT,
    OCS_SEEN_POWER_LOSS,
    OCS_SEEN_EXTERNAL_CLOCK,
    OCS_SEEN_CL_EDGES,
    OCS_SEEN_ADDRESS_3C,
    OCS_SEEN_ADDRESS_3D,
    OCS_SEEN_FOREIGN_ADDRESS,
    OCS_SEEN_SINGLE_PAYLOAD,
    OCS_SEEN_LAST_COLUMN,
    OCS_SEEN_WRITE_PAST_END,
    OCS_SEEN_READ_PAST_END,
    OCS_SEEN_MODIFYING_READ,
    OCS_SEEN_MODIFYING_WRITE,
    OCS_SEEN_COLUMN_RESTORED,
    OCS_SEEN_WINDOW_SCROLL,
    OCS_SEEN_ONLY_VERTICAL_SCROLL,
    OCS_SEEN_COUNT
} ocs_scenario;

#define OCS_MAPPING_REGISTERS 9
extern const ocs_register ocs_mapping_registers[OCS_MAPPING_REGISTERS];

/* The same number for values of a field that share a bin. */
unsigned ocs_field_class(const ocs_field *field, const uint8_t *bytes);

/* Allocates and names the pair's bins. False if out of memory. */
bool ocs_list_bins(ocs_pair_coverage *coverage);

/* ---- names.c: the bins that are not listed beforehand ---- */

ocs_bin ocs_empty_value_bin(uint32_t key);
/* False unless `name` is that of a value which the chip can be sent. */
bool ocs_parse_value_bin(const ocs_chip *chip, const char *name, uint32_t *key);
/* The command's opcodes taken together, under its name. */
ocs_bin ocs_command_bin(const ocs_pair_coverage *coverage, const ocs_command *command);

typedef struct ocs_bin_list {
    ocs_bin *bins; /* the caller frees them */
    size_t count;
} ocs_bin_list;

/* All that a plan can name: the commands, the listed bins and every value. A pair that is not in
 * use has no hits. False if out of memory. */
bool ocs_list_all_bins(const ocs_coverage *coverage, ocs_pair pair, ocs_bin_list *list);
/* By a shell pattern, in any letter case. Only one that begins "value/" fits values. */
bool ocs_bin_fits(const ocs_bin *bin, const char *pattern);

/* ---- reach.c: what a chip and bus cannot do, and so has no bin for ---- */

static inline bool ocs_has_page_mode(const ocs_chip *chip) {
    return ocs_chip_is_paged(chip);
}

/* Whether a scroll setup has a column window, and may leave RAM still. */
static inline bool ocs_has_scroll_options(const ocs_chip *chip) {
    return chip->reset[OCS_REG_SCROLL_STEP] > 0;
}

/* Timing rules have the bins of their symbols instead. */
static inline bool ocs_rule_has_bin(ocs_rule rule) {
    return !ocs_rule_is_in(rule, OCS_CATEGORY_AC | OCS_CATEGORY_ANALOG | OCS_CATEGORY_TESTBENCH);
}

/* Whether the files of 0.1.0 and 0.2.0 lack the bin. */
bool ocs_bin_came_late(uint32_t key);
/* By a script of pin levels, such as `random` plays. */
bool ocs_rule_is_reachable(ocs_pair pair, ocs_rule rule);
/* Whether only a capture, a simulator or a running host can raise it. */
bool ocs_rule_is_optional(ocs_pair pair, ocs_rule rule);
bool ocs_fault_is_reachable(ocs_bus bus, ocs_injection_kind fault);
bool ocs_scenario_is_reachable(ocs_pair pair, ocs_scenario scenario);
bool ocs_cut_is_reachable(ocs_bus bus, unsigned bits);

#endif
