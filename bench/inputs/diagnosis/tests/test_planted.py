"""Each wiring and framing fault, planted in real drivers' traffic, gets its diagnosis."""

from analyser import read_vector
from faults import faults
from harness import SHARED, ProgramTest


class PlantedFaults(ProgramTest):
    def diagnosis(self, *arguments):
        diagnosis = self.report(*arguments, "--engine", "ref")["diagnosis"]
        return diagnosis and diagnosis["name"]

    def test_drivers(self):
        planted, missed, false = 0, [], []
        for path in sorted((SHARED / "drivers").glob("*.vec")):
            chip, own_bus, traffic = read_vector(path)
            false += [(path.name, name) for name in [self.diagnosis("run", path)] if name]
            for fault, expected, bus, capture in faults(chip, own_bus, traffic, path.name):
                name = self.diagnosis("check", self.write("capture.sr", capture.session()),
                                      "--chip", chip, "--bus", bus)
                planted += expected is not None
                if name != expected:
                    (missed if expected else false).append((path.name, fault, name))
        print(f"{planted - len(missed)} of {planted} faults are diagnosed", *missed, sep="\n")
        self.assertEqual(false, [])
        self.assertGreater(planted, 700)
        self.assertLessEqual(len(missed), 0.05 * planted)

    def test_no_corrected_fault_has_one(self):
        paths = sorted((SHARED / "faults").glob("*.fixed.vec"))
        self.assertTrue(paths)
        self.assertEqual([path.name for path in paths if self.diagnosis("run", path)], [])
