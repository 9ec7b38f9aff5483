// The display, to instantiate beside a controller. For simulation only; see docs/fpga.md.
//
//   ocs_display #(.CHIP("ssd1322"), .BUS("spi4"), .FRAME("frame.pgm")) oled (
//       .cs_n, .dc, .res_n, .sclk, .sdin);
module ocs_display #(
    parameter logic [127:0] CHIP = "",
    parameter logic [127:0] BUS = "",
    parameter logic [127:0] REVISION = "",
    parameter logic [6:0] ADDRESS = 7'h3C,
    parameter int MARGIN_PERCENT = 0,
    parameter real MARGIN_NS = 0,
    // Strings, each of which a plusarg overrides: +ocs_frame=FILE, and so on.
    parameter FRAME = "",
    // These need the C model, and so Verilator.
    parameter PANEL = "",
    parameter PICTURE = "",
    parameter EXPECT = "",
    parameter WAVE = "",
    parameter JSON = "",
    parameter HTML = "",
    parameter OPTIONS = ""  // any other flags, as in "--strict --allow power.no-reset"
) (
    // Connect the pins of your bus, and leave the others out. These are high when open:
`ifdef VERILATOR
    input tri1 res_n, rd_n, vdd, vcc, vbat,
`else
    input wire res_n, rd_n, vdd, vcc, vbat,
`endif
    input wire cs_n, dc, sclk, sdin, scl, e, rw, wr_n,
    inout wire sda,  // open drain, with the pull-up inside
    inout wire [7:0] d
);
  timeunit 1ps;
  timeprecision 1ps;
  import ocs_pins_pkg::*;

  pins_t pins;
  logic is_driving, is_acknowledging;
  logic [7:0] data;

  assign pins = pins_of(BUS, ADDRESS[0], cs_n, dc, res_n, sclk, sdin, scl,
                        is_acknowledging ? 1'b0 : sda, e, rw, wr_n, rd_n, d);
  assign d = is_driving ? data : 'z;
  assign sda = is_acknowledging ? 1'b0 : 1'bz;
  pullup (sda);

  ocs_display_core #(
      .CHIP(CHIP),
      .BUS(BUS),
      .REVISION(REVISION),
      .ADDRESS(ADDRESS),
      .MARGIN_PERCENT(MARGIN_PERCENT),
      .MARGIN_NS(MARGIN_NS)
  ) core (
      .pins_i(pins),
      .supplies_i({vbat !== 1'b0, vcc !== 1'b0, vdd !== 1'b0}),
      .is_driving_o(is_driving),
      .data_o(data),
      .is_acknowledging_o(is_acknowledging)
  );

  task automatic configure(input string name, input string default_value);
    string value;
    if (!$value$plusargs({"ocs_", name, "=%s"}, value)) value = default_value;
    if (value != "") core.set_option(name, value);
  endtask

  initial begin
    if (ADDRESS[6:1] != 6'h1E) $fatal(1, "%m: ADDRESS is 7'h3C or 7'h3D");
    configure("frame", FRAME);
    configure("panel", PANEL);
    configure("picture", PICTURE);
    configure("expect", EXPECT);
    configure("wave", WAVE);
    configure("json", JSON);
    configure("html", HTML);
    configure("options", OPTIONS);
    core.start($sformatf("%m"));
  end

`ifdef VERILATOR
  // For checks in mid-run. They see the traffic before the present instant.
  function automatic void save_picture(input string path);
    core.save_picture(path);
  endfunction

  function automatic void expect_picture(input string path);
    core.expect_picture(path);
  endfunction

  // A gray level, or -1 outside the picture.
  function automatic int pixel(input int x, y);
    return core.pixel(x, y);
  endfunction
`endif
endmodule
