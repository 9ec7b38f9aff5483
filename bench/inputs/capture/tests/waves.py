"""Waveforms of known bytes, the files that tools would write for them, and a base for tests."""

import io
import zipfile

from harness import ProgramTest

# SSD1306: charge pump, horizontal addressing, then some pixels. The display stays off.
WORDS = [("C", 0x8D), ("C", 0x14), ("C", 0x20), ("C", 0x00), ("D", 0x5A), ("D", 0x01),
         ("D", 0xFE), ("C", 0x81), ("C", 0xC3)]


def commands(*values):
    return [("C", value) for value in values]


def data(*values):
    return [("D", value) for value in values]


class Wave:
    """Rows of (time in ns, levels by name). A level is 0, 1, a letter, or a string of bits."""

    def __init__(self, **levels):
        self.rows = [(0, levels)]

    def step(self, delay, **levels):
        time, before = self.rows[-1]
        if delay == 0:
            self.rows.pop()
        self.rows.append((time + delay, {**before, **levels}))
        return self

    @property
    def names(self):
        return list(self.rows[0][1])

    def mapped(self, change):
        wave = Wave()
        wave.rows = [(time, change(levels)) for time, levels in self.rows]
        return wave

    def renamed(self, **names):
        """A name of None drops the signal."""
        return self.mapped(lambda levels: {names.get(name, name): level for name, level
                                           in levels.items() if names.get(name, name)})

    def plus(self, *names, level=0):
        return self.mapped(lambda levels: {**dict.fromkeys(names, level), **levels})

    def split(self, pattern):
        """Replaces the bus d by eight wires."""
        def change(levels):
            bits = {pattern.format(7 - i): bit for i, bit in enumerate(levels["d"])}
            return {**{name: levels[name] for name in levels if name != "d"}, **bits}
        return self.mapped(change)

    def after(self, time):
        """What an analyser that is triggered at `time` would record."""
        wave = Wave(**[levels for at, levels in self.rows if at <= time][-1])
        wave.rows += [(at - time, levels) for at, levels in self.rows if at > time]
        return wave

    def samples(self, period):
        rows = iter(self.rows)
        levels, coming = None, next(rows)
        for index in range(int(self.rows[-1][0] / period) + 2):
            while coming and coming[0] <= index * period:
                levels, coming = coming[1], next(rows, None)
            yield levels

    def reset(self, width=5000):
        return self.step(1000, res=0).step(width, res=1).step(5000)

    def clock(self, bits, half=500):
        for bit in bits:
            self.step(half, sclk=0, sdin=bit).step(half, sclk=1)
        return self

    def send(self, words, half=500, gap=0, wires=4):
        self.step(half, cs=0)
        for kind, value in words:
            flag = int(kind == "D")
            self.step(gap)
            bits = [flag] * (wires == 3) + [int(bit) for bit in f"{value:08b}"]
            self.step(half, sclk=0, sdin=bits[0], dc=flag).step(half, sclk=1).clock(bits[1:], half)
        return self.step(half, cs=1).step(half)

    def transfer(self, address, values, acknowledge=0, high=1, stop=True, reads=False):
        self.step(1000, sda=high).step(1000, scl=high).step(2000, sda=0).step(1000, scl=0)
        for value in [address << 1 | reads, *values]:
            for bit in [high if bit == "1" else 0 for bit in f"{value:08b}"] + [acknowledge]:
                self.step(1000, sda=bit).step(1000, scl=high).step(2000, scl=0)
        if stop:
            self.step(1000, sda=0).step(1000, scl=high).step(1000, sda=high).step(2000)
        return self


def idle_spi():
    return Wave(cs=1, dc=0, res=1, sclk=1, sdin=0)


def spi(words=WORDS, **options):
    return idle_spi().reset().send(words, **options)


def parallel(bus, words=WORDS):
    strobe, other, active = ("e", "rw", 1) if bus == "6800" else ("wr", "rd", 0)
    wave = Wave(cs=1, dc=0, res=1, d="0" * 8, **{strobe: 1 - active, other: 1 - active}).reset()
    for kind, value in words:
        wave.step(250, cs=0, dc=int(kind == "D"), d=f"{value:08b}")
        wave.step(250, **{strobe: active}).step(250, **{strobe: 1 - active})
    return wave.step(250, cs=1).step(250)


