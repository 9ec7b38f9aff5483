#!/usr/bin/env python3
"""Runs a set from `oledcosim export --graded` on an emulator, and says what to fix first.

COMMAND is started once for each case. It reads these lines, in which all numbers are hexadecimal:

  reset SA0        comes first, with the level of the SA0 pin
  command BYTE...  bytes with D/C# low
  data BYTE...     bytes with D/C# high
  i2c BYTE...      a START or repeated START, the address byte, and the bytes after it
  stop             an I2C STOP
  show             asks for the picture: one digit a pixel, row by row, on standard output

The exit status is 1 if a case differs, and 2 if the cases could not be run.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

Case = dict[str, Any]
Picture = list[str]
SECONDS_PER_CASE = 60


class NoPicture(Exception):
    """The emulator did not answer as it was asked to."""


def spaced(digits: str) -> str:
    return bytes.fromhex(digits).hex(" ").upper()


def lines_of(case: Case, bus: str) -> Iterator[str]:
    yield f"reset {case['sa0']}"
    for step in case["steps"]:
        if "picture" in step:
            yield "show"
        elif bus == "spi":
            yield f"{'data' if step['dc'] else 'command'} {spaced(step['write'])}"
        else:
            yield f"i2c {spaced(step['i2c'])}"
            if step.get("stop", True):
                yield "stop"
    yield "show"


def expected_of(case: Case, view: str) -> list[Picture]:
    return [holder[view] for holder in (*case["steps"], case) if view in holder]


def ask(command: list[str], case: Case, bus: str, expected: list[Picture]) -> list[Picture]:
    """The emulator's pictures, in the shapes of the expected ones."""
    try:
        done = subprocess.run(command, input="\n".join(lines_of(case, bus)) + "\n", text=True,
                              errors="replace", stdout=subprocess.PIPE, timeout=SECONDS_PER_CASE)
    except subprocess.TimeoutExpired:
        raise NoPicture(f"the emulator was still running after {SECONDS_PER_CASE} s") from None
    if done.returncode < 0:
        raise NoPicture(f"the emulator was ended by signal {-done.returncode}")
    if done.returncode > 0:
        raise NoPicture(f"the emulator exited with status {done.returncode}")
    digits = "".join(done.stdout.split()).upper()
    width, height = len(expected[0][0]), len(expected[0])
    if len(digits) != len(expected) * width * height:
        raise NoPicture(f"the emulator wrote {len(digits)} characters, and not "
                        f"{len(expected)} x {width} x {height} digits")
    rows = [digits[start:start + width] for start in range(0, len(digits), width)]
    return [rows[start:start + height] for start in range(0, len(rows), height)]


def describe(actual: Picture, expected: Picture) -> str:
    if [row[::-1] for row in reversed(actual)] == expected:
        return "the picture is turned by 180 degrees: see --rotate in `oledcosim export --help`"
    wrong = [(x, y) for y, rows in enumerate(zip(actual, expected))
             for x, (got, wanted) in enumerate(zip(*rows)) if got != wanted]
    x, y = wrong[0]
    return (f"{len(wrong)} wrong pixel{'s' if len(wrong) > 1 else ''}; "
            f"({x}, {y}) is {actual[y][x]}, not {expected[y][x]}")


def draw(actual: Picture, expected: Picture) -> None:
    print("  . dark   # lit   + too bright   - too dark")
    for rows in zip(actual, expected):
        print("  " + "".join("+" if got > wanted else "-" if got < wanted else
                             "." if got == "0" else "#" for got, wanted in zip(*rows)))


def judge(case: Case, options: argparse.Namespace) -> str | None:
    """What is wrong, or None."""
    expected = expected_of(case, "frame" if options.frame else "picture")
    try:
        pairs = list(zip(ask(options.command, case, options.bus, expected), expected))
    except NoPicture as cause:
        return str(cause)
    actual, wanted = next((pair for pair in pairs if pair[0] != pair[1]), pairs[-1])
    if options.case:
        draw(actual, wanted)
    return None if actual == wanted else describe(actual, wanted)


def load_cases(options: argparse.Namespace) -> list[Case]:
    with open(options.set, encoding="utf-8") as file:
        document = json.load(file)
    if not isinstance(document, dict) or \
            (document.get("format"), document.get("version")) != ("oledcosim-graded", 1):
        raise ValueError("this is not version 1 of oledcosim-graded")
    if options.bus == "i2c" and "i2c" not in document["cases"][0]["steps"][0]:
        raise ValueError(f"the {document['chip']} has no I2C")
    cases = [case for case in document["cases"] if options.case in (None, case["name"])
             and (options.bus == "i2c" or not case["i2c_only"])]
    if not cases:
        raise ValueError(f"no case for {options.bus} is named {options.case}")
    return cases


def run(cases: list[Case], options: argparse.Namespace) -> int:
    failed: list[str] = []
    blocked = 0
    for case in cases:
        wrong = judge(case, options)
        causes = [name for name in case["needs"] if name in failed]
        if wrong is None:
            print(f"pass     {case['name']}")
        elif causes:
            blocked += 1
            print(f"blocked  {case['name']}: it needs {', '.join(causes)}")
        else:
            failed.append(case["name"])
            basis = f"; {case['rests_on']}" if case["rests_on"] else ""
            print(f"FAIL     {case['name']}: {wrong}\n"
                  f"         {case['tests']} ({case['source']}{basis})")
    print(f"{len(cases) - len(failed) - blocked} passed, {len(failed)} failed, {blocked} blocked")
    return 1 if failed else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bus", choices=("spi", "i2c"), default="spi",
                        help="spi, the default, stands for any bus with D/C#")
    parser.add_argument("--frame", action="store_true",
                        help="the emulator shows the chip's pins, and not the glass")
    parser.add_argument("--case", metavar="NAME", help="run one case, and draw the difference")
    parser.add_argument("set", metavar="SET.json")
    parser.add_argument("command", metavar="COMMAND", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    if not options.command or options.command[0].startswith("-"):
        parser.error("give the options, then the set, and then the emulator's command")
    try:
        return run(load_cases(options), options)
    except OSError as error:
        print(f"{error.filename}: {error.strerror}", file=sys.stderr)
    except KeyError as error:
        print(f"{options.set}: the key {error} is missing", file=sys.stderr)
    except ValueError as error:
        print(f"{options.set}: {error}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
