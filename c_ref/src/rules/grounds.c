/* What each finding rests on, and what becomes of it where a late input has not shown that. */
#include "rules/monitor.h"

#include <limits.h>

#define ANY_SUBJECT UINT_MAX
/* Everything before the input: RAM, and commands that leave no register behind. */
#define THE_PAST NULL
#define ON(...) ((const uint8_t[]){__VA_ARGS__, OCS_NO_REGISTER})
#define ROW_TIMING OCS_REG_PHASE1, OCS_REG_PHASE2, OCS_REG_GRAY15, OCS_REG_ROW_PERIOD
#define FRAME_TIMING ROW_TIMING, OCS_REG_DIVIDER, OCS_REG_OSCILLATOR, OCS_REG_MUX

typedef struct ground {
    ocs_rule rule;
    unsigned subject;
    const uint8_t *registers;
    const char *note; /* that stands in for the finding; NULL if nothing is worth saying */
} ground;

/* The first row that fits a finding counts. A finding with no row rests on its own words alone. */
static const ground grounds[] = {
    {OCS_RULE_LOCKED, ANY_SUBJECT, ON(OCS_REG_LOCKED), NULL},
    {OCS_RULE_ADDRESS_MODE, ANY_SUBJECT, ON(OCS_REG_ADDRESS_MODE), NULL},
    {OCS_RULE_COMBINATION, OCS_REG_DUAL_COM, ON(OCS_REG_DUAL_COM, OCS_REG_MUX), NULL},
    {OCS_RULE_COMBINATION, OCS_REG_ZOOM, ON(OCS_REG_ZOOM, OCS_REG_COM_SPLIT), NULL},
    {OCS_RULE_COMBINATION, OCS_REG_CONVERTER, ON(OCS_REG_DISPLAY_ON), NULL},
    {OCS_RULE_COMBINATION, OCS_REG_SCROLL_AREA_ROWS,
     ON(OCS_REG_SCROLL_AREA_ROWS, OCS_REG_SCROLL_VERTICAL, OCS_REG_START_LINE, OCS_REG_MUX), NULL},
    {OCS_RULE_GRAY_PERIOD, ANY_SUBJECT, ON(ROW_TIMING), NULL},

    {OCS_RULE_RAM_GATE, ANY_SUBJECT, ON(OCS_REG_RAM_GATE),
     "RAM is accessed before any command, so the input does not show 5Ch or 5Dh"},
    {OCS_RULE_HALF_COLUMN, ANY_SUBJECT, ON(OCS_REG_HALF), NULL},
    {OCS_RULE_OVERRUN, ANY_SUBJECT, ON(OCS_REG_COLUMN), NULL},
    {OCS_RULE_UNPOWERED_RAM, ANY_SUBJECT, ON(OCS_REG_VDD_REGULATOR, OCS_REG_DISPLAY_ON), NULL},
    {OCS_RULE_UNWRITTEN, ANY_SUBJECT, THE_PAST,
     "the display may show RAM that the input does not write"},

    {OCS_RULE_SCROLL_RAM, ANY_SUBJECT, ON(OCS_REG_SCROLL_ON), NULL},
    {OCS_RULE_SCROLL_SETUP, 0x2F, THE_PAST,
     "2Fh starts scrolling, and the input does not show the scroll setup"},
    {OCS_RULE_SCROLL_SETUP, 0x23, ON(OCS_REG_GRAPHICS_WRAP), NULL},
    {OCS_RULE_SCROLL_SETUP, 0x2C, ON(FRAME_TIMING), NULL},
    {OCS_RULE_SCROLL_SETUP, ANY_SUBJECT, ON(OCS_REG_SCROLL_ON), NULL},

    {OCS_RULE_NO_INIT, ANY_SUBJECT, THE_PAST,
     "the display comes on, and the input does not show ADh"},
    {OCS_RULE_NO_VCC, ANY_SUBJECT, ON(OCS_REG_CONVERTER, OCS_REG_DISPLAY_ON),
     "the input does not show whether the display has VCC while it is on"},
    {OCS_RULE_TWO_SOURCES, ANY_SUBJECT, ON(OCS_REG_CONVERTER, OCS_REG_DISPLAY_ON), NULL},
    {OCS_RULE_OFF_ORDER, 1, ON(OCS_REG_DISPLAY_ON, OCS_REG_CONVERTER), NULL},
    {OCS_RULE_OFF_ORDER, 2, ON(OCS_REG_CONVERTER), NULL},

    {OCS_RULE_NOT_LIVE, ANY_SUBJECT, THE_PAST, NULL},
    {OCS_RULE_UNSCANNED_ROWS, ANY_SUBJECT, THE_PAST, NULL},
    {OCS_RULE_OFF_PANEL, ANY_SUBJECT, THE_PAST, NULL},
    {OCS_RULE_SPLIT_PIXEL, ANY_SUBJECT, THE_PAST, NULL},
    {OCS_RULE_STALE_POINTER, ANY_SUBJECT, THE_PAST, NULL},
    {OCS_RULE_NO_IREF, ANY_SUBJECT, ON(OCS_REG_IREF, OCS_REG_DISPLAY_ON), NULL},
    {OCS_RULE_FLICKER, ANY_SUBJECT, ON(FRAME_TIMING), NULL},
};

static const ground unseen_command = {
    .note =
        "the first words break this rule, unless they end a command that began before the input"};

static bool knows_all(const ocs_model *model, const uint8_t *registers) {
    while (registers && *registers != OCS_NO_REGISTER && ocs_model_knows(model, *registers)) {
        registers++;
    }
    return registers && *registers == OCS_NO_REGISTER;
}

/* NULL if the input has shown all that the finding rests on. */
static const ground *unknown_ground(const ocs_model *model, const ocs_finding *finding) {
    const ground *row = grounds, *end = grounds + sizeof grounds / sizeof *grounds;
    while (row < end && (row->rule != finding->rule ||
                         (row->subject != ANY_SUBJECT && row->subject != finding->subject))) {
        row++;
    }
    if (row < end && !knows_all(model, row->registers)) {
        return row;
    }
    bool may_misread = model->monitor.knowledge.word_may_be_parameter &&
                       ocs_rule_is_in(finding->rule, OCS_CATEGORY_COMMAND);
    return may_misread ? &unseen_command : NULL;
}

bool ocs_is_grounded(const ocs_model *model, const ocs_finding *finding) {
    return !ocs_model_is_late(model) || unknown_ground(model, finding) == NULL;
}

void ocs_report_if_grounded(const ocs_model *model, const ocs_finding *finding) {
    const ground *unknown = unknown_ground(model, finding);
    ocs_finding said = *finding;
    if (unknown) {
        said.severity = OCS_NOTE;
        said.format = unknown->note;
        said.fix = "Record from before the reset or the set-up, to have this judged.";
    }
    if (said.format) {
        model->reporter.report(model->reporter.context, &said);
    }
}
