// The 6800 and 8080 interfaces. They differ only in which pins open an access and give its
// direction. The word counts as the access closes.
// verilator lint_off TIMESCALEMOD
module ocs_bus_parallel (
    input  logic       rst_ni,
    input  logic       is_6800_i,
    input  logic       is_8080_i,

    input  logic       cs_ni,
    input  logic       dc_i,
    input  logic       e_rd_i,
    input  logic       rw_wr_i,
    input  logic [7:0] d_i,
    output logic       drive_o,

    input  logic [7:0] read_value_i,
    output ocs_types::ocs_word_t word_o,
    output logic       valid_o  // rises with each word
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
  import ocs_types::ocs_word_t;
`endif

  logic access, in_access, is_read;
  logic opened_q, closed_q, has_word_q, wr_was_high_q;

  assign access = !cs_ni && ((is_6800_i && e_rd_i) || (is_8080_i && !(e_rd_i && rw_wr_i)));
  // Only an access whose opening was seen counts, so one that straddles reset is ignored.
  assign in_access = opened_q != closed_q;
  assign is_read = is_6800_i ? rw_wr_i : wr_was_high_q;

  always_ff @(posedge access or negedge rst_ni) begin
    if (!rst_ni) begin
      opened_q <= 1'b0;
      wr_was_high_q <= 1'b0;
    end else begin
      opened_q <= !closed_q;
      wr_was_high_q <= rw_wr_i;
    end
  end

  always_ff @(negedge access or negedge rst_ni) begin
    if (!rst_ni) begin
      closed_q <= 1'b0;
      has_word_q <= 1'b0;
      word_o <= '0;
    end else if (in_access) begin
      closed_q <= opened_q;
      has_word_q <= 1'b1;
      word_o <= {is_read, dc_i, is_read ? read_value_i : d_i};
    end
  end

  assign valid_o = has_word_q && !in_access;
  assign drive_o = in_access && is_read;

endmodule
