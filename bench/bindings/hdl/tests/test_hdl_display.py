"""What the HDL modules have beyond the traffic: parameters, plusargs and the testbench's calls."""

import os
import re

import ac_stimulus
from ac_tables import Bench
from traffic import PIXELS
from ways import Players

LINKED = [way for way in ("verilator", "icarus", "ghdl") if f"PLAYER_{way.upper()}" in os.environ]
VERILOG = [way for way in LINKED if way != "ghdl"]


class HdlDisplay(Players):
    def run_way(self, way, *arguments, **options):
        if way == "no_c":
            arguments += ("+no_scoreboard",)
        return super().run_way(way, *arguments, **options)

    def test_every_simulator_takes_part(self):
        absent = {"verilator", "icarus", "ghdl"} - set(LINKED)
        if absent:
            self.skipTest(f"the other cases leave out {' and '.join(sorted(absent))}")
        self.load()
        for way in LINKED:
            self.assertEqual(self.run_way(way).stdout.count("PASS player_tb.oled"), 5)

    def test_the_c_api_gives_the_frame_and_rules_of_a_vector(self):
        self.assert_transactions_agree(os.environ["API_PLAYER"])

    def test_icarus_with_no_c_gives_the_frame_and_timing_rules_of_a_vector(self):
        for is_faulty in False, True:
            all_sent, hosts = self.load(is_faulty)
            output = self.run_way("no_c", status=int(is_faulty)).stdout
            self.assert_all_samples(hosts, output)
            for index, sent in enumerate(all_sent):
                with self.subTest(chip=sent.chip, errors=sent.errors):
                    self.assertEqual((self.folder / f"{index}.pgm").read_bytes(),
                                     self.reference(sent)[2])
                    self.assertEqual(set(re.findall(rf"oled{index}\S+ error (\S+)", output)),
                                     sent.errors - {"command.undefined"})
                    self.assertIn(f"{'FAIL' if is_faulty else 'PASS'} player_tb.oled{index} ",
                                  output)

    def test_icarus_with_no_c_stops_at_what_it_cannot_judge(self):
        self.load()
        for plusarg in ("+ocs_expect=a.png", "+ocs_options=--strict --expect a.png", "+picture",
                        "+ocs_inject=absent", "+ocs_options=--skew dc=1ns", "+ocs_coverage=c.json",
                        "+ocs_options=--pull-up 1k", "+ocs_options=--bus-capacitance 50pF",
                        "+ocs_expect_frames=golden", "+register", "+ram", "+inject", "+set_pc"):
            self.assertIn("needs the C model", self.run_way("no_c", plusarg, status=1).stdout)

    def test_data_that_changes_with_its_clock_is_latched_old(self):
        all_sent, hosts = self.load()
        for index, clock, level, data in ((0, "e", 0, "d"), (1, "wr", 1, "d"),
                                          (2, "sclk", 1, "sdin")):
            latest = 0
            for _, levels in hosts[index].wave.instants():
                latest = levels.get(data, latest)
                if levels.get(clock) == level:
                    levels[data] = latest ^ 1
            self.write_edges(index, hosts[index])
        for way in *LINKED, "no_c":
            self.assertIn("timing.tDHW", self.run_way(way, status=1).stdout)
            for index in range(3):
                self.assertEqual((self.folder / f"{index}.pgm").read_bytes(),
                                 self.reference(all_sent[index])[2], way)

    def test_revision_and_margins_reach_the_checker(self):
        _, hosts = self.load()
        for time, status in (22, 0), (21, 1):  # 19 ns + 10% + 0.5 ns
            hosts[3].wave = ac_stimulus.waveform(
                Bench("ssd1327", "spi3", "1.8", margin_percent=50), {"idle_clock": 0}, "tCSH", time)
            self.write_edges(3, hosts[3])
            for way in *LINKED, "no_c":
                output = self.run_way(way, status=status).stdout
                self.assertEqual("timing.tCSH" in output, bool(status))

    def test_a_testbench_reads_saves_and_expects_pictures(self):
        all_sent, _ = self.load()
        frame = self.reference(all_sent[2])[2]
        for way in LINKED:
            looks = "-gLOOKS=true" if way == "ghdl" else "+picture"
            self.write("expected.pgm", frame)
            output = self.run_way(way, looks).stdout
            self.assertIn(f"pixels {15 - PIXELS[0] % 16} -1\n", output)
            self.assertIn("verdict 0\n", output)
            self.assertEqual((self.folder / "mid.pgm").read_bytes(), frame)
            (self.folder / "mid.pgm").unlink()
            self.write("expected.pgm", frame[:-1] + bytes([frame[-1] ^ 1]))
            output = self.run_way(way, looks, status=1).stdout
            self.assertIn("expect.picture", output)
            self.assertIn("verdict 1\n", output)

    def test_a_fatal_testbench_still_leaves_the_reports(self):
        all_sent, _ = self.load()
        for way in VERILOG:
            self.assertNotEqual(self.run_way(way, "+fatal", status=None).returncode, 0)
            self.assertEqual(self.summary(2), self.reference(all_sent[2]))
            (self.folder / "2.json").unlink()

    def test_bad_options_and_outputs_fail_the_run_with_their_cause(self):
        self.load()
        for way in LINKED:
            for plusarg, cause in (("+ocs_options=--bogus", "bogus"),
                                   ("+ocs_frame=no/f.pgm", "no/f")):
                self.assertIn(cause, self.run_way(way, plusarg, status=2).stderr)
        for plusarg in "+ocs_frame=no/f.pgm", "+ocs_frame=f.png":
            self.assertIn(plusarg[11:], self.run_way("no_c", plusarg, status=1).stdout)

    def test_an_unknown_plusarg_is_refused(self):
        self.load()
        for plusarg in "+ocs_expected=a.png", "+ocs_strictly", "+ocs_pannel=128x32":
            for way in LINKED:
                said = self.run_way(way, "+ocs_panel=", plusarg, status=2).stderr
                self.assertIn(f"unknown plusarg '{plusarg}'", said)
            self.assertIn("unknown plusarg", self.run_way("no_c", plusarg, status=1).stdout)

    def test_flags_reach_the_run(self):
        self.load()
        for way in LINKED:
            self.run_way(way, "+ocs_options=--allow 'ram.un*' --strict")
            output = self.run_way(way, "+ocs_options=--strict", status=1).stdout
            self.assertIn("ram.unwritten", output)

    def test_displays_do_not_share_a_file(self):
        self.load()
        names = [f"player_tb.oled{index}" for index in range(5)]
        for way in LINKED:
            (self.folder / way).mkdir()
            self.run_way(way, f"+ocs_picture={way}/p_{{}}.png", f"+ocs_json={way}/r.json")
            written = {path.name for path in (self.folder / way).iterdir()}
            self.assertLess({f"p_{name}.png" for name in names} | {"r.json"}, written)
            self.assertEqual(len(written & {f"r.{name}.json" for name in names}), 4)
