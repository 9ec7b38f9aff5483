"""Writes the fuzzers' first inputs, a folder for each: seeds.py FOLDER"""

import gzip
import re
import struct
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import firmware_seeds

VECTORS = Path(__file__).resolve().parents[3] / "vectors"
NAMES = ["sclk", "sdin", "cs", "dc", "res", "e", "wr", "rd", "scl", "sda", "vdd"]
LEVELS = [sum(level << i for i, level in enumerate([
    step % 2, step // 2 % 3 == 0, step % 40 > 36, step > 17, step > 1, step % 2, 1 - step % 2, 1,
    step % 4 < 2, step % 7 < 1, 1])) for step in range(44)]
VOLTS = [(0.1 + 3.2 * (levels >> 8 & 1), 0.1 + 3.2 * (levels >> 9 & 1)) for levels in LEVELS]


def bits(levels: int) -> list[str]:
    return [str(levels >> i & 1) for i in range(len(NAMES))]


def vectors() -> Iterator[bytes]:
    for path in sorted(VECTORS.rglob("*.vec"))[::4]:
        yield path.read_bytes()
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
        yield ("oledvec 1\r\nchip ssd1327\nbus i2c address=3D\n"
               "panel seg=127..0:2,1 com=127..64/63..0\ncmd {0xAE, A0h} /* x */ 51\n"
               "wait 1.5µs\ntiming tHD -1ns\n").encode(encoding)


def vcds() -> Iterator[bytes]:
    head = "$timescale 10 ns $end\n$scope module tb $end\n$var real 64 r v $end\n" + "".join(
        f"$var wire 1 {chr(65 + i)} oled_{name} $end\n" for i, name in enumerate(NAMES))
    body = "$upscope $end $enddefinitions $end\n$dumpvars xA zB bx % r1.5 r $end\n"
    for step, levels in enumerate(LEVELS):
        changes = [level + chr(65 + i) for i, level in enumerate(bits(levels))
                   if step == 0 or level != bits(LEVELS[step - 1])[i]]
        body += f"#{step * 20}\nb{levels & 63:b} %\n" + " ".join(changes) + "\n"
    yield f"{head}$var reg 8 % d [0:7] $end\n{body}#900 $dumpoff xA $end #999 $dumpon $end".encode()
    split = "".join(f"$var wire 1 % data [{i}] $end\n" for i in range(8))
    yield f"$comment Acquisition with 4/8 channels at 12 MHz $end\n{head}{split}{body}".encode()
    yield f"$version Wokwi $end\n{head}{split}{body}".encode()
    yield f"$version Vivado $end $var reg 1 W _WINDOW $end\n{head}{split}{body}1W #999 0W".encode()
    yield b"$var wire 1 ! sclk $end\n$dumpvars\n0!\n$end\n#0\n#3.2\n1!\n#6.0\n0!\n"


def fsts() -> Iterator[bytes]:
    """GTKWave's vcd2fst writes them, in each of its packings. It wants a statement a line."""
    before_statement = re.compile(rb" (?=[01xz][A-Z]|[br][x1]|#|\$dump|\$enddef)")
    with tempfile.TemporaryDirectory() as folder:
        text, packed = Path(folder, "seed.vcd"), Path(folder, "seed.fst")
        for content in list(vcds())[:2]:
            text.write_bytes(before_statement.sub(b"\n", content))
            for packing in ("--fourpack", "--fastpack", "--zlibpack", "--compress"):
                subprocess.run(["vcd2fst", packing, text, packed], check=True, capture_output=True)
                yield packed.read_bytes()


