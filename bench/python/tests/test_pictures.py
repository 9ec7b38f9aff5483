"""Pictures to and from Pillow and numpy, which are what say that the pixels are in their places."""

import io
import subprocess
import sys

import numpy
import oledcosim
from harness import ProgramTest
from oledcosim import Picture, Status
from PIL import Image

GRAY = Picture(3, 2, 15, bytes([0, 1, 7, 8, 14, 15]))
MONO = Picture(3, 2, 1, bytes([1, 0, 0, 0, 0, 1]))


def lit_display():
    """The pixel at 5,1 alone is lit: bit 1 of column 5, by section 8.7 of the datasheet."""
    display = oledcosim.Display("ssd1306", "spi4", panel="seg=0..7 com=0..3")
    display.reset()
    display.command(0x8D, 0x14, 0xDA, 0x02)
    display.data([0, 0, 0, 0, 0, 2, 0, 0])
    display.command(0xAF)
    return display


class Conversions(ProgramTest):
    def test_pillow(self):
        image = GRAY.to_pillow()
        self.assertEqual((image.mode, image.size, image.getpixel((2, 0))), ("L", (3, 2), 7 * 17))
        self.assertEqual((MONO.to_pillow().mode, MONO.to_pillow().getbbox()), ("1", (0, 0, 3, 2)))
        for picture in (GRAY, MONO):
            self.assertEqual(Picture.from_pillow(picture.to_pillow()), picture)
            for mode in ("RGB", "RGBA", "LA", "P"):
                converted = picture.to_pillow().convert("L").convert(mode)
                self.assertEqual(Picture.from_pillow(converted, picture.max_level), picture, mode)

    def test_shades_take_the_nearest_level_and_are_not_dithered(self):
        for shade, level in [(127, 0), (128, 1)]:
            picture = Picture.from_pillow(Image.new("L", (9, 9), shade), 1)
            self.assertEqual(set(picture.levels), {level})
        self.assertEqual(Picture.from_pillow(Image.new("RGBA", (1, 1), "#ffffff00"))[0, 0], 0)
        self.assertRaises(ValueError, Picture.from_pillow, Image.new("I;16", (1, 1), 9000))

    def test_numpy(self):
        for array in (GRAY.to_numpy(), numpy.asarray(GRAY)):
            self.assertEqual((array.shape, array.dtype, array[1, 0]), ((2, 3), numpy.uint8, 8))
        self.assertEqual(Picture.from_numpy(GRAY.to_numpy(), 15), GRAY)
        self.assertEqual(Picture.from_numpy(MONO.to_numpy() > 0), MONO)
        turned = Picture.from_numpy(GRAY.to_numpy().astype(int).T, 15)
        self.assertEqual((turned.width, turned[1, 0]), (2, 8))

    def test_an_array_that_is_not_of_levels_is_refused(self):
        for array in ([[2]], [[-1]], [[256]], [[0.5]], [1, 0], [[[0]]], [[]]):
            self.assertRaises(ValueError, Picture.from_numpy, array)

    def test_jupyter_gets_an_enlarged_png(self):
        shown = Image.open(io.BytesIO(GRAY._repr_png_()))
        self.assertEqual(shown.tobytes(),
                         GRAY.to_pillow().resize((510, 340), Image.NEAREST).tobytes())
        display = lit_display()
        self.assertEqual(Image.open(io.BytesIO(display._repr_png_())).getbbox(),
                         (5 * 64, 64, 6 * 64, 128))
        display.close()
        self.assertIsNone(display._repr_png_())

    def test_neither_library_is_needed(self):
        script = ("import sys; sys.modules.update(PIL=None, numpy=None, pytest=None); "
                  "import oledcosim.testing; print(oledcosim.Picture(1, 1, 1, bytes(1)).to_png())")
        self.assertIn(b"PNG", subprocess.check_output([sys.executable, "-Bc", script]))


class Expectations(ProgramTest):
    def test_any_of_the_three_can_be_expected(self):
        image = Image.new("RGB", (8, 4))
        image.putpixel((5, 1), (255, 255, 255))
        array = numpy.zeros((4, 8), bool)
        array[1, 5] = True
        display = lit_display()
        for expected in (image, array, display.picture()):
            display.expect_picture(expected)
        self.assertEqual(display.verdict(), oledcosim.Verdict.PASS)
        with self.assertRaises(oledcosim.Error) as caught:
            display.expect_picture(array[::-1])
        self.assertEqual(caught.exception.status, Status.DIFFERENT)
        self.assertRaises(ValueError, display.expect_picture, Picture(8, 4, 1, b"short"))

    def test_a_file_loads_in_the_chip_s_levels_and_judges_nothing(self):
        display = lit_display()
        MONO.to_pillow().save(self.folder / "a.png")
        self.assertEqual(display.load_picture(self.folder / "a.png"), MONO)
        self.assertRaisesRegex(oledcosim.Error, "none.png", display.load_picture, "none.png")
        self.assertEqual(display.verdict(), oledcosim.Verdict.PASS)
