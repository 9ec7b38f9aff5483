"""Faults in the shape of a frame are named, and the sound traffic that resembles them is not."""

import itertools
import random

from analyser import SpiHost
from frames import (CAPTURE, HALF, LATE, LONG_WAIT, MONO, ON_I2C, SH1106, WINDOWED, Frames, Glass,
                    data, interleave, line, page, singly, words)
from harness import BUSES


class SurplusData(Frames):
    def test_pixels_that_are_not_packed(self):
        for glass in WINDOWED:
            for bits, bus in zip((8, 16, 24), itertools.cycle(BUSES[glass.chip][::-1])):
                start = glass.start() + glass.window()
                self.expect("surplus-data", glass, bus, start + data(glass.unpacked(bits)),
                            f"{glass.size} bytes.* {bits} bits for each pixel")
                self.expect(None, glass, bus, start + data(glass.frame()))
        self.judge()

    def test_they_may_come_in_pieces_and_in_a_late_capture(self):
        for glass in ON_I2C:
            frame = glass.window() + data(glass.unpacked(8, seed=1), 31)
            self.expect("surplus-data", glass, "i2c", [LATE, *frame], "8 bits")
        self.judge()

    def test_a_frame_for_one_page_or_for_half_the_rows(self):
        frame = data(MONO.frame())
        self.expect("surplus-data", MONO, "i2c", MONO.start("") + frame, "page mode")
        self.expect("surplus-data", MONO, "spi4", MONO.start() + HALF.window() + frame, "rows")
        # The mode may have been set before the capture began.
        self.expect(None, MONO, "i2c", [LATE, *page(0, 0), *frame, *page(0, 0), *frame])
        self.judge()

    def test_a_buffer_that_is_twice_the_glass(self):
        frames = [HALF.window() + data(MONO.frame(seed)) for seed in range(2)]
        self.expect("surplus-data", HALF, "spi4", HALF.start() + frames[0] + frames[1], "next")
        self.expect(None, HALF, "spi4", HALF.start() + frames[0])  # it may be two frames
        self.judge()

    def test_windows_of_different_sizes_that_are_overfilled_alike(self):
        glass, noise = WINDOWED[4], random.Random(0).randbytes
        for name, laps in [("surplus-data", 4), (None, 1)]:
            self.expect(name, glass, "i2c", glass.start() + [
                text for width in (16, 24)
                for text in glass.window(0, 0, width, 8) + data(noise(4 * width * laps))])
        self.judge()

    def test_streaming_and_clearing_are_sound(self):
        for glass, count in itertools.product(WINDOWED, (2, 4, 8)):
            start, chance = glass.start() + glass.window(), random.Random(count)
            for frames in ([glass.frame(0, shift) for shift in range(count)],
                           [glass.frame(seed) for seed in range(count)],
                           [chance.randbytes(glass.size) for _ in range(count)],
                           [bytes([0xFF * (n % 2)]) * glass.size for n in range(count)]):
                self.expect(None, glass, "spi4", start + data(b"".join(frames)))
            cleared = bytes(glass.size * (count - 1)) + glass.frame()
            self.expect(None, glass, "spi4", glass.start() + 2 * (glass.window() + data(cleared)))
        self.judge()

    def test_frames_that_are_paced_are_sound_with_cs_tied_low(self):
        first, second = ([text] for text in data(MONO.frame(), HALF.size))
        for name, pause in [("surplus-data", []), (None, ["wait 30ms"])]:
            loop = HALF.window() + first + pause + second + pause
            self.expect(name, HALF, "spi4", HALF.start() + ["select"] + 2 * loop + ["deselect"])
        self.judge()

    def test_in_a_sampled_capture(self):
        traffic = words(MONO.start() + MONO.window() + data(MONO.unpacked(8)))
        self.assert_diagnosis(self.check(SpiHost().capture(traffic), "spi4"), "surplus-data")


