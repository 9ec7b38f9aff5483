"""tR and tF, and the intervals between the thresholds, against the formula of an RC edge."""

import math
import re
import xml.etree.ElementTree as tree

from harness import BUSES
from traces import RISE, VDD, AnalogTest, Line, i2c, i2c_transfer, open_drain, scope
from waves import Wave, commands, idle_spi, parallel, spi

LEAVES, ARRIVES = math.log(1.25), math.log(5)  # from the start of an edge, in time constants
NOPS = commands(0xE3, 0xE3)


def gap(ns, first, second):
    """Between the thresholds of two edges with those time constants, which start `ns` apart."""
    return ns - ARRIVES * first + LEAVES * second


class Slopes(AnalogTest):
    def test_the_limit_of_each_chip(self):
        traces = {rc: scope(idle_spi().send(NOPS), 1, Line(rc)) for rc in (9, 13, 26, 32)}
        for chip in BUSES:
            limit = 40 if chip in ("ssd1306", "ssd1309", "ssd1315") else 15
            for rc, trace in traces.items():
                with self.subTest(chip=chip, rc=rc):
                    run = self.judged(trace, *VDD, chip=chip, words=2)
                    for symbol in ("tR", "tF"):
                        margin, is_slow = run["ac"][symbol], RISE * rc > limit
                        self.assertTime(margin, RISE * rc)
                        self.assertEqual(margin["margin_ps"], 1000 * limit - margin["worst_ps"])
                        self.assertEqual(margin["status"], "broken" if is_slow else "met")
                        self.assertEqual(run["faults"].get(f"timing.{symbol}"),
                                         "warning" if is_slow else None)

    def test_the_worst_is_the_longest_of_any_pin(self):
        trace = scope(spi(), 2, Line(5), dc=Line(50, fall=10), res=Line(500))
        run = self.judged(trace, *VDD)
        self.assertTime(run["ac"]["tR"], RISE * 50)
        self.assertTime(run["ac"]["tF"], RISE * 10)
        self.assertIn("of D/C# is 69.", run["first"]["timing.tR"]["message"])
        printed = self.oledcosim(*self.arguments(trace, *VDD, "--margins")).stdout
        self.assertRegex(printed, r"tR +40 ns +69\.\d+ ns +-29\.\d+ ns .* broken")
        self.assertRegex(printed, r"tightest AC margin -29\.\d+ ns \(tR\)")
        self.assertNotIn("not checked", printed.splitlines()[-1])

    def test_a_margin_tightens_them(self):
        trace = scope(spi(), 2, Line(25))
        self.assertEqual(self.judged(trace, *VDD)["faults"], {})
        run = self.judged(trace, *VDD, "--margin", "25%")
        self.assertEqual(run["ac"]["tR"]["limit_ps"], 30000)
        self.assertEqual(set(run["faults"]), {"timing.tR", "timing.tF"})

    def test_no_rate_gives_a_wrong_verdict(self):
        for rc in (100, 200, 235, 470):
            statuses = {}
            for period in (10, 70, 170, 330, 900):
                trace = scope(i2c(NOPS, half=5000, hold=1500), period, open_drain(rc))
                run = self.judged(trace, *VDD, bus="i2c", words=2)
                statuses[period] = run["ac"]["tR"]["status"]
                self.assertEqual(run["faults"], {"timing.tR": "warning"}
                                 if statuses[period] == "broken" else {})
            truth = "broken" if RISE * rc > 300 else "met"
            self.assertEqual((statuses[10], statuses[900]), (truth, "cannot be judged"))
            self.assertLessEqual(set(statuses.values()), {truth, "cannot be judged"})

    def test_the_verdict_says_what_cannot_be_judged(self):
        self.assertIn("tR and tF cannot be judged", self.check(scope(spi(), 100), *VDD))
        self.check(scope(spi(), 100), *VDD, "--sample-rate", "exact")

    def test_a_slow_tail_counts(self):
        """A level shifter takes a line most of the way at once, and a pull-up does the rest."""
        wave = i2c(NOPS, half=5000)
        rows = (zip(*(line.split(",") for line in scope(wave, 10, each).splitlines()[1:]))
                for each in (open_drain(10, high=2.2), open_drain(1000, high=1.1)))
        (times, *fast), (_, *slow) = rows
        columns = [[float(a) + float(b) for a, b in zip(*pair)] for pair in zip(fast, slow)]
        trace = "Time [s],scl,sda\n" + "".join(f"{t},{a:.4f},{b:.4f}\n"
                                               for t, a, b in zip(times, *columns))
        run = self.judged(trace, *VDD, bus="i2c", words=2)
        self.assertTime(run["ac"]["tR"], 1000 * math.log(1.1 / 0.66))

    def test_the_edges_of_the_chip_and_of_other_devices_are_not_the_hosts(self):
        def slow_fall(wave):
            for volts in (2.5, 2.1, 1.7, 1.2, 0.8):
                wave.step(150, sda=volts)
            return wave.step(150, sda=0)

        wave = i2c_transfer(Wave(scl=1, sda=1), 0x68, [0x55])
        slow_fall(wave).step(2000, scl=0)
        for bit in f"{0x68 << 2:09b}":
            wave.step(500, sda=int(bit)).step(1500, scl=1).step(2000, scl=0)
        wave.step(2000, scl=1).step(2000, sda=1).step(3000, sda=0).step(2000, scl=0)
        for value in (0x78, 0x00, 0xE3):
            for bit in f"{value:08b}":
                wave.step(500, sda=int(bit)).step(1500, scl=1).step(2000, scl=0)
            slow_fall(wave.step(400, sda=1).step(800)).step(1000, scl=1).step(2000, scl=0)
        wave.step(2000, scl=1).step(2000, sda=1).step(3000)
        run = self.judged(scope(wave, 10, open_drain(100, fall=60)), *VDD, bus="i2c", words=1)
        self.assertEqual(run["faults"], {})
        self.assertTime(run["ac"]["tF"], RISE * 60)

    def test_nor_are_those_of_a_parallel_read(self):
        wave = parallel("8080", NOPS).step(500, cs=0, dc=0).step(500, rd=0).split("d{}")
        for volts in (1.0, 1.5, 2.1, 2.3):
            wave.step(30, d2=volts)
        wave.step(30, d2=1).step(300, rd=1).step(500, cs=1).step(500)
        run = self.judged(scope(wave, 2), *VDD, bus="8080", words=3)
        self.assertEqual(run["faults"], {})

    def test_the_sh1106_has_a_least_slope_on_i2c(self):
        for fall, faults in ((8, {"timing.tF": "warning"}), (18, {})):
            trace = scope(i2c(NOPS), 2, open_drain(100, fall=fall))
            options = {"bus": "i2c", "words": 2}
            self.assertEqual(self.judged(trace, *VDD, chip="sh1106", **options)["faults"], faults)
            self.assertEqual(self.judged(trace, *VDD, **options)["faults"], {})
        loaded = ("--pull-up", "1k", "--bus-capacitance", "100pF")
        finding = self.judged(trace, *VDD, *loaded, chip="sh1106", **options)["first"]["timing.tF"]
        self.assertEqual(finding["limit_ps"], 30000)

    def test_a_diagnosis_does_not_explain_them_away(self):
        words = commands(0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xDA,
                         0x12, 0x81, 0xCF, 0xD9, 0xF1, 0xA4, 0xA6)
        trace = scope(spi(words).renamed(sclk="sdin", sdin="sclk"), 10, Line(50))
        printed = self.oledcosim(*self.arguments(trace, *VDD), status=1).stdout
        self.assertIn("diagnosis swapped-pins", printed)
        self.assertRegex(printed, r"\n\S+: warning timing.tR")

    def test_they_leave_coverage_readable(self):
        self.check(scope(spi(), 2), *VDD, "--coverage", "coverage.json")
        self.assertNotIn("tR", re.findall(r'"symbol": *"(\w+)"',
                                          (self.folder / "coverage.json").read_text()))
        self.oledcosim("coverage", "coverage.json")


