/* oledcosim rules: explains the findings. */
#include "cli/subcommand.h"

#include <string.h>
#include <strings.h>

static void print_wrapped(const char *label, const char *text) {
    const size_t width = 84;
    for (; *text; label = "") {
        size_t length = strlen(text);
        if (length > width) {
            length = (size_t)((const char *)memrchr(text, ' ', width + 1) - text);
        }
        printf("    %s%.*s\n", label, (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static ocs_verdict run(const ocs_arguments *arguments, ocs_error *error) {
    const char *start = arguments->operand_count > 0 ? arguments->operands[0] : "";
    bool found = false;
    for (ocs_rule rule = 0; rule < OCS_RULE_COUNT; rule++) {
        const ocs_rule_info *info = ocs_rule_get(rule);
        if (strncasecmp(info->name, start, strlen(start)) == 0) {
            printf("%s (%s)\n", info->name, ocs_severity_name(info->severity));
            print_wrapped("", info->meaning);
            print_wrapped("Fix: ", info->fix);
            found = true;
        }
    }
    if (!found) {
        ocs_fail(error, "no rule's name starts with '%.40s'", start);
    }
    return found ? OCS_VERDICT_PASS : OCS_VERDICT_UNUSABLE;
}

const ocs_subcommand ocs_rules_subcommand = {
    .name = "rules",
    .usage = "[RULE]",
    .summary = "Explains every rule and its fix, or those whose names start with RULE.",
    .details =
        "error    something that the run relies on is lost, misread, undefined or outside\n"
        "         an AC limit; or nothing reached the chip\n"
        "warning  outside the datasheet, but nothing comes of it, or shipping designs do it\n"
        "note     legal and rarely meant, or something that the input cannot show\n",
    .max_operands = 1,
    .run = run,
};
