"""Vectors as people really save them, and vectors that are wrong."""

from harness import ProgramTest, vector

CLEAN = """oledvec 1
# Größe: 128 × 32
chip ssd1306
bus i2c address=3D
panel seg=127..0 com=31..0
reset
wait 1500ns
cmd AE D5 80 A8 1F DA 02 A1 C8 8D 14 20 00
fill 00 1024
i2c 3D 40 0F F0 05
cmd AF
wait 100ms
"""


class Spellings(ProgramTest):
    def result(self, content):
        path = self.write("spelt.vec", content)
        run = self.report("run", path, "--picture", "out.pgm", "--strict", status=0)
        return run["words"], run["duration_ps"], (self.folder / "out.pgm").read_bytes()

    def test_clean_file_draws_its_bytes(self):
        picture = self.result(CLEAN)[2]
        header = b"P5\n128 32\n1\n"
        self.assertTrue(picture.startswith(header))
        column = [picture[len(header) + 128 * y] for y in range(8)]
        self.assertEqual(column, [1, 1, 1, 1, 0, 0, 0, 0])

    def test_each_form_gives_the_clean_result(self):
        def swap(old, new):
            self.assertIn(old, CLEAN)
            return CLEAN.replace(old, new)

        forms = {
            "UTF-8 with a mark": CLEAN.encode("utf-8-sig"),
            "UTF-16 with a mark": CLEAN.encode("utf-16"),
            "UTF-16 LE": CLEAN.encode("utf-16-le"),
            "UTF-16 BE": CLEAN.encode("utf-16-be"),
            "code page 1252": swap("1500ns", "1.5µs").encode("cp1252"),
            "code page 437": swap("1500ns", "1.5µs").replace("×", "x").encode("cp437"),
            "Shift JIS": swap("Größe", "表示").encode("shift_jis"),
            "CRLF": swap("\n", "\r\n"),
            "CR": swap("\n", "\r"),
            "no last line end": CLEAN.rstrip(),
            "tabs": swap(" ", "\t"),
            "indented, with blank lines": swap("\n", "  \n\n   "),
            "no-break spaces": swap(" ", "\u00a0"),
            "upper case": CLEAN.upper(),
            "lower case": CLEAN.lower(),
            "from C": swap("AE D5 80", "0xAE, 0xD5,0x80,"),
            "a C array": swap("cmd AF", "cmd { 0xAFu /* on */ }; // at last"),
            "a long C comment": swap("reset", "/* cmd 00\n cmd 01 */ reset"),
            "from a datasheet": swap("AE D5 80", "AEh D5H 080h"),
            "an empty fill": swap("cmd AF", "fill FF 0\ncmd AF"),
            "one digit": swap("F0 05", "F0 5"),
            "a spaced unit": swap("100ms", "100 ms"),
            "seconds": swap("100ms", "0.1s"),
            "the micro sign": swap("1500ns", "1.5µs"),
            "Greek mu": swap("1500ns", "1.5 μs"),
            "spaced settings": swap("=", " = "),
            "a named panel": swap("seg=127..0 com=31..0", "128X32"),
            "a list of runs": swap("com=31..0", "com=31,30..2:2/29..1:2, 0"),
        }
        clean = self.result(CLEAN)
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.result(content), clean)

    def test_standard_input(self):
        self.assertIn("PASS", self.oledcosim("run", "-", input=CLEAN).stdout)


