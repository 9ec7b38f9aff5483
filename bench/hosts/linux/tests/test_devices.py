"""The devices behave as the kernel's i2c-dev, spidev and GPIO drivers do."""

import os
import stat
import subprocess

from guests import DRAWN, GUESTS, I2C, SPI, ExecTest

SEND_I2C = "os.write(i2c(), b'\\0\\xe3')\n"


class I2c(ExecTest):
    def test_every_way_to_open_and_write(self):
        self.execute([*I2C, *DRAWN, "--strict"], GUESTS / "guest_opens", "frame.bin")

    def test_faults_and_limits(self):
        flags = [*I2C, "--pin", "res=4", "--engine", "ref", "--allow", "bus.in-reset"]
        done = self.python(flags, r"""
            from smbus2 import I2cFunc, SMBus, i2c_msg
            device, bus = i2c(), SMBus(1)
            bus.write_quick(0x3C)  # RES# is pulled up
            reset = Lines([4])
            fails("EREMOTEIO", os.write, device, b"\0\xe3")
            reset.set(4, 1)
            assert os.write(device, b"\x40" * 9000) == 8192
            fails("EREMOTEIO", os.write, i2c(0x3D), b"\0")
            fails("EREMOTEIO", os.read, i2c(0x3D), 1)
            fails("EREMOTEIO", bus.write_quick, 0x50)
            fails("EINVAL", i2c, 0x80)
            fails("ENOTTY", fcntl.ioctl, device, 0x799)
            fails("EFAULT", fcntl.ioctl, device, I2C_RDWR, 0)
            fails("EFAULT", fcntl.ioctl, device, I2C_FUNCS, 8)
            fails("EBADF", os.write, os.open("/dev/i2c-1", os.O_RDONLY), b"\0")
            fails("ESPIPE", os.lseek, device, 0, 0)
            nop = i2c_msg.write(0x3C, b"\0\xe3")
            bus.i2c_rdwr(*[nop] * 42)
            fails("EINVAL", bus.i2c_rdwr, *[nop] * 43)
            fails("EINVAL", bus.i2c_rdwr, i2c_msg.write(0x3C, bytes(8193)))
            fails("EREMOTEIO", bus.i2c_rdwr, nop, i2c_msg.write(0x3D, b"\0"), nop)
            assert bus.funcs & I2cFunc.I2C and not bus.funcs & I2cFunc.SMBUS_READ_BLOCK_DATA
            fails("EOPNOTSUPP", bus.read_block_data, 0x3C, 0)
            fcntl.ioctl(device, I2C_TENBIT, 1)
            fails("EAFNOSUPPORT", os.write, device, b"\0")
        """)
        self.assertEqual(done.run["words"], 8191 + 42 + 1)

    def test_each_kind_of_read_gets_the_status(self):
        self.python([*I2C, "--device", "48", "--device", "76=60"], r"""
            from smbus2 import SMBus, i2c_msg
            bus, off = SMBus(1), 0x46
            assert os.read(i2c(), 2) == bytes([off, off])
            assert bus.read_byte(0x3C) == bus.read_byte_data(0x3C, 0) == off
            assert bus.read_word_data(0x3C, 0) == bus.process_call(0x3C, 0, 0xE3E3) == off * 257
            assert bus.read_i2c_block_data(0x3C, 0, 32) == [off] * 32
            assert bus.read_word_data(0x48, 0) == 0xFFFF
            assert bus.read_i2c_block_data(0x76, 0xD0, 3) == [0x60] * 3
            status = i2c_msg.read(0x3C, 1)
            status.buf[0] = b"\xff"
            bus.i2c_rdwr(i2c_msg.write(0x3C, b"\0\x8d\x14\xaf"), status)
            assert list(status) == [0x06]
            bus.pec = 1
            fails("EBADMSG", bus.read_byte, 0x3C)
        """)

    def test_other_devices_answer_on_the_wire(self):
        """The chip's bus carries their acknowledges and replies, which break none of its rules."""
        self.python([*I2C, "--device", "76=60", "--strict", "--wave", "wave.vcd"], SEND_I2C + """
os.write(i2c(0x76), b"\\xd0"), os.read(i2c(0x76), 1)
fails("EREMOTEIO", os.write, i2c(0x77), b"\\1\\2")
""")
        lines = subprocess.check_output(
            ["sigrok-cli", "-I", "vcd:downsample=100000", "-i", self.folder / "wave.vcd", "-P",
             "i2c:scl=scl:sda=sda", "-A", "i2c=addr-data"], text=True).splitlines()
        words = [line.split()[-1] for line in lines if not line.endswith(("Write", "Read"))]
        self.assertEqual(" ".join(words),
                         "Start 3C ACK 00 ACK E3 ACK Stop Start 76 ACK D0 ACK Stop "
                         "Start 76 ACK 60 NACK Stop Start 77 NACK Stop")

    def test_a_read_of_no_bytes_leaves_the_bus_free(self):
        """The first bit of the reply, a 0, is on SDA when the adapter wants to stop."""
        done = self.python([*I2C, "--device", "76=00"], r"""
            from smbus2 import SMBus, i2c_msg
            SMBus(1).i2c_rdwr(i2c_msg.read(0x76, 0))
            os.write(i2c(), b"\0\xe3")
        """)
        self.assertEqual(done.run["words"], 1)

    def test_other_devices_are_on_an_adapter_that_the_display_is_not_on(self):
        for flags in (SPI, [*I2C, "--node", "i2c-2"]):
            done = self.python([*flags, "--device", "76=60", "--allow", "bus.no-traffic"], """
                assert os.read(i2c(0x76), 2) == bytes([0x60, 0x60])
                fails("EREMOTEIO", os.write, i2c(0x3C), bytes(2))
            """)
            self.assertEqual(done.run["words"], 0)

    def test_smbus_writes_have_their_counts_and_codes(self):
        """The code is the remainder of the message, with its address, by x^8 + x^2 + x + 1."""
        remainder = 0x78_40_55 << 8
        while remainder > 0xFF:
            remainder ^= 0x107 << remainder.bit_length() - 9
        self.python([*I2C, "--frame", "frame.pgm"], r"""
            from smbus2 import SMBus
            bus = SMBus(1)
            bus.write_word_data(0x3C, 0x40, 0x1234)
            bus.write_block_data(0x3C, 0x40, [7, 8, 9])
            bus.write_i2c_block_data(0x3C, 0, [0x8D, 0x14, 0xDA, 0x02, 0xAF])
            bus.pec = 1
            bus.write_byte_data(0x3C, 0x40, 0x55)
        """)
        pixels = (self.folder / "frame.pgm").read_bytes()[-128 * 64:]
        page = [sum(bool(pixels[128 * y + x]) << y for y in range(8)) for x in range(8)]
        self.assertEqual(page, [0x34, 0x12, 3, 7, 8, 9, 0x55, remainder])

    def test_the_clock_is_the_adapter_s(self):
        self.python([*I2C, "--i2c-clock", "400kHz"], SEND_I2C)
        done = self.python([*I2C, "--i2c-clock", "1MHz"], SEND_I2C, status=1)
        self.assertIn("timing.tcycle", done.rules)


