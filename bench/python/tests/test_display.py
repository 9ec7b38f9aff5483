"""The ctypes binding, and that the API and a vector agree on the same traffic."""

import json
import re

import oledcosim
from harness import PAIRS, SOURCE, ProgramTest, vector
from oledcosim import Display, Error, Pin, Result, Status, Verdict


class DisplayTest(ProgramTest):
    def test_constants_equal_the_header(self):
        header = (SOURCE / "bench/bindings/api/include/oledcosim/oledcosim.h").read_text()
        statuses = {name: int(value) for name, value in re.findall(r"OCS_E_(\w+) = (-\d+)", header)}
        self.assertEqual(statuses, {status.name: status for status in Status})
        for name, bit in re.findall(r"OCS_IO_(\w+) = 1 << (\d+)", header):
            self.assertEqual(Pin[name], 1 << int(bit))

    def test_an_i2c_read_gives_the_status(self):
        with Display("ssd1306", "i2c") as display:
            display.reset()
            self.assertEqual(display.i2c_read(0x3C, 2), b"\x46\x46")
            display.i2c_write(0x3C, [0x00, 0xAF], stop=False)
            self.assertFalse(display.get_port() & Pin.SCL)
            self.assertEqual(display.i2c_read(0x3C, 1, control=0x00), b"\x06")
            with self.assertRaises(Error) as caught:
                display.i2c_read(0x3D, 1)
            self.assertEqual(caught.exception.status, Status.NACK)

    def test_a_background_transfer_reads_a_bytearray_as_it_goes(self):
        with Display("ssd1306", "i2c") as display:
            commands = bytearray([0x00, 0xE3, 0x81, 0x11])
            display.i2c_write_async(0x3C, commands)
            commands[3] = 0x22
            display.wait()
            self.assertEqual(display.register("contrast"), 0x22)
            commands.clear()  # it is no longer held

    def test_a_background_transfer_keeps_its_bytes_and_watches_the_pins(self):
        for waits in (True, False):
            with Display("ssd1306", "spi4") as display:
                display.reset()
                display.set_spi_mode(3)
                display.set_pin(Pin.CS | Pin.DC, 0)
                display.spi_write_async([0xE3] * 600 + [0x81, 0x5A])
                display.spi_write_async([])
                litter = [bytearray(602) for _ in range(50)]
                while waits and display.poll():
                    litter.clear()
                display.set_pin(Pin.CS, 1)
                self.assertEqual(display.finish(), Verdict.PASS if waits else Verdict.FAIL)
                self.assertEqual(display.register("contrast") == 0x5A, waits)
                self.assertEqual("bus.mid-transfer" in display.report(), not waits)

    def test_a_diagnosis_comes_with_the_verdict(self):
        setup = bytes.fromhex("AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 AF")
        for order, expected in [(1, None), (-1, "bit-order")]:
            with Display("ssd1306", "spi4") as display:
                display.reset()
                display.command(*(int(f"{byte:08b}"[::order], 2) for byte in setup))
                display.finish()
                self.assertEqual(display.diagnosis(), expected)
                self.assertEqual("diagnosis bit-order:" in display.report(), bool(expected))

    def test_a_vector_gives_the_same_frame_and_findings(self):
        pixels = bytes(range(7, 207))
        for chip, bus in PAIRS:
            with self.subTest(chip=chip, bus=bus):
                commands = [0xFE, 0xAF] + [0x5C] * (chip == "ssd1322")
                path = self.write("same.vec", vector(
                    chip, bus, f"reset\ncmd {bytes(commands).hex(' ')}\ndata {pixels.hex(' ')}\n"
                    "cmd E3\nwait 400ms"))
                expected = self.report("run", path, "--frame", "vector.pgm", status=1)
                with Display(chip, bus, frame=self.folder / "api.pgm") as display:
                    display.reset()
                    display.command(*commands)
                    display.data(pixels)
                    display.command(0xE3)
                    display.sleep(0.4)
                    self.assertEqual(display.finish(), Verdict.FAIL)
                    self.assertTrue(any(display.frame().levels))
                    self.assertEqual(
                        [(found.rule, found.count, found.time_ps) for found in display.findings()],
                        [(found["rule"], found["count"], found["time_ps"])
                         for found in expected["findings"]])
                self.assertEqual((self.folder / "api.pgm").read_bytes(),
                                 (self.folder / "vector.pgm").read_bytes())

    def test_reads_pictures_and_reports(self):
        report = self.folder / "report.json"
        with Display("ssd1327", "8080", panel="seg=0..1 com=0..0", strict=True, name="mine",
                     allow=["power.no-reset"], json=report) as display:
            display.data([0x9C])
            display.command(0x15, 0, 63, 0xAF)
            self.assertEqual(display.read(2)[1], 0x9C)
            self.assertEqual((display.picture()[0, 0], display.picture()[1, 0]), (0xC, 0x9))
            self.assertEqual(display.register("display_on"), 1)
            display.sleep(0.4)
            self.assertEqual(display.finish(), Verdict.PASS, display.report())
        self.assertEqual(json.loads(report.read_text())["runs"][0]["file"], "mine")

    def test_failed_calls_raise(self):
        with self.assertRaisesRegex(Error, "spi3"):
            Display("ssd1322", "i2c")
        display = Display("ssd1306", "i2c")
        with self.assertRaises(Error) as caught:
            display.i2c_write(0x3D, [0])
        self.assertEqual(caught.exception.status, Status.NACK)
        self.assertRaises(ValueError, display.sleep, -1)
        self.assertRaises(ValueError, display.data, [256])
        self.assertRaises(TypeError, display.data, 5)
        display.close()
        self.assertRaisesRegex(Error, "closed", display.reset)


