"""luma.core's own serial interfaces, on stand-ins for spidev, RPi.GPIO and smbus2."""

import errno
from typing import Any, Callable, Optional, Sequence
from unittest import mock

from luma.core.interface import serial  # type: ignore[import]  # luma has no annotations

from .display import Error, Handle, Picture, Pin, Status
from .suite import Area


class Gpio:
    """RPi.GPIO, with `wiring` from GPIO numbers to the chip's pins."""

    LOW = OUT = 0
    HIGH = 1

    def __init__(self, display: Handle, wiring: dict[Any, Pin]) -> None:
        self._display = display
        self._wiring = wiring

    def setup(self, number: int, direction: int, initial: Optional[int] = None) -> None:
        if initial is not None:
            self.output(number, initial)

    def output(self, number: int, level: int) -> None:
        if number in self._wiring:
            self._display.set_pin(self._wiring[number], level)

    def cleanup(self, *numbers: object) -> None:
        """The pins keep their levels."""


class SpiDev:
    """spidev.SpiDev, which lowers CS# for each transfer."""

    def __init__(self, display: Handle) -> None:
        self._display = display
        self.max_speed_hz = 0
        self.no_cs = False

    def open(self, port: int, device: int) -> None:
        """Any port leads to the display."""

    def close(self) -> None:
        """There is nothing to release."""

    def writebytes(self, values: Sequence[int]) -> None:
        self._display.set_clock(self.max_speed_hz)
        self._select(True)
        self._display.spi_write(values)
        self._select(False)

    def _select(self, selected: bool) -> None:
        if not self.no_cs:
            self._display.set_pin(Pin.CS, not selected)


class SMBus:
    """smbus2.SMBus."""

    def __init__(self, display: Handle) -> None:
        self._display = display

    def write_i2c_block_data(self, address: int, register: int, values: Sequence[int]) -> None:
        try:
            self._display.i2c_write(address, [register, *values])
        except Error as error:
            if error.status == Status.NACK:
                raise OSError(errno.EREMOTEIO, str(error)) from error
            raise


def spi(display: Handle, **settings: Any) -> Any:
    """luma's spi(**settings) on `display`. Its reset delays pass in simulated time."""
    wiring = {settings.get("gpio_DC", 24): Pin.DC, settings.get("gpio_RST", 25): Pin.RES}
    with mock.patch.object(serial, "sleep", display.sleep):
        return serial.spi(SpiDev(display), Gpio(display, wiring), **settings)


def i2c(display: Handle, **settings: Any) -> Any:
    """luma's i2c(**settings) on `display`, after the reset that an I2C module gives itself."""
    display.reset()
    return serial.i2c(SMBus(display), **settings)


class Driver:
    """A luma device for run_suite, made by `connect`. luma has no call that inverts."""

    def __init__(self, connect: Callable[[Handle], Any]) -> None:
        self._connect = connect
        self._device: Any = None

    def start(self, display: Handle) -> None:
        self._device = self._connect(display)

    def draw(self, picture: Picture) -> None:
        self._device.display(picture.to_pillow().convert(self._device.mode))

    def update(self, picture: Picture, area: Area) -> None:
        """luma finds the changed area by itself."""
        self.draw(picture)

    def rotate(self, upside_down: bool) -> None:
        self._device.rotate = 2 if upside_down else 0

    def contrast(self, value: int) -> None:
        self._device.contrast(value)

    def sleep(self, asleep: bool) -> None:
        if asleep:
            self._device.hide()
        else:
            self._device.show()
