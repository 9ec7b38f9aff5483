"""<oledcosim/oledcosim.h> as a class."""

import ctypes
import os
import warnings
from contextlib import suppress
from ctypes import byref
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from traceback import walk_stack
from typing import Any, Iterable, NoReturn, Optional, SupportsIndex, Union

from . import _library
from ._guard import Guard
from ._library import library, text
from ._options import option_list
from ._timed import HostWires, Outputs
from .picture import Picture as Picture  # programs import it from here too

AnyPath = Union[str, "os.PathLike[str]"]

# The calls that act at the present time, so a simulator's display must first catch up.
PRESENT_CALLS = frozenset(("picture", "brightness", "frame", "save_picture", "expect_file",
                           "expect_picture", "register", "ram", "inject", "add_finding", "end",
                           "finish"))

_CLOCK_EDGES_IN_A_BYTE = 16
_SIMULATORS = ("amaranth", "migen", "myhdl", "cocotb")
_MADE_UP_TIMES = ("The bus clock came from set_pin or set_port, which take a default time for each "
                  "write, so the host's own timing was not checked. Give a driver's pin_time, or "
                  "a simulator's times with set_pins_at.")


class Pin(IntFlag):
    D = 0xFF
    SCLK = SCL = 1 << 0
    SDIN = SDA = 1 << 1
    CS = 1 << 8
    DC = SA0 = 1 << 9
    RES = 1 << 10
    E = RD = 1 << 11
    RW = WR = 1 << 12
    CL = 1 << 13
    VDD = 1 << 14
    VCC = 1 << 15
    VBAT = 1 << 16


class Status(IntEnum):
    ARGUMENT = -1
    OPTION = -2
    MEMORY = -3
    FILE = -4
    BUS = -5
    STATE = -6
    TIME = -7
    NACK = -8
    MISMATCH = -9
    DIFFERENT = -10
    STOPPED = -11


class Verdict(IntEnum):
    """Equal to the program's exit status."""

    PASS = 0
    FAIL = 1
    UNUSABLE = 2
    MISMATCH = 3


class Ending(IntEnum):
    FINISHED = 0
    LIMIT = 1
    STOPPED = 2
    CRASHED = 3
    INTERRUPTED = 4


class Severity(IntEnum):
    NOTE = 0
    WARNING = 1
    ERROR = 2


