"""A program finds itself on a Raspberry Pi 4, at the date that it is given."""

import os
from pathlib import Path
from unittest import mock

from guests import DRAWN, ENVIRONMENT, GUESTS, I2C, SPI, ExecTest

QUIET = [*I2C, "--allow", "bus.no-traffic"]
GENERIC = ["--board", "generic"]


class Identity(ExecTest):
    def test_the_files_agree_with_the_revision_code(self):
        """The fields of the code are those of Raspberry Pi's documentation."""
        self.python(QUIET, r"""
            tree = Path("/proc/device-tree")
            code = int.from_bytes((tree / "system/linux,revision").read_bytes(), "big")
            new_style, memory, processor, model = code >> 23, code >> 20 & 7, code >> 12 & 15, \
                code >> 4 & 255
            assert (new_style, memory, processor, model) == (1, 4, 3, 0x11)
            name = f"Raspberry Pi 4 Model B Rev 1.{code & 15}"
            assert (tree / "model").read_text() == name + "\0"
            assert Path("/sys/firmware/devicetree/base/model").read_text() == name + "\0"
            assert (tree / "compatible").read_text().split("\0")[1:] == ["brcm,bcm2711", ""]
            lines = Path("/proc/cpuinfo").read_text().splitlines()
            assert f"Revision\t: {code:x}" in lines and f"Model\t\t: {name}" in lines
            assert sum(line.startswith("processor") for line in lines) >= 1
            assert int(Path("/sys/class/thermal/thermal_zone0/temp").read_text()) == 45000
        """)

    def test_a_generic_board_is_this_machine(self):
        done = self.shell([*QUIET, *GENERIC], "grep -c BCM2835 /proc/cpuinfo || true")
        real = Path("/proc/cpuinfo").read_text().count("BCM2835")
        self.assertEqual(done.stdout.splitlines()[0], str(real))
        self.python([*QUIET, *GENERIC], 'fails("ENXIO", os.write, i2c(0x50), b"")\n'
                    'os.write(i2c(), b"")')
        self.assertIn("pi4, generic", self.oledcosim(
            "exec", *I2C, "--board", "pi9", "--", "true", status=2).stderr.replace(" or", ","))


class Spidev(ExecTest):
    def test_a_rate_that_is_never_set_is_a_warning(self):
        for send in ["os.write(os.open('/dev/spidev0.0', os.O_RDWR), b'\\xe3')",
                     "import spidev; spidev.SpiDev(0, 0).xfer2([0xE3])"]:
            (finding,) = self.python(SPI, send).run["findings"]
            self.assertEqual((finding["rule"], finding["severity"]), ("timing.tcycle", "warning"))
            self.assertIn("125 MHz", finding["message"])
            self.python([*SPI, *GENERIC, "--strict"], send)

    def test_a_rate_that_is_set_is_judged_as_it_is(self):
        self.python([*SPI, "--strict"], "os.write(spi_device(hertz=8_000_000), b'\\xe3')")
        self.python([*SPI, "--strict"], "import spidev; spidev.SpiDev(0, 0).xfer2([0xE3], 10 ** 6)")
        self.python(SPI, "os.write(spi_device(hertz=125_000_000), b'\\xe3')", status=1)

    def test_each_transfer_takes_a_multiple_of_128_bytes(self):
        script = """
            spi, nop = spi_device(), b"\\xe3"
            assert spi_message(spi, *[nop] * 32) == 32
            print(spi_message(spi, *[nop] * 33), spi_message(spi, nop, nop * 4095))
        """
        done = self.python(SPI, script)
        self.assertIn("-1 -1\n", done.stdout)
        self.assertIn("spidev refused 2 of its messages", done.stdout)
        self.assertIn("33 4096\n", self.python([*SPI, *GENERIC], script).stdout)


class Files(ExecTest):
    def test_streams_cancellation_and_statx(self):
        done = self.execute([*I2C, "--input", "5=1", "--input", "5=0@1s", "--time", "9s"],
                            GUESTS / "guest_streams")
        self.assertEqual(done.run["ended"], "finished")
        self.assertEqual((self.folder / "plain.txt").read_text(), "plain")

    def test_find_sees_our_devices_and_the_machine_s_own(self):
        done = self.shell(QUIET, "find /dev -maxdepth 1 -type c; find /dev -maxdepth 1 -type d")
        folders = {each.path for each in os.scandir("/dev") if each.is_dir(follow_symlinks=False)}
        self.assertLessEqual({"/dev/i2c-1", "/dev/gpiochip0", "/dev/null", *folders},
                             set(done.stdout.splitlines()))

    def test_a_line_s_folder_names_its_chip(self):
        self.python(QUIET, """
            folder = Path("/sys/class/gpio")
            (folder / "export").write_text("24")
            chip = os.path.basename(os.readlink(folder / "gpio24/device"))
            assert (folder / chip / "label").read_text() == "pinctrl-bcm2711\\n"
            os.chown(folder / "gpio24/value", os.getuid(), os.getgid())
            (folder / "unexport").write_text("24")
            assert not (folder / "gpio24").exists()
        """)

    def test_an_attribute_can_be_standard_input(self):
        done = self.shell(QUIET, """
            echo 24 > /sys/class/gpio/export; sed p < /sys/class/gpio/gpio24/direction
        """)
        self.assertTrue(done.stdout.startswith("in\nin\nThe program exited"), done.stdout)


