"""A picture that is wrong in a usual way is told so. Pillow makes the distortions."""

import random

from harness import ProgramTest, vector
from PIL import Image, ImageChops, ImageOps

SIZE = 16
LEVELS = random.Random(1).choices(range(16), k=SIZE * SIZE)
DATA = bytes(low | high << 4 for low, high in zip(LEVELS[::2], LEVELS[1::2]))
DRAWING = vector("ssd1327", "spi4", "panel seg=0..15 com=0..15\nreset\ncmd 15 00 07 75 00 0F\n"
                 f"data {DATA.hex(' ')}\ncmd AF")


class Explanations(ProgramTest):
    def message(self, expected):
        expected.save(self.folder / "expected.png")
        run = self.report("run", self.write("a.vec", DRAWING), "--expect", "expected.png", status=1)
        return next(one["message"] for one in run["findings"] if one["rule"] == "expect.picture")

    def test_each_usual_mistake_is_named(self):
        def shuffled(flip):
            return Image.frombytes("L", (SIZE, SIZE),
                                   bytes(17 * LEVELS[i ^ flip] for i in range(SIZE * SIZE)))

        shown = shuffled(0)
        for words, expected in {
            "mirrored left to right": ImageOps.mirror(shown),
            "upside down": ImageOps.flip(shown),
            "turned by 180 degrees": shown.rotate(180),
            "inverted": ImageOps.invert(shown),
            "each pair of pixels swapped": shuffled(1),
            "each two pairs of pixels swapped": shuffled(2),
            "each four pixels reversed": shuffled(3),
            "each pair of rows swapped": shuffled(SIZE),
            "each eight rows reversed": shuffled(7 * SIZE),
            "moved left by 2": ImageChops.offset(shown, 2, 0),
            "moved down by 5": ImageChops.offset(shown, 0, -5),
        }.items():
            with self.subTest(words):
                self.assertIn(words, self.message(expected))

    def test_another_picture_gets_no_explanation(self):
        self.assertNotIn("it is that picture", self.message(Image.new("L", (SIZE, SIZE), 255)))
