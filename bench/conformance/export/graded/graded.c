#include "export/graded/graded.h"

#include "export/graded/cases.h"
#include "lockstep/panel.h"
#include "support/outfile.h"
#include "support/progress.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define SCHEMA_VERSION 1
#define MAX_CASES 128

static const ocs_graded_case *const tables[] = {ocs_addressing_cases, ocs_display_cases,
                                                ocs_gray_cases, ocs_setting_cases, ocs_i2c_cases};

typedef struct chosen_case {
    const ocs_graded_case *row;
    const char *rests_on; /* NULL where the datasheet settles it */
    bool needs[MAX_CASES];
    ocs_image picture;
} chosen_case;

typedef struct graded_set {
    ocs_script_setup setup;
    chosen_case cases[MAX_CASES];
    size_t count;
} graded_set;

static bool includes(unsigned chips, const ocs_chip *chip) {
    return (chips >> chip->id) & 1u;
}

static const char *basis_of(const ocs_graded_case *row, const ocs_chip *chip) {
    for (size_t i = 0; i < OCS_COUNT_OF(row->rests_on); i++) {
        if (includes(row->rests_on[i].chips, chip)) {
            return row->rests_on[i].entry;
        }
    }
    return NULL;
}

/* Appends the chip's cases that its datasheet settles, or those that it does not. */
static void choose(graded_set *set, bool are_settled) {
    const ocs_chip *chip = set->setup.chip;
    for (size_t i = 0; i < OCS_COUNT_OF(tables); i++) {
        for (const ocs_graded_case *row = tables[i]; row->name != NULL; row++) {
            const char *basis = basis_of(row, chip);
            if (includes(row->chips, chip) && (basis == NULL) == are_settled) {
                assert(set->count < MAX_CASES);
                set->cases[set->count].row = row;
                set->cases[set->count++].rests_on = basis;
            }
        }
    }
}

/* Marks the case of that name, and all that it needs, as needs of the case at `index`. */
static void add_need(graded_set *set, size_t index, const char *name) {
    for (size_t needed = 0; name != NULL && needed < set->count; needed++) {
        if (needed != index && strcmp(set->cases[needed].row->name, name) == 0) {
            set->cases[index].needs[needed] = true;
            for (size_t i = 0; i < needed; i++) {
                set->cases[index].needs[i] |= set->cases[needed].needs[i];
            }
        }
    }
}

static json_t *needs_json(graded_set *set, size_t index) {
    const ocs_graded_case *row = set->cases[index].row;
    add_need(set, index, set->cases[0].row->name);
    if (row->positions) {
        add_need(set, index, ocs_chip_is_paged(set->setup.chip) ? "column-address" : "row-window");
    }
    for (size_t i = 0; i < OCS_COUNT_OF(row->needs); i++) {
        add_need(set, index, row->needs[i]);
    }
    json_t *names = json_array();
    for (size_t i = 0; i < set->count; i++) {
        if (set->cases[index].needs[i] &&
            json_array_append_new(names, json_string(set->cases[i].row->name)) != 0) {
            json_decref(names);
            return NULL;
        }
    }
    return names;
}

/* All of a case but its traffic and pictures. */
static json_t *heading_json(graded_set *set, size_t index) {
    const chosen_case *chosen = &set->cases[index];
    const ocs_graded_case *row = chosen->row;
    char source[128];
    ocs_cite(set->setup.chip, row->topic, source, sizeof source);
    return json_pack("{ss ss ss ss? so sb si}", "name", row->name, "tests", row->tests, "source",
                     source, "rests_on", chosen->rests_on, "needs", needs_json(set, index),
                     "i2c_only", row->is_i2c_only, "sa0", row->sa0);
}

static ocs_verdict play(graded_set *set, chosen_case *chosen, json_t *object, ocs_error *error) {
    const ocs_graded_case *row = chosen->row;
    set->setup.is_i2c_only = row->is_i2c_only;
    set->setup.sa0 = row->sa0;
    ocs_script *script = ocs_script_open(&set->setup, error);
    if (script == NULL) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_send_power_up(script);
    if (row->play != NULL) {
        row->play(script);
    } else {
        ocs_play_setting(script, row->setting);
    }
    OCS_SEND(script, 0xAF);
    ocs_verdict verdict = ocs_script_finish(script, object);
    if (verdict != OCS_VERDICT_PASS) {
        ocs_fail_at(error, row->name, 0);
    }
    chosen->picture = script->picture;
    ocs_script_close(script);
    return verdict;
}

