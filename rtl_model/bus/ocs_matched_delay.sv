// Holds a strobe back until the logic that it samples has settled. In silicon this is a delay
// cell, and in simulation one scheduling step.
// verilator lint_off TIMESCALEMOD
module ocs_matched_delay (
    input  logic strobe_i,
    output logic strobe_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  // verilator lint_off COMBDLY
  always @* strobe_o <= strobe_i;  // the non-blocking assignment is the delay
  // verilator lint_on COMBDLY

endmodule
