"""The forms that an answer takes."""

import os
import re
from collections.abc import Mapping
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any

from .pages import to_json

#: Data has the origin of the viewer, so a web page among it must never run. Nor is it kept in the browser's cache.
DATA_HEADERS = {
    "Content-Type": "application/octet-stream",
    "Content-Security-Policy": "sandbox",
    "Cache-Control": "no-store",
}


def _span(header: str, size: int) -> range | None:
    """The bytes that a Range header asks for. One that is not understood asks for nothing in particular."""
    match = re.fullmatch(r"bytes=([0-9]{0,19})-([0-9]{0,19})", header)
    first, last = match.groups() if match else ("", "")
    if first:
        return range(int(first), min(size, int(last) + 1) if last else size)
    return range(max(0, size - int(last)), size) if last else None


class Replies(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, format: str, *args: Any) -> None:
        """A line for each request would land in the notebook."""

    def send_head(self, status: int, headers: Mapping[str, str], length: int) -> None:
        self.send_response(status)
        for name, value in {**headers, "Content-Length": str(length), "X-Content-Type-Options": "nosniff"}.items():
            self.send_header(name, value)
        self.end_headers()

    def send_bytes(self, status: int, body: bytes, headers: Mapping[str, str]) -> None:
        self.send_head(status, {"Cache-Control": "no-store", **headers}, len(body))
        if self.command != "HEAD":
            self.wfile.write(body)

    def refuse(self, status: int, reason: str = "", **headers: str) -> None:
        self.send_bytes(status, reason.encode(), {"Content-Type": "text/plain; charset=utf-8", **headers})

    def send_problem(self, status: int, detail: str, retry: bool) -> None:
        """The viewer shows `detail`, and goes by `retry` in place of its own rule."""
        problem = to_json({"status": status, "detail": detail, "retry": retry})
        self.send_bytes(status, problem.encode(), {"Content-Type": "application/problem+json"})

    def send_file(self, path: Path, headers: Mapping[str, str]) -> None:
        # As in object storage, a folder is not a file. Nor is a pipe or a device, which might never end.
        if not os.path.isfile(path):
            return self.refuse(404)
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            span = _span(self.headers.get("Range", ""), size)
            if span is None:
                span = range(size)
                self.send_head(200, {**headers, "Accept-Ranges": "bytes"}, size)
            elif span:
                self.send_head(206, {**headers, "Content-Range": f"bytes {span[0]}-{span[-1]}/{size}"}, len(span))
            else:
                self.send_head(416, {"Content-Range": f"bytes */{size}"}, 0)
            if span and self.command != "HEAD" and self.connection.sendfile(file, span[0], len(span)) < len(span):
                # The file has shrunk, and the browser would wait for the rest.
                self.close_connection = True
