"""--exposure."""

from harness import PAIRS, ProgramTest, vector
from scans import SSD1306, SSD1327, levels, wait

# At D5h F0h and D9h 21h a refresh takes 64 x 53 periods of 535 kHz, which is 6.34 ms.
PLANE = 6.5e-3
PARKED = "clock 8MHz\ncmd D5 F0 D9 21\nwait 200ms\ncmd A8 00\nwait 20ms\n"


def plane(lit_columns, contrast=0xFF):
    """As gray libraries send one: the first page while parked, and the rest ahead of the scan."""
    def page(byte):
        return f"data {' '.join([byte] * lit_columns + ['00'] * (128 - lit_columns))}\n"
    return (f"cmd 81 {contrast:02X}\n" + page("FE") + "cmd A8 3F\n" + page("FF") * 7
            + "cmd A8 00\n" + wait(PLANE - 1.033e-3))


def bars(*shades):
    """Four bars, with the row that the scan parks on kept dark."""
    row = bytes(shade for shade in shades for _ in range(32))
    return b"P5 128 64 255\n" + bytes(128) + row * 63


class Exposure(ProgramTest):
    def picture(self, text, *flags):
        self.oledcosim("run", self.write("v.vec", text), "--picture", "p.pgm", *flags)
        return levels(self.folder / "p.pgm")

    def planes(self, *planes):
        return SSD1306.switched_on("cmd DA 02\n" + PARKED + "".join(planes) * 6,
                                   header="panel seg=0..127 com=0..63\n")

    def shades(self, text, exposure, *flags):
        rows = self.picture(text, "--exposure", exposure, *flags)
        self.assertEqual(rows[1:], [rows[1]] * 63)
        return rows[1][::32]

    def test_three_planes_give_thirds(self):
        text = self.planes(plane(32), plane(64), plane(96))
        self.assertEqual(self.shades(text, "19.5ms"), [255, 170, 85, 0])
        self.assertEqual(self.shades(text, "39ms"), [255, 170, 85, 0])
        self.assertEqual(self.shades(text, "6.5ms"), [255, 255, 255, 0])

    def test_a_parked_scan_gets_a_note_until_it_has_an_exposure(self):
        def notes(*flags):
            return [each for each in self.report("run", "v.vec", *flags)["findings"]
                    if each["rule"] == "hint.parked-scan"]

        self.write("v.vec", self.planes(plane(32), plane(64), plane(96)))
        (note,) = notes()
        self.assertIn("in 19 refreshes", note["message"])
        self.assertIn("--exposure", note["fix"])
        self.assertEqual(notes("--exposure", "20ms"), [])
        self.write("v.vec", self.planes(plane(32)))
        self.assertEqual(notes(), [])

    def test_contrast_weighs_the_planes(self):
        first, second = plane(64, 0xC0), plane(96, 0x60)
        self.assertEqual(self.shades(self.planes(first, second), "13ms"), [255, 255, 85, 0])
        # The segment current goes with the contrast over 256.
        self.assertEqual(self.shades(self.planes(first, second), "13ms", "--brightness"),
                         [144, 144, 48, 0])

    def test_a_still_picture_keeps_its_levels_on_every_chip(self):
        for chip, bus in PAIRS:
            if bus != "spi4":
                continue
            with self.subTest(chip):
                gate = "cmd 5C\n" if chip == "ssd1322" else ""
                data = bytes(range(96)).hex(" ")
                text = vector(chip, bus, f"reset\n{gate}data {data}\ncmd AF\nwait 3s")
                flags = ("--external-vcc", "--allow", "*")
                plain = self.picture(text, *flags)
                step = 255 // max(map(max, plain))
                self.assertEqual(self.picture(text, *flags, "--exposure", "47ms"),
                                 [[level * step for level in row] for row in plain])
                self.assertEqual(self.picture(text, *flags, "--brightness", "--exposure", "47ms"),
                                 self.picture(text, *flags, "--brightness"))

    def test_time_asleep_is_dark(self):
        text = SSD1327.switched_on("cmd A5\nwait 1s\ncmd AE\nwait 750ms")
        shades = {shade for row in self.picture(text, "--exposure", "1s") for shade in row}
        self.assertLessEqual(shades, {62, 63, 64, 65})

    def test_two_com_pins_are_lit_in_the_time_of_one(self):
        text = vector("ssd1322", "spi4", "reset\ncmd A0\ndata 00 11\ncmd CA\ndata 3F\ncmd A5 AF\n"
                                         "wait 1s\ncmd AE\nwait 500ms")
        shades = {shade for row in self.picture(text, "--exposure", "1s") for shade in row}
        self.assertLessEqual(shades, {127, 128})

    def test_contrast_0_is_not_dark(self):
        text = SSD1306.switched_on("cmd A5 81 00\nwait 1s")
        self.assertEqual(self.picture(text, "--exposure", "50ms"), [[255] * 128] * 64)

    def test_a_display_that_a_late_input_never_switches_is_shown_as_it_is(self):
        text = vector("ssd1306", "spi4", "capture joined-late\nfill FF 128\nwait 1s")
        rows = self.picture(text, "--exposure", "50ms", "--panel", "auto")
        self.assertEqual({shade for row in rows for shade in row}, {0, 255})
        self.assertIsNone(self.report("run", "v.vec")["torn_frames"])

    def test_a_shade_that_the_expected_picture_lacks_is_still_seen(self):
        self.write("v.vec", SSD1327.switched_on("cmd A5\nwait 1s"))
        self.write("dark.pgm", b"P5 128 128 255\n" + bytes(128 * 128))
        self.oledcosim("run", "v.vec", "--exposure", "50ms", "--expect", "dark.pgm", status=1)

    def test_a_short_exposure_shows_only_the_rows_that_it_met(self):
        text = SSD1306.switched_on("cmd A5 DA 02\n" + wait(30.5 * SSD1306.refresh))
        rows = self.picture(text, "--exposure", f"{8 * SSD1306.row * 1e6:.1f}us")
        self.assertEqual([y for y, row in enumerate(rows) if row[0]], list(range(25, 33)))

    def test_rows_that_drop_out_of_the_scan_are_dimmer(self):
        text = SSD1306.switched_on("cmd A5 DA 02\nwait 1s\ncmd A8 1F\nwait 500ms")
        rows = self.picture(text, "--exposure", "1s")
        self.assertEqual(rows[0][0], 255)
        self.assertAlmostEqual(rows[63][0], 128, delta=4)

    def test_expect_takes_the_nearest_level_and_still_tells_shades_apart(self):
        self.write("v.vec", self.planes(plane(32), plane(64), plane(96)))
        for shades, status in (((255, 170, 85, 0), 0), ((255, 160, 90, 0), 0),
                               ((255, 255, 0, 0), 0), ((255, 85, 170, 0), 1),
                               ((255, 170, 170, 0), 1), ((255, 0, 0, 0), 1)):
            with self.subTest(shades):
                self.write("want.pgm", bars(*shades))
                self.oledcosim("run", "v.vec", "--exposure", "100ms", "--expect", "want.pgm",
                               status=status)

    def test_a_vector_names_levels_of_the_instant_and_pictures_of_the_exposure(self):
        self.write("want.pgm", bars(255, 170, 85, 0))
        text = self.planes(plane(32), plane(64), plane(96))
        text += "expect pixel 0 1 0\nexpect brightness 0 1 0\nexpect picture want.pgm\n"
        self.picture(text, "--exposure", "19.5ms")

    def test_frames_come_once_in_an_exposure_until_the_picture_is_still(self):
        self.write("v.vec", SSD1306.switched_on("wait 200ms\ncmd A5\nwait 25ms\ncmd A4\nwait 1s\n"
                                                "cmd A5\nwait 1s\ncmd AE\nwait 50ms\n"
                                                "cmd AF\nwait 25ms\ncmd AE\nwait 1s"))
        (self.folder / "want").mkdir()
        for number, shade in enumerate((255, 0)):
            self.write(f"want/{number}.pgm", b"P5 128 64 255\n" + bytes([shade]) * 8192)
        self.oledcosim("run", "v.vec", "--exposure", "100ms", "--frames", "seen", "--expect-frames",
                       "want", "--animation", "a.gif")
        times = sorted(int(path.stem[6:-2]) // 10**6 for path in (self.folder / "seen").iterdir())
        self.assertEqual(times, [300, 400, 1325, 2325, 2425])

    def test_a_time_out_of_range_is_refused(self):
        self.write("v.vec", SSD1306.switched_on(""))
        for time in ("0ms", "11s", "50"):
            done = self.oledcosim("run", "v.vec", "--exposure", time, status=2)
            self.assertIn("exposure", done.stderr)
