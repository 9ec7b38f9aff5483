/* One run on the HTML page: pictures, findings by rule, margins and trace. */
#include "report/calls.h"
#include "report/html.h"
#include "report/terminal.h"

#include <inttypes.h>
#include <string.h>

#define PICTURE_WIDTH 584       /* so that two fit in a row */
#define SMALL_PICTURE_WIDTH 384 /* and three */
#define PICTURE_HEIGHT 384

static void write_facts(FILE *out, const ocs_outcome *outcome) {
    fputs("<p>", out);
    ocs_print_traffic(out, outcome);
    fprintf(out, ", engine %s", ocs_outcome_engine(outcome));
    if (outcome->frame_rate > 0) {
        fprintf(out, ", %.1f frames per second", outcome->frame_rate);
    }
    if (outcome->has_torn_frames && outcome->torn_frames > 0) {
        fputs(", ", out);
        ocs_print_count(out, outcome->torn_frames, "torn frame");
    }
    fputs("; ", out);
    ocs_print_margin_summary(out, outcome);
    fputs(".</p>\n", out);
    if (outcome->has_power) {
        fputs("<pre>", out);
        ocs_print_power(out, outcome);
        fputs("</pre>\n", out);
    }
    if (outcome->artifacts != NULL) {
        fputs("<p>Artifacts are in <code>", out);
        ocs_print_text(out, outcome->artifacts, OCS_TEXT_MARKUP);
        fputs("</code>.</p>\n", out);
    }
    if (outcome->command != NULL) {
        fputs("<pre>", out);
        ocs_print_text(out, outcome->command, OCS_TEXT_MARKUP);
        fputs("</pre>\n", out);
    }
}

static void write_base64(FILE *out, const unsigned char *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (at + i < size ? bytes[at + i] : 0u);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc(at + i <= size ? digits[(group >> (18 - 6 * i)) & 63] : '=', out);
        }
    }
}

/* The caption is left open. */
static void begin_figure(FILE *out, const ocs_png *png, unsigned zoom, const char *title) {
    fprintf(out, "<figure><img alt=\"%s\" width=\"%u\" height=\"%u\" src=\"data:image/png;base64,",
            title, png->width * zoom, png->height * zoom);
    write_base64(out, (const unsigned char *)png->bytes, png->size);
    fprintf(out, "\"><figcaption>%s", title);
}

static void write_figure(FILE *out, const ocs_png *png, unsigned zoom, const char *title) {
    begin_figure(out, png, zoom, title);
    fprintf(out, ", %u&times;%u</figcaption></figure>\n", png->width, png->height);
}

static void write_key(FILE *out, unsigned colour, const char *meaning) {
    fprintf(out, "<i class=\"key\" style=\"background:#%06X\"></i>%s", colour, meaning);
}

static void write_difference(FILE *out, const ocs_compared_pngs *pngs, unsigned zoom) {
    begin_figure(out, &pngs->difference, zoom, "Difference");
    write_key(out, OCS_COLOUR_TOO_BRIGHT, "too bright");
    write_key(out, OCS_COLOUR_TOO_DARK, "too dark");
    if (pngs->picture.width > pngs->expected.width ||
        pngs->picture.height > pngs->expected.height) {
        write_key(out, OCS_COLOUR_NOT_EXPECTED, "outside");
    }
    fputs("</figcaption></figure>\n", out);
}

static unsigned zoom_of(const ocs_png *picture, unsigned width) {
    unsigned zoom = width / picture->width;
    return zoom * picture->height > PICTURE_HEIGHT ? PICTURE_HEIGHT / picture->height : zoom;
}

static unsigned figure_width(const ocs_compared_pngs *pngs) {
    bool three_fit = pngs->expected.bytes != NULL && 2 * pngs->picture.width <= SMALL_PICTURE_WIDTH;
    return three_fit ? SMALL_PICTURE_WIDTH : PICTURE_WIDTH;
}

