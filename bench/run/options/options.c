#include "options/options.h"

#include "scan/exposure.h"
#include "support/outfile.h"
#include "support/parse.h"

#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef bool setter(ocs_options *options, const char *value, ocs_error *error);

static bool set_chip(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_chip(value, &options->chip, error);
}

static bool set_bus(ocs_options *options, const char *value, ocs_error *error) {
    return options->has_bus = ocs_parse_bus(value, &options->bus, error);
}

static bool set_address(ocs_options *options, const char *value, ocs_error *error) {
    return options->has_address = ocs_parse_address(value, &options->sa0, error);
}

static bool set_revision(ocs_options *options, const char *value, ocs_error *error) {
    return options->has_revision = ocs_parse_revision(value, &options->revision, error);
}

static bool set_rotate(ocs_options *options, const char *value, ocs_error *error) {
    static const char *const angles[] = {"0", "180"};
    size_t index = 0;
    bool is_known = ocs_parse_choice(value, "angle", angles, OCS_COUNT_OF(angles), &index, error);
    options->has_rotation = true;
    options->is_rotated = index > 0;
    return is_known;
}

static bool set_external_clock(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_display_clock(value, &options->external_clock_hz, error);
}

static bool set_engine(ocs_options *options, const char *value, ocs_error *error) {
    size_t index = 0;
    if (!ocs_parse_choice(value, "engine", ocs_engine_names, OCS_COUNT_OF(ocs_engine_names), &index,
                          error)) {
        return false;
    }
    options->engine = (ocs_engine)index;
    return true;
}

/* Gives `take` each item of a list with commas. */
static bool set_each(ocs_options *options, const char *list, setter *take, ocs_error *error) {
    do {
        char item[64];
        list += strspn(list, " ");
        size_t length = strcspn(list, ",");
        snprintf(item, sizeof item, "%.*s", (int)(length < sizeof item ? length : sizeof item),
                 list);
        if (!take(options, item, error)) {
            return false;
        }
        list += length;
    } while (*list++ == ',');
    return true;
}

static bool allow_rule(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_allow_rule(value, options->allowed, error);
}

static bool set_allow(ocs_options *options, const char *value, ocs_error *error) {
    return set_each(options, value, allow_rule, error);
}

static bool set_at(ocs_options *options, const char *value, ocs_error *error) {
    ocs_time time = 0;
    if (!ocs_parse_time(value, &time, error)) {
        return false;
    }
    if (options->at_count == OCS_MAX_FRAME_TIMES) {
        return ocs_fail(error, "at most %d times can be given", OCS_MAX_FRAME_TIMES);
    }
    size_t place = options->at_count++;
    for (; place > 0 && options->at[place - 1] > time; place--) {
        options->at[place] = options->at[place - 1];
    }
    options->at[place] = time;
    return true;
}

static bool set_exposure(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_time(value, &options->exposure, error) &&
           ((options->exposure >= OCS_MIN_EXPOSURE && options->exposure <= OCS_MAX_EXPOSURE) ||
            ocs_fail(error, "the time must lie between 100 us and 10 s"));
}

static bool set_margin(ocs_options *options, const char *value, ocs_error *error) {
    return options->has_margin =
               ocs_parse_margin(value, &options->margin_percent, &options->margin, error);
}

static bool set_corner(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_corner(value, &options->corner, error);
}

static bool set_vdd(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_voltage(value, &options->vdd_millivolts, error);
}

static bool set_vcc(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_voltage(value, &options->vcc_millivolts, error);
}

static bool set_pull_up(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_resistance(value, &options->pull_up_ohms, error);
}

static bool set_bus_capacitance(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_parse_capacitance(value, &options->bus_femtofarads, error);
}

static bool add_skew(ocs_options *options, const char *value, ocs_error *error) {
    return ocs_skews_parse(&options->skews, value, error);
}

static bool set_skew(ocs_options *options, const char *value, ocs_error *error) {
    return set_each(options, value, add_skew, error);
}

