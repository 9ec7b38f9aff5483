"""The shipped vectors are complete and say what they pin. vectors/CMakeLists.txt runs them."""

import re

from harness import BUSES, SOURCE, ProgramTest

VECTORS = SOURCE / "vectors"
# Only a capture file, firmware, a driver, a flag or a faulty model can raise these.
NOT_IN_VECTORS = {"run.crashed", "run.interrupted",
                  "bus.misread", "capture.spike", "capture.truncated", "capture.unknown-level",
                  "firmware.unmodelled", "firmware.wild-read", "bus.mid-transfer", "i2c.overflow",
                  "i2c.no-ack", "lockstep.mismatch", "firmware.clock-off", "firmware.pin-function",
                  "firmware.dma-channel", "firmware.floating-clock", "firmware.stuck",
                  "firmware.fault", "expect.frames", "inject.fault", "inject.missed",
                  "inject.no-recovery", "power.row-current", "timing.tR", "timing.tF",
                  "level.high", "level.low", "level.maximum"}


def has_line(path, pattern):
    return re.search(f"^{pattern}$", path.read_text(), re.MULTILINE) is not None


class SuiteTest(ProgramTest):
    def rule_names(self):
        listing = self.oledcosim("rules").stdout
        return set(re.findall(r"^([a-z0-9]+\.[\w-]+) ", listing, re.MULTILINE))

    def test_every_rule_has_a_vector(self):
        shipped = {path.stem for path in VECTORS.glob("rules/*.vec")}
        self.assertEqual(self.rule_names() - shipped, NOT_IN_VECTORS)

    def test_rule_vectors_come_in_pairs_that_expect_their_rule(self):
        names = {re.sub(r"(\.twin)?\.vec$", "", path.name) for path in VECTORS.glob("rules/*")}
        self.assertTrue(names)
        for name in names:
            rule = re.escape(".".join(name.split(".")[:2]))
            with self.subTest(name):
                self.assertTrue(has_line(VECTORS / f"rules/{name}.vec",
                                         f"expect finding {rule} (error|warning|note)"))
                self.assertTrue(has_line(VECTORS / f"rules/{name}.twin.vec", f"expect no {rule}"))

    def test_each_vector_names_a_section_of_its_chips_datasheet(self):
        self.assertEqual({path.parent.name for path in VECTORS.glob("*/*.vec")}, {*BUSES, "rules"})
        for path in VECTORS.glob("*/*.vec"):
            with self.subTest(path):
                named = re.match(r"# Pins: ([A-Z]+\d{4}) \S", path.read_text())
                self.assertIsNotNone(named)
                self.assertTrue(has_line(path, f"chip {named[1].lower()}"))
                self.assertIn(path.parent.name, (named[1].lower(), "rules"))

    def test_the_manual_gives_each_ruling_a_vector(self):
        section = (SOURCE / "docs" / "rulings.md").read_text().split("## Rulings\n")[1]
        rows = re.findall(r"^\| (.+?) \|.*\| (.+) \|$", section.split("\n##")[0], re.MULTILINE)
        self.assertGreater(len(rows), 1)
        for ruling, cell in rows[1:]:
            names = re.findall(r"`(\S+\.vec)`", cell)
            self.assertTrue(names or cell == "only a capture", ruling)
            for name in names:
                self.assertTrue(list(VECTORS.rglob(name)), name)