class Mistakes(ProgramTest):
    def assert_refused(self, content, line, cause, *flags):
        with self.subTest(cause):
            self.write("bad.vec", content)
            good = self.write("old.pgm", "good")
            done = self.oledcosim("run", "bad.vec", "--picture", good, *flags, status=2)
            self.assertTrue(done.stderr.startswith(f"bad.vec:{line}: "), done.stderr)
            self.assertIn(cause, done.stderr)
            self.assertEqual(good.read_text(), "good")

    def test_header(self):
        for content, line, cause in [
            ("", 1, "must begin with 'oledvec 1'"),
            ("# note\nchip ssd1306\n", 2, "must begin with 'oledvec 1'"),
            ("oledvec 2\n", 1, "version 1"),
            ("oledvec 1\nchip st7565\n", 2, "ssd1322, ssd1327"),
            ("oledvec 1\nchips ssd1306\n", 2, "unknown statement 'chips'"),
            ("oledvec 1\nbus i2c\nreset\n", 3, "no chip"),
            ("oledvec 1\nchip ssd1306\nreset\n", 3, "no bus"),
            (vector("ssd1322", "i2c", "reset"), 3, "it has 6800, 8080, spi4, spi3"),
            (vector("ssd1306", "i2c address=78", ""), 3, "3C or 3D"),
            (vector("ssd1306", "spi4", "chip ssd1327"), 4, "already given on line 2"),
            (vector("ssd1306", "spi4", "revision 1.8"), 4, "no revision 1.8"),
            (vector("ssd1306", "spi4", "test-mode on"), 4, "expected 'test-mode off'"),
            (vector("ssd1306", "spi4", "allow lockstep.mismatch"), 4, "cannot be waived"),
            (vector("ssd1306", "spi4", "reset\npanel 128x32"), 5, "belongs in the header"),
        ]:
            self.assert_refused(content, line, cause)

    def test_a_flag_can_ask_for_a_bus_that_the_chip_lacks(self):
        self.assert_refused(vector("ssd1328", "spi4", ""), 3, "it has 6800, 8080, spi4",
                            "--bus", "spi3")

    def test_line(self):
        for text, cause in [
            ("panel 256x64", "128x32"),
            ("panel seg=0..128 com=0..63", "last pin, 127"),
            ("panel seg=0..127", "both seg= and com="),
            ("panel seg=0..127:0 com=0", "step cannot be 0"),
            ("panel seg=0..127,0 com=0", "more than the chip's 128"),
            ("panel seg=0 com=0..9/0..3", "cannot take turns"),
            ("cmd", "at least one byte"),
            ("cmd AE GG", "'GG' is not a hexadecimal byte"),
            ("cmd 128", "not one byte"),
            ("data 0x100", "not one byte"),
            ("fill 00", "needs a count"),
            ("fill 00 0x400", "not a decimal number"),
            ("fill 00 8,192", "unexpected '192'"),
            ("fill 00 100000001", "above the limit"),
            ("fill 00 99999999999999999999999", "above the limit"),
            ("wait 100", "with a unit"),
            ("wait 1,5ms", "ambiguous"),
            ("wait -1ms", "backwards"),
            ("wait 99999999999999999999s", "53 days"),
            ("clock 0Hz", "above 0"),
            ("i2c 3C 00", "needs the i2c bus"),
            ("i2c F0 00", "7-bit"),
            ("partial data 10101010", "1 to 7 bits"),
            ("pin wr=0", "no pin wr"),
            ("pin cs=2", "0 or 1"),
            ("timing tHD 1ns", "not a time that the host sets"),
            ("expect pixel 127 0 11", "do not fit in 128x64"),
            ("expect reg colour=1", "unknown register"),
            ("expect pin gpio0=1", "no output gpio0"),
            ("expect finding timing.tXX", "unknown rule"),
            ("expect picture missing.png", "missing.png"),
            ("/* cmd AE", "never closed"),
            ("cmd AE\0", "NUL"),
        ]:
            self.assert_refused(vector("ssd1306", "spi4", text), 4, cause)

    def test_later_line(self):
        for first, second, cause in [
            ("wait 4000000s", "wait 4000000s", "53 days"),
            ("clock 0.001Hz", "fill 00 100000000", "53 days"),
            ("reset", "supply vcc on", "on from the start"),
        ]:
            self.assert_refused(vector("ssd1306", "spi4", f"{first}\n{second}"), 5, cause)


