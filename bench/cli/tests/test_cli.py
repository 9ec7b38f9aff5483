"""The command line: usage, listings, verdicts, and many vectors in one call."""

import json
import os
import pty
import re
import subprocess

from harness import BUSES, PAIRS, PROGRAM, ProgramTest, vector


class Usage(ProgramTest):
    def test_wrong_usage_is_status_2_and_says_why(self):
        self.write("a.vec", vector("ssd1306", "spi4", "reset"))
        (self.folder / "empty").mkdir()
        for arguments, cause in [
            ([], "Usage"),
            (["walk"], "unknown command"),
            (["run"], "needs an input"),
            (["run", "missing.vec"], "missing.vec: No such file"),
            (["run", "empty"], "no .vec file"),
            (["run", "a.vec", "--fast"], "unknown flag '--fast'"),
            (["run", "a.vec", "--json"], "--json needs a value"),
            (["run", "a.vec", "--json", "--strict"], "--json needs a value"),
            (["run", "a.vec", "--json", "nowhere/a.json"], "nowhere/a.json"),
            (["run", "a.vec", "--strict=1"], "takes no value"),
            (["run", "a.vec", "--engine", "both"], "lockstep, ref, rtl"),
            (["run", "a.vec", "--allow", "everything"], "unknown rule"),
            (["run", "a.vec", "--margin", "much"], "percentage"),
            (["run", "a.vec", "--jobs", "many"], "--jobs"),
            (["run", "a.vec", "--all-buses", "--bus", "i2c"], "exclude each other"),
            (["run", "a.vec", "a.vec", "--picture", "a.png"], "put {} in its name"),
            (["run", "a.vec", "./a.vec", "--picture", "{}.png"], "the same file"),
            (["run", "a.vec", "a.txt", "--picture", "{}.png"], "the same file"),
            (["chips", "ssd1306", "more"], "unexpected 'more'"),
            (["rules", "nothing"], "no rule"),
        ]:
            with self.subTest(arguments):
                self.assertIn(cause, self.oledcosim(*arguments, status=2).stderr)

    def test_help_names_the_fixed_flags(self):
        text = self.oledcosim("--help").stdout
        for flag in ("engine frame picture expect wave json junit html strict chip bus pin panel "
                     "save seed count shard").split():
            self.assertIn(f"--{flag}", text)

    def test_the_vector_in_the_help_passes(self):
        text = self.oledcosim("run", "--help").stdout
        example = text[text.index("oledvec 1"):].split("\n\n")[0]
        self.oledcosim("run", self.write("help.vec", example), "--strict")

    def test_chips_lists_each_bus_and_panel(self):
        listing = self.oledcosim("chips").stdout
        sections = re.findall(r"^(\w+) .* buses: (.*)\n((?:  .*\n)*)", listing, re.M)
        self.assertEqual({chip: buses.split() for chip, buses, _ in sections}, BUSES)
        for chip, _, panels in sections:
            for name, width, height in re.findall(r"panel (\S*?(\d+)x(\d+)\S*)", panels):
                self.oledcosim("run", "-", "--panel", name, "--picture", "out.pgm",
                               input=vector(chip, "spi4", ""))
                size = (self.folder / "out.pgm").read_bytes().split()[1:3]
                self.assertEqual(size, [width.encode(), height.encode()])

    def test_one_chip_has_its_tables(self):
        text = self.oledcosim("chips", "ssd1327").stdout
        self.assertRegex(text, r"26h-27h +7 ")
        self.assertIn("contrast=7F", text)
        self.assertNotIn("zoom", text)
        self.assertRegex(text, r"--revision 1.8-low-vci:\n +tcycle +220 ns")

    def test_rules_can_be_narrowed(self):
        text = self.oledcosim("rules", "TIMING.tres").stdout
        self.assertEqual(re.findall(r"^\S.*", text, re.M), ["timing.tRES (error)"])

    def test_a_long_fill_shows_progress_on_a_terminal(self):
        self.write("a.vec", vector("ssd1306", "spi4", "reset" + "\nfill 00 100000000" * 100))
        ours, theirs = pty.openpty()
        with subprocess.Popen([PROGRAM, "run", "a.vec"], cwd=self.folder, stderr=theirs) as run:
            os.close(theirs)
            shown = os.read(ours, 100)
            run.terminate()
        os.close(ours)
        self.assertIn(b"Running", shown)

    def test_a_full_standard_output_is_no_pass(self):
        self.write("a.vec", vector("ssd1306", "spi4", "reset"))
        self.oledcosim("-c", '"$OLEDCOSIM" run a.vec >/dev/full', program="sh", status=2)


