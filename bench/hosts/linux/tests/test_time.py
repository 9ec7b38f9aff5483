"""Simulated time. These programs would take days if it were real."""

import socket
import threading
import time

from guests import GUESTS, I2C, ExecTest

SILENT = [*I2C, "--allow", "bus.no-traffic"]
SECOND = 10 ** 12


class Time(ExecTest):
    def test_every_wait_and_clock_agree(self):
        self.assertIn("all agree", self.execute(SILENT, GUESTS / "guest_waits").stdout)

    def test_threads_and_children_wait_side_by_side(self):
        self.python(SILENT, """
            import asyncio, subprocess, threading, time
            began, woken = time.monotonic(), []

            def wake(name, wait, *arguments):
                wait(*arguments)
                woken.append((name, round(time.monotonic() - began)))

            threads = [threading.Thread(target=wake, args=arguments) for arguments in [
                ("sleep", time.sleep, 400), ("event", threading.Event().wait, 100),
                ("child", subprocess.run, ["timeout", "300", "sleep", "9000"]),
                ("asyncio", asyncio.run, asyncio.sleep(200))]]
            for thread in threads:
                thread.start()
            for thread in threads:
                thread.join()
            assert woken == [("event", 100), ("asyncio", 200), ("child", 300), ("sleep", 400)]
        """)

    def test_a_sleeper_does_not_run_ahead_of_work(self):
        self.shell([*I2C, "--time", "1s"], """
            sleep 5 &
            i=0; while [ $i -lt 30000 ]; do i=$((i + 1)); done
            i2cset -y 1 0x3c 0 0xe3
        """)

    def test_nor_ahead_of_a_thread_or_child_that_starts_later(self):
        self.python(SILENT, """
            import multiprocessing, threading, time
            for kind in threading.Thread, multiprocessing.Process:
                time.sleep(1)
                worker, began = kind(target=sum, args=[range(3 * 10 ** 6)]), time.monotonic()
                worker.start()
                worker.join(500)
                assert time.monotonic() - began < 1
        """)

    def test_a_post_ends_a_timed_wait_on_a_semaphore_at_once(self):
        self.python(SILENT, """
            import multiprocessing, threading, time
            for module, kind in (threading, "Thread"), (multiprocessing, "Process"):
                semaphore, began = module.Semaphore(0), time.monotonic()
                getattr(module, kind)(target=lambda: (time.sleep(5), semaphore.release())).start()
                assert not semaphore.acquire(timeout=2) and semaphore.acquire(timeout=500)
                assert round(time.monotonic() - began) == 5
        """)

    def test_a_run_takes_the_same_time_again(self):
        script = "i2cset -y 1 0x3c 0 0xe3; sleep 2.5; i2cset -y 1 0x3c 0 0xe3"
        first, second = (self.shell(I2C, script).run["duration_ps"] for _ in range(2))
        self.assertEqual(first, second)
        self.assertAlmostEqual(first / SECOND, 2.5, delta=0.01)

    def test_the_limit_ends_any_loop(self):
        for limit, loop in [
            (1000, "while True: time.sleep(10)"), (0.1, "while True: time.time()"),
            (0.1, "signal.pause()"), (0.1, "while True: pass"),
        ]:
            with self.subTest(loop):
                done = self.python([*I2C, "--time", f"{limit}s"],
                                   f"import signal, time\nos.write(i2c(), b'\\0\\xe3')\n{loop}")
                self.assertIn("reached the time limit", done.stdout)
                self.assertEqual(done.run["duration_ps"], round(limit * SECOND))

    def test_traffic_with_no_pause_gets_a_second_more(self):
        done = self.python([*I2C, "--time", "1s"], """
            device = i2c()
            while True:
                os.write(device, b"\\x40" * 100)
        """)
        self.assertAlmostEqual(done.run["duration_ps"] / SECOND, 2, delta=0.01)

    def test_a_server_gets_real_time_to_answer(self):
        def answer():
            with server.accept()[0] as client:
                time.sleep(0.2)
                client.send(b"!")

        with socket.socket(socket.AF_UNIX) as server:
            server.settimeout(200)
            server.bind(str(self.folder / "server"))
            server.listen()
            thread = threading.Thread(target=answer)
            thread.start()
            self.python(SILENT, """
                import socket
                client = socket.socket(socket.AF_UNIX)
                client.settimeout(100)
                client.connect("server")
                assert client.recv(1) == b"!"
            """)
            thread.join()
