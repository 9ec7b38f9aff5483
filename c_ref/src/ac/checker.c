#include "ac/checker.h"

#include "ac/slopes.h"
#include "report.h"
#include "rules/doubts.h"

void ocs_ac_init(ocs_model *model, const ocs_ac_limit *limits) {
    const ocs_model_config *config = &model->config;
    for (unsigned symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        ocs_ac_limit limit = limits[symbol];
        if (limit.use == OCS_AC_CHECKED && ocs_source_hides(config, OCS_HIDES_TIMES)) {
            limit.use = OCS_AC_UNCHECKED;
        }
        bool is_checked = limit.use == OCS_AC_CHECKED;
        limit.time = ocs_ac_tightened(limit, config->margin_percent, config->margin);
        model->margins[symbol].limit = limit;
        model->ac.floor[symbol] = is_checked ? OCS_TIME_MAX + 1 : INT64_MIN;
    }
    bool starts_in_reset =
        !(model->pins & OCS_PIN_RES) && !ocs_source_hides(config, OCS_HIDES_START);
    model->ac.reset_fell = starts_in_reset ? model->time : OCS_NEVER;
    ocs_ac_forget(&model->ac);
    ocs_pull_ups_init(model);
}

void ocs_ac_forget(ocs_ac_checker *ac) {
    const ocs_time never = OCS_NEVER;
    ac->at = (ocs_ac_instants){never, never,          never,          never, never, never,
                               never, {never, never}, {never, never}, never, never, never,
                               never, never,          never,          never, never};
    ac->accessed_since_select = ac->awaits_write_release = false;
    ac->transfer = OCS_AC_NO_TRANSFER;
}

void ocs_ac_reset_pin_moved(ocs_model *model) {
    if (model->pins & OCS_PIN_RES) {
        ocs_time width = model->time - model->ac.reset_fell;
        if (width >= model->margins[OCS_T_RES].limit.time - model->config.sample_period) {
            ocs_doubts_settle(model, OCS_USE_RESET, OCS_WARNING);
        }
        ocs_ac_since(model, OCS_T_RES, model->ac.reset_fell);
        model->ac.at.reset_rose = model->time;
    } else {
        model->ac.reset_fell = model->time;
    }
}

/* Where the rule's own advice is for SPI; else NULL. */
static const char *parallel_fix(ocs_symbol symbol) {
    switch (symbol) {
    case OCS_T_AS:
        return "Set it before the access opens.";
    case OCS_T_AH:
        return "Hold it until the access has closed.";
    case OCS_T_DHW:
        return "Hold the data until after the strobe's closing edge.";
    case OCS_T_CSH:
        return "Raise RD# before CS#.";
    default:
        return NULL;
    }
}

/* The interval may be longer than it reads by `doubt`. */
static void report_breach(ocs_model *model, ocs_symbol symbol, ocs_time since, ocs_time time,
                          ocs_time doubt) {
    const ocs_symbol_info *info = ocs_symbol_get(symbol);
    const ocs_ac_limit *limit = &model->margins[symbol].limit;
    bool has_slopes = model->ac.gauge.measure != NULL;
    ocs_finding finding = {
        .rule = info->rule,
        .severity = OCS_ERROR,
        .subject = symbol,
        .time = time,
        .since = since,
        .limit = limit->time,
        .line = model->line,
        .fix = ocs_bus_is_parallel(model->config.bus) ? parallel_fix(symbol) : NULL,
        SAYING("%s (%s) is %t, below the limit of %t (%s)", TEXT(info->name), TEXT(info->meaning),
               NUM(time - since), NUM(limit->time), TEXT(limit->source), NUM(doubt)),
    };
    if (limit->time - (time - since) <= doubt) {
        finding.severity = OCS_NOTE;
        finding.fix = "Sample faster, to tell.";
        finding.format = has_slopes ? "%s (%s) reads %t against a limit of %t (%s), which cannot "
                                      "be judged, since the trace shows it only to within %t"
                                    : "%s (%s) reads %t against a limit of %t (%s), which cannot "
                                      "be judged at this rate of one sample per %t";
    } else if (has_slopes && symbol != OCS_T_CYCLE) {
        finding.format = "%s (%s) is %t between the thresholds, below the limit of %t (%s)";
    }
    bool may_be_redone = symbol == OCS_T_RES && finding.severity == OCS_ERROR;
    ocs_doubt_hold(model, may_be_redone ? OCS_USE_RESET : OCS_USE_AT_ONCE, finding);
}

static void keep_if_worst(ocs_ac_margin *margin, ocs_time since, ocs_time time) {
    if (!margin->exercised || time - since < margin->worst) {
        margin->exercised = true;
        margin->worst = time - since;
        margin->worst_at = time;
    }
}

/* Slopes can shorten any interval to a breach, so the floor stays where it lets them all in. */
static void record_between_thresholds(ocs_model *model, ocs_symbol symbol, ocs_time since,
                                      ocs_time time) {
    ocs_ac_margin *margin = &model->margins[symbol];
    ocs_ac_interval interval = {since, time, time - since, time - since};
    model->ac.gauge.measure(model->ac.gauge.context, symbol, &interval);
    ocs_time length = interval.time - interval.since, limit = margin->limit.time;
    keep_if_worst(margin, interval.since, interval.time);
    ocs_ac_add_result(margin, interval.least >= limit, interval.most < limit);
    if (length < limit) {
        report_breach(model, symbol, interval.since, interval.time, interval.most - length);
    }
}

void ocs_ac_record(ocs_model *model, ocs_symbol symbol, ocs_time since, ocs_time time) {
    ocs_ac_margin *margin = &model->margins[symbol];
    if (model->ac.gauge.measure) {
        record_between_thresholds(model, symbol, since, time);
        return;
    }
    ocs_time floor = symbol == OCS_T_HIGH ? ocs_pull_ups_judge_high(model, since, time) : INT64_MIN;
    if (margin->limit.use == OCS_AC_CHECKED) {
        keep_if_worst(margin, since, time);
        floor = floor > margin->worst ? floor : margin->worst;
        floor = floor > margin->limit.time ? floor : margin->limit.time;
        if (time - since < margin->limit.time) {
            report_breach(model, symbol, since, time, model->config.sample_period);
        }
    }
    model->ac.floor[symbol] = floor;
}
