// The display timing generator: a frame is D CLKs, times K DCLKs, times N rows.
// verilator lint_off TIMESCALEMOD
module ocs_timing (
    input  logic        clk_i,
    input  logic        display_on_i,  // low holds the counters at 0
    input  logic [10:0] dclk_clocks_i,
    input  logic [8:0]  row_dclks_i,
    input  logic [7:0]  frame_rows_i,
    input  logic [7:0]  coms_i,
    input  logic        rows_run_out_i,  // a frame that has missed its last row goes on to coms_i
    input  logic [2:0]  test_counter_i,
    input  logic [10:0] test_stride_i,

    output logic [9:0]  clock_o,
    output logic [8:0]  dclk_o,
    output logic [6:0]  slot_o,
    output logic        in_last_row_o,  // the slot returns to 0 at the end of this row
    output logic        frame_ends_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  logic dclk_ends, row_ends;
  logic [7:0] slot_limit;

  assign slot_limit = rows_run_out_i && 8'(slot_o) >= frame_rows_i ? coms_i : frame_rows_i;
  assign in_last_row_o = 8'(slot_o) + 8'd1 >= slot_limit;

  ocs_counter #(.Width(10)) u_clock (
      .clk_i,
      .rst_ni  (display_on_i),
      .limit_i (dclk_clocks_i),
      .carry_i (display_on_i && test_counter_i == ocs_pkg::TestNone),
      .test_i  (test_counter_i == ocs_pkg::TestClock),
      .stride_i(test_stride_i),
      .count_o (clock_o),
      .carry_o (dclk_ends)
  );

  ocs_counter #(.Width(9)) u_dclk (
      .clk_i,
      .rst_ni  (display_on_i),
      .limit_i (10'(row_dclks_i)),
      .carry_i (dclk_ends),
      .test_i  (test_counter_i == ocs_pkg::TestDclk),
      .stride_i(test_stride_i),
      .count_o (dclk_o),
      .carry_o (row_ends)
  );

  ocs_counter #(.Width(7)) u_slot (
      .clk_i,
      .rst_ni  (display_on_i),
      .limit_i (slot_limit),
      .carry_i (row_ends),
      .test_i  (test_counter_i == ocs_pkg::TestSlot),
      .stride_i(test_stride_i),
      .count_o (slot_o),
      .carry_o (frame_ends_o)
  );

endmodule
