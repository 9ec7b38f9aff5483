/* I2C's rise time from the pull-up and the capacitance of a line, for inputs with no slopes. */
#include "ac/slopes.h"

#include "report.h"

/* In thousandths of RC, a line takes ln 4 from 20% of the rail to 80%, ln 5 from ground to 80%,
 * ln 2.5 from half the rail to 80%, and ln 1.5 from 70% to 80%. */
enum {
    RISE = 1386,
    GROUND_TO_VIH = 1609,
    HALF_TO_VIH = 916,
    STANDARD_TO_VIH = 405
};

/* An I2C driver need only sink 3 mA at 0.4 V, as the SH1106's DC table has it. */
enum {
    SINK_MILLIAMPS = 3,
    SINK_MILLIVOLTS = 400,
    USUAL_MILLIVOLTS = 3300
};

#define RESISTOR(ohms, text)                                                                       \
    { ohms, "Use pull-ups of " text ", the largest E12 value that would do." }

/* The E12 series. A fix must outlive the model, so each has its own text. */
static const struct {
    uint32_t ohms;
    const char *fix;
} resistors[] = {RESISTOR(47000, "47k"),    RESISTOR(39000, "39k"),    RESISTOR(33000, "33k"),
                 RESISTOR(27000, "27k"),    RESISTOR(22000, "22k"),    RESISTOR(18000, "18k"),
                 RESISTOR(15000, "15k"),    RESISTOR(12000, "12k"),    RESISTOR(10000, "10k"),
                 RESISTOR(8200, "8.2k"),    RESISTOR(6800, "6.8k"),    RESISTOR(5600, "5.6k"),
                 RESISTOR(4700, "4.7k"),    RESISTOR(3900, "3.9k"),    RESISTOR(3300, "3.3k"),
                 RESISTOR(2700, "2.7k"),    RESISTOR(2200, "2.2k"),    RESISTOR(1800, "1.8k"),
                 RESISTOR(1500, "1.5k"),    RESISTOR(1200, "1.2k"),    RESISTOR(1000, "1k"),
                 RESISTOR(820, "820 ohms"), RESISTOR(680, "680 ohms"), RESISTOR(560, "560 ohms"),
                 RESISTOR(470, "470 ohms")};

static bool is_overloaded(const ocs_model_config *config) {
    uint32_t most = config->chip->most_i2c_picofarads;
    return most > 0 && config->bus_femtofarads > most * 1000;
}

const char *ocs_pull_ups_advice(const ocs_model *model, ocs_time rise) {
    const ocs_model_config *config = &model->config;
    if (config->pull_up_ohms == 0 || rise == 0) {
        return "Use stronger pull-ups, or shorten the bus: the rise time goes with both.";
    }
    ocs_time most_ohms = model->margins[OCS_T_R].limit.time * config->pull_up_ohms / rise;
    uint32_t rail = config->vdd_millivolts > 0 ? config->vdd_millivolts : USUAL_MILLIVOLTS;
    for (size_t i = 0; i < sizeof resistors / sizeof resistors[0] && !is_overloaded(config); i++) {
        uint32_t ohms = resistors[i].ohms;
        if (ohms <= most_ohms && ohms * SINK_MILLIAMPS + SINK_MILLIVOLTS >= rail) {
            return resistors[i].fix;
        }
    }
    return "No pull-up would do, since a driver need not sink more than 3 mA. Lower the "
           "capacitance, with shorter wires or a bus buffer.";
}

/* In picoseconds; 0 unless both figures are stated, and for I2C. */
static ocs_time time_constant(const ocs_model_config *config) {
    ocs_time femtoseconds = (ocs_time)config->pull_up_ohms * config->bus_femtofarads;
    return config->bus == OCS_BUS_I2C ? (femtoseconds + 999) / 1000 : 0;
}

void ocs_pull_ups_init(ocs_model *model) {
    model->ac.time_constant = time_constant(&model->config);
    if (model->ac.time_constant > 0) {
        ocs_slopes_enable(model, OCS_T_R);
    }
    if (model->ac.time_constant > 0 && !ocs_source_hides(&model->config, OCS_HIDES_TIMES)) {
        model->ac.floor[OCS_T_HIGH] = OCS_TIME_MAX + 1;
    }
}

void ocs_pull_ups_judge_rise(ocs_model *model) {
    const ocs_model_config *config = &model->config;
    ocs_ac_margin *margin = &model->margins[OCS_T_R];
    ocs_time rise = time_constant(config) * RISE / 1000;
    ocs_ac_interval edge = {model->time - rise, model->time, rise, rise};
    if (!is_overloaded(config)) {
        ocs_model_judge_slope(model, OCS_T_R, "SCL and SDA, by their pull-up and capacitance,",
                              edge);
        return;
    }
    *margin = (ocs_ac_margin){margin->limit, true, rise, model->time, OCS_AC_BROKEN};
    REPORT(model, TR, OCS_WARNING, .subject = OCS_T_R, .since = edge.since,
           .limit = margin->limit.time, .fix = ocs_pull_ups_advice(model, rise),
           SAYING("the lines have %d pF, above the limit of %d pF (%s), and rise in %t against a "
                  "tR of %t",
                  NUM((config->bus_femtofarads + 999) / 1000),
                  NUM(config->chip->most_i2c_picofarads), TEXT(margin->limit.source), NUM(rise),
                  NUM(margin->limit.time)));
}

/* An analyser sees SCL rise only once it is about half way up. A host may wait until SCL is at the
 * I2C standard's 70%, and neither its pins nor a vector show whether it would. */
ocs_time ocs_pull_ups_judge_high(ocs_model *model, ocs_time rose, ocs_time fell) {
    const ocs_model_config *config = &model->config;
    if (model->ac.time_constant == 0) {
        return INT64_MIN;
    }
    ocs_time from_half = model->ac.time_constant * HALF_TO_VIH / 1000 - config->sample_period;
    ocs_time from_ground = model->ac.time_constant * GROUND_TO_VIH / 1000;
    ocs_time needed = config->sample_period > 0 ? from_half : from_ground;
    if (fell - rose < needed) {
        bool is_sure = config->sample_period > 0 ||
                       fell - rose < model->ac.time_constant * STANDARD_TO_VIH / 1000;
        ocs_mark mark = {true, fell, model->line};
        REPORT_AT(model, mark, LEVEL_HIGH, is_sure ? OCS_ERROR : OCS_WARNING,
                  .subject = ocs_role_index(OCS_BUS_I2C, OCS_PIN_SCL),
                  .fix = "Use stronger pull-ups, or lower the clock rate.",
                  SAYING("SCL is high for %t, and its pull-up and capacitance need %t to take it "
                         "from ground to VIH%s",
                         NUM(fell - rose), NUM(from_ground),
                         TEXT(is_sure ? "" : "; it gets there only if the host waits for it")));
    }
    return needed;
}

void ocs_pull_ups_finish(ocs_model *model) {
    ocs_ac_margin *margin = &model->margins[OCS_T_R];
    bool is_coarse = 2 * model->config.sample_period > margin->limit.time;
    if (margin->result == OCS_AC_IN_DOUBT && is_coarse && time_constant(&model->config) > 0) {
        *margin = (ocs_ac_margin){.limit = margin->limit};
        ocs_pull_ups_judge_rise(model);
    }
}
