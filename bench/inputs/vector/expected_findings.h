/* Judges `expect finding`, `expect raised`, `expect message` and `expect no`. */
#ifndef OCS_VECTOR_EXPECTED_FINDINGS_H
#define OCS_VECTOR_EXPECTED_FINDINGS_H

#include "lockstep/session.h"
#include "vector/statement.h"

/* What a vector can wish of a rule: a finding of each severity, of any, or none at all. */
enum {
    OCS_WISH_ANY = OCS_ERROR + 1,
    OCS_WISH_NONE,
    OCS_WISH_KINDS
};

#define OCS_MAX_EXPECTED_MESSAGES 256

typedef struct ocs_expected_message {
    ocs_rule rule;
    uint64_t line;
    char *text;
} ocs_expected_message;

/* Zeroed, it is ready. */
typedef struct ocs_expected_findings {
    ocs_tally before_statement; /* the caller keeps it, for `expect raised` */
    struct {
        bool is_set;
        uint64_t line;
    } wishes[OCS_RULE_COUNT][OCS_WISH_KINDS];
    ocs_expected_message messages[OCS_MAX_EXPECTED_MESSAGES];
    size_t message_count;
} ocs_expected_findings;

void ocs_expected_findings_free(ocs_expected_findings *expected);
bool ocs_expect_message(ocs_expected_findings *expected, const ocs_session *session,
                        const ocs_statement *statement, ocs_error *error);

void ocs_expect_finding(ocs_expected_findings *expected, ocs_session *session,
                        const ocs_statement *statement);
/* Once the session has finished. */
void ocs_expected_findings_judge(const ocs_expected_findings *expected, ocs_session *session);

#endif
