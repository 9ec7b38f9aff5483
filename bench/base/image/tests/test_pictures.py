"""Pictures out and in, with Pillow as the other party."""

import io
import struct
import zlib

from harness import ProgramTest, vector
from PIL import Image, ImageCms

# SSD1327 at reset: a data byte's low nibble is the left pixel.
WIDTH, HEIGHT = 16, 9
LEVELS = [(x + 3 * y) % 16 for y in range(HEIGHT) for x in range(WIDTH)]
DATA = bytes(low | high << 4 for low, high in zip(LEVELS[::2], LEVELS[1::2]))
GRAY = vector("ssd1327", "spi4", f"panel seg=0..15 com=0..8\nreset\ncmd 15 00 07 75 00 08\n"
              f"data {DATA.hex(' ')}\ncmd AF\nwait 300ms")
MONO = vector("ssd1306", "spi4", "panel seg=0..2 com=0..1\nreset\ncmd DA 02 8D 14\n"
              "data 01 02 03\ncmd AF\nwait 200ms")
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def picture(mode, values, size=(WIDTH, HEIGHT)):
    image = Image.new(mode, size)
    image.putdata(values)
    return image


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png(depth, colour, pack_row, extra=(), passes=((0, 0, 1, 1),)):
    """The forms that Pillow cannot write."""
    rows = b"".join(b"\0" + pack_row(LEVELS[y * WIDTH + left:(y + 1) * WIDTH:across])
                    for left, top, across, down in passes for y in range(top, HEIGHT, down))
    header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, depth, colour, 0, 0, len(passes) > 1)
    chunks = [(b"IHDR", header), *extra, (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks)


def eight_bits(row):
    return bytes(17 * level for level in row)


def editors_forms():
    gray = picture("L", eight_bits(LEVELS))
    palette = picture("P", [15 - level for level in LEVELS])
    palette.putpalette([255 - 17 * index for index in range(16) for _ in "rgb"])
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return {
        **{mode: saved(gray.convert(mode)) for mode in ("L", "LA", "RGB", "RGBA", "P")},
        "palette of 4 bits": saved(palette, bits=4),
        "ICC profile": saved(gray.convert("RGB"), icc_profile=profile),
        "white on transparent": saved(picture("LA", [(255, 17 * level) for level in LEVELS])),
        "slight tint": saved(picture("RGB", [(17 * v, 17 * v, abs(17 * v - 3)) for v in LEVELS])),
        "gray of 4 bits": png(4, 0, lambda row: bytes.fromhex("".join(f"{v:x}" for v in row))),
        "gray of 16 bits": png(16, 0, lambda row: b"".join(struct.pack(">H", abs(4369 * v - 99))
                                                           for v in row)),
        "RGB of 16 bits": png(16, 2, lambda row: b"".join(bytes([17 * v] * 6) for v in row)),
        "linear gamma": png(8, 0, eight_bits, [(b"gAMA", struct.pack(">I", 100000))]),
        "broken profile": png(8, 0, eight_bits, [(b"iCCP", b"x\0\0junk")]),
        "interlaced": png(8, 0, eight_bits, passes=ADAM7),
        "PGM": saved(gray, "PPM"),
        "PPM": saved(gray.convert("RGB"), "PPM"),
    }


class Pictures(ProgramTest):
    def run_vector(self, text, *arguments, status=0):
        return self.oledcosim("run", self.write("v.vec", text), *arguments, status=status)

    def test_pgm_holds_levels_and_png_the_full_range(self):
        self.run_vector(GRAY, "--picture", "p.pgm", "--frame", "f.PNG")
        self.assertEqual((self.folder / "p.pgm").read_bytes(), b"P5\n16 9\n15\n" + bytes(LEVELS))
        with Image.open(self.folder / "f.PNG") as frame:
            self.assertEqual((frame.format, frame.mode, frame.size), ("PNG", "L", (128, 128)))
            self.assertEqual(frame.crop((0, 0, WIDTH, HEIGHT)).tobytes(), eight_bits(LEVELS))

    def test_one_bit_pictures(self):
        self.run_vector(MONO, "--picture", "p.pgm")
        self.assertEqual((self.folder / "p.pgm").read_bytes(), b"P5\n3 2\n1\n\1\0\1\0\1\1")
        for kind in ("PNG", "PPM"):
            bits = picture("1", [255, 0, 255, 0, 255, 255], (3, 2))
            self.run_vector(MONO, "--expect", self.write("e", saved(bits, kind)))

    def test_every_form_gives_the_clean_result(self):
        for name, content in editors_forms().items():
            with self.subTest(name):
                done = self.run_vector(GRAY, "--expect", self.write("named.pgm", content))
                self.assertEqual(done.stderr, "")

    def test_difference_marks_each_wrong_pixel_by_direction(self):
        wrong = list(LEVELS)
        wrong[5] -= 1
        wrong[20] += 1
        expected = self.write("e.png", saved(picture("L", eight_bits(wrong))))
        self.run_vector(GRAY, "--expect", expected, "--diff", "d.png", status=1)
        with Image.open(self.folder / "d.png") as difference:
            pixels = list(difference.convert("RGB").getdata())
        self.assertEqual({i: red > blue for i, (red, _, blue) in enumerate(pixels) if red != blue},
                         {5: True, 20: False})
        self.run_vector(GRAY, "--expect", expected, "--diff", "d.pgm", status=1)
        self.assertEqual((self.folder / "d.pgm").read_bytes(),
                         b"P5\n16 9\n1\n" + bytes(i in (5, 20) for i in range(len(LEVELS))))

    def test_another_size_fails_the_expectation(self):
        for size in ((8, 4), (20, 20)):
            expected = self.write("e.png", saved(Image.new("L", size)))
            done = self.run_vector(GRAY, "--expect", expected, status=1)
            self.assertIn("%dx%d" % size, done.stdout)

    def test_refusals_name_the_file_and_the_cause(self):
        good = png(8, 0, eight_bits)
        for content, cause in [
            (saved(Image.new("RGB", (WIDTH, HEIGHT), "yellow")), "x=0, y=0 has a colour"),
            (saved(picture("L", LEVELS)), "multiply gray levels by 17"),
            (saved(Image.new("L", (WIDTH, HEIGHT)), "JPEG"), "JPEG"),
            (saved(Image.new("1", (4000, 4000))), "4000x4000"),
            (good[:-30], "cut short"),
            (good[:17] + b"\1" + good[18:], "damaged PNG"),
            (good + bytes(16 << 20), "16 MiB"),
        ]:
            with self.subTest(cause):
                done = self.run_vector(GRAY, "--expect", self.write("e.png", content), status=2)
                self.assertRegex(done.stderr, f"e.png: .*{cause}")