static bool add_injection(ocs_options *options, const char *value, ocs_error *error) {
    if (options->injection_count == OCS_MAX_INJECTIONS) {
        return ocs_fail(error, "at most %d faults can be given", OCS_MAX_INJECTIONS);
    }
    return ocs_injection_parse(value, OCS_NEVER, &options->injections[options->injection_count++],
                               error);
}

static bool set_inject(ocs_options *options, const char *value, ocs_error *error) {
    return set_each(options, value, add_injection, error);
}

/* Without a setter, the option is the string or switch at `offset`. */
static const struct option {
    ocs_flag flag;
    setter *set;
    size_t offset;
} table[] = {
#define MEMBER(name) NULL, offsetof(ocs_options, name)
    {{"chip", OCS_FLAG_VALUE, "C", "the controller; see `oledcosim chips`"}, set_chip, 0},
    {{"bus", OCS_FLAG_VALUE, "B", "6800, 8080, spi4, spi3 or i2c"}, set_bus, 0},
    {{"address", OCS_FLAG_VALUE, "3C|3D", "the chip's I2C address (3C)"}, set_address, 0},
    {{"panel", OCS_FLAG_VALUE, "P",
      "auto, WxH, a named glass, or pins as in 'seg=127..0 com=63..32/31..0'"},
     MEMBER(panel)},
    {{"rotate", OCS_FLAG_VALUE, "0|180", "turn the panel round"}, set_rotate, 0},
    {{"revision", OCS_FLAG_VALUE, "R", "AC limits: 1.8, 1.8-low-vci (SSD1327); low-vdd (SH1106)"},
     set_revision,
     0},
    {{"external-vcc", OCS_FLAG_SWITCH, NULL, "VCC is a rail, not the chip's charge pump"},
     MEMBER(external_vcc)},
    {{"external-clock", OCS_FLAG_VALUE, "FREQ", "CLS is low, and CL runs at this rate"},
     set_external_clock,
     0},
    {{"corner", OCS_FLAG_VALUE, "C", "slow, typical or fast: the oscillator and the read delays"},
     set_corner,
     0},
    {{"skew", OCS_FLAG_VALUE, "ROLE=TIME", "the board's delay on one pin; may be repeated"},
     set_skew,
     0},
    {{"vdd", OCS_FLAG_VALUE, "3.3V",
      "the chip's own logic rail: it sets VIL, VIH and the AC table"},
     set_vdd,
     0},
    {{"vcc", OCS_FLAG_VALUE, "12V", "the chip's own panel rail"}, set_vcc, 0},
    {{"pull-up", OCS_FLAG_VALUE, "4.7k", "on each I2C line; with --bus-capacitance, it gives tR"},
     set_pull_up,
     0},
    {{"bus-capacitance", OCS_FLAG_VALUE, "100pF", "of each I2C line"}, set_bus_capacitance, 0},
    {{"inject", OCS_FLAG_VALUE, "FAULT",
      "absent, nack@TIME, reset@TIME or stuck-sda@TIME; may be repeated"},
     set_inject,
     0},
    {{"engine", OCS_FLAG_VALUE, "E", "lockstep (default), ref or rtl"}, set_engine, 0},
    {{"strict", OCS_FLAG_SWITCH, NULL, "warnings fail too"}, MEMBER(strict)},
    {{"stop-on-error", OCS_FLAG_SWITCH, NULL, "end at the first finding that fails the run"},
     MEMBER(stops_on_error)},
    {{"allow", OCS_FLAG_VALUE, "RULE",
      "waive a rule, or a pattern such as 'timing.*'; may be repeated"},
     set_allow,
     0},
    {{"waivers", OCS_FLAG_INPUT, "F",
      "waive the findings that this file lists, and report its stale lines"},
     MEMBER(waivers)},
    {{"write-waivers", OCS_FLAG_UPDATED, "F", "list today's errors and warnings for --waivers"},
     MEMBER(write_waivers)},
    {{"margin", OCS_FLAG_VALUE, "10%|5ns", "tighten every AC limit by this much"}, set_margin, 0},
    {{"frame", OCS_FLAG_RUN_OUTPUT, "F.pgm|png",
      "save the last frame at the chip's pins: x = SEG, y = COM"},
     MEMBER(frame)},
    {{"picture", OCS_FLAG_RUN_OUTPUT, "F.pgm|png",
      "save the same through the panel: what a person sees"},
     MEMBER(picture)},
    {{"expect", OCS_FLAG_INPUT, "F.pgm|png", "fail unless the picture equals this one"},
     MEMBER(expect)},
    {{"expect-frames", OCS_FLAG_INPUT, "FOLDER",
      "fail unless these pictures appear, in the order of their names"},
     MEMBER(expect_frames)},
    {{"diff", OCS_FLAG_RUN_OUTPUT, "F.png", "where a failed --expect puts its difference image"},
     MEMBER(diff)},
    {{"brightness", OCS_FLAG_SWITCH, NULL, "pictures show relative brightness, not gray levels"},
     MEMBER(brightness)},
    {{"exposure", OCS_FLAG_VALUE, "TIME",
      "pictures are the light, row by row, averaged over this time"},
     set_exposure,
     0},
    {{"current", OCS_FLAG_SWITCH, NULL, "report the time on, the segment current and the supply's"},
     MEMBER(current)},
    {{"wear", OCS_FLAG_RUN_OUTPUT, "F.pgm|png", "save a map of each pixel's lit time"},
     MEMBER(wear)},
    {{"frames", OCS_FLAG_RUN_OUTPUT, "FOLDER",
      "save every changed picture, or those chosen by --at"},
     MEMBER(frames)},
    {{"at", OCS_FLAG_VALUE, "TIME", "take a picture for --frames at this time; may be repeated"},
     set_at,
     0},
    {{"animation", OCS_FLAG_RUN_OUTPUT, "F.gif",
      "save the changing glass, enlarged and at its real pace"},
     MEMBER(animation)},
    {{"wave", OCS_FLAG_RUN_OUTPUT, "F.vcd|fst", "save pins, decoded bytes and the RTL's state"},
     MEMBER(wave)},
    {{"log", OCS_FLAG_RUN_OUTPUT, "F.jsonl",
      "write a JSON line for each command, run of data and finding"},
     MEMBER(log)},
    {{"coverage", OCS_FLAG_CALL_OUTPUT, "F.json",
      "save what the traffic exercised, for `oledcosim coverage`"},
     MEMBER(coverage)},
    {{"json", OCS_FLAG_CALL_OUTPUT, "F", "write a JSON report"}, MEMBER(json)},
    {{"junit", OCS_FLAG_CALL_OUTPUT, "F", "write a JUnit report"}, MEMBER(junit)},
    {{"html", OCS_FLAG_CALL_OUTPUT, "F", "write a self-contained HTML report"}, MEMBER(html)},
    {{"artifacts", OCS_FLAG_CALL_FOLDER, "FOLDER",
      "keep waveform, pictures and command of each failing run"},
     MEMBER(artifacts)},
    {{"trace", OCS_FLAG_SWITCH, NULL, "print the decoded commands"}, MEMBER(trace)},
    {{"show", OCS_FLAG_SWITCH, NULL, "draw the picture in the terminal"}, MEMBER(show)},
    {{"margins", OCS_FLAG_SWITCH, NULL, "print the worst margin of each AC symbol"},
     MEMBER(margins)},
    {{"quiet", OCS_FLAG_SWITCH, NULL, "print only failing runs"}, MEMBER(quiet)},
};

