"""Third parties' captures give the bytes that sigrok decodes, and the breaches measured in them."""

from harness import SHARED
from waves import CaptureTest, words_in

FOLDER = SHARED / "captures"
LCD_PINS = [f"--pin={role}=Channel {i}" for i, role in enumerate("cs res dc sclk sdin".split())]


def decoded(stem, bus):
    """As words_in gives them: on I2C, the writes to 3Ch."""
    lines = [line.split() for line in (FOLDER / f"{stem}.bytes.txt").read_text().splitlines()]
    if bus != "i2c":
        return [(kind, int(value, 16)) for kind, value in lines]
    return [[int(word[:2], 16) for word in line[1:] if word not in ("N", "P")]
            for line in lines if line[1:2] == ["3CW"]]


class Recordings(CaptureTest):
    def assert_gives(self, name, chip, bus, breaches, *flags, stem=None):
        rules = self.faults(FOLDER / name, *flags, "--save", "saved.vec", "--frame", "a.pgm",
                            chip=chip, bus=bus)
        self.assertEqual({rule for rule in rules if rule.startswith("timing.")},
                         {f"timing.{symbol}" for symbol in breaches.split()})
        self.assertEqual(words_in(self.folder / "saved.vec"),
                         decoded(stem or name.split(".")[0], bus))
        again = self.rules("run", "saved.vec", "--engine", "ref", "--frame", "b.pgm")
        self.assertLessEqual(rules, again)
        self.assertEqual((self.folder / "a.pgm").read_bytes(), (self.folder / "b.pgm").read_bytes())

    def test_hardware(self):
        self.assert_gives("la_ssd1306_spi.sr", "ssd1306", "spi4", "")
        for suffix in ("", "_ex1", "_ex2", "_ex3"):
            with self.subTest(suffix):
                self.assert_gives(f"la_ssd1306_i2c{suffix}.sr", "ssd1306", "i2c", "")

    def test_undecidable_times_are_notes(self):
        found = self.findings(FOLDER / "la_ssd1306_i2c.sr", "--engine", "ref", bus="i2c")
        for symbol in ("tHD", "tHSTART", "tSSTOP"):
            self.assertEqual(found[f"timing.{symbol}"]["severity"], "note")

    def test_tangnano(self):
        self.assert_gives("sim_tangnano9k_ssd1306_spi.vcd", "ssd1306", "spi4", "tcycle")
        found = self.findings(FOLDER / "sim_tangnano9k_ssd1306_spi.vcd")
        self.assertEqual(found["timing.tcycle"]["count"], 7329)

    def test_ulx3s(self):
        stem = "sim_ulx3s_ssd1322_6800"
        for name in (f"{stem}.vcd", f"{stem}_verilator.vcd"):
            with self.subTest(name):
                self.assert_gives(name, "ssd1322", "6800", "tcycle PWCSL PWCSH tDSW tAS tRES",
                                  stem=stem)
                found = self.findings(FOLDER / name, "--engine", "ref", chip="ssd1322", bus="6800")
                self.assertEqual(found["timing.tDSW"]["count"], 172)

    def test_icepie(self):
        self.assert_gives("sim_icepie_ssd1306_i2c.vcd", "ssd1306", "i2c", "tSD")

    def test_saleae_spi(self):
        self.faults(FOLDER / "fmt_saleae2_digital_lcd_spi.csv", *LCD_PINS, "--pin", "res=1",
                    "--save", "saved.vec")
        self.assertEqual(words_in(self.folder / "saved.vec"),
                         decoded("fmt_saleae2_digital_lcd_spi", "spi4"))

    def test_sixteen_channels(self):
        stem = "fmt_v1_spi_16ch_nrf24l01"
        self.faults(FOLDER / f"{stem}.sr", "--pin", "sclk=uc_CLK", "--pin", "dc=1",
                    "--save", "saved.vec")
        self.assertEqual([f"{value:02X}" for _, value in words_in(self.folder / "saved.vec")],
                         (FOLDER / f"{stem}.bytes.txt").read_text().split())

    def test_other_i2c_chips_are_named(self):
        for name, address in [("fmt_v1_i2c_ds1307.sr", "68h"),
                              ("fmt_v2_i2c_16ch_tca6408a.sr", "20h"),
                              ("fmt_v2_i2c_analog_ad5258.sr", "1Ah")]:
            found = self.findings(FOLDER / name, bus="i2c")
            self.assertIn(address, found["i2c.never-addressed"]["message"])

    def test_other_csv_files_load(self):
        for name, clock, line, period in [
            ("fmt_saleae1_digital.csv", "Channel 7", "Channel 9", "2 us"),
            ("fmt_saleae2_digital_iso_74hc595.csv", "CLK", "SER", "62.5 ns"),
        ]:
            done = self.oledcosim(*self.arguments(FOLDER / name, "--pin", f"sclk={clock}", "--pin",
                                                  f"sdin={line}", "--pin", "dc=1"))
            self.assertIn(f"sampled every {period}", done.stdout)
