#include "coverage/sampler.h"

#include "coverage/bins.h"
#include "coverage/fields.h"

#include <stdlib.h>
#include <string.h>

static bool is_users(const ocs_sampler *s) {
    return s->coverage == &s->own;
}

static void hit(ocs_sampler *s, ocs_group group, unsigned a, unsigned b, unsigned c) {
    ocs_coverage_hit(s->coverage, ocs_key(group, a, b, c));
}

static void seen_if(ocs_sampler *s, bool happened, ocs_scenario scenario) {
    if (happened) {
        hit(s, OCS_GROUP_SCENARIO, scenario, 0, 0);
    }
}

static void sample_values(ocs_sampler *s, const ocs_controller *controller) {
    for (unsigned i = 1; i <= controller->command->parameters; i++) {
        uint32_t key = ocs_key(OCS_GROUP_VALUE, controller->bytes[0], i, controller->bytes[i]);
        ocs_bin *bin = ocs_value_bin(s->coverage, key);
        if (bin != NULL) {
            bin->hits++;
        }
        s->lacks_memory |= bin == NULL;
    }
}

static void sample_command(ocs_sampler *s, const ocs_controller *controller) {
    const ocs_command *command = controller->command;
    hit(s, OCS_GROUP_OPCODE, controller->bytes[0], 0, 0);
    seen_if(s,
            command->action == OCS_ACTION_MODIFY_END &&
                controller->reg[OCS_REG_COLUMN] != s->reg[OCS_REG_COLUMN],
            OCS_SEEN_COLUMN_RESTORED);
    const ocs_field *field;
    for (unsigned i = 0; (field = ocs_field_at(command, i)) != NULL; i++) {
        if (ocs_field_is_in_parameter(field)) {
            hit(s, OCS_GROUP_FIELD, command->first, i, ocs_field_class(field, controller->bytes));
        }
    }
    if (is_users(s)) {
        sample_values(s, controller);
    }
}

typedef struct counter {
    uint8_t before, after, start, end, top;
} counter;

static bool wrapped(counter c) {
    return c.before == c.end && c.after == c.start && c.start != c.end;
}

static void sample_page_end(ocs_sampler *s, const ocs_controller *controller) {
    bool is_read = controller->word.is_read;
    unsigned column = s->reg[OCS_REG_COLUMN], columns = controller->chip->columns;
    seen_if(s, !is_read && column == columns - 1, OCS_SEEN_LAST_COLUMN);
    seen_if(s, column >= columns, is_read ? OCS_SEEN_READ_PAST_END : OCS_SEEN_WRITE_PAST_END);
}

static void sample_access(ocs_sampler *s, const ocs_model *model) {
    static const ocs_register modes[] = {OCS_REG_ADDRESS_MODE, OCS_REG_COLUMN_REMAP};
    static const ocs_register pointer[] = {OCS_REG_COLUMN, OCS_REG_ROW};
    if (!ocs_showing_knows(&s->showing, model, modes, OCS_COUNT_OF(modes))) {
        return;
    }
    const ocs_controller *controller = &model->controller;
    const uint8_t *reg = controller->reg;
    unsigned mode = reg[OCS_REG_ADDRESS_MODE];
    mode = mode < OCS_MODE_PAGE ? mode : OCS_MODE_PAGE;
    bool is_read = controller->word.is_read;
    hit(s, OCS_GROUP_ACCESS, mode, is_read,
        reg[OCS_REG_COLUMN_REMAP] + 2 * reg[OCS_REG_NIBBLE_REMAP]);
    seen_if(s, reg[OCS_REG_MODIFYING],
            is_read ? OCS_SEEN_MODIFYING_READ : OCS_SEEN_MODIFYING_WRITE);
    if (!ocs_showing_knows(&s->showing, model, pointer, OCS_COUNT_OF(pointer))) {
        return;
    }
    if (controller->chip->stops_past_last_column) {
        sample_page_end(s, controller);
        return;
    }

    counter column = {s->reg[OCS_REG_COLUMN], reg[OCS_REG_COLUMN], reg[OCS_REG_COLUMN_START],
                      reg[OCS_REG_COLUMN_END], controller->chip->column_mask};
    counter row = {s->reg[OCS_REG_ROW], reg[OCS_REG_ROW], reg[OCS_REG_ROW_START],
                   reg[OCS_REG_ROW_END], controller->chip->row_mask};
    counter fast = mode == OCS_MODE_VERTICAL ? row : column;
    counter slow = mode == OCS_MODE_VERTICAL ? column : row;
    if (wrapped(fast)) {
        hit(s, OCS_GROUP_WRAP, mode, is_read, wrapped(slow) ? OCS_WRAP_WINDOW : OCS_WRAP_LINE);
    } else if (fast.before == fast.top && fast.before != fast.end && fast.after < fast.before) {
        hit(s, OCS_GROUP_WRAP, mode, is_read, OCS_WRAP_COUNTER);
    }
}

