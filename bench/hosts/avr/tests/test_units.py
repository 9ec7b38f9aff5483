"""The USART, the USI, CLKPR and other I2C devices; and what is said of the rest."""

from avr_harness import HERE, I2C, QUIET, SEND, SPI, AvrTest

PUT = "static void put(uint8_t byte) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }"
TWI = """
    static uint8_t act(uint8_t flags) {
        TWCR = _BV(TWINT) | _BV(TWEN) | flags; loop_until_bit_is_set(TWCR, TWINT); return TWSR;
    }
    static uint8_t put(uint8_t byte) { TWDR = byte; return act(0); }
    static uint8_t call(uint8_t byte) { TWBR = 72; act(_BV(TWSTA)); return put(byte); }
    static void stop(void) { TWCR = 0x94; loop_until_bit_is_clear(TWCR, TWSTO); }"""


class UsartTest(AvrTest):
    WIRES = [*SPI[:6], "--pin", "dc=0", "--pin", "sclk=PD4", "--pin", "sdin=PD1"]

    def master(self, mode=0, enables="_BV(TXEN0)", then="put(0x81); put(0x5A);"):
        return self.program(f"UCSR0C = 0xC0 | {mode}; DDRD = 0x10; UCSR0B = {enables}; UBRR0 = 3;"
                            f"{then} return 0;", before=PUT)

    def test_sigrok_reads_the_spi_master_in_each_mode(self):
        for mode, setting in [(0, "cpol=0"), (3, "cpol=1:cpha=1"), (2, "cpha=1"), (1, "cpol=1"),
                              (4, "bitorder=lsb-first")]:
            with self.subTest(setting):
                self.oledcosim("avr", self.master(mode), *self.WIRES, "--wave", "wave.vcd",
                               status=0 if mode in (0, 3, 4) else None)
                self.assertEqual(self.decode(f"spi:clk=sclk:mosi=sdin:{setting}", "spi=mosi-data"),
                                 ["81", "5A"])
        self.assertIn("500 ns", self.cycle_time(self.master(), *self.WIRES))

    def test_the_master_receives_a_byte_for_each_that_it_sends(self):
        firmware = self.master(enables=0x18, then="""
            put(0xE3); loop_until_bit_is_set(UCSR0A, RXC0); UDR0; if (UCSR0A & 0x80) return 1;""")
        self.assertIn("exited after", self.oledcosim("avr", firmware, *self.WIRES).stdout)

    def test_udre_is_set_before_the_byte_has_gone(self):
        firmware = self.master(then="""
            PORTB = DDRB = 1; PORTB = 0; put(0xE3); loop_until_bit_is_set(UCSR0A, UDRE0);
            _delay_us(1); PORTB = 1;""")
        self.assertIn("bus.word-cut", self.rules("avr", firmware, *self.WIRES, "--pin", "cs=PB0"))

    def test_a_master_that_is_not_wired_has_its_pins_named(self):
        done = self.oledcosim("avr", self.master(), *SPI[:6], "--pin", "dc=0", status=1)
        self.assertIn("--pin sclk=PD4 --pin sdin=PD1", done.stdout)

    def test_serial_output_goes_to_a_file_or_to_the_terminal(self):
        firmware = self.program("""
            UCSR0B = 0; UBRR0 = 8; UCSR0B = _BV(TXEN0);
            put('o'); put('k'); put(0); put(0xFF); put('!');""", before=PUT)
        self.oledcosim("avr", firmware, *QUIET, "--uart", "log")
        self.assertEqual((self.folder / "log").read_bytes(), b"ok\0\xff!")
        done = self.oledcosim("avr", firmware, *QUIET, "--uart", "-")
        self.assertRegex(done.stdout, "^ok..!\nThe firmware")

    def test_a_frame_takes_its_bits_at_the_baud_rate(self):
        for set_up, cycles in [("", 10 * 16 * 9), ("UCSR0A = _BV(U2X0);", 10 * 8 * 9),
                               ("UCSR0C = 0x2E;", 12 * 16 * 9)]:
            self.assertAlmostEqual(self.status(f"""
                UBRR0 = 8; UCSR0B = _BV(TXEN0); {set_up} TCCR1B = 1; UDR0 = 1;
                loop_until_bit_is_set(UCSR0A, TXC0); return TCNT1;"""), cycles, delta=12)

    def test_the_interrupt_empties_a_string_on_an_mcu_with_ursel(self):
        firmware = self.program("""
            UBRRH = 0; UBRRL = 8; UCSRC = 0x86; UCSRB = _BV(TXEN) | _BV(UDRIE); sei();
            _delay_us(400);""", mcu="atmega32a", before="""
            const char *next = "text";
            ISR(USART_UDRE_vect) { if (*next) UDR = *next++; else UCSRB = _BV(TXEN); }""")
        self.assertRegex(self.oledcosim("avr", firmware, *QUIET, "--uart", "-").stdout, "^text\n")


