"""Each cause is named, with its evidence, and its sound look-alike is left alone."""

import re
from xml.etree import ElementTree

from analyser import (CLOCK, CS, DATA, DC, RESET, SETUPS, Capture, SpiHost, commands, i2c_capture,
                      own_traffic, pages, pixels, to_i2c)
from faults import faults
from harness import BUSES, ProgramTest, vector

SETUP, WINDOW, _ = SETUPS["ssd1306"]
ON = commands("AF")


def as_vector(chip, bus, traffic):
    return vector(chip, bus, "\n".join(
        line for transfer in traffic for line in (["reset"] if transfer is RESET else [
            f"{'data' if is_data else 'cmd'} {byte:02X}" for is_data, byte in transfer])))


class Diagnosis(ProgramTest):
    def check(self, capture, chip="ssd1306", bus="spi4"):
        return ["check", self.write("capture", capture.session()), "--chip", chip, "--bus", bus,
                "--engine", "ref"]

    def play(self, traffic, chip="ssd1306", bus="spi4"):
        return ["run", self.write("traffic.vec", as_vector(chip, bus, traffic)), "--engine", "ref"]

    def assert_names(self, expected, arguments, says=""):
        run = self.report(*arguments)
        diagnosis = run["diagnosis"] or {"name": None, "message": ""}
        self.assertEqual(diagnosis["name"], expected, diagnosis["message"])
        self.assertRegex(diagnosis["message"], says or "^")
        return run

    def test_wiring_and_framing_faults(self):
        for chip, bus in [(chip, bus) for chip in SETUPS for bus in ("spi4", "i2c")]:
            traffic = own_traffic(chip, frames=3)
            traffic = to_i2c(traffic) if bus == "i2c" else traffic
            for fault, name, wired, capture in (faults(chip, bus, traffic, chip)
                                                if bus in BUSES[chip] else []):
                with self.subTest(chip=chip, fault=fault):
                    self.assert_names(name, self.check(capture, chip, wired))

    def test_the_wrong_spi_mode_fails_though_the_samples_decode(self):
        capture = SpiHost(mode=1).capture(own_traffic("ssd1306"))
        run = self.assert_names("spi-mode", self.check(capture), "Use mode 0 or 3")
        self.assertEqual([found["rule"] for found in run["findings"]
                          if found["severity"] == "error"], ["bus.misread"])
        self.oledcosim(*self.check(capture), "--allow", "bus.misread")

    def test_data_that_only_just_leads_the_clock_is_no_wrong_mode(self):
        class BitBanging(SpiHost):
            def bit(self, pins):
                return bytes([pins] + [pins | CLOCK] * 16 + [pins] * 14)

        fine = BitBanging().capture(own_traffic("ssd1306"))
        self.assert_names(None, self.check(Capture(fine.samples[::4], "4 MHz", fine.names)))

    def test_a_host_that_sets_dc_during_the_first_word_is_sound(self):
        traffic = [part for transfer in own_traffic("ssd1306") for part in (
            [RESET] if transfer is RESET else
            [[word for word in transfer if word[0] == kind] for kind in (0, 1)]) if part]
        capture = SpiHost().capture(traffic)
        late = bytes(3 * 8) + capture.samples
        capture.samples = bytes(now & ~DC | then & DC for now, then in zip(capture.samples, late))
        self.assert_names(None, self.check(capture))

    def test_a_host_that_pauses_inside_its_pixels_is_sound(self):
        class Prefetching(SpiHost):
            def word(self, word, dc, slip):
                samples, held = super().word(word, dc, slip)
                place = 8 if word[0] else len(samples)
                return samples[:place] + samples[place - 1:place] * 30 + samples[place:], held

        traffic = [RESET, SETUP + ON + WINDOW + pixels([0x5A] * 1024)]
        self.assert_names(None, self.check(Prefetching().capture(traffic)))

    def test_commands_alone_need_no_dc(self):
        fade = [commands(f"81 {level:02X}") for level in range(200)]
        self.assert_names(None, self.check(SpiHost().capture([RESET, SETUP, *fade])))
        self.assert_names(None, self.check(SpiHost().capture([RESET, SETUP + commands("FF")])))

    def test_a_black_frame_with_dc_stuck_is_no_pass(self):
        capture = SpiHost().capture([RESET, SETUP + commands("20 02 AF" + " 00" * 1024)])
        self.assertEqual(self.assert_names("dc-stuck", self.check(capture))["verdict"], "fail")

    def test_select_and_dc_swapped(self):
        capture = SpiHost().capture(own_traffic("ssd1322")).swapped(CS, DC)
        self.assert_names("swapped-pins", self.check(capture, "ssd1322"), "CS# and D/C#")

    def test_the_traffic_of_another_chip(self):
        for meant, fitted in [("ssd1327", "ssd1306"), ("ssd1306", "ssd1327"),
                              ("ssd1322", "ssd1306"), ("ssd1325", "ssd1327"),
                              ("ssd1327", "ssd1322")]:
            with self.subTest(meant=meant, fitted=fitted):
                self.assert_names("other-chip", self.play(own_traffic(meant), fitted), meant)

    def test_a_shipping_drivers_stray_byte_is_no_sign_of_another_chip(self):
        for chip, setup in [("ssd1306", "8D 14 33"), ("ssd1309", "8D 14 33"),
                            ("ssd1309", "20 02 FF")]:
            with self.subTest(chip=chip, setup=setup):
                traffic = [RESET, SETUP + commands(f"{setup} 20 02"), *pages(0, 128), ON]
                self.assertEqual(self.assert_names(None, self.play(traffic, chip))["verdict"],
                                 "pass")

    def test_pages_for_132_columns(self):
        setup = [RESET, SETUP + commands("20 02") + ON]
        self.assert_names("other-chip", self.play(setup + pages(2, 128)), "SH1106")
        self.assert_names("other-chip", self.play(setup + pages(0, 132)), "SH1106")
        last_column = [commands("B0 01 18") + pixels([1])]
        self.assert_names("other-chip", self.play(setup + pages(2, 128) + last_column),
                          "9 writes, such as 128 bytes from column 2")
        for column, length in [(0, 128), (0, 130), (2, 100)]:
            self.assert_names(None, self.play(setup + pages(column, length)))

    def test_a_look_alikes_own_commands(self):
        for meant, setup in [("sh1106", "AE A8 3F AD 8B 32 A1 C8 DA 12 81 80 D9 22 DB 35 A4 A6"),
                             ("ssd1309", "FD 12 AE D5 A0 A8 3F A1 C8 DA 12 81 6F DB 34 A4 A6")]:
            traffic = [RESET, commands(setup), *pages(32, 64), ON]
            with self.subTest(meant):
                self.assert_names("other-chip", self.play(traffic), meant)
                self.assert_names(None, self.play(traffic, meant))

    def test_ssd1306_traffic_on_an_sh1106(self):
        streamed = own_traffic("ssd1306")
        run = self.assert_names("other-chip", self.play(streamed, "sh1106"), "SSD1306.*page mode")
        self.assertEqual(run["verdict"], "fail")
        # Only warnings come of a small window, though its pixels land elsewhere.
        windowed = [RESET, SETUP, commands("21 40 4F 22 02 03") + pixels([1] * 32), ON]
        run = self.assert_names("other-chip", self.check(SpiHost().capture(windowed), "sh1106"))
        self.assertEqual([found["rule"] for found in run["findings"]
                          if found["severity"] == "error"], ["bus.misread"])
        paged = [RESET, SETUP + commands("20 02"), *pages(0, 128), ON]
        self.assert_names("other-chip", self.play(paged, "sh1106"), "SSD1306.*shifted")
        for panel, name in [("128x64", "other-chip"), ("seg=131..4 com=63..32/31..0", None)]:
            self.assert_names(name, [*self.play(paged, "sh1106"), "--panel", panel])
        for column, length in [(2, 128), (0, 132)]:
            self.assert_names(None, self.play(paged[:2] + pages(column, length) + [ON], "sh1106"))

    def test_a_driver_for_both_that_sends_21h_to_either(self):
        def frame(column):
            return [RESET, SETUP, *(commands(f"B{page} 21 {column} 7F") + pixels([1] * 128)
                                    for page in range(8)), ON]
        for column, chip, name in [("02 10", "sh1106", None), ("02 10", "ssd1306", "other-chip"),
                                   ("00", "ssd1306", None), ("00", "sh1106", "other-chip")]:
            with self.subTest(column=column, chip=chip):
                run = self.assert_names(name, self.check(SpiHost().capture(frame(column)), chip))
                if chip == "sh1106":
                    self.assertEqual(run["verdict"], "fail" if name else "pass")

    def test_pages_that_rely_on_the_column_s_wrap_fail_on_an_sh1106(self):
        frame = [commands(f"B{page}") + pixels([1] * 128) for page in range(8)]
        capture = SpiHost().capture([RESET, SETUP + commands("20 02 00 10"), *frame, ON])
        self.assert_names(None, self.check(capture))
        run = self.assert_names("other-chip", self.check(capture, "sh1106"), "SSD1306.*page mode")
        self.assertEqual(run["verdict"], "fail")

    def test_ssd1306_traffic_works_on_the_others_until_it_scrolls(self):
        for chip, scroll in [("ssd1309", "26 00 00 00 07 00 FF"),
                             ("ssd1315", "29 00 00 00 07 01")]:
            traffic = own_traffic("ssd1306")
            with self.subTest(chip):
                self.assert_names(None, self.play(traffic, chip))
                self.assert_names("other-chip", self.play(traffic + [commands(f"{scroll} 2F A6")],
                                                          chip), "SSD1306.*swallows")

    def test_pages_cut_at_a_buffers_size_on_an_sh1106(self):
        traffic = to_i2c([RESET, SETUP, *pages(2, 128), ON])
        cut = [transfer if transfer is RESET else transfer[:32] for transfer in traffic]
        self.assert_names("cut-transfers", self.check(i2c_capture(cut), "sh1106", "i2c"))

    def test_pixels_split_at_a_buffers_size_are_sound(self):
        chunks = [[0x40, *[0x55] * min(31, 1024 - at)] for at in range(0, 1024, 31)]
        opening = to_i2c([RESET, SETUP + ON + WINDOW])
        self.assert_names(None, self.check(i2c_capture(opening + chunks), bus="i2c"))
        stopped = i2c_capture(opening + chunks[:16])
        stopped.samples = stopped.samples[:-100000]
        self.assert_names(None, self.check(stopped, bus="i2c"))

    def test_a_reset_that_the_setup_does_not_follow(self):
        first, frame = own_traffic("ssd1306"), WINDOW + pixels([1] * 1024)
        self.assert_names("power-lost", self.play(first + [RESET, ON, frame]), "RES#.*converter")
        self.assert_names(None, self.play(first + first))
        self.assert_names(None, self.play(first + [RESET]))

    def test_a_dark_glass(self):
        frame = WINDOW + pixels([1] * 1024)
        self.assert_names("dark", self.play([RESET, SETUP, frame]), "AFh")
        self.assert_names("dark", self.play([RESET, SETUP + commands("8D 10"), frame, ON]), "pump")

    def test_a_pointer_that_nothing_sets(self):
        for name, window in [("stale-pointer", []), (None, WINDOW)]:
            capture = i2c_capture(to_i2c([SETUP + window + pixels([1] * 1024) + ON]))
            self.assert_names(name, self.check(capture, bus="i2c") + ["--pin", "res=1"])

    def test_times_that_cannot_be_real(self):
        capture = SpiHost().capture(own_traffic("ssd1306"))
        for rate, name in [("100 GHz", "time-unit"), ("200 MHz", None)]:
            capture.rate = rate
            self.assertEqual(self.assert_names(name, self.check(capture))["verdict"], "fail")

    def test_wrong_times_explain_every_timing_rule(self):
        capture = i2c_capture(to_i2c(own_traffic("ssd1306")))
        capture.rate = "100 GHz"
        said = self.oledcosim(*self.check(capture, "sh1106", "i2c"), status=1).stdout
        self.assertIn("diagnosis time-unit", said)
        self.assertRegex(said, r"(?m)^    .*error timing.tLOW")
        self.assertNotRegex(said, r"(?m)^\S.*error timing")

    def test_the_flag_that_is_named_mends_a_session_s_times(self):
        capture = SpiHost().capture(own_traffic("ssd1306"))
        true_rate, capture.rate = capture.rate, "100 GHz"
        self.assert_names("time-unit", self.check(capture), "sigrok session --sample-rate")
        self.oledcosim(*self.check(capture), "--sample-rate", true_rate)

    def test_a_vector_that_expects_its_errors_has_none(self):
        text = vector("ssd1306", "spi4", "reset\ncmd AF\ndata 01\nexpect finding power.no-vcc")
        self.assert_names(None, ["run", self.write("meant.vec", text)])

    def test_every_report_has_it_and_the_terminal_folds_what_follows(self):
        capture = SpiHost().capture(own_traffic("ssd1306")).swapped(CLOCK, DATA)
        arguments = self.check(capture)
        message = self.report(*arguments)["diagnosis"]["message"]
        done = self.oledcosim(*arguments, "--junit", "r.xml", "--html", "r.html", status=1)
        lines = [line for line in done.stdout.splitlines() if str(arguments[1]) + ":" in line]
        self.assertIn(f"diagnosis swapped-pins: {message}", lines[0])
        self.assertNotIn("fix:", done.stdout)
        self.assertIn(message, ElementTree.parse(self.folder / "r.xml").find(".//failure").text)
        page = (self.folder / "r.html").read_text()
        self.assertIn("swapped-pins", page)
        self.assertIn("with SCLK and SDIN exchanged", page)

    def test_the_other_readings_picture_is_the_sound_hosts(self):
        def pictures(capture):
            self.oledcosim(*self.check(capture), "--html", "r.html", status=None)
            return re.findall(r"data:image/png[^\"]+", (self.folder / "r.html").read_text())

        traffic = own_traffic("ssd1306")
        (sound,) = pictures(SpiHost().capture(traffic))
        for capture in [SpiHost(lowest_first=True).capture(traffic),
                        SpiHost().capture(traffic).rewired(lambda pins: pins ^ DC),
                        SpiHost(slips={0: 1}).capture(traffic).without(CS)]:
            shown = pictures(capture)
            self.assertTrue(shown[0] != sound and sound in shown)
