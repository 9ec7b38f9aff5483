// Merges all changes within one time step into one edge, so that nothing downstream depends on
// the order of delta cycles. Each edge appears 1 ps late, when its time step is surely over.
module ocs_instant_merger #(
    parameter int WIDTH = 1
) (
    input logic [WIDTH-1:0] levels_i,
    // {1, time in ps, levels}: one vector, which changes at once. The first is that of time 0.
    output logic [WIDTH+64:0] edge_o
);
  timeunit 1ps;
  timeprecision 1ps;
  // Inlined, the module would get the top module's time unit from Verilator 5.006.
  /*verilator no_inline_module*/

  logic [WIDTH-1:0] latest;
  longint latest_at;
  bit is_pending, tick;

  initial begin
    #1 latest = levels_i;
    is_pending = 1;
    forever begin
      if (is_pending && $time != latest_at) begin
        edge_o = {1'b1, latest_at, latest};
        is_pending = 0;
      end
      if (levels_i !== latest) begin
        latest = levels_i;
        latest_at = $time;
        is_pending = 1;
      end
      @(levels_i or tick);
    end
  end

  initial
    forever begin
      wait (is_pending);
      #1 tick = !tick;
    end
endmodule
