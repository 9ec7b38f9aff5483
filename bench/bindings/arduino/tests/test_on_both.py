"""One sketch on the real AVR core, under `oledcosim avr`, and on the stand-in."""

import os
import subprocess

from harness import ProgramTest

FLAGS = "--chip ssd1306 --bus i2c --time 3s --quiet".split()


def sketch_lines(output):
    lines = output.splitlines()
    return lines[:lines.index("end")]


class BothCoresTest(ProgramTest):
    def test_they_print_the_same(self):
        real = self.oledcosim("avr", os.environ["UNO_FIRMWARE"], "--board", "uno", "--uart", "-",
                              *FLAGS).stdout
        ours = subprocess.check_output([os.environ["ARDUINO_SKETCH"], *FLAGS], text=True)
        self.assertGreater(len(sketch_lines(real)), 400)
        for real_line, our_line in zip(sketch_lines(real), sketch_lines(ours), strict=True):
            with self.subTest(real_line):
                self.assertEqual(our_line, real_line)
