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
    def message(self, expected, drawing=DRAWING):
        expected.save(self.folder / "expected.png")
        run = self.report("run", self.write("a.vec", drawing), "--expect", "expected.png", status=1)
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

    def test_a_move_that_loses_the_edge_is_named(self):
        """Pillow's crop fills what lies outside with black."""
        shown = Image.frombytes("L", (SIZE, SIZE), bytes(17 * level for level in LEVELS))

        def moved(right, down):
            return shown.crop((right, down, right + SIZE, down + SIZE))

        for words, expected in {
            "picture moved right by 2 columns: check the first column": moved(2, 0),
            "picture moved left by 1 column:": moved(-1, 0),
            "picture moved up by 3 rows: check the start line": moved(0, -3),
            "turned by 180 degrees and moved right by 2 columns": moved(2, 0).rotate(180),
        }.items():
            with self.subTest(words):
                self.assertIn(words, self.message(expected))

    def test_a_loss_at_the_edge_is_no_move(self):
        """Each of these matches the expected picture, moved, wherever the two overlap."""
        stripes, bar = [15 * (x % 2) for x in range(SIZE)], [15] * 6 + [0] * 10
        for shown, expected in [([0] * SIZE, [0] * 14 + [15] * 2), ([0, 0] + stripes[2:], stripes),
                                ([0] + [15] * 15, [15] * SIZE), ([15] * 4 + [0] * 12, bar),
                                ([0] * 15 + [15], [0] * 12 + [15] * 4),
                                ([0] * 4 + [15] + [0] * 11, [15] + [0] * 11 + [15] * 4)]:
            row = bytes(low | high << 4 for low, high in zip(shown[::2], shown[1::2]))
            drawing = DRAWING.replace(DATA.hex(" "), (row * SIZE).hex(" "))
            picture = Image.frombytes("L", (SIZE, SIZE), bytes(17 * x for x in expected) * SIZE)
            self.assertNotIn("moved", self.message(picture, drawing), shown)

    def test_another_picture_gets_no_explanation(self):
        self.assertNotIn("it is that picture", self.message(Image.new("L", (SIZE, SIZE), 255)))
