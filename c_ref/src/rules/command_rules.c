#include "controller/parts.h"
#include "rules/monitor.h"

#include <string.h>

#define NO_OPCODE (UINT8_MAX + 1)
/* A host that loses a whole page of the usual glass counts on the pointer to wrap. */
#define LOST_PAGE 128

static const ocs_command *command_named(const ocs_chip *chip, const char *name) {
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ocs_command *command = ocs_chip_command(chip, (uint8_t)opcode);
        if (command && strcmp(command->name, name) == 0) {
            return command;
        }
    }
    return NULL;
}

/* Names the sibling that has the opcode, preferring one whose command exists here too. */
static void report_undefined(ocs_model *model, uint8_t opcode) {
    const ocs_chip *chip = model->config.chip;
    ocs_finding finding = {
        .rule = OCS_RULE_UNDEFINED,
        .severity = OCS_ERROR,
        .subject = opcode,
        .time = model->time,
        .line = model->line,
        SAYING("%x is not a command of the %s", NUM(opcode), TEXT(chip->name)),
    };
    for (unsigned id = 0; id < OCS_CHIP_COUNT; id++) {
        const ocs_chip *sibling = ocs_chip_get((ocs_chip_id)id);
        const ocs_command *there = ocs_chip_command(sibling, opcode);
        /* The SSD1306 fills 00h to 7Fh with ranges, so a hit in one says little. A
         * look-alike is named only for what no other chip has. */
        bool is_named = finding.arguments[3].text != NULL;
        if (!there || there->borrowed_from ||
            (is_named && (there->first != there->last || sibling->sold_as))) {
            continue;
        }
        const ocs_command *here = command_named(chip, there->name);
        finding.arguments[2].text = there->name;
        finding.arguments[3].text = sibling->name;
        finding.format = "%x is not a command of the %s; it is %s on the %s";
        if (here) {
            finding.arguments[4].number = here->first;
            finding.format = "%x is not a command of the %s; it is %s on the %s, which is %x here";
            break;
        }
    }
    ocs_report(model, &finding);
}

static void report_gated(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    if (controller->word.is_read) {
        REPORT(model, RAM_GATE, OCS_ERROR, .subject = 0x5D, .format = "RAM is read without 5Dh");
    } else if (controller->command) {
        REPORT(model, RAM_GATE, OCS_ERROR, .subject = controller->bytes[0],
               SAYING("data %x is ignored: %x %s takes %d parameter%p, and RAM needs 5Ch first",
                      NUM(controller->word.byte), COMMAND_OF(controller),
                      NUM(controller->command->parameters)));
    } else {
        REPORT(model, RAM_GATE, OCS_ERROR, .subject = 0x5C,
               .format = "data is ignored: RAM needs 5Ch first");
    }
}

static void report_overrun(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    bool is_page = ++model->monitor.lost_bytes >= LOST_PAGE;
    REPORT(model, OVERRUN, is_page ? OCS_ERROR : OCS_WARNING,
           SAYING(is_page ? "data runs on for a whole page past column %d of page %d, and is lost"
                          : "data goes past column %d of page %d, and is lost",
                  NUM(controller->chip->columns - 1), NUM(controller->reg[OCS_REG_ROW])));
}

static void check_ram_access(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    bool has_window = !ocs_chip_is_paged(controller->chip) ||
                      (controller->reg[OCS_REG_ADDRESS_MODE] < OCS_MODE_PAGE &&
                       ocs_model_knows(model, OCS_REG_ADDRESS_MODE));
    ocs_doubts_settle(model, OCS_USE_POINTER | (has_window ? OCS_USE_WINDOW : 0), OCS_ERROR);
    ocs_power_ram_accessed(model);
    if (controller->reg[OCS_REG_SCROLL_ON]) {
        REPORT(model, SCROLL_RAM, OCS_ERROR, .subject = NO_OPCODE,
               SAYING("RAM is %s while scrolling is active",
                      TEXT(controller->word.is_read ? "read" : "written")));
    }
    if (controller->reg[OCS_REG_PARAMETERS_LEFT] > 0 && !controller->word.is_read) {
        REPORT(model, PARAMETER_DC, OCS_ERROR, .subject = controller->bytes[0],
               SAYING("%x goes to RAM while %x %s waits for a parameter, which needs D/C# low",
                      NUM(controller->word.byte), COMMAND_OF(controller)));
    }
    if (controller->chip->stops_past_last_column && !controller->word.is_read &&
        !controller->word.wrote_ram) {
        report_overrun(model);
    }
    if (controller->reg[OCS_REG_HALF]) {
        model->monitor.held_byte = ocs_mark_now(model);
    }
}

