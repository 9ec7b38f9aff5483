// SSD1306 fade out and blink (23h): scales the segment current down in 16 steps, and for
// blinking up again in 16 more.
// verilator lint_off TIMESCALEMOD
module ocs_fade (
    input  logic        clk_i,
    input  logic        fade_on_i,  // low holds the count and the step at 0
    input  logic        blink_i,
    input  logic [3:0]  interval_i,
    input  logic        frame_ends_i,
    input  logic        test_i,
    input  logic [10:0] test_stride_i,
    input  logic [16:0] current_i,

    output logic [7:0]  step_frames_o,
    output logic [6:0]  frames_o,
    output logic [4:0]  step_o,
    output logic [16:0] current_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  localparam logic [4:0] Dark = 5'd16;

  logic steps;
  logic [4:0] sixteenths;

  assign step_frames_o = 8'd8 * (8'(interval_i) + 8'd1);

  ocs_counter #(.Width(7)) u_frames (
      .clk_i,
      .rst_ni  (fade_on_i),
      .limit_i (step_frames_o),
      .carry_i (frame_ends_i),
      .test_i,
      .stride_i(test_stride_i),
      .count_o (frames_o),
      .carry_o (steps)
  );

  always_ff @(posedge clk_i or negedge fade_on_i) begin
    if (!fade_on_i) step_o <= '0;
    else if (steps) step_o <= blink_i || step_o < Dark ? step_o + 5'd1 : Dark;
  end

  assign sixteenths = step_o < Dark ? Dark - step_o : step_o - Dark;
  assign current_o  = 17'(21'(current_i) * 21'(sixteenths) >> 4);

endmodule
