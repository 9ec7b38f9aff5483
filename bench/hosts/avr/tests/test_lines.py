"""The call stacks of AVR firmware."""

from avr_harness import SEND, AvrTest
from lines_harness import CUT, CUT_BODY, CUT_STACK, SENDING, AnyMcu, AnyReport

PORT = """
#include <avr/interrupt.h>
#define OUT PORTD
#define open_port(levels) (PORTD = levels, DDRD = 0x1F)
"""


class AvrLines(AnyMcu, AnyReport, AvrTest):
    port = PORT
    debug, tools, pins = "-gdwarf-2", "avr-", "PD"
    mcu = "atmega328p"

    @property
    def arguments(self):
        return ["avr", "--mcu", self.mcu, "--frequency", "16MHz"]

    def compile_text(self, text, *flags):
        return self.build(self.write("main.c", text), *flags, mcu=self.mcu)

    def test_a_handler_leads_to_what_it_interrupted(self):
        firmware = self.firmware("""
            TCCR0B = 1, TIMSK0 = 1;
            sei();
            wait(); /* @wait */
            send(0xFE); /* @after */""", before="""
            static volatile uint8_t is_done;
            ISR(TIMER0_OVF_vect) {
                shift(0, 3); /* @handler */
                is_done = 1, TIMSK0 = 0;
            }
            APART void wait(void) { while (!is_done) STAY(); } /* @loop */""")
        run = self.go(firmware)
        self.assertEqual(self.stack(run, "bus.word-cut")[2:],
                         ["__vector_16 handler", "wait loop", "main wait"])
        self.assertEqual(self.stack(run, "command.undefined"), [*SENDING, "main after"])
        self.assertIn(f"main.c:{self.line_of('loop')}: interrupting wait\n", self.text(firmware))

    def test_a_word_of_the_spi_unit_is_blamed_where_the_core_waits_for_it(self):
        firmware = self.firmware("""
            DDRB = 0x2C, SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR0), OUT &= ~CS;
            for (uint16_t i = 0; i < 100; i++) put(0xE3);
            put(0xFE); /* @stray */
            for (uint16_t i = 0; i < 100; i++) put(0xE3);""",
                                 before=SEND.replace("static void send", "APART void put"))
        run = self.report(*self.arguments, firmware, "--chip", "ssd1306", "--bus", "spi4",
                          "--pin=cs=PD2", "--pin=dc=PD3", "--pin=res=PD4")
        self.assertEqual(self.stack(run, "command.undefined"), ["put ?", "main stray"])

    def test_tearing_is_blamed_on_the_drawing(self):
        firmware = self.firmware("""
            send(0x8D), send(0x14), send(0x20), send(0x00), send(0xAF);
            OUT |= DC;
            for (uint16_t i = 0; i < 20480; i++) send(i & 1024 ? 0xFF : 0); /* @draw */""")
        self.assertEqual(self.stack(self.go(firmware), "hint.tearing"), [*SENDING, "main draw"])

    def test_calls_that_longjmp_has_left_are_gone(self):
        firmware = self.firmware("if (!setjmp(back)) outer();\n" + CUT_BODY, before=CUT + """
            #include <setjmp.h>
            static jmp_buf back;
            APART void inner(void) { longjmp(back, 1); }
            APART void outer(void) { inner(); STAY(); }""")
        self.assertEqual(self.stack(self.go(firmware), "bus.word-cut"), CUT_STACK)

    def test_a_return_address_of_three_bytes(self):
        self.mcu = "atmega2560"
        firmware = self.firmware("void (*volatile go)(void) = draw;\ngo(); /* @draw */", "-O0",
                                 before=CUT)
        self.assertEqual(self.stack(self.go(firmware), "bus.word-cut"), CUT_STACK)

    def test_discarded_functions_lend_no_lines(self):
        unused = "\nvoid unused(void) {\n" + "OUT ^= 1;\n" * 200 + "}"
        firmware = self.firmware(CUT_BODY, "-ffunction-sections", "-Wl,--gc-sections",
                                 before=CUT + unused)
        self.assertEqual(self.stack(self.go(firmware), "bus.word-cut"), CUT_STACK)

    def test_the_firmwares_own_faults(self):
        run = self.go(self.firmware("""
            peek(); /* @peek */
            poke(); /* @poke */""", before="""
            APART void peek(void) {
                (void)*(volatile uint8_t *)0x2000; /* @read */
                STAY();
            }
            APART void poke(void) {
                *(volatile uint8_t *)0x2000 = 0; /* @write */
                STAY();
            }"""))
        self.assertEqual(self.stack(run, "firmware.wild-read"), ["peek read", "main peek"])
        self.assertEqual(self.stack(run, "run.crashed"), ["poke write", "main poke"])

    def test_an_early_sample_is_blamed_and_not_the_end_of_its_read(self):
        firmware = self.firmware("""
            PORTC = 7, DDRC = 7;
            OUT &= ~CS;
            PORTC &= ~1;
            GPIOR0 = PINB; /* @sample */
            PORTC |= 1;""")
        run = self.report(*self.arguments, firmware, "--chip", "ssd1306", "--bus", "8080",
                          "--pin=d=PORTB", "--pin=rd=PC0", "--pin=wr=PC1", "--pin=cs=PD2",
                          "--pin=dc=PD3", "--pin=res=PD4")
        early = next(each for each in run["findings"] if "samples the data" in each["message"])
        self.assertEqual(self.named(early), ["main sample"])
