/* Graded cases on I2C framing. All other cases use only its plainest form: the address, a control
 * byte of 00h and one command, or of 40h and at most 132 bytes of data. */
#include "export/graded/cases.h"

/* What draws one mark on a dark glass. */
typedef struct payload {
    ocs_ram_area area;
    ocs_bytes commands, data;
} payload;

static void prepare(ocs_script *script, payload *mark) {
    ocs_send_ram(script);
    *mark = (payload){.area = ocs_state_mark(script, 37, 24)};
    ocs_add_position(script, mark->area, &mark->commands);
    ocs_add_area(script, mark->area, false, &mark->data);
}

/* One control byte, with Co clear, for all the bytes. */
static void add_stream(ocs_bytes *transfer, uint8_t control, const ocs_bytes *bytes) {
    ocs_bytes_add(transfer, control);
    for (size_t i = 0; i < bytes->count; i++) {
        ocs_bytes_add(transfer, bytes->at[i]);
    }
}

/* A control byte, with Co set, for each byte. */
static void add_pairs(ocs_bytes *transfer, uint8_t control, const ocs_bytes *bytes) {
    for (size_t i = 0; i < bytes->count; i++) {
        ocs_bytes_add(transfer, OCS_CONTROL_CO | control);
        ocs_bytes_add(transfer, bytes->at[i]);
    }
}

static void send_and_empty(ocs_script *script, ocs_bytes *transfer, bool stop) {
    ocs_script_transfer(script, OCS_GRADED_ADDRESS, transfer, stop);
    transfer->count = 0;
}

static void command_stream(ocs_script *script) {
    payload mark;
    prepare(script, &mark);
    ocs_script_write(script, false, mark.commands.at, mark.commands.count);
    ocs_send_data(script, &mark.data);
}

static void data_stream(ocs_script *script) {
    if (ocs_chip_is_paged(script->chip)) {
        OCS_SEND(script, 0x20, 0x00);
    }
    ocs_state_scene(script);
    ocs_bytes ram = {0};
    ocs_add_area(script, ocs_all_of_ram(script), false, &ram);
    ocs_script_write(script, true, ram.at, ram.count);
}

static void command_pairs(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0};
    prepare(script, &mark);
    add_pairs(&transfer, 0, &mark.commands);
    send_and_empty(script, &transfer, true);
    ocs_send_data(script, &mark.data);
}

static void data_pairs(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0};
    prepare(script, &mark);
    ocs_send_position(script, mark.area);
    add_pairs(&transfer, OCS_CONTROL_DATA, &mark.data);
    send_and_empty(script, &transfer, true);
}

static void parameter_pairs(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0};
    prepare(script, &mark);
    ocs_send_position(script, mark.area);
    /* As a command, this contrast would choose page 6. */
    const ocs_bytes contrast = {2, {0x81, 0xB6}};
    add_pairs(&transfer, 0, &contrast);
    send_and_empty(script, &transfer, true);
    ocs_send_data(script, &mark.data);
}

static void commands_then_data(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0};
    prepare(script, &mark);
    add_pairs(&transfer, 0, &mark.commands);
    add_stream(&transfer, OCS_CONTROL_DATA, &mark.data);
    send_and_empty(script, &transfer, true);
}

static void data_then_commands(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0}, next = {0};
    prepare(script, &mark);
    ocs_ram_area second = ocs_state_mark(script, 5, 48);
    ocs_add_position(script, second, &next);
    ocs_send_position(script, mark.area);
    add_pairs(&transfer, OCS_CONTROL_DATA, &mark.data);
    add_stream(&transfer, 0, &next);
    send_and_empty(script, &transfer, true);
    ocs_send_area(script, second);
}

static void repeated_start(ocs_script *script) {
    payload mark;
    ocs_bytes transfer = {0};
    prepare(script, &mark);
    add_stream(&transfer, 0, &mark.commands);
    send_and_empty(script, &transfer, false);
    ocs_send_data(script, &mark.data);
}

/* Puts data for another address between the mark's position and its data. */
static void pass_over(ocs_script *script, uint8_t address) {
    payload mark;
    prepare(script, &mark);
    ocs_send_position(script, mark.area);
    const ocs_bytes stray = {4, {OCS_CONTROL_DATA, 0xFF, 0xFF, 0xFF}};
    ocs_script_transfer(script, address, &stray, true);
    ocs_send_data(script, &mark.data);
}

