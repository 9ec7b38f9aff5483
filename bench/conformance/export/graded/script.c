#include "export/graded/script.h"

#include "lockstep/panel.h"
#include "options/options.h"

#include <assert.h>
#include <stdlib.h>

/* No wait of any chip's power sequence is longer. */
#define SETTLING_TIME (300 * OCS_MS)

static const char hex_digits[] = "0123456789ABCDEF";

void ocs_bytes_add(ocs_bytes *bytes, uint8_t byte) {
    assert(bytes->count < sizeof bytes->at);
    bytes->at[bytes->count++] = byte;
}

static void power_on(ocs_master *master, const ocs_chip *chip) {
    ocs_pins panel_supply = chip->has_charge_pump ? OCS_PIN_VBAT : OCS_PIN_VCC;
    ocs_master_set_pins(master, OCS_PIN_VDD, OCS_PIN_VDD);
    ocs_master_wait(master, SETTLING_TIME);
    ocs_master_reset(master, -1);
    ocs_master_wait(master, SETTLING_TIME);
    ocs_master_set_pins(master, panel_supply, panel_supply);
    ocs_master_wait(master, SETTLING_TIME);
}

static bool add_bench(ocs_script *script, ocs_bus bus) {
    const ocs_options options = {.chip = script->chip,
                                 .has_bus = true,
                                 .bus = bus,
                                 .has_address = bus == OCS_BUS_I2C,
                                 .sa0 = script->setup->sa0,
                                 .strict = true};
    ocs_setup setup;
    if (!ocs_options_setup(&options, &setup, script->error)) {
        return false;
    }
    setup.supplies_off = OCS_PIN_SUPPLIES;
    ocs_session *session = ocs_session_open(&setup, script->error);
    if (session == NULL) {
        return false;
    }
    ocs_master *master = ocs_master_open(session);
    if (master == NULL) {
        ocs_session_close(session);
        return ocs_fail_memory(script->error);
    }
    script->benches[script->bench_count].session = session;
    script->benches[script->bench_count++].master = master;
    power_on(master, script->chip);
    return true;
}

