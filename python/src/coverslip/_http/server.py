"""One viewer's server, on loopback. All that it has lies under a secret prefix: the site, and the data in `data/`."""

import contextlib
import logging
import os
import secrets
import socket
import sys
import threading
import traceback
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import urlsplit

from wsproto import ConnectionType, WSConnection
from wsproto.events import AcceptConnection
from wsproto.utilities import ProtocolError

from .._data.entries import Folder
from .guards import is_loopback, names_in
from .jobs import Jobs
from .pages import Page, Pages, to_json
from .replies import DATA_HEADERS, Replies
from .site import MEDIA_TYPES, PAGE_SCRIPT, built_site, page_of

DATA = "data"
#: The viewer takes a server that is silent for eight seconds to be down, so before then it is told to ask again.
PATIENCE_SECONDS = 5.0

_log = logging.getLogger("coverslip")


class Server(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128
    # On Windows this would let two servers have one port.
    allow_reuse_address = os.name != "nt"

    def __init__(self, folder: Folder, pages: Pages, port: int, is_proxied: bool) -> None:
        self.site = built_site()
        self.folder = folder
        self.pages = pages
        self.jobs = Jobs(on_end=folder.forget)
        self.secret = secrets.token_hex(16)
        self.last_error: BaseException | None = None
        #: The names by which a proxy has been reached; `None` where there is no proxy.
        self.proxy_hosts: set[str] | None = set() if is_proxied else None
        self._connections: set[socket.socket] = set()
        try:
            super().__init__(("127.0.0.1", port), Handler)
        except OSError as error:
            raise OSError(f"Cannot listen on port {port}: {error.strerror}. Give another port=, or none.") from error
        self.port = self.server_address[1]
        threading.Thread(target=self.serve_forever, args=(0.1,), name="coverslip server", daemon=True).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()
        for connection in list(self._connections):
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
        self.jobs.close()

    def process_request(self, request: Any, client_address: Any) -> None:
        self._connections.add(request)
        super().process_request(request, client_address)

    def close_request(self, request: Any) -> None:
        self._connections.discard(request)
        super().close_request(request)

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A browser hangs up on every chunk that has left the screen.
        if not isinstance(sys.exc_info()[1], OSError):
            _log.exception("A request failed.")


class Handler(Replies):
    server: Server

    def do_GET(self) -> None:
        secret, *names = names_in(self.path) or [""]
        has_secret = secrets.compare_digest(secret.encode(), self.server.secret.encode())
        if not self._is_own_host(has_secret):
            return self.refuse(403, "This server answers only to its own name. Behind a proxy, give proxy= to view().")
        site = self.server.site
        match names if has_secret else []:
            case []:
                self.refuse(404)
            case [""] | ["index.html"]:
                # So a reload shows an array as it now is.
                self.server.folder.forget()
                self.server.jobs.forget()
                self.send_bytes(200, page_of(site), {"Content-Type": "text/html; charset=utf-8"})
            case ["config.json"]:
                self.send_bytes(200, b'{"embedOrigins":[]}', {"Content-Type": "application/json"})
            case ["socket"]:
                self._attend_page()
            case [first, *rest] if first == DATA:
                self._send_data(rest)
            case _:
                file = PAGE_SCRIPT if names == [PAGE_SCRIPT.name] else site.joinpath(*names)
                headers = {"Content-Type": MEDIA_TYPES.get(file.suffix, "application/octet-stream")}
                self.send_file(
                    file, headers | ({"Cache-Control": "private, max-age=86400"} if names[0] == "assets" else {})
                )

    do_HEAD = do_GET

    def _refuse_method(self) -> None:
        self.refuse(405, Allow="GET, HEAD", Connection="close")

    do_POST = do_PUT = do_PATCH = do_DELETE = do_OPTIONS = _refuse_method

    def _is_own_host(self, has_secret: bool) -> bool:
        """A proxy passes on its own public name, which the kernel is not told. It marks requests, but not sockets."""
        host, known = self.headers.get("Host", ""), self.server.proxy_hosts
        if known is not None and has_secret and "X-Forwarded-Prefix" in self.headers:
            known.add(host)
        return is_loopback(host) or host in (known or ())

    def _is_awaited(self) -> bool:
        self.connection.setblocking(False)
        try:
            return bool(self.connection.recv(1, socket.MSG_PEEK))
        except OSError as error:
            return isinstance(error, BlockingIOError)
        finally:
            self.connection.setblocking(True)

    def _send_data(self, names: list[str]) -> None:
        try:
            entry = None if "" in names else self.server.folder.find(names)
            if callable(entry):
                body = self.server.jobs.result("/".join(names), entry, PATIENCE_SECONDS, self._is_awaited)
        except BaseException as error:
            return self._send_failure(error)
        if entry is None:
            self.refuse(404)
        elif isinstance(entry, dict):
            self.send_bytes(200, to_json(entry).encode(), DATA_HEADERS | {"Content-Type": "application/json"})
        elif not callable(entry):
            try:
                self.send_file(entry, DATA_HEADERS)
            except PermissionError as error:
                self._send_failure(error)
        elif body is None:
            self.send_problem(503, "Python is still computing this chunk.", retry=True)
        else:
            self.send_bytes(200, body, DATA_HEADERS)

    def _send_failure(self, error: BaseException) -> None:
        self.server.last_error = error
        summary = "".join(traceback.format_exception_only(error)).strip()
        self.send_problem(500, f"Python raised {summary[:1000]}", retry=False)

    def _attend_page(self) -> None:
        # A browser lets any page open a socket, whatever CORS says.
        if urlsplit(self.headers.get("Origin", "")).netloc != self.headers["Host"]:
            return self.refuse(403, "Only the viewer's own page may connect.")
        protocol = WSConnection(ConnectionType.SERVER)
        headers = [(name.lower().encode(), value.encode()) for name, value in self.headers.items()]
        try:
            protocol.initiate_upgrade_connection(headers, "/")
        except ProtocolError:
            return self.refuse(400, "This is a WebSocket.")
        next(protocol.events())
        self.wfile.write(protocol.send(AcceptConnection()))
        self.close_connection = True
        self.server.pages.attend(Page(self.connection, protocol))