static void write_compared(FILE *out, const ocs_compared_pngs *pngs) {
    unsigned zoom = zoom_of(&pngs->picture, figure_width(pngs));
    write_figure(out, &pngs->picture, zoom, "Actual");
    if (pngs->expected.bytes != NULL) {
        write_figure(out, &pngs->expected, zoom, "Expected");
        write_difference(out, pngs, zoom);
    }
}

static void write_pictures(FILE *out, const ocs_outcome *outcome) {
    const ocs_evidence *evidence = outcome->evidence;
    unsigned width = figure_width(&evidence->main);
    fputs("<h2>Picture</h2>\n", out);
    if (evidence->failures != NULL) {
        fputs("<p>Several pictures differ. This is the first, and each is shown with its "
              "finding.</p>\n",
              out);
    }
    fputs("<div class=\"pictures\">\n", out);
    write_compared(out, &evidence->main);
    if (evidence->glass.bytes != NULL) {
        write_figure(out, &evidence->glass, zoom_of(&evidence->glass, width), "Glass");
    }
    if (evidence->other_reading.bytes != NULL) {
        write_figure(out, &evidence->other_reading,
                     zoom_of(&evidence->other_reading, PICTURE_WIDTH),
                     outcome->diagnosis.other_reading);
    }
    fputs("</div>\n", out);
    if (evidence->glass.bytes != NULL) {
        fputs("<p class=\"soft\">No panel is named, so the frame at the chip's pins is compared: x "
              "is SEG and y is COM.</p>\n",
              out);
    }
    if (outcome->begins_late) {
        fputs("<p class=\"soft\">", out);
        ocs_print_late_start(out, outcome);
        fputs("</p>\n", out);
    }
    if (outcome->glass_is_inferred) {
        fputs("<p class=\"soft\">", out);
        ocs_print_inferred_glass(out, &outcome->glass);
        fputs("</p>\n", out);
    }
}

static const char *tone_of(const ocs_finding_group *group) {
    return group->excuse == OCS_EXCUSE_NONE ? ocs_severity_name(group->severity) : "excused";
}

static void write_tag(FILE *out, const ocs_finding_group *group) {
    static const char *const excuses[] = {[OCS_EXCUSE_NONE] = "",
                                          [OCS_EXCUSE_ALLOWED] = "waived ",
                                          [OCS_EXCUSE_EXPECTED] = "expected ",
                                          [OCS_EXCUSE_INJECTED] = "injected "};
    fprintf(out, "<span class=\"tag\">%s%s</span> ", excuses[group->excuse],
            ocs_severity_name(group->severity));
}

static void write_case(FILE *out, const ocs_outcome *outcome, size_t index) {
    const ocs_finding_group *group = &outcome->findings.groups[index];
    const ocs_excerpt *close_up = outcome->evidence ? outcome->evidence->close_ups[index] : NULL;
    fprintf(out, "<div class=\"case %s\"><p>", tone_of(group));
    write_tag(out, group);
    if (ocs_print_blamed_line(out, group, OCS_TEXT_MARKUP)) {
        fputs(": ", out);
    }
    ocs_print_text(out, group->message, OCS_TEXT_MARKUP);
    fputs(" <span class=\"soft\">(", out);
    ocs_print_occurrence(out, group);
    if (group->line != 0) {
        fprintf(out, ", line %" PRIu64, group->line);
    }
    fputs(")</span></p>\n", out);
    if (group->stack != NULL) {
        fputs("<pre class=\"wide\">", out);
        ocs_print_calls(out, group->stack, 0, OCS_STACK_DEPTH, OCS_TEXT_MARKUP);
        fputs("</pre>\n", out);
    }
    const ocs_evidence *evidence = outcome->evidence;
    if (evidence != NULL && index < evidence->failure_count &&
        evidence->failures[index].picture.bytes != NULL) {
        fputs("<div class=\"pictures\">\n", out);
        write_compared(out, &evidence->failures[index]);
        fputs("</div>\n", out);
    }
    if (group->view != NULL) {
        fputs("<div class=\"wide\">", out);
        ocs_svg_analog_view(out, group);
        fputs("</div>\n", out);
    }
    if (close_up != NULL) {
        fputs("<div class=\"wide\">", out);
        ocs_svg_close_up(out, close_up, &outcome->evidence->signals, group);
        fputs("</div>\n", out);
    }
    fputs("</div>\n", out);
}

