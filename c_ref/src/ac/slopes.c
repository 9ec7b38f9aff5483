/* Judges the edges of an input that has slopes against tR and tF. */
#include "ac/slopes.h"

#include "report.h"

void ocs_slopes_enable(ocs_model *model, ocs_symbol symbol) {
    ocs_ac_limit *limit = &model->margins[symbol].limit;
    if (limit->use == OCS_AC_UNCHECKED) {
        ocs_time margin = limit->time * model->config.margin_percent / 100 + model->config.margin;
        limit->use = OCS_AC_MAXIMUM;
        limit->time = limit->time > margin ? limit->time - margin : 0;
    }
}

void ocs_model_use_gauge(ocs_model *model, ocs_ac_gauge gauge) {
    model->ac.gauge = gauge;
    model->ac.time_constant = 0;
    if (model->margins[OCS_T_HIGH].limit.use != OCS_AC_CHECKED) {
        model->ac.floor[OCS_T_HIGH] = INT64_MIN;
    }
    ocs_slopes_enable(model, OCS_T_R);
    ocs_slopes_enable(model, OCS_T_F);
}

/* SH1106 page 43: 20 ns, and 0.1 ns for each pF of the line. */
static ocs_time shortest_slope(const ocs_model_config *config) {
    bool has_limit = config->bus == OCS_BUS_I2C && config->chip->most_i2c_picofarads > 0;
    return has_limit ? 20 * OCS_NS + config->bus_femtofarads / 10 : 0;
}

void ocs_model_judge_slope(ocs_model *model, ocs_symbol symbol, const char *pin,
                           ocs_ac_interval edge) {
    ocs_ac_margin *margin = &model->margins[symbol];
    ocs_time length = edge.time - edge.since, longest = margin->limit.time;
    ocs_time shortest = shortest_slope(&model->config);
    bool is_slow = edge.least > longest, is_steep = edge.most < shortest;
    if (!margin->exercised || length > margin->worst) {
        margin->exercised = true;
        margin->worst = length;
        margin->worst_at = edge.time;
    }
    ocs_ac_add_result(margin, edge.most <= longest && edge.least >= shortest, is_slow || is_steep);
    if (length <= longest && !is_steep) {
        return;
    }
    const ocs_symbol_info *info = ocs_symbol_get(symbol);
    ocs_time limit = is_steep ? shortest : longest;
    ocs_finding finding = {
        .rule = symbol == OCS_T_R ? OCS_RULE_TR : OCS_RULE_TF,
        .severity = OCS_WARNING,
        .subject = symbol,
        .time = edge.time,
        .since = edge.since,
        .limit = limit,
        .line = model->line,
        SAYING("%s (%s) of %s is %t, above the limit of %t (%s)", TEXT(info->name),
               TEXT(info->meaning), TEXT(pin), NUM(length), NUM(limit), TEXT(margin->limit.source)),
    };
    if (is_steep) {
        finding.format = "%s (%s) of %s is %t, below the least of %t (%s)";
        finding.fix = "Slow the edge, with a lower drive strength or a series resistor.";
    } else if (!is_slow) {
        finding.severity = OCS_NOTE;
        finding.format = "%s (%s) of %s reads %t against a limit of %t (%s), which cannot be "
                         "judged from these samples";
        finding.fix = "Sample faster, or with less noise, to tell.";
    } else if (edge.most == OCS_TIME_MAX) {
        finding.format =
            "%s (%s) of %s is over %t, when the edge is cut short; the limit is %t (%s)";
    }
    if (is_slow && symbol == OCS_T_R && model->config.bus == OCS_BUS_I2C) {
        finding.fix = ocs_pull_ups_advice(model, edge.most == OCS_TIME_MAX ? 0 : length);
    }
    ocs_report(model, &finding);
}
