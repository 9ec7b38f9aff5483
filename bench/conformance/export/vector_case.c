/* A vector as a case: its words become steps, and its expectations become states to check. */
#include "export/recorder.h"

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

static void check_where_it_looks(void *export, const ocs_vector *vector,
                                 const ocs_statement *statement) {
    (void)vector;
    if (statement->kind >= OCS_DO_FRAME && statement->kind <= OCS_EXPECT_PINS) {
        ocs_case_check(export);
    }
}

ocs_verdict ocs_export_vector(ocs_export *export, const char *path, ocs_error *error) {
    static const ocs_options defaults;
    ocs_vector *vector = ocs_vector_open(ocs_text_open(path, error), &defaults, error);
    if (vector == NULL) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_verdict verdict = OCS_VERDICT_UNUSABLE;
    ocs_session *session = ocs_case_open(export, ocs_vector_setup(vector), error);
    if (session != NULL) {
        char pins[PINS_SIZE];
        ocs_case_begin(export, path, read_pins(path, pins));
        ocs_statement_hook hook = {check_where_it_looks, export};
        if (ocs_vector_play_with(vector, session, hook, error)) {
            verdict = ocs_case_end(export, true, error);
        }
    }
    ocs_vector_close(vector);
    return verdict;
}
