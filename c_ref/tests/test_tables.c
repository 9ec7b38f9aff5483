/* The chips' tables as a program reads them, where no traffic shows an entry. */
#include "check.h"
#include "oledcosim/ref.h"

static ocs_controller controller;

static void check_field(const ocs_command *command, const ocs_field *field) {
    uint8_t bytes[1 + OCS_MAX_PARAMETERS];
    memset(bytes, 0xFF, sizeof bytes);
    bytes[0] = command->last;
    unsigned highest = ocs_field_value(field, bytes);
    CHECK(field->byte <= command->parameters);
    CHECK(field->min <= field->max && field->max <= highest);
    CHECK_EQUAL(field->mask == 0, field->kind == OCS_FIELD_CONSTANT);
    CHECK(field->kind == OCS_FIELD_NUMBER || (field->start_byte == 0 && field->number == 0));
    for (unsigned gap = 0; gap < 32 && field->gaps >> gap != 0; gap++) {
        CHECK(!(field->gaps >> gap & 1) ||
              (field->kind == OCS_FIELD_SETTING && field->min < gap && gap < field->max));
    }
    if (field->kind == OCS_FIELD_SETTING && field->byte == 0) {
        CHECK_EQUAL(field->max, highest);
        CHECK(command->action != OCS_ACTION_COLUMN_LOW || highest == 15);
    }
    if (field->kind != OCS_FIELD_CONSTANT) {
        for (unsigned byte = 0; byte <= UINT8_MAX; byte += 0x55) {
            bytes[field->byte] = (uint8_t)byte;
            CHECK_EQUAL(ocs_field_bits(field, ocs_field_value(field, bytes)), byte & field->mask);
        }
    }
}

static void test_commands_keep_to_their_types(const ocs_chip *chip) {
    const ocs_field *lowest[OCS_REG_COUNT + 1] = {NULL};
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ocs_command *command = ocs_chip_command(chip, (uint8_t)opcode);
        if (!command) {
            continue;
        }
        REQUIRE(command->first == opcode && ocs_chip_command(chip, command->last) == command);
        for (const ocs_field *field = command->fields; field->kind != OCS_FIELD_END; field++) {
            check_field(command, field);
            lowest[field->reg] = lowest[field->reg] ? lowest[field->reg] : field;
        }
        opcode = command->last;
    }
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        CHECK(ocs_chip_field(chip, reg) == lowest[reg]);
    }
}

static void test_counters_are_just_wide_enough(const ocs_chip *chip) {
    CHECK((chip->column_mask & (chip->column_mask + 1)) == 0);
    CHECK(chip->column_mask / 2 < chip->columns - 1 && chip->columns - 1 <= chip->column_mask);
    CHECK((chip->row_mask & (chip->row_mask + 1)) == 0);
    CHECK(chip->row_mask / 2 < chip->rows - 1 && chip->rows - 1 <= chip->row_mask);
}

static void test_the_ram_layout_fits_the_geometry(const ocs_chip *chip) {
    static const struct {
        unsigned segs, rows, bytes; /* of one address */
    } cells[] = {[OCS_RAM_PAGES] = {1, 8, 1},
                 [OCS_RAM_TWO_PIXEL_COLUMNS] = {2, 1, 1},
                 [OCS_RAM_FOUR_PIXEL_COLUMNS] = {4, 1, 2}};
    REQUIRE(chip->ram_layout != OCS_RAM_UNSTATED);
    CHECK_EQUAL(chip->columns * cells[chip->ram_layout].segs, chip->segs);
    CHECK_EQUAL(chip->rows * cells[chip->ram_layout].rows, chip->coms);
    CHECK_EQUAL(chip->column_bytes, cells[chip->ram_layout].bytes);
}

static void test_only_a_table_of_0_2_0_has_its_layout_inferred(const ocs_chip *chip) {
    ocs_chip own = *chip;
    own.ram_layout = OCS_RAM_UNSTATED;
    CHECK_EQUAL(ocs_chip_ram_layout(&own), chip->ram_layout);
    own.ram_layout = ocs_chip_is_paged(chip) ? OCS_RAM_TWO_PIXEL_COLUMNS : OCS_RAM_PAGES;
    CHECK_EQUAL(ocs_chip_ram_layout(&own), own.ram_layout);
}

static void test_a_panel_family_has_one_size(const ocs_chip *chip) {
    CHECK(chip->panel_family != OCS_PANELS_NONE);
    for (ocs_chip_id id = 0; id < chip->id; id++) {
        const ocs_chip *other = ocs_chip_get(id);
        CHECK(other->panel_family != chip->panel_family ||
              (other->segs == chip->segs && other->coms == chip->coms));
    }
}

static void test_each_gpio_has_two_bits(const ocs_chip *chip) {
    const ocs_field *field = ocs_chip_field(chip, OCS_REG_GPIO);
    CHECK_EQUAL(field ? field->mask : 0, (1u << 2 * chip->gpios) - 1);
}

static void note_registers(uint8_t *seen) {
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        seen[reg] |= controller.reg[reg];
    }
}