class NoPixels(Frames):
    def test_a_window_and_then_silence(self):
        for glass in WINDOWED + [SH1106]:
            address = page(2, 0) if glass is SH1106 else glass.window()
            for bus in BUSES[glass.chip]:
                start = [CAPTURE, *glass.start(), *address]
                self.expect("no-pixels", glass, bus, start + [LONG_WAIT])
                self.expect(None, glass, bus, start + data([1] * 128) + [LONG_WAIT])
                self.expect(None, glass, bus, start + ["wait 50ms"])  # the capture has stopped
        self.judge()

    def test_addresses_that_keep_coming_need_no_silence(self):
        sweep = [text for row in range(8) for text in singly(page(0, row))]
        self.expect("no-pixels", MONO, "i2c", [CAPTURE, *MONO.start(""), *sweep[:-1]])
        self.expect("no-pixels", MONO, "spi4", MONO.start() + 8 * MONO.window())
        self.judge()

    def test_a_host_that_turns_away_from_two_windows(self):
        start, window = [CAPTURE, *MONO.start()], MONO.window()
        self.expect("no-pixels", MONO, "i2c", start + 2 * [*window, "wait 2ms"])
        self.expect(None, MONO, "i2c", start + 2 * window + ["wait 2ms"])
        self.expect(None, MONO, "i2c", start + window + ["wait 2ms"] + window)
        self.judge()

    def test_a_setup_alone_is_sound(self):
        for glass in WINDOWED:
            self.expect(None, glass, "spi4", glass.start() + [LONG_WAIT])
            self.expect(None, glass, "spi4",
                        ["reset", *glass.setup(), *glass.window(), "cmd AF", LONG_WAIT])
        self.expect(None, MONO, "i2c", ["reset", *MONO.setup(), "cmd AF 21 00 7F 22 00 07",
                                        LONG_WAIT])
        self.judge()

    def test_a_table_of_commands_cannot_show_the_pixels(self):
        sent = " ".join(text[4:] for text in MONO.start()[1:] + 8 * MONO.window())
        table = ", ".join(f"0x{byte}" for byte in sent.split())
        self.assert_diagnosis(self.report(
            "check", self.write("init.c", f"const uint8_t init[] = {{{table}}};\n"),
            "--chip", "ssd1306", "--engine", "ref"), None)

    def test_other_ways_to_a_picture_are_sound(self):
        gray = Glass("ssd1325", 128, 64)
        self.expect(None, MONO, "i2c", MONO.start() + MONO.window() + ["cmd A5", LONG_WAIT])
        self.expect(None, gray, "spi4",
                    gray.start() + gray.window() + ["cmd 24 00 00 3F 3F FF", LONG_WAIT])
        self.expect(None, MONO, "i2c", [LATE, "cmd AF", *MONO.window(), LONG_WAIT])
        self.judge()


