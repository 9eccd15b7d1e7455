"""Reads what a viewer serves, over HTTP, and decodes it with zarr-python."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlsplit

import dask.array as da
import numpy as np
import zarr
from zarr.core.buffer import cpu
from zarr.storage import MemoryStore

_REQUESTS = ThreadPoolExecutor(6)


def request(url, method="GET", **headers):
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc, timeout=60)
    try:
        connection.request(method, parts.path, headers={k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def document(viewer, path=""):
    response = request(f"{viewer.data_url}/{path}{path and '/'}zarr.json")
    assert response.status == 200, response.body
    return json.loads(response.body)


def multiscale(viewer, path=""):
    return document(viewer, path)["attributes"]["ome"]["multiscales"][0]


def axes(viewer, path=""):
    return [axis["name"] for axis in multiscale(viewer, path)["axes"]]


def placement(viewer, path="", level=0):
    scale, translation = multiscale(viewer, path)["datasets"][level]["coordinateTransformations"]
    return scale["scale"], translation["translation"]


def channel_names(viewer, path=""):
    return [channel["label"] for channel in document(viewer, path)["attributes"]["ome"]["omero"]["channels"]]


class _Served(MemoryStore):
    def __init__(self, url):
        super().__init__(read_only=True)
        self.url = url

    async def get(self, key, prototype=None, byte_range=None):
        # The array behind the server may need Zarr's event loop, and its threads, too.
        response = await asyncio.wrap_future(_REQUESTS.submit(request, f"{self.url}/{key}"))
        assert response.status == 200, response.body
        return cpu.Buffer.from_bytes(response.body)


def array(viewer, path="0"):
    return zarr.open_array(_Served(f"{viewer.data_url}/{path}"), mode="r", zarr_format=3)


def noise(*shape, dtype="uint16"):
    return np.random.default_rng(1).integers(0, 100, shape).astype(dtype)


def counted(shape, chunks):
    """A Dask array of sevens, and the list of the chunks that have been computed."""
    computed = []

    def make(block, block_id):
        computed.append(block_id)
        return block + 7

    return da.zeros(shape, chunks=chunks, dtype="uint8").map_blocks(make, meta=np.empty(0, "uint8")), computed
