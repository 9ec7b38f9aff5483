"""For scripts that run under `exec`: the kernel's interfaces, from its headers' layouts."""

import ctypes
import errno
import fcntl
import os
import struct
import sys
from pathlib import Path

I2C_SLAVE, I2C_TENBIT, I2C_FUNCS, I2C_RDWR, I2C_PEC = 0x703, 0x704, 0x705, 0x707, 0x708
SET_UP, DISPLAY_ON = bytes.fromhex("8d14 2000 da02 a83f d300 d580 817f"), b"\xaf"
INPUT, OUTPUT, ACTIVE_LOW, OPEN_DRAIN, PULL_UP, PULL_DOWN = 4, 8, 2, 64, 256, 512
RISING, FALLING, BOTH_EDGES, WALL_CLOCK = 16, 32, 48, 2048


def frame():
    return Path("frame.bin").read_bytes()


def fails(name, function, *arguments):
    try:
        function(*arguments)
    except OSError as error:
        assert errno.errorcode[error.errno] == errno.errorcode[getattr(errno, name)], error
    else:
        sys.exit(f"{function.__name__} did not fail with {name}")


def i2c(address=0x3C):
    device = os.open("/dev/i2c-1", os.O_RDWR)
    fcntl.ioctl(device, I2C_SLAVE, address)
    return device


def spi_device(name="0.0", hertz=500_000):
    device = os.open(f"/dev/spidev{name}", os.O_RDWR)
    fcntl.ioctl(device, 0x40046B04, struct.pack("I", hertz))
    return device


def spi_message(device, *transfers, bits=0, cs_change=False):
    buffers = [ctypes.create_string_buffer(bytes(data), len(data)) for data in transfers]
    packed = bytearray().join(
        struct.pack("QQIIHBB4x", ctypes.addressof(data), 0, len(data), 0, 0, bits, cs_change)
        for data in buffers)
    return ctypes.CDLL(None, use_errno=True).ioctl(
        device, ctypes.c_ulong(0x40006B00 | len(packed) << 16), bytes(packed))


class Lines:
    """A request in version 2 of the GPIO interface."""

    def __init__(self, lines, flags=OUTPUT, chip=0, debounce_us=0):
        request = bytearray(592)
        struct.pack_into(f"{len(lines)}I", request, 0, *lines)
        struct.pack_into("Q", request, 288, flags)
        struct.pack_into("I", request, 560, len(lines))
        if debounce_us:
            struct.pack_into("I20xI4xI4xQ", request, 296, 1, 3, debounce_us, 2 ** 64 - 1)
        with open(f"/dev/gpiochip{chip}", "rb", 0) as device:
            fcntl.ioctl(device, 0xC250B407, request)
        self.lines, self.file = lines, struct.unpack_from("i", request, 588)[0]

    def set(self, line, value):
        bit = 1 << self.lines.index(line)
        fcntl.ioctl(self.file, 0xC010B40F, struct.pack("QQ", bit if value else 0, bit))

    def get(self, line):
        bit = 1 << self.lines.index(line)
        return any(fcntl.ioctl(self.file, 0xC010B40E, struct.pack("QQ", 0, bit))[:8])

    def configure(self, flags):
        fcntl.ioctl(self.file, 0xC110B40D, struct.pack("Q264x", flags))

    def events(self):
        """Waits, and gives each event's timestamp, kind, line and two sequence numbers."""
        return list(struct.iter_unpack("QIIII24x", os.read(self.file, 48 * 16)))

    def close(self):
        os.close(self.file)


class Handle(Lines):
    """The same in version 1, for one line."""

    def __init__(self, line, flags=2):
        request = bytearray(364)
        struct.pack_into("I", request, 0, line)
        struct.pack_into("I", request, 256, flags)
        struct.pack_into("I", request, 356, 1)
        with open("/dev/gpiochip0", "rb", 0) as device:
            fcntl.ioctl(device, 0xC16CB403, request)
        self.file = struct.unpack_from("i", request, 360)[0]

    def set(self, _, value):
        fcntl.ioctl(self.file, 0xC040B409, bytes([value] * 64))

    def get(self, _):
        return fcntl.ioctl(self.file, 0xC040B408, bytes(64))[0] == 1


class Gpio:
    """What luma wants of RPi.GPIO."""

    LOW, HIGH, OUT = 0, 1, 0

    def __init__(self):
        self.requests = {}

    def setup(self, line, _):
        self.requests[line] = Lines([line])

    def output(self, line, value):
        self.requests[line].set(line, value)


def draw(send):
    """`send` takes whether the bytes are data, and the bytes."""
    send(False, SET_UP)
    send(True, frame())
    send(False, DISPLAY_ON)