def csvs() -> Iterator[bytes]:
    names = ",".join(NAMES)
    for head, time in [
        (f"Time [s],{names}", "-0.00001{:02}"), (f"title\nTime[us],{names}", "{}.5E+01"),
        (f"Time [s],{names}", "2026-01-30T14:06:09.0000{:02}+01:00"),
        (f"; Channels (11/16): {names}\n; Samplerate: 1 MHz\nmicroseconds{',logic' * 11}", "{}"),
        (f"; Samplerate: 1 MHz\nSample,{names}", "{}"),
    ]:
        steps = range(len(LEVELS), 0, -1) if time[0] == "-" else range(1, len(LEVELS) + 1)
        text = head + "".join(f"\n{time.format(step)},{','.join(bits(levels))}"
                              for step, levels in zip(steps, LEVELS))
        yield text.encode()
        yield text.replace(",", ";").replace(".", ",").encode("utf-16")
    for head, row in [
        ("Sample in Buffer,Sample in Window,TRIGGER,wr,dc,d[7:0],s[69:0],c[7:0]\n"
         "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,BINARY,OCTAL,SIGNED,ASCII",
         '{0},{0},0,1,0,{1:o},-{1},","'),
        ("#Digilent WaveForms Raw Data\n#Sample rate: 2e+06Hz\nTime (s),Data", "{}e-06,{}"),
        ("#Digilent WaveForms\nTime (s)\twr\tdc\tData", "{}e-06\t1\tX\th{:02X}"),
        ("Time[s], Data[Hex]", "0.{:03}, {:X}"),
    ]:
        yield "\n".join([head, *(row.format(*step) for step in enumerate(LEVELS))]).encode()


def analyser_tables() -> Iterator[bytes]:
    yield (b"Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x78,0x00,Write,ACK\n"
           b"0.2,0,120,0b 1010 1110,Write,ACK\n0.6,0,0x78,0x40,Write,NAK\n0.7,,0x79,,Read,NAK\n")
    yield b"Time[s],Packet ID,Address,Read/Write,Data\n0.1,1,0x78,W,00 AE 8D 14\n"
    yield b"Time [s],Packet ID,MOSI,MISO\n0,0,'174',\\0\n1,1,COMMA,\\xFF\n2,1,x,'0'\n"
    yield (b"Time [s], Analyzer Name, Decoded Protocol Result\n"
           b"0.1,I2C,Setup Write to [x (0x78)] + ACK\n0.2,I2C,0x00 + ACK\n")
    yield b"Time [s],Analyzer Name,Decoded Protocol Result\n0,SPI,MOSI: 0x1AE;  MISO: 0x00\n"
    yield (b'name,type,start_time,ack,address,read,data\n"I2C","start",0\n'
           b'I2C,address,1,true,0x3C,false\nI2C,data,2,false,,,0x40\nI2C,stop,3\n')
    yield b"name;type;start_time;mosi;miso\nS;enable;0\nS;result;0,1;0xFD;0x00\nS;disable;1\n"


def annotations() -> Iterator[bytes]:
    texts = ["Start", "1", "Write", "Address write: 3C", "ACK", "Data write: 00", "NACK",
             "Start repeat", "Address read: 78", "Data read: AE", "Stop"]
    for prefix in ("i2c-1:", "12-34 I²C: Address/Data:"):
        yield "".join(f"{prefix} {text}\n" for text in texts).encode()
    yield b"spi-1: 1\n" * 16 + b"spi-1: FF\nspi-1: AE\nspi-1: AE\n"
    yield b"1-2 spi-1: AE 1D5\n3-4 spi-1: 80\n5-6 spi-1: MOSI data: AF\n"
    yield b"1-2 SPI: MISO transfer: 00 FF\n1-2 SPI: MOSI transfers: B0 5A\n"


def c_tables() -> Iterator[bytes]:
    yield b"0xFD, 18, 0b11001010, B00111111, 0264, 0xA0u, 0xFD // SSD1322\n"
    yield (b"#include <a.h>\n#define A 0x8D, \\\n B\n#define B (1 << 4 | 2 * 2)\n/* a */\n"
           b"const uint8_t t[] = {A, (unsigned char)~0x50, -8 / 3 % 2 ^ 7 & 9 >> 1, };\n")


def c_calls() -> Iterator[bytes]:
    yield (b"#define OLED_CMD 0\nvoid put(int c) { int b[] = {0, c}; }\nvoid f(void) {\n"
           b"delay(1); w(&d, 0xAE, OLED_CMD); puts(\"a\"); r = w(&d, 'a', OLED_DATA); }\n")
    yield b"oled_cmd(0xAE); clear(); oled_data(1 << 2); gpio_put(1, 0);\n"
    yield b"# 1 \"a.c\"\nsend(0xAE); send(0x8D); send(0x14); if (a) b();\n"


def dsviews() -> Iterator[bytes]:
    yield ("Id,Time[ns],1:I²C: Bits,1:I²C: Address/Data\n1,1.00,,Start\n"
           "2,2.00,0,Address write: 3C\n3,3.00,,ACK\n4,4.00,,Data write: 00\n"
           "5,5.00,,Data write: AE\n6,6.00,,Stop\n").encode()
    yield b"Id;Time[ns];0:SPI: MISO data;0:SPI: MOSI data\n1;1,5;00;B0\n2;9;FF;5A\n"


