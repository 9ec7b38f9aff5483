// Paces continuous scrolling by frames, and keeps the SSD1306's vertical offset.
// verilator lint_off TIMESCALEMOD
module ocs_scroll (
    input  logic        clk_i,
    input  logic        scroll_on_i,  // low holds the count and the offset at 0
    input  logic [8:0]  step_frames_i,
    input  logic [5:0]  step_rows_i,
    input  logic [6:0]  area_rows_i,
    input  logic        frame_ends_i,
    input  logic        test_i,
    input  logic [10:0] test_stride_i,

    output logic [7:0]  frames_o,
    output logic        step_o,       // the coming edge rotates RAM
    output logic [6:0]  offset_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  ocs_counter #(.Width(8)) u_frames (
      .clk_i,
      .rst_ni  (scroll_on_i),
      .limit_i (step_frames_i),
      .carry_i (frame_ends_i && scroll_on_i),
      .test_i,
      .stride_i(test_stride_i),
      .count_o (frames_o),
      .carry_o (step_o)
  );

  always_ff @(posedge clk_i or negedge scroll_on_i) begin
    if (!scroll_on_i) offset_o <= '0;
    else if (step_o)
      offset_o <= area_rows_i == 7'd0 ? 7'd0 :
          7'((8'(offset_o) + 8'(step_rows_i)) % 8'(area_rows_i));
  end

endmodule
