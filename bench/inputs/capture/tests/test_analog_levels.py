"""VIH, VIL and the absolute maximum."""

import math
import re

from traces import RISE, VDD, AnalogTest, Line, i2c, i2c_transfer, open_drain, scope
from waves import WORDS, Wave, idle_spi, parallel, spi

NO_RAIL = "taken from the trace"


class Levels(AnalogTest):
    def test_each_pin_that_the_chip_reads(self):
        buses = {"spi4": spi(), "8080": parallel("8080").split("d{}"), "i2c": i2c()}
        pins = {"spi4": {"sclk": "SCLK", "sdin": "SDIN", "dc": "D/C#", "cs": "CS#", "res": "RES#"},
                "8080": {"wr": "WR#", "d3": "D3", "dc": "D/C#", "cs": "CS#"},
                "i2c": {"scl": "SCL", "sda": "SDA"}}
        for bus, wave in buses.items():
            for pin, label in pins[bus].items():
                for rule, line, volts in (("level.high", Line(high=2.55), "2.55 V"),
                                          ("level.low", Line(low=0.75), "0.75 V")):
                    with self.subTest(bus=bus, pin=pin, rule=rule):
                        run = self.judged(scope(wave, 50, **{pin: line}), *VDD, bus=bus)
                        self.assertEqual(run["faults"], {rule: "error"})
                        self.assertRegex(run["first"][rule]["message"], f"^{label} .* {volts}")

    def test_levels_just_inside_pass_in_spite_of_noise(self):
        run = self.judged(scope(spi(), 10, Line(low=0.58, high=2.72), noise=0.05), *VDD)
        self.assertEqual(run["faults"], {})

    def test_a_single_bad_bit(self):
        wave = spi()
        index = next(i for i, (_, pins) in enumerate(wave.rows) if i > 30 and pins["sdin"] == 1)
        for _, pins in wave.rows[index:index + 2]:
            pins["sdin"] = 2.3
        run = self.judged(scope(wave, 10), *VDD)
        self.assertEqual(run["faults"], {"level.high": "error"})
        self.assertEqual(run["first"]["level.high"]["count"], 1)

    def test_the_chips_own_address_is_judged(self):
        wave = i2c()
        for _, pins in wave.rows[6:9]:  # its second bit
            pins["sda"] = 2.3
        run = self.judged(scope(wave, 20, open_drain(50)), *VDD, bus="i2c")
        self.assertEqual(run["faults"], {"level.high": "error"})

    def test_a_clock_that_has_no_time_to_reach_vih(self):
        trace = scope(i2c(half=1300), 20, open_drain(50), scl=open_drain(1000))
        run = self.judged(trace, *VDD, bus="i2c")
        self.assertEqual(run["faults"], {"level.high": "error", "timing.tR": "warning"})
        peak = re.search(r"SCL rises only to (\S+) V", run["first"]["level.high"]["message"])[1]
        self.assertAlmostEqual(float(peak), 3.3 * (1 - math.exp(-1.3)), delta=0.03)
        self.assertIn("is over 1.0", run["first"]["timing.tR"]["message"])

    def test_a_high_acknowledge_is_a_warning_and_spoils_no_time(self):
        for volts in (0.8, 1.2, 1.7, 2.2):
            with self.subTest(volts):
                trace = scope(i2c(acknowledge=volts), 20, open_drain(100, fall=40), noise=0.01)
                run = self.judged(trace, *VDD, "--allow", "i2c.no-ack", bus="i2c")
                run["faults"].pop("i2c.no-ack", None)
                self.assertEqual(run["faults"], {"level.low": "warning"})
                self.assertTime(run["ac"]["tR"], RISE * 100, within=0.05)

    def test_no_acknowledge_is_no_bad_level(self):
        run = self.judged(scope(i2c(acknowledge=1), 20, open_drain(100)), *VDD, bus="i2c")
        self.assertEqual(run["faults"], {"i2c.no-ack": "warning"})

    def test_traffic_for_other_devices_is_not_judged(self):
        def weak(pins):
            return {name: level or 1.0 for name, level in pins.items()}

        other = i2c_transfer(Wave(scl=1, sda=1), 0x68, [0x55]).mapped(weak)
        wave = i2c(wave=other).step(1000, scl=1, sda=1)
        run = self.judged(scope(wave, 20, open_drain(100)), *VDD, bus="i2c")
        self.assertEqual(run["faults"], {})
        wave = idle_spi().reset()
        for bit in (1, 0) * 4:
            wave.step(500, sclk=1.0, sdin=2.2 * bit).step(500, sclk=2.3)
        run = self.judged(scope(wave.step(500, sclk=1, sdin=0).send(WORDS), 10), *VDD)
        self.assertEqual(run["faults"], {})


class Maximum(AnalogTest):
    def test_a_level_beyond_it_is_an_error(self):
        for line, faults in ((Line(high=3.6), {}), (Line(low=-0.3), {}),
                             (Line(high=3.7), {"level.maximum": "error"}),
                             (Line(low=-0.4), {"level.maximum": "error"})):
            self.assertEqual(self.judged(scope(spi(half=60), 5, sclk=line), *VDD)["faults"], faults)

    def test_so_is_one_long_stay(self):
        wave = spi().step(1000, dc=4.2).step(3000, dc=0).step(1000)
        self.assertEqual(self.judged(scope(wave, 10), *VDD)["faults"], {"level.maximum": "error"})

    def test_overshoot_is_a_warning(self):
        run = self.judged(scope(spi(half=200), 1, sclk=Line(8, ring=20)), *VDD)
        self.assertEqual(run["faults"], {"level.maximum": "warning"})
        peak = 3.3 * math.exp(-10 / 8)
        self.assertIn(f"SCLK overshoots to -{peak:.2f} V"[:-3],
                      run["first"]["level.maximum"]["message"])

    def test_noise_is_no_overshoot(self):
        for memory in (0, 0.9):
            trace = scope(spi(half=2000), 5, noise=0.1, memory=memory)
            self.assertEqual(self.judged(trace, *VDD)["faults"], {})

    def test_a_surge_spoils_no_word(self):
        wave = i2c().step(1000, sda=12.0).step(80, sda=1).step(1000)
        run = self.judged(scope(wave, 20, open_drain(20)), *VDD, bus="i2c")
        self.assertEqual(run["faults"], {"level.maximum": "warning"})


class Rail(AnalogTest):
    def test_one_that_is_not_shown_is_no_ground(self):
        self.assertRegex(self.check(scope(spi(), 10, Line(high=5.0))), f"5.00 V, {NO_RAIL}")
        run = self.judged(scope(spi(), 10, dc=Line(high=2.2), cs=Line(high=5.0)))
        self.assertEqual(run["faults"], {})
        self.assertLessEqual({"level.high", "level.maximum"}, run["notes"])

    def test_ground_is_always_shown(self):
        run = self.judged(scope(spi(), 10, sclk=Line(low=-0.5)))
        self.assertEqual(run["faults"], {"level.maximum": "error"})

    def test_a_trace_of_vdd_shows_it(self):
        trace = scope(spi().plus("vdd", level=1.8), 10)
        run = self.judged(trace, "--pin", "vdd=vdd")
        self.assertEqual(run["faults"], {"level.maximum": "error"})
        self.assertIn("maximum is 2.10 V", run["first"]["level.maximum"]["message"])
        self.assertEqual(self.judged(trace, "--pin", "vdd=vdd", *VDD)["faults"], {})
