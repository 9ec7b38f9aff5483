"""The same traffic in the form that each way in takes, and what a vector of it gives."""

import json
from random import Random
from typing import NamedTuple

from ac_stimulus import Waveform, bits_of
from harness import ProgramTest, vector

# The displays of player_tb.sv, in order: every bus, each on another chip.
PAIRS = [("ssd1322", "6800"), ("ssd1325", "8080"), ("ssd0323", "spi4"), ("ssd1327", "spi3"),
         ("ssd1306", "i2c")]
LEGAL_CYCLE = {"6800": 500, "8080": 500, "spi4": 400, "spi3": 200, "i2c": 4000}
SHORT_CYCLE = {"6800": 280, "8080": 280, "spi4": 240, "spi3": 80, "i2c": 2000}
PIXELS = list(Random(1).randbytes(48))


class Traffic(NamedTuple):
    chip: str
    bus: str
    cycle: int  # ns
    steps: list  # ("reset", 0), ("wait", ns), or "cmd", "data" or "read" with a list of bytes
    errors: set

    def clock(self):
        return f"{10**9 // self.cycle}Hz"

    def vector(self):
        lines = [f"clock {self.clock()}"]
        for verb, value in self.steps:
            lines.append("reset" if verb == "reset" else f"wait {value}ns" if verb == "wait" else
                         f"{verb} {bytes(value).hex(' ')}")
        return vector(self.chip, self.bus, "\n".join(lines))

    def script(self):
        """For the players of transactions: a verb, a number and that many bytes to a line."""
        return "".join(f"{verb} {value}\n" if isinstance(value, int) else
                       f"{verb} {len(value)} {bytes(value).hex(' ')}\n"
                       for verb, value in self.steps)

    def read_bytes(self):
        return [byte for verb, value in self.steps if verb == "read" for byte in value]


def traffic(chip, bus, is_faulty):
    """Draws before and after the display is on, inverts it, and reads back where the bus can."""
    is_parallel = bus in ("6800", "8080")
    write = [("cmd", [0x5C])] if chip == "ssd1322" else []
    steps = [("reset", 0), ("cmd", [0x8D, 0x14, 0x20, 0x00] if chip == "ssd1306" else [0xAE])]
    steps += write + [("data", PIXELS[:32]), ("cmd", [0xAF, 0xA7])]
    steps += write + [("data", PIXELS[32:])]
    if is_parallel:
        window = [("cmd", [0x15]), ("data" if write else "cmd", [0, 63])]
        steps += window + ([("cmd", [0x5D])] if write else []) + [("read", [0] + PIXELS[:4])]
    if chip == "ssd1306":  # scrolls a step every 2 frames, and the run ends midway between two
        steps += [("cmd", [0x26, 0, 0, 7, 7, 0, 0xFF, 0x2F]), ("wait", 46_000_000)]
    if is_faulty:
        return Traffic(chip, bus, SHORT_CYCLE[bus], steps + [("cmd", [0xF7])],
                       {"timing.tcycle", "command.undefined"})
    return Traffic(chip, bus, LEGAL_CYCLE[bus], steps, set())


