#include "lockstep/waivers.h"

#include <strings.h>

bool ocs_waivers_cover(ocs_waivers *waivers, ocs_rule rule, const char *subject,
                       ocs_severity severity) {
    bool is_covered = false;
    for (size_t i = 0; waivers && i < waivers->count; i++) {
        ocs_waiver *waiver = &waivers->list[i];
        if (waiver->rules[rule] && severity <= waiver->worst &&
            (!waiver->subject[0] || strcasecmp(waiver->subject, subject) == 0)) {
            is_covered = waiver->was_used = true;
        }
    }
    return is_covered;
}
