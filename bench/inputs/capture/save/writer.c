#include "capture/save/writer.h"

#include "support/outfile.h"
#include "vector/player.h"

#include <stdlib.h>
#include <string.h>

#define COMMENT_COLUMN 27

struct ocs_vector_writer {
    const char *path;
    const char *original; /* what the traffic is called: "capture" or "run" */
    ocs_outfile *file;
    FILE *out;
    ocs_bus bus;
    ocs_session *session;
    ocs_player *player;
    bool has_failed;
    ocs_error failure;

    ocs_time lead; /* of the vector's clock over the capture's, where the capture was too fast */
    bool is_overridden[OCS_SYMBOL_COUNT];
    ocs_time override[OCS_SYMBOL_COUNT];
    ocs_image frames[2];
};

/* A vector starts from power-up, unless the capture is late. */
static ocs_source source_of_vector(const ocs_setup *capture) {
    unsigned hides = capture->model.source.hides;
    if (!capture->begins_late) {
        return (ocs_source){OCS_SOURCE_SCRIPT, hides & OCS_HIDES_TIMES};
    }
    return (ocs_source){OCS_SOURCE_CAPTURE, hides | OCS_HIDES_ACKNOWLEDGE};
}

ocs_vector_writer *ocs_writer_open(const char *path, const ocs_setup *setup, ocs_error *error) {
    ocs_vector_writer *writer = calloc(1, sizeof *writer);
    if (writer == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    ocs_setup own = *setup;
    own.engine = OCS_ENGINE_REF;
    own.model.source = source_of_vector(setup);
    own.model.sample_period = 0;
    own.model.shown_rails = 0;
    own.model.pull_up_ohms = own.model.bus_femtofarads = 0;
    own.waivers = NULL;
    own.skews = (ocs_skews){0};
    own.injection_count = 0;
    writer->path = path;
    writer->original = setup->model.source.kind == OCS_SOURCE_HOST ? "run" : "capture";
    writer->bus = own.model.bus;
    if ((writer->file = ocs_outfile_open(path, error)) == NULL ||
        (writer->session = ocs_session_open(&own, error)) == NULL ||
        ((writer->player = ocs_player_open(writer->session, path)) == NULL &&
         !ocs_fail_memory(error))) {
        ocs_writer_discard(writer);
        return NULL;
    }
    writer->out = ocs_outfile_stream(writer->file);
    ocs_header_print(writer->out, &own);
    return writer;
}

void ocs_writer_discard(ocs_vector_writer *writer) {
    if (writer == NULL) {
        return;
    }
    if (writer->player != NULL) {
        ocs_player_close(writer->player);
    }
    if (writer->session != NULL) {
        ocs_session_close(writer->session);
    }
    ocs_outfile_discard(writer->file);
    free(writer);
}

static void print_with_comment(ocs_vector_writer *writer, const ocs_statement *statement,
                               const char *comment) {
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    if (line != NULL) {
        ocs_statement_print(line, writer->bus, statement);
    }
    if (line == NULL || fclose(line) != 0) {
        writer->has_failed = !ocs_fail_memory(&writer->failure);
    } else {
        fprintf(writer->out, "%-*.*s # %s\n", COMMENT_COLUMN, (int)size - 1, text, comment);
    }
    free(text);
}

static void write_and_play(ocs_vector_writer *writer, const ocs_statement *statement,
                           const char *comment) {
    if (comment == NULL) {
        ocs_statement_print(writer->out, writer->bus, statement);
    } else {
        print_with_comment(writer, statement, comment);
    }
    if (!writer->has_failed) {
        writer->has_failed = !ocs_player_play(writer->player, statement, &writer->failure);
    }
}

static void write_override(ocs_vector_writer *writer, ocs_symbol symbol) {
    ocs_statement timing = {
        .kind = OCS_DO_TIMING, .symbol = symbol, .time = writer->override[symbol]};
    char comment[32];
    snprintf(comment, sizeof comment, "as in the %s", writer->original);
    write_and_play(writer, &timing, comment);
}

void ocs_writer_breach(ocs_vector_writer *writer, ocs_symbol symbol, ocs_time measured) {
    /* A setup time of 0 would latch the level before it. */
    bool is_setup = symbol == OCS_T_DSW || (symbol == OCS_T_AS && writer->bus == OCS_BUS_SPI4);
    writer->override[symbol] = is_setup && measured <= 0 ? OCS_NS : measured;
    writer->is_overridden[symbol] = true;
    write_override(writer, symbol);
}

static void drop_spent_overrides(ocs_vector_writer *writer) {
    const ocs_ac_margin *margins = ocs_session_model(writer->session)->margins;
    bool is_any_spent = false;
    for (int i = 0; i < OCS_SYMBOL_COUNT; i++) {
        if (writer->is_overridden[i] && margins[i].exercised &&
            margins[i].worst <= writer->override[i]) {
            writer->is_overridden[i] = false;
            is_any_spent = true;
        }
    }
    if (is_any_spent) {
        write_and_play(writer, &(ocs_statement){.kind = OCS_DO_TIMING_DEFAULT}, NULL);
    }
    for (int i = 0; is_any_spent && i < OCS_SYMBOL_COUNT; i++) {
        if (writer->is_overridden[i]) {
            write_override(writer, (ocs_symbol)i);
        }
    }
}

void ocs_writer_put(ocs_vector_writer *writer, const ocs_statement *statement,
                    const char *comment) {
    if (statement == NULL) {
        fprintf(writer->out, "# %s\n", comment);
        return;
    }
    write_and_play(writer, statement, comment);
    drop_spent_overrides(writer);
}

static void write_wait(ocs_vector_writer *writer, ocs_time time) {
    ocs_statement wait = {.kind = OCS_DO_WAIT, .time = (time + OCS_US / 2) / OCS_US * OCS_US};
    if (wait.time > 0) {
        write_and_play(writer, &wait, NULL);
    }
}

void ocs_writer_pause(ocs_vector_writer *writer, ocs_time pause) {
    if (pause >= OCS_SHORTEST_PAUSE) {
        write_wait(writer, pause);
    }
}

void ocs_writer_catch_up(ocs_vector_writer *writer, ocs_time time, size_t words) {
    static const int clocks[OCS_BUS_COUNT] = {[OCS_BUS_6800] = 1,
                                              [OCS_BUS_8080] = 1,
                                              [OCS_BUS_SPI4] = 8,
                                              [OCS_BUS_SPI3] = 9,
                                              [OCS_BUS_I2C] = 9};
    ocs_time cycle = ocs_session_model(writer->session)->margins[OCS_T_CYCLE].limit.time;
    ocs_time end =
        ocs_session_time(writer->session) + (ocs_time)words * clocks[writer->bus] * cycle;
    ocs_time lag = time - (end - writer->lead);
    if (lag < 0) {
        writer->lead -= lag;
    } else {
        write_wait(writer, lag);
    }
}

/* -1 if the rule was not raised. */
static int worst_severity(const ocs_session *session, ocs_rule rule) {
    const ocs_findings *findings = ocs_session_findings(session);
    int worst = -1;
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        worst = group->rule == rule && (int)group->severity > worst ? (int)group->severity : worst;
    }
    return worst;
}

