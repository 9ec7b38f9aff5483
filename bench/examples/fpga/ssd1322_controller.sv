// Starts an SSD1322 with 256x64 glass on the 8080 bus, draws one frame and switches it on.
module ssd1322_controller #(
    parameter logic [15:0] CLOCK_MHZ = 25  // 14 to 600
) (
    input logic clk_i,
    input logic rst_ni,

    // The frame: pixels_i holds the pixels at x_o and x_o + 1, the left one in its high nibble.
    output logic [7:0] x_o,
    output logic [5:0] y_o,
    input  logic [7:0] pixels_i,
    output logic       is_drawing_o,
    output logic       is_done_o,

    // RD# is tied high.
    output logic       res_no,
    output logic       cs_no,
    output logic       dc_o,
    output logic       wr_no,
    output logic [7:0] d_o
);
`ifndef YOSYS
  timeunit 1ns;
  timeprecision 1ps;
`endif

  // A write lasts tcycle, 300 ns. WR# is low in its middle half, clear of changes on D and D/C#.
  localparam logic [15:0] WriteClocks = (3 * CLOCK_MHZ + 9) / 10;
  localparam logic [15:0] WrFalls = WriteClocks / 4;
  localparam logic [15:0] WrRises = WriteClocks - WrFalls;
  localparam logic [15:0] ResetClocks = 100 * CLOCK_MHZ;  // t1 of the power-on sequence, 100 us

  localparam logic [3:0] Reset = 0, Draw = 13, Done = 15;
  localparam logic Command = 0, Data = 1;

  logic [3:0] step_q;
  logic [15:0] clocks_q;
  logic [8:0] word;

  always_comb
    case (step_q)
      1: word = {Command, 8'hA0};  // re-map: the left pixel first, and the COM lines mirrored
      2: word = {Data, 8'h14};
      3: word = {Data, 8'h11};  // dual COM
      4: word = {Command, 8'hCA};  // MUX ratio
      5: word = {Data, 8'd63};
      6: word = {Command, 8'h15};  // columns: the glass starts at SEG112
      7: word = {Data, 8'h1C};
      8: word = {Data, 8'h5B};
      9: word = {Command, 8'h75};  // rows
      10: word = {Data, 8'd0};
      11: word = {Data, 8'd63};
      12: word = {Command, 8'h5C};  // write RAM
      Draw: word = {Data, pixels_i};
      default: word = {Command, 8'hAF};  // display on
    endcase

  wire is_writing = step_q != Reset && step_q != Done;
  wire is_last_clock = clocks_q + 1'b1 == WriteClocks + (step_q == Reset ? ResetClocks : '0);
  wire is_last_pair = x_o == 254 && y_o == 63;

  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) begin
      {step_q, clocks_q, x_o, y_o} <= '0;
    end else if (!is_last_clock) begin
      clocks_q <= clocks_q + 1'b1;
    end else begin
      clocks_q <= '0;
      if (step_q == Draw) {y_o, x_o} <= {y_o, x_o} + 14'd2;
      if (step_q == Draw ? is_last_pair : step_q != Done) step_q <= step_q + 1'b1;
    end

  // Every pin comes from a register, so none can glitch.
  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) begin
      {res_no, dc_o, d_o, is_drawing_o, is_done_o} <= '0;
      {cs_no, wr_no} <= '1;
    end else begin
      res_no <= step_q != Reset || clocks_q >= ResetClocks;
      cs_no <= !is_writing;
      wr_no <= !(is_writing && clocks_q >= WrFalls && clocks_q < WrRises);
      {dc_o, d_o} <= word;
      is_drawing_o <= step_q == Draw;
      is_done_o <= step_q == Done;
    end
endmodule
