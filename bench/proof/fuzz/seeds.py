"""Writes the fuzzers' first inputs, a folder for each: seeds.py FOLDER"""

import struct
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path

VECTORS = Path(__file__).resolve().parents[3] / "vectors"
NAMES = ["sclk", "sdin", "cs", "dc", "res", "e", "wr", "rd", "scl", "sda", "vdd"]
LEVELS = [sum(level << i for i, level in enumerate([
    step % 2, step // 2 % 3 == 0, step % 40 > 36, step > 17, step > 1, step % 2, 1 - step % 2, 1,
    step % 4 < 2, step % 7 < 1, 1])) for step in range(44)]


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


def sessions() -> Iterator[bytes]:
    probes = "".join(f"probe{i + 1}={name}\n" for i, name in enumerate(NAMES))
    for member, unit in (("logic-1", 2), ("whole", 3)):
        metadata = f"[device 1]\ncapturefile={member}\nunitsize={unit}\nsamplerate=12 MHz\n"
        yield f"{metadata}{probes}analog12=V\n\0".encode() + b"".join(
            levels.to_bytes(unit, "little") * 5 for levels in LEVELS)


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


def main() -> None:
    seeds = {"vector": vectors(), "vcd": vcds(), "csv": csvs(), "sigrok": sessions(),
             "picture": pictures(), "options": options()}
    for name, contents in seeds.items():
        folder = Path(sys.argv[1]) / name
        folder.mkdir(parents=True, exist_ok=True)
        for index, content in enumerate(contents):
            # The size picks the bus, so each capture comes in five.
            for padding in range(5 if name in ("vcd", "csv", "sigrok") else 1):
                (folder / f"seed-{index}-{padding}").write_bytes(content + b"\n" * padding)


if __name__ == "__main__":
    main()
