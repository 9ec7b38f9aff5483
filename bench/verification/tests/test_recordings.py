"""Recordings of real drivers, and faults from bug reports, from the reference folder."""

import csv
import sys

from harness import PROGRAM, SHARED, ProgramTest

# The one departure from a datasheet that loses something: luma.oled gives the SSD1327 an SSD1325's
# 8-byte gray table, which swallows the commands after it.
ERRORS = {"luma_ssd1327": {"gray.order", "command.undefined"}}

FAULTS = {
    "params_dc_low": "parameter.missing",
    "on_before_ram": "ram.unwritten",
    "columns_in_pixels_0323": "parameter.range",
    "no_control_byte": "i2c.control-byte",
    "write_while_scrolling": "scroll.ram-access",
    "page_commands_in_horizontal": "command.address-mode",
    "no_reset": "power.no-reset",
    "no_charge_pump": "power.no-vcc",
}

HINTS = {
    "columns_in_pixels_1327": "hint.half-window",
    "mux_96_rows": "hint.unscanned-rows",
    "dc_batched": "hint.commands-as-data",
    "stale_control_byte": "hint.commands-as-data",
    "page_window_vertical": "hint.half-window",
}


def index(folder):
    with open(SHARED / folder / "INDEX.tsv", newline="") as table:
        return [(SHARED / folder / row["file"], row)
                for row in csv.DictReader(table, delimiter="\t")]


class Recordings(ProgramTest):
    def test_each_driver_gives_its_picture_in_lockstep(self):
        siblings = sorted((SHARED / "siblings").glob("*.vec"))
        recordings = [path for path, _ in index("drivers")] + siblings
        self.assertEqual(len(recordings), 63 + 12)
        for path in recordings:
            with self.subTest(path.name):
                errors = self.rules("run", path, "--picture", "out.pgm", severities=["error"])
                drawn = (self.folder / "out.pgm").read_bytes()
                self.assertEqual(drawn, path.with_suffix(".pgm").read_bytes())
                known = [rules for start, rules in ERRORS.items() if path.name.startswith(start)]
                self.assertEqual(errors, known[0] if known else set())

    def test_each_fault_shows_and_its_correction_is_clean(self):
        faults = index("faults")
        self.assertLessEqual(set(FAULTS) | set(HINTS), {path.stem for path, _ in faults})
        for path, row in faults:
            with self.subTest(path.name):
                self.oledcosim("run", path.with_suffix(".fixed.vec"), "--strict",
                               "--frame", "fixed.pgm")
                raised = self.rules("run", path, "--frame", "faulty.pgm")
                self.assertEqual(bool(raised), row["class"] == "finding", raised)
                if path.stem in FAULTS:
                    self.assertIn(FAULTS[path.stem], raised)
                if path.stem in HINTS:
                    self.assertIn(HINTS[path.stem], self.rules("run", path, severities=["note"]))
                if row["class"] == "picture":
                    self.assertNotEqual((self.folder / "faulty.pgm").read_bytes(),
                                        (self.folder / "fixed.pgm").read_bytes())

    def test_the_cases_from_real_use_hold(self):
        self.oledcosim(SHARED / "cases/run", PROGRAM, "verdict", "input", "diagnosis",
                       "inference", "causes", "readers", "scan", "current",
                       program=sys.executable)
