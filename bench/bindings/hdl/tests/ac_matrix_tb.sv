// One checker for each line of checkers.svh, all driven from the file that +stimulus= names.
// Its lines are "TIME_NS CHECKER PINS". Those of one time are applied in separate delta cycles.
// verilator lint_off ZERODLY
module ac_matrix_tb;
  timeunit 1ns;
  timeprecision 1ps;

  // verilator lint_off UNUSEDSIGNAL
  logic [64*13-1:0] pins;  // with room for more checkers than there are
  // verilator lint_on UNUSEDSIGNAL

  `define CHECKER(index, name, p, settings) \
  wire [12:0] p = pins[index*13+:13]; \
  ocs_ac_checker settings name ( \
      .cs_n(p[8]), .dc(p[9]), .res_n(p[10]), .sclk(p[0]), .sdin(p[1]), .scl(p[0]), .sda(p[1]), \
      .e(p[11]), .rd_n(p[11]), .rw(p[12]), .wr_n(p[12]), .d(p[7:0]));
  `include "checkers.svh"

  bit ping, pong;
  always @(posedge ping or negedge ping) pong <= !pong;

  string path;
  int file, at, now;
  logic [5:0] index;
  logic [12:0] levels;

  initial begin
    if (!$value$plusargs("stimulus=%s", path)) $fatal(1, "no +stimulus=");
    pins = {64{13'h500}};  // as a whole: Verilator 5.006 overlooks a variable only written in parts
    file = $fopen(path, "r");
    while ($fscanf(file, "%d %d %b", at, index, levels) == 3) begin
      if (at != now) #(at - now);
      else if (now != 0) begin
        ping = !ping;
        @(pong);
      end
      now = at;
      pins[index*13+:13] = levels;
    end
    #1us $display("played to %0d", now);
    $finish;
  end
endmodule
