"""What --coverage records of a user's run, and how such files merge."""

import json
from html.parser import HTMLParser

from covered import LIGHT, CoveredTest
from harness import SOURCE, vector

STORED = sorted((SOURCE / "bench/verification/release/stored").glob("*/coverage.json"))
LATE_RULES = ("bus.contention", "hint.dark", "hint.flicker", "hint.split-pixel",
              "hint.stale-pointer", "hint.stray-parameter", "panel.mux", "power.two-sources",
              "ram.unpowered")


def margin(pair, symbol):
    (found,) = [entry for entry in pair["margins"] if entry["symbol"] == symbol]
    return found


class Recording(CoveredTest):
    def test_commands_and_their_values(self):
        pair = self.cover("a", "reset\ncmd 81 00 81 FF 81 FF 21 10 7F A1")
        self.assertEqual(self.hits(pair, "opcode/", "value/"), {
            "opcode/81": 3, "opcode/21": 1, "opcode/A1": 1, "value/81.A=00": 1,
            "value/81.A=FF": 2, "value/21.A=10": 1, "value/21.B=7F": 1})
        text = self.oledcosim("coverage", "a.json").stdout
        self.assertRegex(text, r"81h +command/contrast +3  A=00 FF\n")
        self.assertRegex(text, r"Never sent: column-low-nibble ")
        self.assertIn("3 of 34 commands sent, in 10 words", text)
        self.assertLess(len(text.splitlines()), 30)

    def test_a_command_that_the_chip_ignores_is_not_covered(self):
        pair = self.cover("a", "reset\ncmd FD 16 A7 FD 12", "--allow", "command.locked",
                          chip="ssd1309")
        self.assertEqual(self.hits(pair, "opcode/"), {"opcode/FD": 2})

    def test_a_margin_is_over_the_datasheets_limit(self):
        # SSD1306 Table 13-4 gives tDSW as 15 ns.
        body = "reset\ntiming tDSW 18ns\ncmd A5"
        plain = self.cover("a", body)
        tight = self.cover("b", body, "--margin", "5ns", status=1)
        for pair in plain, tight:
            found = margin(pair, "tDSW")
            self.assertEqual((found["limit_ps"], found["worst_ps"], found["margin_ps"]),
                             (15000, 18000, 3000))
        self.assertEqual(self.hits(plain, "ac/tDSW"), {"ac/tDSW.met": 1})
        self.assertEqual(self.hits(tight, "ac/tDSW"), {"ac/tDSW.broken": 1})

    def test_each_revision_has_its_own_limit(self):
        # The SH1106's serial cycle is 250 ns, and 500 ns with VDD1 below 2.4 V.
        self.cover("a", "reset\ntiming tcycle 400ns\ncmd E3", chip="sh1106")
        self.cover("b", "reset\ntiming tcycle 520ns\ncmd E3", "--revision", "low-vdd",
                   chip="sh1106")
        text = self.oledcosim("coverage", "a.json", "b.json").stdout
        self.assertRegex(text, r"tcycle +500 ns +520 ns +\+20 ns  b.vec \(b.json\)")

    def test_a_time_that_samples_leave_in_doubt_is_neither_met_nor_broken(self):
        pair = self.cover("a", "capture sample=10ns\nreset\ntiming tDSW 10ns\ncmd A5")
        self.assertEqual(self.hits(pair, "ac/tDSW"), {})
        self.assertEqual(margin(pair, "tDSW")["sample_period_ps"], 10000)

    def test_an_input_without_times_has_no_margins(self):
        self.write("init.c", "const uint8_t init[] = {0xAE, 0x81, 0x20, 0x8D, 0x14, 0xAF};\n")
        self.oledcosim("check", "init.c", "--chip", "ssd1306", "--coverage", "a.json")
        (pair,) = self.load("a.json")["pairs"]
        self.assertEqual(self.hits(pair, "value/81", "ac/"), {"value/81.A=20": 1})
        self.assertNotIn("margins", pair)

    def test_a_state_counts_if_it_showed_for_a_frame_or_is_the_last(self):
        def shown(body):
            return self.hits(self.cover("a", LIGHT + body), "scenario/frame", "mapping/")

        # A frame takes 54 * 64 clocks of 370 kHz, which is 9.3 ms.
        self.assertEqual(shown("cmd A7\nwait 9ms\ncmd A5"), {"scenario/frame-all-on": 1})
        inverse = {"scenario/frame-inverse": 1, "mapping/reset": 1, "scenario/frame-all-on": 1}
        self.assertEqual(shown("cmd A7\nwait 5ms\ncmd 81 00\nwait 5ms\ncmd A5"), inverse)
        self.assertEqual(shown("cmd A7\nframe\ncmd A5"), inverse)
        self.assertEqual(shown("cmd C8 41\nwait 1s\ncmd E3\nwait 1s\ncmd AE"), {
            "scenario/frame-normal": 1, "mapping/remap+start": 1, "scenario/frame-asleep": 1})
        self.assertEqual(self.hits(self.cover("b", "reset\nwait 1s\ncmd A7"), "scenario/frame"), {})
        unpowered = self.cover("c", "reset\ncmd AF\nwait 1s", "--allow", "power.no-vcc")
        self.assertEqual(self.hits(unpowered, "scenario/frame"), {})

    def test_a_scroll_or_a_fade_counts_as_far_as_it_went(self):
        # Interval 0 is a step in 5 frames, and the quickest fade has 16 steps of 8 frames.
        scroll = LIGHT + "data 01\ncmd 27 00 00 00 07 00 FF 2F\nwait {}\ncmd 2E"
        self.assertEqual(self.hits(self.cover("a", scroll.format("30ms")), "scroll/"), {})
        self.assertEqual(self.hits(self.cover("a", scroll.format("60ms")), "scroll/"),
                         {"scroll/interval-0.left": 1})
        for wait, names in ("50ms", []), ("500ms", ["fading"]), ("2s", ["faded-out", "fading"]):
            pair = self.cover("a", f"{LIGHT}cmd 23 20\nwait {wait}\ncmd 23 00")
            self.assertEqual(sorted(self.hits(pair, "scenario/frame-fad")),
                             [f"scenario/frame-{name}" for name in names])

    def test_a_late_capture_covers_no_state_that_it_does_not_show(self):
        pair = self.cover("a", "capture joined-late\ncmd B0 00 10\ndata 01 02\nwait 1s")
        self.assertEqual(self.hits(pair, "scenario/frame", "mapping/", "access/"), {})
        self.assertIn("opcode/B0", self.hits(pair, "opcode/"))

    def test_faults_and_corners(self):
        lost = f"{LIGHT}wait 10ms\n"
        flags = "--inject", "reset@5ms", "--corner", "slow", "--allow", "inject.no-recovery"
        groups = "inject/", "recovered/", "corner/"
        self.assertEqual(set(self.hits(self.cover("a", lost, *flags), *groups)),
                         {"inject/reset", "corner/slow"})
        self.assertEqual(set(self.hits(self.cover("a", lost + "cmd 8D 14 AF", *flags), *groups)),
                         {"inject/reset", "recovered/reset", "corner/slow"})

    def test_a_picture_settles_a_recovery_that_the_wires_cannot_show(self):
        draw = "cmd B0 00 10\ndata 01 02 03\n"
        body = f"{LIGHT}wait 5ms\ni2c 3C\n{draw}"
        self.cover("a", body, "--picture", "right.pgm", bus="i2c")
        self.cover("a", LIGHT, "--picture", "wrong.pgm", bus="i2c")
        for flags, status, bins in (((), 0, set()), (("--expect", "wrong.pgm"), 1, set()),
                                    (("--expect", "right.pgm"), 0, {"recovered/nack"})):
            pair = self.cover("a", body, "--inject", "nack@4ms", *flags, bus="i2c", status=status)
            self.assertEqual(set(self.hits(pair, "recovered/")), bins)

    def test_a_picture_from_before_the_fault_settles_nothing(self):
        self.cover("a", LIGHT, "--picture", "dark.pgm", bus="i2c")
        body = f"{LIGHT}expect picture dark.pgm\nwait 5ms\ni2c 3C\ncmd B0 00 10\ndata 01 02 03\n"
        pair = self.cover("a", body, "--inject", "nack@4ms", bus="i2c")
        self.assertEqual(set(self.hits(pair, "inject/", "recovered/")), {"inject/nack"})

    def test_a_wrong_picture_denies_a_recovery_that_the_wires_show(self):
        self.cover("a", f"{LIGHT}cmd A5", "--picture", "lit.pgm")
        pair = self.cover("a", f"{LIGHT}wait 10ms\ncmd 8D 14 AF", "--inject", "reset@5ms",
                          "--expect", "lit.pgm", status=1)
        self.assertEqual(set(self.hits(pair, "inject/", "recovered/")), {"inject/reset"})

    def test_every_rule_of_the_chips_has_a_bin(self):
        self.oledcosim("run", SOURCE / "vectors/rules", "--engine", "ref", "--quiet",
                       "--coverage", "a.json", "--json", "r.json")
        self.write("nack.txt", "  app-1 [001] ..... 1.000000: i2c_write: i2c-1 #0 a=03c f=0000 l=2 "
                   "[00-af]\n  app-1 [001] ..... 1.001000: i2c_result: i2c-1 n=1 ret=-121\n")
        self.oledcosim("check", "nack.txt", "--chip", "ssd1306", "--coverage", "b.json", status=1)
        pairs = self.load("a.json")["pairs"] + self.load("b.json")["pairs"]
        self.assertEqual([pair["strays"] for pair in pairs], [0] * len(pairs))
        hit = {name[5:] for pair in pairs for name in self.hits(pair, "rule/")}
        raised = {finding["rule"] for run in self.load("r.json")["runs"]
                  for finding in run["findings"]
                  if not finding["rule"].startswith(("timing.", "expect.", "capture."))}
        # The testbench raises these two, from the scan.
        self.assertEqual(hit, raised - {"hint.tearing", "hint.parked-scan"} | {"i2c.no-ack"})
        self.assertLessEqual(set(LATE_RULES), hit)