static void report_half_column(ocs_model *model) {
    REPORT_AT(model, model->monitor.held_byte, HALF_COLUMN, OCS_ERROR,
              .format =
                  "the data ends after the first byte of a column, and those two pixels are lost");
}

static void check_interruption(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    const ocs_command *abandoned = controller->abandoned;
    if (abandoned) {
        /* The command's line, but the time of the byte that cut it short. */
        ocs_mark cause = {true, model->time, model->monitor.opcode.line};
        REPORT_AT(
            model, cause, MISSING_PARAMETER, OCS_ERROR, .subject = abandoned->first,
            .fix = "Send them all, with D/C# high.",
            SAYING(
                "%x %s lacks parameters: it takes %d with D/C# high, but %x follows with D/C# low",
                NUM(abandoned->first), TEXT(abandoned->name), NUM(abandoned->parameters),
                NUM(controller->word.byte)));
    }
    if (controller->dropped_half) {
        report_half_column(model);
    }
}

void ocs_command_rules_word(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_word word = controller->word;
    bool is_tolerated = ocs_stray_rules_word(model);
    check_interruption(model);
    switch (controller->effect) {
    case OCS_EFFECT_RAM_WRITE:
    case OCS_EFFECT_RAM_READ:
        check_ram_access(model);
        break;
    case OCS_EFFECT_OPCODE:
        model->monitor.opcode = ocs_mark_now(model);
        break;
    case OCS_EFFECT_UNDEFINED:
        if (!is_tolerated) {
            report_undefined(model, word.byte);
        }
        break;
    case OCS_EFFECT_LOCKED:
        REPORT(model, LOCKED, OCS_ERROR, .subject = word.is_data,
               SAYING("%s %x is ignored while FDh has the chip locked",
                      TEXT(word.is_data ? "data" : "command"), NUM(word.byte)));
        break;
    case OCS_EFFECT_GATED:
        report_gated(model);
        break;
    default:
        break;
    }
}

static void check_addressing_mode(ocs_model *model, bool belongs_to_page_mode) {
    const ocs_controller *controller = &model->controller;
    bool in_page_mode = controller->reg[OCS_REG_ADDRESS_MODE] >= OCS_MODE_PAGE;
    if (ocs_chip_is_paged(controller->chip) && in_page_mode != belongs_to_page_mode) {
        REPORT(model, ADDRESS_MODE, OCS_WARNING, .subject = controller->command->first,
               SAYING("%x %s is %s page mode, which is %s", COMMAND_OF(controller),
                      TEXT(in_page_mode ? "not meant for" : "meant only for"),
                      TEXT(in_page_mode ? "selected" : "not selected")));
    }
}

static void check_gray_order(ocs_model *model) {
    const uint8_t *widths = model->controller.staged_gray;
    unsigned worst = 0;
    for (unsigned i = 1; i < OCS_GRAY_LEVELS - 1; i++) {
        if (widths[i] < widths[i - 1]) {
            worst = i;
            break;
        }
        worst = worst == 0 && widths[i] == widths[i - 1] ? i : worst;
    }
    if (worst > 0) {
        REPORT_AT(model, model->monitor.opcode, GRAY_ORDER,
                  widths[worst] < widths[worst - 1] ? OCS_ERROR : OCS_WARNING,
                  SAYING("B8h gray table: GS%d is %d, not above GS%d's %d; B8h takes 15 rising "
                         "values, and swallows the next commands if it gets fewer",
                         NUM(worst + 1), NUM(widths[worst]), NUM(worst), NUM(widths[worst - 1])));
    }
}

/* SH1106 command 19: the two "must always be used" as a pair. */
static void check_modifying(ocs_model *model) {
    if (!ocs_changed(model, OCS_REG_MODIFYING) && ocs_knew(model, OCS_REG_MODIFYING)) {
        REPORT(model, COMBINATION, OCS_WARNING, .subject = OCS_REG_MODIFYING,
               .fix = "Send E0h and EEh in turn.",
               SAYING("%x %s comes while that mode is already %s", COMMAND_OF(&model->controller),
                      TEXT(model->controller.reg[OCS_REG_MODIFYING] ? "on" : "off")));
    }
}

