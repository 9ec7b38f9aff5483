"""<oledcosim/driver_suite.h>: the conformance scenarios, for a driver that is a Python object."""

import ctypes
from contextlib import ExitStack, suppress
from ctypes import byref
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Callable, NamedTuple, Optional

from . import _library
from ._library import library, text
from ._options import option_list
from .display import Error, Handle, Picture, Status, Verdict


class Area(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class Result(IntEnum):
    PASS = 0
    FAIL = 1
    SKIP = 2


@dataclass(frozen=True)
class Score:
    result: Result
    detail: str
    report: str
    warnings: str = ""


@dataclass(frozen=True)
class Scorecard:
    verdict: Verdict
    scores: dict[str, Score]
    text: str

    def __str__(self) -> str:
        return self.text.rstrip()


class _Bridge:
    """Calls the driver's methods from C, which an exception cannot cross. Between those calls the
    suite uses the display itself, so a driver's other threads are kept out."""

    def __init__(self, driver: object) -> None:
        self.driver = driver
        self.display = Handle(None)
        self.interrupt: Optional[BaseException] = None
        self._suite_turn = ExitStack()

    def close_display(self) -> None:
        self.display.close()
        self._suite_turn.close()

    def _convert(self, name: str, arguments: tuple[Any, ...]) -> list[object]:
        if name == "start":
            self.close_display()
            self.display = Handle(arguments[0])
            return [self.display]
        if name in ("draw", "update"):
            return [Picture.copy_of(arguments[0].contents),
                    *(Area(*area.contents) for area in arguments[1:])]
        return [arguments[0] if name == "contrast" else bool(arguments[0])]

    def _call(self, name: str, arguments: tuple[Any, ...]) -> int:
        try:
            converted = self._convert(name, arguments)
            self._suite_turn.close()
            getattr(self.driver, name)(*converted)
            return 0
        except Exception as error:
            with suppress(Error):
                self.display.add_finding("expect.state", f"{name} raised {error!r}")
            return 1
        finally:
            self._suite_turn.enter_context(self.display._guard)

    def callback(self, name: str) -> Callable[..., int]:
        def call(_context: object, *arguments: Any) -> int:
            if self.interrupt:
                return 1
            try:
                return self._call(name, arguments)
            except BaseException as interrupt:
                self.interrupt = interrupt
                return 1
        return call


def _scores(card: ctypes.c_void_p) -> dict[str, Score]:
    scores: dict[str, Score] = {}
    while pointer := library.ocs_scorecard_at(card, len(scores)):
        score = pointer.contents
        warnings = text(library.ocs_scorecard_warnings(card, len(scores)))
        scores[text(score.scenario)] = Score(Result(score.result), text(score.detail).rstrip(),
                                             text(score.report), warnings.rstrip())
    return scores


def run_suite(driver: object, chip: str, bus: str, *, monochrome: bool = False,
              **options: object) -> Scorecard:
    """Scores `driver`, which has start(display) and any of draw(picture), update(picture, area),
    rotate(upside_down), invert(inverted), contrast(value) and sleep(asleep). An exception from
    one of them fails its scenario."""
    bridge = _Bridge(driver)
    callbacks = {name: prototype(bridge.callback(name))
                 for name, prototype in _library.CALLBACKS.items()
                 if getattr(driver, name, None)}
    description = _library.Driver(chip.encode(), bus.encode(), option_list(options),
                                  is_monochrome=monochrome, **callbacks)
    card = ctypes.c_void_p()
    try:
        verdict = Verdict(library.ocs_suite_run(byref(description), byref(card)))
        result = Scorecard(verdict, _scores(card), text(library.ocs_scorecard_text(card)))
    finally:
        bridge.close_display()
        library.ocs_scorecard_free(card)
    if bridge.interrupt:
        raise bridge.interrupt
    if not result.scores:
        raise Error(Status.OPTION, str(result))
    return result
