"""The plug-in, as a user's own pytest run meets it."""

import os
import sys
import textwrap

from harness import ProgramTest
from PIL import Image

PRELUDE = """
import os, unittest
import oledcosim, pytest
from luma.oled.device import ssd1306
from PIL import Image

def show(display, *points):
    image = Image.new("1", (128, 64))
    for point in points + tuple(eval(os.environ.get("EXTRA", "()"))):
        image.putpixel(point, 1)
    display.device = getattr(display, "device", None) or ssd1306(display)
    display.device.display(image)
    return image

def module(oled, **options):
    return oled("ssd1306", "i2c", panel="128x64", **options)
"""
TOO_BRIGHT = (0xFF, 0x8C, 0x00)


class PluginTest(ProgramTest):
    def given(self, source):
        self.write("test_app.py", PRELUDE + textwrap.dedent(source))

    def pytest(self, *arguments, summary, **environment):
        done = self.oledcosim("-Bm", "pytest", "-p", "pytest_oledcosim", "-p", "no:cacheprovider",
                              "-rN", *arguments, program=sys.executable, status=None,
                              env={**os.environ, **environment})
        last_line = done.stdout.splitlines()[-1]
        self.assertRegex(last_line, f"= {summary} in ", done.stdout + done.stderr)
        return done.stdout

    def stored(self):
        return sorted(path.name for path in self.folder.glob("snapshots/test_app/*"))

    def picture(self, name):
        return self.folder / "snapshots/test_app" / name


class Verdicts(PluginTest):
    def test_a_failing_run_fails_its_test_with_the_report(self):
        self.given("""
            def test_sound(oled):
                show(module(oled), (1, 1))
            def test_too_fast(oled):
                show(module(oled, clock=1e6))
            def test_found_only_at_the_end(oled):
                module(oled).command(0x81)
            def test_second_display(oled):
                show(module(oled)), module(oled)
            def test_closed(oled):
                module(oled).close()
            def test_in_a_block(oled):
                with module(oled) as display:
                    display.command(0x81)
        """)
        output = self.pytest(summary="5 failed, 1 passed")
        for part in ("error timing.tcycle", "error parameter.missing", "the display is closed",
                     "test_second_display.display-2: error bus.no-traffic", "fix: "):
            self.assertIn(part, output)

    def test_a_test_that_asks_for_the_verdict_judges_it(self):
        self.given("""
            def test_negative(oled):
                display = module(oled)
                display.command(0x81)
                assert display.finish() == oledcosim.Verdict.FAIL
        """)
        self.pytest(summary="1 passed")

    def test_the_test_s_own_failure_stands_and_gets_the_report(self):
        self.given("""
            def test_own(oled):
                module(oled, json="run.json").command(0xAE, 0x81)
                assert 1 + 1 == 3
            class Old(unittest.TestCase):
                @pytest.fixture(autouse=True)
                def take(self, oled):
                    self.display = module(oled, snapshot=True)
                def test_own(self):
                    show(self.display)
                    self.fail("on purpose")
        """)
        output = self.pytest("--oled-update", summary="2 failed")
        self.assertRegex(output, r"(?s)assert \(1 \+ 1\) == 3.*- oledcosim -.*2 words")
        self.assertIn('"ended": "interrupted"', (self.folder / "run.json").read_text())
        self.assertEqual(self.stored(), [])

    def test_another_fixture_may_clear_the_display_afterwards(self):
        self.given("""
            @pytest.fixture
            def device(oled):
                device = ssd1306(module(oled, snapshot=True))
                yield device
                device.cleanup()
            def test_white(device):
                device.display(Image.new("1", (128, 64), 1))
            def test_skipped(device):
                pytest.skip()
        """)
        self.pytest("--oled-update", summary="1 passed, 1 skipped")
        self.assertEqual(self.stored(), ["test_white.png"])
        self.assertEqual(Image.open(self.picture("test_white.png")).getextrema(), (255, 255))

    def test_a_project_that_does_not_use_it_needs_no_library(self):
        self.write("test_other.py", "def test_other(): assert [1] == [2]")
        self.pytest(summary="1 failed", OLEDCOSIM_LIBRARY="/no/such/library.so")

    def test_pictures_in_an_assertion_show_their_difference(self):
        self.given("""
            def test_equal(oled):
                display = module(oled)
                image = show(display, (0, 0), (1, 0))
                image.putpixel((1, 0), 0), image.putpixel((2, 0), 1)
                assert display.picture() == oledcosim.Picture.from_pillow(image)
        """)
        self.assertRegex(self.pytest(summary="1 failed"), r"2 pixels differ.*\nE +#\+-\.{6}\n")