static void write_fix(FILE *out, const char *fix) {
    if (fix != NULL) {
        fputs("<p><b>Fix:</b> ", out);
        ocs_print_text(out, fix, OCS_TEXT_MARKUP);
        fputs("</p>\n", out);
    }
}

/* `worst` is the rule's gravest finding. */
static void write_rule(FILE *out, const ocs_outcome *outcome, const ocs_finding_group *worst) {
    const ocs_rule_info *rule = ocs_rule_get(worst->rule);
    fprintf(out, "<div class=\"finding %s\"><h3>%s</h3>\n<p>", tone_of(worst), rule->name);
    ocs_print_text(out, rule->meaning, OCS_TEXT_MARKUP);
    fputs("</p>\n", out);
    const char *fix = NULL;
    for (size_t i = 0; i < outcome->findings.count; i++) {
        const ocs_finding_group *group = &outcome->findings.groups[i];
        if (group->rule == worst->rule) {
            write_fix(out, fix && strcmp(fix, group->fix) != 0 ? fix : NULL);
            write_case(out, outcome, i);
            fix = group->fix;
        }
    }
    write_fix(out, fix);
    fputs("</div>\n", out);
}

/* Rules go by their gravest finding, then by time, with excused ones last. Writes either those that
 * follow from the diagnosis, or the others. */
static void write_findings(FILE *out, const ocs_outcome *outcome, bool are_explained,
                           const char *opening, const char *closing) {
    bool written[OCS_RULE_COUNT] = {false}, is_open = false;
    for (int rank = OCS_ERROR; rank >= OCS_NOTE - 1; rank--) {
        for (size_t i = 0; i < outcome->findings.count; i++) {
            const ocs_finding_group *group = &outcome->findings.groups[i];
            int own = group->excuse == OCS_EXCUSE_NONE ? (int)group->severity : OCS_NOTE - 1;
            if (own == rank && !written[group->rule] &&
                outcome->diagnosis.explains[group->rule] == are_explained) {
                fputs(is_open ? "" : opening, out);
                is_open = written[group->rule] = true;
                write_rule(out, outcome, group);
            }
        }
    }
    fputs(is_open ? closing : "", out);
}

static void write_diagnosis(FILE *out, const ocs_outcome *outcome) {
    fprintf(out, "<h2>Diagnosis</h2>\n<div class=\"finding %s\"><h3>%s</h3>\n<p>",
            outcome->verdict == OCS_VERDICT_PASS ? "warning" : "error", outcome->diagnosis.name);
    ocs_print_text(out, outcome->diagnosis.message, OCS_TEXT_MARKUP);
    fputs("</p>\n", out);
    write_findings(out, outcome, true, "<details><summary>Findings that follow from it</summary>\n",
                   "</details>\n");
    fputs("</div>\n", out);
}

