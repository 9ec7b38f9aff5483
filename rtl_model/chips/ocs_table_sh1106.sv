// The SH1106: commands 1 to 21 of V2.3. It has page mode alone, and no windows.
// verilator lint_off TIMESCALEMOD
module ocs_table_sh1106 (
    input  logic          clk_i,
    input  logic          rst_ni,
    input  logic [7:0]    chip_i,
    output logic          chosen_o,

    input  logic [7:0]    opcode_i,
    output logic [3:0]    parameters_o,
    output logic [3:0]    action_o,
    input  logic          execute_i,
    input  ocs_types::ocs_args_t args_i,

    output ocs_types::ocs_regs_t regs_o,
    output ocs_types::ocs_traits_t traits_o,
    output ocs_types::ocs_drive_t drive_o,
    output ocs_types::ocs_rotation_t scroll_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
  import ocs_types::ocs_args_t, ocs_types::ocs_drive_t, ocs_types::ocs_regs_t,
      ocs_types::ocs_rotation_t, ocs_types::ocs_traits_t;
`endif

  assign chosen_o = chip_i == 8'(ocs_pkg::Sh1106);

  logic unused_args;
  assign unused_args = ^args_i;

  always_comb begin
    case (opcode_i)
      8'h81, 8'hA8, 8'hAD, 8'hD3, 8'hD5, 8'hD9, 8'hDA, 8'hDB: parameters_o = 4'd1;
      default: parameters_o = 4'd0;
    endcase
    casez (opcode_i)
      8'h0?: action_o = ocs_pkg::ActColumnLow;
      8'h1?: action_o = ocs_pkg::ActColumnHigh;
      8'b1011_0???: action_o = ocs_pkg::ActPage;
      8'hE0: action_o = ocs_pkg::ActBeginModify;
      8'hEE: action_o = ocs_pkg::ActEndModify;
      default: action_o = ocs_pkg::ActNone;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      regs_o <= '0;
      regs_o.address_mode <= 2'd2;
      regs_o.com_split <= 1'b1;
      regs_o.mux <= 7'd63;
      regs_o.contrast <= 8'h80;
      regs_o.phase1 <= 4'd2;
      regs_o.phase2 <= 4'd2;
      regs_o.oscillator <= 4'd5;
      regs_o.vcomh <= 8'h35;
      regs_o.converter <= 1'b1;
      regs_o.pump_voltage <= 2'd2;
    end else if (execute_i) begin
      casez (opcode_i)
        8'b0011_00??: regs_o.pump_voltage <= opcode_i[1:0];
        8'b01??_????: regs_o.start_line <= 7'(opcode_i[5:0]);
        8'h81: regs_o.contrast <= args_i.a;
        8'hA0, 8'hA1: regs_o.column_remap <= opcode_i[0];
        8'hA4, 8'hA5: regs_o.entire_on <= opcode_i[0];
        8'hA6, 8'hA7: regs_o.inverse <= opcode_i[0];
        8'hA8: regs_o.mux <= 7'(args_i.a[5:0]);
        8'hAD: regs_o.converter <= args_i.a[0];
        8'hAE, 8'hAF: regs_o.display_on <= opcode_i[0];
        8'hC?: regs_o.com_remap <= opcode_i[3];
        8'hD3: regs_o.offset <= 7'(args_i.a[5:0]);
        8'hD5: begin
          regs_o.divider <= args_i.a[3:0];
          regs_o.oscillator <= args_i.a[7:4];
        end
        8'hD9: begin
          regs_o.phase1 <= args_i.a[3:0];
          regs_o.phase2 <= args_i.a[7:4];
        end
        8'hDA: regs_o.com_split <= args_i.a[4];
        8'hDB: regs_o.vcomh <= args_i.a;
        default: ;
      endcase
    end
  end

  assign traits_o.segs = 9'd132;
  assign traits_o.coms = 8'd64;
  assign traits_o.last_column = 8'd131;
  assign traits_o.last_row = 7'd7;
  assign traits_o.column_mask = 8'hFF;
  assign traits_o.row_mask = 7'h07;
  assign traits_o.column_stops = 1'b1;
  assign traits_o.wide = 1'b0;
  assign traits_o.paged = 1'b1;
  assign traits_o.gated = 1'b0;
  assign traits_o.mirrors_all_coms = 1'b0;
  assign traits_o.rows_run_out = 1'b0;
  assign traits_o.has_fr = 1'b0;
  assign traits_o.status_bit3 = 1'b1;
  assign traits_o.has_bs2 = 1'b1;
  assign traits_o.has_spi3 = 1'b1;
  assign traits_o.has_i2c = 1'b1;
  assign traits_o.answers_i2c = 1'b1;
  assign traits_o.reads_i2c = 1'b1;
  assign traits_o.sda_out_is_d1 = 1'b1;

  // Commands 5 and 15, and page 36.
  assign drive_o.dclk_clocks = 11'(regs_o.divider) + 11'd1;
  assign drive_o.row_dclks = 9'(regs_o.phase1) + 9'(regs_o.phase2) + 9'd50;
  assign drive_o.current = 17'(regs_o.contrast) * 17'd256;

  // It does not scroll.
  assign drive_o.scroll_frames = '0;
  assign scroll_o = '0;

endmodule
