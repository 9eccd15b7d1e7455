"""The public face: `view`, and the `Viewer` that it gives."""

import html
import threading
import warnings
import webbrowser
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal
from urllib.parse import quote, urlencode

from ._data.axes import Hints, Scale, Units
from ._data.sources import Sources, is_url, sources_of
from ._http.pages import Pages, ViewerError, to_json
from ._http.server import DATA, Server
from ._proxy import REMOTE_ADVICE, proxy_advice, proxy_template

#: A viewer lives until it is closed, since a cell's output may show one that no variable holds.
_open: set["Viewer"] = set()


class Viewer:
    """A running viewer, as `view` gives it. It shows itself in a notebook, and closes at the end of a `with` block."""

    def __init__(self, sources: Sources, ui: str, height: int, port: int, proxy: str | None) -> None:
        self._height = height
        self._advice = REMOTE_ADVICE if proxy is None else proxy_advice(proxy)
        self._closed = threading.Event()
        fragment = quote(to_json(sources.first_view), safe="") if sources.first_view else ""
        server = Server(sources.folder, Pages(fragment), port, is_proxied=proxy is not None)
        self._server: Server | None = server
        _open.add(self)

        local = f"http://127.0.0.1:{server.port}"
        public = local if proxy is None else proxy.replace("{port}", str(server.port))
        addresses = [address if is_url(address) else f"{DATA}/{address}" for address in sources.addresses]
        query = [("source", address) for address in addresses] + ([] if ui == "full" else [("ui", ui)])
        self._url = f"{public}/{server.secret}/?{urlencode(query, safe='/:', quote_via=quote)}"
        self._url += fragment and f"#{fragment}"
        self._data_url = addresses[0] if is_url(addresses[0]) else f"{local}/{server.secret}/{addresses[0]}"

    @property
    def url(self) -> str:
        """The address that opens it in a browser."""
        return self._url

    @property
    def data_url(self) -> str:
        """The address of the data, for other programs on this machine."""
        return self._data_url

    @property
    def last_error(self) -> BaseException | None:
        """The last exception that reading the data gave. Raise it to see its traceback."""
        return self._server.last_error if self._server else None

    def open(self) -> "Viewer":
        """Opens it in a browser on this machine."""
        self._running()
        if self.url.startswith("/") or not webbrowser.open(self.url):
            warnings.warn(f"No browser could be started. Open {self.url} in one.", stacklevel=2)
        return self

    def get_view(self, *, timeout: float = 30) -> dict[str, Any]:
        """The View of the page that was used last. If there has been none, it waits for one."""
        return self._running().pages.get_view(timeout)

    def set_view(self, change: Mapping[str, Any] | None = None, /, *, timeout: float = 30, **fields: Any) -> None:
        """Changes the View of every page, as in `set_view(index={"z": 3})`. With no page, the next one gets it."""
        self._running().pages.set_view({**(change or {}), **fields}, timeout)

    def call(self, method: str, argument: Mapping[str, Any] | None = None, *, timeout: float = 30) -> Any:
        """Calls any method of the viewer's API, such as "idle", "getLink" or "snapshot", in the page used last."""
        return self._running().pages.call(method, argument and dict(argument), timeout)

    def wait(self) -> None:
        """Keeps a script alive until Ctrl+C, or until another thread closes the viewer."""
        with suppress(KeyboardInterrupt):
            # On Windows, Ctrl+C does not end a wait that has no limit.
            while not self._closed.wait(0.5):
                pass
        self.close()

    def close(self) -> None:
        """Stops the server, and lets go of the data."""
        server, self._server = self._server, None
        _open.discard(self)
        if server:
            server.close()
        self._closed.set()

    def _running(self) -> Server:
        if self._server is None:
            raise ViewerError("This viewer is closed.")
        return self._server

    def __enter__(self) -> "Viewer":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Coverslip viewer at {self.url}>" if self._server else "<Coverslip viewer, closed>"

    def _repr_html_(self) -> str | None:
        if self._server is None:
            return None
        url = html.escape(self.url)
        return (
            f'<iframe src="{url}" title="Coverslip" allow="fullscreen; clipboard-write" '
            f'style="display: block; width: 100%; height: {self._height:d}px; border: 0"></iframe>'
            f'<small><a href="{url}" target="_blank" rel="noopener">Open in a new tab</a>. {self._advice or ""}</small>'
        )


def view(
    data: Any,
    *,
    labels: Any = None,
    axes: str | Sequence[str] | None = None,
    scale: Scale | None = None,
    units: Units | None = None,
    channel_names: Sequence[str] | None = None,
    name: str | None = None,
    view: Mapping[str, Any] | None = None,
    ui: Literal["full", "minimal", "none"] = "full",
    height: int = 600,
    port: int = 0,
    proxy: str | bool | None = None,
) -> Viewer:
    """
    Serves `data` to a viewer, from a background thread. Nothing is read or computed until a page shows it.

    Args:
        data: A NumPy, Dask, Zarr or xarray array; a list of them as a pyramid; a BioIO `BioImage`; or paths or URLs.
        labels: An array of integers or booleans, a pyramid of them, or a dict of either by name.
        axes: The names of the axes, as in "czyx" or ["well", "y", "x"]. "s" is the samples of an RGB pixel.
        scale: The size of a pixel: by axis name; one for each axis, or for each of space; or one number for x and y.
        units: Of the scale: one for space, or by axis name. Space is in micrometres unless given.
        channel_names: One for each channel.
        name: The title.
        view: The View to open with, as in {"index": {"z": 12}}.
        ui: "minimal" leaves out the top bar and the panel, and "none" all controls.
        height: Of the frame in a notebook, in pixels.
        port: Any free one unless given.
        proxy: True to go through jupyter-server-proxy, as is done on a JupyterHub; or an address with "{port}" in it.
    """
    if ui not in ("full", "minimal", "none"):
        raise ValueError(f'ui should be "full", "minimal" or "none", but is {ui!r}.')
    sources = sources_of(data, name, Hints(axes, scale, units, channel_names), labels)
    sources.first_view |= view or {}
    template = proxy_template(proxy)
    if advice := proxy_advice(template):
        warnings.warn(advice, stacklevel=2)
    return Viewer(sources, ui, int(height), port, template)


def close_all() -> None:
    """Closes every viewer, also those that no variable holds any more."""
    for viewer in list(_open):
        viewer.close()
