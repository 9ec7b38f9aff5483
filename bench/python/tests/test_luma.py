"""Debian's luma.oled, unmodified, in the conformance suite. docs/drivers.md has these results."""

import unittest

import oledcosim
from luma.core.error import DeviceNotFoundError
from luma.oled import device
from oledcosim import Result, luma

PANELS = {"ssd1306": "128x64", "ssd1322": "256x64", "ssd1325": "nhd-128x64", "ssd1327": "128x128",
          "sh1106": "128x64", "ssd1309": "128x64"}


class LumaTest(unittest.TestCase):
    def assert_score(self, chip, bus, start_up_rules=(), **settings):
        """Start-up fails with just those rules, invert is skipped, and the rest pass."""
        def connect(display):
            port = (luma.i2c(display) if bus == "i2c" else
                    luma.spi(display, **{"reset_hold_time": 0.001, **settings}))
            return getattr(device, chip)(port)

        card = oledcosim.run_suite(luma.Driver(connect), chip, bus, panel=PANELS[chip])
        rules = {line.split(":")[0] for line in card.scores["start-up"].detail.splitlines()}
        self.assertEqual(rules, set(start_up_rules))
        self.assertEqual([score.result for score in card.scores.values()][1:],
                         [Result.PASS] * 3 + [Result.SKIP] + [Result.PASS] * 2, card)
        self.assertEqual(card.verdict, bool(start_up_rules))

    def test_ssd1306(self):
        self.assert_score("ssd1306", "spi4")
        self.assert_score("ssd1306", "i2c")

    def test_ssd1309(self):
        self.assert_score("ssd1309", "spi4")
        self.assert_score("ssd1309", "i2c")

    def test_the_default_8_mhz_is_twice_the_sh1106s_limit(self):
        symbols = "tcycle", "tCLKL", "tCLKH", "tDSW", "tDHW"
        self.assert_score("sh1106", "spi4", [f"timing.{symbol}" for symbol in symbols])
        self.assert_score("sh1106", "spi4", bus_speed_hz=4000000)
        self.assert_score("sh1106", "i2c")

    def test_ssd1322(self):
        self.assert_score("ssd1322", "spi4")

    def test_the_default_8_mhz_is_twice_the_ssd1325s_limit(self):
        symbols = "tcycle", "tCLKL", "tCLKH", "tDSW", "tDHW"
        self.assert_score("ssd1325", "spi4", [f"timing.{symbol}" for symbol in symbols])
        self.assert_score("ssd1325", "spi4", bus_speed_hz=4000000)

    def test_the_ssd1327s_gray_table_has_8_of_15_values(self):
        for bus in "spi4", "i2c":
            self.assert_score("ssd1327", bus, ["gray.order", "command.undefined"])

    def test_each_warning_stands_once_where_it_first_comes(self):
        class Zooming(luma.Driver):
            def contrast(self, value):
                self._device.command(0xD6, 0x00)
                super().contrast(value)

        driver = Zooming(lambda display: device.ssd1309(luma.i2c(display)))
        card = oledcosim.run_suite(driver, "ssd1309", "i2c", panel="128x64")
        self.assertEqual([card.text.count(f"{opcode}h is not") for opcode in ("8D", "D6")], [1, 1])
        self.assertRegex(card.text, "contrast\n +warning command.undefined: D6h")
        self.assertIn("8Dh is not", card.scores["contrast"].warnings)

    def test_the_default_reset_pulse_has_no_delay(self):
        with oledcosim.Display("ssd1306", "spi4") as display:
            luma.spi(display).command(0xAE)
            self.assertEqual([found.rule for found in display.findings() if found.fails],
                             ["timing.tRES"])

    def test_luma_notices_a_wrong_address(self):
        with oledcosim.Display("ssd1306", "i2c", address="3D") as display:
            self.assertRaises(DeviceNotFoundError, device.ssd1306, luma.i2c(display))
