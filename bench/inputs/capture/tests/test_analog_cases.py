"""The analog cases, and a real capture against figures worked out apart from this code."""

import re
import sys

from harness import PROGRAM, SHARED, ProgramTest


class AnalogCases(ProgramTest):
    def test_they_hold(self):
        self.oledcosim(SHARED / "cases/run", PROGRAM, "analog", program=sys.executable)

    def test_the_median_slopes_of_a_real_capture(self):
        for name in ("RTC.sr", "RTC.csv.gz"):
            printed = self.oledcosim("check", SHARED / "cases/analog" / name, "--chip", "ssd1306",
                                     "--bus", "i2c", "--vdd", "5V", status=1).stdout
            for pin, figures in (("SCL", (106, 86)), ("SDA", (104, 85))):
                ours = re.search(pin + r": .*rise (\S+) ns, median fall (\S+) ns", printed).groups()
                for measured, figure in zip(ours, figures):
                    self.assertAlmostEqual(float(measured), figure, delta=0.05 * figure)
