"""liboledcosim's structures and prototypes, as its headers declare them."""

import ctypes
import os
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_int, c_int32, c_int64,
                    c_size_t, c_uint, c_uint8, c_uint32, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

SONAME = "liboledcosim.so.0"
# Where a wheel keeps what an install would put under its prefix.
WHEEL_PREFIX = Path(__file__).resolve().parent / "prefix"
NO_CHANGE = 2**63 - 1


class Image(Structure):
    _fields_ = [("width", c_uint32), ("height", c_uint32), ("max_level", c_uint32),
                ("levels", c_void_p)]


class Finding(Structure):
    _fields_ = [("rule", c_char_p), ("severity", c_int32), ("is_allowed", c_int32),
                ("fails", c_int32), ("count", c_uint64), ("time_ps", c_int64),
                ("message", c_char * 320)]


class Word(Structure):
    _fields_ = [("kind", c_char_p), ("time_ps", c_int64), ("value", c_uint8), ("is_data", c_uint8)]


WordCallback = CFUNCTYPE(None, c_void_p, POINTER(Word))
FindingCallback = CFUNCTYPE(None, c_void_p, POINTER(Finding))


class Listener(Structure):
    _fields_ = [("context", c_void_p), ("word", WordCallback), ("finding", FindingCallback)]


class Drive(Structure):
    _fields_ = [("next_ps", c_int64), ("driven", c_uint32), ("levels", c_uint32),
                ("undefined", c_uint32)]


class Score(Structure):
    _fields_ = [("scenario", c_char_p), ("result", c_int32), ("detail", c_char_p),
                ("report", c_char_p)]


_SETTER = CFUNCTYPE(c_int, c_void_p, c_int)
CALLBACKS: dict[str, Any] = {
    "start": CFUNCTYPE(c_int, c_void_p, c_void_p),
    "draw": CFUNCTYPE(c_int, c_void_p, POINTER(Image)),
    "update": CFUNCTYPE(c_int, c_void_p, POINTER(Image), POINTER(c_uint32 * 4)),
    "rotate": _SETTER, "invert": _SETTER, "contrast": _SETTER, "sleep": _SETTER,
}


class Driver(Structure):
    _fields_ = [("chip", c_char_p), ("bus", c_char_p), ("options", POINTER(c_char_p)),
                ("context", c_void_p), ("is_monochrome", c_int32), *CALLBACKS.items()]


# The result, and then the arguments after the display.
_BYTES = (c_char_p, c_size_t)
_DISPLAY_CALLS: dict[str, tuple[Any, ...]] = {
    "open": (c_int, c_char_p, c_char_p, POINTER(c_char_p)),
    "finish": (c_int,),
    "end": (c_int, c_int, c_char_p),
    "ending": (c_int,),
    "close": (None,),
    "message": (c_char_p,),
    "set_port": (c_int, c_uint32, c_uint32),
    "get_port": (c_int, POINTER(c_uint32)),
    "spi_write": (c_int, *_BYTES),
    "parallel_write": (c_int, *_BYTES),
    "parallel_read": (c_int, *_BYTES),
    "i2c_write": (c_int, c_uint, *_BYTES),
    "i2c_read": (c_int, c_uint, *_BYTES),
    "i2c_read_register": (c_int, c_uint, c_uint8, *_BYTES),
    "i2c_omit_stop": (c_int,),
    "spi_write_async": (c_int, *_BYTES),
    "i2c_write_async": (c_int, c_uint, *_BYTES),
    "poll": (c_int, POINTER(c_size_t)),
    "wait": (c_int,),
    "write": (c_int, c_int, *_BYTES),
    "read": (c_int, c_int, *_BYTES),
    "reset": (c_int,),
    "delay_ns": (c_int, c_uint64),
    "set_clock": (c_int, c_uint32),
    "set_spi_mode": (c_int, c_uint, c_int),
    "time_ps": (c_int64,),
    "pins": (c_uint32,),
    "set_pc": (c_int, c_int64, c_uint32),
    "inject": (c_int, c_char_p),
    "advance_to": (c_int, c_int64),
    "sense_wires": (c_int, c_int64, c_uint32, c_uint32),
    "drive_wires": (c_int, c_int64, c_int64, POINTER(Drive)),
    "listen": (c_int, POINTER(Listener)),
    "add_finding": (c_int, c_char_p, c_char_p),
    "picture": (c_int, POINTER(Image)),
    "brightness": (c_int, POINTER(Image)),
    "frame": (c_int, POINTER(Image)),
    "save_picture": (c_int, c_char_p),
    "load_picture": (c_int, c_char_p, POINTER(Image)),
    "expect_picture": (c_int, POINTER(Image)),
    "expect_file": (c_int, c_char_p),
    "register": (c_int, c_char_p),
    "ram": (c_int, c_uint, c_uint),
    "finding_count": (c_size_t,),
    "finding_at": (c_int, c_size_t, POINTER(Finding)),
    "verdict": (c_int,),
    "diagnosis": (c_char_p,),
    "report": (c_char_p,),
    "news": (c_char_p,),
}
_SUITE_CALLS: dict[str, tuple[Any, ...]] = {
    "suite_run": (c_int, c_void_p),
    "scorecard_at": (POINTER(Score), c_size_t),
    "scorecard_warnings": (c_char_p, c_size_t),
    "scorecard_text": (c_char_p,),
    "scorecard_free": (None,),
}


def _find() -> str:
    """The environment's choice, the one installed with this module, or the loader's."""
    if os.environ.get("OLEDCOSIM_LIBRARY"):
        return os.environ["OLEDCOSIM_LIBRARY"]
    for folder in (WHEEL_PREFIX / "lib", *Path(__file__).resolve().parents):
        if folder.name == "lib":
            for pattern in (SONAME, f"*-linux-*/{SONAME}", f"../lib64/{SONAME}"):
                for path in folder.glob(pattern):
                    return str(path)
    return SONAME


def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_find())
    except OSError as error:
        raise ImportError(f"{error}; set OLEDCOSIM_LIBRARY to the path of {SONAME}") from error
    for prefix, calls in (("ocs_display_", _DISPLAY_CALLS), ("ocs_", _SUITE_CALLS)):
        for name, (result, *arguments) in calls.items():
            function = getattr(loaded, prefix + name)
            function.restype, function.argtypes = result, [c_void_p, *arguments]
    return loaded


library = _load()


def text(value: bytes) -> str:
    return value.decode(errors="replace")
