#!/usr/bin/env python3
"""Replays the SSD1306 cases of `oledcosim export` on an emulator that uses none of oledcosim.

Usage: ssd1306.py CASES.json. Prints each case that differs, and exits 1 if one did or none ran.
"""

import json
import re
import sys
from typing import Any

RESET = {"address_mode": 2, "column_end": 127, "row_end": 7, "contrast": 0x7F, "mux": 63,
         "com_split": 1, "oscillator": 8, "phase1": 2, "phase2": 2, "vcomh": 2,
         "scroll_row_end": 7, "scroll_area_rows": 64}
SCROLL = "- scroll_row_start:07 scroll_interval:07 scroll_row_end:07 "
# Table 9-1. One word for each parameter, with its fields as register:mask.
PARAMETERS = {
    0x20: "address_mode:03", 0x21: "column_start:7F,column:7F column_end:7F",
    0x22: "row_start:07,row:07 row_end:07", 0x23: "fade_mode:30,fade_interval:0F",
    0x26: SCROLL + "- -", 0x27: SCROLL + "- -", 0x29: SCROLL + "scroll_vertical:3F",
    0x2A: SCROLL + "scroll_vertical:3F", 0x2C: "- - - - - -", 0x2D: "- - - - - -",
    0x81: "contrast:FF", 0x8D: "converter:04", 0xA3: "scroll_fixed_rows:3F scroll_area_rows:7F",
    0xA8: "mux:3F", 0xAD: "iref:30", 0xD3: "offset:3F", 0xD5: "divider:0F,oscillator:F0",
    0xD6: "zoom:01", 0xD9: "phase1:0F,phase2:F0", 0xDA: "com_split:10,com_swap:20",
    0xDB: "vcomh:70"}
# The opcodes that clear and set a register.
SWITCHES = {"scroll_on": (0x2E, 0x2F), "column_remap": (0xA0, 0xA1), "entire_on": (0xA4, 0xA5),
            "inverse": (0xA6, 0xA7), "display_on": (0xAE, 0xAF), "com_remap": (0xC0, 0xC8)}


def decode(text: str, digits: int) -> list[int]:
    plain = re.sub(r"(\w{%d})\((\d+)\)" % digits, lambda run: run[1] * int(run[2]), text)
    return [int(plain[i:i + digits], 16) for i in range(0, len(plain), digits)]


