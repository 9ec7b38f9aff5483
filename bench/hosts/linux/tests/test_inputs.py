"""--input reaches GPIO lines, with edge events as gpio.h and sysfs describe them."""

import textwrap

from guests import GUESTS, I2C, ExecTest

QUIET = [*I2C, "--allow", "bus.no-traffic", "--date", "2030-01-01T00:00:00Z", "--time", "2000s"]
# With --date, the monotonic clock begins at a minute.
PRELUDE = """
import select, threading, time
RISE, FALL = 1, 2
def ms(timestamp):
    return (timestamp - 60 * 10 ** 9) / 10 ** 6
def now():
    return round(ms(time.monotonic_ns()))
"""


class InputTest(ExecTest):
    def press(self, inputs, script):
        done = self.python([*QUIET, *(f"--input={text}" for text in inputs.split())],
                           PRELUDE + textwrap.dedent(script))
        self.assertEqual(done.run["ended"], "finished")
        return done


class Levels(InputTest):
    def test_a_line_follows_its_inputs_and_then_its_bias(self):
        self.press("5=0 5=z@2s 6=1@1s 6=z@2s gpiochip1:7=1", """
            pulled, open_line = Lines([5], INPUT | PULL_UP), Lines([6], INPUT)
            seen = []
            time.sleep(0.5)
            for _ in range(3):
                seen.append((pulled.get(5), open_line.get(6)))
                time.sleep(1)
            assert seen == [(False, False), (False, True), (True, True)], seen
            assert Lines([7], INPUT, chip=1).get(7) and not Lines([7], INPUT).get(7)
        """)

    def test_an_output_is_stronger(self):
        self.press("5=1", "assert not Lines([5], OUTPUT).get(5)")

    def test_a_button_pulls_against_the_bias(self):
        self.press("5=press@1s 6=press@1s 7=press@1s", """
            lines = [Lines([5], INPUT | PULL_UP), Lines([6], INPUT | PULL_DOWN), Lines([7], INPUT)]
            for pause, levels in [(0.9, [1, 0, 1]), (0.15, [0, 1, 0]), (0.1, [1, 0, 1])]:
                time.sleep(pause)
                assert [line.get(line.lines[0]) for line in lines] == levels
        """)

    def test_inputs_that_came_to_nothing_are_named(self):
        done = self.press("5=1 6=1 7=1@9s", "Lines([5], INPUT)")
        self.assertIn("never asked for line 6,", done.stdout)
        self.assertIn("ended before --input changed line 7, at 9 s", done.stdout)

    def test_bad_inputs_are_refused(self):
        for text, cause in [("4=0", "wired to the display"), ("0:4=0", "wired to the display"),
                            ("5=1.2V", "no voltage"), ("PB1=0", "17=press@2s"),
                            ("512=0", "below 512"), ("5=press@soon", "soon")]:
            done = self.oledcosim("exec", *I2C, "--pin", "res=4", "--input", text, "--", "true",
                                  status=2)
            self.assertIn(cause, done.stderr)


