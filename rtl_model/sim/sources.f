ocs_ac_pkg.sv
ocs_pins_pkg.sv
ocs_verdict_pkg.sv
ocs_instant_merger.sv
ocs_ac_checker.sv
