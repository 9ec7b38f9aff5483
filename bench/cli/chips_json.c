/* Each function returns NULL if memory ran out, and json_pack passes that on. */
#include "cli/chips_json.h"

#include "lockstep/panel.h"

#include <jansson.h>

enum {
    FORMAT_VERSION = 1,
    GAP_BITS = 32
};

/* Takes over `item`. A failure frees the array, and gives NULL. */
static json_t *with(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0) {
        return array;
    }
    json_decref(array);
    return NULL;
}

static const char *bound_of(ocs_symbol symbol) {
    bool is_most =
        symbol == OCS_T_ACC || symbol == OCS_T_OH || symbol == OCS_T_R || symbol == OCS_T_F;
    return is_most ? "max" : "min";
}

static json_t *limits_value(const ocs_chip *chip, ocs_bus bus, ocs_revision revision) {
    static const char *const kinds[] = {
        [OCS_AC_CHECKED] = "checked", [OCS_AC_DRIVEN] = "driven", [OCS_AC_UNCHECKED] = "unchecked"};
    ocs_ac_limit limits[OCS_SYMBOL_COUNT];
    ocs_ac_limits(chip, bus, revision, limits);
    json_t *rows = json_array();
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        const ocs_ac_limit *limit = &limits[symbol];
        const ocs_symbol_info *info = ocs_symbol_get(symbol);
        if (limit->use != OCS_AC_ABSENT) {
            rows = with(rows, json_pack("{ss sI ss ss ss ss}", "symbol", info->name, "limit_ps",
                                        (json_int_t)limit->time, "bound", bound_of(symbol), "kind",
                                        kinds[limit->use], "meaning", info->meaning, "source",
                                        limit->source));
        }
    }
    return json_pack("{ss ss so}", "bus", ocs_bus_name(bus), "revision",
                     ocs_revision_name(revision), "limits", rows);
}

static json_t *timing_value(const ocs_chip *chip) {
    json_t *tables = json_array();
    for (ocs_revision revision = 0; revision < OCS_REVISION_COUNT; revision++) {
        for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
            if (ocs_chip_has_revision(chip, revision) && ocs_chip_has_bus(chip, bus)) {
                tables = with(tables, limits_value(chip, bus, revision));
            }
        }
    }
    return tables;
}

static json_t *buses_value(const ocs_chip *chip) {
    json_t *names = json_array();
    for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
        names = ocs_chip_has_bus(chip, bus) ? with(names, json_string(ocs_bus_name(bus))) : names;
    }
    return names;
}

static json_t *revisions_value(const ocs_chip *chip) {
    json_t *names = json_array();
    for (ocs_revision revision = 0; revision < OCS_REVISION_COUNT; revision++) {
        if (ocs_chip_has_revision(chip, revision)) {
            names = with(names, json_string(ocs_revision_name(revision)));
        }
    }
    return names;
}

static json_t *field_value(const ocs_field *field) {
    const char *reg = field->reg == OCS_NO_REGISTER ? NULL : ocs_register_name(field->reg);
    if (field->kind == OCS_FIELD_CONSTANT) {
        return json_pack("{ss ss? si}", "kind", "constant", "register", reg, "value", field->min);
    }
    if (field->kind == OCS_FIELD_FIXED) {
        return json_pack("{ss si si si}", "kind", "fixed", "byte", field->byte, "mask", field->mask,
                         "value", field->min);
    }
    json_t *unlisted = json_array();
    for (unsigned value = 0; value < GAP_BITS; value++) {
        unlisted = field->gaps >> value & 1 ? with(unlisted, json_integer(value)) : unlisted;
    }
    static const uint8_t ones[1 + OCS_MAX_PARAMETERS] = {0xFF};
    const ocs_field in_opcode = {.kind = field->kind, .mask = field->mask};
    uint8_t widest = ocs_field_value(&in_opcode, ones);
    return json_pack("{ss si si ss? si si so}", "kind",
                     field->kind == OCS_FIELD_NUMBER ? "number" : "setting", "byte", field->byte,
                     "mask", field->mask, "register", reg, "min", field->min, "max",
                     field->max < widest ? field->max : widest, "unlisted", unlisted);
}

static json_t *command_value(const ocs_command *command) {
    json_t *fields = json_array();
    for (const ocs_field *field = command->fields; field && field->kind != OCS_FIELD_END; field++) {
        fields = with(fields, field_value(field));
    }
    return json_pack("{si si ss si ss? so}", "opcode", command->first, "last_opcode", command->last,
                     "name", command->name, "parameters", command->parameters, "borrowed_from",
                     command->borrowed_from, "fields", fields);
}