class TwoWriters(Frames):
    def race(self, glass, bus, start, jobs, switching):
        """`jobs` has each task's drawings. In the twin, a task holds a lock for each drawing."""
        for seed in range(3):
            raced = interleave(random.Random(seed), [sum(task, []) for task in jobs], switching)
            self.expect("two-writers", glass, bus, start + raced)
        locked = sum(interleave(random.Random(0), jobs, switching), [])
        self.expect(None, glass, bus, start + locked)

    def test_tiles(self):
        chance = random.Random(1)
        for glass, bus, width, spell in [(MONO, "i2c", 8, singly), (MONO, "spi4", 8, list),
                                         (SH1106, "i2c", 6, list), (SH1106, "8080", 16, singly)]:
            jobs = [[spell(page(x, row)) + data(chance.randbytes(width))
                     for row in rows for x in range(2, 128 - width, width)]
                    for rows in (range(4), range(4, 8))]
            self.race(glass, bus, glass.start(""), jobs, 0.4)
        self.judge()

    def test_pages_in_pieces(self):
        frame = MONO.frame()
        task = [page(0, row) + data(frame[128 * row:][:128], 24) for row in range(8)] * 4
        self.race(MONO, "i2c", MONO.start(""), [task, task[3:]], 0.2)
        self.judge()

    def test_fields_of_their_own_lengths(self):
        chance = random.Random(2)
        jobs = [[page(x, row) + data(chance.randbytes(length)) for _ in range(40)]
                for x, row, length in [(0, 0, 30), (40, 4, 48)]]
        self.race(MONO, "spi4", MONO.start(""), jobs, 0.4)
        self.judge()

    def test_windows(self):
        chance = random.Random(3)
        for glass, bus in zip(WINDOWED[:-1], itertools.cycle(["i2c", "spi4", "6800"])):
            bus = bus if bus in BUSES[glass.chip] else "spi4"
            jobs = [[["cmd " + " ".join(text[4:] for text in glass.window(x, y, width, 8))]
                     + data(chance.randbytes(width * glass.depth), 16) for _ in range(16)]
                    for x, y, width in [(0, 0, 32), (16, 16, 48)]]
            self.race(glass, bus, glass.start(), jobs, 0.4)
        self.judge()

    def test_windows_whose_parameters_are_data(self):
        glass = WINDOWED[-1]
        one, other = glass.window(0, 0, 16, 8), glass.window(32, 16, 32, 8)
        drawn = data(range(64)), data(range(128))
        self.expect("two-writers", glass, "spi4",
                    glass.start() + 3 * (one + other + drawn[1] + drawn[0]))
        self.expect(None, glass, "spi4", glass.start() + 3 * (one + drawn[0] + other + drawn[1]))
        self.judge()

    def test_text_drivers_leave_addresses_unused(self):
        """They park the cursor after a string or at home, and some set each address twice."""
        for seed in range(120):
            chance = random.Random(seed)
            longest, parking = chance.choice([1, 2, 3, 8]), chance.choice([0.2, 0.5, 1])
            spots = [(8 * chance.randrange(8), chance.randrange(8))
                     for _ in range(chance.choice([2, 4, 30]))] + [(0, 0)]
            lines = MONO.start("")
            for _ in range(chance.choice([8, 20, 80])):
                (x, row), cells = chance.choice(spots), chance.randint(1, longest)
                lines += page(x, row) + data(chance.randbytes(8 * cells), 8)
                if chance.random() < parking:
                    lines += [page(x + 8 * cells, row), page(0, 0), [f"cmd B{row}"]][seed % 3]
            self.expect(None, MONO, "spi4", lines)
        for glass in WINDOWED:
            frame = 2 * glass.window() + data(glass.frame(), 128)
            self.expect(None, glass, "spi4", glass.start() + 3 * frame)
        self.judge()


class CutTransfers(Frames):
    def test_each_size_of_buffer(self):
        for glass, buffer in zip(ON_I2C, itertools.cycle([32, 64, 128, 256])):
            start, frame = glass.start() + glass.window(), glass.frame()
            self.expect("cut-transfers", glass, "i2c", start + data(frame[:buffer - 1]),
                        f"stops at {buffer} bytes, and a window of {glass.size} bytes")
            self.expect(None, glass, "i2c", start + data(frame, buffer - 1))
        self.judge()

    def test_pages_of_a_small_glass(self):
        small = Glass("ssd1306", 64, 48)
        for name, pieces in [("cut-transfers", [31]), (None, [31, 31, 2])]:
            self.expect(name, small, "i2c", small.start("") + [
                text for row in range(6)
                for text in page(32, row) + [line("data", range(size)) for size in pieces]])
        self.judge()

    def test_a_capture_that_stops_soon_after(self):
        piece = data(range(31))
        self.expect("cut-transfers", MONO, "i2c",
                    [LATE, *piece, *MONO.window(), *piece, "wait 3ms"])
        self.expect(None, MONO, "i2c", [LATE, *MONO.window(), *piece, "wait 100us"])
        # This host is slow between all its transfers.
        self.expect(None, MONO, "i2c", [LATE, *MONO.window(), "wait 2ms", *piece, "wait 3ms"])
        self.judge()

    def test_something_of_that_length_by_chance(self):
        word, other = data(range(31)), data(range(12))
        self.expect(None, MONO, "i2c", MONO.start("") + page(0, 0) + word + page(0, 1) + word)
        self.expect(None, MONO, "i2c", MONO.start() + MONO.window(8, 0, 120) + word
                    + MONO.window(8, 8, 120, 8) + other)
        self.judge()


