#include "vector/header.h"

#include "support/parse.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool claim(const ocs_header *header, uint64_t *line, const ocs_words *words,
                  ocs_error *error) {
    if (*line > 0) {
        return ocs_fail(error, "%s is already given on line %" PRIu64, words->statement, *line);
    }
    *line = header->line;
    return true;
}

static bool parse_chip(ocs_header *header, ocs_words *words, ocs_error *error) {
    char *name = NULL;
    return claim(header, &header->chip_line, words, error) &&
           ocs_word_need(words, "a name", &name, error) &&
           ocs_parse_chip(name, &header->setup.model.chip, error);
}

static bool parse_bus(ocs_header *header, ocs_words *words, ocs_error *error) {
    char *name = NULL, *key = NULL, *value = NULL;
    if (!claim(header, &header->bus_line, words, error) ||
        !ocs_word_need(words, "a name", &name, error) ||
        !ocs_parse_bus(name, &header->setup.model.bus, error) ||
        !ocs_word_pair(words, &key, &value, error)) {
        return false;
    }
    if (key && (!ocs_word_is(key, "address") || header->setup.model.bus != OCS_BUS_I2C)) {
        return ocs_fail(error, "bus %s has no setting '%.40s'; only i2c has one, address", name,
                        key);
    }
    return !key || ocs_parse_address(value, &header->setup.sa0, error);
}

static bool parse_buses(ocs_header *header, ocs_words *words, ocs_error *error) {
    for (const char *name; (name = ocs_word_next(words));) {
        ocs_bus bus = OCS_BUS_COUNT;
        if (!ocs_parse_bus(name, &bus, error)) {
            return false;
        }
        header->buses |= 1u << bus;
    }
    return header->buses != 0 || ocs_fail(error, "buses needs at least one name");
}

static bool parse_panel(ocs_header *header, ocs_words *words, ocs_error *error) {
    return claim(header, &header->panel_line, words, error) &&
           ((header->panel = strdup(ocs_words_rest(words))) || ocs_fail_memory(error));
}

static bool parse_revision(ocs_header *header, ocs_words *words, ocs_error *error) {
    return claim(header, &header->revision_line, words, error) &&
           ocs_parse_revision(ocs_words_rest(words), &header->setup.model.revision, error);
}

static bool need_external(ocs_words *words, ocs_error *error) {
    const char *word = ocs_word_next(words);
    return (word && ocs_word_is(word, "external")) ||
           ocs_fail(error, "expected '%s external'", words->statement);
}

static bool parse_vdd(ocs_header *header, ocs_words *words, ocs_error *error) {
    return ocs_parse_voltage(ocs_words_rest(words), &header->setup.model.vdd_millivolts, error);
}

static bool parse_vcc(ocs_header *header, ocs_words *words, ocs_error *error) {
    ocs_model_config *model = &header->setup.model;
    const char *text = ocs_words_rest(words);
    if (isdigit((unsigned char)text[0])) {
        return ocs_parse_voltage(text, &model->vcc_millivolts, error);
    }
    model->external_vcc = true;
    return ocs_word_is(text, "external") ||
           ocs_fail(error, "expected 'vcc external', or a voltage as in 'vcc 12V'");
}

static bool parse_oscillator(ocs_header *header, ocs_words *words, ocs_error *error) {
    if (!need_external(words, error)) {
        return false;
    }
    const char *rate = ocs_words_rest(words);
    header->setup.model.external_clock = true;
    return !*rate || ocs_parse_display_clock(rate, &header->setup.model.external_clock_hz, error);
}

static bool parse_corner(ocs_header *header, ocs_words *words, ocs_error *error) {
    return ocs_parse_corner(ocs_words_rest(words), &header->setup.model.corner, error);
}

static bool parse_test_mode(ocs_header *header, ocs_words *words, ocs_error *error) {
    const char *word = ocs_word_next(words);
    header->setup.scans_freely = word && ocs_word_is(word, "off");
    return header->setup.scans_freely || ocs_fail(error, "expected 'test-mode off'");
}

static bool parse_allow(ocs_header *header, ocs_words *words, ocs_error *error) {
    char *name = NULL;
    bool is_valid = ocs_word_need(words, "a rule", &name, error);
    for (; is_valid && name; name = ocs_word_next(words)) {
        is_valid = ocs_allow_rule(name, header->setup.allowed, error);
    }
    return is_valid;
}

static bool parse_margin(ocs_header *header, ocs_words *words, ocs_error *error) {
    ocs_model_config *model = &header->setup.model;
    return ocs_parse_margin(ocs_words_rest(words), &model->margin_percent, &model->margin, error);
}

static bool parse_capture(ocs_header *header, ocs_words *words, ocs_error *error) {
    ocs_model_config *model = &header->setup.model;
    model->source.kind = OCS_SOURCE_CAPTURE;
    model->source.hides |= OCS_HIDES_ACKNOWLEDGE; /* a vector holds only what the host drives */
    for (const char *word; (word = ocs_word_next(words));) {
        if (ocs_word_is(word, "joined-late")) {
            model->source.hides |= OCS_HIDES_START;
        } else if (ocs_word_is(word, "no-times")) {
            model->source.hides |= OCS_HIDES_TIMES;
        } else if (ocs_word_is(word, "no-reset-pin")) {
            model->source.hides |= OCS_HIDES_RESET_PIN;
        } else if (strncasecmp(word, "sample=", strlen("sample=")) != 0) {
            return ocs_fail(
                error,
                "capture takes joined-late, no-reset-pin, no-times and sample=TIME, not '%.40s'",
                word);
        } else if (!ocs_parse_time(word + strlen("sample="), &model->sample_period, error)) {
            return false;
        }
    }
    return true;
}

