// The inside of ocs_display under Verilator: the pins go through dpi.cpp to the lockstep core.
`ifdef VERILATOR
/* verilator lint_off DECLFILENAME */  // each simulator has its own file for this module
module ocs_display_core #(
    parameter logic [127:0] CHIP = "",
    parameter logic [127:0] BUS = "",
    parameter logic [127:0] REVISION = "",
    parameter logic [6:0] ADDRESS = 7'h3C,
    parameter int MARGIN_PERCENT = 0,
    parameter real MARGIN_NS = 0
) (
    input ocs_pins_pkg::pins_t pins_i,
    input logic [2:0] supplies_i,
    output bit is_driving_o,
    output byte unsigned data_o,
    output bit is_acknowledging_o
);
  timeunit 1ps;
  timeprecision 1ps;
  // Inlined, the module would get the top module's time unit from Verilator 5.006.
  /*verilator no_inline_module*/

  import "DPI-C" function chandle ocs_dpi_open(input string name, chip, bus, options);
  import "DPI-C" function void ocs_dpi_edge(input chandle run, input longint at, input int levels);
  import "DPI-C" function longint ocs_dpi_outputs(
      input chandle run, input longint now,
      output bit is_driving, output byte unsigned data, output bit is_acknowledging);
  import "DPI-C" function void ocs_dpi_save_picture(input chandle run, input string path);
  import "DPI-C" function void ocs_dpi_expect_picture(input chandle run, input string path);
  import "DPI-C" function int ocs_dpi_pixel(input chandle run, input int x, y);
  import "DPI-C" function void ocs_dpi_finish(input chandle run);

  localparam int Width = 17;
  localparam longint NoChange = 64'h7FFF_FFFF_FFFF_FFFF;
  // Shorter than any delay of the outputs, so a sleep never overruns a change that an edge brings.
  localparam longint LongestSleep = 10_000;

  chandle run;
  string options;  // one to a line

  function automatic void set_option(input string name, value);
    options = {options, name, "=", value, "\n"};
  endfunction

  function automatic void start(input string name);
    if (BUS == "i2c") set_option("address", $sformatf("%h", ADDRESS));
    if (REVISION != "") set_option("revision", string'(REVISION));
    if (MARGIN_PERCENT != 0) set_option("margin", $sformatf("%0d%%", MARGIN_PERCENT));
    if (MARGIN_NS != 0) set_option("margin", $sformatf("%0.3fns", MARGIN_NS));
    run = ocs_dpi_open(name, string'(CHIP), string'(BUS), options);
  endfunction

  function automatic void save_picture(input string path);
    ocs_dpi_save_picture(run, path);
  endfunction

  function automatic void expect_picture(input string path);
    ocs_dpi_expect_picture(run, path);
  endfunction

  function automatic int pixel(input int x, y);
    return ocs_dpi_pixel(run, x, y);
  endfunction

  logic [Width+64:0] merged;
  ocs_instant_merger #(.WIDTH(Width)) merger (
      .levels_i({supplies_i, 1'b0, pins_i}),
      .edge_o  (merged)
  );

  longint changes_at = NoChange;

  function automatic void drive;
    changes_at = ocs_dpi_outputs(run, $time, is_driving_o, data_o, is_acknowledging_o);
  endfunction

  initial
    forever
      @(merged) begin
        ocs_dpi_edge(run, merged[Width+:64], int'(merged[Width-1:0]));
        drive();
      end

  initial
    forever begin
      longint sleep;
      wait (changes_at != NoChange);
      sleep = changes_at - $time;
      /* verilator lint_off ZERODLY */  // the next change is always later
      #(sleep < LongestSleep ? sleep : LongestSleep) drive();
      /* verilator lint_on ZERODLY */
    end

  final ocs_dpi_finish(run);
endmodule
`endif
