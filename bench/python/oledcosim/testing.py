"""The displays of one test, with their snapshots. pytest_oledcosim makes them a fixture:

    def test_logo(oled):
        display = oled("ssd1306", "i2c", panel="128x64")
        ...
        display.snapshot()
"""

from contextlib import suppress
from pathlib import Path
from typing import Any, Optional

from ._difference import describe
from ._snapshots import Snapshots
from .display import AnyPath, Display, Error, Status, Verdict
from .picture import Picture

UPDATE_FLAG = "--oled-update"


class FixtureDisplay(Display):
    """A Display whose run ends with its test, and fails it. So does a picture that differs."""

    def __init__(self, snapshots: Snapshots, chip: str, bus: str, snapshot: bool | str = False,
                 **options: object) -> None:
        self._snapshots = snapshots
        self._last_snapshot = snapshot
        self._has_test_ended = False
        self._differences: list[str] = []
        self._faults: list[str] = []  # of snapshots: these fail the test whoever has the verdict
        super().__init__(chip, bus, **options)

    def _call(self, name: str, *arguments: object) -> int:
        """Other fixtures are torn down after the verdict, and may still clear the display."""
        try:
            return super()._call(name, *arguments)
        except Error as error:
            if self._has_test_ended and error.status in (Status.STATE, Status.STOPPED):
                return 0
            raise

    def _note_difference(self, expected: Picture, name: object) -> None:
        lines = describe(self.picture(), expected)
        if lines:
            self._differences.append("\n".join([f"Against {name}:", *lines]))

    def expect_file(self, path: AnyPath) -> None:
        with suppress(Error):  # the expectation itself reports a file that cannot be read
            self._note_difference(self.load_picture(path), path)
        super().expect_file(path)

    def expect_picture(self, expected: Any) -> None:
        self._note_difference(self._as_picture(expected), "the expected picture")
        super().expect_picture(expected)

    def snapshot(self, name: Optional[str] = None) -> None:
        """The picture must now equal the stored one. The test goes on if not, and fails at its
        end, so that one run shows every difference."""
        path = self._snapshots.path_for(name)
        if self._snapshots.update:
            self._update(path)
        elif not path.exists():
            self._faults.append(f"{path} does not exist. Run pytest with {UPDATE_FLAG} to make it.")
        else:
            try:
                self.expect_file(path)
            except Error as error:
                if error.status != Status.DIFFERENT:
                    raise
                self._faults.append(f"If the picture is right, {UPDATE_FLAG} stores it as {path}.")

    def _update(self, path: Path) -> None:
        picture, stored = self.picture(), None
        with suppress(Error):
            stored = self.load_picture(path)
        if self._snapshots.taken.setdefault(path, picture) != picture:
            self._faults.append(f"The test takes two different pictures as {path}.")
        elif stored != picture:
            self._snapshots.pending[path] = picture

    def finish(self) -> Verdict:
        last, self._last_snapshot = self._last_snapshot, False
        if last:
            self.snapshot(None if last is True else last)
        return super().finish()

    def __exit__(self, kind: object = None, error: Optional[BaseException] = None,
                 traceback: object = None) -> None:
        """The run ends with the test, and not with a block."""

    def _first_failure(self) -> str:
        failures = (f"{found.rule}: {found.message}" for found in self.findings() if found.fails)
        return next(failures, "the run has failed")

    def _conclude(self, test_error: Optional[str]) -> tuple[Optional[str], str]:
        """Ends the run. Gives why that fails the test, if it does, and the report."""
        is_expected = self._is_verdict_known
        if test_error is not None:
            self._last_snapshot = False
            self._interrupt(f"{test_error} ended the test")
        try:
            reason = None if self.finish() == Verdict.PASS else self._first_failure()
        except Error as error:
            reason = f"the run has no verdict: {error}"
        if is_expected or reason is None:
            reason = next(iter(self._faults), None)
        self._has_test_ended = True
        text = "\n".join([self.report().rstrip(), *self._differences,
                          *(fault for fault in self._faults if fault != reason)])
        return reason, text.strip()


class Displays:
    """Call it as you would Display. With `snapshot`, True or a name, the last picture is one."""

    def __init__(self, folder: Path, test_name: str, update: bool = False) -> None:
        self._snapshots = Snapshots(folder, test_name, update)
        self._displays: list[FixtureDisplay] = []

    def __call__(self, chip: str, bus: str, *, snapshot: bool | str = False,
                 **options: object) -> FixtureDisplay:
        number = len(self._displays) + 1
        stem = self._snapshots.stem + (f".display-{number}" if number > 1 else "")
        defaults: dict[str, object] = {
            "no_reset_pin": bus.lower() == "i2c",  # such a module resets itself
            "instance": None if "name" in options else stem,
            "diff": self._snapshots.path_for_difference(stem)}
        display = FixtureDisplay(self._snapshots, chip, bus, snapshot, **{**defaults, **options})
        self._displays.append(display)
        return display

    def conclude(self, test_error: Optional[str] = None) -> tuple[Optional[str], str]:
        """Ends the runs. `test_error` names what has cut the test short, if anything has. Gives
        the first reason for which a run fails the test, or None, and the reports."""
        results = [display._conclude(test_error) for display in self._displays]
        reason = next((reason for reason, _ in results if reason is not None), None)
        return reason, "\n\n".join(text for _, text in results)

    def write_snapshots(self) -> list[str]:
        """For a test that has passed: stores the pictures that are new, and says which."""
        return self._snapshots.write()

    def close(self) -> None:
        for display in self._displays:
            display._has_test_ended = True
            display.close()
