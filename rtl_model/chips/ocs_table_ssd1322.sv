// The SSD1322: Table 9-1.
// verilator lint_off TIMESCALEMOD
module ocs_table_ssd1322 (
    input  logic          clk_i,
    input  logic          rst_ni,
    input  logic [7:0]    chip_i,
    output logic          chosen_o,

    input  logic [7:0]    opcode_i,
    output logic [3:0]    parameters_o,
    output logic [3:0]    action_o,
    input  logic          execute_i,
    input  ocs_types::ocs_args_t args_i,
    input  logic [119:0]  gray_i,  // the parameters of B8h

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

  localparam logic [119:0] LinearGray = 120'h70_68_60_58_50_48_40_38_30_28_20_18_10_08_00;

  assign chosen_o = chip_i == 8'(ocs_pkg::Ssd1322);

  logic unused_args;
  assign unused_args = ^args_i;

  always_comb begin
    case (opcode_i)
      8'hA1, 8'hA2, 8'hAB, 8'hB1, 8'hB3, 8'hB5, 8'hB6, 8'hBB, 8'hBE, 8'hC1, 8'hC7, 8'hCA, 8'hFD:
      parameters_o = 4'd1;
      8'h15, 8'h75, 8'hA0, 8'hA8, 8'hB4, 8'hD1: parameters_o = 4'd2;
      8'hB8: parameters_o = 4'd15;
      default: parameters_o = 4'd0;
    endcase
    case (opcode_i)
      8'h15:   action_o = ocs_pkg::ActColumn;
      8'h5C:   action_o = ocs_pkg::ActWriteGate;
      8'h5D:   action_o = ocs_pkg::ActReadGate;
      8'h75:   action_o = ocs_pkg::ActRow;
      default: action_o = ocs_pkg::ActNone;
    endcase
  end

  logic [119:0] staged_gray_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      regs_o <= '0;
      regs_o.column_end <= 7'd119;
      regs_o.row_end <= 7'd127;
      regs_o.mux <= 7'd127;
      regs_o.partial_end <= 7'd127;
      regs_o.contrast <= 8'h7F;
      regs_o.master_current <= 4'hF;
      regs_o.phase1 <= 4'd4;
      regs_o.phase2 <= 4'd7;
      regs_o.oscillator <= 4'd5;
      regs_o.second_precharge <= 4'd8;
      regs_o.precharge_voltage <= 8'h17;
      regs_o.vcomh <= 8'h04;
      regs_o.vsl <= 4'b10;
      regs_o.vdd_regulator <= 1'b1;
      regs_o.low_gray <= 5'b10110;
      regs_o.enhancement <= 2'b10;
      regs_o.gpio <= 4'b1010;
      regs_o.gray <= LinearGray;
      staged_gray_q <= LinearGray;
    end else if (execute_i) begin
      case (opcode_i)
        8'h00: regs_o.gray <= staged_gray_q;
        8'h15: begin
          regs_o.column_start <= args_i.a[6:0];
          regs_o.column_end <= args_i.b[6:0];
        end
        8'h75: begin
          regs_o.row_start <= args_i.a[6:0];
          regs_o.row_end <= args_i.b[6:0];
        end
        8'hA0: begin
          regs_o.address_mode <= 2'(args_i.a[0]);
          regs_o.column_remap <= args_i.a[1];
          regs_o.nibble_remap <= args_i.a[2];
          regs_o.com_remap <= args_i.a[4];
          regs_o.com_split <= args_i.a[5];
          regs_o.dual_com <= args_i.b[4];
        end
        8'hA1: regs_o.start_line <= args_i.a[6:0];
        8'hA2: regs_o.offset <= args_i.a[6:0];
        8'hA4, 8'hA5, 8'hA6, 8'hA7: begin
          regs_o.entire_off <= opcode_i == 8'hA4;
          regs_o.entire_on <= opcode_i == 8'hA5;
          regs_o.inverse <= opcode_i == 8'hA7;
        end
        8'hA8: begin
          regs_o.partial <= 1'b1;
          regs_o.partial_start <= args_i.a[6:0];
          regs_o.partial_end <= args_i.b[6:0];
        end
        8'hA9: regs_o.partial <= 1'b0;
        8'hAB: regs_o.vdd_regulator <= args_i.a[0];
        8'hAE, 8'hAF: regs_o.display_on <= opcode_i[0];
        8'hB1: begin
          regs_o.phase1 <= args_i.a[3:0];
          regs_o.phase2 <= args_i.a[7:4];
        end
        8'hB3: begin
          regs_o.divider <= args_i.a[3:0];
          regs_o.oscillator <= args_i.a[7:4];
        end
        8'hB4: begin
          regs_o.vsl <= 4'(args_i.a[1:0]);
          regs_o.low_gray <= args_i.b[7:3];
        end
        8'hB5: regs_o.gpio <= args_i.a[3:0];
        8'hB6: regs_o.second_precharge <= args_i.a[3:0];
        8'hB8: staged_gray_q <= gray_i;
        8'hB9: begin
          regs_o.gray <= LinearGray;
          staged_gray_q <= LinearGray;
        end
        8'hBB: regs_o.precharge_voltage <= 8'(args_i.a[4:0]);
        8'hBE: regs_o.vcomh <= 8'(args_i.a[2:0]);
        8'hC1: regs_o.contrast <= args_i.a;
        8'hC7: regs_o.master_current <= args_i.a[3:0];
        8'hCA: regs_o.mux <= args_i.a[6:0];
        8'hD1: regs_o.enhancement <= args_i.a[5:4];
        8'hFD: regs_o.locked <= args_i.a[2];
        default: ;
      endcase
    end
  end

  assign traits_o.segs = 9'd480;
  assign traits_o.coms = 8'd128;
  assign traits_o.last_column = 8'd119;
  assign traits_o.last_row = 7'd127;
  assign traits_o.column_mask = 8'h7F;
  assign traits_o.row_mask = 7'h7F;
  assign traits_o.column_stops = 1'b0;
  assign traits_o.wide = 1'b1;
  assign traits_o.paged = 1'b0;
  assign traits_o.gated = 1'b1;
  assign traits_o.mirrors_all_coms = 1'b0;
  assign traits_o.rows_run_out = 1'b0;
  assign traits_o.has_fr = 1'b0;
  assign traits_o.status_bit3 = 1'b0;
  assign traits_o.has_bs2 = 1'b0;
  assign traits_o.has_spi3 = 1'b1;
  assign traits_o.has_i2c = 1'b0;
  assign traits_o.answers_i2c = 1'b0;
  assign traits_o.reads_i2c = 1'b0;
  assign traits_o.sda_out_is_d1 = 1'b0;

  // Sections 8.5 and 8.6.
  assign drive_o.dclk_clocks = regs_o.divider > 4'd10 ? 11'd1024 : 11'd1 << regs_o.divider;
  assign drive_o.row_dclks =
      9'({regs_o.phase1, 1'b1}) + 9'(regs_o.phase2) + 9'd10 + 9'(regs_o.gray[119:112]);
  assign drive_o.current = 17'(regs_o.contrast) * (17'(regs_o.master_current) + 17'd1) * 17'd16;

  // It does not scroll.
  assign drive_o.scroll_frames = '0;
  assign scroll_o = '0;

endmodule