class Merging(CoveredTest):
    def merged(self, *files):
        self.oledcosim("coverage", *files, "--output", "m.json")
        return self.load("m.json")

    def test_one_call_equals_its_runs_merged(self):
        for name, setup in ("a", 40), ("b", 20), ("c", 30):
            self.cover(name, f"reset\ntiming tDSW {setup}ns\ncmd 81 {setup}")
        self.oledcosim("run", "a.vec", "b.vec", "c.vec", "-j", 3, "--coverage", "all.json")
        (pair,) = self.merged("a.json", "b.json", "c.json")["pairs"]
        self.assertEqual([pair], self.load("all.json")["pairs"])
        self.assertEqual((margin(pair, "tDSW")["run"], margin(pair, "tDSW")["worst_ps"]),
                         ("b.vec", 20000))
        self.oledcosim("run", "a.vec", "--all-buses", "--coverage", "buses.json", status=None)
        self.assertIn("a.vec [8080]", [run["name"] for run in self.load("buses.json")["runs"]])

    def test_a_run_counts_once_however_often_it_is_merged(self):
        for name in "abc":
            self.cover(name, "reset\ncmd 81 10")
        self.oledcosim("coverage", "a.json", "b.json", "--output", "ab.json")
        self.oledcosim("coverage", "b.json", "c.json", "--output", "bc.json")
        whole = self.merged("a.json", "b.json", "c.json")
        self.assertEqual(whole["pairs"][0]["bins"]["value/81.A=10"], 3)
        for files in ("ab.json", "bc.json"), ("a.json", "a.json", "m.json"):
            self.assertEqual(self.merged(*files), whole)
        self.assertIn("1 repeat", self.oledcosim("coverage", "a.json", "a.json").stdout)

    def test_runs_that_differ_only_in_their_pixels_both_count(self):
        self.cover("a", "reset\ndata 55")
        (self.folder / "a.json").rename(self.folder / "first.json")
        self.cover("a", "reset\ndata AA")
        self.assertEqual(len(self.merged("first.json", "a.json")["runs"]), 2)

    def test_an_input_that_cannot_be_run_replaces_its_earlier_pass(self):
        self.cover("a", "reset\ncmd A5")
        self.write("a.vec", vector("ssd1306", "spi4", "nonsense"))
        self.oledcosim("run", "a.vec", "--coverage", "a.json", status=2)
        done = self.oledcosim("coverage", "a.json", "--require-full", status=1)
        self.assertIn("FAIL a.vec (a.json), which could not be run", done.stdout)

    def test_stored_files_merge_with_each_other_and_with_a_users(self):
        old = {pair["chip"]: pair for path in STORED
               for pair in json.loads(path.read_text())["pairs"]}
        self.assertEqual({pair["chip"]: pair for pair in self.merged(*STORED)["pairs"]}, old)
        own = self.cover("a", "reset\ncmd 81 10\ndata FF", bus="i2c")
        self.assertEqual(own["bins"]["rule/hint.dark"], 1)
        for files in (*STORED, "a.json"), ("a.json", *STORED):
            bins = {pair["chip"]: pair["bins"] for pair in self.merged(*files)["pairs"]}
            self.assertEqual(bins["ssd1306"], {name: hits + old["ssd1306"]["bins"].get(name, 0)
                                               for name, hits in own["bins"].items()})

    def test_a_full_file_of_a_release_says_what_it_could_not_record(self):
        stored = json.loads(STORED[0].read_text())
        stored["pairs"][0]["bins"] = dict.fromkeys(stored["pairs"][0]["bins"], 1)
        self.write("old.json", json.dumps(stored))
        done = self.oledcosim("coverage", "old.json", "--require-full")
        self.assertRegex(done.stdout, r"newer than these files: [^:]*rule/hint.dark")
        self.assertIn("rule/hint.dark (newer than these files)",
                      self.plan("rule/hint.dark", "old.json", status=1)[0])
        self.cover("a", "reset\ncmd E3", bus="i2c")
        done = self.oledcosim("coverage", "old.json", "a.json", "--require-full", status=1)
        self.assertRegex(done.stdout, r"holes: [^:]*rule/hint.dark")

    def test_a_damaged_file_is_refused(self):
        self.cover("a", "reset\ncmd 81 10")
        for change, cause in (
                (lambda run, pair: run.update(verdict="fine"), "fine"),
                (lambda run, pair: run.pop("id"), '"id"'),
                (lambda run, pair: run.update(bus="i2c"), 'not in "pairs"'),
                (lambda run, pair: run["bins"].update({"opcode/81": 9}), "counts more"),
                (lambda run, pair: pair["bins"].update({"value/81.B=00": 1}), "version lacks"),
                (lambda run, pair: pair["margins"][0].update(id="1"), 'not in "runs"'),
                (lambda run, pair: pair["margins"][0].update(worst_ps=-2**63), "worst_ps"),
                (lambda run, pair: pair.update(margins=1), "not a list")):
            with self.subTest(cause):
                file = self.load("a.json")
                change(file["runs"][0], file["pairs"][0])
                self.write("bad.json", json.dumps(file))
                message = self.oledcosim("coverage", "a.json", "bad.json", status=2).stderr
                self.assertRegex(message, f"^bad.json: .*{cause}")


