/* oledcosim chips: prints the chips' tables. */
#include "cli/chips_json.h"
#include "cli/subcommand.h"
#include "lockstep/panel.h"
#include "support/parse.h"

#include <string.h>

static void print_overview(const ocs_chip *chip) {
    printf("%-7s  %ux%ux%u  buses:", chip->name, chip->segs, chip->coms,
           ocs_chip_has_gray(chip) ? 4 : 1);
    for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
        if (ocs_chip_has_bus(chip, bus)) {
            printf(" %s", ocs_bus_name(bus));
        }
    }
    putchar('\n');
    const ocs_named_panel *panel = NULL;
    for (size_t i = 0; (panel = ocs_named_panel_at(chip, i)); i++) {
        printf("  panel %-17s %-31s %s\n", panel->name, panel->pins, panel->description);
    }
}

static void print_rail(const char *flag, const ocs_rail *rail) {
    printf("  %s  %-5s  %g to %g V, and never above %g V\n", flag, rail->name,
           rail->min_millivolts / 1e3, rail->max_millivolts / 1e3, rail->absolute_millivolts / 1e3);
}

static void print_supplies(const ocs_chip *chip) {
    const ocs_supplies *supplies = ocs_chip_supplies(chip);
    printf("\nSupplies (%s):\n", supplies->source);
    print_rail("--vdd", &supplies->logic);
    print_rail("--vcc", &supplies->panel);
    if (supplies->pump_millivolts > 0) {
        printf("  The charge pump makes up to %g V.\n", supplies->pump_millivolts / 1e3);
    }
    if (supplies->regulator_millivolts > 0) {
        printf("  The VDD regulator needs VCI above %g V.\n", supplies->regulator_millivolts / 1e3);
    }
    if (supplies->low_logic_millivolts > 0) {
        printf("  Below %g V, --vdd chooses the AC limits of the revision %s.\n",
               supplies->low_logic_millivolts / 1e3,
               ocs_revision_name(supplies->low_logic_revision));
    }
}

static void print_commands(const ocs_chip *chip) {
    printf("\nCommands, with their parameter counts (sent with D/C# %s):\n",
           chip->parameters_are_data ? "high" : "low");
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ocs_command *command = ocs_chip_command(chip, (uint8_t)opcode);
        if (!command || command->first != opcode) {
            continue;
        }
        printf("  %02Xh", opcode);
        if (command->last > opcode) {
            printf("-%02Xh", command->last);
        }
        printf("%*u  %s", command->last > opcode ? 4 : 8, command->parameters, command->name);
        if (command->borrowed_from) {
            printf(" (as on the %s)", command->borrowed_from);
        }
        putchar('\n');
    }
}

static void print_registers(const ocs_chip *chip) {
    const unsigned per_line = 4;
    unsigned shown = 0;
    fputs("\nRegisters after reset:", stdout);
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (ocs_chip_has_register(chip, reg)) {
            printf("%s%19s=%02X", shown++ % per_line == 0 ? "\n  " : " ", ocs_register_name(reg),
                   chip->reset[reg]);
        }
    }
    putchar('\n');
}

/* Of a later revision, only the rows that it changes. */
static void print_limits(const ocs_chip *chip, ocs_bus bus, ocs_revision revision) {
    static const char *const uses[] = {[OCS_AC_CHECKED] = "checked",
                                       [OCS_AC_DRIVEN] = "driven",
                                       [OCS_AC_UNCHECKED] = "not checked"};
    ocs_ac_limit usual[OCS_SYMBOL_COUNT], limits[OCS_SYMBOL_COUNT];
    ocs_ac_limits(chip, bus, OCS_REVISION_DEFAULT, usual);
    ocs_ac_limits(chip, bus, revision, limits);
    bool has_heading = false, is_default = revision == OCS_REVISION_DEFAULT;
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        const ocs_ac_limit *limit = &limits[symbol];
        if (limit->use == OCS_AC_ABSENT || (!is_default && limit->time == usual[symbol].time)) {
            continue;
        }
        if (!has_heading) {
            printf("\nAC limits on %s%s%s:\n", ocs_bus_name(bus),
                   is_default ? "" : ", changed by --revision ",
                   is_default ? "" : ocs_revision_name(revision));
            has_heading = true;
        }
        char time[OCS_TIME_TEXT_SIZE];
        printf("  %-10s %7s  %-11s  %-25s  %s\n", ocs_symbol_get(symbol)->name,
               ocs_time_text(limit->time, time, sizeof time), uses[limit->use],
               ocs_symbol_get(symbol)->meaning, limit->source);
    }
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    const ocs_chip *chip = NULL;
    if (arguments->operand_count > 0 && !ocs_parse_chip(arguments->operands[0], &chip, error)) {
        return OCS_VERDICT_UNUSABLE;
    }
    if (ocs_arguments_value(arguments, "json")) {
        return ocs_write_chips_json(stdout, chip, error) ? OCS_VERDICT_PASS : OCS_VERDICT_UNUSABLE;
    }
    if (!chip) {
        for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
            print_overview(ocs_chip_get(id));
        }
        return OCS_VERDICT_PASS;
    }
    print_overview(chip);
    print_supplies(chip);
    print_commands(chip);
    print_registers(chip);
    for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
        for (ocs_revision revision = 0;
             ocs_chip_has_bus(chip, bus) && revision < OCS_REVISION_COUNT; revision++) {
            print_limits(chip, bus, revision);
        }
    }
    return OCS_VERDICT_PASS;
}

const ocs_subcommand ocs_chips_subcommand = {
    .name = "chips",
    .usage = "[CHIP] [--json]",
    .summary = "Lists chips, buses and panels; for one chip, its rails, commands, registers and AC "
               "limits.",
    .flags =
        (const ocs_flag[]){
            {"json", OCS_FLAG_SWITCH, NULL, "print the whole tables as JSON"},
            {0},
        },
    .max_operands = 1,
    .run = run,
};
