/* Exclusions from the coverage model, each as a fact about the chip or the bus. A run that
 * hits an excluded bin counts a stray, which the tests forbid. */
#include "coverage/bins.h"

#include "coverage/fields.h"

static bool borrows(const ocs_command *command) {
    return command->borrowed_from != NULL;
}

/* A table of offsets cannot fall. */
static bool takes_gray_widths(const ocs_command *command) {
    return command->action == OCS_ACTION_GRAY_WIDTHS;
}

static bool has_command(const ocs_chip *chip, bool (*test)(const ocs_command *)) {
    for (unsigned opcode = 0; opcode < OCS_OPCODES; opcode++) {
        const ocs_command *command = ocs_command_from(chip, opcode);
        if (command != NULL && test(command)) {
            return true;
        }
    }
    return false;
}

static bool orders_cs_and_strobe(ocs_pair pair) {
    ocs_ac_limit limits[OCS_SYMBOL_COUNT];
    ocs_ac_limits(pair.chip, pair.bus, OCS_REVISION_DEFAULT, limits);
    return limits[OCS_T_CS].use == OCS_AC_CHECKED;
}

bool ocs_rule_is_reachable(ocs_pair pair, ocs_rule rule) {
    const ocs_chip *chip = pair.chip;
    switch (rule) {
    case OCS_RULE_WORD_CUT:
    case OCS_RULE_UNFINISHED:
        return !ocs_bus_is_parallel(pair.bus);
    case OCS_RULE_SERIAL_READ:
        return !ocs_chip_reads_on(chip, pair.bus);
    case OCS_RULE_BOTH_STROBES:
        return pair.bus == OCS_BUS_8080;
    case OCS_RULE_CS_STROBE:
        return orders_cs_and_strobe(pair);
    case OCS_RULE_MISSING_NOP:
        return chip->needs_nop && pair.bus == OCS_BUS_SPI4;
    case OCS_RULE_NO_PAYLOAD:
        return pair.bus == OCS_BUS_I2C && !chip->reads_ram_on_i2c;
    case OCS_RULE_CONTROL_BYTE:
    case OCS_RULE_NEVER_ADDRESSED:
    case OCS_RULE_NO_STOP:
        return pair.bus == OCS_BUS_I2C;
    case OCS_RULE_BORROWED:
        return has_command(chip, borrows);
    case OCS_RULE_LOCKED:
        return ocs_chip_has_register(chip, OCS_REG_LOCKED);
    case OCS_RULE_ADDRESS_MODE:
        return ocs_has_page_mode(chip) && !chip->stops_past_last_column;
    case OCS_RULE_INVERTED:
    case OCS_RULE_HALF_WINDOW:
    case OCS_RULE_COMMANDS_AS_DATA:
        return ocs_chip_has_register(chip, OCS_REG_COLUMN_END);
    case OCS_RULE_OVERRUN:
        return chip->stops_past_last_column;
    case OCS_RULE_COMBINATION:
        return ocs_chip_has_register(chip, OCS_REG_DUAL_COM) ||
               ocs_chip_has_register(chip, OCS_REG_SCROLL_AREA_ROWS) ||
               ocs_chip_has_register(chip, OCS_REG_MODIFYING);
    case OCS_RULE_PARAMETER_DC:
        return !chip->parameters_are_data;
    case OCS_RULE_GRAY_ORDER:
        return has_command(chip, takes_gray_widths);
    case OCS_RULE_GRAY_NOT_ENABLED:
        return chip->stages_gray_table;
    case OCS_RULE_GRAY_PERIOD:
        return ocs_chip_has_register(chip, OCS_REG_ROW_PERIOD) || chip->gray15_outlasts_phases;
    case OCS_RULE_RAM_GATE:
        return chip->has_ram_gate;
    case OCS_RULE_HALF_COLUMN:
        return chip->column_bytes > 1;
    case OCS_RULE_SCROLL_RAM:
    case OCS_RULE_SCROLL_SETUP:
        return ocs_chip_has_register(chip, OCS_REG_SCROLL_ON);
    case OCS_RULE_NO_INIT:
        return chip->needs_init;
    case OCS_RULE_ON_ORDER:
        return !chip->forgives_supply_order;
    case OCS_RULE_ON_DELAY:
        return chip->power.reset_to_vcc > 0 || chip->power.first_reset > 0;
    case OCS_RULE_OFF_DELAY:
        return chip->power.vcc_to_vdd_off > 0;
    case OCS_RULE_NOT_LIVE:
        return chip->power.display_to_live > 0;
    case OCS_RULE_CONTENTION:
        return ocs_bus_is_parallel(pair.bus);
    case OCS_RULE_UNPOWERED_RAM:
        return chip->reset[OCS_REG_VDD_REGULATOR] != 0;
    case OCS_RULE_TWO_SOURCES:
        return chip->has_charge_pump;
    case OCS_RULE_STRAY_PARAMETER:
        return chip->stray_opcodes != NULL;
    case OCS_RULE_NO_TRAFFIC:
    case OCS_RULE_NO_ACK:
    case OCS_RULE_SUPPLY_RANGE: /* these two judge the board, which no traffic chooses */
    case OCS_RULE_NO_IREF:
        return false;
    default:
        return true;
    }
}

