"""Each kind of file that ngspice itself writes, for a circuit that sends known words."""

import os
import subprocess

from waves import CaptureTest, commands, idle_spi

SENT = commands(0x8D, 0x14, 0x81, 0xC3)
WAVE = idle_spi().reset().send(SENT)
PINS = " ".join(f"v({name})" for name in WAVE.names)


def circuit(spare_nodes=()):
    """Each pin is driven through 100 ohms into 20 pF. The spare nodes come first."""
    lines = ["spi", *(f"ra{i} {node} 0 1k" for i, node in enumerate(spare_nodes))]
    for name in WAVE.names:
        corners = [f"0 {3.3 * WAVE.rows[0][1][name]}"]
        for (_, before), (time, after) in zip(WAVE.rows, WAVE.rows[1:]):
            corners += [f"{time}n {3.3 * before[name]}", f"{time + 2}n {3.3 * after[name]}"]
        lines += [f"v{name} n{len(lines)} 0 ac 1 pwl({' '.join(corners)})",
                  f"r{name} n{len(lines)} {name} 100", f"c{name} {name} 0 20p"]
    return "\n".join(lines) + "\n"


TRAN = f"tran 50n {WAVE.rows[-1][0] + 1000}n"


class Ngspice(CaptureTest):
    def simulate(self, analyses, *flags, is_text=False, spare_nodes=()):
        self.write("in.cir", f"{circuit(spare_nodes)}{analyses}\n.end\n")
        (self.folder / "out").unlink(missing_ok=True)
        subprocess.run(["ngspice", "-b", *flags, "in.cir"], cwd=self.folder, capture_output=True,
                       env={**os.environ, "SPICE_ASCIIRAWFILE": str(int(is_text))})
        return self.folder / "out"

    def control(self, *lines):
        return self.simulate("\n".join([".control", *lines, ".endc"]))

    def test_the_transient_is_found_among_other_plots(self):
        for is_text in (False, True):
            path = self.simulate(f".op\n.ac dec 2 1k 1meg\n.{TRAN}", "-r", "out", is_text=is_text)
            self.assertEqual(b"\nValues:" in path.read_bytes(), is_text)
            self.assertEqual(path.read_bytes().count(b"Plotname"), 3)
            self.assertIn("Reading a SPICE raw file", self.check(path, words=SENT))
            self.assertNotIn("i(", self.oledcosim("check", path, "--signals").stdout)

    def test_written_from_a_script(self):
        self.check(self.control(TRAN, f"write out {PINS}"), words=SENT)

    def test_a_second_transient_is_not_passed_in_silence(self):
        path = self.control("set appendwrite", TRAN, "write out", TRAN, "write out")
        self.assertEqual(self.faults(path), {"capture.truncated"})

    def test_wrdata(self):
        numbered = [f"--pin={name}=CH{i}" for i, name in enumerate(WAVE.names, 1)]
        for settings, flags in [([], numbered), (["set wr_singlescale"], numbered),
                                (["set wr_vecnames"], []),
                                (["set wr_vecnames", "set wr_singlescale"], [])]:
            with self.subTest(settings):
                self.check(self.control(*settings, TRAN, f"wrdata out {PINS}"), *flags, words=SENT)

    def test_named_nodes_are_found_among_many(self):
        path = self.simulate(f".{TRAN}", "-r", "out", spare_nodes=[f"a{i}" for i in range(80)])
        said = self.check(path, *(f"--pin={name}=v({name})" for name in WAVE.names), words=SENT)
        self.assertIn("Of the file's 90 voltages, 64 are read", said)
        self.assertIn("more voltages than these", self.refusal(path))

    def test_nodes_inside_subcircuits_give_way(self):
        path = self.simulate(f".{TRAN}", "-r", "out", spare_nodes=[f"x1.a{i}" for i in range(80)])
        self.check(path, words=SENT)

    def test_ac_is_refused(self):
        self.assertRegex(self.refusal(self.simulate(".ac dec 2 1k 1meg", "-r", "out")),
                         "AC Analysis.*transient")