class Page(CoveredTest):
    def test_it_stands_alone_and_shows_the_plan_the_values_and_the_runs(self):
        name = "<script>&"
        self.cover(name, "reset\ntiming tDSW 18ns\ncmd 81 00 81 FF")
        self.write("p.plan", "command/contrast\ncommand/fade\nmargin tDSW 5ns\n")
        self.oledcosim("coverage", f"{name}.json", "--plan", "p.plan", "--html", "a.html", status=1)
        tags, words = [], []
        parser = HTMLParser()
        parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
        parser.handle_data = words.append
        parser.feed((self.folder / "a.html").read_text())
        self.assertFalse({"script", "link", "src", "href"} & set(tags))
        for text in ("1 of 3 goals met", "never hit: command/fade", "A=00 FF", "+3 ns",
                     f"{name}.vec ({name}.json)"):
            self.assertIn(text, "".join(words))

    def test_it_replaces_no_input(self):
        self.cover("a", "reset\ncmd A5")
        self.cover("b", "reset\ncmd A4")
        plan, kept = self.write("p.plan", "opcode/A5"), self.load("a.json")
        for flags in (("a.json", "--html", "a.json"), ("--html", "a.json", "b.json"),
                      ("a.json", "--plan", plan, "--html", plan)):
            self.oledcosim("coverage", *flags, status=2)
        self.assertEqual((self.load("a.json"), plan.read_text()), (kept, "opcode/A5"))
