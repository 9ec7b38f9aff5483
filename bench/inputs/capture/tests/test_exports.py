"""Files that count steps of time, and the exports of ILAs, WaveForms, Logic 1 and Wokwi."""

import re
import subprocess

from waves import WORDS, CaptureTest, csv, parallel, session, spi, vcd


def short_reset():
    return spi().reset(2000)


def packed(levels):
    return sum(level << i for i, level in enumerate(levels.values()))


def pins(pattern):
    return [f"--pin={name}={pattern.format(i)}" for i, name in enumerate(spi().names)]


def ila_vcd(wave, windows=""):
    """At 4 MHz."""
    markers = "$var reg 1 T _TRIGGER $end $var reg 1 W _WINDOW $end $var reg 1 G _GAP $end"
    text = vcd(wave, "1ps", 1 / 250, declarations=markers).replace("#0\n", "#0\n1T\n1W\n0G\n")
    return "$version\n\tVivado v2019.2 (64-bit)\n$end\n" + text + windows


def ila_csv(wave, radix="HEX", spell="{:02x}".format, window=1 << 20, width=8):
    """At 4 MHz. The bus d is in `radix`."""
    labels = [f"top/oled_{name}" + f"[{width - 1}:0]" * (name == "d") for name in wave.names]
    rows = [["Sample in Buffer", "Sample in Window", "TRIGGER", *labels]]
    if radix:
        rows.append(["Radix - UNSIGNED", "UNSIGNED", "UNSIGNED",
                     *(radix if name == "d" else "HEX" for name in wave.names)])
    for i, levels in enumerate(wave.samples(250)):
        rows.append([i, i % window, int(i == 0), *(spell(int(level, 2)) if name == "d" else level
                                                   for name, level in levels.items())])
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def waveforms(wave, kind, labels, cells, separator=","):
    rows = [["Time (s)", *labels]] + [[f"{i * 250e-9 - 1e-5:.9g}", *map(str, cells(levels))]
                                      for i, levels in enumerate(wave.samples(250))]
    return (f"#Digilent WaveForms Logic Analyzer {kind}\n#Device Name: Discovery3\n"
            f"#Date Time: 2025-03-05 15:48:44.807.213.070\n#Sample rate: 4e+06Hz\n"
            f"#Samples: {len(rows) - 1}\n\n" + "".join(separator.join(row) + "\n" for row in rows))


class TimedTest(CaptureTest):
    def assert_reads(self, content, *flags):
        """The words and the times of short_reset()."""
        found = self.findings(content, *flags)["timing.tRES"]
        self.assertEqual(found["time_ps"], short_reset().rows[-2][0] * 1000)
        return self.check(content, *flags, status=1)