static void sample_word(ocs_sampler *s, const ocs_model *model) {
    const ocs_controller *controller = &model->controller;
    ocs_word word = controller->word;
    s->digest =
        ocs_digest_more(s->digest, (uint64_t)model->time << 9 | word.is_data << 8 | word.byte);
    switch (controller->effect) {
    case OCS_EFFECT_RAM_WRITE:
    case OCS_EFFECT_RAM_READ:
        sample_access(s, model);
        break;
    case OCS_EFFECT_UNDEFINED:
        hit(s, OCS_GROUP_OPCODE, word.byte, 0, 0);
        break;
    case OCS_EFFECT_STATUS_READ:
        seen_if(s, true,
                controller->reg[OCS_REG_DISPLAY_ON] ? OCS_SEEN_STATUS_ON : OCS_SEEN_STATUS_OFF);
        break;
    case OCS_EFFECT_LOCKED:
        seen_if(s, !word.is_data, OCS_SEEN_LOCKED_COMMAND);
        seen_if(s, word.is_data, word.is_read ? OCS_SEEN_LOCKED_READ : OCS_SEEN_LOCKED_WRITE);
        break;
    case OCS_EFFECT_GATED:
        seen_if(s, true, word.is_read ? OCS_SEEN_GATED_READ : OCS_SEEN_GATED_WRITE);
        break;
    default:
        if (controller->executed) {
            sample_command(s, controller);
        }
    }
    seen_if(s, controller->abandoned != NULL, OCS_SEEN_ABANDONED);
}

static void sample_reset(ocs_sampler *s, const ocs_model *model) {
    seen_if(s, s->in_word, OCS_SEEN_RESET_IN_WORD);
    seen_if(s, s->reg[OCS_REG_PARAMETERS_LEFT], OCS_SEEN_RESET_IN_COMMAND);
    seen_if(s, s->reg[OCS_REG_LOCKED], OCS_SEEN_RESET_LOCKED);
    seen_if(s, s->reg[OCS_REG_SCROLL_ON], OCS_SEEN_RESET_SCROLLING);
    seen_if(s, s->reg[OCS_REG_DISPLAY_ON], OCS_SEEN_RESET_LIT);
    seen_if(s, !(model->pins & OCS_PIN_VDD), OCS_SEEN_POWER_LOSS);
}

static void on_edge(void *context, const ocs_session *session, ocs_edge edge) {
    if ((edge.pins & OCS_PIN_RES) && (edge.pins & OCS_PIN_VDD)) {
        const ocs_receiver *receiver = &ocs_session_model(session)->receiver;
        ((ocs_sampler *)context)->in_word = receiver->bits > 0 || receiver->in_access;
    }
}

static void on_event(void *context, const ocs_session *session, unsigned events) {
    ocs_sampler *s = context;
    const ocs_model *model = ocs_session_model(session);
    ocs_showing_event(&s->showing, model, events);
    if (events & OCS_EVENT_RESET) {
        sample_reset(s, model);
    }
    if (events & OCS_EVENT_WORD) {
        sample_word(s, model);
    }
    if (events & (OCS_EVENT_RESET | OCS_EVENT_WORD)) {
        memcpy(s->reg, model->controller.reg, sizeof s->reg);
    }
    if (events & OCS_EVENT_CUT) {
        hit(s, OCS_GROUP_CUT, model->receiver.cut_bits, 0, 0);
    }
    if (events & OCS_EVENT_I2C_ADDRESS) {
        bool sa0 = model->pins & OCS_PIN_SA0;
        bool is_ours = model->receiver.byte >> 1 == (OCS_I2C_ADDRESS | sa0);
        seen_if(s, is_ours, sa0 ? OCS_SEEN_ADDRESS_3D : OCS_SEEN_ADDRESS_3C);
        seen_if(s, !is_ours, OCS_SEEN_FOREIGN_ADDRESS);
    }
    seen_if(s, (events & OCS_EVENT_I2C_CONTROL) && model->receiver.single_payload,
            OCS_SEEN_SINGLE_PAYLOAD);
}

static void on_frame(void *context, ocs_session *session) {
    ocs_showing_frame(&((ocs_sampler *)context)->showing, ocs_session_model(session));
}

static void on_comparison(void *context, ocs_session *session, const ocs_comparison *comparison) {
    ocs_sampler *s = context;
    s->right_picture_at = comparison->failure == NULL ? ocs_session_time(session) : -1;
    s->ends_wrong = comparison->failure != NULL;
    on_frame(context, session);
}