class Error(Exception):
    """A call failed. Illegal traffic is a Finding, not an Error."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = Status(status)


class RunFailed(AssertionError):
    """A run failed, and nobody had asked for its verdict. The message is the report."""


class RunFailedWarning(RuntimeWarning):
    """The same, for a display that was given none of `expect`, `expect_frames` and `strict`."""


@dataclass(frozen=True)
class Finding:
    rule: str
    severity: Severity
    is_allowed: bool
    fails: bool
    count: int
    time_ps: int
    message: str

    @classmethod
    def copy_of(cls, found: _library.Finding) -> "Finding":
        return cls(text(found.rule), Severity(found.severity), bool(found.is_allowed),
                   bool(found.fails), found.count, found.time_ps, text(found.message))


def _unsigned(value: float, bits: int) -> int:
    """ctypes would wrap a number that does not fit."""
    if not 0 <= value < 1 << bits:
        raise ValueError(f"{value} is out of range")
    return round(value)


def _open(pointer: Optional[int]) -> int:
    if not pointer:
        raise Error(Status.STATE, "the display is closed")
    return pointer


def _is_called_by_simulator() -> bool:
    return any(str(frame.f_globals.get("__name__")).partition(".")[0] in _SIMULATORS
               for frame, _ in walk_stack(None))


class Handle:
    """The calls on a display, whoever owns it. Threads may share it: calls take turns."""

    def __init__(self, pointer: Optional[int]) -> None:
        self._guard = Guard(pointer)
        self._in_flight: list[object] = []  # buffers that the library may still be reading

    def __reduce__(self) -> NoReturn:
        raise TypeError("a display cannot be copied or pickled")

    def _call(self, name: str, *arguments: object) -> int:
        with self._guard as pointer:
            result: int = getattr(library, f"ocs_display_{name}")(_open(pointer), *arguments)
            if result < 0:
                raise Error(result, text(library.ocs_display_message(pointer)))
            return result

    def _send(self, name: str, values: Iterable[int], *before: int) -> None:
        data = bytes(iter(values))
        self._call(name, *before, data, len(data))

    def _send_async(self, name: str, values: Iterable[int], *before: int) -> None:
        data = values if isinstance(values, bytearray) else bytearray(iter(values))
        buffer = (ctypes.c_char * len(data)).from_buffer(data)
        with self._guard:
            self._in_flight.append(buffer)
            self._call(name, *before, buffer, len(data))
            if data:
                del self._in_flight[:-1]

    def _receive(self, name: str, count: int, *before: int) -> bytes:
        buffer = ctypes.create_string_buffer(count)
        self._call(name, *before, buffer, count)
        return buffer.raw

    def _image(self, name: str, *before: object) -> Picture:
        image = _library.Image()
        with self._guard:
            self._call(name, *before, byref(image))
            return Picture.copy_of(image)

    def set_pin(self, pins: int, level: object) -> None:
        self.set_port(pins, pins if level else 0)

    def set_port(self, mask: int, levels: int) -> None:
        self._call("set_port", mask, levels)

    def get_port(self) -> int:
        levels = ctypes.c_uint32()
        self._call("get_port", byref(levels))
        return levels.value

    def spi_write(self, values: Iterable[int]) -> None:
        self._send("spi_write", values)

    def parallel_write(self, values: Iterable[int]) -> None:
        self._send("parallel_write", values)

    def parallel_read(self, count: int) -> bytes:
        return self._receive("parallel_read", count)

    def i2c_write(self, address: int, values: Iterable[int], stop: bool = True) -> None:
        """With no STOP, the next transfer begins with a repeated START."""
        address, data = _unsigned(address, 32), bytes(iter(values))
        with self._guard:
            if not stop:
                self._call("i2c_omit_stop")
            self._send("i2c_write", data, address)

    def i2c_read(self, address: int, count: int, control: Optional[int] = None) -> bytes:
        """A control byte is written first, and a repeated START follows it."""
        address = _unsigned(address, 32)
        if control is None:
            return self._receive("i2c_read", count, address)
        return self._receive("i2c_read_register", count, address, _unsigned(control, 8))

    def spi_write_async(self, values: Iterable[int]) -> None:
        """Returns at once, as DMA does. A bytearray is read as it goes out; others are copied."""
        self._send_async("spi_write_async", values)

    def i2c_write_async(self, address: int, values: Iterable[int]) -> None:
        """The same on I2C."""
        self._send_async("i2c_write_async", values, _unsigned(address, 32))

    def poll(self) -> int:
        """How many bytes of a background transfer are left. It takes a moment, unless none is."""
        left = ctypes.c_size_t()
        with self._guard:
            self._call("poll", byref(left))
            if not left.value:
                self._in_flight.clear()
        return left.value

    def wait(self) -> None:
        """Waits for a background transfer to end, and raises its NACK."""
        with self._guard:
            self._call("wait")
            self._in_flight.clear()

    def command(self, *values: int) -> None:
        """One whole transfer with D/C# low, on any bus."""
        self._send("write", values, False)

    def data(self, values: Iterable[int]) -> None:
        """One whole transfer with D/C# high, on any bus."""
        self._send("write", values, True)

    def cleanup(self) -> None:
        """luma calls this on its serial interface. There is no port to release."""

    def read(self, count: int, is_data: bool = True) -> bytes:
        return self._receive("read", count, is_data)

    def reset(self) -> None:
        self._call("reset")

    def sleep(self, seconds: float) -> None:
        """Stands in for time.sleep."""
        self._call("delay_ns", _unsigned(seconds * 1e9, 64))

    def set_clock(self, hertz: float) -> None:
        self._call("set_clock", _unsigned(hertz, 32))

    def set_spi_mode(self, mode: int, lowest_bit_first: bool = False) -> None:
        self._call("set_spi_mode", _unsigned(mode, 32), bool(lowest_bit_first))

    def time_ps(self) -> int:
        return self._call("time_ps")

    def add_finding(self, rule: str, message: str) -> None:
        self._call("add_finding", rule.encode(), message.encode(errors="replace"))

    def inject(self, fault: str) -> None:
        """As the option does: "absent", "nack", "reset" or "stuck-sda", from now on."""
        self._call("inject", fault.encode())

    def picture(self) -> Picture:
        return self._image("picture")

    def brightness(self) -> Picture:
        return self._image("brightness")

    def frame(self) -> Picture:
        return self._image("frame")

    def save_picture(self, path: AnyPath) -> None:
        self._call("save_picture", os.fsencode(path))

    def load_picture(self, path: AnyPath) -> Picture:
        """A PNG or PGM file in this chip's levels, as expect_file reads it."""
        return self._image("load_picture", os.fsencode(path))

    def expect_picture(self, expected: Any) -> None:
        """As expect_file, for a Picture, a Pillow image, or a numpy array of this chip's levels."""
        picture = self._as_picture(expected)
        if len(picture.levels) != picture.width * picture.height:
            raise ValueError(f"{len(picture.levels)} levels cannot fill {picture}")
        levels = ctypes.create_string_buffer(bytes(picture.levels))
        image = _library.Image(*(_unsigned(size, 32) for size in (
            picture.width, picture.height, picture.max_level)), ctypes.addressof(levels))
        self._call("expect_picture", byref(image))

    def _as_picture(self, given: Any) -> Picture:
        if isinstance(given, Picture):
            return given
        convert = Picture.from_pillow if hasattr(given, "getbands") else Picture.from_numpy
        return convert(given, self.picture().max_level)

    def _repr_png_(self) -> Optional[bytes]:
        """Jupyter shows the picture, or plain text once the display is closed."""
        with suppress(Error):
            return self.picture()._repr_png_()
        return None

    def expect_file(self, path: AnyPath) -> None:
        self._call("expect_file", os.fsencode(path))

    def register(self, name: str) -> int:
        return self._call("register", name.encode())

    def ram(self, seg: int, row: int) -> int:
        """The gray level that RAM holds for a SEG pin in a row."""
        return self._call("ram", _unsigned(seg, 32), _unsigned(row, 32))

    def findings(self) -> list[Finding]:
        result, found = [], _library.Finding()
        with self._guard:
            for index in range(self._call("finding_count")):
                self._call("finding_at", index, byref(found))
                result.append(Finding.copy_of(found))
        return result

    def verdict(self) -> Verdict:
        return Verdict(self._call("verdict"))

    def ending(self) -> Ending:
        return Ending(self._call("ending"))

    def diagnosis(self) -> str | None:
        """After finish, the name of the likeliest root cause. The report has its evidence."""
        with self._guard as pointer:
            return text(library.ocs_display_diagnosis(_open(pointer))) or None

    def report(self) -> str:
        with self._guard as pointer:
            return text(library.ocs_display_report(_open(pointer)))

    def close(self) -> None:
        """Makes further calls fail."""
        self._guard.close()


