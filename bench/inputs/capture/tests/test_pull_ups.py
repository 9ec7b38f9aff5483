"""I2C's rise time from --pull-up and --bus-capacitance."""

import re

from harness import vector
from traces import RISE, VDD, AnalogTest, i2c, open_drain, scope
from waves import vcd

E12 = [value * scale for scale in (10, 100, 1000)
       for value in (10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82)]


def board(ohms, picofarads):
    return "--pull-up", ohms, "--bus-capacitance", f"{picofarads}pF"


class PullUps(AnalogTest):
    def play(self, *flags, chip="ssd1306", clock="100kHz", body="cmd 81 14"):
        self.write("a.vec", vector(chip, "i2c", f"reset\nwait 1ms\nclock {clock}\n{body}"))
        run = self.report("run", "a.vec", *flags)
        return ({finding["rule"]: finding for finding in run["findings"]},
                {margin["symbol"]: margin for margin in run["margins"]})

    def test_the_rise_time_is_that_of_the_formula(self):
        for ohms, picofarads in ((4700, 46), (4700, 47), (2200, 68), (10000, 100)):
            findings, margins = self.play(*board(ohms, picofarads))
            ns = RISE * ohms * picofarads / 1000
            self.assertTime(margins["tR"], ns, within=0.001)
            self.assertEqual(list(findings), ["timing.tR"] if ns > 300 else [])
            self.assertEqual(margins["tR"]["status"], "broken" if ns > 300 else "met")
            self.assertEqual(margins["tF"]["status"], "not checked")

    def test_the_advised_resistor_is_the_largest_that_does(self):
        for picofarads in (15, 47, 100, 210):
            fix = self.play(*board("47k", picofarads), clock="10kHz")[0]["timing.tR"]["fix"]
            ohms = round(1000 * float(re.search(r"([\d.]+)k", fix)[1]))
            self.assertEqual(ohms, max(r for r in E12 if RISE * r * picofarads <= 300_000))

    def test_none_does_that_a_driver_could_not_pull_down(self):
        self.assertIn("No pull-up", self.play(*board("4.7k", 250))[0]["timing.tR"]["fix"])
        self.assertIn("820 ohms",
                      self.play(*board("4.7k", 250), "--vdd", "2.5V")[0]["timing.tR"]["fix"])

    def test_scl_must_reach_vih_in_its_high_time(self):
        """It is high for 5 us, and takes ln 5 x RC from ground to 80%."""
        self.assertNotIn("level.high", self.play(*board("10k", 305))[0])
        self.assertEqual(self.play(*board("10k", 315))[0]["level.high"]["severity"], "warning")

    def test_a_host_may_wait_for_scl(self):
        """It is high for 2 us, and takes ln 1.5 x RC from 70% to 80%."""
        for picofarads, severity in ((120, None), (130, "warning"), (485, "warning"),
                                     (505, "error")):
            run = self.judged(vcd(i2c()), *board("10k", picofarads), bus="i2c")
            self.assertEqual(run["faults"].get("level.high"), severity)

    def test_the_limits_of_the_sh1106(self):
        findings, _ = self.play(*board(470, 420), chip="sh1106")
        self.assertIn("420 pF, above the limit of 400 pF", findings["timing.tR"]["message"])
        self.assertEqual(self.play(*board(470, 400), chip="sh1106")[0], {})
        self.assertEqual(self.play(*board(470, 420))[0], {})
        findings, _ = self.play(*board("1k", 15), chip="sh1106")
        self.assertIn("below the least of 21.5 ns", findings["timing.tR"]["message"])

    def test_only_traffic_for_the_chip_exercises_it(self):
        findings, margins = self.play(*board("10k", 400), body="i2c 68 00")
        self.assertFalse({"timing.tR", "level.high"} & set(findings))
        self.assertEqual(margins["tR"]["status"], "never exercised")

    def test_real_slopes_win(self):
        run = self.judged(scope(i2c(), 20, open_drain(100)), *VDD, *board("47k", 400), bus="i2c")
        self.assertEqual(run["faults"], {})
        run = self.judged(scope(i2c(), 20, open_drain(300)), *VDD, *board("4.7k", 10), bus="i2c")
        self.assertIn("3.3k", run["first"]["timing.tR"]["fix"])

    def test_but_not_where_the_samples_hide_them(self):
        trace = scope(i2c(half=5000, hold=1500), 1000, open_drain(100))
        run = self.judged(trace, *VDD, *board("4.7k", 55), bus="i2c")
        self.assertEqual(run["faults"], {"timing.tR": "warning"})
        self.assertTime(run["ac"]["tR"], RISE * 4.7 * 55)

    def test_flags_that_cannot_give_it_are_refused(self):
        self.write("i2c.vec", vector("ssd1306", "i2c", "cmd E3"))
        self.write("spi.vec", vector("ssd1306", "spi4", "cmd E3"))
        for name, flags, says in (("i2c.vec", ["--pull-up", "4.7k"], "needs --bus-capacitance"),
                                  ("i2c.vec", ["--bus-capacitance", "50pF"], "needs --pull-up"),
                                  ("spi.vec", ["--pull-up", "4.7k"], "the bus here is spi4"),
                                  ("spi.vec", board("1k", 50), "the bus here is spi4")):
            self.assertIn(says, self.oledcosim("run", name, *flags, status=2).stderr)
