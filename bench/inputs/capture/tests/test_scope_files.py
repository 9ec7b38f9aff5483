"""Which files are analog, and that each way of giving one ends in the same words."""

import gzip
import struct

from waves import WORDS, CaptureTest, Wave, archive, csv, parallel, session_members, spi, vcd

PERIOD = 250


def sampled(wave=None, high="3.3", low="0.0", analog=None, label="{}", idle=0):
    """A row for each sample. The signals in `analog`, or else all, are in volts."""
    wave = wave or spi()
    analog = wave.names if analog is None else analog
    samples = list(wave.samples(PERIOD))
    rows = [["Time [s]", *(label.format(name) if name in analog else name for name in wave.names)]]
    for index, levels in enumerate(samples[:1] * idle + samples):
        rows.append([f"{index * PERIOD / 1e9:.9f}",
                     *((low, high)[level] if name in analog else str(level)
                       for name, level in levels.items())])
    return "".join(",".join(row) + "\n" for row in rows)


def with_copy_of_data():
    return spi().mapped(lambda levels: {**levels, "probe": levels["sdin"]})


class Choice(CaptureTest):
    def assert_analog(self, content, *flags):
        self.assertIn("Reading analog CSV, sampled every 250 ns", self.check(content, *flags))

    def assert_logic(self, content, *flags):
        self.assertIn("Reading CSV,", self.check(content, *flags))

    def test_exact_volts(self):
        for high, low in [("3.3", "0.0"), ("3.3", "0"), ("3", "0"), ("3.30e+00", "-0.00e+00")]:
            with self.subTest(high=high, low=low):
                self.assert_analog(sampled(high=high, low=low))

    def test_volts_whose_first_rows_are_0_and_1(self):
        head, *rows = sampled(idle=400).splitlines(keepends=True)
        rows[:300] = [row.replace("3.3", "1").replace(",0.0", ",0") for row in rows[:300]]
        self.assertIn("Reading analog CSV", self.oledcosim(
            *self.arguments("".join([head, *rows])), status=None).stdout)

    def test_an_instruments_logic_inputs_alone(self):
        names = ",".join(spi().names)
        rows = sampled(analog=[]).split("\n", 1)[1]
        self.assert_analog(f"x-axis,{names}\nsecond,,,,,\n{rows}")

    def test_levels_are_never_volts(self):
        self.assert_logic(sampled(high="1.000", low="0.000"))
        self.assert_logic(sampled(high="1", low="0", label="{} [V]"))

    def test_volts_beside_levels_are_read_only_if_named(self):
        for idle in (0, 100000):
            text = sampled(with_copy_of_data(), analog=["probe"], low="0.1", idle=idle)
            self.assert_logic(text)
            self.assert_analog(text, "--pin", "sdin=probe")

    def test_a_stray_number_among_levels_is_an_error(self):
        text = csv(Wave(scl=1, sda=1).transfer(0x3C, [0, 0xAE])) + "1,1,3.3\n"
        self.assertIn("column 3 is not 0, 1 or X", self.refusal(text, bus="i2c"))

    def test_levels_may_be_0_for_long_beside_volts(self):
        wave = Wave(**dict.fromkeys(spi().names, 0), rail=1)
        wave.rows += [(time + PERIOD, {**levels, "rail": 1}) for time, levels in spi().rows]
        self.assert_logic(sampled(wave, analog=["rail"], idle=100000))

    def test_constant_levels_beside_volts_are_no_bus(self):
        self.assert_analog(sampled(spi().plus("a", "b", level=1), analog=spi().names))

    def test_times_with_blanks_are_not_columns(self):
        self.assertIn("no row of samples",
                      self.refusal("Times;a\n4.647 800 ms;a\n4.648 800 ms;b\n", "--signals"))

    def test_rows_without_times_take_the_users_rate(self):
        text = "".join(row.split(",", 1)[1] for row in sampled().splitlines(keepends=True))
        self.assertIn("--sample-rate", self.refusal(text))
        self.assert_analog(text, "--sample-rate", "4MHz")
        self.assert_analog("Sample Interval,1e-9\n" + text, "--time-unit", "250ns")

    def test_titles_and_labels_do_not_hide_levels(self):
        text = sampled(with_copy_of_data(), analog=["probe"], low="0.1")
        for title in ("3.5,4.5\n", "12 34\n5;6;7\n"):
            self.assert_logic(title + text)
        noted = "".join(f"note,{row}\n" for row in sampled(analog=[]).splitlines())
        self.assert_logic("5;6;7\n" + noted)
        self.assert_logic(text.replace(",".join(spi().names),
                                       ",".join(f"{name} (A)" for name in spi().names)))

    def test_a_bus_beside_volts_is_still_read(self):
        wave = spi().mapped(lambda levels: {
            "port[4:0]": "0b" + "".join(map(str, levels.values())), "rail": "3.29", "on": 1})
        self.assert_logic(csv(wave), *(f"--pin={name}=port[{4 - i}]"
                                       for i, name in enumerate(spi().names)))

    def test_volts_that_show_late_need_their_unit(self):
        def late(label):
            head = f"Time [s],{label.format('scl')},{label.format('sda')}\n"
            return head + "".join(f"{i}e-6,{i // 150000 * 3},{i // 150001 * 3}\n"
                                  for i in range(150010))
        self.assertRegex(self.refusal(late("{}"), bus="i2c"), r"capture:150002: .*\[V\]")
        self.assertIn("i2c.never-addressed", self.findings(late("{} [V]"), bus="i2c"))

    def test_a_late_channel_beside_levels_needs_its_unit_and_its_name(self):
        text = sampled(with_copy_of_data(), analog=["probe"], label="{} [V]", idle=100000)
        self.assert_analog(text, "--pin", "sdin=probe")

    def test_a_channel_answers_to_its_label(self):
        for label, spelling in [("v({})", "v({})"), ("v({})", "{}"), ("{} (V)", "{} (V)")]:
            self.assert_analog(sampled(label=label), "--pin", "sdin=" + spelling.format("sdin"))
        numbered = sampled().replace("cs,", "1,", 1)
        self.assert_analog(numbered, "--pin", "cs=CH1")

    def test_gzip_and_pipes(self):
        self.assert_analog(gzip.compress(sampled().encode()))
        self.assert_analog(sampled().encode("utf-16"))
        run = self.report("check", "-", "--chip", "ssd1306", "--bus", "spi4", input=sampled())
        self.assertEqual(run["words"], len(WORDS))

    def test_clipping_is_told_however_late(self):
        head, last = sampled(idle=300000).rstrip().rsplit(",3.3", 1)
        self.assertIn("beyond the instrument's range", self.check(f"{head},∞{last}\n"))

    def test_one_channel_gets_advice(self):
        self.assertIn("side by side", self.refusal("Second,Volt\n0,0.1\n1e-6,3.2\n"))