class Display(Handle):
    """Display("ssd1306", "i2c", panel="128x32", allow=["power.no-reset"], strict=True)"""

    def __init__(self, chip: str, bus: str, **options: object) -> None:
        super().__init__(None)
        self._must_pass = any(map(options.get, ("expect", "expect_frames", "strict")))
        self._is_verdict_known = self._is_finished = False
        self._bus = bus.lower()
        self._has_reset_pin = not options.get("no_reset_pin")
        self._makes_up_times = options.get("pin_time") is None
        self._clock_edges = 0  # that set_port has made
        self._host: Optional[HostWires] = None  # from the first set_pins_at on
        self._latest_ps = 0
        pointer = ctypes.c_void_p()
        status = library.ocs_display_open(byref(pointer), chip.encode(), bus.encode(),
                                          option_list(options))
        kept = self._kept_report = bytearray()  # so that `free` needs no cycle through self

        def free(display: int) -> None:
            kept.extend(library.ocs_display_report(display))
            library.ocs_display_close(display)

        self._guard = Guard(pointer.value, free)
        if status < 0:
            message = text(library.ocs_display_message(pointer))
            self.close()
            raise Error(status, message or "out of memory")

    def _call(self, name: str, *arguments: object) -> int:
        with self._guard as pointer:
            if self._host and (name in PRESENT_CALLS or name in ("finding_count", "verdict")):
                # The library holds an instant's changes back until it is asked about a later one.
                library.ocs_display_drive_wires(pointer, self._latest_ps + 1, 1,
                                                byref(_library.Drive()))
                if name in PRESENT_CALLS:
                    library.ocs_display_advance_to(pointer, self._latest_ps)
            return super()._call(name, *arguments)

    def _not_past(self, time_ps: float) -> int:
        time = _unsigned(time_ps, 62)
        if time < self._latest_ps:
            raise Error(Status.TIME, f"{time} ps is in the past: it is {self._latest_ps} ps")
        return time

    def set_pins_at(self, time_ps: float, levels: Optional[int] = None,
                    **pins: Optional[SupportsIndex]) -> None:
        """For a simulator, which keeps the time: the host's pins from `time_ps` on.

            display.set_pins_at(now, sclk=1, sdin=0, cs_n=0)
            display.set_pins_at(now, Pin.SCLK | Pin.RES)

        A keyword sets one pin, or releases it with None. A pin that is never named is an open port
        of the HDL module. `levels` sets every pin, but the supplies only once it has had one."""
        with self._guard:
            time = self._not_past(time_ps)
            host = self._host or HostWires(self._bus, self._call("pins"), self._has_reset_pin)
            if levels is not None:
                host.set_word(int(levels))
            for name, level in pins.items():
                host.set(name, level)
            self._call("sense_wires", time, host.levels, host.released)
            self._host, self._latest_ps = host, time

    def outputs_at(self, time_ps: float) -> Outputs:
        """What the chip drives then, in answer to set_pins_at."""
        drive = _library.Drive()
        with self._guard:
            if not self._host and self._call("time_ps") > self._latest_ps:
                raise Error(Status.STATE, "outputs_at answers set_pins_at; a driver has get_port")
            # The chip answers an edge 1 ps later.
            self._call("drive_wires", self._not_past(time_ps) + 1, 1, byref(drive))
        return Outputs.copy_of(drive)

    def set_pc(self, time_ps: float, pc: SupportsIndex) -> None:
        """Where a soft CPU is from then on. With the option `elf`, findings name that line."""
        self._call("set_pc", _unsigned(time_ps, 62), _unsigned(int(pc), 32))

    def advance_to(self, time_ps: float) -> None:
        """Lets time pass with the pins still. A time that has passed changes nothing."""
        with self._guard:
            time = _unsigned(time_ps, 62)
            self._call("advance_to", time)
            self._latest_ps = max(self._latest_ps, time)

    def time_ps(self) -> int:
        return max(super().time_ps(), self._latest_ps)

    def set_port(self, mask: int, levels: int) -> None:
        if not self._makes_up_times or self._clock_edges == _CLOCK_EDGES_IN_A_BYTE:
            return super().set_port(mask, levels)
        with self._guard:
            before = self._call("pins")
            super().set_port(mask, levels)
            clock = {"6800": Pin.E, "8080": Pin.WR}.get(self._bus, Pin.SCLK)
            self._clock_edges += bool((before ^ self._call("pins")) & clock)
        if self._clock_edges == _CLOCK_EDGES_IN_A_BYTE and _is_called_by_simulator():
            warnings.warn(_MADE_UP_TIMES, RuntimeWarning, stacklevel=2)

    def finish(self) -> Verdict:
        """Raises the closing findings and writes the files that the options name."""
        verdict = Verdict(self._call("finish"))
        self._is_verdict_known = self._is_finished = True
        return verdict

    def verdict(self) -> Verdict:
        """The verdict so far. A pass may yet turn into a failure."""
        verdict = super().verdict()
        self._is_verdict_known |= verdict != Verdict.PASS
        return verdict

    def end(self, ending: Ending, message: str = "") -> None:
        """Before `finish`, says that the driver did not end by itself."""
        self._call("end", int(ending), message.encode(errors="replace"))

    def _interrupt(self, message: str) -> None:
        """A run that has finished or stopped already keeps its ending."""
        with suppress(Error):
            if self.ending() != Ending.STOPPED:
                self.end(Ending.INTERRUPTED, message)

    def report(self) -> str:
        """It can still be read once the display is closed."""
        report = self._library_report()
        if self._clock_edges == _CLOCK_EDGES_IN_A_BYTE and self._is_finished and report:
            return f"{report}    {_MADE_UP_TIMES}\n"
        return report

    def _library_report(self) -> str:
        with suppress(Error):
            return super().report()
        self.close()  # another thread may still be at it
        return text(bytes(self._kept_report))

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, kind: object = None, error: Optional[BaseException] = None,
                 traceback: object = None) -> None:
        """Finishes the run, and speaks up if it failed and nobody has been told."""
        is_aborted = error is not None and not (isinstance(error, SystemExit) and not error.code)
        is_told = is_aborted or self._is_verdict_known
        # Another display's failure, from a block inside this one, leaves this run whole.
        if is_aborted and not isinstance(error, RunFailed):
            self._interrupt(f"{type(error).__name__} ended the with block")
        verdict = Verdict.PASS
        with suppress(Error):  # it may have been closed inside the block
            verdict = self.finish()
        self.close()
        if verdict == Verdict.PASS or is_told:
            return
        if self._must_pass:
            raise RunFailed(self.report().rstrip())
        warnings.warn(self.report().rstrip(), RunFailedWarning, stacklevel=2)

    def __del__(self) -> None:
        self.close()