class Resets(Frames):
    def test_a_window_that_is_not_set_again(self):
        for glass in WINDOWED:
            if glass.size == MONO.size and glass.depth == 1:
                continue  # its window is the reset's
            first = glass.window()
            frames = ["cmd 5C"] * (glass.chip == "ssd1322") + data(glass.frame(0) + glass.frame(1),
                                                                   glass.size)
            for bus in BUSES[glass.chip][-2:]:
                self.expect("power-lost", glass, bus, first + glass.start() + frames,
                            "RES#.*window")
                self.expect(None, glass, bus, first + glass.start() + first + frames)
        self.judge()

    def test_by_a_cut_supply(self):
        frames = data(HALF.frame()) + data(HALF.frame(1))
        cut = ["supply vdd off", "wait 1s", "supply vdd on", "wait 1s"]
        self.expect("power-lost", HALF, "i2c", HALF.start() + HALF.window() + frames + cut
                    + HALF.start() + frames, "supply.*window")
        self.judge()

    def test_a_later_program_may_write_all_of_ram(self):
        earlier = HALF.start() + HALF.window() + data(HALF.frame())
        for glass, piece in itertools.product((MONO, HALF), (16, 128, 1024)):
            self.expect_none_in_any_part(
                glass, "spi4", earlier + glass.start() + data(MONO.frame(), piece))
        self.judge()

    def test_a_reset_that_undoes_only_display_on(self):
        setup, frame = ["cmd AE A8 3F AD 8B 81 CF AF"], page(2, 0) + data(MONO.frame()[:128])
        self.expect("power-lost", SH1106, "spi4", ["reset", *setup, "reset", *frame], "display_on")
        self.expect(None, SH1106, "spi4", ["reset", *setup, "reset", *setup, *frame])
        self.judge()

    def test_a_reset_in_the_middle_of_the_setup(self):
        early, rest = ["cmd AE A1 C8"], ["cmd A8 1F 8D 14 20 00 AF", *HALF.window()]
        frame = data(HALF.frame())
        self.expect("power-lost", HALF, "i2c", [*early, "reset", *rest, *frame], "2 settings")
        self.expect(None, HALF, "i2c", [*early, "reset", *early, *rest, *frame])
        self.expect(None, HALF, "i2c", [*early, "reset", "cmd A0 C0", *rest, *frame])
        self.expect(None, HALF, "i2c", [*early, *rest, *frame, "reset", *rest, *frame])
        self.judge()


class PartsOfSoundTraffic(Frames):
    def test_drivers_that_draw_before_they_switch_on(self):
        for glass in WINDOWED:
            self.expect_none_in_any_part(glass, BUSES[glass.chip][-1], [
                "reset", *glass.setup(), *glass.window(), *data(glass.frame(), 31 * 8), "cmd AF"])
        dark = [CAPTURE, "reset", *MONO.setup(), *MONO.window(), *data(MONO.frame())]
        self.expect("dark", MONO, "i2c", dark + [LONG_WAIT])
        self.expect(None, MONO, "i2c", dark + ["wait 100ms"])  # for VCC
        self.expect(None, MONO, "i2c", dark + ["cmd 81 00 AF", LONG_WAIT])  # only dim
        self.expect("dark", MONO, "i2c", dark + ["cmd 81 00", LONG_WAIT])
        self.expect(None, MONO, "i2c", ["reset", "data 01", "expect ram 0 0 1"])
        self.expect("dark", MONO, "i2c", dark + data(MONO.frame(1)))
        self.judge()

    def test_a_window_that_the_capture_has_missed(self):
        rest = ["cmd 8D 14 20 00 D5 80 D3 00 40 A1 C8 DA 12 81 CF AF", *data(MONO.frame())]
        self.expect(None, MONO, "i2c", [LATE, *rest])
        self.expect("stale-pointer", MONO, "i2c", [LATE, "cmd AE", *rest])
        self.judge()

    def test_a_setup_that_opens_by_switching_on(self):
        setup = ["reset", "cmd AF", "cmd 8D 14 20 00 A1 C8"]
        self.expect(None, MONO, "i2c", [CAPTURE, *setup, *data(MONO.frame()), *setup[:2]])
        self.judge()
