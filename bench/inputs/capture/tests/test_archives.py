"""The formats that are read out of order: sigrok sessions and FST."""

import gzip
import struct
import subprocess
import zipfile

from waves import CaptureTest, archive, parallel, session, session_members, spi, vcd


class ArchiveTest(CaptureTest):
    def assert_reads_from_pipe(self, content):
        self.write("piped", content)
        with subprocess.Popen(["cat", "piped"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
            done = self.oledcosim("check", "-", "--chip", "ssd1306", "--bus", "spi4", "--trace",
                                  stdin=cat.stdout)
        self.assertIn("contrast", done.stdout)


def claiming(content, name, size):
    """The ZIP with another unpacked size for the member, in its directory."""
    entry = content.rindex(name.encode()) - 46
    return content[:entry + 24] + struct.pack("<I", size) + content[entry + 28:]


class Sigrok(ArchiveTest):
    def test_versions_and_chunks(self):
        self.check(session(spi(), version=1))
        self.check(session(spi(), chunks=13))
        self.check(archive(session_members(spi()), zipfile.ZIP_STORED))
        self.check(session(parallel("8080").split("D{}"), period=50, rate="20 MHz", chunks=7),
                   bus="8080")

    def test_pipe(self):
        self.assert_reads_from_pipe(session(spi()))

    def test_rates(self):
        for rate in ("4 MHz", "4MHz", "4000 kHz", "0.004 GHz", "4 mHz", "4000000"):
            self.assertIn("every 250 ns", self.check(session(spi(), rate=rate)))
        self.assertIn("--sample-rate", self.refusal(session(spi(), rate=None)))
        self.check(session(spi(), rate=None), "--sample-rate", "4MHz")

    def test_a_missing_chunk_truncates(self):
        members = session_members(spi(), chunks=9)
        for name in ("logic-1-8", "logic-1-7"):
            del members[name]
            self.assertIn("capture.truncated", self.faults(archive(members)))

    def test_damage(self):
        members = session_members(spi())
        stored = archive(members, zipfile.ZIP_STORED)
        for content, cause in [
            (stored[:300], "byte 300: .*truncated|directory cannot be read"),
            (stored[:60] + b"\xAA" + stored[61:], "logic-1-1, byte \\d+: \\w"),
            (archive({**members, "version": "3"}), "only 1 and 2"),
            (archive({"sheet.xml": ""}), "not a sigrok session"),
            (archive({**members, "metadata": "[device 1]\nprobe1=V\n"}), "no logic channels"),
            (archive({**members, "metadata": "[device 1]\nunitsize=0\n"}), "metadata:2: unitsize"),
            (archive({**members, "metadata": " " * (2 << 20)}), "limit"),
        ]:
            with self.subTest(cause):
                self.assertRegex(self.refusal(content), cause)

    def test_endless_unpacking(self):
        huge = session(spi(), chunks=2)
        for name in ("logic-1-1", "logic-1-2"):
            huge = claiming(huge, name, 3 << 30)
        self.assertIn("limit of 4 GiB", self.refusal(huge))
        understated = archive({**session_members(spi()), "logic-1-1": bytes(1 << 20)})
        self.assertIn("unpacks past", self.refusal(claiming(understated, "logic-1-1", 100)))


def wrapped(packed, size):
    """An FST that is gzipped as a whole, and states that size."""
    return struct.pack(">BQQ", 254, len(packed) + 16, size) + packed


class Fst(ArchiveTest):
    def fst(self, text, *flags):
        self.write("in.vcd", text)
        subprocess.run(["vcd2fst", *flags, "in.vcd", "out.fst"], cwd=self.folder, check=True,
                       capture_output=True)
        return (self.folder / "out.fst").read_bytes()

    def test_packings(self):
        for flags in ([], ["--fastpack"], ["--zlibpack"], ["--compress"]):
            self.check(self.fst(vcd(parallel("6800")), *flags), bus="6800")

    def test_times(self):
        wave = spi().reset(2000)
        found = self.findings(self.fst(vcd(wave, "10fs", 1e5)))["timing.tRES"]
        self.assertEqual(found["time_ps"], wave.rows[-2][0] * 1000)

    def test_pipe(self):
        self.assert_reads_from_pipe(self.fst(vcd(spi())))

    def test_gzip(self):
        for flags in ([], ["--compress"]):
            self.check(gzip.compress(self.fst(vcd(spi()), *flags)))

    def test_dumpoff(self):
        wave = spi()
        end = wave.rows[-1][0]
        text = vcd(wave) + f"#{end + 10}\n$dumpoff\nx!\nx$\n$end\n#{end + 900}\n1#\n"
        self.check(self.fst(text))
        self.assertIn("890 ns", self.findings(self.fst(text))["capture.truncated"]["message"])

    def test_truncated(self):
        self.assertIn("truncated", self.refusal(self.fst(vcd(spi()))[:400]))

    def test_a_block_that_leads_back_to_itself(self):
        sound = self.fst(vcd(spi()))
        for length in (-1, 0, -331):
            stuck = sound[:330] + struct.pack(">Bq", 99, length) + sound[339:]
            self.assertIn("byte 330: its closing tables are missing", self.refusal(stuck))

    def test_endless_unpacking(self):
        sound = self.fst(vcd(spi()))
        packed = gzip.compress(sound)
        self.check(wrapped(packed, len(sound)))
        bomb = packed + gzip.compress(bytes(1 << 24)) * 64
        self.assertIn(f"past the {len(sound)} bytes", self.refusal(wrapped(bomb, len(sound))))
        self.assertIn("limit of 16 GiB", self.refusal(wrapped(bomb, (16 << 30) + 1)))
        self.assertIn("gzip data is truncated", self.refusal(wrapped(packed[:-9], len(sound))))

    def test_a_timescale_out_of_range(self):
        content = bytearray(self.fst(vcd(spi())))
        content[73] = 3
        self.assertIn("timescale is not between", self.refusal(bytes(content)))
        self.check(bytes(content), "--time-unit", "1ns")

    def test_damage_never_crashes_the_program(self):
        sound = self.fst(vcd(spi()))
        causes = ""
        for place in range(330, len(sound), 9):
            content = bytearray(sound)
            content[place] ^= 0xFF
            done = self.oledcosim(*self.arguments(bytes(content), "--engine", "ref"), status=None)
            self.assertIn(done.returncode, (0, 1, 2))
            self.assertEqual(done.returncode == 2, "capture: " in done.stderr)
            causes += done.stderr
        self.assertIn("is damaged", causes)
