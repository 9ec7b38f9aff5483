/* Writes setups and statements as vector text. */
#include "lockstep/panel.h"
#include "vector/statement.h"

#include <inttypes.h>
#include <stdlib.h>

const char *const ocs_output_names[OCS_OUTPUT_COUNT] = {"fr", "gpio0", "gpio1"};

static void print_supplies(FILE *out, ocs_pins rails, const char *state) {
    const ocs_role *role = NULL;
    for (size_t i = 0; (role = ocs_role_at(i)); i++) {
        if (role->pins & rails) {
            fprintf(out, "supply %s %s\n", role->name, state);
        }
    }
}

static void print_late_start(FILE *out, const ocs_setup *setup) {
    const ocs_assumptions *assumptions = &setup->assumptions;
    fprintf(out, "capture joined-late%s%s\n",
            ocs_source_hides(&setup->model, OCS_HIDES_RESET_PIN) ? " no-reset-pin" : "",
            ocs_source_hides(&setup->model, OCS_HIDES_TIMES) ? " no-times" : "");
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (assumptions->has[reg]) {
            fprintf(out, "assume %s=%02X\n", ocs_register_name(reg), assumptions->value[reg]);
        }
    }
}

void ocs_header_print(FILE *out, const ocs_setup *setup) {
    const ocs_model_config *model = &setup->model;
    fprintf(out, "oledvec 1\nchip %s\nbus %s%s\n", model->chip->name, ocs_bus_name(model->bus),
            model->bus == OCS_BUS_I2C && setup->sa0 ? " address=3D" : "");
    if (model->panel.width > 0) {
        fputs("panel ", out);
        ocs_panel_print(out, &model->panel);
        fputc('\n', out);
    } else if (model->glass_width > 0) {
        fprintf(out, "panel %ux%u\n", model->glass_width, model->glass_height);
    } else if (setup->infers_panel) {
        fputs("panel auto\n", out);
    }
    if (model->revision != OCS_REVISION_DEFAULT) {
        fprintf(out, "revision %s\n", ocs_revision_name(model->revision));
    }
    if (model->vdd_millivolts > 0) {
        fprintf(out, "vdd %" PRIu32 "mV\n", model->vdd_millivolts);
    }
    if (model->vcc_millivolts > 0) {
        fprintf(out, "vcc %" PRIu32 "mV\n", model->vcc_millivolts);
    }
    if (model->external_vcc) {
        fputs("vcc external\n", out);
    }
    if (model->external_clock && model->external_clock_hz > 0) {
        fprintf(out, "oscillator external %" PRIu32 "Hz\n", model->external_clock_hz);
    } else if (model->external_clock) {
        fputs("oscillator external\n", out);
    }
    if (model->corner != OCS_CORNER_DEFAULT) {
        fprintf(out, "corner %s\n", ocs_corner_name(model->corner));
    }
    if (setup->begins_late) {
        print_late_start(out, setup);
    }
    if (setup->scans_freely) {
        fputs("test-mode off\n", out);
    }
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        if (setup->allowed[rule]) {
            fprintf(out, "allow %s\n", ocs_rule_get(rule)->name);
        }
    }
    print_supplies(out, setup->supplies_off, "off");
}

/* In the largest unit that keeps the number whole. */
static void print_time(FILE *out, ocs_time time) {
    static const char *const units[] = {"ps", "ns", "us", "ms"};
    size_t unit = 0;
    for (; unit + 1 < OCS_COUNT_OF(units) && time % 1000 == 0 && (time != 0 || unit == 0); unit++) {
        time /= 1000;
    }
    fprintf(out, " %" PRId64 "%s", time, units[unit]);
}

static void print_frequency(FILE *out, uint64_t millihertz) {
    static const char *const units[] = {"Hz", "kHz", "MHz"};
    if (millihertz % 1000 != 0) {
        fprintf(out, " %" PRIu64 ".%03" PRIu64 "Hz", millihertz / 1000, millihertz % 1000);
        return;
    }
    uint64_t number = millihertz / 1000;
    size_t unit = 0;
    for (; unit + 1 < OCS_COUNT_OF(units) && number % 1000 == 0; unit++) {
        number /= 1000;
    }
    fprintf(out, " %" PRIu64 "%s", number, units[unit]);
}

static bool cares(const ocs_statement *statement, size_t index) {
    return !statement->care || statement->care[index];
}

static void print_bytes(FILE *out, const ocs_statement *statement) {
    for (size_t i = 0; i < statement->count; i++) {
        if (statement->kind == OCS_DO_READ && !cares(statement, i)) {
            fputs(" xx", out);
        } else {
            fprintf(out, " %02X", statement->bytes[i]);
        }
    }
}

static void print_pins(FILE *out, ocs_bus bus, const ocs_statement *statement) {
    const ocs_role *role = NULL;
    fputs("pin", out);
    for (size_t i = 0; (role = ocs_role_at(i)); i++) {
        ocs_pins levels = statement->levels & role->pins;
        if (!(role->buses >> bus & 1) || !(role->pins & statement->mask)) {
            continue;
        }
        if (role->pins == OCS_PIN_D) {
            fprintf(out, " d=%02X", (unsigned)levels);
        } else {
            fprintf(out, " %s=%d", role->name, levels != 0);
        }
    }
}