class Ssd1306:
    def __init__(self, state: dict[str, Any]) -> None:
        self.reg: dict[str, int] = dict(state["registers"])
        self.ram = decode(state["ram"], 1)
        self.pending: list[int] = []

    def reset(self) -> None:
        self.reg = {name: RESET.get(name, 0) for name in self.reg}
        self.pending = []

    def command(self, byte: int) -> None:
        self.pending.append(byte)
        opcode, *parameters = self.pending
        words = PARAMETERS.get(opcode, "").split()
        self.reg["parameters_left"] = len(words) - len(parameters)
        if len(parameters) == len(words):
            self.pending = []
            for word, parameter in zip(words, parameters):
                for name, digits in re.findall(r"(\w+):(\w+)", word):
                    mask = int(digits, 16)
                    self.reg[name] = (parameter & mask) // (mask & -mask)
            self.execute(opcode, parameters)

    def execute(self, opcode: int, parameters: list[int]) -> None:
        reg = self.reg
        reg.update({name: pair.index(opcode) for name, pair in SWITCHES.items() if opcode in pair})
        if opcode < 0x10:
            reg["column"] = reg["column"] & 0x70 | opcode
        elif opcode < 0x20:
            reg["column"] = reg["column"] & 0x0F | (opcode & 7) << 4
        elif 0x40 <= opcode < 0x80:
            reg["start_line"] = opcode - 0x40
        elif 0xB0 <= opcode < 0xB8:
            reg["row"] = opcode - 0xB0
        elif opcode in (0x26, 0x27):
            reg.update(scroll_left=opcode - 0x26, scroll_vertical=0)
        elif opcode in (0x29, 0x2A):
            reg["scroll_left"] = opcode - 0x29
        elif opcode in (0x2C, 0x2D):
            _, first_page, _, last_page, left, right = parameters
            for row in range(8 * (first_page & 7), 8 * (last_page & 7) + 8):
                span = slice(128 * row + (left & 127), 128 * row + (right & 127) + 1)
                cut = -1 if opcode == 0x2C else 1
                self.ram[span] = self.ram[span][cut:] + self.ram[span][:cut]

    def count(self, name: str, size: int) -> bool:
        """Steps a counter, and returns whether it carries."""
        carries = self.reg[name] == self.reg[name + "_end"]
        self.reg[name] = self.reg[name + "_start"] if carries else (self.reg[name] + 1) % size
        return carries

    def next_cell(self) -> slice:
        """The eight pixels under the pointer, which then moves on (section 10.1.3)."""
        reg = self.reg
        first = 1024 * reg["row"] + (127 - reg["column"] if reg["column_remap"] else reg["column"])
        if reg["address_mode"] == 0:
            if self.count("column", 128):
                self.count("row", 8)
        elif reg["address_mode"] == 1:
            if self.count("row", 8):
                self.count("column", 128)
        elif reg["column"] == 127:
            reg["column"] = reg["column_start"]
        else:
            self.count("column", 128)
        return slice(first, first + 1024, 128)

    def write(self, dc: int, byte: int) -> None:
        if dc:
            self.ram[self.next_cell()] = [byte >> bit & 1 for bit in range(8)]
        else:
            self.command(byte)

    def read(self, dc: int) -> int:
        if not dc:
            return 0 if self.reg["display_on"] else 0x40
        latched, pixels = self.reg["read_latch"], self.ram[self.next_cell()]
        self.reg["read_latch"] = sum(level << bit for bit, level in enumerate(pixels))
        return latched

    def frame(self) -> list[int]:
        """Tables 10-1 to 10-3."""
        reg, levels = self.reg, [0] * 128 * 64
        for slot in range(reg["mux"] + 1 if reg["display_on"] else 0):
            row = (slot // (2 if reg["zoom"] and reg["com_split"] else 1) + reg["start_line"]) % 64
            line = slot - reg["offset"]
            line = (reg["mux"] - line if reg["com_remap"] else line) % 64
            com = (line // 2 + line % 2 * 32 if reg["com_split"] else line) ^ 32 * reg["com_swap"]
            levels[128 * com:128 * com + 128] = [level ^ reg["inverse"] | reg["entire_on"]
                                                 for level in self.ram[128 * row:128 * row + 128]]
        return levels

    def differences(self, state: dict[str, Any]) -> list[str]:
        same = {name: self.reg[name] == value for name, value in state["registers"].items()}
        same["ram"] = self.ram == decode(state["ram"], 1)
        same["frame"] = self.frame() == decode(state["frame"], 1)
        return [name for name in same if not same[name]]


def replay(case: dict[str, Any]) -> list[str] | None:
    """What differs, or None if the case scrolls or fades: this emulator has no clock."""
    chip, wrong = Ssd1306(case["before"]), []
    for step in case["steps"]:
        if "reset" in step:
            chip.reset()
        elif "write" in step:
            for byte in decode(step["write"], 2):
                chip.write(step["dc"], byte)
        elif "read" in step:
            wrong += ["read" for byte in decode(step["read"], 2) if chip.read(step["dc"]) != byte]
        elif "check" in step:
            wrong += chip.differences(step["check"])
        elif chip.reg["scroll_on"] or chip.reg["fade_mode"] >= 2:
            return None
    return wrong + chip.differences(case["after"])


def main(path: str) -> int:
    with open(path, encoding="utf-8") as file:
        document = json.load(file)
    if (document["format"], document["version"]) != ("oledcosim-cases", 1):
        sys.exit(f"{path}: not version 1 of oledcosim-cases")
    passed = failed = skipped = 0
    for case in document["cases"]:
        wrong = replay(case) if case["chip"] == "ssd1306" else None
        if wrong:
            print(f"{case['name']}: {', '.join(sorted(set(wrong)))}")
        passed += wrong == []
        failed += bool(wrong)
        skipped += wrong is None
    print(f"{passed} matched, {failed} differed, {skipped} skipped")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
