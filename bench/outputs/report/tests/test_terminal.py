"""The verdict, margins, picture and trace in the terminal."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios

from harness import PROGRAM, ProgramTest, vector

PICTURE = ("panel seg=0..3 com=0..1\nreset\ncmd DA 02 8D 14\ndata 01 02 03 00\ncmd AF\n"
           "wait 200ms")


class Terminal(ProgramTest):
    def lines(self, body, *arguments, chip="ssd1306", bus="spi4", status=0):
        self.write("v.vec", vector(chip, bus, body))
        return self.oledcosim("run", "v.vec", *arguments, status=status).stdout.splitlines()

    def on_terminal(self, body, *arguments, columns=80, **environment):
        self.write("v.vec", vector("ssd1306", "spi4", body))
        ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
        with subprocess.Popen([PROGRAM, "run", "v.vec", *arguments], cwd=self.folder,
                              stdout=theirs, env=environment):
            os.close(theirs)
            text = b""
            try:
                while block := os.read(ours, 4096):
                    text += block
            except OSError:  # how a pseudo-terminal ends
                pass
        os.close(ours)
        return text.decode().splitlines()

    def trace(self, body, **options):
        return [line.split(None, 4)[4] for line in self.lines(body, "--trace", **options)
                if re.match(r" +[\d.]+ \w+ +line ", line)]

    def test_the_verdict_is_one_short_line_with_the_summary_under_it(self):
        verdict, summary = self.lines("reset\nfill 00 1024", bus="i2c")
        self.assertEqual(verdict, "PASS v.vec (ssd1306 i2c, lockstep): no findings")
        self.assertRegex(summary, r"^    1,024 words in .* margin 0 \w+ \(t\w+\), "
                                  r"\d symbols? never exercised, tR and tF not checked$")

    def test_a_fix_fits_its_finding(self):
        for chip, bus, body, fix in [
            ("ssd1325", "spi4", "cmd 81 80", "Keep the value within that range."),
            ("ssd1325", "spi4", "cmd 15 00 50", "a column address covers several pixels"),
            ("ssd1306", "spi4", "cmd 20 00 21 00 80", "the last is the size less 1"),
            ("ssd1306", "spi4", "cmd 20 00 22 00 3F", "a page covers 8 rows"),
            ("ssd1306", "spi4", "cmd A8 40", "rows less 1"),
            ("ssd1306", "spi4", "timing tDHW 1ns\ncmd 81 55", "SPI mode 0 or 3"),
            ("ssd1306", "8080", "timing tDHW 1ns\ncmd 81 55", "the strobe's closing edge"),
            ("ssd1306", "i2c", "partial cmd 101", "only while SCL is low"),
        ]:
            with self.subTest(body):
                self.assertIn(fix, self.lines(f"reset\n{body}", chip=chip, bus=bus, status=None)[1])

    def test_each_fix_of_a_rule_is_printed(self):
        lines = self.lines("reset\ncmd 81 80 15 00 50", chip="ssd1325")
        self.assertEqual(len({line for line in lines if line.startswith("    fix: ")}), 2)

    def test_counts_have_their_plural(self):
        self.assertIn("lacks 1 of its 1 parameter (", self.lines("reset\ncmd 81", status=1)[0])
        self.assertIn("lacks 1 of its 2 parameters (", self.lines("reset\ncmd A3 00", status=1)[0])

    def test_a_repeated_finding_is_printed_once_with_its_fix(self):
        finding, fix, verdict, _ = self.lines("reset\ncmd FF\ncmd FF FF", status=1)
        self.assertRegex(finding, r"^v.vec:5: error command.undefined: .*\(3 times, first at \d")
        self.assertRegex(fix, "^    fix: Check the chip")
        self.assertRegex(verdict, "^FAIL .*: 1 error$")

    def test_excused_findings_are_marked(self):
        finding, verdict, _ = self.lines("reset\ncmd FF", "--allow", "command.undefined")
        self.assertRegex(finding, "^v.vec:5: waived error command.undefined: ")
        self.assertRegex(verdict, "^PASS .*: 1 waived$")
        finding, verdict, _ = self.lines("reset\ncmd FF\nexpect finding command.undefined")
        self.assertRegex(finding, r"^v.vec:5: expected command.undefined \(")
        self.assertRegex(verdict, "^PASS .*: 1 expected$")

    def test_quiet_prints_only_failures(self):
        self.assertEqual(self.lines("reset", "--quiet", "--show", "--margins"), [])
        self.assertRegex(self.lines("reset\ncmd FF", "--quiet", status=1)[-2], "^FAIL")

    def test_margins(self):
        lines = self.lines("reset 4us\ntiming tDSW 39ns\ndata 55 AA", "--margins", bus="8080",
                           status=1)
        rows = {line.split()[0]: " ".join(line.split()[1:]) for line in lines}
        self.assertRegex(rows["tDSW"], "^40 ns 39 ns -1 ns .* broken ")
        self.assertRegex(rows["tRES"], r"^3 .s 4 .s \+1 .s .* met ")
        self.assertRegex(rows["tPWLR"], "^120 ns - - - never exercised ")
        self.assertRegex(rows["tOH"], "^70 ns - - - driven ")
        self.assertRegex(rows["tR"], "^40 ns - - - not checked ")
        self.assertIn("tightest AC margin -1 ns (tDSW)", lines[-1])

    def test_show_is_plain_off_a_terminal_and_under_no_color(self):
        plain = ["+----+", "|# # |", "| ## |", "+----+"]
        self.assertEqual(self.lines(PICTURE, "--show")[:4], plain)
        lines = self.on_terminal(PICTURE, "--show", NO_COLOR="1")
        self.assertEqual(lines[:4], plain)
        self.assertNotIn("\x1b", "".join(lines))

    def test_show_draws_half_blocks_that_fit_the_terminal(self):
        cells = re.findall(r"38;5;(\d+);48;5;(\d+)m▀", self.on_terminal(PICTURE, "--show")[0])
        self.assertEqual(cells, [("231", "16"), ("16", "231"), ("231", "231"), ("16", "16")])
        lines = self.on_terminal("reset", "--show", columns=100)
        self.assertEqual([line.count("▀") for line in lines[:17]], [64] * 16 + [0])
        self.assertIn("128x64 pixels at 1:2", lines[16])

    def test_trace_gives_commands_in_words(self):
        self.assertEqual(
            self.trace("reset\ncmd A0 41 15 02 03 75 01 09\nfill 00 9\ndata 01\ncmd E3\nfill 11 9\n"
                       "status xx\ncmd 81", chip="ssd1327", bus="8080", status=1),
            ["reset begins", "reset ends", "A0h re-map: column mirrored, COM split [41]",
             "15h column window: start 2, end 3 [02 03]", "75h row window: start 1, end 9 [01 09]",
             "RAM write from column 2, row 1: 10 bytes [00 00 00 00 00 00 00 00 ...]",
             "E3h undefined opcode",
             "RAM write from column 2, row 6: 9 bytes, all 11h", "status read: 1 byte [40]",
             "81h contrast: still lacks 1 of its 1 parameter"])

    def test_trace_shows_i2c_framing_but_not_inside_a_command_or_a_run(self):
        self.assertEqual(
            self.trace("reset\ncmd 81\ncmd 20\ndata 01\ndata 02\ni2c 50 00\ni2c 3C 80 A7 C0 03",
                       bus="i2c")[2:],
            ["I2C START, write to 3Ch, control 00h: commands", "81h contrast: level 32 [20]",
             "I2C STOP", "I2C START, write to 3Ch, control 40h: data",
             "RAM write from column 0, page 0: 2 bytes in 2 transfers [01 02]", "I2C STOP",
             "I2C START, write to 50h: not this chip", "I2C STOP",
             "I2C START, write to 3Ch, control 80h: one command byte", "A7h inverse display",
             "I2C control C0h: one data byte", "RAM write from column 2, page 0: 1 byte [03]",
             "I2C STOP"])