def analog_session(wave, analog):
    logic = wave.renamed(**dict.fromkeys(analog))
    members = session_members(logic) if logic.names else {
        "version": "2", "metadata": "[device 1]\nsamplerate=4 MHz\n"}
    for number, name in enumerate(analog, len(logic.names) + 1):
        members["metadata"] += f"analog{number}={name}\n"
        members[f"analog-1-{number}-1"] = b"".join(struct.pack("<f", 3.3 * int(levels[name]))
                                                   for levels in wave.samples(PERIOD))
    return members


class Sessions(CaptureTest):
    def test_analog_alone(self):
        content = archive(analog_session(spi(), spi().names))
        self.assertIn("sampled every 250 ns", self.check(content))
        self.check(gzip.compress(content))

    def test_one_logic_channel_is_no_bus(self):
        self.check(archive(analog_session(spi(), spi().names[1:])))

    def test_a_mixed_session_keeps_to_logic_unless_told(self):
        members = analog_session(with_copy_of_data(), ["probe"])
        self.assertIn("--skew", self.check(archive(members), "--pin", "sdin=PROBE"))
        del members["analog-1-6-1"]
        self.assertIn("Only the logic channels are read", self.check(archive(members)))
        self.assertIn('no member "analog-1-6-1"',
                      self.refusal(archive(members), "--pin", "sdin=~probe"))

    def test_an_analog_channel_may_be_named_in_a_list(self):
        content = archive(analog_session(parallel("8080").split("b{}"), ["b3"]))
        self.check(content, "--pin", "d=" + ", ".join(f"b{i}" for i in range(8)), bus="8080")

    def test_a_shared_name_means_the_logic_channel(self):
        members = analog_session(with_copy_of_data(), ["probe"])
        members["metadata"] = members["metadata"].replace("=probe", "=SDIN")
        self.assertIn("Only the logic", self.check(archive(members), "--pin", "sdin=sdin"))


