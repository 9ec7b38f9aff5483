"""Our FST reader and writer against GTKWave's, on files that reach the format's rarer paths."""

import random
import subprocess

from harness import ProgramTest, vector

SPI = ("--chip", "ssd1306", "--bus", "spi4", "--engine", "ref")


class Fst(ProgramTest):
    def gtkwave(self, *command):
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def record(self, name, size):
        """Pixels that repeat only from afar."""
        noise = random.Random(1).randbytes(3000)
        lines = [f"data {noise.hex(' ')}"] * (size // len(noise))
        self.write("v.vec", vector("ssd1306", "spi4", "\n".join(["reset", *lines])))
        self.oledcosim("run", "v.vec", "--engine", "ref", "--wave", name)

    def traffic_in(self, name, *arguments):
        run = self.report("check", name, *SPI, "--save", "saved.vec", *arguments)
        return run["words"], run["duration_ps"], (self.folder / "saved.vec").read_text()

    def test_long_chains_in_every_packing(self):
        self.record("w.vcd", 18000)
        expected = self.traffic_in("w.vcd")
        self.assertEqual(expected[0], 18000)
        for packing in "--fourpack", "--fastpack", "--zlibpack", "--compress":
            self.gtkwave("vcd2fst", packing, "w.vcd", "w.fst")
            self.assertTrue(self.traffic_in("w.fst") == expected, packing)

    def test_gtkwave_reads_several_of_our_blocks(self):
        self.record("w.fst", 51000)
        self.gtkwave("fst2vcd", "-o", "w.vcd", "w.fst")
        self.record("direct.vcd", 51000)
        self.assertTrue(self.traffic_in("w.vcd") == self.traffic_in("direct.vcd"))

    def test_blocks_in_which_no_pin_changes(self):
        self.write("v.vec", vector("ssd1306", "spi4", "reset\nfill 55 120000\nreset\nwait 1ms"))
        pins = ["--pin=sclk=res", "--pin=sdin=0", "--pin=cs=0", "--pin=dc=0", "--pin=res=1"]
        runs = []
        for name in "w.vcd", "w.fst":
            self.oledcosim("run", "v.vec", "--engine", "ref", "--wave", name)
            self.oledcosim("check", name, *SPI, *pins, "--wave", "seen.vcd", status=None)
            runs.append((self.folder / "seen.vcd").read_text())
        blocks = int.from_bytes((self.folder / "w.fst").read_bytes()[65:73], "big")
        self.assertGreaterEqual(blocks, 3)
        self.assertGreaterEqual(runs[0].count("\n#"), 5)
        self.assertEqual(runs[1], runs[0])

    def test_signals_that_share_a_chain_among_megabytes_of_names(self):
        self.record("w.vcd", 3000)
        expected = self.traffic_in("w.vcd")
        lines = (self.folder / "w.vcd").read_text().splitlines()
        code = next(line.split()[3] for line in lines if " sclk " in line)
        last = lines.index("$enddefinitions $end")
        lines[last:last] = [*(f"$var wire 1 idle{i} {'n' * 200}{i} $end" for i in range(22000)),
                            "$var wire 1 twin1 twin1 $end", "$var wire 1 twin2 twin2 $end"]
        self.write("w.vcd", "".join(
            f"{line}\n{line[0]}twin1\n{line[0]}twin2\n" if line in (f"0{code}", f"1{code}")
            else f"{line}\n" for line in lines))
        self.gtkwave("vcd2fst", "w.vcd", "w.fst")
        for twin in "twin1", "twin2":
            self.assertTrue(self.traffic_in("w.fst", "--pin", f"sclk={twin}") == expected, twin)
