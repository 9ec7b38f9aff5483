"""--save: the vector gives the capture's picture and findings."""

from harness import PAIRS, vector
from waves import (WORDS, CaptureTest, Wave, commands, data, idle_spi, session, spi, statements,
                   vcd)

LIT = commands(0x8D, 0x14, 0x20, 0x00) + data(*[0] * 1000, *range(24)) + commands(0xAF)


class Save(CaptureTest):
    def assert_faithful(self, content, *flags, rules=(), **options):
        """Returns the saved statements."""
        found = self.faults(content, *flags, "--save", "saved.vec", "--frame", "a.pgm", **options)
        self.assertLessEqual(set(rules), found)
        self.assertEqual(self.rules("run", "saved.vec", "--frame", "b.pgm"), found)
        self.assertEqual((self.folder / "a.pgm").read_bytes(), (self.folder / "b.pgm").read_bytes())
        self.assertNotIn("Unlike", (self.folder / "saved.vec").read_text())
        return statements(self.folder / "saved.vec")

    def through_wave(self, chip, bus, body, rules=()):
        self.write("first.vec", vector(chip, bus, body))
        first = self.rules("run", "first.vec", "--wave", "wave.vcd", "--engine", "ref")
        self.assertLessEqual(set(rules), first)
        return self.assert_faithful(self.folder / "wave.vcd", "--engine", "ref", rules=first,
                                    chip=chip, bus=bus)

    def test_plain_traffic_needs_only_the_basic_statements(self):
        wave = spi(commands(0xAE, 0xA8, 0x3F) + LIT).step(2000000)
        saved = self.assert_faithful(session(wave.renamed(res=None)))
        self.assertEqual({line[0] for line in saved},
                         {"oledvec", "chip", "bus", "reset", "wait", "cmd", "data", "fill"})
        self.assertIn(["cmd", "8D", "14"], saved)
        self.assertIn(["fill", "00", "1001"], saved)

    def test_every_chip_and_bus(self):
        for chip, bus in PAIRS:
            with self.subTest(chip=chip, bus=bus):
                self.through_wave(chip, bus, "reset\ncmd 5C\ndata 12 34\nfill 56 40\ncmd AF")

    def test_protocol_faults(self):
        for chip, bus, body, rule in [
            ("ssd1306", "spi4", "partial data 101", "bus.word-cut"),
            ("ssd1306", "spi3", "partial cmd 1", "bus.word-cut"),
            ("ssd1306", "i2c", "cmd E3\npartial data 101", "bus.word-cut"),
            ("ssd1306", "i2c", "i2c 3C 00 A7 nostop\ni2c 3C 00 A6 nostop", "i2c.no-stop"),
            ("ssd1306", "i2c", "i2c 68 00\ni2c 3D 00 A7", "i2c.never-addressed"),
            ("ssd1306", "i2c", "i2c 3C 41 A7", "i2c.control-byte"),
            ("ssd1306", "8080", "pin res=0\nwait 5us\ncmd AF\npin res=1", "bus.in-reset"),
            ("ssd1328", "spi4", "data 01\ndeselect\ncmd A4", "bus.missing-nop"),
            ("ssd1306", "spi4", "cmd 8D 14 8D 10\nsupply vbat off\nsupply vdd off",
             "power.off-delay"),
            ("ssd1327", "spi4", "cmd AF\nsupply vcc off\nwait 1ms\nsupply vdd off",
             "power.off-order"),
        ]:
            with self.subTest(bus=bus, rule=rule):
                self.through_wave(chip, bus, "reset\n" + "cmd E3\n" * (bus != "i2c") + body,
                                  [rule])

    def test_reads(self):
        saved = self.through_wave("ssd1306", "6800",
                                  "reset\ndata 12 34\ncmd 00\nread xx 12 34\nstatus 40")
        self.assertIn(["read", "00", "12", "34"], saved)
        self.assertIn(["status", "40"], saved)
        wave = Wave(scl=1, sda=1).transfer(0x3C, [0x00, 0xE3]).transfer(0x3C, [0xFF], reads=True)
        self.assert_faithful(vcd(wave), rules=["bus.serial-read"], bus="i2c")

    def test_reads_of_an_sh1106_on_i2c(self):
        saved = self.through_wave("sh1106", "i2c", "reset\ndata 12 34\ncmd 00 E0\nread xx 12\n"
                                  "data 13\ncmd EE\nstatus 48\nread xx 13 34\ncmd AF")
        self.assertEqual([" ".join(line) for line in saved if line[0] in ("read", "status")],
                         ["read 00 12", "status 48", "read 12 13 34"])

    def test_breaches(self):
        for bus, symbol, time in [("spi4", "tcycle", "80ns"), ("spi4", "tDSW", "3ns"),
                                  ("spi4", "tCSH", "2ns"), ("6800", "tDHW", "0ns"),
                                  ("8080", "tPWLW", "20ns"), ("i2c", "tIDLE", "500ns")]:
            with self.subTest(bus=bus, symbol=symbol):
                body = f"reset 1us\ntiming {symbol} {time}\ncmd 81 55\ndata 5A A5\ncmd A7"
                self.through_wave("ssd1306", bus, body, ["timing.tRES", f"timing.{symbol}"])

    def test_breaches_of_the_look_alikes_symbols(self):
        for chip, bus, symbol, time in [("sh1106", "i2c", "tLOW", "1250ns"),
                                        ("sh1106", "i2c", "tHIGH", "500ns"),
                                        ("ssd1309", "spi4", "tDW", "50ns"),
                                        ("ssd1309", "8080", "tDW", "60ns")]:
            with self.subTest(bus=bus, symbol=symbol):
                body = f"reset\ntiming {symbol} {time}\ncmd 81 55\ndata 5A A5\ncmd A7"
                self.through_wave(chip, bus, body, [f"timing.{symbol}"])

    def test_scrolling_keeps_its_phase(self):
        wave = spi(LIT, half=5000).send(commands(0x26, 0, 0, 7, 7, 0, 0xFF, 0x2F), half=900000)
        self.assert_faithful(vcd(wave.step(500000000)))

    def test_i2c_is_saved_raw(self):
        wave = Wave(scl=1, sda=1).transfer(0x3C, [0x80, 0xA7, 0x40, 1, 2]).transfer(0x3C, [])
        saved = self.assert_faithful(vcd(wave), bus="i2c")
        self.assertEqual([" ".join(line) for line in saved if line[0] == "i2c"],
                         ["i2c 3C 80 A7 40 01 02", "i2c 3C"])

    def test_what_a_vector_cannot_say_is_named(self):
        wave = idle_spi().reset().send(WORDS).step(500, cs=0, dc=1).clock("x0000000")
        done = self.oledcosim(*self.arguments(vcd(wave), "--save", "saved.vec"), status=1)
        self.assertIn("saved.vec does not raise capture.unknown-level", done.stdout)

    def test_standard_output_holds_only_the_vector(self):
        text = self.oledcosim(*self.arguments(vcd(spi()), "--save", "-")).stdout
        self.assertIn("9 words", self.oledcosim("run", "-", input=text).stdout)

    def test_a_report_cannot_share_standard_output(self):
        self.assertIn("another output goes to standard output",
                      self.refusal(vcd(spi()), "--save", "-", "--junit", "-"))

    def test_braces_stand_for_the_capture(self):
        self.oledcosim(*self.arguments(vcd(spi()), "--save", "{}.vec"))
        self.assertTrue((self.folder / "capture.vec").exists())

    def test_the_capture_is_never_replaced(self):
        self.assertIn("may not replace an input", self.refusal(vcd(spi()), "--save", "./capture"))
        self.assertEqual((self.folder / "capture").read_text(), vcd(spi()))

    def test_an_unwritable_file(self):
        self.assertIn("/dev/full", self.refusal(vcd(spi()), "--save", "/dev/full"))
