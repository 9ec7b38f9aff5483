"""torn_frames, hint.tearing, and pictures that are written by FR."""

from harness import ProgramTest
from scans import SSD1306, SSD1309, SSD1315, SSD1327, levels, wait

NEAR = 8e-6  # how soon after FR's edge a host starts, which covers the phase of CLK at AFh


class Tearing(ProgramTest):
    def run_of(self, text, *flags):
        return self.report("run", self.write("v.vec", text), *flags, status=0)

    def paced(self, chip, start, share, pictures=4, probes=("", "")):
        """Pictures that each take `share` of a refresh, and start that far into one."""
        hertz = round(chip.ram_bytes * 8 / (share * chip.refresh))
        bus = "spi4"
        clock = f"clock {hertz}Hz\n"
        if hertz > 10e6:
            bus, clock = "8080", f"clock {hertz // 8}Hz\n"
        fill = f"fill 00 {chip.ram_bytes}\n"
        one, two = (self.run_of(chip.switched_on(clock + fill * count, bus)) for count in (1, 2))
        takes = (two["duration_ps"] - one["duration_ps"]) / 1e12
        body = clock + wait(30 * chip.refresh + start - 2 * NEAR)
        for picture in range(pictures):
            body += probes[0] + wait(2 * NEAR) + probes[1]
            body += f"fill {'00' if picture % 2 else 'FF'} {chip.ram_bytes}\n"
            body += wait(6 * chip.refresh - takes - 2 * NEAR)
        return chip.switched_on(body, bus)

    def test_a_fast_host_that_starts_as_fr_rises_does_not_tear(self):
        for chip in (SSD1306, SSD1315, SSD1327):
            for share in (0.3, 0.6, 0.95):
                with self.subTest(chip=chip.name, share=share):
                    run = self.run_of(self.paced(chip, NEAR - chip.row, share, probes=(
                        "expect pin fr=0\n", "expect pin fr=1\n")))
                    self.assertEqual(run["torn_frames"], 0)

    def test_a_slow_host_that_starts_as_fr_falls_does_not_tear(self):
        for chip in (SSD1306, SSD1315, SSD1327):
            for share in (1.05, 1.5, 1.95):
                with self.subTest(chip=chip.name, share=share):
                    run = self.run_of(self.paced(chip, NEAR, share, probes=(
                        "expect pin fr=1\n", "expect pin fr=0\n")))
                    self.assertEqual(run["torn_frames"], 0)

    def test_a_host_that_misses_its_recipe_tears_and_is_told_which(self):
        for chip, start, share, advice in ((SSD1306, 0.5, 0.3, "as FR rises"),
                                           (SSD1327, 0.5, 0.3, "as FR rises"),
                                           (SSD1306, 0.7, 1.8, "as FR falls, top row"),
                                           (SSD1306, 0.001, 2.9, "under two refreshes"),
                                           (SSD1309, 0.5, 0.3, "no FR pin to write")):
            with self.subTest(chip=chip.name, share=share):
                text = self.paced(chip, start * chip.refresh, share)
                run = self.run_of(text, "--strict", "--allow", "power.*")
                self.assertEqual(run["torn_frames"], 4)
                (note,) = (each for each in run["findings"] if each["rule"] == "hint.tearing")
                self.assertIn(advice, note["fix"])
                self.assertIn("4 refreshes", note["message"])
                self.assertIn(f"refresh takes {chip.refresh * 1e3:.3g} ms", note["message"])
                took = float(note["message"].split("took ")[1].split()[0]) / 1e3
                self.assertAlmostEqual(took / chip.refresh, share, delta=0.02)
                self.assertTrue(text.splitlines()[note["line"] - 1].startswith("fill FF"))

    def test_the_advice_is_for_the_slowest_picture(self):
        body = (wait(30.5 * SSD1306.refresh) + "fill FF 1024\nwait 30ms\nclock 200kHz\n"
                "fill 00 1024\nclock 10MHz\nwait 30ms\nfill FF 1024\n")
        (note,) = self.run_of(SSD1306.switched_on(body))["findings"]
        self.assertIn("took 40.9 ms", note["message"])
        self.assertAlmostEqual(note["time_ps"] / 1e12, 30.5 * SSD1306.refresh, delta=1e-3)

    def test_one_torn_picture_is_counted_and_gets_no_note(self):
        run = self.run_of(self.paced(SSD1306, SSD1306.refresh / 2, 4.5, pictures=1))
        self.assertEqual((run["torn_frames"], run["findings"]), (4, []))

    def test_a_pause_of_under_two_refreshes_ends_no_picture(self):
        parts = wait(30.5 * SSD1306.refresh) + "cmd 22 00 00\ndata 01\n{}cmd 22 07 07\ndata 01\n"
        for refreshes, torn in ((1.9, 1), (2.1, 0)):
            text = SSD1306.switched_on(parts.format(wait(refreshes * SSD1306.refresh)))
            self.assertEqual(self.run_of(text)["torn_frames"], torn)

    def test_one_page_tears_if_it_takes_long(self):
        """It takes 4.4 refreshes, so four of them show it half written."""
        text = SSD1306.switched_on(wait(30.5 * SSD1306.refresh) + "clock 25kHz\nfill FF 128\n")
        self.assertEqual(self.run_of(text)["torn_frames"], 4)

    def test_zoomed_rows_are_lit_twice_as_late(self):
        """In row 20 of the scan, zoom has shown page 0 and has still to show page 2."""
        body = wait(30 * SSD1306.refresh + 20.5 * SSD1306.row) + "data 01\ncmd 22 02 02\ndata 01\n"
        self.assertEqual(self.run_of(SSD1306.switched_on(body))["torn_frames"], 0)
        self.assertEqual(self.run_of(SSD1306.switched_on("cmd D6 01\n" + body))["torn_frames"], 1)

    def test_what_the_glass_does_not_show_tears_nothing(self):
        flashing = "fill FF 1024\nwait 30ms\nfill 00 1024\nwait 30ms\n" * 2
        self.assertGreater(self.torn("", flashing), 4)
        for name, before, body in (
                ("entirely on", "cmd A5", flashing), ("off", "cmd AE", flashing),
                ("without VCC", "cmd 8D 10", flashing),
                ("the same picture", "", "fill 00 1024\n" * 4),
                ("unscanned rows", "cmd A8 1F 22 04 07", flashing.replace("1024", "512")),
                ("two parts with a pause between", "",
                 "cmd 22 00 00\nfill FF 1\nwait 25ms\ncmd 22 07 07\nfill FF 1\n")):
            with self.subTest(name):
                self.assertEqual(self.torn(before, body), 0)

    def torn(self, before, body):
        text = SSD1306.switched_on(f"wait 200ms\n{before}\n{body}", "i2c")
        return self.run_of(text, "--allow", "power.no-vcc")["torn_frames"]

    def test_the_start_line_moves_which_rows_are_scanned(self):
        flashing = "cmd 22 04 07\n" + "fill FF 512\nwait 30ms\nfill 00 512\nwait 30ms\n" * 2
        self.assertGreater(self.torn("cmd A8 1F\n" + flashing + "cmd 60", flashing), 3)

    def test_a_scan_that_afh_restarts_is_a_new_refresh(self):
        """Row 0 changes behind the scan, and after AFh row 56 changes ahead of the new one."""
        body = (wait(30.8 * SSD1306.refresh) + "cmd 22 00 00\ndata 01\ncmd AE AF 22 07 07\n"
                "data 01\nwait 30ms\n")
        self.assertEqual(self.run_of(SSD1306.switched_on(body))["torn_frames"], 0)
        body = body.replace("AE AF ", "")
        self.assertEqual(self.run_of(SSD1306.switched_on(body))["torn_frames"], 1)
        again = "cmd AE AF\nwait 4ms\ncmd 22 00 00\ndata 02\ncmd 22 07 07\ndata 02\n"
        self.assertEqual(self.run_of(SSD1306.switched_on(body[:-10] + again))["torn_frames"], 2)

    def test_the_first_write_of_ram_replaces_no_picture(self):
        text = SSD1306.switched_on("wait 200ms\nfill FF 1024\n", "i2c")
        self.assertEqual(self.run_of(text.replace("fill 00 1024\n", ""))["torn_frames"], 0)

    def test_an_input_without_times_has_no_count(self):
        table = self.write("init.txt", "AE 8D 14 20 00 A8 3F D3 00 40 A1 C8 DA 12 81 CF AF\n")
        flags = ("check", table, "--chip", "ssd1306", "--bus", "spi4")
        self.assertIsNone(self.report(*flags)["torn_frames"])
        for more in (["--current"], ["--exposure", "50ms"]):
            self.assertIn("needs real times", self.oledcosim(*flags, *more, status=2).stderr)

    def test_frames_are_taken_before_a_host_that_follows_fr_writes(self):
        text = self.paced(SSD1306, NEAR - SSD1306.row, 0.1)
        self.run_of(text + "\n", "--frames", "seen")
        (self.folder / "want").mkdir()
        for number in range(4):
            self.write(f"want/{number}.pgm", b"P5 128 64 1\n" + bytes([1 - number % 2]) * 8192)
        self.run_of(text, "--expect-frames", "want", "--picture", "last.pgm")
        self.assertEqual(len(list((self.folder / "seen").iterdir())), 4)
        self.assertEqual(levels(self.folder / "last.pgm"), [[0] * 128] * 64)

    def test_a_chip_without_fr_is_looked_at_as_its_frame_ends(self):
        for chip, rows in ((SSD1306, 63), (SSD1309, 64)):
            on = self.run_of(chip.switched_on(""))["duration_ps"] / 1e12
            self.run_of(chip.switched_on("cmd A5\nwait 1s"), "--frames", chip.name)
            (path,) = (self.folder / chip.name).iterdir()
            self.assertAlmostEqual(int(path.stem[6:-2]) / 1e9, on + rows * chip.row, delta=5e-6)