static void other_address(ocs_script *script) {
    pass_over(script, 0x68);
}

static void sa0_low(ocs_script *script) {
    pass_over(script, OCS_GRADED_ADDRESS + 1);
}

static void sa0_high(ocs_script *script) {
    pass_over(script, OCS_GRADED_ADDRESS);
}

static void split_parameters(ocs_script *script) {
    payload mark;
    prepare(script, &mark);
    const uint8_t contrast[] = {0x81, 0xB6};
    for (size_t i = 0; i < mark.commands.count; i++) {
        ocs_script_write(script, false, &mark.commands.at[i], 1);
    }
    /* A paged chip's position has no parameter, so the contrast stands in for one. */
    for (size_t i = 0; i < sizeof contrast && ocs_chip_is_paged(script->chip); i++) {
        ocs_script_write(script, false, &contrast[i], 1);
    }
    ocs_send_data(script, &mark.data);
}

// clang-format off
#define I2C_CHIPS (OCS_PAGED_CHIPS | OCS_CHIP(SSD1327))
#define FRAMING(name, chips, tests) \
    name, chips, OCS_TOPIC_I2C, tests, .positions = true, .is_i2c_only = true

const ocs_graded_case ocs_i2c_cases[] = {
    {FRAMING("i2c-command-stream", I2C_CHIPS,
             "After a control byte of 00h, one transfer may hold several commands."),
     .play = command_stream},
    {"i2c-data-stream", OCS_SSD1306_KIND | OCS_CHIP(SSD1327), OCS_TOPIC_I2C,
     "After a control byte of 40h, one transfer may hold all of RAM.",
     .play = data_stream, .needs = {"horizontal-mode"}, .is_i2c_only = true},
    {FRAMING("i2c-command-pairs", I2C_CHIPS,
             "A control byte of 80h covers one command byte, and another control byte follows."),
     .play = command_pairs},
    {FRAMING("i2c-data-pairs", I2C_CHIPS,
             "A control byte of C0h covers one data byte, and another control byte follows."),
     .play = data_pairs},
    /* The SSD1327's position has parameters already. */
    {FRAMING("i2c-parameter-pairs", OCS_PAGED_CHIPS,
             "A command waits for its parameter across a control byte of 80h."),
     .play = parameter_pairs, .needs = {"i2c-command-pairs", "contrast"}},
    {FRAMING("i2c-commands-then-data", I2C_CHIPS,
             "One transfer may hold commands after 80h, and then a stream of data after 40h."),
     .play = commands_then_data, .needs = {"i2c-command-pairs"}},
    {FRAMING("i2c-data-then-commands", I2C_CHIPS,
             "One transfer may hold data after C0h, and then a stream of commands after 00h."),
     .play = data_then_commands, .needs = {"i2c-data-pairs", "i2c-command-stream"}},
    {FRAMING("i2c-other-address", I2C_CHIPS,
             "A transfer to another device's address changes nothing."),
     .play = other_address},
    {FRAMING("i2c-sa0-low", I2C_CHIPS,
             "With SA0 low, a transfer to 3Dh changes nothing."),
     .play = sa0_low, .needs = {"i2c-other-address"}},
    {FRAMING("i2c-sa0-high", I2C_CHIPS,
             "With SA0 high, the address is 3Dh in place of 3Ch."),
     .play = sa0_high, .needs = {"i2c-sa0-low"}, .sa0 = true},
    {FRAMING("i2c-repeated-start", I2C_CHIPS,
             "A repeated START ends a stream as a STOP does, so a control byte follows the "
             "address."),
     .play = repeated_start, .needs = {"i2c-command-stream"},
     .rests_on = {{I2C_CHIPS, "assumptions \"Buses\""}}},
    {FRAMING("i2c-split-parameters", I2C_CHIPS,
             "A command waits for its parameters across STOP and START."),
     .play = split_parameters, .needs = {"contrast"},
     .rests_on = {{I2C_CHIPS, "ruling \"Parameters\""}}},
    {0},
};
// clang-format on
