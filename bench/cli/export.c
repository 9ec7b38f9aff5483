/* oledcosim export: writes vectors, seeded cases or a graded set as JSON. */
#include "export/export.h"
#include "cli/subcommand.h"
#include "export/graded/graded.h"
#include "support/parse.h"
#include "support/progress.h"
#include "vector/files.h"
#include "vector/preview.h"

#define DEFAULT_COUNT 100

typedef struct request {
    ocs_vector_files files;
    const ocs_chip *chip; /* NULL for no seeded cases */
    uint64_t seed, count;
} request;

static bool read_number(const ocs_arguments *arguments, const char *flag, uint64_t max,
                        uint64_t *number, ocs_error *error) {
    const char *text = ocs_arguments_value(arguments, flag + 2);
    if (text != NULL && ocs_arguments_value(arguments, "chip") == NULL) {
        return ocs_fail(error, "%s is for seeded cases, which need --chip", flag);
    }
    return text == NULL || ocs_parse_count(text, max, number, error) || ocs_fail_at(error, flag, 0);
}

static bool read_request(const ocs_arguments *arguments, request *wanted, ocs_error *error) {
    if (ocs_arguments_value(arguments, "rotate") != NULL ||
        ocs_arguments_value(arguments, "pictures") != NULL) {
        return ocs_fail(error,
                        "--rotate and --pictures are for a graded set, which needs --graded");
    }
    const char *chip = ocs_arguments_value(arguments, "chip");
    if (chip != NULL && !ocs_parse_chip(chip, &wanted->chip, error)) {
        return ocs_fail_at(error, "--chip", 0);
    }
    wanted->seed = 1;
    wanted->count = chip != NULL ? DEFAULT_COUNT : 0;
    if (!read_number(arguments, "--seed", UINT64_MAX, &wanted->seed, error) ||
        !read_number(arguments, "--count", INT64_MAX, &wanted->count, error)) {
        return false;
    }
    if (chip == NULL && arguments->operand_count == 0) {
        return ocs_fail(error, "nothing to export: give vectors, --chip for seeded cases, or "
                               "--graded --chip");
    }
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!ocs_vector_files_add(&wanted->files, arguments->operands[i], error)) {
            return false;
        }
    }
    const ocs_options options = {.claims = arguments->options.claims};
    for (size_t i = 0; i < wanted->files.count; i++) {
        const char *path = wanted->files.paths[i];
        if (!ocs_claim_input(options.claims, path, error) ||
            (ocs_claims_may_replace(options.claims) &&
             !ocs_vector_claim_pictures(path, &options, error))) {
            return false;
        }
    }
    return true;
}

static ocs_verdict write_cases(const request *wanted, const char *path, ocs_error *error) {
    ocs_export *export = ocs_export_open(path, error);
    if (export == NULL) {
        return OCS_VERDICT_UNUSABLE;
    }
    ocs_progress progress = ocs_progress_begin("Exporting");
    ocs_verdict verdict = OCS_VERDICT_PASS;
    uint64_t vectors = wanted->files.count, total = vectors + wanted->count;
    for (uint64_t i = 0; i < total && verdict == OCS_VERDICT_PASS; i++) {
        ocs_progress_update(&progress, (double)i / (double)total);
        verdict = i < vectors
                      ? ocs_export_vector(export, wanted->files.paths[i], error)
                      : ocs_export_seeded(export, wanted->chip, wanted->seed, i - vectors, error);
    }
    ocs_progress_clear(&progress);
    if (verdict != OCS_VERDICT_PASS) {
        ocs_export_discard(export);
        return verdict;
    }
    return ocs_export_commit(export, error) ? OCS_VERDICT_PASS : OCS_VERDICT_UNUSABLE;
}

static bool read_graded_request(const ocs_arguments *arguments, ocs_graded_request *wanted,
                                ocs_error *error) {
    const char *chip = ocs_arguments_value(arguments, "chip");
    if (chip == NULL) {
        return ocs_fail(error, "--graded needs --chip");
    }
    if (arguments->operand_count > 0 || ocs_arguments_value(arguments, "seed") != NULL ||
        ocs_arguments_value(arguments, "count") != NULL) {
        return ocs_fail(error, "a graded set has a file of its own: export vectors, --seed and "
                               "--count in another call");
    }
    const char *rotate = ocs_arguments_value(arguments, "rotate");
    ocs_options options = {0};
    ocs_error cause;
    if (rotate != NULL && !ocs_options_set(&options, "rotate", rotate, &cause)) {
        return ocs_fail(error, "--%s", cause.text);
    }
    wanted->is_rotated = options.is_rotated;
    wanted->pictures = ocs_arguments_value(arguments, "pictures");
    wanted->claims = arguments->options.claims;
    return ocs_parse_chip(chip, &wanted->chip, error) || ocs_fail_at(error, "--chip", 0);
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    const char *path = ocs_arguments_value(arguments, "out");
    path = path != NULL ? path : "-";
    if (ocs_arguments_value(arguments, "graded") != NULL) {
        ocs_graded_request graded = {.path = path};
        return read_graded_request(arguments, &graded, error) ? ocs_export_graded(&graded, error)
                                                              : OCS_VERDICT_UNUSABLE;
    }
    request wanted = {0};
    ocs_verdict verdict = read_request(arguments, &wanted, error)
                              ? write_cases(&wanted, path, error)
                              : OCS_VERDICT_UNUSABLE;
    ocs_vector_files_free(&wanted.files);
    return verdict;
}

const ocs_subcommand ocs_export_subcommand = {
    .name = "export",
    .usage = "[VECTOR...] [--chip C [--graded | [--seed N] [--count N]]] [--out FILE]",
    .summary = "Writes vectors, seeded commands or a graded set as JSON cases for emulators.",
    .details = "A folder stands for every .vec in it. Each case has the state before, the bytes\n"
               "with their D/C#, and the state and frame after, and is run in lockstep as it is\n"
               "written. docs/conformance.md has the schema.\n"
               "\n"
               "To test an emulator, begin with --graded. Its cases start from reset, add one\n"
               "feature each, and need only bytes in and a picture out: see docs/emulators.md.\n",
    .flags =
        (const ocs_flag[]){
            {"chip", OCS_FLAG_VALUE, "C", "add seeded cases for this chip"},
            {"seed", OCS_FLAG_VALUE, "N", "their seed; 1 by default"},
            {"count", OCS_FLAG_VALUE, "N", "how many; 100 by default"},
            {"graded", OCS_FLAG_SWITCH, NULL, "write the chip's graded set instead"},
            {"rotate", OCS_FLAG_VALUE, "0|180", "turn its pictures round"},
            {"pictures", OCS_FLAG_CALL_FOLDER, "FOLDER", "also save them, as CASE.png"},
            {"out", OCS_FLAG_CALL_OUTPUT, "FILE", "where to write; standard output by default"},
            {0},
        },
    .max_operands = SIZE_MAX,
    .run = run,
};
