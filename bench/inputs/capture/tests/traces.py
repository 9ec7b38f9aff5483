"""Waves as an oscilloscope would record them, from the exact response of each line."""

import math
import random

from waves import WORDS, CaptureTest, Wave

RISE = math.log(4)  # from 20% to 80%, in time constants
VDD = ("--vdd", "3.3V")


class Line:
    """Moves towards each new level with a time constant in ns. A float level is a voltage."""

    def __init__(self, rise=2, fall=None, low=0.0, high=3.3, ring=None):
        """`ring` is the period of a second-order step, whose envelope has that time constant."""
        self.rise, self.fall, self.low, self.high, self.ring = rise, fall or rise, low, high, ring

    def volts(self, level):
        return level if isinstance(level, float) else self.high if int(level) else self.low

    def after(self, start, goal, time):
        rate = 1 / (self.rise if goal > start else self.fall)
        left = math.exp(-time * rate)
        if self.ring:
            speed = 2 * math.pi / self.ring
            left *= math.cos(speed * time) + rate / speed * math.sin(speed * time)
        return goal + (start - goal) * left

    def samples(self, changes, times):
        coming = iter(changes)
        began, level = next(coming)
        start = goal = self.volts(level)
        change = next(coming, None)
        for time in times:
            while change and change[0] < time:
                if self.volts(change[1]) != goal:
                    start = self.after(start, goal, change[0] - began)
                    began, goal = change[0], self.volts(change[1])
                change = next(coming, None)
            yield self.after(start, goal, time - began)


def noisy(column, rms, memory, chance):
    """Each sample keeps the share `memory` of the last one's noise, as under a low bandwidth."""
    noise = 0
    for volts in column:
        noise = memory * noise + math.sqrt(1 - memory ** 2) * chance.gauss(0, rms)
        yield volts + noise


def scope(wave, period, line=Line(), noise=0.0, step=0.0, seed=1, memory=0.0, **lines):
    """A CSV with a sample every `period` ns. `step` is the converter's, in volts."""
    times = [(i + 0.37) * period for i in range(int(wave.rows[-1][0] / period) + 2)]
    chance = random.Random(seed)
    columns = []
    for name in wave.names:
        changes = [(at, levels[name]) for at, levels in wave.rows]
        column = lines.get(name, line).samples(changes, times)
        column = noisy(column, noise, memory, chance) if noise else column
        columns.append([round(volts / step) * step for volts in column] if step else column)
    row = "%.12f" + ",%.4f" * len(columns) + "\n"
    return ",".join(["Time [s]", *wave.names]) + "\n" + "".join(
        row % (i * period / 1e9, *volts) for i, volts in enumerate(zip(*columns)))


def i2c_transfer(wave, address, values, half=2000, acknowledge=0, hold=500):
    wave.step(3000, sda=0).step(2000, scl=0)
    for value in [address << 1, *values]:
        for bit in [*map(int, f"{value:08b}"), acknowledge]:
            wave.step(hold, sda=bit).step(half - hold, scl=1).step(half, scl=0)
    return wave.step(hold, sda=0).step(half - hold, scl=1).step(3000, sda=1).step(4000)


def payload(words):
    """Each word has a control byte of its own."""
    values = [byte for kind, value in words for byte in (0xC0 if kind == "D" else 0x80, value)]
    values[-2] &= 0x7F
    return values


def i2c(words=WORDS, idle=0, wave=None, **options):
    return i2c_transfer((wave or Wave(scl=1, sda=1)).step(idle), 0x3C, payload(words), **options)


def open_drain(rc, **options):
    return Line(rise=rc, **{"fall": 15, **options})


class AnalogTest(CaptureTest):
    def judged(self, content, *flags, words=len(WORDS), **options):
        """The run's report, with `faults` and `notes` by rule, and `ac` by symbol."""
        run = self.report(*self.arguments(content, *flags, **options))
        if words is not None:
            self.assertEqual(run["words"], words, run["findings"])
        findings = sorted(run["findings"], key=lambda finding: finding["severity"] == "error")
        run["faults"] = {f["rule"]: f["severity"] for f in findings if f["severity"] != "note"}
        run["notes"] = {f["rule"] for f in findings if f["severity"] == "note"}
        run["first"] = {f["rule"]: f for f in reversed(run["findings"])}
        run["ac"] = {margin["symbol"]: margin for margin in run["margins"]}
        return run

    def assertTime(self, margin, ns, within=0.02):
        self.assertAlmostEqual(margin["worst_ps"] / 1000, ns, delta=abs(ns) * within, msg=margin)