def ltspice(flags="real forward", encoding="utf-16-le", value="f"):
    """Every other time has the sign that marks it."""
    wave = spi()
    samples = list(wave.samples(PERIOD))
    head = (f"Title: a\nPlotname: Transient Analysis\nFlags: {flags}\n"
            f"No. Variables: {len(wave.names) + 1}\nNo. Points: {len(samples)}\nOffset: 1e-3\n"
            "Command: Linear Technology Corporation LTspice\nVariables:\n\t0\ttime\ttime\n"
            + "".join(f"\t{i}\tV({name})\tvoltage\n" for i, name in enumerate(wave.names, 1)))
    return f"{head}Binary:\n".encode(encoding) + b"".join(
        struct.pack(f"<d5{value}", (-1) ** i * i * PERIOD / 1e9,
                    *(3.3 * level for level in levels.values()))
        for i, levels in enumerate(samples))


class Ltspice(CaptureTest):
    def assert_words(self, content):
        run = self.report(*self.arguments(content), status=0)
        self.assertEqual(run["words"], len(WORDS))

    def test_binary_forms(self):
        self.assert_words(ltspice())
        self.assert_words(ltspice(encoding="ascii"))
        self.assert_words(ltspice("real forward double", value="d"))
        self.assertIn("at 0.001 s", self.oledcosim(*self.arguments(ltspice())).stdout)

    def test_forms_that_are_not_read(self):
        for content in (ltspice("real forward fastaccess"), gzip.compress(ltspice())):
            self.assertRegex(self.refusal(content), "LTspice.*Export data as text")


class Refusals(CaptureTest):
    def test_each_says_that_it_is_analog(self):
        for mark, name in [
            (b":WFMPRE:BYT_NR 2;", "Tektronix"), (b"\x0f\x0f:WFM#003", "Tektronix"),
            (b"\x01\xff\xff\xff", "Rigol"), (b"\xa5\xa5\x38", "Rigol"), (b"RG03", "Rigol"),
            (b"AG10", "Keysight"), (b"#9000001350WAVEDESC", "LeCroy"), (b"RIFF....WAVE", "WAV"),
            (b"<SALEAE>" + struct.pack("<ii", 0, 1), "Saleae"), (b"\x02\0\0\0", "oscilloscope"),
        ]:
            with self.subTest(name):
                self.assertRegex(self.refusal(mark + bytes(200)), f"{name}.*analog.*CSV")

    def test_others_do_not(self):
        self.assertNotIn("analog", self.refusal(b"<SALEAE>" + bytes(200)))
        self.check("AG1 bench\n" + csv(spi()))

    def test_real_variables(self):
        dump = vcd(spi().renamed(sclk=None), declarations="$var real 64 r sclk $end")
        for flags in ([], ["--pin", "sclk=sclk"]):
            self.assertRegex(self.refusal(dump, *flags), "real are analog.*CSV")