static bool parse_assume(ocs_header *header, ocs_words *words, ocs_error *error) {
    char *name = NULL, *text = NULL;
    unsigned count = 0;
    while (ocs_word_pair(words, &name, &text, error)) {
        ocs_register reg = OCS_NO_REGISTER;
        uint8_t value = 0;
        if (name == NULL) {
            return count > 0 || ocs_fail(error, "assume needs REGISTER=VALUE");
        }
        if (!ocs_parse_register(name, &reg, error) || !ocs_parse_byte(text, &value, error)) {
            return false;
        }
        ocs_assume(&header->setup.assumptions, reg, value);
        header->assume_lines[reg] = header->line;
        count++;
    }
    return false;
}

static const struct header_form {
    const char *keyword;
    bool (*parse)(ocs_header *header, ocs_words *words, ocs_error *error);
} forms[] = {
    {"chip", parse_chip},         {"bus", parse_bus},
    {"buses", parse_buses},       {"panel", parse_panel},
    {"revision", parse_revision}, {"vdd", parse_vdd},
    {"vcc", parse_vcc},           {"oscillator", parse_oscillator},
    {"corner", parse_corner},     {"allow", parse_allow},
    {"capture", parse_capture},   {"assume", parse_assume},
    {"margin", parse_margin},     {"test-mode", parse_test_mode},
};

static const struct header_form *form_of(const char *keyword) {
    for (size_t i = 0; i < OCS_COUNT_OF(forms); i++) {
        if (ocs_word_is(keyword, forms[i].keyword)) {
            return &forms[i];
        }
    }
    return NULL;
}

bool ocs_is_header_keyword(const char *keyword) {
    return form_of(keyword) != NULL;
}

bool ocs_header_check_version(ocs_words *words, ocs_error *error) {
    if (!words->statement || !ocs_word_is(words->statement, "oledvec")) {
        return ocs_fail(error, "not a vector file: it must begin with 'oledvec 1'");
    }
    const char *version = ocs_words_rest(words);
    return strcmp(version, "1") == 0 ||
           ocs_fail(error, "this program reads oledvec version 1, not '%.40s'", version);
}

bool ocs_header_parse(ocs_header *header, ocs_words *words, ocs_error *error) {
    return form_of(words->statement)->parse(header, words, error) && ocs_words_end(words, error);
}

static bool check_assumptions(ocs_header *header, ocs_error *error) {
    const ocs_setup *setup = &header->setup;
    ocs_controller spare;
    ocs_register reg = 0;
    if (!ocs_assumes_anything(&setup->assumptions)) {
        return true;
    }
    if (!ocs_source_hides(&setup->model, OCS_HIDES_START)) {
        while (!setup->assumptions.has[reg]) {
            reg++;
        }
        header->line = header->assume_lines[reg];
        return ocs_fail(error,
                        "assume needs 'capture joined-late': other vectors start from power-up");
    }
    reg = ocs_assumptions_reach(&setup->assumptions, setup->model.chip, &spare, (ocs_word_sink){0});
    if (reg == OCS_NO_REGISTER) {
        return true;
    }
    header->line = header->assume_lines[reg];
    return ocs_fail(error, "no words bring the %s to %s=%02X with the rest that is assumed",
                    setup->model.chip->name, ocs_register_name(reg), setup->assumptions.value[reg]);
}

bool ocs_header_finish(ocs_header *header, const ocs_options *options, ocs_error *error) {
    ocs_model_config *model = &header->setup.model;
    if (!model->chip && !options->chip) {
        return ocs_fail(error,
                        "no chip is named: put a chip line before the traffic, or give --chip");
    }
    if (header->bus_line == 0 && !options->has_bus) {
        if (header->buses == 0) {
            return ocs_fail(error,
                            "no bus is named: put a bus line before the traffic, or give --bus");
        }
        model->bus = (ocs_bus)__builtin_ctz(header->buses);
    }
    ocs_options named = *options; /* a revision line is as much a choice as the flag */
    if (header->revision_line > 0 && !options->has_revision) {
        named.has_revision = true;
        named.revision = model->revision;
    }
    if (!ocs_options_apply(&named, &header->setup, error)) {
        header->line =
            ocs_chip_has_bus(model->chip, model->bus) ? header->revision_line : header->bus_line;
        return false;
    }
    header->buses = header->buses != 0 ? header->buses & model->chip->buses : model->chip->buses;
    if (!check_assumptions(header, error)) {
        return false;
    }
    header->setup.begins_late = ocs_assumes_anything(&header->setup.assumptions);
    header->line = header->panel_line;
    return !header->panel || options->panel ||
           ocs_setup_set_panel(&header->setup, header->panel, error);
}

void ocs_header_free(ocs_header *header) {
    free(header->panel);
}
