"""CSV from Saleae and sigrok, also after a spreadsheet has saved it."""

import subprocess

from waves import WORDS, CaptureTest, Wave, csv, session, spi


def comma(ns):
    return f"{ns / 1e9:.9f}".replace(".", ",")


def short_reset():
    return spi().reset(2000)


class Forms(CaptureTest):
    def assert_reads(self, content, *flags):
        self.check(content, *flags, status=1)
        found = self.findings(content, *flags)["timing.tRES"]
        self.assertEqual(found["time_ps"], short_reset().rows[-2][0] * 1000)

    def test_spellings(self):
        wave = short_reset()
        text = csv(wave)
        for name, content in {
            "logic 2": text,
            "logic 1": csv(wave, lambda ns: f"{ns / 1e9:.15f}", "Time[s]", ", "),
            "negative": csv(wave, lambda ns: f"{(ns - 30000) / 1e9:.9f}"),
            "iso": csv(wave, lambda ns: f"2026-01-30T14:06:09.{ns + 7:09}+01:00"),
            "epoch": csv(wave, lambda ns: f"1790000000.{ns:09}"),
            "semicolons and decimal commas": csv(wave, comma, separator=";"),
            "tabs": csv(wave, comma, separator="\t"),
            "quotes": csv(wave, comma, cell=lambda value: f'"{value}"'),
            "exponents": csv(wave, lambda ns: f"{ns / 1e9:.6E}"),
            "nanoseconds": csv(wave, str, "Time (ns)"),
            "code page": csv(wave, lambda ns: str(ns / 1e3), "Time [µs]").encode("cp1252"),
            "bare label": csv(wave, label="time"),
            "title": "Bench 4, 2026-01-30\n\n" + text,
            "empty rows": text.replace("\n", "\n,,,,,\n\n"),
            "empty columns": "".join(f";{row};;\n" for row in csv(wave, separator=";").split("\n")),
            "notes": text.replace("sdin", "sdin,notes") + "1,1,0,1,1,0,the end\n",
            "levels as decimals": text.replace(",1", ",1.0"),
            "mark and crlf": text.replace("\n", "\r\n").encode("utf-8-sig"),
            "utf-16": csv(wave, separator="\t").encode("utf-16"),
            "no last line end": text.rstrip(),
        }.items():
            with self.subTest(name):
                self.assert_reads(content)

    def test_sample_numbers(self):
        text = csv(short_reset(), lambda ns: str(ns // 250), "Sample")
        self.assertIn("--sample-rate", self.refusal(text))
        self.assert_reads(text, "--sample-rate", "4MHz")

    def test_sigrok_exports(self):
        """At 12 MHz its time column drifts by 0.4%."""
        self.write("in.sr", session(short_reset(), period=1000 / 12, rate="12 MHz"))
        for form in ("csv", "csv:label=channel", "csv:label=off", "csv:time=true", "vcd",
                     "csv:time=true:label=channel:dedup=true"):
            with self.subTest(form):
                text = subprocess.run(["sigrok-cli", "-i", "in.sr", "-O", form], cwd=self.folder,
                                      check=True, capture_output=True, text=True).stdout
                self.assert_reads(text)
                if form != "vcd":
                    self.assert_reads(text.replace(",", ";"))


class Grid(CaptureTest):
    def test_rounded_times_show_the_rate(self):
        for megahertz, period in [(1, "1 us"), (12, "83.334 ns"), (16, "62.5 ns"),
                                  (24, "41.667 ns"), (100, "10 ns"), (500, "2 ns")]:
            with self.subTest(megahertz):
                wave = Wave()
                wave.rows = [(int(time * megahertz / 1000) * 1000 / megahertz, levels)
                             for time, levels in spi(half=2317).rows]
                self.assertIn(f"every {period}", self.check(csv(wave)))

    def test_the_rate_decides_near_breaches(self):
        text = csv(spi().reset(2500))
        for flags, severity in [([], "note"), (["--sample-rate", "100MHz"], "error"),
                                (["--sample-rate", "exact"], "error")]:
            self.assertEqual(self.findings(text, *flags)["timing.tRES"]["severity"], severity)

    def test_a_finer_grid_may_show_late(self):
        text = csv(spi(WORDS * 50).step(10).reset(2500))
        self.assertEqual(self.findings(text)["timing.tRES"]["severity"], "error")


class Damage(CaptureTest):
    def test_a_cut_row(self):
        self.assertEqual(self.faults(csv(spi()) + "0.5,1,"), {"capture.truncated"})

    def test_bad_rows(self):
        text = csv(spi())
        line = text.count("\n") + 1
        for row, cause in [("0.00001,1,0,1,1,0", "backwards"), ("1e9,1,0,1,1,0", "overflows"),
                           ("1,1,0,2,1,0", "column 4 is not 0, 1 or X"),
                           ("1,1", "ends at column 2"),
                           ("1.234.567,1,0,1,1,0", "not a time")]:
            with self.subTest(row):
                self.assertRegex(self.refusal(text + row + "\n"), f"capture:{line}: .*{cause}")

    def test_a_bad_first_cell_does_not_drop_its_column(self):
        for cell in ("", "#DIV/0!", "3.3"):
            text = csv(spi()).replace("0.000000000,1", f"0,{cell}")
            self.assertRegex(self.refusal(text), "capture:2: .*column 2 is not 0, 1 or X")

    def test_ambiguous_files(self):
        grouped = csv(spi().after(500), "{:,}".format, "Time [ns]", ";")
        self.assertIn("thousands marks", self.refusal(grouped))
        moved = "; Channels (2/8): scl, sda\n; Samplerate: 1 MHz\nlogic,logic,Time\n1,1,1\n"
        self.assertIn("Channel 0, Channel 1", self.refusal(moved, bus="i2c"))
        self.assertIn("needs quotes", self.refusal(csv(spi(), comma)))
        self.assertIn("has no unit", self.refusal(csv(spi(), str, "Time")))
        self.assertIn("limit", self.refusal("0," * 2000 + "1\n"))
        self.assertIn("no row of samples", self.refusal("Dear diary,\n"))

    def test_tables_of_other_buses_get_advice(self):
        for table in ("Time [s],Packet ID,Value\n0.1,0,0xAE\n", "Time [s],Value\n0.1,0x0001\n"):
            self.assertRegex(self.refusal(table), "capture:1: .*export the raw digital data")
