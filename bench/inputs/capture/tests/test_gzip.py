"""Captures of any format inside gzip."""

import gzip
import subprocess
import zlib

from harness import vector
from waves import WORDS, CaptureTest, csv, session, spi, vcd


def packed(content, level=6):
    return gzip.compress(content.encode() if isinstance(content, str) else content, level)


def cut_after(text):
    """Gzip data that unpacks to `text`, and then breaks off."""
    packer = zlib.compressobj(wbits=31)
    return packer.compress(text.encode()) + packer.flush(zlib.Z_SYNC_FLUSH)


class Gzip(CaptureTest):
    def test_formats(self):
        for content in (vcd(spi()), csv(spi()), csv(spi()).encode("utf-16"), session(spi())):
            self.check(packed(content))

    def test_many_blocks(self):
        self.check(packed(vcd(spi(WORDS * 200)), 0), words=WORDS * 200)

    def test_members_and_padding(self):
        text = vcd(spi())
        self.check(packed(text[:333]) + packed("") + packed(text[333:]) + bytes(70000))

    def test_pipe(self):
        self.write("piped", packed(vcd(spi())))
        with subprocess.Popen(["dd", "if=piped", "bs=1", "status=none"], cwd=self.folder,
                              stdout=subprocess.PIPE) as source:
            run = self.report("check", "-", "--chip", "ssd1306", "--bus", "spi4",
                              stdin=source.stdout, status=0)
        self.assertEqual(run["words"], len(WORDS))

    def test_a_cut_is_checked_as_far_as_it_goes(self):
        for text, rests in [(vcd(spi()), ["", "#1", "0$", "b1 ", "$comment a "]),
                            (csv(spi()), ["", "1,0,0,1,0,TR"])]:
            for rest in rests:
                with self.subTest(rest):
                    run = self.report(*self.arguments(cut_after(text + rest)))
                    self.assertEqual(run["words"], len(WORDS))
                    self.assertEqual(self.faults(cut_after(text + rest)), {"capture.truncated"})
        self.assertEqual(self.faults(packed(vcd(spi()))[:-3]), {"capture.truncated"})
        self.assertIn("gzip data is truncated", self.refusal(packed(vcd(spi()))[:30]))

    def test_a_cut_vector_is_refused(self):
        path = self.write("a.vec.gz", cut_after(vector("ssd1306", "spi4", "reset")))
        self.assertIn("gzip data is truncated", self.oledcosim("run", path, status=2).stderr)

    def test_damage_is_named_before_the_nonsense_that_it_gives(self):
        sound = packed(vcd(spi(WORDS * 200)), 0)
        for content in (sound.replace(b"#7000", b"?7000", 1), sound.replace(b"$var", b"?var", 1),
                        sound[:-6] + b"??" + sound[-4:], sound + b"junk"):
            self.assertRegex(self.refusal(content), "capture: the gzip data is damaged.* byte")

    def test_output_names_drop_both_endings(self):
        for name, stem in [("a.1.vcd.gz", "a.1"), ("b.GZ", "b"), ("c.1.vcd", "c.1")]:
            self.check(self.write(name, packed(vcd(spi()))), "--picture", "{}.png")
            self.assertTrue((self.folder / f"{stem}.png").exists())
