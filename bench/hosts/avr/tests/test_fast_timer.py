"""The ATmega32U4's Timer/Counter4. The times follow the formulas of its datasheet's section 15."""

from avr_harness import QUIET, SPI, AvrTest

SET = "#define SET(reg, value) (TC4H = (value) >> 8, reg = (uint8_t)(value))\n"
GET = "#define GET(reg) ({ uint8_t low = reg; TC4H << 8 | low; })\n"
# The MCU sleeps in between, so each handler reads Timer/Counter1 equally late.
STAMPS = "volatile uint16_t stamps[8]; volatile uint8_t n;\n"
STAMP = "ISR(TIMER4_{}_vect) {{ stamps[n++] = TCNT1; {} }}\n"
FAST_PWM, TWO_SLOPES = "TCCR4C = _BV(PWM4D);", "TCCR4A = _BV(PWM4A); TCCR4D = _BV(WGM40);"


class FastTimerTest(AvrTest):
    def value(self, body, before="", *flags):
        return self.status(body, *flags, before=SET + GET + before, mcu="atmega32u4") % 65536

    def gap(self, setup, vectors, first, clock=1, in_handler=""):
        """Counts of Timer/Counter1 from interrupt number `first` to the next."""
        vector, *others = vectors.split()
        handlers = STAMP.format(vector, in_handler) + "".join(
            f"ISR(TIMER4_{other}_vect, ISR_ALIASOF(TIMER4_{vector}_vect));" for other in others)
        return self.value(f"""
            TCCR1B = {clock}; {setup} sleep_enable(); sei();
            while (n < {first + 2}) sleep_cpu();
            cli(); return stamps[{first + 1}] - stamps[{first}];""", STAMPS + handlers)

    def test_each_setting_of_the_prescaler(self):
        for choice in range(1, 16):
            with self.subTest(choice):
                top, clock, divisor = (0x2FF, 1, 1) if choice < 8 else (9, 3, 64)
                setup = f"SET(OCR4C, {top}); TCCR4B = {choice}; TIMSK4 = _BV(TOIE4);"
                cycles = (top + 1) * 2 ** (choice - 1)
                self.assertEqual(self.gap(setup, "OVF", 1, clock), cycles // divisor)

    def test_a_period_is_top_plus_one_on_one_slope_and_twice_top_on_two(self):
        for mode, ticks in [("", 401), (FAST_PWM, 401), (TWO_SLOPES, 800), ("TCCR4D = 1;", 401),
                            ("TCCR4A = 2; TCCR4D = 2;", 401), ("TCCR4A = 2; TCCR4D = 3;", 800)]:
            with self.subTest(mode):
                setup = f"SET(OCR4C, 400); {mode} TCCR4B = 2; TIMSK4 = _BV(TOIE4);"
                self.assertEqual(self.gap(setup, "OVF", 1), 2 * ticks)

    def test_top_resets_to_255_and_is_at_least_3(self):
        self.assertEqual(self.gap("TCCR4B = 1; TIMSK4 = _BV(TOIE4);", "OVF", 1), 256)
        self.assertEqual(self.gap("OCR4C = 1; TCCR4B = 8; TIMSK4 = _BV(TOIE4);", "OVF", 1), 4 * 128)

    def test_each_compare_interrupt_comes_at_its_value(self):
        for letter in "ABD":
            with self.subTest(letter):
                setup = (f"SET(OCR4C, 999); SET(OCR4{letter}, 300); TCCR4B = 2;"
                         f"TIMSK4 = _BV(TOIE4) | _BV(OCIE4{letter});")
                self.assertEqual(self.gap(setup, f"OVF COMP{letter}", 1), 2 * 301)

    def test_a_compare_matches_on_both_slopes(self):
        setup = f"SET(OCR4C, 500); SET(OCR4B, 100); {TWO_SLOPES} TCCR4B = 2; TIMSK4 = _BV(OCIE4B);"
        self.assertEqual([self.gap(setup, "COMPB", first) for first in (0, 1)], [2 * 800, 2 * 200])

    def test_pwm_modes_hold_a_new_top_for_the_next_period(self):
        for mode, ticks in [("", [600, 600]), (FAST_PWM, [256, 600]), (TWO_SLOPES, [510, 1198]),
                            ("TCCR4E = _BV(TLOCK4);", [256, 256])]:
            with self.subTest(mode):
                setup = f"{mode} TCCR4B = 2; TIMSK4 = _BV(TOIE4);"
                self.assertEqual([self.gap(setup, "OVF", first, in_handler="SET(OCR4C, 599);") // 2
                                  for first in (0, 1)], ticks)

    def test_a_count_above_top_runs_on_to_1023(self):
        setup = "OCR4C = 99; TCCR4B = 8; TIMSK4 = _BV(TOIE4);"
        self.assertEqual(self.gap(setup, "OVF", 1, in_handler="SET(TCNT4L, 1000);"), 24 * 128)

    def test_the_pll_clocks_it(self):
        """At 96 MHz over 1, 1.5 and 2, a cycle of 16 MHz has 6, 4 and 3 periods."""
        for choice, periods in (1, 6), (2, 4), (3, 3):
            setup = (f"PLLCSR = 0x12; PLLFRQ = 0x4A | {choice << 4}; SET(OCR4C, 599); TCCR4B = 3;"
                     "TIMSK4 = _BV(TOIE4);")
            self.assertEqual(self.gap(setup, "OVF", 1), 4 * 600 // periods)

    def test_clkpr_slows_it_only_on_the_cpu_s_clock(self):
        setup = "clock_prescale_set(clock_div_2); SET(OCR4C, 599); TCCR4B = 3; TIMSK4 = _BV(TOIE4);"
        self.assertEqual(self.gap(setup, "OVF", 1), 4 * 600)
        self.assertEqual(self.gap(f"PLLCSR = 0x12; PLLFRQ = 0x7A; {setup}", "OVF", 1), 4 * 600 // 6)

    def test_a_match_in_a_period_that_nothing_watched_raises_its_flag(self):
        """A tick is 16 us. The count starts past the match, and ends two periods on, before it."""
        self.assertEqual(self.value("""
            OCR4A = 100; TCNT4L = 200; TCCR4B = 9; _delay_us(16 * (56 + 2 * 256 + 50));
            return TIFR4 & _BV(OCF4A);"""), 0x40)

    def test_a_falling_count_turns_when_it_is_cleared_or_leaves_two_slopes(self):
        body = TWO_SLOPES + """TCCR4B = _BV(PSR4) | 9; _delay_us(16 * 310 + 4); {} _delay_us(160);
                               return GET(TCNT4L);"""
        self.assertEqual([self.value(body.format(change))
                          for change in ("", "TCNT4L = 0;", "TCCR4D = 0;")], [190, 10, 210])

    def test_the_count_after_many_periods_with_no_interrupt(self):
        """100 ms are 6,250 ticks of 256 cycles."""
        start = "TCCR4B = _BV(PSR4) | 9; _delay_us(100005); return GET(TCNT4L);"
        self.assertEqual(self.value(f"SET(OCR4C, 899); {start}"), 6250 % 900)
        self.assertEqual(self.value(f"SET(OCR4C, 900); {TWO_SLOPES} {start}"), 6250 % 1800)
        self.assertEqual(self.value(f"SET(OCR4C, 400); {TWO_SLOPES} {start}"), 800 - 6250 % 800)

    def test_a_stopped_timer_keeps_its_count(self):
        body = "SET(TCNT4L, 700); TC4H = 0; _delay_ms(1); return GET(TCNT4L);"
        self.assertEqual(self.value(body), 700)

    def test_ten_bit_registers_share_tc4h(self):
        body = "SET(OCR4A, 0x234); OCR4D = 5; TC4H = 0; return GET(OCR4D);"
        self.assertEqual(self.value(body), 0x205)

    def test_flags_rise_with_no_interrupt_and_a_one_clears_each(self):
        run = "OCR4A = 10; OCR4B = 20; SET(OCR4D, 300); TCCR4B = 1; _delay_ms(1); TCCR4B = 0;"
        for clear, flags in ("", 0x64), ("TIFR4 = 0x20;", 0x44), ("TIFR4 |= 4;", 0x60):
            self.assertEqual(self.value(f"{run} {clear} return TIFR4;"), flags)

    def test_a_polled_flag_comes_on_time(self):
        waited = self.value("""
            TCCR1B = 3; TCCR4B = _BV(PSR4) | 7; loop_until_bit_is_set(TIFR4, TOV4);
            return TCNT1;""")
        self.assertEqual(waited, 256)

    def test_a_written_count_is_no_match(self):
        body = "OCR4A = 50; TCNT4L = {}; TCCR4B = 1; _delay_us(2); return TIFR4 & _BV(OCF4A);"
        self.assertEqual([self.value(body.format(count)) for count in (49, 50)], [0x40, 0])

    def test_a_flag_that_rose_earlier_interrupts_once_it_is_enabled(self):
        self.assertEqual(self.value("""
            TCCR4B = 5; _delay_us(300); sei(); TIMSK4 = _BV(TOIE4); _delay_us(10);
            return n << 8 | (TIFR4 & _BV(TOV4));""", STAMPS + STAMP.format("OVF", "")), 0x100)

    def test_strobes_read_0_and_tccr4c_shadows_the_output_modes(self):
        self.assertEqual(self.value("TCCR4A = 0x4E; return TCCR4A << 8 | TCCR4C;"), 0x4240)
        self.assertEqual(self.value("TCCR4A = 0x42; TCCR4C = 0x23; return TCCR4A << 8 | TCCR4C;"),
                         0x2221)

    def test_the_watchdog_s_reset_stops_it(self):
        self.assertEqual(self.value("""
            if (MCUSR & _BV(WDRF)) {
                MCUSR = 0; wdt_disable(); _delay_us(50); return GET(OCR4C) + GET(TCNT4L) + TIFR4;
            }
            SET(OCR4C, 999); TCCR4B = 1; TIMSK4 = 4; wdt_enable(WDTO_15MS); for (;;) {}"""), 255)

    def test_sound_and_pwm_beside_the_display_raise_nothing(self):
        body = "TCCR4A = 0x42; TCCR4E = _BV(ENHC4); TCCR4C |= 9; TCCR4B = 1; _delay_ms(1);"
        run = self.report("avr", self.program(body, mcu="atmega32u4"), *QUIET)
        self.assertNotIn("firmware.unmodelled", [finding["rule"] for finding in run["findings"]])

    def test_what_is_left_out_is_named(self):
        for name, body, *flags in [
            ("fault protection", "TCCR4D = _BV(FPIE4);"),
            ("enhanced compare", "TCCR4E = _BV(ENHC4); TIMSK4 = _BV(OCIE4A);"),
            ("RC oscillator", "PLLFRQ = 0x94; TIMSK4 = _BV(TOIE4);"),
            ("pin of the display", "TCCR4A = 0x80;", "--pin=sclk=PC7"),
            ("pin of the display", "TCCR4C = 0x05;", "--pin=sclk=PD6"),
            ("pin of the display", "TCCR4A = 0x42; TCCR4D = 2; TCCR4E = 4;", "--pin=sclk=PB5"),
        ]:
            with self.subTest(body):
                firmware = self.program(body, mcu="atmega32u4")
                run = self.report("avr", firmware, *SPI, *flags, status=1)
                said = {finding["rule"]: finding["message"] for finding in run["findings"]}
                self.assertIn(name, said["firmware.unmodelled"])