class Intervals(AnalogTest):
    def assertTimes(self, run, **times):
        for symbol, ns in times.items():
            with self.subTest(symbol):
                self.assertAlmostEqual(run["ac"][symbol]["worst_ps"] / 1000, ns, delta=0.5)

    def test_spi(self):
        trace = scope(spi(half=300), 1, sclk=Line(10, fall=6), sdin=Line(20), dc=Line(15),
                      cs=Line(25), res=Line(100))
        self.assertTimes(self.judged(trace, *VDD), tcycle=600, tRES=5000 - RISE * 100,
                         tCLKL=gap(300, 6, 10), tCLKH=gap(300, 10, 6), tDSW=gap(300, 20, 10),
                         tDHW=gap(300, 10, 20), tAS=gap(4500, 15, 10), tAH=gap(300, 10, 15),
                         tCSS=gap(600, 25, 10), tCSH=gap(300, 10, 25))

    def test_i2c(self):
        wave = i2c(NOPS, wave=i2c(NOPS))
        run = self.judged(scope(wave, 4, open_drain(150, fall=30)), *VDD, bus="i2c", chip="ssd1309",
                          words=4)
        self.assertTimes(run, tcycle=4000, tHSTART=2000 - RISE * 30, tHD=500 - RISE * 30,
                         tSD=1500 - RISE * 150, tSSTOP=3000 - RISE * 150,
                         tIDLE=gap(7000, 150, 30))

    def test_the_parallel_buses_follow_their_figures(self):
        lines = {"d3": Line(20), "dc": Line(15), "wr": Line(10), "e": Line(10)}
        trace = scope(parallel("8080").split("d{}"), 1, Line(4), **lines)
        run = self.judged(trace, *VDD, bus="8080")
        self.assertTimes(run, tcycle=750, tPWLW=250 - RISE * 10, tAS=250 - ARRIVES * (15 - 10),
                         tDSW=gap(500, 20, 10), tAH=gap(250, 10, 15),
                         tCS=250 - ARRIVES * (4 - 10))
        trace = scope(parallel("6800").split("d{}"), 1, Line(4), **lines)
        run = self.judged(trace, *VDD, bus="6800")
        self.assertTimes(run, PWCSL=250 - RISE * 10, tAS=gap(250, 15, 10),
                         tDSW=500 - ARRIVES * (20 - 10), tAH=250 + LEAVES * (15 - 10))

    def test_a_slow_data_pin_settles_last_though_it_moves_first(self):
        wave = parallel("8080", commands(0xE3)).split("d{}").step(250, cs=0, d3=1)
        wave.step(60, d1=0).step(200, wr=0).step(200, wr=1).step(250, cs=1).step(250)
        run = self.judged(scope(wave, 1, d3=Line(50)), *VDD, bus="8080", words=2)
        self.assertTimes(run, tDSW=gap(460, 50, 2))

    def test_noise_does_not_shorten_the_median_slope(self):
        trace = scope(i2c(half=4000), 10, open_drain(470), noise=0.1)
        printed = self.oledcosim(*self.arguments(trace, *VDD, bus="i2c")).stdout
        median = float(re.search(r"SCL: .* median rise (\S+) ns", printed)[1])
        self.assertAlmostEqual(median, RISE * 470, delta=13)

    def test_a_clock_at_its_limit_is_no_breach(self):
        for period in (1, 3, 7, 23):
            run = self.judged(scope(spi(half=50), period, Line(6), noise=0.03), *VDD)
            self.assertEqual(run["faults"], {}, period)

    def test_data_that_arrives_after_its_clock_is_late_and_not_low(self):
        run = self.judged(scope(spi(half=100), 1, sclk=Line(2), sdin=Line(2), dc=Line(2)), *VDD,
                          "--skew", "sdin=99ns")
        self.assertEqual(run["faults"], {"timing.tDSW": "error"})
        self.assertLess(run["ac"]["tDSW"]["worst_ps"], 0)


