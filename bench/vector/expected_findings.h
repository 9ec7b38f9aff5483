/* Judges `expect finding`, `expect raised` and `expect no`. */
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

/* Zeroed, it is ready. */
typedef struct ocs_expected_findings {
    ocs_tally before_statement; /* the caller keeps it, for `expect raised` */
    struct {
        bool is_set;
        uint64_t line;
    } wishes[OCS_RULE_COUNT][OCS_WISH_KINDS];
} ocs_expected_findings;

void ocs_expect_finding(ocs_expected_findings *expected, ocs_session *session,
                        const ocs_statement *statement);
/* Once the session has finished. */
void ocs_expected_findings_judge(const ocs_expected_findings *expected, ocs_session *session);

#endif
