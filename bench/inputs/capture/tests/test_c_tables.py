"""Start-up tables pasted from C."""

import subprocess

from harness import PAIRS
from waves import CaptureTest, commands, csv, data, spi

BYTES = [0xAE, 0x8D, 0x14, 0xA8, 0x3F, 0x40, 0x81, 0xCF]
DECLARED = """/* Start-up, for a 128x64 module.
 * 0xFF is not sent. */
#include <stdint.h>
#define OFF 0xAEu // asleep
#define ROWS 32 + 32
#define PUMP 0x8D, \\
             0x14
#define UNUSED(x) ((x) + 1)
static const uint8_t init[] __attribute__((aligned(4))) = {
    OFF, PUMP,              // { 0x00 }
    (uint8_t)0x1A8, ROWS * 2 - 33,
    0x40 | 0x0 & 1, 1 << 7 | 1, (unsigned char) ~060,
};
"""


class Tables(CaptureTest):
    def test_spellings(self):
        for text in (", ".join(map(hex, BYTES)), " ".join(map("0X{:02X}".format, BYTES)),
                     ",\r\n".join(f"{value}, // step {value}." for value in BYTES),
                     "{" + ",".join(map(bin, BYTES)) + "}", ",".join(map("B{:08b}".format, BYTES)),
                     f"const byte PROGMEM a[8] = // start-up\n{{{str(BYTES)[1:-1]}}};",
                     DECLARED, DECLARED.encode("utf-16")):
            with self.subTest(text):
                self.assertIn("taken as a command", self.check(text, words=commands(*BYTES)))

    def test_the_compiler_agrees(self):
        self.write("a.c", DECLARED + '#include <stdio.h>\n'
                   'int main(void) { return !fwrite(init, sizeof init, 1, stdout); }\n')
        subprocess.run(["cc", "a.c"], cwd=self.folder, check=True)
        self.assertEqual(list(subprocess.check_output(self.folder / "a.out")), BYTES)

    def test_every_chip_and_bus(self):
        for chip, bus in PAIRS:
            with self.subTest(chip=chip, bus=bus):
                words = commands(0xAE, 0x81, 0x33, 0xA4)
                if chip == "ssd1322":
                    words = commands(0xAE, 0xC1) + data(0x33) + commands(0xA4)
                values = [value for _, value in words]
                self.check(", ".join(map(hex, values)), chip=chip, bus=bus,
                           words=[[0x3C, 0, *values]] if bus == "i2c" else words)

    def test_the_address_is_the_chips(self):
        self.check("0xAE", "--address=3D", bus="i2c", words=[[0x3D, 0, 0xAE]])

    def test_findings_carry_the_line(self):
        text = DECLARED.replace("0x40 |", "0xFF |")
        for line_end in ("\n", "\r\n", "\r"):
            found = self.findings(text.replace("\n", line_end))
            self.assertEqual(found["command.undefined"]["line"], 12)

    def test_what_cannot_be_known(self):
        for text, cause in [
            ("SSD1306_DISPLAYOFF, // 0xAE\n0xD5", ":1: the value of SSD1306_DISPLAYOFF is unknown"),
            ("u8 a[] = {\n0xAE,\nU8X8_CA(0xd5, 0x80)};", ":3: the value of U8X8_CA"),
            ("{0xAE,\n#if BIG\n0x3F\n#endif\n}", ":2: #if cannot be followed"),
            ("void init(void) {\ncmd(0xAE);\n}", "this is a function"),
            ("{{0xAE, 0}, {0xAF, 100}}", "lengths and delays"),
            ("u8 a[] = {0xAE};\nu8 font[] = {0};", ":2: .*one table alone"),
            ("0xAE,\n256,\n0", ":2: 256 is not a byte"), ("0xAE, 09", "found \"09\""),
            ("{0xAE, 0xAF", "ends inside the table"), ("0xAE /* off", "never closed"),
            ("#define A A\n{A}", "expands without end"), ("{1 / 0}", "divides by 0"),
            ("{" + "(" * 99, "limit"), ("// nothing\n", "no table"),
            ("0xAE," * 300000, "limit"),
        ]:
            with self.subTest(cause):
                self.assertRegex(self.refusal(text), cause)

    def test_titles_do_not_make_a_csv_into_c(self):
        for title in ("// bench 4", "(draft)", "2026/01/30", "run_7", "Set {A}", "0x3C test"):
            self.check(f"{title}\n{csv(spi())}")
