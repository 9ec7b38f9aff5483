"""Rise, fall and setup times against ngspice's own measurements of its circuit."""

import re
import subprocess

from traces import VDD, AnalogTest, i2c
from waves import commands, idle_spi

WORDS = commands(0x8D, 0x14)


def source(wave, name, volts):
    """A piecewise-linear source with edges of 1 ns."""
    points, before = [], wave.rows[0][1][name]
    for at, levels in wave.rows:
        if levels[name] != before:
            points += [f"{at}n {volts[before]}", f"{at + 1}n {volts[levels[name]]}"]
        before = levels[name]
    return f"V{name} {name}_in 0 PWL(0 {volts[wave.rows[0][1][name]]} {' '.join(points)})"


def between(name, first, second):
    """Each of the two is a node, a voltage and which of its crossings."""
    return (f"meas tran {name} trig v({first[0]}) val={first[1]} {first[2]} "
            f"targ v({second[0]}) val={second[1]} {second[2]}")


class Ngspice(AnalogTest):
    def simulate(self, wave, circuit, step, measurements):
        nodes = " ".join(f"v({name})" for name in wave.names)
        self.write("bus.cir", "\n".join(
            ["bus", *circuit, ".control", f"tran {step}n {wave.rows[-1][0]}n", *measurements,
             f"write bus.raw {nodes}", "quit", ".endc", ".end", ""]))
        printed = subprocess.run(["ngspice", "-b", "bus.cir"], cwd=self.folder, text=True,
                                 capture_output=True, check=True).stdout
        return {name: 1e9 * float(value)
                for name, value in re.findall(r"^(\w+) += +(\S+) +targ", printed, re.MULTILINE)}

    def test_i2c(self):
        wave = i2c(WORDS, half=5000)
        for ohms, farads, is_slow in (("4.7k", "100p", True), ("2.2k", "68p", False)):
            circuit = ["Vdd rail 0 3.3", ".model driver sw vt=0.5 ron=150 roff=1e9"]
            for name in wave.names:
                circuit += [source(wave, name, (1, 0)), f"R{name} rail {name} {ohms}",
                            f"C{name} {name} 0 {farads}", f"S{name} {name} 0 {name}_in 0 driver"]
            theirs = self.simulate(wave, circuit, 10, [
                between("rise", ("scl", 0.66, "rise=2"), ("scl", 2.64, "rise=2")),
                between("fall", ("scl", 2.64, "fall=2"), ("scl", 0.66, "fall=2"))])
            run = self.judged(self.folder / "bus.raw", *VDD, bus="i2c", words=2)
            self.assertTime(run["ac"]["tR"], theirs["rise"], within=0.05)
            self.assertTime(run["ac"]["tF"], theirs["fall"], within=0.05)
            self.assertEqual(run["faults"], {"timing.tR": "warning"} if is_slow else {})
            self.write("bus.vec", "oledvec 1\nchip ssd1306\nbus i2c\ncmd E3\n")
            margins = self.report("run", "bus.vec", "--pull-up", ohms, "--bus-capacitance",
                                  farads + "F")["margins"]
            self.assertTime(next(m for m in margins if m["symbol"] == "tR"), theirs["rise"], 0.05)

    def test_spi_at_its_fastest(self):
        wave = idle_spi().send(WORDS, half=50).renamed(res=None)
        circuit = []
        for name in wave.names:
            circuit += [source(wave, name, (0, 3.3)), f"R{name} {name}_in {name}_wire 150",
                        f"L{name} {name}_wire {name} 150n", f"C{name} {name} 0 40p"]
        theirs = self.simulate(wave, circuit, 1, [
            between("rise", ("sclk", 0.66, "rise=2"), ("sclk", 2.64, "rise=2")),
            between("setup", ("sdin", 2.64, "rise=1"), ("sclk", 0.66, "rise=1"))])
        run = self.judged(self.folder / "bus.raw", *VDD, words=2)
        self.assertEqual(run["faults"], {})
        self.assertTime(run["ac"]["tR"], theirs["rise"], within=0.05)
        self.assertTime(run["ac"]["tDSW"], theirs["setup"], within=0.05)
