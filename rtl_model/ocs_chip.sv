// An OLED controller at its pins. docs/rtl.md describes the ports.
//
// There is no power-on reset: res_ni must fall once, and that edge samples the straps.
//
// By design, D0 and D1 are both clocks and data, and registers gate clocks and clear counters.
// verilator lint_off SYNCASYNCNET
// verilator lint_off TIMESCALEMOD
module ocs_chip #(
    // The two ports that grow with the list of chips keep their widths unless these are set.
    parameter int CHIP_BITS = 3,  // up to 8
    parameter int PROBED_REGISTERS = 88
) (
    // Straps
    input  logic [CHIP_BITS-1:0] chip_i,  // a number from ocs_pkg
    input  logic [2:0]    bs_i,    // BS[2:0], as the chip's datasheet encodes them
    input  logic          cls_i,   // high: CLK is osc_i; low: CLK is cl_i

    // Host
    input  logic          res_ni,
    input  logic          cs_ni,
    input  logic          dc_i,     // SA0 on I2C
    input  logic          e_rd_i,   // E, or RD#
    input  logic          rw_wr_i,  // R/W#, or WR#
    input  logic [7:0]    d_i,      // D0 is SCLK or SCL, and D1 is SDIN or SDA
    output logic [7:0]    d_o,      // 0 where not driven
    output logic [7:0]    d_oe_o,   // all of D in a read; D2 or D1 to pull SDA low

    // Clocks and other pins
    input  logic          cl_i,
    input  logic          osc_i,       // the analog oscillator, which is outside
    output logic [3:0]    osc_code_o,  // its frequency setting
    output logic          fr_o,
    output logic [1:0]    gpio_o,      // 0 where not driven
    output logic [1:0]    gpio_oe_o,

    // The row being scanned, two CLKs behind the timing generator
    output logic [127:0]  com_o,      // the selected COM pins
    output logic [1919:0] seg_o,      // the gray level of SEG n, in bits 4n + 3 to 4n
    output logic [16:0]   current_o,  // segment current, in 65536ths of full scale
    output logic [119:0]  gray_o,     // pulse widths in DCLKs, GS1 in the low byte

    // Test mode. Tie all low for normal use. A rising test_clk_i loads the four inputs after it,
    // and the next one shows that slot on com_o and seg_o.
    input  logic          test_mode_i,
    input  logic          test_clk_i,
    input  logic [6:0]    test_slot_i,
    input  logic          test_raw_i,      // show RAM row test_slot_i as it is
    input  logic [2:0]    test_counter_i,  // ocs_pkg::Test*: the counter that CLK advances...
    input  logic [10:0]   test_stride_i,   // ...and by how much

    // Probes: the registers, in the order of ocs_register with the first in the low byte
    output logic [8*PROBED_REGISTERS-1:0] probe_registers_o,
    // ...the latest word, and the RAM write that it caused
    output logic          probe_word_toggle_o,  // flips with each word; reset clears it
    output logic [7:0]    probe_byte_o,
    output logic          probe_is_data_o,
    output logic          probe_is_read_o,
    output logic          probe_wrote_ram_o,
    output logic [14:0]   probe_ram_address_o,
    output logic [15:0]   probe_ram_value_o,
    // ...the timing generator's counts, and their limits
    output logic [9:0]    probe_clock_o,
    output logic [8:0]    probe_dclk_o,
    output logic [6:0]    probe_slot_o,
    output logic [10:0]   probe_dclk_clocks_o,
    output logic [8:0]    probe_row_dclks_o,
    output logic [7:0]    probe_frame_rows_o,
    // ...frames per step of each effect, 0 while it is off, and the SEGs that scrolling rotates
    output logic [8:0]    probe_scroll_frames_o,
    output logic [7:0]    probe_fade_frames_o,
    output logic [7:0]    probe_scroll_segs_o,
    // ...and the geometry
    output logic [8:0]    probe_segs_o,
    output logic [7:0]    probe_coms_o,
    output logic          probe_paged_o
);
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
  import ocs_types::ocs_args_t, ocs_types::ocs_drive_t, ocs_types::ocs_regs_t,
      ocs_types::ocs_rotation_t, ocs_types::ocs_traits_t, ocs_types::ocs_word_t;
