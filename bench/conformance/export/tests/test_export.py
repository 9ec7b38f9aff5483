"""`oledcosim export`, and its cases replayed by an emulator that shares no code with it."""

import copy
import json
import os
import re
import sys

import ssd1306
from harness import BUSES, SOURCE, ProgramTest, vector


class ExportTest(ProgramTest):
    def export(self, *arguments):
        return json.loads(self.oledcosim("export", *arguments).stdout)

    def case(self, chip, bus, body):
        (case,) = self.export(self.write("one.vec", vector(chip, bus, body)))["cases"]
        return case

    def consume(self, document, status):
        path = self.write("cases.json", json.dumps(document))
        return self.oledcosim("-B", ssd1306.__file__, path, program=sys.executable,
                              status=status).stdout

    def test_a_vector_becomes_its_words_and_states(self):
        body = "reset\ncmd B2 03\ncmd 10\ndata 01\nexpect reg row=02\nexpect lit 0\n" \
               "fill 00 100\nstatus 40"
        path = self.write("page.vec", "# Pins: SSD1306 10.1.3\n" + vector("ssd1306", "8080", body))
        document = self.export(path.name)
        self.assertEqual((document["format"], document["version"]), ("oledcosim-cases", 1))
        self.assertEqual(document["chips"]["ssd1322"], {"segs": 480, "coms": 128, "max_level": 15})
        (case,) = document["cases"]
        self.assertEqual((case["name"], case["chip"], case["source"], case["rules"]),
                         ("page.vec", "ssd1306", "SSD1306 10.1.3", []))
        check = case["steps"].pop(3)["check"]
        self.assertEqual(case["steps"], [
            {"reset": True}, {"dc": 0, "write": "B20310"}, {"dc": 1, "write": "01"},
            {"dc": 1, "write": "00(100)"}, {"dc": 0, "read": "40"}])
        self.assertEqual(case["before"]["ram"], "0(8192)")
        self.assertEqual(check["ram"], "0(2051)10(6140)")
        self.assertEqual((check["registers"]["column"], case["after"]["registers"]["column"]),
                         (4, 104))
        self.assertEqual([check[key] for key in ("frame", "frame_clocks", "current", "pins")],
                         ["0(8192)", 54 * 64, 0x7F * 256, {"fr": "0"}])
        self.assertNotIn("ram_gate", check["registers"])

    def test_ssd1322_states_have_the_staged_table_and_gpio(self):
        widths = bytes(range(1, 16)).hex().upper()
        spaced = bytes(range(1, 16)).hex(" ")
        case = self.case("ssd1322", "spi4", f"reset\ncmd B8\ndata {spaced}\ncmd B5\ndata 03\n"
                                            "expect finding gray.not-enabled")
        self.assertEqual(case["before"]["staged_gray"], bytes(range(0, 113, 8)).hex().upper())
        self.assertEqual(case["after"]["staged_gray"], widths)
        self.assertEqual(case["after"]["pins"], {"gpio0": "1", "gpio1": "z"})
        self.assertEqual(case["rules"], ["gray.not-enabled"])

    def test_clocks_count_only_while_the_display_is_on(self):
        case = self.case("ssd1327", "8080", "oscillator external 1kHz\nreset\nwait 50.5ms\n"
                                            "cmd A5 AF\nwait 70ms\ncmd AE\nwait 90ms")
        self.assertEqual(case["steps"][1:], [{"dc": 0, "write": "A5AF"}, {"clocks": 70},
                                             {"dc": 0, "write": "AE"}])

    def test_a_long_write_is_split_and_loses_nothing(self):
        data = bytes(i * 7 % 251 for i in range(9000)) + bytes(5)
        steps = self.case("ssd1327", "8080", "reset\ndata " + data.hex(" "))["steps"][1:]
        self.assertGreater(len(steps), 1)
        self.assertEqual(bytes(b for step in steps for b in ssd1306.decode(step["write"], 2)), data)

    def test_any_name_and_comment_give_valid_json(self):
        name = os.fsdecode(b'caf\xe9 "1".vec')
        self.write(name, "# Pins: 3 \u00b5s\n" + vector("ssd1306", "spi4", "reset"))
        (case,) = self.export(name)["cases"]
        self.assertEqual((case["name"], case["source"]), ('caf? "1".vec', "3 \u00b5s"))

    def test_a_vector_may_come_from_a_pipe(self):
        done = self.oledcosim("export", "-", input=vector("ssd1306", "spi4", "reset\ncmd A7"))
        self.assertEqual(json.loads(done.stdout)["cases"][0]["after"]["registers"]["inverse"], 1)

    def test_seeded_cases_depend_only_on_seed_and_number(self):
        def cases(seed, count):
            return self.export("--chip", "ssd1325", "--seed", seed, "--count", count)["cases"]

        self.assertEqual(cases(7, 3), cases(7, 5)[:3])
        befores = [json.dumps(case["before"]) for case in cases(7, 3) + cases(8, 3)]
        self.assertEqual(len(set(befores)), 6)

    def test_seeded_cases_are_single_commands_and_mostly_legal(self):
        for chip in BUSES:
            with self.subTest(chip):
                cases = self.export("--chip", chip, "--count", 40)["cases"]
                self.assertEqual(len(cases), 40)
                for case in cases:
                    self.assertIn(len(case["steps"]), (1, 2) if chip == "ssd1322" else (1,))
                    self.assertEqual(case["after"]["registers"]["parameters_left"], 0)
                self.assertGreater(sum(case["rules"] == [] for case in cases), 25)
                self.assertGreater(sum(len(case["after"]["frame"]) > 20 for case in cases), 20)

    def test_another_emulator_matches_the_seeded_cases(self):
        document = self.export("--chip", "ssd1306", "--seed", 1, "--count", 300)
        self.assertEqual(self.consume(document, 0), "300 matched, 0 differed, 0 skipped\n")
        opcodes = {int(case["steps"][0]["write"][:2], 16) for case in document["cases"]
                   if case["steps"][0]["dc"] == 0 and "write" in case["steps"][0]}
        self.assertLessEqual(set(ssd1306.PARAMETERS), opcodes)

    def test_another_emulator_matches_the_shipped_vectors(self):
        folder = SOURCE / "vectors/ssd1306"
        matched, _, skipped = map(int, re.findall(r"\d+", self.consume(self.export(folder), 0)))
        self.assertEqual(matched + skipped, len(list(folder.glob("*.vec"))))
        self.assertEqual(skipped, 6, "only scrolling and fading need a clock")

    def test_the_other_emulator_notices_a_tampered_case(self):
        document = self.export(SOURCE / "vectors/ssd1306/read.vec")
        tamperings = {
            "contrast": lambda case: case["after"]["registers"].update(contrast=1),
            "frame": lambda case: case["after"].update(frame="0(8191)1"),
            "ram": lambda case: case["after"].update(ram="0(8192)"),
            "read": lambda case: next(s for s in case["steps"] if "read" in s).update(read="01"),
        }
        for what, tamper in tamperings.items():
            tampered = copy.deepcopy(document)
            tamper(tampered["cases"][0])
            self.assertIn(f"read.vec: {what}\n", self.consume(tampered, 1))

    def test_a_failure_leaves_the_old_file(self):
        out = self.write("cases.json", "old")
        good = self.write("good.vec", vector("ssd1306", "spi4", "reset"))
        for body, status in ("expect reg contrast=00", 1), ("cmd ZZ", 2), ("i2c 3C 00", 2):
            self.write("bad.vec", vector("ssd1306", "spi4", "reset\n" + body))
            done = self.oledcosim("export", good, "bad.vec", "--out", out, status=status)
            self.assertIn("bad.vec:5: ", done.stderr)
            self.assertEqual(out.read_text(), "old")
        self.oledcosim("export", good, "--chip", "ssd1306", "--count", 1, "--out", out)
        self.assertEqual(len(json.loads(out.read_text())["cases"]), 2)
        self.assertEqual(len(list(self.folder.iterdir())), 3)

    def test_a_full_disk_stops_it_at_once(self):
        done = self.oledcosim("export", "--chip", "ssd1306", "--count", 10**9, "--out", "/dev/full",
                              status=2)
        self.assertIn("No space left", done.stderr)

    def test_wrong_usage_names_the_cause(self):
        for arguments, cause in [([], "--chip"), (["--seed", 1], "--chip"),
                                 (["--chip", "ssd9999"], "ssd1306"),
                                 (["--chip", "ssd1306", "--count", "many"], "many"),
                                 (["missing.vec"], "missing.vec")]:
            self.assertIn(cause, self.oledcosim("export", *arguments, status=2).stderr)