static json_t *commands_value(const ocs_chip *chip) {
    json_t *commands = json_array();
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ocs_command *command = ocs_chip_command(chip, (uint8_t)opcode);
        if (command && command->first == opcode) {
            commands = with(commands, command_value(command));
        }
    }
    return commands;
}

static json_t *registers_value(const ocs_chip *chip) {
    json_t *registers = json_array();
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (ocs_chip_has_register(chip, reg)) {
            registers = with(registers, json_pack("{ss si}", "name", ocs_register_name(reg),
                                                  "reset", chip->reset[reg]));
        }
    }
    return registers;
}

static json_t *panels_value(const ocs_chip *chip) {
    json_t *panels = json_array();
    ocs_panel glass;
    for (size_t i = 0; ocs_named_panel_get(chip, i, &glass); i++) {
        const ocs_named_panel *panel = ocs_named_panel_at(chip, i);
        panels = with(panels, json_pack("{ss si si ss ss}", "name", panel->name, "width",
                                        glass.width, "height", glass.height, "pins", panel->pins,
                                        "description", panel->description));
    }
    return panels;
}

/* The tables have 0 for what a datasheet does not give. */
static json_t *figure_value(int64_t figure) {
    return figure > 0 ? json_integer(figure) : json_null();
}

static json_t *power_value(const ocs_power_sequence *power) {
    /* clang-format off */
    return json_pack("{so so so so so so so}",
                     "vdd_to_reset_ps", figure_value(power->vdd_to_reset),
                     "first_reset_ps", figure_value(power->first_reset),
                     "reset_to_vcc_ps", figure_value(power->reset_to_vcc),
                     "vdd_to_command_ps", figure_value(power->vdd_to_command),
                     "vcc_to_display_ps", figure_value(power->vcc_to_display),
                     "display_to_live_ps", figure_value(power->display_to_live),
                     "vcc_to_vdd_off_ps", figure_value(power->vcc_to_vdd_off));
    /* clang-format on */
}

static json_t *rail_value(const ocs_rail *rail) {
    return json_pack("{ss si si si}", "name", rail->name, "min_mv", rail->min_millivolts, "max_mv",
                     rail->max_millivolts, "absolute_max_mv", rail->absolute_millivolts);
}

static json_t *supplies_value(const ocs_supplies *supplies) {
    const char *low_revision = ocs_revision_name(supplies->low_logic_revision);
    /* clang-format off */
    return json_pack("{so so so so so ss? ss}",
                     "vdd", rail_value(&supplies->logic),
                     "vcc", rail_value(&supplies->panel),
                     "pump_max_mv", figure_value(supplies->pump_millivolts),
                     "regulator_above_mv", figure_value(supplies->regulator_millivolts),
                     "low_vdd_below_mv", figure_value(supplies->low_logic_millivolts),
                     "low_vdd_revision", supplies->low_logic_millivolts > 0 ? low_revision : NULL,
                     "source", supplies->source);
    /* clang-format on */
}

static json_t *chip_value(const ocs_chip *chip) {
    /* clang-format off */
    return json_pack("{ss si si si so so s{sI sI sI} so so so sb so so so}",
                     "name", chip->name,
                     "segments", chip->segs,
                     "commons", chip->coms,
                     "gray_levels", chip->max_level + 1,
                     "buses", buses_value(chip),
                     "revisions", revisions_value(chip),
                     "oscillator",
                         "min_hz", (json_int_t)chip->oscillator_min_hz,
                         "typical_hz", (json_int_t)chip->oscillator_hz,
                         "max_hz", (json_int_t)chip->oscillator_max_hz,
                     "power", power_value(&chip->power),
                     "supplies", supplies_value(ocs_chip_supplies(chip)),
                     "timing", timing_value(chip),
                     "parameters_are_data", chip->parameters_are_data,
                     "commands", commands_value(chip),
                     "registers", registers_value(chip),
                     "panels", panels_value(chip));
    /* clang-format on */
}

bool ocs_write_chips_json(FILE *out, const ocs_chip *only, ocs_error *error) {
    json_t *chips = json_array();
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        if (!only || only->id == id) {
            chips = with(chips, chip_value(ocs_chip_get(id)));
        }
    }
    json_t *tables =
        json_pack("{si ss so}", "format", FORMAT_VERSION, "version", OCS_VERSION, "chips", chips);
    if (!tables) {
        return ocs_fail_memory(error);
    }
    bool is_written = json_dumpf(tables, out, JSON_INDENT(2)) == 0 && fputc('\n', out) != EOF;
    json_decref(tables);
    return is_written || ocs_fail(error, "oledcosim: the tables could not be written");
}