void ocs_sampler_begin(ocs_sampler *sampler, ocs_pair_coverage *coverage, ocs_session *session) {
    sampler->coverage = coverage;
    sampler->in_word = false;
    sampler->right_picture_at = -1;
    memcpy(sampler->reg, coverage->pair.chip->reset, sizeof sampler->reg);
    ocs_showing_begin(&sampler->showing, coverage, ocs_session_model(session), is_users(sampler));
    ocs_session_observe(session,
                        (ocs_observer){.context = sampler,
                                       .edge = on_edge,
                                       .event = on_event,
                                       .frame = on_frame,
                                       .comparison = is_users(sampler) ? on_comparison : NULL});
}

/* A time that a capture's samples leave in doubt is neither met nor broken. */
static void sample_times(ocs_sampler *s, const ocs_model *model) {
    for (unsigned symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        const ocs_ac_margin *margin = &model->margins[symbol];
        if (margin->limit.use != OCS_AC_CHECKED || !margin->exercised ||
            margin->result == OCS_AC_IN_DOUBT) {
            continue;
        }
        bool is_short = margin->worst < margin->limit.time;
        if (!is_short || margin->worst + model->config.sample_period < margin->limit.time) {
            hit(s, OCS_GROUP_AC, symbol, is_short, 0);
        }
    }
}

void ocs_sampler_end(ocs_sampler *sampler, const ocs_session *session) {
    const ocs_findings *findings = ocs_session_findings(session);
    for (size_t i = 0; i < findings->count; i++) {
        ocs_rule rule = findings->groups[i].rule;
        if (ocs_rule_has_bin(rule)) {
            hit(sampler, OCS_GROUP_RULE, rule, 0, 0);
        }
    }
    sample_times(sampler, ocs_session_model(session));
    sampler->coverage->transactions += ocs_session_words(session);
    sampler->coverage->episodes++;
}

ocs_sampler *ocs_sampler_attach(ocs_session *session) {
    const ocs_model_config *config = &ocs_session_setup(session)->model;
    ocs_sampler *sampler = calloc(1, sizeof *sampler);
    if (sampler == NULL) {
        return NULL;
    }
    sampler->own.pair = (ocs_pair){config->chip, config->bus};
    if (!ocs_list_bins(&sampler->own)) {
        free(sampler);
        return NULL;
    }
    ocs_sampler_begin(sampler, &sampler->own, session);
    return sampler;
}

/* The note says that the wires cannot tell, which an expected picture after the fault then does. */
static bool denies_recovery(const ocs_sampler *s, const ocs_finding_group *group) {
    return group->rule == OCS_RULE_NO_RECOVERY &&
           (group->severity != OCS_NOTE || s->right_picture_at <= group->time);
}

/* A run that was left early has not shown whether its host recovers. */
static void sample_conditions(ocs_sampler *s, const ocs_session *session) {
    const ocs_findings *findings = ocs_session_findings(session);
    bool has_recovered = !s->ends_wrong && !ocs_ending_is_early(ocs_session_ending(session)) &&
                         ocs_session_ending(session) != OCS_ENDED_CRASHED;
    for (size_t i = 0; i < findings->count; i++) {
        has_recovered &= !denies_recovery(s, &findings->groups[i]);
    }
    for (size_t i = 0; i < findings->count; i++) {
        const ocs_finding_group *group = &findings->groups[i];
        if (group->rule == OCS_RULE_INJECTED) {
            hit(s, OCS_GROUP_INJECT, group->subject, false, 0);
        }
        if (group->rule == OCS_RULE_INJECTED && has_recovered) {
            hit(s, OCS_GROUP_INJECT, group->subject, true, 0);
        }
    }
    ocs_corner corner = ocs_session_setup(session)->model.corner;
    if (corner != OCS_CORNER_DEFAULT && ocs_session_words(session) > 0) {
        hit(s, OCS_GROUP_CORNER, corner, 0, 0);
    }
}

ocs_sample *ocs_sampler_finish(ocs_sampler *sampler, ocs_session *session) {
    const ocs_pair_coverage *own = &sampler->own;
    ocs_showing_end(&sampler->showing, ocs_session_model(session));
    ocs_sampler_end(sampler, session);
    sample_conditions(sampler, session);
    size_t count = 0;
    for (size_t i = 0; i < own->count; i++) {
        count += own->bins[i].hits > 0;
    }
    ocs_sample *sample =
        sampler->lacks_memory ? NULL : calloc(1, sizeof *sample + count * sizeof(ocs_bin));
    if (sample == NULL) {
        return NULL;
    }
    sample->digest = sampler->digest;
    sample->strays = own->strays;
    for (size_t i = 0; i < own->count; i++) {
        if (own->bins[i].hits > 0) {
            sample->bins[sample->count++] = own->bins[i];
        }
    }
    return sample;
}

void ocs_sampler_free(ocs_sampler *sampler) {
    if (sampler != NULL) {
        free(sampler->own.bins);
        free(sampler);
    }
}
