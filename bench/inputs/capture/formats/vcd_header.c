#include "capture/formats/vcd_header.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Saleae's Logic 1 names no tool. It writes a timescale, and wires of one bit in a scope "top". */
typedef struct logic_1_marks {
    unsigned scopes;
    bool has_anything_else;
    bool has_its_timescale; /* "1 ns" */
    bool has_its_names;     /* such as Channel_0, which the user may have changed */
} logic_1_marks;

typedef struct header {
    ocs_capture *capture;
    const ocs_vcd_words *words;
    ocs_vcd_timing *timing;
    bool is_from_xilinx; /* by its $version */
    logic_1_marks logic_1;
    char text[OCS_MAX_NAME_BYTES + 256]; /* of the section being read */
} header;

static bool read_timescale(header *vcd, ocs_error *error) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    vcd->logic_1.has_its_timescale = strcmp(vcd->text, "1 ns") == 0;
    char *unit;
    uint64_t femtoseconds = strtoull(vcd->text, &unit, 10);
    if (*unit == '.') {
        unit += 1 + strspn(unit + 1, "0");
    }
    unit += strspn(unit, " ");
    const char *name = strcasecmp(unit, "sec") == 0 ? "s" : unit;
    for (size_t i = 0; i < OCS_COUNT_OF(units) && femtoseconds - 1 < UINT64_MAX / 2; i++) {
        if (strcasecmp(name, units[i]) == 0) {
            vcd->timing->tick = ocs_tick_of_femtoseconds(femtoseconds);
            return true;
        }
        femtoseconds = femtoseconds < UINT64_MAX / 1000 ? femtoseconds * 1000 : 0;
    }
    return ocs_fail(error, "\"%.40s\" is not a timescale, such as 1 ns", vcd->text);
}

/* Cuts the first word off *text. */
static char *take_word(char **text) {
    char *word = *text;
    *text += strcspn(word, " ");
    if (**text != '\0') {
        *(*text)++ = '\0';
    }
    return word;
}

static bool read_scope(header *vcd, ocs_error *error) {
    vcd->logic_1.scopes++;
    vcd->logic_1.has_anything_else |= strcmp(vcd->text, "module top") != 0;
    char *name = vcd->text;
    take_word(&name);
    return ocs_signals_enter(&vcd->capture->facts.signals, name, error);
}

static bool read_upscope(header *vcd, ocs_error *error) {
    (void)error;
    ocs_signals_leave(&vcd->capture->facts.signals);
    return true;
}

static bool holds_levels(const char *type) {
    return strcasestr(type, "real") == NULL && strcasecmp(type, "string") != 0 &&
           strcasecmp(type, "event") != 0;
}

static bool read_var(header *vcd, ocs_error *error) {
    char *name = vcd->text;
    const char *type = take_word(&name);
    const char *size = take_word(&name);
    const char *code = take_word(&name);
    if (strcasecmp(type, "port") == 0) {
        return ocs_fail(error, "extended VCD is not read: dump with $dumpvars, not $dumpports");
    }
    char *end;
    uint64_t width = strtoull(size, &end, 10);
    if (!isdigit((uint8_t)size[0]) || *end != '\0' || name[0] == '\0') {
        return ocs_fail(error, "$var needs a type, a width, a code and a name");
    }
    vcd->logic_1.has_anything_else |= width != 1 || strcmp(type, "wire") != 0;
    vcd->logic_1.has_its_names |= strncmp(name, "Channel_", strlen("Channel_")) == 0;
    if (strcasestr(type, "real") != NULL) {
        vcd->capture->facts.signals.advice =
            "Variables of type real are analog, and are not read from a VCD: export them as CSV, "
            "with a column of times and one of volts for each.";
    }
    uint64_t id = ocs_vcd_id(code, strlen(code));
    bool is_window = strcmp(name, "_WINDOW") == 0;
    bool is_marker = vcd->is_from_xilinx &&
                     (is_window || strcmp(name, "_TRIGGER") == 0 || strcmp(name, "_GAP") == 0);
    if (is_marker && is_window) {
        vcd->timing->window_id = id;
    }
    return ocs_signals_add(&vcd->capture->facts.signals, name,
                           holds_levels(type) && !is_marker ? width : 0, id, error);
}

/* Analysers' exports are sampled. sigrok's say "Acquisition with 4/8 channels at 10 MHz". */
static bool read_remark(header *vcd, ocs_error *error) {
    static const char *const analysers[] = {"libsigrok", "Saleae", "DSView", "Acquisition with"};
    static const char before_rate[] = " channels at ";
    vcd->logic_1.has_anything_else = true;
    for (size_t i = 0; i < OCS_COUNT_OF(analysers); i++) {
        if (strstr(vcd->text, analysers[i]) != NULL) {
            vcd->capture->facts.period_is_inferred = true;
            const char *rate = strstr(vcd->text, before_rate);
            return rate == NULL ||
                   ocs_capture_state_rate(vcd->capture, rate + strlen(before_rate), error);
        }
    }
    return true;
}

static bool read_date(header *vcd, ocs_error *error) {
    (void)error;
    vcd->logic_1.has_anything_else = true;
    return true;
}

