// The controller beside the display. +bug=NAME plants one of four faults around it.
module testbench;
  timeunit 1ns;
  timeprecision 1ps;

  logic clk = 0, rst_n = 0;
  logic [7:0] x, pixels, data;
  logic [5:0] y;
  logic is_drawing, is_done, res_n, cs_n, dc, wr_n;
  wire [7:0] d = data;  // a net, since the display can drive it too

  ssd1322_controller #(.CLOCK_MHZ(25)) controller (
      .clk_i(clk), .rst_ni(rst_n),
      .x_o(x), .y_o(y), .pixels_i(pixels), .is_drawing_o(is_drawing), .is_done_o(is_done),
      .res_no(res_n), .cs_no(cs_n), .dc_o(dc), .wr_no(wr_n), .d_o(data));

  // A gray ramp inside a border, crossed by a dark diagonal.
  function automatic logic [3:0] level(input logic [7:0] column, input logic [5:0] row);
    if (column == 0 || column == 255 || row == 0 || row == 63) return 15;
    return column == {2'b0, row} + 8'd128 ? 0 : column[7:4];
  endfunction

  // The clock is twice what the controller was told.
  wire has_fast_clock = $test$plusargs("bug=fast_clock") != 0;
  // WR# goes through two more registers than the data, and so rises as the data changes.
  wire has_late_strobe = $test$plusargs("bug=late_strobe") != 0;
  // Parameters go out with D/C# low, as on the SSD1306.
  wire has_low_parameters = $test$plusargs("bug=low_parameters") != 0;
  // The left pixel is in the low nibble.
  wire has_swapped_pixels = $test$plusargs("bug=swapped_pixels") != 0;

  logic [1:0] late_wr_n;
  initial late_wr_n = '1;
  always @(posedge clk) late_wr_n <= {late_wr_n[0], wr_n};
  assign pixels = has_swapped_pixels ? {level(x + 1'b1, y), level(x, y)}
                                     : {level(x, y), level(x + 1'b1, y)};

  // The pins of other buses may be left out. Naming them keeps strict simulators quiet.
  // verilator lint_off PINCONNECTEMPTY
  ocs_display #(.CHIP("ssd1322"), .BUS("8080"), .PANEL("256x64")) oled (
      .res_n, .cs_n, .d,
      .dc(has_low_parameters ? is_drawing : dc),
      .wr_n(has_late_strobe ? late_wr_n[1] : wr_n),
      .rd_n(), .vdd(), .vcc(), .vbat(), .sclk(), .sdin(), .scl(), .sda(), .e(), .rw());
  // verilator lint_on PINCONNECTEMPTY

  initial
    forever begin
      if (has_fast_clock !== 1'b1) #10;
      #10 clk = !clk;
    end

  initial begin
    #105 rst_n = 1;
    wait (is_done);
    #1us $finish;
  end
endmodule