class Reset(ExecTest):
    def pulses(self, *steps):
        done = self.python([*I2C, "--pin", "res=4"], "\n".join([
            "import time", "line = Lines([4])", "line.set(4, 1)",
            "def pulse(seconds): line.set(4, 0), seconds and time.sleep(seconds), line.set(4, 1)",
            "def send(): time.sleep(0.01), os.write(i2c(), b'\\0\\xe3')", *steps]))
        return done.rules

    def test_the_pulse_of_claiming_a_line_is_excused_by_a_sound_one(self):
        self.assertEqual(self.pulses("pulse(0.01)", "send()"), set())

    def test_a_hasty_pulse_counts_if_a_word_relies_on_it_or_it_is_the_last(self):
        for steps in (["send()", "pulse(0.01)", "send()"], ["pulse(0.01)", "pulse(0)", "send()"],
                      ["pulse(0.01)", "send()", "pulse(0)"]):
            self.assertEqual(self.pulses(*steps), {"timing.tRES"}, steps)


class Death(ExecTest):
    def test_a_program_that_dies_before_any_traffic_is_not_told_of_its_wiring(self):
        for script, rule in [("import no_such_module", "expect.state"),
                             ("spi_device(), Lines([24]), os.abort()", "run.crashed")]:
            for flags in (I2C, [*SPI, "--panel", "128x64"]):
                done = self.python(flags, script, status=1)
                self.assertEqual(done.rules, {rule})
                self.assertNotRegex(done.stdout, "wir(ed|ing)|never moves")

    def test_one_that_tried_to_send_or_ended_well_is(self):
        for script in ("held = Lines([4]); os.write(i2c(), b'\\0\\xe3')", "pass"):
            done = self.python([*I2C, "--pin", "res=4"], script, status=1)
            self.assertIn("bus.no-traffic", done.rules)
        done = self.python([*SPI, "--pin", "sclk=5", "--pin", "sdin=6", "--pin", "cs=7"], """
            clock = Lines([5])
            sys.exit([clock.set(5, edge % 2) for edge in range(16)])
        """, status=1)
        self.assertIn("CS# never moves", done.stdout)


class Date(ExecTest):
    def date(self, text):
        done = self.shell([*QUIET, "--date", text], "sleep 60; date -u +%FT%T")
        return done.stdout.splitlines()[0]

    def test_the_clock_runs_on_from_it(self):
        for text, shown in [("2030-01-02T03:04:05Z", "2030-01-02T03:05:05"),
                            ("2030-01-02 03:04+01:30", "2030-01-02T01:35:00"),
                            ("2024-02-29T23:00:00-0100", "2024-03-01T00:01:00"),
                            ("2099-12-31T23:59:59Z", "2100-01-01T00:00:59")]:
            self.assertEqual(self.date(text), shown)

    def test_with_no_zone_it_is_local(self):
        with mock.patch.dict(ENVIRONMENT, TZ="EET-2"):
            self.assertEqual(self.date("2030-01-02"), "2030-01-01T22:01:00")

    def test_every_wait_agrees_at_any_date(self):
        for year in (1970, 1989, 1990, 2090):
            done = self.execute([*QUIET, "--date", f"{year}-01-01T00:00Z"], GUESTS / "guest_waits")
            self.assertIn("all agree", done.stdout)

    def test_bad_dates_are_refused(self):
        for text, cause in [("tomorrow", "expected a date"), ("2030-1-2", "expected a date"),
                            ("2030-01-02T03", "expected a date"), ("", "expected a date"),
                            ("2030-01-02T03:04Zulu", "expected a date"),
                            ("2030-01-02T03:04+01:", "expected a date"),
                            ("2030-02-29", "no such date"), ("2030-01-02T24:00Z", "no such date"),
                            ("1969-12-31T23:59Z", "1970 to 2099"), ("2100-01-02", "1970 to 2099")]:
            done = self.oledcosim("exec", *I2C, "--date", text, "--", "true", status=2)
            self.assertIn(cause, done.stderr, text)


class Save(ExecTest):
    DRAW = """
        import time
        lines, spi = Lines([24, 25]), spi_device(hertz={hertz})
        time.sleep(0.01), lines.set(25, 1)
        draw(lambda is_data, data: (lines.set(24, is_data), os.write(spi, data)))
        time.sleep(3)
    """
    FLAGS = [*SPI, "--pin", "res=25"]

    def test_the_vector_replays_the_picture_and_the_time(self):
        done = self.python([*self.FLAGS, "--save", "{}.vec"], self.DRAW.format(hertz=10 ** 6))
        again = self.report("run", "app.vec", *DRAWN, "--strict", status=0)
        self.assertEqual(again["words"], done.run["words"])
        self.assertAlmostEqual(again["duration_ps"], done.run["duration_ps"], delta=10 ** 9)

    def test_a_failing_run_is_kept_with_its_fault(self):
        self.python([*self.FLAGS, "--save", "a.vec"], self.DRAW.format(hertz=2 * 10 ** 7), status=1)
        self.assertIn("timing.tcycle", self.rules("run", "a.vec", *DRAWN, status=1))

    def test_it_can_have_standard_output_to_itself(self):
        done = self.oledcosim("exec", *I2C, "--save", "-", "--", "sh", "-c",
                              "echo hello; i2cset -y 1 0x3c 0 0xe3", env=ENVIRONMENT)
        self.assertIn("hello", done.stderr)
        self.assertEqual(self.report("run", self.write("a.vec", done.stdout))["words"], 1)

    def test_it_replaces_no_other_file_of_the_run(self):
        for flags in (["--save", "drawing.pgm", *DRAWN], ["--save", "a", "--json", "a"],
                      ["--save", "-", "--json", "-"], ["--save", "no/such/folder.vec"]):
            self.oledcosim("exec", *I2C, *flags, "--", "touch", "ran", status=2)
            self.assertFalse((self.folder / "ran").exists(), flags)