class Page(AnalogTest):
    def drawing(self, trace, rule, **options):
        self.oledcosim(*self.arguments(trace, *VDD, "--html", "page.html", **options), status=None)
        page = (self.folder / "page.html").read_text()
        self.assertNotIn("<script", page)
        svg = tree.fromstring(re.search(f'<svg[^>]*Analog trace around {rule}.*?</svg>', page)[0])
        return svg, [text.text for text in svg.iter("text")]

    def test_the_marked_interval_joins_the_crossings_of_the_drawn_trace(self):
        trace = scope(i2c(half=5000), 10, open_drain(470))
        svg, labels = self.drawing(trace, "timing.tR", bus="i2c")
        self.assertLessEqual({"SCL", "VIL 0.66 V", "VIH 2.64 V", "at most 300 ns"}, set(labels))
        paths = [(path.get("class"), list(map(int, re.findall(r"\d+", path.get("d")))))
                 for path in svg.iter("path")]
        vih, vil = [numbers[1] for style, numbers in paths if style == "axis dashed"]
        (points,) = [list(zip(numbers[::2], numbers[1::2])) for style, numbers in paths
                     if style == "trace"]
        mark = svg.find("rect")
        left = int(mark.get("x"))
        for x, level in ((left, vil), (left + int(mark.get("width")), vih)):
            self.assertAlmostEqual(min(points, key=lambda p: abs(p[0] - x))[1], level, delta=2)

    def test_a_setup_time_shows_both_pins(self):
        trace = scope(spi(half=60), 1, sdin=Line(30))
        self.assertLessEqual({"SDIN", "SCLK", "at least 15 ns"},
                             set(self.drawing(trace, "timing.tDSW")[1]))

    def test_a_level_shows_its_voltage(self):
        trace = scope(spi(), 10, dc=Line(high=2.4), cs=Line(high=5.0))
        self.assertLessEqual({"D/C#", "2.40 V"}, set(self.drawing(trace, "level.high")[1]))
        self.assertLessEqual({"CS#", "max 3.60 V"}, set(self.drawing(trace, "level.maximum")[1]))
