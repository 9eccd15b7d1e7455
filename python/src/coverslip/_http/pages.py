"""
The pages that show a viewer, each on a WebSocket of its own. That needs nothing of the notebook's frontend and nothing
of the kernel's main thread, and is not among the few connections that a browser allows for chunks.
"""

import base64
import contextlib
import itertools
import json
import logging
import socket
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from typing import Any

from wsproto import WSConnection
from wsproto.events import CloseConnection, Event, Ping, TextMessage
from wsproto.utilities import ProtocolError

from .._data.entries import Document

_log = logging.getLogger("coverslip")


class ViewerError(RuntimeError):
    """The viewer refused a call, or there is no page to answer it."""


class _PageGoneError(Exception):
    pass


def to_json(value: Any) -> str:
    def plain(item: Any) -> Any:
        if hasattr(item, "tolist"):
            return item.tolist()
        raise TypeError(f"A {type(item).__name__} cannot be sent to the viewer.")

    return json.dumps(value, default=plain, allow_nan=False, separators=(",", ":"))


class Page:
    def __init__(self, connection: socket.socket, protocol: WSConnection) -> None:
        self._connection = connection
        self._protocol = protocol
        self._lock = threading.RLock()
        self._ids = itertools.count()
        self._calls: dict[int, Future[Any]] = {}
        self._is_gone = False

    def call(self, method: str, params: Any) -> Future[Any]:
        future: Future[Any] = Future()
        with self._lock:
            number = next(self._ids)
            text = to_json({"id": number, "method": method, "params": params})
            self._calls[number] = future
            if self._is_gone:
                self.abandon()
            self._send(TextMessage(text))
        return future

    def reports(self) -> Iterator[Document]:
        """What the page says unasked, until it is gone. Meanwhile its answers reach their calls."""
        for message in self._messages():
            if (future := self._calls.pop(message.get("id", -1), None)) is None:
                yield message
            elif "error" in message:
                future.set_exception(ViewerError(message["error"]))
            elif "bytes" in message:
                future.set_result(base64.b64decode(message["bytes"]))
            elif "float" in message:
                future.set_result(float(message["float"]))
            else:
                future.set_result(message["result"])

    def abandon(self) -> None:
        with self._lock:
            self._is_gone = True
            while self._calls:
                self._calls.popitem()[1].set_exception(_PageGoneError())

    def _messages(self) -> Iterator[Document]:
        parts = []
        while received := self._connection.recv(2**16):
            self._protocol.receive_data(received)
            for event in self._protocol.events():
                if isinstance(event, Ping | CloseConnection):
                    self._send(event.response())
                if isinstance(event, CloseConnection):
                    return
                if isinstance(event, TextMessage):
                    parts.append(event.data)
                    if event.message_finished:
                        yield json.loads("".join(parts))
                        parts = []

    def _send(self, event: Event) -> None:
        # The thread that reads finds out when the page has gone.
        with self._lock, contextlib.suppress(OSError, ProtocolError):
            self._connection.sendall(self._protocol.send(event))


def _warn_if_refused(future: Future[Any]) -> None:
    if isinstance(error := future.exception(), ViewerError):
        _log.warning("%s", error)


class Pages:
    """The View is the pages' own. Here it is only kept, to give to the next page and for when none is left."""

    def __init__(self, fragment: str) -> None:
        #: That of the viewer's own address. A page that opens with another keeps the View that it has from that.
        self._fragment = fragment
        self._changed = threading.Condition()
        #: The one that was used last is at the end.
        self._pages: list[Page] = []
        self._last_view: Document | None = None
        #: Changes that `_last_view` may lack: those that no page has had, and those that pages are making.
        self._waiting: list[Document] = []
        self._under_way: list[Document] = []

    def attend(self, page: Page) -> None:
        """Returns when the page has gone."""
        try:
            for report in page.reports():
                with self._changed:
                    if "view" in report:
                        if self._pages[-1:] == [page]:
                            self._last_view = report["view"]
                        continue
                    if "fragment" in report:
                        self._greet(page, report["fragment"])
                    self._pages = [*(other for other in self._pages if other is not page), page]
                    self._changed.notify_all()
        finally:
            with self._changed:
                self._pages = [other for other in self._pages if other is not page]
            page.abandon()

    def _greet(self, page: Page, fragment: str | None) -> None:
        earlier = [self._last_view] if self._last_view and fragment == self._fragment else []
        for change in [*earlier, *self._waiting]:
            page.call("setView", change).add_done_callback(_warn_if_refused)
        for change in self._under_way:
            page.call("setView", change)
        self._waiting = []

    def call(self, method: str, params: Any, timeout: float) -> Any:
        """A page may go at any time, as when its cell is run again. Then the next one is asked."""
        while True:
            with contextlib.suppress(_PageGoneError):
                return _result(self._latest(timeout).call(method, params), timeout)

    def get_view(self, timeout: float) -> Document:
        while True:
            with self._changed:
                if self._last_view and not self._pages and not self._waiting:
                    return _copy(self._last_view)
                page = self._latest(timeout)
            with contextlib.suppress(_PageGoneError):
                view = _result(page.call("getView", None), timeout)
                self._last_view = view
                return _copy(view)

    def set_view(self, change: Document, timeout: float) -> None:
        change = _copy(change)
        while True:
            with self._changed:
                if not (pages := self._pages):
                    self._waiting.append(change)
                    return
                self._under_way.append(change)
            try:
                with contextlib.suppress(_PageGoneError):
                    # A page in the background may be asleep, so only the one in use is waited for.
                    _result([page.call("setView", change) for page in pages][-1], timeout)
                    self._last_view = _result(pages[-1].call("getView", None), timeout)
                    return
            finally:
                with self._changed:
                    self._under_way.remove(change)

    def _latest(self, timeout: float) -> Page:
        with self._changed:
            if not self._changed.wait_for(lambda: self._pages, timeout):
                raise ViewerError("No page shows this viewer. Display it in a cell, or open its url in a browser.")
            return self._pages[-1]


def _copy(document: Document) -> Document:
    return dict(json.loads(to_json(document)))


def _result(future: Future[Any], timeout: float) -> Any:
    if not wait([future], timeout).done:
        raise ViewerError(f"The page did not answer within {timeout} seconds.")
    return future.result()
