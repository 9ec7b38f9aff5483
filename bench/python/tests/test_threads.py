"""Threads, copies and closed displays give an exception or the right result, and never a crash."""

import copy
import pickle
import signal
import subprocess
import sys
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import oledcosim
from oledcosim import Display, Error, Status, Verdict


def light(display):
    display.reset()
    display.command(0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8)
    display.data(bytes(1024))
    display.command(0xAF)
    return display


def lit():
    return light(Display("ssd1306", "spi4"))


def until_closed(call, started):
    try:
        while True:
            call()
            started.set()
    except Error as error:
        return error.status


class ThreadTest(unittest.TestCase):
    def test_calls_take_turns(self):
        def write(display, byte):
            for _ in range(40):
                display.data([byte] * 1024)

        with lit() as display, ThreadPoolExecutor(2) as pool:
            writers = [pool.submit(write, display, byte) for byte in (0x00, 0xFF)]
            while not all(writer.done() for writer in writers):
                self.assertEqual(len(set(display.picture().levels)), 1, "half a transfer")
                display.findings()
            self.assertEqual([writer.exception() for writer in writers], [None, None])
            self.assertEqual(display.finish(), Verdict.PASS, display.report())

    def test_close_during_a_call(self):
        for call in lambda display: display.data(bytes(8192)), Display.picture:
            for _ in range(10):
                display, started = lit(), threading.Event()
                with ThreadPoolExecutor(3) as pool:
                    user = pool.submit(until_closed, lambda: call(display), started)
                    self.assertTrue(started.wait(60))
                    closers = [pool.submit(display.close) for _ in range(2)]
                self.assertEqual([closer.exception() for closer in closers], [None, None])
                self.assertEqual(user.result(), Status.STATE)

    def test_close_by_a_signal_handler(self):
        def picture():
            self.assertEqual(display.picture().levels, bytes(8192))

        self.addCleanup(signal.signal, signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, lambda *_: display.close())
        for _ in range(20):
            display = lit()
            signal.setitimer(signal.ITIMER_REAL, 0.002)
            self.assertEqual(until_closed(picture, threading.Event()), Status.STATE)

    def test_exit_while_a_daemon_thread_draws(self):
        script = """if True:
            import threading, test_threads
            class Owner:
                display = test_threads.lit()
                def __del__(self):
                    self.display.close()
            owner, started = Owner(), threading.Event()
            draw = eval("lambda: display.data(pixels)",  # holds nothing of this module
                        {"display": owner.display, "pixels": bytes(8192)})
            threading.Thread(target=test_threads.until_closed, args=(draw, started),
                             daemon=True).start()
            started.wait()"""
        done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_a_driver_in_the_suite_may_have_threads(self):
        class Refreshing:
            def start(self, display):
                started = threading.Event()
                light(display)
                refreshers.append(pool.submit(until_closed, lambda: refresh(display), started))
                started.wait(60)

            def contrast(self, value):
                """Left out, so that the scenario fails the same way at any pace."""

            def draw(self, picture):
                """Likewise."""

        def refresh(display):
            display.data(bytes(1024))
            time.sleep(0)

        refreshers = []
        with ThreadPoolExecutor(3) as pool:
            card = oledcosim.run_suite(Refreshing(), "ssd1306", "spi4", panel="128x64")
        self.assertEqual([refresher.result() for refresher in refreshers], [Status.STATE] * 3)
        self.assertEqual(card.scores["start-up"].result, oledcosim.Result.PASS, card)
        self.assertEqual(card.verdict, Verdict.FAIL, card)


class OwnershipTest(unittest.TestCase):
    def test_a_copy_is_refused_and_does_no_harm(self):
        with lit() as display:
            for duplicate in copy.copy, copy.deepcopy, pickle.dumps:
                self.assertRaisesRegex(TypeError, "cannot be copied", duplicate, display)
            self.assertEqual(display.finish(), Verdict.PASS)

    def test_only_the_report_outlives_close(self):
        with lit() as display:
            display.finish()
            report = display.report()
        display.close()
        self.assertIn("ssd1306", report)
        self.assertEqual(display.report(), report)
        for call in (display.reset, display.picture, display.findings, display.verdict,
                     display.finish, display.time_ps, display.get_port):
            self.assertRaisesRegex(Error, "closed", call)
