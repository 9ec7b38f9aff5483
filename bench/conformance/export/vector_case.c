/* A vector as a case: its words become steps, and its expectations become states to check. */
#include "export/recorder.h"

#include "vector/player.h"
#include "vector/vector.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define PINS_PREFIX "# Pins:"
#define PINS_SIZE 512

/* What a first line of "# Pins: ..." names, or NULL. A pipe cannot be read twice, so has none. */
static const char *read_pins(const char *path, char *pins) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    ocs_error ignored; /* reading the vector itself reports it */
    ocs_text_reader *text = ocs_text_open(path, &ignored);
    if (text == NULL) {
        return NULL;
    }
    char *line = NULL;
    bool found = ocs_text_line(text, &line, &ignored) && line != NULL &&
                 strncasecmp(line, PINS_PREFIX, strlen(PINS_PREFIX)) == 0;
    if (found) {
        line += strlen(PINS_PREFIX);
        snprintf(pins, PINS_SIZE, "%s", line + strspn(line, " \t"));
    }
    ocs_text_close(text);
    return found ? pins : NULL;
}

static bool looks_at_state(ocs_statement_kind kind) {
    return kind >= OCS_DO_FRAME && kind <= OCS_EXPECT_PINS;
}

static bool play(ocs_export *export, ocs_vector *vector, ocs_session *session, ocs_player *player,
                 const char *path, ocs_error *error) {
    while (!ocs_session_has_stopped(session)) {
        const ocs_statement *statement;
        if (!ocs_vector_next(vector, &statement, error)) {
            return false;
        }
        if (statement == NULL) {
            break;
        }
        ocs_session_set_line(session, ocs_vector_line(vector));
        if (!ocs_player_play(player, statement, error)) {
            return ocs_fail_at(error, path, ocs_vector_line(vector));
        }
        if (looks_at_state(statement->kind)) {
            ocs_case_check(export);
        }
    }
    ocs_player_finish(player);
    return true;
}

ocs_verdict ocs_export_vector(ocs_export *export, const char *path, ocs_error *error) {
    static const ocs_options defaults;
    ocs_vector *vector = ocs_vector_open(ocs_text_open(path, error), &defaults, error);
    if (vector == NULL) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_verdict verdict = OCS_VERDICT_UNUSABLE;
    ocs_session *session = ocs_case_open(export, ocs_vector_setup(vector), error);
    ocs_player *player = session == NULL ? NULL : ocs_player_open(session, path);
    if (player != NULL) {
        char pins[PINS_SIZE];
        ocs_case_begin(export, path, read_pins(path, pins));
        bool played = play(export, vector, session, player, path, error);
        ocs_player_close(player);
        if (played) {
            verdict = ocs_case_end(export, true, error);
        }
    } else if (session != NULL) {
        ocs_fail_memory(error);
    }
    ocs_vector_close(vector);
    return verdict;
}
