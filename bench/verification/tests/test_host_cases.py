"""The cases from real use that run firmware and programs."""

import sys

from harness import PROGRAM, SHARED, ProgramTest


class HostCases(ProgramTest):
    def test_they_hold(self):
        self.oledcosim(SHARED / "cases/run", PROGRAM, "avr", "ending", program=sys.executable)

    def test_those_of_programs_hold(self):
        self.oledcosim(SHARED / "cases/run", PROGRAM, "programs", program=sys.executable)

    def test_those_of_mcu_hold(self):
        self.oledcosim(SHARED / "cases/run", PROGRAM, "mcu", "source-lines", program=sys.executable)