class UsiTest(AvrTest):
    def test_sigrok_reads_two_wires(self):
        firmware = self.build(HERE / "usi.c", mcu="attiny85", TWO_WIRES=1)
        self.oledcosim("avr", firmware, *I2C, "--strict", "--wave", "wave.vcd")
        self.assertEqual(self.decode("i2c:scl=scl:sda=sda", "i2c=start:stop:ack:nack:data-write"),
                         ["Start", "ACK", "00", "ACK", "81", "ACK", "5A", "ACK", "Stop"])
        done = self.oledcosim("avr", firmware, *I2C, "--address", "3D", status=1)
        self.assertIn("exited with status 4", done.stdout)

    def test_sigrok_reads_three_wires_under_either_clock(self):
        firmware = self.build(HERE / "usi.c", mcu="attiny85")
        self.oledcosim("avr", firmware, *SPI[:6], "--pin", "dc=0", "--wave", "wave.vcd")
        self.assertEqual(self.decode("spi:clk=sclk:mosi=sdin", "spi=mosi-data"), ["81", "5A"])

    def test_a_start_holds_the_clock_until_its_flag_is_cleared(self):
        self.assertEqual(self.status("""
            PORTA = 0x50; USIDR = 0xFF; USICR = _BV(USIWM1); DDRA = 0x50; PORTA = 0x10; PORTA = 0;
            PORTA = 0x10; uint8_t held = PINA; USISR = 0x80; return held << 8 | PINA;""",
                                     mcu="attiny84"), 0x0010)

    def test_the_overflow_interrupts(self):
        self.assertEqual(self.status("""
            USISR = 14; sei(); USICR = 0x42; uint8_t early = n; USICR = 0x42; _delay_us(1);
            return early << 4 | n;""", mcu="attiny2313", before="""
            volatile uint8_t n; ISR(USI_OVERFLOW_vect) { n++; USISR = 0x40; }"""), 1)


class PrescalerTest(AvrTest):
    def test_it_slows_the_bus_only_after_the_timed_sequence(self):
        for sequence, period in [("clock_prescale_set(clock_div_8);", "2 us"),
                                 ("CLKPR = 3;", "250 ns"),
                                 ("CLKPR = 0x80; _delay_us(1); CLKPR = 3;", "250 ns")]:
            firmware = self.program(f"DDRD = 7; PORTD = 4; DDRB = 0x28; SPCR = 0x50; {sequence}"
                                    "send(0xE3);", before=SEND)
            self.assertIn(f" {period} ", self.cycle_time(firmware, *SPI))

    def test_ckdiv8_divides_the_clock_at_reset(self):
        """SCK is a quarter of the CPU's clock. A new ATmega328P has the low fuse 62h."""
        full_speed, halved = "clock_prescale_set(clock_div_1);", "clock_prescale_set(clock_div_2);"
        for fuse, sequence, flags, period in [
                (0x62, "", ["--frequency", "1MHz"], "4 us"),
                (0x62, full_speed, ["--frequency", "1MHz"], "500 ns"),
                (0x62, halved, ["--frequency", "1MHz"], "1 us"),
                (0x62, "", ["--frequency", "8MHz"], "4 us"),
                (0x62, full_speed, ["--frequency", "8MHz"], "500 ns"),
                (0xE2, full_speed, ["--frequency", "1MHz"], "4 us"),
                (0x62, full_speed, ["--frequency", "1MHz", "--ckdiv8", "off"], "4 us"),
                (None, full_speed, ["--frequency", "1MHz", "--ckdiv8", "on"], "500 ns")]:
            with self.subTest(fuse=fuse, sequence=sequence, flags=flags):
                fuses = f"FUSES = {{.low = {fuse}}};" if fuse else ""
                firmware = self.program(f"DDRD = 7; PORTD = 4; DDRB = 0x28; SPCR = 0x50; {sequence}"
                                        "send(0xE3);", before=SEND + fuses)
                self.assertIn(f" {period} ", self.cycle_time(firmware, *SPI, *flags))

    def test_clkpr_shows_the_fuse_of_each_family(self):
        for mcu in "atmega328p", "attiny13", "attiny85", "atmega32u4":
            for low, clkpr in ("FUSE_CKDIV8", 3), ("(uint8_t)~FUSE_CKDIV8", 0):
                self.assertEqual(self.status("return CLKPR;", mcu=mcu,
                                             before=f"FUSES = {{.low = {low}}};"), clkpr, mcu)

    def test_a_rate_that_rests_on_an_unknown_fuse_is_noted(self):
        for body, flags, is_noted in [("clock_prescale_set(0);", ["--frequency", "1MHz"], True),
                                      ("clock_prescale_set(0);", ["--frequency", "8MHz"], False),
                                      ("clock_prescale_set(0);",
                                       ["--frequency", "1MHz", "--ckdiv8", "off"], False),
                                      ("", ["--frequency", "1MHz"], False)]:
            output = self.oledcosim("avr", self.program(body), *QUIET, *flags, "--strict").stdout
            self.assertEqual("if CKDIV8 is programmed" in output, is_noted, output)

    def test_ckdiv8_is_refused_where_it_has_no_meaning(self):
        for mcu, value, cause in ("atmega8", "on", "no such fuse"), ("atmega328p", "8", "off"):
            done = self.oledcosim("avr", self.program("", mcu=mcu), *QUIET, "--ckdiv8", value,
                                  status=2)
            self.assertIn(cause, done.stderr)

    def test_the_limit_and_the_watchdog_keep_real_time(self):
        firmware = self.program("clock_prescale_set(clock_div_256); sei(); for (;;);")
        self.assertRegex(self.oledcosim("avr", firmware, *QUIET).stdout,
                         r"after 625\d\d cycles.\nCLKPR divides its clock by 256")
        self.assertEqual(self.status("""
            WDTCSR = _BV(WDIE); sei(); clock_prescale_set(clock_div_4); _delay_ms(9); return n;""",
                                     before="volatile uint8_t n; ISR(WDT_vect) { n++; }"), 2)


