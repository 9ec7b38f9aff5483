#!/usr/bin/env python3
"""An emulator of every chip for the graded sets, which uses none of oledcosim.

Usage: emulator.py CHIP [FEATURE...], as the command of run_graded.py. It shows the chip's pins, and
lacks the features that are named. Each feature has the name of the case that tests it.
"""

import sys

# Commands that change no pixel, as opcode:parameters:feature.
SCROLLS = "26:{0}:scroll-setup-right 27:{0}:scroll-setup-left "
DIAGONALS = "29:{0}:diagonal-setup-right 2A:{0}:diagonal-setup-left "
PAGED = "81:1:contrast D5:1:clock D9:1:phases DB:1:vcomh E3:0:no-operation 40:0:start-line-zero "
SCROLLING = PAGED + "A3:2:scroll-area 2E:0:scroll-stop "
PUMPED = SCROLLING + "8D:1:charge-pump 23:1:fade " + SCROLLS.format(6)
GRAY = "B3:1:clock B1:1:phases "
LOCKABLE = GRAY + ("BE:1:vcomh B6:1:second-precharge AB:1:regulator B5:1:gpio FD:1:unlock "
                   "B9:0:default-gray-table ")
OLD = GRAY + "81:1:contrast 86:0:current-range B2:1:row-period B8:8:gray-table E3:0:no-operation "
EIGHTY = OLD + ("BE:1:vcomh BC:1:precharge-voltage B0:1:compensation B4:1:compensation-level "
                "BF:1:segment-low-voltage ")
SETTINGS = {
    "ssd1306": PUMPED + DIAGONALS.format(5),
    "ssd1315": PUMPED + DIAGONALS.format(7) + "AD:1:current-reference",
    "ssd1309": SCROLLING + (SCROLLS + DIAGONALS).format(7) + "DC:1:gpio FD:1:unlock",
    "sh1106": PAGED + "AD:1:charge-pump 33:0:pump-voltage",
    "ssd1322": LOCKABLE + "C1:1:contrast C7:1:master-current BB:1:precharge-voltage "
                          "B4:2:enhancement-a D1:2:enhancement-b",
    "ssd1327": LOCKABLE + "81:1:contrast BC:1:precharge-voltage D5:1:function-selection "
                          "B8:15:gray-table 2E:0:scroll-stop B2:0:no-operation "
                        + SCROLLS.format(7),
    "ssd1328": OLD,
    "ssd0323": EIGHTY + "AD:1:converter CF:1:converter-bias",
    "ssd1325": EIGHTY + "26:3:scroll-setup 2E:0:scroll-stop",
}


