#!/usr/bin/python3
"""Records luma.oled drawing on an SSD1322 as a vector, and saves the picture it was asked for."""

import argparse
import math
from pathlib import Path
from typing import Sequence

from luma.oled.device import ssd1322  # type: ignore[import]  # luma has no annotations
from PIL import Image, ImageDraw  # type: ignore[import]  # nor has Debian's Pillow

WIDTH, HEIGHT, MAX_LEVEL = 256, 64, 15
BYTES_PER_LINE = 32
HEADER = """oledvec 1
# luma.oled's ssd1322 driver, recorded by record.py
chip ssd1322
bus spi4
panel seg=112..367 com=63..0
clock 8MHz
reset
"""


class Recorder:
    """A luma serial interface that keeps its traffic as the lines of a vector."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def command(self, *values: int) -> None:
        self._record("cmd", values)

    def data(self, values: Sequence[int]) -> None:
        self._record("data", values)

    def cleanup(self) -> None:
        """There is no port to release."""

    def _record(self, keyword: str, values: Sequence[int]) -> None:
        for start in range(0, len(values), BYTES_PER_LINE):
            line = bytes(values[start:start + BYTES_PER_LINE]).hex(" ").upper()
            self.lines.append(f"{keyword} {line}\n")


def draw_title(picture: Image.Image) -> None:
    letters = Image.new("1", (54, 11))
    ImageDraw.Draw(letters).text((0, 0), "oledcosim", fill=1)
    letters = letters.resize((108, 22), Image.NEAREST)
    picture.paste(3, (6, 2), letters)
    picture.paste(MAX_LEVEL, (5, 1), letters)
    ImageDraw.Draw(picture).text((5, 22), "C model = RTL", fill=9)


def draw_spi_byte(draw: ImageDraw.ImageDraw, byte: int) -> None:
    clock, data = [], []
    for bit in range(8):
        x = 5 + 13 * bit
        clock += [(x, 42), (x + 6, 42), (x + 6, 37), (x + 13, 37), (x + 13, 42)]
        y = 46 if byte << bit & 0x80 else 51
        data += [(x, y), (x + 13, y)]
    draw.line(clock, fill=7)
    draw.line(data, fill=13)


def draw_scope(draw: ImageDraw.ImageDraw) -> None:
    """A ringing trace that glows over a graticule."""
    left, right, axis = 122, 250, 27
    draw.rectangle((left, 3, right, 51), outline=4)
    for x in range(left + 16, right, 16):
        draw.point([(x, y) for y in range(5, 51, 2)], fill=2)
    for y in range(15, 51, 12):
        draw.point([(x, y) for x in range(left + 2, right, 2)], fill=2)
    trace = [(left + x, axis - round(22 * math.exp(-x / 60) * math.sin(x / 4.5)))
             for x in range(1, right - left)]
    for x, y in trace:
        draw.line((x, axis, x, y), fill=3)
    draw.line(trace, fill=MAX_LEVEL)


def demo_picture() -> Image.Image:
    """Gray levels, 0 to 15."""
    picture = Image.new("L", (WIDTH, HEIGHT))
    draw = ImageDraw.Draw(picture)
    draw_title(picture)
    draw_spi_byte(draw, 0xA6)
    draw_scope(draw)
    for level in range(MAX_LEVEL + 1):
        draw.rectangle((16 * level, 56, 16 * level + 15, HEIGHT - 1), fill=level)
    return picture


def record(picture: Image.Image) -> str:
    recorder = Recorder()
    device = ssd1322(recorder, width=WIDTH, height=HEIGHT)
    # luma keeps the top four bits of each pixel's luminance.
    device.display(picture.point(lambda level: level * 17).convert("RGB"))
    return HEADER + "".join(recorder.lines) + "wait 200ms    # until the panel lights\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vector", type=Path, metavar="OUT.vec")
    parser.add_argument("picture", type=Path, metavar="OUT.pgm")
    paths = parser.parse_args()
    picture = demo_picture()
    try:
        paths.vector.write_text(record(picture))
        paths.picture.write_bytes(b"P5\n%d %d\n%d\n" % (WIDTH, HEIGHT, MAX_LEVEL)
                                  + picture.tobytes())
    except OSError as error:
        parser.exit(2, f"{error.filename}: {error.strerror}\n")


if __name__ == "__main__":
    main()