static bool read_version(header *vcd, ocs_error *error) {
    ocs_capture_facts *facts = &vcd->capture->facts;
    vcd->is_from_xilinx =
        strstr(vcd->text, "Vivado") != NULL || strstr(vcd->text, "ChipScoPy") != NULL;
    if (strcasestr(vcd->text, "Wokwi") != NULL) {
        facts->format = "Wokwi's VCD";
        facts->has_unreal_times = facts->data_leads_clock = true;
    }
    return read_remark(vcd, error);
}

/* An ILA counts the cycles of its clock under a timescale of 1 ps. */
static void settle_ila(header *vcd) {
    ocs_capture *capture = vcd->capture;
    capture->facts.format = "an ILA's VCD";
    if (!ocs_capture_count_samples(capture, &vcd->timing->tick)) {
        capture->sample_step = 1;
        ocs_capture_remark(capture, "An ILA counts samples, whatever its timescale says: give the "
                                    "period of its clock with --time-unit.");
    }
}

/* A simulator signs its dump, or at least opens it with $dumpvars. */
static bool is_from_logic_1(const header *vcd) {
    static const char dumpvars[] = "$dumpvars";
    const logic_1_marks *marks = &vcd->logic_1;
    const char *body = vcd->words->at;
    bool has_dumpvars =
        memmem(body, strnlen(body, OCS_HEAD_BYTES), dumpvars, strlen(dumpvars)) != NULL;
    return marks->scopes == 1 && !marks->has_anything_else && !has_dumpvars &&
           (marks->has_its_names || marks->has_its_timescale);
}

static bool read_end(header *vcd, ocs_error *error) {
    ocs_capture *capture = vcd->capture;
    ocs_vcd_timing *timing = vcd->timing;
    capture->takes_time_unit = true;
    timing->may_have_fractions = timing->tick.parts == 0;
    if (is_from_logic_1(vcd) && !capture->hints.is_exact) {
        capture->facts.period_is_inferred = true;
        ocs_capture_remark(capture,
                           "Its header is that of Saleae's Logic 1. If a simulator wrote it, "
                           "give --sample-rate exact.");
    }
    if (timing->window_id != 0) {
        settle_ila(vcd);
    } else if (capture->hints.time_unit != 0) {
        timing->tick = ocs_tick_of_time(capture->hints.time_unit);
    }
    return timing->tick.parts != 0 ||
           ocs_fail(error, "there is no $timescale, so times have no unit: say what one step is, "
                           "as in --time-unit 1ns");
}

typedef struct section {
    const char *keyword;
    bool (*read)(header *vcd, ocs_error *error);
} section;

static const section sections[] = {
    {"$var", read_var},         {"$scope", read_scope},        {"$upscope", read_upscope},
    {"$version", read_version}, {"$comment", read_remark},     {"$timescale", read_timescale},
    {"$date", read_date},       {"$enddefinitions", read_end},
};

static const section *find_section(ocs_span word) {
    for (size_t i = 0; i < OCS_COUNT_OF(sections); i++) {
        if (ocs_span_is(word, sections[i].keyword)) {
            return &sections[i];
        }
    }
    return NULL;
}

bool ocs_vcd_recognises(const char *head, size_t size) {
    for (const char *at = head; (at = memchr(at, '$', size - (size_t)(at - head))) != NULL; at++) {
        if ((at == head || isspace((uint8_t)at[-1])) &&
            find_section((ocs_span){at, strcspn(at, " \t\r\n")}) != NULL) {
            return true;
        }
    }
    return false;
}

static bool fail_cut(const header *vcd, ocs_error *error) {
    const ocs_vcd_words *words = vcd->words;
    if (words->has_failed) {
        *error = words->failure;
        return false;
    }
    ocs_fail(error, "the file ends before $enddefinitions: it is truncated, and holds no values");
    return ocs_capture_fail_at(vcd->capture, words->line, error);
}

bool ocs_vcd_read_header(ocs_capture *capture, ocs_vcd_words *words, ocs_vcd_timing *timing,
                         ocs_error *error) {
    header vcd = {.capture = capture, .words = words, .timing = timing};
    for (bool has_begun = false;;) {
        ocs_span word = ocs_vcd_next(words, NULL);
        uint64_t line = words->line;
        if (word.length == 0 || ocs_vcd_stops_here(words)) {
            return fail_cut(&vcd, error);
        }
        if (word.text[0] != '$' && has_begun) {
            ocs_fail(error, "found \"%.*s\" where a declaration or $enddefinitions belongs",
                     ocs_span_shown(word), word.text);
            return ocs_capture_fail_at(capture, line, error);
        }
        if (word.text[0] != '$' || ocs_span_is(word, "$end")) {
            continue; /* tools print banners, such as sigrok's "META samplerate" */
        }
        if (ocs_span_is(word, "$dumpvars")) { /* Migen writes no $enddefinitions */
            vcd.logic_1.has_anything_else = true;
            return read_end(&vcd, error) || ocs_capture_fail_at(capture, line, error);
        }
        has_begun = true;
        const section *found = find_section(word);
        if (!ocs_vcd_section(words, vcd.text, sizeof vcd.text)) {
            return fail_cut(&vcd, error);
        }
        if (found != NULL && !found->read(&vcd, error)) {
            return ocs_capture_fail_at(capture, line, error);
        }
        if (found != NULL && found->read == read_end) {
            return true;
        }
    }
}