static void remark(const ocs_vector_writer *writer, FILE *remarks, const char *text,
                   const char *rule) {
    fprintf(writer->out, "# Unlike the %s, this vector %s%s.\n", writer->original, text, rule);
    if (remarks != NULL) {
        fprintf(remarks, "Unlike the %s, %s %s%s.\n", writer->original, writer->path, text, rule);
    }
}

static void compare(ocs_vector_writer *writer, ocs_session *capture, FILE *remarks) {
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        int original = worst_severity(capture, rule);
        int own = worst_severity(writer->session, rule);
        const char *name = ocs_rule_get(rule)->name;
        if (own < original && original > OCS_NOTE) {
            remark(writer, remarks, "does not raise ", name);
        } else if (own > original && own > OCS_NOTE && original == OCS_NOTE) {
            remark(writer, remarks, "starts from power-up, and so is sure of ", name);
        } else if (own > original && own > OCS_NOTE) {
            remark(writer, remarks, "raises ", name);
        }
        if (own > original && own == OCS_ERROR) {
            ocs_statement expect = {
                .kind = OCS_EXPECT_FINDING, .rule = rule, .severity = OCS_ANY_SEVERITY};
            ocs_statement_print(writer->out, writer->bus, &expect);
        }
    }
    ocs_session_image(capture, OCS_VIEW_FRAME, &writer->frames[0]);
    ocs_session_image(writer->session, OCS_VIEW_FRAME, &writer->frames[1]);
    if (ocs_image_compare(&writer->frames[0], &writer->frames[1]).pixels != 0) {
        remark(writer, remarks, "ends on another picture", "");
    }
}

bool ocs_writer_commit(ocs_vector_writer *writer, ocs_session *capture, FILE *remarks,
                       ocs_error *error) {
    bool ok = !writer->has_failed;
    if (ok) {
        ocs_player_finish(writer->player);
        compare(writer, capture, remarks);
        ok = ocs_outfile_commit(writer->file, error);
        writer->file = NULL;
    } else {
        ocs_fail(error, "%s: %s", writer->path, writer->failure.text);
    }
    ocs_writer_discard(writer);
    return ok;
}
