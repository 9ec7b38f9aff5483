"""Protocol analysers' tables give the bytes that they list."""

import re
import subprocess

from waves import WORDS, CaptureTest, Wave, commands, data, idle_spi, session, spi

# The address, and then the bytes. 50h is another device, which is also read.
TRANSFERS = [(0x3C, [0x00, 0x8D, 0x14, 0x81, 0x38]), (0x50, [0x07]), (-0x50, [0x2C, 0x20]),
             (0x3C, [0x00, 0x20, 0x00]), (0x3C, [0x40, 0x5A, 0x01, 0xFE])]
SAVED = [[address, *values] for address, values in TRANSFERS if address == 0x3C]
START_UP = commands(0xAE, 0x8D, 0x14, 0x81, 0x38, 0x20, 0x00)
HEX = "0x{:02X}".format


def in_ascii(value):
    return {0x20: "' '", 0x2C: "COMMA"}.get(value, chr(value) if 32 < value < 127 else f"'{value}'")


RADICES = {"hex": HEX, "decimal": str, "ascii": in_ascii,
           "binary": lambda value: f"0b  {value >> 4:04b}  {value & 15:04b}",
           "ascii and hex": lambda value: f"{in_ascii(value)} ({HEX(value)})"}


def timed(transfers):
    """(index, time, address, whether it reads, byte or None for the address), at 100 kHz."""
    time = 0.5
    for index, (address, values) in enumerate(transfers):
        for value in [None, *values]:
            time += 90e-6 if value is not None else 110e-6
            yield index, f"{time:.9f}", abs(address), address < 0, value


def packets(transfers=TRANSFERS, spell=HEX, shift=1, number=str):
    return "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n" + "".join(
        f"{time},{number(index)},{spell(address << shift | reads * shift)},{spell(value)},"
        f"{'Read' if reads else 'Write'},ACK\n"
        for index, time, address, reads, value in timed(transfers) if value is not None)


def results(spell=HEX):
    return "Time [s], Analyzer Name, Decoded Protocol Result\n0.1,Async Serial,a\n" + "".join(
        f"{time},I2C,{spell(value)} + ACK\n" if value is not None else
        f"{time},I2C,Setup {'Read' if reads else 'Write'} to [{spell(address << 1 | reads)}]"
        " + ACK\n" for _, time, address, reads, value in timed(TRANSFERS))


def frames(transfers=TRANSFERS, ack="true"):
    text = 'name,type,start_time,duration,"ack","address","read","data"\n'
    for index, time, address, reads, value in timed(transfers):
        if value is None:
            text += f'"I2C","stop",{time},4e-08,,,,\n' * (index > 0)
            text += f'"I2C","start",{time},4e-08,,,,\n"Async Serial","data",{time},1e-4,,,,0x41\n'
            text += f'"I2C","address",{time},8e-05,{ack},{HEX(address)},{str(reads).lower()},\n'
        else:
            text += f'"I2C","data",{time},8e-05,{ack},,,{HEX(value)}\n'
    return text + f'"I2C","stop",{time},4e-08,,,,\n'


def spi_tables(words, miso=lambda kind: "0xFF"):
    rows = [(f"{i * 1e-5:.6f}", HEX(value), miso(kind)) for i, (kind, value) in enumerate(words)]
    return ["Time [s],Packet ID,MOSI,MISO\n"
            + "".join(f"{time},{i // 3},{out},{back}\n"
                      for i, (time, out, back) in enumerate(rows)),
            "Time [s], Analyzer Name, Decoded Protocol Result\n"
            + "".join("{},SPI,MOSI: {};  MISO: {}\n".format(*row) for row in rows),
            'name,type,start_time,duration,"miso","mosi"\n"SPI","enable",0,4e-9,,\n'
            + "".join(f'"SPI","result",{time},8e-6,{back},{out}\n' for time, out, back in rows)
            + '"SPI","disable",1,4e-9,,\n']


