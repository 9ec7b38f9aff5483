// The SSD1306 (Table 9-1 of Rev 1.5, with 2Ch, 2Dh and ADh from the SSD1315) and its relatives:
// - the SSD1309 (Tables 9-1 to 9-5), which has a lock and a GPIO, and no pump, fade or zoom;
// - the SSD1315 (Table 1-1), which has pump voltages and longer phases.
// verilator lint_off TIMESCALEMOD
module ocs_table_ssd1306 (
    input  logic          clk_i,
    input  logic          rst_ni,
    input  logic [7:0]    strap_i,  // which of them, for the reset values
    input  logic [7:0]    chip_i,   // the same, once reset has sampled it
    output logic          chosen_o,

    input  logic [7:0]    opcode_i,
    output logic [3:0]    parameters_o,
    output logic [3:0]    action_o,
    input  logic          execute_i,
    input  ocs_types::ocs_args_t args_i,
    input  logic [15:0]   window_i,  // the last two parameters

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

  localparam logic [7:0] Ssd1306 = 8'(ocs_pkg::Ssd1306);
  localparam logic [7:0] Ssd1309 = 8'(ocs_pkg::Ssd1309);
  localparam logic [7:0] Ssd1315 = 8'(ocs_pkg::Ssd1315);

  // Frames per scroll step, for interval codes 7 down to 0.
  localparam logic [71:0] Frames1306 = {9'd2, 9'd25, 9'd4, 9'd3, 9'd256, 9'd128, 9'd64, 9'd5};
  localparam logic [71:0] Frames1309 = {9'd1, 9'd4, 9'd3, 9'd2, 9'd256, 9'd128, 9'd64, 9'd5};
  localparam logic [71:0] Frames1315 = {9'd2, 9'd5, 9'd4, 9'd3, 9'd128, 9'd64, 9'd32, 9'd6};

  logic is_1306, is_1309, is_1315, has_opcode;
  logic scrolls_window;  // a scroll setup ends in two columns, and A[0] of 29h moves them
  logic [3:0] parameters, action;

  assign is_1306 = chip_i == Ssd1306;
  assign is_1309 = chip_i == Ssd1309;
  assign is_1315 = chip_i == Ssd1315;
  assign chosen_o = is_1306 || is_1309 || is_1315;
  assign scrolls_window = !is_1306;

  logic unused_args;
  assign unused_args = ^{args_i, window_i};

  always_comb begin
    case (opcode_i)
      8'h20, 8'h23, 8'h81, 8'h8D, 8'hA8, 8'hAD, 8'hD3, 8'hD5, 8'hD6, 8'hD9, 8'hDA, 8'hDB, 8'hDC,
      8'hFD:
      parameters = 4'd1;
      8'h21, 8'h22, 8'hA3: parameters = 4'd2;
      8'h29, 8'h2A: parameters = scrolls_window ? 4'd7 : 4'd5;
      8'h26, 8'h27, 8'h2C, 8'h2D: parameters = is_1309 ? 4'd7 : 4'd6;
      default: parameters = 4'd0;
    endcase
    casez (opcode_i)
      8'h0?: action = ocs_pkg::ActColumnLow;
      8'h1?: action = ocs_pkg::ActColumnHigh;
      8'h21: action = ocs_pkg::ActColumn;
      8'h22: action = ocs_pkg::ActRow;
      8'h2C, 8'h2D: action = ocs_pkg::ActRotate;
      8'b1011_0???: action = ocs_pkg::ActPage;
      default: action = ocs_pkg::ActNone;
    endcase
    casez (opcode_i)
      8'b0001_1???: has_opcode = !is_1315;
      8'h23, 8'h8D, 8'hAD, 8'hD6: has_opcode = !is_1309;
      8'hDC, 8'hFD: has_opcode = is_1309;
      default: has_opcode = 1'b1;
    endcase
  end

  assign parameters_o = has_opcode ? parameters : 4'd0;
  assign action_o = has_opcode ? action : ocs_pkg::ActNone;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      regs_o <= '0;
      regs_o.column_end <= 7'd127;
      regs_o.row_end <= 7'd7;
      regs_o.address_mode <= 2'd2;
      regs_o.com_split <= 1'b1;
      regs_o.mux <= 7'd63;
      regs_o.contrast <= 8'h7F;
      regs_o.phase1 <= 4'd2;
      regs_o.phase2 <= 4'd2;
      regs_o.scroll_row_end <= 7'd7;
      regs_o.scroll_area_rows <= 7'd64;
      regs_o.oscillator <= strap_i == Ssd1309 ? 4'd7 : 4'd8;
      regs_o.vcomh <= strap_i == Ssd1309 ? 8'd13 : 8'd2;
      regs_o.gpio <= strap_i == Ssd1309 ? 4'b10 : 4'b00;
      regs_o.scroll_column_end <= strap_i == Ssd1306 ? 7'd0 : 7'd127;
      regs_o.scroll_step <= strap_i == Ssd1306 ? 6'd0 : 6'd1;
    end else if (execute_i && has_opcode) begin
      casez (opcode_i)
        8'h20: regs_o.address_mode <= args_i.a[1:0];
        8'h21: begin
          regs_o.column_start <= args_i.a[6:0];
          regs_o.column_end <= args_i.b[6:0];
        end
        8'h22: begin
          regs_o.row_start <= 7'(args_i.a[2:0]);
          regs_o.row_end <= 7'(args_i.b[2:0]);
        end
        8'h23: begin
          regs_o.fade_mode <= args_i.a[5:4];
          regs_o.fade_interval <= args_i.a[3:0];
        end
        8'h26, 8'h27, 8'h29, 8'h2A: begin
          regs_o.scroll_left <= opcode_i == 8'h27 || opcode_i == 8'h2A;
          regs_o.scroll_row_start <= 7'(args_i.b[2:0]);
          regs_o.scroll_interval <= args_i.c[2:0];
          regs_o.scroll_row_end <= 7'(args_i.d[2:0]);
          regs_o.scroll_vertical <= opcode_i[3] ? args_i.e[5:0] : 6'd0;
          if (scrolls_window) begin
            regs_o.scroll_step <= 6'(!opcode_i[3] || args_i.a[0]);
            regs_o.scroll_column_start <= window_i[6:0];
            regs_o.scroll_column_end <= window_i[14:8];
          end
        end
        8'h2E, 8'h2F: regs_o.scroll_on <= opcode_i[0];
        8'b01??_????: regs_o.start_line <= 7'(opcode_i[5:0]);
        8'h81: regs_o.contrast <= args_i.a;
        8'h8D: begin
          regs_o.converter <= args_i.a[2];
          regs_o.pump_voltage <= is_1315 ? {args_i.a[7], args_i.a[0]} : 2'd0;
        end
        8'hA0, 8'hA1: regs_o.column_remap <= opcode_i[0];
        8'hA3: begin
          regs_o.scroll_fixed_rows <= args_i.a[5:0];
          regs_o.scroll_area_rows <= args_i.b[6:0];
        end
        8'hA4, 8'hA5: regs_o.entire_on <= opcode_i[0];
        8'hA6, 8'hA7: regs_o.inverse <= opcode_i[0];
        8'hA8: regs_o.mux <= 7'(args_i.a[5:0]);
        8'hAD: regs_o.iref <= args_i.a[5:4];
        8'hAE, 8'hAF: regs_o.display_on <= opcode_i[0];
        8'hC0, 8'hC8: regs_o.com_remap <= opcode_i[3];
        8'hD3: regs_o.offset <= 7'(args_i.a[5:0]);
        8'hD5: begin
          regs_o.divider <= args_i.a[3:0];
          regs_o.oscillator <= args_i.a[7:4];
        end
        8'hD6: regs_o.zoom <= args_i.a[0];
        8'hD9: begin
          regs_o.phase1 <= args_i.a[3:0];
          regs_o.phase2 <= args_i.a[7:4];
        end
        8'hDA: begin
          regs_o.com_split <= args_i.a[4];
          regs_o.com_swap <= args_i.a[5];
        end
        8'hDB:
        regs_o.vcomh <= is_1309 ? 8'(args_i.a[5:2]) : 8'({args_i.a[6] && is_1306, args_i.a[5:4]});
        8'hDC: regs_o.gpio <= 4'(args_i.a[1:0]);
        // The ruling "SSD1309 FDh": no other parameter moves the lock.
        8'hFD: if (args_i.a == 8'h12 || args_i.a == 8'h16) regs_o.locked <= args_i.a[2];
        default: ;
      endcase
    end
  end

  assign traits_o.segs = 9'd128;
  assign traits_o.coms = 8'd64;
  assign traits_o.last_column = 8'd127;
  assign traits_o.last_row = 7'd7;
  assign traits_o.column_mask = 8'h7F;
  assign traits_o.row_mask = 7'h07;
  assign traits_o.column_stops = 1'b0;
  assign traits_o.wide = 1'b0;
  assign traits_o.paged = 1'b1;
  assign traits_o.gated = 1'b0;
  assign traits_o.mirrors_all_coms = 1'b0;
  assign traits_o.rows_run_out = is_1306;
  assign traits_o.has_fr = !is_1309;
  assign traits_o.status_bit3 = 1'b0;
  assign traits_o.has_bs2 = 1'b1;
  assign traits_o.has_spi3 = 1'b1;
  assign traits_o.has_i2c = 1'b1;
  assign traits_o.answers_i2c = 1'b1;
  assign traits_o.reads_i2c = 1'b0;
  assign traits_o.sda_out_is_d1 = 1'b0;

  // Sections 8.3 and 8.8; 8.3 and 8.7 of the SSD1309; 6.3 and 6.8 of the SSD1315.
  logic [8:0] phases;
  assign phases = 9'(regs_o.phase1) + 9'(regs_o.phase2);
  assign drive_o.dclk_clocks = 11'(regs_o.divider) + 11'd1;
  assign drive_o.row_dclks = is_1315 ? 9'd2 * phases + 9'd95 : phases + (is_1309 ? 9'd65 : 9'd50);
  // The SSD1315's internal IREF of 19 uA gives 161/256 of the current of 30 uA (its Table 8-1).
  assign drive_o.current = (17'(regs_o.contrast) + 17'(is_1309)) *
      (is_1315 && regs_o.iref == 2'b01 ? 17'd161 : 17'd256);
  assign drive_o.scroll_frames = is_1315 ? Frames1315[9*regs_o.scroll_interval+:9] :
      is_1309 ? Frames1309[9*regs_o.scroll_interval+:9] : Frames1306[9*regs_o.scroll_interval+:9];

  assign scroll_o.first_row = {regs_o.scroll_row_start[3:0], 3'd0};
  assign scroll_o.last_row = {regs_o.scroll_row_end[3:0], 3'd7};
  assign scroll_o.first_seg = regs_o.scroll_column_start;
  assign scroll_o.last_seg = scrolls_window ? regs_o.scroll_column_end : 7'd127;
  assign scroll_o.pins = scrolls_window ? 7'(regs_o.scroll_step) : 7'd1;
  assign scroll_o.left = regs_o.scroll_left;

endmodule