ocs_script *ocs_script_open(const ocs_script_setup *setup, ocs_error *error) {
    ocs_script *script = calloc(1, sizeof *script);
    if (script == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    script->setup = setup;
    script->chip = setup->chip;
    script->error = error;
    script->steps = json_array();
    script->stated.width = setup->chip->segs;
    script->stated.height = setup->chip->coms;
    script->stated.max_level = setup->chip->max_level;
    if ((!setup->is_i2c_only && !add_bench(script, OCS_BUS_SPI4)) ||
        (ocs_chip_has_bus(setup->chip, OCS_BUS_I2C) && !add_bench(script, OCS_BUS_I2C))) {
        ocs_script_close(script);
        return NULL;
    }
    return script;
}

void ocs_script_close(ocs_script *script) {
    for (size_t i = 0; i < script->bench_count; i++) {
        ocs_master_close(script->benches[i].master);
        ocs_session_close(script->benches[i].session);
    }
    json_decref(script->steps);
    free(script);
}

/* `status` is that of a Jansson call, which also fails when it is given NULL. */
static void note_status(ocs_script *script, int status) {
    if (status != 0) {
        ocs_fail_memory(script->error);
        script->verdict = OCS_VERDICT_UNUSABLE;
    }
}

static json_t *add_step(ocs_script *script) {
    json_t *step = json_object();
    int status = json_array_append_new(script->steps, step);
    note_status(script, status);
    return status == 0 ? step : NULL;
}

/* `lead` goes before the bytes, and may be empty. */
static json_t *bytes_json(const char *lead, const uint8_t *bytes, size_t count) {
    char *text = malloc(2 * count + 1);
    if (text == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        text[2 * i] = hex_digits[bytes[i] >> 4];
        text[2 * i + 1] = hex_digits[bytes[i] & 15];
    }
    text[2 * count] = '\0';
    json_t *string = json_sprintf("%s%s", lead, text);
    free(text);
    return string;
}

/* The I2C bench is the last. */
static void transfer(ocs_script *script, json_t *step, uint8_t address, const ocs_bytes *bytes,
                     bool stop) {
    uint8_t address_byte = (uint8_t)(address << 1);
    ocs_master_i2c(script->benches[script->bench_count - 1].master, address_byte, bytes->at,
                   bytes->count, stop);
    const char lead[] = {hex_digits[address_byte >> 4], hex_digits[address_byte & 15], '\0'};
    note_status(script,
                json_object_set_new(step, "i2c", bytes_json(lead, bytes->at, bytes->count)));
    if (!stop) {
        note_status(script, json_object_set_new(step, "stop", json_false()));
    }
}

void ocs_script_transfer(ocs_script *script, uint8_t address, const ocs_bytes *bytes, bool stop) {
    assert(script->setup->is_i2c_only);
    transfer(script, add_step(script), address, bytes, stop);
}

void ocs_script_write(ocs_script *script, bool is_data, const uint8_t *bytes, size_t count) {
    json_t *step = add_step(script);
    if (!script->setup->is_i2c_only) {
        ocs_master_write(script->benches[0].master, is_data, bytes, count, 1);
        note_status(script, json_object_set_new(step, "dc", json_integer(is_data)));
        note_status(script, json_object_set_new(step, "write", bytes_json("", bytes, count)));
    }
    if (ocs_chip_has_bus(script->chip, OCS_BUS_I2C)) {
        ocs_bytes framed = {1, {is_data ? OCS_CONTROL_DATA : 0}};
        for (size_t i = 0; i < count; i++) {
            ocs_bytes_add(&framed, bytes[i]);
        }
        transfer(script, step, OCS_GRADED_ADDRESS + script->setup->sa0, &framed, true);
    }
}

static json_t *rows_json(const ocs_image *image) {
    json_t *rows = json_array();
    char text[OCS_MAX_SEGS];
    for (unsigned y = 0; y < image->height; y++) {
        for (unsigned x = 0; x < image->width; x++) {
            text[x] = hex_digits[image->levels[y * image->width + x]];
        }
        if (json_array_append_new(rows, json_stringn(text, image->width)) != 0) {
            json_decref(rows);
            return NULL;
        }
    }
    return rows;
}

static void judge_findings(ocs_script *script, const ocs_session *session) {
    const ocs_findings *findings = ocs_session_findings(session);
    ocs_verdict verdict = ocs_session_verdict(session);
    if (script->verdict != OCS_VERDICT_PASS) {
        return;
    }
    if (verdict == OCS_VERDICT_UNUSABLE) {
        note_status(script, -1);
    } else if (findings->count > 0) {
        const ocs_finding_group *group = ocs_findings_failure(findings, true);
        group = group != NULL ? group : &findings->groups[0];
        ocs_fail(script->error, "%s: %s", ocs_rule_get(group->rule)->name, group->message);
        script->verdict = verdict == OCS_VERDICT_PASS ? OCS_VERDICT_FAIL : verdict;
    }
}

/* Checks every bench against the stated picture, and puts what they show into `object`. */
static void look(ocs_script *script, json_t *object) {
    for (size_t i = 0; i < script->bench_count; i++) {
        ocs_session *session = script->benches[i].session;
        ocs_session_image(session, OCS_VIEW_FRAME, &script->frame);
        judge_findings(script, session);
        script->picture = script->frame;
        ocs_panel_show(&script->setup->pins, &script->picture);
        ocs_image_difference difference = ocs_image_compare(&script->picture, &script->stated);
        if (difference.pixels > 0 && script->verdict == OCS_VERDICT_PASS) {
            ocs_fail(script->error, "%u pixels are not as stated, the first at SEG%u in row %u",
                     difference.pixels, difference.first_x, difference.first_y);
            script->verdict = OCS_VERDICT_FAIL;
        }
    }
    script->picture = script->frame;
    ocs_panel_show(&script->setup->glass, &script->picture);
    note_status(script, json_object_set_new(object, "picture", rows_json(&script->picture)));
    note_status(script, json_object_set_new(object, "frame", rows_json(&script->frame)));
}

void ocs_script_check(ocs_script *script) {
    look(script, add_step(script));
}

ocs_verdict ocs_script_finish(ocs_script *script, json_t *object) {
    for (size_t i = 0; i < script->bench_count; i++) {
        ocs_master_wait(script->benches[i].master, SETTLING_TIME);
        ocs_session_finish(script->benches[i].session);
    }
    note_status(script, json_object_set(object, "steps", script->steps));
    look(script, object);
    return script->verdict;
}
