"""Pictures as gray levels, and their conversions. Pillow and numpy are imported only when used."""

import ctypes
import importlib
import struct
import zlib
from dataclasses import dataclass, field
from typing import Any, Optional

from . import _library

_WHITE = 255
_JUPYTER_WIDTH = 512


def _png(width: int, height: int, rows: list[bytes]) -> bytes:
    """An 8-bit gray PNG with no filters, so that Jupyter needs no Pillow."""
    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(f">I4s{len(body)}sI", len(body), kind, body, zlib.crc32(kind + body))

    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows), 9))
            + chunk(b"IEND", b""))


@dataclass(frozen=True)
class Picture:
    """Levels from 0 to `max_level`, row by row. picture[x, y] is one of them."""

    width: int
    height: int
    max_level: int
    levels: bytes = field(repr=False)

    @classmethod
    def copy_of(cls, image: _library.Image) -> "Picture":
        levels = ctypes.string_at(image.levels, image.width * image.height)
        return cls(image.width, image.height, image.max_level, levels)

    def __getitem__(self, position: tuple[int, int]) -> int:
        x, y = position
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise IndexError(f"{x},{y} is outside {self.width}x{self.height}")
        return self.levels[y * self.width + x]

    def _shades(self) -> bytes:
        """The levels, scaled so that the highest is white."""
        return bytes(round(level * _WHITE / self.max_level) for level in self.levels)

    def to_pillow(self) -> Any:
        """An image of mode "1" if there are two levels, and otherwise of mode "L"."""
        image = importlib.import_module("PIL.Image").frombytes("L", (self.width, self.height),
                                                               self._shades())
        return image.convert("1") if self.max_level == 1 else image

    @classmethod
    def from_pillow(cls, image: Any, max_level: Optional[int] = None) -> "Picture":
        """Takes each pixel's nearest level, with no dithering; what is transparent is dark.
        `max_level` is by default 1 for mode "1", and otherwise 15."""
        top = max_level if max_level is not None else 1 if image.mode == "1" else 15
        if not 1 <= top <= _WHITE:
            raise ValueError(f"max_level is {top}, and must be from 1 to {_WHITE}")
        if image.mode.startswith(("I", "F")):
            raise ValueError(f"an image of mode {image.mode} has no fixed white; convert it to L")
        colours = image.convert("RGBA")
        pixels = zip(colours.convert("L").tobytes(), colours.getchannel("A").tobytes())
        levels = bytes(round(shade * alpha * top / _WHITE ** 2) for shade, alpha in pixels)
        return cls(image.width, image.height, top, levels)

    def to_numpy(self) -> Any:
        """A new array of the levels, as uint8, indexed [y, x]."""
        numpy = importlib.import_module("numpy")
        return numpy.frombuffer(self.levels, numpy.uint8).reshape(self.height, self.width).copy()

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Any:
        if copy is False:
            raise ValueError("a Picture's levels can only be copied")
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    @classmethod
    def from_numpy(cls, array: Any, max_level: int = 1) -> "Picture":
        """From whole levels or truth values, indexed [y, x]. Nothing is scaled."""
        levels = importlib.import_module("numpy").asarray(array)
        if levels.ndim != 2 or levels.size == 0 or levels.dtype.kind not in "biu":
            raise ValueError("expected a two-dimensional array of integers or truth values, "
                             f"not {levels.dtype} of shape {levels.shape}")
        if not 1 <= max_level <= _WHITE or levels.min() < 0 or levels.max() > max_level:
            raise ValueError(f"the levels run from {levels.min()} to {levels.max()}, and must lie "
                             f"from 0 to max_level, which is {max_level} and at most {_WHITE}")
        height, width = levels.shape
        return cls(width, height, max_level, levels.astype("uint8").tobytes())

    def to_png(self, scale: int = 1) -> bytes:
        """The bytes of a PNG file, with each pixel `scale` times as wide and high."""
        if scale < 1:
            raise ValueError(f"the scale is {scale}, and must be at least 1")
        wide = bytes(shade for shade in self._shades() for _ in range(scale))
        width = self.width * scale
        rows = [wide[y * width:(y + 1) * width] for y in range(self.height) for _ in range(scale)]
        return _png(width, self.height * scale, rows)

    def _repr_png_(self) -> bytes:
        return self.to_png(max(1, _JUPYTER_WIDTH // self.width))