static void run_every_command(uint8_t parameter, uint8_t *seen) {
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        ocs_controller_write(&controller, false, (uint8_t)opcode);
        note_registers(seen);
        while (controller.reg[OCS_REG_PARAMETERS_LEFT] > 0) {
            ocs_controller_write(&controller, controller.chip->parameters_are_data, parameter);
            note_registers(seen);
        }
        ocs_controller_write(&controller, false, 0x00); /* enables the SSD1322's gray table */
        note_registers(seen);
    }
    ocs_controller_clock(&controller,
                         UINT64_C(301) * ocs_controller_scan(&controller).frame_clocks);
    note_registers(seen);
}

static void test_a_chip_has_the_registers_that_can_be_set(const ocs_chip *chip) {
    uint8_t seen[OCS_REG_COUNT] = {0};
    ocs_controller_init(&controller, chip);
    memset(controller.ram, 0xFF, sizeof controller.ram);
    ocs_controller_write(&controller, false, 0x5D);
    ocs_controller_read(&controller, true);
    note_registers(seen);
    run_every_command(0xFB, seen); /* all but the bit that locks the chip */
    run_every_command(0xFF, seen);
    run_every_command(0x16, seen); /* the only parameter that locks an SSD1309 */
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (!CHECK_EQUAL(ocs_chip_has_register(chip, reg), seen[reg] != 0)) {
            fprintf(stderr, "    %s %s\n", chip->name, ocs_register_name(reg));
        }
    }
}

/* From docs/rulings.md, "Frame timing" */
static void test_oscillators(const ocs_chip *chip) {
    static const uint32_t khz[OCS_CHIP_COUNT] = {
        [OCS_SSD1322] = 1940, [OCS_SSD1327] = 595, [OCS_SSD1328] = 585,
        [OCS_SSD0323] = 630,  [OCS_SSD1325] = 630, [OCS_SSD1306] = 370,
        [OCS_SH1106] = 360,   [OCS_SSD1309] = 450, [OCS_SSD1315] = 688};
    ocs_controller_init(&controller, chip);
    CHECK_EQUAL(chip->oscillator_hz, 1000 * khz[chip->id]);
    CHECK_EQUAL(ocs_controller_oscillator_hz(&controller), 1000 * khz[chip->id]);
}

static void test_revisions(const ocs_chip *chip) {
    CHECK(ocs_chip_has_revision(chip, OCS_REVISION_DEFAULT));
    CHECK_EQUAL(ocs_chip_has_revision(chip, OCS_REVISION_1_8), chip->id == OCS_SSD1327);
    CHECK_EQUAL(ocs_chip_has_revision(chip, OCS_REVISION_1_8_LOW_VCI), chip->id == OCS_SSD1327);
    CHECK_EQUAL(ocs_chip_has_revision(chip, OCS_REVISION_LOW_VDD), chip->id == OCS_SH1106);
}

/* tR and tF of the datasheets' AC tables */
static void test_slopes(const ocs_chip *chip) {
    bool is_slow = chip->id == OCS_SSD1306 || chip->id == OCS_SSD1309 || chip->id == OCS_SSD1315;
    for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
        for (unsigned is_low = 0; ocs_chip_has_bus(chip, bus) && is_low <= 1; is_low++) {
            ocs_ac_limit limits[OCS_SYMBOL_COUNT];
            ocs_ac_limits(chip, bus, is_low ? OCS_REVISION_LOW_VDD : OCS_REVISION_DEFAULT, limits);
            ocs_time ns = is_low && chip->id == OCS_SH1106 ? 30 : is_slow ? 40 : 15;
            ns = bus == OCS_BUS_I2C ? 300 : ns;
            CHECK_EQUAL(limits[OCS_T_R].time, ns * OCS_NS);
            CHECK_EQUAL(limits[OCS_T_F].time, ns * OCS_NS);
        }
    }
}

static void test_a_bus_that_the_chip_lacks_has_no_cycle(const ocs_chip *chip) {
    for (ocs_bus bus = 0; bus < OCS_BUS_COUNT; bus++) {
        ocs_ac_limit limits[OCS_SYMBOL_COUNT] = {[OCS_T_CYCLE] = {.use = OCS_AC_DRIVEN}};
        ocs_ac_limits(chip, bus, OCS_REVISION_DEFAULT, limits);
        CHECK_EQUAL(limits[OCS_T_CYCLE].use,
                    ocs_chip_has_bus(chip, bus) ? OCS_AC_CHECKED : OCS_AC_ABSENT);
    }
}

int main(void) {
    unsigned rarities = 0;
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        const ocs_chip *chip = ocs_chip_get(id);
        rarities |= 1u << chip->rarity;
        test_commands_keep_to_their_types(chip);
        test_counters_are_just_wide_enough(chip);
        test_a_chip_has_the_registers_that_can_be_set(chip);
        test_the_ram_layout_fits_the_geometry(chip);
        test_only_a_table_of_0_2_0_has_its_layout_inferred(chip);
        test_a_panel_family_has_one_size(chip);
        test_each_gpio_has_two_bits(chip);
        test_oscillators(chip);
        test_revisions(chip);
        test_slopes(chip);
        test_a_bus_that_the_chip_lacks_has_no_cycle(chip);
    }
    CHECK_EQUAL(rarities, (1u << OCS_CHIP_COUNT) - 1);
    return check_result();
}
