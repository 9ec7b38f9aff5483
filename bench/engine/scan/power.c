#include "scan/power.h"

/* The 128x32 module's table has 18 mA from VBAT where an external VCC gives 10 mA. */
#define PUMP_FACTOR 1.8

static double milliamps(double microamps) {
    return microamps / 1000;
}

static double mean(double sum, double weight) {
    return weight > 0 ? sum / weight : 0;
}

static ocs_milliamp_range supply_while_on(const ocs_chip *chip, double segment_milliamps,
                                          double lit_segments) {
    const ocs_currents *table = ocs_chip_currents(chip);
    double most_idle = table->most_logic_microamps +
                       table->most_panel_microamps * (chip->has_charge_pump ? PUMP_FACTOR : 1);
    return (ocs_milliamp_range){milliamps(table->panel_microamps) + segment_milliamps,
                                milliamps(most_idle + OCS_PRECHARGE_MICROAMPS * lit_segments) +
                                    OCS_MOST_SEGMENT_FACTOR * segment_milliamps};
}

ocs_power ocs_power_of(const ocs_ammeter *meter, const ocs_row_recorder *recorder) {
    const ocs_chip *chip = recorder->controller.chip;
    const ocs_time *time_in = recorder->time_in;
    ocs_power power = {
        .on = time_in[OCS_GLASS_LIT] + time_in[OCS_GLASS_NO_VCC],
        .asleep = time_in[OCS_GLASS_ASLEEP],
        .unknown = time_in[OCS_GLASS_UNKNOWN],
        .peak_row_milliamps = meter->peak.milliamps,
        .supply_asleep = {0, milliamps(ocs_chip_currents(chip)->most_asleep_microamps)}};
    double on = (double)power.on, asleep = (double)power.asleep;
    double share_with_vcc = mean((double)time_in[OCS_GLASS_LIT], on);
    power.lit_share = mean(meter->lit_share, meter->glass_time) * share_with_vcc;
    power.segment_milliamps = mean(meter->milliamps, meter->scan_time) * share_with_vcc;
    power.supply_on = supply_while_on(chip, power.segment_milliamps,
                                      mean(meter->lit_segments, meter->scan_time) * share_with_vcc);
    power.supply = (ocs_milliamp_range){
        mean(power.supply_on.least * on, on + asleep),
        mean(power.supply_on.most * on + power.supply_asleep.most * asleep, on + asleep)};
    return power;
}