def i2c_traces() -> Iterator[bytes]:
    for events in (
        ["i2c_write: i2c-1 #0 a=03c f=0000 l=2 [00-ae]", "i2c_read: i2c-1 #1 a=03c f=0001 l=1",
         "i2c_reply: i2c-1 #1 a=03c f=0001 l=1 [43]", "i2c_result: i2c-1 n=2 ret=2",
         "i2c_write: i2c-2 #0 a=03d f=4000 l=0 []"],
        [f"i2c_write: i2c-1 #0 a=03c f=0000 l=70 [40{'-0f' * 63}]", "i2c_result: i2c-1 n=1 ret=-6"],
        ["smbus_write: i2c-0 a=03c f=0000 c=40 I2C_BLOCK_DATA l=2 [01-ff]",
         "smbus_result: i2c-0 a=03c f=0000 c=40 I2C_BLOCK_DATA wr res=0\nCPU:0 [LOST 1 EVENTS]"],
    ):
        yield "".join(f"a-1 [000] 5.{i}: {event}\n" for i, event in enumerate(events)).encode()


def bus_pirates() -> Iterator[bytes]:
    yield b"[0x78 0 0b10101110]%:5{0h78,64 0xFF:3\n0x01][0x79 r:2] # a\n"
    yield b"HiZ>m\nI2C>[0x78 0]\nI2C START BIT\nWRITE: 0x78 ACK\nREAD: 0x00\nNACK\nI2C STOP BIT\n"
    yield b"SPI>a[0xB0]A\nSPI> [1]\nCS Select (0)\nAUX HIGH\nTX: \x1b[1m0x01\n 2\nCS Deselect (1)\n"


def esp_logs() -> Iterator[bytes]:
    yield (b"I (1) n: 42\n\x1b[0;32mI (2) oled: 00 ae \x1b[0m\nI (3) oled: 40" + b" 0f" * 15
           + b"\nI (4) oled: ff\n")
    yield b"D (0:00:01.5) a: 0x3ffb4a10   ae d5 80  |...|\nW (7) a: done\n"


def bare_hexes() -> Iterator[bytes]:
    yield from (b"AE D5 80 # a\n8Dh,14h, 0\n", b"aed580\n8d14\n", b"78 00 AE\n7A 40 FF\n",
                b"00 AE 8D 14\n40 FF\n80 AF\n")


def gzips() -> Iterator[bytes]:
    for contents in (vcds(), fsts(), csvs(), annotations(), c_tables()):
        content = next(contents)
        yield gzip.compress(content)
        yield (gzip.compress(content[:9]) + gzip.compress(content[9:], 0))[:-20]


def sessions() -> Iterator[bytes]:
    probes = "".join(f"probe{i + 1}={name}\n" for i, name in enumerate(NAMES))
    for member, unit in (("logic-1", 2), ("whole", 3)):
        metadata = f"[device 1]\ncapturefile={member}\nunitsize={unit}\nsamplerate=12 MHz\n"
        yield f"{metadata}{probes}analog12=V\n\0".encode() + b"".join(
            levels.to_bytes(unit, "little") * 5 for levels in LEVELS)
    volts = b"".join(struct.pack("<f", scl) for scl, _ in VOLTS * 3)
    for logic in ("", "capturefile=logic-1\nunitsize=4\nprobe1=res\n"):
        metadata = f"[device 1]\nsamplerate=1 MHz\n{logic}analog12=scl\nanalog13=sda\n"
        yield metadata.encode() + b"\0" + volts


