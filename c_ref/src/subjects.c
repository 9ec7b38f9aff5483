/* Names for what tells a rule's findings apart. Waiver files hold them, so they never change. */
#include "oledcosim/ref/ac.h"

static const bool is_by_byte[OCS_RULE_COUNT] = {
    [OCS_RULE_CONTROL_BYTE] = true, [OCS_RULE_UNDEFINED] = true,
    [OCS_RULE_BORROWED] = true,     [OCS_RULE_ADDRESS_MODE] = true,
    [OCS_RULE_PARAMETER_DC] = true, [OCS_RULE_MISSING_PARAMETER] = true,
    [OCS_RULE_RANGE] = true,        [OCS_RULE_UNLISTED] = true,
    [OCS_RULE_FIXED_BITS] = true,   [OCS_RULE_INVERTED] = true,
    [OCS_RULE_RAM_GATE] = true,     [OCS_RULE_SCROLL_SETUP] = true,
    [OCS_RULE_SCROLL_RAM] = true,   [OCS_RULE_STRAY_PARAMETER] = true};

#define MAX_CASES 6

static const char *const cases[OCS_RULE_COUNT][MAX_CASES] = {
    [OCS_RULE_LOCKED] = {"command", "data"},
    [OCS_RULE_ON_ORDER] = {"before-vdd", "before-reset"},
    [OCS_RULE_ON_DELAY] = {"vdd-to-reset", "first-reset", "reset-to-vcc", "vdd-to-command",
                           "vcc-to-display", "unseen"},
    [OCS_RULE_OFF_ORDER] = {"vdd-first", "display-on", "pump-on"},
    [OCS_RULE_SUPPLY_RANGE] = {"vdd", "vcc", "regulator"},
    [OCS_RULE_MID_TRANSFER] = {"cs", "dc"},
};

static const char *name_of(ocs_rule rule, unsigned subject) {
    if (ocs_rule_is_timing(rule)) {
        return subject < OCS_SYMBOL_COUNT ? ocs_symbol_get((ocs_symbol)subject)->name : NULL;
    }
    if (rule == OCS_RULE_COMBINATION) {
        return subject < OCS_REG_COUNT ? ocs_register_name((ocs_register)subject) : NULL;
    }
    if (rule == OCS_RULE_UNKNOWN_LEVEL || rule == OCS_RULE_SPIKE ||
        ocs_rule_is_in(rule, OCS_CATEGORY_ANALOG)) {
        return ocs_role_at(subject) ? ocs_role_at(subject)->name : NULL;
    }
    return subject < MAX_CASES ? cases[rule][subject] : NULL;
}

char *ocs_subject_text(ocs_rule rule, unsigned subject, char *text) {
    const char *name = name_of(rule, subject);
    ocs_finding spelling = {.format = "%s", .arguments = {{.text = name ? name : ""}}};
    if (is_by_byte[rule] && subject <= UINT8_MAX) {
        spelling = (ocs_finding){.format = "%x", .arguments = {{.number = subject}}};
    }
    return ocs_finding_text(&spelling, text, OCS_SUBJECT_TEXT_SIZE);
}
