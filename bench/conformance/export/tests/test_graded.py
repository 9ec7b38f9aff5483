"""`oledcosim export --graded`: each set on an emulator that shares no code with it, whole and with
one feature missing at a time."""

import functools
import json
import re
import runpy
import subprocess
import sys

import emulator
from harness import BUSES, PROGRAM, SOURCE, ProgramTest, vector

RUNNER = SOURCE / "bench/conformance/export/run_graded.py"
runner = runpy.run_path(str(RUNNER))

# No legal parameter of these is an opcode that moves anything, or they have none. An emulator that
# ignores them is right, so their cases catch only one that takes too much.
HARMLESS = {"no-operation", "scroll-stop", "current-range", "pump-voltage", "default-gray-table",
            "start-line-zero"}
HARMLESS_ON = {
    "sh1106": {"charge-pump"},
    "ssd1327": {"vcomh", "precharge-voltage", "second-precharge", "regulator", "gpio", "unlock",
                "function-selection"},
    "ssd0323": {"compensation", "compensation-level", "segment-low-voltage", "converter",
                "converter-bias"},
    "ssd1325": {"compensation", "compensation-level", "segment-low-voltage"},
}


@functools.cache
def graded(chip, *flags):
    return json.loads(subprocess.run([PROGRAM, "export", "--graded", "--chip", chip, *flags],
                                     check=True, stdout=subprocess.PIPE).stdout)


def buses_of(chip):
    return ["spi", "i2c"] if "i2c" in BUSES[chip] else ["spi"]


def cases_on(chip, bus):
    return [case for case in graded(chip)["cases"] if bus == "i2c" or not case["i2c_only"]]


def through(glass, frame):
    return ["".join(frame[com][seg] for seg in glass["seg"]) for com in glass["com"]]


def replay(chip, bus, case, missing=()):
    """The emulator's frames, and the features that it asked about."""
    model = emulator.new_chip(chip, missing)
    return list(emulator.frames(model, runner["lines_of"](case, bus))), model.asked


sound_runs = functools.cache(
    lambda chip, bus: [(case, *replay(chip, bus, case)) for case in cases_on(chip, bus)])


