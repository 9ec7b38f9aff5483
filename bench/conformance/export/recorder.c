#include "export/recorder.h"

#include "export/runs.h"
#include "export/state.h"
#include "support/outfile.h"

#include <stdlib.h>
#include <string.h>

#define SCHEMA_VERSION 1
/* A longer stream of bytes goes on in a step of its own. */
#define STEP_TEXT_SIZE 4096

typedef struct open_case {
    ocs_session *session;
    const char *name; /* NULL until the case begins */
    size_t steps;
    bool checked; /* the last step is a state */

    ocs_runs bytes; /* the words that are not yet in a step, all of one kind */
    bool is_data, is_read;
    uint64_t clocks; /* CLK periods accounted for */
    bool display_on;
} open_case;

struct ocs_export {
    ocs_outfile *file;
    FILE *out;
    const char *path;
    uint64_t cases;
    bool out_of_memory;
    open_case now;
    char step_text[STEP_TEXT_SIZE + OCS_RUNS_SLACK];
};

/* Writes `lead` and then `value`, which it frees. */
static void put(ocs_export *export, const char *lead, json_t *value) {
    export->out_of_memory |= value == NULL;
    fputs(lead, export->out);
    json_dumpf(value, export->out, JSON_COMPACT | JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
    json_decref(value);
}

/* File names and comments may be in any code page; JSON must be Unicode. */
static json_t *lenient_string(const char *text) {
    json_t *string = json_string(text);
    char *ascii = string == NULL ? strdup(text) : NULL;
    if (ascii != NULL) {
        for (char *c = ascii; *c != '\0'; c++) {
            if ((unsigned char)*c > 127) {
                *c = '?';
            }
        }
        string = json_string(ascii);
        free(ascii);
    }
    return string;
}

static void put_step(ocs_export *export, json_t *step) {
    put(export, export->now.steps++ == 0 ? "\n " : ",\n ", step);
    export->now.checked = false;
}

static void flush_bytes(ocs_export *export) {
    open_case *now = &export->now;
    if (now->bytes.count > 0) {
        put_step(export, json_pack("{siss}", "dc", now->is_data, now->is_read ? "read" : "write",
                                   ocs_runs_end(&now->bytes)));
    }
}

/* CLK changes nothing while the display is off. */
static void note_clocks(ocs_export *export) {
    open_case *now = &export->now;
    const ocs_model *model = ocs_session_model(now->session);
    if (now->display_on && model->clocks != now->clocks) {
        flush_bytes(export);
        put_step(export, json_pack("{sI}", "clocks", (json_int_t)(model->clocks - now->clocks)));
    }
    now->clocks = model->clocks;
    now->display_on = model->controller.reg[OCS_REG_DISPLAY_ON];
}

static void note_word(ocs_export *export, ocs_word word) {
    open_case *now = &export->now;
    if (word.is_data != now->is_data || word.is_read != now->is_read ||
        now->bytes.length >= STEP_TEXT_SIZE) {
        flush_bytes(export);
    }
    now->is_data = word.is_data;
    now->is_read = word.is_read;
    ocs_runs_add(&now->bytes, word.byte);
}

static void on_event(void *context, const ocs_session *session, unsigned events) {
    ocs_export *export = context;
    if (export->now.name == NULL) {
        return;
    }
    note_clocks(export);
    if (events & OCS_EVENT_RESET) {
        flush_bytes(export);
        put_step(export, json_pack("{sb}", "reset", true));
    }
    if (events & OCS_EVENT_WORD) {
        note_word(export, ocs_session_model(session)->controller.word);
    }
}

/* Brings the steps up to the present. */
static void catch_up(ocs_export *export) {
    ocs_session_advance(export->now.session, ocs_session_time(export->now.session));
    note_clocks(export);
    flush_bytes(export);
}

ocs_export *ocs_export_open(const char *path, ocs_error *error) {
    ocs_export *export = calloc(1, sizeof *export);
    if (export == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    export->file = ocs_outfile_open(path, error);
    if (export->file == NULL) {
        free(export);
        return NULL;
    }
    export->out = ocs_outfile_stream(export->file);
    export->path = path;
    put(export, "{\"format\":\"oledcosim-cases\",\"version\":", json_integer(SCHEMA_VERSION));
    put(export, ",\n\"chips\":", ocs_chips_json());
    fputs(",\n\"cases\":[", export->out);
    return export;
}

bool ocs_export_commit(ocs_export *export, ocs_error *error) {
    fputs("\n]}\n", export->out);
    bool committed = ocs_outfile_commit(export->file, error);
    free(export);
    return committed;
}

void ocs_export_discard(ocs_export *export) {
    if (export->now.session != NULL) {
        ocs_session_close(export->now.session);
    }
    ocs_outfile_discard(export->file);
    free(export);
}

ocs_session *ocs_case_open(ocs_export *export, const ocs_setup *setup, ocs_error *error) {
    ocs_session *session = ocs_session_open(setup, error);
    if (session != NULL) {
        export->now = (open_case){session, .bytes = {.text = export->step_text, .digits = 2}};
        ocs_session_observe(session, (ocs_observer){export, .event = on_event});
    }
    return session;
}

void ocs_case_begin(ocs_export *export, const char *name, const char *pins) {
    open_case *now = &export->now;
    put(export, export->cases++ == 0 ? "\n{\"name\":" : ",\n{\"name\":", lenient_string(name));
    put(export, ",\"chip\":", json_string(ocs_session_setup(now->session)->model.chip->name));
    if (pins != NULL) {
        put(export, ",\"source\":", lenient_string(pins));
    }
    put(export, ",\n\"before\":", ocs_state_json(now->session, false));
    fputs(",\n\"steps\":[", export->out);
    now->name = name;
    note_clocks(export);
}

void ocs_case_check(ocs_export *export) {
    catch_up(export);
    if (!export->now.checked) {
        put_step(export, json_pack("{so}", "check", ocs_state_json(export->now.session, true)));
        export->now.checked = true;
    }
}

/* The errors and warnings that were not waived, each rule once. */
static json_t *rules_json(const ocs_findings *findings) {
    bool listed[OCS_RULE_COUNT] = {false};
    json_t *rules = json_array();
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (group->severity == OCS_NOTE || group->excuse == OCS_EXCUSE_ALLOWED ||
            listed[group->rule]) {
            continue;
        }
        listed[group->rule] = true;
        if (json_array_append_new(rules, json_string(ocs_rule_get(group->rule)->name)) != 0) {
            json_decref(rules);
            return NULL;
        }
    }
    return rules;
}

static void explain(const open_case *now, ocs_error *error) {
    const ocs_finding_group *group =
        ocs_findings_failure(ocs_session_findings(now->session), false);
    if (group != NULL) {
        ocs_fail(error, "%s: %s", ocs_rule_get(group->rule)->name, group->message);
        ocs_fail_at(error, now->name, group->line);
    }
}

ocs_verdict ocs_case_end(ocs_export *export, bool judged, ocs_error *error) {
    open_case *now = &export->now;
    catch_up(export);
    put(export, "],\n\"after\":", ocs_state_json(now->session, true));
    put(export, ",\n\"rules\":", rules_json(ocs_session_findings(now->session)));
    fputc('}', export->out);

    ocs_verdict verdict = ocs_session_verdict(now->session);
    if (verdict == OCS_VERDICT_FAIL && !judged) {
        verdict = OCS_VERDICT_PASS;
    }
    if (export->out_of_memory || verdict == OCS_VERDICT_UNUSABLE) {
        ocs_fail_memory(error);
        verdict = OCS_VERDICT_UNUSABLE;
    } else if (fflush(export->out) != 0 || ferror(export->out)) {
        ocs_fail_errno(error, export->path);
        verdict = OCS_VERDICT_UNUSABLE;
    } else if (verdict != OCS_VERDICT_PASS) {
        explain(now, error);
    }
    ocs_session_close(now->session);
    now->session = NULL;
    return verdict;
}