class DeviceTest(AvrTest):
    def test_a_device_shares_the_displays_bus(self):
        firmware = self.program("""
            if (call(0xEC) != 0x18 || put(0xD0) != 0x28 || call(0xED) != 0x40) return 1;
            act(_BV(TWEA)); uint8_t first = TWDR; act(0); stop();
            if (first != 0x61 || TWDR != 0x61) return 2;
            if (call(0xEE) != 0x20) return 3;
            stop(); call(0x78); put(0x00); put(0xE3); stop();""", before=TWI)
        run = self.report("avr", firmware, *I2C, "--device", "76=61", "--strict", status=0)
        self.assertEqual(run["words"], 1)
        self.assertIn("--device 76", self.oledcosim("avr", firmware, *I2C, status=1).stdout)

    def test_a_device_answers_beside_a_display_on_spi(self):
        body = "if (call(0xD1) != 0x40) return 1; act(0); stop(); return TWDR;"
        self.assertEqual(self.status(body, "--device", "0x68", before=TWI), 0xFF)
        done = self.oledcosim("avr", self.program(body, before=TWI), *SPI, status=1)
        self.assertIn("no word reaches the chip: the firmware calls I2C address 68h", done.stdout)


class GapTest(AvrTest):
    def test_what_is_not_modelled_is_named_and_the_wiring_is_not_blamed(self):
        for name, mcu, body, *flags in [
            ("SPI unit as a slave", "atmega328p", "SPCR = _BV(SPE); SPDR = 1;"),
            ("mode fault", "atmega328p", "SPCR = 0x50; SPDR = 1;", "--input=PB2=0"),
            ("TWI unit as a slave", "atmega328p", "TWAR = 8; TWCR = 0x44;"),
            ("synchronous", "atmega328p", "UCSR0C = 0x46; UCSR0B = 8; UDR0 = 1;"),
            ("serial port, on a pin", "atmega328p", "UCSR0B = 8; UDR0 = 1;"),
            ("PWM output", "atmega328p", "TCCR1A = 0x81;", "--pin=sclk=PB1"),
            ("counts down", "atmega328p", "TCCR1A = TCCR1B = 1; TIMSK1 = _BV(OCIE1B);"),
            ("ADC trigger", "atmega328p", "ADCSRB = 4; ADCSRA = 0xA0;"),
            ("analog comparator", "atmega328p", "ACSR = _BV(ACIE);"),
            ("IVSEL", "atmega328p", "MCUCR = 1; MCUCR = 2;"),
            ("SPI1", "atmega328p", "_SFR_MEM8(0xAC) = 0x50;", "--mcu=atmega328pb"),
            ("USB endpoints", "atmega32u4", "UENUM = 6;"),
            ("external memory", "atmega2560", "XMCRA = _BV(SRE);"),
            ("XDIV", "atmega128", "XDIV = 0x81;"),
            ("clock of Timer/Counter0", "attiny2313", "USICR = 0x14;"),
        ]:
            with self.subTest(name):
                run = self.report("avr", self.program(body, mcu=mcu), *SPI, *flags, status=1)
                said = {finding["rule"]: finding["message"] for finding in run["findings"]}
                self.assertEqual(set(said), {"firmware.unmodelled", "bus.no-traffic"})
                self.assertIn(name, said["firmware.unmodelled"])
                self.assertIn(name, said["bus.no-traffic"])

    def test_other_causes_of_silence(self):
        for cause, body in [("switched the SPI unit off", "power_spi_disable(); send(0xE3);"),
                            ("crashes first", '__asm__(".word 0x9404");')]:
            firmware = self.program(f"DDRD = 7; PORTD = 4; DDRB = 0x28; SPCR = 0x50; {body}",
                                    before=SEND)
            done = self.oledcosim("avr", firmware, *SPI, "--time", "2ms", status=1)
            self.assertIn(cause, done.stdout)
            self.assertNotIn("wired", done.stdout)
