"""Volts into edges: the words must come out whatever the levels, the noise and the rate."""

import math
import resource
import struct

from traces import RISE, VDD, AnalogTest, Line, i2c, open_drain, payload, scope
from waves import (WORDS, Wave, archive, commands, data, idle_spi, parallel, session_members, spi,
                   words_in)

SET_UP = commands(0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x40, 0x8D, 0x14, 0x20, 0x00, 0xA1,
                  0xC8, 0xDA, 0x12, 0x81, 0xCF, 0x21, 0x00, 0x7F) + data(0x5A, 0x01, 0xFE)


class Words(AnalogTest):
    def test_every_bus(self):
        waves = {"spi4": spi(), "spi3": spi(wires=3).renamed(dc=None), "i2c": i2c(),
                 **{bus: parallel(bus).split("d{}") for bus in ("8080", "6800")}}
        for bus, wave in waves.items():
            with self.subTest(bus):
                self.check(scope(wave, 10, Line(8), noise=0.02, step=0.04), *VDD, bus=bus,
                           words=[[0x3C, *payload(WORDS)]] if bus == "i2c" else WORDS)

    def test_a_dc_that_moves_once_in_a_short_capture_is_found(self):
        """Taken as commands, the first pixels would be an error, and the others would be sound."""
        for pixels in ((0x55, 0x3C, 0x81), (0x00, 0x10, 0x40)):
            words = SET_UP[:-3] + data(*pixels)
            wave = spi(words).renamed(sclk="CH3", sdin="CH1", dc="CH4", cs="CH2")
            path = self.write("short.csv", scope(wave, 20, Line(5)))
            self.assertIn("--pin dc=CH4", self.oledcosim("check", path).stdout)

    def test_a_channel_in_volts_may_rest_at_one(self):
        text = scope(spi(SET_UP), 0.5, Line(2, low=1.0))
        names, rows = text.split("\n", 1)
        run = self.judged(names + "\nsecond" + ",Volt" * names.count(",") + "\n" + rows, *VDD,
                          words=len(SET_UP))
        self.assertEqual(run["faults"]["level.low"], "error")

    def test_every_rail_and_rate(self):
        for rail in (1.65, 2.5, 3.3):
            for period in (7, 60, 240):
                with self.subTest(rail=rail, period=period):
                    self.check(scope(spi(), period, Line(5, high=rail), noise=0.015),
                               "--vdd", f"{rail}V")

    def test_noise_on_a_slow_edge_adds_no_clock(self):
        for seed in range(3):
            run = self.judged(scope(i2c(half=5000), 20, open_drain(470), noise=0.12, seed=seed),
                              *VDD, bus="i2c")
            self.assertEqual(run["faults"], {"timing.tR": "warning"})
            self.assertNotIn("capture.spike", run["notes"])
            self.assertTime(run["ac"]["tR"], RISE * 470, within=0.2)

    def test_pins_are_found_by_behaviour_beside_channels_that_are_only_noise(self):
        wave = i2c(SET_UP).renamed(sda="CH2", scl="CH4").plus("CH1").plus("CH3", level=1.6)
        self.write("capture", scope(wave, 50, open_drain(100), noise=0.13))
        printed = self.oledcosim("check", "capture", "--save", "saved.vec").stdout
        self.assertIn("scl=CH4", printed)
        self.assertEqual(words_in(self.folder / "saved.vec"), [[0x3C, *payload(SET_UP)]])

    def test_a_noisy_idle_pin_gives_no_edges(self):
        trace = scope(idle_spi().send(WORDS), 10, noise=0.16)
        self.assertIn("RES# stays at 3.30 V", self.check(trace, "--allow", "level.*"))

    def test_crosstalk_on_an_idle_pin_gives_no_edges(self):
        wave = idle_spi().send(WORDS).mapped(lambda pins: {**pins, "res": 4.0 + pins["sclk"]})
        self.check(scope(wave, 10, Line(high=5.0)))

    def test_a_long_idle_start_and_a_pin_that_first_moves_late(self):
        wave = idle_spi().step(4_000_000).send(WORDS[:4]).step(4_000_000).send(WORDS[4:])
        run = self.judged(scope(wave.renamed(res=None), 50, noise=0.03), *VDD)
        self.assertEqual(run["faults"], {})

    def test_an_edge_on_the_border_of_the_look_ahead(self):
        for idle in (32768 * 20 - 3300, 65536 * 20 - 3100):
            run = self.judged(scope(i2c(idle=idle), 20, open_drain(150, fall=100)), *VDD, bus="i2c")
            self.assertEqual(run["faults"], {})
            self.assertTime(run["ac"]["tF"], RISE * 100)

    def test_a_clock_that_ends_before_it_is_half_way_up_is_still_counted(self):
        trace = scope(i2c(half=1250), 20, open_drain(50), scl=open_drain(2000))
        run = self.judged(trace, *VDD, bus="i2c")
        self.assertEqual(run["faults"]["level.high"], "error")

    def test_a_reset_that_ramps_up_over_several_look_aheads_rises_once(self):
        for rc in (400_000, 1_200_000):
            wave = idle_spi().step(0, res=0).step(100_000, res=1).step(6 * rc).send(WORDS)
            printed = self.check(scope(wave, 50, res=Line(rc), noise=0.02), *VDD, "--trace")
            self.assertRegex(printed, r"RES#: low 0.0\d V, high 3.[23]")

    def test_a_probe_at_the_wrong_scale_is_no_silent_host(self):
        self.assertIn("10x probe", self.refusal(scope(spi(), 10, Line(high=0.33), noise=0.002)))
        self.assertIn("bus.no-traffic", self.faults(scope(idle_spi().step(9000), 10, noise=0.05)))

    def test_a_long_file_streams(self):
        """Two million more samples would take 48 MB more, if the queue kept them in memory."""
        words = commands(0x20, 0x00) + data(0x55) * 3
        head, *rows = scope(i2c(words).step(200), 20, open_drain(400)).splitlines()
        tails = [row[row.index(","):] + "\n" for row in rows]
        peaks = []
        for repeats in (50, 150):
            with (self.folder / "long.csv").open("w") as file:
                file.write(head + "\n")
                for start in range(0, repeats * len(rows), len(rows)):
                    file.writelines(f"{2 * (start + i)}e-8{tail}" for i, tail in enumerate(tails))
            run = self.judged(self.folder / "long.csv", *VDD, bus="i2c", words=len(words) * repeats)
            self.assertTime(run["ac"]["tR"], RISE * 400)
            self.assertEqual(run["first"]["timing.tR"]["count"] % repeats, 0)
            peaks.append(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
        self.assertLess(peaks[1] - peaks[0], 20_000)  # KiB


class Flags(AnalogTest):
    def test_an_inverted_pin_has_only_its_edges_read(self):
        wave = spi().mapped(lambda pins: {**pins, "cs": 1 - pins["cs"]})
        trace = scope(wave, 5, cs=Line(60, high=5.0))
        self.assertIn("CS# is inverted", self.check(trace, *VDD, "--pin", "cs=~cs"))

    def test_a_skew_moves_the_trace(self):
        trace = scope(spi(), 2, Line(10))
        for flag, symbol, change in (("sdin=470ns", "tDSW", -470), ("sclk=100ns", "tDSW", 100)):
            run = self.judged(trace, *VDD, "--skew", flag)
            self.assertTime(run["ac"][symbol], 500 - RISE * 10 + change)
            self.assertTime(run["ac"]["tR"], RISE * 10)

    def test_a_wave_file_holds_the_edges(self):
        self.check(scope(spi(), 10), "--wave", "edges.vcd")
        self.check(self.folder / "edges.vcd")

    def test_a_breach_of_any_sign_can_be_saved(self):
        wave = Wave(cs=1, dc=0, sclk=0, sdin=0).step(1000, cs=0)
        for bit in f"{0x8155:016b}":
            wave.step(5, sdin=int(bit)).step(500, sclk=0).step(500, sclk=1)
        trace = scope(wave.step(500, cs=1).step(500), 1, Line(20))
        self.assertLess(self.judged(trace, *VDD, words=2)["ac"]["tDHW"]["worst_ps"], 0)
        self.oledcosim(*self.arguments(trace, *VDD, "--save", "saved.vec"), status=1)
        self.assertEqual(self.rules("run", "saved.vec"), {"timing.tDHW"})


class MixedFiles(AnalogTest):
    def session(self, wave, **analog):
        """The pins in `analog` have those lines, and the others are on logic channels."""
        members = session_members(wave.renamed(**dict.fromkeys(analog)), period=20, rate="50 MHz")
        logic = len(wave.names) - len(analog)
        members["metadata"] = members["metadata"].replace("probes=32", f"probes={logic}")
        members["metadata"] += f"total analog={len(analog)}\n"
        times = [20 * i for i in range(len(members["logic-1-1"]))]
        for number, (name, line) in enumerate(analog.items(), logic + 1):
            volts = line.samples([(at, pins[name]) for at, pins in wave.rows], times)
            members["metadata"] += f"analog{number}={name}\n"
            members[f"analog-1-{number}-1"] = struct.pack(f"<{len(times)}f", *volts)
        return archive(members)

    def test_a_logic_channel_is_timed_against_an_analog_one(self):
        file = self.session(i2c(), sda=open_drain(150))
        flags = (*VDD, "--pin", "sda=sda")
        run = self.judged(file, *flags, bus="i2c")
        self.assertEqual(run["faults"], {})
        self.assertTime(run["ac"]["tR"], RISE * 150)
        self.assertTime(run["ac"]["tSD"], 1500 - math.log(5) * 150)
        self.assertIn("no slopes or levels: SCL.",
                      self.oledcosim(*self.arguments(file, *flags, bus="i2c")).stdout)

    def test_a_trace_of_res_alone_gives_the_bus_no_slopes(self):
        wave = i2c(wave=Wave(scl=1, sda=1, res=1).reset())
        run = self.judged(self.session(wave, res=Line(high=2.4)), *VDD, "--pin", "res=res",
                          "--pull-up", "4.7k", "--bus-capacitance", "100pF", bus="i2c")
        self.assertEqual(run["faults"], {"level.high": "error", "timing.tR": "warning"})
        self.assertEqual(run["ac"]["tF"]["status"], "not checked")
