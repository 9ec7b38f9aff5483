"""ocs_display and the C API against a vector of the same traffic."""

import os
import re

import ac_stimulus
from ac_tables import Bench
from traffic import PAIRS, PIXELS, Host, SameTraffic, traffic

VERILATOR, ICARUS = os.environ["PLAYER_VERILATOR"], os.environ["PLAYER_ICARUS"]


class HdlDisplay(SameTraffic):
    def load(self, is_faulty=False):
        all_sent = [traffic(*pair, is_faulty) for pair in PAIRS]
        hosts = [Host(sent) for sent in all_sent]
        for index, host in enumerate(hosts):
            self.write_edges(index, host)
        return all_sent, hosts

    def write_edges(self, index, host):
        self.write(f"{index}.edges", "".join("{} {} {}\n".format(*line) for line in host.edges()))

    def play(self, program, is_faulty):
        """Gives each display's traffic and index, and the output."""
        all_sent, hosts = self.load(is_faulty)
        output = self.oledcosim(program=program, status=int(is_faulty)).stdout
        for index, host in enumerate(hosts):
            self.assert_samples(host, re.findall(rf"^sample {index} (\S+)", output, re.M))
        return [(index, sent, output) for index, sent in enumerate(all_sent)]

    def test_the_c_api_gives_the_frame_and_rules_of_a_vector(self):
        self.assert_transactions_agree(os.environ["API_PLAYER"])

    def test_verilator_gives_the_frame_and_rules_of_a_vector(self):
        for is_faulty in False, True:
            for index, sent, output in self.play(VERILATOR, is_faulty):
                with self.subTest(chip=sent.chip, errors=sent.errors):
                    verdict, rules, frame = self.summary(index)
                    expected = self.reference(sent)
                    # The other displays wait for the one that scrolls, and so come alive.
                    self.assertEqual((verdict, rules - {("hint.not-live", "note")}),
                                     (expected[0], expected[1] - {("hint.not-live", "note")}))
                    self.assertEqual(frame, expected[2])
                    for rule in sent.errors:
                        self.assertIn(rule, output)

    def test_icarus_gives_the_frame_and_timing_rules_of_a_vector(self):
        for is_faulty in False, True:
            for index, sent, output in self.play(ICARUS, is_faulty):
                with self.subTest(chip=sent.chip, errors=sent.errors):
                    self.assertEqual((self.folder / f"{index}.pgm").read_bytes(),
                                     self.reference(sent)[2])
                    self.assertEqual(set(re.findall(rf"oled{index}\S+ error (\S+)", output)),
                                     sent.errors - {"command.undefined"})
                    self.assertIn(f"{'FAIL' if is_faulty else 'PASS'} player_tb.oled{index} ",
                                  output)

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
        for program in VERILATOR, ICARUS:
            self.assertIn("timing.tDHW", self.oledcosim(program=program, status=1).stdout)
            for index in range(3):
                self.assertEqual((self.folder / f"{index}.pgm").read_bytes(),
                                 self.reference(all_sent[index])[2], program)

    def test_revision_and_margins_reach_the_checker(self):
        _, hosts = self.load()
        for time, status in (22, 0), (21, 1):  # 19 ns + 10% + 0.5 ns
            hosts[3].wave = ac_stimulus.waveform(
                Bench("ssd1327", "spi3", "1.8", margin_percent=50), {"idle_clock": 0}, "tCSH", time)
            self.write_edges(3, hosts[3])
            for program in VERILATOR, ICARUS:
                output = self.oledcosim(program=program, status=status).stdout
                self.assertEqual("timing.tCSH" in output, bool(status))

    def test_a_testbench_reads_saves_and_expects_pictures(self):
        all_sent, _ = self.load()
        frame = self.reference(all_sent[2])[2]
        self.write("expected.pgm", frame)
        output = self.oledcosim("+picture", program=VERILATOR).stdout
        self.assertIn(f"pixels {15 - PIXELS[0] % 16} -1\n", output)
        self.assertEqual((self.folder / "mid.pgm").read_bytes(), frame)
        self.write("expected.pgm", frame[:-1] + bytes([frame[-1] ^ 1]))
        output = self.oledcosim("+picture", program=VERILATOR, status=1).stdout
        self.assertIn("expect.picture", output)

    def test_a_fatal_testbench_still_leaves_the_reports(self):
        all_sent, _ = self.load()
        self.assertNotEqual(self.oledcosim("+fatal", program=VERILATOR, status=None).returncode, 0)
        self.assertEqual(self.summary(4), self.reference(all_sent[4]))

    def test_bad_options_and_outputs_fail_the_run_with_their_cause(self):
        self.load()
        for plusarg, cause in ("+ocs_options=--bogus", "bogus"), ("+ocs_frame=no/f.pgm", "no/f"):
            self.assertIn(cause, self.oledcosim(plusarg, program=VERILATOR, status=2).stderr)
        for plusarg in "+ocs_frame=no/f.pgm", "+ocs_frame=f.png":
            self.assertIn(plusarg[11:], self.oledcosim(plusarg, program=ICARUS, status=1).stdout)

    def test_flags_reach_the_run(self):
        self.load()
        self.oledcosim("+ocs_options=--allow ram.unwritten --strict", program=VERILATOR)
        output = self.oledcosim("+ocs_options=--strict", program=VERILATOR, status=1).stdout
        self.assertIn("ram.unwritten", output)
