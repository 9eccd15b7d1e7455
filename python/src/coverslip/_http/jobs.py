"""Computes chunks, a few at a time, in threads that outlive the requests for them."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from queue import SimpleQueue

#: As many as a browser asks for at once.
_MOST_RUNNING = 6
_MOST_OVERDUE = 32
_GLANCE_SECONDS = 0.05


class Jobs:
    """Unlike the threads of a `ThreadPoolExecutor`, these do not hold up the interpreter's exit."""

    def __init__(self, on_end: Callable[[], None]) -> None:
        """Each thread calls `on_end` after its last job."""
        self._on_end = on_end
        self._changed = threading.Condition()
        self._running: dict[str, Future[bytes]] = {}
        #: Those that will be asked for again. One that ended between two requests would otherwise start afresh.
        self._overdue: dict[str, Future[bytes]] = {}
        self._queue: SimpleQueue[tuple[str, Callable[[], bytes]] | None] = SimpleQueue()
        self._threads = 0
        self._is_closed = False

    def result(
        self, key: str, compute: Callable[[], bytes], seconds: float, is_wanted: Callable[[], bool]
    ) -> bytes | None:
        """`None` if it is not done in that time. What is no longer wanted when its turn comes is not started."""
        deadline = time.monotonic() + seconds
        with self._changed:
            while (future := self._overdue.pop(key, None) or self._running.get(key)) is None:
                if self._is_closed or time.monotonic() > deadline or not is_wanted():
                    return None
                if len(self._running) < _MOST_RUNNING:
                    self._start(key, compute)
                else:
                    self._changed.wait(_GLANCE_SECONDS)
        if wait([future], deadline - time.monotonic()).done:
            return future.result()
        with self._changed:
            self._overdue[key] = future
            if len(self._overdue) > _MOST_OVERDUE:
                del self._overdue[next(iter(self._overdue))]
        return None

    def forget(self) -> None:
        """Drops the results that no one has come back for."""
        with self._changed:
            self._overdue.clear()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            for _ in range(self._threads):
                self._queue.put(None)

    def _start(self, key: str, compute: Callable[[], bytes]) -> None:
        self._running[key] = Future()
        self._queue.put((key, compute))
        if self._threads < len(self._running):
            self._threads += 1
            threading.Thread(target=self._work, name="coverslip chunks", daemon=True).start()

    def _work(self) -> None:
        for key, compute in iter(self._queue.get, None):
            future = self._running[key]
            try:
                future.set_result(compute())
            except BaseException as error:
                future.set_exception(error)
            with self._changed:
                del self._running[key]
                self._changed.notify_all()
        self._on_end()
