"""Keywords with Python's own values, as the library's "name=value" strings."""

import ctypes
import os
from datetime import timedelta
from enum import Flag
from numbers import Integral, Real
from typing import Iterable, Mapping

_SECONDS = ("at", "exposure", "pin-time", "skew")
_HERTZ = ("clock", "external-clock")


def _spell(name: str, value: object) -> str:
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Flag):
        return str(value.name)
    if isinstance(value, timedelta):
        return f"{value // timedelta(microseconds=1)}us"
    if isinstance(value, Integral) and name == "address":
        return f"{int(value):02X}"
    if isinstance(value, Real) and name in _SECONDS:
        return f"{float(value):.12f}s"
    if isinstance(value, Real) and name in _HERTZ:
        return f"{float(value):.3f}Hz"
    if isinstance(value, Real) and name == "pull-up":
        return f"{float(value):.0f}"
    if isinstance(value, Real) and name == "bus-capacitance":
        return f"{float(value) * 1e12:.3f}pF"
    return str(value)


def _strings(name: str, value: object) -> list[str]:
    if value is None or value is False:
        return []
    if value is True:
        return [name]
    if isinstance(value, Mapping) and name == "skew":
        return [f"skew={role}={_spell(name, time)}" for role, time in value.items()]
    if isinstance(value, (str, bytes, os.PathLike, Flag)) or not isinstance(value, Iterable):
        return [f"{name}={_spell(name, value)}"]
    items = list(value)
    if name == "panel" and len(items) == 2 and all(isinstance(item, Integral) for item in items):
        return [f"panel={items[0]}x{items[1]}"]
    return [string for item in items for string in _strings(name, item)]


def option_list(options: dict[str, object]) -> "ctypes.Array[ctypes.c_char_p]":
    """A collection repeats its option, and None or False leaves it out."""
    strings = [string for name, value in options.items()
               for string in _strings(name.replace("_", "-"), value)]
    for string in strings:
        if "\0" in string:
            raise ValueError(f"option {string!r} holds a null character")
    return (ctypes.c_char_p * (len(strings) + 1))(*map(os.fsencode, strings))
