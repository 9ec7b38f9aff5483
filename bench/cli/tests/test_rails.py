"""--vdd and --vcc: the datasheets' ranges, and the AC table that the logic rail chooses."""

import json

from harness import ProgramTest, vector

# The operating range and the absolute maximum of the logic rail, and then of the panel's, in mV.
RANGES = {"ssd1322": [(1650, 3500, 4000), (10000, 20000, 21000)],
          "ssd1327": [(1650, 3500, 4000), (8000, 18000, 19000)],
          "ssd1328": [(2400, 3500, 4000), (8000, 18000, 18000)],
          "ssd0323": [(2400, 3500, 4000), (8000, 16000, 16000)],
          "ssd1325": [(2400, 3500, 4000), (8000, 16000, 17000)],
          "ssd1306": [(1650, 3300, 4000), (7000, 15000, 16000)],
          "sh1106": [(1650, 3500, 3600), (6400, 14000, 14500)],
          "ssd1309": [(1650, 3300, 4000), (7000, 16000, 17000)],
          "ssd1315": [(1650, 3500, 4000), (7500, 16500, 18000)]}
ON = "reset\ncmd AF"


class RailsTest(ProgramTest):
    def run_of(self, chip, body, *flags):
        return self.report("run", self.write("a.vec", vector(chip, "spi4", body)), *flags)

    def said(self, chip, body, *flags):
        """The severity and message of each finding of power.supply-range."""
        return [(found["severity"], found["message"])
                for found in self.run_of(chip, body, *flags)["findings"]
                if found["rule"] == "power.supply-range"]

    def severities(self, chip, body, *flags):
        return [severity for severity, message in self.said(chip, body, *flags)
                if "regulator" not in message]

    def test_each_limit_of_each_chip(self):
        for chip, rails in RANGES.items():
            for flag, (least, most, absolute) in zip(("--vdd", "--vcc"), rails):
                expected = {least - 1: ["error"], least: [], most + 1: ["warning"],
                            absolute: ["warning"], most: [], absolute + 1: ["error"]}
                for millivolts, severities in expected.items():
                    with self.subTest(chip=chip, flag=flag, millivolts=millivolts):
                        self.assertEqual(self.severities(chip, ON, flag, f"{millivolts}mV",
                                                         "--external-vcc"), severities)

    def test_chips_lists_the_ranges(self):
        chips = json.loads(self.oledcosim("chips", "--json").stdout)["chips"]
        supplies = {chip["name"]: chip["supplies"] for chip in chips}
        self.assertEqual({name: [(own[rail]["min_mv"], own[rail]["max_mv"],
                                  own[rail]["absolute_max_mv"]) for rail in ("vdd", "vcc")]
                          for name, own in supplies.items()}, RANGES)
        keys = "pump_max_mv", "regulator_above_mv", "low_vdd_below_mv", "low_vdd_revision"
        self.assertEqual([[supplies[name][key] for key in keys] for name in ("ssd1327", "ssd1306")],
                         [[None, 2600, 2100, "1.8-low-vci"], [7500, None, None, None]])
        self.assertRegex(self.oledcosim("chips", "sh1106").stdout,
                         r"--vdd +VDD1 +1\.65 to 3\.5 V, and never above 3\.6 V")

    def test_5_volts_point_to_the_module_s_regulator(self):
        path = self.write("a.vec", vector("ssd1306", "spi4", "reset"))
        text = self.oledcosim("run", path, "--vdd", "5V", status=1).stdout
        self.assertIn("VDD is 5 V, where it runs on 1.65 V to 3.3 V; above its absolute maximum "
                      "of 4 V", text)
        self.assertIn("--vdd is the chip's own rail", text)

    def test_it_is_said_once_and_stops_the_run_early(self):
        cycle = "reset\ncmd AE\nsupply vdd off\nwait 1ms\nsupply vdd on\nreset\ncmd AE"
        (found,) = [found for found in self.run_of("ssd1309", cycle, "--vdd", "5V")["findings"]
                    if found["rule"] == "power.supply-range"]
        self.assertEqual(found["count"], 1)
        run = self.run_of("ssd1309", cycle, "--vdd", "5V", "--stop-on-error")
        self.assertEqual((run["ended"], run["words"]), ("stopped", 1))

    def test_only_a_lit_glass_relies_on_the_panel_s_rail(self):
        self.assertEqual(self.severities("ssd1309", "reset\ncmd AE", "--vcc", "5V"), ["warning"])

    def test_a_vcc_that_the_pump_cannot_make_is_external(self):
        pumped = "reset\ncmd 8D 14 AF"
        for body, volts, rules in [(ON, "12V", set()), (pumped, "12V", {"power.two-sources"}),
                                   (pumped, "7.5V", set()), (ON, "7.5V", {"power.no-vcc"})]:
            with self.subTest(body=body, volts=volts):
                found = {each["rule"] for each in
                         self.run_of("ssd1306", body, "--vcc", volts)["findings"]}
                self.assertEqual(found - {"ram.unwritten", "hint.not-live"}, rules)

    def test_the_module_s_supply_is_not_the_pump_s_vcc(self):
        ((severity, message),) = self.said("ssd1306", "reset\ncmd 8D 14 AF", "--vcc", "3.3V")
        self.assertEqual(severity, "warning")
        self.assertIn("the charge pump makes it", message)

    def test_the_regulator_needs_vci_above_2_6_volts(self):
        """The SSD1322's logic rail is VDDIO, which leaves VCI unknown."""
        for chip, body, volts, severities in [
            ("ssd1327", ON, "2.6V", ["warning"]), ("ssd1327", ON, "2.601V", []),
            ("ssd1327", "reset\ncmd AB 00 AF", "1.8V", []), ("ssd1322", ON, "1.8V", ["note"]),
            ("ssd1327", "capture joined-late\ncmd AF", "1.8V", []), ("ssd1309", ON, "1.8V", []),
        ]:
            with self.subTest(chip=chip, body=body, volts=volts):
                self.assertEqual([said[0] for said in self.said(chip, body, "--vdd", volts)],
                                 severities)

    def test_the_logic_rail_chooses_the_ac_table(self):
        for chip, volts, revision, *flags in [
            ("sh1106", "2.399V", "low-vdd"), ("sh1106", "2.4V", "default"),
            ("ssd1327", "2.099V", "1.8-low-vci"), ("ssd1327", "2.1V", "default"),
            ("ssd1327", "2.1V", "1.8", "--revision=1.8"), ("ssd1306", "1.8V", "default"),
            ("ssd1327", "2.1V", "1.8-low-vci", "--revision=1.8-low-vci"),
        ]:
            with self.subTest(chip=chip, volts=volts):
                run = self.run_of(chip, ON, "--vdd", volts, *flags)
                self.assertEqual(run["revision"], revision)

    def test_a_capture_is_judged_by_that_table_and_saved_with_its_rails(self):
        """The SH1106's SCLK takes 250 ns from 2.4 V, and 500 ns below."""
        self.run_of("sh1106", "reset\ncmd AE A8 3F D3 00", "--wave", "a.vcd")
        check = "check", "a.vcd", "--chip", "sh1106"
        self.assertNotIn("timing.tcycle", self.rules(*check, "--vdd", "3.3V"))
        self.assertIn("timing.tcycle",
                      self.rules(*check, "--vdd", "1.8V", "--vcc", "15V", "--save", "saved.vec"))
        self.assertLessEqual({"timing.tcycle", "power.supply-range"},
                             self.rules("run", "saved.vec"))
        self.assertIn("vdd 1800mV\n", (self.folder / "saved.vec").read_text())

    def test_constraints_follow_it(self):
        call = "constraints", "--chip", "sh1106", "--bus", "spi4"
        low = self.oledcosim(*call, "--vdd", "1.8V").stdout
        self.assertEqual(low, self.oledcosim(*call, "--revision", "low-vdd").stdout)
        self.assertNotEqual(low, self.oledcosim(*call, "--vdd", "3.3V").stdout)

    def test_random_traffic_keeps_to_it(self):
        for volts in "1.8V", "3.3V":
            self.oledcosim("random", "--chip", "ssd1327", "--count", 20000, "--vdd", volts)

    def test_a_revision_for_another_rail_is_refused(self):
        for chip, revision, volts, part in [("sh1106", "low-vdd", "3.3V", "VDD1 up to 2.4 V"),
                                            ("sh1106", "default", "1.8V", "VDD1 from 2.4 V"),
                                            ("ssd1327", "1.8", "1.8V", "VCI from 2.1 V"),
                                            ("ssd1327", "1.8-low-vci", "3V", "VCI up to 2.1 V")]:
            self.write("plain.vec", vector(chip, "spi4", "reset"))
            self.write("named.vec", vector(chip, "spi4", f"revision {revision}\nreset"))
            for call in [("run", "plain.vec", "--revision", revision), ("run", "named.vec"),
                         ("constraints", "--chip", chip, "--bus", "spi4", "--revision", revision)]:
                with self.subTest(call=call, revision=revision):
                    done = self.oledcosim(*call, "--vdd", volts, status=2)
                    self.assertIn(part, done.stdout + done.stderr)

    def test_a_vector_s_vcc_line_is_checked(self):
        for text in "vcc inside", "vcc", "vcc 12X", "vcc external 12V", "vdd off":
            self.oledcosim("run", self.write("a.vec", vector("ssd1306", "spi4", text)), status=2)