const ocs_flag *ocs_option_at(size_t index) {
    return index < OCS_COUNT_OF(table) ? &table[index].flag : NULL;
}

const ocs_flag *ocs_option_named(const char *name) {
    for (size_t i = 0; i < OCS_COUNT_OF(table); i++) {
        if (strcmp(table[i].flag.name, name) == 0) {
            return &table[i].flag;
        }
    }
    return NULL;
}

const char *ocs_option_path(const ocs_options *options, size_t index) {
    const void *member = (const char *)options + table[index].offset;
    return ocs_flag_takes_path(&table[index].flag) ? *(const char *const *)member : NULL;
}

bool ocs_flag_claim(const ocs_flag *flag, const char *path, ocs_claims *claims, ocs_error *error) {
    switch (flag->kind) {
    case OCS_FLAG_INPUT:
        return ocs_claim_input(claims, path, error);
    case OCS_FLAG_UPDATED:
        return ocs_outfile_is_stdout(path) || ocs_claim_input(claims, path, error);
    case OCS_FLAG_RUN_OUTPUT:
    case OCS_FLAG_CALL_OUTPUT:
        return ocs_claim_output(claims, path, flag->name, error);
    default:
        return true;
    }
}

bool ocs_options_set(ocs_options *options, const char *name, const char *value, ocs_error *error) {
    for (const struct option *option = table; option < table + OCS_COUNT_OF(table); option++) {
        if (strcmp(option->flag.name, name) != 0) {
            continue;
        }
        void *member = (char *)options + option->offset;
        if (option->flag.kind == OCS_FLAG_SWITCH) {
            *(bool *)member = true;
        } else if (!value || !*value) {
            return ocs_fail(error, "%s: needs a value: %s", name, option->flag.value);
        } else if (option->set) {
            return option->set(options, value, error) || ocs_fail_at(error, name, 0);
        } else {
            *(const char **)member = value;
        }
        return true;
    }
    return ocs_fail(error, "unknown option '%.40s'", name);
}

