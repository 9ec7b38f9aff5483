// Shows one scan slot: fetches its RAM row, applies the display mode, and selects its COM pin.
// The outputs follow slot_i by one edge of scan_clk_i, as RAM's read port does.
// verilator lint_off TIMESCALEMOD
module ocs_scanout (
    input  logic          scan_clk_i,
    input  ocs_types::ocs_regs_t regs_i,
    input  ocs_types::ocs_traits_t traits_i,
    input  logic [6:0]    scroll_offset_i,
    output logic [7:0]    frame_rows_o,

    input  logic [6:0]    slot_i,
    input  logic          counted_i,  // slot_i is the row counter's, and lit even past the MUX code
    input  logic          raw_i,      // show RAM row slot_i as it is, on no COM pin
    output logic [6:0]    ram_row_o,
    input  logic [1919:0] ram_pixels_i,

    output logic [127:0]  com_o,
    output logic [1919:0] seg_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
  import ocs_types::ocs_regs_t, ocs_types::ocs_traits_t;
`endif

  // `value` modulo `coms`, for a value below twice that.
  function automatic logic [6:0] wrapped(input logic [7:0] value, input logic [7:0] coms);
    wrapped = 7'(value >= coms ? value - coms : value);
  endfunction

  logic unused_setup;
  assign unused_setup = ^{regs_i, traits_i};

  logic [7:0] coms;
  assign coms = traits_i.coms;
  assign frame_rows_o = 8'(regs_i.mux) < coms ? 8'(regs_i.mux) + 8'd1 : coms;

  // ---- Slot to RAM row ----

  logic [6:0] start_line, zoomed_slot, still_row, row;
  logic [7:0] area_row;
  logic in_area;

  assign start_line = wrapped(8'(regs_i.start_line), coms);
  assign zoomed_slot = regs_i.zoom && regs_i.com_split ? slot_i >> 1 : slot_i;
  assign still_row = wrapped(8'(zoomed_slot) + 8'(start_line), coms);

  // Rows above the SSD1306's vertical scroll area wrap to 193 or more, which is outside any.
  assign area_row = 8'(still_row) - 8'(regs_i.scroll_fixed_rows);
  assign in_area = area_row < 8'(regs_i.scroll_area_rows);
  assign row = !in_area ? still_row : {1'b0, regs_i.scroll_fixed_rows +
      6'((area_row + 8'(scroll_offset_i)) % 8'(regs_i.scroll_area_rows))};

  assign ram_row_o = raw_i ? slot_i : row;

  // ---- Slot to COM pin ----

  logic [6:0] offset, mirrored_slot, line, split_line, pin;
  logic [7:0] mirror_rows;

  assign offset = wrapped(8'(regs_i.offset), coms);
  assign mirror_rows = traits_i.mirrors_all_coms ? coms : frame_rows_o;
  assign mirrored_slot = wrapped(mirror_rows - 8'd1 + coms - 8'(slot_i), coms);
  assign line = wrapped(
      regs_i.com_remap ? 8'(mirrored_slot) + 8'(offset) : 8'(slot_i) + coms - 8'(offset), coms);
  assign split_line = 7'(line[6:1]) + (line[0] ? coms[7:1] : 7'd0);
  assign pin = (regs_i.com_split ? split_line : line) ^ (regs_i.com_swap ? 7'd32 : 7'd0);

  // ---- Drivers ----

  logic scanning, masked, dark;
  logic shows_ram_q, past_128_q, past_132_q;
  logic [3:0] flip_q;

  assign scanning = regs_i.display_on && !raw_i && (counted_i || 8'(slot_i) < frame_rows_o);
  assign masked = regs_i.partial && (row < regs_i.partial_start || row > regs_i.partial_end);
  assign dark = !scanning || masked || regs_i.entire_off;

  always_ff @(posedge scan_clk_i) begin
    if (!scanning) com_o <= '0;
    else if (regs_i.dual_com) com_o <= {2{64'd1 << line[5:0]}};
    else com_o <= 128'd1 << pin;

    shows_ram_q <= raw_i || !(dark || regs_i.entire_on);
    flip_q <= dark || !(regs_i.entire_on || regs_i.inverse) ? 4'h0 : traits_i.paged ? 4'h1 : 4'hF;
    past_128_q <= traits_i.segs > 9'd128;
    past_132_q <= traits_i.segs > 9'd132;
  end

  // SEG pins that the chip lacks stay 0.
  assign seg_o = (shows_ram_q ? ram_pixels_i : 1920'd0) ^
      {{348{past_132_q ? flip_q : 4'h0}}, {4{past_128_q ? flip_q : 4'h0}}, {128{flip_q}}};

endmodule
