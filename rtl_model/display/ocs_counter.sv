// One link of the timing chain. It wraps on reaching or passing its limit, so a limit that is
// lowered beneath the count takes effect at the next advance.
// verilator lint_off TIMESCALEMOD
module ocs_counter #(
    parameter int Width = 8
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic [Width:0]   limit_i,
    input  logic             carry_i,   // advance by 1
    input  logic             test_i,    // advance by stride_i instead
    input  logic [10:0]      stride_i,
    output logic [Width-1:0] count_o,
    output logic             carry_o    // the coming edge wraps the count
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  logic [11:0] sum;

  assign sum = 12'(count_o) + (test_i ? 12'(stride_i) : 12'd1);
  assign carry_o = (carry_i || test_i) && sum >= 12'(limit_i);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_o <= '0;
    else if (carry_o) count_o <= '0;
    else if (carry_i || test_i) count_o <= sum[Width-1:0];
  end

endmodule