class Chip:
    """What the chips share: the buses, the window, and the way from RAM rows to lines."""

    def __init__(self, name, missing, segs, coms, columns, rows):
        self.name, self.missing, self.asked = name, missing, set()
        self.segs, self.coms = segs, coms
        self.settings = {int(opcode, 16): (int(count), feature) for opcode, count, feature
                         in (word.split(":") for word in SETTINGS[name].split())}
        self.ram = [bytearray(segs) for _ in range(coms)]
        self.column = self.row = self.start_line = self.offset = self.sa0 = 0
        self.whole = [0, columns - 1], [0, rows - 1]
        self.columns, self.rows = self.whole
        self.mux = coms
        self.on = self.all_on = self.all_off = self.inverse = self.vertical = False
        self.column_remap = self.com_remap = self.com_remap_at_write = False
        self.pending, self.last_kind, self.stopped = [], None, True

    def has(self, feature):
        """A case that never asks about a feature cannot fail for the lack of it."""
        self.asked.add(feature)
        return feature not in self.missing

    def switch(self, register, feature, is_on):
        """Sets a register that one feature can set, and another can clear again."""
        if is_on != getattr(self, register) and self.has(feature if is_on else feature + "-end"):
            setattr(self, register, is_on)

    def parameter_count(self, opcode):
        if opcode not in self.settings:
            return self.PARAMETERS.get(opcode, 0)
        count, feature = self.settings[opcode]
        return count + (not self.has(feature + "+1")) if self.has(feature) else 0

    def command(self, byte):
        """Returns whether the byte completes a command."""
        self.pending.append(byte)
        opcode, *parameters = self.pending
        if len(parameters) < self.parameter_count(opcode):
            return False
        self.pending = []
        if opcode == 0xAF:
            self.on = self.has("first-picture")
        elif opcode == 0xAE and self.on:
            self.on = not self.has("display-off")
        elif opcode not in self.settings:
            self.execute(opcode, *parameters)
        return True

    def write(self, is_data, values):
        if not is_data:
            for byte in values:
                self.command(byte)
            return
        self.com_remap_at_write = self.com_remap
        for byte in values:
            self.data(byte)

    def transfer(self, address, values):
        if address >> 1 != 0x3C + (self.sa0 and self.has("i2c-sa0-high")):
            if self.has("i2c-other-address") and (address >> 2 != 0x1E or self.has("i2c-sa0-low")):
                return
        if not self.stopped and not self.has("i2c-repeated-start"):
            self.write(self.last_kind, values)
            return
        if self.pending and not self.has("i2c-split-parameters"):
            self.pending = []
        self.stopped, first_kind = False, bool(values[0] & 0x40)
        if len(values) > 255 and not self.has("i2c-data-stream"):
            values = values[:255]
        while values:
            control, values = values[0], values[1:]
            is_data = bool(control & 0x40)
            if is_data != first_kind and not self.has(
                    "i2c-commands-then-data" if is_data else "i2c-data-then-commands"):
                is_data = first_kind
            self.last_kind = is_data
            # The SSD1327 has no case of its own for this.
            if self.pending and control & 0x80 and self.name != "ssd1327" and \
                    not self.has("i2c-parameter-pairs"):
                self.pending = []
            if control & 0x80 and self.has("i2c-data-pairs" if is_data else "i2c-command-pairs"):
                self.write(is_data, values[:1])
                values = values[1:]
            elif control & 0x80 and not is_data:
                return
            else:
                self.stream(is_data, values)
                return

    def stream(self, is_data, values):
        if is_data:
            self.write(True, values)
            return
        for left, byte in zip(range(len(values) - 1, -1, -1), values):
            if self.command(byte) and left and not self.has("i2c-command-stream"):
                return

    def set_columns(self, start, end):
        if self.has("column-window"):
            self.columns, self.column = [start, end], start

    def set_rows(self, start, end):
        if self.has("row-window"):
            self.rows, self.row = [start, end], start

    def advance(self):
        columns, rows = self.columns, self.rows
        if self.vertical and (columns, rows) != self.whole and not self.has("vertical-window"):
            columns, rows = self.whole
        if (self.column, self.row) == (columns[1], rows[1]):
            if self.has("ram-wrap" if (columns, rows) == self.whole else "window-wrap"):
                self.column, self.row = columns[0], rows[0]
        elif self.vertical:
            self.column, self.row = (self.column + 1, rows[0]) if self.row == rows[1] else \
                (self.column, self.row + 1)
        else:
            self.column, self.row = (columns[0], self.row + 1) if self.column == columns[1] else \
                (self.column + 1, self.row)

    def remaps_writes(self):
        return self.column_remap and self.has("column-remap-later")

    def store(self, seg, row, level):
        if seg < self.segs and row < self.coms:
            old = self.ram[row][seg]
            self.ram[row][seg] = level if not old or self.has("overwrite") else old | level

    def row_in(self, slot):
        start = self.start_line
        if start and self.offset and not self.has("start-line-offset"):
            start = 0
        if start and self.com_remap and not self.has("com-remap-start-line"):
            start = -start
        wraps_early = start and self.mux < self.coms and not self.has("multiplex-start-line")
        return (slot + start) % (self.mux if wraps_early else self.coms)

    def line_of(self, slot):
        flips, offset = self.com_remap, self.offset
        if flips != self.com_remap_at_write and not self.has("com-remap-at-once"):
            flips = not flips
        if flips and offset and not self.has("com-remap-offset"):
            offset = -offset
        line = slot - offset
        if offset and self.mux < self.coms and not self.has("multiplex-offset"):
            line %= self.mux
        over_all = self.name in ("ssd0323", "ssd1325", "ssd1328")
        if flips and self.mux < self.coms and not self.has("com-remap-multiplex"):
            over_all = not over_all
        return ((self.coms if over_all else self.mux) - 1 - line if flips else line) % self.coms

    def frame(self):
        full = self.MAX_LEVEL
        levels = [0 if self.all_off else full if self.all_on else full - level if self.inverse
                  else level for level in range(full + 1)]
        digits = "".join(f"{level:X}" for level in levels).encode().ljust(256)
        direction = -1 if self.column_remap and not self.remaps_writes() else 1
        pins = ["0" * self.segs] * self.coms
        for slot in range(self.mux if self.on else 0):
            row = self.row_in(slot)
            if row is not None:
                pins[self.pin_of(self.line_of(slot))] = \
                    self.ram[row].translate(digits).decode()[::direction]
        return pins


