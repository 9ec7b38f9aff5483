"""A pointer of the library's that threads may share, and close at any moment."""

import sys
import threading
from typing import Callable, Optional


class Guard:
    """`with guard as pointer` admits one thread at a time; the pointer is None once closed.

    ctypes drops the GIL during a call, so the GIL is no such lock."""

    def __init__(self, pointer: Optional[int],
                 free: Optional[Callable[[int], None]] = None) -> None:
        self._pointer = pointer
        self._free = free
        self._lock = threading.RLock()
        self._depth = 0  # above 1 if a signal handler or a finaliser interrupts a call
        self._is_closed = False

    def __enter__(self) -> Optional[int]:
        # At exit, a daemon thread may have been stopped for good inside a call.
        if not self._lock.acquire(blocking=not sys.is_finalizing()):
            raise RuntimeError("the interpreter is exiting while another thread has the display")
        self._depth += 1
        return None if self._is_closed else self._pointer

    def __exit__(self, *exception: object) -> None:
        try:
            if self._is_closed and self._depth == 1:
                pointer, self._pointer = self._pointer, None
                if pointer and self._free:
                    self._free(pointer)
        finally:
            self._depth -= 1
            self._lock.release()

    def close(self) -> None:
        """Waits for another thread's call. The pointer is freed once no call has it."""
        self._is_closed = True
        try:
            with self:
                pass
        except RuntimeError:
            if not sys.is_finalizing():
                raise
