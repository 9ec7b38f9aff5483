#include "export/state.h"

#include "export/runs.h"
#include "vector/statement.h"

#include <stdlib.h>

typedef struct scratch {
    ocs_image image;
    char text[OCS_MAX_PIXELS + OCS_RUNS_SLACK];
} scratch;

/* Takes `value` over. Once anything has failed, frees both and returns NULL. */
static json_t *with(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

json_t *ocs_chips_json(void) {
    json_t *chips = json_object();
    for (ocs_chip_id id = 0; id < OCS_CHIP_COUNT; id++) {
        const ocs_chip *chip = ocs_chip_get(id);
        chips = with(chips, chip->name,
                     json_pack("{sisisi}", "segs", chip->segs, "coms", chip->coms, "max_level",
                               chip->max_level));
    }
    return chips;
}

static json_t *registers_json(const ocs_chip *chip, const uint8_t *values) {
    json_t *registers = json_object();
    for (ocs_register reg = 0; reg < OCS_REG_COUNT; reg++) {
        if (ocs_chip_has_register(chip, reg)) {
            registers = with(registers, ocs_register_name(reg), json_integer(values[reg]));
        }
    }
    return registers;
}

static json_t *coded(scratch *work, const uint8_t *items, size_t count, unsigned digits) {
    ocs_runs runs = {.text = work->text, .digits = digits};
    for (size_t i = 0; i < count; i++) {
        ocs_runs_add(&runs, items[i]);
    }
    return json_string(ocs_runs_end(&runs));
}

static json_t *ram_json(scratch *work, const ocs_chip *chip, const uint8_t *ram) {
    ocs_runs runs = {.text = work->text, .digits = 1};
    for (unsigned row = 0; row < chip->coms; row++) {
        for (unsigned seg = 0; seg < chip->segs; seg++) {
            ocs_runs_add(&runs, ocs_ram_level(chip, ram, seg, row));
        }
    }
    return json_string(ocs_runs_end(&runs));
}

static json_t *pins_json(const ocs_chip *chip, ocs_scan scan) {
    json_t *pins = json_object();
    if (chip->has_fr) {
        pins = with(pins, ocs_output_names[0], json_string(scan.fr ? "1" : "0"));
    }
    for (unsigned pin = 0; pin < chip->gpios; pin++) {
        const char *level = (scan.gpio_level >> pin) & 1 ? "1" : "0";
        pins = with(pins, ocs_output_names[1 + pin],
                    json_string((scan.gpio_driven >> pin) & 1 ? level : "z"));
    }
    return pins;
}

json_t *ocs_state_json(ocs_session *session, bool with_outputs) {
    scratch *work = malloc(sizeof *work);
    if (work == NULL) {
        return NULL;
    }
    const ocs_controller *controller = &ocs_session_model(session)->controller;
    const ocs_chip *chip = controller->chip;
    ocs_session_image(session, OCS_VIEW_FRAME, &work->image);

    json_t *state = json_object();
    state = with(state, "registers", registers_json(chip, ocs_session_registers(session)));
    if (chip->stages_gray_table) {
        state = with(state, "staged_gray",
                     coded(work, controller->staged_gray, sizeof controller->staged_gray, 2));
    }
    state = with(state, "ram", ram_json(work, chip, ocs_session_ram(session)));
    if (with_outputs) {
        ocs_scan scan = ocs_session_scan(session);
        size_t pixels = (size_t)chip->segs * chip->coms;
        state = with(state, "frame", coded(work, work->image.levels, pixels, 1));
        state = with(state, "frame_clocks", json_integer(scan.frame_clocks));
        state = with(state, "current", json_integer(scan.current));
        state = with(state, "pins", pins_json(chip, scan));
    }
    free(work);
    return state;
}