def scope_csvs() -> Iterator[bytes]:
    """A row's fields are its number, its time, and the volts of SCL and SDA."""
    for head, row in [
        ("Time [s],SCL,SDA\n", "{1:.9f},{2},{3}"),
        ("X,CH1,CH2,D7-D0,Start,Increment,\nSequence,Volt,Volt,,-1e-6,2e-7\n",
         "{0},{2},{3},0x{0:x},"),
        ("CH1V,CH2V,t0 =-1e-06, tInc = 2e-07,\n", "{2:e},{3:e},,"),
        ("x-axis,1,2,3\nsecond,Volt,Volt,Ampere\n-2e-6,,,\n", "{1:+.1E},{2},{3},9.9E+37"),
        ("Sample Interval,2e-07\nVertical Units,V,V\n,,\nTIME,CH1,CH2,D0\n", "{1:g},{2},{3},1"),
        ("Record Length,9,,Source,CH1,CH2\nSample Rate,5MSa/s,,Second,Volt,Volt\n",
         ",,,{1:g},{2},{3}"),
        ("Zeit;Kanal A;Kanal B\n(us);(V);(mV)\n\n-1,5;∞;-∞\n", "{0},5;{2};{3}e3"),
        ("#,Time(ms),CH1(V),CH2(V)\n", "{0},-0.{0:03},{2},{3}"),
        ("", " {1:e}  {2:e}  {1:e}  {3:e} "),
    ]:
        yield (head + "".join(row.format(step, step * 2e-7 - 1e-6, *volts) + "\n"
                              for step, volts in enumerate(VOLTS))).encode()


def spice_raws() -> Iterator[bytes]:
    def head(first: str, points: int, flags: str = "real") -> bytes:
        return (f"Title: a\nPlotname: b\nFlags: {flags}\nNo. Variables: 4\nNo. Points: {points}\n"
                f"Variables:\n\t0\t{first}\t{first}\n\t1\tv(scl)\tvoltage\n\t2\ti(v1)\tcurrent\n"
                "\t3\tsda\tvoltage\n").encode()

    points = [(step ** 1.5 * 1e-7, scl, 0.1, sda) for step, (scl, sda) in enumerate(VOLTS)]
    text = head("time", len(points), "real stepped") + b"Values:\n" + "".join(
        f" {i}" + "".join(f"\t{value:g}\n" for value in point)
        for i, point in enumerate(points)).encode()
    binary = head("time", 0) + b"Binary:\n" + b"".join(struct.pack("<4d", *p) for p in points)
    yield from (text, binary, text + binary)
    yield head("frequency", 1, "complex") + b"Binary:\n" + bytes(64) + binary
    yield head("voltage", 1) + b"Values:\n0\t1\n\t2\n\t3\n\t4\n" + text


def chunk(kind: bytes, content: bytes) -> bytes:
    checksum = zlib.crc32(kind + content)
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", checksum)


def pictures() -> Iterator[bytes]:
    yield from (b"P1 2 2 0 1 1 0", b"P2\n# x\n2 2\n15\n0 5 10 15\n", b"P3 1 1 255 9 9 9",
                b"P4 8 1\n\xA5", b"P5 2 1 65535\n\0\0\xff\xff", b"P6 1 1 255\nabc")
    yield (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, 8, 0, 0, 0, 0))
           + chunk(b"IDAT", zlib.compress(b"\0\0\xff")) + chunk(b"IEND", b""))


def options() -> Iterator[bytes]:
    yield (b"chip ssd1327\nbus 8080\npanel seg=0..127 com=0..63/64..127\nmargin 10%\nat 1ms,2 s\n"
           b"allow timing.tcycle\nrevision 1.8\naddress 3D\nsample-rate 24 MHz\npin d=port[11:4]\n")
    yield b"chip ssd1306\nbus spi4\npanel 128x32\npin cs=0\npin res=~tb.rst\npin d0=.0\n"
    yield b"chip ssd1322\nbus 6800\npin d=b[0],b[1],0,1,rst,port[0],port[1],e\npin dc=b\n"


def waivers() -> Iterator[bytes]:
    text = "# a\ntiming.tcycle tcycle error # b\r\nhint.*\n\nparameter.unlisted 0xDB warning\n"
    yield from (text.encode(), text.encode("utf-16"))


def test_plans() -> Iterator[bytes]:
    yield (b"for ssd1306 spi4 i2c # a\r\ncommand/*\n except command/*scroll*\n"
           b"value/81.A=FF 2 times\nany inject/* corner/slow\nmargin t* 10% except tRES\n"
           b"may-fail a b*\n")
    yield "margin tDSW, tDHW 1.5 ns\nfor sh1106\nopcode/A[4-7]\n".encode("utf-16")


def hexes() -> Iterator[bytes]:
    yield b":020000021000EC\r\n:04001000F894FFCF92\r\n:0400000300007E007B\r\n:00000001FF\r\n"
    yield from firmware_seeds.images("ihex")
    yield b"# a\n:02000004008179\n:010000002AD5\n:020000040003F7\n:02FFFE00FFCF33\n:00000001FF\x1a"