class Verdicts(ProgramTest):
    def test_strict_allow_and_margin(self):
        warned = self.write("warned.vec", vector("ssd1306", "spi4", "cmd AE"))
        self.oledcosim("run", warned)
        self.oledcosim("run", warned, "--strict", status=1)
        done = self.oledcosim("run", warned, "--strict", "--allow", "ram.gate,power.no-reset")
        self.assertIn("power.no-reset", done.stdout)
        self.assertIn("timing.tcycle", self.rules("run", warned, "--margin=1%", status=1))
        self.assertIn("timing.tcycle", self.rules("run", warned, "--margin", "1ns", status=1))

    def test_repeats_are_counted(self):
        path = self.write("a.vec", vector("ssd1327", "spi4", "reset\ncmd 8D 8D 8D\ncmd CA"))
        findings = [one for one in self.report("run", path, status=1)["findings"] if one["fails"]]
        self.assertEqual([(one["line"], one["count"]) for one in findings], [(5, 3), (6, 1)])
        self.assertIn("multiplex ratio on the ssd1322, which is A8h here", findings[1]["message"])

    def test_a_repeated_breach_gives_its_worst_time_too(self):
        body = "reset\ntiming tcycle 90ns\ncmd AE\ntiming tcycle 80ns\ncmd AE"
        (finding,) = self.report("run", self.write("a.vec", vector("ssd1306", "spi4", body)),
                                 status=1)["findings"]
        self.assertRegex(finding["message"], "is 90 ns, below the limit of 100 ns.*worst is 80 ns")

    def test_flags_override_the_header(self):
        path = self.write("a.vec", vector("ssd1322", "6800", "reset\ncmd AE"))
        for chip, bus in PAIRS:
            run = self.report("run", path, "--chip", chip, "--bus", bus, "--strict", status=0)
            self.assertEqual((run["chip"], run["bus"]), (chip, bus))

    def test_a_wait_of_weeks_is_skipped_even_while_scrolling(self):
        body = ("reset\ncmd 8D 14 20 00\nfill 00 1024\ndata 01\ncmd 29 00 00 00 07 01 2F 23 30 AF\n"
                "wait 4000000s\nexpect lit 1")
        self.oledcosim("run", self.write("a.vec", vector("ssd1306", "spi4", body)), "--strict")


class ManyVectors(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "suite").mkdir()
        self.names = [f"suite/{index}.vec" for index in range(8)]
        for index, name in enumerate(self.names):
            # The first takes longest, so that finishing order is not the order given.
            count, opcode = 40000 if index == 0 else 1, "FF" if index == 5 else "AE"
            body = f"reset\nfill 00 {count}\ncmd {opcode}"
            self.write(name, vector("ssd1306", "spi4", body))

    def test_output_keeps_its_order(self):
        outputs = set()
        for jobs in (["-j1"], ["-j", "4"], ["-j"], ["--jobs=3"], []):
            done = self.oledcosim("run", *jobs, "suite", "--json", "all.json", status=1)
            runs = json.loads((self.folder / "all.json").read_text())["runs"]
            self.assertEqual([run["file"] for run in runs], self.names)
            self.assertEqual([run["verdict"] for run in runs].index("fail"), 5)
            outputs.add(done.stdout)
        self.assertEqual(len(outputs), 1)

    def test_an_unreadable_one_does_not_stop_the_others(self):
        self.write(self.names[2], "nonsense")
        done = self.oledcosim("run", *self.names, "--frame", "{}.pgm", status=2)
        self.assertIn("6 of 8 runs passed", done.stdout)
        self.assertEqual(sorted(path.stem for path in self.folder.glob("*.pgm")), list("0134567"))

    def test_all_buses_follows_the_buses_line(self):
        self.write("two.vec", "oledvec 1\nchip ssd1327\nbuses 8080 6800\nreset\nstatus 40\n")
        self.oledcosim("run", "--all-buses", "two.vec", self.names[1], "--json", "all.json")
        runs = json.loads((self.folder / "all.json").read_text())["runs"]
        self.assertEqual([run["bus"] for run in runs], ["6800", "8080"] + BUSES["ssd1306"])
