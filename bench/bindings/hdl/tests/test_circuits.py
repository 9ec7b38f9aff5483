"""circuits_tb.sv, in the simulator that built CIRCUITS."""

import json
import os
import re

from harness import ProgramTest


class Circuits(ProgramTest):
    def setUp(self):
        super().setUp()
        self.output = self.oledcosim("+ocs_json={}.json", program=os.environ["CIRCUITS"],
                                     status=1).stdout

    def findings(self, display):
        (run,) = json.loads((self.folder / f"circuits_tb.{display}.json").read_text())["runs"]
        return {(found["rule"], found["severity"]) for found in run["findings"]
                if found["severity"] != "note"}

    def times(self, signal, level):
        return [int(time) for time in re.findall(rf"^{signal} {level} (\d+)", self.output, re.M)]

    def test_a_register_s_power_on_zero_is_no_reset_pulse(self):
        self.assertEqual(self.findings("power_on"), set())

    def test_an_open_reset_is_not_checked_and_a_tied_one_is(self):
        self.assertEqual(self.findings("open_reset"), set())
        self.assertEqual(self.findings("tied_reset"), {("power.no-reset", "warning")})

    def test_an_idle_bus_fails(self):
        self.assertEqual(self.findings("idle"), {("bus.no-traffic", "error")})

    def test_i2c_has_pull_ups_and_contention(self):
        self.assertEqual(self.findings("open_drain"), set())
        self.assertIn("acknowledges 3\n", self.output)
        self.assertEqual(self.findings("push_pull"), {("bus.contention", "warning")})

    def test_the_precision_is_the_testbench_s(self):
        self.assertIn("precision 1\n", self.output)
        self.assertRegex(self.output, r"end 200\d{5}\n")

    def test_fr_marks_the_last_row_of_each_frame(self):
        # SSD1306 section 8.3: 54 CLKs to a row and 64 rows, at 370 kHz or at the 1 MHz of CL.
        for signal, clock_ns in ("own_fr", 1e9 / 370e3), ("clocked_fr", 1000):
            rises = self.times(signal, 1)
            fall = min(time for time in self.times(signal, 0) if time > rises[1])
            # The scan starts within the first 100 us, and FR rises 63 rows later.
            self.assertAlmostEqual(rises[0] - 54 * 63 * clock_ns, 50_000, delta=50_000)
            self.assertAlmostEqual(rises[1] - rises[0], 54 * 64 * clock_ns, delta=1)
            self.assertAlmostEqual(fall - rises[1], 54 * clock_ns, delta=1)

    def test_gpio_follows_b5h(self):
        self.assertEqual(re.findall(r"^gpio (.)", self.output, re.M), ["1", "0"])