class Spi(ExecTest):
    def show(self, setting, flags=(), status=0):
        return self.python([*SPI, *DRAWN, *flags], f"""
            import spidev
            lines, spi = Lines([24]), spidev.SpiDev(0, 0)
            spi.max_speed_hz = 500_000
            {setting}
            draw(lambda is_data, data: (lines.set(24, is_data), spi.xfer2(list(data))))
        """, status=status)

    def test_modes_reach_the_wires(self):
        self.show("spi.mode = 3")
        self.show("spi.no_cs = True")
        for setting, cause in [("spi.mode = 1", "spi-mode"), ("spi.mode = 2", "spi-mode"),
                               ("spi.lsbfirst = True", "bit-order")]:
            with self.subTest(setting):
                self.assertEqual(self.show(setting, status=1).run["diagnosis"]["name"], cause)
        self.assertIn("bus.no-traffic", self.show("spi.cshigh = True", status=1).rules)

    def test_another_device_s_traffic_stays_away(self):
        done = self.show("spidev.SpiDev(0, 1).xfer2([0xA7])", ["--node", "/dev/spidev0.0"])
        self.assertIn("/dev/spidev0.1, which the display is not on", done.stdout)

    def test_nine_bit_words_make_3_wire_spi(self):
        self.python(["--chip", "ssd1306", "--bus", "spi3", *DRAWN, "--strict"], """
            spi = spi_device("1.2")
            assert spi_message(spi, b"odd", bits=9) < 0 and ctypes.get_errno() == errno.EINVAL
            draw(lambda is_data, data: spi_message(
                spi, b"".join(bytes([byte, is_data]) for byte in data), bits=9))
        """)

    def test_cs_stays_low_within_a_message_unless_it_is_to_change(self):
        script = """
            spi = spi_device()
            os.write(spi, b"\\xe3")
            assert spi_message(spi, [0xE], [0x3], bits=4, cs_change={}) == 2
        """
        self.assertEqual(self.python(SPI, script.format(False)).run["words"], 2)
        self.assertIn("bus.word-cut", self.python(SPI, script.format(True), status=None).rules)

    def test_a_message_must_fit_the_buffer(self):
        for flags, size in [([], 4096), (["--spidev-bufsiz", "8192"], 8192)]:
            done = self.python([*SPI, *flags, "--engine", "ref"], f"""
                assert Path("/sys/module/spidev/parameters/bufsiz").read_text() == "{size}\\n"
                spi, full = spi_device(), b"\\xe3" * {size}
                assert os.write(spi, full) == spi_message(spi, full[:128], full[128:]) == {size}
                fails("EMSGSIZE", os.write, spi, full + b"1")
                fails("EMSGSIZE", os.read, spi, {size} + 1)
                assert spi_message(spi, full, b"1") < 0 and ctypes.get_errno() == errno.EMSGSIZE
                fails("EINVAL", fcntl.ioctl, spi, 0x40046B04, bytes(4))  # 0 Hz
                fails("ENOTTY", fcntl.ioctl, spi, I2C_SLAVE, 0x3C)
            """)
            self.assertEqual(done.run["words"], 2 * size)

    def test_a_refused_write_of_stdio_s_is_no_silent_loss(self):
        done = self.shell([*SPI, "--spidev-bufsiz", "2"], r"""
            printf '\xe3' > /dev/spidev0.0; printf '\xe3\xe3\xe3' > /dev/spidev0.0
        """, shell="bash", status=1)
        self.assertIn("spidev refuses more than 2", done.stdout)


