"""Measures each speed target beside its peer, in one run. ci/speed builds what it needs."""

import argparse
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[2]
ROUNDS = 5
WAVE_KINDS = ("vcd", "fst")
CHECK = ["check", "--chip", "ssd1327", "--bus", "spi4"]

Command = Sequence[str | Path]


@dataclass
class Row:
    work: str
    ours: str
    peer: str
    figure: float
    target: float | None
    unit: str = "x"
    at_most: bool = False

    def holds(self) -> bool:
        if self.target is None:
            return True
        return self.figure <= self.target if self.at_most else self.figure >= self.target

    def __str__(self) -> str:
        bound = "at most" if self.at_most else "at least"
        goal = "no target" if self.target is None else f"{bound} {self.target:g}{self.unit}"
        return (f"{self.work:36} {self.ours:>12}  {self.peer:28} {self.figure:7.2f}{self.unit:3} "
                f"{goal}{'' if self.holds() else '  FALLS SHORT'}")


def run(command: Command, folder: Path | None = None) -> "subprocess.CompletedProcess[str]":
    done = subprocess.run(command, cwd=folder, text=True, capture_output=True)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done


def timed(command: Command, folder: Path | None = None) -> tuple[float, str]:
    start = time.perf_counter()
    output = run(command, folder).stdout
    return time.perf_counter() - start, output


def best_times(*commands: Command, rounds: int = ROUNDS) -> list[float]:
    """The commands take turns, so that a busy machine slows all alike."""
    turns = [[timed(command)[0] for command in commands] for _ in range(rounds)]
    return [min(times) for times in zip(*turns)]


