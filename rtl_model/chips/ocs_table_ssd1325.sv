// The SSD1325 (Tables 18 and 19), the SSD0323 (Table 12) and the SSD1328 (Table 10). The SSD1328
// has 128 rows where they have 80, and lacks their graphics and voltage commands.
// verilator lint_off TIMESCALEMOD
module ocs_table_ssd1325 (
    input  logic          clk_i,
    input  logic          rst_ni,
    input  logic [7:0]    strap_i,  // which of the three, for the reset values
    input  logic [7:0]    chip_i,   // the same, once reset has sampled it
    output logic          chosen_o,

    input  logic [7:0]    opcode_i,
    output logic [3:0]    parameters_o,
    output logic [3:0]    action_o,
    input  logic          execute_i,
    input  ocs_types::ocs_args_t args_i,
    input  logic [63:0]   gray_i,  // the parameters of B8h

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

  localparam logic [119:0] LinearGray = 120'h1D_1B_19_17_15_13_11_0F_0D_0B_09_07_05_03_01;
  // Frames per scroll step, for interval codes 3 down to 0.
  localparam logic [35:0] ScrollFrames = {9'd256, 9'd128, 9'd64, 9'd12};

  // B8h: A gives GS1, and each later nibble n makes its level n + 1 DCLKs wider than the last.
  function automatic logic [119:0] gray_widths(input logic [63:0] offsets);
    logic [7:0] width;
    width = 8'(offsets[2:0]);
    gray_widths = 120'(width);
    for (int level = 2; level <= 15; level++) begin
      width = width + 8'(offsets[4*level+:3]) + 8'd1;
      gray_widths[8*(level-1)+:8] = width;
    end
  endfunction

  localparam logic [7:0] Ssd1325 = 8'(ocs_pkg::Ssd1325);
  localparam logic [7:0] Ssd0323 = 8'(ocs_pkg::Ssd0323);
  localparam logic [7:0] Ssd1328 = 8'(ocs_pkg::Ssd1328);

  logic is_1328, is_0323, has_opcode;
  logic [3:0] parameters, action;

  assign is_1328 = chip_i == Ssd1328;
  assign is_0323 = chip_i == Ssd0323;
  assign chosen_o = chip_i == Ssd1325 || is_0323 || is_1328;

  logic unused_args;
  assign unused_args = ^args_i;

  always_comb begin
    case (opcode_i)
      8'h23, 8'h81, 8'hA0, 8'hA1, 8'hA2, 8'hA8, 8'hAD, 8'hB0, 8'hB1, 8'hB2, 8'hB3, 8'hB4, 8'hBC,
      8'hBE, 8'hBF, 8'hCF:
      parameters = 4'd1;
      8'h15, 8'h75: parameters = 4'd2;
      8'h26: parameters = 4'd3;
      8'h24: parameters = 4'd5;
      8'h25: parameters = 4'd6;
      8'hB8: parameters = 4'd8;
      default: parameters = 4'd0;
    endcase
    case (opcode_i)
      8'h15:   action = ocs_pkg::ActColumn;
      8'h24:   action = ocs_pkg::ActRectangle;
      8'h25:   action = ocs_pkg::ActCopy;
      8'h75:   action = ocs_pkg::ActRow;
      default: action = ocs_pkg::ActNone;
    endcase
    case (opcode_i)
      8'h23, 8'h24, 8'h25, 8'h26, 8'h2E, 8'h2F, 8'hB0, 8'hB4, 8'hBC, 8'hBE, 8'hBF:
      has_opcode = !is_1328;
      8'hCF: has_opcode = is_0323;
      default: has_opcode = 1'b1;
    endcase
  end

  assign parameters_o = has_opcode ? parameters : 4'd0;
  assign action_o = has_opcode ? action : ocs_pkg::ActNone;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      regs_o <= '0;
      regs_o.column_end <= 7'd63;
      regs_o.contrast <= 8'h40;
      regs_o.internal_vcomh <= 1'b1;
      regs_o.converter <= 1'b1;
      regs_o.gray <= LinearGray;
      regs_o.row_end <= strap_i == Ssd1328 ? 7'd127 : 7'd79;
      regs_o.mux <= strap_i == Ssd1328 ? 7'd127 : 7'd79;
      regs_o.phase1 <= strap_i == Ssd1328 ? 4'd4 : 4'd3;
      regs_o.phase2 <= strap_i == Ssd1328 ? 4'd7 : 4'd5;
      regs_o.row_period <= strap_i == Ssd1328 ? 8'd40 : 8'd37;
      regs_o.divider <= strap_i == Ssd1328 ? 4'd0 : 4'd1;
      regs_o.precharge_voltage <= strap_i == Ssd1328 ? 8'h00 : 8'h18;
      regs_o.compensation <= strap_i == Ssd1328 ? 6'h00 : 6'h08;
      regs_o.vcomh <= strap_i == Ssd1328 ? 8'h00 : 8'h11;
      regs_o.vsl <= strap_i == Ssd1328 ? 4'h0 : 4'hE;
      regs_o.graphics_fill <= strap_i != Ssd1328;
      regs_o.oscillator <= strap_i == Ssd1325 ? 4'd4 : 4'd0;
      regs_o.converter_bias <= strap_i == Ssd0323 ? 2'b11 : 2'b00;
    end else if (execute_i && has_opcode) begin
      case (opcode_i)
        8'h15: begin
          regs_o.column_start <= 7'(args_i.a[5:0]);
          regs_o.column_end <= 7'(args_i.b[5:0]);
        end
        8'h23: begin
          regs_o.graphics_fill <= args_i.a[0];
          regs_o.graphics_wrap <= args_i.a[1];
          regs_o.graphics_invert <= args_i.a[4];
        end
        8'h26: begin
          regs_o.scroll_step <= args_i.a[5:0];
          regs_o.scroll_rows <= args_i.b[6:0];
          regs_o.scroll_interval <= 3'(args_i.c[1:0]);
        end
        8'h2E, 8'h2F: regs_o.scroll_on <= opcode_i[0];
        8'h75: begin
          regs_o.row_start <= args_i.a[6:0];
          regs_o.row_end <= args_i.b[6:0];
        end
        8'h81: regs_o.contrast <= 8'(args_i.a[6:0]);
        8'h84, 8'h85, 8'h86: regs_o.current_range <= opcode_i[1:0];
        8'hA0: begin
          regs_o.column_remap <= args_i.a[0];
          regs_o.nibble_remap <= args_i.a[1];
          regs_o.address_mode <= 2'(args_i.a[2]);
          regs_o.com_remap <= args_i.a[4];
          regs_o.com_split <= args_i.a[6];
        end
        8'hA1: regs_o.start_line <= args_i.a[6:0];
        8'hA2: regs_o.offset <= args_i.a[6:0];
        8'hA4, 8'hA5, 8'hA6, 8'hA7: begin
          regs_o.entire_on <= opcode_i == 8'hA5;
          regs_o.entire_off <= opcode_i == 8'hA6;
          regs_o.inverse <= opcode_i == 8'hA7;
        end
        8'hA8: regs_o.mux <= args_i.a[6:0];
        8'hAD: begin
          regs_o.converter <= args_i.a[0];
          regs_o.internal_vcomh <= args_i.a[1];
        end
        8'hAE, 8'hAF: regs_o.display_on <= opcode_i[0];
        8'hB0: regs_o.compensation <= args_i.a[5:0];
        8'hB1: begin
          regs_o.phase1 <= args_i.a[3:0];
          regs_o.phase2 <= args_i.a[7:4];
        end
        8'hB2: regs_o.row_period <= args_i.a;
        8'hB3: begin
          regs_o.divider <= args_i.a[3:0];
          regs_o.oscillator <= args_i.a[7:4];
        end
        8'hB4: regs_o.compensation_level <= args_i.a[2:0];
        8'hB8: regs_o.gray <= gray_widths(gray_i);
        8'hBC: regs_o.precharge_voltage <= args_i.a;
        8'hBE: regs_o.vcomh <= 8'({args_i.a[5] && is_0323, args_i.a[4:0]});
        8'hBF: regs_o.vsl <= args_i.a[3:0];
        8'hCF: regs_o.converter_bias <= args_i.a[7:6];
        default: ;
      endcase
    end
  end

  assign traits_o.segs = 9'd128;
  assign traits_o.coms = is_1328 ? 8'd128 : 8'd80;
  assign traits_o.last_column = 8'd63;
  assign traits_o.last_row = is_1328 ? 7'd127 : 7'd79;
  assign traits_o.column_mask = 8'h3F;
  assign traits_o.row_mask = 7'h7F;
  assign traits_o.column_stops = 1'b0;
  assign traits_o.wide = 1'b0;
  assign traits_o.paged = 1'b0;
  assign traits_o.gated = 1'b0;
  assign traits_o.mirrors_all_coms = 1'b1;
  assign traits_o.rows_run_out = 1'b0;
  assign traits_o.has_fr = 1'b0;
  assign traits_o.status_bit3 = 1'b0;
  assign traits_o.has_bs2 = 1'b1;
  assign traits_o.has_spi3 = 1'b0;
  assign traits_o.has_i2c = 1'b0;
  assign traits_o.answers_i2c = 1'b0;
  assign traits_o.reads_i2c = 1'b0;
  assign traits_o.sda_out_is_d1 = 1'b0;

  assign drive_o.dclk_clocks = 11'(regs_o.divider) + 11'd1;
  assign drive_o.row_dclks = regs_o.row_period == 8'd0 ? 9'd1 : 9'(regs_o.row_period);
  assign drive_o.current = (17'(regs_o.contrast) + 17'd1) * 17'd128 << regs_o.current_range;
  assign drive_o.scroll_frames = ScrollFrames[9*regs_o.scroll_interval[1:0]+:9];

  assign scroll_o.first_row = 7'd0;
  assign scroll_o.last_row = regs_o.scroll_rows - 7'd1;
  assign scroll_o.first_seg = 7'd0;
  assign scroll_o.last_seg = 7'd127;
  assign scroll_o.pins =
      regs_o.graphics_wrap && regs_o.scroll_rows != 7'd0 ? {regs_o.scroll_step, 1'b0} : 7'd0;
  assign scroll_o.left = 1'b1;

endmodule