`endif

  ocs_types::ocs_regs_t regs;
  ocs_types::ocs_traits_t traits;
  ocs_types::ocs_drive_t drive;
  ocs_types::ocs_rotation_t scroll;

  // ---- The host's side, clocked by each word ----

  ocs_types::ocs_word_t word;
  ocs_types::ocs_args_t args;
  logic word_clk, command_clk;
  logic execute, is_opcode, write, read, half, modifying, ram_write;
  logic [1:0] gate;
  logic [3:0] parameters, parameters_left, table_action, action;
  logic [6:0] row;
  logic [7:0] column, modify_column, opcode, read_latch, ram_byte, ram_rdata;
  logic [15:0] ram_wdata;
  logic [119:0] list;

  ocs_host_interface u_host (
      .rst_ni      (res_ni),
      .traits_i    (traits),
      .bs_i,
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .read_latch_i(read_latch),
      .display_on_i(regs.display_on),
      .word_o      (word),
      .word_clk_o  (word_clk)
  );

  ocs_decoder u_decoder (
      .word_clk_i       (word_clk),
      .rst_ni           (res_ni),
      .word_i           (word),
      .gated_i          (traits.gated),
      .locked_i         (regs.locked),
      .command_clk_o    (command_clk),
      .opcode_o         (opcode),
      .parameters_i     (parameters),
      .action_i         (table_action),
      .execute_o        (execute),
      .args_o           (args),
      .list_o           (list),
      .action_o         (action),
      .is_opcode_o      (is_opcode),
      .write_o          (write),
      .read_o           (read),
      .parameters_left_o(parameters_left),
      .gate_o           (gate)
  );

  ocs_tables u_tables (
      .clk_i       (command_clk),
      .rst_ni      (res_ni),
      .chip_i      (8'(chip_i)),
      .opcode_i    (opcode),
      .parameters_o(parameters),
      .action_o    (table_action),
      .execute_i   (execute),
      .args_i      (args),
      .list_i      (list),
      .regs_o      (regs),
      .traits_o    (traits),
      .drive_o     (drive),
      .scroll_o    (scroll)
  );

  ocs_pointer u_pointer (
      .word_clk_i     (word_clk),
      .rst_ni         (res_ni),
      .regs_i         (regs),
      .traits_i       (traits),
      .write_i        (write),
      .read_i         (read),
      .is_opcode_i    (is_opcode),
      .action_i       (action),
      .opcode_low_i   (opcode[3:0]),
      .start_i        (args.a[6:0]),
      .column_o       (column),
      .row_o          (row),
      .half_o         (half),
      .modifying_o    (modifying),
      .modify_column_o(modify_column)
  );

  ocs_ram_port u_ram_port (
      .word_clk_i    (word_clk),
      .rst_ni        (res_ni),
      .traits_i      (traits),
      .column_remap_i(regs.column_remap),
      .nibble_remap_i(regs.nibble_remap),
      .column_i      (column),
      .row_i         (row),
      .half_i        (half),
      .write_i       (write),
      .read_i        (read),
      .value_i       (word.value),
      .read_latch_o  (read_latch),
      .ram_byte_o    (ram_byte),
      .ram_write_o   (ram_write),
      .ram_wdata_o   (ram_wdata),
      .ram_rdata_i   (ram_rdata)
  );

  assign osc_code_o = regs.oscillator;
  assign gray_o = regs.gray;
  assign gpio_oe_o = {regs.gpio[3], regs.gpio[1]};
  assign gpio_o = {regs.gpio[2], regs.gpio[0]} & gpio_oe_o;

  // ---- The display's side, clocked by CLK ----

  logic clk, scan_clk;
  logic in_last_row, frame_ends, scroll_step;
  logic [4:0] fade_step;
  logic [6:0] scan_row, scroll_offset, fade_count;
  logic [7:0] scroll_count, fade_frames;
  logic [1919:0] scan_pixels;

  logic [6:0] scan_slot_q;
  logic is_counted_q, test_raw_q;
  logic [2:0] test_counter_q;
  logic [10:0] test_stride_q;

  // Not reset, so that RAM can be read in reset. A variable of always_ff may have no other writer.
  initial test_counter_q = ocs_pkg::TestNone;

  assign clk = cls_i ? osc_i : cl_i;
  assign scan_clk = test_mode_i ? test_clk_i : clk;

  always @(posedge scan_clk) begin
    scan_slot_q <= test_mode_i ? test_slot_i : probe_slot_o;
    is_counted_q <= !test_mode_i;
    test_raw_q <= test_mode_i && test_raw_i;
    test_counter_q <= test_mode_i ? test_counter_i : ocs_pkg::TestNone;
    test_stride_q <= test_stride_i;
  end

  ocs_timing u_timing (
      .clk_i         (clk),
      .display_on_i  (regs.display_on),
      .dclk_clocks_i (drive.dclk_clocks),
      .row_dclks_i   (drive.row_dclks),
      .frame_rows_i  (probe_frame_rows_o),
      .coms_i        (traits.coms),
      .rows_run_out_i(traits.rows_run_out),
      .test_counter_i(test_counter_q),
      .test_stride_i (test_stride_q),
      .clock_o       (probe_clock_o),
      .dclk_o        (probe_dclk_o),
      .slot_o        (probe_slot_o),
      .in_last_row_o (in_last_row),
      .frame_ends_o  (frame_ends)
  );

  assign fr_o = traits.has_fr && regs.display_on && in_last_row;

  ocs_scroll u_scroll (
      .clk_i        (clk),
      .scroll_on_i  (regs.scroll_on),
      .step_frames_i(drive.scroll_frames),
      .step_rows_i  (regs.scroll_vertical),
      .area_rows_i  (regs.scroll_area_rows),
      .frame_ends_i (frame_ends),
      .test_i       (test_counter_q == ocs_pkg::TestScroll),
      .test_stride_i(test_stride_q),
      .frames_o     (scroll_count),
      .step_o       (scroll_step),
      .offset_o     (scroll_offset)
  );

  ocs_fade u_fade (
      .clk_i        (clk),
      .fade_on_i    (regs.fade_mode[1]),
      .blink_i      (regs.fade_mode[0]),
      .interval_i   (regs.fade_interval),
      .frame_ends_i (frame_ends),
      .test_i       (test_counter_q == ocs_pkg::TestFade),
      .test_stride_i(test_stride_q),
      .current_i    (drive.current),
      .step_frames_o(fade_frames),
      .frames_o     (fade_count),
      .step_o       (fade_step),
      .current_o
  );

  ocs_scanout u_scanout (
      .scan_clk_i     (scan_clk),
      .regs_i         (regs),
      .traits_i       (traits),
      .scroll_offset_i(scroll_offset),
      .frame_rows_o   (probe_frame_rows_o),
      .slot_i         (scan_slot_q),
      .counted_i      (is_counted_q),
      .raw_i          (test_raw_q),
      .ram_row_o      (scan_row),
      .ram_pixels_i   (scan_pixels),
      .com_o,
      .seg_o
  );

  ocs_gddram u_gddram (
      .rst_ni       (res_ni),
      .regs_i       (regs),
      .traits_i     (traits),
      .word_clk_i   (word_clk),
      .row_i        (row),
      .byte_i       (ram_byte),
      .write_i      (ram_write),
      .wdata_i      (ram_wdata),
      .read_i       (read),
      .rdata_o      (ram_rdata),
      .action_i     (action),
      .opcode_odd_i (opcode[0]),
      .args_i       (args),
      .window_i     (list[119:104]),
      .clk_i        (clk),
      .scroll_step_i(scroll_step),
      .scroll_i     (scroll),
      .scan_clk_i   (scan_clk),
      .scan_row_i   (scan_row),
      .scan_pixels_o(scan_pixels)
  );

  // ---- Probes ----

  ocs_probe #(.Registers(PROBED_REGISTERS)) u_probe (
      .regs_i           (regs),
      .column_i         (column),
      .row_i            (row),
      .half_i           (half),
      .modifying_i      (modifying),
      .modify_column_i  (modify_column),
      .ram_gate_i       (gate),
      .read_latch_i     (read_latch),
      .parameters_left_i(parameters_left),
      .scroll_frames_i  (scroll_count),
      .scroll_offset_i  (scroll_offset),
      .fade_frames_i    (fade_count),
      .fade_step_i      (fade_step),
      .bytes_o          (probe_registers_o)
  );

  // The address is that of a byte in RAM laid out as in ocs_controller.
  always_ff @(posedge word_clk or negedge res_ni) begin
    if (!res_ni) begin
      probe_word_toggle_o <= 1'b0;
    end else begin
      probe_word_toggle_o <= !probe_word_toggle_o;
      probe_byte_o <= word.value;
      probe_is_data_o <= word.is_data;
      probe_is_read_o <= word.is_read;
      probe_wrote_ram_o <= ram_write;
      probe_ram_value_o <= ram_write ? ram_wdata : 16'd0;
      probe_ram_address_o <= !ram_write ? 15'd0 :
          traits.wide ? 15'(row) * 15'd240 + 15'({ram_byte[7:1], 1'b0}) :
          15'(row) * (15'(traits.last_column) + 15'd1) + 15'(ram_byte);
    end
  end

  assign probe_dclk_clocks_o = drive.dclk_clocks;
  assign probe_row_dclks_o = drive.row_dclks;
  assign probe_scroll_frames_o = regs.scroll_on ? drive.scroll_frames : 9'd0;
  assign probe_fade_frames_o = regs.fade_mode[1] ? fade_frames : 8'd0;
  assign probe_scroll_segs_o = 8'(7'(scroll.last_seg - scroll.first_seg)) + 8'd1;
  assign probe_segs_o = traits.segs;
  assign probe_coms_o = traits.coms;
  assign probe_paged_o = traits.paged;

endmodule