def cpu_time(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def best_cpu_times(*commands: Command, rounds: int = ROUNDS) -> list[float]:
    turns = [[cpu_time(command) for command in commands] for _ in range(rounds)]
    return [min(times) for times in zip(*turns)]


def peak_megabytes(command: Command) -> float:
    return int(run(["time", "-f", "%M", *command]).stderr.split()[-1]) / 1000


def megabytes(rate: float) -> str:
    return f"{rate / 1e6:,.{0 if rate >= 1e8 else 3}f} MB/s"


class Benchmark:
    def __init__(self, build: Path, scratch: Path) -> None:
        self.program = build / "oledcosim"
        self.tools = build / "bench/verification/speed"
        self.scratch = scratch

    def race(self, name: str) -> dict[str, float]:
        lines = (line.split() for line in run([self.tools / name]).stdout.splitlines())
        return {words[0]: float(words[1]) for words in lines if len(words) == 2}

    def capture(self, size: int) -> tuple[Path, int]:
        """A VCD of `size` MB, and the number of bytes that cross its bus."""
        path = self.scratch / f"{size}.vcd"
        with path.open("w") as out:
            done = subprocess.run([self.tools / "make_capture", str(size)], stdout=out,
                                  stderr=subprocess.PIPE, check=True)
        return path, int(done.stderr)

    def icarus_rate(self) -> float:
        """Less the time to start, which a long run would not notice."""
        rtl, image, count = SOURCE / "rtl_model", self.scratch / "loop.vvp", 20000
        sources = [rtl / name for name in (rtl / "sources.f").read_text().split()]
        run(["iverilog", "-g2012", "-s", "icarus_loop", "-o", image, *sources,
             HERE / "icarus_loop.sv"])
        busy, idle = best_times(["vvp", image, f"+bytes={count}"], ["vvp", image], rounds=2)
        return count / (busy - idle)

    def lockstep(self) -> Iterator[Row]:
        rates = self.race("lockstep_race")
        ours, icarus = rates["spi"], self.icarus_rate()
        work = "Lockstep on SPI pixel data"
        yield Row(work, megabytes(ours), f"shift register {megabytes(rates['limit'])}",
                  ours / rates["limit"], 0.4)
        yield Row(work, megabytes(ours), f"bare loop {megabytes(rates['bare'])}",
                  ours / rates["bare"], 0.5)
        yield Row(work, megabytes(ours), f"Icarus {megabytes(icarus)}", ours / icarus, 10)
        yield Row("The same on I2C", megabytes(rates["i2c"]), f"on SPI {megabytes(ours)}",
                  rates["i2c"] / ours, None)

    def wave(self) -> Iterator[Row]:
        vector, pixels = self.scratch / "pixels.vec", random.Random(1)
        rows = (f"data {pixels.randbytes(128).hex(' ')}\n" for _ in range(4096))
        vector.write_text("oledvec 1\nchip ssd1327\nbus spi4\nreset\ncmd AF\n" + "".join(rows))
        plain: Command = [self.program, "run", vector]
        peer, *times = best_times(plain, *([*plain, "--wave", self.scratch / f"pixels.{kind}"]
                                           for kind in WAVE_KINDS))
        for kind, ours in zip(WAVE_KINDS, times):
            yield Row(f"run of 512 KiB with --wave, {kind.upper()}", f"{ours:.3f} s",
                      f"without {peer:.3f} s", ours / peer, None)

    def check(self) -> Iterator[Row]:
        vcd, count = self.capture(30)
        check: Command = [self.program, *CHECK, vcd]
        check_ref: Command = [*check, "--engine", "ref"]
        if any(f"{count:,} words" not in run(command).stdout for command in (check, check_ref)):
            sys.exit("oledcosim did not decode every byte")
        ours, ref, convert = best_times(check, check_ref,
                                        ["vcd2fst", vcd, self.scratch / "out.fst"])
        # One sample per half period is the fewest that keep every edge.
        sigrok, decoded = timed(["sigrok-cli", "-i", vcd, "-I", "vcd:downsample=50000", "-P",
                                 "spi:clk=sclk:mosi=sdin:cs=cs:cpol=1:cpha=1",
                                 "-A", "spi=mosi-data"])
        if len(decoded.splitlines()) != count:
            sys.exit("sigrok-cli did not decode every byte")
        yield Row("check of a 30 MB VCD, lockstep", f"{ours:.3f} s", f"sigrok-cli {sigrok:.2f} s",
                  sigrok / ours, 25)
        yield Row("The same with --engine ref", f"{ref:.3f} s", f"vcd2fst {convert:.3f} s",
                  convert / ref, 1)

    def inference(self) -> Iterator[Row]:
        vcd, count = self.capture(30)
        names = {"sclk": "D2", "sdin": "D0", "cs": "D3", "dc": "D1"}
        content = vcd.read_text()
        for role, name in names.items():
            content = content.replace(f" {role} $end", f" {name} $end", 1)
        vcd.write_text(content)
        bare: Command = [self.program, "check", vcd]
        told: Command = [self.program, *CHECK, vcd, "--panel", "128x128", "--show",
                         *(f"--pin={role}={name}" for role, name in names.items())]
        if any(f"{count:,} words" not in run(command).stdout for command in (bare, told)):
            sys.exit("oledcosim did not decode every byte")
        inferred, given = best_times(bare, told, rounds=3 * ROUNDS)
        yield Row("check of it with no flags and no names", f"{inferred:.3f} s",
                  f"with flags {given:.3f} s", inferred / given, 1.3, at_most=True)

    def golden(self) -> Iterator[Row]:
        rates = self.race("golden_race")
        yield Row("Golden model, pixel data in blocks", megabytes(rates["golden"]),
                  f"ssd1306_virt {megabytes(rates['simavr'])}",
                  rates["golden"] / rates["simavr"], 2)

    def icarus(self) -> Iterator[Row]:
        example = SOURCE / "bench/examples/fpga"
        bare = self.scratch / "bare"
        testbench, count = re.subn(r"(?s)  ocs_display #.*?;\n", "",
                                   (example / "testbench.sv").read_text())
        bare.with_suffix(".sv").write_text(testbench)
        run(["iverilog", "-g2012", "-o", bare, example / "ssd1322_controller.sv",
             bare.with_suffix(".sv")])
        shown: Command = [self.program.parent / "bench/examples/fpga/fpga_icarus.vvp",
                          f"+ocs_expect={example / 'expected.png'}"]
        if count != 1 or "lockstep" not in run(shown).stdout:
            sys.exit("the FPGA example does not have one whole display")
        ours, peer = best_times(shown, [bare], rounds=3 * ROUNDS)
        yield Row("The FPGA example in Icarus", f"{ours:.3f} s", f"with no display {peer:.3f} s",
                  ours / peer, 2, at_most=True)

    def avr(self) -> Iterator[Row]:
        seconds, firmware = 2, self.scratch / "game.elf"
        i2c, spi = ["--bus", "i2c"], ["--bus", "spi4", "--pin", "dc=9"]
        for work, macro, wiring, least_words, target in [
            ("avr, I2C at 400 kHz without a break", "I2C", i2c, 60_000, 1.5),
            ("avr, SPI at 60 frames a second", "WAITS", spi, 120_000, 1.5),
            ("The same, asleep between frames", "SLEEPS", spi, 120_000, None),
        ]:
            run(["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", f"-D{macro}", "-Os",
                 HERE / "avr_game.c", "-o", firmware])
            checked: Command = [self.program, "avr", firmware, "--board", "uno", "--chip",
                                "ssd1306", *wiring, "--time", f"{seconds}s"]
            bare: Command = [self.tools / "bare_avr", "atmega328p", firmware]
            cycles, words = re.findall(r"([\d,]+) (?:cycles|words in)", run(checked).stdout)
            if int(words.replace(",", "")) < least_words:
                sys.exit("the firmware did not send its frames")
            # A frame that is under way goes on past --time, so the peer gets as many cycles.
            ours, peer = best_cpu_times(checked, [*bare, cycles], rounds=3 * ROUNDS)
            yield Row(work, f"{ours:.3f} s", f"bare simavr {peer:.3f} s", ours / peer, target,
                      at_most=True)

    def arm_game(self, level: str, frames: int, waits: bool = False) -> Path:
        elf = self.scratch / f"game{level}-{frames}.elf"
        run(["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", level, "-g", "-nostdlib",
             "-ffreestanding", f"-DFRAMES={frames}", f"-DWAITS={waits:d}", HERE / "arm_game.c",
             "-Wl,-e,on_reset,--section-start=.vectors=0x8000000,-Ttext=0x8000200,-Tbss=0x20000000",
             "-o", elf])
        return elf

    def mcu_command(self, firmware: Path, seconds: int) -> Command:
        pins = ("sclk=PA5", "sdin=PA7", "cs=PA4", "dc=PA3")
        return [self.program, "mcu", firmware, "--board", "bluepill", "--chip", "ssd1306", "--bus",
                "spi4", *(f"--pin={pin}" for pin in pins), "--time", f"{seconds}s", "--uart",
                self.scratch / "uart.txt"]

    def mcu(self) -> Iterator[Row]:
        for level, frames in ("-O2", 60), ("-O0", 20):
            firmware, image = self.arm_game(level, frames), self.scratch / "game.bin"
            run(["arm-none-eabi-objcopy", "-O", "binary", "-R", ".noinit", "-R", ".persistent",
                 firmware, image])
            checked = self.mcu_command(firmware, 60)
            bare: Command = [self.tools / "bare_unicorn", image]
            run(checked)
            checksum, instructions = run(bare).stdout.split()
            if (self.scratch / "uart.txt").read_text() != checksum:
                sys.exit("oledcosim and Unicorn did not draw the same frames")
            ours, peer = (int(instructions) / 1e6 / seconds
                          for seconds in best_cpu_times(checked, bare))
            yield Row(f"mcu, computing, built with {level}", f"{ours:.0f} MIPS",
                      f"Unicorn {peer:.0f} MIPS", ours / peer, 1)

            waiting, computing = best_cpu_times(
                self.mcu_command(self.arm_game(level, 1, waits=True), 2),
                self.mcu_command(self.arm_game(level, 10**6), 2))
            yield Row("The same, 2 s in a delay loop", f"{waiting:.3f} s",
                      f"computing {computing:.3f} s", waiting / computing, 0.2, at_most=True)
        peak = peak_megabytes(self.mcu_command(self.arm_game("-O2", 10**6), 20))
        yield Row("Peak memory of mcu in a 20 s run", "", "", peak, 64, " MB", at_most=True)

    def buttons(self) -> Iterator[Row]:
        """The first python3 on PATH that has lgpio and gpiozero runs the programs."""
        pythons = [Path(folder, "python3") for folder in os.get_exec_path()
                   if any(Path(folder).glob("../lib/*/*/gpiozero"))]
        if not pythons:
            sys.exit("no python3 on PATH has gpiozero")
        seconds = 20
        presses = [f"--input=5=press@{second}s" for second in range(1, seconds, 5)]

        def command(source: str, *flags: str) -> Command:
            return ["env", "-C", self.scratch, self.program, "exec", "--chip", "ssd1306", "--bus",
                    "i2c", "--allow", "bus.no-traffic", "--time", f"{seconds}s", *flags, "--",
                    pythons[0], "-uc", f"{source}; signal.pause()"]

        plain = "import lgpio, signal; chip = lgpio.gpiochip_open(0)"
        alert = command(f"{plain}; lgpio.gpio_claim_alert(chip, 5, lgpio.FALLING_EDGE); "
                        "lgpio.callback(chip, 5, func=lambda *edge: print('pressed'))", *presses)
        menu = command("import gpiozero, signal; keys = [gpiozero.Button(5 + i) for i in range(4)]"
                       "; keys[0].when_pressed = lambda: print('pressed')", *presses)
        if any(run(each).stdout.count("pressed\n") != len(presses) for each in (alert, menu)):
            sys.exit("a program did not get every press")
        ours, peer = best_cpu_times(alert, command(plain))
        yield Row("exec, lgpio with an alert and presses", f"{ours:.3f} s",
                  f"with neither {peer:.3f} s", ours / peer, 2, at_most=True)
        (ours,) = best_times(menu, rounds=3)
        yield Row("exec, four of gpiozero's buttons", f"{ours:.3f} s", f"real time {seconds} s",
                  seconds / ours, None)

    def scaling(self) -> Iterator[Row]:
        small: Command = [self.program, *CHECK, self.capture(100)[0]]
        large: Command = [self.program, *CHECK, self.capture(1000)[0]]
        short, long = best_times(small, large, rounds=3)
        peak = peak_megabytes(large)
        yield Row("check of a 1 GB VCD, lockstep", f"{long:.2f} s", f"100 MB {short:.3f} s",
                  long / short, 11, at_most=True)
        yield Row("Its peak memory", "", "", peak, 64, " MB", at_most=True)

    def demo(self) -> Iterator[Row]:
        clone = self.scratch / "clone"
        cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))
        run(["git", "clone", "--quiet", SOURCE, clone])
        seconds, _ = timed(["taskset", "-c", cores, "ci/demo"], clone)
        yield Row("Fresh clone to the demo's picture", "", "on 2 cores", seconds, 120, " s",
                  at_most=True)


PARTS: dict[str, Callable[[Benchmark], Iterator[Row]]] = {
    part.__name__: part for part in (Benchmark.lockstep, Benchmark.wave, Benchmark.check,
                                     Benchmark.inference, Benchmark.golden, Benchmark.icarus,
                                     Benchmark.avr, Benchmark.mcu, Benchmark.buttons,
                                     Benchmark.scaling, Benchmark.demo)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all by default")
    arguments = parser.parse_args()
    if set(arguments.parts) - set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    all_hold = True
    for name in arguments.parts or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            for row in PARTS[name](Benchmark(arguments.build.resolve(), Path(scratch))):
                print(row, flush=True)
                all_hold &= row.holds()
    return 0 if all_hold else 1


if __name__ == "__main__":
    sys.exit(main())