class I2c(CaptureTest):
    def assert_reads(self, text):
        return self.check(text, bus="i2c", words=SAVED)

    def test_radices(self):
        for name, spell in RADICES.items():
            with self.subTest(name):
                self.assert_reads(packets(spell=spell))
                self.assert_reads(results(spell))

    def test_logic_2(self):
        self.assert_reads(frames())
        self.assert_reads(frames().replace(",", ";").replace("0.5", "0,5").upper())

    def test_quoted_cells(self):
        self.assert_reads(re.sub(r"[^,\n]+", r'"\g<0>"', packets()))

    def test_seven_bit_addresses(self):
        self.assert_reads(packets(shift=0))

    def test_transfers_by_their_pauses(self):
        for number in (lambda _: "0", lambda _: ""):
            self.assertIn("a pause", self.assert_reads(packets(number=number)))
        self.assertNotIn("a pause", self.assert_reads(packets()))

    def test_kingst(self):
        for form in ("{:02X}", "0x{:02X}"):
            self.assert_reads("Time[s],Packet ID,Address,Read/Write,Data\n" + "".join(
                f"0.{i},{i},{HEX(abs(address) << 1 | (address < 0))},{'WR'[address < 0]},"
                + " ".join(map(form.format, values)) + "\n"
                for i, (address, values) in enumerate(TRANSFERS)))

    def test_longer_than_the_look_ahead(self):
        many = [(0x3C, [0x40, *range(256)])] * 140
        run = self.report(*self.arguments(frames(many), "--engine=ref", bus="i2c"))
        self.assertEqual(run["words"], 256 * 140)

    def test_findings_carry_the_line(self):
        text = packets([(0x3C, [0x00, 0xAE, 0xFF, 0xA6])])
        self.assertEqual(self.findings(text, bus="i2c")["command.undefined"]["line"], 4)

    def test_pauses_are_kept(self):
        text = packets([(0x3C, [0x00, 0xAE])]) + "2.5002,1,0x78,0x00,Write,ACK\n" \
                                                 "2.5003,1,0x78,0xFF,Write,ACK\n"
        found = self.findings(text, bus="i2c")["command.undefined"]
        self.assertAlmostEqual(found["time_ps"] / 1e12, 2, 3)

    def test_an_unanswered_78h(self):
        text = frames([(0x78, [])], "false")
        self.assertIn("78h", self.findings(text, bus="i2c")["i2c.never-addressed"]["message"])
        said = self.check(packets([]) + "0.1,,0x78,,Write,NAK\n", bus="i2c", words=[[0x3C]],
                          status=None)
        self.assertIn("78h is taken to be listed with its R/W# bit", said)

    def test_damage(self):
        text = packets()
        line = text.count("\n") + 1
        for row, cause in [("9,9,0x78,0x1AE,Write,ACK", "more than the 8 bits"),
                           ("9,9,0x78,AE,Write,ACK", "hexadecimal"),
                           ("9,9,0x78,0xAE,Wrote,ACK", "neither a read"),
                           ("9,9,0x78,0xAE,Write,", "neither ACK"),
                           ("soon,9,0x78,0xAE,Write,ACK", "not a time"),
                           ("0.1,9,0x78,0xAE,Write,ACK", "backwards"),
                           ("1e9,9,0x78,0xAE,Write,ACK", "overflows")]:
            self.assertRegex(self.refusal(f"{text}{row}\n", bus="i2c"), f":{line}: .*{cause}")
        self.assertEqual(self.faults(text + "9,9,0x78,0x4", bus="i2c"), {"capture.truncated"})
        self.assertIn("give --bus i2c", self.refusal(text))
        self.assertIn("mixes the buses", self.refusal(frames() + "I2C [1],start,9\n", bus="i2c"))


class Spi(CaptureTest):
    def test_commands(self):
        for text in spi_tables(START_UP):
            self.assertIn("every byte is taken as a command", self.check(text, words=START_UP))

    def test_dc_on_miso(self):
        for text in spi_tables(WORDS, {"C": "0x00", "D": "0xFF"}.get):
            self.assertIn("is taken as D/C#", self.check(text))

    def test_pixels_need_dc(self):
        for text in spi_tables(START_UP + data(0) * 1024):
            self.assertIn("set the analyser's MISO to the D/C# wire", self.refusal(text))

    def test_nine_bits(self):
        for text in spi_tables([("C", value | (kind == "D") << 8) for kind, value in WORDS]):
            self.check(text, bus="spi3")
        self.check(spi_tables(START_UP)[0], bus="spi3", words=START_UP)

    def test_ssd1322_parameters(self):
        words = commands(0xFD) + data(0x12) + commands(0x15) + data(0x1C, 0x5B) + commands(0xA6)
        self.check(spi_tables(words)[0], chip="ssd1322", words=words)

    def test_a_digit_that_proves_to_be_a_character(self):
        self.assertIn("hexadecimal", self.refusal("Time [s],Packet ID,MOSI,MISO\n"
                                                  "0,0,8,\n1,0,'174',\n"))


class Sigrok(CaptureTest):
    def decode(self, wave, decoder, *flags):
        self.write("in.sr", session(wave))
        return subprocess.run(["sigrok-cli", "-i", "in.sr", "-P", decoder, *flags], check=True,
                              cwd=self.folder, capture_output=True, text=True).stdout

    def i2c(self, *flags, options=""):
        wave = Wave(scl=1, sda=1)
        for address, values in TRANSFERS:
            wave.transfer(abs(address), values, reads=address < 0, stop=address != 0x50)
        return self.decode(wave, "i2c:scl=scl:sda=sda" + options, *flags)

    def spi(self, wave, *flags, options=""):
        return self.decode(wave, "spi:clk=sclk:mosi=sdin:cs=cs:cpol=1:cpha=1" + options, *flags)

    def test_i2c(self):
        numbered = self.i2c("-A", "i2c=addr-data", "--protocol-decoder-samplenum")
        for text in (self.i2c(), numbered, numbered.replace("i2c-1:", "I²C: Address/Data:"),
                     self.i2c("-A", "i2c=address-write:data-write"),
                     self.i2c(options=":address_format=unshifted")):
            self.check(text, bus="i2c", words=SAVED)

    def test_i2c_needs_addresses(self):
        self.assertIn("no I2C address", self.refusal(self.i2c("-A", "i2c=data-write"), bus="i2c"))

    def test_spi(self):
        wave = idle_spi().send(START_UP[:1]).send(START_UP[1:])
        for flags in ([], ["-A", "spi=mosi-data"], ["-A", "spi=mosi-transfer"]):
            for numbers in ([], ["--protocol-decoder-samplenum"]):
                with self.subTest(flags + numbers):
                    self.check(self.spi(wave, *flags, *numbers), words=START_UP)

    def test_spi_with_dc(self):
        self.check(self.spi(spi(), options=":miso=dc"))
        self.check(self.spi(spi(wires=3), options=":wordsize=9"), bus="spi3")

    def test_spi_listed_twice(self):
        text = self.spi(spi(), "-A", "spi=mosi-data:miso-data", "--protocol-decoder-samplenum",
                        options=":miso=dc")
        self.assertRegex(self.refusal(text), "capture:2: .*-A spi=mosi-data")