static void print_traffic(FILE *out, ocs_bus bus, const ocs_statement *statement) {
    switch (statement->kind) {
    case OCS_DO_RESET:
    case OCS_DO_WAIT:
        fputs(statement->kind == OCS_DO_RESET ? "reset" : "wait", out);
        if (statement->time >= 0) {
            print_time(out, statement->time);
        }
        break;
    case OCS_DO_WRITE:
        fputs(statement->is_data ? "data" : "cmd", out);
        print_bytes(out, statement);
        break;
    case OCS_DO_FILL:
        fprintf(out, "fill %02X %" PRIu64, statement->byte, statement->number);
        break;
    case OCS_DO_READ:
        fputs(statement->is_data ? "read" : "status", out);
        print_bytes(out, statement);
        break;
    case OCS_DO_PARTIAL:
        fputs(statement->is_data ? "partial data " : "partial cmd ", out);
        for (unsigned bit = 0; bit < statement->number; bit++) {
            fputc(statement->byte << bit & 0x80 ? '1' : '0', out);
        }
        break;
    case OCS_DO_I2C:
        fprintf(out, "i2c %02X", statement->byte);
        print_bytes(out, statement);
        fputs(statement->no_stop ? " nostop" : "", out);
        break;
    case OCS_DO_PIN:
        print_pins(out, bus, statement);
        break;
    case OCS_DO_CLOCK:
        fputs("clock", out);
        print_frequency(out, statement->number);
        break;
    default:
        fprintf(out, "timing %s", ocs_symbol_get(statement->symbol)->name);
        print_time(out, statement->time);
        break;
    }
}

static void print_pairs(FILE *out, const ocs_statement *statement) {
    bool is_registers = statement->kind == OCS_EXPECT_REGISTERS;
    for (size_t i = 0; i < (is_registers ? OCS_REG_COUNT : OCS_OUTPUT_COUNT); i++) {
        if (cares(statement, i) && is_registers) {
            fprintf(out, " %s=%02X", ocs_register_name((ocs_register)i), statement->bytes[i]);
        } else if (cares(statement, i)) {
            fprintf(out, " %s=%c", ocs_output_names[i], statement->bytes[i]);
        }
    }
}

static void print_expected(FILE *out, const ocs_statement *statement) {
    switch (statement->kind) {
    case OCS_EXPECT_REGISTERS:
    case OCS_EXPECT_PINS:
        print_pairs(out, statement);
        break;
    case OCS_EXPECT_RAM:
    case OCS_EXPECT_FRAME:
    case OCS_EXPECT_PIXEL:
        fprintf(out, " %u %u ", statement->x, statement->y);
        for (size_t i = 0; i < statement->count; i++) {
            fputc(cares(statement, i) ? "0123456789ABCDEF"[statement->bytes[i]] : '.', out);
        }
        break;
    case OCS_EXPECT_LIT:
        fprintf(out, " %" PRIu64, statement->number);
        break;
    case OCS_EXPECT_PICTURE:
        fprintf(out, " \"%s\"", statement->text);
        break;
    case OCS_EXPECT_MESSAGE:
        fprintf(out, " %s \"%s\"", ocs_rule_get(statement->rule)->name, statement->text);
        break;
    case OCS_EXPECT_BRIGHTNESS:
        fprintf(out, " %u %u %" PRIu64, statement->x, statement->y, statement->number);
        break;
    case OCS_EXPECT_LIMIT:
    case OCS_EXPECT_WORST:
        fprintf(out, " %s", ocs_symbol_get(statement->symbol)->name);
        print_time(out, statement->time);
        break;
    case OCS_EXPECT_RATE:
        print_frequency(out, statement->number);
        break;
    case OCS_EXPECT_FINDING:
    case OCS_EXPECT_NO_FINDING:
    case OCS_EXPECT_RAISED:
        fprintf(out, " %s", ocs_rule_get(statement->rule)->name);
        if (statement->kind != OCS_EXPECT_NO_FINDING && statement->severity != OCS_ANY_SEVERITY) {
            fprintf(out, " %s", ocs_severity_name((ocs_severity)statement->severity));
        }
        if (statement->kind == OCS_EXPECT_RAISED && statement->number != OCS_AT_LEAST_ONCE) {
            fprintf(out, " %" PRIu64, statement->number);
        }
        break;
    default:
        break;
    }
}

void ocs_statement_print(FILE *out, ocs_bus bus, const ocs_statement *statement) {
    static const char *const openings[] = {
        [OCS_DO_SELECT] = "select",
        [OCS_DO_DESELECT] = "deselect",
        [OCS_DO_TIMING_DEFAULT] = "timing default",
        [OCS_DO_FRAME] = "frame",
        [OCS_EXPECT_REGISTERS] = "expect reg",
        [OCS_EXPECT_RAM] = "expect ram",
        [OCS_EXPECT_FRAME] = "expect frame",
        [OCS_EXPECT_PIXEL] = "expect pixel",
        [OCS_EXPECT_LIT] = "expect lit",
        [OCS_EXPECT_PICTURE] = "expect picture",
        [OCS_EXPECT_BRIGHTNESS] = "expect brightness",
        [OCS_EXPECT_RATE] = "expect rate",
        [OCS_EXPECT_PINS] = "expect pin",
        [OCS_EXPECT_ACK] = "expect ack",
        [OCS_EXPECT_NACK] = "expect nack",
        [OCS_EXPECT_FINDING] = "expect finding",
        [OCS_EXPECT_NO_FINDING] = "expect no",
        [OCS_EXPECT_LIMIT] = "expect limit",
        [OCS_EXPECT_WORST] = "expect worst",
        [OCS_EXPECT_MESSAGE] = "expect message",
        [OCS_EXPECT_RAISED] = "expect raised",
    };
    if (statement->kind == OCS_DO_SUPPLY) {
        print_supplies(out, statement->mask, statement->levels & statement->mask ? "on" : "off");
        return;
    }
    if (openings[statement->kind]) {
        fputs(openings[statement->kind], out);
        print_expected(out, statement);
    } else {
        print_traffic(out, bus, statement);
    }
    fputc('\n', out);
}