class TimeUnit(TimedTest):
    def test_vcd_and_fst(self):
        self.write("in.vcd", vcd(short_reset(), "1ps", 1 / 500))
        subprocess.run(["vcd2fst", "in.vcd", "in.fst"], cwd=self.folder, check=True,
                       capture_output=True)
        for name in ("in.vcd", "in.fst"):
            self.assertIn("exact", self.assert_reads(self.folder / name, "--time-unit", "500ns"))

    def test_migen(self):
        """It writes no timescale, scope or $enddefinitions, and may write fractions."""
        text = vcd(short_reset()).replace("$enddefinitions", "$dumpvars\n")
        text = re.sub(r"\$(timescale|scope|upscope).*", "", text)
        self.assertIn("--time-unit", self.refusal(text))
        self.assert_reads(text, "--time-unit", "1ns")
        fractions = re.sub(r"#(\d\d+)", lambda time: f"#{int(time[1]) / 1000}", text)
        self.assert_reads(fractions, "--time-unit", "1us")
        self.assertIn("backwards", self.refusal(text + "#900000.5\n#900000.25\n1!\n",
                                                "--time-unit", "1ns"))

    def test_csv(self):
        for label in ("Sample", "time"):
            text = csv(short_reset(), lambda ns: str(ns // 250), label)
            self.assertIn("--time-unit", self.refusal(text))
            self.assertIn("every 250 ns", self.assert_reads(text, "--time-unit", "250ns"))

    def test_where_it_has_no_meaning(self):
        for content in (csv(spi()), session(spi())):
            self.assertIn("does not count steps", self.refusal(content, "--time-unit", "1ns"))
        for unit in ("0ns", "10", "-1ns"):
            self.assertIn("--time-unit: ", self.refusal(vcd(spi()), f"--time-unit={unit}"))


class Ila(TimedTest):
    def test_it_is_sampled(self):
        for content in (ila_vcd(short_reset()), ila_csv(short_reset())):
            for flags in (["--time-unit", "250ns"], ["--sample-rate", "4MHz"]):
                self.assertIn("sampled every 250 ns", self.assert_reads(content, *flags))

    def test_quoted_cells(self):
        self.assert_reads(re.sub(r"[^,\n]+", r'"\g<0>"', ila_csv(short_reset())),
                          "--time-unit=250ns")

    def test_it_asks_for_its_clock(self):
        self.assertIn("--time-unit", self.refusal(ila_csv(spi())))
        self.assertIn("with --time-unit", self.check(ila_vcd(spi()), status=None))

    def test_markers_are_no_pins(self):
        listed = self.oledcosim("check", self.write("a", ila_vcd(spi())), "--signals").stdout
        self.assertEqual(listed.count("(not logic)"), 3)
        listed = self.oledcosim("check", self.write("a", ila_csv(spi())), "--signals",
                                "--time-unit=1ns").stdout
        self.assertEqual(listed.split(), [f"top/oled_{name}" for name in spi().names])

    def test_radices(self):
        for radix, spell in [("HEX", "{:02x}".format), ("BINARY", "{:08b}".format),
                             ("OCTAL", "{:o}".format), ("UNSIGNED", str),
                             ("SIGNED", lambda value: value - 256 * (value > 127)),
                             (None, "{:02x}".format), (None, "{:08b}".format)]:
            with self.subTest(radix):
                said = self.check(ila_csv(parallel("8080"), radix, spell), "--time-unit=250ns",
                                  bus="8080")
                self.assertEqual("no Radix row" in said, radix is None)

    def test_wide_probes(self):
        for radix, spell in [("HEX", "{:x}".format), ("OCTAL", "{:o}".format), ("UNSIGNED", str),
                             ("SIGNED", lambda value: value - (value >> 99 << 100))]:
            text = ila_csv(parallel("8080"), radix, width=100,
                           spell=lambda value: spell(1 << 99 | value << 60 | 12345 * (value & 1)))
            self.check(text, "--time-unit=250ns", "--pin=d=oled_d[67:60]", bus="8080")

    def test_ascii(self):
        words = [("D", ord(character)) for character in 'a,"z']
        wave = parallel("8080", words)
        text = ila_csv(wave, "ASCII", lambda value: f'"{chr(value or 48)}"')
        self.check(text, "--time-unit=250ns", bus="8080", words=words, status=None)
        self.assertRegex(self.refusal(text.replace('"z"', '""'), "--time-unit=1us", bus="8080"),
                         r"capture:\d+: .*export the probe in HEX")

    def test_bad_cells(self):
        for text, cause in [(ila_csv(parallel("8080"), "OCTAL"), "not a number in base 8"),
                            (ila_csv(parallel("8080"), "REAL"), "whose radix shows")]:
            self.assertRegex(self.refusal(text, "--time-unit=1us", bus="8080"), cause)

    def test_only_the_first_window_is_checked(self):
        end = spi().rows[-1][0] // 250
        twice = spi().send(WORDS)
        for content in (ila_vcd(twice).replace(f"#{end}\n", f"#{end}\n0W\n"),
                        ila_csv(twice, window=end)):
            run = self.report(*self.arguments(content, "--time-unit=250ns"))
            self.assertEqual(run["words"], len(WORDS))
            self.assertIn("ILA's windows", str(run["findings"]))


class Analysers(TimedTest):
    def test_waveforms(self):
        wave = short_reset()
        for separator in ",\t":
            text = waveforms(wave, "Acquisition", wave.names, dict.values, separator)
            self.assertIn("sampled every 250 ns.", self.assert_reads(text))
        raw = waveforms(wave, "Raw Data", ["Data"], lambda levels: [packed(levels) << 12 | 2])
        self.assert_reads(raw, *[f"--pin={name}=DIO {12 + i}" for i, name in enumerate(wave.names)])

    def test_waveforms_buses(self):
        wave = parallel("8080")
        for label, form in [("Data", "h{:02X}"), ("Data", "b{:08b}"), ("Data[7:0]", "{}")]:
            text = waveforms(wave, "Acquisition", [label if n == "d" else n for n in wave.names],
                             lambda levels: [form.format(int(level, 2)) if name == "d" else level
                                             for name, level in levels.items()])
            self.check(text, bus="8080")

    def test_a_bus_of_unknown_radix_is_refused(self):
        wave = parallel("8080").renamed(d="d[7:0]")
        self.assertIn("whose radix shows", self.refusal(csv(wave), bus="8080"))

    def test_channels_packed_into_a_number(self):
        for radix, form in [("Hex", "{:X}"), ("Hex", "0x{:04X}"), ("Dec", "{}"), ("Bin", "{:b}"),
                            ("Bin", "0b {:019_b}")]:
            with self.subTest(form):
                wave = short_reset().mapped(lambda levels: {
                    f"Data[{radix}]": form.format(packed(levels) | 0xB000).replace("_", " ")})
                text = csv(wave, lambda ns: f"{ns / 1e9:.15f}", "Time[s]", ", ")
                self.assert_reads(text, *pins("Channel {}"))
        self.assertIn("may be truncated", self.check(text[:-1], *pins("Channel {}"), status=1))

    def test_a_time_label_in_another_language(self):
        self.assert_reads(csv(short_reset(), label="时间[s]", separator=", ").encode("gb2312"))


class Wokwi(CaptureTest):
    def test_data_leads_the_clock_and_no_time_is_judged(self):
        wave = spi([]).step(5, cs=0, sclk=0)
        for kind, value in WORDS:
            for bit in f"{value:08b}":
                wave.step(5, sdin=int(bit), sclk=1, dc=int(kind == "D")).step(5, sclk=0)
        text = vcd(wave.step(5, cs=1))
        self.check("$version Generated by Wokwi.com $end\n" + text)
        self.assertIn("timing.tcycle", self.faults(text))
