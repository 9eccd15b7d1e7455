"""Computes chunks, a few at a time, in threads that outlive the requests for them."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait

#: As many as a browser asks for at once.
_MOST_RUNNING = 6
_GLANCE_SECONDS = 0.05


class Jobs:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running: dict[str, Future[bytes]] = {}

    def result(
        self, key: str, compute: Callable[[], bytes], seconds: float, is_wanted: Callable[[], bool]
    ) -> bytes | None:
        """`None` if it is not done in that time. What is no longer wanted when its turn comes is not started."""
        deadline = time.monotonic() + seconds
        with self._changed:
            while key not in self._running:
                if time.monotonic() > deadline or not is_wanted():
                    return None
                if len(self._running) < _MOST_RUNNING:
                    self._running[key] = Future()
                    # A pool's threads would hold up the interpreter's exit.
                    threading.Thread(target=self._run, args=(key, compute), name="coverslip chunk", daemon=True).start()
                else:
                    self._changed.wait(_GLANCE_SECONDS)
            future = self._running[key]
        return future.result() if wait([future], deadline - time.monotonic()).done else None

    def _run(self, key: str, compute: Callable[[], bytes]) -> None:
        with self._changed:
            future = self._running[key]
        try:
            future.set_result(compute())
        except BaseException as error:
            future.set_exception(error)
        with self._changed:
            del self._running[key]
            self._changed.notify_all()
