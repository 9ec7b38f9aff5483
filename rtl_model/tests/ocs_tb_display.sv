// Frame timing and scan-out, by plain ticks of CLK, against the datasheets' figures.
module ocs_tb_display;

  ocs_tb_board b ();

  task automatic start(input logic [7:0] chip);
    b.start(chip, b.Bus8080);
  endtask

  task automatic expect_period(input int clocks);
    b.command(1, 128'hAF);
    b.look_at_com(1);
    b.run_to_com(1);
    b.check("CLKs per frame", 128'(b.ticks), 128'(clocks));
    b.command(1, 128'hAE);
    b.tick(2);
    b.check("outputs with the display off", 128'({|b.com, |b.seg, b.fr}), 0);
  endtask

  // D x K x MUX, with K as each datasheet works it out for the reset values.
  task automatic frame_periods;
    start(b.Ssd1322);
    expect_period(1 * (9 + 7 + 122) * 128);
    b.command(2, 128'hCA_0F);
    b.command(2, 128'hB3_92);
    b.command(2, 128'hB1_E2);
    expect_period(4 * (5 + 14 + 122) * 16);
    b.check("oscillator code", 128'(b.osc_code), 9);
    start(b.Ssd1327);
    expect_period(1 * (4 + 7 + 30) * 128);
    start(b.Ssd1328);
    expect_period(1 * 40 * 128);
    start(b.Ssd0323);
    expect_period(2 * 37 * 80);
    start(b.Ssd1325);
    b.command(6, 128'hA8_3F_B2_14_B3_F2);
    expect_period(3 * 20 * 64);
    start(b.Ssd1306);
    expect_period(1 * 54 * 64);
    b.command(6, 128'hA8_1F_DA_02_D9_1F);  // the 128x32 module's sample code
    b.cls = 0;
    expect_period(1 * 66 * 32);
    start(b.Sh1106);
    b.command(4, 128'hA8_03_DA_02);
    expect_period(1 * 54 * 4);
    b.check("oscillator code", 128'(b.osc_code), 5);
    start(b.Ssd1309);
    b.command(4, 128'hA8_0F_DA_02);
    expect_period(1 * 69 * 16);
    b.check("oscillator code", 128'(b.osc_code), 7);
    start(b.Ssd1315);
    b.command(4, 128'hA8_03_DA_02);
    expect_period(1 * 103 * 4);
    b.command(2, 128'hD9_32);
    expect_period(1 * 105 * 4);
  endtask

  // FR is low for so many CLKs from now, then high for so many, and then low again.
  task automatic expect_fr(input int low_clocks, input int high_clocks);
    int wrong;
    wrong = 0;
    for (int i = 0; i < low_clocks + high_clocks; i++) begin
      wrong += int'(b.fr != (i >= low_clocks));
      b.tick(1);
    end
    wrong += int'(b.fr);
    b.check("CLKs with FR wrong", 128'(wrong), 0);
  endtask

  // The MUX code becomes 3 as row 9 begins.
  task automatic lowered_mux;
    start(b.Ssd1306);
    b.command(1, 128'hAF);
    b.tick(9 * 54);
    b.command(2, 128'hA8_03);
    expect_fr(54 * 54, 54);
    expect_fr(3 * 54, 54);
    start(b.Ssd1315);
    b.command(1, 128'hAF);
    b.tick(9 * 103);
    b.command(2, 128'hA8_03);
    expect_fr(0, 103);
    expect_fr(3 * 103, 103);
  endtask

  // Table 8-1 of the SSD1315. The SSD1306 only borrows the command.
  task automatic internal_iref;
    start(b.Ssd1315);
    b.command(4, 128'h81_80_AD_10);
    b.check("19 uA", 128'(b.current), 128 * 161);
    b.command(2, 128'hAD_30);
    b.check("30 uA", 128'(b.current), 128 * 256);
    start(b.Ssd1306);
    b.command(4, 128'h81_80_AD_10);
    b.check("ADh on the SSD1306", 128'(b.current), 128 * 256);
  endtask

  task automatic other_pins;
    start(b.Ssd1327);
    b.check("GPIO at reset", 128'({b.gpio_oe, b.gpio}), 128'b01_00);
    b.check("Figure 8-16", 128'({b.gray[119:112], b.gray[23:0]}), 128'h1C_04_02_00);
    b.command(7, 128'hB5_03_81_80_A8_0F_AF);
    b.check("GPIO high", 128'({b.gpio_oe, b.gpio}), 128'b01_01);
    b.check("half current", 128'(b.current), 32768);
    expect_fr(41 * 15, 41);
    expect_fr(41 * 15, 41);

    start(b.Ssd1309);
    b.check("GPIO at reset", 128'({b.gpio_oe, b.gpio}), 128'b01_00);
    b.command(5, 128'hDC_03_81_FF_AF);
    b.check("GPIO high, and no FR", 128'({b.gpio_oe, b.gpio, b.fr}), 128'b01_01_0);
    b.check("full current", 128'(b.current), 65536);
  endtask

  // Stores one mark on a RAM row, so that the pin which shows it can be found.
  task automatic mark_row(input logic [7:0] row, input logic [7:0] mark);
    b.command(3, 128'({8'h75, row, 8'h7F}));
    b.command(3, 128'h15_00_3F);
    if (b.chip == b.Ssd1322) b.command(1, 128'h5C);
    b.data(2, 128'({mark, mark}));
  endtask

  task automatic gray_mapping;
    start(b.Ssd1322);  // Figure 10-8: MUX 90, start line 40
    mark_row(0, 8'h55);
    b.command(2, 128'hCA_59);
    b.command(2, 128'hA1_28);
    b.command(1, 128'hAF);
    b.expect_levels(88, 0, 4, 128'h5555);
    b.command(3, 128'hA0_00_11);  // Figure 10-7
    b.look_at_com(30);
    b.check("dual COM", b.com, 128'h40000000_00000000_40000000);

    start(b.Ssd1327);  // Table 8-9
    mark_row(0, 8'h21);
    b.command(5, 128'hA0_10_A1_78_AF);
    b.expect_levels(119, 0, 4, 128'h1212);
    b.command(1, 128'hA7);
    b.expect_levels(119, 0, 4, 128'hEDED);

    start(b.Ssd0323);  // Table 7
    mark_row(0, 8'h43);
    b.command(7, 128'hB2_02_A0_10_A1_10_AF);
    b.expect_levels(15, 0, 4, 128'h3434);
  endtask

  // Table 10-2 with MUX 48, offset 8 and start line 16; then Table 10-3, case 6.
  task automatic ssd1306_mapping;
    start(b.Ssd1306);
    b.command(1, 128'hB2);
    b.data(3, 128'h01_02_01);
    b.command(9, 128'hDA_02_C8_A8_2F_D3_08_50_AF);
    b.expect_levels(55, 0, 3, 128'h101);
    b.command(11, 128'hAE_DA_32_C0_A8_3F_D3_00_50_E3_AF);
    b.expect_levels(32, 0, 3, 128'h101);
    b.expect_levels(0, 0, 3, 128'h010);
  endtask

  // A scroll area of no rows moves nothing, and a row that a lower MUX leaves outside is lit.
  task automatic ssd1306_edge_cases;
    start(b.Ssd1306);
    b.data(1, 128'h05);
    b.command(15, 128'hA8_03_DA_02_A3_00_00_29_00_07_07_07_01_2F_AF);
    repeat (3) b.run_to_com(0);
    b.command(3, 128'hA3_00_40);
    b.expect_levels(0, 0, 1, 128'h1);
    b.look_at_com(2);
    b.command(2, 128'hA8_01);
    b.tick(2);
    b.check("COM pin past the last row", b.com, 128'd1 << 2);
    b.check("SEG pins past the last row", 128'(|b.seg), 1);
    b.command(3, 128'hC8_D3_05);
    b.tick(2);
    b.check("mirrored, 1 - 2 + 5", b.com, 128'd1 << 4);
    b.tick(8 * 54);
    b.check("mirrored, 1 - 10 + 5 modulo 64", b.com, 128'd1 << 60);
  endtask

  // Table 7: 132 columns either way round. An SSD1306's window is three other commands here.
  task automatic sh1106_mapping;
    start(b.Sh1106);
    b.command(2, 128'h18_02);
    b.data(3, 128'h00_01_01);
    b.command(3, 128'hA8_01_AF);
    b.expect_levels(0, 130, 3, 128'h010);
    b.command(1, 128'hA7);
    b.expect_levels(0, 130, 3, 128'h100);
    b.command(4, 128'hA6_A1_10_01);
    b.data(2, 128'h01_00);
    b.expect_levels(0, 129, 3, 128'h011);
    b.command(4, 128'h21_00_7F_CB);
    b.expect_levels(0, 129, 3, 128'h011);  // row 0 is the second from start line 63
  endtask

  // Lights row 0 of SEG4 and SEG6, with a short frame.
  task automatic start_scroll_scene(input logic [7:0] chip);
    start(chip);
    b.command(5, 128'hA8_01_DA_02_03);
    b.data(5, 128'h00_01_00_01_00);
  endtask

  task automatic expect_after_frames(input int frames, input logic [19:0] seg3_to_seg7);
    repeat (frames) b.run_to_com(0);
    b.expect_levels(0, 3, 5, 128'(seg3_to_seg7));
  endtask

  // Table 9-2, in the window from SEG4 to SEG6.
  task automatic ssd1309_scroll;
    start_scroll_scene(b.Ssd1309);
    b.command(9, 128'h2C_00_00_01_00_00_04_06_AF);
    b.expect_levels(0, 3, 5, 128'h01100);
    b.command(9, 128'h27_00_00_07_00_00_04_06_2F);
    expect_after_frames(1, 20'h01010);
    b.command(10, 128'h2E_29_00_00_07_00_00_04_06_2F);
    expect_after_frames(1, 20'h01010);
    b.command(10, 128'h2E_2A_01_00_04_00_00_04_06_2F);
    expect_after_frames(1, 20'h01010);
    expect_after_frames(1, 20'h00110);
  endtask

  // Table 1-1, in the same window. 1Fh is no column command here.
  task automatic ssd1315_scroll;
    start_scroll_scene(b.Ssd1315);
    b.command(8, 128'h2C_00_00_01_00_04_06_AF);
    b.expect_levels(0, 3, 5, 128'h01100);
    b.command(8, 128'h27_00_00_00_00_04_06_2F);
    expect_after_frames(5, 20'h01100);
    expect_after_frames(1, 20'h01010);
    b.command(10, 128'h2E_29_01_00_07_00_00_04_06_2F);
    expect_after_frames(2, 20'h01100);
    b.command(3, 128'h2E_07_1F);
    b.data(1, 128'h01);
    expect_after_frames(0, 20'h01101);
  endtask

  // Figures 10-16 and 10-17, at 2 frames a step.
  task automatic ssd1327_scroll;
    start(b.Ssd1327);
    b.command(6, 128'h15_3F_3F_75_01_01);
    b.data(1, 128'h98);
    mark_row(1, 8'h21);
    b.command(12, 128'hA8_0F_26_00_01_07_01_00_3F_00_2F_AF);
    b.tick(2 * 41 * 16 - 41 * 15);
    b.expect_levels(1, 0, 4, 128'h1212);
    b.run_to_com(1);
    b.expect_levels(1, 0, 4, 128'h9121);
    b.command(10, 128'h2E_27_00_01_07_01_00_3F_00_2F);
    repeat (2) b.run_to_com(1);
    b.expect_levels(1, 126, 2, 128'h89);
  endtask

  // Section 10.2, with an overlapping copy as in Figure 32.
  task automatic ssd1325_graphics;
    start(b.Ssd1325);
    b.command(9, 128'hB2_02_24_0A_28_0B_29_5A_AF);
    b.expect_levels(40, 19, 6, 128'h05A5A0);
    b.command(7, 128'h25_0A_28_0B_29_0B_29);
    b.expect_levels(42, 19, 8, 128'h0005A5A0);
  endtask

  initial begin
    frame_periods();
    other_pins();
    lowered_mux();
    internal_iref();
    gray_mapping();
    ssd1306_mapping();
    ssd1306_edge_cases();
    sh1106_mapping();
    ssd1309_scroll();
    ssd1315_scroll();
    ssd1327_scroll();
    ssd1325_graphics();
    b.finish();
  end

endmodule
