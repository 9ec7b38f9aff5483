"""--current and --wear."""

from harness import ProgramTest, vector
from scans import SSD1306, SSD1309, SSD1327, levels

SSD1322_LIT = "reset\ncmd C1\ndata FF\ncmd CA\ndata 3F\n{}cmd A5 AF\nwait 1s"


class Current(ProgramTest):
    def run_of(self, text, *flags):
        return self.report("run", self.write("v.vec", text), "--current", *flags, status=0)

    def power(self, text, *flags):
        return self.run_of(text, *flags)["power"]

    def assert_near(self, actual, expected):
        self.assertAlmostEqual(actual, expected, delta=expected / 200)

    def test_a_lit_ssd1306(self):
        """100 uA at FFh, for 50 of a row's 54 clocks."""
        text = SSD1306.switched_on("cmd 81 FF A5\nwait 5s\ncmd AE\nwait 15s\n")
        power = self.power(text + "supply vdd off\nwait 9s", "--allow", "power.*")
        self.assert_near(power["on_ps"], 5e12)
        self.assert_near(power["asleep_ps"], 15e12)
        self.assert_near(power["lit_share"], 1)
        self.assert_near(power["peak_row_ma"], 12.8)
        self.assert_near(power["segment_ma"], 12.8 * 50 / 54)
        self.assert_near(power["supply_ma"][0], (0.43 + 12.8 * 50 / 54) / 4)
        self.assert_near(self.power(SSD1306.switched_on("cmd AE\nwait 9s"))["supply_ma"][1], 0.02)
        self.assertNotIn("power", self.report("run", "v.vec", "--allow", "power.*"))

    def test_the_mean_follows_the_picture_through_time(self):
        power = self.power(SSD1306.switched_on("cmd 81 FF\nwait 3s\nfill FF 512\nwait 1s"))
        self.assert_near(power["lit_share"], 1 / 8)
        self.assert_near(power["segment_ma"], 12.8 * 50 / 54 / 8)
        self.assert_near(power["peak_row_ma"], 12.8)

    def test_gray_shortens_the_pulse_and_gs1_has_none(self):
        """150 uA at 7Fh. GS8 is driven for 14 of 41 clocks."""
        power = self.power(SSD1327.switched_on("cmd 81 7F\nfill 81 8192\nwait 10s"))
        self.assert_near(power["lit_share"], 1)
        self.assert_near(power["peak_row_ma"], 64 * 0.15)
        self.assert_near(power["segment_ma"], 64 * 0.15 * 14 / 41)

    def test_a_fade_and_a_scroll_last_through_a_long_pause(self):
        """A blink goes down and up in 32 even steps, whose mean is a half."""
        power = self.power(SSD1306.switched_on("cmd 81 FF A5 23 30\nwait 4000s"))
        self.assert_near(power["segment_ma"], 12.8 * 50 / 54 / 2)
        text = SSD1306.switched_on("fill FF 1\ncmd DA 02 26 00 00 07 07 00 FF 2F\nwait 97800s")
        self.oledcosim("run", self.write("v.vec", text), "--wear", "w.pgm")
        rows = levels(self.folder / "w.pgm")
        self.assertGreater(min(rows[0]), 230)
        self.assertEqual(max(rows[8]), 0)

    def test_the_rows_follow_a_reset_and_a_read(self):
        text = SSD1306.switched_on("cmd A5\nwait 1s\nreset\ncmd 8D 14 AF\nwait 3s")
        self.assert_near(self.power(text)["lit_share"], 1 / 4)
        text = SSD1306.switched_on("cmd DA 02\nread xx xx xx\ndata 01\nwait 1s", "8080")
        self.power(text, "--wear", "w.pgm", "--picture", "p.pgm")
        self.assertEqual(levels(self.folder / "w.pgm")[0].index(255),
                         levels(self.folder / "p.pgm")[0].index(1))

    def test_nothing_lights_without_vcc(self):
        power = self.power(SSD1306.switched_on("cmd A5\nwait 1s\ncmd 8D 10\nwait 3s"),
                           "--allow", "power.*")
        self.assert_near(power["on_ps"], 4e12)
        self.assert_near(power["lit_share"], 1 / 4)

    def test_a_late_input_is_lit_by_a_pump_that_it_does_not_show(self):
        late = vector("ssd1306", "spi4",
                      "capture joined-late\nfill FF 128\nwait 2s\ncmd A5 AF\nwait 1s")
        power = self.power(late, "--exposure", "50ms", "--picture", "p.pgm")
        self.assert_near(power["on_ps"], 1e12)
        self.assertEqual(power["asleep_ps"], 0)
        self.assert_near(power["lit_share"], 1)
        self.assertEqual(levels(self.folder / "p.pgm"), [[255] * 128] * 64)
        text = self.oledcosim("run", "v.vec", "--current").stdout
        self.assertIn("left out: 2 s in which the input does not show", text)
        self.assertIn("are assumed", text)

    def test_a_clock_on_cl_lights_the_rows(self):
        edges = "pin cl=1\nwait 1us\npin cl=0\nwait 1us\n" * (54 * 20)
        text = SSD1306.switched_on("cmd A5 DA 02 81 FF\n" + edges, header="oscillator external\n")
        self.assert_near(self.power(text, "--wear", "w.pgm")["peak_row_ma"], 12.8)
        lit = [y for y, row in enumerate(levels(self.folder / "w.pgm")) if row[0]]
        self.assertEqual(lit, list(range(1, 21)))

    def test_only_the_pins_of_the_glass_count(self):
        text = vector("ssd1322", "spi4", SSD1322_LIT.format(""))
        self.assert_near(self.power(text)["peak_row_ma"], 480 * 0.34)
        power = self.power(text, "--panel", "seg=0..99 com=0..31")
        self.assert_near(power["peak_row_ma"], 34)
        self.assert_near(power["segment_ma"], 34 * 112 / 138 / 2)
        self.assert_near(power["lit_share"], 1)
        self.assert_near(self.power(text, "--panel", "nhd-128x64")["peak_row_ma"], 256 * 0.34)

    def test_an_inferred_glass_counts_as_a_named_one(self):
        text = vector("ssd1322", "spi4", SSD1322_LIT.format(
            "cmd 15\ndata 1C 5B\ncmd 75\ndata 00 3F\ncmd 5C\nfill 00 8192\n"))
        self.assert_near(self.power(text, "--panel", "auto")["peak_row_ma"], 256 * 0.34)

    def test_a_row_above_the_limit_is_a_note(self):
        def notes(text, *flags):
            return [each for each in self.run_of(text, *flags)["findings"]
                    if each["rule"] == "power.row-current"]

        text = vector("ssd1322", "spi4", SSD1322_LIT.format(""))
        self.assertEqual(notes(text, "--panel", "seg=0..234 com=0..63"), [])
        (note,) = notes(text, "--panel", "seg=0..235 com=0..63")
        self.assertEqual(note["severity"], "note")
        self.assertEqual(text.splitlines()[note["line"] - 1], "cmd A5 AF")
        self.assertIn("236 lit segments sinks 80.2 mA", note["message"])
        self.assertNotIn("--panel", note["fix"])
        self.assertIn("--panel", notes(text)[0]["fix"])
        # In dual COM mode two pins share the row.
        dual = vector("ssd1322", "spi4", SSD1322_LIT.format("cmd A0\ndata 00 11\n"))
        self.assertEqual(notes(dual, "--panel", "seg=0..255 com=0..63"), [])
        self.assertIn("two COM pins may take 160 mA", notes(dual)[0]["message"])
        self.assertEqual(notes(SSD1309.switched_on("cmd 81 FF A5\nwait 1s")), [])

    def test_the_range_holds_the_readings_of_real_modules(self):
        """Of 0.96 inch SSD1306 modules at 3.3 V: Bitbank Software's in June 2019, which are good to
        10%, and hsel.co.uk's in December 2018. Each is the contrast, the lit share, and mA."""
        for contrast, share, reading in ((127, 0, 0.469), (31, 0.5, 5.6), (127, 0.5, 8.1),
                                         (255, 0.5, 11.0), (31, 1, 10.3), (127, 1, 15.1),
                                         (255, 1, 20.7), (127, 0, 1.4), (1, 1, 6.2), (127, 1, 6.9)):
            with self.subTest(contrast=contrast, share=share):
                byte = {0: "00", 0.5: "55", 1: "FF"}[share]
                text = SSD1306.switched_on(f"cmd 81 {contrast:02X}\nfill {byte} 1024\nwait 10s")
                least, most = self.power(text)["supply_ma"]
                self.assertTrue(least <= reading <= most <= 6 * reading, (least, most))

    def test_the_text_and_the_page_give_the_basis(self):
        self.write("v.vec", SSD1306.switched_on("cmd 81 FF A5\nwait 5s\ncmd AE\nwait 15s"))
        text = self.oledcosim("run", "v.vec", "--current", "--html", "r.html").stdout
        for part in ("on for 5 s, and asleep for 15 s", "asleep: at most 0.02 mA",
                     "12.8 mA in the heaviest row, if IREF is 12.5 uA", "reports of real modules"):
            self.assertIn(part, text)
            self.assertIn(part, (self.folder / "r.html").read_text())

    def test_wear_is_each_pixels_lit_time(self):
        text = SSD1327.switched_on("data 8F 0F\nwait 30s\ncmd 15 01 3F 75 00 7F\ndata 00 0F\n"
                                   "wait 10ms\ncmd 15 02 3F 75 00 7F\ndata 00\nwait 10s")
        done = self.oledcosim("run", self.write("v.vec", text), "--wear", "w.pgm")
        self.assertRegex(done.stdout, r"w.pgm, where white .* lit for 40(.0\d)? s at full level")
        self.assertNotIn("Current", done.stdout)
        self.assertEqual(levels(self.folder / "w.pgm")[0][:6], [255, 128, 191, 0, 1, 0])
        self.oledcosim("run", "v.vec", "--wear", "w.pgm", "--rotate", "180")
        self.assertEqual(levels(self.folder / "w.pgm")[-1][-1], 255)
        self.oledcosim("run", "v.vec", "--wear", "w.pgm", "--panel", "seg=1..2 com=0..1")
        self.assertEqual(levels(self.folder / "w.pgm")[0], [170, 255])

    def test_wear_replaces_no_input_and_needs_a_pictures_name(self):
        self.write("v.vec", SSD1306.switched_on("wait 1s"))
        self.assertIn(".png", self.oledcosim("run", "v.vec", "--wear", "w.txt", status=2).stderr)
        self.oledcosim("run", "v.vec", "--wear", "p.png", "--picture", "p.png", status=2)
        self.assertIn("no pixel was lit", self.oledcosim("run", "v.vec", "--wear", "{}.png").stdout)
        self.assertTrue((self.folder / "v.png").exists())