class Host:
    """Traffic as pin changes, with no help from the product's bus master. `samples` maps a time to
    what D or SDA then holds; a byte in a tuple is one that D must not hold."""

    def __init__(self, sent):
        self.bus, self.cycle = sent.bus, sent.cycle
        self.wave = Waveform(**{"6800": {"cs": 1}, "8080": {"cs": 1, "rd": 1, "wr": 1},
                                "i2c": {"scl": 1, "sda": 1}}.get(sent.bus, {"cs": 1}))
        self.now = 300_000
        self.samples = {}
        for verb, value in sent.steps:
            if verb == "wait":
                self.now += value
            elif verb != "reset":  # a Waveform opens with one
                transfer = {"i2c": self.i2c, "spi4": self.spi, "spi3": self.spi}
                transfer.get(sent.bus, self.parallel)(verb, value)
        self.wave.set(self.now + 1000, res=1)

    def step(self, wait, **levels):
        self.wave.set(self.now, **levels)
        self.now += wait

    def spi(self, verb, values):
        is_data = int(verb == "data")
        self.step(500, cs=0, dc=is_data if self.bus == "spi4" else 0)
        for value in values:
            for bit in bits_of(is_data << 8 | value, 9 if self.bus == "spi3" else 8):
                self.step(self.cycle // 2, sclk=0, sdin=bit)
                self.step(self.cycle // 2, sclk=1)
        self.step(500)
        self.step(500, cs=1)

    def parallel(self, verb, values):
        is_read = verb == "read"
        strobe, active = ("e", 1) if self.bus == "6800" else ("rd" if is_read else "wr", 0)
        self.step(500, cs=0, dc=int(verb != "cmd"), released=int(is_read),
                  **({"rw": int(is_read)} if self.bus == "6800" else {}))
        for value in values:
            if is_read:  # tACC, tDHR and tOH, and the players' pull-ups
                self.samples |= {self.now + 139: (value,), self.now + 140: value,
                                 self.now + 180: value, self.now + 181: (value,),
                                 self.now + 231: 0xFF}
            self.step(160, d=0 if is_read else value, **{strobe: active})
            self.step(self.cycle - 160, **{strobe: 1 - active})
        self.step(500, cs=1)

    def i2c(self, verb, values):
        quarter = self.cycle // 4
        self.step(1000, sda=0)
        for value in [0x78, 0x40 if verb == "data" else 0] + values:
            for index, bit in enumerate(bits_of(value << 1 | 1, 9)):
                self.step(quarter, scl=0)
                self.step(quarter, sda=bit)
                self.samples[self.now + quarter] = 0 if index == 8 else bit
                self.step(2 * quarter, scl=1)
        self.step(quarter, scl=0)
        self.step(quarter, sda=0)
        self.step(1000, scl=1)
        self.step(2000, sda=1)

    def edges(self):
        """(time, pins, whether to sample), with several lines to an instant in random order."""
        lines = [(time, word, 0) for time, word in self.wave.words(Random(2))]
        return sorted(lines + [(time, 0, 1) for time in self.samples], key=lambda line: line[0])


class SameTraffic(ProgramTest):
    def summary(self, name):
        """The frame and the rules that a run left in NAME.pgm and NAME.json."""
        (run,) = json.loads((self.folder / f"{name}.json").read_text())["runs"]
        rules = {(finding["rule"], finding["severity"]) for finding in run["findings"]}
        return run["verdict"], rules, (self.folder / f"{name}.pgm").read_bytes()

    def reference(self, sent):
        self.oledcosim("run", self.write("sent.vec", sent.vector()), "--frame", "vector.pgm",
                       "--json", "vector.json", status=1 if sent.errors else 0)
        _, rules, frame = summary = self.summary("vector")
        self.assertEqual({rule for rule, severity in rules if severity == "error"}, sent.errors)
        self.assertGreater(len(set(frame[20:])), 1)
        return summary

    def each_traffic(self):
        return [traffic(*pair, is_faulty) for pair in PAIRS for is_faulty in (False, True)]

    def assert_samples(self, host, printed):
        """`printed` is the text of each sample, in order."""
        for (time, expected), text in zip(sorted(host.samples.items()), printed, strict=True):
            value = int(text, 2) if set(text) <= set("01") else None
            if isinstance(expected, tuple):
                self.assertNotIn(value, expected, f"{host.bus} at {time} ns")
            else:
                self.assertEqual(value, expected, f"{host.bus} at {time} ns")

    def assert_transactions_agree(self, program, *arguments):
        for sent in self.each_traffic():
            with self.subTest(chip=sent.chip, errors=sent.errors):
                done = self.oledcosim(*arguments, sent.chip, sent.bus, f"clock={sent.clock()}",
                                      "frame=way.pgm", "json=way.json", input=sent.script(),
                                      program=program, status=1 if sent.errors else 0)
                self.assertEqual(self.summary("way"), self.reference(sent))
                self.assertEqual([int(line.split()[1]) for line in done.stdout.splitlines()
                                  if line.startswith("read ")], sent.read_bytes())