class Gpio(ExecTest):
    def test_both_versions_drive_the_pins(self):
        for request in ("Lines([5, 24], OUTPUT | ACTIVE_LOW)", "Handle(24, 2 | 4)"):
            self.python([*SPI, *DRAWN, "--strict"], f"""
                line, spi = {request}, spi_device()
                draw(lambda is_data, data: (line.set(24, not is_data), os.write(spi, data)))
                assert line.get(24)
            """)

    def test_requests_are_checked(self):
        self.python(I2C, SEND_I2C + """
held = Lines([3])
copy = os.dup(held.file)
held.close()
fails("EBUSY", Lines, [2, 3])
fails("EBUSY", Handle, 3)
fails("EBUSY", Path("/sys/class/gpio/export").write_text, "3")
os.close(copy)
Lines([2, 3]).close()
Lines([3], chip=1)
for lines, flags in [([512], 0), ([], 0), ([1], INPUT | OUTPUT), ([1], INPUT | OPEN_DRAIN),
                     ([1], PULL_UP), ([1], 1 << 40)]:
    fails("EINVAL", Lines, lines, flags)
fails("EINVAL", Handle, 1, 1 << 20)
fails("EPERM", Handle(6, 1).set, 6, 1)
button = Lines([7], INPUT | PULL_UP)
fails("EPERM", button.set, 7, 1)
assert button.get(7) and not Lines([8], INPUT).get(8)
os.set_blocking(button.file, False)
fails("EAGAIN", os.read, button.file, 48)
""")

    def test_a_shell_drives_lines_through_sysfs(self):
        """bash writes from within stdio, and dash does not."""
        for shell in ("bash", "sh"):
            self.shell([*SPI, "--pin", "res=25", *DRAWN, "--strict", "--board", "generic"], r"""
                cd /sys/class/gpio; echo 24 > export; echo 537 > export
                echo low > gpio537/direction; sleep 0.01; echo 1 > gpio537/value
                echo out > gpio24/direction; exec 3> /dev/spidev0.0 4> gpio24/value
                printf '\215\024\040\000\332\002' >&3
                echo 1 >&4; [ "$(cat gpio24/value)" = 1 ]; cat "$OLDPWD/frame.bin" >&3
                echo 0 >&4; printf '\257' >&3
                echo 24 > unexport; [ ! -e gpio24 ]
            """, shell=shell)

    def test_i2c_on_lines_sees_the_acknowledge(self):
        done = self.python([*I2C, "--pin", "scl=3", "--pin", "sda=2"], r"""
            lines = Lines([2, 3], INPUT)
            lines.configure(OUTPUT | OPEN_DRAIN)

            def clock(bit):
                lines.set(3, 0), lines.set(2, bit), lines.set(3, 1)
                return lines.get(2)

            def transfer(data):
                clock(1), lines.set(2, 0)
                nacks = [[clock(bit == "1") for bit in f"{byte:08b}1"][8] for byte in data]
                clock(0), lines.set(2, 1)
                return nacks

            assert transfer(b"\x7a") == [True] and transfer(b"\x78\0\xe3") == [False] * 3
        """)
        self.assertEqual(done.run["words"], 1)

    def test_a_parallel_bus_on_lines_reads_the_status(self):
        pins = [f"--pin={role}={line + 10}" for line, role in enumerate(
            [f"d{bit}" for bit in range(8)] + ["dc", "cs", "wr", "rd"])]
        self.python(["--chip", "ssd1306", "--bus", "8080", *pins], """
            def strobe(line, action):
                control.set(19, 0), control.set(line, 0)
                result = action()
                control.set(line, 1), control.set(19, 1)
                return result

            control = Lines([18, 19, 20, 21], OUTPUT | ACTIVE_LOW)
            control.set = lambda line, level, set=control.set: set(line, not level)
            control.set(18, 0)
            data = Lines(list(range(10, 18)))
            strobe(20, lambda: [data.set(10 + bit, 0xE3 >> bit & 1) for bit in range(8)])
            data.configure(INPUT)
            assert strobe(21, lambda: [line for line in data.lines if data.get(line)]) == [16]
        """)


class RealDevices(ExecTest):
    def test_the_processor_s_registers_are_not_there(self):
        done = self.python(I2C, SEND_I2C + """
assert "null" in os.listdir("/dev") and "i2c-1" in os.listdir("/dev")
for name in ("mem", "gpiomem", "port", "i2c-256", "spidev0.00"):
    assert not os.path.exists(f"/dev/{name}") and name not in os.listdir("/dev")
    fails("ENOENT", os.open, f"/dev/{name}", os.O_RDONLY)
""")
        self.assertIn("the processor's registers", done.stdout)

    def test_a_node_under_another_name_is_refused(self):
        try:
            os.mknod(self.folder / "bus", stat.S_IFCHR | 0o600, os.makedev(89, 250))
        except PermissionError:
            self.skipTest("only root can make a node")
        self.python(I2C, SEND_I2C + 'fails("EACCES", os.open, "bus", os.O_RDWR)')
