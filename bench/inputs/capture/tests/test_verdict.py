"""What only a capture can show: silence, acknowledges, spikes and supply enables."""

from waves import CaptureTest, Wave, commands, csv, data, idle_spi, session, spi, vcd

START = [0x8D, 0x14, 0xA5, 0xAF]


def i2c(acknowledge=0):
    return Wave(scl=1, sda=1).transfer(0x3C, [0x00, *START], acknowledge)


def with_pulse(wave, name, at, width):
    """Turns a signal over for a while."""
    def levels_at(time):
        return [levels for when, levels in wave.rows if when <= time][-1]
    pulsed = Wave()
    pulsed.rows = [(time, {**levels_at(time),
                           name: levels_at(time)[name] ^ (at <= time < at + width)})
                   for time in sorted({at, at + width, *(time for time, _ in wave.rows)})]
    return pulsed


class Silence(CaptureTest):
    def test_the_pin_that_never_moves_is_named(self):
        for name, level, says in [("cs", 1, "CS# never moves from high; it is wired to tb.cs"),
                                  ("sclk", 0, "SCLK never moves from low; it is wired to tb.sclk"),
                                  ("res", 0, "RES# never moves from low; it is wired to tb.res")]:
            wave = spi().mapped(lambda levels: {**levels, name: level})
            finding = self.findings(vcd(wave))["bus.no-traffic"]
            self.assertEqual((finding["severity"], finding["fails"]), ("error", True))
            self.assertIn(says, finding["message"])


class Acknowledges(CaptureTest):
    def test_a_board_where_nothing_answers(self):
        finding = self.findings(session(i2c(1)), bus="i2c")["i2c.no-ack"]
        self.assertEqual(finding["severity"], "warning")
        self.assertIn("6 of the 6 bytes", finding["message"])
        self.assertNotIn("i2c.no-ack", self.findings(session(i2c(0)), bus="i2c"))

    def test_a_simulation_may_have_no_chip_on_its_bus(self):
        self.assertEqual(self.findings(vcd(i2c(1)), bus="i2c")["i2c.no-ack"]["severity"], "note")
        half = i2c(0).transfer(0x3C, [0x00, 0xE3], acknowledge=1)
        self.assertIn("i2c.no-ack", self.faults(vcd(half), bus="i2c"))

    def test_a_host_that_gives_up_fails(self):
        wave = Wave(scl=1, sda=1).transfer(0x3C, [], acknowledge=1)
        self.assertEqual(self.faults(session(wave), bus="i2c"), {"i2c.no-ack", "bus.no-traffic"})

    def test_the_hand_over_is_not_timed_but_data_is(self):
        def host(data_hold):
            wave = Wave(scl=1, sda=1).step(2000, sda=0).step(1000, scl=0)
            for value in 0x78, 0x00, 0xAE:
                for i, bit in enumerate([*map(int, f"{value:08b}"), 1]):
                    hold = 20 if i == 8 or (i == 0 and value != 0x78) else data_hold
                    wave.step(hold, sda=bit).step(2000 - hold, scl=1).step(2000, scl=0)
            return vcd(wave.step(20, sda=0).step(2000, scl=1).step(1000, sda=1).step(2000))
        self.assertEqual(self.faults(host(300), bus="i2c"), set())
        self.assertEqual(self.faults(host(299), bus="i2c"), {"timing.tHD"})

    def test_a_scan_by_reads_is_a_warning_on_any_chip(self):
        for chip in "ssd1306", "ssd1327":
            wave = Wave(scl=1, sda=1).transfer(0x3C, [0x40], reads=True).transfer(0x3C, [0, 0xAE])
            found = self.findings(vcd(wave), bus="i2c", chip=chip)
            self.assertEqual(found["bus.serial-read"]["severity"], "warning")
        late = wave.transfer(0x3C, [0x40], reads=True)
        self.assertIn("bus.serial-read", self.rules(
            *self.arguments(vcd(late), bus="i2c", chip="ssd1327"), severities=["error"]))


