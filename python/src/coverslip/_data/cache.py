"""The chunks that have been computed, for all viewers of the process."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future

from .arrays import Pixels

#: Who owns the pixels, and which they are.
Key = tuple[object, Hashable]


class Cache:
    """Drops what was used longest ago. Those who want the same pixels at once share one computation."""

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._lock = threading.Lock()
        self._kept: OrderedDict[Key, Pixels] = OrderedDict()
        self._coming: dict[Key, Future[Pixels]] = {}
        self._bytes = 0

    def get(self, key: Key, compute: Callable[[], Pixels]) -> Pixels:
        own: Future[Pixels] = Future()
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key]
            future = self._coming.setdefault(key, own)
        if future is own:
            try:
                own.set_result(compute())
            except BaseException as error:
                own.set_exception(error)
            self._settle(key, own)
        return future.result()

    def forget(self, owner: object) -> None:
        """Also keeps out what is still being computed."""
        with self._lock:
            self._coming = {key: future for key, future in self._coming.items() if key[0] is not owner}
            for key in [key for key in self._kept if key[0] is owner]:
                self._bytes -= self._kept.pop(key).nbytes

    def _settle(self, key: Key, future: Future[Pixels]) -> None:
        with self._lock:
            if self._coming.get(key) is not future:
                return
            del self._coming[key]
            if future.exception() is None:
                self._kept[key] = future.result()
                self._bytes += self._kept[key].nbytes
            while self._bytes > self._budget and len(self._kept) > 1:
                self._bytes -= self._kept.popitem(last=False)[1].nbytes


CACHE = Cache(2**30)