static ocs_verdict play_all(graded_set *set, json_t *cases, ocs_error *error) {
    ocs_progress progress = ocs_progress_begin("Exporting");
    ocs_verdict verdict = OCS_VERDICT_PASS;
    for (size_t i = 0; i < set->count && verdict == OCS_VERDICT_PASS; i++) {
        ocs_progress_update(&progress, (double)i / (double)set->count);
        json_t *object = heading_json(set, i);
        if (json_array_append_new(cases, object) == 0) {
            verdict = play(set, &set->cases[i], object, error);
        } else {
            ocs_fail_memory(error);
            verdict = OCS_VERDICT_UNUSABLE;
        }
    }
    ocs_progress_clear(&progress);
    return verdict;
}

static json_t *pins_json(const uint16_t *pins, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        if (json_array_append_new(list, json_integer(pins[i])) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

/* With no cases yet. */
static json_t *document_json(const ocs_script_setup *setup) {
    const ocs_panel *glass = &setup->glass;
    return json_pack("{ss si ss si s{si si so so} s[]}", "format", "oledcosim-graded", "version",
                     SCHEMA_VERSION, "chip", setup->chip->name, "max_level", setup->chip->max_level,
                     "glass", "width", glass->width, "height", glass->height, "seg",
                     pins_json(glass->seg, glass->width), "com",
                     pins_json(glass->com, glass->height), "cases");
}

static bool save_pictures(const graded_set *set, const ocs_graded_request *request,
                          ocs_error *error) {
    bool is_fine = ocs_make_folder(request->pictures, error);
    for (size_t i = 0; is_fine && i < set->count; i++) {
        char *path = NULL;
        if (asprintf(&path, "%s/%s.png", request->pictures, set->cases[i].row->name) < 0) {
            return ocs_fail_memory(error);
        }
        is_fine = ocs_claim_output(request->claims, path, "pictures", error) &&
                  ocs_image_save(&set->cases[i].picture, path, error);
        free(path);
    }
    return is_fine;
}

static ocs_verdict write_set(graded_set *set, const ocs_graded_request *request, FILE *out,
                             ocs_error *error) {
    json_t *document = document_json(&set->setup);
    ocs_verdict verdict = play_all(set, json_object_get(document, "cases"), error);
    if (verdict == OCS_VERDICT_PASS && request->pictures && !save_pictures(set, request, error)) {
        verdict = OCS_VERDICT_UNUSABLE;
    }
    /* Indented, each row of a picture has a line, so that the file itself shows the pictures. */
    if (verdict == OCS_VERDICT_PASS &&
        (json_dumpf(document, out, JSON_INDENT(1)) != 0 || fputc('\n', out) == EOF)) {
        ocs_fail_errno(error, request->path);
        verdict = OCS_VERDICT_UNUSABLE;
    }
    json_decref(document);
    return verdict;
}

static bool prepare(graded_set *set, const ocs_graded_request *request, ocs_error *error) {
    const ocs_dialect *dialect = ocs_dialect_of(request->chip);
    set->setup.chip = request->chip;
    if (!ocs_panel_parse(dialect->pins, request->chip, &set->setup.pins, error) ||
        !ocs_panel_parse(dialect->glass, request->chip, &set->setup.glass, error)) {
        return false;
    }
    if (request->is_rotated) {
        ocs_panel_turn(&set->setup.glass);
    }
    choose(set, true);
    choose(set, false);
    return set->count > 0 || ocs_fail(error, "the %s has no graded cases", request->chip->name);
}

ocs_verdict ocs_export_graded(const ocs_graded_request *request, ocs_error *error) {
    graded_set *set = calloc(1, sizeof *set);
    if (set == NULL) {
        ocs_fail_memory(error);
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_outfile *file =
        prepare(set, request, error) ? ocs_outfile_open(request->path, error) : NULL;
    ocs_verdict verdict = file != NULL ? write_set(set, request, ocs_outfile_stream(file), error)
                                       : OCS_VERDICT_UNUSABLE;
    free(set);
    if (verdict != OCS_VERDICT_PASS) {
        ocs_outfile_discard(file);
        return verdict;
    }
    return ocs_outfile_commit(file, error) ? OCS_VERDICT_PASS : OCS_VERDICT_UNUSABLE;
}
