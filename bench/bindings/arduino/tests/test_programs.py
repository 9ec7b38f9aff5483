"""Programs that a user would build on the stand-in, among them the manual's."""

import os
import re
import subprocess

from harness import SOURCE, ProgramTest

BINDINGS = SOURCE / "bench/bindings"
HEADERS = BINDINGS / "arduino/include/oledcosim"
BARS = SOURCE / "bench/examples/arduino/Bars"
BOARD_FLAGS = {"UNO": [], "ESP32": ["-DOLEDCOSIM_ESP32", "-DESP32", f"-I{HEADERS}/arduino_esp32"]}
I2C = ["--chip", "ssd1306", "--bus", "i2c", "--time", "10ms"]
NOP = "Wire.beginTransmission(0x3C); Wire.write(0); Wire.write(0xE3); Wire.endTransmission();"


def sketch(setup):
    return f"#include <Wire.h>\nvoid setup() {{ {setup} }}\nvoid loop() {{}}\n"


def scorecard_listing():
    page = (SOURCE / "docs/arduino.md").read_text()
    return next(listing for listing in re.findall(r"```cpp\n(.*?)```", page, re.S)
                if "ocs_suite_run" in listing)


class ProgramsTest(ProgramTest):
    def command(self, *words, status=0):
        done = subprocess.run(words, text=True, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def compile(self, source, *flags, board="UNO", status=0):
        folders = [f"-I{BINDINGS}/{name}/include" for name in ("arduino", "api", "driver_suite")]
        return self.command(os.environ["CXX"], *BOARD_FLAGS[board], f"-I{HEADERS}/arduino",
                            *folders, *flags, self.write("main.cpp", source), "-c", status=status)

    def run_program(self, source, *arguments, flags=(), board="UNO", status=0):
        self.compile(source, *flags, board=board)
        library = os.environ["LIBRARY"]
        self.command(os.environ["CXX"], *self.folder.glob("*.o"), os.environ[board], library,
                     f"-Wl,-rpath,{os.path.dirname(library)}", "-o", "program")
        return self.command("./program", *arguments, status=status)

    def test_the_manuals_scorecard_passes(self):
        output = self.run_program(scorecard_listing(), flags=[f"-I{BARS}", BARS / "Bars.cpp"])
        self.assertRegex(output, r"(?m)^pass +start-up")
        self.assertNotIn("ocs_arduino", output)

    def test_a_scorecard_that_opens_its_own_display_is_told_what_to_call(self):
        source = scorecard_listing().replace(
            "ocs_arduino_attach(display,", 'OCS_OK; ocs_arduino_open("ssd1306", "spi4",')
        output = self.run_program(source, flags=[f"-I{BARS}", BARS / "Bars.cpp"], status=1)
        self.assertIn("call ocs_arduino_attach", output)

    def test_the_headers_suit_c_and_older_cpp(self):
        source = "#include <Arduino.h>\nlong half(double x) { return (long)round(x) / 2; }\n"
        for board in BOARD_FLAGS:
            for language in ["-xc", "-std=c99"], ["-std=c++11"], ["-std=c++20"]:
                self.compile(source, *language, "-DOLEDCOSIM_FIRMWARE", "-Wall", "-Werror",
                             board=board)

    def test_only_firmware_gets_the_unos_sprintf(self):
        source = sketch('char text[9]; sprintf(text, "%.1f", 1.5); printf("%s %.1f|", text, 2.5);'
                        f"Wire.begin(); {NOP}")
        for macros, text in [([], "1.5 2.5|"), (["FIRMWARE"], "? 2.5|"),
                             (["FIRMWARE", "HOST_PRINTF"], "1.5 2.5|")]:
            flags = [f"-DOLEDCOSIM_{name}" for name in macros]
            self.assertIn(text, self.run_program(source, *I2C, flags=flags))

    def test_a_clock_that_no_avr_has_does_not_wrap(self):
        output = self.run_program(sketch(f"Wire.begin(); {NOP}"), *I2C, "--margins",
                                  flags=["-DF_CPU=240000000L"])
        self.assertRegex(output, r"tcycle .* 10 us ")

    def test_a_program_may_bring_what_the_stand_in_has(self):
        own = """bool isDigit(int) { return true; }
                 unsigned long pulseIn(uint8_t, uint8_t, unsigned long) { return 58; }"""
        source = sketch(f"Serial.println(isDigit('a') + pulseIn(2, HIGH)); Wire.begin(); {NOP}")
        self.assertIn("59", self.run_program(source.replace("\n", f"\n{own}\n", 1), *I2C).split())

    def test_an_esp32_says_what_it_lacks(self):
        task = sketch('xTaskCreatePinnedToCore(0, "", 1, 0, 1, 0, 0);')
        self.assertIn("does not model tasks", self.compile(task, board="ESP32", status=1))
        for setup, cause in [(f"Wire.begin(); {NOP} ESP.restart();", "restarts the ESP32"),
                             (f"Wire.begin(5, 4); {NOP}", "on sda=5 scl=4, but")]:
            self.assertIn(cause, self.run_program(sketch(setup), *I2C, board="ESP32", status=1))