class SetTest(ProgramTest):
    def test_another_emulator_gives_every_frame_and_picture(self):
        for chip in BUSES:
            glass = graded(chip)["glass"]
            for bus in buses_of(chip):
                for case, frames, _ in sound_runs(chip, bus):
                    with self.subTest(chip=chip, bus=bus, case=case["name"]):
                        self.assertTrue(frames == runner["expected_of"](case, "frame"))
                        self.assertTrue([through(glass, frame) for frame in frames] ==
                                        runner["expected_of"](case, "picture"))

    def failures(self, chip, bus, fault):
        """The cases whose pictures differ under the fault, in order."""
        glass = graded(chip)["glass"]
        for case, sound, asked in sound_runs(chip, bus):
            frames = replay(chip, bus, case, {fault})[0] if fault in asked else sound
            if frames != sound and [through(glass, frame) for frame in frames] != \
                    runner["expected_of"](case, "picture"):
                yield case

    def test_a_missing_feature_fails_its_own_case_first_and_only_those_that_need_it(self):
        for chip in BUSES:
            # On I2C, a chip runs all its cases.
            bus = buses_of(chip)[-1]
            settings = {name for _, name in emulator.new_chip(chip).settings.values()}
            for name in (case["name"] for case in cases_on(chip, bus)):
                faults = [] if name in HARMLESS | HARMLESS_ON.get(chip, set()) else [name]
                for fault in faults + [name + "+1"] * (name in settings):
                    with self.subTest(chip=chip, fault=fault):
                        failed = list(self.failures(chip, bus, fault))
                        self.assertEqual([case["name"] for case in failed[:1]], [name])
                        self.assertEqual([case["name"] for case in failed[1:]
                                          if name not in case["needs"]], [])

    def test_the_program_runs_the_exported_bytes_with_no_finding(self):
        for chip in BUSES:
            for bus in buses_of(chip):
                folder = self.folder / f"{chip}-{bus}"
                folder.mkdir()
                for case in cases_on(chip, bus):
                    (folder / f"{case['name']}.vec").write_text(self.as_vector(chip, bus, case))
        self.oledcosim("run", ".", "--strict", "--engine", "ref", "--json", "report.json")
        runs = json.loads((self.folder / "report.json").read_text())["runs"]
        self.assertEqual(len(runs), len(list(self.folder.glob("*/*.vec"))))
        # Only the export shows the supplies coming on.
        self.assertLessEqual({(finding["rule"], finding["severity"]) for run in runs
                              for finding in run["findings"]}, {("power.on-delay", "note")})

    @staticmethod
    def as_vector(chip, bus, case):
        lines = ["reset"]
        for step in case["steps"]:
            if bus == "i2c" and "i2c" in step:
                address, *rest = bytes.fromhex(step["i2c"])
                lines.append(f"i2c {address >> 1:02X} {bytes(rest).hex(' ')}" +
                             ("" if step.get("stop", True) else " nostop"))
            elif "write" in step:
                lines.append(("cmd ", "data ")[step["dc"]] + bytes.fromhex(step["write"]).hex(" "))
        lines += ["wait 1s", *(f"expect frame 0 {com} {row}"
                               for com, row in enumerate(case["frame"]))]
        return vector(chip, f"i2c address={0x3C + case['sa0']:X}" if bus == "i2c" else "spi4",
                      "\n".join(lines))

    def test_cases_are_ordered_and_say_what_they_rest_on(self):
        rulings = (SOURCE / "docs/rulings.md").read_text()
        for chip in BUSES:
            earlier, unsettled = {}, False
            for case in graded(chip)["cases"]:
                with self.subTest(chip=chip, case=case["name"]):
                    self.assertNotIn(case["name"], earlier)
                    self.assertEqual(case["needs"][:1], list(earlier)[:1])
                    for name in case["needs"]:
                        self.assertLessEqual(set(earlier[name]["needs"]), set(case["needs"]))
                        self.assertLessEqual(earlier[name]["i2c_only"], case["i2c_only"])
                    self.assertRegex(case["tests"], r"^[^.]+\.$")
                    self.assertRegex(case["source"], f"^{chip.upper()} \\S")
                    self.assertEqual(case["i2c_only"], case["name"].startswith("i2c-"))
                    unsettled = unsettled or case["rests_on"] is not None
                    if unsettled:
                        kind, entry = re.fullmatch(r'(ruling|assumptions) "(.+)"',
                                                   case["rests_on"]).groups()
                        self.assertTrue((f"\n| {entry} |" if kind == "ruling" else
                                         f"\n### {entry}\n") in rulings, entry)
                earlier[case["name"]] = case

    def test_every_picture_is_lit_and_has_no_symmetry(self):
        for chip in BUSES:
            for case in graded(chip)["cases"]:
                picture = case["picture"]
                mirrored = [row[::-1] for row in picture]
                with self.subTest(chip=chip, case=case["name"]):
                    self.assertTrue("".join(picture).strip("0"))
                    self.assertEqual(picture in (mirrored, picture[::-1], mirrored[::-1]),
                                     case["name"] == "all-on")

    def test_the_manual_counts_the_cases(self):
        page = (SOURCE / "docs/emulators.md").read_text()
        for chip in BUSES:
            cases, glass = graded(chip)["cases"], graded(chip)["glass"]
            row = (f"| `{chip}` | {len(cases)} | {sum(case['i2c_only'] for case in cases)} | "
                   f"{sum(bool(case['rests_on']) for case in cases)} | "
                   f"{glass['width']} x {glass['height']}")
            self.assertTrue(row in page, row)


class CommandTest(ProgramTest):
    def export(self, *flags, status=0):
        return self.oledcosim("export", "--graded", *flags, status=status)

    def test_turned_pictures_are_those_of_the_usual_module(self):
        for chip in "ssd1306", "sh1106":
            turned = graded(chip, "--rotate", "180")
            for case, plain in zip(turned["cases"], graded(chip)["cases"], strict=True):
                self.assertTrue(case["picture"] == [row[::-1] for row in plain["picture"][::-1]])
                self.assertTrue(case["frame"] == plain["frame"])
            self.export("--chip", chip, "--rotate", 180, "--pictures", chip, "--out", "set.json")
            self.assertEqual({path.name for path in (self.folder / chip).iterdir()},
                             {case["name"] + ".png" for case in turned["cases"]})
            case = next(case for case in turned["cases"] if case["name"] == "start-line")
            self.assertTrue(case["picture"] == through(turned["glass"], case["frame"]))
            self.write("case.vec", SetTest.as_vector(chip, "spi", case))
            self.oledcosim("run", "case.vec", "--panel", "128x64", "--expect",
                           f"{chip}/start-line.png")

    def test_wrong_usage_names_the_cause_and_leaves_the_old_file(self):
        out = self.write("inverse.png", "old")
        self.write("file", "")
        chip = ["--chip", "ssd1306"]
        for flags, cause in [([], "--chip"), (["--chip", "ssd9999"], "ssd1306"),
                             ([*chip, "--seed", 1], "another call"),
                             ([*chip, "--count", 1], "another call"),
                             ([*chip, "a.vec"], "another call"), ([*chip, "--rotate", 90], "180"),
                             ([*chip, "--pictures", "file/pictures"], "file"),
                             ([*chip, "--pictures", "."], "inverse.png")]:
            with self.subTest(flags):
                self.assertIn(cause, self.export(*flags, "--out", out, status=2).stderr)
                self.assertEqual(out.read_text(), "old")
        self.assertIn("No space left", self.export(*chip, "--out", "/dev/full", status=2).stderr)
        for flags in ["--rotate", 180], ["--pictures", "folder"]:
            self.assertIn("--graded", self.oledcosim("export", *chip, *flags, status=2).stderr)


