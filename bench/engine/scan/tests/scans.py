"""Vectors whose writes keep time with the scan. The times are the datasheets', at reset."""

from dataclasses import dataclass

from harness import vector


@dataclass
class Chip:
    name: str
    row_clocks: int
    hertz: int
    rows: int
    ram_bytes: int
    setup: str

    @property
    def row(self):
        return self.row_clocks / self.hertz

    @property
    def refresh(self):
        return self.row * self.rows

    def switched_on(self, body, bus="spi4", header=""):
        return vector(self.name, bus, f"{header}reset\n{self.setup}\nfill 00 {self.ram_bytes}\n"
                                      f"cmd AF\n{body}")


SSD1306 = Chip("ssd1306", 54, 370000, 64, 1024, "cmd 8D 14 20 00")
SSD1315 = Chip("ssd1315", 103, 688000, 64, 1024, "cmd 8D 14 20 00")
SSD1309 = Chip("ssd1309", 69, 450000, 64, 1024, "cmd 20 00")
SSD1327 = Chip("ssd1327", 41, 595000, 128, 8192, "cmd A0 00")


def wait(seconds):
    return f"wait {seconds * 1e9:.3f}ns\n"


def levels(path):
    """The rows of a binary PGM."""
    head, size, _, body = path.read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    assert head == b"P5"
    return [list(body[y * width:(y + 1) * width]) for y in range(height)]