bool ocs_rule_is_optional(ocs_pair pair, ocs_rule rule) {
    return rule == OCS_RULE_NO_TRAFFIC || rule == OCS_RULE_SUPPLY_RANGE ||
           (rule == OCS_RULE_NO_IREF && ocs_chip_has_register(pair.chip, OCS_REG_IREF)) ||
           (pair.bus == OCS_BUS_I2C && (rule == OCS_RULE_NO_ACK || rule == OCS_RULE_CONTENTION));
}

bool ocs_fault_is_reachable(ocs_bus bus, ocs_injection_kind fault) {
    return bus == OCS_BUS_I2C || fault == OCS_INJECT_ABSENT || fault == OCS_INJECT_RESET;
}

bool ocs_bin_came_late(uint32_t key) {
    static const ocs_rule rules[] = {
        OCS_RULE_CONTENTION,  OCS_RULE_UNPOWERED_RAM, OCS_RULE_TWO_SOURCES,
        OCS_RULE_PANEL_MUX,   OCS_RULE_DARK,          OCS_RULE_FLICKER,
        OCS_RULE_SPLIT_PIXEL, OCS_RULE_STALE_POINTER, OCS_RULE_STRAY_PARAMETER};
    for (size_t i = 0; i < OCS_COUNT_OF(rules); i++) {
        if (key == ocs_key(OCS_GROUP_RULE, rules[i], 0, 0)) {
            return true;
        }
    }
    return false;
}

bool ocs_scenario_is_reachable(ocs_pair pair, ocs_scenario scenario) {
    const ocs_chip *chip = pair.chip;
    bool reads = ocs_chip_reads_on(chip, pair.bus);
    switch (scenario) {
    case OCS_SEEN_ALL_OFF:
        return ocs_chip_has_register(chip, OCS_REG_ENTIRE_OFF);
    case OCS_SEEN_VERTICAL_SCROLL:
        return ocs_chip_has_register(chip, OCS_REG_SCROLL_VERTICAL);
    case OCS_SEEN_FADING:
    case OCS_SEEN_FADED:
    case OCS_SEEN_BLINKING:
        return ocs_chip_has_register(chip, OCS_REG_FADE_MODE);
    case OCS_SEEN_STATUS_ON:
    case OCS_SEEN_STATUS_OFF:
        return reads;
    case OCS_SEEN_LOCKED_COMMAND:
    case OCS_SEEN_LOCKED_WRITE:
    case OCS_SEEN_RESET_LOCKED:
        return ocs_chip_has_register(chip, OCS_REG_LOCKED);
    case OCS_SEEN_LOCKED_READ:
        return reads && ocs_chip_has_register(chip, OCS_REG_LOCKED);
    case OCS_SEEN_GATED_WRITE:
        return chip->has_ram_gate;
    case OCS_SEEN_GATED_READ:
        return reads && chip->has_ram_gate;
    case OCS_SEEN_ABANDONED: /* elsewhere the next command is taken for a parameter */
        return chip->parameters_are_data;
    case OCS_SEEN_RESET_SCROLLING:
        return ocs_chip_has_register(chip, OCS_REG_SCROLL_ON);
    case OCS_SEEN_ADDRESS_3C:
    case OCS_SEEN_ADDRESS_3D:
    case OCS_SEEN_FOREIGN_ADDRESS:
    case OCS_SEEN_SINGLE_PAYLOAD:
        return pair.bus == OCS_BUS_I2C;
    case OCS_SEEN_LAST_COLUMN:
    case OCS_SEEN_WRITE_PAST_END:
        return chip->stops_past_last_column;
    case OCS_SEEN_READ_PAST_END:
        return reads && chip->stops_past_last_column;
    case OCS_SEEN_MODIFYING_READ:
        return reads && ocs_chip_has_register(chip, OCS_REG_MODIFYING);
    case OCS_SEEN_MODIFYING_WRITE:
    case OCS_SEEN_COLUMN_RESTORED:
        return ocs_chip_has_register(chip, OCS_REG_MODIFYING);
    case OCS_SEEN_WINDOW_SCROLL:
    case OCS_SEEN_ONLY_VERTICAL_SCROLL:
        return ocs_has_scroll_options(chip);
    default:
        return true;
    }
}

bool ocs_cut_is_reachable(ocs_bus bus, unsigned bits) {
    /* An I2C STOP needs a clock of its own, so a single one is no cut. */
    unsigned fewest = bus == OCS_BUS_I2C ? 2 : 1, most = bus == OCS_BUS_SPI3 ? 8 : 7;
    return !ocs_bus_is_parallel(bus) && bits >= fewest && bits <= most;
}
