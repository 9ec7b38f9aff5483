"""The pytest plug-in: the fixture `oled`, the flag --oled-update, and pictures in assertions.

pytest loads this in every project of an environment. So it imports oledcosim, which loads the
library, only once a test asks for the fixture.
"""

import sys
from typing import TYPE_CHECKING, Any, Generator, Iterator, Optional

import pytest

if TYPE_CHECKING:
    from oledcosim.testing import Displays

_DISPLAYS = pytest.StashKey["Displays"]()  # of a test whose runs have not been ended yet
_WRITTEN = pytest.StashKey[list[str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("oledcosim").addoption(
        "--oled-update", action="store_true",
        help="store the pictures of tests that otherwise pass as their snapshots")


@pytest.fixture
def oled(request: pytest.FixtureRequest) -> Iterator["Displays"]:
    """Opens displays, as in oled("ssd1306", "i2c", panel="128x64"). A run that fails fails the
    test, with its report. display.snapshot() compares the picture with a stored one."""
    from oledcosim.testing import Displays

    test = request.node
    classes = [node.name for node in test.listchain() if isinstance(node, pytest.Class)]
    displays = Displays(test.path.parent / "snapshots" / test.path.stem,
                        ".".join([*classes, test.name]), request.config.getoption("oled_update"))
    test.stash[_DISPLAYS] = displays
    yield displays
    displays.close()


def _take_displays(item: pytest.Item) -> Optional["Displays"]:
    displays = item.stash.get(_DISPLAYS, None)
    if displays is not None:
        del item.stash[_DISPLAYS]
    return displays


@pytest.hookimpl(trylast=True)  # type: ignore[misc]  # Debian's pluggy has no annotations
def pytest_runtest_call(item: pytest.Item) -> None:
    """This follows a test's body, unless that raised. To fail here rather than in the fixture's
    teardown makes the test a failure, and not a pass with an error."""
    if getattr(item, "_excinfo", None):  # a unittest case keeps its failure for the report
        return
    displays = _take_displays(item)
    if displays is None:
        return
    reason, reports = displays.conclude()
    if reason is not None:  # pytest's summary has only the first line
        pytest.fail(f"{reason}\n\n{reports}", pytrace=False)
    item.add_report_section("call", "oledcosim", reports)
    item.stash[_WRITTEN] = displays.write_snapshots()


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(item: pytest.Item,
                              call: "pytest.CallInfo[None]") -> Generator[None, Any, None]:
    report = (yield).get_result()
    displays = _take_displays(item) if call.excinfo and not report.skipped else None
    if displays is not None and call.excinfo is not None:
        _, reports = displays.conclude(call.excinfo.typename)
        report.sections.append(("oledcosim", reports))
    if call.when == "call":
        report.oled_snapshots = item.stash.get(_WRITTEN, [])  # a report reaches xdist's controller


def pytest_terminal_summary(terminalreporter: Any) -> None:
    lines = [line for reports in terminalreporter.stats.values() for report in reports
             for line in getattr(report, "oled_snapshots", [])]
    if lines:
        terminalreporter.section("oledcosim snapshots: look at them before you commit")
        terminalreporter.line("\n".join(lines))


def pytest_assertrepr_compare(op: str, left: object, right: object) -> Optional[list[str]]:
    if op != "==" or "oledcosim" not in sys.modules:
        return None
    from oledcosim import Picture
    from oledcosim._difference import describe

    if isinstance(left, Picture) and isinstance(right, Picture):
        return [f"{left} == {right}", *describe(left, right)]
    return None