static void write_margins(FILE *out, const ocs_outcome *outcome) {
    fputs("<h2>AC margins</h2>\n<div class=\"wide\"><table class=\"margins\">\n"
          "<tr><th>Symbol<th>Meaning<th class=n>Limit<th class=n>Worst<th class=n>Margin"
          "<th class=n>At<th>Status<th>Source\n",
          out);
    for (ocs_symbol symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        static const char *const tones[] = {[OCS_MARGIN_MET] = "",
                                            [OCS_MARGIN_BROKEN] = " class=error",
                                            [OCS_MARGIN_UNJUDGED] = " class=note",
                                            [OCS_MARGIN_UNEXERCISED] = " class=excused",
                                            [OCS_MARGIN_DRIVEN] = " class=excused",
                                            [OCS_MARGIN_UNCHECKED] = " class=excused"};
        ocs_margin_status status = ocs_outcome_margin(outcome, symbol);
        if (status != OCS_MARGIN_ABSENT) {
            ocs_margin_row row = ocs_outcome_margin_row(outcome, symbol);
            fprintf(out,
                    "<tr%s><td>%s<td>%s<td class=n>%s<td class=n>%s<td class=n>%s<td class=n>%s"
                    "<td>%s<td>%s\n",
                    tones[status], ocs_symbol_get(symbol)->name, ocs_symbol_get(symbol)->meaning,
                    row.limit, row.worst, row.margin, row.at, ocs_margin_status_name(status),
                    outcome->margins[symbol].limit.source);
        }
    }
    fputs("</table></div>\n", out);
}

static void begin_trace_row(FILE *out, const char *tone, ocs_time time, uint64_t line) {
    char text[OCS_TIME_TEXT_SIZE];
    fprintf(out, "<tr%s%s><td>%s<td>", tone ? " class=" : "", tone ? tone : "",
            ocs_time_text(time, text, sizeof text));
    if (line != 0) {
        fprintf(out, "%" PRIu64, line);
    }
    fputs("<td>", out);
}

/* Those from `from` up to, but not at, `to`. */
static void write_trace_findings(FILE *out, const ocs_findings *findings, ocs_time from,
                                 ocs_time to) {
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (group->time >= from && group->time < to) {
            begin_trace_row(out, tone_of(group), group->time, group->line);
            fprintf(out, "&#9650; %s: ", ocs_rule_get(group->rule)->name);
            ocs_print_text(out, group->message, OCS_TEXT_MARKUP);
            fputc('\n', out);
        }
    }
}

static void write_trace(FILE *out, const ocs_outcome *outcome) {
    const ocs_evidence *evidence = outcome->evidence;
    fputs("<h2>Decoded trace</h2>\n<div class=\"wide\"><table class=\"trace\">\n"
          "<tr><th class=n>Time<th class=n>Line<th>Traffic\n",
          out);
    ocs_time reached = OCS_NEVER;
    uint64_t next = 0;
    for (size_t i = 0; i < evidence->trace_count; i++) {
        const ocs_digest_line *kept = &evidence->trace[i];
        write_trace_findings(out, &outcome->findings, reached, kept->line.time);
        reached = kept->line.time > reached ? kept->line.time : reached;
        if (kept->number > next) {
            fputs("<tr class=excused><td><td><td>&hellip; ", out);
            ocs_print_count(out, kept->number - next, "line");
            fputs(" left out; --trace prints all\n", out);
        }
        next = kept->number + 1;
        begin_trace_row(out, NULL, kept->line.time, kept->line.source_line);
        ocs_print_text(out, kept->line.text, OCS_TEXT_MARKUP);
        fputc('\n', out);
    }
    write_trace_findings(out, &outcome->findings, reached, INT64_MAX);
    fputs("</table></div>\n", out);
}

void ocs_html_run(FILE *out, const ocs_outcome *outcome) {
    write_facts(out, outcome);
    if (outcome->diagnosis.name != NULL) {
        write_diagnosis(out, outcome);
    }
    if (outcome->evidence != NULL) {
        write_pictures(out, outcome);
    }
    write_findings(out, outcome, false, "<h2>Findings</h2>\n", "");
    const char *advice = ocs_advice_on_lines(&outcome->findings);
    if (advice != NULL) {
        fprintf(out, "<p class=\"soft\">%s</p>\n", advice);
    }
    write_margins(out, outcome);
    if (outcome->evidence != NULL && outcome->evidence->trace_count != 0) {
        write_trace(out, outcome);
    }
}
