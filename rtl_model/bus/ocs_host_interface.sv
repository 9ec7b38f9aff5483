// The host's pins: picks the receiver that the BS straps name, and clocks its words into the core.
// verilator lint_off TIMESCALEMOD
module ocs_host_interface (
    input  logic       rst_ni,
    input  logic [2:0] chip_i,
    input  logic [2:0] bs_i,

    input  logic       cs_ni,
    input  logic       dc_i,
    input  logic       e_rd_i,
    input  logic       rw_wr_i,
    input  logic [7:0] d_i,
    output logic [7:0] d_o,
    output logic [7:0] d_oe_o,

    input  logic [7:0] read_latch_i,
    input  logic       display_on_i,
    output ocs_types::ocs_word_t word_o,
    output logic       word_clk_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
  import ocs_types::ocs_word_t;
`endif

  logic is_6800_q, is_8080_q, is_spi_q, three_wire_q, is_i2c_q, answers_i2c_q;

  // A code that the chip's table does not list selects nothing.
  always_ff @(negedge rst_ni) begin
    if (chip_i == ocs_pkg::Ssd1322) begin  // Table 7-2; it has no BS2
      is_6800_q <= bs_i[1:0] == 2'b11;
      is_8080_q <= bs_i[1:0] == 2'b10;
      is_spi_q  <= !bs_i[1];
      is_i2c_q  <= 1'b0;
    end else begin
      is_6800_q <= bs_i == 3'b100;
      is_8080_q <= bs_i == 3'b110;
      if (chip_i == ocs_pkg::Ssd1327 || chip_i == ocs_pkg::Ssd1306) begin
        is_spi_q <= bs_i[2:1] == 2'b00;
        is_i2c_q <= bs_i == 3'b010;
      end else begin
        is_spi_q <= bs_i == 3'b000;
        is_i2c_q <= 1'b0;
      end
    end
    three_wire_q <= bs_i[0];
    answers_i2c_q <= chip_i == ocs_pkg::Ssd1306;
  end

  ocs_types::ocs_word_t parallel_word, spi_word, i2c_word;
  logic parallel_valid, spi_valid, i2c_valid;
  logic drive, ack;
  logic [7:0] status;

  assign status = {1'b0, !display_on_i, 6'b0};
  logic [7:0] read_value;

  assign read_value = dc_i ? read_latch_i : status;

  ocs_bus_parallel u_parallel (
      .rst_ni,
      .is_6800_i   (is_6800_q),
      .is_8080_i   (is_8080_q),
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .drive_o     (drive),
      .read_value_i(read_value),
      .word_o      (parallel_word),
      .valid_o     (parallel_valid)
  );

  ocs_bus_spi u_spi (
      .rst_ni,
      .three_wire_i(three_wire_q),
      .cs_ni,
      .dc_i,
      .sclk_i      (d_i[0] && is_spi_q),
      .sdin_i      (d_i[1]),
      .word_o      (spi_word),
      .valid_o     (spi_valid)
  );

  ocs_bus_i2c u_i2c (
      .rst_ni,
      .sa0_i  (dc_i),
      .scl_i  (d_i[0] && is_i2c_q),
      .sda_i  (d_i[1] && is_i2c_q),
      .ack_o  (ack),
      .answers_i(answers_i2c_q),
      .status_i(status),
      .word_o (i2c_word),
      .valid_o(i2c_valid)
  );

  assign d_o = drive ? read_value : 8'h00;
  assign d_oe_o = drive ? 8'hFF : {5'b0, ack, 2'b0};

  assign word_o = is_spi_q ? spi_word : is_i2c_q ? i2c_word : parallel_word;

  ocs_matched_delay u_delay (
      .strobe_i(parallel_valid || spi_valid || i2c_valid),
      .strobe_o(word_clk_o)
  );

endmodule