static void check_display_is_off(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    if (controller->reg[OCS_REG_DISPLAY_ON]) {
        REPORT(model, COMBINATION, OCS_WARNING, .subject = controller->command->fields[0].reg,
               .fix = "Send AEh first.",
               SAYING("%x %s is meant only for when the display is off", COMMAND_OF(controller)));
    }
}

static void check_action(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    switch (model->controller.command->action) {
    case OCS_ACTION_COLUMN_WINDOW:
    case OCS_ACTION_ROW_WINDOW:
        check_addressing_mode(model, false);
        break;
    case OCS_ACTION_COLUMN_LOW:
    case OCS_ACTION_COLUMN_HIGH:
        monitor->lost_bytes = 0;
        check_addressing_mode(model, true);
        break;
    case OCS_ACTION_PAGE:
        check_addressing_mode(model, true);
        break;
    case OCS_ACTION_MODIFY_BEGIN:
    case OCS_ACTION_MODIFY_END:
        check_modifying(model);
        break;
    case OCS_ACTION_WHILE_OFF:
        check_display_is_off(model);
        break;
    case OCS_ACTION_GRAY_WIDTHS:
        check_gray_order(model);
        monitor->staged_gray = monitor->opcode;
        break;
    case OCS_ACTION_GRAY_ENABLE:
    case OCS_ACTION_GRAY_DEFAULT:
        monitor->staged_gray.is_set = false;
        break;
    case OCS_ACTION_INITIALISE:
        monitor->was_initialised = true;
        break;
    default:
        break;
    }
}

void ocs_command_rules_executed(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    const uint8_t *reg = controller->reg;
    if (controller->command->borrowed_from) {
        REPORT(model, BORROWED, OCS_WARNING, .subject = controller->command->first,
               SAYING("%x %s is not in this chip's datasheet, and runs as on the %s",
                      COMMAND_OF(controller), TEXT(controller->command->borrowed_from)));
    }
    if (reg[OCS_REG_RAM_GATE] == OCS_GATE_READ && !ocs_bus_is_parallel(model->config.bus)) {
        REPORT(model, SERIAL_READ, OCS_ERROR,
               .format = "5Dh read RAM, but a serial bus can only write");
    }
    if (ocs_command_field(controller->command, OCS_REG_DUAL_COM) && reg[OCS_REG_DUAL_COM] &&
        reg[OCS_REG_COM_SPLIT]) {
        ocs_doubt_hold(
            model, OCS_USE_DISPLAY,
            FINDING_AT(*model, COMBINATION, OCS_ERROR, .subject = OCS_REG_COM_SPLIT,
                       .fix = "Clear A[5] for the split, or B[4] for dual COM.",
                       .format = "A0h re-map: dual COM mode needs the odd/even split off"));
    }
    check_action(model);
}

void ocs_command_rules_finish(ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    const ocs_monitor *monitor = &model->monitor;
    const uint8_t *reg = controller->reg;
    /* A recording stops where the recorder did, not where the driver did. */
    bool may_go_on = ocs_source_may_go_on(&model->config);
    if (reg[OCS_REG_PARAMETERS_LEFT] > 0) {
        REPORT_AT(model, monitor->opcode, MISSING_PARAMETER, may_go_on ? OCS_NOTE : OCS_ERROR,
                  .subject = controller->command->first,
                  SAYING("the input ends while %x %s lacks %d of its %d parameter%p",
                         COMMAND_OF(controller), NUM(reg[OCS_REG_PARAMETERS_LEFT]),
                         NUM(controller->command->parameters)));
    }
    if (reg[OCS_REG_HALF] && reg[OCS_REG_RAM_GATE] == OCS_GATE_WRITE && !may_go_on) {
        report_half_column(model);
    }
    if (monitor->staged_gray.is_set && controller->chip->stages_gray_table) {
        REPORT_AT(model, monitor->staged_gray, GRAY_NOT_ENABLED, may_go_on ? OCS_NOTE : OCS_ERROR,
                  .format = "B8h gray table is never enabled by command 00h");
    }
}