static void override_if_given(uint32_t *value, uint32_t given) {
    *value = given > 0 ? given : *value;
}

bool ocs_options_apply(const ocs_options *options, ocs_setup *setup, ocs_error *error) {
    ocs_model_config *model = &setup->model;
    model->chip = options->chip ? options->chip : model->chip;
    model->bus = options->has_bus ? options->bus : model->bus;
    model->revision = options->has_revision ? options->revision : model->revision;
    model->external_vcc |= options->external_vcc;
    if (options->external_clock_hz > 0) {
        model->external_clock = true;
        model->external_clock_hz = options->external_clock_hz;
    }
    model->corner = options->corner != OCS_CORNER_DEFAULT ? options->corner : model->corner;
    override_if_given(&model->vdd_millivolts, options->vdd_millivolts);
    override_if_given(&model->vcc_millivolts, options->vcc_millivolts);
    override_if_given(&model->pull_up_ohms, options->pull_up_ohms);
    override_if_given(&model->bus_femtofarads, options->bus_femtofarads);
    if (options->has_margin) {
        model->margin_percent = options->margin_percent;
        model->margin = options->margin;
    }
    setup->sa0 = options->has_address ? options->sa0 : setup->sa0;
    setup->engine = options->engine;
    setup->is_rotated = options->is_rotated;
    setup->prefers_named_glass = options->prefers_named_glass;
    setup->skews = options->skews;
    memcpy(setup->injections, options->injections, sizeof setup->injections);
    setup->injection_count = options->injection_count;
    setup->exposure = options->exposure;
    setup->is_metered = options->current || options->wear;
    setup->strict = options->strict;
    setup->stops_on_error = options->stops_on_error;
    for (unsigned rule = 0; rule < OCS_RULE_COUNT; rule++) {
        setup->allowed[rule] |= options->allowed[rule];
    }
    if (!ocs_setup_check(setup, error) ||
        (options->has_revision && !ocs_check_revision_suits(model, error))) {
        return false;
    }
    ocs_config_follow_rails(model);
    return !options->panel || ocs_setup_set_panel(setup, options->panel, error);
}

bool ocs_options_setup(const ocs_options *options, ocs_setup *setup, ocs_error *error) {
    if (!options->chip || !options->has_bus) {
        return ocs_fail(error, "name the %s; `oledcosim chips` lists them",
                        options->chip ? "bus with --bus" : "chip with --chip");
    }
    *setup = (ocs_setup){0};
    return ocs_options_apply(options, setup, error);
}