class RunnerTest(ProgramTest):
    def run_set(self, *arguments, status, document=None):
        """Runs the cases of a short set, unless a document is given."""
        wanted = {"first-picture", "display-off", "inverse", "inverse-end", "i2c-repeated-start"}
        whole = graded("ssd1306")
        self.write("set.json", json.dumps(document or {
            **whole, "cases": [case for case in whole["cases"] if case["name"] in wanted]}))
        done = self.oledcosim("-B", RUNNER, *arguments, program=sys.executable, status=status)
        return done.stdout + done.stderr

    def emulate(self, *flags, missing=(), status):
        return self.run_set("--frame", *flags, "set.json", sys.executable, "-B", emulator.__file__,
                            "ssd1306", *missing, status=status)

    def printing(self, text, ending="0"):
        return "set.json", sys.executable, "-c", f"import os; print({text!r}); exit({ending})"

    def test_a_sound_emulator_passes_on_each_bus(self):
        self.assertIn("4 passed, 0 failed, 0 blocked", self.emulate(status=0))
        self.assertIn("5 passed, 0 failed, 0 blocked", self.emulate("--bus", "i2c", status=0))

    def test_it_tells_a_cause_from_what_follows(self):
        output = self.emulate("--bus", "i2c", missing=["display-off", "i2c-repeated-start"],
                              status=1)
        self.assertRegex(output, r"FAIL +display-off: \d+ wrong pixels; \(2, 0\) is 1, not 0\n"
                                 r" +AEh darkens .*\(SSD1306 sections")
        self.assertIn('Figure 8-7; assumptions "Buses")', output)
        output = self.emulate(missing=["first-picture"], status=1)
        self.assertIn("blocked  inverse-end: it needs first-picture\n", output)
        self.assertIn("0 passed, 1 failed, 3 blocked", output)

    def test_one_case_is_drawn(self):
        output = self.emulate("--case", "inverse", missing=["inverse"], status=1)
        self.assertIn("\n  --++++++++--+---", output)

    def test_it_knows_a_turned_picture(self):
        picture = "".join(graded("ssd1306")["cases"][0]["picture"])
        first = "--case", "first-picture"
        self.run_set(*first, *self.printing(picture), status=0)
        self.assertIn("--rotate", self.run_set(*first, *self.printing(picture[::-1]), status=1))

    def test_an_emulator_that_gives_no_picture_fails(self):
        for arguments, cause in [(self.printing("01"), "2 characters, and not 1 x 128 x 64"),
                                 (self.printing("", "3"), "status 3"),
                                 (self.printing("", "os.kill(os.getpid(), 9)"), "signal 9")]:
            self.assertIn(cause, self.run_set(*arguments, status=1))

    def test_wrong_usage_names_the_cause(self):
        for arguments, document, cause in [
                (["set.json"], None, "emulator's command"),
                (["set.json", "./missing"], None, "./missing: No such file"),
                (["missing.json", "true"], None, "missing.json: No such file"),
                (["--case", "i2c-repeated-start", "set.json", "true"], None, "no case for spi"),
                (["set.json", "true"], {"format": "oledcosim-cases"}, "oledcosim-graded"),
                (["--bus", "i2c", "set.json", "true"], graded("ssd0323"), "has no I2C")]:
            self.assertIn(cause, self.run_set(*arguments, status=2, document=document))
