// The inside of ocs_display with no C: the plain RTL, an oscillator and the AC checker.
`ifndef VERILATOR
module ocs_display_core_rtl #(
    parameter logic [127:0] CHIP = "",
    parameter logic [127:0] BUS = "",
    parameter logic [127:0] REVISION = "",
    parameter logic [6:0] ADDRESS = 7'h3C,
    parameter int MARGIN_PERCENT = 0,
    parameter real MARGIN_NS = 0
) (
    input wire [22:0] wires_i,
    input wire [22:0] is_open_i,  // for two-state simulators
    output wire [25:0] driven_o, levels_o, undefined_o
);
  timeunit 1ps;
  timeprecision 1ps;
  import ocs_ac_pkg::*;
  import ocs_pins_pkg::*;
  import ocs_verdict_pkg::*;

  logic is_acknowledging;
  wire cs_n, dc, res_n, e, rw, cl, vdd, vcc, vbat, sclk, sdin, scl, sda, rd_n, wr_n;
  assign {wr_n, rd_n, sda, scl, sdin, sclk, vbat, vcc, vdd, cl, rw, e, res_n, dc, cs_n} = wires_i[22:8];
  wire [Pins-1:0] pins_i = pins_of(BUS, ADDRESS[0], cs_n, dc, res_n, sclk, sdin, scl,
                                   is_acknowledging ? 1'b0 : sda, e, rw, wr_n, rd_n, wires_i[7:0]);

  ocs_ac_checker #(
      .CHIP(CHIP), .BUS(BUS), .REVISION(REVISION), .ADDRESS(ADDRESS),
      .MARGIN_PERCENT(MARGIN_PERCENT), .MARGIN_NS(MARGIN_NS)
  ) check (
      .cs_n(pins_i[PinCs]), .dc(pins_i[PinDc]), .res_n(pins_i[PinRes]), .d(pins_i[7:0]),
      .sclk(pins_i[PinClock]), .sdin(pins_i[PinSerial]),
      .scl(pins_i[PinClock]), .sda(pins_i[PinSerial]),
      .e(pins_i[PinERd]), .rd_n(pins_i[PinERd]), .rw(pins_i[PinRwWr]), .wr_n(pins_i[PinRwWr]));

  // ---- The chip, in test mode so that any row can be read at once ----

  bit [7:0] number;
  bit [2:0] straps;
  bit [Pins-1:0] applied;
  bit oscillator, test_clk;
  bit [6:0] test_slot;
  wire [7:0] d_out, d_enable, coms;
  wire [3:0] oscillator_code;
  wire [127:0] com;
  wire [1919:0] seg;
  wire [14:0] ram_address;
  wire [8:0] segs, scroll_frames;
  wire [6:0] slot;
  wire word_toggle, was_read, wrote_ram, is_paged;

  ocs_chip #(.CHIP_BITS(8)) chip (
      .chip_i(number), .bs_i(straps), .cls_i(1'b1), .cl_i(1'b0),
      .osc_i(oscillator), .osc_code_o(oscillator_code),
      .res_ni(applied[PinRes]), .cs_ni(applied[PinCs]), .dc_i(applied[PinDc]),
      .e_rd_i(applied[PinERd]), .rw_wr_i(applied[PinRwWr]),
      .d_i(applied[7:0]), .d_o(d_out), .d_oe_o(d_enable), .com_o(com), .seg_o(seg),
      .test_mode_i(1'b1), .test_clk_i(test_clk), .test_slot_i(test_slot), .test_raw_i(1'b0),
      .test_counter_i(ocs_pkg::TestNone), .test_stride_i(11'd0),
      .probe_word_toggle_o(word_toggle), .probe_wrote_ram_o(wrote_ram),
      .probe_ram_address_o(ram_address), .probe_slot_o(slot),
      .probe_scroll_frames_o(scroll_frames),
      .probe_segs_o(segs), .probe_coms_o(coms), .probe_paged_o(is_paged),
      .fr_o(), .gpio_o(), .gpio_oe_o(), .current_o(), .gray_o(), .probe_registers_o(),
      .probe_byte_o(), .probe_is_data_o(), .probe_is_read_o(was_read), .probe_ram_value_o(),
      .probe_clock_o(), .probe_dclk_o(), .probe_dclk_clocks_o(), .probe_row_dclks_o(),
      .probe_frame_rows_o(), .probe_fade_frames_o(), .probe_scroll_segs_o());

  // Lets the RTL's chain of strobes and registers come to rest, within this time step.
  bit delta;
  task automatic settle(input int steps);
    repeat (steps) begin
      delta <= !delta;
      @(delta);
    end
  endtask

  // ---- Pins, in the order of docs/rulings.md ----

  localparam pins_t Clock = 1 << PinClock, Cs = 1 << PinCs, Res = 1 << PinRes;
  localparam pins_t Strobes = BUS == "8080" ? 1 << PinERd | 1 << PinRwWr : 1 << PinERd;
  localparam pins_t ActiveHigh = BUS == "6800" ? Strobes : '0;

  bit [Pins-1:0] wanted;

  task automatic move(input pins_t mask);
    if (((applied ^ wanted) & mask) != 0) begin
      applied = applied & ~mask | wanted & mask;
      settle(4);
    end
  endtask

  task automatic move_pins;
    move(Res & ~wanted);
    if (BUS == "i2c") begin
      move(Clock & ~wanted);
      move(~(Clock | Res));
    end else if (BUS == "6800" || BUS == "8080") begin
      move((Cs | Strobes) & (wanted ^ ActiveHigh));
      move(~(Cs | Strobes | Res));
    end else begin
      move(Cs & ~wanted);
      move(Clock);
      move(~(Cs | Res));
    end
    move(~Res);
    move(Res);
  endtask

  // Valid data is 1 ps wider at each end, so that a host which samples at a limit wins the race.
  // Edges reach this module 1 ps late.
  bit is_reading;
  logic [7:0] read_byte;
  int access_ps, hold_ps, release_ps;
  wire is_valid, is_enabled;
  assign #(access_ps - 2, hold_ps) is_valid = is_reading;
  assign #(0, release_ps - 2) is_enabled = is_reading;
  assign driven_o = {5'b0, is_acknowledging, 12'b0, {8{is_enabled === 1'b1}}};
  assign levels_o = {18'b0, read_byte};
  assign undefined_o = {18'b0, {8{is_valid !== 1'b1}}};

  function automatic int delay_ps(input symbol_t symbol);
    int ns;
    ns = limit_ns(column_of(CHIP, REVISION), BUS, symbol);
    return ns == None ? 2 : ns * 1000;
  endfunction

  // ---- The frame. A final block cannot clock the RTL, so it is kept up to date. ----

  bit is_lit;
  int reset_code;  // of the oscillator
  real half_period_ps;
  bit [127:0] slot_coms[128];
  bit [1919:0] slot_segs[128];
  bit [6:0] slot_row[128];

  task automatic scan(input int index);
    test_slot = index;
    repeat (4) begin
      test_clk = !test_clk;
      settle(2);
    end
    slot_coms[index] = com;
    slot_segs[index] = seg;
    slot_row[index]  = chip.scan_row;
  endtask

  task automatic scan_all;
    scan(0);
    half_period_ps = 0.5e9 / oscillator_khz(CHIP, oscillator_code, reset_code);
    is_lit = com != 0;
    for (int i = 1; is_lit && i < coms; i++) scan(i);
  endtask

  task automatic scan_written_rows;
    int address;
    address = ram_address / (is_paged ? segs : segs / 2);
    for (int i = 0; is_lit && i < coms; i++)
      if (slot_row[i] >> (is_paged ? 3 : 0) == address) scan(i);
  endtask

  // ---- The oscillator of docs/rulings.md. It rests while the display is off. ----

  always begin
    wait (is_lit);
    #(half_period_ps) oscillator = !oscillator;
  end

  bit may_have_scrolled;
  always @(posedge oscillator)
    if (scroll_frames != 0) begin
      logic [6:0] last_slot;
      last_slot = slot;
      @(negedge oscillator) may_have_scrolled = slot < last_slot;
    end

  // ---- One process drives the RTL ----

  logic [Pins+64:0] merged, taken;
  ocs_instant_merger #(.WIDTH(Pins)) merger (
      .levels_i(vdd !== 1'b0 ? pins_i : pins_i & ~Res),  // VDD off acts as RES# low
      .edge_o  (merged)
  );

  int words;

  task automatic take_edge;
    logic last_toggle;
    last_toggle = word_toggle;
    taken = merged;
    wanted = merged[Pins-1:0];
    move_pins;
    is_acknowledging = BUS == "i2c" && d_enable != 0;
    is_reading = d_enable[0];
    if (is_reading) read_byte = d_out;
    if (!applied[PinRes]) is_lit = 0;
    else if (word_toggle !== last_toggle) begin
      words += 1;
      if (wrote_ram) scan_written_rows;
      else if (!was_read) scan_all;
    end
  endtask

  // Table 7-2 of the SSD1327, and of the SSD1322.
  function automatic bit [2:0] straps_of_bus(input bit has_bs2);
    if (BUS == "6800") return has_bs2 ? 3'b100 : 3'b011;
    if (BUS == "8080") return has_bs2 ? 3'b110 : 3'b010;
    return BUS == "spi4" ? 3'b000 : BUS == "spi3" ? 3'b001 : 3'b010;
  endfunction

  // The RTL has no power-on reset, and takes its straps as RES# falls.
  task automatic take_straps;
    wanted = Res;
    move(Res);
    wanted = '0;
    move(Res);
  endtask

  initial begin
    is_acknowledging = 0;
    access_ps = delay_ps(TAcc);
    hold_ps = delay_ps(TDhr);
    release_ps = delay_ps(TOh);
    number = number_of(CHIP);
    take_straps;  // once to learn which straps the chip has
    straps = straps_of_bus(chip.traits.has_bs2);
    take_straps;
    reset_code = oscillator_code;
    forever begin
      wait (merged !== taken || may_have_scrolled);
      if (merged !== taken) take_edge;
      if (may_have_scrolled) scan_all;
      may_have_scrolled = 0;
    end
  end

  // ---- Options and the frame's file ----

  string path, frame_path, unused_options;
  int file;

  function automatic bit holds(input string text, input string part);
    holds = 0;
    for (int i = 0; i + part.len() <= text.len(); i++)
      if (text.substr(i, i + part.len() - 1) == part) holds = 1;
  endfunction

  // To go on would be to pass what was never judged.
  function automatic int refuse(input string what);
    $fatal(1, "%m: %0s needs the C model: load the VPI module, or use DPI", what);
    return -1;
  endfunction

  int refused;

  task automatic refuse_flag(input string flags, input string flag);
    if (holds(flags, flag)) refused = refuse(flag);
  endtask

  task automatic set_option(input string name, input string value);
    if (name == "options") begin
      refuse_flag(value, "--inject");
      refuse_flag(value, "--skew");
      refuse_flag(value, "--corner");
      refuse_flag(value, "--vdd");
      refuse_flag(value, "--vcc");
      refuse_flag(value, "--exposure");
      refuse_flag(value, "--current");
      refuse_flag(value, "--wear");
      refuse_flag(value, "--pull-up");
      refuse_flag(value, "--bus-capacitance");
      refuse_flag(value, "--coverage");
      refuse_flag(value, "--log");
      refuse_flag(value, "--elf");
    end
    if (name == "frame") frame_path = value;
    else if (name == "expect" || (name == "options" && holds(value, "--expect")))
      refused = refuse("an expected picture");
    else if (name == "cls" || name == "fr") refused = refuse("CL, FR or GPIO");
    else if (name != "address" && name != "revision" && name != "margin" &&
             name != "replaced-options")
      unused_options = {unused_options, " ", name};
  endtask

  // Verilog cannot list the plusargs, so this asks for each way in which one could stray from the
  // names: after any part of a name, a character that no name has there.
  task automatic check_plusargs;
    string names, characters, part, tried;
    int first;
    names = " frame= panel= picture= expect= wave= json= html= options= ";
    characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-=";
    first = 1;
    for (int i = 1; i < names.len(); i++) begin
      part = "";
      if (i > first) part = names.substr(first, i - 1);
      if (names[i] == " ") first = i + 1;
      else
        for (int k = 0; k < characters.len(); k++) begin
          tried = $sformatf("%s%c", part, characters[k]);
          if ($test$plusargs($sformatf("ocs_%s", tried)))
            if (!holds(names, $sformatf(" %s", tried)))
              $fatal(1, "%0s: unknown plusarg +ocs_%0s..., or one that needs the C model; %0s%0s",
                     path, tried, "the names here are", names);
        end
    end
  endtask

  task automatic start(input string name, input string chip_name, input string bus_name);
    path = name;
    if ($test$plusargs("ocs_")) check_plusargs;
    expect_final_block;
    if (unused_options != "")
      $display("%0s: only with the C model, and so not used here:%0s", name, unused_options);
    if (frame_path != "" && frame_path.substr(frame_path.len() - 4, frame_path.len() - 1) != ".pgm")
      $fatal(1, "%0s: only the C model writes a frame that is not a .pgm: %0s", name, frame_path);
  endtask

  function automatic int pixel(input int column, input int row);
    return refuse("pixel");
  endfunction

  task save_picture(input string name);
    refused = refuse("save_picture");
  endtask

  task expect_picture(input string name);
    refused = refuse("expect_picture");
  endtask

  function automatic int register(input string name);
    return refuse("register");
  endfunction

  function automatic int ram(input int column, input int row);
    return refuse("ram");
  endfunction

  task inject(input string fault);
    refused = refuse("inject");
  endtask

  task set_pc(input logic [31:0] pc);
    refused = refuse("set_pc");
  endtask

  function automatic int finish();
    return refuse("finish");
  endfunction

  task next_word(output string kind, output logic [7:0] value, output logic is_data);
    refused = refuse("next_word");
  endtask

  task next_finding(output string rule, output string severity, output string message);
    refused = refuse("next_finding");
  endtask

  function automatic string plural(input int count);
    if (count == 1) return "";
    return "s";
  endfunction

  // Icarus 11 ends a final block at a loop that declares its own variable.
  int x, y, from, failures;
  bit [1919:0] line;
  bit is_unsaved;
  final begin
    if (frame_path != "") begin
      file = $fopen(frame_path, "wb");
      if (file == 0) $display("%0s: cannot be written", frame_path);
      else begin
        $fwrite(file, "P5\n%0d %0d\n%0d\n", segs, coms, is_paged ? 1 : 15);
        for (y = 0; y < coms; y++) begin
          line = '0;
          for (from = 0; is_lit && from < coms; from++)
            if (slot_coms[from][y]) line = slot_segs[from];
          for (x = 0; x < segs; x++) $fwrite(file, "%c", line[4*x+:4]);
        end
        $fclose(file);
      end
    end
    is_unsaved = frame_path != "" && file == 0;
    if (words == 0) $display("%0s: error bus.no-traffic: no word reaches the chip", path);
    failures = check.errors + (words == 0);
    $display("%0s %0s (RTL and AC timing only): %0d error%0s; %0d word%0s",
             is_unsaved || failures != 0 ? "FAIL" : "PASS", path, failures, plural(failures), words,
             plural(words));
    if (errors_if_last(is_unsaved || words == 0) != 0) $fatal(1, "oledcosim: FAIL");
  end
endmodule
`endif
