"""Whatever `view` is given, as a folder to serve and the addresses to open."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

from .arrays import is_xarray
from .axes import Hints
from .bioimage import folder_of, is_bioimage
from .disk import Share
from .entries import Branch, Document, Folder
from .image import Image, image_of

_ARRAY = "image.ome.zarr"


@dataclass
class Sources:
    folder: Folder
    #: URLs, or percent-encoded paths in the folder.
    addresses: list[str]
    first_view: Document = field(default_factory=dict)


def is_url(address: str) -> bool:
    return re.match(r"(?!file:)[a-z][a-z\d+.-]+://", address, re.IGNORECASE) is not None


def _located(places: list[str]) -> Sources:
    shares: dict[str, Folder] = {}
    addresses = []
    for i, place in enumerate(places):
        if is_url(place):
            addresses.append(place)
        else:
            share = Share(Path(url2pathname(urlsplit(place).path) if place.lower().startswith("file://") else place))
            shares[str(i)] = share
            addresses.append(quote("/".join([str(i), *share.opening])))
    return Sources(Branch(shares), addresses)


def _path_of_group(data: Any) -> Path | None:
    """Where a group of zarr-python 3 or 2 lies, if that is on disk."""
    if not hasattr(type(data), "group_keys"):
        return None
    attribute = {"LocalStore": "root", "DirectoryStore": "path", "ZipStore": "path"}.get(type(data.store).__name__)
    return Path(getattr(data.store, attribute), data.path) if attribute else None


def _title_of(data: Any) -> str:
    """An xarray with no name takes that of its Dask array, which ends in a hash."""
    own = str(data.name or "") if is_xarray(data) else ""
    return own if own and not re.search(r"-[\da-f]{32}$", own) else "Array"


def sources_of(data: Any, name: str | None, hints: Hints, labels: Any) -> Sources:
    places = data if isinstance(data, list | tuple) else [_path_of_group(data) or data]
    if places and all(isinstance(place, str | os.PathLike) for place in places):
        if labels is not None or any(hint is not None for hint in vars(hints).values()):
            raise ValueError(
                "A path or a URL is shown as its file describes it. "
                "To give labels, axes, a scale or channel names, open it as an array or a BioImage first."
            )
        if "" in places:
            raise ValueError("The path is empty.")
        sources = _located([os.fsdecode(place) for place in places])
        sources.first_view = {"name": name} if name else {}
        return sources
    if is_bioimage(data):
        folder = folder_of(data, name, hints, labels)
    else:
        folder = image_of(data, name or _title_of(data), hints, labels)
    return Sources(Branch({_ARRAY: folder}), [_ARRAY], folder.first_view() if isinstance(folder, Image) else {})