def vcd(wave, timescale="1ns", ticks=1, bits=" [7:0]", spell=str, declarations="", codes=None):
    """Dots in a name are scopes. `spell` rewrites each value."""
    codes = codes or {name: chr(33 + i) for i, name in enumerate(wave.names)}
    lines = [f"$timescale {timescale} $end", "$scope module tb $end", declarations]
    for name, level in wave.rows[0][1].items():
        *scopes, leaf = name.split(".")
        width = len(str(level))
        lines += [f"$scope module {scope} $end" for scope in scopes]
        lines.append(f"$var wire {width} {codes[name]} {leaf}{bits * (width > 1)} $end")
        lines += ["$upscope $end"] * len(scopes)
    lines += ["$upscope $end", "$enddefinitions $end"]
    before = {}
    for time, levels in wave.rows:
        lines.append(f"#{round(time * ticks)}")
        for name, level in levels.items():
            if before.get(name) != level:
                value = spell(str(level))
                lines.append((f"b{value} " if len(str(level)) > 1 else value) + codes[name])
        before = levels
    return "\n".join(lines) + "\n"


def csv(wave, time=lambda ns: f"{ns / 1e9:.9f}", label="Time [s]", separator=",", cell=str):
    rows = [[label, *wave.names]] + [[time(at), *levels.values()] for at, levels in wave.rows]
    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def session_members(wave, period=250, rate="4 MHz", version=2, chunks=1):
    unit = (len(wave.names) + 7) // 8
    samples = b"".join(sum(int(level) << i for i, level in enumerate(levels.values()))
                       .to_bytes(unit, "little") for levels in wave.samples(period))
    keys = {"capturefile": "logic-1", "total probes": 32, "samplerate": rate, "unitsize": unit,
            **{f"probe{i + 1}": name for i, name in enumerate(wave.names)}}
    equals = " = " if version == 1 else "="
    members = {"version": str(version), "metadata": "[global]\n[device 1]\n" + "".join(
        f"{key}{equals}{value}\n" for key, value in keys.items() if value)}
    for i in range(chunks):
        part = samples[len(samples) * i // chunks:len(samples) * (i + 1) // chunks]
        members["logic-1" if version == 1 else f"logic-1-{i + 1}"] = part
    return members


def archive(members, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as file:
        for name in sorted(members):
            file.writestr(name, members[name])
    return out.getvalue()


def session(wave, **options):
    return archive(session_members(wave, **options))


def statements(path):
    lines = (line.split("#")[0].split() for line in path.read_text().splitlines())
    return [line for line in lines if line]


def words_in(path):
    """The words of a vector's cmd, data and fill lines, and its i2c lines as they stand."""
    words = []
    for keyword, *rest in statements(path):
        if keyword in ("cmd", "data"):
            words += [(keyword[0].upper(), int(value, 16)) for value in rest]
        elif keyword == "fill":
            words += data(int(rest[0], 16)) * int(rest[1])
        elif keyword == "i2c":
            words.append([int(value, 16) for value in rest if value != "nostop"])
    return words


class CaptureTest(ProgramTest):
    def arguments(self, content, *flags, bus="spi4", chip="ssd1306"):
        """Files have no ending, so that only the content can tell the format."""
        path = self.write("capture", content) if isinstance(content, (str, bytes)) else content
        return "check", path, "--chip", chip, "--bus", bus, *flags

    def check(self, content, *flags, words=WORDS, status=0, **options):
        """Asserts the words and that nothing is wrong, and returns what the program printed."""
        done = self.oledcosim(*self.arguments(content, *flags, **options), "--strict",
                              "--save", "saved.vec", status=status)
        self.assertEqual(words_in(self.folder / "saved.vec"), words)
        return done.stdout

    def findings(self, content, *flags, **options):
        run = self.report(*self.arguments(content, *flags, **options))
        return {finding["rule"]: finding for finding in reversed(run["findings"])}

    def faults(self, content, *flags, **options):
        return self.rules(*self.arguments(content, *flags, **options))

    def refusal(self, content, *flags, **options):
        return self.oledcosim(*self.arguments(content, *flags, **options), status=2).stderr