def execs() -> Iterator[bytes]:
    """In the steps that fuzz_exec.c reads."""
    def step(kind: int, content: bytes) -> bytes:
        return struct.pack("<BH", kind, len(content)) + content

    def call(kind: int, file: int, code: int, content: bytes = b"", address: int = 8) -> bytes:
        return step(0, struct.pack("<IiIIQq", kind, 1, file, code, address, len(content)) + content)

    def fetched(content: bytes) -> bytes:
        return step(1, struct.pack("<I28x", 7) + content)

    def opened(path: str) -> bytes:
        return call(1, 0, 2, path.encode())

    yield (b"\x04" + opened("/dev/i2c-1") + call(4, 1, 0x703, address=0x3C)
           + call(3, 1, 0, b"\0\xaf") + call(2, 1, 0, b"..") + call(4, 1, 0x708)
           + call(4, 1, 0x720) + fetched(struct.pack("<BBxxIQ", 0, 0x40, 5, 16))
           + fetched(bytes(range(3, 37))) + call(4, 1, 0x707) + fetched(struct.pack("<QQ", 16, 1))
           + fetched(struct.pack("<HHHxxQ", 0x3C, 1, 2, 32)) + fetched(b"..") + step(2, b"\0@ab"))
    yield (b"\x02" + opened("/dev/spidev0.0") + call(4, 1, 0x40016B01, b"\3")
           + call(4, 1, 0x40206B00, struct.pack("<QQIIHBB4x", 16, 32, 2, 10 ** 6, 1, 9, 1))
           + fetched(b"\xaf\0") + call(3, 1, 0, b"\xa7") + call(6, 0, 3, b"wait") + step(3, b"\0")
           + call(8, 0, 0, b"./app"))
    yield (b"\x01" + opened("/dev/gpiochip0")
           + call(4, 1, 0xC250B407, struct.pack("<II280xQ264xI28x", 24, 25, 8, 2))
           + call(4, 2, 0xC010B40F, struct.pack("<QQ", 3, 3))
           + call(4, 2, 0xC110B40D, struct.pack("<QI20xIIQQ216x", 4, 1, 3, 0, 9, 1))
           + call(4, 1, 0xC16CB403, struct.pack("<I252xI96xIi", 4, 2, 1, 0))
           + call(4, 3, 0xC040B408, bytes(64)) + call(4, 1, 0xC100B405, bytes(256)))
    yield (b"\x03" + call(0, 0, 0, b"/dev") + opened("/sys/class/gpio/export")
           + call(3, 1, 0, b"25\n") + opened("/sys/class/gpio/gpio25/direction")
           + call(3, 2, 0, b"high") + opened("/sys/class/gpio/gpio25/value") + call(5, 3, 1)
           + call(2, 3, 0, b"..") + opened("/sys/class/gpio/unexport") + step(2, b"\x0325"))


def main() -> None:
    seeds = {"vector": vectors(), "vcd": vcds(), "fst": fsts(), "csv": csvs(),
             "sigrok": sessions(), "analyser_table": analyser_tables(),
             "annotations": annotations(), "c_table": c_tables(), "gzip": gzips(),
             "c_calls": c_calls(), "dsview": dsviews(), "i2c_trace": i2c_traces(),
             "bus_pirate": bus_pirates(), "esp_log": esp_logs(), "bare_hex": bare_hexes(),
             "picture": pictures(), "options": options(), "waivers": waivers(),
             "hex": hexes(), "exec": execs(), "elf": firmware_seeds.images("elf32-littlearm"),
             "bin": firmware_seeds.images("binary"), "uf2": firmware_seeds.uf2s(),
             "machine": firmware_seeds.machines(), "registers": firmware_seeds.registers(),
             "core": firmware_seeds.cores(), "test_plan": test_plans(),
             "scope_csv": scope_csvs(), "spice": spice_raws()}
    for name, contents in seeds.items():
        folder = Path(sys.argv[1]) / name
        folder.mkdir(parents=True, exist_ok=True)
        for index, content in enumerate(contents):
            # The size picks the bus and the hints, so each capture comes in ten.
            is_alone = name in ("vector", "gzip", "picture", "options", "waivers", "exec",
                                "core", "machine", "registers", "test_plan")
            for padding in range(1 if is_alone else 10):
                (folder / f"seed-{index}-{padding}").write_bytes(content + b"\n" * padding)


if __name__ == "__main__":
    main()