class Expectations(ProgramTest):
    SETUP = "reset\ncmd 8D 14 DA 02 20 00\nfill 00 1024\ndata 01\ncmd AF 21 00 7F\n"

    def test_each_passes_when_true_and_fails_when_not(self):
        self.write("dark.pgm", b"P5 128 64 1 " + bytes(128 * 64))
        self.write("lit.pgm", b"P5 128 64 1 \1" + bytes(128 * 64 - 1))
        for bus, true, false, rule in [
            ("spi4", "expect reg contrast=7F", "expect reg contrast=7E", "state"),
            ("spi4", "expect ram 0 0 1.0", "expect ram 0 0 1.1", "state"),
            ("spi4", "expect rate 107.1Hz", "expect rate 107.3Hz", "state"),
            ("spi4", "expect limit tR 40ns", "expect limit tHD 0ns", "state"),
            ("spi4", "expect worst tcycle 100ns", "expect worst tcycle 99ns", "state"),
            ("spi4", "expect pin fr=0", "expect pin fr=1", "state"),
            ("spi4", "expect frame 0 0 10", "expect frame 0 1 10", "picture"),
            ("spi4", "expect pixel 0 0 1", "expect pixel 1 0 1", "picture"),
            ("spi4", "expect lit 1", "expect lit 2", "picture"),
            ("spi4", "expect brightness 0 0 127", "expect brightness 0 0 130", "picture"),
            ("spi4", "expect picture lit.pgm", "expect picture dark.pgm", "picture"),
            ("8080", "read xx 01 00", "read 01", "read"),
            ("6800", "status 00", "status 40", "read"),
            ("i2c", "expect ack", "expect nack", "read"),
            ("i2c", "i2c 3D\nexpect nack", "i2c 3D\nexpect ack", "read"),
            ("spi4", 'expect message hint.not-live "line 8: the outputs"',
             'expect message hint.not-live "line 7: the outputs"', "finding"),
            ("spi4", "expect no ram.gate", "expect no hint.not-live", "finding"),
            ("spi4", "cmd FF\nexpect finding command.undefined error",
             "expect finding command.undefined", "finding"),
            ("spi4", "cmd FF FE\nexpect raised command.undefined 2",
             "cmd FF\nexpect raised command.undefined\ncmd E3\nexpect raised command.undefined",
             "finding"),
        ]:
            for engine in ("ref", "rtl"):
                with self.subTest(false, engine=engine):
                    path = self.write("a.vec", vector("ssd1306", bus, self.SETUP + true))
                    self.oledcosim("run", path, "--engine", engine, "--strict")
                    path = self.write("a.vec", vector("ssd1306", bus, self.SETUP + false))
                    rules = self.rules("run", path, "--engine", engine, status=1)
                    self.assertIn(f"expect.{rule}", rules)


class StopOnError(ProgramTest):
    def stopped(self, body, *flags, piped=False, status=1):
        text = vector("ssd1306", "spi4", "reset\n" + body)
        run = self.report("run", "-" if piped else self.write("v.vec", text), "--stop-on-error",
                          *flags, input=text, status=status)
        return run["ended"], run["words"], {f["rule"] for f in run["findings"] if f["fails"]}

    def test_nothing_is_missed_that_the_rest_would_have_raised(self):
        body = "expect finding parameter.range\ncmd F5\ncmd A8 01"
        self.assertEqual(self.stopped(body), ("stopped", 1, {"command.undefined"}))

    def test_a_finding_that_does_not_fail_the_run_does_not_stop_it(self):
        self.assertEqual(self.stopped("cmd F5\ncmd E3\nexpect finding command.undefined", status=0),
                         ("finished", 2, set()))
        self.assertEqual(self.stopped("cmd F5\nexpect raised command.undefined\ncmd E3", piped=True,
                                      status=0), ("finished", 2, set()))
        self.assertEqual(self.stopped("cmd F5\ncmd E3", "--allow", "command.*", status=0),
                         ("finished", 2, set()))
        self.assertEqual(self.stopped("cmd DB 40\ncmd E3", status=0), ("finished", 3, set()))

    def test_a_capture_that_stops_before_its_first_word_is_not_called_silent(self):
        fast = vector("ssd1306", "spi4", "reset\nclock 20MHz\nfill 55 100")
        self.oledcosim("run", self.write("fast.vec", fast), "--wave", "fast.vcd", status=1)
        self.assertEqual(self.rules("check", "fast.vcd", "--chip", "ssd1306", "--bus", "spi4",
                                    "--stop-on-error"), {"timing.tcycle"})

    def test_strict_stops_at_a_warning(self):
        self.assertEqual(self.stopped("cmd DB 40\ncmd E3", "--strict"),
                         ("stopped", 2, {"parameter.unlisted"}))
