"""set_pins_at and its companions, with a list of ticks in place of a simulator."""

import unittest

import hosts
from oledcosim import Display, Error, Pin, Severity, Status, Verdict

BITS = {"res_n": Pin.RES, "cs_n": Pin.CS, "dc": Pin.DC, "sclk": Pin.SCLK, "sdin": Pin.SDIN,
        "scl": Pin.SCL, "sda": Pin.SDA}


def word_of(tick):
    return sum(BITS[name] for name in BITS if tick.get(name))


def errors(display):
    display.finish()
    return {found.rule for found in display.findings() if found.severity == Severity.ERROR}


def diagonal(display):
    return [display.ram(127 - column, column) for column in range(8)]


class TimedPinsTest(unittest.TestCase):
    def test_keywords_and_words_show_a_fast_clock(self):
        ways = (lambda display, time, tick: display.set_pins_at(time, **tick),
                lambda display, time, tick: display.set_pins_at(time, word_of(tick)),
                lambda display, time, tick: display.set_pins_at(
                    time, word_of(tick) | Pin.VDD | Pin.VCC | Pin.VBAT))
        for give in ways:
            for tick_ps in (50_000, 49_000):  # SSD1306 Table 13-4: tcycle is at least 100 ns
                display = Display("ssd1306", "spi4")
                for index, tick in enumerate(hosts.spi_ticks()):
                    give(display, index * tick_ps, tick)
                self.assertEqual(display.time_ps(), index * tick_ps)
                self.assertEqual(diagonal(display), [1] * 8)
                self.assertEqual(errors(display), set() if tick_ps == 50_000 else {"timing.tcycle"})
                self.assertNotIn("timing was not checked", display.report())

    def test_a_report_says_when_the_times_were_made_up(self):
        for options in ({}, {"pin_time": 1e-6}):
            display = Display("ssd1306", "spi4", **options)
            for tick in hosts.spi_ticks():
                display.set_port(word_of(dict.fromkeys(tick, 1)), word_of(tick))
            self.assertEqual(display.finish(), Verdict.PASS)
            self.assertEqual("timing was not checked" in display.report(), not options)

    def test_only_the_chips_address_is_acknowledged(self):
        for address, expected in ((0x3D, hosts.ACKNOWLEDGES), (0x3C, 0)):
            display = Display("ssd1306", "i2c", address=0x3D, no_reset_pin=True)
            count = 0
            for index, tick in enumerate(hosts.i2c_ticks(address)):
                display.set_pins_at(index * 1e6, word_of(tick))
                count += tick["listens"] and display.outputs_at(index * 1e6).ack
            self.assertEqual(count, expected)
            self.assertNotIn("bus.contention", [found.rule for found in display.findings()])
            self.assertEqual(display.finish(), Verdict.PASS if expected else Verdict.FAIL)

    def test_read_data_is_valid_after_the_access_time(self):
        for released in (None, 0xFF):
            display = Display("ssd1306", "8080")
            display.set_pins_at(0, cs_n=1, dc=0, rd_n=1, wr_n=1, d=released)
            self.assertIsNone(display.outputs_at(0).data)
            display.set_pins_at(1_000_000, cs_n=0)
            display.set_pins_at(2_000_000, rd_n=0)
            early = display.outputs_at(2_100_000)  # SSD1306 Table 13-3: tACC is at most 140 ns
            self.assertFalse(early.is_data_valid)
            self.assertAlmostEqual(early.next_change_ps, 2_140_000, delta=2)
            late = display.outputs_at(2_140_000)
            self.assertEqual((late.is_data_valid, late.data & 0x40), (True, 0x40))
            display.set_pins_at(3_000_000, rd_n=1)
            display.set_pins_at(4_000_000, cs_n=1)
            self.assertEqual("bus.contention" in errors(display), released is not None)

    def test_results_include_the_latest_edge(self):
        display = Display("ssd1306", "8080")
        display.set_pins_at(0, cs_n=1, dc=0, wr_n=1, d=0xAF)
        display.set_pins_at(1_000_000, cs_n=0)
        display.set_pins_at(2_000_000, wr_n=0)
        self.assertEqual(display.register("display_on"), 0)
        display.set_pins_at(3_000_000, wr_n=1)
        self.assertEqual(display.register("display_on"), 1)

    def test_a_fault_by_call_or_by_option_loses_acknowledges(self):
        for options in {}, {"inject": ["nack@100us"]}:
            display = Display("ssd1306", "i2c", **options)
            count = 0
            for index, tick in enumerate(hosts.i2c_ticks()):
                display.set_pins_at(index * 1e6, scl=tick["scl"], sda=tick["sda"])
                count += tick["listens"] and display.outputs_at(index * 1e6).ack
                if index == 100 and not options:
                    display.inject("nack")
            # The address and the control byte come before the fault, and then a whole transfer.
            self.assertEqual(count, 2 + 2 + len(hosts.PIXELS))
            self.assertIn("inject.no-recovery", errors(display))

    def test_a_skew_breaks_the_setup_time(self):
        # SDIN moves 50 ns before SCLK rises, and SSD1306 Table 13-4 asks for 15 ns.
        for skew, broken in ({"sdin": 35e-9}, set()), (["sdin=36ns"], {"timing.tDSW"}):
            display = Display("ssd1306", "spi4", skew=skew, corner="slow")
            for index, tick in enumerate(hosts.spi_ticks()):
                display.set_pins_at(index * 50_000, **tick)
            self.assertEqual(errors(display), broken)

    def test_pull_ups_give_a_rise_time(self):
        # 1.386 RC is 652 ns and 261 ns, and SSD1306 Table 13-6 allows 300 ns.
        for farads, rules in (100e-12, {"timing.tR"}), ("40pF", set()):
            display = Display("ssd1306", "i2c", pull_up=4.7e3, bus_capacitance=farads)
            display.command(0xE3)
            self.assertEqual({found.rule for found in display.findings()} - {"power.no-reset"},
                             rules)

    def test_misuse_is_refused(self):
        display = Display("ssd1306", "spi4")
        display.set_pins_at(0, sclk=0)
        display.advance_to(5000)
        self.assertEqual(display.time_ps(), 5000)
        for call, status in ((lambda: display.set_pins_at(4999, sclk=1), Status.TIME),
                             (lambda: display.outputs_at(4999), Status.TIME),
                             (lambda: display.ram(128, 0), Status.ARGUMENT),
                             (lambda: display.command(0xAF), Status.STATE)):
            with self.assertRaises(Error) as caught:
                call()
            self.assertEqual(caught.exception.status, status)
        self.assertRaisesRegex(TypeError, "no pin mosi", display.set_pins_at, 6000, mosi=1)
        self.assertRaisesRegex(ValueError, "sclk=2", display.set_pins_at, 6000, sclk=2)