class Spikes(CaptureTest):
    WORDS = commands(0x20, 0x00) + data(*range(200))

    def sampled(self, wave):
        return csv(wave), "--sample-rate", "50MHz"

    def test_a_spike_changes_no_word_wherever_it_lies(self):
        wave = spi(self.WORDS)
        rises = [at for (at, levels), (_, before) in zip(wave.rows[1:], wave.rows)
                 if levels["sclk"] > before["sclk"]]
        for name, offset, severity in [("sdin", 0, "note"), ("dc", 0, "note"),
                                       ("sclk", 200, "warning"), ("sclk", -200, "warning"),
                                       ("cs", 200, "warning"), ("res", 200, "warning")]:
            with self.subTest(name=name, offset=offset):
                spiked = wave
                for rise in rises[15], rises[1500]:
                    spiked = with_pulse(spiked, name, rise + offset, 20)
                self.check(*self.sampled(spiked), "--allow", "capture.spike", words=self.WORDS)
                found = self.findings(*self.sampled(spiked))["capture.spike"]
                self.assertEqual((found["severity"], found["count"]), (severity, 2))

    def test_spikes_are_found_across_the_readers_batches(self):
        words = data(*[0xFF] * 2000)
        wave = idle_spi().reset().step(500, cs=0, dc=1, sdin=1)
        for _ in range(8 * len(words)):
            wave.step(200, sclk=0).step(200, sclk=1, sdin=0).step(20, sdin=1)
        self.check(*self.sampled(wave.step(200, cs=1)), words=words)

    def test_two_samples_are_no_spike(self):
        wave = with_pulse(spi(self.WORDS), "sclk", 20_200, 40)
        found = self.findings(*self.sampled(wave))
        self.assertNotIn("capture.spike", found)
        self.assertIn("bus.word-cut", found)

    def test_a_clock_that_is_always_narrow_is_kept(self):
        wave = idle_spi().step(0, sclk=0).reset().step(500, cs=0)
        for bit in map(int, f"{0xA7:08b}"):
            wave.step(400, sdin=bit).step(400, sclk=1).step(40, sclk=0)
        out = self.check(csv(wave.step(400, cs=1)), "--sample-rate", "25MHz", words=commands(0xA7))
        self.assertNotIn("capture.spike", out)

    def test_exact_times_have_no_spikes(self):
        wave = with_pulse(spi(self.WORDS), "sclk", 20_200, 1)
        self.assertIn("timing.tCLKL" if wave.after(20_100).rows[0][1]["sclk"] else "timing.tCLKH",
                      self.faults(vcd(wave)))


class Supplies(CaptureTest):
    def digilent(self, on):
        """The logic supply, a reset, the set-up, the panel's supply, and AFh."""
        wave = idle_spi().plus("vdd", "vbat", level=1 - on).step(1000, vdd=on).step(1e6).reset()
        wave.send(commands(*START[:3])).step(1000, vbat=on).step(1e8)
        return wave.send(commands(0xAF)).step(1e8)

    def test_either_polarity_passes(self):
        words = commands(*START)
        self.assertIn("vdd=~tb.vdd vbat=~tb.vbat", self.check(vcd(self.digilent(0)), words=words))
        self.assertIn("vdd=tb.vdd vbat=tb.vbat", self.check(vcd(self.digilent(1)), words=words))
        alone = self.digilent(0).renamed(vdd=None)
        self.assertIn("vbat=~tb.vbat", self.check(vcd(alone), words=words))

    def test_a_given_pin_is_taken_as_given(self):
        self.assertIn("bus.in-reset", self.faults(vcd(self.digilent(0)), "--pin", "vdd=vdd"))

    def test_faults_show_in_either_polarity(self):
        for on in 0, 1:
            with self.subTest(on=on):
                cut = self.digilent(on).step(1000, vdd=1 - on).step(1000)
                self.assertIn("power.off-order", self.faults(vcd(cut)))
                never = self.digilent(on).mapped(lambda levels: {**levels, "vbat": 1 - on})
                self.assertIn("power.no-vcc", self.faults(vcd(never)))

    def test_a_late_supply_is_not_taken_for_an_active_low_one(self):
        wave = idle_spi().plus("vbat").reset().send(commands(*START)).step(1e6, vbat=1).step(1e6)
        self.assertEqual(self.faults(vcd(wave)), {"power.no-vcc"})

    def test_a_lone_vcc_is_the_modules_supply(self):
        wave = i2c().plus("vcc", level=1).step(1e6, vcc=0).step(1e6, vcc=1).step(1e6)
        self.assertEqual(self.faults(vcd(wave), "--frame", "f.pgm", bus="i2c"), {"power.off-order"})
        self.assertNotIn(b"\1", (self.folder / "f.pgm").read_bytes())

    def test_a_lone_vcc_that_the_host_talks_without_is_not(self):
        self.check(vcd(spi(commands(*START)).plus("vcc").step(1000, vcc=1)), words=commands(*START))