class SuiteTest(ProgramTest):
    class Broken:
        def __init__(self, error):
            self.error = error

        def start(self, display):
            self.display = display
            raise self.error

    def test_an_exception_fails_its_scenario(self):
        driver = self.Broken(KeyError("lost"))
        card = oledcosim.run_suite(driver, "ssd1306", "i2c", panel="128x32",
                                   json=self.folder / "suite.json")
        self.assertEqual(card.verdict, Verdict.FAIL)
        self.assertIn("KeyError('lost')", card.scores["start-up"].detail)
        self.assertEqual(card.scores["rotate"].result, Result.SKIP)
        self.assertRaisesRegex(Error, "closed", driver.display.reset)
        (run,) = json.loads((self.folder / "suite.json").read_text())["runs"]
        self.assertEqual((run["file"], run["verdict"]), ("start-up", "fail"))

    class Uncleared:
        def start(self, display):
            display.reset()
            display.command(0x20, 0x00, 0x8D, 0x14, 0xAF)

    def test_ram_that_is_never_cleared_fails_start_up(self):
        card = oledcosim.run_suite(self.Uncleared(), "ssd1306", "spi4", panel="128x64")
        self.assertEqual(card.verdict, Verdict.FAIL)
        self.assertIn("noise in 8192 of 8192 pixels", card.scores["start-up"].detail)

    def test_a_scenario_that_passes_lists_its_warnings(self):
        class Sloppy:
            def start(self, display):
                display.reset()
                display.command(0x20, 0x00, 0x8D, 0x14)
                display.data(bytes(1024))
                display.command(0xAF, 0x00)  # a page mode command

        card = oledcosim.run_suite(Sloppy(), "ssd1306", "spi4", panel="128x64")
        self.assertEqual(card.verdict, Verdict.PASS)
        self.assertRegex(card.scores["start-up"].warnings, r"(?m)^command\.address-mode: ")
        self.assertIn("warning command.address-mode: ", str(card))
        self.assertEqual(card.scores["rotate"].warnings, "")

    def test_an_interrupt_and_bad_options_are_raised(self):
        driver = self.Broken(KeyboardInterrupt())
        self.assertRaises(KeyboardInterrupt, oledcosim.run_suite, driver, "ssd1306", "i2c",
                          panel="128x32")
        self.assertRaisesRegex(Error, "panel", oledcosim.run_suite, driver, "ssd1306", "i2c")