class Snapshots(PluginTest):
    LOGO = """
        def test_logo(oled):
            show(module(oled, snapshot=True, clock=os.environ.get("CLOCK")), (10, 20))
    """

    def test_one_is_made_only_by_the_flag_and_then_holds(self):
        self.given(self.LOGO)
        self.assertIn("Run pytest with --oled-update", self.pytest(summary="1 failed"))
        self.assertEqual(self.stored(), [])
        self.assertRegex(self.pytest("--oled-update", summary="1 passed"), "made .*test_logo.png\n")
        self.assertEqual(Image.open(self.picture("test_logo.png")).getbbox(), (10, 20, 11, 21))
        self.pytest(summary="1 passed")
        self.assertNotIn("test_logo.png", self.pytest("--oled-update", summary="1 passed"))

    def test_one_pixel_fails_with_a_difference_image_until_it_is_accepted(self):
        self.given(self.LOGO)
        self.pytest("--oled-update", summary="1 passed")
        output = self.pytest(summary="1 failed", EXTRA="[(12, 20)]")
        self.assertIn("___\nexpect.picture: 1 pixel", output)
        self.assertIn("1 pixel differs, first at x=12 y=20", output)
        self.assertIn("\n....#.+......\n", output)
        self.assertIn(str(self.picture("test_logo.diff.png")), output)
        difference = Image.open(self.picture("test_logo.diff.png")).convert("RGB")
        marked = [i for i, colour in enumerate(difference.getdata()) if colour == TOO_BRIGHT]
        self.assertEqual(marked, [20 * 128 + 12])
        output = self.pytest("--oled-update", summary="1 passed", EXTRA="[(12, 20)]")
        self.assertIn("updated", output)
        self.assertEqual(self.stored(), ["test_logo.png"])
        self.pytest(summary="1 passed", EXTRA="[(12, 20)]")

    def test_a_failing_run_replaces_none(self):
        self.given(self.LOGO)
        self.pytest("--oled-update", summary="1 passed")
        before = self.picture("test_logo.png").read_bytes()
        self.pytest("--oled-update", summary="1 failed", EXTRA="[(0, 0)]", CLOCK="1MHz")
        self.assertEqual(self.picture("test_logo.png").read_bytes(), before)

    def test_a_damaged_one_fails_and_can_be_made_again(self):
        self.given(self.LOGO)
        self.picture("").mkdir(parents=True)
        self.picture("test_logo.png").write_text("<<<<<<< HEAD")
        self.assertIn("test_logo.png", self.pytest(summary="1 failed"))
        self.pytest("--oled-update", summary="1 passed")
        self.pytest(summary="1 passed")

    def test_each_has_a_file_of_its_own_and_each_difference_is_shown(self):
        self.given("""
            @pytest.mark.parametrize("name", ["a/b", "a_b", "{}", "x" * 300])
            def test_names(oled, name):
                show(module(oled, snapshot=True), (sum(map(ord, name)) % 128, 0))
            class TestMenu:
                def test_steps(self, oled):
                    display = module(oled)
                    for x, name in enumerate([None, "diff", None]):
                        show(display, (x, 0))
                        display.snapshot(name)
                    display.finish()
        """)
        self.pytest("--oled-update", summary="5 passed")
        self.assertEqual(len(self.stored()), 7)
        self.assertEqual(self.stored()[:3], [f"TestMenu.test_steps{end}.png"
                                             for end in ("", "@2", "@diff")])
        self.pytest(summary="5 passed")
        output = self.pytest("-k", "steps", summary="1 failed, 4 deselected", EXTRA="[(9, 9)]")
        self.assertEqual(output.count("1 pixel differs; +"), 3)
        self.assertEqual(len(self.stored()), 10)

    def test_a_blank_one_and_a_name_with_two_pictures_are_pointed_out(self):
        self.given("""
            def test_blank(oled):
                show(module(oled, snapshot="end"))
            def test_twice(oled):
                display = module(oled)
                for x in range(2):
                    show(display, (x, 0)), display.snapshot("same")
        """)
        output = self.pytest("--oled-update", summary="1 failed, 1 passed")
        self.assertIn("test_blank@end.png, which is blank", output)
        self.assertIn("two different pictures", output)
