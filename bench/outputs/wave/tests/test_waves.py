"""Waveforms, as sigrok-cli, GTKWave's fst2vcd and `oledcosim check` read them."""

import re
import subprocess
from collections import defaultdict

from harness import BUSES, ProgramTest, vector

COMMANDS, DATA = [0x81, 0xA5, 0x20, 0x00], [0x00, 0xFF, 0x5A, 0x81]
TRAFFIC = f"reset\ncmd {bytes(COMMANDS).hex(' ')}\ndata {bytes(DATA).hex(' ')}"
BREACHES = {"6800": "tDSW 39ns", "8080": "tPWLW 59ns", "spi4": "tAS 14ns", "spi3": "tCSS 19ns",
            "i2c": "tHSTART 599ns"}


def read_vcd(text):
    """Each signal's (time, value) pairs, by its name below the top scope."""
    header, body = text.split("$enddefinitions $end")
    scopes, names = [], {}
    for keyword, *words in (part.split() for part in header.split("$end") if part.strip()):
        if keyword == "$scope":
            scopes.append(words[1])
        elif keyword == "$upscope":
            scopes.pop()
        elif keyword == "$var":
            names[words[2]] = ".".join([*scopes[1:], "".join(words[3:]).replace("[7:0]", "")])
    changes, time = defaultdict(dict), 0
    for line in body.splitlines():
        if line.startswith("#"):
            time = int(line[1:])
        elif line and not line.startswith("$"):
            value, code = line.split() if line[0] in "brs" else (line[0], line[1:])
            if re.fullmatch(r"r\d+|b?[01]+", value):
                value = int(value[1:]) if value[0] == "r" else int(value.lstrip("b"), 2)
            changes[names[code]][time] = value
    return {name: list(pairs.items()) for name, pairs in changes.items()}


def value_at(changes, time):
    return [value for when, value in changes if when <= time][-1]


class Waves(ProgramTest):
    def wave(self, bus, body, name="w.vcd", *arguments, status=0):
        source = self.write("v.vec", vector("ssd1306", bus, body))
        self.run_report = self.report("run", source, "--wave", name, *arguments, status=status)
        return self.folder / name

    def tool(self, *command):
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return done.stdout

    def sigrok(self, path, decoder, rows):
        lines = self.tool("sigrok-cli", "-i", path, "-I", "vcd:downsample=1000", "-P", decoder,
                          "-A", rows)
        return [line.split(": ", 1)[1] for line in lines.splitlines()]

    def test_sigrok_decodes_both_spi_buses(self):
        for bus, size, flag in (("spi4", 8, 0), ("spi3", 9, 0x100)):
            words = self.sigrok(self.wave(bus, TRAFFIC),
                                f"spi:clk=sclk:mosi=sdin:cs=cs:wordsize={size}", "spi=mosi-data")
            self.assertEqual([int(word, 16) for word in words],
                             COMMANDS + [flag | byte for byte in DATA])

    def test_sigrok_decodes_i2c_with_the_chips_acknowledges(self):
        def transfer(address, payload, answer):
            names = [f"Address write: {address}"] + [f"Data write: {byte:02X}" for byte in payload]
            return ["Start", "Write", *(line for name in names for line in (name, answer)), "Stop"]
        lines = self.sigrok(self.wave("i2c", TRAFFIC + "\ni2c 50"), "i2c:scl=scl:sda=sda",
                            "i2c=start:stop:ack:nack:address-write:data-write")
        self.assertEqual(lines, transfer("3C", [0x00] + COMMANDS, "ACK") +
                         transfer("3C", [0x40] + DATA, "ACK") + transfer("50", [], "NACK"))

    def test_words_registers_and_findings(self):
        for engine in ("ref", "lockstep"):
            path = self.wave("8080", TRAFFIC + "\ncmd FF", "w.vcd", "--engine", engine, status=1)
            signals = read_vcd(path.read_text())
            times = [time for time, _ in signals["decoded.toggle"][1:]]
            self.assertEqual([value_at(signals["decoded.byte"], time) for time in times],
                             COMMANDS + DATA + [0xFF])
            self.assertEqual([value_at(signals["decoded.is_data"], time) for time in times],
                             [0] * 4 + [1] * 4 + [0])
            model = "ref" if engine == "ref" else "rtl"
            self.assertEqual(signals[f"{model}.contrast"], [(0, 0x7F), (times[1], 0xA5)])
            self.assertEqual([value for _, value in signals[f"{model}.column"]], [0, 1, 2, 3, 4])
            self.assertEqual(signals["findings.errors"], [(0, 0), (times[-1], 1)])

    def test_read_data_is_unknown_outside_the_datasheets_window(self):
        signals = read_vcd(self.wave("8080", "reset\nstatus 40\nwait 1us").read_text())
        (fell, _), (rose, _) = signals["rd"][1:]
        unknown = "bxxxxxxxx"
        self.assertEqual([change for change in signals["d"] if change[0] >= fell][:3],
                         [(fell, unknown), (fell + 140_000, 0x40), (rose + 20_000, unknown)])
        self.assertEqual(signals["d"][-1][0], rose + 70_000)

    def test_fst_holds_what_vcd_does_and_names_too(self):
        body = TRAFFIC + "\nread xx\ncmd FF"
        vcd = read_vcd(self.wave("6800", body, status=1).read_text())
        fst = read_vcd(self.tool("fst2vcd", self.wave("6800", body, "w.fst", status=1)))
        self.assertIn("scommand.undefined", [value for _, value in fst.pop("findings.rule")])
        self.assertIn("scontrast", [value for _, value in fst.pop("decoded.meaning")])
        self.assertEqual(fst, vcd)

    def test_fst_of_several_blocks(self):
        path = self.wave("spi4", "reset\nfill 55 50000", "w.fst", "--engine", "ref")
        run = self.report("check", path, "--chip", "ssd1306", "--bus", "spi4", "--engine", "ref")
        self.assertEqual((run["words"], run["verdict"]), (50000, "pass"))

    def test_check_reads_our_waves_back(self):
        def essence(run):
            return run["words"], [(finding["rule"], finding["severity"], finding["count"],
                                   finding["time_ps"]) for finding in run["findings"]
                                  if finding["severity"] != "note"]
        for bus in BUSES["ssd1306"]:
            reads = "cmd 21 00 7F\nread xx 00 FF\nstatus 40\ndata 12" if bus[0].isdigit() else ""
            body = (f"reset 1us\nwait 1us\n{TRAFFIC}\n{reads}\ncmd FF\n"
                    f"timing {BREACHES[bus]}\ndata A5 5A")
            for name in ("w.vcd", "w.fst"):
                with self.subTest(bus=bus, name=name):
                    path = self.wave(bus, body, name, status=1)
                    again = self.report("check", path, "--chip", "ssd1306", "--bus", bus)
                    self.assertEqual(essence(again), essence(self.run_report))

    def test_a_vector_with_no_traffic_gives_a_whole_file(self):
        self.assertEqual(read_vcd(self.wave("spi4", "").read_text())["cs"], [(0, 1)])
        self.assertEqual(read_vcd(self.tool("fst2vcd", self.wave("spi4", "", "w.fst")))["cs"],
                         [(0, 1)])
