"""The Raspberry Pi's libraries from PyPI run with no variable set, and get their buttons."""

import os
import textwrap

from guests import DRAWN, I2C, SPI, ExecTest

# Each press of the button shows one more half of the drawing.
DRAWING = """
    import fcntl, os, signal, time
    display, frame = os.open("/dev/i2c-1", os.O_RDWR), open("frame.bin", "rb").read()
    fcntl.ioctl(display, 0x703, 0x3C)
    os.write(display, bytes.fromhex("00 8d14 2000 da02"))
    os.write(display, b"\\x40" + bytes(1024))
    os.write(display, b"\\0\\xaf")
    halves = [frame[512:], frame[:512]]
    def show_more(*_):
        os.write(display, b"\\x40" + halves.pop())
"""
TWO_PRESSES = [*I2C, *DRAWN, "--input", "17=press@1s", "--input", "17=press@2s", "--time", "3s"]


class Libraries(ExecTest):
    def run_app(self, flags, *parts):
        self.write("app.py", "".join(map(textwrap.dedent, parts)))
        # Without -I, the tests' own board.py would hide Blinka's.
        done = self.execute(flags, os.environ["PI_PYTHON"], "-I", "-W", "error::UserWarning",
                            "app.py")
        self.assertNotIn("Traceback", done.stderr)
        return done

    def test_gpiozero_s_buttons(self):
        for button in ("Button(17)", "Button(17, pull_up=False)", "Button(17, bounce_time=0.05)"):
            with self.subTest(button):
                self.run_app(TWO_PRESSES, DRAWING, f"""
                    from gpiozero import Button
                    button = {button}
                    button.when_pressed = show_more
                    signal.pause()
                """)

    def test_buttons_that_come_and_go_while_lgpio_s_thread_is_idle(self):
        done = self.run_app([*I2C, *DRAWN, "--input", "17=press@21s", "--input", "17=press@22s"],
                            DRAWING, """
            from gpiozero import Button
            other, button = Button(5), Button(17)
            time.sleep(10)
            button.close()
            time.sleep(10.95)
            button = Button(17)
            for _ in range(2):
                button.wait_for_press(), button.wait_for_release(), show_more()
        """)
        self.assertAlmostEqual(done.run["duration_ps"] / 10 ** 12, 22.2, delta=0.15)

    def test_rpi_gpio_on_lgpio(self):
        self.run_app(TWO_PRESSES, DRAWING, """
            from RPi import GPIO
            assert GPIO.RPI_INFO["TYPE"] == "Pi 4 Model B"
            GPIO.setmode(GPIO.BOARD)
            GPIO.setup(11, GPIO.IN, pull_up_down=GPIO.PUD_UP)
            GPIO.add_event_detect(11, GPIO.FALLING, show_more)
            signal.pause()
        """)

    def test_blinka_drives_adafruit_s_library(self):
        on_spi = "SSD1306_SPI(128, 64, board.SPI(), pin(board.D24), pin(board.D25), pin(board.D5))"
        for flags, display in [(I2C, "SSD1306_I2C(128, 64, board.I2C())"),
                               ([*SPI, "--pin", "res=25", "--pin", "cs=5"], on_spi)]:
            with self.subTest(display):
                done = self.run_app([*flags, "--panel", "128x64", *DRAWN], f"""
                    import adafruit_ssd1306, board
                    from digitalio import DigitalInOut as pin
                    assert board.board_id == "RASPBERRY_PI_4B"
                    display = adafruit_ssd1306.{display}
                    for index, level in enumerate(open("drawing.pgm", "rb").read()[-8192:]):
                        display.pixel(index % 128, index // 128, level)
                    display.show()
                """)
                self.assertNotIn("timing.tRES", done.rules)
