"""The SystemVerilog checker by itself in Icarus, built as docs/timing.md says."""

from harness import SOURCE, ProgramTest

SIM = SOURCE / "rtl_model" / "sim"
TESTBENCH = """`timescale {timescale}
module tb;
  reg cs_n, sclk, sdin = {sdin};
  ocs_ac_checker #(.CHIP("{chip}"), .BUS("spi3")) check (.cs_n, .sclk, .sdin);
  initial begin
    #1s cs_n = 1;
    sclk = 0;
    #10ns cs_n = 0;
    #{setup}ns sclk = 1;
    #1us $finish;
  end
endmodule
"""
RESETS = """`timescale 1ns/1ps
module tb;
  reg res_n = 0;
  ocs_ac_checker #(.CHIP("ssd1306"), .BUS("spi3")) check (.res_n, .sclk(1'b0), .sdin(1'b0));
  initial begin
    #10 res_n = 1;
    #10 res_n = 0;
    #{second} res_n = 1;
    #10 $finish;
  end
endmodule
"""


class CheckerUse(ProgramTest):
    def simulate(self, status, timescale="1ns/1ps", chip="ssd1306", sdin="0", setup=20):
        text = TESTBENCH.format(timescale=timescale, chip=chip, sdin=sdin, setup=setup)
        self.write("tb.sv", text)
        sources = [SIM / name for name in (SIM / "sources.f").read_text().split()]
        self.oledcosim("-g2012", "-u", "-s", "tb", *sources, "tb.sv", program="iverilog")
        return self.oledcosim(program="./a.out", status=status).stdout

    def test_the_timescale_makes_no_difference(self):
        for timescale in "1s/1ns", "1us/1ps", "1ps/1fs":
            self.assertNotIn("tb.check", self.simulate(0, timescale))
            self.assertIn("tb.check: error timing.tCSS at 1000000029.000 ns: 19.000 ns,",
                          self.simulate(1, timescale, setup=19))

    def test_a_sampled_x_or_z_is_an_error(self):
        for level in "1'bx", "1'bz":
            self.assertIn("error capture.unknown-level", self.simulate(1, sdin=level))

    def test_a_short_reset_fails_unless_a_legal_one_follows(self):
        sources = [SIM / name for name in (SIM / "sources.f").read_text().split()]
        for second, status in (3000, 0), (2999, 1):
            self.write("tb.sv", RESETS.format(second=second))
            self.oledcosim("-g2012", "-s", "tb", *sources, "tb.sv", program="iverilog")
            self.oledcosim(program="./a.out", status=status)

    def test_a_bus_that_the_chip_lacks_is_refused(self):
        self.assertIn("no AC table", self.simulate(1, chip="ssd1325"))