class PagedChip(Chip):
    MAX_LEVEL = 1

    def __init__(self, name, missing):
        segs = 132 if name == "sh1106" else 128
        super().__init__(name, missing, segs, 64, segs, 8)
        once = 7 if name == "ssd1309" else 6
        self.PARAMETERS = {0x20: 1, 0x21: 2, 0x22: 2, 0x2C: once, 0x2D: once, 0xA8: 1, 0xD3: 1,
                           0xD6: 1, 0xDA: 1}
        self.page_mode, self.sequential, self.swap, self.zoom = True, False, False, False
        self.set_column = self.saved_column = 0

    def execute(self, opcode, *parameters):
        value = parameters[0] if parameters else None
        if opcode < 0x20:
            self.set_nibble(opcode >> 4, opcode & 15)
        elif opcode == 0x20:
            if self.has(("horizontal-mode", "vertical-mode", "page-mode")[value & 3]):
                self.page_mode, self.vertical = value == 2, value == 1
        elif opcode in (0x21, 0x22):
            (self.set_columns if opcode == 0x21 else self.set_rows)(*parameters)
        elif opcode in (0x2C, 0x2D):
            self.scroll_once(opcode == 0x2C, parameters[1], parameters[3], *parameters[-2:])
        elif 0x40 <= opcode < 0x80 and self.has("start-line"):
            self.start_line = opcode - 0x40
        elif opcode in (0xA0, 0xA1):
            self.switch("column_remap", "column-remap", opcode == 0xA1)
        elif opcode in (0xA4, 0xA5):
            self.switch("all_on", "all-on", opcode == 0xA5)
        elif opcode in (0xA6, 0xA7):
            self.switch("inverse", "inverse", opcode == 0xA7)
        elif opcode == 0xA8 and self.has("multiplex"):
            self.mux = value % 64 + 1
        elif 0xB0 <= opcode < 0xB8 and self.has("page-address"):
            self.row = opcode - 0xB0
        elif opcode in (0xC0, 0xC8):
            self.switch("com_remap", "com-remap", opcode == 0xC8)
        elif opcode == 0xD3 and self.has("offset"):
            self.offset = value
        elif opcode == 0xD6 and self.has("zoom"):
            self.zoom = value & 1
        elif opcode == 0xDA:
            self.sequential = not value & 0x10 and self.has("com-sequential")
            self.swap = value & 0x20 and self.has("com-swap")
        elif opcode == 0xE0:
            self.saved_column = self.column
        elif opcode == 0xEE and self.has("column-restore"):
            self.column = self.saved_column

    def set_nibble(self, is_high, nibble):
        if self.has("column-high" if is_high else "column-low"):
            if is_high and nibble > 7 and not self.has("column-128"):
                nibble &= 7
            kept = self.column & (0x0F if is_high else 0xF0)
            if kept and not self.has("column-address"):
                kept = 0
            self.column = self.set_column = kept | nibble << 4 * is_high

    def scroll_once(self, is_right, first_page, last_page, left, right):
        if self.has("scroll-once-right" if is_right else "scroll-once-left"):
            cut = -1 if is_right else 1
            for row in self.ram[8 * first_page:8 * last_page + 8]:
                window = row[left:right + 1]
                row[left:right + 1] = window[cut:] + window[:cut]

    def data(self, byte):
        seg = self.segs - 1 - self.column if self.remaps_writes() else self.column
        for bit in range(8):
            self.store(seg, 8 * self.row + bit, byte >> bit & 1)
        if not self.page_mode:
            self.advance()
        elif self.name == "sh1106" and self.column >= 127 and not self.has("column-past-127"):
            self.column -= 127
        elif self.column < self.segs - 1:
            self.column += 1
        elif self.has("page-address") and (self.name == "sh1106" or self.has("page-wrap")):
            self.column = 0 if self.name == "sh1106" or self.has("page-wrap-column") else \
                self.set_column
        else:
            # This is an emulator that knows horizontal mode alone.
            self.column, self.row = 0, (self.row + 1) % 8

    def row_in(self, slot):
        return super().row_in(slot // 2 if self.zoom else slot)

    def pin_of(self, line):
        pin = line if self.sequential else line // 2 + line % 2 * 32
        if self.swap and self.sequential and not self.has("com-sequential-swap"):
            return pin ^ 1
        return pin ^ 32 if self.swap else pin


class GrayChip(Chip):
    """The chips with two pixels to a column address."""
    MAX_LEVEL = 15
    PARAMETERS = {0x15: 2, 0x24: 5, 0x25: 6, 0x75: 2, 0xA0: 1, 0xA1: 1, 0xA2: 1, 0xA8: 1, 0xAD: 1}
    MULTIPLEX, NORMAL, ALL_OFF = 0xA8, 0xA4, 0xA6
    VERTICAL, COLUMN_REMAP, NIBBLE_REMAP, SPLIT = 0x04, 0x01, 0x02, 0x40

    def __init__(self, name, missing, segs=128, columns=64):
        coms = 80 if name in ("ssd0323", "ssd1325") else 128
        super().__init__(name, missing, segs, coms, columns, coms)
        self.nibble_remap = self.split = False

    def execute(self, opcode, *parameters):
        value = parameters[0] if parameters else None
        if opcode in (0x15, 0x75):
            (self.set_columns if opcode == 0x15 else self.set_rows)(*parameters)
        elif opcode == 0x24 and self.has("rectangle"):
            left, top, right, bottom, pattern = parameters
            for row in self.ram[top:bottom + 1]:
                row[2 * left:2 * right + 2] = divmod(pattern, 16) * (right + 1 - left)
        elif opcode == 0x25 and self.has("copy"):
            left, top, right, bottom, new_left, new_top = parameters
            source = [row[2 * left:2 * right + 2] for row in self.ram[top:bottom + 1]]
            for row, pixels in zip(self.ram[new_top:], source):
                row[2 * new_left:2 * new_left + len(pixels)] = pixels
        elif opcode == 0xA0:
            self.vertical = value & self.VERTICAL and self.has("vertical-mode")
            self.nibble_remap = value & self.NIBBLE_REMAP and self.has("nibble-remap")
            self.split = value & self.SPLIT and self.has("com-split")
            self.switch("column_remap", "column-remap", bool(value & self.COLUMN_REMAP))
            self.switch("com_remap", "com-remap", bool(value & 0x10))
        elif opcode == 0xA1 and self.has("start-line"):
            self.start_line = value
        elif opcode == 0xA2 and self.has("offset"):
            self.offset = value
        elif 0xA4 <= opcode <= 0xA7:
            self.switch("all_on", "all-on", opcode == 0xA5)
            self.switch("inverse", "inverse", opcode == 0xA7)
            self.all_off = opcode == self.ALL_OFF and self.has("all-off")
        elif opcode == self.MULTIPLEX and self.has("multiplex"):
            self.mux = value + 1

    def data(self, byte):
        self.store_column(divmod(byte, 16), mirrors_inside=False)

    def store_column(self, nibbles, mirrors_inside):
        """`nibbles` are in the order sent, which after reset is from the highest SEG down."""
        if any(nibbles):
            if any(0 < level < 15 for level in nibbles) and not self.has("gray-levels"):
                nibbles = [15 if level > 7 else 0 for level in nibbles]
            if self.has("nibble-order") != bool(self.nibble_remap):
                nibbles = nibbles[::-1]
            if self.column_remap and not self.has("column-remap-nibbles"):
                mirrors_inside = not mirrors_inside
            # A mirror at scan time would turn the column round too.
            if self.column_remap and mirrors_inside == self.remaps_writes():
                nibbles = nibbles[::-1]
        column = self.whole[0][1] - self.column if self.remaps_writes() else self.column
        for seg, level in enumerate(nibbles, column * len(nibbles)):
            self.store(seg, self.row, level)
        self.advance()

    def pin_of(self, line):
        return line // 2 + line % 2 * (self.coms // 2) if self.split else line


class Ssd1322(GrayChip):
    """Its parameters are data bytes, and a column has four pixels."""
    PARAMETERS = {0x15: 2, 0x75: 2, 0xA0: 2, 0xA1: 1, 0xA2: 1, 0xA8: 2, 0xCA: 1}
    MULTIPLEX, NORMAL, ALL_OFF = 0xCA, 0xA6, 0xA4
    VERTICAL, COLUMN_REMAP, NIBBLE_REMAP, SPLIT = 0x01, 0x02, 0x04, 0x20

    def __init__(self, name, missing):
        super().__init__(name, missing, 480, 120)
        self.half, self.partial, self.limits = (), False, (0, 127)

    def execute(self, opcode, *parameters):
        if opcode in (0xA8, 0xA9):
            self.switch("partial", "partial-display", opcode == 0xA8)
            self.limits = parameters or self.limits
        else:
            super().execute(opcode, *parameters)

    def data(self, byte):
        """There is no gate here, so that a parameter which is not taken as one shows."""
        if self.pending:
            self.command(byte)
        elif self.half:
            self.store_column(self.half + divmod(byte, 16), mirrors_inside=True)
            self.half = ()
        else:
            self.half = divmod(byte, 16)

    def row_in(self, slot):
        row = super().row_in(slot)
        return row if not self.partial or self.limits[0] <= row <= self.limits[1] else None


def new_chip(name, missing=()):
    paged = name in ("ssd1306", "ssd1309", "ssd1315", "sh1106")
    return (PagedChip if paged else Ssd1322 if name == "ssd1322" else GrayChip)(name, missing)


def frames(chip, lines):
    """Follows run_graded.py's lines, and gives each frame that they ask for."""
    for line in lines:
        word, _, rest = line.strip().partition(" ")
        if word == "reset":
            chip.sa0 = int(rest)
        elif word in ("command", "data"):
            chip.write(word == "data", bytes.fromhex(rest))
        elif word == "i2c":
            chip.transfer(int(rest[:2], 16), bytes.fromhex(rest[2:]))
        elif word == "stop":
            chip.stopped = True
        else:
            yield chip.frame()


if __name__ == "__main__":
    for frame in frames(new_chip(sys.argv[1], sys.argv[2:]), sys.stdin):
        print("\n".join(frame))