class Events(InputTest):
    def test_a_blocked_read_gets_each_edge_at_its_time(self):
        self.press("5=press@1000s 6=press@1500s", """
            lines = Lines([5, 6], INPUT | PULL_UP | BOTH_EDGES)
            seen = [(ms(time), *rest, now()) for _ in range(4) for time, *rest in lines.events()]
            assert seen == [(1000000, FALL, 5, 1, 1, 1000000), (1000100, RISE, 5, 2, 2, 1000100),
                            (1500000, FALL, 6, 3, 1, 1500000), (1500100, RISE, 6, 4, 2, 1500100)]
        """)

    def test_flags_choose_the_edges_and_the_clock(self):
        self.press("5=press@1s 5=press@2s 6=press@1s 7=press@1s 8=press@1s", """
            falling, inverted = Lines([5], INPUT | FALLING), Lines([6], INPUT | ACTIVE_LOW | RISING)
            dated, plain = Lines([7], INPUT | RISING | WALL_CLOCK), Lines([8], INPUT)
            time.sleep(3)
            assert [(ms(e[0]), e[1]) for e in falling.events()] == [(1000, FALL), (2000, FALL)]
            assert [(ms(e[0]), e[1]) for e in inverted.events()] == [(1000, RISE)]
            assert [e[0] for e in dated.events()] == [1893456001_100_000_000]
            assert select.select([plain.file], [], [], 0)[0] == []
        """)

    def test_debouncing_drops_short_pulses_and_delays_the_rest(self):
        self.press("5=0@1s 5=1@1002ms 5=0@2s 5=1@2001ms 5=0@2003ms", """
            line = Lines([5], INPUT | PULL_UP | BOTH_EDGES, debounce_us=5000)
            time.sleep(2.005 - now() / 1000)
            assert line.get(5)
            assert [(ms(e[0]), e[1]) for e in line.events()] == [(2008, FALL)]
            assert not line.get(5)
        """)

    def test_version_1_has_its_own_events(self):
        self.press("5=press@1s", """
            request = bytearray(struct.pack("III36x", 5, 1, 1))
            fcntl.ioctl(os.open("/dev/gpiochip0", os.O_RDONLY), 0xC030B404, request)
            (events,) = struct.unpack_from("i", request, 44)
            timestamp, kind = struct.unpack("QI4x", os.read(events, 64))
            assert (ms(timestamp), kind) == (1100, RISE)
        """)

    def test_every_kind_of_wait_wakes_at_an_edge_and_times_out_without_one(self):
        self.press("5=press@1s 5=press@3s 5=press@5s", """
            line = Lines([5], INPUT | FALLING)
            poll, epoll = select.poll(), select.epoll()
            poll.register(line.file, select.POLLIN), epoll.register(line.file, select.EPOLLIN)
            waits = [lambda seconds: poll.poll(seconds * 1000), epoll.poll,
                     lambda seconds: select.select([line.file], [], [], seconds)[0]]
            for second, wait in zip((1, 3, 5), waits):
                assert wait(9) and now() == second * 1000
                line.events()
                assert not wait(1) and now() == second * 1000 + 1000
        """)

    def test_sysfs_shows_an_edge_as_urgent_data(self):
        self.press("5=press@1s 5=press@3s 5=press@5s 5=press@7s", """
            folder = Path("/sys/class/gpio")
            (folder / "export").write_text("5")
            value = os.open(folder / "gpio5/value", os.O_RDONLY)
            (folder / "gpio5/edge").write_text("falling")
            (folder / "gpio5/direction").write_text("in")
            poll, epoll = select.poll(), select.epoll()
            poll.register(value, select.POLLPRI), epoll.register(value, select.EPOLLPRI)
            assert poll.poll(0) == [(value, select.POLLPRI | select.POLLERR)]  # until it is read
            assert os.read(value, 8) == b"1\\n"
            waits = [lambda seconds: poll.poll(seconds * 1000), epoll.poll,
                     lambda seconds: select.select([], [], [value], seconds)[2]]
            for second, wait in zip((1, 3, 5), waits):
                assert wait(9) and now() == second * 1000
                assert os.pread(value, 8, 0) == b"0\\n"
                assert not wait(1)
            assert poll.poll() and now() == 7000
        """)


class Polling(InputTest):
    """guest_poller polls a line every 500 us, as lgpio's thread for alerts does."""

    def poll(self, seconds, way):
        """Gives how many polls it took, and the milliseconds from the edge to the last."""
        done = self.execute([*QUIET, "--input", f"5=0@{seconds}s"], GUESTS / "guest_poller", way)
        polls, edge, end = map(float, done.stdout.splitlines()[0].split())
        self.assertAlmostEqual(edge, 1000 * seconds, delta=0.1)
        return polls, end - edge

    def test_an_idle_thread_is_not_woken_for_each_time_out(self):
        polls, debounced = self.poll(1000, "idle")
        self.assertLess(polls, 300)
        self.assertTrue(50 <= debounced <= 50 * 17 / 16, debounced)

    def test_it_gets_its_turn_when_another_thread_needs_it_to(self):
        self.poll(1000, "turns")

    def test_any_other_thread_gets_every_time_out(self):
        """A period includes Linux's 50 us of timer slack, and 10 us for a call."""
        for way, period in [("main", 0.55), ("count", 0.55), ("busy", 0.56), ("slow", 2.05)]:
            polls, debounced = self.poll(0.2, way)
            self.assertAlmostEqual(polls, 250 / period, delta=8, msg=way)
            self.assertAlmostEqual(debounced, 50, delta=2 * period, msg=way)
