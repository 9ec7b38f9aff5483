#include "report/evidence.h"

#include <stdlib.h>
#include <string.h>

/* With `against`, the difference. With no `image`, nothing. */
static bool encode(ocs_png *png, const ocs_image *image, const ocs_image *against) {
    if (image == NULL) {
        return true;
    }
    FILE *memory = open_memstream(&png->bytes, &png->size);
    if (memory == NULL) {
        return false;
    }
    png->width = image->width;
    png->height = image->height;
    bool done = against ? ocs_image_write_difference_png(image, against, memory)
                        : ocs_image_write_png(image, memory);
    return fclose(memory) == 0 && done;
}

static bool encode_compared(ocs_compared_pngs *pngs, const ocs_image *picture,
                            const ocs_image *expected) {
    return encode(&pngs->picture, picture, NULL) && encode(&pngs->expected, expected, NULL) &&
           (expected == NULL || encode(&pngs->difference, picture, expected));
}

static void free_compared(ocs_compared_pngs *pngs) {
    free(pngs->picture.bytes);
    free(pngs->expected.bytes);
    free(pngs->difference.bytes);
}

static bool gather_failures(ocs_evidence *evidence, const ocs_failed_picture *failures) {
    if (failures == NULL || failures->next == NULL) {
        return true;
    }
    evidence->failures = calloc(evidence->close_up_count + 1, sizeof *evidence->failures);
    bool done = evidence->failures != NULL;
    evidence->failure_count = done ? evidence->close_up_count : 0;
    for (const ocs_failed_picture *each = failures; done && each != NULL; each = each->next) {
        done = encode_compared(&evidence->failures[each->finding], &each->actual, &each->expected);
    }
    return done;
}

static bool gather_pictures(ocs_evidence *evidence, ocs_evidence_pictures pictures) {
    return encode_compared(&evidence->main, pictures.picture, pictures.expected) &&
           encode(&evidence->glass, pictures.glass, NULL) &&
           encode(&evidence->other_reading, pictures.other_reading, NULL) &&
           gather_failures(evidence, pictures.failures);
}

static bool shows_on_pins(const ocs_finding_group *group) {
    bool is_about_state =
        group->rule == OCS_RULE_UNWRITTEN || group->rule == OCS_RULE_MISREAD ||
        group->rule == OCS_RULE_EXPECT_STATE || group->rule == OCS_RULE_EXPECT_PICTURE ||
        group->rule == OCS_RULE_EXPECT_FRAMES || group->rule == OCS_RULE_EXPECT_FINDING ||
        group->rule == OCS_RULE_INTERRUPTED || group->rule == OCS_RULE_CRASHED;
    return !is_about_state && !ocs_rule_is_in(group->rule, OCS_CATEGORY_ANALOG) &&
           group->excuse != OCS_EXCUSE_EXPECTED;
}

static bool gather_close_ups(ocs_evidence *evidence, const ocs_findings *findings,
                             const ocs_recorder *recorder) {
    evidence->close_ups = calloc(findings->count + 1, sizeof(ocs_excerpt *));
    if (evidence->close_ups == NULL) {
        return false;
    }
    evidence->close_up_count = findings->count;
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        const ocs_excerpt *around = ocs_recorder_around(recorder, i);
        if (around != NULL && around->from <= group->time && shows_on_pins(group)) {
            evidence->close_ups[i] = ocs_excerpt_close_up(around, &evidence->signals, group);
            if (evidence->close_ups[i] == NULL) {
                return false;
            }
        }
    }
    return true;
}

static bool gather_trace(ocs_evidence *evidence, const ocs_digest *digest) {
    evidence->trace = calloc(digest->count + 1, sizeof *evidence->trace);
    if (evidence->trace == NULL) {
        return false;
    }
    memcpy(evidence->trace, digest->kept, digest->count * sizeof *evidence->trace);
    evidence->trace_count = digest->count;
    return true;
}

ocs_evidence *ocs_evidence_gather(const ocs_findings *findings, ocs_evidence_pictures pictures,
                                  const ocs_recorder *recorder, const ocs_signals *signals,
                                  const ocs_digest *digest) {
    ocs_evidence *evidence = calloc(1, sizeof *evidence);
    if (evidence == NULL) {
        return NULL;
    }
    evidence->signals = *signals;
    if (!gather_close_ups(evidence, findings, recorder) || !gather_pictures(evidence, pictures) ||
        !gather_trace(evidence, digest)) {
        ocs_evidence_free(evidence);
        return NULL;
    }
    return evidence;
}

void ocs_evidence_free(ocs_evidence *evidence) {
    if (evidence == NULL) {
        return;
    }
    free_compared(&evidence->main);
    free(evidence->glass.bytes);
    free(evidence->other_reading.bytes);
    for (size_t i = 0; i < evidence->close_up_count; i++) {
        free(evidence->close_ups[i]);
    }
    for (size_t i = 0; i < evidence->failure_count; i++) {
        free_compared(&evidence->failures[i]);
    }
    free(evidence->failures);
    free(evidence->close_ups);
    free(evidence->trace);
    free(evidence);
}
